//! The real binary on a pseudo-terminal. Every test waits for conditions, never for a time.
#![cfg(unix)]

#[cfg(test)]
mod explorer;
#[cfg(test)]
mod hang_up;
mod harness;
#[cfg(test)]
mod lifecycle;
mod mock;
#[cfg(test)]
mod printing;
#[cfg(test)]
mod sharp;
#[cfg(test)]
mod terminals;

use std::{fs, path::Path};

use harness::{FRACTERM, Setup};
use tempfile::TempDir;

/// A home folder of its own, which is also the working folder.
struct Home(TempDir);

impl Home {
    fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder"))
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn fracterm(&self, arguments: &[&str]) -> Setup {
        Setup::new(self.path(), FRACTERM, arguments)
    }

    /// A run of the program with no terminal at all.
    fn piped(&self, arguments: &[&str]) -> assert_cmd::Command {
        let mut command = assert_cmd::Command::new(FRACTERM);
        command.args(arguments).env_clear().env("HOME", self.path()).current_dir(self.path());
        command
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a new folder");
        fs::write(path, text).expect("a new file");
    }
}

/// Where this platform keeps the config file and the resume state, within a home folder.
const CONFIG: &str = if cfg!(target_os = "macos") {
    "Library/Application Support/fracterm"
} else {
    ".config/fracterm"
};
const STATE: &str = if cfg!(target_os = "macos") { CONFIG } else { ".local/state/fracterm" };
