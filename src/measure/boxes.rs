//! Box counting.
//!
//! The mean number of occupied boxes of side s, over every position of the grid, is the area of
//! the figure dilated by an s×s square, divided by s². Each dilation grows from the one before by
//! shifting packed rows, so a size costs a few word operations for 64 pixels.

use super::{
    Mask, Notes, PointCloud,
    fit::{Count, FitModel, PowerLaw, Scaling, geometric_sizes},
};
use crate::{error::Result, job::Job};

/// The typical error on exact shapes, from pixels and from the figure's edge.
pub const BIAS: f64 = 0.02;

/// Bounds the memory that dilating a long, thin picture takes.
const MAX_SIZE: usize = 4096;

/// Boxes of a point set are all found only if each holds about this many points.
const POINTS_PER_BOX: f64 = 25.0;

/// The width in pixels of a stroke so thin that its counts need no correction.
pub const HAIRLINE: f64 = 1.0;

/// The textbook count: one grid from the top left corner, sides 1, 2, 4 … the whole picture.
pub fn classic(mask: &Mask) -> Scaling {
    let mut samples = vec![Count { size: 1.0, count: mask.area() as f64 }];
    let mut coarse = mask.halved();
    for doublings in 1..=mask.whole().longer_side().next_power_of_two().ilog2() {
        samples.push(Count { size: f64::from(1 << doublings), count: coarse.area() as f64 });
        coarse = coarse.halved();
    }
    Scaling { bias: BIAS, ..Scaling::new(samples, PowerLaw::COVERING) }
}

/// Counts averaged over all grid positions, for a figure cropped to its bounds.
///
/// The width of its strokes is found from the counts, unless it is given.
pub fn averaged(
    figure: &Mask,
    stroke: Option<f64>,
    notes: &mut Notes,
    job: &Job,
) -> Result<Scaling> {
    let extent = figure.whole().longer_side();
    let areas =
        dilated_areas(figure, &geometric_sizes(1, (extent / 2).clamp(2, MAX_SIZE), 4), job)?;
    let excess = stroke.map_or_else(|| excess_width(&areas, extent), |width| width - HAIRLINE);
    if excess > 0.0
        && let Some(as_drawn) = center_line_scaling(&areas, extent, 0.0).dimension()
    {
        notes.warn(format!(
            "thick strokes, about {} px wide, are counted as their center lines; \
             as drawn (--stroke 1), D = {as_drawn:.4}",
            excess + HAIRLINE
        ));
    }
    let mut scaling = center_line_scaling(&areas, extent, excess);
    scaling.start_at(scaling.range.start() + excess);
    Ok(scaling)
}

/// Counts the boxes that points in space occupy, averaged over a few positions of the grid.
pub fn in_space(cloud: &PointCloud, job: &Job) -> Result<Scaling> {
    let counts = cloud.box_sums(job, |_mass| [1.0])?;
    Ok(covering_space(counts.into_iter().map(|(size, [count])| Count { size, count }), cloud))
}

/// The scaling of box counts in space. Its fit range starts where the points fill their boxes.
pub fn covering_space(samples: impl IntoIterator<Item = Count>, cloud: &PointCloud) -> Scaling {
    let mut scaling = Scaling {
        model: FitModel::LineWithEdge,
        range: 0.0..=cloud.extent() / 4.0,
        bias: 2.0 * BIAS,
        allowed: 0.0..=3.0,
        ..Scaling::new(samples, PowerLaw::COVERING)
    };
    scaling.start_at(smallest_filled(&scaling, cloud.len() as f64));
    scaling
}

/// The smallest size at which `points` samples of a figure are enough to find its boxes.
pub fn smallest_filled(scaling: &Scaling, points: f64) -> f64 {
    let filled = scaling.samples.iter().find(|sample| sample.count * POINTS_PER_BOX <= points);
    filled.map_or(f64::INFINITY, |sample| sample.size)
}

/// Starts the fit range at `size` or above. To make up for the sizes lost, its upper end may rise
/// by up to an octave.
pub fn keep_above(scaling: &mut Scaling, size: f64) {
    let (start, end) = scaling.range.clone().into_inner();
    if size > start {
        scaling.range = size..=(16.0 * size).clamp(end, 2.0 * end);
    }
}

