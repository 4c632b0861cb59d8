//! One cell of a table, as spreadsheets in any country write it.

use clap::ValueEnum;

/// What stands for a missing value, in lower case.
const GAPS: [&str; 13] =
    ["", "na", "n/a", "#n/a", "nan", "-nan", "null", "none", "nil", "-", "—", "?", "."];

/// The sign between the whole part of a number and its fraction. The other may group thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub(super) fn symbol(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}

/// Whether `cell` stands for a missing value.
pub fn is_gap(cell: &str) -> bool {
    GAPS.iter().any(|gap| cell.eq_ignore_ascii_case(gap))
}

/// Whether `cell` is a number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    number(cell, DecimalMark::Point).or_else(|| number(cell, DecimalMark::Comma)).is_some()
}

/// The value of `cell`, which may be infinite but is never NaN.
pub fn number(cell: &str, mark: DecimalMark) -> Option<f64> {
    if mark == DecimalMark::Point
        && let Ok(value) = cell.parse::<f64>()
    {
        return if value.is_nan() { None } else { Some(value) };
    }
    if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let (sign, magnitude) = split_sign(cell);
    let (whole, fraction) = magnitude.split_once(mark.symbol()).unwrap_or((magnitude, ""));
    let is_separator =
        |c: char| c == mark.other().symbol() || c.is_whitespace() || "'’".contains(c);
    let mut groups = whole.split(is_separator);
    let first = groups.next()?;
    let can_lead = (1..=3).contains(&first.len()) && !first.starts_with('0');
    let mut plain = first.to_owned();
    for group in groups {
        if !can_lead || group.len() != 3 {
            return None;
        }
        plain.push_str(group);
    }
    if magnitude.len() > whole.len() {
        plain.push('.');
        plain.push_str(fraction);
    }
    // The sign was taken off above, so a second one is a mistake.
    if !plain.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    let value: f64 = plain.replace('−', "-").parse().ok()?;
    Some(sign * value)
}

/// The sign, and the digits without the units and quoting that spreadsheets put around them.
fn split_sign(cell: &str) -> (f64, &str) {
    fn bare(text: &str) -> &str {
        text.trim_matches(|c: char| c.is_whitespace() || "$€£¥₽%'\"=+".contains(c))
    }
    const MINUS: [char; 3] = ['-', '−', '–'];
    let cell = bare(cell);
    let bracketed = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    match bracketed.or_else(|| cell.strip_prefix(MINUS)).or_else(|| cell.strip_suffix(MINUS)) {
        Some(magnitude) => (-1.0, bare(magnitude)),
        None => (1.0, cell),
    }
}
