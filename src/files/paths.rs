//! Paths as people type them, and the folders where fracterm keeps things.

use std::{
    fs::File,
    io::{Read, Seek},
    path::{Path, PathBuf},
};

use directories::{BaseDirs, ProjectDirs};

use crate::error::{Error, Result};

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

/// The file at `path`, ready to be read from its start, if it begins with `signature`. A pipe is
/// never opened, since looking into it would use up what it holds.
pub fn open_if_starts_with(path: &Path, signature: &[u8]) -> Result<Option<File>> {
    if !path.is_file() {
        return Ok(None);
    }
    let failed = |error| Error::file(path, error);
    let mut file = File::open(path).map_err(failed)?;
    let mut start = vec![0; signature.len()];
    if file.read_exact(&mut start).is_err() || start != signature {
        return Ok(None);
    }
    file.rewind().map_err(failed)?;
    Ok(Some(file))
}

/// The file in `folder` that DOS would open for `name`: in any letter case, whatever folders the name
/// gives, and with `extension` if it has none.
pub fn file_beside(folder: &Path, name: &str, extension: &str) -> Option<PathBuf> {
    let name = name.rsplit(['/', '\\', ':']).next().unwrap_or_default();
    let name = if name.contains('.') { name.to_owned() } else { format!("{name}.{extension}") };
    let files = std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
    files
        .filter(|file| file.file_name().eq_ignore_ascii_case(&name))
        .map(|file| file.path())
        .find(|path| path.is_file())
}
