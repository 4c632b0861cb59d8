//! Complex numbers in fixed point, for the one orbit that is computed exactly.
//!
//! A part is a list of 64-bit limbs in two's complement, least first, and the last limb is its
//! whole part. A step allocates nothing, and computes only the upper half of each product. That
//! is off by a few units of the last place, which the guard bits absorb.

use dashu_int::{IBig, UBig};

use super::{
    formula::{Dynamics, Formula},
    linear::Scaled,
};
use crate::geometry::{Decimal, Point, Wide};

pub const LIMB_BITS: usize = 64;

/// A fixed-point complex number whose parts are less than 2⁶³.
#[derive(Debug, Clone)]
pub struct Fixed {
    x: Vec<u64>,
    y: Vec<u64>,
}

/// Room for the intermediate values of a step.
#[derive(Debug, Clone)]
pub struct Scratch([Vec<u64>; 6]);

impl Fixed {
    /// From parts in units of 2^-`bits`, which must be a whole number of limbs.
    pub fn from_units([x, y]: &[IBig; 2], bits: usize) -> Self {
        let limbs = |part: &IBig| {
            let mut bytes = part.to_le_bytes().into_vec();
            bytes.resize(bits / 8 + 8, if *part < IBig::ZERO { u8::MAX } else { 0 });
            bytes.as_chunks().0.iter().map(|&limb| u64::from_le_bytes(limb)).collect()
        };
        Self { x: limbs(x), y: limbs(y) }
    }

    pub fn new(x: &Decimal, y: &Decimal, bits: usize) -> Self {
        Self::from_units(&[x, y].map(|part| part.to_fixed(bits as i32)), bits)
    }

    /// The number that was typed, rather than the double nearest to it.
    pub fn typed(z: Point, bits: usize) -> Self {
        Self::new(&z.re.into(), &z.im.into(), bits)
    }

    /// The parts, in units of the last place.
    pub fn to_units(&self) -> [IBig; 2] {
        [&self.x, &self.y].map(|part| {
            let bytes: Vec<u8> = part.iter().flat_map(|limb| limb.to_le_bytes()).collect();
            let wrap = UBig::from(is_negative(part)) << (LIMB_BITS * part.len());
            IBig::from(UBig::from_le_bytes(&bytes)) - wrap
        })
    }

    /// The limbs of each part.
    pub fn limbs(&self) -> usize {
        self.x.len()
    }

    pub fn scratch(&self) -> Scratch {
        Scratch(std::array::from_fn(|_| vec![0; self.limbs()]))
    }

    pub fn plus(mut self, other: &Self) -> Self {
        add(&mut self.x, &other.x);
        add(&mut self.y, &other.y);
        self
    }

    pub fn rounded(&self) -> Scaled {
        Scaled::new(rounded(&self.x), rounded(&self.y))
    }

    /// Takes one step of the orbit, leaving out the `dropped` least limbs.
    pub fn step(&mut self, c: &Self, dynamics: &Dynamics, dropped: usize, scratch: &mut Scratch) {
        let [x, y] = [&mut self.x, &mut self.y].map(|part| {
            part[..dropped].fill(0);
            &mut part[dropped..]
        });
        let [re, im, a, b, d, e] = scratch.0.each_mut().map(|part| &mut part[dropped..]);

        // The power is taken of z's mirror image in the first quadrant, and then mirrored back.
        let (is_left, is_below) = (make_positive(x), make_positive(y));
        let (is_left, is_below) = match dynamics.formula {
            Formula::Mandelbrot => (is_left, is_below),
            Formula::BurningShip => (false, false),
            Formula::Tricorn => (is_left, !is_below),
        };

        // Three squares cost less than two products: 2xy = (x + y)² − x² − y².
        a.copy_from_slice(x);
        add(a, y);
        square(im, a);
        square(re, x);
        square(b, y);
        subtract(im, re);
        subtract(im, b);
        subtract(re, b);

        for _ in 2..dynamics.power {
            let (is_re_negative, is_im_negative) = (make_positive(re), make_positive(im));
            multiply(a, re, x);
            multiply(b, im, y);
            multiply(d, re, y);
            multiply(e, im, x);
            re.fill(0);
            im.fill(0);
            add_signed(re, a, is_re_negative);
            add_signed(re, b, !is_im_negative);
            add_signed(im, d, is_re_negative);
            add_signed(im, e, is_im_negative);
        }

        let is_negated = is_left && dynamics.power % 2 == 1;
        x.copy_from_slice(&c.x[dropped..]);
        y.copy_from_slice(&c.y[dropped..]);
        add_signed(x, re, is_negated);
        add_signed(y, im, is_negated ^ is_left ^ is_below);
    }
}

fn is_negative(part: &[u64]) -> bool {
    part[part.len() - 1] >> 63 == 1
}

/// Drops the sign, and says whether there was one.
fn make_positive(part: &mut [u64]) -> bool {
    let was_negative = is_negative(part);
    if was_negative {
        let mut borrow = false;
        for limb in part {
            (*limb, borrow) = 0u64.borrowing_sub(*limb, borrow);
        }
    }
    was_negative
}

