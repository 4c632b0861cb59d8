//! A scene in real pixels: the view and the background that its cells have, only finer.

use std::time::{Duration, Instant};

use image::{Rgba, RgbaImage};
use ratatui::layout::Size as Cells;

use crate::{
    error::Result,
    geometry::Size,
    job::Job,
    render::{self, Medium, Picture, Request, Stroke},
    scene::{Scene, Style},
    terminal::{capabilities::Capabilities, preview},
};

/// The most samples that are computed. A pixel has four if that fits, and in the largest windows
/// one is stretched over several.
const MAX_SAMPLES: usize = 4_000_000;
/// Thin lines are strengthened by no more than this, or their smooth edges would turn jagged.
const MAX_LINE_GAIN: f64 = 3.0;

/// A colored picture with a whole number of pixels in each cell.
#[derive(Clone)]
pub struct Canvas {
    /// Transparent where the terminal's own background shows.
    pub pixels: RgbaImage,
    /// The size of a cell in those pixels.
    pub cell: Cells,
    /// The picture that was colored, from which the next can copy what a pan leaves in view.
    pub picture: Picture,
    pub took: Duration,
}

/// What a [`Canvas`] is to cover.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CanvasRequest {
    pub cells: Cells,
    /// The size of a cell in pixels.
    pub cell: Cells,
    /// How much of a gradually growing figure to draw, from 0 to 1.
    pub growth: f64,
}

impl CanvasRequest {
    /// The size of a cell on the canvas, and the request for a picture of square pixels that fills it.
    pub fn in_pixels(self) -> (Cells, Request) {
        let Self { cells, cell, growth } = self;
        let whole = cells.area() as usize * cell.area() as usize;
        let cell = scaled(cell, (MAX_SAMPLES as f64 / whole as f64).sqrt().min(1.0));
        let size = Size::new(
            usize::from(cells.width) * usize::from(cell.width),
            usize::from(cells.height) * usize::from(cell.height),
        );
        let grid = if 4 * whole <= MAX_SAMPLES { 2 } else { 1 };
        (cell, Request { size, pixel_aspect: 1.0, stroke: Stroke::Smooth, growth, grid })
    }
}

impl Canvas {
    pub fn render(
        scene: &Scene,
        wanted: CanvasRequest,
        capabilities: &Capabilities,
        previous: Option<&Picture>,
        job: &Job,
    ) -> Result<Self> {
        let started = Instant::now();
        let (cell, mut request) = wanted.in_pixels();
        request.pixel_aspect =
            f64::from(cell.width) / f64::from(cell.height) / capabilities.cell_aspect.value;
        let picture = render::picture(scene, &request, previous, job)?;

        let style = scene.style();
        let mut colored = preview::colored(&picture, &style, capabilities);
        strengthen_lines(&mut colored.pixels, &picture, &style);
        if let Some(background) = colored.background {
            preview::flatten(&mut colored.pixels, background);
        }
        Ok(Self { pixels: colored.pixels, cell, picture, took: started.elapsed() })
    }
}

/// Raises the cover of `pixels`, which were colored from `picture`, if that is made of lines. Lines
/// are drawn in proportion to the picture, and would fade in a small one.
pub fn strengthen_lines(pixels: &mut RgbaImage, picture: &Picture, style: &Style) {
    if picture.medium == Medium::Lines && style.line_width.is_none() {
        let gain = picture.viewport.size.scale().recip().clamp(1.0, MAX_LINE_GAIN);
        for pixel in pixels.pixels_mut() {
            pixel[3] = (f64::from(pixel[3]) * gain) as u8;
        }
    }
}

/// `cell` times `factor`, in whole pixels and at least one.
pub(super) fn scaled(cell: Cells, factor: f64) -> Cells {
    let length = |pixels: u16| (f64::from(pixels) * factor).round().max(1.0) as u16;
    Cells::new(length(cell.width), length(cell.height))
}

/// `source` at another size. Each new pixel is the mean of the old ones that it covers.
pub(super) fn resized(source: &RgbaImage, width: u32, height: u32) -> RgbaImage {
    let span = |index: u32, new: u32, old: u32| {
        let start = index * old / new;
        start..((index + 1) * old / new).max(start + 1)
    };
    RgbaImage::from_fn(width, height, |x, y| {
        let mut sum = [0; 3];
        let mut cover = 0;
        let mut count = 0;
        for row in span(y, height, source.height()) {
            for column in span(x, width, source.width()) {
                let pixel = source.get_pixel(column, row);
                for (sum, channel) in sum.iter_mut().zip(pixel.0) {
                    *sum += u32::from(channel) * u32::from(pixel[3]);
                }
                cover += u32::from(pixel[3]);
                count += 1;
            }
        }
        let [red, green, blue] = sum.map(|sum| (sum / cover.max(1)) as u8);
        Rgba([red, green, blue, (cover / count) as u8])
    })
}
