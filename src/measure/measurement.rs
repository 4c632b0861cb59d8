//! The result: a table of counts, the dimension fitted to it, and how far to trust it.

use std::{ops::Range, sync::Arc};

use super::{
    FitRange, Mask, Method, Moment, Notes, Subject, fit::Scaling, multifractal::EffectiveCounts,
};
use crate::{
    error::{Error, Result, printable},
    figure::{Certainty, Dimension},
};

/// To show a power law, the largest size of a fit must be this many times the smallest.
pub const MIN_SPAN: f64 = 4.0;

/// Local slopes that stray further than this follow no one law.
const MAX_SCATTER: f64 = 0.2;

/// What a measurement gathers beside its counts: the method, notes, and values to compare with.
#[derive(Debug, Clone)]
pub struct Findings {
    pub input: String,
    pub method: Method,
    pub notes: Notes,
    /// What would widen the scaling range.
    pub remedy: String,
    /// Whether the remedy would bring D nearer to the theory.
    pub lacks_detail: bool,
    pub theory: Option<Dimension>,
    /// The dimension by the textbook count of the same mask.
    pub classic: Option<f64>,
    pub threshold: Option<f64>,
    pub mask: Option<Arc<Mask>>,
    pub moments: Option<EffectiveCounts>,
}

impl Findings {
    pub fn new(subject: &Subject, method: Method) -> Self {
        Self {
            input: subject.name.clone(),
            method,
            notes: subject.notes.clone(),
            remedy: "use a larger or more detailed input".into(),
            lacks_detail: false,
            theory: None,
            classic: None,
            threshold: None,
            mask: None,
            moments: None,
        }
    }
}

/// One line of a measurement's table: a size, its count, and what the fit makes of them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Row {
    /// The box side, radius, lag or window; see [`Method::quantities`].
    pub size: f64,
    pub count: f64,
    /// The slope over the octave above this size, as a dimension. The last row has none.
    pub slope: Option<f64>,
    /// The ln count of the fitted curve.
    pub fitted: f64,
    pub in_fit: bool,
}

impl Row {
    pub fn ln_size(&self) -> f64 {
        self.size.ln()
    }

    pub fn ln_count(&self) -> f64 {
        self.count.ln()
    }
}

/// A measured dimension, with its error and the counts behind it.
#[derive(Debug, Clone)]
pub struct Measurement {
    findings: Findings,
    scaling: Arc<Scaling>,
    used: Range<usize>,
    dimension: f64,
    error: f64,
    rows: Vec<Row>,
    warnings: Vec<String>,
}

impl Measurement {
    /// The measured dimension.
    #[must_use]
    pub fn dimension(&self) -> f64 {
        self.dimension
    }

    /// How far off the dimension may be. It covers the regression's standard error, the spread
    /// of the local slopes, and the error that the method shows on exact shapes.
    #[must_use]
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The smallest and the largest size that were fitted.
    #[must_use]
    pub fn fit(&self) -> (f64, f64) {
        (self.rows[self.used.start].size, self.rows[self.used.end - 1].size)
    }

    /// The dimension that theory gives, if any.
    #[must_use]
    pub fn theory(&self) -> Option<f64> {
        self.findings.theory.map(|theory| theory.value)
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
        &self.findings.input
    }

    pub(crate) fn method(&self) -> Method {
        self.findings.method
    }

    /// Ascending in size; at least two.
    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// What was decided on the user's behalf.
    pub(crate) fn decisions(&self) -> &[String] {
        &self.findings.notes.decisions
    }

    /// Beside `boxes`, the textbook count's dimension of the same mask.
    pub(crate) fn classic(&self) -> Option<f64> {
        self.findings.classic
    }

    /// The level at which an image was cut into figure and background.
    pub(crate) fn threshold(&self) -> Option<f64> {
        self.findings.threshold
    }

    /// The pixels that were counted, for methods that count pixels.
    pub(crate) fn mask(&self) -> Option<&Arc<Mask>> {
        self.findings.mask.as_ref()
    }

