//! Choosing the point whose exact orbit a deep view is followed against, and keeping that orbit
//! while the view moves.

use std::sync::{Arc, Mutex, PoisonError};

use crate::{
    error::Result,
    families::escape_time::{
        formula::{Dynamics, Plane},
        reference::{Fixed, Reference},
    },
    geometry::{Decimal, ORIGIN, Point, Viewport, point},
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
pub struct Anchor {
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

    pub fn references(&self) -> impl Iterator<Item = &Reference> {
        std::iter::once(&self.first).chain(&self.critical)
    }

    /// The center of the view from here, in pixels.
    pub fn to_center(&self, viewport: &Viewport) -> Point {
        let along = |center: &Decimal, own| ((center - own).to_wide() / viewport.pixel()).to_f64();
        point(along(&viewport.frame.x, &self.x), along(&viewport.frame.y, &self.y))
    }
}

impl OrbitCache {
    /// An anchor for the points within `reach` pixels of the center, followed up to `limit`.
    pub fn anchor(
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
