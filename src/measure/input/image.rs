//! A decoded picture, read a row at a time so that no second copy of it is needed.

use image::DynamicImage;

use super::{Channel, Crop, Mask, MaskLabel, Rect, ValueGrid};
use crate::error::{Error, Result, Setting, naming};

/// The red, green and blue levels of a pixel.
pub type PixelColor = [u16; 3];

/// A picture of 8 or 16 bits a sample: gray or RGB, with or without alpha.
#[derive(Debug)]
pub struct DecodedImage {
    width: usize,
    height: usize,
    channels: usize,
    samples: SampleBuffer,
}

/// The samples of an image, pixel after pixel, in 8 or in 16 bits.
#[derive(Debug)]
enum SampleBuffer {
    Bits8(Vec<u8>),
    Bits16(Vec<u16>),
}

/// A level of 8 or 16 bits.
pub trait Sample: Copy + Ord + Into<u16> {}
impl Sample for u8 {}
impl Sample for u16 {}

impl From<DynamicImage> for DecodedImage {
    fn from(image: DynamicImage) -> Self {
        use DynamicImage as D;
        let (width, height) = (image.width() as usize, image.height() as usize);
        let (channels, samples) = match image {
            D::ImageLuma8(pixels) => (1, SampleBuffer::Bits8(pixels.into_raw())),
            D::ImageLumaA8(pixels) => (2, SampleBuffer::Bits8(pixels.into_raw())),
            D::ImageRgb8(pixels) => (3, SampleBuffer::Bits8(pixels.into_raw())),
            D::ImageRgba8(pixels) => (4, SampleBuffer::Bits8(pixels.into_raw())),
            D::ImageLuma16(pixels) => (1, SampleBuffer::Bits16(pixels.into_raw())),
            D::ImageLumaA16(pixels) => (2, SampleBuffer::Bits16(pixels.into_raw())),
            D::ImageRgb16(pixels) => (3, SampleBuffer::Bits16(pixels.into_raw())),
            other => (4, SampleBuffer::Bits16(other.into_rgba16().into_raw())),
        };
        Self { width, height, channels, samples }
    }
}

impl DecodedImage {
    /// The level of white: 255 or 65535.
    pub fn max_level(&self) -> u16 {
        match self.samples {
            SampleBuffer::Bits8(_) => u8::MAX.into(),
            SampleBuffer::Bits16(_) => u16::MAX,
        }
    }

    pub fn size(&self) -> (usize, usize) {
        (self.width, self.height)
    }

    /// The memory that its samples take.
    pub fn bytes(&self) -> usize {
        match &self.samples {
            SampleBuffer::Bits8(samples) => samples.len(),
            SampleBuffer::Bits16(samples) => 2 * samples.len(),
        }
    }

    /// The pixels that are not black, as a region is marked: by white, by ones or by labels.
    pub fn marked(&self) -> Mask {
        let (width, height) = self.size();
        let brightest = |x, y| self.color(x, y).into_iter().max().unwrap_or(0);
        let top = (0..height).flat_map(|y| (0..width).map(move |x| brightest(x, y))).max();
        // Lossy files blur a white mask's edge into the black.
        let black = if top == Some(self.max_level()) { self.max_level() / 4 } else { 0 };
        Mask::from_fn(width, height, |x, y| brightest(x, y) > black && !self.is_clear(x, y))
    }

    #[inline]
    pub fn color(&self, x: usize, y: usize) -> PixelColor {
        let start = (y * self.width + x) * self.channels;
        let places = if self.channels < 3 { [start; 3] } else { [start, start + 1, start + 2] };
        match &self.samples {
            SampleBuffer::Bits8(samples) => places.map(|place| samples[place].into()),
            SampleBuffer::Bits16(samples) => places.map(|place| samples[place]),
        }
    }

    /// Whether a pixel is more transparent than opaque.
    pub fn is_clear(&self, x: usize, y: usize) -> bool {
        self.has_alpha() && {
            let mut alpha = [0];
            self.read_row(x, y, Channel::Alpha, &mut alpha);
            alpha[0] < self.max_level() / 2
        }
    }

    /// A color as the user would name it: by its level if it is gray.
    pub fn label(&self, color: PixelColor) -> MaskLabel {
        if color == [color[0]; 3] {
            return MaskLabel::Level(color[0]);
        }
        MaskLabel::Color(color.map(|level| (level / (self.max_level() / 255)) as u8))
    }

