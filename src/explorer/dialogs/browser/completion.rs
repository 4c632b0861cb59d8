//! Completing a typed path, as a shell does.

use std::path::{Path, is_separator};

use super::{PathContents, load, path_label};
use crate::files::paths;

/// A typed path made as long as it can be without a choice.
#[derive(Debug, PartialEq, Eq)]
pub struct Completion {
    pub text: String,
    /// The names that it could still become, or the one that it has.
    pub names: Vec<String>,
}

/// Completes `typed`, which is relative to `folder`. None if no name starts that way.
pub fn complete(typed: &str, folder: &Path) -> Option<Completion> {
    let (parent, start) = typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1));
    let folder = Some(folder.join(paths::expand(parent))).filter(|folder| folder.is_dir())?;
    let PathContents::Folder(found) = load(&folder).ok()? else { return None };
    let mut names: Vec<String> = found.iter().map(path_label).collect();
    names.retain(|name| name.starts_with(start));
    let mut shared = names.first()?.clone();
    while !names.iter().all(|name| name.starts_with(&shared)) {
        shared.pop();
    }
    Some(Completion { text: format!("{parent}{shared}"), names })
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_path_grows_as_far_as_its_matches_agree() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("scans")).unwrap();
        for name in ["scans/leaf-é.png", "scans/leaf-è.png", "notes.txt"] {
            fs::write(folder.path().join(name), "").unwrap();
        }
        let text = |typed| complete(typed, folder.path()).map(|completion| completion.text);
        assert_eq!(text("s").unwrap(), "scans/");
        assert_eq!(text("scans/").unwrap(), "scans/leaf-");
        assert_eq!(text("scans/../n").unwrap(), "scans/../notes.txt");
        assert_eq!(text("notes.txt/"), None);
        assert_eq!(text("x"), None);
    }
}
