//! Skipping steps by bivariate linear approximation.
//!
//! While a pixel's offset δ from the reference orbit is tiny, a run of steps is linear:
//! δ → Aδ + Bδc. The table holds A, B and the largest δ they are good for, for aligned runs of
//! 8, 16, 32… steps. A and B are real 2×2 matrices, so that folded formulas fit too.

use super::{
    formula::{Dynamics, Formula},
    reference::{Reference, Scaled},
};
use crate::geometry::{Affine, ORIGIN, Wide};

/// The steps of the shortest jump.
pub const MIN_STEPS: usize = 8;
/// How small the dropped terms must be beside those kept.
const TOLERANCE: f64 = 1e-11;

/// A linear map of any magnitude: `matrix` · 2^`exponent`, where the matrix is of a size near 1.
#[derive(Debug, Clone, Copy)]
pub struct Linear {
    pub matrix: Affine,
    pub exponent: i32,
}

impl Linear {
    fn new(matrix: Affine, exponent: i32) -> Self {
        let size = Wide::from(matrix.x_axis.l1_norm().max(matrix.y_axis.l1_norm()));
        let matrix = Self { matrix, exponent: 0 }.in_units(size.exponent().max(-1000));
        Self {
            matrix,
            exponent: (exponent + size.exponent())
                .clamp(Scaled::MIN_EXPONENT, -Scaled::MIN_EXPONENT),
        }
    }

    /// In units of 2^`exponent`.
    pub fn in_units(&self, exponent: i32) -> Affine {
        let factor = scale(self.exponent - exponent);
        Affine {
            x_axis: self.matrix.x_axis * factor,
            y_axis: self.matrix.y_axis * factor,
            offset: ORIGIN,
        }
    }

    fn after(&self, inner: &Self) -> Self {
        Self::new(self.matrix.after(&inner.matrix), self.exponent + inner.exponent)
    }

    fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (a, b) = (self.in_units(exponent), other.in_units(exponent));
        Self::new(
            Affine { x_axis: a.x_axis + b.x_axis, y_axis: a.y_axis + b.y_axis, offset: ORIGIN },
            exponent,
        )
    }

    fn norm(&self) -> Wide {
        Wide::new(self.matrix.stretches()[0].max(1e-9), self.exponent)
    }
}

/// 2^`exponent`, or zero where products with it could turn subnormal, which is slow.
#[inline]
pub fn scale(exponent: i32) -> f64 {
    if exponent < -700 { 0.0 } else { Wide::power_of_two(exponent) }
}

/// A run of steps as one linear map, δ → Aδ + Bδc.
#[derive(Debug, Clone, Copy)]
pub struct Jump {
    pub a: Linear,
    pub b: Linear,
    /// It holds for offsets smaller than this.
    radius: Wide,
}

impl Jump {
    fn single(dynamics: &Dynamics, at: Scaled) -> Self {
        let Dynamics { formula, power, .. } = *dynamics;
        let slope = formula.fold(at.z).powu(power - 1) * f64::from(power);
        let smooth_reach = TOLERANCE * at.z.norm_sqr().sqrt() / f64::from(power - 1);
        let (flip_x, flip_y, reach) = match formula {
            Formula::Mandelbrot => (1.0, 1.0, smooth_reach),
            Formula::Tricorn => (1.0, -1.0, smooth_reach),
            Formula::BurningShip => (
                at.z.re.signum(),
                at.z.im.signum(),
                smooth_reach.min(at.z.re.abs()).min(at.z.im.abs()),
            ),
        };
        let matrix = Affine::similarity(slope, ORIGIN)
            .after(&Affine::new([flip_x, 0.0, 0.0, flip_y, 0.0, 0.0]));
        Self {
            a: Linear::new(matrix, at.exponent * (power as i32 - 1)),
            b: Linear { matrix: Affine::IDENTITY, exponent: 0 },
            radius: Wide::new(reach, at.exponent),
        }
    }

    /// This jump and then `next`, for pixels with |δc| up to `reach`.
    fn then(&self, next: &Self, reach: Wide) -> Self {
        let room = (next.radius + self.b.norm() * reach * -1.0) / self.a.norm();
        Self {
            a: next.a.after(&self.a),
            b: next.a.after(&self.b).plus(&next.b),
            radius: if room < self.radius { room.max(Wide::ZERO) } else { self.radius },
        }
    }
}

/// The jumps along one reference orbit, indexed by level (each twice as long as the last) and then
/// by place.
pub struct Jumps(Vec<Vec<Jump>>);

impl Jumps {
    /// The table for pixels with |δc| up to `reach`.
    pub fn new(dynamics: &Dynamics, reference: &Reference, reach: Wide) -> Self {
        let shortest = |run: &[Scaled]| {
            let single = |at: &Scaled| Jump::single(dynamics, *at);
            run[1..].iter().fold(single(&run[0]), |jump, at| jump.then(&single(at), reach))
        };
        let starts = &reference.points[..reference.points.len() - 1];
        let mut levels: Vec<Vec<Jump>> =
            vec![starts.chunks_exact(MIN_STEPS).map(shortest).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > 1) {
            levels.push(level.chunks_exact(2).map(|pair| pair[0].then(&pair[1], reach)).collect());
        }
        Self(levels)
    }

    /// The longest jump from point `index`, with its steps, for offsets below 2^`size`.
    #[inline]
    pub fn longest(&self, index: usize, size: i32) -> Option<(&Jump, usize)> {
        let aligned = self.0.iter().enumerate().map(|(level, jumps)| (jumps, MIN_STEPS << level));
        aligned
            .take_while(|(_, steps)| index & (steps - 1) == 0)
            .map_while(|(jumps, steps)| Some((jumps.get(index >> steps.trailing_zeros())?, steps)))
            .take_while(|(jump, _)| size <= jump.radius.exponent())
            .last()
    }
}
