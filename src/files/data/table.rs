//! Text cut into cells, with the titles above and the remarks below passed over.

use std::ops::Range;

use super::{
    cell::{self, DecimalMark},
    delimiter::Delimiter,
};
use crate::{
    error::{Error, Result, excerpt},
    measure::Notes,
};

const MAX_ROWS: usize = 5_000_000;
const MAX_CELLS: usize = 20_000_000;

/// How many lines are studied to find the layout.
const SAMPLE_LINES: usize = 2000;

/// The rows of a text that hold data, and the header above them.
#[derive(Debug, Default)]
pub struct Table {
    /// Every cell's text, end to end, since there may be millions.
    text: String,
    ends: Vec<u32>,
    rows: Vec<Line>,
    header: Option<Line>,
    width: usize,
}

#[derive(Debug, Clone)]
struct Line {
    number: usize,
    cells: Range<usize>,
}

impl Table {
    pub fn parse(text: &str, decimal: Option<DecimalMark>, notes: &mut Notes) -> Result<Self> {
        let mut table = Self::default();
        let sample: Vec<&str> = lines(text).take(SAMPLE_LINES).map(|(_, line)| line).collect();
        match Delimiter::of(&sample, decimal, notes) {
            Delimiter::Symbol(symbol) => table.read_delimited(text, symbol)?,
            Delimiter::Blanks => lines(text)
                .try_for_each(|(number, line)| table.push(number, line.split_ascii_whitespace()))?,
            Delimiter::Absent => {
                lines(text)
                    .try_for_each(|(number, line)| table.push(number, [line].into_iter()))?;
            }
        }
        table.keep_data(notes)?;
        Ok(table)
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

    fn cell(&self, line: &Line, column: usize) -> &str {
        let Some(index) = line.cells.clone().nth(column) else { return "" };
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    fn cells(&self, line: &Line) -> impl Iterator<Item = &str> {
        (0..line.cells.len()).map(|column| self.cell(line, column))
    }

    fn read_delimited(&mut self, text: &str, symbol: char) -> Result<()> {
        lines(text).try_for_each(|(number, line)| {
            // Quotes reach only to the end of the line, so a stray one cannot swallow the rest.
            let mut is_quoted = false;
            let ends_cell = |c: char| {
                is_quoted ^= c == '"';
                c == symbol && !is_quoted
            };
            self.push(number, line.split(ends_cell))
        })
    }

    /// Adds a line without its trailing empty cells, unless that leaves nothing.
    fn push<'a>(&mut self, number: usize, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let first = self.ends.len();
        let mut used = first;
        for cell in cells.take(MAX_CELLS + 1) {
            let cell = cell.trim_matches(is_padding);
            self.text.push_str(cell);
            self.ends.push(self.text.len() as u32);
            if !cell.is_empty() {
                used = self.ends.len();
            }
        }
        self.ends.truncate(used);
        if used > first {
            self.rows.push(Line { number, cells: first..used });
        }
        if self.rows.len() > MAX_ROWS || self.ends.len() > MAX_CELLS {
            return Err(Error::new(format!(
                "the table is past the limit of {MAX_ROWS} rows or {MAX_CELLS} cells"
            ))
            .cure("keep fewer rows or columns"));
        }
        Ok(())
    }

    /// Sets apart the lines above the data, and drops the remarks below them.
    fn keep_data(&mut self, notes: &mut Notes) -> Result<()> {
        let mut rows = std::mem::take(&mut self.rows);
        let numbers = |line: &Line| self.cells(line).filter(|text| cell::is_number(text)).count();
        let words = |line: &Line| {
            self.cells(line).filter(|text| !cell::is_number(text) && !cell::is_gap(text)).count()
        };
        let sample = || rows.iter().take(SAMPLE_LINES).filter(|line| numbers(line) > 0);
        let (Some(width), Some(usual_words)) =
            (median(sample().map(|line| line.cells.len())), median(sample().map(words)))
        else {
            return Err(Error::new("there are no numbers in this text")
                .cure("give one value a line for a series, or two or three for points"));
        };
        let is_data = |line: &Line| numbers(line) > 0 && words(line) <= usual_words;
        let is_header = |line: &Line| line.cells.len() >= width && words(line) > usual_words;

        let end = rows.iter().rposition(is_data).map_or(0, |last| last + 1);
        let first_full = rows.iter().position(|line| is_data(line) && line.cells.len() >= width);
        let above = &rows[..first_full.unwrap_or(0)];
        // Of two header lines, the second gives the units.
        let headers = above.iter().rev().skip_while(|line| !is_header(line));
        let header = headers.take_while(|line| is_header(line)).take(width.min(2)).last().cloned();
        let start = above.iter().rposition(|line| !is_data(line)).map_or(0, |last| last + 1);
        if let Some(remark) = rows.get(end) {
            let text = excerpt(self.cell(remark, 0));
            notes
                .decide(format!("line {} (`{text}`) and any after it are not data", remark.number));
        }
        rows.truncate(end);
        rows.drain(..start);
        self.width = width.max(header.as_ref().map_or(0, |header| header.cells.len()));
        (self.rows, self.header) = (rows, header);
        Ok(())
    }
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
