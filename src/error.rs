//! The one error type: where it happened, why, and what to do about it.

mod place;
mod prose;
mod wording;

use std::{fmt, io, path::Path};

pub(crate) use place::Place;
pub(crate) use prose::{Prose, Setting, SettingNames, naming};
pub(crate) use wording::{excerpt, nearest, printable, suggest};

/// The result of anything in fracterm that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A failure, worded for the person who has to mend it.
///
/// It displays as `place: cause; cure`, free of control codes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// The contents of an [`Error`], which are boxed to keep every `Result` small.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Details {
    kind: FailureKind,
    /// Innermost first: a parameter, then its line, then its file.
    places: Vec<Place>,
    cause: Prose,
    /// Empty if there is no advice to give.
    cure: Prose,
    /// The index of the faulty character in a typed text.
    mark: Option<usize>,
}

/// Tells real failures from the two early ends that callers treat differently.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum FailureKind {
    Failed,
    Canceled,
    ClosedPipe,
}

impl Error {
    pub(crate) fn new(cause: impl Into<Prose>) -> Self {
        Self::of_kind(FailureKind::Failed, cause.into())
    }

    pub(crate) fn canceled() -> Self {
        Self::of_kind(FailureKind::Canceled, "canceled".into())
    }

    /// A failure to read or write the file at `path`.
    pub(crate) fn file(path: &Path, error: io::Error) -> Self {
        Self::from(error).in_file(path)
    }

    fn of_kind(kind: FailureKind, cause: Prose) -> Self {
        Self(Box::new(Details {
            kind,
            places: Vec::new(),
            cause,
            cure: Prose::default(),
            mark: None,
        }))
    }

    /// Adds a place around those already named.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.places.push(place);
        self
    }

    pub(crate) fn in_file(self, path: impl AsRef<Path>) -> Self {
        self.at(Place::File(path.as_ref().into()))
    }

    pub(crate) fn at_key(self, key: impl Into<String>) -> Self {
        self.at(Place::Key(key.into()))
    }

    /// Adds advice on what to do about it.
    pub(crate) fn cure(mut self, cure: impl Into<Prose>) -> Self {
        self.0.cure = cure.into();
        self
    }

    /// Points at one character of the text that was typed.
    pub(crate) fn marking(mut self, index: usize) -> Self {
        self.0.mark = Some(index);
        self
    }

    pub(crate) fn mark(&self) -> Option<usize> {
        self.0.mark
    }

    /// The cause and the advice without the places, for showing beside the faulty field.
    pub(crate) fn explanation(&self) -> String {
        self.explanation_for(&Setting::flag)
    }

    /// The cause and the advice, as a front end with these `names` for settings words them.
    pub(crate) fn explanation_for(&self, names: SettingNames) -> String {
        let (cause, cure) = (self.0.cause.worded(names), self.0.cure.worded(names));
        if cure.is_empty() { cause } else { format!("{cause}; {cure}") }
    }

    /// This error as a front end with these `names` for the settings words it.
    pub(crate) fn worded(mut self, names: SettingNames) -> Self {
        self.0.cause = self.0.cause.worded(names).into();
        self.0.cure = self.0.cure.worded(names).into();
        self
    }

    /// The cause alone.
    pub(crate) fn cause(&self) -> String {
        self.0.cause.to_string()
    }

    /// The places named so far, innermost first.
    pub(crate) fn places(&self) -> &[Place] {
        &self.0.places
    }

    pub(crate) fn is_at_key(&self, key: &str) -> bool {
        self.places().iter().any(|place| matches!(place, Place::Key(own) if own == key))
    }

    /// The row of a list in which the fault lies, counted from 1.
    pub(crate) fn row(&self) -> Option<usize> {
        self.places().iter().find_map(|place| match place {
            Place::Row(row) => Some(*row),
            _ => None,
        })
    }

    pub(crate) fn is_canceled(&self) -> bool {
        self.0.kind == FailureKind::Canceled
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.0.kind == FailureKind::ClosedPipe
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for place in self.0.places.iter().rev() {
            write!(f, "{}: ", printable(&place.to_string()))?;
        }
        f.write_str(&self.explanation())
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        use io::ErrorKind as Io;
        let (cause, cure) = match error.kind() {
            Io::BrokenPipe => {
                return Self::of_kind(FailureKind::ClosedPipe, "the pipe is closed".into());
            }
            Io::NotFound => ("no such file or folder", "check the path"),
            Io::PermissionDenied => ("permission denied", "choose a place that you may use"),
            Io::ReadOnlyFilesystem => ("the disk is read-only", "choose another folder"),
            Io::StorageFull => ("the disk is full", "free some space or choose another disk"),
            Io::QuotaExceeded => ("your disk quota is used up", "free some space"),
            Io::FileTooLarge => ("the file is larger than allowed here", "lower its size"),
            Io::IsADirectory => ("this is a folder", "name a file"),
            Io::NotADirectory => ("part of the path is not a folder", "check the path"),
            _ => return Self::new(error.to_string()),
        };
        Self::new(cause).cure(cure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_from_the_outermost_place_to_the_cure() {
        let error =
            Error::new("too deep").cure("lower it").at_key("depth").in_file("a\x1b[2J.toml");
        assert_eq!(error.to_string(), "a\u{fffd}[2J.toml: depth: too deep; lower it");
    }

    #[test]
    fn each_front_end_words_the_cure_for_its_own_user() {
        let cure = naming("set ", Setting::Threshold, "").naming(" or ", Setting::NoFlatten, "");
        let error = Error::new("too dark").cure(cure);
        assert_eq!(error.to_string(), "too dark; set --threshold or --no-flatten");
        let form = |setting| (setting == Setting::Threshold).then(|| "Threshold".into());
        assert_eq!(error.explanation_for(&form), "too dark; set Threshold");
        assert_eq!(error.explanation_for(&|_| None), "too dark");
    }
}
