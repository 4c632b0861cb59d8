//! Estimators that compare stretches of a series. Each size costs one or two passes.

use super::{mean, running_sum};
use crate::{
    error::Result,
    job::Job,
    measure::fit::{Count, PowerLaw, Scaling, geometric_sizes},
};

/// Peng's DFA: how far a walk strays from a straight line within windows that overlap by half.
pub fn detrended_fluctuation(walk: &[f64], job: &Job) -> Result<Scaling> {
    let samples = fluctuations(walk, &geometric_sizes(4, (walk.len() / 4).max(6), 4), job)?;
    Ok(Scaling {
        range: 10.0..=(walk.len() as f64 / 20.0).max(48.0),
        bias: 0.03,
        ..Scaling::new(samples, PowerLaw::HURST)
    })
}

/// The root-mean-square distance of `walk` from a line, in windows of each of `sizes`.
pub fn fluctuations(walk: &[f64], sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
    at_sizes(sizes, job, |size| {
        let windows = walk.windows(size).step_by(size / 2);
        mean(&windows.map(variance_about_line).collect::<Vec<_>>()).sqrt()
    })
}

/// Higuchi's length of the walk's graph, when only every kth point is joined.
pub fn curve_length(walk: &[f64], job: &Job) -> Result<Scaling> {
    curve_length_at(walk, &geometric_sizes(1, walk.len() / 4, 4), job)
}

/// The same, at chosen `steps`.
pub fn curve_length_at(walk: &[f64], steps: &[usize], job: &Job) -> Result<Scaling> {
    let samples = at_sizes(steps, job, |k| {
        let travel: f64 = walk.iter().zip(&walk[k..]).map(|(a, b)| (b - a).abs()).sum();
        travel / (walk.len() - k) as f64 * (walk.len() - 1) as f64 / (k * k) as f64
    })?;
    Ok(Scaling { range: 1.0..=16.0, bias: 0.02, ..Scaling::new(samples, PowerLaw::COVERING) })
}

/// Hurst's range of the running sum in a window, over the standard deviation there.
pub fn rescaled_range(noise: &[f64], job: &Job) -> Result<Scaling> {
    let ratio = |window: &[f64]| {
        let center = mean(window);
        let variance =
            window.iter().map(|v| (v - center).powi(2)).sum::<f64>() / window.len() as f64;
        let widen = |(low, high): (f64, f64), sum: f64| (low.min(sum), high.max(sum));
        let (low, high) = running_sum(window).into_iter().fold((0.0, 0.0), widen);
        (variance > 0.0).then(|| (high - low) / variance.sqrt())
    };
    let samples = at_sizes(&geometric_sizes(4, noise.len() / 2, 4), job, |size| {
        mean(&noise.chunks_exact(size).filter_map(ratio).collect::<Vec<_>>())
    })?;
    Ok(Scaling {
        range: 16.0..=noise.len() as f64 / 4.0,
        bias: 0.1,
        ..Scaling::new(samples, PowerLaw::HURST)
    })
}

fn at_sizes(sizes: &[usize], job: &Job, count: impl Fn(usize) -> f64) -> Result<Vec<Count>> {
    let sample = |(index, &size): (usize, &usize)| {
        job.step(index as f64 / sizes.len() as f64)?;
        Ok(Count { size: size as f64, count: count(size) })
    };
    sizes.iter().enumerate().map(sample).collect()
}

fn variance_about_line(window: &[f64]) -> f64 {
    let count = window.len() as f64;
    let level = mean(window);
    let (mut tt, mut ty, mut yy) = (0.0, 0.0, 0.0);
    for (index, value) in window.iter().enumerate() {
        let t = index as f64 - (count - 1.0) / 2.0;
        let y = value - level;
        tt += t * t;
        ty += t * y;
        yy += y * y;
    }
    (yy - ty * ty / tt).max(0.0) / count
}
