//! Data to measure: images, tables, arrays, maps and drawings.
//!
//! What a file is follows from its content, never from its extension.

mod array;
mod calendar;
mod cell;
mod columns;
mod delimiter;
mod drawing;
mod globe;
mod layout;
mod levels;
mod maps;
mod npy;
mod numbers;
mod picture;
mod rare_tiff;
mod source;
mod stack;
mod strays;
mod table;
mod tiff_scale;
mod unread;
mod vertices;
mod workbook;

use std::{
    fs::File,
    io::{Cursor, Read, Seek},
    num::NonZeroUsize,
    path::{Path, PathBuf},
};

use image::ImageFormat;

use self::source::{Source, buffered};
pub use self::{cell::DecimalMark, vertices::Joining};
use super::{paths, svg, text};
use crate::{
    error::{Error, Place, Result},
    measure::{Data, DecodedImage, Mask, Method, Notes, RealLength, Subject},
};

const EXTENSIONS: [&str; 23] = [
    "png", "jpg", "jpeg", "jfif", "gif", "bmp", "tif", "tiff", "webp", "pbm", "pgm", "ppm", "pnm",
    "csv", "tsv", "txt", "dat", "xyz", "xlsx", "ods", "npy", "geojson", "shp",
];

/// How to read a table or a stack. The default decides everything from its content.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ReadOptions {
    /// Names, or numbers from 1: one for a series, two or three for points, or just `all`.
    pub columns: Vec<String>,
    pub decimal: Option<DecimalMark>,
    /// The method that will be used, which tells a series from points.
    pub method: Option<Method>,
    /// The one slice of a stack to take, counted from 1.
    pub page: Option<NonZeroUsize>,
    /// The sheet of a workbook, by its name or its number from 1.
    pub sheet: Option<String>,
    pub joining: Option<Joining>,
    /// Take the logarithms of a series.
    pub logarithms: bool,
}

/// What a file holds.
enum Contents {
    One(Data, Option<RealLength>),
    Several(Vec<NamedSeries>),
}

/// One of the series of a table.
struct NamedSeries {
    name: String,
    values: Vec<f64>,
    notes: Notes,
}

impl From<Data> for Contents {
    fn from(data: Data) -> Self {
        Self::One(data, None)
    }
}

impl ReadOptions {
    fn wants_all(&self) -> bool {
        matches!(&self.columns[..], [only] if only.eq_ignore_ascii_case("all"))
    }

    fn wants_series(&self) -> bool {
        self.wants_all() || self.logarithms || self.method.is_some_and(Method::is_for_series)
    }

    /// Whether the method, if one is chosen, leaves it to the content to be a series or points.
    fn takes_series_or_points(&self) -> bool {
        self.method.is_none_or(|method| method.estimator().of_values.is_some())
    }

    /// Warns of the options that did nothing for `data`.
    fn warn_of_unused(&self, data: &Data, notes: &mut Notes) {
        let has_columns = !matches!(data, Data::Image(_) | Data::Stack(_));
        let flags = [
            ("--column", !self.columns.is_empty() && !has_columns),
            ("--log", self.logarithms && !matches!(data, Data::Series(_))),
            ("--as line", self.joining == Some(Joining::Line) && !matches!(data, Data::Lines(_))),
            (
                "--as points",
                self.joining == Some(Joining::Points) && !matches!(data, Data::Points(_)),
            ),
        ];
        for (flag, _) in flags.iter().filter(|(_, is_unused)| *is_unused) {
            notes.warn(format!("{flag} does nothing for this input"));
        }
    }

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

/// Whether `path` has the extension of data, or holds an image under another, or is an SVG that
/// carries no scene.
pub fn is_data(path: &Path) -> bool {
    match paths::extension(path).as_str() {
        "svg" => text::read(path).is_ok_and(|text| svg::lacks_scene(&text)),
        "txt" => !holds_l_system(path),
        "json" => head_of(path).windows(8).any(|word| word == b"\"Feature" || word == b"\"coordin"),
        extension => EXTENSIONS.contains(&extension) || is_image(path),
    }
}

fn holds_l_system(path: &Path) -> bool {
    const MAX_BYTES: u64 = 1 << 16;
    let is_small = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_BYTES);
    is_small && text::read(path).is_ok_and(|text| super::foreign::is_whole_system(&text))
}

/// Whether `path` is a file that holds an image.
pub fn is_image(path: &Path) -> bool {
    picture::format(&head_of(path)).is_some()
}

/// The refusal of a file whose format is known, but not read.
pub fn refusal(path: &Path) -> Option<Error> {
    unread::refusal(&head_of(path)).map(|error| error.in_file(path))
}

/// What the file at `path` holds: one subject, or several series.
pub fn load(path: &Path, reading: &ReadOptions) -> Result<Vec<Subject>> {
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    let mut notes = Notes::default();
    let contents = read(&mut buffered(file), length, Some(path), reading, &mut notes);
    subjects(path.display().to_string(), contents, reading, notes)
}

/// What `bytes` hold, which were read from a stream.
pub fn load_bytes(name: String, bytes: &[u8], reading: &ReadOptions) -> Result<Vec<Subject>> {
    let mut notes = Notes::default();
    let contents =
        read(&mut buffered(Cursor::new(bytes)), bytes.len() as u64, None, reading, &mut notes);
    subjects(name, contents, reading, notes)
}

