//! Counting the steps to escape for the points of one view, by whichever method its depth needs.

use std::sync::{Arc, Mutex, PoisonError};

use fearless_simd::Level;

use super::{
    direct::Direct,
    formula::{Dynamics, Escape, Orbit, Plane},
    jumps::Jumps,
    perturb::{Perturbed, Track},
    reference::{Fixed, Reference},
};
use crate::{
    error::Result,
    geometry::{Bounds, Decimal, ORIGIN, Point, Viewport, Wide, point},
    job::Job,
};

/// Bits of a reference orbit beyond those of a pixel: those it must have, and those it is given
/// so that it serves a while longer as the zoom goes on.
const GUARD_BITS: usize = 64;
const SPARE_BITS: usize = 64;
/// How many view sizes away a reference point may lie and still be used.
const MAX_ANCHOR_DISTANCE: f64 = 4.0;

/// The last reference orbits of a figure, kept while its view moves.
#[derive(Default)]
pub struct OrbitCache(Mutex<Option<Arc<Anchor>>>);

/// A point near the view, with its orbit.
#[derive(Clone)]
struct Anchor {
    x: Decimal,
    y: Decimal,
    bits: usize,
    first: Reference,
    /// The orbit of zero, unless that is the first.
    critical: Option<Reference>,
}

impl Anchor {
    fn new(dynamics: &Dynamics, viewport: &Viewport, bits: usize) -> Self {
        let (x, y) = (viewport.frame.x.clone(), viewport.frame.y.clone());
        let center = Fixed::new(&x, &y, bits);
        let of_zero = |c: &Fixed| Reference::new(Fixed::default(), 0, c.clone(), bits);
        let (first, critical) = match dynamics.plane {
            Plane::Parameter { perturbation: ORIGIN } => (of_zero(&center), None),
            Plane::Parameter { perturbation } => {
                let z = Fixed::typed(perturbation, bits).plus(&center);
                (Reference::new(z, 1, center.clone(), bits), Some(of_zero(&center)))
            }
            Plane::Julia { c } => {
                let c = Fixed::typed(c, bits);
                (Reference::new(center, 0, c.clone(), bits), Some(of_zero(&c)))
            }
        };
        Self { x, y, bits, first, critical }
    }

    fn references(&self) -> impl Iterator<Item = &Reference> {
        std::iter::once(&self.first).chain(&self.critical)
    }

    /// The center of the view from here, in pixels.
    fn to_center(&self, viewport: &Viewport) -> Point {
        let along = |center: &Decimal, own| ((center - own).to_wide() / viewport.pixel()).to_f64();
        point(along(&viewport.frame.x, &self.x), along(&viewport.frame.y, &self.y))
    }
}

impl OrbitCache {
    /// An anchor for the points within `reach` pixels of the center, followed up to `limit`.
    fn anchor(
        &self,
        dynamics: &Dynamics,
        viewport: &Viewport,
        reach: f64,
        limit: u32,
        job: &Job,
    ) -> Result<Arc<Anchor>> {
        // The start of a Julia orbit may be raised to the power while it is still tiny.
        let powers =
            if let Plane::Julia { .. } = dynamics.plane { dynamics.power as usize } else { 1 };
        let bits = viewport.pixel().exponent().unsigned_abs() as usize * powers + GUARD_BITS;
        let kept = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let serves = |anchor: &Arc<Anchor>| {
            (bits..4 * bits).contains(&anchor.bits)
                && anchor.to_center(viewport).norm() <= MAX_ANCHOR_DISTANCE * reach
        };
        let earlier = kept().clone().filter(serves);
        let mut anchor =
            earlier.unwrap_or_else(|| Arc::new(Anchor::new(dynamics, viewport, bits + SPARE_BITS)));
        if anchor.references().all(|reference| reference.reaches(limit)) {
            return Ok(anchor);
        }
        let Anchor { first, critical, .. } = Arc::make_mut(&mut anchor);
        let extended = std::iter::once(first)
            .chain(critical)
            .try_for_each(|orbit| orbit.extend(dynamics, limit, job));
        // Even a canceled orbit is kept, so that a held key does not start it over and over.
        *kept() = Some(anchor.clone());
        extended.map(|()| anchor)
    }
}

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
