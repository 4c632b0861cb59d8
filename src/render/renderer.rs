//! A figure made ready for one viewport, from which any rows can then be computed.
//!
//! Work is split among threads by place, in a way that does not depend on their number, or whose
//! parts give the same pixels however they are cut.

use std::{
    ops::Range,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::{
    density::Density,
    limits,
    raster::{Raster, Stroke},
};
use crate::{
    error::Result,
    figure::{Drawing, Figure, Lens, Makeup, Pixel, Sampler, Shapes, Tone},
    geometry::{Frame, Size, Viewport},
    job::Job,
    scene::Scene,
};

/// A field is computed in tiles of this many rows, and at most this many columns.
const TILE: Size = Size::new(512, 4);

/// What a picture is made of, which decides the glyphs that suit it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Medium {
    Lines,
    Points,
    /// Filled shapes on a background.
    Solid,
    /// A color at every pixel.
    Field,
}

impl Medium {
    pub fn of(figure: &dyn Figure) -> Self {
        match figure.drawing() {
            Drawing::Shapes(shapes) if shapes.makeup() == Makeup::Solid => Self::Solid,
            Drawing::Shapes(_) => Self::Lines,
            Drawing::Points(_) => Self::Points,
            Drawing::Field(_) => Self::Field,
        }
    }
}

/// How a picture is drawn, beyond what its scene says.
#[derive(Debug, Clone, Copy)]
pub struct RenderSettings {
    pub stroke: Stroke,
    /// In pixels.
    pub min_line_width: f64,
    /// How many calls its rows will be asked for in.
    pub bands: usize,
}

impl RenderSettings {
    /// For a picture that is drawn in one go.
    pub fn whole(stroke: Stroke) -> Self {
        Self { stroke, min_line_width: 0.0, bands: 1 }
    }
}

/// Computes any rows of one picture of a figure.
pub struct Renderer<'a> {
    size: Size,
    lens: Lens,
    is_deepest: bool,
    locked_tone: Option<Tone>,
    source: PixelSource<'a>,
}

