//! Peng's detrended fluctuation analysis: how far a walk strays from a straight line, within
//! windows that overlap by half. Each size costs two passes.

use std::ops::RangeInclusive;

use super::{
    Companion, Counted, Estimator, Method, PowerLaw, Quantity, QuantityRole, Scaling, Series,
    count_in_turn, customary_sizes, geometric_sizes,
    input::{mean, running_sum},
};
use crate::{
    error::{Prose, Result, Setting},
    job::Job,
};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Detrended fluctuation analysis of a series",
    labels: ("window", "fluctuation"),
    columns: &[ALPHA, ALPHA_SHORT, ALPHA_LONG],
    of_series: Some(of_series),
    ..Estimator::new(Method::Dfa, "dfa")
};

/// The exponent that physiology reports: of the values as given, whether they are noise or a walk.
const ALPHA: Quantity = Quantity { name: "alpha", heading: "alpha", role: QuantityRole::Leading };
const ALPHA_SHORT: Quantity =
    Quantity { name: "alpha_short", heading: "short", role: QuantityRole::FixedRange };
const ALPHA_LONG: Quantity =
    Quantity { name: "alpha_long", heading: "long", role: QuantityRole::FixedRange };

/// Peng's windows for heartbeat intervals, in beats.
const CUSTOMARY: [(Quantity, RangeInclusive<usize>); 2] =
    [(ALPHA_SHORT, 4..=16), (ALPHA_LONG, 16..=64)];

fn of_series(series: &Series, job: &Job) -> Result<Counted> {
    let companions = alphas(series, &job.part(0.0, 0.6))?;
    let walk = running_sum(series.noise);
    let sizes = geometric_sizes(4, (walk.len() / 4).max(6), 4);
    let mut counted = Counted::from(Scaling {
        law: PowerLaw::HURST,
        range: 10.0..=(walk.len() as f64 / 20.0).max(48.0),
        ..fluctuations(&walk, &sizes, &job.part(0.6, 1.0))?
    });
    counted.extras.companions = companions;
    let alpha =
        "`alpha` is the exponent of the values as given, in windows from 4 to a tenth of them";
    let others = "; `alpha_short` takes 4 to 16, `alpha_long` 16 to 64";
    Ok(counted
        .deciding(Prose::from(alpha).naming(" unless ", Setting::Fit, " is set").then(others)))
}

/// The exponents of the values as given, over the ranges that are customary.
fn alphas(series: &Series, job: &Job) -> Result<Vec<Companion>> {
    let walk = running_sum(series.values);
    let range = 4.0..=(walk.len() as f64 / 10.0).max(16.0);
    let all = fluctuations(&walk, &customary_sizes(4, walk.len()), &job.share(0, 3))?;
    let mut companions = vec![Companion { quantity: ALPHA, scaling: Scaling { range, ..all } }];
    for (index, (quantity, sizes)) in (1..).zip(CUSTOMARY) {
        if *sizes.end() <= walk.len() / 4 {
            let scaling = fluctuations(&walk, &sizes.collect::<Vec<_>>(), &job.share(index, 3))?;
            companions.push(Companion { quantity, scaling });
        }
    }
    Ok(companions)
}

/// The root-mean-square distance of `walk` from a line, in windows of each of `sizes`.
fn fluctuations(walk: &[f64], sizes: &[usize], job: &Job) -> Result<Scaling> {
    let samples = count_in_turn(sizes, job, &mut |size| {
        let windows = walk.windows(size).step_by(size / 2);
        mean(&windows.map(variance_about_line).collect::<Vec<_>>()).sqrt()
    })?;
    Ok(Scaling { bias: 0.03, ..Scaling::new(samples, PowerLaw::MASS) })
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
