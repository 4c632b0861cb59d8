//! Colors brought down to what the terminal has, by distance in Oklab.

use std::{array, sync::LazyLock};

use clap::ValueEnum;
use ratatui::style::Color;

/// Red, green and blue of sRGB, each from 0 to 255.
pub type Rgb8 = [u8; 3];

/// How many colors the terminal has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum ColorDepth {
    #[value(name = "truecolor")]
    True,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    None,
}

/// How light the terminal's own background is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Shade {
    Dark,
    Light,
    #[value(skip)]
    Unknown,
}

/// The sixteen named colors in the order of their codes, between VGA's values and xterm's.
pub const BASIC: [(Color, Rgb8); 16] = [
    (Color::Black, [0, 0, 0]),
    (Color::Red, [190, 0, 0]),
    (Color::Green, [0, 180, 0]),
    (Color::Yellow, [190, 150, 0]),
    (Color::Blue, [0, 0, 190]),
    (Color::Magenta, [180, 0, 180]),
    (Color::Cyan, [0, 180, 180]),
    (Color::Gray, [200, 200, 200]),
    (Color::DarkGray, [105, 105, 105]),
    (Color::LightRed, [255, 70, 70]),
    (Color::LightGreen, [70, 255, 70]),
    (Color::LightYellow, [255, 255, 70]),
    (Color::LightBlue, [88, 88, 255]),
    (Color::LightMagenta, [255, 70, 255]),
    (Color::LightCyan, [70, 255, 255]),
    (Color::White, [255, 255, 255]),
];

const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
const FIRST_CUBE: usize = 16;
const FIRST_GRAY: usize = 232;
/// How much the variance of a dithered mix counts against it.
const SPECKLE: f32 = 0.1;

static PALETTE: LazyLock<[Oklab; 256]> =
    LazyLock::new(|| array::from_fn(|i| Oklab::of(indexed(i))));

impl ColorDepth {
    pub fn nearest(self, color: Rgb8) -> Color {
        match self {
            Self::True => Color::Rgb(color[0], color[1], color[2]),
            Self::Indexed => Color::Indexed(closest(color, neighbors(color)) as u8),
            Self::Basic => BASIC[closest(color, 0..BASIC.len())].0,
            Self::None => Color::Reset,
        }
    }

    /// The terminal's nearest color to `color`. Sixteen colors are too few for that alone, so there
    /// it is mixed with a second, which is chosen where `threshold` is below the second's share.
    pub fn dithered(self, color: Rgb8, threshold: f32) -> Color {
        if self != Self::Basic {
            return self.nearest(color);
        }
        let wanted = Oklab::of(color);
        let first = closest(color, 0..BASIC.len());
        let off_first = wanted.distance(PALETTE[first]);
        let mixes = (0..BASIC.len()).filter(|&second| second != first).map(|second| {
            let apart = PALETTE[first].distance(PALETTE[second]);
            let along = (off_first + apart - wanted.distance(PALETTE[second])) / (2.0 * apart);
            let share = along.max(0.0);
            // Colors far apart mix to speckle, however right the mean.
            let speckle = SPECKLE * share * (1.0 - share) * apart;
            let error = off_first - share * share * apart + speckle;
            (error, second, share)
        });
        let best =
            mixes.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(.., share)| threshold < share);
        BASIC[best.map_or(first, |(_, second, _)| second)].0
    }

    /// The nearest color for marks on the terminal's own background.
    pub fn ink(self, color: Rgb8) -> Color {
        match self.nearest(color) {
            // A theme may give any of these the background's own color.
            Color::Black | Color::DarkGray | Color::Gray | Color::White => Color::Reset,
            color => color,
        }
    }
}

impl Shade {
    pub fn of(background: Rgb8) -> Self {
        if lightness(background) < 0.6 { Self::Dark } else { Self::Light }
    }
}

/// The red, green and blue of a cell's color; none for the terminal's own.
pub fn rgb(color: Color) -> Option<Rgb8> {
    match color {
        Color::Rgb(red, green, blue) => Some([red, green, blue]),
        Color::Indexed(index) => Some(indexed(index.into())),
        named => BASIC.iter().find(|(name, _)| *name == named).map(|&(_, rgb)| rgb),
    }
}

/// Perceived lightness, from 0 to 1.
pub fn lightness(color: Rgb8) -> f32 {
    Oklab::of(color).0[0]
}

/// Bayer's ordered-dither threshold for a pixel, between 0 and 1.
pub fn dither_threshold(x: i64, y: i64) -> f32 {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    (f32::from(BAYER[(y & 3) as usize][(x & 3) as usize]) + 0.5) / 16.0
}

/// A color in the Oklab space, where distance follows perceived difference.
#[derive(Clone, Copy)]
struct Oklab([f32; 3]);

impl Oklab {
    fn of([r, g, b]: Rgb8) -> Self {
        let [lightness, a, b, _] = colorgrad::Color::from_rgba8(r, g, b, 255).to_oklaba();
        Self([lightness, a, b])
    }

    /// The squared distance. Hue and chroma count extra, or muted colors would all turn gray.
    fn distance(self, other: Self) -> f32 {
        let [l, a, b] = array::from_fn(|i| self.0[i] - other.0[i]);
        l * l + 2.0 * (a * a + b * b)
    }
}

fn indexed(index: usize) -> Rgb8 {
    match index {
        ..FIRST_CUBE => BASIC[index].1,
        FIRST_CUBE..FIRST_GRAY => {
            [36, 6, 1].map(|place| CUBE_LEVELS[(index - FIRST_CUBE) / place % 6])
        }
        _ => [8 + 10 * (index - FIRST_GRAY) as u8; 3],
    }
}

fn closest(color: Rgb8, candidates: impl Iterator<Item = usize>) -> usize {
    let wanted = Oklab::of(color);
    let distances = candidates.map(|index| (wanted.distance(PALETTE[index]), index));
    distances.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, index)| index)
}

/// The corners of the color cube around `color`, and the grays. Themes change the first sixteen.
fn neighbors(color: Rgb8) -> impl Iterator<Item = usize> {
    let [r, g, b] = color.map(|value| CUBE_LEVELS[1..5].partition_point(|&level| level <= value));
    let lowest = FIRST_CUBE + 36 * r + 6 * g + b;
    [0, 1, 6, 7, 36, 37, 42, 43].into_iter().map(move |step| lowest + step).chain(FIRST_GRAY..256)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_color_that_the_terminal_has_is_kept() {
        for index in FIRST_CUBE..256 {
            assert_eq!(ColorDepth::Indexed.nearest(indexed(index)), Color::Indexed(index as u8));
        }
        for (name, color) in BASIC {
            assert_eq!(ColorDepth::Basic.dithered(color, 0.03), name);
        }
    }
}
