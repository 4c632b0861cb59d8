//! Several inputs as one measurement.
//!
//! Numbers can be compared only if they were got in one way. So inputs of one kind share one pen
//! and one fit range, the medians of their own, and any that these suit badly are named.

use std::ops::RangeInclusive;

use super::{FitRange, InputKind, Measurement, QuantityRole, RealLength, Source, WarningKind};
use crate::{
    error::{Prose, Result, Setting},
    measure::{Options, estimators::HAIRLINE, fit::MIN_SPAN},
};

/// Pens that differ by more pixels than this are not the same pen.
const MAX_PEN_DIFFERENCE: f64 = 1.0;

/// Treats alike those of `measurements`, all made with `options`, that are of one kind.
pub fn unify(measurements: &mut [Measurement], options: &Options) {
    let mut groups: Vec<Vec<&mut Measurement>> = Vec::new();
    for measurement in measurements.iter_mut().filter(|one| one.source.kind != InputKind::Scene) {
        match groups.iter_mut().find(|group| are_alike(group[0], measurement)) {
            Some(group) => group.push(measurement),
            None => groups.push(vec![measurement]),
        }
    }
    for group in groups.iter_mut().filter(|group| group.len() > 1) {
        name_other_series(group);
        if !group[0].method().estimator().fits_alone && options.sizes.is_empty() {
            let treatment = Treatment::of(group);
            for measurement in group.iter_mut() {
                **measurement = treatment.applied_to(measurement, options.fit);
            }
        }
    }
}

fn are_alike(a: &Measurement, b: &Measurement) -> bool {
    a.method() == b.method() && a.source.kind == b.source.kind
}

/// Warns of the series that were read as noise among walks, or the other way round.
fn name_other_series(group: &mut [&mut Measurement]) {
    let kind = |one: &Measurement| one.counted.preparation.series;
    let first = kind(group[0]);
    let like_first = group.iter().filter(|one| kind(one) == first).count();
    let first_is_usual = 2 * like_first >= group.len();
    for one in group.iter_mut().filter(|one| (kind(one) == first) != first_is_usual) {
        let warning = "the study mixes noise and walks, whose H cannot be compared, and this one \
                       is of the rarer kind";
        let warning =
            Prose::from(warning).naming("; choose one for all with ", Setting::Series, "");
        **one = one.clone().with_warning(WarningKind::Treatment, warning);
    }
}

/// What the inputs of a study have in common.
struct Treatment {
    description: String,
    /// The excess width of the pen, for pictures whose boxes are counted.
    excess: Option<f64>,
    /// Whether all have scales in one unit, which the fit range is then in.
    is_scaled: bool,
    range: RangeInclusive<f64>,
    /// The range of the exponent that comes before D, if there is one.
    leading_range: RangeInclusive<f64>,
}

impl Treatment {
    fn of(group: &[&mut Measurement]) -> Self {
        let excesses = group.iter().filter_map(|one| excess_of(one)).collect();
        let unit = |one: &Measurement| one.scale().map(|scale| scale.unit.clone());
        let is_scaled = group.iter().all(|one| unit(one) == unit(group[0]));
        let range = median_range(group.iter().map(|one| {
            let length = length(one.scale().filter(|_| is_scaled));
            (one.fit().0 * length, one.fit().1 * length)
        }));
        let leading_range = median_range(group.iter().filter_map(|one| Some(one.leading()?.fit)));
        let excess = lower_median(excesses);
        let pen = excess.map_or(String::new(), |excess| match excess {
            _ if excess > 0.0 => {
                format!("as the center lines of a pen {:.1} px wide and ", excess + HAIRLINE)
            }
            _ if excess < 0.0 => format!("as thin lines widened by {:.1} px and ", -excess),
            _ => "as drawn and ".into(),
        });
        let description = format!(
            "one study: {} inputs are measured by `{}` {pen}over one fit range, by the median of \
             what suits each",
            group.len(),
            group[0].method()
        );
        let remark =
            if is_scaled { "" } else { "; their scales are in unlike units, and are not used" };
        Self { description: description + remark, excess, is_scaled, range, leading_range }
    }

    fn applied_to(&self, alone: &Measurement, asked: FitRange) -> Measurement {
        let unit = length(alone.scale().filter(|_| self.is_scaled));
        let range = self.range.start() / unit..=self.range.end() / unit;
        let (own_start, own_end) = alone.fit();
        let shared_span = own_end.min(*range.end()) / own_start.max(*range.start());
        let shares_range = shared_span >= MIN_SPAN.min(0.9 * own_end / own_start);
        let Ok(treated) = self.refitted(alone, shares_range.then_some(&range), asked) else {
            return alone.clone();
        };

        let pen_gap = self.excess.zip(excess_of(alone)).map_or(0.0, |(all, own)| own - all);
        let fault = if !shares_range {
            "its sizes are so unlike the others' that it keeps its own fit range"
        } else if pen_gap > MAX_PEN_DIFFERENCE {
            "its strokes are thicker"
        } else if pen_gap < -MAX_PEN_DIFFERENCE {
            "its strokes are thinner"
        } else if *range.end() > 2.0 * own_end {
            "it is too small for the largest sizes"
        } else if (treated.dimension() - alone.dimension()).abs() > alone.error() {
            "that moves D by more than its error"
        } else {
            return treated;
        };
        let warning = format!(
            "the study's treatment suits it badly: {fault}; alone, D = {:.4}",
            alone.dimension()
        );
        treated.with_warning(WarningKind::Treatment, warning)
    }

    /// The counts of `alone` with the study's pen and, if it is given, the study's default `range`.
    fn refitted(
        &self,
        alone: &Measurement,
        range: Option<&RangeInclusive<f64>>,
        asked: FitRange,
    ) -> Result<Measurement> {
        let mut counted = alone.counted.clone();
        if let Some((strokes, excess)) = counted.extras.strokes.as_mut().zip(self.excess) {
            strokes.excess = excess;
            strokes.is_guess = false;
            counted.scaling = strokes.scaling();
        }
        if let Some(range) = range {
            counted.scaling.range = range.clone();
            for companion in &mut counted.extras.companions {
                match companion.quantity.role {
                    QuantityRole::Spatial => companion.scaling.range = range.clone(),
                    QuantityRole::Leading => companion.scaling.range = self.leading_range.clone(),
                    QuantityRole::FixedRange => {}
                }
            }
        }
        let source = Source { study: Some(self.description.clone()), ..alone.source.clone() };
        let mut treated = Measurement::new(source, counted, asked)?;
        treated.notes.decide(&self.description);
        Ok(treated.worded())
    }
}

/// How much wider than a pixel the pen is taken to be, where one is allowed for.
fn excess_of(measurement: &Measurement) -> Option<f64> {
    measurement.counted.extras.strokes.as_ref().map(|strokes| strokes.excess)
}

fn length(scale: Option<&RealLength>) -> f64 {
    scale.map_or(1.0, |scale| scale.length)
}

/// The range from the median start to the median end. Of two middle values, the narrower is taken.
fn median_range(ranges: impl Iterator<Item = (f64, f64)>) -> RangeInclusive<f64> {
    let (mut starts, ends): (Vec<f64>, Vec<f64>) = ranges.unzip();
    starts.sort_by(f64::total_cmp);
    starts.get(starts.len() / 2).copied().unwrap_or(0.0)..=lower_median(ends).unwrap_or(0.0)
}

fn lower_median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len().saturating_sub(1) / 2).copied()
}
