//! Richardson's method: the steps that a pair of dividers takes along a line.

use super::{
    Companion, Count, Estimator, FitModel, Method, PowerLaw, Quantity, QuantityRole, Scaling,
    input::{Lines, Vertex, distance, is_closed},
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Richardson's ruler along lines",
    labels: ("ruler", "steps"),
    columns: &[DIVIDER],
    of_lines: Some(|lines, _, job| Ok(scaling(lines, job)?.into())),
    ..Estimator::new(Method::Divider, "divider")
};

const DIVIDER: Quantity =
    Quantity { name: "divider", heading: "divider", role: QuantityRole::Spatial };

/// About how many vertices and steps are passed for each ruler.
const WORK: f64 = 2e6;

/// The count by this method, for another method to show beside its own.
pub fn companion(lines: &Lines, job: &Job) -> Result<Companion> {
    Ok(Companion { quantity: DIVIDER, scaling: scaling(lines, job)? })
}

/// The steps of rulers from half the finest detail of the lines to half their extent. Where a walk
/// starts moves its count, so several are averaged, in both directions.
fn scaling(lines: &Lines, job: &Job) -> Result<Scaling> {
    let (detail, extent) = (lines.finest_detail(), lines.extent());
    let shortest = (detail / 2.0).min(extent / 32.0).max(lines.length / WORK).max(extent / 65536.0);
    let sizes = (4.0 * (extent / 2.0 / shortest).log2()) as usize + 1;
    let vertices = lines.segments().count() as f64;
    let mut samples = Vec::new();
    for index in (0..sizes).rev() {
        job.step(samples.len() as f64 / sizes as f64)?;
        let size = extent / 2.0 / (index as f64 / 4.0).exp2();
        let starts = (WORK / (vertices + lines.length / size)).clamp(1.0, 16.0) as usize;
        let count = lines.paths.iter().map(|path| mean_steps(path, size, starts)).sum();
        samples.push(Count { size, count });
    }
    let mut scaling = Scaling {
        range: 0.0..=extent / 8.0,
        model: FitModel::Rippled,
        bias: 0.02,
        sampling: 0.3,
        allowed: 1.0..=2.0,
        ..Scaling::new(samples, PowerLaw::COVERING)
    };
    scaling.keep_above(detail);
    Ok(scaling)
}

/// The mean count of walks from `starts` vertices: all the way round, or to both ends.
fn mean_steps(path: &[Vertex], ruler: f64, starts: usize) -> f64 {
    let from = |index: usize| {
        let start = index * (path.len() - 1) / starts;
        let (before, after) = (path[..=start].iter(), path[start..].iter());
        if is_closed(path) {
            let round = after.chain(before);
            steps(round.clone(), ruler).midpoint(steps(round.rev(), ruler))
        } else {
            steps(before.rev(), ruler) + steps(after, ruler)
        }
    };
    (0..starts).map(from).sum::<f64>() / starts as f64
}

/// The whole steps along `path`, and the fraction of one that is left at its end.
fn steps<'a>(mut path: impl Iterator<Item = &'a Vertex>, ruler: f64) -> f64 {
    let Some(mut foot) = path.next().copied() else { return 0.0 };
    let mut passed = foot;
    let mut count = 0.0;
    for &vertex in path {
        while (vertex[0] - foot[0]).powi(2) + (vertex[1] - foot[1]).powi(2) >= ruler * ruler {
            let next = crossing(foot, ruler, [passed, vertex]);
            // Far from the origin, a short step may be lost in rounding.
            if distance([foot, next]) < ruler / 2.0 {
                break;
            }
            foot = next;
            passed = next;
            count += 1.0;
        }
        passed = vertex;
    }
    count + distance([foot, passed]) / ruler
}

/// Where a segment that starts inside a circle leaves it.
fn crossing(center: Vertex, radius: f64, [from, to]: [Vertex; 2]) -> Vertex {
    let length = distance([from, to]);
    let direction = [0, 1].map(|axis| (to[axis] - from[axis]) / length);
    let [x, y] = [0, 1].map(|axis| from[axis] - center[axis]);
    let behind = x * direction[0] + y * direction[1];
    let along = (behind * behind + radius * radius - x * x - y * y).max(0.0).sqrt() - behind;
    [0, 1].map(|axis| from[axis] + along * direction[axis])
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn the_radius_steps_round_a_circle_six_times() {
        let on_circle =
            |index: u32| <[f64; 2]>::from((TAU * f64::from(index % 9000) / 9000.0).sin_cos());
        let circle: Vec<Vertex> = (0..=9000).map(on_circle).collect();
        assert!((mean_steps(&circle, 1.0, 7) - 6.0).abs() < 1e-4);
        assert!((mean_steps(&[[0.0, 0.0], [3.0, 4.0]], 2.0, 3) - 2.5).abs() < 1e-9);
    }
}
