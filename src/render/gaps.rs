//! Opening the gaps of a crowded figure, so that a terminal's few dots show its form.
//!
//! A dot is on wherever any of the figure touches it, which turns a fern into a blob. So the figure
//! is drawn again several times finer, to learn how much of each dot it covers, and in crowded
//! places the dots that are covered less than their surroundings are turned off.

use super::{
    Stroke, density,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::Result,
    figure::{Drawing, Figure, Lens, Makeup, Pixel, Purpose},
    geometry::{Size, Viewport},
    job::Job,
    scene::Scene,
};

/// A dot's surroundings reach this many dots from it.
const REACH: usize = 2;
/// Surroundings covered less than this are not crowded, and a dot covered more is no gap.
const CROWDED: f32 = 0.2;
const SOLID: f32 = 0.9;
/// Lines much shorter than a dot cover it evenly, and are too many to draw twice.
const MIN_GRAIN: f64 = 0.2;
const MAX_POINTS: u64 = 20_000_000;

/// Blanks those of `dots`, a picture of `viewport`, that lie in gaps. Each dot is judged by
/// `grid`×`grid` samples.
pub fn open(
    scene: &Scene,
    figure: &dyn Figure,
    viewport: &Viewport,
    grid: usize,
    dots: &mut [Pixel],
    job: &Job,
) -> Result<()> {
    let fine = Viewport { size: viewport.size.times(grid), ..viewport.clone() };
    let Some(inked) = inked_samples(scene, figure, &fine, grid, job)? else { return Ok(()) };
    let Size { width, height } = viewport.size;
    // Lines about a dot apart beat against the dots, so theirs are measured over a wider square,
    // and must stand out more.
    let is_lines = matches!(figure.drawing(), Drawing::Shapes(_));
    let (margin, share) = if is_lines { (grid / 4, 0.92) } else { (0, 0.97) };
    let covers = covers(&inked, viewport.size, grid, margin);
    for (index, dot) in dots.iter_mut().enumerate().filter(|(_, dot)| dot.cover > 0.0) {
        let around = |middle: usize, count: usize| {
            middle.saturating_sub(REACH)..count.min(middle + REACH + 1)
        };
        let rows = around(index / width, height);
        let columns = around(index % width, width);
        let count = (rows.len() * columns.len()) as f32;
        let usual =
            rows.flat_map(|row| &covers[row * width..][columns.clone()]).sum::<f32>() / count;
        if usual >= CROWDED && covers[index] < (share * usual).min(SOLID) {
            *dot = Pixel::BLANK;
        }
    }
    Ok(())
}

/// For each dot, the share of its samples, and of `margin` more all round, that are inked.
fn covers(inked: &[bool], dots: Size, grid: usize, margin: usize) -> Vec<f32> {
    let fine = dots.times(grid);
    let span = |dot: usize, count: usize| {
        (dot * grid).saturating_sub(margin)..count.min((dot + 1) * grid + margin)
    };
    let cover = |index: usize| {
        let rows = span(index / dots.width, fine.height);
        let columns = span(index % dots.width, fine.width);
        let samples = (rows.len() * columns.len()) as f32;
        let square = rows.flat_map(|row| &inked[row * fine.width..][columns.clone()]);
        square.filter(|&&is_inked| is_inked).count() as f32 / samples
    };
    (0..dots.area()).map(cover).collect()
}

/// Which samples the figure touches. None if that would say nothing of its gaps.
fn inked_samples(
    scene: &Scene,
    figure: &dyn Figure,
    fine: &Viewport,
    grid: usize,
    job: &Job,
) -> Result<Option<Vec<bool>>> {
    let lens = Lens::new(fine, Purpose::Viewing, job);
    match figure.drawing() {
        Drawing::Shapes(shapes)
            if shapes.makeup() == Makeup::Lines
                && lens.pixels(shapes.grain()) >= MIN_GRAIN * grid as f64 =>
        {
            let settings = RenderSettings::whole(Stroke::Hairline);
            // A figure that is too much work at this size keeps its dots.
            let Ok(renderer) = Renderer::new(scene, figure, fine, lens, settings) else {
                return Ok(None);
            };
            let mut samples = vec![Pixel::BLANK; fine.size.area()];
            renderer.render_rows(0, &mut samples, job)?;
            Ok(Some(samples.iter().map(|sample| sample.cover > 0.0).collect()))
        }
        Drawing::Points(points) => {
            let Some(source) =
                points.source(&lens).ok().filter(|source| source.count() <= MAX_POINTS)
            else {
                return Ok(None);
            };
            let hits = density::hits(&*source, &lens, fine.size)?;
            let total: u64 = hits.iter().map(|&hits| u64::from(hits)).sum();
            let inked: Vec<bool> = hits.iter().map(|&hits| hits > 0).collect();
            // Among too few points, the gaps would be those of chance.
            let is_filled = total >= 2 * inked.iter().filter(|&&is_inked| is_inked).count() as u64;
            Ok(is_filled.then_some(inked))
        }
        _ => Ok(None),
    }
}
