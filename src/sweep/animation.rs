//! A looping GIF or animated PNG, written a frame at a time.

use std::io::Write;

use image::{
    Delay, Frame, ImageError, Pixel, Rgba,
    codecs::gif::{GifEncoder, Repeat},
};

use super::{film::Film, timing::Clock};
use crate::{
    error::{Error, Result},
    files::png::Header,
    job::Job,
};

/// From 1 to 30: a GIF frame's 256 colors are chosen from one in this many of its pixels.
const GIF_SPEED: i32 = 10;

/// The kinds of file that an animation can be written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnimationFormat {
    Gif,
    Apng,
}

/// Draws the frames of the film, and writes them as one animation.
pub fn write(
    film: &mut Film,
    format: AnimationFormat,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let count = film.len();
    let size = film.size();
    let (clock, name, other_output) = match format {
        AnimationFormat::Gif => (Clock::GIF, "a GIF", "an .apng"),
        AnimationFormat::Apng => (Clock::APNG, "an APNG", "a folder of frames"),
    };
    let frames = clock.schedule(count, film.rate);
    if frames.len() < count {
        warnings.push(format!(
            "browsers play {name} at no more than {} frames a second, so {} of the {count} frames \
             are left out to keep the duration; lower --fps, or write {other_output}",
            clock.max_rate().floor(),
            count - frames.len(),
        ));
    }

    match format {
        AnimationFormat::Gif => {
            let failed = |error: ImageError| Error::new(error.to_string());
            let mut writer = GifEncoder::new_with_speed(out, GIF_SPEED);
            writer.set_repeat(Repeat::Infinite).map_err(failed)?;
            for frame in frames {
                let mut image = film.frame(frame.index, warnings, job)?;
                image.pixels_mut().for_each(settle_alpha);
                let delay = Delay::from_numer_denom_ms(10 * u32::from(frame.ticks), 1);
                writer.encode_frame(Frame::from_parts(image, 0, 0, delay)).map_err(failed)?;
            }
            Ok(())
        }
        AnimationFormat::Apng => {
            let header =
                Header { size, page: film.export.page, has_alpha: true, scene: None, film: None };
            let mut encoder = header.encoder(out)?;
            encoder.set_animated(frames.len() as u32, 0)?;
            let mut writer = encoder.write_header()?;
            for frame in frames {
                writer.set_frame_delay(frame.ticks, clock.ticks_per_second)?;
                writer.write_image_data(&film.frame(frame.index, warnings, job)?)?;
            }
            Ok(writer.finish()?)
        }
    }
}

/// A pixel of a GIF is either opaque or clear, so one in between is laid on white.
fn settle_alpha(pixel: &mut Rgba<u8>) {
    let alpha = u16::from(pixel[3]);
    if (1..255).contains(&alpha) {
        pixel.apply_with_alpha(
            |level| 255 - ((255 - u16::from(level)) * alpha / 255) as u8,
            |_| 255,
        );
    }
}
