//! The particles of a deposit against their mean height above its floor, as it grows. The mass
//! grows as the height to the power of D less the floor's own dimension.

use super::{Count, Estimator, Method, PointCloud, PowerLaw, Scaling, geometric_sizes};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Mass against height, for deposits on a floor",
    labels: ("mean height", "mass"),
    of_deposit: Some(|deposit, layer, _| Ok(scaling(deposit, layer).into())),
    ..Estimator::new(Method::MassHeight, "mass-height")
};

/// How far the mean over many deposits of the usual sizes is from the truth.
const BIAS: f64 = 0.01;

/// Counts a deposit, of whose particles `layer` cover the floor once.
fn scaling(deposit: &PointCloud, layer: usize) -> Scaling {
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
