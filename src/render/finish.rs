//! The last step of a picture: averaging samples, and laying them on the background as bytes.

use super::{
    Painter,
    adaptive::{Color, blend},
};
use crate::{figure::Pixel, scene::Rgb};

/// Averages `grid` rows of samples into one of pixels, and lays that on the background.
pub fn row(painter: &Painter, samples: &[Pixel], grid: usize, bytes: &mut [u8]) {
    let finish = |color: Rgb, cover: f32| {
        let (color, alpha) =
            painter.background.map_or((color, cover), |behind| (behind.mixed(color, cover), 1.0));
        let [red, green, blue] = color.to_bytes();
        [red, green, blue, (alpha * 255.0 + 0.5) as u8]
    };
    let blank = finish(Rgb::BLACK, 0.0);
    for (column, out) in bytes.chunks_exact_mut(4).enumerate() {
        let (color, cover) = painter.mean(samples, grid, column);
        out.copy_from_slice(&if cover > 0.0 { finish(color, cover) } else { blank });
    }
}

/// Writes a row of pixels, each the mean of its 2×2 colors.
pub fn means(background: Option<Rgb>, pixels: &[[Color; 4]], bytes: &mut [u8]) {
    for (out, &[a, b, c, d]) in bytes.as_chunks_mut().0.iter_mut().zip(pixels) {
        *out = laid_on(background, blend(blend(a, b), blend(c, d)));
    }
}

/// Writes the 2×2 colors of a row of pixels as two rows of their own.
pub fn samples(background: Option<Rgb>, pixels: &[[Color; 4]], bytes: &mut [u8]) {
    let pairs = bytes.as_chunks_mut::<4>().0.as_chunks_mut::<2>().0;
    let (upper, lower) = pairs.split_at_mut(pixels.len());
    for ((upper, lower), &[a, b, c, d]) in upper.iter_mut().zip(lower).zip(pixels) {
        *upper = [laid_on(background, a), laid_on(background, b)];
        *lower = [laid_on(background, c), laid_on(background, d)];
    }
}

#[inline]
fn laid_on(background: Option<Rgb>, color: Color) -> [u8; 4] {
    let [red, green, blue, cover] = color;
    let laid: Color = match background {
        Some(Rgb([r, g, b])) => {
            let behind = [r, g, b, 1.0];
            std::array::from_fn(|channel| color[channel] + behind[channel] * (1.0 - cover))
        }
        None if cover > 0.0 => [red / cover, green / cover, blue / cover, cover],
        None => Color::default(),
    };
    to_bytes(laid.map(|channel| channel * 255.0))
}

/// Rounds four levels from 0 to 255.
#[inline]
pub fn to_bytes(levels: [f32; 4]) -> [u8; 4] {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f32 = (1 << 23) as f32;
    levels.map(|level| (level.clamp(0.0, 255.0) + SHIFT).to_bits() as u8)
}
