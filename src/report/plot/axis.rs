//! A logarithmic axis, with ticks at round numbers however little or much it spans.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use crate::report::{figure, span};

const MAX_TICKS: usize = 10;

/// The common logarithms of an axis's two ends.
#[derive(Clone)]
pub struct LogAxis(Range<f64>);

impl LogAxis {
    /// The axis that shows positive `values`, with a margin at both ends.
    pub fn spanning(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = span(values.map(f64::log10));
        let margin = 0.05 * (high - low);
        Self(low - margin..high + margin)
    }

    /// The values on the axis that are one of `digits` times every `stride`th power of ten.
    fn ticks(&self, digits: &[f64], stride: usize) -> Vec<f64> {
        let powers = (self.0.start.floor() as i32..=self.0.end.ceil() as i32).step_by(stride);
        let values = powers.flat_map(|power| digits.iter().map(move |d| d * 10_f64.powi(power)));
        values.filter(|value| self.0.contains(&value.log10())).collect()
    }
}

impl Ranged for LogAxis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        let along = (value.log10() - self.0.start) / (self.0.end - self.0.start);
        from + (along * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, _: Hint) -> Vec<f64> {
        let fine = [&[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0][..], &[1.0, 2.0, 5.0]];
        let fine = fine.into_iter().map(|digits| self.ticks(digits, 1));
        let mut choices = fine.chain((1..).map(|stride| self.ticks(&[1.0], stride)));
        choices.find(|ticks| ticks.len() <= MAX_TICKS).unwrap_or_default()
    }

    fn range(&self) -> Range<f64> {
        10_f64.powf(self.0.start)..10_f64.powf(self.0.end)
    }
}

impl ValueFormatter<f64> for LogAxis {
    fn format(value: &f64) -> String {
        if (0.000_99..99_999.0).contains(value) {
            return figure(*value);
        }
        let power = (value.log10() + 1e-9).floor() as i32;
        let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
        let exponent: String =
            power.to_string().chars().map(|c| raised(c).unwrap_or('⁻')).collect();
        match figure(value / 10_f64.powi(power)).as_str() {
            "1" => format!("10{exponent}"),
            digits => format!("{digits}×10{exponent}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_numbers() {
        let labels = |ends: [f64; 2]| {
            let ticks = LogAxis::spanning(ends.into_iter()).key_points(10);
            ticks.iter().map(LogAxis::format).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels([0.5, 100.0]), "0.5 1 2 5 10 20 50 100");
        assert_eq!(labels([1e-6, 1e-2]), "10⁻⁶ 10⁻⁵ 10⁻⁴ 0.001 0.01");
    }
}
