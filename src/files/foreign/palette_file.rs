//! Palette files: Fractint's .map, GIMP's .gpl, and plain lists of colors.

use std::path::Path;

use super::{
    colors::{ColorBytes, MAP_LENGTH, UNSET, palette_text},
    on_line,
};
use crate::{
    error::{Error, Result, excerpt},
    files::{paths, text},
    scene::Palette,
};

/// Colors past this many in a file are ignored.
const MAX_COLORS: usize = 4096;

/// The colors of a palette file, as the `style.palette` key takes them.
pub fn read_palette(path: &Path) -> Result<String> {
    let text = text::read(path)?;
    let colors = match paths::extension(path).as_str() {
        "map" => rows(&text).map(|colors| palette_text(&colors[..colors.len().min(MAP_LENGTH)])),
        _ if text.starts_with("GIMP Palette") => rows(&text).map(|colors| palette_text(&colors)),
        _ => Palette::tidy(&text)
            .or_else(|error| rows(&text).map(|colors| palette_text(&colors)).map_err(|_| error)),
    };
    colors.map_err(|error| error.in_file(path))
}

/// The .map file of that name in `folder`, in any letter case, as DOS would find it.
pub fn read_map_beside(folder: &Path, name: &str) -> Result<Vec<ColorBytes>> {
    let path = paths::file_beside(folder, name, "map").ok_or_else(|| {
        Error::new(format!("{} is missing", excerpt(name))).cure("put it beside this file")
    })?;
    let mut colors = rows(&text::read(&path)?).map_err(|error| error.in_file(path))?;
    colors.resize(MAP_LENGTH, UNSET);
    Ok(colors)
}

/// Lines of red, green and blue, each followed by anything. Headers and remarks are passed over.
fn rows(text: &str) -> Result<Vec<ColorBytes>> {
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
    let colors: Vec<ColorBytes> = numeric.take(MAX_COLORS).map(color).collect::<Result<_>>()?;
    if colors.is_empty() {
        return Err(
            Error::new("it holds no colors").cure("give one on each line, such as 255 128 0")
        );
    }
    Ok(colors)
}
