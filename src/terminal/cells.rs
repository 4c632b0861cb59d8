//! Pixels to cells. A cell has one glyph and two colors, so each gets the pair that suits it best.

use std::array;

use image::RgbaImage;
use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Rect, Size},
    style::Color,
};

use super::{
    capabilities::Capabilities,
    color::{ColorDepth, Rgb8, Shade, dither_threshold, lightness},
    glyphs::{Charset, Glyphs},
};

/// The least coverage that sets a pixel, out of 255.
const INKED: u8 = 48;
/// The least coverage that sets a pixel of a filled shape. With less, its holes would close.
const FILLED: u8 = 150;
/// Two colors this close in every channel are sent as one, at half the cost.
const IMPERCEPTIBLE: u8 = 2;
const DENSITY_RAMP: &[u8] = b" .:-=+*#%@";

/// How a picture uses its pixels.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Texture {
    /// Lines or points on a background: where they are matters most.
    Marks,
    /// Filled shapes on a background.
    Areas,
    /// A color everywhere.
    Tones,
}

/// A colored picture that is ready to become cells. Its alpha channel is the coverage.
#[derive(Debug, Clone, PartialEq)]
pub struct ColoredPicture {
    pub pixels: RgbaImage,
    /// `None` is the terminal's own.
    pub background: Option<Rgb8>,
    pub texture: Texture,
}

/// Turns pixels into cells, with the glyphs and colors that one terminal has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CellEncoder {
    pub glyphs: Glyphs,
    colors: ColorDepth,
    shade: Shade,
    cell_aspect: f64,
}

impl CellEncoder {
    pub fn new(capabilities: &Capabilities, texture: Texture) -> Self {
        let colors = capabilities.colors.value;
        let suited = match capabilities.charset.value {
            Charset::Ascii => Glyphs::Ascii,
            Charset::Unicode if texture == Texture::Marks || colors == ColorDepth::None => {
                Glyphs::Braille
            }
            Charset::Unicode if texture == Texture::Areas => Glyphs::Quadrant,
            Charset::Unicode | Charset::Blocks => Glyphs::HalfBlock,
        };
        let glyphs = capabilities.glyphs.value.unwrap_or(suited);
        Self {
            glyphs,
            colors,
            shade: capabilities.shade.value,
            cell_aspect: capabilities.cell_aspect.value,
        }
    }

    /// The width and height of the picture that fills `cells`.
    pub fn pixels_in(self, cells: Size) -> (u32, u32) {
        let (across, down) = self.glyphs.grid();
        (u32::from(cells.width) * across, u32::from(cells.height) * down)
    }

    /// A pixel's width over its height.
    pub fn pixel_aspect(self) -> f64 {
        let (across, down) = self.glyphs.grid();
        self.cell_aspect * f64::from(down) / f64::from(across)
    }

    /// The cells for `colored`. The dither pattern is tied to `origin`, the cell at which the
    /// picture starts, so that it moves with a pan and the cells already sent stay right.
    pub fn encode(self, colored: &ColoredPicture, origin: (i64, i64)) -> Buffer {
        let (across, down) = self.glyphs.grid();
        let width = colored.pixels.width();
        let height = colored.pixels.height();
        let mut cells =
            Buffer::empty(Rect::new(0, 0, (width / across) as u16, (height / down) as u16));
        let mut samples = Vec::new();
        for position in cells.area.positions() {
            samples.clear();
            samples.extend((0..across * down).map(|i| {
                let x = u32::from(position.x) * across + i % across;
                let y = u32::from(position.y) * down + i / across;
                let [r, g, b, coverage] = colored.pixels.get_pixel(x, y).0;
                let threshold = dither_threshold(
                    origin.0 * i64::from(across) + i64::from(x),
                    origin.1 * i64::from(down) + i64::from(y),
                );
                CellPixel { color: [r, g, b], coverage, threshold }
            }));
            cells[position] = self.cell(&samples, colored);
        }
        cells
    }

