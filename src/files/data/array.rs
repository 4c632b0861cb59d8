//! The array in a `.npy` file: a series, a table, a picture or a volume, by their shape.

use image::{DynamicImage, GrayImage, RgbImage, RgbaImage};

use super::{
    Contents, DecimalMark, ReadOptions,
    layout::{self, MIN_GRID_SIDE, MIN_RECORDING_RATIO},
    levels::{self, Levels},
    npy::{self, Array},
    source::Source,
    stack::MIN_SLICES,
    table::TextTable,
};
use crate::{
    error::{Error, Prose, Result, Setting},
    measure::{Data, DecodedImage, Notes, ValueGrid},
};

pub fn read(source: &mut Source, reading: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    let array = Array::open(source)?;
    let is_bytes = array.is_bytes();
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
                    notes.warn(Prose::from(format!("its {depth} slices are too few for a volume: only the first is measured")).naming(" (see ", Setting::Page, ")"));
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
    let pixels = pixels.ok_or_else(|| npy::damaged("values are missing"))?;
    Ok(Data::Image(pixels.into().into()).into())
}

/// Reads the array as any table is read, so that a clock, a gap or a code is found in it too.
fn table(array: Array, width: usize, reading: &ReadOptions, notes: &mut Notes) -> Result<Contents> {
    TextTable::check_size(array.count() / width, array.count())?;
    let values = array.values(|value| value)?;
    let rows = values.chunks(width).map(|row| row.iter().map(|value| format!("{value:?}")));
    let reading = ReadOptions { decimal: Some(DecimalMark::Point), ..reading.clone() };
    layout::interpret(&TextTable::of_numbers(rows)?, &reading, notes)
}

/// The slices of a volume. Values that are not levels already are spread over 16 bits.
fn slices(
    array: Array,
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
