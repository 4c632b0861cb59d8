//! Sentences that name settings, which each front end calls by names of its own.
//!
//! The command line and the library call a setting by its flag. A form calls it by the label of a
//! field, and leaves out advice that it has no field for.

use std::fmt;

use clap::ValueEnum;

use super::printable;

/// Something that the user can set. Its flag is its name in lower case: `--no-flatten`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Setting {
    As,
    Channel,
    Column,
    Crop,
    Decimal,
    Delay,
    Despeckle,
    Effort,
    Embed,
    Fit,
    /// The method, where it is named for what it does to another flag or to the reading of a file.
    #[value(name = "method")]
    FixedMethod,
    Flatten,
    Foreground,
    KeepFrame,
    Label,
    Mask,
    Method,
    NoFlatten,
    Outline,
    Page,
    Region,
    Repeats,
    Scale,
    Series,
    Sheet,
    Size,
    Sizes,
    Skeleton,
    Steps,
    Stroke,
    Threshold,
}

impl Setting {
    pub fn flag(self) -> Option<String> {
        Some(format!("--{}", self.to_possible_value()?.get_name()))
    }
}

/// What a front end calls a setting, or `None` if its user cannot set that.
pub type SettingNames<'a> = &'a dyn Fn(Setting) -> Option<String>;

/// Text for the user, of which some phrases name a setting. It displays with flags.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Prose(Vec<Phrase>);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Phrase {
    Plain(String),
    Naming { before: String, setting: Setting, after: String },
}

/// A phrase that names `setting` between two texts. A front end without that setting leaves out
/// all three, so the texts should hold the punctuation that joins the phrase to its sentence.
pub fn naming(before: &str, setting: Setting, after: &str) -> Prose {
    Prose(vec![Phrase::Naming { before: before.into(), setting, after: after.into() }])
}

impl Prose {
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// Appends a phrase that names `setting`: see [`naming`].
    pub fn naming(self, before: &str, setting: Setting, after: &str) -> Self {
        self.then(naming(before, setting, after))
    }

    /// The text as a front end with these `names` shows it, free of control codes.
    pub fn worded(&self, names: SettingNames) -> String {
        let words = self.0.iter().filter_map(|phrase| match phrase {
            Phrase::Plain(text) => Some(text.clone()),
            Phrase::Naming { before, setting, after } => {
                Some(format!("{before}{}{after}", names(*setting)?))
            }
        });
        printable(&words.collect::<String>())
    }
}

impl<T: Into<String>> From<T> for Prose {
    fn from(text: T) -> Self {
        Self(vec![Phrase::Plain(text.into())])
    }
}

impl fmt::Display for Prose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(&Setting::flag))
    }
}
