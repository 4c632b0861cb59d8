//! Results to standard output, and everything else to standard error.

use std::{
    fmt::Display,
    io::{self, Write},
};

use unicode_width::UnicodeWidthStr;

use crate::{
    error::{Result, printable},
    files::atomic,
};

/// The form in which a subcommand prints its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub enum PrintFormat {
    /// Aligned, for reading
    #[default]
    Table,
    /// With a header row
    Csv,
    /// One object a line
    Json,
}

/// Lets `fill` write to standard output. A closed pipe is an error that ends the program quietly.
pub fn print<T>(fill: impl FnOnce(&mut dyn Write) -> Result<T>) -> Result<T> {
    atomic::buffered(io::stdout().lock(), "standard output", fill)
}

/// A line on standard error, which may be closed without harm.
pub fn tell(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(warning: &str) {
    tell(format_args!("warning: {}", printable(warning)));
}

/// Writes rows in columns as wide as their widest cells. A row's last cell may overhang.
pub fn aligned(out: &mut dyn Write, indent: &str, rows: &[Vec<String>]) -> Result<()> {
    let width = |column: usize| {
        rows.iter()
            .filter_map(|row| row[..row.len() - 1].get(column))
            .map(|cell| cell.width())
            .max()
    };
    let widths: Vec<usize> = (0..).map_while(width).collect();
    for row in rows {
        let padded = |(column, cell): (usize, &String)| {
            cell.clone()
                + &" ".repeat(
                    widths.get(column).map_or(0, |width| width.saturating_sub(cell.width())),
                )
        };
        let cells: Vec<String> = row.iter().enumerate().map(padded).collect();
        writeln!(out, "{indent}{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
