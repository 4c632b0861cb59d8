//! Boxes in five dimensions: x, y, red, green and blue.
//!
//! The picture's shorter side and the color axes are cut into the same number of parts. A size
//! costs one pass, and a sort of each cell's colors.

use super::{
    Counted, Estimator, Method, Options, PowerLaw, Scaling, ValueGrid, count_in_parallel,
    geometric_sizes,
    input::{Channel, DecodedImage, Rect},
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Boxes in x, y, red, green and blue",
    aliases: &["colour"],
    of_colors: Some(of_colors),
    ..Estimator::new(Method::Color, "color")
};

/// Counts the five-dimensional boxes that the pixels occupy.
fn of_colors(image: &DecodedImage, options: &Options, job: &Job) -> Result<Counted> {
    let region = image.region(options.crop)?;
    ValueGrid::check_size(region)?;
    let side = region.shorter_side();
    let mut sizes: Vec<usize> =
        geometric_sizes(2, (side / 2).min(256), 2).iter().rev().map(|parts| side / parts).collect();
    sizes.dedup();
    let samples = count_in_parallel(&sizes, job, &|size| {
        let cells = region.area() as f64 / (size * size) as f64;
        cells * colors_per_cell(image, region, size)
    })?;
    let mut scaling =
        Scaling { bias: 0.1, allowed: 2.0..=5.0, ..Scaling::new(samples, PowerLaw::COVERING) };
    // Where boxes hold only a few pixels each, the count is that of the pixels.
    let filled = scaling.samples.iter().find(|sample| 4.0 * sample.count <= region.area() as f64);
    scaling.start_at(filled.map_or(0.0, |sample| sample.size));
    let decision = "D runs from 2, for a flat color, to 5, for color noise; alpha is ignored";
    Ok(Counted::from(scaling).deciding(decision))
}

/// The mean number of color boxes met in a cell of `size` by `size` pixels.
fn colors_per_cell(image: &DecodedImage, region: Rect, size: usize) -> f64 {
    let parts = (region.shorter_side() / size) as u32;
    let level_count = u32::from(image.max_level()) + 1;
    let (across, down) = (region.width / size, region.height / size);
    let mut levels = vec![0; across * size];
    let mut colors = vec![0_u32; across * size];
    let mut cells = vec![Vec::new(); across];
    let mut total = 0;
    for y in 0..down * size {
        colors.fill(0);
        for channel in [Channel::Red, Channel::Green, Channel::Blue] {
            image.read_row(region.x, region.y + y, channel, &mut levels);
            for (color, &level) in colors.iter_mut().zip(&levels) {
                *color = *color * parts + u32::from(level) * parts / level_count;
            }
        }
        for (cell, colors) in cells.iter_mut().zip(colors.chunks(size)) {
            cell.extend(colors.chunk_by(u32::eq).map(|run| run[0]));
            if y % size == size - 1 {
                cell.sort_unstable();
                total += cell.chunk_by(u32::eq).count();
                cell.clear();
            }
        }
    }
    total as f64 / (across * down) as f64
}