/// Where a renderer's pixels come from.
enum PixelSource<'a> {
    Shapes { shapes: &'a dyn Shapes, stroke: Stroke, width: f64, culls: bool },
    Density(Box<Density<'a>>),
    Field(Box<dyn Sampler + 'a>),
}

/// The width of lines in pixels: as the style says, or thinner the finer the detail is.
pub fn line_width(scene: &Scene, shapes: &dyn Shapes, lens: &Lens, size: Size) -> f64 {
    let auto = || (0.3 * lens.pixels(shapes.grain()) / size.scale()).clamp(1.6, 3.2);
    size.scale() * scene.style().line_width.unwrap_or_else(auto)
}

impl<'a> Renderer<'a> {
    pub fn new(
        scene: &Scene,
        figure: &'a dyn Figure,
        viewport: &Viewport,
        mut lens: Lens,
        settings: RenderSettings,
    ) -> Result<Self> {
        let RenderSettings { stroke, min_line_width, bands } = settings;
        let size = viewport.size;
        lens.anchor.clone_from(&scene.view.anchor);
        let source = match figure.drawing() {
            Drawing::Shapes(shapes) => {
                let mut width = line_width(scene, shapes, &lens, size);
                if stroke == Stroke::Smooth && shapes.makeup() == Makeup::Lines {
                    // A pen hides what is much finer than itself.
                    lens.finest = (width / 4.0).max(0.8);
                }
                width = width.max(min_line_width);
                let pen = if stroke == Stroke::Smooth { width } else { 1.0 };
                limits::check_picture(scene, shapes, &lens, pen, bands)?;
                PixelSource::Shapes {
                    shapes,
                    stroke,
                    width,
                    culls: scene.facts()?.nesting.is_some(),
                }
            }
            Drawing::Points(points) => {
                let cloud = points.source(&lens)?;
                PixelSource::Density(
                    Density::new(cloud, &lens, size, stroke, scene.style().line_width)?.into(),
                )
            }
            Drawing::Field(field) => {
                keep_freed_memory();
                PixelSource::Field(field.sampler(viewport, &lens)?)
            }
        };
        let is_deepest = viewport.frame.height.log10() < Frame::LOG10_HEIGHTS.start() + 1.0;
        let locked_tone = match &source {
            PixelSource::Field(sampler) => scene.locked_tone(sampler.ink_values(), &lens.job)?,
            _ => None,
        };
        Ok(Self { size, lens, is_deepest, locked_tone, source })
    }

    pub fn tone(&self) -> Tone {
        match &self.source {
            PixelSource::Shapes { shapes, .. } => shapes.tone(),
            PixelSource::Density(_) => Tone::Plain,
            PixelSource::Field(sampler) => {
                self.locked_tone.clone().unwrap_or_else(|| sampler.tone())
            }
        }
    }

    /// What computes single pixels, if the figure is a field.
    pub fn sampler(&self) -> Option<&dyn Sampler> {
        match &self.source {
            PixelSource::Field(sampler) => Some(&**sampler),
            _ => None,
        }
    }

    /// What `auto` came to.
    pub fn detail(&self) -> Option<u64> {
        match &self.source {
            PixelSource::Shapes { .. } => None,
            PixelSource::Density(density) => Some(density.points()),
            PixelSource::Field(sampler) => sampler.detail(),
        }
    }

    /// What the user should know about this view.
    pub fn notice(&self) -> Option<&'static str> {
        let (is_past_precision, of_field) = match &self.source {
            PixelSource::Field(sampler) => {
                (sampler.is_past_precision(&self.lens), sampler.notice())
            }
            _ => (self.lens.is_past_precision(), None),
        };
        is_past_precision
            .then_some(super::PAST_PRECISION)
            .or(self.is_deepest.then_some("zoom limit: a view is at least 1e-10000 high"))
            .or(of_field)
    }

    /// Fills `out` with whole rows, from row `top` on.
    pub fn render_rows(&self, top: usize, out: &mut [Pixel], job: &Job) -> Result<()> {
        let width = self.size.width;
        match &self.source {
            PixelSource::Shapes { shapes, stroke, width: line, culls } => {
                // Every strip walks the figure, which pays only if that skips what it cannot see.
                let strips = rayon::current_num_threads() * if *culls { 4 } else { 1 };
                let rows = (out.len() / width).div_ceil(strips).max(16);
                in_strips(out, width, top, rows, job, |rows, strip| {
                    let lens = self.lens.on_rows(&rows, line / 2.0 + 1.5);
                    shapes.draw(
                        &lens,
                        &mut Raster::new(&lens, self.size, rows, strip, *stroke, *line),
                    )
                })
            }
            PixelSource::Density(density) => {
                density.fill(top, out)?;
                job.step(1.0)
            }
            PixelSource::Field(_) => self.render_columns(0..width, top, out, job),
        }
    }

    /// Computes only some columns of a field; `out` still holds whole rows.
    pub fn render_columns(
        &self,
        columns: Range<usize>,
        top: usize,
        out: &mut [Pixel],
        job: &Job,
    ) -> Result<()> {
        let PixelSource::Field(sampler) = &self.source else {
            return self.render_rows(top, out, job);
        };
        let width = self.size.width;
        in_strips(out, width, top, TILE.height, job, |rows, strip| {
            let mut places = Vec::new();
            let mut tile = Vec::new();
            for left in columns.clone().step_by(TILE.width) {
                // Column by column, so that neighbors in the list are close.
                places.clear();
                for column in left..columns.end.min(left + TILE.width) {
                    places.extend(rows.clone().map(|row| (column, row)));
                }
                tile.resize(places.len(), Pixel::BLANK);
                job.check()?;
                sampler.fill(&places, &mut tile)?;
                for (&(column, row), &pixel) in places.iter().zip(&tile) {
                    strip[(row - rows.start) * width + column] = pixel;
                }
            }
            Ok(())
        })
    }
}

/// A sampler makes and drops its lists for every tile. glibc gives that memory back to the system
/// each time, which costs a tenth of a picture's time, unless it has seen a larger block freed.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(4 << 20)));
}

/// Runs `work` on all threads over strips of `height` rows.
fn in_strips(
    out: &mut [Pixel],
    width: usize,
    top: usize,
    height: usize,
    job: &Job,
    work: impl Fn(Range<usize>, &mut [Pixel]) -> Result<()> + Sync,
) -> Result<()> {
    let total = out.len();
    let done = AtomicUsize::new(0);
    out.par_chunks_mut(width * height).with_max_len(1).enumerate().try_for_each(|(index, strip)| {
        let first = top + index * height;
        work(first..first + strip.len() / width, strip)?;
        job.step((done.fetch_add(strip.len(), Relaxed) + strip.len()) as f64 / total as f64)
    })
}
