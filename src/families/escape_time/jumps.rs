//! Skipping steps by bivariate linear approximation.
//!
//! While a pixel's offset δ from the reference orbit is tiny, a run of steps is linear:
//! δ → Aδ + Bδc. The table holds A, B and the largest δ they are good for, for aligned runs of
//! 8, 16, 32… steps. A and B are real 2×2 matrices, so that folded formulas fit too.

use super::{
    formula::Dynamics,
    linear::{Linear, Scaled},
};
use crate::geometry::Wide;

/// The steps of the shortest jump.
const MIN_STEPS: usize = 8;
/// Runs are aligned on this point, since no jump can start from the zero before it. So a whole
/// period is one step and one jump.
const FIRST: usize = 1;
/// How small the dropped terms must be beside those kept.
pub const TOLERANCE: f64 = 1e-11;

/// A run of steps as one linear map, δ → Aδ + Bδc.
#[derive(Debug, Clone, Copy)]
pub struct Jump {
    pub a: Linear,
    pub b: Linear,
    /// The jump holds for offsets smaller than this.
    pub radius: Wide,
}

impl Jump {
    /// The step from one point of the reference.
    #[inline]
    pub fn single(dynamics: &Dynamics, at: Scaled) -> Self {
        let smooth_reach = TOLERANCE * at.z.norm_sqr().sqrt() / f64::from(dynamics.power - 1);
        let reach = smooth_reach.min(dynamics.formula.distance_from_crease(at.z));
        Self {
            a: Linear::new(dynamics.slope(at.z), at.exponent * (dynamics.power as i32 - 1)),
            b: Linear::IDENTITY,
            radius: Wide::new(reach, at.exponent),
        }
    }

    /// This jump and then `next`, for pixels with |δc| up to `reach`.
    #[inline]
    fn then(&self, next: &Self, reach: Wide) -> Self {
        let room = (next.radius + self.b.norm() * reach * -1.0) / self.a.norm();
        Self {
            a: next.a.after(&self.a),
            b: next.a.after(&self.b).plus(&next.b),
            radius: if room < self.radius { room.max(Wide::ZERO) } else { self.radius },
        }
    }
}

/// The jumps along one reference orbit.
pub struct Jumps {
    /// Indexed by level, each twice as long as the last, and then by place. The last jump of a
    /// level stops short at the end of the orbit.
    levels: Vec<Vec<Jump>>,
    end: usize,
}

impl Jumps {
    /// The table for pixels with |δc| up to `reach`.
    pub fn new(dynamics: &Dynamics, points: &[Scaled], reach: Wide) -> Self {
        let shortest = |run: &[Scaled]| {
            let single = |at: &Scaled| Jump::single(dynamics, *at);
            run[1..].iter().fold(single(&run[0]), |jump, at| jump.then(&single(at), reach))
        };
        let joined = |run: &[Jump]| run.get(1).map_or(run[0], |next| run[0].then(next, reach));
        let end = points.len() - 1;
        let starts = points.get(FIRST..end).unwrap_or_default();
        let mut levels: Vec<Vec<Jump>> = vec![starts.chunks(MIN_STEPS).map(shortest).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(level.chunks(2).map(joined).collect());
        }
        Self { levels, end }
    }

    /// Whether there is a jump from point `index` for offsets below `size` · 2^`exponent`.
    #[inline]
    pub fn can_start(&self, index: usize, exponent: i32, size: f64) -> bool {
        index % MIN_STEPS == FIRST
            && Wide::new(size, exponent).exponent()
                < self.levels[0][index / MIN_STEPS].radius.exponent()
    }

    /// The longest jump from point `index`, with its steps, for offsets below 2^`size`.
    #[inline]
    pub fn longest(&self, index: usize, size: i32) -> Option<(&Jump, usize)> {
        let along = index.checked_sub(FIRST).filter(|_| index < self.end)?;
        let levels = self.levels.iter().enumerate();
        levels
            .map(|(level, jumps)| (jumps, MIN_STEPS << level))
            .take_while(|(_, steps)| along & (steps - 1) == 0)
            .map(|(jumps, steps)| (&jumps[along >> steps.trailing_zeros()], steps))
            .take_while(|(jump, _)| size <= jump.radius.exponent())
            .last()
            .map(|(jump, steps)| (jump, steps.min(self.end - index)))
    }
}
