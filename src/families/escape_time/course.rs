//! How much of a reference orbit a view needs.
//!
//! The exact orbit is the slow part of a deep view, and little of it matters. Once it comes nearer
//! to zero than the view has spread, there is a minibrot of that period in view, and pixels can go
//! back to the start of the orbit of zero. Once it has settled into a cycle that holds the whole
//! view, there is nothing to draw.

use std::sync::Arc;

use super::{
    ITERATIONS,
    forecast::Forecast,
    formula::Dynamics,
    growth::Growth,
    linear::{Linear, NEAR_ZERO, Scaled},
    minibrot::Minibrot,
    reference::{MAX_LENGTH, Reference},
    trap::Bundle,
};
use crate::{
    error::{Error, Result},
    geometry::{Point, Wide},
    job::Job,
};

/// A period counts if its minibrot lies within this many times the view's reach.
const NEARBY: f64 = 2.0;
/// A view that leaves a minibrot all together is followed exactly, if that takes fewer steps than
/// this. It may be aimed at something much finer farther on.
const AFFORDABLE_STEPS: u64 = 1_000_000;
/// The share of a picture's progress that the exact orbit stands for.
const PROGRESS: f64 = 0.4;

/// The part of a reference orbit that a view uses.
pub struct Course {
    /// Its last point.
    pub end: usize,
    pub ending: Ending,
}

/// Why a course goes no farther.
pub enum Ending {
    /// The orbit has reached the iteration limit.
    Limit,
    /// Pixels carry on from the start of the orbit of zero, or in doubles if they are far from it.
    Restart,
    /// Pixels restart, and can take the whole course as one step.
    Minibrot(Box<Minibrot>),
    /// No pixel ever escapes.
    Inside,
}

/// How the pixels of a view set out from a reference orbit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Departure {
    /// From point 0, all with one c.
    Julia,
    /// From point 1, each with its own c.
    Parameter,
    /// From point 1, each with its own c, on the orbit of zero, where minibrots are.
    Critical,
}

/// What decides the course of a view along a reference orbit.
pub struct Survey<'a> {
    pub dynamics: &'a Dynamics,
    pub departure: Departure,
    /// Maps the unit disc onto the offsets of the pixels, which a stretched view makes an ellipse.
    pub region: Linear,
    /// The radius of that disc in pixels.
    pub pixels: f64,
    pub limit: u64,
    pub job: &'a Job,
}

