//! Fractint's colors: its `colors=` strings, and the VGA palette that it starts with.

use crate::error::{Error, Result, excerpt};

/// Red, green and blue, each from 0 to 255.
pub type ColorBytes = [u8; 3];

/// The number of colors in a Fractint palette.
pub const MAP_LENGTH: usize = 256;
/// Fractint's color for an entry that is not given: 40 of 63.
pub const UNSET: ColorBytes = [widened(40); 3];

/// The colors as the `style.palette` key takes them.
pub fn palette_text(colors: &[ColorBytes]) -> String {
    colors
        .iter()
        .map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// A `colors=` string: three digits of base 64 for each color, and `<n>` for n between two.
pub fn decode(code: &str) -> Result<Vec<ColorBytes>> {
    const DIGITS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
    let mut colors: Vec<ColorBytes> = Vec::new();
    let mut rest = code;
    let mut between = 0;
    while !rest.is_empty() && colors.len() <= MAP_LENGTH {
        let garbled = move || {
            Error::new(format!("the colors are garbled at `{}`", excerpt(rest)))
                .cure("copy the entry again")
        };
        if let Some((count, after)) = rest.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            let has_both_ends = !colors.is_empty() && !after.is_empty() && !after.starts_with('<');
            if !has_both_ends {
                return Err(garbled());
            }
            between = usize::from(count.parse::<u8>().map_err(|_| garbled())?);
            rest = after;
            continue;
        }
        let is_hex = rest.starts_with('#');
        let channel = |index: usize| {
            if is_hex {
                return u8::from_str_radix(rest.get(1 + 2 * index..3 + 2 * index)?, 16).ok();
            }
            DIGITS.find(rest.get(index..=index)?).map(|digit| digit as u8)
        };
        let [Some(red), Some(green), Some(blue)] = [0, 1, 2].map(channel) else {
            return Err(garbled());
        };
        let start = colors.last().copied().unwrap_or_default();
        let end = [red, green, blue];
        // Fractint interpolates the six-bit values, in whole numbers.
        let shift = if is_hex { 0 } else { 2 };
        for step in 1..=between + 1 {
            colors.push(std::array::from_fn(|channel| {
                let sum = step * usize::from(end[channel])
                    + (between + 1 - step) * usize::from(start[channel] >> shift);
                let value = ((sum + between.div_ceil(2)) / (between + 1)) as u8;
                if is_hex { value } else { widened(value) }
            }));
        }
        between = 0;
        rest = &rest[if is_hex { 7 } else { 3 }..];
    }
    if colors.len() > MAP_LENGTH {
        return Err(
            Error::new(format!("there are over {MAP_LENGTH} colors")).cure("copy the entry again")
        );
    }
    colors.resize(MAP_LENGTH, UNSET);
    Ok(colors)
}

/// A level from 0 to 63 as one from 0 to 255.
const fn widened(six_bits: u8) -> u8 {
    six_bits << 2 | six_bits >> 4
}

/// The VGA card's own palette, which Fractint starts with: 16 text colors, 16 grays, and a ring
/// of 24 hues at three saturations and three brightnesses.
pub fn vga() -> Vec<ColorBytes> {
    const GRAYS: [u8; 16] = [0, 5, 8, 11, 14, 17, 20, 24, 28, 32, 36, 40, 45, 50, 56, 63];
    const LEVELS: [[u8; 5]; 9] = [
        [0, 16, 31, 47, 63],
        [31, 39, 47, 55, 63],
        [45, 49, 54, 58, 63],
        [0, 7, 14, 21, 28],
        [14, 17, 21, 24, 28],
        [20, 22, 24, 26, 28],
        [0, 4, 8, 12, 16],
        [8, 10, 12, 14, 16],
        [11, 12, 13, 15, 16],
    ];
    let text = (0..16u8).map(|index| match index {
        6 => [42, 21, 0],
        _ => [2, 1, 0].map(|bit| 42 * (index >> bit & 1) + 21 * (index >> 3)),
    });
    // A channel rises for 4 hues, stays for 8, falls for 4 and rests for 8.
    let level = |hue: usize| (hue % 24).min(16usize.saturating_sub(hue % 24)).min(4);
    let rings = LEVELS.iter().flat_map(|levels| {
        (0..24).map(move |hue| [0, 16, 8].map(|phase| levels[level(hue + phase)]))
    });
    let all = text.chain(GRAYS.map(|gray| [gray; 3])).chain(rings).chain([[0; 3]; 8]);
    all.map(|color| color.map(widened)).collect()
}
