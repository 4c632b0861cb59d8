//! What a family declares, and what it makes of its parameters before any slow work.

use std::sync::Arc;

use super::{
    Facts, Figure, Theory,
    abilities::{Depths, Minibrots, Orbits, RowAids},
    limit::Magnifiable,
};
use crate::{
    error::Result,
    job::Job,
    parameter::{Parameter, Values},
};

/// A kind of fractal: its name, its parameters, and how to make a [`Recipe`] of their values.
#[derive(Debug)]
pub struct Family {
    pub name: &'static str,
    pub title: &'static str,
    /// One sentence on how it works.
    pub summary: &'static str,
    pub parameters: &'static [Parameter],
    /// Checks the values against each other. Quick enough to run on every key.
    pub recipe: fn(&Values) -> Result<Box<dyn Recipe>>,
}

/// A family with its parameters settled. A family must give the first three methods. The accessors
/// after [`Self::warning`] lead to abilities that only some families have.
pub trait Recipe: Send + Sync {
    /// What is known without building the figure. A scene asks once, and keeps the answer.
    fn facts(&self) -> Facts;

    /// What mathematics says of the figure. This may take a fraction of a second.
    fn theory(&self) -> Theory;

    /// Makes the figure, which may take long.
    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>>;

    /// A warning about values that are valid, but probably not what the user meant.
    fn warning(&self) -> Option<String> {
        None
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        None
    }

    fn depths(&self) -> Option<&dyn Depths> {
        None
    }

    fn orbits(&self) -> Option<&dyn Orbits> {
        None
    }

    fn minibrots(&self) -> Option<&dyn Minibrots> {
        None
    }

    fn row_aids(&self) -> Option<&dyn RowAids> {
        None
    }
}
