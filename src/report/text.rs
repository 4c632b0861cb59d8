//! Aligned tables for the terminal.

use unicode_width::UnicodeWidthStr;

use super::{chart::chart, figure};
use crate::{
    error::printable,
    figure::Certainty,
    measure::{Estimate, Measurement, Quantity},
};

/// The side of its column that a cell is pushed to.
#[derive(Clone, Copy)]
enum Align {
    Left,
    Right,
}

/// What the value called `classic` is.
const CLASSIC_LEGEND: &str = "classic is the textbook count of one picture: one grid, every size";

/// One measurement in full: its table, its chart, what was decided, and last the result.
pub fn details(measurement: &Measurement) -> String {
    let title = format!("{} ({})\n", printable(measurement.input()), measurement.method());
    let legend = measurement.classic().map(|_| CLASSIC_LEGEND);
    let scale = scale(measurement);
    let decisions =
        measurement.decisions().iter().map(String::as_str).chain(scale.as_deref()).chain(legend);
    let decisions = decisions.map(|decision| ["- ", decision, "\n"].concat());
    let parts = [
        title,
        counts(measurement),
        chart(measurement),
        spectrum(measurement),
        decisions.collect(),
        exponents(measurement) + &headline(measurement) + "\n",
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n")
}

/// One line for each measurement.
pub fn summaries(measurements: &[Measurement]) -> String {
    let optional =
        |value: Option<f64>| value.map(|value| format!("{value:.4}")).unwrap_or_default();
    let lines = measurements.iter().map(|measurement| {
        let warnings = measurement.warnings().len();
        let [alpha, short, long, higuchi, outline, divider] = Quantity::ALL
            .map(|quantity| optional(measurement.estimate(quantity).map(|one| one.value)));
        [
            printable(measurement.input()),
            measurement.method().to_string(),
            alpha,
            short,
            long,
            higuchi,
            if measurement.is_lower_bound() {
                format!("≥ {:.2}", measurement.floor())
            } else {
                format!("{:.4}", measurement.dimension())
            },
            format!("{:.4}", measurement.error()),
            fit_range(measurement),
            theory_value(measurement).unwrap_or_default(),
            optional(measurement.classic()),
            outline,
            divider,
            optional(measurement.hurst()),
            if warnings > 0 { warnings.to_string() } else { String::new() },
        ]
    });
    let header = [
        "input", "method", "alpha", "short", "long", "higuchi", "D", "error", "fit", "theory",
        "classic", "outline", "divider", "H", "warnings",
    ];
    let mut studies: Vec<&str> = measurements.iter().filter_map(Measurement::study).collect();
    studies.sort_unstable();
    studies.dedup();
    let notes = studies.into_iter().map(|study| format!("\n- {study}\n"));
    std::iter::once(aligned(header, lines.collect(), Align::Left)).chain(notes).collect()
}

/// The exponents of a series as given, on a line of their own, if there are any.
fn exponents(measurement: &Measurement) -> String {
    let own = measurement.estimates().iter().filter(|one| !one.quantity.is_spatial());
    let parts = own.map(|one| {
        if one.quantity.leads() {
            estimate(one, 4)
        } else {
            format!("{} {:.4}", one.quantity.name(), one.value)
        }
    });
    let line = parts.collect::<Vec<_>>().join("   ");
    if line.is_empty() { line } else { line + "\n" }
}

/// What the sizes are in the world, unless they are in real units already.
fn scale(measurement: &Measurement) -> Option<String> {
    let scale = measurement.scale().filter(|scale| !scale.is_whole_unit())?;
    let (smallest, largest) = measurement.fit();
    let [one, from, to] = [1.0, smallest, largest].map(|size| figure(size * scale.length));
    Some(format!("a size of 1 is {one} {0}, so the fit spans {from} to {to} {0}", scale.unit))
}

/// The dimension with its error, and what it may be compared with.
fn headline(measurement: &Measurement) -> String {
    let mut parts = vec![result(measurement, 4)];
    if let Some(hurst) = measurement.hurst() {
        parts.push(format!("H = {hurst:.4}"));
    }
    let spatial = measurement.estimates().iter().filter(|one| one.quantity.is_spatial());
    parts.extend(spatial.map(|one| estimate(one, 4)));
    parts.push(format!("fit {}", fit_range(measurement)));
    if let Some(theory) = theory(measurement) {
        parts.push(theory);
    }
    if let Some(classic) = measurement.classic() {
        parts.push(format!("classic {classic:.4}"));
    }
    parts.join("   ")
}

/// A companion of D, with its error.
pub fn estimate(estimate: &Estimate, decimals: usize) -> String {
    let Estimate { quantity, value, error, .. } = estimate;
    format!("{} = {value:.decimals$} ± {error:.decimals$}", quantity.name())
}

/// The dimension with its error. One that is still rising gets no digits that would look final.
pub fn result(measurement: &Measurement, decimals: usize) -> String {
    if measurement.is_lower_bound() {
        return format!("D at least {:.2}", measurement.floor());
    }
    format!("D = {:.decimals$} ± {:.decimals$}", measurement.dimension(), measurement.error())
}

/// The theory, marked if it is only a bound or an estimate.
pub fn theory(measurement: &Measurement) -> Option<String> {
    Some(format!("theory {}", theory_value(measurement)?))
}

fn theory_value(measurement: &Measurement) -> Option<String> {
    let sign = match measurement.theory_certainty()? {
        Certainty::Exact => "",
        Certainty::UpperBound => "≤ ",
        Certainty::Empirical => "≈ ",
    };
    Some(format!("{sign}{:.4}", measurement.theory()?))
}

fn fit_range(measurement: &Measurement) -> String {
    let (smallest, largest) = measurement.fit();
    let unit = measurement.scale().filter(|scale| scale.is_whole_unit());
    let unit = unit.map_or(String::new(), |scale| format!(" {}", scale.unit));
    format!("{}..{}{unit}", figure(smallest), figure(largest))
}

fn counts(measurement: &Measurement) -> String {
    let (size, count) = measurement.method().quantities();
    let lines = measurement.rows().iter().map(|row| {
        [
            figure(row.size),
            figure(row.count),
            format!("{:.4}", row.ln_size()),
            format!("{:.4}", row.ln_count()),
            row.slope.map(|slope| format!("{slope:.3}")).unwrap_or_default(),
            if row.in_fit { "*" } else { "" }.to_owned(),
        ]
    });
    let header = [size, count, "ln size", "ln count", "local slope (D)", "fit"];
    aligned(header, lines.collect(), Align::Right)
}

fn spectrum(measurement: &Measurement) -> String {
    let lines = measurement.spectrum().into_iter().map(|moment| {
        [figure(moment.q), format!("{:.4}", moment.dimension), format!("{:.4}", moment.error)]
    });
    aligned(["q", "D(q)", "error"], lines.collect(), Align::Right)
}

/// Columns padded to their widest cell. One with nothing under its header is left out.
fn aligned<const N: usize>(header: [&str; N], mut lines: Vec<[String; N]>, align: Align) -> String {
    let shown: Vec<usize> =
        (0..N).filter(|&i| lines.iter().any(|line| !line[i].is_empty())).collect();
    if shown.is_empty() {
        return String::new();
    }
    lines.insert(0, header.map(String::from));
    let widths: [usize; N] =
        std::array::from_fn(|i| lines.iter().map(|line| line[i].width()).max().unwrap_or(0));
    let pad = |cell: &str, width: usize| {
        let blanks = " ".repeat(width - cell.width());
        match align {
            Align::Left => [cell, &blanks].concat(),
            Align::Right => [&blanks, cell].concat(),
        }
    };
    let join = |line: &[String; N]| {
        let cells: Vec<String> = shown.iter().map(|&i| pad(&line[i], widths[i])).collect();
        [cells.join("  ").trim_end(), "\n"].concat()
    };
    lines.iter().map(join).collect()
}
