//! Rows of text as CSV that is safe to open in a spreadsheet.

use std::io::{self, Write};

use crate::error::{Result, printable};

/// Writes `rows` as CSV. A cell that a spreadsheet would run as a formula is marked as text.
pub fn write(out: &mut dyn Write, rows: &[Vec<String>]) -> Result<()> {
    let as_text = |cell: &String| {
        let is_formula =
            cell.trim_start().starts_with(['=', '+', '-', '@']) && cell.parse::<f64>().is_err();
        if is_formula { format!("'{}", printable(cell)) } else { printable(cell) }
    };
    // The CSV writer would wrap an error of `out`, and a closed pipe could not be told from others.
    let mut text = csv::Writer::from_writer(Vec::new());
    for row in rows {
        text.write_record(row.iter().map(as_text)).map_err(io::Error::from)?;
    }
    text.flush()?;
    Ok(out.write_all(text.get_ref())?)
}
