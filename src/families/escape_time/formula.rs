//! The step of an orbit, and what can become of it.

use std::ops::Mul;

use super::linear::Matrix;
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
    /// A turn or a reflection of zᵖ before c is added. Only the copies of a folded set have one.
    pub twist: Option<Matrix>,
}

/// An orbit under way: `z` is its point number `count`.
#[derive(Debug, Clone, Copy)]
pub struct Orbit<const N: usize = 0> {
    pub z: Point,
    pub c: Point,
    pub count: u64,
    /// How z changes from one pixel to the next along the plane's x and y. Counting needs neither,
    /// and for an analytic formula the second is i times the first.
    pub tangents: [Point; N],
}

/// What became of an orbit.
#[derive(Debug, Clone, Copy)]
pub enum Fate<const N: usize = 0> {
    /// The orbit left the circle, and this is its first point outside.
    Escaped(Orbit<N>),
    /// The orbit will never leave the circle.
    Inside,
    /// The orbit had not left the circle by the iteration limit.
    Undecided,
}

impl<const N: usize> Fate<N> {
    pub fn escape(&self) -> Option<Orbit<N>> {
        if let Self::Escaped(orbit) = self { Some(*orbit) } else { None }
    }
}

impl Formula {
    pub fn fold(self, z: Point) -> Point {
        match self {
            Self::Mandelbrot => z,
            Self::BurningShip => point(z.re.abs(), z.im.abs()),
            Self::Tricorn => z.conj(),
        }
    }

    /// How far `z` is from a line along which the plane is folded.
    pub fn distance_from_crease(self, z: Point) -> f64 {
        if self == Self::BurningShip { z.re.abs().min(z.im.abs()) } else { f64::INFINITY }
    }
}

impl Dynamics {
    pub fn new(formula: Formula, power: u32, plane: Plane, radius: f64) -> Self {
        Self { formula, power, plane, radius, twist: None }
    }

    #[inline]
    pub fn step(&self, z: Point, c: Point) -> Point {
        let z = self.formula.fold(z);
        let raised = (1..self.power).fold(z, |product, _| product * z);
        self.twist.map_or(raised, |twist| twist.apply(raised)) + c
    }

    /// The derivative of a step from `z`, but for any twist.
    #[inline]
    pub fn slope(&self, z: Point) -> Matrix {
        let folded = self.formula.fold(z);
        let slope = (2..self.power).fold(folded, |product, _| product * folded);
        let Matrix([x, y]) = Matrix::times(slope * f64::from(self.power));
        match self.formula {
            Formula::Mandelbrot => Matrix([x, y]),
            Formula::BurningShip => Matrix([x * z.re.signum(), y * z.im.signum()]),
            Formula::Tricorn => Matrix([x, -y]),
        }
    }

    /// How much a step stretches small distances, at this distance from zero.
    #[inline]
    pub fn stretch<T: Copy + From<f64> + Mul<Output = T>>(&self, distance: T) -> T {
        (1..self.power).fold(f64::from(self.power).into(), |stretch, _| stretch * distance)
    }

    /// The orbit of a pixel after its first step.
    pub fn start(&self, pixel: Point) -> Orbit {
        match self.plane {
            Plane::Parameter { perturbation } => {
                Orbit { z: pixel + perturbation, c: pixel, count: 1, tangents: [] }
            }
            Plane::Julia { c } => Orbit { z: self.step(pixel, c), c, count: 1, tangents: [] },
        }
    }

    /// The started orbits of `pixels`, each with its index, but for those known to be inside.
    /// The columns of `spacing` lead from one pixel to the next.
    pub fn orbits<const N: usize>(
        &self,
        pixels: impl Iterator<Item = Point>,
        spacing: &Matrix,
    ) -> Vec<(usize, Orbit<N>)> {
        let has_shortcut = self.has_shortcut();
        let start = |(index, pixel)| {
            let Orbit { z, c, count, .. } = self.start(pixel);
            let tangents = std::array::from_fn(|axis| match self.plane {
                Plane::Parameter { .. } => spacing.0[axis],
                Plane::Julia { .. } => self.slope(pixel).apply(spacing.0[axis]),
            });
            (index, Orbit { z, c, count, tangents })
        };
        let is_unsettled = |&(_, c): &(usize, Point)| !(has_shortcut && is_in_cardioid_or_bulb(c));
        pixels.enumerate().filter(is_unsettled).map(start).collect()
    }

    /// The distance of an escaped point from the set, in units of the nudge to two others: one to its
    /// right and one below it. The smooth count rises by 1 as the distance shrinks by the power, so its
    /// slope gives the distance, for every formula.
    pub fn distance(&self, here: Orbit, right: Fate, below: Fate) -> f64 {
        let count = self.smooth(here);
        let rise = |fate: Fate| fate.escape().map_or(f64::INFINITY, |end| self.smooth(end) - count);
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

    /// Whether points in the main cardioid and the largest bulb can be taken as inside without
    /// iterating.
    pub fn has_shortcut(&self) -> bool {
        self.is_classic() && self.radius >= 2.0
    }

    pub fn is_plain_square(&self) -> bool {
        self.is_analytic() && self.power == 2
    }

    /// Whether a step is a polynomial in z, with no fold.
    pub fn is_analytic(&self) -> bool {
        self.formula == Formula::Mandelbrot
    }

    /// The count as a continuous function of the pixel.
    pub fn smooth(&self, orbit: Orbit) -> f64 {
        self.smooth_count(&self.far_out(orbit, &Matrix::times(Point::ZERO)))
    }

    /// An escaped orbit followed far out, where each step multiplies ln |z| by the power. The
    /// columns of `c_by_pixel` are the derivatives of its c.
    #[inline]
    pub fn far_out<const N: usize>(&self, mut orbit: Orbit<N>, c_by_pixel: &Matrix) -> Orbit<N> {
        let last = orbit.count + 64;
        while orbit.z.norm_sqr() < 1e10 && orbit.count < last {
            for (tangent, of_c) in orbit.tangents.iter_mut().zip(c_by_pixel.0) {
                *tangent = self.slope(orbit.z).apply(*tangent) + of_c;
            }
            orbit.z = self.step(orbit.z, orbit.c);
            orbit.count += 1;
        }
        orbit
    }

    /// The smooth count of an orbit that is far out.
    #[inline]
    pub fn smooth_count<const N: usize>(&self, orbit: &Orbit<N>) -> f64 {
        let bits = orbit.z.norm_sqr().clamp(4.0, f64::MAX).log2() / 2.0;
        let rise = bits.log2();
        // This runs for every sample, and a logarithm is a good part of what one costs.
        let steps = if self.power == 2 { rise } else { rise / f64::from(self.power).log2() };
        orbit.count as f64 + 1.0 - steps
    }
}

pub fn is_in_cardioid_or_bulb(c: Point) -> bool {
    let from_cusp = c - 0.25;
    let q = from_cusp.norm_sqr();
    q * (q + from_cusp.re) < c.im * c.im / 4.0 || (c + 1.0).norm_sqr() < 1.0 / 16.0
}