    /// The color of the pixels that have `label`.
    pub fn color_of(&self, label: MaskLabel) -> PixelColor {
        match label {
            MaskLabel::Level(level) => [level; 3],
            MaskLabel::Color(bytes) => bytes.map(|byte| u16::from(byte) * (self.max_level() / 255)),
        }
    }

    pub fn has_color(&self) -> bool {
        self.channels >= 3
    }

    pub fn has_alpha(&self) -> bool {
        self.channels.is_multiple_of(2)
    }

    /// The part that `crop` names, or the whole.
    pub fn region(&self, crop: Option<Crop>) -> Result<Rect> {
        let Self { width, height, .. } = *self;
        let Some(Crop::To(region)) = crop else { return Ok(Rect { x: 0, y: 0, width, height }) };
        let fits = |start: usize, length: usize, limit: usize| {
            length > 0 && start.saturating_add(length) <= limit
        };
        if fits(region.x, region.width, width) && fits(region.y, region.height, height) {
            return Ok(region);
        }
        Err(Error::new(format!("the crop is not inside the {width}×{height} image")).cure(naming(
            "give ",
            Setting::Crop,
            " as X,Y,WIDTH,HEIGHT from the top left corner",
        )))
    }

    /// Fills `levels` with one channel of row `y`, from column `x` on.
    pub fn read_row(&self, x: usize, y: usize, channel: Channel, levels: &mut [u16]) {
        if channel == Channel::Alpha && !self.has_alpha() {
            levels.fill(self.max_level());
            return;
        }
        let start = (y * self.width + x) * self.channels;
        match &self.samples {
            SampleBuffer::Bits8(samples) => self.read_samples(&samples[start..], channel, levels),
            SampleBuffer::Bits16(samples) => self.read_samples(&samples[start..], channel, levels),
        }
    }

    fn read_samples<T: Sample>(&self, samples: &[T], channel: Channel, out: &mut [u16]) {
        // A fixed pixel size lets each loop be vectorized.
        match self.channels {
            1 => read_pixels::<T, 1>(samples, channel, out),
            2 => read_pixels::<T, 2>(samples, channel, out),
            3 => read_pixels::<T, 3>(samples, channel, out),
            _ => read_pixels::<T, 4>(samples, channel, out),
        }
    }

    /// One channel of `region`.
    pub fn levels(&self, region: Rect, channel: Channel) -> Result<ValueGrid> {
        ValueGrid::check_size(region)?;
        let mut row = vec![0; region.width];
        let mut values = Vec::with_capacity(region.area());
        for y in region.rows() {
            self.read_row(region.x, y, channel, &mut row);
            values.extend(row.iter().copied().map(f32::from));
        }
        Ok(ValueGrid::new(region.width, values))
    }
}

fn read_pixels<T: Sample, const N: usize>(samples: &[T], channel: Channel, levels: &mut [u16]) {
    let index = match channel {
        Channel::Alpha => N - 1,
        _ if N < 3 => 0,
        Channel::Red => 0,
        Channel::Green => 1,
        Channel::Blue => 2,
        Channel::Strongest | Channel::Weakest => {
            let pick = if channel == Channel::Strongest { T::max } else { T::min };
            for (level, pixel) in levels.iter_mut().zip(samples.as_chunks::<N>().0) {
                *level = pixel.iter().copied().take(3).fold(pixel[0], pick).into();
            }
            return;
        }
        Channel::Brightness => {
            return read_brightness::<T, N>(samples, levels);
        }
    };
    for (level, pixel) in levels.iter_mut().zip(samples.as_chunks::<N>().0) {
        *level = pixel[index].into();
    }
}

fn read_brightness<T: Sample, const N: usize>(samples: &[T], levels: &mut [u16]) {
    const RUN: usize = 64;
    let pixels = samples.as_chunks::<N>().0;
    for (levels, run) in levels.chunks_mut(RUN).zip(pixels.chunks(RUN)) {
        // Drawings are mostly flat, and comparing is quicker than weighing.
        if run[1..] == run[..run.len() - 1] {
            levels.fill(luma(&run[0]));
        } else {
            for (level, pixel) in levels.iter_mut().zip(run) {
                *level = luma(pixel);
            }
        }
    }
}

/// Rec. 601 brightness, with weights in 256ths so that gray keeps its level.
pub fn luma<T: Sample, const N: usize>(pixel: &[T; N]) -> u16 {
    let sample = |index: usize| u32::from(pixel[index].into());
    ((77 * sample(0) + 150 * sample(1) + 29 * sample(2) + 128) >> 8) as u16
}
