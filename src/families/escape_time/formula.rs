//! The step of an orbit, one number at a time and a vector at a time.

use fearless_simd::prelude::*;

use crate::{
    geometry::{Point, point},
    parameter::choices,
};

choices! {
    /// What is done to z before it is raised to the power.
    pub enum Formula {
        Mandelbrot = "mandelbrot",
        BurningShip = "burning-ship",
        Tricorn = "tricorn",
    }
}

/// Which number of the formula a pixel gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Plane {
    /// The pixel is c, and z₁ = c + `perturbation`.
    Parameter { perturbation: Point },
    /// The pixel is z₀, and c is fixed.
    Julia { c: Point },
}

/// Everything that decides an orbit, given its pixel.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dynamics {
    pub formula: Formula,
    pub power: u32,
    pub plane: Plane,
    pub radius: f64,
}

/// An orbit under way: `z` is its point number `count`.
#[derive(Debug, Clone, Copy, Default)]
pub struct Orbit {
    pub z: Point,
    pub c: Point,
    pub count: u32,
}

/// Where an orbit first left the circle; none if it never did.
pub type Escape = Option<Orbit>;

impl Formula {
    pub fn fold(self, z: Point) -> Point {
        match self {
            Self::Mandelbrot => z,
            Self::BurningShip => point(z.re.abs(), z.im.abs()),
            Self::Tricorn => z.conj(),
        }
    }
}

impl Dynamics {
    pub fn step(&self, z: Point, c: Point) -> Point {
        let z = self.formula.fold(z);
        (1..self.power).fold(z, |product, _| product * z) + c
    }

    /// The orbit of a pixel after its first step.
    pub fn start(&self, pixel: Point) -> Orbit {
        match self.plane {
            Plane::Parameter { perturbation } => {
                Orbit { z: pixel + perturbation, c: pixel, count: 1 }
            }
            Plane::Julia { c } => Orbit { z: self.step(pixel, c), c, count: 1 },
        }
    }

    /// The distance of an escaped point from the set, in units of the nudge to two others: one to its
    /// right and one below it. The smooth count rises by 1 as the distance shrinks by the power, so its
    /// slope gives the distance, for every formula.
    pub fn distance(&self, here: Orbit, right: Escape, below: Escape) -> f64 {
        let count = self.smooth(here);
        let rise = |end: Escape| end.map_or(f64::INFINITY, |end| self.smooth(end) - count);
        (rise(right).hypot(rise(below)) * f64::from(self.power).ln()).recip()
    }

    /// Whether the radius is large enough that only orbits which would fly off pass it. With a smaller
    /// one the picture is of another set, whose edge is smooth.
    pub fn is_true_escape(&self) -> bool {
        self.radius >= 2f64.powf(1.0 / f64::from(self.power - 1))
    }

    /// Whether this is the Mandelbrot set itself.
    pub fn is_classic(&self) -> bool {
        self.is_plain_square() && self.plane == Plane::Parameter { perturbation: Point::ZERO }
    }

    pub fn is_plain_square(&self) -> bool {
        self.formula == Formula::Mandelbrot && self.power == 2
    }

    /// The count as a continuous function of the pixel. The orbit is followed far out, where each
    /// step multiplies ln |z| by the power.
    pub fn smooth(&self, mut orbit: Orbit) -> f64 {
        let last = orbit.count + 64;
        while orbit.z.norm_sqr() < 1e10 && orbit.count < last {
            orbit = Orbit { z: self.step(orbit.z, orbit.c), count: orbit.count + 1, ..orbit };
        }
        let bits = orbit.z.norm_sqr().clamp(4.0, f64::MAX).log2() / 2.0;
        f64::from(orbit.count) + 1.0 - bits.log2() / f64::from(self.power).log2()
    }
}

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

    /// One step. `SQUARE` promises [`Dynamics::is_plain_square`], which takes three fused
    /// multiply-adds and an add.
    #[inline(always)]
    pub fn step<const SQUARE: bool>(self, simd: S, c: Self, dynamics: &Dynamics) -> Self {
        if SQUARE {
            let Self { x, y } = self;
            return Self { x: (-y).mul_add(y, x.mul_add(x, c.x)), y: (x + x).mul_add(y, c.y) };
        }
        let z = match dynamics.formula {
            Formula::Mandelbrot => self,
            Formula::BurningShip => Self { x: self.x.abs(), y: self.y.abs() },
            Formula::Tricorn => Self { y: -self.y, ..self },
        };
        let mut product = z;
        for _ in 2..dynamics.power {
            product = product.mul_add(z, Self::splat(simd, Point::ZERO));
        }
        product.mul_add(z, c)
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
