//! Other programs' files. Each entry becomes an ordinary scene, or the reason why it cannot.

mod collection;
mod colors;
mod container;
mod fractint_formula;
mod fractint_ifs;
mod fractint_l;
mod fractint_par;
mod fractint_types;
mod fraktaler3;
mod kalles;
mod l_system_text;
mod location;
mod palette_file;
#[cfg(test)]
mod tests;

use std::{fmt::Display, path::Path};

use self::collection::Collection;
pub use self::{
    kalles::is_kalles_location, l_system_text::is_whole_system, palette_file::read_palette,
};

use super::{entry::Entry, paths};
use crate::{
    error::{Error, Place, Result},
    scene::{Overrides, Scene, presets},
};

/// The most text that is made into scenes at once, which takes a few seconds if it is all short
/// entries. That is ten times the largest collection known.
const MAX_BYTES: usize = 2 << 20;

/// The kinds of file from other programs that can be opened.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ForeignFormat {
    LSystems,
    /// One L-system as a book, L-Py or cpfg writes it.
    LSystemText,
    Ifs,
    Par,
    Formulas,
    Kalles,
    Fraktaler3,
}

impl ForeignFormat {
    /// The format of a file, by its extension or else its content. None for fracterm's own scenes.
    pub fn of(path: &Path, text: &str) -> Option<Self> {
        let starts = |word: &str| {
            let begins = |line: &str| {
                line.trim_start()
                    .get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            text.lines().take(10_000).any(begins)
        };
        match paths::extension(path).as_str() {
            _ if text.lines().take(10_000).any(names_family) => None,
            "l" | "lpy" | "lsys" | "txt" if l_system_text::is_system(text) => {
                Some(Self::LSystemText)
            }
            "l" => Some(Self::LSystems),
            "ifs" => Some(Self::Ifs),
            "par" => Some(Self::Par),
            "frm" => Some(Self::Formulas),
            "kfr" => Some(Self::Kalles),
            _ if path.to_string_lossy().to_lowercase().ends_with(".f3.toml") => {
                Some(Self::Fraktaler3)
            }
            _ if starts("location.") || starts("[location]") || starts("program") => {
                Some(Self::Fraktaler3)
            }
            "toml" => None,
            _ if starts("Re:") => Some(Self::Kalles),
            _ if starts("reset") => Some(Self::Par),
            _ if l_system_text::is_system(text) => Some(Self::LSystemText),
            _ if starts("axiom") && text.contains('{') => Some(Self::LSystems),
            _ => None,
        }
    }

    /// Every entry of `text`, which was read from `path`.
    pub fn entries(self, path: &Path, text: &str) -> Result<Vec<Entry>> {
        let overrides = Overrides::default();
        if let Some(entry) = self.single_scene(path, text, &overrides) {
            return Ok(vec![entry]);
        }
        let collection = Collection::new(self, path, text)?;
        if text.len() > MAX_BYTES {
            return Err(Error::new("the file is too long to read all of its entries")
                .cure("pick one with --entry NAME, or split it into files under 2 MB"));
        }
        Ok((0..collection.names().len()).map(|index| collection.entry(index, &overrides)).collect())
    }

    /// The entry whose index `pick` finds among the names. No other entry is read.
    pub fn entry(
        self,
        path: &Path,
        text: &str,
        overrides: &Overrides,
        pick: impl FnOnce(&[String]) -> Result<usize>,
    ) -> Result<Entry> {
        if let Some(entry) = self.single_scene(path, text, overrides) {
            pick(std::slice::from_ref(&entry.name))?;
            return Ok(entry);
        }
        let collection = Collection::new(self, path, text)?;
        Ok(collection.entry(pick(collection.names())?, overrides))
    }

    /// The entry of a format that holds one scene, named after its file; none for the others.
    fn single_scene(self, path: &Path, text: &str, overrides: &Overrides) -> Option<Entry> {
        let (family, read): (_, fn(&str, &mut Import) -> Result<()>) = match self {
            Self::Kalles => ("escape-time", kalles::read),
            Self::Fraktaler3 => ("escape-time", fraktaler3::read),
            Self::LSystemText => ("l-system", l_system_text::read),
            Self::LSystems | Self::Ifs | Self::Par | Self::Formulas => return None,
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let entry = Import::run(stem.trim_end_matches(".f3"), family, overrides, |import| {
            if text.len() > MAX_BYTES {
                return Err(Error::new("this is too long for one scene").cure("keep it under 2 MB"));
            }
            read(text, import)
        });
        Some(Entry { scene: entry.scene.map_err(|error| error.in_file(path)), ..entry })
    }
}

/// Whether this is the line of a scene file that names its family.
fn names_family(line: &str) -> bool {
    line.split_once('=').is_some_and(|(key, _)| key.trim().eq_ignore_ascii_case("family"))
}

/// The scene of a whole L-system that was pasted; none if `text` is anything less.
pub fn pasted_system(text: &str) -> Option<Entry> {
    let text = super::text::with_plain_line_ends(text);
    let read = |import: &mut Import| l_system_text::read(&text, import);
    is_whole_system(&text)
        .then(|| Import::run("Pasted L-system", "l-system", &Overrides::default(), read))
}

/// A scene being made from another program's entry, with warnings about what is left out.
struct Import {
    scene: Scene,
    overrides: Overrides,
    warnings: Vec<String>,
}

impl Import {
    /// Lets `read` change the default scene of `family`, and checks the result.
    fn run(
        name: &str,
        family: &str,
        overrides: &Overrides,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Entry {
        let scene = presets::named(family).expect("the family is in the list");
        let mut import = Self { scene, overrides: overrides.clone(), warnings: Vec::new() };
        let outcome = import
            .set("title", name)
            .and_then(|()| read(&mut import))
            .and_then(|()| overrides.check(&import.scene));
        Entry { warnings: import.warnings, ..Entry::new(name, outcome.map(|()| import.scene)) }
    }

    fn set(&mut self, key: &str, value: impl Display) -> Result<()> {
        let outcome = self.scene.set(key, &value.to_string());
        if self.overrides.replaces(key) { Ok(()) } else { outcome }
    }

    fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }
}

/// Places an error on a line of the file.
fn on_line(number: usize) -> impl Fn(Error) -> Error {
    move |error| error.at(Place::Line(number))
}

/// The refusal of something that would come out as another fractal.
fn unsupported(what: impl Display) -> Error {
    Error::new(format!("fracterm cannot draw {what}")).cure("open it in the program that wrote it")
}
