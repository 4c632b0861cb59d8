//! A looping GIF or animated PNG, written a frame at a time.

use std::io::Write;

use image::{
    Delay, Frame, ImageError,
    codecs::gif::{GifEncoder, Repeat},
};

use super::{Sweep, timing::Clock};
use crate::{
    error::{Error, Result},
    files::export::Export,
    job::Job,
};

/// From 1 to 30: a GIF frame's 256 colors are chosen from one in this many of its pixels.
const GIF_SPEED: i32 = 10;
/// A GIF holds its width and height in 16 bits.
const MAX_SIDE: usize = u16::MAX as usize;
/// A frame is held in memory whole.
const MAX_PIXELS: usize = 1 << 28;

/// The kinds of file that an animation can be written as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnimationFormat {
    Gif,
    Apng,
}

/// Draws the frames of the sweep, and writes them as one animation.
pub fn write(
    sweep: &Sweep,
    format: AnimationFormat,
    export: Export,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let count = sweep.plan.len();
    // A few stages need time to be looked at, while many frames should run as a film.
    let rate = sweep.frames_per_second.unwrap_or((count as f64 / 4.0).clamp(1.5, 25.0));
    if !(0.02..=100.0).contains(&rate) {
        return Err(Error::new("the frames per second are out of range").cure("use 0.02 to 100"));
    }
    if export.size.width.max(export.size.height) > MAX_SIDE || export.size.area() > MAX_PIXELS {
        return Err(Error::new("the frames are too large").cure("lower --size"));
    }
    let (clock, name, other_output) = match format {
        AnimationFormat::Gif => (Clock::GIF, "a GIF", "an .apng"),
        AnimationFormat::Apng => (Clock::APNG, "an APNG", "a folder of frames"),
    };
    let frames = clock.schedule(count, rate);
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
            let mut file = GifEncoder::new_with_speed(out, GIF_SPEED);
            file.set_repeat(Repeat::Infinite).map_err(failed)?;
            for frame in frames {
                let image = sweep.image(frame.index, export, warnings, job)?;
                let delay = Delay::from_numer_denom_ms(10 * u32::from(frame.ticks), 1);
                file.encode_frame(Frame::from_parts(image, 0, 0, delay)).map_err(failed)?;
            }
            Ok(())
        }
        AnimationFormat::Apng => {
            let mut encoder =
                png::Encoder::new(out, export.size.width as u32, export.size.height as u32);
            encoder.set_color(png::ColorType::Rgba);
            encoder.set_animated(frames.len() as u32, 0)?;
            let mut file = encoder.write_header()?;
            for frame in frames {
                file.set_frame_delay(frame.ticks, clock.ticks_per_second)?;
                file.write_image_data(&sweep.image(frame.index, export, warnings, job)?)?;
            }
            Ok(file.finish()?)
        }
    }
}
