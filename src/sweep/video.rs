//! A film as Y4M: plain frames that any video encoder reads.
//!
//! The format cannot say how its colors are encoded, so they are as its readers assume: BT.601 with
//! limited range, and one color for each 2×2 pixels.

use std::io::Write;

use image::RgbaImage;
use rayon::prelude::*;
use y4m::{Colorspace, Frame, Ratio};

use super::film::Film;
use crate::{
    error::{Error, Result},
    job::Job,
};

/// The weights of red, green and blue in each plane, times 2¹⁶, and the level of black.
const LUMA: ([i32; 3], i32) = ([16_829, 33_039, 6_416], 16);
const BLUENESS: ([i32; 3], i32) = ([-9_714, -19_070, 28_784], 128);
const REDNESS: ([i32; 3], i32) = ([28_784, -24_103, -4_681], 128);

/// Draws the frames of the film, and writes them as one stream.
pub fn write(
    film: &mut Film,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let size = film.size();
    let header = y4m::encode(size.width, size.height, ratio(film.rate));
    let mut stream = header.with_colorspace(Colorspace::C420jpeg).write_header(out)?;
    for index in 0..film.len() {
        let [luma, blueness, redness] = planes(&film.frame(index, warnings, job)?);
        stream.write_frame(&Frame::new([&luma, &blueness, &redness], None))?;
    }
    Ok(())
}

/// A rate as a fraction, with the least power of ten below it that serves.
fn ratio(rate: f64) -> Ratio {
    let is_whole = |below: &f64| (rate * below - (rate * below).round()).abs() < 1e-9;
    let below = [1.0, 10.0, 100.0, 1000.0].into_iter().find(is_whole).unwrap_or(10_000.0);
    Ratio::new((rate * below).round() as usize, below as usize)
}

/// The three planes of a frame. What is transparent is laid on white.
fn planes(image: &RgbaImage) -> [Vec<u8>; 3] {
    let width = image.width() as usize;
    let height = image.height() as usize;
    let half_width = width.div_ceil(2);
    let mut luma = vec![0; width * height];
    let mut blueness = vec![0; half_width * height.div_ceil(2)];
    let mut redness = blueness.clone();
    let row_pairs = (
        image.as_chunks::<4>().0.par_chunks(2 * width),
        luma.par_chunks_mut(2 * width),
        blueness.par_chunks_mut(half_width),
        redness.par_chunks_mut(half_width),
    );
    row_pairs.into_par_iter().with_min_len(8).for_each(|(pixels, luma, blueness, redness)| {
        for (luma, &pixel) in luma.iter_mut().zip(pixels) {
            *luma = level(LUMA, on_white(pixel).map(|channel| 4 * channel));
        }
        // An odd last row or column is its own neighbor.
        let (upper, lower) = (&pixels[..width], &pixels[pixels.len() - width..]);
        for (column, (blueness, redness)) in blueness.iter_mut().zip(redness).enumerate() {
            let (left, right) = (2 * column, (2 * column + 1).min(width - 1));
            let four = [upper[left], upper[right], lower[left], lower[right]].map(on_white);
            let sum = [0, 1, 2].map(|channel| four.iter().map(|pixel| pixel[channel]).sum());
            *blueness = level(BLUENESS, sum);
            *redness = level(REDNESS, sum);
        }
    });
    [luma, blueness, redness]
}

#[inline]
fn on_white([red, green, blue, alpha]: [u8; 4]) -> [i32; 3] {
    let color = [red, green, blue].map(i32::from);
    if alpha == u8::MAX {
        return color;
    }
    color.map(|channel| 255 - (255 - channel) * i32::from(alpha) / 255)
}

/// The level in one plane of the sum of four pixels.
#[inline]
fn level((weights, black): ([i32; 3], i32), sum: [i32; 3]) -> u8 {
    let weighted = weights[0] * sum[0] + weights[1] * sum[1] + weights[2] * sum[2];
    (black + ((weighted + (1 << 17)) >> 18)) as u8
}

impl From<y4m::Error> for Error {
    fn from(error: y4m::Error) -> Self {
        match error {
            y4m::Error::IoError(error) => error.into(),
            other => Self::new(other.to_string()),
        }
    }
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    #[test]
    fn color_bars_have_the_levels_of_the_standard() {
        for (color, levels) in [
            ([0, 0, 0, 255], [16, 128, 128]),
            ([255, 255, 255, 255], [235, 128, 128]),
            ([255, 0, 0, 255], [81, 90, 240]),
            ([0, 255, 0, 255], [145, 54, 34]),
            ([0, 0, 255, 255], [41, 240, 110]),
            ([0, 0, 255, 0], [235, 128, 128]),
        ] {
            let found = planes(&RgbaImage::from_pixel(3, 5, Rgba(color)));
            assert_eq!(found, [vec![levels[0]; 15], vec![levels[1]; 6], vec![levels[2]; 6]]);
        }
    }
}
