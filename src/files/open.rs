//! Whatever names a scene: a preset, a family, a scene file, or a picture that holds one.

use std::path::{Path, PathBuf};

pub use super::entry::Entry;
use super::{
    foreign::{self, ForeignFormat},
    jpeg, library, paths, png, svg, text,
};
use crate::{
    error::{Error, Result, excerpt, nearest, suggest},
    parameter::canonical,
    scene::{Overrides, Scene, presets},
};

/// A scene, with what the user should be told about it.
pub struct Opened {
    pub scene: Scene,
    pub warnings: Vec<String>,
}

impl Scene {
    /// Opens whatever the command line takes as a scene: a preset's or a family's name, a scene
    /// file, a picture that fracterm wrote, or another program's file with a single entry.
    ///
    /// # Errors
    /// If there is no such scene, or its file cannot be read.
    pub fn open(name: impl AsRef<Path>) -> Result<Self> {
        Ok(open(name.as_ref(), None)?.scene)
    }
}

/// Opens a SCENE argument; `entry` picks one of several in a file.
pub fn open(argument: &Path, entry: Option<&str>) -> Result<Opened> {
    open_for_editing(argument, entry, &Overrides::default())
}

/// Opens a SCENE argument that the caller will give `overrides`, which may mend it.
pub fn open_for_editing(
    argument: &Path,
    entry: Option<&str>,
    overrides: &Overrides,
) -> Result<Opened> {
    let name = argument.to_string_lossy();
    if entry.is_none()
        && let Some(scene) = presets::named(&name)
    {
        return Ok(Opened { scene, warnings: Vec::new() });
    }
    let mut path = paths::expand(argument);
    let own = library::files();
    if !path.exists() && !name.contains(std::path::is_separator) {
        match own.iter().find(|(own, _)| *own == name) {
            Some((_, file)) => path.clone_from(file),
            None if path.extension().is_none() => return Err(unknown(&name, &own)),
            None => {}
        }
    }
    let Entry { scene, warnings, .. } = one_entry(&path, entry, overrides)?;
    Ok(Opened { scene: scene?, warnings })
}

/// Each of the user's presets, or why it cannot be opened.
pub fn own_presets() -> Vec<Entry> {
    let entry = |(name, path): (String, PathBuf)| Entry::new(&name, Scene::open(path));
    library::files().into_iter().map(entry).collect()
}

/// The scenes in a file, in its order. Their errors name the file.
pub fn entries(path: &Path) -> Result<Vec<Entry>> {
    let text = scene_text(path)?;
    let entries = match ForeignFormat::of(path, &text) {
        Some(format) => format.entries(path, &text),
        None => own_entry(path, &text, &Overrides::default()).map(|entry| vec![entry]),
    };
    entries.map_err(|error| error.in_file(path))
}

/// The entry named `wanted`, or else the file's only one. No other entry is read.
fn one_entry(path: &Path, wanted: Option<&str>, overrides: &Overrides) -> Result<Entry> {
    let text = scene_text(path)?;
    let entry = match ForeignFormat::of(path, &text) {
        Some(format) => format.entry(path, &text, overrides, |names| pick(names, wanted)),
        None => own_entry(path, &text, overrides).and_then(|entry| {
            pick(std::slice::from_ref(&entry.name), wanted)?;
            Ok(entry)
        }),
    };
    entry.map_err(|error| error.in_file(path))
}

/// Whether `path` is a PNG or JPEG that holds a scene, or another program's location.
pub fn is_picture_of_scene(path: &Path) -> bool {
    matches!(text_in_picture(path), Ok(Some(_)))
}

/// The scene or location in a PNG or JPEG; none if the file is neither.
fn text_in_picture(path: &Path) -> Result<Option<String>> {
    match png::embedded_scene(path)? {
        Some(text) => Ok(Some(text)),
        None => jpeg::embedded_scene(path),
    }
}

/// The text that describes a file's scenes: all of the file, or what a picture carries.
fn scene_text(path: &Path) -> Result<String> {
    if let Some(text) = text_in_picture(path)? {
        return Ok(text);
    }
    let text = text::read(path)?;
    let embedded = svg::embedded_scene(&text).map_err(|error| error.in_file(path))?;
    Ok(embedded.unwrap_or(text))
}

/// The scene in one of fracterm's own files, named after the file.
fn own_entry(path: &Path, text: &str, overrides: &Overrides) -> Result<Entry> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let scene =
        Scene::read(text, overrides, |scene, key, value| set_from(folder, scene, key, value))?;
    Ok(Entry::new(&path.file_stem().unwrap_or_default().to_string_lossy(), Ok(scene)))
}

/// Changes one value, as `--set` and the explorer's forms do. A palette may name a file, whose
/// colors the scene then holds.
pub fn set(scene: &mut Scene, key: &str, value: &str) -> Result<()> {
    set_from(Path::new(""), scene, key, value)
}

fn set_from(folder: &Path, scene: &mut Scene, key: &str, value: &str) -> Result<()> {
    scene.set(key, value).or_else(|error| {
        let path = folder.join(paths::expand(value.trim()));
        let is_named_so = ["map", "gpl"].contains(&paths::extension(&path).as_str());
        if canonical(key) == "style.palette" && (path.is_file() || is_named_so && !path.exists()) {
            return scene.set(key, &foreign::read_palette(&path)?);
        }
        Err(error)
    })
}

/// The index of the name `wanted`, in any letter case, or else of the only name.
fn pick(names: &[String], wanted: Option<&str>) -> Result<usize> {
    let Some(wanted) = wanted else {
        if names.len() == 1 {
            return Ok(0);
        }
        return Err(Error::new(format!("it holds {} entries", names.len()))
            .cure("pick one with --entry NAME; `fracterm list FILE` shows them"));
    };
    let position = |wanted: &str| {
        let wanted = wanted.to_lowercase();
        names.iter().position(|name| name.to_lowercase() == wanted)
    };
    // Fractint's names stop at a blank.
    position(wanted).or_else(|| position(wanted.split(' ').next()?)).ok_or_else(|| {
        Error::new(format!("it has no entry `{}`", excerpt(wanted)))
            .cure(suggest(wanted, names.iter().take(200).map(String::as_str)))
    })
}

/// The error for a name that is no scene, with the names that are most like it.
fn unknown(name: &str, own: &[(String, PathBuf)]) -> Error {
    let known =
        own.iter().map(|(name, _)| name.as_str()).chain(presets::names().map(|name| name as &str));
    let wanted = canonical(name);
    let has_word = |known: &&str| known.split('-').any(|word| word == wanted);
    let mut near: Vec<&str> = known.clone().filter(has_word).take(4).collect();
    if near.is_empty() {
        near.extend(nearest(name, known));
    }
    let cure = if near.is_empty() {
        "`fracterm list` shows the presets".into()
    } else {
        format!("did you mean `{}`?", near.join("` or `"))
    };
    Error::new(format!("`{}` is not a preset, a family or a file", excerpt(name))).cure(cure)
}
