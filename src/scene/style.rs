//! How a picture is colored. Of the style, only the width of lines affects what is computed.

use super::palette::{self, Palette, Rgb};
use crate::{
    error::Result,
    parameter::{Kind, Parameter, Values, canonical},
};

pub(super) const PALETTE: Parameter = Parameter::new(
    "palette",
    "Palette",
    Kind::Text { tidy: Palette::tidy, suggestions: palette::NAMES },
    "viridis",
)
.help("A name, one color, or a list of colors. Print is black on white.");
const REVERSE: Parameter = Parameter::new("reverse", "Reverse", Kind::Toggle, "false")
    .help("Runs through the palette backwards.");
const DENSITY: Parameter = Parameter::new("density", "Density", Kind::number(0.5..=32.0, 0.5), "1")
    .help("How many times as often the colors change. The palette runs there and back.");
const OFFSET: Parameter = Parameter::new("offset", "Offset", Kind::number(0.0..=1.0, 0.05), "0")
    .help("Shifts the colors along the palette: 0.5 is its far end, and 1 is back again.");
const BACKGROUND: Parameter = Parameter::new(
    "background",
    "Background",
    Kind::Text {
        tidy: tidy_background,
        suggestions: &["auto", "white", "black", "ivory", "#101420", "none"],
    },
    "auto",
)
.help("A color, or none for transparent. Auto is white in files and the terminal's own on screen.");
const INTERIOR: Parameter = Parameter::new(
    "interior",
    "Interior",
    Kind::Text { tidy: tidy_color, suggestions: &["black", "white", "navy", "maroon", "gray"] },
    "black",
)
.help("The color of the points of a field that never escape.");
const LINE_WIDTH: Parameter = Parameter::new(
    "line_width",
    "Line width",
    Kind::number(0.1..=100.0, 0.5),
    "auto",
)
.or_auto("2")
.help("Of lines and points, in pixels of a picture 1080 high. Auto thins them as detail grows.");

pub const STYLE: &[Parameter] =
    &[PALETTE, REVERSE, DENSITY, OFFSET, BACKGROUND, INTERIOR, LINE_WIDTH];

/// A scene's colors and line width, parsed and ready for painting.
#[derive(Debug, Clone, PartialEq)]
pub struct Style {
    pub palette: Palette,
    pub background: Background,
    pub interior: Rgb,
    /// In pixels of a picture 1080 high; none for `auto`.
    pub line_width: Option<f64>,
}

/// What lies behind the figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Background {
    /// White in a file, and the terminal's own color on the screen.
    Auto,
    Transparent,
    Color(Rgb),
}

impl Background {
    fn parse(text: &str) -> Result<Self> {
        Ok(match canonical(text).as_str() {
            "auto" => Self::Auto,
            "none" | "transparent" => Self::Transparent,
            _ => Self::Color(Rgb::parse(text)?),
        })
    }
}

impl Style {
    pub(super) fn new(values: &Values) -> Self {
        let read = || -> Result<Self> {
            let mut palette = Palette::parse(values.text(&PALETTE))?;
            if values.is_on(&REVERSE) {
                palette.colors.reverse();
            }
            palette.density = values.number(&DENSITY) as f32;
            palette.offset = values.number(&OFFSET) as f32;
            Ok(Self {
                palette,
                background: Background::parse(values.text(&BACKGROUND))?,
                interior: Rgb::parse(values.text(&INTERIOR))?,
                line_width: values.number_or_auto(&LINE_WIDTH),
            })
        };
        read().expect("each value was checked when it was set")
    }
}

fn tidy_background(text: &str) -> Result<String> {
    let tidied = text.to_lowercase().replace(char::is_whitespace, " ");
    Background::parse(&tidied).map(|_| tidied)
}

fn tidy_color(text: &str) -> Result<String> {
    tidy_background(text).and_then(|tidied| Rgb::parse(&tidied).map(|_| tidied))
}
