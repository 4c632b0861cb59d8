//! Palettes in other programs' forms: Fractint's .map files and `colors=` strings, GIMP's .gpl
//! files, and plain lists.

use std::{fs, path::Path};

use super::on_line;
use crate::{
    error::{Error, Result, excerpt},
    files::{paths, text},
    scene::Palette,
};

pub type Color = [u8; 3];

const MAP_LENGTH: usize = 256;
/// Fractint's color for an entry that is not given: 40 of 63.
const UNSET: Color = [widened(40); 3];

/// The colors as the `style.palette` key takes them.
pub fn spell(colors: &[Color]) -> String {
    colors
        .iter()
        .map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"))
        .collect::<Vec<_>>()
        .join(" ")
}

/// The colors of a palette file, as the `style.palette` key takes them.
pub fn read_palette(path: &Path) -> Result<String> {
    let text = text::read(path)?;
    let colors = match paths::extension(path).as_str() {
        "map" => rows(&text).map(|colors| spell(&colors[..colors.len().min(MAP_LENGTH)])),
        _ if text.starts_with("GIMP Palette") => rows(&text).map(|colors| spell(&colors)),
        _ => Palette::tidy(&text)
            .or_else(|error| rows(&text).map(|colors| spell(&colors)).map_err(|_| error)),
    };
    colors.map_err(|error| error.at(path.display()))
}

/// The .map file of that name in `folder`, in any letter case, as DOS would find it.
pub fn read_map_beside(folder: &Path, name: &str) -> Result<Vec<Color>> {
    let name = name.rsplit(['/', '\\']).next().unwrap_or_default();
    let name = if name.contains('.') { name.to_owned() } else { format!("{name}.map") };
    let files = fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
    let path = files
        .filter(|file| file.file_name().eq_ignore_ascii_case(&name))
        .map(|file| file.path())
        .find(|path| path.is_file());
    let path = path.ok_or_else(|| {
        Error::new(format!("{} is missing", excerpt(&name))).cure("put it beside this file")
    })?;
    let mut colors = rows(&text::read(&path)?).map_err(|error| error.at(path.display()))?;
    colors.resize(MAP_LENGTH, UNSET);
    Ok(colors)
}

/// Lines of red, green and blue, each followed by anything. Headers and remarks are passed over.
fn rows(text: &str) -> Result<Vec<Color>> {
    let color = |(line, text): (usize, &str)| {
        let words = text.split(|c: char| !c.is_ascii_digit()).filter(|word| !word.is_empty());
        match words.map_while(|word| word.parse::<u32>().ok()).take(3).collect::<Vec<_>>()[..] {
            [red, green, blue] => Ok([red, green, blue].map(|channel| channel as u8)),
            _ => Err(on_line(line)(
                Error::new("this is not a color").cure("give red, green and blue from 0 to 255"),
            )),
        }
    };
    let numeric = (1..)
        .zip(text.lines())
        .filter(|(_, text)| text.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let colors: Vec<Color> = numeric.take(4096).map(color).collect::<Result<_>>()?;
    if colors.is_empty() {
        return Err(
            Error::new("it holds no colors").cure("give one on each line, such as 255 128 0")
        );
    }
    Ok(colors)
}

/// A `colors=` string: three digits of base 64 for each color, and `<n>` for n between two.
pub fn decode(code: &str) -> Result<Vec<Color>> {
    const DIGITS: &str = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
    let (mut colors, mut rest, mut between) = (Vec::<Color>::new(), code, 0);
    while !rest.is_empty() && colors.len() <= MAP_LENGTH {
        let garbled = move || {
            Error::new(format!("the colors are garbled at `{}`", excerpt(rest)))
                .cure("copy the entry again")
        };
        if let Some((count, after)) = rest.strip_prefix('<').and_then(|rest| rest.split_once('>')) {
            (between, rest) = (usize::from(count.parse::<u8>().map_err(|_| garbled())?), after);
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
        let (end, start) = ([red, green, blue], colors.last().copied().unwrap_or_default());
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
        (between, rest) = (0, &rest[if is_hex { 7 } else { 3 }..]);
    }
    if colors.len() > MAP_LENGTH {
        return Err(
            Error::new(format!("there are over {MAP_LENGTH} colors")).cure("copy the entry again")
        );
    }
    colors.resize(MAP_LENGTH, UNSET);
    Ok(colors)
}

const fn widened(six_bits: u8) -> u8 {
    six_bits << 2 | six_bits >> 4
}

/// The VGA card's own palette, which Fractint starts with: 16 text colors, 16 grays, and a ring
/// of 24 hues at three saturations and three brightnesses.
pub fn vga() -> Vec<Color> {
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