    /// D(q) over the fit range, for `multifractal`; otherwise empty.
    pub(crate) fn spectrum(&self) -> Vec<Moment> {
        let moments = self.findings.moments.as_ref();
        moments.map_or_else(Vec::new, |moments| moments.spectrum(&self.scaling, &self.used))
    }

    /// The same measurement without its mask, which takes most of its memory.
    pub(crate) fn without_mask(mut self) -> Self {
        self.findings.mask = None;
        self
    }

    /// The same counts fitted over other sizes. Nothing is counted again.
    pub(crate) fn refit(&self, range: FitRange) -> Result<Self> {
        Self::new(self.findings.clone(), Arc::clone(&self.scaling), range)
    }

    pub(super) fn new(
        mut findings: Findings,
        scaling: impl Into<Arc<Scaling>>,
        range: FitRange,
    ) -> Result<Self> {
        let scaling = scaling.into();
        let used = samples_to_fit(&scaling, range)?;
        let fit = scaling.fit(used.clone());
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

        // Notes may quote a file, which could hold control codes.
        let Notes { decisions, warnings } = &mut findings.notes;
        for note in decisions.iter_mut().chain(warnings) {
            *note = printable(note);
        }
        let mut measurement = Self {
            rows: rows.collect(),
            dimension: fit.dimension,
            error: fit.scatter.hypot(scaling.bias),
            warnings: findings.notes.warnings.clone(),
            findings,
            used,
            scaling,
        };
        measurement.warn_about_fit(fit.scatter, range);
        Ok(measurement)
    }

    /// Warns of whatever the fit itself shows to be wrong.
    fn warn_about_fit(&mut self, scatter: f64, asked: FitRange) {
        let (smallest, largest) = self.fit();
        let fell_back = self.used != self.scaling.within(&asked.or(&self.scaling.range));
        if fell_back || largest < MIN_SPAN * smallest {
            self.error = self.error.max(MAX_SCATTER);
            let cure =
                if asked == FitRange::default() { &self.findings.remedy } else { "widen --fit" };
            self.warnings.push(format!(
                "no scaling range: too few sizes lie between the finest detail and the whole; {cure}"
            ));
        } else if scatter > MAX_SCATTER {
            self.warnings.push(format!(
                "no clear scaling range: the local slopes stray by {scatter:.2}; \
                 choose a straight part with --fit"
            ));
        }
        let theory =
            self.findings.theory.filter(|theory| theory.certainty != Certainty::UpperBound);
        let gap = theory.map_or(0.0, |theory| (theory.value - self.dimension).abs());
        if self.warnings.is_empty() && gap > (2.0 * self.error).max(0.1) {
            let Findings { remedy, lacks_detail, .. } = &self.findings;
            let cure = if *lacks_detail { format!("; {remedy}") } else { String::new() };
            self.warnings.push(format!(
                "D is {gap:.2} from the theory, which is a limit that these sizes do not show{cure}"
            ));
        }
        let (least, most) = self.scaling.allowed.clone().into_inner();
        if !(least - 0.02..=most + 0.02).contains(&self.dimension) {
            self.warnings.push(format!(
                "D is outside {least} to {most}, the range that `{}` can mean; \
                 check the input and the fit range",
                self.method()
            ));
        }
    }
}

/// The indices of the samples in `range`, with its open ends chosen by the method.
fn samples_to_fit(scaling: &Scaling, range: FitRange) -> Result<Range<usize>> {
    let [first, .., last] = scaling.samples[..] else {
        return Err(Error::new("there is too little here to count at two sizes")
            .cure("use a larger input, with more detail"));
    };
    // If the method's default range leaves too few sizes, drop its upper end, and then both.
    let everything = first.size..=last.size;
    let attempts =
        [(&scaling.range, 3), (&(*scaling.range.start()..=last.size), 3), (&everything, 2)];
    for (default, fewest) in attempts {
        let used = scaling.within(&range.or(default));
        if used.len() >= fewest {
            return Ok(used);
        }
    }
    Err(Error::new("the fit range holds fewer than two sizes")
        .cure(format!("widen --fit within {:.4}..{:.4}", first.size, last.size)))
}
