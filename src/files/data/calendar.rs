//! Year, month, day and hour columns, told by their values whatever their headers say.

use std::ops::RangeInclusive;

const YEARS: RangeInclusive<f64> = 1000.0..=2200.0;
/// The values of a month, a day of the month or of the year, an hour or a minute.
const PARTS: RangeInclusive<f64> = 0.0..=366.0;

/// The places among `columns` of a year and of the finer parts that order the rows within it.
pub fn find(columns: &[Vec<f64>]) -> Vec<usize> {
    let holds = |column: usize, range: &RangeInclusive<f64>| {
        columns[column].iter().all(|value| value.fract() == 0.0 && range.contains(value))
    };
    let Some(year) = (0..columns.len()).find(|&c| holds(c, &YEARS) && is_ordered(&[&columns[c]]))
    else {
        return Vec::new();
    };
    let mut found = vec![year];
    let mut key = vec![&columns[year][..]];
    let ties = |key: &[&[f64]]| steps(key).filter(|&step| step == 0.0).count();
    let ties_in_year = ties(&key);
    // Once few rows share a date, what is left was measured.
    while found.len() + 1 < columns.len() && 4 * ties(&key) > columns[year].len() {
        let is_next = |column: &usize| {
            !found.contains(column)
                && holds(*column, &PARTS)
                && is_ordered(&[&key[..], &[&columns[*column]]].concat())
        };
        let Some(next) = (0..columns.len()).find(is_next) else { break };
        found.push(next);
        key.push(&columns[next]);
    }
    if ties(&key) < ties_in_year { found } else { Vec::new() }
}

/// Whether the rows are sorted by the columns of `key`, one way or the other.
fn is_ordered(key: &[&[f64]]) -> bool {
    steps(key).all(|step| step >= 0.0) || steps(key).all(|step| step <= 0.0)
}

/// From each row to the next, the change in the first column of `key` that changes.
fn steps(key: &[&[f64]]) -> impl Iterator<Item = f64> {
    let rows = key.iter().map(|column| column.len()).min().unwrap_or(0);
    (1..rows).map(|row| {
        let mut changes = key.iter().map(|column| column[row] - column[row - 1]);
        changes.find(|&change| change != 0.0).unwrap_or(0.0)
    })
}
