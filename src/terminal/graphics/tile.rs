//! One rectangle of a picture, as the commands that show it.

use std::fmt::Write;

use image::RgbaImage;
use ratatui::layout::{Position, Rect};

use super::{ImageTarget, canvas::resized, iterm, kitty, palette::Indexed, sixel};
use crate::{
    error::Result,
    terminal::{capabilities::Protocol, preview::flatten, tmux},
};

/// Sixel has no partial transparency, and a pixel fainter than this is left out.
const MIN_SIXEL_COVER: u8 = 12;

/// An image that covers some whole cells, ready to be sent.
#[derive(Debug, PartialEq, Eq)]
pub struct Tile {
    pub area: Rect,
    /// The output that shows the tile.
    pub draw: String,
    /// The output that removes the tile, where writing over its cells is not enough.
    pub erase: String,
}

impl Tile {
    /// `pixels` stretched over `area` of the screen.
    pub fn new(pixels: &RgbaImage, area: Rect, target: &ImageTarget) -> Result<Self> {
        let colors = target.max_colors;
        let image = match target.protocol {
            Protocol::Sixel => Indexed::new(&for_sixel(pixels, area, target), colors),
            Protocol::Kitty | Protocol::Iterm => Indexed::new(pixels, colors),
        };
        // Whatever the cells hold would show through.
        let mut draw = if image.is_opaque() { String::new() } else { blank(area) };
        let mut erase = String::new();
        if image.colors == [[0; 4]] {
            return Ok(Self { area, draw, erase });
        }

        let cells = area.as_size();
        let place = |command: String| at(area.as_position(), &command, target);
        match target.protocol {
            Protocol::Sixel => draw += &place(sixel::draw(&image)),
            Protocol::Iterm => draw += &place(iterm::draw(&image.to_png()?, cells)),
            Protocol::Kitty => {
                let id = kitty::new_id();
                if target.pane.is_some_and(|pane| pane.has_placeholders) {
                    draw = tmux::pass_on(&kitty::store(id, &image.to_png()?, cells));
                    draw += &kitty::placeholders(id, area);
                } else {
                    draw += &place(kitty::draw(id, &image.to_png()?, cells));
                }
                erase = kitty::delete(id);
                if target.pane.is_some() {
                    erase = tmux::pass_on(&erase);
                }
            }
        }
        Ok(Self { area, draw, erase })
    }
}

/// `command`, carried out with the cursor at `place`.
fn at(place: Position, command: &str, target: &ImageTarget) -> String {
    let corner = target.pane.map_or(Position::ORIGIN, |pane| pane.corner);
    let moved = format!("\x1b[{};{}H{command}", corner.y + place.y + 1, corner.x + place.x + 1);
    match target.pane {
        // The cursor goes back to where tmux believes it to be.
        Some(_) => tmux::pass_on(&format!("\x1b7{moved}\x1b8")),
        None => moved,
    }
}

/// The output that empties the cells of `area`.
fn blank(area: Rect) -> String {
    let mut out = String::new();
    for y in area.top()..area.bottom() {
        let _ = write!(out, "\x1b[{};{}H\x1b[{}X", y + 1, area.x + 1, area.width);
    }
    out
}

/// `pixels` at the screen's own size, with each either opaque or clear. Sixel can neither scale
/// nor blend.
fn for_sixel(pixels: &RgbaImage, area: Rect, target: &ImageTarget) -> RgbaImage {
    let width = u32::from(area.width) * u32::from(target.cell.width);
    let height = u32::from(area.height) * u32::from(target.cell.height);
    let source = resized(pixels, width, height);
    let mut blended = source.clone();
    flatten(&mut blended, target.background);
    for (pixel, source) in blended.pixels_mut().zip(source.pixels()) {
        if source[3] < MIN_SIXEL_COVER {
            pixel[3] = 0;
        }
    }
    blended
}
