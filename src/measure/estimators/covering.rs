//! What the methods that count occupied boxes share: dilation, and the sizes that are fitted.
//!
//! The mean number of occupied boxes of side s, over every position of the grid, is the area of
//! the figure dilated by an s×s square, divided by s². Each dilation grows from the one before by
//! shifting packed rows, so a size costs a few word operations for 64 pixels.

use super::{Count, FitModel, Mask, PointCloud, PowerLaw, Scaling, count_in_turn, geometric_sizes};
use crate::{error::Result, job::Job};

/// The typical error on exact shapes, from pixels and from the figure's edge.
pub const BIAS: f64 = 0.02;

/// The largest box, which bounds the memory that dilating a long, thin picture takes.
pub const MAX_BOX_SIZE: usize = 4096;

/// Boxes of a point set are all found only if each holds about this many points.
const POINTS_PER_BOX: f64 = 25.0;

/// The width in pixels of a stroke so thin that its counts need no correction.
pub const HAIRLINE: f64 = 1.0;

/// A straight line through all of `samples`, as other programs fit it.
pub fn plain(samples: impl IntoIterator<Item = Count>) -> Scaling {
    Scaling { bias: BIAS, ..Scaling::new(samples, PowerLaw::COVERING) }
}

/// The boxes that make up a dilated area.
pub fn boxes_in(area: Count) -> Count {
    Count { count: area.count / (area.size * area.size), ..area }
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
    scaling.first_size_with(|boxes| boxes * POINTS_PER_BOX <= points)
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
    let sizes = geometric_sizes(1, (bounds.longer_side() / 2).clamp(2, MAX_BOX_SIZE), 4);
    Ok((areas_at(mask.cropped(bounds), &sizes, job)?, bounds.longer_side()))
}

/// The area of a figure dilated by squares of the ascending `sizes`.
pub fn areas_at(mut dilated: Mask, sizes: &[usize], job: &Job) -> Result<Vec<Count>> {
    let mut spare = Mask::blank(0, 0);
    dilate_through(sizes, job, &mut |steps| {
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
    spread: &mut dyn FnMut(&[usize]) -> f64,
) -> Result<Vec<Count>> {
    let mut reached = 1;
    count_in_turn(sizes, job, &mut |size| {
        let mut steps = Vec::new();
        while reached < size {
            steps.push(reached.min(size - reached));
            reached = size.min(2 * reached);
        }
        spread(&steps)
    })
}
