//! Names for the files that the explorer writes.

use std::path::{self, Path, PathBuf};

use crate::files::paths;

/// `title` as a file name that needs no quoting.
pub fn slug(title: &str) -> String {
    let lower: String = title.to_lowercase().chars().take(60).collect();
    let words: Vec<&str> =
        lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "fractal".into() } else { words.join("-") }
}

/// `stem.extension`, with a number in it if that is taken in the working folder.
pub fn unused(stem: &str, extension: &str) -> String {
    let ending = if extension.is_empty() { String::new() } else { format!(".{extension}") };
    let numbered = (2..10_000).map(|number| format!("{stem}-{number}{ending}"));
    let plain = format!("{stem}{ending}");
    let is_free = |name: &String| Path::new(name).symlink_metadata().is_err();
    [plain.clone()].into_iter().chain(numbered).find(is_free).unwrap_or(plain)
}

/// The full path of what was typed, which is what `scp` will need.
pub fn full_path(typed: impl AsRef<Path>) -> PathBuf {
    let path = paths::expand(typed);
    path::absolute(&path).unwrap_or(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_cannot_lead_out_of_the_folder() {
        assert_eq!(slug("../Koch's star (90°)"), "koch-s-star-90");
        assert_eq!(slug("/.."), "fractal");
    }
}