    fn cell(self, samples: &[CellPixel], colored: &ColoredPicture) -> Cell {
        let least = if colored.texture == Texture::Areas { FILLED } else { INKED };
        let inked = pattern(samples, |sample| sample.coverage >= least);
        let full = inked.count_ones() as usize == samples.len();
        let has_many_colors = matches!(self.colors, ColorDepth::True | ColorDepth::Indexed);
        match colored.texture {
            Texture::Tones if self.colors == ColorDepth::None => self.halftone(samples),
            Texture::Tones if full => self.two_tones(samples),
            Texture::Marks | Texture::Areas
                if full && self.glyphs.is_solid() && has_many_colors =>
            {
                // A figure of one color stays a glyph, and so survives being copied as text.
                let toned = self.two_tones(samples);
                if toned.symbol() == " " {
                    self.marks(samples, inked, colored.background)
                } else {
                    toned
                }
            }
            _ => self.marks(samples, inked, colored.background),
        }
    }

    fn marks(self, samples: &[CellPixel], inked: u8, background: Option<Rgb8>) -> Cell {
        let paper = background.map_or(Color::Reset, |color| self.colors.nearest(color));
        if inked == 0 {
            return cell(' ', Color::Reset, paper);
        }
        let color = mean(samples, inked);
        let ink =
            if background.is_some() { self.colors.nearest(color) } else { self.colors.ink(color) };
        cell(self.glyphs.symbol(inked), ink, paper)
    }

    fn two_tones(self, samples: &[CellPixel]) -> Cell {
        let mut front = best_split(samples);
        if !self.glyphs.is_solid() && 2 * front.count_ones() as usize > samples.len() {
            // Dots and letters cover little of their pixels, so they take the rarer color.
            front ^= pattern(samples, |_| true);
        }
        let parts = [front, !front].map(|part| (part, mean(samples, part)));
        let is_flat =
            parts[0].1.iter().zip(parts[1].1).all(|(a, b)| a.abs_diff(b) <= IMPERCEPTIBLE);
        if is_flat && self.colors == ColorDepth::True {
            return cell(' ', Color::Reset, self.colors.nearest(mean(samples, u8::MAX)));
        }
        let [fg, bg] = parts.map(|(part, color)| {
            let first = &samples[part.trailing_zeros() as usize];
            self.colors.dithered(color, first.threshold)
        });
        if fg == bg { cell(' ', Color::Reset, bg) } else { cell(self.glyphs.symbol(front), fg, bg) }
    }

    /// Lightness as density, for a terminal without colors.
    fn halftone(self, samples: &[CellPixel]) -> Cell {
        let density = |sample: &CellPixel| {
            let light = lightness(sample.color).powf(1.5);
            let contrast = if self.shade == Shade::Light { 1.0 - light } else { light };
            contrast * f32::from(sample.coverage) / 255.0
        };
        let symbol = if self.glyphs == Glyphs::Ascii {
            let mean = samples.iter().map(density).sum::<f32>() / samples.len() as f32;
            char::from(DENSITY_RAMP[(mean * (DENSITY_RAMP.len() - 1) as f32).round() as usize])
        } else {
            self.glyphs.symbol(pattern(samples, |sample| density(sample) > sample.threshold))
        };
        cell(symbol, Color::Reset, Color::Reset)
    }
}

/// Copies as much of `picture` as fits into `area` of `cells`.
pub fn copy(picture: &Buffer, area: Rect, cells: &mut Buffer) {
    for to in area.positions() {
        if let Some(cell) = picture.cell((to.x - area.x, to.y - area.y)) {
            cells[to] = cell.clone();
        }
    }
}

/// One of the pixels that make up a cell, with its dither threshold.
struct CellPixel {
    color: Rgb8,
    coverage: u8,
    threshold: f32,
}

fn cell(symbol: char, fg: Color, bg: Color) -> Cell {
    let mut cell = Cell::EMPTY;
    cell.set_char(symbol).set_fg(fg).set_bg(bg);
    cell
}

/// A bit for each sample for which `is_set` holds, with the first sample in the lowest bit.
fn pattern(samples: &[CellPixel], is_set: impl Fn(&CellPixel) -> bool) -> u8 {
    samples.iter().rev().fold(0, |bits, sample| bits << 1 | u8::from(is_set(sample)))
}

