//! The result: a table of counts, the dimension fitted to it, and how far to trust it.

use std::{
    ops::{Range, RangeInclusive},
    sync::Arc,
};

use super::{
    Data, FitRange, Mask, Method, Moment, Notes, Scale, SeriesKind, Subject,
    companion::{Companion, Estimate, Quantity},
    fit::{Scaling, Trend},
    multifractal::EffectiveCounts,
    pen::Strokes,
    seeds::OtherSeeds,
};
use crate::{
    error::{Result, printable},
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
    /// What kind of data it is; none for a scene, which is never part of a study.
    pub kind: Option<&'static str>,
    pub scale: Option<Scale>,
    pub is_in_pixels: bool,
    pub method: Method,
    pub notes: Notes,
    /// What would widen the scaling range.
    pub remedy: String,
    /// Why the result may be far from the theory, if that is known.
    pub caveat: Option<&'static str>,
    pub other_seeds: Arc<OtherSeeds>,
    pub theory: Option<Dimension>,
    /// The dimension by the textbook count of the same mask.
    pub classic: Option<f64>,
    pub companions: Vec<Companion>,
    pub series: Option<SeriesKind>,
    /// The counts of a figure in a picture, from which those for another pen follow.
    pub strokes: Option<Arc<Strokes>>,
    pub is_flattened: bool,
    pub study: Option<String>,
    pub threshold: Option<f64>,
    pub mask: Option<Arc<Mask>>,
    pub moments: Option<EffectiveCounts>,
}

impl Findings {
    pub fn new(subject: &Subject, method: Method) -> Self {
        Self {
            input: subject.name.clone(),
            kind: (!matches!(subject.data, Data::Scene(_))).then(|| subject.kind()),
            scale: None,
            is_in_pixels: matches!(subject.data, Data::Image(_) | Data::Stack(_)),
            method,
            notes: subject.notes.clone(),
            remedy: "use a larger or more detailed input".into(),
            caveat: None,
            other_seeds: Arc::default(),
            theory: None,
            classic: None,
            companions: Vec::new(),
            series: None,
            strokes: None,
            is_flattened: false,
            study: None,
            threshold: None,
            mask: None,
            moments: None,
        }
    }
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
    findings: Findings,
    scaling: Arc<Scaling>,
    used: Range<usize>,
    dimension: f64,
    error: f64,
    trend: Trend,
    edge: f64,
    estimates: Vec<Estimate>,
    rows: Vec<Row>,
    /// Those of the findings, and those that depend on the fit.
    notes: Notes,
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

