//! One sheet of an xlsx or ods workbook, as a table.

use std::{
    fmt::Display,
    io::{Read, Seek},
};

use calamine::{Data as Cell, Ods, Range, Reader, Xlsx};

use super::{Contents, DecimalMark, ReadOptions, layout, source::Source, table::TextTable};
use crate::{
    error::{Error, Prose, Result, Setting, excerpt, suggest},
    measure::Notes,
};

/// The start of a ZIP archive, which both kinds of workbook are.
pub const ZIP: &[u8] = b"PK\x03\x04";
const OPEN_DOCUMENT: &[u8] = b"application/vnd.oasis.opendocument";

/// A workbook takes some ten times its size once it is unpacked.
const MAX_BYTES: u64 = 32 << 20;

/// A sheet with fewer numbers is a cover or a legend.
const MIN_NUMBERS: usize = 16;

/// Reads the workbook that starts with `head`.
pub fn read(
    source: &mut Source,
    length: u64,
    head: &[u8],
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Contents> {
    if length > MAX_BYTES {
        return Err(Error::new(format!(
            "the workbook is past the limit of {} MiB",
            MAX_BYTES >> 20
        ))
        .cure("save the sheet as CSV"));
    }
    let is_open_document = head.windows(OPEN_DOCUMENT.len()).any(|part| part == OPEN_DOCUMENT);
    let cells = if is_open_document {
        sheet(Ods::new(source).map_err(unreadable)?, reading, notes)
    } else {
        sheet(Xlsx::new(source).map_err(unreadable)?, reading, notes)
    }?;
    // A number is written with a point here, whatever the sheet shows.
    let has_fractions =
        cells.cells().any(|(.., cell)| matches!(cell, Cell::Float(v) if v.fract() != 0.0));
    let decimal = if has_fractions { Some(DecimalMark::Point) } else { reading.decimal };
    let first_line = cells.start().map_or(0, |(row, _)| row as usize) + 1;
    let rows = (first_line..).zip(cells.rows().map(|row| row.iter().map(text)));
    let table = TextTable::of_sheet(rows, notes)?;
    layout::interpret(&table, &ReadOptions { decimal, ..reading.clone() }, notes)
}

/// The sheet that is asked for, or else the first with numbers.
fn sheet<S: Read + Seek, B: Reader<S, Error: Display>>(
    mut book: B,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Range<Cell>> {
    let names = book.sheet_names();
    if let Some(wanted) = &reading.sheet {
        let by_name = names.iter().find(|name| name.to_lowercase() == wanted.to_lowercase());
        let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = by_name.or_else(by_number).ok_or_else(|| {
            Error::new(format!("there is no sheet `{}`", excerpt(wanted)))
                .cure(suggest(wanted, names.iter().take(20).map(String::as_str)))
        })?;
        return book.worksheet_range(name).map_err(bad_sheet);
    }
    let mut with_numbers = Vec::new();
    let mut first = None;
    for name in &names {
        let cells = book.worksheet_range(name).map_err(bad_sheet)?;
        let numbers = cells.used_cells().filter(|(.., cell)| super::cell::is_number(&text(cell)));
        if numbers.take(MIN_NUMBERS).count() == MIN_NUMBERS {
            with_numbers.push(format!("`{}`", excerpt(name)));
            first.get_or_insert(cells);
        }
    }
    match &with_numbers[..] {
        [name, others @ ..] if !others.is_empty() => notes.warn(
            Prose::from(format!("only sheet {name} is measured, and not {}", others.join(", ")))
                .naming("; choose with ", Setting::Sheet, ""),
        ),
        [name] if names.len() > 1 => notes.decide(format!("sheet {name} is read")),
        _ => {}
    }
    first.ok_or_else(|| {
        Error::new(format!("no sheet holds {MIN_NUMBERS} numbers"))
            .cure("if they are formulas, open and save the workbook so that they are worked out")
    })
}

fn text(cell: &Cell) -> String {
    match cell {
        Cell::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        cell => cell.to_string(),
    }
}

fn bad_sheet(cause: impl Display) -> Error {
    Error::new(format!("a sheet cannot be read ({cause})"))
        .cure("clear any far-off cells, or save it as CSV")
}

fn unreadable(cause: impl Display) -> Error {
    Error::new(format!("this is a ZIP archive, but no workbook that can be read ({cause})"))
        .cure("save a sheet as xlsx, ods or CSV; unpack a .zip or .npz first")
}
