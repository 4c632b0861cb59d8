//! Finished pictures of any size, made a band of rows at a time in bounded memory.

use rayon::prelude::*;

use super::{
    Backdrop, Medium, Painter, Stroke, density,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::{Error, Result},
    figure::{Lens, Pixel, Purpose},
    geometry::Size,
    job::Job,
    scene::{Rgb, Scene, Style},
};

/// The samples in a band, unless a few rows already hold more.
const BAND: usize = 1 << 19;
/// The most pixels of an [`Image`], which is held whole.
const MAX_PIXELS: usize = 1 << 28;

/// The side of the grid of samples that make a pixel.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Samples(usize);

impl Samples {
    pub const MAX: usize = 8;

    pub fn new(grid: usize) -> Result<Self> {
        if (1..=Self::MAX).contains(&grid) {
            return Ok(Self(grid));
        }
        Err(Error::new(format!("{grid} samples are out of range"))
            .cure(format!("use 1 to {}", Self::MAX)))
    }

    /// 2×2, except for pictures so large that their pixels are fine enough as they are.
    pub fn suiting(size: Size) -> Self {
        Self(if size.times(2).area() <= density::MAX_PIXELS / 3 { 2 } else { 1 })
    }
}

/// The least width of a line in a file, in its pixels. Drawn in proportion, the lines of a small
/// picture would fade away; a width that the style gives is kept all the same.
pub fn min_line_width(style: &Style) -> f64 {
    if style.line_width.is_none() { 1.25 } else { 0.0 }
}

/// Renders a scene, and hands `emit` the RGBA bytes of each band of rows from the top. Gives any
/// notice about the view.
pub fn stream(
    scene: &Scene,
    size: Size,
    Samples(grid): Samples,
    job: &Job,
    mut emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Option<&'static str>> {
    let (figure, job) = job.then(|job| scene.figure(job))?;
    let viewport = scene.viewport(size.checked()?.times(grid), 1.0, &job)?;
    let lens = |job: &Job| Lens::new(&viewport, Purpose::Viewing, job);
    let samples_in_row = size.width * grid * grid;
    let band = (BAND / samples_in_row / 4).max(1) * 4;
    let settings = RenderSettings {
        stroke: Stroke::Smooth,
        min_line_width: min_line_width(&scene.style()) * grid as f64,
        bands: size.height.div_ceil(band),
    };
    let (renderer, job) =
        job.then(|job| Renderer::new(scene, &*figure, &viewport, lens(job), settings))?;
    let painter =
        Painter::new(&scene.style(), renderer.tone(), Medium::of(&*figure), Backdrop::File);

    let mut samples = Vec::new();
    let mut is_blank = true;
    let mut make = |top: usize, bytes: &mut Vec<u8>| {
        let rows = band.min(size.height - top);
        samples.par_extend(rayon::iter::repeat_n(
            Pixel::BLANK,
            (rows * samples_in_row).saturating_sub(samples.len()),
        ));
        let samples = &mut samples[..rows * samples_in_row];
        bytes.resize(rows * size.width * 4, 0);
        let share =
            job.part(top as f64 / size.height as f64, (top + rows) as f64 / size.height as f64);
        renderer.render_rows(top * grid, samples, &share)?;
        is_blank = is_blank && samples.par_iter().all(|sample| sample.cover == 0.0);
        let rows = bytes.par_chunks_mut(size.width * 4).zip(samples.par_chunks(samples_in_row));
        rows.for_each(|(bytes, samples)| finish_row(&painter, samples, grid, bytes));
        Ok(())
    };
    let mut ready = Vec::new();
    let mut next = Vec::new();
    for top in (0..size.height).step_by(band) {
        alongside(|| make(top, &mut next), || emit(&ready))?;
        std::mem::swap(&mut ready, &mut next);
    }
    emit(&ready)?;
    Ok(renderer.notice().or(is_blank.then_some(super::NOTHING_IN_VIEW)))
}

/// Runs `work` on the pool while this thread does `chore`, unless only one thread may be used.
fn alongside(
    work: impl FnOnce() -> Result<()> + Send,
    chore: impl FnOnce() -> Result<()>,
) -> Result<()> {
    if rayon::current_num_threads() == 1 {
        return chore().and_then(|()| work());
    }
    let mut worked = Ok(());
    rayon::in_place_scope(|scope| {
        scope.spawn(|_| worked = work());
        chore()
    })?;
    worked
}

/// Averages `grid` rows of samples into one of pixels, and lays that on the background.
fn finish_row(painter: &Painter, samples: &[Pixel], grid: usize, bytes: &mut [u8]) {
    let finish = |color: Rgb, cover: f32| {
        let (color, alpha) =
            painter.background.map_or((color, cover), |behind| (behind.mixed(color, cover), 1.0));
        let [red, green, blue] = color.to_bytes();
        [red, green, blue, (alpha * 255.0 + 0.5) as u8]
    };
    let blank = finish(Rgb::BLACK, 0.0);
    for (column, out) in bytes.chunks_exact_mut(4).enumerate() {
        let (color, cover) = painter.mean(samples, grid, column);
        out.copy_from_slice(&if cover > 0.0 { finish(color, cover) } else { blank });
    }
}

/// A rendered picture.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Image {
    size: Size,
    rgba: Vec<u8>,
}

impl Image {
    pub(crate) fn new(scene: &Scene, size: Size, samples: Samples, job: &Job) -> Result<Self> {
        Ok(Self::with_notice(scene, size, samples, job)?.0)
    }

    /// The picture, and any notice about its view.
    pub(crate) fn with_notice(
        scene: &Scene,
        size: Size,
        samples: Samples,
        job: &Job,
    ) -> Result<(Self, Option<&'static str>)> {
        if size.checked()?.area() > MAX_PIXELS {
            return Err(
                Error::new(format!("{size} is too large to hold in memory")).cure("lower the size")
            );
        }
        let mut rgba = Vec::with_capacity(size.area() * 4);
        let notice = stream(scene, size, samples, job, |band| {
            rgba.extend_from_slice(band);
            Ok(())
        })?;
        Ok((Self { size, rgba }, notice))
    }

    pub(crate) fn into_buffer(self) -> image::RgbaImage {
        image::RgbaImage::from_raw(self.width(), self.height(), self.rgba).unwrap_or_default()
    }

    /// The width in pixels.
    #[must_use]
    pub fn width(&self) -> u32 {
        self.size.width as u32
    }

    /// The height in pixels.
    #[must_use]
    pub fn height(&self) -> u32 {
        self.size.height as u32
    }

    /// Four bytes a pixel (sRGB red, green and blue, then straight alpha), top row first.
    #[must_use]
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }
}

impl Scene {
    /// Draws the scene as `fracterm render` does.
    ///
    /// # Errors
    /// If the scene cannot be drawn, or the size or the work is past a limit.
    pub fn render(&self, width: u32, height: u32) -> Result<Image> {
        let size = Size::new(width as usize, height as usize).checked()?;
        Image::new(self, size, Samples::suiting(size), &Job::default())
    }
}
