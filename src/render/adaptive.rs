//! 2×2 supersampling of a field, with all four samples computed only where that can show.
//!
//! The top left sample of every pixel, its node, is computed first. Where the nodes all around a
//! pixel lie on a gentle slope, its other three samples are interpolated between them. The test
//! looks at inks as well as colors: an escape count climbs toward a filament from pixels away,
//! which betrays it even when no node lands on it and the palette hides the climb. The interior
//! gives no such warning, so it is filled in only well away from its edge, and where a few more
//! samples find no crack. On the bare background every sample is computed.

use std::ops::Range;

use rayon::prelude::*;

use super::Painter;
use crate::{
    error::Result,
    figure::{Pixel, PixelIndex, Sampler},
    geometry::Size,
    job::Job,
};

/// A node is smooth if its second differences stay below these: in each channel of its color, in
/// its ink's value and in its ink's light. Interpolating errs by an eighth of a second difference.
const MAX_COLOR_BEND: f32 = 6.0 / 255.0;
const MAX_VALUE_BEND: f32 = 0.25;
const MAX_LIGHT_BEND: f32 = 0.02;
/// The height of the strips that threads take, and the side of the blocks of interior.
const BLOCK: usize = 4;
/// The columns that are computed in one call. Vector lanes idle at the end of each.
const RUN: usize = 2048;
/// The samples of a pixel other than its node, right and down from that.
const OTHER_SAMPLES: [(usize, usize); 3] = [(1, 0), (0, 1), (1, 1)];

/// Red, green and blue, each multiplied by the cover; and the cover.
pub type Color = [f32; 4];

/// The first sample of a pixel.
#[derive(Clone, Copy, Default)]
struct Node {
    color: Color,
    /// Its ink's value; NaN if that says nothing of what lies nearby.
    value: f32,
    light: f32,
}

impl Node {
    fn is_in_line_with(&self, before: &Self, after: &Self) -> bool {
        let bend = |a: f32, b: f32, c: f32| (a + c - 2.0 * b).abs();
        let mut is_gentle = bend(before.value, self.value, after.value) < MAX_VALUE_BEND;
        is_gentle &= bend(before.light, self.light, after.light) < MAX_LIGHT_BEND;
        for channel in 0..4 {
            let [a, b, c] = [before, self, after].map(|node| node.color[channel]);
            is_gentle &= bend(a, b, c) < MAX_COLOR_BEND;
        }
        is_gentle
    }
}

/// What is computed first of a few rows.
struct Strip {
    nodes: Vec<Node>,
    /// Which of its blocks are interior at every sample that was tried.
    inside: Vec<bool>,
}

/// Finds the samples of a field's pixels, a band of rows at a time from the top.
pub struct Supersampler<'a> {
    /// For a picture twice as wide and high.
    sampler: &'a dyn Sampler,
    painter: &'a Painter,
    size: Size,
    /// The strips of a band, and one more on either side; and the number of the first.
    strips: Vec<Strip>,
    first: usize,
}

impl<'a> Supersampler<'a> {
    pub fn new(sampler: &'a dyn Sampler, painter: &'a Painter, size: Size) -> Self {
        Self { sampler, painter, size, strips: Vec::new(), first: 0 }
    }

    /// Does the next band of `rows`, which begins at a multiple of four. For each row, `finish`
    /// gets its number, the four samples of every pixel, upper pair first, and its share of `out`.
    /// Tells whether the band is blank.
    pub fn band(
        &mut self,
        rows: Range<usize>,
        out: &mut [u8],
        job: &Job,
        finish: impl Fn(usize, &[[Color; 4]], &mut [u8]) + Sync,
    ) -> Result<bool> {
        self.hold((rows.start / BLOCK).saturating_sub(1)..rows.end.div_ceil(BLOCK) + 1, job)?;
        job.report(0.3);
        let in_row = out.len() / rows.len();
        let strips = out.par_chunks_mut(in_row * BLOCK).with_max_len(1).enumerate();
        let blanks = strips.map(|(index, out)| {
            let top = rows.start + index * BLOCK;
            let pixels = self.refine(top..top + out.len() / in_row, job)?;
            let lines = pixels.chunks(self.size.width).zip(out.chunks_mut(in_row));
            for (row, (pixels, out)) in (top..).zip(lines) {
                finish(row, pixels, out);
            }
            Ok(pixels.as_flattened().iter().all(|color| color[3] == 0.0))
        });
        let is_blank = blanks.collect::<Result<Vec<bool>>>()?.into_iter().all(|is_blank| is_blank);
        job.step(1.0)?;
        Ok(is_blank)
    }

