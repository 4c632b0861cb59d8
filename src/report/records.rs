//! CSV and JSON, with numbers in full.

use std::io::Write;

use serde_json::json;

use crate::{
    error::{Result, printable},
    figure::Certainty,
    files::records,
    measure::{Measurement, Quantity, quantities},
};

const RESULT_COLUMNS: [&str; 9] =
    ["input", "method", "dimension", "error", "fit_min", "fit_max", "theory", "classic", "hurst"];

/// One CSV row for each size of each measurement, with its result alongside.
pub fn write_rows(out: &mut dyn Write, measurements: &[Measurement]) -> Result<()> {
    let own = ["size", "count", "ln_size", "ln_count", "local_slope", "ln_fitted", "in_fit"];
    let records = measurements.iter().flat_map(|measurement| {
        measurement.rows().iter().map(|row| {
            let numbers = [row.size, row.count, row.ln_size(), row.ln_count()].map(Some);
            let numbers = numbers.into_iter().chain([row.slope, Some(row.fitted)]).map(number_cell);
            numbers
                .chain([row.in_fit.to_string()])
                .chain(result_cells(measurement))
                .chain(further_cells(measurement))
                .collect()
        })
    });
    write_csv(out, &[&own[..], &RESULT_COLUMNS, &further_columns()].concat(), records)
}

/// One CSV row for each measurement.
pub fn write_summaries(out: &mut dyn Write, measurements: &[Measurement]) -> Result<()> {
    let records = measurements.iter().map(|measurement| {
        let notes = [measurement.decisions(), measurement.warnings()];
        let notes = notes.map(|notes| text_cell(&notes.join(" | ")));
        result_cells(measurement).chain(notes).chain(further_cells(measurement)).collect()
    });
    write_csv(
        out,
        &[&RESULT_COLUMNS[..], &["decisions", "warnings"], &further_columns()].concat(),
        records,
    )
}

/// One JSON object on one line.
pub fn write_json(out: &mut dyn Write, measurement: &Measurement) -> Result<()> {
    let rows = measurement.rows().iter().map(|row| {
        json!({
            "size": json_number(row.size),
            "count": json_number(row.count),
            "local_slope": row.slope,
            "in_fit": row.in_fit,
        })
    });
    let (smallest, largest) = measurement.fit();
    let mut object = json!({
        "input": printable(measurement.input()),
        "method": measurement.method().name(),
        "dimension": measurement.dimension(),
        "error": measurement.error(),
        "fit": [json_number(smallest), json_number(largest)],
        "theory": measurement.theory(),
        "theory_kind": measurement.theory_certainty().map(Certainty::name),
        "at_least": measurement.is_lower_bound(),
    });
    let extras = [
        ("hurst", measurement.hurst()),
        ("classic", measurement.classic()),
        ("threshold", measurement.threshold()),
        ("repeats", measurement.repeats().map(|seeds| seeds as f64)),
    ];
    for (key, value) in extras {
        if let Some(value) = value {
            object[key] = json_number(value);
        }
    }
    for estimate in measurement.estimates() {
        let name = estimate.quantity.name;
        object[name] = estimate.value.into();
        object[format!("{name}_error")] = estimate.error.into();
    }
    if let Some(scale) = measurement.scale() {
        object["scale"] = json_number(scale.length);
        object["unit"] = scale.unit.as_str().into();
    }
    let spectrum = measurement.spectrum();
    if !spectrum.is_empty() {
        let moments = spectrum.iter();
        object["spectrum"] = moments
            .map(|m| json!({ "q": m.q, "dimension": m.dimension, "error": m.error }))
            .collect();
    }
    object["decisions"] = measurement.decisions().into();
    object["warnings"] = measurement.warnings().into();
    object["rows"] = rows.collect();
    Ok(writeln!(out, "{object}")?)
}

fn write_csv(
    out: &mut dyn Write,
    header: &[&str],
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<()> {
    let header = header.iter().map(ToString::to_string).collect();
    records::write(out, &std::iter::once(header).chain(rows).collect::<Vec<_>>())
}

/// The cells under [`RESULT_COLUMNS`].
fn result_cells(measurement: &Measurement) -> impl Iterator<Item = String> {
    let (smallest, largest) = measurement.fit();
    let always = [measurement.dimension(), measurement.error(), smallest, largest].map(Some);
    let sometimes = [measurement.theory(), measurement.classic(), measurement.hurst()];
    [text_cell(measurement.input()), measurement.method().to_string()]
        .into_iter()
        .chain(always.into_iter().chain(sometimes).map(number_cell))
}

/// The columns that come last, so that those before them keep their places.
fn further_columns() -> Vec<&'static str> {
    quantities().into_iter().map(Quantity::name).chain(["scale", "unit"]).collect()
}

fn further_cells(measurement: &Measurement) -> impl Iterator<Item = String> {
    let values = quantities().into_iter().map(|quantity| measurement.estimate(quantity));
    let scale = measurement.scale();
    let numbers = values.chain([scale.map(|scale| scale.length)]).map(number_cell);
    numbers.chain([scale.map_or(String::new(), |scale| text_cell(&scale.unit))])
}

fn number_cell(value: Option<f64>) -> String {
    value.map(|value| json_number(value).to_string()).unwrap_or_default()
}

/// `value` without a `.0`, so that whole counts are read as integers.
fn json_number(value: f64) -> serde_json::Value {
    if value.fract() == 0.0 && value.abs() < 1e15 { (value as i64).into() } else { value.into() }
}

/// A cell that a spreadsheet keeps as text: it would run `=1+1.png`, and turn `007` into 7.
fn text_cell(cell: &str) -> String {
    let cell = printable(cell);
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']);
    let is_numeric = !cell.is_empty() && cell.chars().all(|c| "0123456789.,/:-eE".contains(c));
    if is_formula || is_numeric { format!("'{cell}") } else { cell }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_stay_text_in_a_spreadsheet() {
        let cells = ["=1+1.png", " @x", "007", "1-2", "01.png"].map(text_cell);
        assert_eq!(cells, ["'=1+1.png", "' @x", "'007", "'1-2", "01.png"]);
    }
}
