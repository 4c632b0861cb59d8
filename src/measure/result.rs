//! The result: a table of counts, the dimension fitted to it, and how far to trust it.

mod doubts;
mod study;

use std::{ops::Range, sync::Arc};

pub use self::study::unify;
use super::{
    Mask, Method, Notes, RealLength, WarningKind,
    estimators::Counted,
    fit::{Estimate, FitRange, Quantity, QuantityRole, Trend},
    input::InputKind,
    notes::Warning,
};
use crate::{
    error::{Prose, Result},
    figure::{Certainty, Dimension},
};

/// What was measured, and by which method.
#[derive(Debug, Clone)]
pub struct Source {
    pub name: String,
    pub kind: InputKind,
    /// The real length of a size of 1, if that is known.
    pub scale: Option<RealLength>,
    pub method: Method,
    pub expectation: Expectation,
    /// What it has in common with the other inputs of its study, if it is in one.
    pub study: Option<String>,
}

/// What theory says of a scene. A result is compared with it, and never corrected by it.
#[derive(Debug, Clone, Default)]
pub struct Expectation {
    pub theory: Option<Dimension>,
    /// Why the result may be far from the theory, if that is known.
    pub caveat: Option<Prose>,
}

/// The generalized dimension D(q) of one order q, with its error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub q: f64,
    pub dimension: f64,
    pub error: f64,
}

/// One line of a measurement's table: a size, its count, and what the fit makes of them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The box side, radius, lag or window, as the method has it.
    pub size: f64,
    /// The boxes, the mass or whatever else the method finds at that size.
    pub count: f64,
    /// The slope over the octave above this size, as a dimension. The last row has none.
    pub slope: Option<f64>,
    /// The ln count of the fitted curve.
    pub(crate) fitted: f64,
    /// Whether the dimension is fitted to this row.
    pub in_fit: bool,
}

impl Row {
    pub(crate) fn ln_size(&self) -> f64 {
        self.size.ln()
    }

    pub(crate) fn ln_count(&self) -> f64 {
        self.count.ln()
    }
}

/// A measured dimension, with its error and the counts behind it.
#[derive(Debug, Clone)]
pub struct Measurement {
    source: Source,
    counted: Counted,
    /// The indices of the rows that are fitted.
    used: Range<usize>,
    dimension: f64,
    error: f64,
    trend: Trend,
    edge: f64,
    estimates: Vec<Estimate>,
    rows: Vec<Row>,
    /// The notes of the count and of the fit, for a front end to word.
    pub(crate) notes: Notes,
    /// The `notes` as the command line and the library word them.
    decisions: Vec<String>,
    warnings: Vec<String>,
}

impl Measurement {
    /// The measured dimension, or the least that it can be: see [`Self::is_lower_bound`].
    #[must_use]
    pub fn dimension(&self) -> f64 {
        self.dimension
    }

    /// How far off the dimension may be. It covers the uncertainty of the fit, any drift of the
    /// slope and, for a random figure, the scatter between seeds.
    #[must_use]
    pub fn error(&self) -> f64 {
        self.error
    }

    /// Whether the slope was still rising at the smallest boxes, so that the true dimension is
    /// greater.
    #[must_use]
    pub fn is_lower_bound(&self) -> bool {
        self.trend == Trend::Rising
    }

    /// The smallest and the largest size that were fitted.
    #[must_use]
    pub fn fit(&self) -> (f64, f64) {
        (self.rows[self.used.start].size, self.rows[self.used.end - 1].size)
    }

    /// The dimension that theory gives, if any.
    #[must_use]
    pub fn theory(&self) -> Option<f64> {
        self.source.expectation.theory.map(|theory| theory.value)
    }

    /// How [`Self::theory`] relates to the true dimension.
    #[must_use]
    pub fn theory_certainty(&self) -> Option<Certainty> {
        self.source.expectation.theory.map(|theory| theory.certainty)
    }

    /// The Hurst exponent, if a series was measured.
    #[must_use]
    pub fn hurst(&self) -> Option<f64> {
        if self.method().is_for_series() { Some(2.0 - self.dimension) } else { None }
    }

    /// Reasons to doubt the result, each a sentence that says what to do.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The subject's name as it was given; pass it through `printable` for a terminal.
    pub(crate) fn input(&self) -> &str {
        &self.source.name
    }

    /// The estimator that was used.
    #[must_use]
    pub fn method(&self) -> Method {
        self.source.method
    }

    /// The table of counts: ascending in size, and at least two rows.
    #[must_use]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The dimension rounded down to two decimals, as a lower bound is given.
    pub(crate) fn floor(&self) -> f64 {
        (100.0 * self.dimension).floor() / 100.0
    }

    /// The seeds that the dimension is the mean of, if there are several.
    pub(crate) fn repeats(&self) -> Option<usize> {
        self.counted.extras.other_seeds.averaged()
    }

    /// What was decided on the user's behalf.
    pub(crate) fn decisions(&self) -> &[String] {
        &self.decisions
    }

    /// Beside `boxes`, the textbook count's dimension of the same mask.
    pub(crate) fn classic(&self) -> Option<f64> {
        self.counted.extras.classic
    }

    /// The exponents that are reported beside D.
    pub(crate) fn estimates(&self) -> &[Estimate] {
        &self.estimates
    }

