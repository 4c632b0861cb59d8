//! How offsets grow along a reference orbit, from its first step on.

use super::{
    formula::Dynamics,
    jumps::Jump,
    linear::{Linear, MIN_EXPONENT, Matrix, Scaled},
};
use crate::geometry::{Point, Wide};

/// The derivatives of the latest point of an orbit, and how far they can be trusted.
#[derive(Debug, Clone, Copy)]
pub struct Growth {
    /// By the point at which the orbit was taken up.
    pub by_start: Linear,
    /// By c, which that point moves with too.
    pub by_c: Linear,
    /// Every step so far is linear for changes of the start, and of c, below 2 to these powers.
    start_reach: i32,
    c_reach: i32,
}

impl Growth {
    pub const START: Self = Self {
        by_start: Linear::IDENTITY,
        by_c: Linear::IDENTITY,
        start_reach: -MIN_EXPONENT,
        c_reach: -MIN_EXPONENT,
    };

    /// Takes the step from `point`.
    #[inline]
    pub fn step(&mut self, dynamics: &Dynamics, point: Scaled) {
        let Jump { a, radius, .. } = Jump::single(dynamics, point);
        // The norm of a map is less than 4 times 2 to its exponent.
        let reach = radius.exponent() - 2;
        self.start_reach = self.start_reach.min(reach - self.by_start.exponent);
        self.c_reach = self.c_reach.min(reach - self.by_c.exponent);
        self.by_start = a.after(&self.by_start);
        self.by_c = a.after(&self.by_c).plus(&Linear::IDENTITY);
    }

    /// Whether the steps so far are linear for c within `reach` of the reference's.
    pub fn is_linear_for(&self, reach: Wide) -> bool {
        reach.exponent() < self.c_reach
    }

    /// For an orbit of zero that has come back near it: the map from w to z under which the steps
    /// so far make one step of w → wᵖ + c′, but for a twist. Its size is that of the small Julia
    /// sets around zero.
    pub fn frame(&self, dynamics: &Dynamics) -> Linear {
        let root = dynamics.power as i32 - 1;
        let Linear { matrix, exponent } = self.by_start;
        // Only an analytic formula lets the frame take up the turn as well.
        let factor = if dynamics.is_analytic() { matrix.0[0] } else { Point::from(matrix.norm()) };
        let factor = factor * Wide::power_of_two(exponent.rem_euclid(root));
        let inverse_root = factor.powf(-f64::from(root).recip());
        Linear::new(Matrix::times(inverse_root), -exponent.div_euclid(root))
    }

    /// The greatest |w|ᵖ, in that frame, for which those steps are linear.
    pub fn linear_range(&self, dynamics: &Dynamics) -> Wide {
        let size = self.frame(dynamics).norm();
        (0..dynamics.power).fold(Wide::new(1.0, self.start_reach), |range, _| range / size)
    }
}
