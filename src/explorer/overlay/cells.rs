//! Drawing the marks of an [`Overlay`] in cells.
//!
//! Each mark is plotted in the dots of a glyph set, and a cell that it touches shows those dots in
//! the mark's color. The cell keeps the picture's color as its background.

use std::collections::BTreeMap;

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Position, Rect},
    style::{Color, Modifier},
};

use super::{MarkShape, Overlay, OverlayMark, Role};
use crate::{
    geometry::{Point, point},
    terminal::{
        capabilities::Capabilities,
        color::{self, ColorDepth, Rgb8, Shade},
        glyphs::{Charset, Glyphs},
    },
};

impl Overlay {
    /// Draws the marks over the picture in `area`.
    pub fn draw_marks(&self, capabilities: &Capabilities, area: Rect, cells: &mut Buffer) {
        if area.is_empty() {
            return;
        }
        let glyphs = line_glyphs(capabilities);
        for marks in self.marks.chunk_by(|a, b| a.role == b.role) {
            let role = marks[0].role;
            for (position, pattern) in plot(marks, glyphs, area) {
                let cell = &mut cells[position];
                // The other maps stay behind the figure, which is what is being edited.
                if role != Role::Map || cell.symbol() == " " {
                    paint(cell, glyphs.symbol(pattern), role, capabilities);
                }
            }
        }
    }
}

/// The glyphs that the user chose, or else those that draw the finest lines on this terminal.
fn line_glyphs(capabilities: &Capabilities) -> Glyphs {
    capabilities.glyphs.value.unwrap_or(match capabilities.charset.value {
        Charset::Unicode => Glyphs::Braille,
        Charset::Blocks => Glyphs::HalfBlock,
        Charset::Ascii => Glyphs::Ascii,
    })
}

/// The cells of `area` that `marks` touch, each with the pattern of its dots.
fn plot(marks: &[OverlayMark], glyphs: Glyphs, area: Rect) -> BTreeMap<Position, u8> {
    let (across, down) = glyphs.grid();
    let width = u32::from(area.width) * across;
    let height = u32::from(area.height) * down;
    let to_dots = |place: Point| point(place.re * f64::from(width), place.im * f64::from(height));
    let mut patterns = BTreeMap::new();
    let mut set = |dot: Point| {
        // The nudge puts a line that lies just between two dots on the same side all along.
        let x = ((dot.re + 1e-6) as u32).min(width - 1);
        let y = ((dot.im + 1e-6) as u32).min(height - 1);
        let position = Position::new(area.x + (x / across) as u16, area.y + (y / down) as u16);
        *patterns.entry(position).or_default() |= 1 << (y % down * across + x % across);
    };
    for mark in marks {
        match &mark.shape {
            MarkShape::Dots(places) => places.iter().for_each(|&place| set(to_dots(place))),
            MarkShape::Polyline(places) => {
                for &[from, to] in places.array_windows() {
                    dots_between(to_dots(from), to_dots(to)).for_each(&mut set);
                }
            }
        }
    }
    patterns
}

/// Points along a line, no more than one dot apart either way.
fn dots_between(from: Point, to: Point) -> impl Iterator<Item = Point> {
    let along = to - from;
    let steps = along.re.abs().max(along.im.abs()).ceil().max(1.0);
    (0..=steps as u32).map(move |step| from + along * (f64::from(step) / steps))
}

/// Puts `symbol` in a cell of the picture, in a color that stands out from what was there.
fn paint(cell: &mut Cell, symbol: char, role: Role, capabilities: &Capabilities) {
    let colors = capabilities.colors.value;
    cell.set_char(symbol);
    if role != Role::Map {
        cell.modifier = Modifier::BOLD;
    }
    if colors == ColorDepth::None {
        // Without colors, only this tells the crosshair from the dots of the picture.
        cell.modifier.set(Modifier::REVERSED, role == Role::Crosshair);
        return;
    }
    let Some(behind) = color::rgb(cell.bg) else {
        let is_on_light = capabilities.shade.value == Shade::Light;
        let is_plain = matches!(role, Role::Crosshair | Role::ZoomBox);
        cell.fg = if is_plain { Color::Reset } else { colors.ink(role.color(is_on_light)) };
        return;
    };
    let is_on_light = Shade::of(behind) == Shade::Light;
    cell.fg = colors.nearest(role.color(is_on_light));
    // An orbit crosses so many cells that fading them would hide the picture.
    if role != Role::Orbit {
        cell.bg = colors.nearest(faded(behind, is_on_light));
    }
}

/// `color` moved toward white or black, since thin dots would be lost on a middle tone.
fn faded(color: Rgb8, to_white: bool) -> Rgb8 {
    color.map(|channel| if to_white { channel.midpoint(u8::MAX) } else { channel / 2 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diagonal_is_plotted_from_corner_to_corner() {
        let shape = MarkShape::Polyline(vec![point(0.0, 0.0), point(1.0, 1.0)]);
        let marks = [OverlayMark { role: Role::Orbit, shape }];
        let patterns = plot(&marks, Glyphs::Braille, Rect::new(3, 1, 2, 1));
        let symbols: String = patterns.values().map(|&dots| Glyphs::Braille.symbol(dots)).collect();
        assert_eq!(symbols, "⠑⢄");
    }
}
