//! The characters that stand for small grids of pixels.

use std::{array, sync::LazyLock};

use clap::ValueEnum;
use ratatui::symbols::{braille::BRAILLE, pixel};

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
        let likest = ASCII_SHAPES.iter().min_by_key(|(_, rows)| misses(rows));
        likest.map_or(' ', |&(shape, _)| shape)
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

    /// The characters that someone who chose these glyphs has, or wants.
    pub fn charset(self, detected: Charset) -> Charset {
        match self {
            Self::Ascii => Charset::Ascii,
            Self::HalfBlock if detected != Charset::Unicode => Charset::Blocks,
            _ => Charset::Unicode,
        }
    }
}

impl Charset {
    /// `c`, or the nearest character in this set.
    pub fn substitute(self, c: char) -> char {
        match (self, c) {
            (Self::Unicode, _) | (_, ' '..='~') => c,
            (_, '▸' | '›') => '>',
            (_, '◂' | '‹') => '<',
            (_, '…') => '~',
            (_, '\u{2800}'..='\u{28ff}') => '.',
            (_, '−' | '–' | '—') => '-',
            (Self::Blocks, '╭') => '┌',
            (Self::Blocks, '╮') => '┐',
            (Self::Blocks, '╰') => '└',
            (Self::Blocks, '╯') => '┘',
            (Self::Blocks, _) => c,
            (_, '─') => '-',
            (_, '│') => '|',
            (_, '\u{2500}'..='\u{257f}') => '+',
            (_, '\u{2580}'..='\u{259f}') => '#',
            (_, '←' | '≤') => '<',
            (_, '→' | '≥') => '>',
            (_, '↑') => '^',
            (_, '↓') => 'v',
            (_, '·') => '-',
            (_, '•' | '●') => '*',
            (_, '×') => 'x',
            (_, '±' | '≈') => '~',
            (_, '°') => ' ',
            (_, '²') => '2',
            (_, '³') => '3',
            (_, '’') => '\'',
            (_, 'ń') => 'n',
            _ => '?',
        }
    }
}
