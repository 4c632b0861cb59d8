//! One orbit computed in fixed point to as many bits as the zoom needs, and kept in doubles.

use dashu_int::{
    IBig,
    ops::{Abs, BitTest, UnsignedAbs},
};

use super::{
    ITERATIONS,
    formula::{Dynamics, Formula},
};
use crate::{
    error::Result,
    geometry::{Decimal, Point, Wide, point},
    job::Job,
};

/// With its table of jumps, an orbit this long takes about 700 MB.
const MAX_LENGTH: usize = 20_000_000;
/// The bits of a point that are never dropped.
const MIN_BITS: usize = 192;
/// Points of an orbit below 2 to this power get an exponent of their own.
const NEAR_ZERO: i32 = -6;

/// A fixed-point complex number, in units of 2^-bits.
#[derive(Debug, Clone, Default)]
pub struct Fixed {
    x: IBig,
    y: IBig,
}

impl Fixed {
    pub fn new(x: &Decimal, y: &Decimal, bits: usize) -> Self {
        Self { x: x.to_fixed(bits as i32), y: y.to_fixed(bits as i32) }
    }

    /// The number that was typed, rather than the double nearest to it.
    pub fn typed(z: Point, bits: usize) -> Self {
        Self::new(&z.re.into(), &z.im.into(), bits)
    }

    pub fn plus(self, other: &Self) -> Self {
        Self { x: self.x + &other.x, y: self.y + &other.y }
    }

    /// z² + c, from all but the last `dropped` bits of z.
    fn rough_step(self, c: &Self, bits: usize, dropped: usize) -> Self {
        let (x, y) = (self.x >> dropped, self.y >> dropped);
        let rescaled = |product: IBig| {
            (product << (2 * dropped).saturating_sub(bits)) >> bits.saturating_sub(2 * dropped)
        };
        Self { x: rescaled((&x + &y) * (&x - &y)), y: rescaled((x * y) << 1) }.plus(c)
    }

    fn step(self, c: &Self, dynamics: &Dynamics, bits: usize) -> Self {
        let Self { x, y } = match dynamics.formula {
            Formula::Mandelbrot => self,
            Formula::BurningShip => Self { x: self.x.abs(), y: self.y.abs() },
            Formula::Tricorn => Self { x: self.x, y: -self.y },
        };
        let square = Self { x: ((&x + &y) * (&x - &y)) >> bits, y: (&x * &y) >> (bits - 1) };
        let times_z = |p: Self, _| Self {
            x: (&p.x * &x - &p.y * &y) >> bits,
            y: (&p.x * &y + &p.y * &x) >> bits,
        };
        (2..dynamics.power).fold(square, times_z).plus(c)
    }

    fn rounded(&self, bits: usize) -> Scaled {
        let wide = |part: &IBig| {
            let dropped = part.unsigned_abs().bit_len().saturating_sub(64);
            Wide::new((part >> dropped).to_f64().value(), dropped as i32 - bits as i32)
        };
        let (x, y) = (wide(&self.x), wide(&self.y));
        let size = x.exponent().max(y.exponent());
        let exponent = if size < NEAR_ZERO { size.max(Scaled::MIN_EXPONENT) } else { 0 };
        let part = |part: Wide| part.in_units(exponent);
        Scaled { z: point(part(x), part(y)), exponent }
    }
}

/// A complex number that may be too small for a double: `z` · 2^`exponent`. The exponent is 0
/// unless the number is near zero.
#[derive(Debug, Clone, Copy)]
pub struct Scaled {
    pub z: Point,
    pub exponent: i32,
}

impl Scaled {
    /// The exponent of zero: below any other, yet safe to multiply by the power.
    pub const MIN_EXPONENT: i32 = -(1 << 22);

    /// In units of 2^`exponent`.
    pub fn in_units(self, exponent: i32) -> Point {
        self.z * Wide::power_of_two(self.exponent - exponent)
    }
}

/// The orbit of one point, computed exactly and stored in doubles, which nearby pixels are followed
/// against.
#[derive(Debug, Clone)]
pub struct Reference {
    /// Up to the last point before the orbit escapes.
    pub points: Vec<Scaled>,
    /// The exact point after those, unless it has escaped.
    next: Option<Fixed>,
    c: Fixed,
    bits: usize,
    /// About log₂ of how far `next` moves with c. Rounding it that much more coarsely is no worse
    /// than rounding c, and far quicker.
    sensitivity: f64,
}

impl Reference {
    /// An orbit whose point number `count` is `z`; any before that are never read.
    pub fn new(z: Fixed, count: usize, c: Fixed, bits: usize) -> Self {
        Self {
            points: vec![Fixed::default().rounded(bits); count],
            next: Some(z),
            c,
            bits,
            sensitivity: 0.0,
        }
    }

    pub fn reaches(&self, limit: u32) -> bool {
        self.next.is_none() || self.points.len() > limit as usize
    }

    /// Follows the orbit until it escapes or has point number `limit`.
    pub fn extend(&mut self, dynamics: &Dynamics, limit: u32, job: &Job) -> Result<()> {
        while !self.reaches(limit) {
            job.check()?;
            if self.points.len() > MAX_LENGTH {
                return Err(ITERATIONS.error(
                    "that is too many for a zoom this deep",
                    format!("use at most {MAX_LENGTH}"),
                ));
            }
            let Some(z) = self.next.take() else { break };
            let point = z.rounded(self.bits);
            let is_inside = point.in_units(0).norm() <= dynamics.radius * (1.0 + 1e-12);
            if !is_inside && self.points.len() >= 2 {
                break;
            }
            self.points.push(point);
            self.next = Some(if dynamics.is_classic() {
                let dropped = (self.sensitivity as usize).min(self.bits.saturating_sub(MIN_BITS));
                let slope = 1.0 + point.z.norm().log2() + f64::from(point.exponent);
                self.sensitivity = (self.sensitivity + slope).max(0.0);
                z.rough_step(&self.c, self.bits, dropped)
            } else {
                z.step(&self.c, dynamics, self.bits)
            });
        }
        Ok(())
    }
}