    /// Drops the strips before those with these numbers, and computes those that are missing.
    fn hold(&mut self, numbers: Range<usize>, job: &Job) -> Result<()> {
        let height = self.size.height;
        self.strips.drain(..numbers.start - self.first);
        self.first = numbers.start;
        let missing = self.first + self.strips.len()..numbers.end.min(height.div_ceil(BLOCK));
        let new = missing.into_par_iter().with_max_len(1).map(|number| {
            let rows = number * BLOCK..height.min((number + 1) * BLOCK);
            let nodes = self.nodes(&rows, job)?;
            Ok(Strip { inside: self.inside_blocks(&rows, &nodes, job)?, nodes })
        });
        let new: Vec<Strip> = new.collect::<Result<_>>()?;
        self.strips.extend(new);
        Ok(())
    }

    fn nodes(&self, rows: &Range<usize>, job: &Job) -> Result<Vec<Node>> {
        let width = self.size.width;
        let mut nodes = vec![Node::default(); rows.len() * width];
        for left in (0..width).step_by(RUN) {
            let mut places = Vec::with_capacity(RUN * BLOCK);
            for column in left..width.min(left + RUN) {
                places.extend(rows.clone().map(|row| (2 * column, 2 * row)));
            }
            for (&(x, y), sample) in places.iter().zip(self.compute(&places, job)?) {
                nodes[(y / 2 - rows.start) * width + x / 2] = Node {
                    color: painted(self.painter, sample),
                    value: if sample.cover > 0.0 { sample.ink.value } else { f32::NAN },
                    light: sample.ink.light,
                };
            }
        }
        Ok(nodes)
    }

    /// Which blocks of a strip are of one interior color. A level or upright crack could run between
    /// the nodes, so a sample is also tried in each of a block's other rows and columns.
    fn inside_blocks(&self, rows: &Range<usize>, nodes: &[Node], job: &Job) -> Result<Vec<bool>> {
        let width = self.size.width;
        let is_inside = |left: usize| {
            let color = nodes[left].color;
            let mut block = nodes.chunks(width).flat_map(|row| &row[left..width.min(left + BLOCK)]);
            color[3] > 0.0 && block.all(|node| node.value.is_nan() && is_same(node.color, color))
        };
        let mut inside: Vec<bool> = (0..width).step_by(BLOCK).map(is_inside).collect();
        let mut places = Vec::new();
        for block in (0..inside.len()).filter(|&block| inside[block]) {
            for step in 0..BLOCK {
                let column = (block * BLOCK + step).min(width - 1);
                let row = (rows.start + step).min(rows.end - 1);
                places.push((2 * column + 1, 2 * row + 1));
            }
        }
        for (&(x, _), sample) in places.iter().zip(self.compute(&places, job)?) {
            let block = x / 2 / BLOCK;
            inside[block] &= is_same(painted(self.painter, sample), nodes[block * BLOCK].color);
        }
        Ok(inside)
    }

    fn row(&self, row: usize) -> &[Node] {
        let width = self.size.width;
        &self.strips[row / BLOCK - self.first].nodes[row % BLOCK * width..][..width]
    }

