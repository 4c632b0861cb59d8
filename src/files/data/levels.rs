//! Signed and fractional values as levels of 16 bits, on one scale for all the slices of a volume.

use image::{DynamicImage, ImageBuffer, Luma};

use crate::measure::{DecodedImage, Notes};

const WHITE: f32 = u16::MAX as f32;

/// What the finite values of some slices span.
#[derive(Clone, Copy)]
pub struct Range {
    pub least: f32,
    pub most: f32,
    are_whole: bool,
}

/// How a value becomes a level.
#[derive(Clone, Copy)]
pub struct Levels {
    least: f32,
    gain: f32,
}

pub fn range(values: &[f32]) -> Range {
    let own = |&value: &f32| Range { least: value, most: value, are_whole: value.fract() == 0.0 };
    let empty = Range { least: f32::MAX, most: f32::MIN, are_whole: true };
    values.iter().filter(|value| value.is_finite()).map(own).fold(empty, Range::with)
}

impl Range {
    pub fn with(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            are_whole: self.are_whole && other.are_whole,
        }
    }

    pub fn are_levels(self) -> bool {
        self.are_whole && self.least >= 0.0 && self.most <= WHITE
    }
}

impl Levels {
    pub const AS_THEY_ARE: Self = Self { least: 0.0, gain: 1.0 };

    /// Values that are not levels already are spread from black to white.
    pub fn spanning(range @ Range { least, most, .. }: Range, notes: &mut Notes) -> Self {
        if range.are_levels() {
            return Self::AS_THEY_ARE;
        }
        notes.decide(format!("the values from {least} to {most} are read as levels 0 to {WHITE}"));
        Self { least, gain: WHITE / (most - least) }
    }
}

/// The picture of `values`, which fill whole rows.
pub fn image(values: &[f32], width: usize, Levels { least, gain }: Levels) -> DecodedImage {
    let level =
        |x, y| Luma([((values[y as usize * width + x as usize] - least) * gain).round() as u16]);
    DynamicImage::from(ImageBuffer::from_fn(width as u32, (values.len() / width) as u32, level))
        .into()
}
