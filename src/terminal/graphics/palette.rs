//! An image brought down to a few colors, which is what makes it small on the link.
//!
//! The pixels start as one group. The group that strays most from its mean is split across its
//! widest channel, until there are enough. An image with few colors therefore keeps them exactly.
//! The cost is about the number of pixels times the logarithm of the number of colors.

use std::array;

use image::RgbaImage;

use crate::error::{Error, Result};

/// An image whose pixels are places in a list of colors.
pub struct Indexed {
    pub width: usize,
    pub colors: Vec<[u8; 4]>,
    pub indices: Vec<u8>,
}

/// Pixels that will share one color.
struct Group {
    /// The color of each pixel, and its place in the image.
    members: Vec<([u8; 4], u32)>,
    mean: [f64; 4],
    /// For each channel, the sum of the squared distances from the mean.
    spread: [f64; 4],
}

impl Group {
    fn new(members: Vec<([u8; 4], u32)>) -> Self {
        let mut sums = [0u64; 4];
        let mut squares = [0u64; 4];
        for (color, _) in &members {
            for channel in 0..4 {
                sums[channel] += u64::from(color[channel]);
                squares[channel] += u64::from(color[channel]).pow(2);
            }
        }
        let mean = sums.map(|sum| sum as f64 / members.len() as f64);
        let spread = array::from_fn(|c| squares[c] as f64 - sums[c] as f64 * mean[c]);
        Self { members, mean, spread }
    }

    fn error(&self) -> f64 {
        self.spread.iter().sum()
    }

    fn split(self) -> [Self; 2] {
        let widest = (0..4).max_by(|&a, &b| self.spread[a].total_cmp(&self.spread[b])).unwrap_or(0);
        let middle = self.mean[widest] as u8;
        let (low, high) = self.members.into_iter().partition(|(color, _)| color[widest] <= middle);
        [low, high].map(Self::new)
    }
}

impl Indexed {
    /// `image` in at most `max_colors`, which is 256 or fewer.
    pub fn new(image: &RgbaImage, max_colors: usize) -> Self {
        // Wholly transparent pixels are kept apart, or the background would take on a tint.
        let pixels = image.pixels().map(|pixel| pixel.0).zip(0..);
        let (clear, inked): (Vec<_>, Vec<_>) = pixels.partition(|(color, _)| color[3] == 0);
        let mut colors = if clear.is_empty() { vec![] } else { vec![[0; 4]] };
        let mut groups = if inked.is_empty() { vec![] } else { vec![Group::new(inked)] };
        while colors.len() + groups.len() < max_colors {
            let errors = groups.iter().map(Group::error).enumerate();
            match errors.max_by(|a, b| a.1.total_cmp(&b.1)) {
                // Any two different pixels make an error of a half or more.
                Some((worst, error)) if error > 0.25 => {
                    let halves = groups.swap_remove(worst).split();
                    groups.extend(halves);
                }
                _ => break,
            }
        }

        let mut indices = vec![0; image.pixels().len()];
        for group in groups {
            for (_, place) in group.members {
                indices[place as usize] = colors.len() as u8;
            }
            colors.push(group.mean.map(|channel| channel.round() as u8));
        }
        Self { width: image.width() as usize, colors, indices }
    }

    pub fn height(&self) -> usize {
        self.indices.len() / self.width
    }

    pub fn is_opaque(&self) -> bool {
        self.colors.iter().all(|color| color[3] == u8::MAX)
    }

    pub fn to_png(&self) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.width as u32, self.height() as u32);
        encoder.set_color(png::ColorType::Indexed);
        // Filters predict values from their neighbors, which means nothing for indices.
        encoder.set_filter(png::Filter::NoFilter);
        let colors = self.colors.iter();
        encoder.set_palette(colors.clone().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>());
        if !self.is_opaque() {
            encoder.set_trns(colors.map(|color| color[3]).collect::<Vec<_>>());
        }
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&self.indices)?;
            writer.finish()
        });
        written.map_err(|error| Error::new(error.to_string()))?;
        Ok(file)
    }
}

/// Gives each pixel of `image` the nearest of `colors`, unless it is transparent.
pub fn snap(image: &mut RgbaImage, colors: &[[u8; 4]]) {
    let mut last = None;
    for pixel in image.pixels_mut().filter(|pixel| pixel[3] > 0) {
        let own = pixel.0;
        let distance = |color: &[u8; 4]| -> u32 {
            (0..4).map(|c| u32::from(color[c].abs_diff(own[c])).pow(2)).sum()
        };
        // Neighbors are often alike, which saves the search.
        pixel.0 = match last {
            Some((before, nearest)) if before == own => nearest,
            _ => colors.iter().copied().min_by_key(distance).unwrap_or(own),
        };
        last = Some((own, pixel.0));
    }
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    #[test]
    fn few_colors_come_back_exactly_from_the_png() {
        let image = RgbaImage::from_fn(20, 10, |x, y| match x {
            0 => Rgba([0; 4]),
            _ => Rgba([x as u8, 200, 7, 255 - y as u8]),
        });
        let png = Indexed::new(&image, 256).to_png().unwrap();
        assert_eq!(image::load_from_memory(&png).unwrap().to_rgba8(), image);
    }

    #[test]
    fn a_ramp_is_divided_evenly() {
        let ramp = RgbaImage::from_fn(256, 1, |x, _| Rgba([0, x as u8, 0, 255]));
        let indexed = Indexed::new(&ramp, 16);
        assert_eq!(indexed.colors.len(), 16);
        for (x, &index) in indexed.indices.iter().enumerate() {
            assert!(indexed.colors[usize::from(index)][1].abs_diff(x as u8) <= 8);
        }
    }
}
