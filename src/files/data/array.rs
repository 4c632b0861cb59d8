//! The array in a `.npy` file: a series, a table, a picture or a volume, by their shape.

use std::io::{self, Read};

use image::{DynamicImage, GrayImage, RgbImage, RgbaImage};
use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use super::{
    Contents, DecimalMark, Reading,
    layout::{self, MIN_GRID_SIDE, MIN_RECORDING_RATIO},
    levels::{self, Levels},
    stack::MIN_SLICES,
    table::TextTable,
};
use crate::{
    error::{Error, Place, Result},
    measure::{Data, DecodedImage, Notes, ValueGrid},
};

/// The start of a `.npy` file.
pub const SIGNATURE: &[u8] = b"\x93NUMPY";

/// As many as 512³.
const MAX_VALUES: u64 = 1 << 27;

/// An array whose header has been read.
struct Array<R: Read> {
    file: NpyFile<R>,
    /// Its sides, without those of length 1.
    shape: Vec<usize>,
    kind: TypeChar,
    bytes_each: u64,
}

pub fn read(source: impl Read, reading: &Reading, notes: &mut Notes) -> Result<Contents> {
    let array = Array::open(source)?;
    let is_bytes = matches!((array.kind, array.bytes_each), (TypeChar::Bool | TypeChar::Uint, 1));
    let wants_table = reading.wants_series() || !reading.columns.is_empty();
    if !matches!(array.shape[..], [_, _, (5..)]) {
        reading.page_among(1)?;
    }
    match array.shape[..] {
        [height, width] if !wants_table && width.min(height) >= MIN_GRID_SIDE && is_bytes => {
            image(GrayImage::from_raw(width as u32, height as u32, array.values(|v| v as u8)?))
        }
        [height, width] if !wants_table && is_grid(width, height) => {
            let heights = array.finite_values()?;
            if is_mask(&heights) {
                return Ok(Data::Image(levels::image(&heights, width, Levels::AS_THEY_ARE)).into());
            }
            Ok(Data::Heights(ValueGrid::new(width, heights)).into())
        }
        [_] => table(array, 1, reading, notes),
        [_, width] => table(array, width, reading, notes),
        [height, width, 3] if is_bytes => {
            image(RgbImage::from_raw(width as u32, height as u32, array.values(|v| v as u8)?))
        }
        [height, width, 4] if is_bytes => {
            image(RgbaImage::from_raw(width as u32, height as u32, array.values(|v| v as u8)?))
        }
        [depth, height, width @ (5..)] => {
            let mut slices = slices(array, [width, height], notes)?;
            Ok(match reading.page_among(depth)? {
                Some(index) => Data::Image(slices.swap_remove(index)).into(),
                None if depth < MIN_SLICES => {
                    notes.warn(format!("its {depth} slices are too few for a volume: only the first is measured (see --page)"));
                    Data::Image(slices.swap_remove(0)).into()
                }
                None => Data::Stack(slices).into(),
            })
        }
        _ => Err(Error::new(format!("an array of shape {:?} cannot be measured", array.shape))
            .cure("save a series, points in rows, a picture of 8 bits, or a volume")),
    }
}

fn is_grid(width: usize, height: usize) -> bool {
    let shorter = width.min(height);
    shorter >= MIN_GRID_SIDE && width.max(height) < MIN_RECORDING_RATIO * shorter
}

fn image(pixels: Option<impl Into<DynamicImage>>) -> Result<Contents> {
    let pixels = pixels.ok_or_else(|| damaged(&io::ErrorKind::UnexpectedEof.into()))?;
    Ok(Data::Image(pixels.into().into()).into())
}

/// Reads the array as any table is read, so that a clock, a gap or a code is found in it too.
fn table(
    array: Array<impl Read>,
    width: usize,
    reading: &Reading,
    notes: &mut Notes,
) -> Result<Contents> {
    TextTable::check_size(array.file.len() as usize / width, array.file.len() as usize)?;
    let values = array.values(|value| value)?;
    let rows = values.chunks(width).map(|row| row.iter().map(|value| format!("{value:?}")));
    let reading = Reading { decimal: Some(DecimalMark::Point), ..reading.clone() };
    layout::interpret(&TextTable::of_numbers(rows)?, &reading, notes)
}

