//! Fractint's formulas: the entries of a .frm file, and finding the one that a set of parameters names.

use std::path::{Path, PathBuf};

use super::{
    Import,
    container::{self, EntryText},
    on_line,
};
use crate::{
    error::{Error, Place, Result, excerpt},
    files::{paths::file_beside, text},
};

/// Fractint keeps no more of a formula's name than this.
const MAX_NAME_LENGTH: usize = 18;
/// The names that Fractint and its successor give their own collection.
const USUAL_FILES: [&str; 2] = ["fractint.frm", "id.frm"];

/// A formula on one line, in two parts: before the colon, and after it.
pub struct FormulaText {
    pub start: String,
    pub step: String,
}

impl FormulaText {
    /// Makes `import` a scene of this formula.
    pub fn set(&self, import: &mut Import) -> Result<()> {
        import.set("dialect", "fractint")?;
        import.set("start", &self.start)?;
        import.set("step", &self.step)
    }
}

/// A formula from a file, with what its header says and where it stands.
pub struct Formula {
    pub text: FormulaText,
    /// What stands in round brackets after the name, in lower case.
    pub symmetry: Option<String>,
    /// What stands in square brackets there, such as `function=cos`.
    pub options: String,
    /// The line of the header, and that of each character of the start and of the step.
    line: usize,
    start_lines: Vec<usize>,
    step_lines: Vec<usize>,
    /// Its name and perhaps its file, if another entry has asked for it.
    places: Vec<Place>,
}

/// A character of a formula, and the number of its line.
type CharOnLine = (char, usize);

impl Formula {
    pub fn of(source: &EntryText) -> Self {
        let mut joined: Vec<CharOnLine> = Vec::new();
        for (number, line) in source.lines() {
            let is_continued = line.ends_with('\\') && !line.ends_with(",\\");
            let end = if is_continued { "" } else { ", " };
            let line = line.trim_end_matches(['\\', ',']).replace('\t', " ") + end;
            joined.extend(line.chars().map(|c| (c, number)));
        }
        let (start, step) = match joined.iter().position(|&(c, _)| c == ':') {
            Some(colon) => (&joined[..colon], &joined[colon + 1..]),
            None => (&[][..], &joined[..]),
        };
        let (start, start_lines) = trimmed(start).iter().copied().unzip();
        let (step, step_lines) = trimmed(step).iter().copied().unzip();

        let after_name = &source.header[source.formula_name().len()..];
        let symmetry = between(after_name, '(', ')').replace([' ', '\t'], "").to_lowercase();
        Self {
            text: FormulaText { start, step },
            symmetry: Some(symmetry).filter(|name| !["", "nosym"].contains(&name.as_str())),
            options: between(after_name, '[', ']').into(),
            line: source.line,
            start_lines,
            step_lines,
            places: Vec::new(),
        }
    }

    /// Places an error in the scene's `start` or `step` where that is written. Others pass unchanged.
    pub fn placed(&self, error: Error) -> Error {
        let lines = if error.is_at_key("start") {
            &self.start_lines
        } else if error.is_at_key("step") {
            &self.step_lines
        } else {
            return error;
        };
        let line = error.mark().and_then(|mark| lines.get(mark).or(lines.last()));
        self.places.iter().cloned().fold(on_line(*line.unwrap_or(&self.line))(error), Error::at)
    }
}

/// `part` without the blanks and commas at its ends.
fn trimmed(mut part: &[CharOnLine]) -> &[CharOnLine] {
    while let [(',' | ' ', _), rest @ ..] | [rest @ .., (',' | ' ', _)] = part {
        part = rest;
    }
    part
}

/// What follows `open` in `text`, up to any `close`.
fn between(text: &str, open: char, close: char) -> &str {
    text.split_once(open).and_then(|(_, rest)| rest.split(close).next()).unwrap_or_default()
}

/// The formula `name` among the `entries` of the file at `path`, or of the file being opened.
fn among(entries: &[EntryText], name: &str, path: Option<&Path>) -> Option<Result<Formula>> {
    let name = name.to_lowercase();
    let own_name = |entry: &EntryText| {
        let own = entry.formula_name().to_lowercase();
        own.strip_prefix("frm:").unwrap_or(&own).to_owned()
    };
    let kept = |name: &str| name.chars().take(MAX_NAME_LENGTH).collect::<String>();
    let wanted = kept(&name);
    let matching = entries.iter().filter(|entry| kept(&own_name(entry)) == wanted);
    // The whole name goes before its start, and a closed entry before an open one.
    let entry = matching.min_by_key(|entry| (own_name(entry) != name, entry.body.is_none()))?;

    let mut places = vec![Place::named(excerpt(entry.formula_name()))];
    places.extend(path.map(|path| Place::File(path.into())));
    Some(match entry.body {
        Some(_) => Ok(Formula { places, ..Formula::of(entry) }),
        None => {
            Err(places.iter().cloned().fold(on_line(entry.line)(container::unclosed()), Error::at))
        }
    })
}

/// The formula `name`: among the `siblings` of the entry that asks for it, or else in `file`, in
/// `folder` or in `../formula`.
pub fn find(
    name: &str,
    file: Option<&str>,
    siblings: &[EntryText],
    folder: &Path,
) -> Result<Formula> {
    if let Some(formula) = among(siblings, name, None) {
        return formula;
    }
    let names = file.map_or(USUAL_FILES.into(), |file| {
        if file.eq_ignore_ascii_case(USUAL_FILES[0]) { USUAL_FILES.into() } else { vec![file] }
    });
    let folders = [folder.to_owned(), folder.join("../formula")];
    let in_folders = |name: &&str| {
        folders.iter().filter_map(|folder| file_beside(folder, name, "frm")).collect::<Vec<_>>()
    };
    let files: Vec<PathBuf> = names.iter().flat_map(in_folders).collect();
    for path in &files {
        let text = text::read(path)?;
        let entries = container::split(&text).map_err(|error| error.in_file(path))?;
        if let Some(formula) = among(&entries, name, Some(path)) {
            return formula;
        }
    }
    Err(match files.first() {
        Some(path) => Error::new(format!("{} has no formula `{}`", path.display(), excerpt(name)))
            .cure("get the version of that file which has it"),
        None => Error::new(format!(
            "the formula `{}` is in {}, which is neither in {} nor in {}",
            excerpt(name),
            excerpt(names[0]),
            folders[0].join(".").display(),
            folders[1].display()
        ))
        .cure("put it in one of those"),
    })
}