    /// Whether the slope was still rising at the smallest boxes, so that the true dimension is greater.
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
        self.findings.theory.map(|theory| theory.value)
    }

    /// How [`Self::theory`] relates to the true dimension.
    #[must_use]
    pub fn theory_certainty(&self) -> Option<Certainty> {
        self.findings.theory.map(|theory| theory.certainty)
    }

    /// The Hurst exponent, if a series was measured.
    #[must_use]
    pub fn hurst(&self) -> Option<f64> {
        if self.method().is_for_series() { Some(2.0 - self.dimension) } else { None }
    }

    /// Reasons to doubt the result, each a sentence that says what to do.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    /// The subject's name as it was given; pass it through `printable` for a terminal.
    pub(crate) fn input(&self) -> &str {
        &self.findings.input
    }

    /// The estimator that was used.
    #[must_use]
    pub fn method(&self) -> Method {
        self.findings.method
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
        self.findings.other_seeds.averaged()
    }

    /// What was decided on the user's behalf.
    pub(crate) fn decisions(&self) -> &[String] {
        &self.notes.decisions
    }

    /// Beside `boxes`, the textbook count's dimension of the same mask.
    pub(crate) fn classic(&self) -> Option<f64> {
        self.findings.classic
    }

    /// The exponents that are reported beside D.
    pub(crate) fn estimates(&self) -> &[Estimate] {
        &self.estimates
    }

    pub(crate) fn estimate(&self, quantity: Quantity) -> Option<&Estimate> {
        self.estimates.iter().find(|one| one.quantity == quantity)
    }

    /// The exponent that comes before D, if the method has one.
    pub(crate) fn leading(&self) -> Option<&Estimate> {
        self.estimates.iter().find(|one| one.quantity.leads())
    }

    /// The measurement with the counts of its leading exponent, if it has one, in place of its own.
    pub(crate) fn of_leading(&self) -> Result<Self> {
        let companion = self.findings.companions.iter().find(|one| one.quantity.leads());
        let Some((companion, estimate)) = companion.zip(self.leading()) else {
            return Ok(self.clone());
        };
        let findings =
            Findings { theory: None, other_seeds: Arc::default(), ..self.findings.clone() };
        let range = FitRange { smallest: Some(estimate.fit.0), largest: Some(estimate.fit.1) };
        Self::new(findings, Arc::clone(&companion.scaling), range)
    }

    /// What it has in common with the other inputs of its study, if it is in one.
    pub(crate) fn study(&self) -> Option<&str> {
        self.findings.study.as_deref()
    }

    /// The c of the fit's edge term, c × size; 0 if it has none.
    pub(crate) fn edge(&self) -> f64 {
        self.edge
    }

    /// The real length of a size of 1, if that is known.
    pub(crate) fn scale(&self) -> Option<&Scale> {
        self.findings.scale.as_ref()
    }

    /// What sizes are counted in when there is no scale: `px`, or nothing that has a name.
    pub(crate) fn size_unit(&self) -> &'static str {
        if self.findings.is_in_pixels { "px" } else { "" }
    }

    /// Whether an image's uneven light was evened out.
    pub(crate) fn is_flattened(&self) -> bool {
        self.findings.is_flattened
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

    pub(super) fn findings(&self) -> &Findings {
        &self.findings
    }

    /// How much wider than a pixel the pen is taken to be, where one is allowed for.
    pub(super) fn excess(&self) -> Option<f64> {
        self.findings.strokes.as_ref().map(|strokes| strokes.excess)
    }

    pub(super) fn with_warning(mut self, warning: String) -> Self {
        self.findings.notes.warn(warning.clone());
        self.notes.warnings.insert(0, warning);
        self
    }

    pub(super) fn in_study(mut self, description: &str) -> Self {
        self.findings.study = Some(description.into());
        self.findings.notes.decide(description);
        self.notes.decide(description);
        self
    }

    /// The same counts with another pen and other default ranges, fitted over the `asked` sizes.
    pub(super) fn treated(
        &self,
        excess: Option<f64>,
        range: Option<RangeInclusive<f64>>,
        leading_range: &RangeInclusive<f64>,
        asked: FitRange,
    ) -> Result<Self> {
        let mut findings = self.findings.clone();
        let mut scaling = Scaling::clone(&self.scaling);
        if let Some((strokes, excess)) = findings.strokes.as_mut().zip(excess) {
            let strokes = Arc::make_mut(strokes);
            strokes.excess = excess;
            strokes.is_guess = false;
            scaling = strokes.scaling();
        }
        if let Some(range) = range {
            for Companion { quantity, scaling } in &mut findings.companions {
                if quantity.is_spatial() {
                    Arc::make_mut(scaling).range = range.clone();
                } else if quantity.leads() {
                    Arc::make_mut(scaling).range = leading_range.clone();
                }
            }
            scaling.range = range;
        }
        Self::new(findings, scaling, asked)
    }

    /// The same counts fitted over other sizes. Nothing is counted again.
    pub(crate) fn refit(&self, range: FitRange) -> Result<Self> {
        Self::new(self.findings.clone(), Arc::clone(&self.scaling), range)
    }

    pub(super) fn new(
        findings: Findings,
        scaling: impl Into<Arc<Scaling>>,
        range: FitRange,
    ) -> Result<Self> {
        let scaling = scaling.into();
        let used = scaling.samples_to_fit(range)?;
        let fit = scaling.fit(used.clone());
        let (dimension, error) =
            findings.other_seeds.estimate(&fit, scaling.unseen_error(&used), range);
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

        let mut notes = findings.notes.clone();
        if let Some(strokes) = &findings.strokes {
            strokes.describe(range, &mut notes);
        }
        // Notes may quote a file, which could hold control codes.
        for note in notes.decisions.iter_mut().chain(&mut notes.warnings) {
            *note = printable(note);
        }
        let mut measurement = Self {
            rows: rows.collect(),
            dimension,
            error,
            trend: fit.trend,
            edge: fit.edge,
            estimates: findings.companions.iter().filter_map(|one| one.estimate(range)).collect(),
            notes,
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
        let option = if self.method().needs_no_picture() {
            format!("--method {} --fit", self.method())
        } else {
            "--fit".into()
        };
        let fell_back = self.used != self.scaling.within(&asked.or(&self.scaling.range));
        if fell_back || largest < MIN_SPAN * smallest {
            self.error = self.error.max(MAX_SCATTER);
            let cure =
                if asked == FitRange::default() { &self.findings.remedy } else { "widen --fit" };
            self.notes.warn(format!(
                "no scaling range: too few sizes lie between the finest detail and the whole; {cure}"
            ));
        } else if scatter > MAX_SCATTER && self.trend == Trend::Settled {
            self.notes.warn(format!(
                "no clear scaling range: the local slopes stray by {scatter:.2}; \
                 choose a straight part with {option}"
            ));
        }
        if self.is_lower_bound() {
            self.notes.warn(format!(
                "the slope has not reached its limit, so D is at least {:.2}",
                self.floor()
            ));
        }
        if self.trend == Trend::Falling {
            self.notes.warn("the slope is still falling at the smallest boxes, so D is less");
        }
        self.compare_with_theory();
        let (least, most) = self.scaling.allowed.clone().into_inner();
        let slack = if self.findings.other_seeds.is_empty() { 0.02 } else { self.error.max(0.02) };
        if !(least - slack..=most + slack).contains(&self.dimension) {
            self.notes.warn(format!(
                "D is outside {least} to {most}, the range that `{}` can mean; \
                 check the input and the fit range",
                self.method()
            ));
        }
    }

    /// Warns if the result and the theory contradict each other.
    fn compare_with_theory(&mut self) {
        let Findings { theory: Some(theory), caveat, method, .. } = self.findings else { return };
        let excess = self.dimension - theory.value;
        let may_be_below = theory.certainty == Certainty::UpperBound || self.is_lower_bound();
        let gap = if may_be_below { excess } else { excess.abs() };
        // A picture is expected to miss its limit by a little.
        let allowed = match (method.counts_boxes(), caveat) {
            (true, _) => (2.0 * self.error).max(0.1),
            (false, Some(_)) => self.error,
            (false, None) => 2.0 * self.error + self.scaling.bias + 0.002,
        };
        if gap > allowed && self.notes.warnings.is_empty() {
            let side = if excess > 0.0 { "above" } else { "below" };
            let reason = caveat.unwrap_or("that is more than its error explains");
            self.notes.warn(format!("D is {gap:.2} {side} the theory: {reason}"));
        }
    }
}
