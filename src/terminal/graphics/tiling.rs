//! Cutting a picture into tiles that fit the link.
//!
//! Tiles let a key interrupt a picture that is being sent, leave room for a dialog, and confine a
//! small change to a small part. To fit, a picture gives up colors first and then resolution.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    sync::Arc,
};

use image::{GenericImageView, RgbaImage};
use ratatui::layout::{Position, Rect, Size};
use rayon::prelude::*;

use super::{
    ImageTarget,
    canvas::resized,
    palette::{self, Indexed},
    sixel,
    tile::Tile,
};
use crate::{error::Result, job::Job, terminal::color::Rgb8};

/// Six rows are a whole number of sixel's bands, whatever the height of a cell.
const TILE_ROWS: u16 = 6;
/// The width of the tiles of a picture that changes in small parts.
const NARROW_COLUMNS: u16 = 8;
/// The resolutions, as a share of the screen's, and the numbers of colors to try, the best first.
/// At the best each tile has colors of its own. Fewer must be shared, or seams would show.
const QUALITIES: [(f64, Option<usize>); 11] = [
    (1.0, None),
    (1.0, Some(128)),
    (1.0, Some(64)),
    (1.0, Some(32)),
    (2.0 / 3.0, Some(48)),
    (1.0 / 2.0, Some(48)),
    (2.0 / 5.0, Some(32)),
    (1.0 / 3.0, Some(32)),
    (1.0 / 4.0, Some(32)),
    // Each pixel now fills one of sixel's bands exactly, which saves much.
    (1.0 / 6.0, Some(24)),
    (1.0 / 6.0, Some(8)),
];

/// The cells of an area in which a picture can be seen, because nothing is in front of it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Opening {
    area: Rect,
    /// For each cell of the area, row by row.
    is_open: Vec<bool>,
}

impl Opening {
    pub fn new(area: Rect, is_open: impl FnMut(Position) -> bool) -> Self {
        Self { area, is_open: area.positions().map(is_open).collect() }
    }

    /// Whether all of `part` can be seen.
    pub fn shows(&self, part: Rect) -> bool {
        part.positions().all(|at| {
            let Rect { x, y, width, .. } = self.area;
            self.area.contains(at)
                && self.is_open[usize::from(at.y - y) * usize::from(width) + usize::from(at.x - x)]
        })
    }

    /// Rectangles that cover the open cells, each within one square of a grid `columns` wide.
    fn rectangles(&self, columns: u16) -> Vec<Rect> {
        let mut found = Vec::new();
        for y in (self.area.top()..self.area.bottom()).step_by(TILE_ROWS.into()) {
            for x in (self.area.left()..self.area.right()).step_by(columns.into()) {
                let square = Rect::new(x, y, columns, TILE_ROWS).intersection(self.area);
                found.extend(self.rectangles_in(square));
            }
        }
        found
    }

    /// The runs of open cells in each row, joined to an equal run in the row above.
    fn rectangles_in(&self, square: Rect) -> Vec<Rect> {
        let mut found: Vec<Rect> = Vec::new();
        for row in square.rows() {
            let cells: Vec<Rect> = row.columns().collect();
            for run in cells.chunk_by(|&a, &b| self.shows(a) == self.shows(b)) {
                let run = Rect { width: run.len() as u16, ..run[0] };
                if !self.shows(run) {
                    continue;
                }
                let is_above = |other: &&mut Rect| {
                    (other.x, other.width, other.bottom()) == (run.x, run.width, run.y)
                };
                match found.iter_mut().find(is_above) {
                    Some(above) => above.height += 1,
                    None => found.push(run),
                }
            }
        }
        found
    }
}

/// A picture to be cut up, and where it goes.
pub struct Sheet<'a> {
    /// The pixels cover the whole area of the opening, with a whole number in each cell.
    pub pixels: &'a RgbaImage,
    pub opening: &'a Opening,
    pub target: &'a ImageTarget,
    /// The colors of the marks that move over it. Without any the tiles are wide, since those
    /// compress better and xterm remembers only sixteen.
    pub mark_colors: &'a [Rgb8],
}

impl Sheet<'_> {
    /// `count` colors that suit the picture when it is reduced by `scale`, and those of its marks.
    fn palette(&self, scale: f64, count: usize) -> Vec<[u8; 4]> {
        let reduced = reduced(self.pixels, scale);
        let (width, height) = (reduced.width().div_ceil(2), reduced.height().div_ceil(2));
        let sample = RgbaImage::from_fn(width, height, |x, y| reduced[(2 * x, 2 * y)]);
        let mut colors = Indexed::new(&sample, count.min(self.target.max_colors)).colors;
        colors.extend(self.mark_colors.iter().map(|&[r, g, b]| [r, g, b, u8::MAX]));
        colors
    }
}

/// A picture as tiles of one quality.
#[derive(Debug, Default, Clone)]
pub struct Tiling {
    /// Each tile, under a hash of its place and its pixels.
    tiles: HashMap<u64, Arc<Tile>>,
    /// A place in [`QUALITIES`].
    quality: usize,
    /// The colors that the tiles share, if they do.
    palette: Option<Vec<[u8; 4]>>,
}

