//! Rows of text as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use crate::error::{Result, printable};

/// A cell that a spreadsheet would run as a formula is marked as text.
pub fn write(out: &mut dyn Write, rows: &[Vec<String>]) -> Result<()> {
    let inert = |cell: &String| {
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
        if is_formula { format!("'{}", printable(cell)) } else { printable(cell) }
    };
    // Through memory, so that a failure of `out` keeps its kind.
    let mut text = csv::Writer::from_writer(Vec::new());
    for row in rows {
        text.write_record(row.iter().map(inert)).map_err(io::Error::from)?;
    }
    text.flush()?;
    Ok(out.write_all(text.get_ref())?)
}
