//! The pixels that were counted, with the occupied boxes of one size drawn around them.

use image::{Rgba, RgbaImage};
use ratatui::{buffer::Buffer, layout::Size};

use crate::{
    measure::{Mask, Rect},
    terminal::cells::{CellEncoder, ColoredPicture, Texture},
};

const FIGURE: Rgba<u8> = Rgba([40, 190, 220, 255]);
const GRID: Rgba<u8> = Rgba([200, 130, 40, 255]);
/// Boxes are magnified to at least this many dots, or the grid would hide the figure.
const MIN_BOX_DOTS: f64 = 8.0;

/// A grid of square boxes over a mask.
#[derive(Debug, Clone, Copy)]
pub struct Boxes {
    pub side: f64,
    /// Whether the grid starts at the picture's corner, as in the classic count, or the figure's.
    pub from_corner: bool,
}

/// The cells that show `mask`, fitted into `cells` or magnified until the `boxes` can be seen.
pub fn to_cells(mask: &Mask, boxes: Option<Boxes>, encoder: CellEncoder, cells: Size) -> Buffer {
    let (width, height) = encoder.pixels_in(cells);
    let whole = Rect { x: 0, y: 0, width: mask.width(), height: mask.height() };
    let bounds = mask.bounds().unwrap_or(whole);

    // The scale is the number of the mask's rows in one dot of the screen.
    let aspect = encoder.pixel_aspect();
    let fitting = (bounds.height as f64 / f64::from(height))
        .max(bounds.width as f64 / f64::from(width) / aspect);
    let scale = boxes.map_or(fitting, |boxes| fitting.min(boxes.side / MIN_BOX_DOTS));
    let middle = (bounds.x + bounds.width / 2, bounds.y + bounds.height / 2);
    let center = if scale < fitting { nearest_set(mask, middle) } else { middle };
    let across = MaskAxis { center: center.0 as f64, dots: width, scale: scale * aspect };
    let down = MaskAxis { center: center.1 as f64, dots: height, scale };

    let is_set = |(left, right): (f64, f64), (top, bottom): (f64, f64)| {
        let (x, y) = (left as usize, top as usize);
        let (width, height) = ((right as usize - x).max(1), (bottom as usize - y).max(1));
        right > 0.0 && bottom > 0.0 && mask.area_in(Rect { x, y, width, height }) > 0
    };
    let is_outline = |x, y| {
        let Some(Boxes { side, from_corner }) = boxes else { return false };
        let corner = if from_corner { whole } else { bounds };
        let columns = across.boxes_at(x, corner.x as f64, side);
        let rows = down.boxes_at(y, corner.y as f64, side);
        let is_border = columns[0] != columns[1] || rows[0] != rows[1];
        is_border && columns.iter().any(|&column| rows.iter().any(|&row| is_set(column, row)))
    };
    let pixels =
        RgbaImage::from_fn(width, height, |x, y| match is_set(across.span(x), down.span(y)) {
            true => FIGURE,
            false if is_outline(x, y) => GRID,
            false => Rgba([0; 4]),
        });
    encoder.encode(&ColoredPicture { pixels, background: None, texture: Texture::Marks }, (0, 0))
}

/// One direction of the screen's dots, laid over the mask's pixels.
struct MaskAxis {
    center: f64,
    dots: u32,
    scale: f64,
}

impl MaskAxis {
    fn span(&self, dot: u32) -> (f64, f64) {
        let start = self.center + (f64::from(dot) - f64::from(self.dots) / 2.0) * self.scale;
        (start, start + self.scale)
    }

    /// The spans of the boxes at the two ends of a dot.
    fn boxes_at(&self, dot: u32, origin: f64, side: f64) -> [(f64, f64); 2] {
        <[f64; 2]>::from(self.span(dot)).map(|end| {
            let start = origin + ((end - origin) / side).floor() * side;
            (start, start + side)
        })
    }
}

/// A pixel of the figure near `(x, y)`: the nearest in the nearest row that has any.
fn nearest_set(mask: &Mask, (x, y): (usize, usize)) -> (usize, usize) {
    let outwards = |from: usize, limit| {
        (0..limit).flat_map(move |step| [from.saturating_sub(step), from + step])
    };
    let has_any = |&y: &usize| mask.area_in(Rect { x: 0, y, width: mask.width(), height: 1 }) > 0;
    let row = outwards(y, mask.height()).find(has_any).unwrap_or(y);
    (outwards(x, mask.width()).find(|&x| mask.get(x, row)).unwrap_or(x), row)
}
