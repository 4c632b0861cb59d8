//! One frame from two key pictures. Each pixel is the mean of the area of a key that it covers.

use std::array;

use image::RgbaImage;
use rayon::prelude::*;

use crate::{geometry::Size, render::to_bytes};

/// The inner key fades out toward its edge over at most this share of the way from its center.
const FEATHER: f64 = 0.4;

/// Red, green and blue multiplied by alpha, and alpha; each from 0 to 255.
type Premultiplied = [f32; 4];

/// A key picture as a frame shows it, about their common center.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    pub image: &'a RgbaImage,
    /// Its size over that of the frame.
    pub zoom: f64,
}

/// Multiplies the colors by their alpha, so that they can be averaged.
pub fn premultiply(image: &mut RgbaImage) {
    for pixel in image.as_chunks_mut::<4>().0.iter_mut().filter(|pixel| pixel[3] < u8::MAX) {
        let [red, green, blue, alpha] = pixel.map(f32::from);
        let share = alpha / 255.0;
        *pixel = to_bytes([red * share, green * share, blue * share, alpha]);
    }
}

/// The frame that `outer` fills, with `fade` of `inner` over its middle.
pub fn frame(size: Size, outer: Layer, inner: Option<Layer>, fade: f64) -> RgbaImage {
    let outer = Scaled::new(outer, size);
    let inner = inner.map(|layer| Scaled::new(layer, size));
    let mut image = RgbaImage::new(size.width as u32, size.height as u32);
    let rows = image.par_chunks_mut(4 * size.width).with_min_len(16).enumerate();
    rows.for_each_init(<(Vec<f32>, Vec<Premultiplied>)>::default, |(line, mixed), (row, bytes)| {
        mixed.resize(size.width, Premultiplied::default());
        outer.each_in_row(row, line, |column, levels| mixed[column] = levels);
        if let Some(inner) = &inner {
            let fade = fade as f32 * inner.rows.opacity[row];
            inner.each_in_row(row, line, |column, levels| {
                let share = fade * inner.columns.opacity[column];
                let behind = mixed[column];
                mixed[column] = array::from_fn(|c| behind[c] + (levels[c] - behind[c]) * share);
            });
        }
        for (out, &levels) in bytes.as_chunks_mut::<4>().0.iter_mut().zip(&*mixed) {
            *out = to_bytes(levels);
            if out[3] < u8::MAX {
                let [red, green, blue, alpha] = levels;
                let gain = 255.0 / alpha.max(0.5);
                *out = to_bytes([red * gain, green * gain, blue * gain, alpha]);
            }
        }
    });
    image
}

/// A layer laid over the pixels of a frame.
struct Scaled<'a> {
    image: &'a RgbaImage,
    columns: Axis,
    rows: Axis,
}

impl<'a> Scaled<'a> {
    fn new(Layer { image, zoom }: Layer<'a>, size: Size) -> Self {
        let columns = Axis::new(size.width, image.width() as usize, zoom);
        let rows = Axis::new(size.height, image.height() as usize, zoom);
        Self { image, columns, rows }
    }

    /// Calls `put` with the column and the levels of each pixel that it covers in a row of the
    /// frame. `line` is room to work in.
    fn each_in_row(
        &self,
        row: usize,
        line: &mut Vec<f32>,
        mut put: impl FnMut(usize, Premultiplied),
    ) {
        let Self { image, columns, rows } = self;
        let Some(&top) = row.checked_sub(rows.first).and_then(|row| rows.starts.get(row)) else {
            return;
        };
        let (Some(&left), Some(&last)) = (columns.starts.first(), columns.starts.last()) else {
            return;
        };
        line.clear();
        line.resize(4 * (last + columns.taps - left), 0.0);
        let weights = &rows.weights[(row - rows.first) * rows.taps..][..rows.taps];
        for (source, &weight) in (top..).zip(weights).filter(|(_, weight)| **weight > 0.0) {
            let bytes = &image.as_raw()[4 * (source * image.width() as usize + left)..];
            for (sum, &byte) in line.iter_mut().zip(bytes) {
                *sum += weight * f32::from(byte);
            }
        }
        let line = line.as_chunks::<4>().0;
        let pixels = columns.starts.iter().zip(columns.weights.chunks_exact(columns.taps));
        for (column, (start, weights)) in (columns.first..).zip(pixels) {
            let mut sum = Premultiplied::default();
            for (levels, weight) in line[start - left..].iter().zip(weights) {
                sum = array::from_fn(|channel| sum[channel] + weight * levels[channel]);
            }
            put(column, sum);
        }
    }
}

