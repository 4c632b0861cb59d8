//! Readers and writers of scenes, exports, data to measure, settings and other programs' files.

pub mod atomic;
pub mod caption;
pub mod config;
pub mod data;
mod entry;
pub mod export;
pub mod foreign;
#[cfg(fuzzing)]
pub mod fuzzing;
mod jpeg;
pub mod layout;
pub mod library;
mod obj;
pub mod open;
pub mod paths;
pub mod png;
pub mod records;
mod svg;
mod table;
pub mod text;
