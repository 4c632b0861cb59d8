//! Palettes: their names, the way they are typed, and the color at each place on them.

mod gradient;

use colorgrad::preset;

use self::gradient::{Gradient, Stop};
use super::Rgba;
use crate::{
    error::{Error, Result, excerpt, suggest},
    parameter::{canonical, number},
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

/// A sequence of colors, which a figure's inks pick from.
#[derive(Debug, Clone, PartialEq)]
pub struct Palette {
    gradient: Gradient,
    pub usage: Usage,
    /// How many times the places from 0 to 1 cross the colors.
    pub density: f32,
    /// How far along a round trip through the colors the places start, from 0 to 1.
    pub offset: f32,
    /// Whether the last color leads on to the first. If not, a round trip goes there and back.
    is_cyclic: bool,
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
    fn new(stops: &[Stop], usage: Usage) -> Self {
        Self { gradient: Gradient::new(stops), usage, density: 1.0, offset: 0.0, is_cyclic: false }
    }

    /// A palette's name, or colors parted by blanks or commas. A color may be followed by its
    /// place, as in `navy 0%, gold 85%, white 100%`.
    pub fn parse(text: &str) -> Result<Self> {
        let ramp = |gradient: &dyn colorgrad::Gradient| {
            // The splines of these leave alpha a hair below 1.
            let stop = |step| Stop {
                color: Rgba::from(&gradient.at(f32::from(step) / 64.0)).rgb.with_alpha(1.0),
                place: None,
            };
            Ok(Self::new(&(0..=64u8).map(stop).collect::<Vec<_>>(), Usage::Ramp))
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
        match stops(text) {
            Ok(stops) if (1..=MAX_COLORS).contains(&stops.len()) => Ok(Self::new(&stops, usage)),
            Ok(_) => Err(Error::new("a palette needs a name or colors")
                .cure(format!("list 1 to {MAX_COLORS}"))),
            Err(error) if words(text).len() > 1 => Err(error),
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
        let entries = entries(text);
        let has_places = entries.iter().any(|entry| entry.ends_with('%'));
        let list = || entries.join(if has_places { ", " } else { " " }).to_lowercase();
        Ok(name.map_or_else(list, |name| (*name).into()))
    }

    pub(super) fn reverse(&mut self) {
        self.gradient.reverse();
    }

    pub(super) fn make_cyclic(&mut self) {
        self.is_cyclic = true;
    }

    pub fn is_cyclic(&self) -> bool {
        self.is_cyclic
    }

    /// The colors as they were listed.
    pub fn colors(&self) -> impl Iterator<Item = Rgba> {
        self.gradient.colors()
    }

    /// The color at a place from 0 to 1, on a palette that goes there and back.
    pub fn at(&self, place: f32) -> Rgba {
        let around = (place.clamp(0.0, 1.0) * self.density + 2.0 * self.offset) % 2.0;
        self.gradient.at(around.min(2.0 - around))
    }

    /// The colors of a cyclic palette at `count` even steps once round it, from its first color.
    /// Of a ramp, only the part between two places is used.
    pub fn round_trip(&self, count: usize, (from, to): (f32, f32)) -> Vec<Rgba> {
        let closed = match self.usage {
            Usage::Ramp => self.gradient.part(from, to).closed(),
            _ => self.gradient.closed(),
        };
        (0..count).map(|step| closed.at(step as f32 / count as f32)).collect()
    }
}

/// The colors of a list, each with its place if it has one. Places must not fall.
fn stops(text: &str) -> Result<Vec<Stop>> {
    let mut stops: Vec<Stop> = Vec::new();
    let mut last_percent = 0.0;
    for word in words(text) {
        let Some(digits) = word.strip_suffix('%') else {
            stops.push(Stop { color: Rgba::parse(&word)?, place: None });
            continue;
        };
        let Some(stop) = stops.last_mut().filter(|stop| stop.place.is_none()) else {
            return Err(Error::new(format!("`{}` follows no color", excerpt(&word)))
                .cure("write it like navy 0%, gold 85%, white 100%"));
        };
        let percent = number::parse(digits)?;
        if !(last_percent..=100.0).contains(&percent) {
            return Err(Error::new(format!("the place {} is out of order", excerpt(&word)))
                .cure("let the places rise from 0% to 100%"));
        }
        stop.place = Some(percent as f32 / 100.0);
        last_percent = percent;
    }
    Ok(stops)
}

/// The text of each color in a list, together with its place if it has one.
pub fn entries(text: &str) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    for word in words(text) {
        match entries.last_mut() {
            Some(color) if word.ends_with('%') => *color = format!("{color} {word}"),
            _ => entries.push(word),
        }
    }
    entries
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

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(palette: &str, place: f32) -> [u8; 4] {
        Palette::parse(palette).unwrap().at(place).to_bytes()
    }

    #[test]
    fn colors_stand_at_their_places_and_the_others_evenly_between() {
        let stops = "navy 0%, gold 85%, white 100%";
        assert_eq!(bytes(stops, 0.85), [255, 215, 0, 255]);
        assert_eq!(bytes(stops, 0.17), [51, 43, 102, 255]);
        assert_eq!(bytes("red 20% lime blue 60% white", 0.1), [255, 0, 0, 255]);
        assert_eq!(bytes("red 20% lime blue 60% white", 0.4), [0, 255, 0, 255]);
        assert_eq!(bytes("red 50%, blue 50%", 0.51), [0, 0, 255, 255]);
        assert_eq!(Palette::tidy("Navy 0% gold 85%;white").unwrap(), "navy 0%, gold 85%, white");
    }

    #[test]
    fn a_transparent_color_fades_its_neighbor_without_darkening_it() {
        assert_eq!(bytes("red transparent", 0.75), [255, 0, 0, 64]);
    }

    #[test]
    fn places_out_of_order_or_without_a_color_are_refused() {
        for (text, cause) in [
            ("red 60%, blue 40%", "out of order"),
            ("red, blue 101%", "out of order"),
            ("10% red", "follows no color"),
            ("red 1% 2%", "follows no color"),
        ] {
            assert!(Palette::parse(text).unwrap_err().cause().contains(cause), "{text}");
        }
    }

    /// A crease is a sudden change of slope. Going there and back has one of 2 at each end.
    #[test]
    fn a_round_trip_has_no_jump_and_no_crease() {
        const COUNT: usize = 1000;
        for text in ["black white", "navy 0%, gold 85%, white 100%", "red 10% blue 60%", "viridis"]
        {
            let colors = Palette::parse(text).unwrap().round_trip(COUNT, (0.0, 1.0));
            let slope = |step: usize, channel: usize| {
                let level = |step: usize| colors[step % COUNT].rgb.0[channel];
                (level(step + 1) - level(step)) * COUNT as f32
            };
            for (step, channel) in (0..COUNT).flat_map(|step| [(step, 0), (step, 1), (step, 2)]) {
                let bend = slope(step + 1, channel) - slope(step, channel);
                assert!(bend.abs() < 1.0, "{text}: {bend} at {step}");
            }
            assert!((0..COUNT).any(|step| slope(step, 2).abs() > 0.5), "{text} is flat");
        }
    }
}
