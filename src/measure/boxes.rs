//! Box counting.
//!
//! The mean number of occupied boxes of side s, over every position of the grid, is the area of
//! the figure dilated by an s×s square, divided by s². Each dilation grows from the one before by
//! shifting packed rows, so a size costs a few word operations for 64 pixels.

use rayon::prelude::*;

use super::{
    Mask, PointCloud,
    fit::{Count, FitModel, PowerLaw, Scaling, geometric_sizes},
};
use crate::{error::Result, job::Job};

/// The typical error on exact shapes, from pixels and from the figure's edge.
pub const BIAS: f64 = 0.02;

/// Bounds the memory that dilating a long, thin picture takes.
pub const MAX_SIZE: usize = 4096;

/// Boxes of a point set are all found only if each holds about this many points.
const POINTS_PER_BOX: f64 = 25.0;

/// The width in pixels of a stroke so thin that its counts need no correction.
pub const HAIRLINE: f64 = 1.0;

/// The textbook count of a picture or of the `slices` of a volume: one grid from the top left corner,
/// with the given `sizes`, or else with sides 1, 2, 4 … the whole.
pub fn classic(slices: &[Mask], sizes: &[usize]) -> Scaling {
    let count = |size: usize, coarse: &[Mask]| Count {
        size: size as f64,
        count: coarse.iter().map(Mask::area).sum::<usize>() as f64,
    };
    let coarsened = |slices: &[Mask], side: usize| -> Vec<Mask> {
        let shrink = |flat: &Mask| if side == 2 { flat.halved() } else { flat.coarsened(side) };
        let layer = |layer: &[Mask]| match layer {
            [only] => shrink(only),
            _ => shrink(&Mask::union(layer)),
        };
        slices.par_chunks(side).map(layer).collect()
    };
    let mut samples: Vec<Count> =
        sizes.iter().map(|&size| count(size, &coarsened(slices, size))).collect();
    if sizes.is_empty() {
        samples.push(count(1, slices));
        let mut coarse = coarsened(slices, 2);
        let whole = slices[0].whole().longer_side().max(slices.len());
        for doublings in 1..=whole.next_power_of_two().ilog2() {
            samples.push(count(1 << doublings, &coarse));
            coarse = coarsened(&coarse, 2);
        }
    }
    plain(samples)
}

/// A straight line through all of `samples`, as other programs fit it.
pub fn plain(samples: impl IntoIterator<Item = Count>) -> Scaling {
    Scaling { bias: BIAS, ..Scaling::new(samples, PowerLaw::COVERING) }
}

/// The counts of hairlines, averaged over all grid positions.
pub fn averaged(mask: &Mask, job: &Job) -> Result<Scaling> {
    let (areas, extent) = dilated_areas(mask, job)?;
    Ok(covering(areas.into_iter().map(boxes_in), extent))
}

/// The counts as drawn at the given `sizes`, averaged over all grid positions.
pub fn averaged_at(mask: &Mask, sizes: &[usize], job: &Job) -> Result<Scaling> {
    let areas = areas_at(mask.cropped(mask.figure_bounds()?), sizes, job)?;
    Ok(plain(areas.into_iter().map(boxes_in)))
}

/// The boxes that make up a dilated area.
pub fn boxes_in(area: Count) -> Count {
    Count { count: area.count / (area.size * area.size), ..area }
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

/// The area of the figure dilated by squares of four sizes an octave, and its extent.
pub fn dilated_areas(mask: &Mask, job: &Job) -> Result<(Vec<Count>, usize)> {
    let bounds = mask.figure_bounds()?;
    let sizes = geometric_sizes(1, (bounds.longer_side() / 2).clamp(2, MAX_SIZE), 4);
    Ok((areas_at(mask.cropped(bounds), &sizes, job)?, bounds.longer_side()))
}

fn areas_at(mut dilated: Mask, sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
    let mut spare = Mask::blank(0, 0);
    dilate_through(sizes, job, |steps| {
        for &step in steps {
            dilated.spread_into(step, &mut spare);
            std::mem::swap(&mut dilated, &mut spare);
        }
        dilated.area() as f64
    })
}

/// What `spread` finds at each of the ascending `sizes`, given the steps that lead there from the
/// size before. No step is longer than the size that it starts from, so none leaves a gap.
pub fn dilate_through(
    sizes: &[usize],
    job: &Job,
    mut spread: impl FnMut(&[usize]) -> f64,
) -> Result<Vec<Count>> {
    let mut reached = 1;
    let mut samples = Vec::new();
    for &size in sizes {
        job.step(samples.len() as f64 / sizes.len() as f64)?;
        let mut steps = Vec::new();
        while reached < size {
            steps.push(reached.min(size - reached));
            reached = size.min(2 * reached);
        }
        samples.push(Count { size: size as f64, count: spread(&steps) });
    }
    Ok(samples)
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
        let scaling = classic(&[Mask::from_fn(128, 128, gasket)], &[]);
        let counts: Vec<f64> = scaling.samples.iter().map(|sample| sample.count).collect();
        assert_eq!(counts, [2187.0, 729.0, 243.0, 81.0, 27.0, 9.0, 3.0, 1.0]);
    }

    #[test]
    fn the_averaged_count_is_the_mean_over_every_grid_position() {
        let mask = Mask::from_fn(70, 45, gasket);
        let usual = averaged(&mask, &Job::default()).unwrap().samples;
        let chosen = averaged_at(&mask, &[3, 29], &Job::default()).unwrap().samples;
        for Count { size, count } in usual.into_iter().chain(chosen) {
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
