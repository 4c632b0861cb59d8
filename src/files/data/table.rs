//! Text cut into cells, with the titles above and the remarks below passed over.

use std::ops::Range;

use super::{
    cell::{self, DecimalMark},
    delimiter::Delimiter,
};
use crate::{
    error::{Error, Result},
    measure::Notes,
};

const MAX_ROWS: usize = 5_000_000;
const MAX_CELLS: usize = 20_000_000;

/// What starts a row that sums up the others.
const TOTALS: [&str; 8] = ["total", "sum", "mean", "average", "итого", "всего", "сумма", "среднее"];

/// How many lines are studied to find the layout.
const SAMPLE_LINES: usize = 2000;

/// The rows of a text that hold data, and the header above them.
#[derive(Debug, Default)]
pub struct TextTable {
    /// Every cell's text, end to end, since there may be millions.
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    rows: Vec<TextRow>,
    header: Option<TextRow>,
    width: usize,
}

/// One line of the text: its number in the file, and the indices of its cells in the table.
#[derive(Debug, Clone)]
struct TextRow {
    number: usize,
    cells: Range<usize>,
}

impl TextTable {
    /// Cuts `text` into cells, and finds the header and the rows of data.
    pub fn parse(text: &str, decimal: Option<DecimalMark>, notes: &mut Notes) -> Result<Self> {
        let mut table = Self::default();
        let sample: Vec<&str> = lines(text).take(SAMPLE_LINES).map(|(_, line)| line).collect();
        match Delimiter::of(&sample, decimal, notes) {
            Delimiter::Symbol(symbol) => table.read_delimited(text, symbol)?,
            Delimiter::Blanks => {
                for (number, line) in lines(text) {
                    table.push(number, line.split_ascii_whitespace())?;
                }
            }
            Delimiter::Absent => {
                for (number, line) in lines(text) {
                    table.push(number, std::iter::once(line))?;
                }
            }
        }
        table.keep_data(notes)?;
        Ok(table)
    }

    /// The table in the numbered `rows` of a sheet, whose cells are already apart.
    pub fn of_sheet(
        rows: impl Iterator<Item = (usize, impl Iterator<Item = String>)>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut table = Self::default();
        for (number, cells) in rows {
            table.push(number, cells)?;
        }
        table.keep_data(notes)?;
        Ok(table)
    }

    /// A table that is all data.
    pub fn of_numbers(
        rows: impl Iterator<Item = impl Iterator<Item = impl AsRef<str>>>,
    ) -> Result<Self> {
        let mut table = Self::default();
        for (number, cells) in (1..).zip(rows) {
            table.push(number, cells)?;
        }
        table.width = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        Ok(table)
    }

    /// The table with a row for each column.
    pub fn transposed(&self) -> Result<Self> {
        Self::of_numbers((0..self.width).map(|column| self.column(column).map(|(_, text)| text)))
    }

    pub fn check_size(rows: usize, cells: usize) -> Result<()> {
        if rows > MAX_ROWS || cells > MAX_CELLS {
            return Err(Error::new(format!(
                "the table is past the limit of {MAX_ROWS} rows or {MAX_CELLS} cells"
            ))
            .cure("keep fewer rows or columns"));
        }
        Ok(())
    }

    /// The number in the file of each row.
    pub fn lines(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.number).collect()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The header of a column, or nothing.
    pub fn name(&self, column: usize) -> &str {
        self.header.as_ref().map_or("", |header| self.cell(header, column))
    }

    /// A column's cells with their line numbers; a row that is too short gives an empty one.
    pub fn column(&self, column: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.rows.iter().map(move |row| (row.number, self.cell(row, column)))
    }

    fn cell(&self, line: &TextRow, column: usize) -> &str {
        let Some(index) = line.cells.clone().nth(column) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    fn cells(&self, line: &TextRow) -> impl Iterator<Item = &str> {
        (0..line.cells.len()).map(|column| self.cell(line, column))
    }

    fn read_delimited(&mut self, text: &str, symbol: char) -> Result<()> {
        for (number, line) in lines(text) {
            // Quotes reach only to the end of the line, so a stray one cannot swallow the rest.
            let mut is_quoted = false;
            let ends_cell = |c: char| {
                is_quoted ^= c == '"';
                c == symbol && !is_quoted
            };
            self.push(number, line.split(ends_cell))?;
        }
        Ok(())
    }

    /// Adds a line without its trailing empty cells, unless that leaves nothing.
    fn push(&mut self, number: usize, cells: impl Iterator<Item = impl AsRef<str>>) -> Result<()> {
        let first = self.ends.len();
        let mut used = first;
        for cell in cells.take(MAX_CELLS + 1) {
            let cell = cell.as_ref().trim_matches(is_padding);
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                used = self.ends.len();
            }
        }
        self.ends.truncate(used);
        if used > first {
            self.rows.push(TextRow { number, cells: first..used });
        }
        Self::check_size(self.rows.len(), self.ends.len())
    }

