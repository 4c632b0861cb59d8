//! Readers and writers.

pub mod atomic;
pub mod config;
pub mod data;
pub mod report;
pub mod text;
