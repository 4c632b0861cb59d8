//! The user's own presets: scene files in the config folder, known by their names.

use std::{fs, path::PathBuf};

use super::paths;

/// The folder of the user's presets, which may not exist yet.
pub fn folder() -> Option<PathBuf> {
    Some(paths::own_folders()?.config_dir().join("presets"))
}

/// Each name with its file, in order.
pub fn files() -> Vec<(String, PathBuf)> {
    let listing = folder().and_then(|folder| fs::read_dir(folder).ok());
    let scenes = listing.into_iter().flatten().flatten().map(|entry| entry.path());
    let named = |path: PathBuf| Some((path.file_stem()?.to_string_lossy().into_owned(), path));
    let mut files: Vec<_> =
        scenes.filter(|path| paths::extension(path) == "toml").filter_map(named).collect();
    files.sort();
    files
}
