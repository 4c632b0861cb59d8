//! One orbit computed in fixed point to as many bits as the zoom needs, and kept in doubles.

use std::sync::Arc;

use super::{
    fixed::{Fixed, LIMB_BITS, Scratch},
    formula::Dynamics,
    linear::Scaled,
};
use crate::{error::Result, geometry::Wide, job::Job};

/// With its table of jumps, an orbit this long takes about 1 GB.
pub const MAX_LENGTH: u64 = 20_000_000;
/// The limbs of a point that are never dropped.
const MIN_LIMBS: usize = 4;
/// The points computed between two checks for cancellation.
const BATCH: usize = 64;

/// The orbit of one point, computed exactly and stored in doubles, which nearby pixels are followed
/// against.
#[derive(Debug, Clone)]
pub struct Reference {
    /// As far as they are computed, and at most up to the last before the orbit escapes.
    pub points: Vec<Scaled>,
    /// The exact point after those, unless it has escaped.
    next: Option<Fixed>,
    c: Fixed,
    dynamics: Dynamics,
    /// About how far `next` moves with the pixel. Rounding it that much more coarsely is no worse
    /// than rounding the pixel, and far quicker.
    sensitivity: Wide,
    /// What a step adds to that: 1 where c moves with the pixel.
    added_sensitivity: Wide,
    scratch: Scratch,
}

impl Reference {
    /// The orbit of zero.
    pub fn critical(dynamics: &Dynamics, c: &Fixed) -> Self {
        Self::after_one_step(dynamics, c.clone(), c)
    }

    /// An orbit in the parameter plane whose point number 1 is `z`.
    pub fn after_one_step(dynamics: &Dynamics, z: Fixed, c: &Fixed) -> Self {
        let orbit = Self::in_julia_set(dynamics, z, c);
        Self { points: vec![Scaled::ZERO], added_sensitivity: 1.0.into(), ..orbit }
    }

    /// An orbit in a Julia set whose point number 0 is `z`.
    pub fn in_julia_set(dynamics: &Dynamics, z: Fixed, c: &Fixed) -> Self {
        Self {
            points: Vec::new(),
            next: Some(z),
            c: c.clone(),
            dynamics: *dynamics,
            sensitivity: 1.0.into(),
            added_sensitivity: Wide::ZERO,
            scratch: c.scratch(),
        }
    }

    /// Whether a point this far from zero can be raised to the power in fixed point. One that
    /// cannot is sure to escape.
    pub fn can_step_from(dynamics: &Dynamics, distance: f64) -> bool {
        distance.powi(dynamics.power as i32) < 1e12
    }

    /// Point number `index`, computed now if need be; none if the orbit escapes before it.
    pub fn point(orbit: &mut Arc<Self>, index: usize, job: &Job) -> Result<Option<Scaled>> {
        if index >= orbit.points.len() && orbit.next.is_some() {
            Arc::make_mut(orbit).extend(index + BATCH, job)?;
        }
        Ok(orbit.points.get(index).copied())
    }

    /// The exact point that follows `points`, unless the orbit has escaped.
    pub fn next(&self) -> Option<&Fixed> {
        self.next.as_ref()
    }

    /// Follows the orbit until it escapes or has `length` points.
    pub fn extend(&mut self, length: usize, job: &Job) -> Result<()> {
        let dynamics = &self.dynamics;
        while self.points.len() < length
            && let Some(z) = &mut self.next
        {
            if self.points.len().is_multiple_of(BATCH) {
                job.check()?;
            }
            let point = z.rounded();
            let size = point.norm();
            let is_steppable = Self::can_step_from(dynamics, size.to_f64());
            let is_inside = size.to_f64() <= dynamics.radius * (1.0 + 1e-12);
            // Every orbit has two points, so that pixels can start on it.
            let is_kept = is_inside || self.points.len() < 2;
            if is_kept {
                self.points.push(point);
            }
            if !is_kept || !is_steppable {
                self.next = None;
                break;
            }
            let before = self.sensitivity.exponent();
            self.sensitivity = self.sensitivity * dynamics.stretch(size) + self.added_sensitivity;
            let spare_bits = before.min(self.sensitivity.exponent()).max(0) as usize;
            let dropped = (spare_bits / LIMB_BITS).min(z.limbs().saturating_sub(MIN_LIMBS));
            z.step(&self.c, dynamics, dropped, &mut self.scratch);
        }
        Ok(())
    }
}
