//! The pixels of Newton's basins, a vector of orbits at a time.
//!
//! The orbits of a vector step together until the last has ended; neighbors take about as long. No
//! multiply-add is fused, so every processor finds the same basins.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch, prelude::*};

use super::{
    Newton,
    roots::{ARRIVED, Root},
};
use crate::{
    error::Result,
    figure::{Ink, Lens, Pixel, PixelIndex, Purpose, Sampler},
    geometry::{Point, point},
};

/// How many orbits are followed between looks at the cancel flag.
const BATCH: usize = 64;

/// How an orbit reached a root.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Arrival {
    root: usize,
    steps: usize,
    /// Its point before the last step.
    before: Point,
}

impl Arrival {
    /// The steps as a continuous number.
    fn smooth_steps(self, roots: &[Root]) -> f64 {
        let Root { at, radius, .. } = roots[self.root];
        let size = radius / ARRIVED;
        let depth = (-((self.before - at).norm_sqr() / (size * size)).ln() / 2.0).max(1e-3);
        // Near a simple root the logarithm of the distance doubles with each step.
        self.steps as f64 + (-ARRIVED.ln() / depth).log2().clamp(0.0, 1.0)
    }
}

/// Computes the pixels of the basins for one view.
pub struct Basins<'a> {
    newton: &'a Newton,
    lens: Lens,
    /// The steps that an orbit in this view usually takes.
    usual_steps: f64,
}

impl<'a> Basins<'a> {
    pub fn new(newton: &'a Newton, lens: &Lens) -> Self {
        // Magnified basins all take longer, by about a step for each halving of the view.
        let magnification = lens.pixels(1.0) / lens.picture_height();
        let usual_steps = 4.0 + magnification.max(1.0).log2().floor();
        Self { newton, lens: lens.clone(), usual_steps }
    }

    /// Other than for viewing, the value is the number of the root, or 0 for none.
    fn ink(&self, arrival: Option<Arrival>) -> Ink {
        let roots = &self.newton.roots;
        match (arrival, self.lens.purpose) {
            (None, Purpose::Viewing) => Ink::INTERIOR,
            (Some(arrival), Purpose::Viewing) => {
                let slowness = arrival.smooth_steps(roots) / self.usual_steps / 3.5;
                let light = 0.15 + 1.05 / (1.0 + slowness.powi(2));
                Ink::new((arrival.root as f64 + 0.7) / roots.len() as f64).lit(light as f32)
            }
            _ => Ink::new(arrival.map_or(0.0, |arrival| arrival.root as f64 + 1.0)),
        }
    }
}

impl Sampler for Basins<'_> {
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()> {
        let mut starts = Vec::with_capacity(BATCH);
        for (places, out) in places.chunks(BATCH).zip(out.chunks_mut(BATCH)) {
            self.lens.job.check()?;
            starts.clear();
            starts.extend(places.iter().map(|&place| self.lens.to_plane(place)));
            let mut arrivals = [None; BATCH];
            dispatch!(Level::new(), simd => follow(simd, self.newton, &starts, &mut arrivals));
            for (pixel, arrival) in out.iter_mut().zip(arrivals) {
                *pixel = self.ink(arrival).covering(1.0);
            }
        }
        Ok(())
    }
}

/// Follows the orbit of each start. One that reaches no root leaves its arrival as it is.
#[inline(always)]
fn follow<S: Simd>(simd: S, newton: &Newton, starts: &[Point], arrivals: &mut [Option<Arrival>]) {
    let lanes = S::f64s::LEN;
    for (starts, arrivals) in starts.chunks(lanes).zip(arrivals.chunks_mut(lanes)) {
        let start = |lane: usize| starts[lane.min(starts.len() - 1)];
        let mut x = S::f64s::from_fn(simd, |lane| start(lane).re);
        let mut y = S::f64s::from_fn(simd, |lane| start(lane).im);
        let mut before = (x, y);
        let mut remembered = (x, y);
        let mut is_busy = S::mask64s::splat(simd, true);
        let mut reached = S::f64s::splat(simd, -1.0);
        let mut taken = S::f64s::splat(simd, 0.0);
        for steps in 0..=newton.iterations {
            for (index, Root { at, radius, .. }) in newton.roots.iter().enumerate() {
                let (dx, dy) = (x - at.re, y - at.im);
                let arrives = is_busy & (dx * dx + dy * dy).simd_lt(radius * radius);
                reached = arrives.select(S::f64s::splat(simd, index as f64), reached);
            }
            is_busy &= reached.simd_lt(0.0);
            if !is_busy.any_true() {
                break;
            }
            before = (is_busy.select(x, before.0), is_busy.select(y, before.1));
            taken = is_busy.select(taken + 1.0, taken);
            // An orbit that has ended is held, or it could sink into the slow subnormal numbers.
            (x, y) = step(simd, newton.polynomial.lower_coefficients(), before);
            // An orbit that comes back to a point of its own is caught in a cycle (Brent's test).
            // One that has overflowed fails the comparison too.
            let drift = (x - remembered.0).abs() + (y - remembered.1).abs();
            is_busy &= drift.simd_gt((x.abs() + y.abs()) * 1e-14);
            if steps.is_power_of_two() {
                remembered = (x, y);
            }
        }
        for (lane, arrival) in arrivals.iter_mut().enumerate() {
            if reached[lane] >= 0.0 {
                *arrival = Some(Arrival {
                    root: reached[lane] as usize,
                    steps: taken[lane] as usize,
                    before: point(before.0[lane], before.1[lane]),
                });
            }
        }
    }
}

