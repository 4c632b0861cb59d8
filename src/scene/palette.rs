//! Colors and palettes.

use colorgrad::{Gradient, preset};

use crate::{
    error::{Error, Result, excerpt, suggest},
    parameter::canonical,
};

/// The named palettes. The first five are even in brightness and safe for color-blind readers.
pub const NAMES: &[&str] = &[
    "viridis", "magma", "inferno", "plasma", "cividis", "turbo", "twilight", "ocean", "ember",
    "forest", "summer", "autumn", "terrain", "grey", "print",
];
const MAX_COLORS: usize = 1024;

const TWILIGHT: &str = "#060b2e #0f2c7a #2466c4 #7ab8ea #eef6f4 #ffd66b #f29413 #a84410 #381208";
const OCEAN: &str = "#061433 #103f78 #1774a8 #32adbd #9adcd2 #f2fbf0";
const EMBER: &str = "#190508 #6b1016 #c2321a #f07c1e #fbc750 #fff7d6";
const FOREST: &str = "#e2f2b8 #9ccf62 #52a642 #247d34 #105528 #062e18";
/// Wood, then leaves in two colors.
const SUMMER: &str = "#5a3d28 #2b7a34 #82bf45";
const AUTUMN: &str = "#4d3524 #c7421b #f0ad27";
/// From the deep sea to snow. The shore lies between the fourth color and the fifth.
const TERRAIN: &str = "#0b2a55 #144680 #266eab #69b1d6 #d9cf9c #6fa552 #488840 #608447 #8c875a \
                       #8a7563 #9e958e #e6e6ea #ffffff";

/// Red, green and blue of sRGB, each from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rgb(pub [f32; 3]);

impl Rgb {
    pub const BLACK: Self = Self([0.0; 3]);
    pub const WHITE: Self = Self([1.0; 3]);

    /// A CSS color: `navy`, `#1f4e79` or `rgb(31,78,121)`.
    pub fn parse(text: &str) -> Result<Self> {
        colorgrad::Color::from_html(text).map(|color| Self::from(&color)).map_err(|_| {
            Error::new(format!("`{}` is not a color", excerpt(text)))
                .cure("use a name such as navy, or #rrggbb")
        })
    }

    #[inline]
    pub fn mixed(self, other: Self, share: f32) -> Self {
        Self(std::array::from_fn(|channel| {
            self.0[channel] + (other.0[channel] - self.0[channel]) * share
        }))
    }

    /// How bright it looks, from 0 to 1.
    pub fn luma(self) -> f32 {
        0.299 * self.0[0] + 0.587 * self.0[1] + 0.114 * self.0[2]
    }

    #[inline]
    pub fn to_bytes(self) -> [u8; 3] {
        self.0.map(|channel| (channel * 255.0 + 0.5) as u8)
    }
}

impl From<&colorgrad::Color> for Rgb {
    fn from(color: &colorgrad::Color) -> Self {
        Self(
            [color.r, color.g, color.b]
                .map(|channel| if channel > 0.0 { channel.min(1.0) } else { 0.0 }),
        )
    }
}

/// A sequence of colors, which a figure's inks pick from.
#[derive(Debug, Clone, PartialEq)]
pub struct Palette {
    /// The colors at evenly spaced places from 0 to 1.
    pub colors: Vec<Rgb>,
    pub usage: Usage,
    /// How many times the places from 0 to 1 cross the colors, going there and back.
    pub density: f32,
    /// How far along that round trip they start, from 0 to 1.
    pub offset: f32,
}

/// How freely a palette may be fitted to the picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// A smooth ramp, whose ends are left out where they would vanish against the background.
    Ramp,
    /// Colors that mean something where they stand, such as the sea and the land.
    Scheme,
    /// The user's own colors, which pens and bands count through one by one.
    List,
    /// Black for lines and points, and from white to black for fields.
    Print,
}

impl Palette {
    fn new(colors: Vec<Rgb>, usage: Usage) -> Self {
        Self { colors, usage, density: 1.0, offset: 0.0 }
    }

    /// A palette's name, or colors parted by blanks or commas.
    pub fn parse(text: &str) -> Result<Self> {
        let ramp = |gradient: &dyn Gradient| {
            let colors =
                (0..=64u8).map(|step| Rgb::from(&gradient.at(f32::from(step) / 64.0))).collect();
            Ok(Self::new(colors, Usage::Ramp))
        };
        match canonical(text).as_str() {
            "viridis" => ramp(&preset::viridis()),
            "magma" => ramp(&preset::magma()),
            "inferno" => ramp(&preset::inferno()),
            "plasma" => ramp(&preset::plasma()),
            "cividis" => ramp(&preset::cividis()),
            "turbo" => ramp(&preset::turbo()),
            "twilight" => Self::listed(TWILIGHT, Usage::Ramp),
            "ocean" => Self::listed(OCEAN, Usage::Ramp),
            "ember" => Self::listed(EMBER, Usage::Ramp),
            "forest" => Self::listed(FOREST, Usage::Ramp),
            "summer" => Self::listed(SUMMER, Usage::Scheme),
            "autumn" => Self::listed(AUTUMN, Usage::Scheme),
            "terrain" => Self::listed(TERRAIN, Usage::Scheme),
            "gray" => Self::listed("black white", Usage::Ramp),
            "print" => Self::listed("white black", Usage::Print),
            _ => Self::listed(text, Usage::List),
        }
    }

    fn listed(text: &str, usage: Usage) -> Result<Self> {
        let words = words(text);
        match words.iter().map(|word| Rgb::parse(word)).collect::<Result<Vec<_>>>() {
            Ok(colors) if (1..=MAX_COLORS).contains(&colors.len()) => Ok(Self::new(colors, usage)),
            Ok(_) => Err(Error::new("a palette needs a name or colors")
                .cure(format!("list 1 to {MAX_COLORS}"))),
            Err(error) if words.len() > 1 => Err(error),
            Err(_) => {
                Err(Error::new(format!("`{}` is neither a palette nor a color", excerpt(text)))
                    .cure(suggest(text, NAMES.iter().copied())))
            }
        }
    }

    /// The usual spelling of a valid palette.
    pub fn tidy(text: &str) -> Result<String> {
        Self::parse(text)?;
        let name = NAMES.iter().find(|name| canonical(name) == canonical(text));
        Ok(name.map_or_else(|| words(text).join(" ").to_lowercase(), |name| (*name).into()))
    }

    /// The color at a place from 0 to 1.
    pub fn at(&self, place: f32) -> Rgb {
        let around = (place.clamp(0.0, 1.0) * self.density + 2.0 * self.offset) % 2.0;
        let scaled = around.min(2.0 - around) * (self.colors.len() - 1) as f32;
        let below = scaled as usize;
        self.colors[below]
            .mixed(self.colors[(below + 1).min(self.colors.len() - 1)], scaled.fract())
    }
}

/// Splits at blanks, commas and semicolons, but not inside the brackets of `rgb(…)`.
fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut in_brackets = false;
    for c in text.chars().filter(|c| !"[]\"'".contains(*c)) {
        in_brackets = c == '(' || in_brackets && c != ')';
        match words.last_mut() {
            Some(word) if in_brackets && c.is_whitespace() => word.push(' '),
            Some(word) if in_brackets || !(c.is_whitespace() || c == ',' || c == ';') => {
                word.push(c);
            }
            _ => words.push(String::new()),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
