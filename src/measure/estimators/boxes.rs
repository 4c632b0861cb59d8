//! Box counting, averaged over every position of the grid. [`covering`] says how that is quick.

mod volume;

use std::slice;

use super::{
    Companion, Count, Counted, Estimator, GridPlacement, Mask, Method, Options, PointCloud,
    Quantity, QuantityRole, covering, divider, pen::Strokes, textbook_dimension,
};
use crate::{
    error::Result,
    job::Job,
    measure::{FigurePart, prepare::CutOut},
};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Box counts averaged over every position of the grid",
    columns: &[OUTLINE],
    grid: Some(GridPlacement::Averaged),
    counts_boxes: true,
    of_mask: Some(of_mask),
    of_drawing: Some(of_drawing),
    of_volume: Some(volume::count),
    of_points: Some(of_points),
    beside_lines: Some(divider::companion),
    ..Estimator::new(Method::Boxes, "boxes")
};

/// The dimension of a filled shape's outline.
const OUTLINE: Quantity =
    Quantity { name: "outline", heading: "outline", role: QuantityRole::Spatial };

/// Counts hairlines or, at the sizes that the user chose, any figure as it is drawn.
fn of_mask(mask: &Mask, options: &Options, job: &Job) -> Result<Counted> {
    let mut counted = Counted::from(if options.sizes.is_empty() {
        let (areas, extent) = covering::dilated_areas(mask, job)?;
        covering::covering(areas.into_iter().map(covering::boxes_in), extent)
    } else {
        let areas = covering::areas_at(mask.cropped(mask.figure_bounds()?), &options.sizes, job)?;
        covering::plain(areas.into_iter().map(covering::boxes_in))
    });
    counted.extras.classic = textbook_dimension(slice::from_ref(mask), &options.sizes);
    Ok(counted)
}

/// Counts a figure in a picture, allowing for its pen, and its outline too if it is filled.
fn of_drawing(figure: &CutOut, options: &Options, job: &Job) -> Result<Counted> {
    if !options.sizes.is_empty() {
        return of_mask(&figure.mask, options, job);
    }
    let strokes = Strokes::count(&figure.mask, options.stroke, job)?;
    let mut counted = Counted::from(strokes.scaling());
    if options.part == FigurePart::Whole && strokes.has_interior() {
        match Strokes::count(&figure.outline(), None, &job.part(1.0, 1.0)) {
            Ok(outline) => {
                let scaling = outline.scaling();
                counted.extras.companions.push(Companion { quantity: OUTLINE, scaling });
                counted
                    .notes
                    .decide("the shape is filled, so `outline` gives the D of its edge too");
            }
            // A figure that fills the picture has no outline.
            Err(_) => job.check()?,
        }
    }
    counted.extras.strokes = Some(strokes);
    counted.extras.classic = textbook_dimension(slice::from_ref(&figure.mask), &[]);
    Ok(counted)
}

/// Counts the boxes that points in space occupy, averaged over a few positions of the grid.
fn of_points(cloud: &PointCloud, _: &Options, job: &Job) -> Result<Counted> {
    let sums = cloud.box_sums(job, |_mass| [1.0])?;
    let samples = sums.into_iter().map(|(size, [count])| Count { size, count });
    Ok(covering::covering_space(samples, cloud).into())
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_averaged_count_is_the_mean_over_every_grid_position() {
        let mask = Mask::from_fn(70, 45, |x, y| x & y == 0);
        let at = |sizes| {
            let options = Options { sizes, ..Options::default() };
            of_mask(&mask, &options, &Job::default()).unwrap().scaling.samples
        };
        for Count { size, count } in [vec![], vec![3, 29]].into_iter().flat_map(at) {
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
