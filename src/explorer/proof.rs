//! A proof, as a printer means it: the page of an export, drawn small before it is written.
//!
//! The figure is drawn on the whole canvas at a reduced scale and in the colors of a file, and the
//! part that the layout keeps is cut out of that. So its margins are those that the file will have.

mod cells;
mod pixels;

use image::{RgbaImage, imageops};

pub use self::cells::ProofCells;
use crate::{
    error::Result,
    files::layout::Layout,
    geometry::Size,
    job::Job,
    render::{self, Backdrop, Picture, Request},
    scene::{Rgb, Scene},
};

/// A trimmed figure may be a speck on its canvas, all of which is drawn. The canvas is kept to this
/// many times the area of the preview, and a smaller figure does not fill that.
const MAX_CANVAS_SHARE: f64 = 8.0;
/// The most samples that a finer grid may bring the canvas to.
const MAX_SAMPLES: usize = 4_000_000;

/// A scene, and where it lies on the page of a file.
#[derive(Debug, Clone)]
pub struct Proof {
    pub scene: Scene,
    pub layout: Layout,
    /// Whether the kind of file can be transparent. If not, the picture is laid on white.
    pub keeps_transparency: bool,
}

/// Proofs are equal if they look the same.
impl PartialEq for Proof {
    fn eq(&self, other: &Self) -> bool {
        let (own, theirs) = (&self.layout, &other.layout);
        (&self.scene, self.keeps_transparency) == (&other.scene, other.keeps_transparency)
            && (own.canvas, &own.columns, &own.rows)
                == (theirs.canvas, &theirs.columns, &theirs.rows)
            && own.caption.lines == theirs.caption.lines
    }
}

impl Proof {
    /// The size of the file, and whether any of it may be transparent.
    pub fn summary(&self) -> String {
        let trimmed = if self.layout.is_trimmed() { "trimmed to " } else { "" };
        let is_opaque =
            !self.keeps_transparency || self.scene.style().file_background().is_opaque();
        format!("{trimmed}{}{}", self.layout.size(), if is_opaque { "" } else { ", transparent" })
    }

    /// The scale at which `shown` pixels of the file just fit in a room of `width` by `height`.
    fn scale_to_fit(&self, shown: Size, width: f64, height: f64) -> f64 {
        let fitting = (width / shown.width as f64).min(height / shown.height as f64);
        fitting.min((MAX_CANVAS_SHARE * width * height / self.layout.canvas.area() as f64).sqrt())
    }

    /// The size in the file of the part above the caption.
    fn kept(&self) -> Size {
        Size::new(self.layout.columns.len(), self.layout.rows.len())
    }

    /// Draws the part above the caption to fill the size of `request`, whose pixels take whatever
    /// shape that needs. Gives the whole canvas, and that part of it in color, with its cover as alpha.
    fn draw_figure(
        &self,
        request: Request,
        previous: Option<&Picture>,
        job: &Job,
    ) -> Result<(Picture, RgbaImage)> {
        let Layout { canvas, columns, rows, .. } = &self.layout;
        let Size { width, height } = request.size;
        let across = |column: usize| column * width / columns.len();
        let down = |row: usize| row * height / rows.len();
        let size = Size::new(across(canvas.width), down(canvas.height));
        let pixel_aspect =
            (canvas.height * size.width) as f64 / (canvas.width * size.height) as f64;
        let grid = request.grid.min((MAX_SAMPLES / size.area()).isqrt().max(1));
        let request = Request { size, pixel_aspect, grid, ..request };
        let picture = render::picture(&self.scene, &request, previous, job)?;
        let whole = picture.paint(&self.scene.style(), Backdrop::File).image;
        let [left, top, width, height] =
            [across(columns.start), down(rows.start), width, height].map(|pixels| pixels as u32);
        Ok((picture, imageops::crop_imm(&whole, left, top, width, height).to_image()))
    }

    /// The file's background as it is seen on each square of a checkerboard. The two are the same
    /// if it is opaque.
    fn papers(&self) -> [[u8; 3]; 2] {
        let background = self.scene.style().file_background();
        let behind = if self.keeps_transparency { CHECKERBOARD } else { [Rgb::WHITE; 2] };
        behind.map(|square| background.on(square).to_bytes())
    }
}

/// The squares that show through whatever is transparent, as in a painting program.
pub const CHECKERBOARD: [Rgb; 2] = [Rgb::WHITE, Rgb([0.85; 3])];

/// Which of the two squares of a checkerboard a cell is on. Two cells side by side make a square.
pub fn square_at(column: u32, row: u32) -> usize {
    ((column / 2 + row) % 2) as usize
}