/// Along one direction, which of a key's pixels make up each of the frame's.
struct Axis {
    /// The first of the frame's pixels that the key covers whole.
    first: usize,
    /// For it and each that follows: the first of `taps` pixels of the key, and their weights.
    starts: Vec<usize>,
    weights: Vec<f32>,
    taps: usize,
    /// For all the frame's pixels, from 0 at the key's edge to 1 farther in.
    opacity: Vec<f32>,
}

impl Axis {
    fn new(pixels: usize, sources: usize, zoom: f64) -> Self {
        let half = pixels as f64 / 2.0;
        let width = sources as f64 / pixels as f64 / zoom;
        let taps = width.ceil() as usize + 1;
        let first = (half * (1.0 - zoom)).ceil().max(0.0) as usize;
        let mut starts = Vec::new();
        let mut weights = Vec::new();
        for pixel in first..pixels.saturating_sub(first) {
            let from = sources as f64 / 2.0 + (pixel as f64 - half) * width;
            let start = from as usize;
            let overlap = |source: usize| {
                let to = (from + width).min(sources as f64);
                (to.min(source as f64 + 1.0) - from.max(source as f64)).max(0.0)
            };
            starts.push(start);
            weights.extend((start..start + taps).map(|source| (overlap(source) / width) as f32));
        }
        // The soft edge narrows to nothing as it nears the frame's, where the key takes over.
        let feather = (FEATHER * zoom).min(2.0 * (1.0 - zoom)).max(1e-9);
        let opacity = |pixel: usize| {
            let outward = (pixel as f64 + 0.5 - half).abs() / half;
            let inside = ((zoom - outward) / feather).clamp(0.0, 1.0);
            (inside * inside * (3.0 - 2.0 * inside)) as f32
        };
        Self { first, starts, weights, taps, opacity: (0..pixels).map(opacity).collect() }
    }
}

#[cfg(test)]
mod tests {
    use image::Rgba;

    use super::*;

    #[test]
    fn two_keys_of_one_gradient_give_that_gradient_at_any_zoom() {
        // Red rises to the right and green downward, by `slope` across a picture.
        let gradient = |size: Size, slope: f64| {
            let level = |index: u32, count: usize| {
                (128.0 + slope * ((f64::from(index) + 0.5) / count as f64 - 0.5)).round() as u8
            };
            RgbaImage::from_fn(size.width as u32, size.height as u32, |x, y| {
                Rgba([level(x, size.width), level(y, size.height), 7, 255])
            })
        };
        for size in [Size::new(64, 36), Size::new(33, 47)] {
            let [outer, inner] = [200.0, 100.0].map(|slope| gradient(size.times(2), slope));
            for fade in [0.0, 0.01, 0.3, 0.5, 0.99] {
                let zoom = f64::exp2(fade);
                let inner = Layer { image: &inner, zoom: zoom / 2.0 };
                let found = frame(size, Layer { image: &outer, zoom }, Some(inner), fade);
                let expected = gradient(size, 200.0 / zoom);
                assert!(found.iter().zip(&*expected).all(|(a, b)| a.abs_diff(*b) <= 1), "{fade}");
            }
        }
    }

    #[test]
    fn what_is_transparent_lends_no_color() {
        let mut key = RgbaImage::from_pixel(2, 2, Rgba([0, 255, 0, 0]));
        key[(0, 0)] = Rgba([200, 0, 100, 255]);
        premultiply(&mut key);
        let found = frame(Size::new(1, 1), Layer { image: &key, zoom: 1.0 }, None, 0.0);
        assert_eq!(found[(0, 0)].0, [200, 0, 100, 64]);
    }
}
