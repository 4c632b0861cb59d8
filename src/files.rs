//! Readers and writers.

pub mod atomic;
pub mod config;
pub mod data;
pub mod export;
pub mod library;
pub mod open;
pub mod paths;
pub mod png;
pub mod report;
mod svg;
mod table;
pub mod text;
