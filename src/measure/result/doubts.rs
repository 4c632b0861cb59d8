//! The warnings that follow from the fit itself, and from comparing it with the theory.

use super::{Certainty, Expectation, FitRange, Measurement, Trend, WarningKind};
use crate::{
    error::{Prose, Setting, naming},
    measure::fit::MIN_SPAN,
};

/// Local slopes that stray further than this follow no one law.
const MAX_SCATTER: f64 = 0.2;

impl Measurement {
    /// Warns of whatever is wrong with a fit over the `asked` range, whose slopes stray by
    /// `scatter`.
    pub(super) fn raise_doubts(&mut self, scatter: f64, asked: FitRange) {
        self.check_scaling_range(scatter, asked);
        match self.trend {
            Trend::Settled => {}
            Trend::Rising => {
                let floor = self.floor();
                let doubt =
                    format!("the slope has not reached its limit, so D is at least {floor:.2}");
                self.notes.warn_of(WarningKind::ReadsLow, doubt);
            }
            Trend::Falling => {
                let doubt = "the slope is still falling at the smallest boxes, so D is less";
                self.notes.warn_of(WarningKind::ReadsHigh, doubt);
            }
        }
        self.compare_with_theory();
        let (least, most) = self.counted.scaling.allowed.clone().into_inner();
        let is_random = !self.counted.extras.other_seeds.scalings.is_empty();
        let slack = if is_random { self.error.max(0.02) } else { 0.02 };
        if !(least - slack..=most + slack).contains(&self.dimension) {
            let doubt = format!(
                "D is outside {least} to {most}, the range that `{}` can mean; \
                 check the input and the fit range",
                self.method()
            );
            self.notes.warn_of(WarningKind::Implausible, doubt);
        }
    }

    fn check_scaling_range(&mut self, scatter: f64, asked: FitRange) {
        let (counted, method) = (&self.counted, self.method());
        let (smallest, largest) = self.fit();
        let fell_back = self.used != counted.scaling.within(&asked.or(&counted.scaling.range));
        let doubt = if fell_back || largest < MIN_SPAN * smallest {
            self.error = self.error.max(MAX_SCATTER);
            let cure = match &counted.preparation.remedy {
                _ if asked != FitRange::default() => naming("widen ", Setting::Fit, ""),
                Some(remedy) => remedy.clone(),
                None => "use a larger or more detailed input".into(),
            };
            let doubt =
                "no scaling range: too few sizes lie between the finest detail and the whole; ";
            Prose::from(doubt).then(cure)
        } else if scatter > MAX_SCATTER && self.trend == Trend::Settled {
            let mut doubt = Prose::from(format!(
                "no clear scaling range: the local slopes stray by {scatter:.2}; \
                 choose a straight part with "
            ));
            // A range alone would ask about a picture, and so change the method.
            if method.estimator().needs_no_picture() {
                doubt = doubt.naming("", Setting::FixedMethod, &format!(" {method} "));
            }
            doubt.naming("", Setting::Fit, "")
        } else {
            return;
        };
        self.notes.warn_of(WarningKind::ScalingRange, doubt);
    }

    /// Warns if the result and the theory contradict each other, unless a warning already says why.
    fn compare_with_theory(&mut self) {
        let Expectation { theory: Some(theory), caveat } = &self.source.expectation else { return };
        let excess = self.dimension - theory.value;
        let may_be_below = theory.certainty == Certainty::UpperBound || self.is_lower_bound();
        let gap = if may_be_below { excess } else { excess.abs() };
        // A picture is expected to miss its limit by a little.
        let allowed = match (self.method().estimator().counts_boxes, caveat) {
            (true, _) => (2.0 * self.error).max(0.1),
            (false, Some(_)) => self.error,
            (false, None) => 2.0 * self.error + self.counted.scaling.bias + 0.002,
        };
        let is_explained = self.notes.warnings.iter().any(|warning| explains(warning.kind, excess));
        if gap > allowed && !is_explained {
            let side = if excess > 0.0 { "above" } else { "below" };
            let reason = caveat.clone().unwrap_or("that is more than its error explains".into());
            let doubt = Prose::from(format!("D is {gap:.2} {side} the theory: ")).then(reason);
            self.notes.warn_of(WarningKind::Implausible, doubt);
        }
    }
}

/// Whether a warning of this `kind` accounts for a D that exceeds the theory by `excess`.
fn explains(kind: WarningKind, excess: f64) -> bool {
    match kind {
        WarningKind::Input | WarningKind::ScalingRange => true,
        WarningKind::ReadsLow => excess < 0.0,
        WarningKind::ReadsHigh => excess > 0.0,
        WarningKind::IdleOption | WarningKind::Treatment | WarningKind::Implausible => false,
    }
}
