//! Colors that depend on a whole orbit, and not only on its count.
//!
//! The counter keeps nothing of an orbit but its end, so these orbits are followed a second time, in
//! double precision. A view that is too deep for that does without them.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch, prelude::*};

use super::{
    formula::{Dynamics, Orbit, Plane},
    lanes::Lanes,
};
use crate::{error::Result, geometry::Point, job::Job, parameter::choices};

choices! {
    /// The shape to which `trap` measures an orbit's least distance.
    pub enum TrapShape {
        /// The axes, out to 2. Longer arms would let the last points of orbits cut bands in the picture.
        Cross = "cross",
        Point = "point",
        Ring = "ring",
    }
}

/// A number that is gathered from all the points of an orbit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Statistic {
    /// The mean of sin(5 arg z), after Härkönen (2007).
    Stripes,
    /// The least distance from a shape, after Pickover (1989).
    LeastDistance(TrapShape),
}

impl Statistic {
    /// The value of its ink, which is greater where the picture is brighter. It changes about as fast
    /// as a count does, so that supersampling and films can treat it as one.
    pub fn ink_value(self, gathered: f64) -> f64 {
        match self {
            Self::Stripes => 50.0 * (1.0 + gathered),
            Self::LeastDistance(_) => -2.0 * gathered.clamp(1e-30, 1e30).ln(),
        }
    }
}

/// The shading of the inside, by how near each orbit comes to 0. That is the same along each closed
/// curve of a Siegel disk, and falls to nothing at the heart of each bulb.
#[derive(Debug, Clone, Copy)]
pub struct InsideShade {
    /// A least |z| that is usual in the view.
    usual: f64,
}

impl InsideShade {
    /// The orbits of the inside are followed for at most this many steps.
    pub const MAX_STEPS: u64 = 1000;

    /// The shading for a view in which `least_sizes` are a fair sample.
    pub fn fitted(mut least_sizes: Vec<f64>) -> Self {
        least_sizes.sort_unstable_by(f64::total_cmp);
        let middle = least_sizes.get(least_sizes.len() / 2).copied().unwrap_or(0.25);
        // In coarse steps, so that a pan seldom changes any color.
        Self { usual: (middle.max(1e-30).log2().round()).exp2() }
    }

    /// The light of an ink, in contours that grow brighter away from 0.
    pub fn light(self, least_size: f64) -> f32 {
        const CONTOURS: f64 = 9.0;
        /// How far toward white the farthest orbits are lit, between contours and on them.
        const BETWEEN: f64 = 0.5;
        const ON_CONTOUR: f64 = 0.9;
        let height = least_size / (least_size + self.usual);
        let contour = 0.5 - 0.5 * (std::f64::consts::TAU * CONTOURS * height).cos();
        (1.0 + height * (BETWEEN + (ON_CONTOUR - BETWEEN) * contour)) as f32
    }
}

/// The height of the smallest view whose orbits doubles still tell apart, on a sheet of A2. Near its
/// critical point a Julia set squares small distances, and so needs more digits.
pub fn least_height(dynamics: &Dynamics) -> f64 {
    if matches!(dynamics.plane, Plane::Julia { .. }) { 1e-4 } else { 1e-9 }
}

/// An orbit to gather a statistic from.
#[derive(Clone, Copy)]
pub struct Stretch {
    pub start: Orbit,
    /// How many of its points count. The last counts only by the fraction, so that the statistic
    /// does not jump where the count does.
    pub points: f64,
}

impl Statistic {
    /// The statistic of each of these orbits.
    pub fn gather(self, dynamics: &Dynamics, orbits: &[Stretch], job: &Job) -> Result<Vec<f64>> {
        dispatch!(Level::new(), simd => self.gather_on(simd, dynamics, orbits, job))
    }

