//! The step of an orbit, a vector of pixels at a time.

use fearless_simd::prelude::*;

use super::{
    formula::{Dynamics, Formula},
    linear::Matrix,
};
use crate::geometry::{Point, point};

/// A vector of complex numbers.
#[derive(Clone, Copy)]
pub struct Lanes<S: Simd> {
    pub x: S::f64s,
    pub y: S::f64s,
}

#[expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]
impl<S: Simd> Lanes<S> {
    pub const LEN: usize = S::f64s::LEN;

    #[inline(always)]
    pub fn splat(simd: S, z: Point) -> Self {
        Self { x: S::f64s::splat(simd, z.re), y: S::f64s::splat(simd, z.im) }
    }

    /// The first `N` columns of a matrix.
    #[inline(always)]
    pub fn columns<const N: usize>(simd: S, matrix: &Matrix) -> [Self; N] {
        let mut columns = [Self::splat(simd, Point::ZERO); N];
        for (lanes, &column) in columns.iter_mut().zip(&matrix.0) {
            *lanes = Self::splat(simd, column);
        }
        columns
    }

    #[inline(always)]
    pub fn get(&self, lane: usize) -> Point {
        point(self.x.as_slice()[lane], self.y.as_slice()[lane])
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, z: Point) {
        self.x.as_mut_slice()[lane] = z.re;
        self.y.as_mut_slice()[lane] = z.im;
    }

    #[inline(always)]
    pub fn norm_sqr(self) -> S::f64s {
        self.x.mul_add(self.x, self.y * self.y)
    }

    /// `self` · `factor` + `term`.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            x: (-self.y).mul_add(factor.y, self.x.mul_add(factor.x, term.x)),
            y: self.y.mul_add(factor.x, self.x.mul_add(factor.y, term.y)),
        }
    }

    /// `self` · `factor` + `term`, for a real factor.
    #[inline(always)]
    pub fn scale_add(self, factor: f64, term: Self) -> Self {
        Self { x: self.x.mul_add(factor, term.x), y: self.y.mul_add(factor, term.y) }
    }

    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }

    /// `self` where `mask` is set, `other` elsewhere.
    #[inline(always)]
    pub fn or_else(self, mask: S::mask64s, other: Self) -> Self {
        Self { x: mask.select(self.x, other.x), y: mask.select(self.y, other.y) }
    }

    #[inline(always)]
    pub fn transformed(self, Matrix([x_axis, y_axis]): &Matrix) -> Self {
        Self {
            x: self.x.mul_add(x_axis.re, self.y * y_axis.re),
            y: self.x.mul_add(x_axis.im, self.y * y_axis.im),
        }
    }

    /// One step. `SQUARE` promises [`Dynamics::is_plain_square`], which takes three fused
    /// multiply-adds and an add.
    #[inline(always)]
    pub fn step<const SQUARE: bool>(self, simd: S, c: Self, dynamics: &Dynamics) -> Self {
        if SQUARE {
            let Self { x, y } = self;
            return Self { x: (-y).mul_add(y, x.mul_add(x, c.x)), y: (x + x).mul_add(y, c.y) };
        }
        let z = self.folded(dynamics.formula);
        z.raised(simd, dynamics.power - 1).twisted_mul_add(simd, z, c, dynamics)
    }

    /// The derivatives after a step from here, given those before it and those of c.
    #[inline(always)]
    pub fn step_tangents<const SQUARE: bool, const N: usize>(
        self,
        simd: S,
        mut tangents: [Self; N],
        of_c: &[Self; N],
        dynamics: &Dynamics,
    ) -> [Self; N] {
        if N == 0 {
            return tangents;
        }
        if SQUARE {
            let slope = Self { x: self.x + self.x, y: self.y + self.y };
            for index in 0..N {
                tangents[index] = slope.mul_add(tangents[index], of_c[index]);
            }
            return tangents;
        }
        let Dynamics { formula, power, .. } = *dynamics;
        let slope = self.folded(formula).raised(simd, power - 1).scaled(power.into());
        for index in 0..N {
            let Self { x, y } = tangents[index];
            let folded = match formula {
                Formula::Mandelbrot => Self { x, y },
                Formula::BurningShip => Self {
                    x: self.x.simd_lt(0.0).select(-x, x),
                    y: self.y.simd_lt(0.0).select(-y, y),
                },
                Formula::Tricorn => Self { x, y: -y },
            };
            tangents[index] = slope.twisted_mul_add(simd, folded, of_c[index], dynamics);
        }
        tangents
    }

    #[inline(always)]
    fn folded(self, formula: Formula) -> Self {
        match formula {
            Formula::Mandelbrot => self,
            Formula::BurningShip => Self { x: self.x.abs(), y: self.y.abs() },
            Formula::Tricorn => Self { y: -self.y, ..self },
        }
    }

    #[inline(always)]
    fn raised(self, simd: S, power: u32) -> Self {
        let mut product = self;
        for _ in 1..power {
            product = product.mul_add(self, Self::splat(simd, Point::ZERO));
        }
        product
    }

    /// [`Self::mul_add`], with any twist of `dynamics` applied to the product.
    #[inline(always)]
    fn twisted_mul_add(self, simd: S, factor: Self, term: Self, dynamics: &Dynamics) -> Self {
        match &dynamics.twist {
            None => self.mul_add(factor, term),
            Some(twist) => {
                let product = self.mul_add(factor, Self::splat(simd, Point::ZERO));
                product.transformed(twist).scale_add(1.0, term)
            }
        }
    }
}

/// The numbers of the bits that are set.
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
