//! The cells of one column as numbers, with the decimal mark that they were written in.

use super::{
    cell::{self, DecimalMark},
    table::TextTable,
};
use crate::{
    error::{Error, Place, Prose, Result, Setting, excerpt},
    measure::Notes,
};

/// Squares of larger values, summed, would overflow; heights are held in single precision.
pub const MAX_VALUE: f64 = 1e38;

/// A column's values; a gap is `None`.
pub type ColumnValues = Vec<Option<f64>>;

/// Reads a column with the decimal `mark`, or else with the one that its cells suggest.
pub fn values(
    table: &TextTable,
    column: usize,
    mark: Option<DecimalMark>,
    notes: &mut Notes,
) -> Result<ColumnValues> {
    let mark = mark.unwrap_or_else(|| decimal_mark(table, column, notes));
    let value = |(line, text): (usize, &str)| {
        let (fault, cure) = match cell::number(text, mark) {
            Some(value) if value.abs() <= MAX_VALUE => return Ok(Some(value)),
            // Files that were joined repeat their header.
            None if cell::is_gap(text) || text == table.name(column) => return Ok(None),
            Some(_) => ("is infinite or beyond 1e38", "remove it, or rescale the data"),
            None if cell::is_number(text) => ("has the other decimal mark", "use one throughout"),
            None => ("is not a number", "correct it, empty the cell, or choose another --column"),
        };
        Err(Error::new(format!("`{}` {fault}", excerpt(text))).cure(cure).at(Place::Line(line)))
    };
    table.column(column).map(value).collect()
}

/// Guesses the decimal mark from a column's cells. Some, such as `1,157`, are valid with either.
fn decimal_mark(table: &TextTable, column: usize, notes: &mut Notes) -> DecimalMark {
    let marks = [DecimalMark::Point, DecimalMark::Comma];
    let cells = || table.column(column).map(|(_, text)| text);
    let only_reading = |text: &str| match marks.map(|mark| cell::number(text, mark).is_some()) {
        [true, false] => Some(DecimalMark::Point),
        [false, true] => Some(DecimalMark::Comma),
        _ => None,
    };
    let marked = || cells().filter(|text| text.contains(['.', ',']));
    if let Some(mark) = marked().find_map(only_reading) {
        return mark;
    }
    let Some(example) = marked().find(|text| cell::is_number(text)) else {
        return DecimalMark::Point;
    };
    let seen = if example.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
    // Beside `984`, `1,157` is likelier a thousand than one.
    let is_hundreds =
        |text: &str| text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit());
    let mark = if cells().any(is_hundreds) { seen.other() } else { seen };
    if mark != seen {
        let symbol = seen.symbol();
        notes.warn(
            Prose::from(format!("the `{symbol}` in `{example}` is taken to group thousands"))
                .naming("; ", Setting::Decimal, " overrides"),
        );
    }
    mark
}
