//! Fractint's formulas: the entries of a .frm file, and finding the one that a set of parameters names.

use std::path::{Path, PathBuf};

use super::{
    Import, colors,
    container::{self, EntryText},
};
use crate::{
    error::{Error, Result, excerpt},
    files::{open::Entry, paths::file_beside, text},
    scene::Overrides,
};

/// The names that Fractint and its successor give their own collection.
const USUAL_FILES: [&str; 2] = ["fractint.frm", "id.frm"];

/// A formula on one line, in two parts: before the colon, and after it.
pub struct FormulaText {
    pub start: String,
    pub step: String,
}

impl FormulaText {
    fn of(source: &EntryText) -> Self {
        let mut joined = String::new();
        for (_, line) in source.lines() {
            joined.push_str(line.trim_end_matches(['\\', ',']));
            if !line.ends_with('\\') || line.ends_with(",\\") {
                joined.push_str(", ");
            }
        }
        let (start, step) = joined.split_once(':').unwrap_or(("", &joined));
        let [start, step] =
            [start, step].map(|part| part.trim_matches([',', ' ']).replace('\t', " "));
        Self { start, step }
    }

    /// Makes `import` a scene of this formula.
    pub fn set(&self, import: &mut Import) -> Result<()> {
        import.set("dialect", "fractint")?;
        import.set("start", &self.start)?;
        import.set("step", &self.step)
    }
}

/// The scene of a formula by itself, with all its parameters 0.
pub fn entry(name: &str, source: &EntryText, overrides: &Overrides) -> Entry {
    Import::run(name, "formula", overrides, |import| {
        FormulaText::of(source).set(import)?;
        let palette = colors::vga();
        import.set("style.palette", colors::palette_text(&palette))?;
        if import.scene.parameters().constants().iter().any(|own| own.name.starts_with('p')) {
            import.warn("its parameters are 0 until you set them, and the picture may be blank");
        }
        Ok(())
    })
}

/// The formula `name`: among the `siblings` of the entry that asks for it, or else in `file`, in
/// `folder` or in `../formula`.
pub fn find(
    name: &str,
    file: Option<&str>,
    siblings: &[EntryText],
    folder: &Path,
) -> Result<FormulaText> {
    let among = |entries: &[EntryText], name: &str| {
        let is_it = |entry: &&EntryText| {
            entry.body.is_some() && entry.first_word().eq_ignore_ascii_case(name)
        };
        entries.iter().find(is_it).map(FormulaText::of)
    };
    let carried = format!("frm:{name}");
    if let Some(formula) = among(siblings, &carried) {
        return Ok(formula);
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
        let entries = container::split(&text).map_err(|error| error.at(path.display()))?;
        if let Some(formula) = among(&entries, name).or_else(|| among(&entries, &carried)) {
            return Ok(formula);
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
