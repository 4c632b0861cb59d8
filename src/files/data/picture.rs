//! Images, upright as a viewer shows them, and refused by their header if too large.

use std::io::{Read, Seek};

use image::{
    AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits,
    codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder},
    metadata::Orientation,
};

use super::{rare_tiff, source::Source};
use crate::{
    error::{Error, Result},
    measure::{DecodedImage, Notes},
};

const MAX_SIDE: u32 = 65_535;
const MAX_PIXELS: u64 = 16_384 * 16_384;

/// The largest file, and the most memory that its decoded pixels may take.
pub const MAX_BYTES: u64 = 800 << 20;

/// The format whose signature starts `head`.
pub fn format(head: &[u8]) -> Option<ImageFormat> {
    if head.starts_with(b"II+\0") || head.starts_with(b"MM\0+") {
        // This is BigTIFF, which `image` reads but does not recognize.
        return Some(ImageFormat::Tiff);
    }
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

/// Decodes an image file of `length` bytes.
pub fn decode(
    source: &mut Source,
    length: u64,
    format: ImageFormat,
    notes: &mut Notes,
) -> Result<DecodedImage> {
    if length > MAX_BYTES {
        return Err(too_large("the file"));
    }
    let decoded = decode_upright(source, format, notes);
    if decoded.is_err() && format == ImageFormat::Tiff && length <= rare_tiff::MAX_BYTES {
        source.rewind()?;
        if let Some(size) = rare_tiff::dimensions(source) {
            check_size(size, 0)?;
        }
        let mut file = Vec::new();
        source.rewind()?;
        source.read_to_end(&mut file)?;
        if let Some(image) = rare_tiff::decode(file, notes) {
            return Ok(image.into());
        }
    }
    decoded.map(DecodedImage::from)
}

/// Whether a file that decodes has further frames.
pub fn is_animated(source: &mut Source, format: ImageFormat) -> bool {
    match format {
        ImageFormat::Gif => GifDecoder::new(source)
            .is_ok_and(|gif| gif.into_frames().nth(1).is_some_and(|frame| frame.is_ok())),
        ImageFormat::Png => PngDecoder::new(source).and_then(|png| png.is_apng()).unwrap_or(false),
        ImageFormat::WebP => WebPDecoder::new(source).is_ok_and(|webp| webp.has_animation()),
        _ => false,
    }
}

/// Decodes the kinds of image that the `image` crate knows.
pub fn decode_upright(
    source: &mut Source,
    format: ImageFormat,
    notes: &mut Notes,
) -> Result<DynamicImage> {
    let mut limits = Limits::default();
    limits.max_alloc = Some(2 * MAX_BYTES);
    let mut reader = ImageReader::with_format(source, format);
    reader.limits(limits);
    let mut decoder = reader.into_decoder().map_err(|error| explain(&error))?;

    check_size(decoder.dimensions(), decoder.total_bytes())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder).map_err(|error| explain(&error))?;
    if orientation != Orientation::NoTransforms {
        notes.decide("the image is turned upright, as its EXIF data ask");
        image.apply_orientation(orientation);
    }
    Ok(image)
}

/// Refuses a picture that is empty, or that would take more than the limits allow.
fn check_size((width, height): (u32, u32), bytes: u64) -> Result<()> {
    let pixels = u64::from(width) * u64::from(height);
    if pixels == 0 {
        return Err(Error::new("the image has no pixels").cure("save it again"));
    }
    if width.max(height) > MAX_SIDE || pixels > MAX_PIXELS || bytes > MAX_BYTES {
        return Err(too_large(&format!("the {width}×{height} image")));
    }
    Ok(())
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
