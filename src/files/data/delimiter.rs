//! What separates the cells of a table, judged from a sample of its lines.

use super::cell::{self, DecimalMark};
use crate::{
    error::{Prose, Setting, excerpt},
    measure::Notes,
};

/// What stands between the cells of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    Symbol(char),
    Blanks,
    /// Each line is one cell.
    Absent,
}

impl Delimiter {
    /// Guesses the delimiter from a sample of a table's lines.
    pub fn of(lines: &[&str], decimal: Option<DecimalMark>, notes: &mut Notes) -> Self {
        let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
        let data: Vec<&str> = lines.iter().copied().filter(has_digit).collect();
        let in_most = |test: &dyn Fn(&str) -> bool| {
            2 * data.iter().filter(|line| test(line)).count() > data.len()
        };
        let separates_most = |symbol: char| in_most(&|line| has_unquoted(line, symbol));

        if let Some(symbol) = [';', '|', '\t'].into_iter().find(|&symbol| separates_most(symbol)) {
            Self::Symbol(symbol)
        } else if in_most(&is_spaced) && !blanks_group_thousands(&data) {
            Self::Blanks
        } else if separates_most(',') && commas_separate_cells(lines, decimal, notes) {
            Self::Symbol(',')
        } else {
            Self::Absent
        }
    }
}

fn has_unquoted(line: &str, symbol: char) -> bool {
    line.split('"').step_by(2).any(|unquoted| unquoted.contains(symbol))
}

/// Whether `line` is several words, with a number last and no comma outside a number.
fn is_spaced(line: &str) -> bool {
    let words = || line.split_ascii_whitespace();
    words().skip(1).last().is_some_and(cell::is_number)
        && words()
            .all(|word| !word.contains(',') || (!word.ends_with(',') && cell::is_number(word)))
}

/// Whether `1 157` is one number: nearly all lines can be read so, and some have no blank.
fn blanks_group_thousands(lines: &[&str]) -> bool {
    let numbers = || lines.iter().filter(|line| cell::is_number(line));
    20 * numbers().count() > 19 * lines.len() && numbers().any(|line| !line.trim().contains(' '))
}

/// Whether `12,5` is two cells rather than one number.
fn commas_separate_cells(lines: &[&str], decimal: Option<DecimalMark>, notes: &mut Notes) -> bool {
    let Some(start) = lines.iter().position(|line| cell::is_number(line)) else { return true };
    let (numbers, others): (Vec<&str>, Vec<&str>) =
        lines[start..].iter().partition(|line| cell::is_number(line));
    let with_comma = |lines: &[&str]| lines.iter().filter(|line| line.contains(',')).count();
    if 20 * (with_comma(&others) + with_comma(&lines[..start]).saturating_sub(3)) > numbers.len() {
        return true;
    }
    if let Some(mark) = decimal {
        return mark == DecimalMark::Point;
    }
    // A whole number does not start with a zero, as the fraction of `1,05` does.
    let second_cells: Option<Vec<&str>> = numbers
        .iter()
        .map(|line| Some(line.trim().split_once(',')?.1))
        .map(|after| after.filter(|&after| after == "0" || !after.starts_with('0')))
        .collect();
    let Some(second_cells) = second_cells else { return false };
    if let Some(header) = lines[..start].last() {
        return header.contains(',');
    }
    let is_pair = second_cells.iter().any(|after| after.len() != second_cells[0].len());
    let [taken, other, mark] =
        if is_pair { ["two", "one", "comma"] } else { ["one", "two", "point"] };
    let doubt = format!("lines such as `{}` are read as {taken} number(s)", excerpt(numbers[0]));
    notes.warn(Prose::from(doubt).naming(
        &format!("; if each is {other}, use "),
        Setting::Decimal,
        &format!(" {mark}"),
    ));
    is_pair
}
