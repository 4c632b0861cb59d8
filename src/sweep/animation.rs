//! A looping GIF or animated PNG, written a frame at a time.

use std::io::Write;

use image::{
    Delay, Frame, ImageError, Rgba, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
};

use super::Sweep;
use crate::{
    error::{Error, Result},
    files::export::Export,
    job::Job,
};

/// From 1 to 30: how few pixels the choice of a GIF frame's 256 colors looks at.
const GIF_SPEED: i32 = 10;
const LONGEST_GIF_SIDE: usize = u16::MAX as usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AnimationFormat {
    Gif,
    Apng,
}

pub fn write(
    sweep: &Sweep,
    format: AnimationFormat,
    export: Export,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let count = sweep.plan.len();
    // A few stages want time to be looked at; many frames make a film.
    let rate = sweep.frames_per_second.unwrap_or((count as f64 / 4.0).clamp(1.5, 25.0));
    if !(0.02..=100.0).contains(&rate) {
        return Err(Error::new("the frames per second are out of range").cure("use 0.02 to 100"));
    }
    if export.size.width.max(export.size.height) > LONGEST_GIF_SIDE {
        return Err(Error::new("the frames are too large").cure("lower --size"));
    }
    let (width, height, milliseconds) =
        (export.size.width as u32, export.size.height as u32, (1000.0 / rate) as u16);
    let frames = (0..count).map(|index| -> Result<RgbaImage> {
        let image = sweep.image(index, export, warnings, job)?;
        Ok(image.map_or_else(
            || RgbaImage::from_pixel(width, height, Rgba([255; 4])),
            crate::render::Image::into_buffer,
        ))
    });
    match format {
        AnimationFormat::Gif => {
            let failed = |error: ImageError| Error::new(error.to_string());
            let mut file = GifEncoder::new_with_speed(out, GIF_SPEED);
            file.set_repeat(Repeat::Infinite).map_err(failed)?;
            for frame in frames {
                let delay = Delay::from_numer_denom_ms(milliseconds.into(), 1);
                file.encode_frame(Frame::from_parts(frame?, 0, 0, delay)).map_err(failed)?;
            }
            Ok(())
        }
        AnimationFormat::Apng => {
            let mut encoder = png::Encoder::new(out, width, height);
            encoder.set_color(png::ColorType::Rgba);
            encoder.set_animated(count as u32, 0)?;
            encoder.set_frame_delay(milliseconds, 1000)?;
            let mut file = encoder.write_header()?;
            for frame in frames {
                file.write_image_data(&frame?)?;
            }
            Ok(file.finish()?)
        }
    }
}
