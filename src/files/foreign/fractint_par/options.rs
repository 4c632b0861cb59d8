//! The `key=value` words of a set of parameters.

use crate::{
    error::{Error, Result, excerpt},
    files::foreign::{container::EntryText, on_line},
    parameter::number,
};

/// One `key=value` of an entry, with the line on which it starts.
pub struct ParOption {
    pub key: String,
    pub value: String,
    pub line: usize,
}

impl ParOption {
    /// The parts of a value such as `1/2/3`, each parsed by `read`. An empty part is 0.
    pub fn list<T>(&self, read: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.value.split('/').map(|part| read(if part.is_empty() { "0" } else { part })).collect()
    }

    /// Whether it asks for anything, rather than spelling out that it is off.
    pub fn is_on(&self) -> bool {
        match self.key.as_str() {
            // 0 is a color.
            "biomorph" => self.value != "-1",
            "bailoutest" => true,
            _ => !["n", "no", "0", "0/0/0"].contains(&self.value.as_str()),
        }
    }

    fn placed(&self, error: Error) -> Error {
        on_line(self.line)(error.at_key(&self.key))
    }
}

/// The options of an entry, in order. Of two with the same key, the last counts.
pub struct ParOptions(pub Vec<ParOption>);

impl ParOptions {
    pub fn of(source: &EntryText) -> Self {
        let mut lines: Vec<(usize, String)> = Vec::new();
        for (line, text) in source.lines() {
            match lines.last_mut() {
                Some((_, open)) if open.ends_with('\\') => {
                    open.replace_range(open.len() - 1.., text);
                }
                _ => lines.push((line, text.to_owned())),
            }
        }
        Self(lines.iter().flat_map(|(line, text)| Self::on_line(*line, text).0).collect())
    }

    /// The options in `text`, which is on that line.
    pub fn on_line(line: usize, text: &str) -> Self {
        let option = |word: &str| {
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            let key = key.to_lowercase();
            ParOption {
                value: if key == "colors" { value.into() } else { value.to_lowercase() },
                key,
                line,
            }
        };
        Self(text.split_whitespace().map(option).collect())
    }

    pub fn get(&self, key: &str) -> Option<&ParOption> {
        self.0.iter().rfind(|option| option.key == key)
    }

    /// Calls `read` on the option with this key, if there is one, and places its error there.
    pub fn with<T>(
        &self,
        key: &str,
        read: impl FnOnce(&ParOption) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).map(|option| read(option).map_err(|error| option.placed(error))).transpose()
    }

    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).is_some_and(ParOption::is_on)
    }

    /// The value of `bailout`, unless that is 0, which asks for the usual one.
    pub fn bailout(&self) -> Result<Option<f64>> {
        let given = self.with("bailout", |option| match number::parse(&option.value)? {
            ..0.0 => Err(Error::new("it is negative").cure("give 0 for the usual one")),
            bailout => Ok(bailout),
        })?;
        Ok(given.filter(|&bailout| bailout > 0.0))
    }

    /// The version of Fractint that wrote the entry: 1960 for 19.60.
    pub fn release(&self) -> Result<u32> {
        const UNNUMBERED: u32 = 1730;
        const LATEST: u32 = 2004;
        let read = |option: &ParOption| match option.list(number::parse)?[..] {
            [0.0] => Ok(UNNUMBERED),
            [version @ 1.0..100.0] => Ok((100.0 * version).round() as u32),
            [release @ 100.0..10_000.0] if release.fract() == 0.0 => Ok(release as u32),
            _ => Err(Error::new(format!("`{}` is not a release", excerpt(&option.value)))
                .cure("write 19.60 as 1960")),
        };
        Ok(self.with("reset", read)?.unwrap_or(LATEST))
    }

    /// The value of `key`, or an empty text.
    pub fn text(&self, key: &str) -> &str {
        self.get(key).map_or("", |option| &option.value)
    }
}
