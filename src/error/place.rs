//! Where an error happened.

use std::{fmt, path::PathBuf};

/// One step of the way to a fault: a file, a line of that file, a key on that line.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Place {
    File(PathBuf),
    /// A line of a text file, counted from 1.
    Line(usize),
    /// A page of a stack of images, counted from 1.
    Page(usize),
    /// A key of a scene, of the config or of another program's file.
    Key(String),
    /// A row of a parameter that holds a list, counted from 1.
    Row(usize),
    /// A flag of the command line, with its dashes.
    Flag(&'static str),
    /// One of the seeds that a random figure is repeated with.
    Seed(u64),
    /// Anything else that has a name: an entry of a collection, a column, a frame of a sweep.
    Named(String),
}

impl Place {
    pub fn named(name: impl fmt::Display) -> Self {
        Self::Named(name.to_string())
    }

    /// The line of `text` that the byte at `offset` is on.
    pub fn line_at(text: &str, offset: usize) -> Self {
        Self::Line(text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Line(number) => write!(f, "line {number}"),
            Self::Page(number) => write!(f, "page {number}"),
            Self::Row(number) => write!(f, "row {number}"),
            Self::Seed(seed) => write!(f, "seed {seed}"),
            Self::Flag(flag) => f.write_str(flag),
            Self::Key(name) | Self::Named(name) => f.write_str(name),
        }
    }
}
