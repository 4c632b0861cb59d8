//! A test card: a disc in every glyph set, and a ramp of colors at every depth.

use clap::ValueEnum;
use image::{Rgba, RgbaImage};
use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
    style::Style,
};

use super::{
    capabilities::Capabilities,
    cells::{self, CellEncoder, ColoredPicture, Texture},
    color::ColorDepth,
    glyphs::{Charset, Glyphs},
    name_of, screen,
};

const DISC: Size = Size::new(12, 5);
const LABEL_WIDTH: u16 = 11;
const MAX_WIDTH: u16 = 78;

/// The card as lines of text, for a terminal `columns` wide.
pub fn draw(capabilities: &Capabilities, columns: u16) -> String {
    let width = columns.clamp(DISC.width + 1, MAX_WIDTH);
    let has_glyphs =
        |glyphs: &&Glyphs| capabilities.charset() != Charset::Ascii || **glyphs == Glyphs::Ascii;
    let sets: Vec<Glyphs> = Glyphs::value_variants().iter().filter(has_glyphs).copied().collect();
    let mut card = String::new();
    for row in sets.chunks(usize::from(width / (DISC.width + 1))) {
        let mut cells = Buffer::empty(Rect::new(0, 0, width, DISC.height + 1));
        for (&glyphs, x) in row.iter().zip((0..).step_by(usize::from(DISC.width + 1))) {
            cells.set_string(x, 0, format!("{:^12}", name_of(&glyphs)), Style::new());
            cells::copy(
                &disc(capabilities, glyphs),
                Rect::new(x, 1, DISC.width, DISC.height),
                &mut cells,
            );
        }
        card += &screen::lines(&cells);
    }
    let depths = [ColorDepth::True, ColorDepth::Indexed, ColorDepth::Basic, ColorDepth::None];
    let has_colors = capabilities.colors.value != ColorDepth::None;
    for depth in depths.into_iter().filter(|&depth| has_colors || depth == ColorDepth::None) {
        let mut cells = Buffer::empty(Rect::new(0, 0, width, 1));
        cells.set_string(0, 0, name_of(&depth), Style::new());
        let area = Rect::new(LABEL_WIDTH, 0, width - LABEL_WIDTH, 1);
        cells::copy(&ramp(capabilities, depth, area.as_size()), area, &mut cells);
        card += &screen::lines(&cells);
    }
    card
}

fn disc(capabilities: &Capabilities, glyphs: Glyphs) -> Buffer {
    let mut capabilities = capabilities.clone();
    capabilities.glyphs.value = Some(glyphs);
    let encoder = CellEncoder::new(&capabilities, Texture::Marks);
    let (width, height) = encoder.pixels_in(DISC);
    let from_middle = |at: u32, length: u32| f64::from(at) + 0.5 - f64::from(length) / 2.0;
    let radius = f64::from(height).min(f64::from(width) * encoder.pixel_aspect()) / 2.0;
    let pixels = RgbaImage::from_fn(width, height, |x, y| {
        let distance =
            (from_middle(x, width) * encoder.pixel_aspect()).hypot(from_middle(y, height));
        Rgba([40, 190, 220, if distance < radius { 255 } else { 0 }])
    });
    encoder.encode(&ColoredPicture { pixels, background: None, texture: Texture::Marks }, (0, 0))
}

fn ramp(capabilities: &Capabilities, depth: ColorDepth, cells: Size) -> Buffer {
    let mut capabilities = capabilities.clone();
    capabilities.colors.value = depth;
    let encoder = CellEncoder::new(&capabilities, Texture::Tones);
    let (width, height) = encoder.pixels_in(cells);
    let pixels = RgbaImage::from_fn(width, height, |x, _| {
        let along = x as f32 / width as f32;
        Rgba(
            colorgrad::Color::from_hsla(270.0 - 240.0 * along, 0.9, 0.1 + 0.8 * along, 1.0)
                .to_rgba8(),
        )
    });
    encoder.encode(&ColoredPicture { pixels, background: None, texture: Texture::Tones }, (0, 0))
}