fn add(sum: &mut [u64], term: &[u64]) {
    let mut carry = false;
    for (limb, &term) in sum.iter_mut().zip(term) {
        (*limb, carry) = limb.carrying_add(term, carry);
    }
}

fn subtract(sum: &mut [u64], term: &[u64]) {
    let mut borrow = false;
    for (limb, &term) in sum.iter_mut().zip(term) {
        (*limb, borrow) = limb.borrowing_sub(term, borrow);
    }
}

fn add_signed(sum: &mut [u64], term: &[u64], is_negated: bool) {
    if is_negated { subtract(sum, term) } else { add(sum, term) }
}

/// A sum of products of limbs: one column of a long multiplication.
#[derive(Clone, Copy, Default)]
struct Column {
    low: u128,
    high: u64,
}

impl Column {
    /// The products of `rising` with `falling` taken backward.
    fn of(rising: &[u64], falling: &[u64]) -> Self {
        let products = rising.iter().zip(falling.iter().rev());
        products.fold(Self::default(), |sum, (&a, &b)| {
            sum.plus(Self { low: u128::from(a) * u128::from(b), high: 0 })
        })
    }

    fn plus(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { low, high: self.high.wrapping_add(other.high).wrapping_add(carry.into()) }
    }

    /// What it carries into the next column.
    fn carry(self) -> Self {
        Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 }
    }
}

/// The product of two positive numbers.
fn multiply(product: &mut [u64], a: &[u64], b: &[u64]) {
    let mut sum = Column::default();
    for (index, limb) in product.iter_mut().enumerate() {
        sum = sum.carry().plus(Column::of(&a[index..], &b[index..]));
        *limb = sum.low as u64;
    }
}

/// The square of a positive number, in half the time: each product of unlike limbs occurs twice.
fn square(product: &mut [u64], a: &[u64]) {
    let mut sum = Column::default();
    for (index, limb) in product.iter_mut().enumerate() {
        let limbs = &a[index..];
        let (lower, upper) = limbs.split_at(limbs.len() / 2);
        let unlike = Column::of(lower, upper);
        sum = sum.carry().plus(unlike).plus(unlike);
        if upper.len() > lower.len() {
            sum = sum.plus(Column::of(&upper[..1], &upper[..1]));
        }
        *limb = sum.low as u64;
    }
}

fn rounded(part: &[u64]) -> Wide {
    // Inverting the bits of a negative number gives its size, but for one unit of the last place.
    let (inversion, sign) = if is_negative(part) { (u64::MAX, -1.0) } else { (0, 1.0) };
    let Some(top) = part.iter().rposition(|&limb| limb != inversion) else { return Wide::ZERO };
    let next = if top > 0 { part[top - 1] ^ inversion } else { 0 };
    let leading = u128::from(part[top] ^ inversion) << 64 | u128::from(next);
    let zeros = leading.leading_zeros();
    let exponent = (top as i32 + 1 - part.len() as i32) * LIMB_BITS as i32 - zeros as i32;
    Wide::new(sign * ((leading << zeros >> 64) as u64) as f64, exponent)
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::{Abs, BitTest, UnsignedAbs};

    use super::{super::formula::Plane, *};
    use crate::{geometry::point, parameter::Choice};

    const BITS: usize = 320;

    #[test]
    fn a_step_agrees_with_big_integers_in_every_quadrant() {
        let c = Fixed::typed(point(-0.3, 0.7), BITS);
        let starts = [point(0.9, 1.3), point(-1.7, 0.1), point(-0.3, -1e-40), point(0.0, -1.1)];
        for (&formula, power) in Formula::ALL.iter().flat_map(|f| [(f, 2), (f, 3), (f, 6)]) {
            let dynamics = Dynamics::new(formula, power, Plane::Julia { c: Point::ZERO }, 2.0);
            for start in starts {
                let mut z = Fixed::typed(start, BITS);
                assert!((z.rounded().in_units(0) - start).norm() < 1e-15);
                let [x, y] = match (formula, z.to_units()) {
                    (Formula::Mandelbrot, z) => z,
                    (Formula::BurningShip, [x, y]) => [x.abs(), y.abs()],
                    (Formula::Tricorn, [x, y]) => [x, -y],
                };
                let raised = (1..power).fold([x.clone(), y.clone()], |[a, b], _| {
                    [(&a * &x - &b * &y) >> BITS, (&a * &y + &b * &x) >> BITS]
                });
                z.step(&c, &dynamics, 0, &mut c.scratch());
                for ((found, raised), c) in z.to_units().into_iter().zip(raised).zip(c.to_units()) {
                    // The columns left out carry less than a limb for each of their products.
                    let error = (found - raised - c).unsigned_abs().bit_len();
                    assert!(error < LIMB_BITS + 12, "{formula:?} {power} at {start}");
                }
            }
        }
    }
}