/// The scaling of box counts of a figure `extent` pixels across. Its fit range leaves out the boxes
/// that are nearly as small as a pixel or as large as the figure.
pub fn covering(samples: impl IntoIterator<Item = Count>, extent: usize) -> Scaling {
    // A larger figure can afford to keep further from both.
    let (smallest, share) = match extent {
        ..256 => (3.0, 4.0),
        256..640 => (4.0, 6.0),
        640..1536 => (6.0, 8.0),
        _ => (8.0, 8.0),
    };
    Scaling {
        model: FitModel::LineWithEdge,
        range: smallest..=extent as f64 / share,
        bias: BIAS,
        ..Scaling::new(samples, PowerLaw::COVERING)
    }
}

/// The area of `figure` dilated by a square of each of `sizes`. No size may be more than twice the
/// one before it.
fn dilated_areas(figure: &Mask, sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
    let mut dilated = figure.clone();
    let mut spare = Mask::blank(0, 0);
    let mut reached = 1;
    let mut areas = Vec::new();
    for &size in sizes {
        job.step(areas.len() as f64 / sizes.len() as f64)?;
        if size > reached {
            dilated.spread_into(size - reached, &mut spare);
            std::mem::swap(&mut dilated, &mut spare);
            reached = size;
        }
        areas.push(Count { size: size as f64, count: dilated.area() as f64 });
    }
    Ok(areas)
}

/// The counts of a figure's center lines: a pen `excess` wider than a pixel has already dilated
/// them by that much.
fn center_line_scaling(areas: &[Count], extent: usize, excess: f64) -> Scaling {
    let samples = areas.iter().map(|area| {
        let size = area.size + excess;
        Count { size, count: area.count / (size * size) }
    });
    covering(samples, extent)
}

/// How much wider than a pixel the strokes are. This is the excess that makes the log-log plot
/// straightest, or 0 if none makes it clearly straighter.
fn excess_width(areas: &[Count], extent: usize) -> f64 {
    let [bare, grown, ..] = areas else { return 0.0 };
    // Growing by a pixel adds half the perimeter, which for a stroke is its length.
    let thickness = bare.count / (grown.count - bare.count);
    if !(2.0..extent as f64 / 40.0).contains(&thickness) {
        return 0.0;
    }
    let judged = 1..areas.partition_point(|area| area.size <= extent as f64 / 4.0);
    let misfit = |excess: f64| center_line_scaling(areas, extent, excess).misfit(judged.clone());
    (0..(2.0 * thickness) as u32)
        .map(|halves| f64::from(halves) / 2.0)
        .min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)))
        .filter(|&excess| excess >= 1.0 && misfit(excess) < 0.5 * misfit(0.0))
        .unwrap_or(0.0)
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn gasket(x: usize, y: usize) -> bool {
        x & y == 0
    }

    #[test]
    fn classic_counts_a_gasket_in_powers_of_three() {
        let scaling = classic(&Mask::from_fn(128, 128, gasket));
        let counts: Vec<f64> = scaling.samples.iter().map(|sample| sample.count).collect();
        assert_eq!(counts, [2187.0, 729.0, 243.0, 81.0, 27.0, 9.0, 3.0, 1.0]);
    }

    #[test]
    fn the_averaged_count_is_the_mean_over_every_grid_position() {
        let mask = Mask::from_fn(70, 45, gasket);
        let scaling = averaged(&mask, Some(HAIRLINE), &mut Notes::default(), &Job::default());
        for Count { size, count } in scaling.unwrap().samples {
            let side = size as usize;
            let boxes = |shift: usize| {
                let cell = |(x, y)| ((x + shift % side) / side, (y + shift / side) / side);
                mask.pixels().map(cell).collect::<HashSet<(usize, usize)>>().len()
            };
            let mean = (0..side * side).map(boxes).sum::<usize>() as f64 / (size * size);
            assert!((count - mean).abs() < 1e-9, "size {size}: {count} against {mean}");
        }
    }
}
