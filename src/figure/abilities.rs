//! What only some recipes can do. [`super::Recipe`] has an accessor for each trait here.

use crate::{
    error::Result,
    geometry::{Frame, Orientation, Point, Viewport},
    job::Job,
};

/// A recipe whose rules decide which depths are worth looking at.
pub trait Depths {
    /// The first depth that draws anything.
    fn first_drawn(&self) -> usize;

    /// A depth that shows the figure well, for files that give none.
    fn suitable(&self) -> Option<usize>;
}

/// A recipe whose colors are decided by orbits.
pub trait Orbits {
    /// Up to `length` points of the orbit that decides the color at `start`.
    fn orbit(&self, start: Point, length: usize) -> Vec<Point>;
}

/// A recipe whose figure holds small copies of the Mandelbrot set.
pub trait Minibrots {
    /// The copy nearest to `aim`, a share of the view's width and height. This may take long.
    fn nearest(&self, viewport: &Viewport, aim: Point, job: &Job) -> Result<Landmark>;
}

/// A recipe that helps with editing one parameter, whose value is rows of numbers.
pub trait RowAids {
    /// The key of that parameter.
    fn key(&self) -> &'static str;

    /// For each row, a line in the plane that shows what the row does.
    fn outlines(&self) -> Vec<Vec<Point>>;

    /// The ways to set a row, other than number by number.
    fn handles(&self) -> &'static [Handle];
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
