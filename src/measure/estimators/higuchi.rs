//! Higuchi's length of a walk's graph, when only every kth point is joined. Each k costs one pass.

use super::{
    Companion, Counted, Estimator, FitModel, Method, PowerLaw, Quantity, QuantityRole, Scaling,
    Series, count_in_turn, customary_sizes, geometric_sizes,
    input::{SeriesKind, running_sum},
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Higuchi's curve length of a series",
    labels: ("step", "curve length"),
    columns: &[AS_GIVEN],
    of_series: Some(of_series),
    ..Estimator::new(Method::Higuchi, "higuchi")
};

/// The dimension that physiology reports: of the values as given, whether they are noise or a walk.
const AS_GIVEN: Quantity =
    Quantity { name: "higuchi", heading: "higuchi", role: QuantityRole::Leading };

fn of_series(&Series { values, kind, .. }: &Series, job: &Job) -> Result<Counted> {
    let as_given = curve_length(values, &customary_sizes(1, values.len()), &job.part(0.0, 0.6))?;
    let walk = if kind == SeriesKind::Walk { values } else { &running_sum(values) };
    let steps = geometric_sizes(1, walk.len() / 4, 4);
    let mut counted = Counted::from(curve_length(walk, &steps, &job.part(0.6, 1.0))?);
    let scaling = Scaling { model: FitModel::Rippled, ..as_given };
    counted.extras.companions.push(Companion { quantity: AS_GIVEN, scaling });
    Ok(counted.deciding("`higuchi` is the dimension of the values as given"))
}

fn curve_length(walk: &[f64], steps: &[usize], job: &Job) -> Result<Scaling> {
    let samples = count_in_turn(steps, job, &mut |k| {
        let travel: f64 = walk.iter().zip(&walk[k..]).map(|(a, b)| (b - a).abs()).sum();
        travel / (walk.len() - k) as f64 * (walk.len() - 1) as f64 / (k * k) as f64
    })?;
    Ok(Scaling { range: 1.0..=16.0, bias: 0.02, ..Scaling::new(samples, PowerLaw::COVERING) })
}
