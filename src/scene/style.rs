//! How a picture is colored. Of the style, only the width of lines affects what is computed.

use super::{
    Rgb, Rgba,
    palette::{self, Palette},
};
use crate::{
    error::Result,
    figure::InteriorUse,
    parameter::{Kind, Parameter, Values, canonical},
};

pub(super) const PALETTE: Parameter = Parameter::new(
    "palette",
    "Palette",
    Kind::Text { tidy: Palette::tidy, suggestions: palette::NAMES },
    "viridis",
)
.help("A name, or colors with any places: navy 0%, gold 85%, white. Print is black on white.");
const REVERSE: Parameter = Parameter::new("reverse", "Reverse", Kind::Toggle, "false")
    .help("Runs through the palette backwards.");
const CYCLE: Parameter = Parameter::new("cycle", "Cycle", Kind::Toggle, "false")
    .help("Leads the last color smoothly on to the first. Off, the palette runs there and back.");
const DENSITY: Parameter = Parameter::new("density", "Density", Kind::number(0.5..=32.0, 0.5), "1")
    .help("How many times as often the colors change.");
const OFFSET: Parameter = Parameter::new("offset", "Offset", Kind::number(0.0..=1.0, 0.05), "0")
    .help("Shifts the colors along the palette. 1 is a whole round trip.");
pub(super) const LOCK: Parameter = Parameter::new("lock", "Lock colors", Kind::Toggle, "false")
    .help("Keeps a field's colors as they are now. Off, they are fitted to each view.");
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
    Kind::Text {
        tidy: tidy_color,
        suggestions: &["black", "white", "navy", "maroon", "gray", "none"],
    },
    "black",
)
.help("The color of the points of a field that never escape, or none for transparent.");
const LINE_WIDTH: Parameter = Parameter::new(
    "line_width",
    "Line width",
    Kind::number(0.1..=100.0, 0.5),
    "auto",
)
.or_auto("2")
.help("Of lines and points, in pixels of a picture 1080 high. Auto thins them as detail grows.");

pub const STYLE: &[Parameter] =
    &[PALETTE, REVERSE, CYCLE, DENSITY, OFFSET, LOCK, BACKGROUND, INTERIOR, LINE_WIDTH];

/// A scene's colors and line width, parsed and ready for painting.
#[derive(Debug, Clone, PartialEq)]
pub struct Style {
    pub palette: Palette,
    /// An `auto` background has become transparent here if another color of the figure is.
    pub background: Background,
    pub interior: Rgba,
    /// In pixels of a picture 1080 high; none for `auto`.
    pub line_width: Option<f64>,
}

/// What lies behind the figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Background {
    /// White in a file, and the terminal's own color on the screen.
    Auto,
    Color(Rgba),
}

impl Background {
    fn parse(text: &str) -> Result<Self> {
        Ok(match canonical(text).as_str() {
            "auto" => Self::Auto,
            _ => Self::Color(Rgba::parse(text)?),
        })
    }
}

impl Style {
    pub(super) fn new(values: &Values, interior_use: InteriorUse) -> Self {
        let read = || -> Result<Self> {
            let mut palette = Palette::parse(values.text(&PALETTE))?;
            if values.is_on(&REVERSE) {
                palette.reverse();
            }
            if values.is_on(&CYCLE) {
                palette.make_cyclic();
            }
            palette.density = values.number(&DENSITY) as f32;
            palette.offset = values.number(&OFFSET) as f32;
            Ok(Self {
                palette,
                background: Background::parse(values.text(&BACKGROUND))?,
                interior: Rgba::parse(values.text(&INTERIOR))?,
                line_width: values.number_or_auto(&LINE_WIDTH),
            })
        };
        let mut style = read().expect("each value was checked when it was set");
        let is_hollow = interior_use == InteriorUse::Fill && !style.interior.is_opaque();
        let has_holes = is_hollow || !style.palette.colors().all(Rgba::is_opaque);
        if interior_use == InteriorUse::Ink {
            style.make_ink_visible();
        } else if has_holes && style.background == Background::Auto {
            style.background = Background::Color(Rgba::TRANSPARENT);
        }
        style
    }

    /// What lies behind the figure in a file.
    pub fn file_background(&self) -> Rgba {
        match self.background {
            Background::Color(color) => color,
            Background::Auto => Rgb::WHITE.with_alpha(1.0),
        }
    }

    /// Sees to it that a field which is drawn in the interior's color alone is not blank.
    fn make_ink_visible(&mut self) {
        /// A line cannot be made out if none of its channels differs more from the background.
        const FAINTEST: f32 = 0.1;
        let background = self.file_background();
        let paper = background.on(Rgb::WHITE);
        let ink = self.interior.on(paper);
        let is_alike = (0..3).all(|channel| (ink.0[channel] - paper.0[channel]).abs() < FAINTEST);
        // On a transparent ground any ink may show, since nobody knows what will lie behind it.
        let is_lost = if background.is_opaque() { is_alike } else { self.interior.alpha == 0.0 };
        let opposite = paper.opposite().with_alpha(1.0);
        if is_lost && self.background == Background::Auto && self.interior.is_opaque() {
            self.background = Background::Color(opposite);
        } else if is_lost {
            self.interior = opposite;
        }
    }
}

fn tidy_background(text: &str) -> Result<String> {
    let tidied = text.to_lowercase().replace(char::is_whitespace, " ");
    Background::parse(&tidied).map(|_| tidied)
}

fn tidy_color(text: &str) -> Result<String> {
    tidy_background(text).and_then(|tidied| Rgba::parse(&tidied).map(|_| tidied))
}
