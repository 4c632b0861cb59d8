//! Estimators for figures that are made in order: paths step by step, and deposits particle by
//! particle. The order tells more than a picture of the same figure can.

use super::{
    PointCloud,
    cloud::distance_squared,
    fit::{Count, PowerLaw, Scaling, geometric_sizes},
};
use crate::{error::Result, job::Job};

/// How far the mean over many figures of the usual sizes is from the truth.
const BIAS: f64 = 0.01;
/// Stretches wider than this share of a path feel its ends, or its walls.
const MAX_SHARE: f64 = 1.0 / 16.0;
/// The most stretches of one length that are averaged.
const MAX_STRETCHES: usize = 200_000;

/// The steps in a stretch of a path, against the root-mean-square distance between its ends.
/// Stretches of fewer than `smooth_steps` are left out of the fit.
pub fn end_to_end(path: &PointCloud, smooth_steps: usize, job: &Job) -> Result<Scaling> {
    let points = path.points();
    let mut samples: Vec<Count> = Vec::new();
    for steps in geometric_sizes(1, points.len() / 8, 4) {
        job.check()?;
        let stretches =
            points.iter().zip(&points[steps..]).step_by(points.len().div_ceil(MAX_STRETCHES));
        let count = stretches.len() as f64;
        let size =
            (stretches.map(|(&from, &to)| distance_squared(from, to)).sum::<f64>() / count).sqrt();
        // Within walls, longer stretches get no farther.
        if samples.last().is_some_and(|shorter| size <= shorter.size) {
            break;
        }
        samples.push(Count { size, count: steps as f64 });
    }
    let rough = samples.iter().find(|sample| sample.count >= smooth_steps as f64);
    let smallest = rough.map_or(f64::INFINITY, |sample| sample.size);
    Ok(Scaling {
        range: smallest..=(MAX_SHARE * path.extent()).max(4.5 * smallest),
        bias: BIAS,
        allowed: 0.0..=path.embedding_dimension(),
        ..Scaling::new(samples, PowerLaw::MASS)
    })
}

/// The particles of a deposit against their mean height above its floor, which holds `layer` of
/// them. The mass grows as the height to the power of D less the floor's own dimension.
pub fn mass_height(deposit: &PointCloud, layer: usize) -> Scaling {
    let points = deposit.points();
    let mut samples: Vec<Count> = Vec::new();
    for share in geometric_sizes(1, points.len() / 4, 2).into_iter().rev() {
        let mass = points.len() / share;
        let height = points[..mass].iter().map(|point| point[1]).sum::<f64>() / mass as f64;
        if samples.last().is_none_or(|lower| height > lower.size) {
            samples.push(Count { size: height, count: mass as f64 });
        }
    }
    // The first layers only cover the floor.
    let above_floor = samples.iter().find(|sample| sample.count >= 2.0 * layer as f64);
    let space = deposit.embedding_dimension();
    Scaling {
        range: above_floor.map_or(f64::INFINITY, |sample| sample.size)..=f64::INFINITY,
        bias: BIAS,
        allowed: 0.0..=space,
        ..Scaling::new(samples, PowerLaw { base: space - 1.0, gain: 1.0 })
    }
}
