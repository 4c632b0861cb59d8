//! Whether a table is one series or several, points, a line or heights.

use super::{
    Contents, NamedSeries, ReadOptions, columns, globe,
    numbers::{ColumnValues, values},
    strays,
    table::TextTable,
    vertices,
};
use crate::{
    error::{Error, Place, Prose, Result, Setting},
    measure::{Data, Notes, PointCloud, RealLength, ValueGrid},
};

/// A table without a header that is this wide and this high is a height map…
pub const MIN_GRID_SIDE: usize = 16;
/// …unless one side is this many times the other, as in a recording of many channels.
pub const MIN_RECORDING_RATIO: usize = 8;
/// Each series of a table is measured and reported by itself.
const MAX_SERIES: usize = 10_000;

/// The data that a table holds.
pub fn interpret(table: &TextTable, reading: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    let is_matrix = table.width() >= MIN_GRID_SIDE && table.name(0).is_empty();
    if is_matrix && (reading.columns.is_empty() || reading.wants_all()) {
        return of_matrix(table, reading, notes);
    }
    if reading.wants_all() {
        return all_series(table, "column", reading, notes);
    }
    let chosen = columns::choose(table, reading, notes)?;
    if table.width() > 1 {
        let labels: Vec<String> = chosen.iter().map(|&c| columns::label(table, c)).collect();
        let kind = if chosen.len() == 1 { "the series is" } else { "the points are" };
        notes.decide(Prose::from(format!("{kind} read from {}", labels.join(", "))).naming(
            " (",
            Setting::Column,
            " overrides)",
        ));
    }
    match chosen[..] {
        [column] => Ok(Data::Series(series(table, column, reading, notes)?).into()),
        _ => points(table, &chosen, reading, notes),
    }
}

/// A wide table of bare numbers: heights, or series along its longer side.
fn of_matrix(table: &TextTable, reading: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    let (width, height) = (table.width(), table.height());
    if height == 1 {
        return Ok(Data::Series(series(&table.transposed()?, 0, reading, notes)?).into());
    }
    if height >= MIN_GRID_SIDE && !reading.wants_series() {
        let read = |column| values(table, column, reading.decimal, &mut Notes::default());
        let columns: Vec<ColumnValues> = (0..width).map(read).collect::<Result<_>>()?;
        let is_open = reading.takes_series_or_points();
        if !(is_open && is_recording(&columns)) {
            return heights(table, &columns).map(Contents::from);
        }
        notes.decide(Prose::from("the table is taken as several series").naming(
            " (",
            Setting::FixedMethod,
            " surface takes it as heights)",
        ));
    }
    if width >= MIN_RECORDING_RATIO * height {
        return all_series(&table.transposed()?, "row", reading, notes);
    }
    all_series(table, "column", reading, notes)
}

/// Whether `columns` are channels: very oblong, or far less like their neighbors than like
/// themselves a row later. Zeros and ones are a figure, whatever its shape.
fn is_recording(columns: &[ColumnValues]) -> bool {
    let (width, height) = (columns.len(), columns[0].len());
    let roughness = |a: &[Option<f64>], b: &[Option<f64>]| -> f64 {
        a.iter().zip(b).filter_map(|(a, b)| Some(((*a)? - (*b)?).powi(2))).sum()
    };
    let across: f64 = columns.array_windows().map(|[a, b]| roughness(a, b)).sum();
    let down: f64 = columns.iter().map(|column| roughness(column, &column[1..])).sum();
    let is_binary = columns.iter().flatten().flatten().all(|value| [0.0, 1.0].contains(value));
    let is_oblong = width.max(height) >= MIN_RECORDING_RATIO * width.min(height);
    !is_binary && (is_oblong || height > 2 * width && across > 8.0 * down)
}

fn heights(table: &TextTable, columns: &[ColumnValues]) -> Result<Data> {
    let mut heights = Vec::new();
    for (row, line) in table.lines().into_iter().enumerate() {
        for column in columns {
            let gap =
                || Error::new("a height is missing").cure("fill the gap").at(Place::Line(line));
            heights.push(column[row].ok_or_else(gap)? as f32);
        }
    }
    Ok(Data::Heights(ValueGrid::new(columns.len(), heights)))
}

