//! The roughness of a surface, given as heights or as brightness. Each size costs one pass.

use rayon::prelude::*;

use super::{
    Notes, ValueGrid,
    fit::{Count, PowerLaw, Scaling, geometric_sizes},
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// What rounding to whole numbers adds to a squared second difference: (1 + 4 + 1) / 12.
const ROUNDING_VARIANCE: f64 = 0.5;

/// The mean squared second difference at each lag, which grows as lag^2H; D = 3 − H.
///
/// Second differences are blind to a tilt, and keep their accuracy on smooth surfaces.
pub fn variogram(heights: &ValueGrid, notes: &mut Notes, job: &Job) -> Result<Scaling> {
    check_not_flat(heights)?;
    let is_rounded = heights.values().iter().all(|height| height.fract() == 0.0);
    let rounding = if is_rounded { ROUNDING_VARIANCE } else { 0.0 };
    if is_rounded {
        notes.decide("the heights are whole numbers, so the variance of rounding is taken off");
    }
    let at_lag = |lag: usize| {
        job.check()?;
        Ok(Count {
            size: lag as f64,
            count: mean_squared_second_difference(heights, lag) - rounding,
        })
    };
    let side = heights.width().min(heights.height());
    let lags = geometric_sizes(1, side / 4, 2).into_par_iter();
    let mut samples: Vec<Count> = lags.map(at_lag).collect::<Result<_>>()?;
    // Below this, rounding is no longer independent from pixel to pixel.
    samples.retain(|sample| sample.count > rounding);
    let Some(first) = samples.first().map(|sample| sample.size) else {
        return Err(Error::new("the surface is too small or too smooth to show any roughness")
            .cure("use a larger picture, or one with more levels"));
    };
    Ok(Scaling {
        range: first..=8.0 * first,
        bias: 0.01,
        allowed: 2.0..=3.0,
        ..Scaling::new(samples, PowerLaw { base: 3.0, gain: -0.5 })
    })
}

/// Sarkar and Chaudhuri's count of the boxes between the lowest and highest level in each cell.
pub fn differential_boxes(levels: &ValueGrid, notes: &mut Notes, job: &Job) -> Result<Scaling> {
    let (lowest, highest) = check_not_flat(levels)?;
    notes.warn("`gray` reads rough surfaces 0.1 to 0.3 low, by its nature; `surface` does not");
    let side = levels.width().min(levels.height());
    let at_size = |size: usize| {
        job.check()?;
        // The picture is a cube whose height is the span of its levels.
        let box_height = f64::from(highest - lowest) * size as f64 / side as f64 * (1.0 + 1e-9);
        let box_index = |level: f32| (f64::from(level - lowest) / box_height).floor();
        let (across, down) = (levels.width() / size, levels.height() / size);
        let column = |cell: usize| {
            let (x, y) = (cell % across * size, cell / across * size);
            let (low, high) = extremes((y..y + size).flat_map(|y| &levels.row(y)[x..x + size]));
            box_index(high) - box_index(low) + 1.0
        };
        let mean = (0..across * down).map(column).sum::<f64>() / (across * down) as f64;
        Ok(Count {
            size: size as f64,
            count: mean * (levels.values().len() as f64) / (size * size) as f64,
        })
    };
    let sizes = geometric_sizes(2, side / 2, 2).into_par_iter();
    let samples: Vec<Count> = sizes.map(at_size).collect::<Result<_>>()?;
    Ok(Scaling {
        range: 4.0..=side as f64 / 4.0,
        bias: 0.25,
        allowed: 2.0..=3.0,
        ..Scaling::new(samples, PowerLaw::COVERING)
    })
}

fn mean_squared_second_difference(heights: &ValueGrid, lag: usize) -> f64 {
    let mut sum = 0.0;
    let mut count = 0;
    let mut add = |before: &[f32], middle: &[f32], after: &[f32]| {
        for ((&a, &b), &c) in before.iter().zip(middle).zip(after) {
            sum += (f64::from(a) - 2.0 * f64::from(b) + f64::from(c)).powi(2);
        }
        count += after.len();
    };
    for y in 0..heights.height() {
        let row = heights.row(y);
        add(row, &row[lag..], &row[2 * lag..]);
        if y >= 2 * lag {
            add(heights.row(y - 2 * lag), heights.row(y - lag), row);
        }
    }
    sum / count as f64
}

/// Refuses a flat surface; gives the lowest and highest value of any other.
fn check_not_flat(grid: &ValueGrid) -> Result<(f32, f32)> {
    let (lowest, highest) = extremes(grid.values());
    if lowest < highest {
        return Ok((lowest, highest));
    }
    Err(Error::new("the picture is blank: a flat surface has dimension 2 and no roughness")
        .cure("check the file, or choose another --channel"))
}

fn extremes<'a>(values: impl IntoIterator<Item = &'a f32>) -> (f32, f32) {
    let widen = |(low, high): (f32, f32), &value: &f32| (low.min(value), high.max(value));
    values.into_iter().fold((f32::INFINITY, f32::NEG_INFINITY), widen)
}
