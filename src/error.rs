//! The one error type: where it happened, why, and what to do about it.

use std::{fmt, io, path::Path};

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
    places: Vec<String>,
    cause: String,
    cure: Option<String>,
}

/// Tells real failures from the two early ends that callers treat differently.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum FailureKind {
    Failed,
    Canceled,
    ClosedPipe,
}

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self::of_kind(FailureKind::Failed, cause.into())
    }

    pub(crate) fn canceled() -> Self {
        Self::of_kind(FailureKind::Canceled, "canceled".into())
    }

    /// A failure to read or write the file at `path`.
    pub(crate) fn file(path: &Path, error: io::Error) -> Self {
        Self::from(error).at(path.display())
    }

    fn of_kind(kind: FailureKind, cause: String) -> Self {
        Self(Box::new(Details { kind, places: Vec::new(), cause, cure: None }))
    }

    /// Adds a place around those already named.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.0.places.push(place.to_string());
        self
    }

    /// Adds advice on what to do about it.
    pub(crate) fn cure(mut self, cure: impl Into<String>) -> Self {
        self.0.cure = Some(cure.into());
        self
    }

    /// The cause and the advice without the places, for showing beside the faulty field.
    pub(crate) fn explanation(&self) -> String {
        printable(&match &self.0.cure {
            Some(cure) => format!("{}; {cure}", self.0.cause),
            None => self.0.cause.clone(),
        })
    }

    /// Whether `place` is among the places named.
    pub(crate) fn is_at(&self, place: &str) -> bool {
        self.0.places.iter().any(|named| named == place)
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
            write!(f, "{}: ", printable(place))?;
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

/// `text` made safe for a terminal: a control or direction code in it could command the screen.
pub(crate) fn printable(text: &str) -> String {
    text.chars()
        .map(|c| match c {
            '\t' | '\n' | '\r' => ' ',
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
            c if c.is_control() => '\u{fffd}',
            c => c,
        })
        .collect()
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The place `line N` of a byte offset in `text`.
pub(crate) fn line_at(text: &str, offset: usize) -> String {
    format!("line {}", text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1)
}

/// A cure for a mistyped name: the nearest of `known`, or else all of them.
pub(crate) fn suggest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.into_iter().collect();
    match nearest(typed, known.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None => format!("use one of {}", known.join(", ")),
    }
}

/// The name in `known` that `typed` most likely misspells.
pub(crate) fn nearest<'a>(
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed = excerpt(typed).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let contained = typed.len() > 2 && name.contains(&typed);
        strsim::jaro_winkler(&typed, &name).max(if contained { 0.85 } else { 0.0 })
    };
    known
        .into_iter()
        .map(|name| (likeness(name), name))
        .filter(|(score, _)| *score > 0.78)
        .min_by(|a, b| b.0.total_cmp(&a.0))
        .map(|(_, name)| name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_from_the_outermost_place_to_the_cure() {
        let error = Error::new("too deep").cure("lower it").at("depth").at("a\x1b[2J.toml");
        assert_eq!(error.to_string(), "a\u{fffd}[2J.toml: depth: too deep; lower it");
    }

    #[test]
    fn suggests_a_near_name_or_lists_them_all() {
        assert_eq!(suggest("dpeth", ["angle", "depth"]), "did you mean `depth`?");
        assert_eq!(suggest("zzz", ["angle", "depth"]), "use one of angle, depth");
    }
}
