//! The user's own files: settings, saved scenes, and the state to resume.

pub mod resume;

use std::{
    fs,
    io::ErrorKind,
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use serde::{Deserialize, de::DeserializeOwned};

use super::{
    atomic::{self, Overwrite},
    paths::own_folders,
    text,
};
use crate::error::{Error, Place, Result, suggest};

const FORMAT: u32 = 1;
const KEYS: [&str; 6] = ["format", "glyphs", "colors", "cell_aspect", "background", "threads"];

/// The settings in `config.toml`. Each stands in for the option of the same name.
#[derive(Debug, Default, Clone, PartialEq, Deserialize)]
pub struct Config {
    pub glyphs: Option<Word>,
    pub colors: Option<Word>,
    pub cell_aspect: Option<Word>,
    pub background: Option<Word>,
    pub threads: Option<NonZeroUsize>,
}

/// A setting's value as it would be typed after its option, so that `256` needs no quotes.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(from = "toml::Value")]
pub struct Word(pub String);

impl From<toml::Value> for Word {
    fn from(value: toml::Value) -> Self {
        Self(value.as_str().map_or_else(|| value.to_string(), str::to_owned))
    }
}

impl Config {
    pub fn path() -> Option<PathBuf> {
        Some(own_folders()?.config_dir().join("config.toml"))
    }

    /// Reads the config file. One that is missing or unreadable leaves the defaults.
    pub fn load() -> Result<Self> {
        let Some(path) = Self::path().filter(|path| fs::File::open(path).is_ok()) else {
            return Ok(Self::default());
        };
        Self::parse(&text::read(&path)?).map_err(|error| error.in_file(path))
    }

    fn parse(text: &str) -> Result<Self> {
        let table: toml::Table = read_toml(text)?;
        if let Some(key) = table.keys().find(|key| !KEYS.contains(&key.as_str())) {
            return Err(Error::new("there is no such setting")
                .cure(suggest(key, KEYS))
                .at_key(key));
        }
        read_toml(text)
    }

    /// Sets one key in the file, leaving its other lines and comments as they are.
    pub fn keep(key: &str, value: &str) -> Result<PathBuf> {
        let path = Self::path().ok_or_else(no_home_folder)?;
        // Replacing a file needs only the right to its folder, and nobody has asked for force here.
        if path.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
            return Err(Error::new("the file is read-only")
                .cure("make it writable, or add the setting by hand")
                .in_file(path));
        }
        let old = match fs::read_to_string(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => format!("format = {FORMAT}\n"),
            read => read.map_err(|error| Error::file(&path, error))?,
        };
        write_with_folder(&path, &with_setting(&old, key, value))?;
        Ok(path)
    }
}

fn with_setting(text: &str, key: &str, value: &str) -> String {
    let setting = format!("{key} = {}", toml::Value::from(value));
    let is_other = |line: &&str| line.split('=').next().map(str::trim) != Some(key);
    let mut lines: Vec<&str> = text.lines().filter(is_other).collect();
    lines.push(&setting);
    lines.join("\n") + "\n"
}

fn no_home_folder() -> Error {
    Error::new("there is no home folder").cure("set HOME")
}

fn write_with_folder(path: &Path, text: &str) -> Result<()> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
    }
    atomic::write_bytes(path, Overwrite::Replace, text.as_bytes())
}

/// Reads `text`, unless its `format` is newer than this program's.
fn read_toml<T: DeserializeOwned>(text: &str) -> Result<T> {
    /// Only the `format` key of a file, which must be checked before the rest is read.
    #[derive(Deserialize)]
    struct Versioned {
        format: Option<u32>,
    }

    let placed = |error: toml::de::Error| {
        let line = Place::line_at(text, error.span().unwrap_or_default().start);
        Error::new(error.message()).cure("mend or remove the line").at(line)
    };
    match toml::from_str::<Versioned>(text).map_err(placed)?.format {
        Some(format) if format > FORMAT => {
            Err(Error::new(format!("format {format} is newer than this program's {FORMAT}"))
                .cure("update fracterm"))
        }
        _ => toml::from_str(text).map_err(placed),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mistakes_are_placed_and_explained() {
        let refusal = |text| Config::parse(text).unwrap_err().to_string();
        assert_eq!(
            refusal("colours = 16"),
            "colours: there is no such setting; did you mean `colors`?"
        );
        assert!(refusal("colors = 16\nthreads = 0").starts_with("line 2: "));
        assert!(refusal("format = 2\nnovelty = 1").starts_with("format 2 is newer"));
    }

    #[test]
    fn keeping_a_setting_leaves_the_rest_of_the_file() {
        let text = with_setting("# mine\nglyphs='ascii'\nthreads = 2", "glyphs", "octant");
        assert_eq!(text, "# mine\nthreads = 2\nglyphs = \"octant\"\n");
    }
}