/// The mean color of the samples in `part`.
fn mean(samples: &[CellPixel], part: u8) -> Rgb8 {
    let members = || samples.iter().enumerate().filter(|(i, _)| part >> i & 1 == 1);
    let count = members().count().max(1);
    array::from_fn(|c| {
        (members().map(|(_, s)| usize::from(s.color[c])).sum::<usize>() / count) as u8
    })
}

/// The division into two colors with the least squared error, found by trying them all.
/// The last sample is never in the part returned, which is never empty.
fn best_split(samples: &[CellPixel]) -> u8 {
    // The eye's rough sensitivity to each channel.
    const WEIGHTS: [f32; 3] = [3.0, 4.0, 2.0];
    let total: [f32; 3] = array::from_fn(|c| samples.iter().map(|s| f32::from(s.color[c])).sum());
    let count = samples.len() as f32;
    let mut sum = [0.0; 3];
    let mut best = (0.0, 1);
    // In Gray code order each part is the one before with a single sample moved.
    for step in 1..1u8 << (samples.len() - 1) {
        let part = step ^ step >> 1;
        let moved = step.trailing_zeros();
        let sign = if part >> moved & 1 == 1 { 1.0 } else { -1.0 };
        let members = part.count_ones() as f32;
        let mut separation = 0.0;
        for c in 0..3 {
            sum[c] += sign * f32::from(samples[moved as usize].color[c]);
            separation += WEIGHTS[c] * (sum[c] * count - total[c] * members).powi(2);
        }
        separation /= members * (count - members);
        if separation > best.0 {
            best = (separation, part);
        }
    }
    best.1
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    fn encoder(glyphs: Glyphs, colors: ColorDepth) -> CellEncoder {
        CellEncoder { glyphs, colors, shade: Shade::Dark, cell_aspect: 0.5 }
    }

    fn colored(
        size: (u32, u32),
        texture: Texture,
        pixel: impl Fn(u32, u32) -> [u8; 4],
    ) -> ColoredPicture {
        let pixels = RgbaImage::from_fn(size.0, size.1, |x, y| Rgba(pixel(x, y)));
        ColoredPicture { pixels, background: None, texture }
    }

    #[test]
    fn every_glyph_set_draws_the_top_row_of_a_cell() {
        use Glyphs::*;
        for (glyphs, expected) in [
            (Braille, "⠉"),
            (HalfBlock, "▀"),
            (Quadrant, "▀"),
            (Sextant, "🬂"),
            (Octant, "🮂"),
            (Ascii, "\""),
        ] {
            let line =
                colored(glyphs.grid(), Texture::Marks, |_, y| [if y == 0 { 255 } else { 0 }; 4]);
            let cells = encoder(glyphs, ColorDepth::None).encode(&line, (0, 0));
            assert_eq!(cells[(0, 0)].symbol(), expected);
        }
    }

    #[test]
    fn any_pattern_of_two_colors_is_reproduced_exactly() {
        for bits in 1..128u8 {
            let field = colored((2, 4), Texture::Tones, |x, y| {
                if bits >> (2 * y + x) & 1 == 1 { [200, 30, 0, 255] } else { [0, 30, 200, 255] }
            });
            let cells = encoder(Glyphs::Octant, ColorDepth::True).encode(&field, (0, 0));
            let symbol = Glyphs::Octant.symbol(bits);
            assert_eq!(cells[(0, 0)], cell(symbol, Color::Rgb(200, 30, 0), Color::Rgb(0, 30, 200)));
        }
    }

    #[test]
    fn dithering_mixes_colors_and_moves_with_the_picture() {
        let flat = colored((8, 8), Texture::Tones, |_, _| [150, 150, 150, 255]);
        let encoder = encoder(Glyphs::HalfBlock, ColorDepth::Basic);
        let (here, moved) = (encoder.encode(&flat, (0, 0)), encoder.encode(&flat, (1, 1)));
        assert!(here.content.iter().any(|cell| *cell != here[(0, 0)]));
        assert!(Rect::new(0, 0, 7, 3).positions().all(|p| moved[p] == here[(p.x + 1, p.y + 1)]));
    }
}
