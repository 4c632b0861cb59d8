//! Counting the steps to escape for the points of one view, by whichever method its depth needs.

mod deep;
mod references;

use fearless_simd::Level;

use self::deep::DeepZoom;
pub use self::references::OrbitCache;
use super::{
    course::Ending,
    direct::Direct,
    formula::{Dynamics, Fate, Orbit, Plane, is_in_cardioid_or_bulb},
    linear::Matrix,
    perturb::Perturbed,
    reference::Reference,
};
use crate::{
    error::Result,
    geometry::{Bounds, Point, Viewport, Wide},
    job::Job,
};

/// An orbit that comes this near to an earlier point of its own is taken to be in a cycle, unless
/// pixels are nearly as close together.
const CYCLE_TOLERANCE: f64 = 1e-14;
/// A step adds at least this to a derivative, which keeps it from turning subnormal and slow.
const MIN_SLOPE: f64 = 1e-100;

/// How the orbits of a view are followed.
enum Method {
    Doubles,
    Deep(Box<DeepZoom>),
    /// Not at all, since they are known never to escape.
    AllInside,
}

/// Counts the steps to escape for the points of one view.
pub struct Counter {
    pub dynamics: Dynamics,
    pub level: Level,
    limit: u64,
    center: Point,
    pixel: Wide,
    method: Method,
    job: Job,
}

impl Counter {
    /// For the points within `reach` pixels of the viewport's center. The limit is lowered if the
    /// exact orbit would have to be too long for it.
    pub fn new(
        dynamics: Dynamics,
        orbits: &OrbitCache,
        viewport: &Viewport,
        reach: f64,
        limit: u64,
        job: &Job,
    ) -> Result<Self> {
        let center = viewport.frame.center();
        let pixel = viewport.pixel();
        let is_julia = matches!(dynamics.plane, Plane::Julia { .. });
        // Near the critical point a Julia set squares small distances, and needs twice the digits.
        let finest = if is_julia { 1e-7 } else { 1e-12 };
        // A stretch puts neighboring pixels nearer to each other than their height.
        let finest = finest * 10f64.powi(viewport.orientation.extra_places());
        let around = Bounds::new(center, center).grown(1e-9 + reach * pixel.to_f64()).corners();
        let is_all_in_bulbs =
            dynamics.has_shortcut() && around.into_iter().all(is_in_cardioid_or_bulb);
        let is_far_out = center.norm() > dynamics.radius + 1.0
            || !Reference::can_step_from(&dynamics, center.norm());
        let method = if pixel.to_f64() >= finest || is_all_in_bulbs || is_far_out {
            Method::Doubles
        } else {
            DeepZoom::new(&dynamics, orbits, viewport, reach, limit, job)?
                .map_or(Method::AllInside, |deep| Method::Deep(Box::new(deep)))
        };
        let level = Level::new();
        let mut counter = Self { dynamics, level, limit, center, pixel, method, job: job.clone() };
        counter.set_limit(limit);
        Ok(counter)
    }

    /// The count past which an orbit is given up.
    pub fn limit(&self) -> u64 {
        self.limit
    }

    /// Changes the limit, as far as the exact orbit in hand allows.
    pub fn set_limit(&mut self, limit: u64) {
        let horizon = if let Method::Deep(deep) = &self.method { deep.horizon() } else { None };
        self.limit = limit.min(horizon.unwrap_or(limit));
    }

    /// The point at this offset from the center, in pixels, as near as doubles come to it.
    pub fn point_at(&self, offset: Point) -> Point {
        self.center + offset * self.pixel.to_f64()
    }

    /// How the view's exact orbit ends, and after how many steps; none if it needs no such orbit.
    pub fn ending(&self) -> Option<(&Ending, u64)> {
        let Method::Deep(deep) = &self.method else { return None };
        Some((&deep.course().ending, deep.course().end as u64))
    }

    /// How c changes from one pixel to the next, along each axis of the plane.
    pub fn c_by_pixel(&self) -> Matrix {
        let change = match self.dynamics.plane {
            Plane::Parameter { .. } => self.pixel.to_f64().max(MIN_SLOPE),
            Plane::Julia { .. } => MIN_SLOPE,
        };
        Matrix::times(change.into())
    }

    /// The fates of the points at these offsets from the center, in pixels, each with `N` of its
    /// derivatives. Deep views are quickest when neighbors in the list are neighbors in the plane.
    pub fn fates<const N: usize>(&self, offsets: &[Point]) -> Result<Vec<Fate<N>>> {
        let Self { dynamics, limit, level, job, .. } = self;
        let mut fates = vec![Fate::Inside; offsets.len()];
        let pixel = self.pixel.to_f64();
        let (orbits, tolerance) = match &self.method {
            Method::AllInside => return Ok(fates),
            Method::Deep(deep) => (self.perturbed(deep, offsets, &mut fates)?, CYCLE_TOLERANCE),
            Method::Doubles => {
                let points = offsets.iter().map(|offset| self.center + offset * pixel);
                let orbits = dynamics.orbits(points, &Matrix::times(pixel.into()));
                (orbits, CYCLE_TOLERANCE.min(pixel * 1e-4))
            }
        };
        let c_by_pixel = self.c_by_pixel();
        Direct { dynamics, limit: *limit, tolerance, c_by_pixel, level: *level, job }
            .finish(&orbits, &mut fates)?;
        Ok(fates)
    }

    /// Follows the points as offsets. Returns the orbits that doubles can take over, and sets the
    /// `fates` of the others.
    fn perturbed<const N: usize>(
        &self,
        deep: &DeepZoom,
        offsets: &[Point],
        fates: &mut [Fate<N>],
    ) -> Result<Vec<(usize, Orbit<N>)>> {
        let (first, critical) = deep.tracks();
        let perturbed = Perturbed {
            dynamics: &self.dynamics,
            first,
            critical,
            c: match self.dynamics.plane {
                Plane::Julia { c } => c,
                Plane::Parameter { .. } => self.center - deep.to_center * self.pixel.to_f64(),
            },
            unit: self.pixel.exponent(),
            pixel: self.pixel.mantissa(),
            limit: self.limit,
            level: self.level,
            job: &self.job,
        };
        let pixels: Vec<Point> =
            offsets.iter().map(|offset| (offset + deep.to_center) * perturbed.pixel).collect();
        match &deep.course().ending {
            Ending::Minibrot(minibrot) => {
                let starts = minibrot.follow(&perturbed, &pixels, fates)?;
                perturbed.follow_from_zero(&starts, minibrot.unit(), fates)
            }
            _ => perturbed.follow(&pixels, fates),
        }
    }
}
