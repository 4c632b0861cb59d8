//! Data to measure: images, and tables that hold a series, points or heights.
//!
//! What a file is follows from its content, never from its extension.

mod calendar;
mod cell;
mod columns;
mod delimiter;
mod numbers;
mod picture;
mod rare_tiff;
mod stack;
mod strays;
mod table;
mod unread;

use std::{
    fs::File,
    io::{BufRead, BufReader, Cursor, Read, Seek},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use image::ImageFormat;

pub use self::cell::DecimalMark;
use super::text;
use crate::{
    error::{Error, Result},
    measure::{Data, DecodedImage, Method, Notes, Subject},
};

const EXTENSIONS: [&str; 18] = [
    "png", "jpg", "jpeg", "jfif", "gif", "bmp", "tif", "tiff", "webp", "pbm", "pgm", "ppm", "pnm",
    "csv", "tsv", "txt", "dat", "xyz",
];

/// How to read a table or a stack. The default decides everything from its content.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Reading {
    /// Names, or numbers from 1: one for a series, two or three for points.
    pub columns: Vec<String>,
    pub decimal: Option<DecimalMark>,
    /// The method that will be used, which tells a series from points.
    pub method: Option<Method>,
    /// The one slice of a stack to take, counted from 1.
    pub page: Option<NonZeroUsize>,
}

impl Reading {
    /// The index of the page that is asked for, which must be among `count`.
    fn page_among(&self, count: usize) -> Result<Option<usize>> {
        match self.page {
            Some(page) if page.get() > count => Err(Error::new(format!("there is no page {page}"))
                .cure(if count > 1 {
                    format!("give --page from 1 to {count}")
                } else {
                    "leave out --page, which takes a slice of a TIFF or of --stack".into()
                })),
            page => Ok(page.map(|page| page.get() - 1)),
        }
    }
}

/// Whether `path` has the extension of an image or a table, or holds an image under another.
pub fn is_data(path: &Path) -> bool {
    EXTENSIONS.contains(&super::paths::extension(path).as_str()) || is_image(path)
}

/// Whether `path` is a file that holds an image.
pub fn is_image(path: &Path) -> bool {
    let head = || File::open(path).map_err(Error::from).and_then(head);
    path.is_file() && head().is_ok_and(|head| picture::format(&head).is_some())
}

/// The image, series, points or heights in the file at `path`.
pub fn load(path: &Path, reading: &Reading) -> Result<Subject> {
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    subject(path.display().to_string(), BufReader::new(file), length, reading)
}

/// The volume whose slices are the images at `paths`, which are at least one.
pub fn load_stack(name: String, paths: &[PathBuf], reading: &Reading) -> Result<Subject> {
    if let Some(index) = reading.page_among(paths.len()).map_err(|error| error.at(&name))? {
        return load(&paths[index], &Reading::default());
    }
    let mut slices = Vec::new();
    for path in paths {
        let at_slice = |error: Error| error.at(path.display());
        let slice = load_slice(path).map_err(at_slice)?;
        match slices.first() {
            Some(first) => stack::check_alike(first, &slice).map_err(at_slice)?,
            None => stack::check_size(&slice, paths.len()).map_err(|error| error.at(&name))?,
        }
        slices.push(slice);
    }
    Ok(Subject { name, data: Data::Stack(slices), notes: Notes::default() })
}

fn load_slice(path: &Path) -> Result<DecodedImage> {
    let mut source = BufReader::new(File::open(path)?);
    let format = picture::format(&head(&mut source)?)
        .ok_or_else(|| Error::new("this is not an image").cure("move it out of the folder"))?;
    source.rewind()?;
    stack::read_slice(source, format)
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
    let head = head(&mut source)?;
    source.rewind()?;
    let format = picture::format(&head);
    if format == Some(ImageFormat::Tiff) {
        return stack::read_tiff(source, length, reading, notes);
    }
    reading.page_among(1)?;
    if let Some(format) = format {
        let image = picture::decode(&mut source, length, format, notes)?;
        source.rewind()?;
        if picture::is_animated(source, format) {
            notes.warn("this is an animation, and only its first frame is measured");
        }
        return Ok(Data::Image(image));
    }
    if let Some(refusal) = unread::refusal(&head) {
        return Err(refusal);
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
    source.take(unread::HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

#[cfg(test)]
mod tests;
