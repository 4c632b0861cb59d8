//! The dimension of a path that is known step by step, from how far its stretches reach.

use super::{
    Count, Counted, Estimator, Method, PointCloud, PowerLaw, Scaling, geometric_sizes,
    input::distance_squared,
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Steps against the distance that they cover, for random paths",
    labels: ("distance", "steps"),
    of_path: Some(of_path),
    ..Estimator::new(Method::EndToEnd, "end-to-end")
};

/// How far the mean over many figures of the usual sizes is from the truth.
const BIAS: f64 = 0.01;
/// Stretches wider than this share of a path feel its ends, or its walls.
const MAX_SHARE: f64 = 1.0 / 16.0;
/// The most stretches of one length that are averaged.
const MAX_STRETCHES: usize = 200_000;

/// The steps in a stretch of a path, against the root-mean-square distance between its ends.
/// Stretches of fewer than `smooth_steps` are left out of the fit.
fn of_path(path: &PointCloud, smooth_steps: usize, job: &Job) -> Result<Counted> {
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
    Ok(Counted::from(Scaling {
        range: smallest..=(MAX_SHARE * path.extent()).max(4.5 * smallest),
        bias: BIAS,
        allowed: 0.0..=path.embedding_dimension(),
        ..Scaling::new(samples, PowerLaw::MASS)
    }))
}
