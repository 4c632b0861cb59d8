//! What doubles can tell of a view that is too small for them.
//!
//! The orbit of its center is followed together with a bound on how far the others have strayed
//! from it, rounding included. That takes nanoseconds a step, and often makes the exact orbit
//! needless, or shows that it would be too long.

use super::formula::{Dynamics, Orbit};

/// Orbits have parted once they are this far apart, beside their size.
const APART: f64 = 1.0 / 64.0;
/// The least uncertainty of a point, for the rounding of doubles.
const ROUNDING: f64 = 1e-14;

/// What becomes of the orbits of a whole view.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Forecast {
    /// One cycle attracts them all.
    Settles,
    /// They escape together, at this count.
    Escapes(u64),
    /// They part, so nothing more is known.
    Parts,
    /// They are still together at the last step.
    Lasts,
}

impl Forecast {
    /// For the orbits within `reach` of `orbit`, up to the count `limit`.
    pub fn new(dynamics: &Dynamics, orbit: Orbit, reach: f64, limit: u64) -> Self {
        let Orbit { mut z, c, .. } = orbit;
        let reach = reach + ROUNDING;
        // The first is what a linear map would give, as the exact orbit's own test assumes. The
        // second is a true bound, which is needed only to say that nothing escapes.
        let mut spread = reach;
        let mut bound = reach;
        let mut checkpoint = z;
        let mut stretch_since_checkpoint = 1.0;
        for count in orbit.count..=limit {
            let size = z.norm_sqr().sqrt();
            if spread > APART * size.max(1.0) || (size - dynamics.radius).abs() <= spread {
                return Self::Parts;
            }
            if size > dynamics.radius {
                return Self::Escapes(count);
            }
            if count.is_power_of_two() {
                checkpoint = z;
                stretch_since_checkpoint = 1.0;
            }
            let stretch = dynamics.stretch(size);
            spread = stretch * spread + reach;
            bound = dynamics.stretch(size + bound) * bound + reach;
            stretch_since_checkpoint *= stretch;
            z = dynamics.step(z, c);
            if stretch_since_checkpoint < 0.25 && (z - checkpoint).l1_norm() < ROUNDING {
                return if bound <= 2.0 * spread { Self::Settles } else { Self::Parts };
            }
        }
        Self::Lasts
    }
}

#[cfg(test)]
mod tests {
    use super::{
        super::formula::{Formula, Plane},
        *,
    };
    use crate::geometry::{Point, point};

    #[test]
    fn only_an_attracting_cycle_settles() {
        let plane = Plane::Parameter { perturbation: Point::ZERO };
        let dynamics = Dynamics::new(Formula::Mandelbrot, 2, plane, 2.0);
        let at = |x, y| Forecast::new(&dynamics, dynamics.start(point(x, y)), 1e-30, 10_000);
        assert_eq!(at(-0.12, 0.75), Forecast::Settles);
        // The orbit of i falls exactly on a cycle, which repels. That of 1/4 creeps toward one.
        assert_eq!(at(0.0, 1.0), Forecast::Parts);
        assert_eq!(at(0.25, 0.0), Forecast::Lasts);
        // 0.5, 0.75, 1.06, 1.63, 3.15
        assert_eq!(at(0.5, 0.0), Forecast::Escapes(5));
    }
}
