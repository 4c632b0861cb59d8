//! Values of a series that were never measured: codes for "missing", and wild outliers.

use super::numbers::ColumnValues;
use crate::measure::Notes;

/// Sizes that loggers and archives write, with either sign, in place of a value.
const CODES: [f64; 14] = [
    99.0,
    99.9,
    99.99,
    999.0,
    999.9,
    999.99,
    9999.0,
    9999.9,
    9999.99,
    99_999.0,
    999_999.0,
    9_999_999.0,
    32_767.0,
    32_768.0,
];
/// An outlier lies this many times the spread of the usual values beyond them.
const WILD: f64 = 5.0;
/// Fewer values than this do not show what is usual.
const MIN_VALUES: usize = 16;

/// The range of a series' values, and of all but the outermost hundredth, without any like a code.
struct Spread {
    least: f64,
    low: f64,
    high: f64,
    most: f64,
}

impl Spread {
    fn of(values: &ColumnValues) -> Option<Self> {
        let mut others: Vec<f64> =
            values.iter().flatten().copied().filter(|&value| !looks_like_code(value)).collect();
        others.sort_unstable_by(f64::total_cmp);
        if others.len() < MIN_VALUES || others.first() == others.last() {
            return None;
        }
        let margin = (others.len() / 100).max(1);
        let end = others.len() - 1;
        let [least, low, high, most] = [0, margin, end - margin, end].map(|index| others[index]);
        Some(Self { least, low, high, most })
    }

    fn usual(&self) -> f64 {
        if self.low < self.high { self.high - self.low } else { f64::INFINITY }
    }
}

/// A price or a day's rain may well be 99.
fn looks_like_code(value: f64) -> bool {
    CODES.contains(&value.abs()) && !(0.0..100.0).contains(&value)
}

/// The least value and the greatest, each if it comes again and again and lies far from all others.
fn repeated_extremes(values: &ColumnValues) -> Vec<f64> {
    let all = || values.iter().flatten().copied();
    let ends = |values: &mut dyn Iterator<Item = f64>| {
        values.fold([f64::MAX, f64::MIN], |[a, b], v| [a.min(v), b.max(v)])
    };
    let is_code = |&extreme: &f64| {
        let is_it = |value: &f64| value.total_cmp(&extreme).is_eq();
        let [least, most] = ends(&mut all().filter(|value| !is_it(value)));
        let gap = (least - extreme).max(extreme - most);
        let apart = if looks_like_code(extreme) { 0.25 } else { 3.0 };
        extreme != 0.0
            && least < most
            && gap > apart * (most - least)
            && (3..=values.len() / 4).contains(&all().filter(is_it).count())
    };
    ends(&mut all()).into_iter().filter(is_code).collect()
}

/// Turns codes into gaps, and warns of them. `lines` are those of the values.
pub fn drop_codes(values: &mut ColumnValues, lines: &[usize], notes: &mut Notes) {
    let repeated = repeated_extremes(values);
    let spread = values
        .iter()
        .flatten()
        .any(|&value| looks_like_code(value))
        .then(|| Spread::of(values))
        .flatten();
    let is_usual_code = |value: f64, spread @ &Spread { least, most, .. }: &Spread| {
        let distance = (least - value).max(value - most);
        looks_like_code(value)
            && (distance > spread.usual().min(most - least) || value < 0.0 && least >= 0.0)
    };
    let is_code = |value: f64| {
        repeated.contains(&value)
            || spread.as_ref().is_some_and(|spread| is_usual_code(value, spread))
    };
    if let Some((count, value, line)) = first_of(values, lines, is_code) {
        notes.warn(format!(
            "{count} value(s) are codes for missing data and are left out: the first is {value} \
             on line {line}"
        ));
        for value in values.iter_mut() {
            value.take_if(|value| is_code(*value));
        }
    }
}

/// Warns of values that lie far from the rest.
pub fn name_outliers(values: &ColumnValues, lines: &[usize], notes: &mut Notes) {
    let Some(spread @ Spread { low, high, .. }) = Spread::of(values) else { return };
    let is_wild = |value: f64| (low - value).max(value - high) > WILD * spread.usual();
    if let Some((count, value, line)) = first_of(values, lines, is_wild) {
        notes.warn(format!(
            "{count} value(s) lie far outside the usual {low} to {high}, the first {value} on line \
             {line}; they are measured too, so empty their cells if they are errors"
        ));
    }
}

/// How many values pass `test`, and the first of them with its line.
fn first_of(
    values: &ColumnValues,
    lines: &[usize],
    test: impl Fn(f64) -> bool,
) -> Option<(usize, f64, usize)> {
    let with_lines = values.iter().zip(lines).filter_map(|(value, &line)| Some(((*value)?, line)));
    let mut found = with_lines.filter(|&(value, _)| test(value));
    let (value, line) = found.next()?;
    Some((found.count() + 1, value, line))
}
