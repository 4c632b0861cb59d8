//! Where a figure and its caption lie in an exported picture.

use std::ops::Range;

use super::caption::Lettering;
use crate::{
    error::Result,
    geometry::{Page, Size},
    job::Job,
    render::{Image, Samples},
    scene::Scene,
};

/// The longer side of the picture in which a figure's bounds are looked for.
const SCOUT_SIDE: usize = 1024;
/// The margin that trimming leaves, as a share of the figure's longer side.
const MARGIN: f64 = 0.02;

/// A picture that is drawn on a canvas, of which a part is kept, with the caption under that part.
#[derive(Debug, Clone)]
pub struct Layout {
    pub page: Page,
    pub canvas: Size,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub caption: Lettering,
}

impl Layout {
    /// The layout that fills the page, whose caption leaves room for `canvas`.
    pub fn new(page: Page, canvas: Size, caption: Lettering) -> Self {
        Self { page, canvas, columns: 0..canvas.width, rows: 0..canvas.height, caption }
    }

    /// The size of the whole picture.
    pub fn size(&self) -> Size {
        Size::new(self.columns.len(), self.rows.len() + self.caption.strip.height)
    }

    /// Keeps only the figure and a small margin, and as much more as the caption needs.
    pub fn trim(&mut self, scene: &Scene, job: &Job) -> Result<()> {
        let Size { width, height } = self.canvas;
        let step = width.max(height).div_ceil(SCOUT_SIDE);
        let small = Size::new(width.div_ceil(step), height.div_ceil(step));
        let mut bare = scene.clone();
        bare.set("style.background", "none")?;
        let scout = Image::new(&bare, small, Samples::Grid(1), job)?;
        let inked = || (0..small.area()).filter(|index| scout.rgba()[4 * index + 3] > 0);
        let span = |place: &dyn Fn(usize) -> usize, scale: f64| {
            let (least, most) = (inked().map(place).min()?, inked().map(place).max()?);
            Some(least as f64 * scale..(most + 1) as f64 * scale)
        };
        let across = span(&|index| index % small.width, width as f64 / small.width as f64);
        let down = span(&|index| index / small.width, height as f64 / small.height as f64);
        let Some((across, down)) = across.zip(down) else { return Ok(()) };

        let margin = MARGIN * (across.end - across.start).max(down.end - down.start) + 1.0;
        let for_caption =
            (f64::from(self.caption.natural_width()) - (across.end - across.start)) / 2.0;
        let grown = |span: Range<f64>, by: f64, side: usize| {
            (span.start - by) as usize..side.min((span.end + by).ceil() as usize)
        };
        self.columns = grown(across, margin.max(for_caption), width);
        self.rows = grown(down, margin, height);
        Ok(())
    }

    pub fn is_trimmed(&self) -> bool {
        Size::new(self.columns.len(), self.rows.len()) != self.canvas
    }

    /// Hands `emit` what is kept of a band of the canvas, whose RGBA bytes start at row `top`.
    pub fn emit_kept(
        &self,
        top: usize,
        band: &[u8],
        emit: &mut dyn FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        if !self.is_trimmed() {
            return emit(band);
        }
        for (row, bytes) in (top..).zip(band.chunks(4 * self.canvas.width)) {
            if self.rows.contains(&row) {
                emit(&bytes[4 * self.columns.start..4 * self.columns.end])?;
            }
        }
        Ok(())
    }
}
