//! Hurst's rescaled range: the range of the running sum in a window, over the standard deviation
//! there.

use super::{
    Counted, Estimator, Method, PowerLaw, Scaling, Series, count_in_turn, geometric_sizes,
    input::{mean, running_sum},
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Hurst's rescaled range of a series",
    labels: ("window", "rescaled range"),
    of_series: Some(of_series),
    ..Estimator::new(Method::Rs, "rs")
};

fn of_series(&Series { noise, .. }: &Series, job: &Job) -> Result<Counted> {
    let samples = count_in_turn(&geometric_sizes(4, noise.len() / 2, 4), job, &mut |size| {
        mean(&noise.chunks_exact(size).filter_map(rescaled_range).collect::<Vec<_>>())
    })?;
    let mut counted = Counted::from(Scaling {
        range: 16.0..=noise.len() as f64 / 4.0,
        bias: 0.1,
        ..Scaling::new(samples, PowerLaw::HURST)
    });
    counted.notes.warn("`rs` is biased toward H = 0.7 by up to 0.1; `whittle` is not");
    Ok(counted)
}

fn rescaled_range(window: &[f64]) -> Option<f64> {
    let center = mean(window);
    let variance = window.iter().map(|v| (v - center).powi(2)).sum::<f64>() / window.len() as f64;
    let widen = |(low, high): (f64, f64), sum: f64| (low.min(sum), high.max(sum));
    let (low, high) = running_sum(window).into_iter().fold((0.0, 0.0), widen);
    (variance > 0.0).then(|| (high - low) / variance.sqrt())
}
