//! The roughness of a surface, given as heights or as brightness. Each size costs one pass.

use super::{
    Counted, Estimator, Method, Options, PowerLaw, Scaling, ValueGrid, count_in_parallel,
    geometric_sizes,
};
use crate::{
    error::{Error, Result},
    job::Job,
};

pub static ESTIMATOR: Estimator = Estimator {
    help: "The variogram of a height map",
    labels: ("lag", "variogram"),
    of_heights: Some(of_heights),
    ..Estimator::new(Method::Surface, "surface")
};

/// What rounding to whole numbers adds to a squared second difference: (1 + 4 + 1) / 12.
const ROUNDING_VARIANCE: f64 = 0.5;

/// The mean squared second difference at each lag, which grows as lag^2H; D = 3 − H.
///
/// Second differences are blind to a tilt, and keep their accuracy on smooth surfaces.
fn of_heights(heights: &ValueGrid, _: &Options, job: &Job) -> Result<Counted> {
    heights.relief()?;
    let is_rounded = heights.values().iter().all(|height| height.fract() == 0.0);
    let rounding = if is_rounded { ROUNDING_VARIANCE } else { 0.0 };
    let side = heights.width().min(heights.height());
    let mut samples = count_in_parallel(&geometric_sizes(1, side / 4, 2), job, &|lag| {
        mean_squared_second_difference(heights, lag) - rounding
    })?;
    // Below this, rounding is no longer independent from pixel to pixel.
    samples.retain(|sample| sample.count > rounding);
    let Some(first) = samples.first().map(|sample| sample.size) else {
        return Err(Error::new("the surface is too small or too smooth to show any roughness")
            .cure("use a larger picture, or one with more levels"));
    };
    let mut counted = Counted::from(Scaling {
        range: first..=8.0 * first,
        bias: 0.01,
        allowed: 2.0..=3.0,
        ..Scaling::new(samples, PowerLaw { base: 3.0, gain: -0.5 })
    });
    if is_rounded {
        counted
            .notes
            .decide("the heights are whole numbers, so the variance of rounding is taken off");
    }
    Ok(counted)
}

fn mean_squared_second_difference(heights: &ValueGrid, lag: usize) -> f64 {
    let mut sum = 0.0;
    let mut count = 0;
    let mut add = |before: &[f32], middle: &[f32], after: &[f32]| {
        for ((&a, &b), &c) in before.iter().zip(middle).zip(after) {
            sum += (f64::from(a) - 2.0 * f64::from(b) + f64::from(c)).powi(2);
        }
        count += after.len();
    };
    for y in 0..heights.height() {
        let row = heights.row(y);
        add(row, &row[lag..], &row[2 * lag..]);
        if y >= 2 * lag {
            add(heights.row(y - 2 * lag), heights.row(y - lag), row);
        }
    }
    sum / count as f64
}
