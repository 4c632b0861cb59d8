//! What a family declares, and what it makes of its parameters before any slow work.

use std::sync::Arc;

use super::{
    Figure, Theory,
    limit::{Limit, Scope},
};
use crate::{
    error::{Error, Result},
    geometry::{Frame, Orientation, Point, Viewport},
    job::Job,
    parameter::{Parameter, Value, Values},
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

/// A family with its parameters settled.
pub trait Recipe: Send + Sync {
    /// What mathematics says of the figure. This may take a fraction of a second.
    fn theory(&self) -> Theory;

    /// The parameter that adds detail.
    fn detail(&self) -> Detail;

    /// Makes the figure, which may take long.
    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>>;

    /// Roughly the seconds of one core that building takes. It is estimated, not timed.
    fn seconds_to_build(&self) -> f64 {
        0.0
    }

    /// Whether another seed gives another figure, and not just other points of the same one.
    fn is_random(&self) -> bool {
        false
    }

    /// What its limit covers, if it can be magnified without end.
    fn limit_scope(&self) -> Option<Scope> {
        None
    }

    /// The figure at infinite detail, in pixels of a viewport. Only if [`Self::limit_scope`] is some.
    fn limit(&self, _seed: u64, _viewport: &Viewport, _job: &Job) -> Result<Box<dyn Limit>> {
        Err(Error::new("this figure cannot be magnified without end").cure("use another method"))
    }

    /// Whether its colors or its `auto` detail depend on what is in the frame.
    fn fits_look_to_frame(&self) -> bool {
        false
    }

    fn is_3d(&self) -> bool {
        false
    }

    /// How its depths relate, if it can be deepened at a cost that follows what is on screen.
    fn nesting(&self) -> Option<Nesting> {
        None
    }

    fn data_kind(&self) -> DataKind {
        DataKind::Points
    }

    /// A warning about values that are valid, but probably not what the user meant.
    fn warning(&self) -> Option<String> {
        None
    }

    /// A choice that was made for the user, who should hear of it.
    fn remark(&self) -> Option<String> {
        None
    }

    /// The first of its [`Detail::Stages`] that draws anything.
    fn first_stage(&self) -> usize {
        0
    }

    /// A depth that shows the figure well, for files that give none.
    fn suitable_depth(&self) -> Option<usize> {
        None
    }

    /// The edits that lead to the figure which the point `center` stands for, as a point of the
    /// Mandelbrot set stands for a Julia set, or that lead back from there.
    fn companion(&self, _center: Point) -> Option<Vec<(&'static Parameter, Value)>> {
        None
    }

    /// A word for what [`Self::companion`] leads to, if that is another figure for each point.
    fn companion_per_point(&self) -> Option<&'static str> {
        None
    }

    /// Up to `length` points of the orbit that decides the color at `start`, if orbits do.
    fn orbit(&self, _start: Point, _length: usize) -> Option<Vec<Point>> {
        None
    }

    /// The small copy of the set nearest to `aim`, a share of the view's width and height. This may
    /// take long.
    fn nearest_minibrot(&self, _viewport: &Viewport, _aim: Point, _job: &Job) -> Result<Landmark> {
        Err(Error::new("only escape-time sets have minibrots").cure("open mandelbrot"))
    }

    /// For each row of the parameter `key`, a line in the plane that shows what the row does.
    fn row_outlines(&self, _key: &str) -> Vec<Vec<Point>> {
        Vec::new()
    }

    /// The ways to set a row of the parameter `key`, other than number by number.
    fn row_handles(&self, _key: &str) -> &'static [Handle] {
        &[]
    }
}

/// A minibrot, with the view that shows it.
#[derive(Debug, Clone)]
pub struct Landmark {
    pub frame: Frame,
    pub orientation: Orientation,
    pub period: u64,
    /// The least value of the detail parameter that shows it well.
    pub detail: u64,
}

/// A quantity that is worked out from a row of numbers and can be set, such as the angle of a map.
#[derive(Debug)]
pub struct Handle {
    pub label: &'static str,
    /// One line for the form.
    pub help: &'static str,
    pub step: f64,
    /// Its value for a row; none if it does not apply to such a row.
    pub read: fn(&[f64]) -> Option<f64>,
    /// A row that it applies to, changed to give it this value.
    pub write: fn(&[f64], f64) -> Result<Vec<f64>>,
}

/// The parameter that adds detail, and so how the figure's growth is played.
#[derive(Debug, Clone, Copy)]
pub enum Detail {
    /// The figure grows in stages, by stepping this parameter up from its least value.
    Stages(&'static Parameter),
    /// The figure grows smoothly, as [`super::Lens::growth`] rises from 0 to 1.
    Gradual(&'static Parameter),
    /// The parameter only makes the picture more exact, so there is no growth to play.
    Precision(&'static Parameter),
}

impl Detail {
    pub fn parameter(self) -> &'static Parameter {
        let (Self::Stages(parameter) | Self::Gradual(parameter) | Self::Precision(parameter)) =
            self;
        parameter
    }
}

/// The kind of [`super::RawData`] that a figure will offer, known without building it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DataKind {
    /// Nothing but its picture or, in space, a cloud of points.
    Points,
    Cluster,
    Deposit,
    Path,
    /// Points in their own plane or space, which some parts have more of than others.
    Orbit,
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
    /// For a figure that does not turn as it deepens. None unless its detail gets finer.
    pub fn upright(ratio: f64) -> Option<Self> {
        (ratio > 1.0).then_some(Self { ratio, bearing: 0.0 })
    }
}