/// One step of Newton's method. The polynomial leads with 1, and `lower` are its other coefficients.
#[inline(always)]
fn step<S: Simd>(simd: S, lower: &[f64], (x, y): (S::f64s, S::f64s)) -> (S::f64s, S::f64s) {
    // Horner's rule for the value and the slope, from after its first round.
    let mut value = (x + lower[0], y);
    let mut slope = (S::f64s::splat(simd, 1.0), S::f64s::splat(simd, 0.0));
    for &k in &lower[1..] {
        slope = (slope.0 * x - slope.1 * y + value.0, slope.0 * y + slope.1 * x + value.1);
        value = (value.0 * x - value.1 * y + k, value.0 * y + value.1 * x);
    }
    let size = slope.0 * slope.0 + slope.1 * slope.1;
    (
        x - (value.0 * slope.0 + value.1 * slope.1) / size,
        y - (value.1 * slope.0 - value.0 * slope.1) / size,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{families::newton::FAMILY, figure::testing::values};

    fn newton(coefficients: &str) -> Newton {
        Newton::new(&values(&FAMILY, &[("coefficients", coefficients)])).unwrap()
    }

    fn arrivals(newton: &Newton, starts: &[Point]) -> Vec<Option<Arrival>> {
        let mut arrivals = vec![None; starts.len()];
        dispatch!(Level::new(), simd => follow(simd, newton, starts, &mut arrivals));
        arrivals
    }

    fn root_reached(newton: &Newton, start: Point) -> Option<Point> {
        arrivals(newton, &[start])[0].map(|arrival| newton.roots[arrival.root].at)
    }

    fn grid() -> Vec<Point> {
        let start = |k| point(f64::from(k % 20) / 5.0 - 1.93, f64::from(k / 20) / 5.0 - 1.87);
        (0..403).map(start).collect()
    }

    #[test]
    fn basins_end_at_the_true_roots() {
        for (start, arrival) in grid().into_iter().zip(arrivals(&newton("2 0 0 -2"), &grid())) {
            let limit = (0..300).fold(start, |z, _| (z.powu(3) * 2.0 + 1.0) / (z * z * 3.0));
            let root = Point::cis(std::f64::consts::TAU * arrival.unwrap().root as f64 / 3.0);
            assert!((limit - root).norm() < 1e-9, "{start}");
        }
    }

    #[test]
    fn each_lane_takes_the_steps_of_its_own_orbit() {
        for coefficients in ["2 -3", "1 0 -2 2", "1 0 0 0 0 -1", "3 -1 4 1 -5 9 2 -6"] {
            let newton = newton(coefficients);
            let alone = |mut z: Point| {
                let mut before = z;
                for steps in 0..=newton.iterations {
                    let is_reached = |root: &Root| (z - root.at).norm() < root.radius;
                    if let Some(root) = newton.roots.iter().position(is_reached) {
                        return Some(Arrival { root, steps, before });
                    }
                    let (value, slope) = newton.polynomial.evaluate(z);
                    before = z;
                    z -= value / slope;
                }
                None
            };
            let expected: Vec<_> = grid().into_iter().map(alone).collect();
            assert_eq!(arrivals(&newton, &grid()), expected, "{coefficients}");
        }
    }

    #[test]
    fn a_multiple_root_has_one_basin() {
        // (z - 1)³ (z + 2)
        let quartic = newton("1 -1 -3 5 -2");
        assert_eq!(quartic.roots.len(), 2);
        assert!((root_reached(&quartic, point(1.5, 0.3)).unwrap() - 1.0).norm() < 1e-4);
    }

    #[test]
    fn a_cycle_or_a_pole_reaches_no_root() {
        // z³ - 2z + 2 takes 0 to 1 and back, and z³ - 1 has no slope at 0.
        for coefficients in ["1 0 -2 2", "1 0 0 -1"] {
            assert_eq!(root_reached(&newton(coefficients), Point::ZERO), None);
        }
    }

    #[test]
    fn roots_in_a_row_each_have_their_basin() {
        let quartic = newton("1 -21 138 -280 0");
        for root in [0.0, 4.0, 7.0, 10.0] {
            let reached = root_reached(&quartic, point(root + 0.2, 0.1)).unwrap();
            assert!((reached - root).norm() < 1e-9);
        }
    }
}
