//! Aligned tables for the terminal.

use unicode_width::UnicodeWidthStr;

use super::{chart::chart, figure};
use crate::{
    error::printable,
    figure::Certainty,
    measure::{Estimate, Measurement, Quantity, QuantityRole, quantities},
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
    let legend = measurement.classic().map(|_| CLASSIC_LEGEND.into());
    let decisions = measurement.decisions().iter().cloned().chain(scale(measurement)).chain(legend);
    let decisions = decisions.map(|decision| ["- ", &decision, "\n"].concat());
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
    let optional = |value: Option<f64>| value.map(|value| format!("{value:.4}"));
    let text = |heading, cell: &dyn Fn(&Measurement) -> Option<String>| {
        column(heading, measurements, cell)
    };
    let beside =
        |quantity: Quantity| text(quantity.heading, &|one| optional(one.estimate(quantity)));
    let (spatial, of_series): (Vec<Quantity>, Vec<Quantity>) =
        quantities().into_iter().partition(|quantity| quantity.is_spatial());
    let mut columns = vec![
        text("input", &|one| Some(printable(one.input()))),
        text("method", &|one| Some(one.method().to_string())),
    ];
    columns.extend(of_series.into_iter().map(beside));
    columns.extend([
        text("D", &|one| {
            let bound = one.is_lower_bound().then(|| format!("≥ {:.2}", one.floor()));
            bound.or(optional(Some(one.dimension())))
        }),
        text("error", &|one| optional(Some(one.error()))),
        text("fit", &|one| Some(fit_range(one))),
        text("theory", &theory_value),
        text("classic", &|one| optional(one.classic())),
    ]);
    columns.extend(spatial.into_iter().map(beside));
    columns.extend([
        text("H", &|one| optional(one.hurst())),
        text("warnings", &|one| {
            (!one.warnings().is_empty()).then(|| one.warnings().len().to_string())
        }),
    ]);
    let mut studies: Vec<&str> = measurements.iter().filter_map(Measurement::study).collect();
    studies.sort_unstable();
    studies.dedup();
    let notes = studies.into_iter().map(|study| format!("\n- {study}\n"));
    std::iter::once(aligned(columns, Align::Left)).chain(notes).collect()
}

/// The exponents of a series as given, on a line of their own, if there are any.
fn exponents(measurement: &Measurement) -> String {
    let own = measurement.estimates().iter().filter(|one| !one.quantity.is_spatial());
    let parts = own.map(|one| {
        if one.quantity.role == QuantityRole::Leading {
            estimate(one, 4)
        } else {
            format!("{} {:.4}", one.quantity.name, one.value)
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
    parts.extend(measurement.hurst().map(|hurst| format!("H = {hurst:.4}")));
    let spatial = measurement.estimates().iter().filter(|one| one.quantity.is_spatial());
    parts.extend(spatial.map(|one| estimate(one, 4)));
    parts.push(format!("fit {}", fit_range(measurement)));
    parts.extend(theory(measurement));
    parts.extend(measurement.classic().map(|classic| format!("classic {classic:.4}")));
    parts.join("   ")
}

/// A companion of D, with its error.
pub fn estimate(estimate: &Estimate, decimals: usize) -> String {
    let Estimate { quantity, value, error, .. } = estimate;
    format!("{} = {value:.decimals$} ± {error:.decimals$}", quantity.name)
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
    let (size, count) = measurement.method().estimator().labels;
    let rows = measurement.rows();
    let columns = vec![
        column(size, rows, &|row| Some(figure(row.size))),
        column(count, rows, &|row| Some(figure(row.count))),
        column("ln size", rows, &|row| Some(format!("{:.4}", row.ln_size()))),
        column("ln count", rows, &|row| Some(format!("{:.4}", row.ln_count()))),
        column("local slope (D)", rows, &|row| row.slope.map(|slope| format!("{slope:.3}"))),
        column("fit", rows, &|row| row.in_fit.then(|| "*".into())),
    ];
    aligned(columns, Align::Right)
}

fn spectrum(measurement: &Measurement) -> String {
    let moments = &measurement.spectrum();
    let columns = vec![
        column("q", moments, &|moment| Some(figure(moment.q))),
        column("D(q)", moments, &|moment| Some(format!("{:.4}", moment.dimension))),
        column("error", moments, &|moment| Some(format!("{:.4}", moment.error))),
    ];
    aligned(columns, Align::Right)
}

/// The cells of one column: its heading, and below it what `cell` says of each of `lines`.
fn column<T>(heading: &str, lines: &[T], cell: &dyn Fn(&T) -> Option<String>) -> Vec<String> {
    let cells = lines.iter().map(|line| cell(line).unwrap_or_default());
    std::iter::once(heading.into()).chain(cells).collect()
}

/// Columns padded to their widest cell. One with nothing under its heading is left out.
fn aligned(mut columns: Vec<Vec<String>>, align: Align) -> String {
    columns.retain(|column| column[1..].iter().any(|cell| !cell.is_empty()));
    let mut lines = vec![String::new(); columns.first().map_or(0, Vec::len)];
    for column in &columns {
        let width = column.iter().map(|cell| cell.width()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(column) {
            let blanks = &" ".repeat(width - cell.width());
            line.extend(match align {
                Align::Left => [cell, blanks, "  "],
                Align::Right => [blanks, cell, "  "],
            });
        }
    }
    lines.iter().flat_map(|line| [line.trim_end(), "\n"]).collect()
}
