//! Which columns of a table are the data, and whether they are a series, points or heights.

use super::{
    DecimalMark, Reading, calendar, cell,
    numbers::{ColumnValues, values},
    strays,
    table::TextTable,
};
use crate::{
    error::{Error, Result, excerpt, suggest},
    measure::{Data, Method, Notes, PointCloud, ValueGrid},
};

/// A table without a header that is this wide and this high is a height map.
const MIN_GRID_SIDE: usize = 16;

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

/// The series, points or heights that a table holds.
pub fn interpret(table: &TextTable, reading: &Reading, notes: &mut Notes) -> Result<Data> {
    let read = |column, notes: &mut Notes| values(table, column, reading.decimal, notes);
    if reading.columns.is_empty() && table.width() >= MIN_GRID_SIDE && table.name(0).is_empty() {
        let every_column = (0..table.width()).map(|column| read(column, &mut Notes::default()));
        if table.height() == 1 {
            let row =
                every_column.map(|column| Ok(column?[0])).collect::<Result<ColumnValues>>()?;
            return Ok(Data::Series(row.into_iter().flatten().collect()));
        }
        if table.height() >= MIN_GRID_SIDE && !reading.method.is_some_and(Method::is_for_series) {
            return heights(table, &every_column.collect::<Result<Vec<_>>>()?);
        }
    }

    let chosen = if reading.columns.is_empty() {
        likely_columns(table, reading, notes)?
    } else {
        reading.columns.iter().map(|name| find_column(table, name)).collect::<Result<_>>()?
    };
    if chosen.len() > 3 {
        return Err(Error::new("more than three columns are chosen")
            .cure("choose one for a series, or two or three for points"));
    }
    if table.width() > 1 {
        let labels: Vec<String> = chosen.iter().map(|&column| label(table, column)).collect();
        let kind = if chosen.len() == 1 { "the series is" } else { "the points are" };
        notes.decide(format!("{kind} read from {} (--column overrides)", labels.join(", ")));
    }
    let mut columns: Vec<ColumnValues> =
        chosen.iter().map(|&c| read(c, notes)).collect::<Result<_>>()?;
    let lines: Vec<usize> = table.column(0).map(|(line, _)| line).collect();
    let is_complete =
        |columns: &[ColumnValues], row: usize| columns.iter().all(|c| c[row].is_some());
    let mut gaps = lines.iter().enumerate().filter(|&(row, _)| !is_complete(&columns, row));
    if let Some((_, line)) = gaps.next() {
        let count = gaps.count() + 1;
        notes.warn(format!(
            "{count} row(s) with a gap or NaN are left out, the first on line {line}"
        ));
    }
    if let [series] = &mut columns[..] {
        strays::screen(series, &lines, notes);
    }
    let at = |row: usize, axis: usize| columns.get(axis).and_then(|c| c[row]).unwrap_or(0.0);
    let rows = (0..table.height()).filter(|&row| is_complete(&columns, row));
    Ok(match columns.len() {
        1 => Data::Series(rows.map(|row| at(row, 0)).collect()),
        _ => Data::Points(PointCloud::new(
            rows.map(|row| [0, 1, 2].map(|axis| at(row, axis))).collect(),
        )),
    })
}

fn heights(table: &TextTable, columns: &[ColumnValues]) -> Result<Data> {
    let mut heights = Vec::new();
    for (row, (line, _)) in table.column(0).enumerate() {
        for column in columns {
            let gap = || {
                Error::new("a height is missing").cure("fill the gap").at(format!("line {line}"))
            };
            heights.push(column[row].ok_or_else(gap)? as f32);
        }
    }
    Ok(Data::Heights(ValueGrid::new(columns.len(), heights)))
}

/// The columns to measure when the user names none.
fn likely_columns(table: &TextTable, reading: &Reading, notes: &mut Notes) -> Result<Vec<usize>> {
    let (numeric, textual): (Vec<usize>, Vec<usize>) = (0..table.width())
        .filter(|&column| sample_cells(table, column).next().is_some())
        .partition(|&column| most_are(sample_cells(table, column), cell::is_number));
    let wants_series = reading.method.map(Method::is_for_series);
    // Of segments `x1,y1,x2,y2`, the starts are the points.
    let names =
        |column: usize, axis| table.name(column).trim_end_matches('1').eq_ignore_ascii_case(axis);
    let find_axis = |axis| numeric.iter().copied().find(|&column| names(column, axis));
    let axes: Vec<usize> = ["x", "y", "z"].into_iter().map_while(find_axis).collect();

    // A column that counts the rows is an axis only if points are asked for and lack one.
    let counts_rows = numeric.len() > if wants_series == Some(false) { 2 } else { 1 };
    let calendar = if axes.len() > 1 { Vec::new() } else { calendar_columns(table, &numeric) };
    let (time_columns, measured): (Vec<usize>, Vec<usize>) = numeric.iter().partition(|&&column| {
        is_time_header(table.name(column))
            || calendar.contains(&column)
            || (counts_rows && column == numeric[0] && rises_evenly(table, column))
    });
    let has_dates = textual.iter().any(|&column| most_are(sample_cells(table, column), is_date));
    let is_series = wants_series.unwrap_or(has_dates || !time_columns.is_empty());

    match measured[..] {
        _ if axes.len() > 1 && wants_series != Some(true) && !time_columns.contains(&axes[0]) => {
            Ok(axes)
        }
        [] => numeric.last().map(|&column| vec![column]).ok_or_else(|| {
            Error::new("no column holds numbers").cure("check the delimiter and the decimal mark")
        }),
        [_] => Ok(measured),
        [_, _] | [_, _, _] if !is_series => Ok(measured),
        [first, ..] if is_series => {
            notes.warn(format!(
                "{} columns hold numbers and only {} is measured; choose with --column",
                measured.len(),
                label(table, first)
            ));
            Ok(vec![first])
        }
        _ => Err(Error::new(format!("{} columns hold numbers", measured.len()))
            .cure("choose one for a series, or two or three for points, as in --column 1,2")),
    }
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

/// Whether a header is, but for its unit, a word for time.
fn is_time_header(name: &str) -> bool {
    let word = name.split([' ', ',', '(', '[']).next().unwrap_or_default();
    TIME_HEADERS.contains(&word.to_lowercase().as_str())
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

fn label(table: &TextTable, column: usize) -> String {
    match table.name(column) {
        "" => format!("column {}", column + 1),
        name => format!("column `{}`", excerpt(name)),
    }
}