    #[inline(always)]
    fn gather_on<S: Simd>(
        self,
        simd: S,
        dynamics: &Dynamics,
        orbits: &[Stretch],
        job: &Job,
    ) -> Result<Vec<f64>> {
        let mut gathered = Vec::with_capacity(orbits.len());
        for group in orbits.chunks(Lanes::<S>::LEN) {
            let mut z = Lanes::splat(simd, Point::ZERO);
            let mut c = z;
            let mut points = z.x;
            for (lane, orbit) in group.iter().enumerate() {
                z.set(lane, orbit.start.z);
                c.set(lane, orbit.start.c);
                points.as_mut_slice()[lane] = orbit.points;
            }
            let mut total =
                S::f64s::splat(simd, if self == Self::Stripes { 0.0 } else { f64::MAX });
            let longest = group.iter().map(|orbit| orbit.points).fold(0.0, f64::max);
            for done in 0..longest.ceil() as u64 {
                if done % (1 << 16) == 0 {
                    job.check()?;
                }
                let left = points - done as f64;
                let with_point = match self {
                    Self::Stripes => stripe(z).mul_add(left.min(1.0), total),
                    Self::LeastDistance(shape) => total.min(shape.distance(z)),
                };
                // Rounding may let an orbit fly off here sooner than it did in the counter.
                total =
                    (left.simd_gt(0.0) & z.norm_sqr().simd_lt(f64::MAX)).select(with_point, total);
                z = if dynamics.is_plain_square() {
                    z.step::<true>(simd, c, dynamics)
                } else {
                    z.step::<false>(simd, c, dynamics)
                };
            }
            let total = if self == Self::Stripes { total / points } else { total };
            gathered.extend_from_slice(&total.as_slice()[..group.len()]);
        }
        Ok(gathered)
    }
}

/// sin(5 arg z), as a polynomial in sin(arg z).
#[inline(always)]
fn stripe<S: Simd>(z: Lanes<S>) -> S::f64s {
    let sine = z.y / (z.norm_sqr() + f64::MIN_POSITIVE).sqrt();
    let square = sine * sine;
    sine * square.mul_add(16.0, -20.0).mul_add(square, 5.0)
}

impl TrapShape {
    /// How far from 0 the arms of the cross reach.
    pub const ARM_LENGTH: f64 = 2.0;

    /// The distance of `z` from this shape.
    #[inline(always)]
    fn distance<S: Simd>(self, z: Lanes<S>) -> S::f64s {
        let size = z.norm_sqr().sqrt();
        match self {
            Self::Cross => z.x.abs().min(z.y.abs()) + (size - Self::ARM_LENGTH).max(0.0),
            Self::Point => size,
            Self::Ring => (size - 1.0).abs(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{super::formula::Formula, *};
    use crate::geometry::point;

    #[test]
    fn each_statistic_is_that_of_the_orbit_followed_point_by_point() {
        let dynamics = Dynamics::new(
            Formula::Mandelbrot,
            2,
            Plane::Parameter { perturbation: Point::ZERO },
            2.0,
        );
        let stretch = |index: u8| Stretch {
            start: dynamics.start(point(-0.9 + 0.1 * f64::from(index), 0.35)),
            points: 2.25 + f64::from(index),
        };
        let stretches: Vec<Stretch> = (0..11).map(stretch).collect();
        let gather = |statistic: Statistic| {
            statistic.gather(&dynamics, &stretches, &Job::default()).unwrap()
        };
        let stripes = gather(Statistic::Stripes);
        let rings = gather(Statistic::LeastDistance(TrapShape::Ring));
        for (index, Stretch { start, points }) in stretches.iter().enumerate() {
            let orbit = std::iter::successors(Some(start.c), |z| Some(z * z + start.c));
            let orbit: Vec<Point> = orbit.take(index + 3).collect();
            let waves: Vec<f64> = orbit.iter().map(|z| (5.0 * z.arg()).sin()).collect();
            let sum = waves.iter().sum::<f64>() - 0.75 * waves[index + 2];
            assert!((stripes[index] - sum / points).abs() < 1e-9, "{index}");
            let least = orbit.iter().map(|z| (z.norm() - 1.0).abs()).fold(f64::MAX, f64::min);
            assert!((rings[index] - least).abs() < 1e-9, "{index}");
        }
    }
}
