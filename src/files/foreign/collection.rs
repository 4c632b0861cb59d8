//! A file of named Fractint entries, of which only those that are asked for become scenes.

use std::{collections::HashMap, path::Path};

use super::{
    ForeignFormat, MAX_BYTES,
    container::{self, EntryText},
    fractint_ifs, fractint_l, fractint_par, on_line,
};
use crate::{
    error::{Error, Place, Result, excerpt, printable},
    files::entry::Entry,
    scene::Overrides,
};

/// What an entry defines. A .par file can hold every kind.
#[derive(Clone, Copy)]
enum EntryKind {
    LSystem,
    Ifs,
    Parameters,
    Formula,
}

/// The entries of a .l, .ifs, .frm or .par file, found but not yet read.
pub struct Collection<'a> {
    format: ForeignFormat,
    path: &'a Path,
    texts: Vec<EntryText<'a>>,
    names: Vec<String>,
    /// The formulas that a .par file carries for its entries. They are no pictures of their own.
    formulas: Vec<EntryText<'a>>,
}

impl<'a> Collection<'a> {
    /// Finds the entries of `text`, which was read from `path`.
    pub fn new(format: ForeignFormat, path: &'a Path, text: &'a str) -> Result<Self> {
        let (mut formulas, mut texts): (Vec<_>, Vec<_>) = container::split(text)?
            .into_iter()
            .partition(|text| matches!(kind_of(format, text), EntryKind::Formula));
        if texts.is_empty() {
            texts = std::mem::take(&mut formulas);
        }
        let mut counts = HashMap::new();
        let mut names = Vec::new();
        for text in &texts {
            let name = printable(written_name(kind_of(format, text), text));
            let count = counts.entry(name.to_lowercase()).or_insert(0);
            *count += 1;
            names.push(if *count > 1 { format!("{name}~{count}") } else { name });
        }
        Ok(Self { format, path, texts, names, formulas })
    }

    /// The name of each entry. A repeated one has a number added, so that it can be picked.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Makes the scene of one entry. Its error names the file, the entry and the line.
    pub fn entry(&self, index: usize, overrides: &Overrides) -> Entry {
        let text = &self.texts[index];
        let kind = kind_of(self.format, text);
        let name = written_name(kind, text);
        let entry = self.read(kind, name, text, overrides);
        let scene = entry.scene.map_err(|error| {
            let mut lines = text.lines().map(|(line, _)| line).chain([text.line]);
            let has_line = lines.any(|line| error.places().contains(&Place::Line(line)));
            let error = if has_line { error } else { on_line(text.line)(error) };
            error.at(Place::named(excerpt(name))).in_file(self.path)
        });
        Entry { name: self.names[index].clone(), scene, warnings: entry.warnings }
    }

    fn read(&self, kind: EntryKind, name: &str, text: &EntryText, overrides: &Overrides) -> Entry {
        let refused = |error| Entry::new(name, Err(error));
        let Some(body) = text.body else {
            return refused(container::unclosed());
        };
        if body.len() > MAX_BYTES {
            return refused(Error::new("the entry is too long").cure("keep it under 2 MB"));
        }
        let folder = self.path.parent().unwrap_or(Path::new(""));
        match kind {
            EntryKind::LSystem => fractint_l::entry(name, text, overrides),
            EntryKind::Ifs => fractint_ifs::entry(name, text, overrides),
            EntryKind::Parameters => {
                fractint_par::entry(name, text, &self.formulas, folder, overrides)
            }
            EntryKind::Formula => fractint_par::formula_entry(name, text, folder, overrides),
        }
    }
}

fn kind_of(format: ForeignFormat, text: &EntryText) -> EntryKind {
    let prefix = text.first_word().split_once(':').map(|(prefix, _)| prefix.to_lowercase());
    match (format, prefix.as_deref()) {
        (ForeignFormat::LSystems, _) | (ForeignFormat::Par, Some("lsys")) => EntryKind::LSystem,
        (ForeignFormat::Ifs, _) | (ForeignFormat::Par, Some("ifs")) => EntryKind::Ifs,
        (ForeignFormat::Formulas, _) | (_, Some("frm")) => EntryKind::Formula,
        _ => EntryKind::Parameters,
    }
}

/// An entry's name as the file gives it. Other programs put blanks in the names of an IFS.
fn written_name<'a>(kind: EntryKind, text: &EntryText<'a>) -> &'a str {
    match (kind, text.body) {
        (EntryKind::Ifs, Some(_)) => text.header.split('(').next().unwrap_or_default().trim(),
        (EntryKind::Formula, _) => text.formula_name(),
        _ => text.first_word(),
    }
}
