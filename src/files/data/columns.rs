//! Which columns of a table are the data.

use super::{DecimalMark, ReadOptions, calendar, cell, numbers::values, table::TextTable};
use crate::{
    error::{Error, Prose, Result, Setting, excerpt, suggest},
    measure::Notes,
};

/// How many cells of a column are studied to find what it holds.
const SAMPLE_CELLS: usize = 2000;

/// Headers of columns that hold the time or number of a row, and not data to measure.
const TIME_HEADERS: [&str; 21] = [
    "t",
    "time",
    "timestamp",
    "date",
    "year",
    "month",
    "day",
    "hour",
    "yr",
    "mo",
    "dy",
    "doy",
    "minute",
    "step",
    "index",
    "id",
    "время",
    "дата",
    "год",
    "месяц",
    "день",
];

const LONGITUDES: [&str; 6] = ["decimallongitude", "lon", "long", "lng", "longitude", "долгота"];
const LATITUDES: [&str; 4] = ["decimallatitude", "lat", "latitude", "широта"];

/// The columns that the user names, or else the likeliest: one for a series, more for points.
pub fn choose(table: &TextTable, reading: &ReadOptions, notes: &mut Notes) -> Result<Vec<usize>> {
    if reading.columns.len() > 3 {
        return Err(Error::new("more than three columns are chosen")
            .cure("choose one for a series, two or three for points, or `all`"));
    }
    if reading.columns.is_empty() {
        return likely_columns(table, reading, notes);
    }
    reading.columns.iter().map(|name| find_column(table, name)).collect()
}

/// Every column of numbers that is not a clock.
pub fn measured(table: &TextTable, notes: &mut Notes) -> Result<Vec<usize>> {
    let numeric = numeric_columns(table)?;
    let clocks = time_columns(table, &numeric, 1);
    if clocks.len() == numeric.len() {
        return Ok(numeric);
    }
    let measured: Vec<usize> = numeric.into_iter().filter(|c| !clocks.contains(c)).collect();
    let others = (0..table.width()).filter(|column| measured.binary_search(column).is_err());
    let others: Vec<String> = others.map(|column| label(table, column)).collect();
    if !others.is_empty() {
        notes.decide(format!("text, times and places are no series: {}", others.join(", ")));
    }
    Ok(measured)
}

/// Those of `columns` that are headed as longitude and latitude, if both are there.
pub fn longitude_and_latitude(table: &TextTable, columns: &[usize]) -> Option<[usize; 2]> {
    let headed = |words: &[&str]| columns.iter().copied().find(|&c| is_headed(table, c, words));
    Some([headed(&LONGITUDES)?, headed(&LATITUDES)?])
}

fn likely_columns(
    table: &TextTable,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<usize>> {
    let numeric = numeric_columns(table)?;
    let wants_series = if reading.wants_series() {
        Some(true)
    } else if reading.takes_series_or_points() && reading.joining.is_none() {
        None
    } else {
        Some(false)
    };
    // Of segments `x1,y1,x2,y2`, the starts are the points.
    let names =
        |column: usize, axis| table.name(column).trim_end_matches('1').eq_ignore_ascii_case(axis);
    let find_axis = |axis| numeric.iter().copied().find(|&column| names(column, axis));
    let axes: Vec<usize> = ["x", "y", "z"].into_iter().map_while(find_axis).collect();

    // A column that counts the rows is an axis only if points are asked for and lack one.
    let needed = if wants_series == Some(false) { 2 } else { 1 };
    if wants_series != Some(true) {
        let counts_rows =
            |column| numeric.len() > needed && column == numeric[0] && rises_evenly(table, column);
        if axes.len() > 1 && !counts_rows(axes[0]) {
            return Ok(axes);
        }
        if let Some(place) = longitude_and_latitude(table, &numeric) {
            return Ok(place.into());
        }
    }
    let clocks = time_columns(table, &numeric, needed);
    let measured: Vec<usize> = numeric.iter().copied().filter(|c| !clocks.contains(c)).collect();
    let mut textual =
        (0..table.width()).filter(|&c| !most_are(sample_cells(table, c), cell::is_number));
    let has_dates = textual.any(|column| most_are(sample_cells(table, column), is_date));
    let is_series = wants_series.unwrap_or(has_dates || !clocks.is_empty());

    match measured[..] {
        [] => Ok(numeric[numeric.len() - 1..].into()),
        [_] => Ok(measured),
        [_, _] | [_, _, _] if !is_series => Ok(measured),
        [first, ..] if is_series => {
            let doubt = format!(
                "{} columns hold numbers and only {} is measured",
                measured.len(),
                label(table, first)
            );
            notes.warn(Prose::from(doubt).naming("; choose with ", Setting::Column, "").naming(
                ", or take them all with ",
                Setting::Column,
                " all",
            ));
            Ok(vec![first])
        }
        _ => Err(Error::new(format!("{} columns hold numbers", measured.len())).cure(
            "choose one for a series, two or three for points (--column 1,2), or --column all",
        )),
    }
}

/// The columns that hold numbers: at least one. The fixed place of a gauge is left out.
fn numeric_columns(table: &TextTable) -> Result<Vec<usize>> {
    let is_fixed_place = |column: usize| {
        let mut cells = table.column(column).map(|(_, text)| text);
        (is_headed(table, column, &LONGITUDES) || is_headed(table, column, &LATITUDES))
            && cells.next().is_some_and(|first| cells.all(|text| text == first))
    };
    let holds_data = |&column: &usize| {
        most_are(sample_cells(table, column), cell::is_number) && !is_fixed_place(column)
    };
    let numeric: Vec<usize> = (0..table.width()).filter(holds_data).collect();
    if numeric.is_empty() {
        return Err(
            Error::new("no column holds numbers").cure("check the delimiter and the decimal mark")
        );
    }
    Ok(numeric)
}

/// Those of the `numeric` columns that tell the time of a row. The first is taken to count the rows
/// only if more than `needed` are there.
fn time_columns(table: &TextTable, numeric: &[usize], needed: usize) -> Vec<usize> {
    let calendar = calendar_columns(table, numeric);
    let is_time = |&column: &usize| {
        is_headed(table, column, &TIME_HEADERS) && ticks(table, column)
            || calendar.contains(&column)
            || (numeric.len() > needed && column == numeric[0] && rises_evenly(table, column))
    };
    numeric.iter().copied().filter(is_time).collect()
}

/// Those of the `numeric` columns that together give the date of a row.
fn calendar_columns(table: &TextTable, numeric: &[usize]) -> Vec<usize> {
    let number = |text| cell::number(text, DecimalMark::Point).unwrap_or(f64::NAN);
    let sample = |&column: &usize| sample_cells(table, column).map(number).collect();
    let samples: Vec<Vec<f64>> = numeric.iter().map(sample).collect();
    calendar::find(&samples).into_iter().map(|place| numeric[place]).collect()
}

/// A sample of a column's cells, without the gaps.
fn sample_cells(table: &TextTable, column: usize) -> impl Iterator<Item = &str> + Clone {
    table.column(column).map(|(_, text)| text).filter(|text| !cell::is_gap(text)).take(SAMPLE_CELLS)
}

fn most_are<'a>(cells: impl Iterator<Item = &'a str> + Clone, test: fn(&str) -> bool) -> bool {
    2 * cells.clone().filter(|text| test(text)).count() > cells.count()
}

