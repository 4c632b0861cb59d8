//! Whatever names a scene: a preset, a family, a scene file, or a picture that fracterm wrote.

use std::path::Path;

use super::{foreign, library, paths, png, svg, text};
use crate::{
    error::{Error, Result, excerpt, nearest, printable, suggest},
    parameter::canonical,
    scene::{Scene, presets},
};

/// One of the scenes in a file.
#[derive(Debug, Clone)]
pub struct Entry {
    /// Free of control codes.
    pub name: String,
    /// The scene, or why it cannot be drawn.
    pub scene: Result<Scene>,
    /// What was left out on the way.
    pub warnings: Vec<String>,
}

impl Entry {
    pub fn new(name: &str, scene: Result<Scene>) -> Self {
        Self { name: printable(name), scene, warnings: Vec::new() }
    }
}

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
    let Entry { scene, warnings, .. } =
        pick(entries(&path)?, entry).map_err(|error| error.at(path.display()))?;
    Ok(Opened { scene: scene?, warnings })
}

/// The scenes in a file, in its order. Their errors name the file.
pub fn entries(path: &Path) -> Result<Vec<Entry>> {
    let placed = |error: Error| error.at(path.display());
    let text = match png::embedded_scene(path)? {
        Some(text) => text,
        None => text::read(path)?,
    };
    let text = svg::embedded_scene(&text).map_err(placed)?.unwrap_or(text);
    if let Some(format) = foreign::ForeignFormat::of(path, &text) {
        return format.entries(path, &text).map_err(placed);
    }
    let folder = path.parent().unwrap_or(Path::new(""));
    let scene = Scene::read(&text, |scene, key, value| set_from(folder, scene, key, value))
        .map_err(placed)?;
    Ok(vec![Entry::new(&path.file_stem().unwrap_or_default().to_string_lossy(), Ok(scene))])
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

fn pick(mut entries: Vec<Entry>, wanted: Option<&str>) -> Result<Entry> {
    let index = match wanted {
        None if entries.len() == 1 => 0,
        None => {
            return Err(Error::new(format!("it holds {} entries", entries.len()))
                .cure("pick one with --entry NAME; `fracterm list FILE` shows them"));
        }
        Some(wanted) => {
            let position = |wanted: &str| {
                entries.iter().position(|entry| entry.name.to_lowercase() == wanted.to_lowercase())
            };
            // Fractint's names stop at a blank.
            position(wanted).or_else(|| position(wanted.split(' ').next()?)).ok_or_else(|| {
                let names = entries.iter().take(200).map(|entry| entry.name.as_str());
                Error::new(format!("it has no entry `{}`", excerpt(wanted)))
                    .cure(suggest(wanted, names))
            })?
        }
    };
    Ok(entries.swap_remove(index))
}

/// The error for a name that is no scene, with the names that are most like it.
fn unknown(name: &str, own: &[(String, std::path::PathBuf)]) -> Error {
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
