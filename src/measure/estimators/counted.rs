//! What an estimator returns.

use std::sync::Arc;

use super::{Companion, Mask, Notes, Scaling, pen::Strokes};
use crate::{
    error::Prose,
    measure::{SeriesKind, fit::OtherSeeds, prepare::Threshold},
};

/// The counts of one input, with all that was found on the way. Nothing is fitted yet.
#[derive(Debug, Clone)]
pub struct Counted {
    pub scaling: Scaling,
    pub notes: Notes,
    pub extras: Extras,
    /// Filled in by whoever prepared the input, and not by the estimator.
    pub preparation: Preparation,
}

/// Further counts, which only some measurements have.
#[derive(Debug, Clone, Default)]
pub struct Extras {
    pub companions: Vec<Companion>,
    /// The dimension by the textbook count of the same mask.
    pub classic: Option<f64>,
    /// The counts of a figure in a picture, from which those for another pen follow.
    pub strokes: Option<Strokes>,
    /// For each order q of a spectrum D(q), a count for each sample of the scaling.
    pub orders: Vec<(f64, Vec<f64>)>,
    pub other_seeds: Arc<OtherSeeds>,
}

/// How an input was brought into the form that was counted.
#[derive(Debug, Clone, Default)]
pub struct Preparation {
    /// The pixels that were counted.
    pub mask: Option<Arc<Mask>>,
    pub threshold: Option<Threshold>,
    pub series: Option<SeriesKind>,
    /// Whether sizes are in pixels.
    pub is_in_pixels: bool,
    /// What would widen the scaling range, if more is known than that the input is too small.
    pub remedy: Option<Prose>,
}

impl From<Scaling> for Counted {
    fn from(scaling: Scaling) -> Self {
        let (notes, extras, preparation) = Default::default();
        Self { scaling, notes, extras, preparation }
    }
}

impl Counted {
    /// Adds a note of something that was decided on the user's behalf.
    pub fn deciding(mut self, decision: impl Into<Prose>) -> Self {
        self.notes.decide(decision);
        self
    }

    /// Keeps the pixels that were counted, to show them.
    pub fn showing(mut self, mask: Mask) -> Self {
        self.preparation.mask = Some(mask.into());
        self
    }

    /// Puts the notes of an `earlier` stage before its own.
    pub fn after(mut self, earlier: Notes) -> Self {
        self.notes.decisions.splice(..0, earlier.decisions);
        self.notes.warnings.splice(..0, earlier.warnings);
        self
    }
}
