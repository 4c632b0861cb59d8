//! Rows of numbers set in columns, with their decimal points in line.

use crate::parameter::number;

/// A way to set numbers in columns.
#[derive(Clone, Copy)]
struct Notation {
    decimals: usize,
    /// Whether a zero stands before the point of a fraction.
    has_zero: bool,
    /// What follows each column.
    gap: &'static str,
}

/// The notations to try, from the fullest to the tightest.
const NOTATIONS: [Notation; 4] = [
    Notation { decimals: 3, has_zero: true, gap: "  " },
    Notation { decimals: 3, has_zero: true, gap: " " },
    Notation { decimals: 3, has_zero: false, gap: " " },
    Notation { decimals: 2, has_zero: false, gap: " " },
];

/// The text of each row, and of a header above them.
pub struct NumberTable {
    /// The initials of the columns, or nothing if there are more columns than names.
    pub header: String,
    pub rows: Vec<String>,
}

impl NumberTable {
    /// The fullest table that fits in `width`, or else the tightest.
    pub fn new(rows: &[Vec<f64>], names: &[&str], width: usize) -> Self {
        let [fuller @ .., tightest] = NOTATIONS;
        let mut tables = fuller.into_iter().map(|notation| Self::set(rows, names, notation));
        let fitting = tables.find(|table| table.rows.iter().all(|row| row.len() <= width));
        fitting.unwrap_or_else(|| Self::set(rows, names, tightest))
    }

    fn set(rows: &[Vec<f64>], names: &[&str], notation: Notation) -> Self {
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut table = Self { header: String::new(), rows: vec![String::new(); rows.len()] };
        for column in 0..columns {
            let parts = |row: &Vec<f64>| row.get(column).map(|&value| split(value, notation));
            let cells: Vec<_> = rows.iter().map(|row| parts(row).unwrap_or_default()).collect();
            let before = cells.iter().map(|(whole, _)| whole.len()).max().unwrap_or(0);
            let after = cells.iter().map(|(_, fraction)| fraction.len()).max().unwrap_or(0);
            for (line, (whole, fraction)) in table.rows.iter_mut().zip(cells) {
                let number = format!("{whole:>before$}{fraction:after$}");
                line.extend([number.as_str(), notation.gap]);
            }
            if columns <= names.len() {
                let initial = format!("{:^width$.1}", names[column], width = before + after);
                table.header.extend([initial.as_str(), notation.gap]);
            }
        }
        for line in &mut table.rows {
            line.truncate(line.trim_end().len());
        }
        table
    }
}

/// The text of `value` before its decimal point, and from there on.
fn split(value: f64, Notation { decimals, has_zero, .. }: Notation) -> (String, String) {
    let text = number::rounded(value, decimals);
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let is_bare = !has_zero && !fraction.is_empty() && matches!(whole, "0" | "-0");
    let whole = if is_bare { whole.trim_end_matches('0') } else { whole };
    (whole.into(), fraction.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimal_points_line_up_and_zeros_go_only_when_room_is_short() {
        let rows = [vec![0.5, 10.0, 0.125], vec![-0.25, 0.5]];
        let table = |width| NumberTable::new(&rows, &["a", "b", "weight"], width);
        assert_eq!(table(17).header, "  a    b     w   ");
        assert_eq!(table(17).rows, [" 0.5  10   0.125", "-0.25  0.5"]);
        assert_eq!(table(14).rows, [" .5  10   .125", "-.25   .5"]);
    }
}
