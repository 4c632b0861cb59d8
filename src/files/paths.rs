//! Paths as people type them, and the folders where fracterm keeps things.

use std::path::{Path, PathBuf};

use directories::{BaseDirs, ProjectDirs};

/// `path` with a leading `~` replaced by the home folder, which no shell does inside a form or
/// after `--output=`.
pub fn expand(path: impl AsRef<Path>) -> PathBuf {
    let path = path.as_ref();
    match (path.strip_prefix("~"), BaseDirs::new()) {
        (Ok(rest), Some(folders)) => folders.home_dir().join(rest),
        _ => path.to_owned(),
    }
}

/// The platform's folders for this program; none without a home folder.
pub fn own_folders() -> Option<ProjectDirs> {
    ProjectDirs::from("", "", "fracterm")
}

/// The extension in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}