fn is_date(text: &str) -> bool {
    text.bytes().filter(u8::is_ascii_digit).count() >= 3 && text.contains(['-', '/', '.', ':', ' '])
}

/// Whether a column's header is, but for its unit, one of `words`.
fn is_headed(table: &TextTable, column: usize, words: &[&str]) -> bool {
    let word = table.name(column).split([' ', ',', '(', '[']).next().unwrap_or_default();
    words.contains(&word.to_lowercase().as_str())
}

/// Whether a column mostly steps one way, as a clock does even if it starts again at midnight.
fn ticks(table: &TextTable, column: usize) -> bool {
    let number = |text| {
        cell::number(text, DecimalMark::Point).or_else(|| cell::number(text, DecimalMark::Comma))
    };
    let values: Vec<f64> = sample_cells(table, column).filter_map(number).collect();
    let rises = values.array_windows().filter(|[a, b]| a < b).count();
    let falls = values.array_windows().filter(|[a, b]| a > b).count();
    10 * rises.min(falls) <= 3 * values.len()
}

/// Whether a column steps one way and mostly by the same amount, as times with a few gaps do.
fn rises_evenly(table: &TextTable, column: usize) -> bool {
    let values = values(table, column, None, &mut Notes::default()).unwrap_or_default();
    let values: Vec<f64> = values.into_iter().flatten().collect();
    let mut steps: Vec<f64> = values.array_windows().map(|[a, b]| b - a).collect();
    steps.sort_unstable_by(f64::total_cmp);
    let [least, .., greatest] = steps[..] else { return false };
    let (lower, upper) = (steps[steps.len() / 4], steps[steps.len() * 3 / 4]);
    least * greatest > 0.0 && (upper - lower) <= 0.5 * upper.abs()
}

/// The index of the column that `name` gives by its header or its number.
fn find_column(table: &TextTable, name: &str) -> Result<usize> {
    let names = || (0..table.width()).map(|column| table.name(column));
    let by_name = names().position(|known| known.to_lowercase() == name.trim().to_lowercase());
    let by_number = name.trim().parse::<usize>().ok().and_then(|number| number.checked_sub(1));
    by_name.or(by_number.filter(|&column| column < table.width())).ok_or_else(|| {
        let cure = match names().find(|name| !name.is_empty()) {
            Some(_) => suggest(name, names().take(20)),
            None => format!("give a number from 1 to {}", table.width()),
        };
        Error::new(format!("there is no column `{}`", excerpt(name))).cure(cure)
    })
}

pub fn label(table: &TextTable, column: usize) -> String {
    match table.name(column) {
        "" => format!("column {}", column + 1),
        name => format!("column `{}`", excerpt(name)),
    }
}
