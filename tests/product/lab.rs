//! A scratch folder and home in which to run the real binary.

use std::{
    fmt::Debug,
    fs,
    panic::{self, AssertUnwindSafe},
    path::PathBuf,
    process::{Command, Output},
};

use image::RgbaImage;
use tempfile::TempDir;

pub struct Lab(TempDir);

impl Lab {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// `fracterm` with the arguments of a shell line.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fracterm"));
        command.args(shlex::split(line).unwrap()).current_dir(self.0.path());
        command
            .env("HOME", self.0.path())
            .env_remove("XDG_CONFIG_HOME")
            .env_remove("XDG_STATE_HOME");
        command
    }

    pub fn output(&self, line: &str) -> Output {
        self.command(line).output().unwrap()
    }

    /// The standard output of a command that must succeed.
    pub fn run(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into()
    }

    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{line} --format json"))).unwrap()
    }

    /// The message of a command that must fail as bad input does.
    pub fn refusal(&self, line: &str) -> String {
        let output = self.output(line);
        assert!(output.status.code() == Some(1) && output.stdout.is_empty(), "{line}: {output:?}");
        String::from_utf8(output.stderr).unwrap()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn image(&self, name: &str) -> RgbaImage {
        image::open(self.path(name)).unwrap().into_rgba8()
    }

    /// The names in a folder, in order.
    pub fn files(&self, folder: &str) -> Vec<String> {
        let names = fs::read_dir(self.path(folder)).unwrap().map(|file| file.unwrap().file_name());
        let mut names: Vec<String> = names.map(|name| name.into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn presets(&self) -> Vec<String> {
        self.run("list --format csv")
            .lines()
            .skip(1)
            .map(|row| row.split(',').next().unwrap().into())
            .collect()
    }
}

/// Runs `check` on every case, and then names all that failed, so that one does not hide the rest.
pub fn check_each<T: Debug>(cases: impl IntoIterator<Item = T>, check: impl Fn(&T)) {
    let fails = |case: &T| panic::catch_unwind(AssertUnwindSafe(|| check(case))).is_err();
    let failures: Vec<T> = cases.into_iter().filter(fails).collect();
    assert!(failures.is_empty(), "these failed, as said above: {failures:#?}");
}
