//! Near a small copy of the set, a whole period of steps as one.
//!
//! If the orbit of zero comes back near zero after P steps, then every step but the first is
//! linear, and together they are z → Z + A·zᵖ + D·δc. In suitable units that is w → wᵖ + c′ again:
//! the reason why the copy looks like the set. So its pixels are iterated in doubles, a period a
//! step, until they have left it far behind.

use super::{
    direct::Direct,
    forecast::Forecast,
    formula::{Dynamics, Fate, Orbit},
    growth::Growth,
    jumps::TOLERANCE,
    linear::{Linear, Scaled},
    perturb::{Perturbed, Start},
};
use crate::{
    error::Result,
    geometry::{Point, Wide},
};

/// About the relative error of A and D, which are long products of doubles.
const ROUNDING: f64 = 1e-13;
/// No |w|ᵖ is above 2 to this power, so that its square is still far from overflow.
const MAX_RANGE: i32 = 128;

/// The map that one period makes of the points near zero.
#[derive(Debug, Clone)]
pub struct Minibrot {
    pub period: u64,
    /// The iteration of w. Its escape radius is where the map stops being true.
    dynamics: Dynamics,
    /// From w to z.
    frame: Linear,
    /// The c′ of the reference, and the map from δc to the change in c′.
    center: Point,
    to_constant: Linear,
    /// How far the map may be off, as a change in c′.
    error: f64,
}

impl Minibrot {
    /// For an orbit of zero that has grown by `growth` and come to `point` in `period` steps. None
    /// unless the map holds all around the copy, for pixels with |δc| up to `reach`.
    pub fn new(
        dynamics: &Dynamics,
        growth: &Growth,
        point: Scaled,
        period: usize,
        reach: Wide,
    ) -> Option<Self> {
        let range = growth.linear_range(dynamics).in_units(0).min(Wide::power_of_two(MAX_RANGE));
        let radius = range.powf(f64::from(dynamics.power).recip());
        if radius < 2.0 || !growth.is_linear_for(reach) {
            return None;
        }
        let frame = growth.frame(dynamics);
        let to_w = frame.inverse();
        let turn = growth.by_start.matrix;
        let twist = (!dynamics.is_analytic()).then(|| turn.scaled(turn.norm().recip()));
        let center = to_w.matrix.apply(point.in_units(-to_w.exponent));
        // The reference may be so far from the copy that its c′ overflows.
        center.norm_sqr().is_finite().then(|| Self {
            period: period as u64,
            dynamics: Dynamics { radius, twist, ..*dynamics },
            frame,
            center,
            to_constant: to_w.after(&growth.by_c),
            error: ROUNDING + TOLERANCE / range,
        })
    }

    /// The size of a region of c, in units in which the copy is as large as the set.
    pub fn measure(&self, region: &Linear) -> f64 {
        self.to_constant.after(region).norm().to_f64()
    }

    /// Whether the map tells apart pixels of this measure, and the copy is not lost among them.
    pub fn suits(&self, pixel: f64) -> bool {
        (100.0 * self.error..4.0).contains(&pixel)
    }

    /// What becomes of the pixels with |δc| up to `reach`, by the count `limit`.
    pub fn forecast(&self, reach: Wide, limit: u64) -> Forecast {
        let reach = (self.to_constant.norm() * reach).to_f64() + self.error;
        let start = self.dynamics.start(self.center);
        match Forecast::new(&self.dynamics, start, reach, limit / self.period) {
            Forecast::Escapes(periods) => Forecast::Escapes(periods * self.period),
            other => other,
        }
    }

    /// Follows `pixels` while they are near the copy. Sets the `fates` of those that stay, and
    /// returns the others as offsets from zero, in units of 2^[`Self::unit`].
    pub fn follow<const N: usize>(
        &self,
        shared: &Perturbed,
        pixels: &[Point],
        fates: &mut [Fate<N>],
    ) -> Result<Vec<Start<N>>> {
        let to_constant = self.to_constant.in_units(-shared.unit);
        let by_pixel = to_constant.scaled(shared.pixel);
        let constants = pixels.iter().map(|&pixel| self.center + to_constant.apply(pixel));
        Direct {
            dynamics: &self.dynamics,
            limit: shared.limit / self.period,
            tolerance: (1e-4 * by_pixel.norm()).clamp(1e-15, 1e-14),
            c_by_pixel: by_pixel,
            level: shared.level,
            job: shared.job,
        }
        .finish(&self.dynamics.orbits(constants, &by_pixel), fates)?;

        let to_z = |w| self.frame.matrix.apply(w);
        let start = |(index, fate): (usize, &Fate<N>)| {
            let Orbit { z, count, tangents, .. } = fate.escape()?;
            Some(Start {
                index,
                pixel: pixels[index],
                offset: to_z(z),
                tangents: tangents.map(to_z),
                count: count * self.period,
            })
        };
        let mut starts: Vec<_> = fates.iter().enumerate().filter_map(start).collect();
        // Offsets of one size take the same jumps, so they make good batches.
        starts.sort_by_cached_key(|start| (start.offset.norm_sqr().to_bits() >> 32) as u32);
        Ok(starts)
    }

    pub fn unit(&self) -> i32 {
        self.frame.exponent
    }
}