impl Survey<'_> {
    /// Whether doubles can tell that nothing escapes from the view around `center`.
    ///
    /// # Errors
    /// If they can tell that the exact orbit would be too long.
    pub fn is_foreseen_inside(&self, center: Point) -> Result<bool> {
        let mut reach = self.region.norm().to_f64();
        if self.departure == Departure::Julia {
            // The forecast starts after the first step, which stretches the view.
            reach = (reach + f64::EPSILON) * self.dynamics.stretch(center.norm() + reach);
        }
        let start = self.dynamics.start(center);
        self.is_inside(Forecast::new(self.dynamics, start, reach, self.horizon()))
    }

    /// Computes as much of `orbit` as the view needs. Also returns how far the view has spread.
    pub fn run(&self, orbit: &mut Arc<Reference>) -> Result<(Course, Wide)> {
        let mut growth = Growth::START;
        let mut nearest = Wide::from(f64::MAX);
        let mut index = self.first();
        let mut spread = self.region.norm();
        let depth = spread.log10();
        loop {
            let course = |end, ending| Ok((Course { end, ending }, spread));
            let Some(point) = Reference::point(orbit, index, self.job)? else {
                return course(index - 1, Ending::Restart);
            };
            let size = point.norm();
            // Pixels that have spread far are told apart by doubles, wherever they are.
            let has_returned = spread * NEARBY >= size || spread.exponent() >= NEAR_ZERO;
            let is_nearest = size < nearest;
            if is_nearest {
                nearest = size;
            }
            if self.departure == Departure::Critical {
                if has_returned
                    && self.may_be_in_copy(&growth, size + spread)
                    && self.bundle(orbit, index).is_trapped(0, index)
                {
                    return course(index, Ending::Inside);
                }
                if (has_returned || is_nearest && self.may_be_in_copy(&growth, size))
                    && let Some(ending) = self.in_minibrot(&growth, point, index)?
                {
                    return course(index, ending);
                }
            }
            if has_returned {
                return course(index, Ending::Restart);
            }
            if index as u64 >= self.horizon() {
                return course(index, Ending::Limit);
            }
            if index.is_power_of_two()
                && let Some(end) = self.bundle(orbit, index).trapped_at()
            {
                return course(end, Ending::Inside);
            }
            if index % 4096 == 4095 {
                self.job.step(PROGRESS * (1.0 - spread.log10() / depth))?;
            }
            growth.step(self.dynamics, point);
            spread = self.spread(&growth);
            index += 1;
        }
    }

    /// The point at which the pixels set out.
    fn first(&self) -> usize {
        usize::from(self.departure != Departure::Julia)
    }

    /// How far the c of a pixel may be from that of the reference.
    pub fn c_reach(&self) -> Wide {
        if self.departure == Departure::Julia { Wide::ZERO } else { self.region.norm() }
    }

    fn horizon(&self) -> u64 {
        self.limit.min(MAX_LENGTH)
    }

    /// How far the pixels are from the reference, if all has been linear.
    #[inline]
    fn spread(&self, growth: &Growth) -> Wide {
        let slope = match self.departure {
            Departure::Julia => &growth.by_start,
            Departure::Parameter | Departure::Critical => &growth.by_c,
        };
        slope.after(&self.region).norm()
    }

    /// The pixels as far as point `end`.
    fn bundle<'a>(&'a self, orbit: &'a Reference, end: usize) -> Bundle<'a> {
        Bundle {
            dynamics: self.dynamics,
            points: &orbit.points[..=end],
            first: self.first(),
            radius: self.region.norm(),
            reach: self.c_reach(),
        }
    }

    /// Whether a return this near to zero may be within a minibrot, going by exponents alone.
    fn may_be_in_copy(&self, growth: &Growth, size: Wide) -> bool {
        let root = i64::from(self.dynamics.power - 1);
        i64::from(size.exponent() - 2) * root + i64::from(growth.by_start.exponent) <= 0
    }

    /// The ending, if a minibrot of this period settles the course.
    fn in_minibrot(&self, growth: &Growth, point: Scaled, period: usize) -> Result<Option<Ending>> {
        let reach = self.region.norm();
        let minibrot = Minibrot::new(self.dynamics, growth, point, period, reach);
        // That of period 1 is the set itself, which has been foreseen.
        let Some(minibrot) = minibrot.filter(|_| period > 1) else { return Ok(None) };
        let forecast = minibrot.forecast(reach, self.horizon());
        let is_worthwhile = match forecast {
            Forecast::Settles => false,
            Forecast::Escapes(count) => count > AFFORDABLE_STEPS,
            Forecast::Parts | Forecast::Lasts => true,
        };
        if is_worthwhile && minibrot.suits(minibrot.measure(&self.region) / self.pixels) {
            return Ok(Some(Ending::Minibrot(Box::new(minibrot))));
        }
        Ok(self.is_inside(forecast)?.then_some(Ending::Inside))
    }

    /// Whether nothing escapes, by `forecast`. Fails if the exact orbit would be too long.
    fn is_inside(&self, forecast: Forecast) -> Result<bool> {
        if forecast == Forecast::Lasts && self.limit > MAX_LENGTH {
            return Err(too_long());
        }
        Ok(forecast == Forecast::Settles)
    }
}

fn too_long() -> Error {
    ITERATIONS.error(
        format!("every orbit in this view goes on for over {MAX_LENGTH} steps without a period"),
        "zoom out, or use at most that many",
    )
}
