//! Measurements for people and for programs: text with a chart, CSV, JSON, and plots.

mod chart;
mod mask;
mod plot;
mod records;
mod text;

pub use self::{
    mask::write_mask,
    plot::{PlotFormat, plot},
    records::{write_json, write_rows, write_summaries},
    text::{details, estimate, result, summaries, theory},
};

/// Formats a size or count to about five significant figures, without trailing zeros.
pub fn figure(value: f64) -> String {
    if !(1e-4..1e10).contains(&value.abs()) && value != 0.0 {
        return format!("{value:.4e}");
    }
    let decimals = (4.0 - value.abs().log10().floor()).clamp(1.0, 8.0) as usize;
    format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// The least and greatest of `values`, moved apart if they coincide so that an axis can span them.
fn span(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    let (low, high) = values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    if high - low < 1e-6 { (low - 0.5, high + 0.5) } else { (low, high) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_keep_whole_counts_and_shorten_the_rest() {
        let printed = [44000.0, 1_000_000.0, 0.0, 12.345_678, 0.001_234_567, 3e-9].map(figure);
        assert_eq!(printed, ["44000", "1000000", "0", "12.346", "0.0012346", "3.0000e-9"]);
    }
}