    /// Which nodes of a row are in line with their neighbors, both across and down. Those on the
    /// picture's edge, and one more beyond it, are not.
    fn smooth_nodes(&self, row: usize) -> Vec<bool> {
        let mut smooth = vec![false; self.size.width + 1];
        if row > 0 && row + 1 < self.size.height {
            let [above, here, below] = [row - 1, row, row + 1].map(|row| self.row(row));
            for column in 1..self.size.width - 1 {
                let node = &here[column];
                smooth[column] = node.is_in_line_with(&here[column - 1], &here[column + 1])
                    && node.is_in_line_with(&above[column], &below[column]);
            }
        }
        smooth
    }

    /// Which blocks of a strip are inside, with all the blocks around them.
    fn solid_blocks(&self, number: usize) -> Vec<bool> {
        let around = |index: usize, count: usize| index.saturating_sub(1)..count.min(index + 2);
        let strips = &self.strips[around(number - self.first, self.strips.len())];
        let blocks = self.size.width.div_ceil(BLOCK);
        let is_solid = |block| {
            strips.iter().all(|strip| !strip.inside[around(block, blocks)].contains(&false))
        };
        (0..blocks).map(is_solid).collect()
    }

    /// The samples of the pixels of one strip.
    fn refine(&self, rows: Range<usize>, job: &Job) -> Result<Vec<[Color; 4]>> {
        let width = self.size.width;
        let mut pixels = vec![[Color::default(); 4]; rows.len() * width];
        let smooth: Vec<_> = (rows.start..=rows.end).map(|row| self.smooth_nodes(row)).collect();
        let solid = self.solid_blocks(rows.start / BLOCK);
        let mut places = Vec::new();
        for left in (0..width).step_by(RUN) {
            places.clear();
            // Column by column, so that neighbors in the list are close.
            for column in left..width.min(left + RUN) {
                for (line, row) in rows.clone().enumerate() {
                    let pixel = &mut pixels[line * width + column];
                    let is_smooth = |nodes: &[bool]| nodes[column] && nodes[column + 1];
                    if solid[column / BLOCK] {
                        *pixel = [self.row(row)[column].color; 4];
                    } else if is_smooth(&smooth[line]) && is_smooth(&smooth[line + 1]) {
                        *pixel =
                            interpolated(&self.row(row)[column..], &self.row(row + 1)[column..]);
                    } else {
                        pixel[0] = self.row(row)[column].color;
                        places.extend(OTHER_SAMPLES.map(|(x, y)| (2 * column + x, 2 * row + y)));
                    }
                }
            }
            for (&(x, y), sample) in places.iter().zip(self.compute(&places, job)?) {
                let pixel = &mut pixels[(y / 2 - rows.start) * width + x / 2];
                pixel[y % 2 * 2 + x % 2] = painted(self.painter, sample);
            }
        }
        Ok(pixels)
    }

    fn compute(&self, places: &[PixelIndex], job: &Job) -> Result<Vec<Pixel>> {
        job.check()?;
        let mut found = vec![Pixel::BLANK; places.len()];
        if !places.is_empty() {
            self.sampler.fill(places, &mut found)?;
        }
        Ok(found)
    }
}

fn is_same(a: Color, b: Color) -> bool {
    a.map(f32::to_bits) == b.map(f32::to_bits)
}

#[expect(clippy::inline_always, reason = "a call for each sample costs as much as its color")]
#[inline(always)]
fn painted(painter: &Painter, sample: Pixel) -> Color {
    if sample.cover <= 0.0 {
        return Color::default();
    }
    let (color, cover) = painter.paint(sample);
    let [red, green, blue] = color.0;
    [red * cover, green * cover, blue * cover, cover]
}

/// The color half-way between two.
#[inline]
pub fn blend(a: Color, b: Color) -> Color {
    std::array::from_fn(|channel| 0.5 * (a[channel] + b[channel]))
}

/// The samples of a pixel, from the nodes that begin at its own and at the one below that.
#[inline]
fn interpolated(upper: &[Node], lower: &[Node]) -> [Color; 4] {
    let own = upper[0].color;
    let right = blend(own, upper[1].color);
    [own, right, blend(own, lower[0].color), blend(right, blend(lower[0].color, lower[1].color))]
}
