//! A figure at infinite depth, as box counting far below the pixel needs it.
//!
//! All that a limit can do is halve boxes and say which of the parts it meets. Lengths are in
//! pixels of the picture that the limit was made for.

use super::random::Stream;
use crate::{error::Result, geometry::Viewport, job::Job};

/// A recipe whose figure can be magnified without end.
pub trait Magnifiable {
    /// What part of the figure its limit covers.
    fn scope(&self) -> Scope {
        Scope::Whole
    }

    /// The figure at infinite detail, in pixels of `viewport`.
    fn limit(&self, seed: u64, viewport: &Viewport, job: &Job) -> Result<Box<dyn Limit>>;
}

/// The figure that a scene tends to as its detail grows without end.
pub trait Limit: Sync {
    /// The side of a box that could hold all that is counted.
    fn extent(&self) -> f64;

    /// How many coordinates a point has.
    fn dimensions(&self) -> usize {
        2
    }

    /// How many times a box of its extent can be halved before the result means nothing.
    fn octaves(&self) -> usize;

    /// Whether some boxes that it meets are lost, ever more as they shrink.
    fn loses_boxes(&self) -> bool {
        false
    }

    /// One box of twice `side`, which is at least its extent, placed around it at random.
    fn enclose(&self, side: f64, stream: &mut Stream) -> Box<dyn Population + '_>;
}

/// Some boxes of one grid, each of which may meet the figure.
pub trait Population: Send {
    /// Replaces each box by those of its halves (quarters, in the plane) that may meet the figure.
    fn halve(&mut self, job: &Job) -> Result<Halving>;

    /// Drops the boxes for which `is_kept` is false. It is called once for each, in order.
    fn retain(&mut self, is_kept: &mut dyn FnMut() -> bool);
}

/// What one halving of a population found.
#[derive(Debug, Clone, Copy, Default)]
pub struct Halving {
    /// The boxes that it now holds.
    pub held: usize,
    /// How many of them meet the figure. Others may be held only because they are too near to drop.
    pub met: f64,
    /// The work done, in nanoseconds of a typical core. It is counted, not timed, so that it is
    /// the same on every run.
    pub work: f64,
}

/// What part of a figure its limit covers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// All of it, since every part has the dimension of the whole.
    Whole,
    /// The part in view.
    View,
}
