//! Images, upright as a viewer shows them, and refused by their header if too large.

use std::io::{BufRead, Seek};

use image::{
    DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits, metadata::Orientation,
};

use crate::{
    error::{Error, Result},
    measure::{Image, Notes},
};

const MAX_SIDE: u32 = 65_535;
const MAX_PIXELS: u64 = 16_384 * 16_384;

/// For the file, and for its pixels once decoded.
const MAX_BYTES: u64 = 800 << 20;

/// The format whose signature starts `head`.
pub fn format(head: &[u8]) -> Option<ImageFormat> {
    // Two of the signatures are short enough to start a table's header, such as `BMI` or `P1,P2`.
    image::guess_format(head).ok().filter(|format| match format {
        ImageFormat::Bmp => head.contains(&0),
        ImageFormat::Pnm => {
            let rest = head.get(2..).unwrap_or_default();
            let mut words = rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
            let is_size = |word: &[u8]| {
                word[0] == b'#' || word == b"WIDTH" || word.iter().all(u8::is_ascii_digit)
            };
            rest.first().is_some_and(u8::is_ascii_whitespace) && words.next().is_some_and(is_size)
        }
        format => format.reading_enabled(),
    })
}

pub fn decode(
    source: impl BufRead + Seek,
    length: u64,
    format: ImageFormat,
    notes: &mut Notes,
) -> Result<Image> {
    if length > MAX_BYTES {
        return Err(too_large("the file"));
    }
    let mut limits = Limits::default();
    limits.max_alloc = Some(2 * MAX_BYTES);
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(|error| explain(&error))?;

    let (width, height) = decoder.dimensions();
    if width.max(height) > MAX_SIDE
        || u64::from(width) * u64::from(height) > MAX_PIXELS
        || decoder.total_bytes() > MAX_BYTES
    {
        return Err(too_large(&format!("the {width}×{height} image")));
    }
    if width == 0 || height == 0 {
        return Err(Error::new("the image has no pixels").cure("save it again"));
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(|error| explain(&error))?;
    if orientation != Orientation::NoTransforms {
        notes.decide("the image is turned upright, as its EXIF data ask");
        image.apply_orientation(orientation);
    }
    Ok(image.into())
}

fn explain(error: &ImageError) -> Error {
    match error {
        ImageError::Limits(_) => too_large("the image"),
        ImageError::Unsupported(cause) => {
            Error::new(format!("this kind of image cannot be read ({cause})"))
                .cure("save it as PNG")
        }
        cause => Error::new(format!("the image is damaged or incomplete ({cause})"))
            .cure("copy or save it again"),
    }
}

fn too_large(what: &str) -> Error {
    Error::new(format!(
        "{what} is past the limit of 16384×16384 pixels, {MAX_SIDE} on a side, or {} MiB",
        MAX_BYTES >> 20
    ))
    .cure("crop it or scale it down")
}
