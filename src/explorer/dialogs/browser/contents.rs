//! Finding out what is at a path, and reading it.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::{
    error::{Error, Result},
    files::{
        data::{self, ReadOptions},
        open::{self, Entry},
    },
    measure::Subject,
};

/// What was found at a path: a folder's files, a file's scenes, or data to measure.
pub enum PathContents {
    /// Each path with whether it is a folder. The folders come first.
    Folder(Vec<(bool, PathBuf)>),
    Entries(Vec<Entry>),
    Data(Subject),
}

/// Reads `path`, which may take a while.
pub fn load(path: &Path) -> Result<PathContents> {
    if path.is_dir() {
        let listing = fs::read_dir(path).map_err(|error| Error::file(path, error))?.flatten();
        let visible = listing.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
        // Pipes and devices are left out, since reading one may never end.
        let readable =
            visible.map(|entry| entry.path()).filter(|path| path.is_dir() || path.is_file());
        let mut found: Vec<_> = readable.map(|path| (path.is_dir(), path)).collect();
        found.sort_by_cached_key(|(is_folder, path)| {
            (!is_folder, path.to_string_lossy().to_lowercase())
        });
        Ok(PathContents::Folder(found))
    } else if data::is_data(path) && !open::is_picture_of_scene(path) {
        let mut subjects = data::load(path, &ReadOptions::default())?;
        let count = subjects.len();
        let mut first = subjects.swap_remove(0);
        if count > 1 {
            first
                .notes
                .warn(format!("this is the first of {count} series; `fracterm measure` takes all"));
        }
        Ok(PathContents::Data(first))
    } else if let Some(refusal) = data::refusal(path) {
        Err(refusal)
    } else {
        open::entries(path).map(PathContents::Entries)
    }
}
