//! What any reader of scenes returns.

use crate::{
    error::{Result, printable},
    scene::Scene,
};

/// One of the scenes in a file.
#[derive(Debug, Clone)]
pub struct Entry {
    /// Free of control codes.
    pub name: String,
    /// The scene, or why it cannot be drawn.
    pub scene: Result<Scene>,
    /// What was left out on the way.
    pub warnings: Vec<String>,
}

impl Entry {
    pub fn new(name: &str, scene: Result<Scene>) -> Self {
        Self { name: printable(name), scene, warnings: Vec::new() }
    }
}
