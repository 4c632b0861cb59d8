//! Data to measure: images, and tables that hold a series, points or heights.
//!
//! What a file is follows from its content, never from its extension.

mod cell;
mod columns;
mod delimiter;
mod numbers;
mod picture;
mod rare_tiff;
mod table;

use std::{
    fs::File,
    io::{BufRead, BufReader, Cursor, Read, Seek},
    path::Path,
};

pub use self::cell::DecimalMark;
use super::text;
use crate::{
    error::{Error, Result},
    measure::{Data, Method, Notes, Subject},
};

/// The first bytes of a file, which are enough to recognize an image format.
const HEAD_BYTES: u64 = 32;

const EXTENSIONS: [&str; 18] = [
    "png", "jpg", "jpeg", "jfif", "gif", "bmp", "tif", "tiff", "webp", "pbm", "pgm", "ppm", "pnm",
    "csv", "tsv", "txt", "dat", "xyz",
];

/// How to read a table. The default decides everything from its content.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reading {
    /// Names, or numbers from 1: one for a series, two or three for points.
    pub columns: Vec<String>,
    pub decimal: Option<DecimalMark>,
    /// The method that will be used, which tells a series from points.
    pub method: Option<Method>,
}

/// Whether `path` has the extension of an image or a table, or holds an image under another.
pub fn is_data(path: &Path) -> bool {
    let holds_image = || {
        let head = File::open(path).map_err(Error::from).and_then(head);
        head.is_ok_and(|head| picture::format(&head).is_some())
    };
    EXTENSIONS.contains(&super::paths::extension(path).as_str())
        || (path.is_file() && holds_image())
}

/// The image, series, points or heights in the file at `path`.
pub fn load(path: &Path, reading: &Reading) -> Result<Subject> {
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    subject(path.display().to_string(), BufReader::new(file), length, reading)
}

/// The image, series, points or heights in `bytes`, which were read from a stream.
pub fn load_bytes(name: String, bytes: &[u8], reading: &Reading) -> Result<Subject> {
    subject(name, Cursor::new(bytes), bytes.len() as u64, reading)
}

fn subject(
    name: String,
    source: impl BufRead + Seek,
    length: u64,
    reading: &Reading,
) -> Result<Subject> {
    let mut notes = Notes::default();
    match read(source, length, reading, &mut notes) {
        Ok(data) => Ok(Subject { name, data, notes }),
        Err(error) => Err(error.at(name)),
    }
}

fn read(
    mut source: impl BufRead + Seek,
    length: u64,
    reading: &Reading,
    notes: &mut Notes,
) -> Result<Data> {
    let format = picture::format(&head(&mut source)?);
    source.rewind()?;
    if let Some(format) = format {
        return picture::decode(source, length, format, notes).map(Data::Image);
    }
    text::check_length(length)?;
    let text = text::decode(&text::read_bytes(source)?);
    if text.contains('\0') {
        return Err(Error::new("this is neither text nor a known kind of image")
            .cure("save it as CSV, PNG, JPEG, GIF, BMP, TIFF, WebP or PNM"));
    }
    columns::interpret(&table::TextTable::parse(&text, reading.decimal, notes)?, reading, notes)
}

fn head(source: impl Read) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

#[cfg(test)]
mod tests;
