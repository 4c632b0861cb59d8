//! Counting the steps to escape for the points of one view, by whichever method its depth needs.

mod anchor;

use std::sync::Arc;

use fearless_simd::Level;

use self::anchor::Anchor;
pub use self::anchor::OrbitCache;
use super::{
    direct::Direct,
    formula::{Dynamics, Escape, Orbit, Plane},
    jumps::Jumps,
    perturb::{Perturbed, Track},
};
use crate::{
    error::Result,
    geometry::{Bounds, Point, Viewport, Wide},
    job::Job,
};

/// What a view needs when it is too deep for doubles: reference orbits and their tables of jumps.
struct DeepZoom {
    anchor: Arc<Anchor>,
    /// One table for each of the anchor's references.
    jumps: Vec<Jumps>,
    to_center: Point,
}

/// Counts the steps to escape for the points of one view.
pub struct Counter {
    pub dynamics: Dynamics,
    pub limit: u32,
    pub level: Level,
    center: Point,
    pixel: Wide,
    deep: Option<DeepZoom>,
    job: Job,
}

impl Counter {
    /// For the points within `reach` pixels of the viewport's center.
    pub fn new(
        dynamics: Dynamics,
        orbits: &OrbitCache,
        viewport: &Viewport,
        reach: f64,
        limit: u32,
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
        let is_all_inside =
            has_shortcut(&dynamics) && around.into_iter().all(is_in_cardioid_or_bulb);
        let mut deep = None;
        if pixel.to_f64() < finest && !is_all_inside && center.norm() <= dynamics.radius + 1.0 {
            let anchor = orbits.anchor(&dynamics, viewport, reach, limit, job)?;
            let to_center = anchor.to_center(viewport);
            let reach = if is_julia { Wide::ZERO } else { pixel * (reach + to_center.norm()) };
            let jumps = anchor
                .references()
                .map(|reference| Jumps::new(&dynamics, reference, reach))
                .collect();
            deep = Some(DeepZoom { anchor, jumps, to_center });
        }
        Ok(Self { dynamics, limit, level: Level::new(), center, pixel, deep, job: job.clone() })
    }

    /// The escapes of the points at these offsets from the center, in pixels. Deep views are
    /// quickest when neighbors in the list are neighbors in the plane.
    pub fn escapes(&self, offsets: &[Point]) -> Result<Vec<Escape>> {
        let Self { dynamics, limit, level, job, .. } = self;
        let orbits = match &self.deep {
            Some(deep) => self.perturbed(deep, offsets)?,
            None => self.started(offsets),
        };
        let tolerance = (self.pixel.to_f64() * 1e-4).min(1e-14);
        let mut ends = vec![None; offsets.len()];
        Direct { dynamics, limit: *limit, tolerance, level: *level, job }
            .finish(&orbits, &mut ends)?;
        Ok(ends)
    }

    /// The orbits of the points after their first step, leaving out those known to be inside.
    fn started(&self, offsets: &[Point]) -> Vec<(usize, Orbit)> {
        let pixel = self.pixel.to_f64();
        let has_shortcut = has_shortcut(&self.dynamics);
        let points = offsets.iter().map(|offset| self.center + offset * pixel).enumerate();
        let unsettled = points.filter(|&(_, c)| !(has_shortcut && is_in_cardioid_or_bulb(c)));
        unsettled.map(|(index, pixel)| (index, self.dynamics.start(pixel))).collect()
    }

    /// The orbits of the points, each followed as an offset until doubles can take over.
    fn perturbed(&self, deep: &DeepZoom, offsets: &[Point]) -> Result<Vec<(usize, Orbit)>> {
        let tracks: Vec<Track> = deep
            .anchor
            .references()
            .zip(&deep.jumps)
            .map(|(reference, jumps)| Track { reference, jumps })
            .collect();
        let c = match self.dynamics.plane {
            Plane::Julia { c } => c,
            Plane::Parameter { .. } => self.center - deep.to_center * self.pixel.to_f64(),
        };
        let pixels: Vec<Point> = offsets
            .iter()
            .map(|offset| (offset + deep.to_center) * self.pixel.mantissa())
            .collect();
        Perturbed {
            dynamics: &self.dynamics,
            first: tracks[0],
            critical: tracks[tracks.len() - 1],
            c,
            unit: self.pixel.exponent(),
            limit: self.limit,
            level: self.level,
            job: &self.job,
        }
        .release(&pixels)
    }
}

/// Whether points in the main cardioid and the largest bulb can be taken as inside without
/// iterating.
fn has_shortcut(dynamics: &Dynamics) -> bool {
    dynamics.is_classic() && dynamics.radius >= 2.0
}

fn is_in_cardioid_or_bulb(c: Point) -> bool {
    let from_cusp = c - 0.25;
    let q = from_cusp.norm_sqr();
    q * (q + from_cusp.re) < c.im * c.im / 4.0 || (c + 1.0).norm_sqr() < 1.0 / 16.0
}
