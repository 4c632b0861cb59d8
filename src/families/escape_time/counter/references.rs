//! Choosing the point whose exact orbit a deep view is followed against, and keeping that orbit
//! while the view moves.

use std::sync::{Arc, Mutex, PoisonError};

use crate::{
    families::escape_time::{
        fixed::{Fixed, LIMB_BITS},
        formula::{Dynamics, Plane},
        reference::Reference,
    },
    geometry::{Decimal, ORIGIN, Point, Viewport, point},
};

/// Bits of a reference orbit beyond those of a pixel: those it must have, and those it is given
/// so that it serves a while longer as the zoom goes on.
const GUARD_BITS: usize = 128;
const SPARE_BITS: usize = 32;
/// How many view sizes away a reference point may lie and still be used.
const MAX_DISTANCE: f64 = 4.0;

/// The last reference orbits of a figure, kept while its view moves.
#[derive(Default)]
pub struct OrbitCache(Mutex<Option<References>>);

/// A point near the view, with its orbit.
#[derive(Clone)]
pub struct References {
    x: Decimal,
    y: Decimal,
    bits: usize,
    pub first: Arc<Reference>,
    /// The orbit of zero, unless that is the first.
    pub critical: Option<Arc<Reference>>,
}

impl References {
    fn new(dynamics: &Dynamics, viewport: &Viewport, bits: usize) -> Self {
        let (x, y) = (viewport.frame.x.clone(), viewport.frame.y.clone());
        let center = Fixed::new(&x, &y, bits);
        let of_zero = |c: &Fixed| Reference::critical(dynamics, c);
        let (first, critical) = match dynamics.plane {
            Plane::Parameter { perturbation: ORIGIN } => (of_zero(&center), None),
            Plane::Parameter { perturbation } => {
                let z = Fixed::typed(perturbation, bits).plus(&center);
                (Reference::after_one_step(dynamics, z, &center), Some(of_zero(&center)))
            }
            Plane::Julia { c } => {
                let c = Fixed::typed(c, bits);
                (Reference::in_julia_set(dynamics, center, &c), Some(of_zero(&c)))
            }
        };
        Self { x, y, bits, first: Arc::new(first), critical: critical.map(Arc::new) }
    }

    /// The center of the view from here, in pixels.
    pub fn to_center(&self, viewport: &Viewport) -> Point {
        let along = |center: &Decimal, own| ((center - own).to_wide() / viewport.pixel()).to_f64();
        point(along(&viewport.frame.x, &self.x), along(&viewport.frame.y, &self.y))
    }
}

impl OrbitCache {
    /// Orbits for the points within `reach` pixels of the center: the last ones, if they serve.
    pub fn references(&self, dynamics: &Dynamics, viewport: &Viewport, reach: f64) -> References {
        // The start of a Julia orbit may be raised to the power while it is still tiny.
        let powers =
            if let Plane::Julia { .. } = dynamics.plane { dynamics.power as usize } else { 1 };
        let bits = viewport.pixel().exponent().unsigned_abs() as usize * powers + GUARD_BITS;
        let serves = |references: &References| {
            (bits..4 * bits).contains(&references.bits)
                && references.to_center(viewport).norm() <= MAX_DISTANCE * reach
        };
        let earlier = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        earlier.filter(serves).unwrap_or_else(|| {
            References::new(dynamics, viewport, (bits + SPARE_BITS).next_multiple_of(LIMB_BITS))
        })
    }

    pub fn keep(&self, references: &References) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(references.clone());
    }
}