/// The region that the image at `path` marks.
pub fn load_region(path: &Path) -> Result<Mask> {
    match load(path, &ReadOptions::default())?.first().map(|subject| &subject.data) {
        Some(Data::Image(image)) => Ok(image.marked()),
        _ => Err(Error::new("this is not one image")
            .cure("mark the region in white on black, and save it as PNG")
            .in_file(path)),
    }
}

/// The volume whose slices are the images at `paths`, which are at least one.
pub fn load_stack(name: String, paths: &[PathBuf], reading: &ReadOptions) -> Result<Vec<Subject>> {
    if let Some(index) =
        reading.page_among(paths.len()).map_err(|error| error.at(Place::named(&name)))?
    {
        return load(&paths[index], &ReadOptions::default());
    }
    let mut slices = Vec::new();
    for path in paths {
        let at_slice = |error: Error| error.in_file(path);
        let slice = load_slice(path).map_err(at_slice)?;
        match slices.first() {
            Some(first) => stack::check_alike(first, &slice).map_err(at_slice)?,
            None => stack::check_size(&slice, paths.len())
                .map_err(|error| error.at(Place::named(&name)))?,
        }
        slices.push(slice);
    }
    let mut notes = Notes::default();
    let scale = tiff_scale::read(&mut buffered(File::open(&paths[0])?), true, &mut notes);
    subjects(name, Ok(Contents::One(Data::Stack(slices), scale)), reading, notes)
}

fn load_slice(path: &Path) -> Result<DecodedImage> {
    let mut source = buffered(File::open(path)?);
    let format = picture::format(&head(&mut source)?)
        .ok_or_else(|| Error::new("this is not an image").cure("move it out of the folder"))?;
    source.rewind()?;
    stack::read_slice(&mut source, format)
}

fn subjects(
    name: String,
    contents: Result<Contents>,
    reading: &ReadOptions,
    mut notes: Notes,
) -> Result<Vec<Subject>> {
    match contents.map_err(|error| error.at(Place::named(&name)))? {
        Contents::One(data, scale) => {
            reading.warn_of_unused(&data, &mut notes);
            Ok(vec![Subject { name, data, scale, notes }])
        }
        Contents::Several(all) => {
            let subject = |series: NamedSeries| Subject {
                name: format!("{name} ({})", series.name),
                data: Data::Series(series.values),
                scale: None,
                notes: series.notes,
            };
            Ok(all.into_iter().map(subject).collect())
        }
    }
}

fn read(
    source: &mut Source,
    length: u64,
    path: Option<&Path>,
    reading: &ReadOptions,
    notes: &mut Notes,
) -> Result<Contents> {
    let head = head(&mut *source)?;
    source.rewind()?;
    if reading.sheet.is_some() && !head.starts_with(workbook::ZIP) {
        notes.warn("--sheet does nothing for this input");
    }
    let format = picture::format(&head);
    if format == Some(ImageFormat::Tiff) {
        let data = stack::read_tiff(source, length, reading, notes)?;
        source.rewind()?;
        let scale = tiff_scale::read(source, matches!(data, Data::Stack(_)), notes);
        return Ok(Contents::One(data, scale));
    }
    if head.starts_with(npy::SIGNATURE) {
        return array::read(source, reading, notes);
    }
    reading.page_among(1)?;
    if let Some(format) = format {
        let image = picture::decode(source, length, format, notes)?;
        source.rewind()?;
        if picture::is_animated(source, format) {
            notes.warn("this is an animation, and only its first frame is measured");
        }
        return Ok(Data::Image(image).into());
    }
    if let Some(refusal) = unread::refusal(&head) {
        return Err(refusal);
    }
    if head.starts_with(workbook::ZIP) {
        return workbook::read(source, length, &head, reading, notes);
    }
    text::check_length(length)?;
    if head.starts_with(maps::SHAPEFILE) {
        return maps::read_shapefile(source, path, notes);
    }
    read_text(&text::decode(&text::read_bytes(source)?), reading, notes)
}

fn read_text(text: &str, reading: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    if text.contains('\0') {
        return Err(Error::new("this is neither text nor a known kind of image")
            .cure("save it as CSV, PNG, JPEG, GIF, BMP, TIFF, WebP or PNM"));
    }
    let start = text.trim_start();
    if start.starts_with('{') {
        return maps::read_geojson(text, notes);
    }
    // Some programs head their columns `<DATE>,<CLOSE>`.
    if ["<?xml", "<svg", "<!"].iter().any(|markup| start.starts_with(markup)) {
        return drawing::read(start, notes).map(Contents::from);
    }
    layout::interpret(&table::TextTable::parse(text, reading.decimal, notes)?, reading, notes)
}

/// The first bytes of a regular file; none of anything else.
fn head_of(path: &Path) -> Vec<u8> {
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    file.and_then(|file| head(file).ok()).unwrap_or_default()
}

fn head(source: impl Read) -> Result<Vec<u8>> {
    let mut head = Vec::new();
    source.take(unread::HEAD_BYTES).read_to_end(&mut head)?;
    Ok(head)
}

#[cfg(test)]
mod tests;