/// Every measured column as a series. One without a header is named by `word` and its number.
fn all_series(
    table: &TextTable,
    word: &str,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Contents> {
    let measured = columns::measured(table, notes)?;
    if measured.len() > MAX_SERIES {
        return Err(Error::new(format!("the table is past the limit of {MAX_SERIES} series"))
            .cure("split it, or choose one with --column"));
    }
    let named = |column: usize| {
        let name = match table.name(column) {
            "" => format!("{word} {}", column + 1),
            name => name.to_owned(),
        };
        let mut notes = notes.clone();
        let values = series(table, column, reading, &mut notes)
            .map_err(|error| error.at(Place::named(&name)))?;
        Ok(NamedSeries { name, values, notes })
    };
    let (good, bad): (Vec<_>, Vec<_>) = measured.into_iter().map(named).partition(Result::is_ok);
    let mut all: Vec<NamedSeries> = good.into_iter().flatten().collect();
    for error in bad.into_iter().filter_map(Result::<NamedSeries>::err) {
        let Some(first) = all.first_mut() else { return Err(error) };
        first.notes.warn(format!("a series beside it is left out: {error}"));
    }
    Ok(Contents::Several(all))
}

fn series(
    table: &TextTable,
    column: usize,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Vec<f64>> {
    let lines = table.lines();
    let mut values = values(table, column, reading.decimal, notes)?;
    warn_of_gaps(values.iter().map(Option::is_none), &lines, notes);
    strays::drop_codes(&mut values, &lines, notes);
    if reading.logarithms {
        let is_faulty = |value: &Option<f64>| value.is_some_and(|value| value <= 0.0);
        if let Some(row) = values.iter().position(is_faulty) {
            return Err(Error::new("a value is zero or less, and has no logarithm")
                .cure("empty its cell, or leave out --log")
                .at(Place::Line(lines[row])));
        }
        values.iter_mut().flatten().for_each(|value| *value = value.ln());
        notes.decide("the natural logarithms of the values are measured");
    }
    strays::name_outliers(&values, &lines, notes);
    Ok(values.into_iter().flatten().collect())
}

/// Two or three columns as points, or as the vertices of a line.
fn points(
    table: &TextTable,
    chosen: &[usize],
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Contents> {
    let on_globe = columns::longitude_and_latitude(table, chosen);
    let others = chosen.iter().filter(|column| !on_globe.iter().flatten().any(|c| c == *column));
    let read = |&column: &usize| values(table, column, reading.decimal, notes);
    let axes: Vec<ColumnValues> =
        on_globe.iter().flatten().chain(others).map(read).collect::<Result<_>>()?;
    let point = |row: usize| {
        Some([axes[0][row]?, axes[1][row]?, axes.get(2).map_or(Some(0.0), |z| z[row])?])
    };
    let lines = table.lines();
    warn_of_gaps((0..lines.len()).map(|row| point(row).is_none()), &lines, notes);
    let (lines, mut points): (Vec<usize>, Vec<[f64; 3]>) =
        lines.iter().enumerate().filter_map(|(row, line)| Some((line, point(row)?))).unzip();

    let places = || points.iter().map(|&[x, y, _]| [x, y]);
    let projection = on_globe.and_then(|_| globe::Projection::around(places(), notes));
    if let Some(projection) = &projection {
        for [x, y, _] in &mut points {
            [*x, *y] = projection.apply([*x, *y]);
        }
        if axes.len() > 2 {
            notes.warn("the third coordinate is taken to be in km");
        }
    }
    let data = match vertices::joined(&points, &lines, reading, notes)? {
        Some(lines) => Data::Lines(lines),
        None => Data::Points(PointCloud::new(points)),
    };
    Ok(Contents::One(data, projection.map(|_| RealLength::kilometers())))
}

fn warn_of_gaps(is_gap: impl Iterator<Item = bool>, lines: &[usize], notes: &mut Notes) {
    let mut gaps = is_gap.zip(lines).filter(|&(is_gap, _)| is_gap);
    if let Some((_, line)) = gaps.next() {
        let count = gaps.count() + 1;
        notes.warn(format!(
            "{count} row(s) with a gap or NaN are left out, the first on line {line}"
        ));
    }
}