/// The slices of a volume. Values that are not levels already are spread over 16 bits.
fn slices(
    array: Array<impl Read>,
    [width, height]: [usize; 2],
    notes: &mut Notes,
) -> Result<Vec<DecodedImage>> {
    let values = array.finite_values()?;
    let levels = Levels::spanning(levels::range(&values), notes);
    Ok(values.chunks(width * height).map(|slice| levels::image(slice, width, levels)).collect())
}

/// Whether a grid holds a few whole labels on a background that fills most of it, and not heights.
fn is_mask(values: &[f32]) -> bool {
    let range = levels::range(values);
    let count = |level: f32| values.iter().filter(|value| value.total_cmp(&level).is_eq()).count();
    let [low, high] = [range.least, range.most].map(count);
    range.are_levels() && (2 * low > values.len() || low + high == values.len())
}

impl<R: Read> Array<R> {
    fn open(source: R) -> Result<Self> {
        let file = NpyFile::new(source).map_err(|error| damaged(&error))?;
        let DType::Plain(kind) = file.dtype() else { return Err(not_numbers()) };
        let count = file.shape().iter().fold(1_u64, |count, &side| count.saturating_mul(side));
        if count == 0 {
            return Err(Error::new("the array is empty").cure("save it again"));
        }
        if count > MAX_VALUES {
            return Err(Error::new("the array is past the limit of 512×512×512 values")
                .cure("save a part of it"));
        }
        let shape =
            file.shape().iter().map(|&side| side as usize).filter(|&side| side > 1).collect();
        Ok(Self { file, shape, kind: kind.type_char(), bytes_each: kind.size_field() })
    }

    fn finite_values(self) -> Result<Vec<f32>> {
        let values = self.values(|value| value as f32)?;
        match values.iter().position(|value| !value.is_finite()) {
            None => Ok(values),
            Some(index) => Err(Error::new("a value is NaN, infinite or beyond 1e38")
                .cure("fill the gaps")
                .at(Place::named(format!("flat index {index}")))),
        }
    }

    /// Every value passed through `convert`, the last axis changing fastest.
    fn values<T: Copy>(self, convert: fn(f64) -> T) -> Result<Vec<T>> {
        fn all<S: Deserialize, T>(file: NpyFile<impl Read>, to: impl Fn(S) -> T) -> Result<Vec<T>> {
            let values = file.data().map_err(|_| not_numbers())?.map(|value| value.map(&to));
            values.collect::<io::Result<_>>().map_err(|error| damaged(&error))
        }
        let Self { file, shape, kind, bytes_each } = self;
        let order = file.order();
        let values = match (kind, bytes_each) {
            (TypeChar::Bool, 1) => all(file, |v: bool| convert(v.into())),
            (TypeChar::Uint, 1) => all(file, |v: u8| convert(v.into())),
            (TypeChar::Uint, 2) => all(file, |v: u16| convert(v.into())),
            (TypeChar::Uint, 4) => all(file, |v: u32| convert(v.into())),
            (TypeChar::Uint, 8) => all(file, |v: u64| convert(v as f64)),
            (TypeChar::Int, 1) => all(file, |v: i8| convert(v.into())),
            (TypeChar::Int, 2) => all(file, |v: i16| convert(v.into())),
            (TypeChar::Int, 4) => all(file, |v: i32| convert(v.into())),
            (TypeChar::Int, 8) => all(file, |v: i64| convert(v as f64)),
            (TypeChar::Float, 4) => all(file, |v: f32| convert(v.into())),
            (TypeChar::Float, 8) => all(file, convert),
            _ => Err(not_numbers()),
        }?;
        if order == Order::C {
            return Ok(values);
        }
        // In Fortran's order the first axis changes fastest.
        let stored_at = |mut index: usize| {
            shape.iter().rev().fold(0, |stored, side| {
                let along = index % side;
                index /= side;
                stored * side + along
            })
        };
        Ok((0..values.len()).map(|index| values[stored_at(index)]).collect())
    }
}

fn not_numbers() -> Error {
    Error::new("the array does not hold plain real numbers").cure("save it with .astype(float)")
}

fn damaged(cause: &io::Error) -> Error {
    Error::new(format!("the array is damaged or incomplete ({cause})")).cure("save it again")
}