impl Tiling {
    /// The best tiles that take at most `max_bytes`, or else the smallest.
    pub fn fitted(sheet: &Sheet, max_bytes: usize, job: &Job) -> Result<Self> {
        // Whatever is in front will go, and the quality must then suit the whole picture.
        let all_open = Opening::new(sheet.opening.area, |_| true);
        let whole = Sheet { opening: &all_open, ..*sheet };
        let mut quality = 0;
        loop {
            let (scale, colors) = QUALITIES[quality];
            let palette = colors.map(|count| sheet.palette(scale, count));
            let tiling = Self { tiles: HashMap::new(), quality, palette }.updated(&whole, job)?;
            let bytes =
                tiling.tiles().map(|tile| tile.draw.len() + tile.erase.len()).sum::<usize>();
            if bytes <= max_bytes || quality == QUALITIES.len() - 1 {
                return tiling.updated(sheet, job);
            }
            // Each step saves about a third, so one that is far too large skips a few.
            let steps = (bytes / max_bytes.max(1)).max(2).ilog2() as usize;
            quality = (quality + steps).min(QUALITIES.len() - 1);
        }
    }

    /// The tiles of `sheet` at the same quality. Those that have not changed are kept, and so are
    /// not sent again.
    pub fn updated(&self, sheet: &Sheet, job: &Job) -> Result<Self> {
        let Sheet { pixels, opening, target, mark_colors } = *sheet;
        let whole = opening.area;
        let cell = Size::new(
            (pixels.width() / u32::from(whole.width)) as u16,
            (pixels.height() / u32::from(whole.height)) as u16,
        );
        let scale = QUALITIES[self.quality].0;
        let cut = |area: Rect| {
            job.check()?;
            let (x, y) = in_pixels(Size::new(area.x - whole.x, area.y - whole.y), cell);
            let (width, height) = in_pixels(area.as_size(), cell);
            let part = pixels.view(x, y, width, height).to_image();
            let mut hasher = DefaultHasher::new();
            (area, part.as_raw()).hash(&mut hasher);
            let hash = hasher.finish();
            if let Some(same) = self.tiles.get(&hash) {
                return Ok((hash, same.clone()));
            }
            let mut part = reduced(&part, scale);
            if let Some(colors) = &self.palette {
                palette::snap(&mut part, colors);
            }
            Ok((hash, Arc::new(Tile::new(&part, area, target)?)))
        };
        let widest = sixel::MAX_WIDTH / target.cell.width;
        let columns = if mark_colors.is_empty() { widest } else { NARROW_COLUMNS };
        let tiles = opening.rectangles(columns).into_par_iter().map(cut).collect::<Result<_>>()?;
        Ok(Self { tiles, quality: self.quality, palette: self.palette.clone() })
    }

    pub fn tiles(&self) -> impl Iterator<Item = &Arc<Tile>> {
        self.tiles.values()
    }

    /// Whether more bytes would not make it better.
    pub fn is_best(&self) -> bool {
        self.quality == 0
    }

    /// Whether it has fewer pixels than the screen.
    pub fn is_coarse(&self) -> bool {
        QUALITIES[self.quality].0 < 1.0
    }
}

fn reduced(pixels: &RgbaImage, scale: f64) -> RgbaImage {
    let reduce = |length: u32| (f64::from(length) * scale).round().max(1.0) as u32;
    resized(pixels, reduce(pixels.width()), reduce(pixels.height()))
}

fn in_pixels(cells: Size, cell: Size) -> (u32, u32) {
    (
        u32::from(cells.width) * u32::from(cell.width),
        u32::from(cells.height) * u32::from(cell.height),
    )
}

#[cfg(test)]
mod tests {
    use image::Rgba;
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;
    use crate::terminal::capabilities::Protocol;

    const AREA: Rect = Rect::new(3, 1, 40, 14);

    #[test]
    fn every_open_cell_is_covered_once_and_no_other() {
        let dialog = Rect::new(10, 4, 17, 5);
        let rectangles = Opening::new(AREA, |at| !dialog.contains(at)).rectangles(8);
        for at in Rect::new(0, 0, 50, 20).positions() {
            let count = rectangles.iter().filter(|rectangle| rectangle.contains(at)).count();
            assert_eq!(count, usize::from(AREA.contains(at) && !dialog.contains(at)), "{at}");
        }
    }

    #[test]
    fn pure_noise_fits_the_bytes_allowed_and_one_changed_pixel_costs_one_tile() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let noise = RgbaImage::from_fn(360, 252, |_, _| {
            Rgba([random.random(), random.random(), random.random(), 255])
        });
        let mut marked = noise.clone();
        marked.put_pixel(100, 100, Rgba([0, 0, 0, 255]));
        let opening = Opening::new(AREA, |_| true);
        let job = Job::default();
        for protocol in [Protocol::Kitty, Protocol::Iterm, Protocol::Sixel] {
            let cell = Size::new(9, 18);
            let target =
                ImageTarget { protocol, cell, background: [0; 3], max_colors: 256, pane: None };
            let sheet = Sheet {
                pixels: &noise,
                opening: &opening,
                target: &target,
                mark_colors: &[[0; 3]],
            };
            let tiling = Tiling::fitted(&sheet, 100_000, &job).unwrap();
            let bytes: usize = tiling.tiles().map(|tile| tile.draw.len()).sum();
            assert!((25_000..=100_000).contains(&bytes), "{protocol:?}: {bytes}");

            let behind_dialog = Sheet { opening: &Opening::new(AREA, |at| at.y == 1), ..sheet };
            let partial = Tiling::fitted(&behind_dialog, 100_000, &job).unwrap();
            assert_eq!(partial.quality, tiling.quality);

            let updated = tiling.updated(&Sheet { pixels: &marked, ..sheet }, &job).unwrap();
            let is_new = |new: &&Arc<Tile>| !tiling.tiles().any(|old| Arc::ptr_eq(old, new));
            assert_eq!(updated.tiles().filter(is_new).count(), 1);
        }
    }
}