    /// The value of one of the exponents that are reported beside D.
    pub(crate) fn estimate(&self, quantity: Quantity) -> Option<f64> {
        self.estimates.iter().find(|one| one.quantity == quantity).map(|one| one.value)
    }

    /// The exponent that comes before D, if the method has one.
    pub(crate) fn leading(&self) -> Option<&Estimate> {
        self.estimates.iter().find(|one| one.quantity.role == QuantityRole::Leading)
    }

    /// What it has in common with the other inputs of its study, if it is in one.
    pub(crate) fn study(&self) -> Option<&str> {
        self.source.study.as_deref()
    }

    /// The c of the fit's edge term, c × size; 0 if it has none.
    pub(crate) fn edge(&self) -> f64 {
        self.edge
    }

    /// The real length of a size of 1, if that is known.
    pub(crate) fn scale(&self) -> Option<&RealLength> {
        self.source.scale.as_ref()
    }

    /// What sizes are counted in when there is no scale: `px`, or nothing that has a name.
    pub(crate) fn size_unit(&self) -> &'static str {
        if self.counted.preparation.is_in_pixels { "px" } else { "" }
    }

    /// Whether an image's uneven light was evened out.
    pub(crate) fn is_flattened(&self) -> bool {
        self.counted.preparation.threshold.is_some_and(|threshold| threshold.is_flattened)
    }

    /// The level at which an image was cut into figure and background.
    pub(crate) fn threshold(&self) -> Option<f64> {
        self.counted.preparation.threshold.map(|threshold| threshold.level.into())
    }

    /// The pixels that were counted, for methods that count pixels.
    pub(crate) fn mask(&self) -> Option<&Arc<Mask>> {
        self.counted.preparation.mask.as_ref()
    }

    /// This measurement without its mask, which takes most of its memory.
    pub(crate) fn without_mask(mut self) -> Self {
        self.counted.preparation.mask = None;
        self
    }

    /// D(q) over the fit range, if the method has a spectrum.
    pub(crate) fn spectrum(&self) -> Vec<Moment> {
        let at_order = |(q, counts): &(f64, Vec<f64>)| {
            let mut scaling = self.counted.scaling.clone();
            for (sample, &count) in scaling.samples.iter_mut().zip(counts) {
                sample.count = count;
            }
            let fit = scaling.fit(self.used.clone());
            Moment { q: *q, dimension: fit.dimension, error: fit.scatter.hypot(scaling.bias) }
        };
        self.counted.extras.orders.iter().map(at_order).collect()
    }

    /// The measurement with the counts of its leading exponent, if it has one, in place of its own.
    pub(crate) fn of_leading(&self) -> Result<Self> {
        let Some(&Estimate { quantity, fit: (from, to), .. }) = self.leading() else {
            return Ok(self.clone());
        };
        let mut counted = self.counted.clone();
        if let Some(own) = counted.extras.companions.iter().find(|one| one.quantity == quantity) {
            counted.scaling = own.scaling.clone();
        }
        counted.extras.other_seeds = Arc::default();
        let source = Source { expectation: Expectation::default(), ..self.source.clone() };
        Self::new(source, counted, FitRange { smallest: Some(from), largest: Some(to) })
    }

    /// Adds a warning that is shown first, and that outlasts a new fit.
    pub(super) fn with_warning(mut self, kind: WarningKind, text: impl Into<Prose>) -> Self {
        let warning = Warning { kind, text: text.into() };
        self.notes.warnings.insert(0, warning.clone());
        self.counted.notes.warnings.push(warning);
        self.worded()
    }

    /// Brings the plain texts of the notes up to date.
    fn worded(mut self) -> Self {
        self.decisions = self.notes.decisions.iter().map(Prose::to_string).collect();
        self.warnings = self.notes.warnings.iter().map(|one| one.text.to_string()).collect();
        self
    }

    /// These counts fitted over other sizes. Nothing is counted again.
    pub(crate) fn refit(&self, range: FitRange) -> Result<Self> {
        Self::new(self.source.clone(), self.counted.clone(), range)
    }

    /// Fits the counts over `range`.
    pub(super) fn new(source: Source, counted: Counted, range: FitRange) -> Result<Self> {
        let Counted { scaling, extras, .. } = &counted;
        let used = scaling.samples_to_fit(range)?;
        let fit = scaling.fit(used.clone());
        let (dimension, error) =
            extras.other_seeds.estimate(&fit, scaling.unseen_error(&used), range);
        let samples = &scaling.samples;
        let rows = samples.iter().zip(fit.curve).enumerate().map(|(index, (sample, fitted))| {
            let slope = scaling.local_slope(index, samples.len(), |i| samples[i].count.ln());
            Row {
                size: sample.size,
                count: sample.count,
                slope: slope.map(|slope| scaling.law.dimension(slope)),
                fitted,
                in_fit: used.contains(&index),
            }
        });

        let mut notes = counted.notes.clone();
        if let Some(strokes) = &extras.strokes {
            strokes.describe(range, &mut notes);
        }
        let mut found = Self {
            rows: rows.collect(),
            dimension,
            error,
            trend: fit.trend,
            edge: fit.edge,
            estimates: extras.companions.iter().filter_map(|one| one.estimate(range)).collect(),
            notes,
            decisions: Vec::new(),
            warnings: Vec::new(),
            source,
            counted,
            used,
        };
        found.raise_doubts(fit.scatter, range);
        Ok(found.worded())
    }
}
