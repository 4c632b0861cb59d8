//! A fractal explorer for the terminal.

mod error;
mod explorer;
mod files;
mod job;
mod measure;
mod terminal;

pub use error::{Error, Result};
