//! The TIFFs that laboratory software writes and `image` does not read: with a palette, gray with
//! alpha, and signed or floating-point samples.

use std::io::{Cursor, Seek, SeekFrom};

use image::{DynamicImage, ImageBuffer, Luma, LumaA, Rgb};
use tiff::{
    ColorType, TiffResult,
    decoder::{Decoder, DecodingResult},
    tags::{ByteOrder, PhotometricInterpretation, Tag},
};

use super::source::{Source, buffered};
use crate::{
    error::{Prose, Setting},
    measure::Notes,
};

/// The largest file that is read. The decoder has the same limit on its samples.
pub const MAX_BYTES: u64 = 256 << 20;

pub fn dimensions(source: &mut Source) -> Option<(u32, u32)> {
    Decoder::new(source).ok()?.dimensions().ok()
}

/// The picture in `file`, if it is of these kinds.
pub fn decode(mut file: Vec<u8>, notes: &mut Notes) -> Option<DynamicImage> {
    let palette = take_palette(&mut file).ok()?;
    let mut source = buffered(Cursor::new(file));
    let mut decoder = Decoder::new(&mut source).ok()?;
    let (width, height) = decoder.dimensions().ok()?;
    let kind = decoder.colortype().ok()?;
    let samples = decoder.read_image().ok()?;
    let levels = match (kind, samples) {
        (ColorType::Gray(bits @ (1 | 2 | 4 | 8)), DecodingResult::U8(packed)) => {
            let index = |x: u32, y: u32| {
                let bit = x as usize * usize::from(bits);
                let row = y as usize * (width as usize * usize::from(bits)).div_ceil(8);
                let byte = packed.get(row + bit / 8).copied().unwrap_or(0);
                byte << (bit % 8) >> (8 - bits)
            };
            let colors = palette.unwrap_or_else(|| gray_ramp(bits));
            let color =
                |x, y| Rgb(colors.get(usize::from(index(x, y))).copied().unwrap_or_default());
            return Some(ImageBuffer::from_fn(width, height, color).into());
        }
        (ColorType::Multiband { bit_depth: 8, num_samples: 2 }, DecodingResult::U8(pairs)) => {
            return ImageBuffer::<LumaA<u8>, _>::from_raw(width, height, pairs).map(Into::into);
        }
        (ColorType::Multiband { bit_depth: 16, num_samples: 2 }, DecodingResult::U16(pairs)) => {
            return ImageBuffer::<LumaA<u16>, _>::from_raw(width, height, pairs).map(Into::into);
        }
        (ColorType::Gray(16), DecodingResult::U16(levels)) => levels,
        (ColorType::Gray(16), DecodingResult::I16(values)) => stretched(&values, notes),
        (ColorType::Gray(32), DecodingResult::I32(values)) => stretched(&values, notes),
        (ColorType::Gray(32), DecodingResult::U32(values)) => stretched(&values, notes),
        (ColorType::Gray(32), DecodingResult::F32(values)) => stretched(&values, notes),
        (ColorType::Gray(64), DecodingResult::F64(values)) => stretched(&values, notes),
        _ => return None,
    };
    ImageBuffer::<Luma<u16>, _>::from_raw(width, height, levels).map(Into::into)
}

/// The file's palette, if it has one. The decoder refuses indices, so they are relabeled as gray.
fn take_palette(file: &mut [u8]) -> TiffResult<Option<Vec<[u8; 3]>>> {
    const ENTRY_BYTES: u64 = 12;
    let mut source = buffered(Cursor::new(&*file));
    let mut decoder = Decoder::new(&mut source)?;
    let photometric = decoder.find_tag_unsigned(Tag::PhotometricInterpretation)?;
    if photometric != Some(PhotometricInterpretation::RGBPalette.to_u16()) {
        return Ok(None);
    }
    let map = decoder.get_tag_u16_vec(Tag::ColorMap)?;
    let count = map.len() / 3;
    let color = |index| [0, 1, 2].map(|channel| (map[channel * count + index] >> 8) as u8);
    let palette = (0..count).map(color).collect();

    let gray = PhotometricInterpretation::BlackIsZero.to_u16();
    let gray = match decoder.byte_order() {
        ByteOrder::LittleEndian => gray.to_le_bytes(),
        ByteOrder::BigEndian => gray.to_be_bytes(),
    };
    let directory = decoder.ifd_pointer().map_or(0, |pointer| pointer.0);
    decoder.goto_offset_u64(directory)?;
    for entry in 0..u64::from(decoder.read_short()?) {
        decoder.goto_offset_u64(directory + 2 + entry * ENTRY_BYTES)?;
        if decoder.read_short()? == Tag::PhotometricInterpretation.to_u16() {
            // Its value follows its type and its count.
            let value = decoder.inner().seek(SeekFrom::Current(6))? as usize;
            drop(decoder);
            drop(source);
            if let Some(value) = file.get_mut(value..value + 2) {
                value.copy_from_slice(&gray);
            }
            break;
        }
    }
    Ok(Some(palette))
}

fn gray_ramp(bits: u8) -> Vec<[u8; 3]> {
    let last = u8::MAX >> (8 - bits);
    (0..=last).map(|index| [index * (u8::MAX / last); 3]).collect()
}

/// `values` spread over 16 bits.
fn stretched<T: Copy + Into<f64>>(values: &[T], notes: &mut Notes) -> Vec<u16> {
    let finite = || values.iter().map(|&value| value.into()).filter(|value| value.is_finite());
    let (low, high) = (finite().fold(f64::MAX, f64::min), finite().fold(f64::MIN, f64::max));
    notes.decide(format!("values from {low:.4e} to {high:.4e} are read as levels 0 to 65535"));
    if finite().count() < values.len() {
        notes.warn(Prose::from("some pixels are NaN or infinite and are read as extremes").naming(
            "; use ",
            Setting::Crop,
            "",
        ));
    }
    let level = |&value: &T| ((value.into() - low) / (high - low) * 65535.0).round() as u16;
    values.iter().map(level).collect()
}
