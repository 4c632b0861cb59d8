//! Finished pictures of any size, made a band of rows at a time in bounded memory.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::{
    Backdrop, Medium, Painter, Stroke,
    adaptive::Supersampler,
    finish::RowFinish,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::{Error, Result},
    figure::{Lens, Pixel, Purpose, Tone},
    geometry::Size,
    job::Job,
    scene::{Scene, Style},
};

/// The samples in a band, unless a few rows already hold more. Some figures are walked once for each
/// band, so a large picture has larger bands rather than more than [`USUAL_BANDS`] of them.
const BAND_SAMPLES: RangeInclusive<usize> = 1 << 19..=1 << 22;
const USUAL_BANDS: usize = 64;
/// The most pixels of an [`Image`], which is held whole.
const MAX_PIXELS: usize = 1 << 28;

/// The samples that make a pixel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Samples {
    /// A grid with this side, in every pixel.
    Grid(usize),
    /// 2×2, of which a field computes only those that can show.
    #[default]
    Adaptive,
}

impl Samples {
    pub const MAX: usize = 8;

    pub fn new(grid: usize) -> Result<Self> {
        if (1..=Self::MAX).contains(&grid) {
            return Ok(Self::Grid(grid));
        }
        Err(Error::new(format!("{grid} samples are out of range"))
            .cure(format!("use 1 to {}", Self::MAX)))
    }

    /// The side of the grid.
    pub fn side(self) -> usize {
        match self {
            Self::Grid(side) => side,
            Self::Adaptive => 2,
        }
    }
}

/// The colors and the `auto` detail of a field, given in place of those that its view would settle.
#[derive(Debug, Clone)]
pub struct Look {
    pub tone: Tone,
    pub detail: Option<u64>,
}

/// What the pixels of a finished picture are.
#[derive(Debug, Clone, Copy)]
enum Output<'a> {
    /// The means of their samples.
    Still,
    /// The samples themselves, for a film to rescale.
    Key(&'a Look),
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
    samples: Samples,
    job: &Job,
    emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Option<&'static str>> {
    stream_as(Output::Still, scene, size, samples, job, emit)
}

/// A film's key picture, which has a pixel for each of the samples of a frame of this size; and any
/// notice about the view.
pub fn key_picture(
    scene: &Scene,
    size: Size,
    samples: Samples,
    look: &Look,
    job: &Job,
) -> Result<(image::RgbaImage, Option<&'static str>)> {
    let fine = size.times(samples.side());
    let mut rgba = Vec::with_capacity(fine.area() * 4);
    let notice = stream_as(Output::Key(look), scene, size, samples, job, |band| {
        rgba.extend_from_slice(band);
        Ok(())
    })?;
    Ok((Image { size: fine, rgba }.into_buffer(), notice))
}

fn stream_as(
    output: Output,
    scene: &Scene,
    size: Size,
    sampling: Samples,
    job: &Job,
    mut emit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<Option<&'static str>> {
    let grid = sampling.side();
    // The side of the square of samples that are averaged into one pixel of the output.
    let (merged, look) = match output {
        Output::Still => (grid, None),
        Output::Key(look) => (1, Some(look)),
    };
    let (figure, job) = job.then(|job| scene.figure(job))?;
    let viewport = scene.viewport(size.checked()?.times(grid), 1.0, &job)?;
    let lens = |job: &Job| {
        let mut lens = Lens::new(&viewport, Purpose::Viewing, job);
        lens.settled_detail = look.and_then(|look| look.detail);
        lens
    };
    let samples_in_row = size.width * grid * grid;
    let band_samples =
        (viewport.size.area() / USUAL_BANDS).clamp(*BAND_SAMPLES.start(), *BAND_SAMPLES.end());
    let band = (band_samples / samples_in_row / 4).max(1) * 4;
    let settings = RenderSettings {
        stroke: Stroke::Smooth,
        min_line_width: min_line_width(&scene.style()) * grid as f64,
        bands: size.height.div_ceil(band),
    };
    let (renderer, job) =
        job.then(|job| Renderer::new(scene, &*figure, &viewport, lens(job), settings))?;
    let tone = look.map_or_else(|| renderer.tone(), |look| look.tone.clone());
    // In a smaller picture the steps of a gradient are too narrow to see, and dither costs bytes.
    let is_dithered = size.area() > Size::FULL_HD.area()
        && look.is_none()
        && renderer.sampler().is_some()
        && !matches!(tone, Tone::Indexed);
    let painter = Painter::new(&scene.style(), tone, Medium::of(&*figure), Backdrop::File);
    let mut supersampler = renderer
        .sampler()
        .filter(|sampler| sampling == Samples::Adaptive && !sampler.has_specks())
        .map(|sampler| Supersampler::new(sampler, &painter, size));

    let finish = |row: usize| {
        let plain = RowFinish::new(painter.background);
        if is_dithered { plain.dithered(row) } else { plain }
    };

    let mut samples = Vec::new();
    let mut is_blank = true;
    let mut make = |top: usize, bytes: &mut Vec<u8>| {
        let rows = band.min(size.height - top);
        bytes.resize(rows * samples_in_row / (merged * merged) * 4, 0);
        let share =
            job.part(top as f64 / size.height as f64, (top + rows) as f64 / size.height as f64);
        if let Some(supersampler) = &mut supersampler {
            is_blank &= supersampler.band(
                top..top + rows,
                bytes,
                &share,
                |row, pixels, bytes| match output {
                    Output::Still => finish(row).means(pixels, bytes),
                    Output::Key(_) => finish(row).samples(pixels, bytes),
                },
            )?;
            return Ok(());
        }
        samples.par_extend(rayon::iter::repeat_n(
            Pixel::BLANK,
            (rows * samples_in_row).saturating_sub(samples.len()),
        ));
        let samples = &mut samples[..rows * samples_in_row];
        renderer.render_rows(top * grid, samples, &share)?;
        is_blank = is_blank && samples.par_iter().all(|sample| sample.cover == 0.0);
        let width = viewport.size.width;
        let rows = bytes.par_chunks_mut(width / merged * 4).zip(samples.par_chunks(width * merged));
        rows.enumerate().for_each(|(line, (bytes, samples))| {
            finish(top + line).average(&painter, samples, merged, bytes);
        });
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
        Image::new(self, size, Samples::default(), &Job::default())
    }
}
