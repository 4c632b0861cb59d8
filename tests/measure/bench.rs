//! A folder of files, and the real program run in it.

use std::{
    fmt::{Debug, Write},
    fs,
    panic::{AssertUnwindSafe, catch_unwind},
    path::PathBuf,
    process::Output,
};

use assert_cmd::Command;
use image::DynamicImage;
use rayon::prelude::*;
use serde_json::Value;

pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn save(&self, name: &str, image: impl Into<DynamicImage>) {
        image.into().save(self.path(name)).unwrap();
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `fracterm measure` with the `arguments` of a shell line.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fracterm"));
        command.current_dir(self.0.path()).arg("measure").args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        let output = self.run(&format!("{arguments} --format json"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::from_slice(&output.stdout).unwrap()
    }

    /// The results of several inputs or series.
    pub fn each(&self, arguments: &str) -> Vec<Value> {
        let output = self.run(&format!("{arguments} --format json"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        serde_json::Deserializer::from_slice(&output.stdout)
            .into_iter()
            .map(Result::unwrap)
            .collect()
    }

    pub fn dimension(&self, arguments: &str) -> f64 {
        number(&self.json(arguments)["dimension"])
    }

    /// The message of a run that must fail as bad input does.
    pub fn refusal(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_eq!(output.status.code(), Some(1), "{arguments}");
        String::from_utf8(output.stderr).unwrap()
    }
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// `values` as CSV, `width` to a line.
pub fn csv(values: &[f64], width: usize) -> String {
    values.iter().enumerate().fold(String::new(), |mut text, (index, value)| {
        write!(text, "{value:.7}{}", if (index + 1) % width == 0 { '\n' } else { ',' }).unwrap();
        text
    })
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

/// Runs `check` on every case, in parallel, and only then fails with all the cases that failed.
pub fn check_all<T: Debug + Sync>(cases: &[T], check: impl Fn(&T) + Sync) {
    let fault = |case: &T| {
        let panic = catch_unwind(AssertUnwindSafe(|| check(case))).err()?;
        let formatted = panic.downcast_ref::<String>().map(String::as_str);
        let reason = formatted.or(panic.downcast_ref::<&str>().copied());
        Some(format!("{case:?}: {}", reason.unwrap_or_default()))
    };
    let faults: Vec<String> = cases.par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{} failed:\n{}", faults.len(), faults.join("\n"));
}