    /// Sets apart the lines above the data, and drops the remarks and totals below them.
    fn keep_data(&mut self, notes: &mut Notes) -> Result<()> {
        let mut rows = std::mem::take(&mut self.rows);
        let typical = self.typical_row(&rows)?;
        let is_data = |line: &TextRow| {
            self.has_number(line) && self.words(line) <= typical.words && !self.is_label(line)
        };
        let is_full = |line: &TextRow| line.cells.len() >= typical.width;
        let is_header = |line: &&TextRow| is_full(line) && !is_data(line);

        let first_full = rows.iter().position(|line| is_data(line) && is_full(line));
        let above = &rows[..first_full.unwrap_or(0)];
        // A row with a faulty cell is still data, and is refused later by its line number.
        let is_faulty = |line: &TextRow| {
            let starts_as_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
            line.number > rows[0].number
                && is_full(line)
                && !self.is_label(line)
                && self.cells(line).any(|text| cell::is_number(text) || starts_as_number(text))
        };
        let start = above.iter().rposition(|line| !is_data(line) && !is_faulty(line));
        let start = start.map_or(0, |last| last + 1);
        let end = rows.iter().rposition(is_data).map_or(0, |last| last + 1).max(start);
        // Of two header lines, the second gives the units.
        let headers = rows[..start].iter().rev().skip_while(|line| !is_header(line));
        let header = headers.take_while(is_header).take(typical.width.min(2)).last().cloned();

        if start > 0 || end < rows.len() {
            let [first, last] = [start, end.saturating_sub(1)].map(|index| rows[index].number);
            notes.decide(format!("the data are lines {first} to {last}"));
        }
        rows.truncate(end);
        rows.drain(..start);
        self.width = typical.width.max(header.as_ref().map_or(0, |header| header.cells.len()));
        self.rows = rows;
        self.header = header;
        Ok(())
    }

    fn typical_row(&self, rows: &[TextRow]) -> Result<TypicalRow> {
        let sample = || rows.iter().take(SAMPLE_LINES).filter(|line| self.has_number(line));
        let width = median(sample().map(|line| line.cells.len()));
        let words = median(sample().map(|line| self.words(line)));
        width.zip(words).map(|(width, words)| TypicalRow { width, words }).ok_or_else(|| {
            Error::new("there are no numbers in this text")
                .cure("give one value a line for a series, or two or three for points")
        })
    }

    fn has_number(&self, line: &TextRow) -> bool {
        self.cells(line).any(cell::is_number)
    }

    fn words(&self, line: &TextRow) -> usize {
        self.cells(line).filter(|text| !cell::is_number(text) && !cell::is_gap(text)).count()
    }

    /// Whether a line's numbers are no data: a total, or the `,0,1` that pandas writes as a header.
    fn is_label(&self, line: &TextRow) -> bool {
        let first = self.cell(line, 0).trim_end_matches(':').to_lowercase();
        let counts_columns =
            || self.cells(line).skip(1).zip(0..).all(|(text, n)| text.parse() == Ok(n));
        TOTALS.contains(&first.as_str())
            || (line.number == 1 && first.is_empty() && counts_columns())
    }
}

/// What most rows of data look like.
struct TypicalRow {
    width: usize,
    /// Cells that are text, such as a date.
    words: usize,
}

/// The lines that are neither blank nor comments, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_comment = |line: &str| line.starts_with(['#', '%']) && !line.starts_with("#N/A");
    (1..).zip(text.lines()).filter(move |(_, line)| !line.trim().is_empty() && !is_comment(line))
}

/// Blanks, quotes, and the invisible marks that pasting and joining files leave.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '"' | '\u{200b}' | '\u{feff}' | '\u{1a}')
}

fn median(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.get(values.len() / 2).copied()
}
