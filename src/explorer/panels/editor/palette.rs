//! The palette in the Style panel: a swatch of it, and a row for each color of the user's own list.

use image::{Rgba, RgbaImage};
use ratatui::{
    buffer::Buffer,
    layout::{Margin, Rect},
};

use crate::{
    explorer::{
        document::PALETTE_KEY,
        proof::{CHECKERBOARD, square_at},
        widgets::form::FormField,
    },
    parameter::{Kind, Parameter, Value},
    scene::{
        Scene,
        palette::{self, Palette},
    },
    terminal::{
        capabilities::Capabilities,
        cells::{self, CellEncoder, ColoredPicture, Texture},
    },
};

/// The palette as a list of rows. The scene checks the colors when it is given the whole list.
pub static COLORS: Parameter = Parameter::new(
    "colors",
    "Colors",
    Kind::Lines { tidy: |text| Ok(text.into()), blank: "white" },
    "",
)
.help("One color of the palette, and its place if you like: gold, #1f4e79 85%, none.");
/// A longer list goes to the end of the form, where it buries no other field.
const MAX_ROWS_AMONG_FIELDS: usize = 8;
/// The steps in which a cyclic palette is gone round. They are finer than a swatch can show.
const ROUND_TRIP_STEPS: usize = 512;

/// Adds a row for each color to the `fields` of the Style panel, unless the palette has a name.
pub fn add_colors(fields: &mut Vec<FormField>, scene: &Scene) {
    let list = scene.palette_name();
    if palette::NAMES.contains(&list) {
        return;
    }
    let entries = palette::entries(list);
    let below_palette = fields.iter().position(|field| field.key == PALETTE_KEY).map(|at| at + 1);
    let place = below_palette.filter(|_| entries.len() <= MAX_ROWS_AMONG_FIELDS);
    let colors = FormField::new("", (&COLORS, &Value::Lines(entries)));
    fields.insert(place.unwrap_or(fields.len()), colors);
}

/// Draws the colors that the places from 0 to 1 get, across `area`.
pub fn draw_swatch(palette: &Palette, capabilities: &Capabilities, area: Rect, cells: &mut Buffer) {
    let area = area.inner(Margin::new(1, 0));
    let encoder = CellEncoder::new(capabilities, Texture::Tones);
    let (width, height) = encoder.pixels_in(area.as_size());
    let round_trip = palette.is_cyclic().then(|| palette.round_trip(ROUND_TRIP_STEPS, (0.0, 1.0)));
    let pixels = RgbaImage::from_fn(width, height, |x, _| {
        let place = x as f32 / (width - 1).max(1) as f32;
        let color = match &round_trip {
            Some(colors) => {
                let trips = place * palette.density + palette.offset;
                colors[(trips * colors.len() as f32) as usize % colors.len()]
            }
            None => palette.at(place),
        };
        let square = square_at(x * u32::from(area.width) / width, 0);
        let [red, green, blue] = color.on(CHECKERBOARD[square]).to_bytes();
        Rgba([red, green, blue, u8::MAX])
    });
    let colored = ColoredPicture { pixels, background: None, texture: Texture::Tones };
    cells::copy(&encoder.encode(&colored, (0, 0)), area, cells);
}
