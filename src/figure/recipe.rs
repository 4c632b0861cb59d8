//! What a family declares, and what it makes of its parameters before any slow work.

use std::sync::Arc;

use super::{Figure, Theory};
use crate::{
    error::Result,
    geometry::Point,
    job::Job,
    parameter::{Parameter, Value, Values},
};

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

/// A family with its parameters settled.
pub trait Recipe: Send + Sync {
    /// May take a fraction of a second.
    fn theory(&self) -> Theory;

    fn detail(&self) -> Detail;

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>>;

    fn is_3d(&self) -> bool {
        false
    }

    /// For a figure that can be deepened at a cost that follows what is on screen.
    fn nesting(&self) -> Option<Nesting> {
        None
    }

    fn data_kind(&self) -> DataKind {
        DataKind::Points
    }

    /// Something valid that is probably not what the user meant.
    fn doubt(&self) -> Option<String> {
        None
    }

    /// A depth that shows the figure well, for files that give none.
    fn telling_depth(&self) -> Option<usize> {
        None
    }

    /// The edits that lead to the figure which the point `center` stands for, as a point of the
    /// Mandelbrot set stands for a Julia set, or that lead back from there.
    fn companion(&self, _center: Point) -> Option<Vec<(&'static Parameter, Value)>> {
        None
    }
}

/// The parameter that adds detail, and so how the figure's growth is played.
#[derive(Debug, Clone, Copy)]
pub enum Detail {
    /// It grows by stepping this parameter up from its least.
    Stages(&'static Parameter),
    /// It grows as [`super::Lens::growth`] rises from 0 to 1.
    Gradual(&'static Parameter),
    /// It does not grow.
    Precision(&'static Parameter),
}

impl Detail {
    pub fn parameter(self) -> &'static Parameter {
        let (Self::Stages(parameter) | Self::Gradual(parameter) | Self::Precision(parameter)) =
            self;
        parameter
    }
}

/// What a figure offers for measuring, known without building it. See [`RawData`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DataKind {
    /// Its picture or, in space, a cloud.
    Points,
    Cluster,
    Series,
    Heights,
}

/// How one depth of a self-similar figure relates to the next.
#[derive(Debug, Clone, Copy)]
pub struct Nesting {
    /// How many times finer the detail gets with each depth.
    pub ratio: f64,
    /// The degrees by which the whole figure stands turned about the origin at this depth.
    pub bearing: f64,
}

impl Nesting {
    pub fn upright(ratio: f64) -> Option<Self> {
        (ratio > 1.0).then_some(Self { ratio, bearing: 0.0 })
    }
}
