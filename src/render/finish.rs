//! The last step of a picture: averaging samples, and laying them on the background as bytes.

use super::{
    Painter,
    adaptive::{Color, blend},
};
use crate::{figure::Pixel, scene::Rgba};

/// Turns the colors of one row of a picture into bytes.
pub struct RowFinish {
    /// The background, premultiplied.
    behind: Color,
    /// What is added to a level before it is rounded, for columns in turn.
    dither: [f32; 4],
}

impl RowFinish {
    pub fn new(background: Rgba) -> Self {
        Self { behind: background.premultiplied(), dither: [0.0; 4] }
    }

    /// Rounds by Bayer's pattern, so that a slow gradient shows no steps from one level to the
    /// next. A color that is a whole number of levels stays flat.
    pub fn dithered(self, row: usize) -> Self {
        const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
        Self { dither: BAYER[row % 4].map(|rank| (f32::from(rank) - 7.5) / 16.0), ..self }
    }

    /// Averages `grid` rows of samples into one of pixels.
    pub fn average(&self, painter: &Painter, samples: &[Pixel], grid: usize, bytes: &mut [u8]) {
        let blank = Rgba::from_premultiplied(self.behind).to_bytes();
        for (column, out) in bytes.as_chunks_mut().0.iter_mut().enumerate() {
            let (color, cover) = painter.mean(samples, grid, column);
            *out = if cover > 0.0 {
                self.laid(color.with_alpha(cover).premultiplied(), column)
            } else {
                blank
            };
        }
    }

    /// Writes a row of pixels, each the mean of its 2×2 colors.
    pub fn means(&self, pixels: &[[Color; 4]], bytes: &mut [u8]) {
        for (column, (out, &[a, b, c, d])) in
            bytes.as_chunks_mut().0.iter_mut().zip(pixels).enumerate()
        {
            *out = self.laid(blend(blend(a, b), blend(c, d)), column);
        }
    }

    /// Writes the 2×2 colors of a row of pixels as two rows of their own.
    pub fn samples(&self, pixels: &[[Color; 4]], bytes: &mut [u8]) {
        let pairs = bytes.as_chunks_mut::<4>().0.as_chunks_mut::<2>().0;
        let (upper, lower) = pairs.split_at_mut(pixels.len());
        for ((upper, lower), &[a, b, c, d]) in upper.iter_mut().zip(lower).zip(pixels) {
            *upper = [self.laid(a, 0), self.laid(b, 0)];
            *lower = [self.laid(c, 0), self.laid(d, 0)];
        }
    }

    /// The bytes of `color` laid on the background.
    #[inline]
    fn laid(&self, color: Color, column: usize) -> [u8; 4] {
        let mut laid: Color =
            std::array::from_fn(|channel| color[channel] + self.behind[channel] * (1.0 - color[3]));
        if self.behind[3] < 1.0 {
            let Rgba { rgb, alpha } = Rgba::from_premultiplied(laid);
            laid = [rgb.0[0], rgb.0[1], rgb.0[2], alpha];
        }
        to_bytes(laid.map(|channel| channel * 255.0 + self.dither[column % 4]))
    }
}

/// Rounds four levels from 0 to 255.
#[inline]
pub fn to_bytes(levels: [f32; 4]) -> [u8; 4] {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f32 = (1 << 23) as f32;
    levels.map(|level| (level.clamp(0.0, 255.0) + SHIFT).to_bits() as u8)
}
