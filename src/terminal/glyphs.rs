//! The characters that stand for small grids of pixels.

use std::{array, sync::LazyLock};

use clap::ValueEnum;
use ratatui::symbols::{braille::BRAILLE, pixel};

/// A set of characters, each of which shows a small grid of pixels in one cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Glyphs {
    Braille,
    HalfBlock,
    Quadrant,
    Sextant,
    Octant,
    Ascii,
}

/// The characters that a terminal can show.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    Unicode,
    /// Half blocks, box lines and arrows, as in a console font.
    Blocks,
    Ascii,
}

/// Characters with the pixels that they cover, two to a row from the top.
const ASCII_SHAPES: [(char, [&str; 3]); 20] = [
    ('`', ["#.", "..", ".."]),
    ('\'', [".#", "..", ".."]),
    ('"', ["##", "..", ".."]),
    ('-', ["..", "##", ".."]),
    (',', ["..", "..", "#."]),
    ('.', ["..", "..", ".#"]),
    ('_', ["..", "..", "##"]),
    ('|', ["#.", "#.", "#."]),
    ('|', [".#", ".#", ".#"]),
    ('/', [".#", "#.", "#."]),
    ('/', [".#", ".#", "#."]),
    ('\\', ["#.", "#.", ".#"]),
    ('\\', ["#.", ".#", ".#"]),
    ('<', [".#", "#.", ".#"]),
    ('>', ["#.", ".#", "#."]),
    ('L', ["#.", "#.", "##"]),
    ('J', [".#", ".#", "##"]),
    ('*', ["##", "##", ".."]),
    ('o', ["..", "##", "##"]),
    ('#', ["##", "##", "##"]),
];

/// For each pattern of six pixels, the shape that differs from it least.
static ASCII: LazyLock<[char; 64]> = LazyLock::new(|| {
    array::from_fn(|pattern| {
        let misses = |rows: &[&str; 3]| {
            let pixels = rows.iter().flat_map(|row| row.bytes()).enumerate();
            pixels.filter(|&(i, pixel)| (pixel == b'#') != (pattern >> i & 1 == 1)).count()
        };
        let closest = ASCII_SHAPES.iter().min_by_key(|(_, rows)| misses(rows));
        closest.map_or(' ', |&(shape, _)| shape)
    })
});

impl Glyphs {
    /// Pixels across and down one cell.
    pub fn grid(self) -> (u32, u32) {
        match self {
            Self::HalfBlock => (1, 2),
            Self::Quadrant => (2, 2),
            Self::Sextant | Self::Ascii => (2, 3),
            Self::Braille | Self::Octant => (2, 4),
        }
    }

    /// The character for `pattern`, whose bits are the cell's pixels in reading order.
    pub fn symbol(self, pattern: u8) -> char {
        let pattern = usize::from(pattern);
        match self {
            // Some fonts draw the empty dots of blank braille.
            _ if pattern == 0 => ' ',
            Self::Braille => BRAILLE[pattern],
            Self::HalfBlock => [' ', '▀', '▄', '█'][pattern],
            Self::Quadrant => pixel::QUADRANTS[pattern],
            Self::Sextant => pixel::SEXTANTS[pattern],
            Self::Octant => pixel::OCTANTS[pattern],
            Self::Ascii => ASCII[pattern],
        }
    }

    /// Whether a glyph's pixels fill their part of the cell.
    pub fn is_solid(self) -> bool {
        !matches!(self, Self::Braille | Self::Ascii)
    }

    /// The characters to use once these glyphs are chosen, since the choice says more of the font
    /// than the locale does.
    pub fn charset(self, detected: Charset) -> Charset {
        match self {
            Self::Ascii => Charset::Ascii,
            Self::HalfBlock if detected != Charset::Unicode => Charset::Blocks,
            _ => Charset::Unicode,
        }
    }
}

/// Characters that a console font lacks, and what stands in for them there and in ASCII.
const CONSOLE_STAND_INS: [(&str, char); 8] = [
    ("▸", '>'),
    ("◂", '<'),
    ("…", '~'),
    ("−–—", '-'),
    ("╭", '┌'),
    ("╮", '┐'),
    ("╰", '└'),
    ("╯", '┘'),
];
const ASCII_STAND_INS: [(&str, char); 20] = [
    ("─·", '-'),
    ("│", '|'),
    ("┌┐└┘", '+'),
    ("▀▄█", '#'),
    ("←≤", '<'),
    ("→≥", '>'),
    ("↑", '^'),
    ("↓", 'v'),
    ("•", '*'),
    ("×", 'x'),
    ("±≈", '~'),
    ("°", ' '),
    ("²", '2'),
    ("³", '3'),
    ("’", '\''),
    ("ńⁿ", 'n'),
    ("ᵢ", 'i'),
    ("Σ", 'S'),
    ("κ", 'k'),
    ("₀", '0'),
];

impl Charset {
    /// `c`, or the nearest character in this set.
    pub fn substitute(self, c: char) -> char {
        let stand_in = |table: &[(&str, char)], c| {
            table.iter().find(|(many, _)| many.contains(c)).map(|&(_, one)| one)
        };
        let console =
            if BRAILLE.contains(&c) { '.' } else { stand_in(&CONSOLE_STAND_INS, c).unwrap_or(c) };
        match self {
            Self::Unicode => c,
            Self::Ascii if !console.is_ascii() => {
                stand_in(&ASCII_STAND_INS, console).unwrap_or('?')
            }
            Self::Blocks | Self::Ascii => console,
        }
    }
}
