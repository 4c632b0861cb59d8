//! A black-and-white picture, packed 64 pixels to a word so that whole rows move by shifts.

mod neighbors;

use std::ops::Range;

use crate::error::{Error, Result};

const WORD_BITS: usize = u64::BITS as usize;

/// A rectangle of pixels; `y` counts down from the top.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rect {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Rect {
    pub fn columns(self) -> Range<usize> {
        self.x..self.x + self.width
    }

    pub fn rows(self) -> Range<usize> {
        self.y..self.y + self.height
    }

    pub fn area(self) -> usize {
        self.width * self.height
    }

    pub fn longer_side(self) -> usize {
        self.width.max(self.height)
    }

    pub fn shorter_side(self) -> usize {
        self.width.min(self.height)
    }

    /// This rectangle less `margin` pixels on every side.
    pub fn inset(self, margin: usize) -> Self {
        Self {
            x: self.x + margin,
            y: self.y + margin,
            width: self.width.saturating_sub(2 * margin),
            height: self.height.saturating_sub(2 * margin),
        }
    }
}

/// The pixels that belong to a figure, top row first. Bits past the width are always clear.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Mask {
    width: usize,
    height: usize,
    words: Vec<u64>,
}

impl Mask {
    pub fn blank(width: usize, height: usize) -> Self {
        Self { width, height, words: vec![0; stride(width) * height] }
    }

    pub fn from_fn(width: usize, height: usize, is_set: impl Fn(usize, usize) -> bool) -> Self {
        let mut mask = Self::blank(width, height);
        for y in 0..height {
            for x in (0..width).filter(|&x| is_set(x, y)) {
                mask.set(x, y);
            }
        }
        mask
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether a pixel is part of the figure; none outside the picture is.
    pub fn get(&self, x: usize, y: usize) -> bool {
        x < self.width && y < self.height && self.row(y)[x / WORD_BITS] >> (x % WORD_BITS) & 1 == 1
    }

    pub fn set(&mut self, x: usize, y: usize) {
        self.row_mut(y)[x / WORD_BITS] |= 1 << (x % WORD_BITS);
    }

    pub fn clear(&mut self, x: usize, y: usize) {
        self.row_mut(y)[x / WORD_BITS] &= !(1 << (x % WORD_BITS));
    }

    pub fn whole(&self) -> Rect {
        Rect { x: 0, y: 0, width: self.width, height: self.height }
    }

    fn row(&self, y: usize) -> &[u64] {
        &self.words[y * stride(self.width)..][..stride(self.width)]
    }

    fn row_mut(&mut self, y: usize) -> &mut [u64] {
        &mut self.words[y * stride(self.width)..][..stride(self.width)]
    }

    /// Sets the pixels of row `y` whose level is at least `threshold`.
    pub fn threshold_row(&mut self, y: usize, levels: &[u16], threshold: u16) {
        // This product gathers the lowest bits of eight bytes into the highest byte.
        const GATHER: u64 = 0x0102_0408_1020_4080;
        for (word, levels) in self.row_mut(y).iter_mut().zip(levels.chunks(WORD_BITS)) {
            let mut flags = [0; WORD_BITS];
            for (flag, &level) in flags.iter_mut().zip(levels) {
                *flag = u8::from(level >= threshold);
            }
            let octets = flags.as_chunks().0.iter().rev();
            *word = octets.fold(0, |word, &eight| {
                word << 8 | u64::from_le_bytes(eight).wrapping_mul(GATHER) >> 56
            });
        }
    }

    /// The pixels that any of `masks` has. They are at least one, and of one size.
    pub fn union(masks: &[Self]) -> Self {
        let mut union = masks[0].clone();
        for mask in &masks[1..] {
            union.include(mask);
        }
        union
    }

    /// Adds the pixels of a mask of the same size.
    pub fn include(&mut self, other: &Self) {
        merge(&mut self.words, &other.words);
    }

    /// Keeps only the pixels that a mask of the same size has too.
    pub fn intersect(&mut self, other: &Self) {
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word &= other;
        }
    }

    pub fn invert(&mut self) {
        for word in &mut self.words {
            *word = !*word;
        }
        self.clear_spare_bits();
    }

    pub fn inverted(&self) -> Self {
        let mut inverted = self.clone();
        inverted.invert();
        inverted
    }

    fn clear_spare_bits(&mut self) {
        let Some(last) = stride(self.width).checked_sub(1) else { return };
        let used = bits_within(last, &(0..self.width));
        for word in self.words.iter_mut().skip(last).step_by(last + 1) {
            *word &= used;
        }
    }

    /// Clears everything outside `rect`.
    pub fn keep_only(&mut self, rect: Rect) {
        for y in 0..self.height {
            let columns = if rect.rows().contains(&y) { rect.columns() } else { 0..0 };
            for (index, word) in self.row_mut(y).iter_mut().enumerate() {
                *word &= bits_within(index, &columns);
            }
        }
    }

    /// The number of pixels set.
    pub fn area(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The number of pixels set in the part of `rect` that is inside the picture.
    pub fn area_in(&self, rect: Rect) -> usize {
        rect.rows().take_while(|&y| y < self.height).map(|y| self.run_area(y, rect.columns())).sum()
    }

    /// The number of pixels set in some rows of column `x`.
    pub fn column_area(&self, x: usize, rows: Range<usize>) -> usize {
        let stride = stride(self.width);
        let rows = self.words[rows.start * stride..rows.end * stride].chunks_exact(stride);
        rows.map(|row| (row[x / WORD_BITS] >> (x % WORD_BITS) & 1) as usize).sum()
    }

    /// The number of pixels set in some columns of row `y`.
    fn run_area(&self, y: usize, columns: Range<usize>) -> usize {
        let row = self.row(y);
        (columns.start / WORD_BITS..columns.end.div_ceil(WORD_BITS).min(row.len()))
            .map(|index| (row[index] & bits_within(index, &columns)).count_ones() as usize)
            .sum()
    }

    /// The smallest rectangle that holds the figure.
    pub fn bounds(&self) -> Option<Rect> {
        let is_used = |&y: &usize| self.row(y).iter().any(|&word| word != 0);
        let (top, bottom) = ((0..self.height).find(is_used)?, (0..self.height).rfind(is_used)?);
        let mut used_columns = Self::blank(self.width, 1);
        for y in top..=bottom {
            merge(&mut used_columns.words, self.row(y));
        }
        let (left, right) = (used_columns.pixels().next()?.0, used_columns.pixels().last()?.0);
        Some(Rect { x: left, y: top, width: right - left + 1, height: bottom - top + 1 })
    }

    /// The bounds of the figure if it all but fills them, as a sheet of paper does.
    pub fn filled_rectangle(&self) -> Option<Rect> {
        self.bounds().filter(|bounds| 20 * self.area() > 19 * bounds.area())
    }

    /// The bounds of the figure, or an error if it is empty or a single pixel.
    pub fn figure_bounds(&self) -> Result<Rect> {
        match self.bounds() {
            None => Err(Error::new("there is no figure: nothing is left to count")
                .cure("check the threshold and the foreground, or the view of a scene")),
            Some(bounds) if bounds.area() == 1 => Err(Error::new(
                "the figure is one point: its dimension is 0, with nothing to count",
            )
            .cure("measure a larger figure")),
            Some(bounds) => Ok(bounds),
        }
    }

    /// The 64 pixels of row `y` from column `x` on, the first in the lowest bit.
    pub fn word_from(&self, x: usize, y: usize) -> u64 {
        let word = |index: usize| u128::from(self.row(y).get(index).copied().unwrap_or(0));
        ((word(x / WORD_BITS + 1) << WORD_BITS | word(x / WORD_BITS)) >> (x % WORD_BITS)) as u64
    }

    pub fn cropped(&self, rect: Rect) -> Self {
        let mut part = Self::blank(rect.width, rect.height);
        for y in 0..rect.height {
            for (index, word) in part.row_mut(y).iter_mut().enumerate() {
                *word = self.word_from(rect.x + index * WORD_BITS, rect.y + y);
            }
        }
        part.clear_spare_bits();
        part
    }

    /// The pixels that are set, row by row.
    pub fn pixels(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.height).flat_map(move |y| {
            self.row(y).iter().enumerate().flat_map(move |(index, &word)| {
                set_bits(word).map(move |bit| (index * WORD_BITS + bit, y))
            })
        })
    }

    /// The picture at half the size: a pixel is set if any of its four was.
    pub fn halved(&self) -> Self {
        let mut half = Self::blank(self.width.div_ceil(2), self.height.div_ceil(2));
        for y in 0..self.height {
            let target = half.row_mut(y / 2);
            for (index, &word) in self.row(y).iter().enumerate() {
                target[index / 2] |= even_bits(word | word >> 1) << (index % 2 * WORD_BITS / 2);
            }
        }
        half
    }

    /// The picture with one pixel for each box of a grid, which is set if any in the box was.
    pub fn coarsened(&self, side: usize) -> Self {
        Self::from_fn(self.width.div_ceil(side), self.height.div_ceil(side), |x, y| {
            self.area_in(Rect { x: x * side, y: y * side, width: side, height: side }) > 0
        })
    }

    /// Grows the picture by `step` pixels to the right and down, merging in the three copies of
    /// the figure shifted by `step`. A figure dilated by a square of side `step` or more is then
    /// dilated by one that is `step` larger.
    pub fn spread_into(&self, step: usize, result: &mut Self) {
        result.width = self.width + step;
        result.height = self.height + step;
        result.words.clear();
        result.words.resize(stride(result.width) * result.height, 0);
        let (skipped, shift) = (step / WORD_BITS, step % WORD_BITS);
        let mut wide = vec![0; stride(result.width)];
        for y in 0..self.height {
            let row = self.row(y);
            wide[..row.len()].copy_from_slice(row);
            wide[row.len()..].fill(0);
            for (word, &source) in wide[skipped..].iter_mut().zip(row) {
                *word |= source << shift;
            }
            if shift > 0 {
                for (word, &source) in wide[skipped + 1..].iter_mut().zip(row) {
                    *word |= source >> (WORD_BITS - shift);
                }
            }
            merge(result.row_mut(y), &wide);
            merge(result.row_mut(y + step), &wide);
        }
    }
}

/// The number of words in a row of `width` pixels.
fn stride(width: usize) -> usize {
    width.div_ceil(WORD_BITS)
}

fn merge(target: &mut [u64], source: &[u64]) {
    for (target, source) in target.iter_mut().zip(source) {
        *target |= source;
    }
}

/// The bits of a row's `index`th word that lie in `columns`.
fn bits_within(index: usize, columns: &Range<usize>) -> u64 {
    let before = |column: usize| {
        let count = column.saturating_sub(index * WORD_BITS);
        if count >= WORD_BITS { u64::MAX } else { (1 << count) - 1 }
    };
    before(columns.end) & !before(columns.start)
}

fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(lowest)
    })
}

/// Bits 0, 2, 4 … of `word`, packed into its lower half.
fn even_bits(word: u64) -> u64 {
    let word = word & 0x5555_5555_5555_5555;
    let word = (word | word >> 1) & 0x3333_3333_3333_3333;
    let word = (word | word >> 2) & 0x0f0f_0f0f_0f0f_0f0f;
    let word = (word | word >> 4) & 0x00ff_00ff_00ff_00ff;
    let word = (word | word >> 8) & 0x0000_ffff_0000_ffff;
    (word | word >> 16) & 0x0000_0000_ffff_ffff
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scattered(x: usize, y: usize) -> bool {
        x < 150 && y < 20 && (x * x + 7 * y * x + 3 * y) % 11 < 7
    }

    #[test]
    fn word_operations_agree_with_their_definitions() {
        let mask = Mask::from_fn(150, 20, scattered);
        let at = |x: usize, y: usize, dx: isize, dy: isize| {
            scattered(x.wrapping_add_signed(dx), y.wrapping_add_signed(dy))
        };

        let part = mask.cropped(Rect { x: 37, y: 2, width: 100, height: 9 });
        assert_eq!(part, Mask::from_fn(100, 9, |x, y| at(x, y, 37, 2)));

        let any_of_four = |x, y| (0..4).any(|i| at(2 * x, 2 * y, i % 2, i / 2));
        assert_eq!(mask.halved(), Mask::from_fn(75, 10, any_of_four));
        assert_eq!(mask.coarsened(2), mask.halved());

        for step in [1, 64, 70] {
            let mut spread = Mask::blank(0, 0);
            mask.spread_into(step as usize, &mut spread);
            let copies = |x, y| (0..4).any(|i| at(x, y, -step * (i % 2), -step * (i / 2)));
            assert_eq!(spread, Mask::from_fn(150 + step as usize, 20 + step as usize, copies));
        }
    }

    #[test]
    fn thresholding_and_inverting_leave_the_spare_bits_clear() {
        let mut mask = Mask::blank(100, 1);
        mask.threshold_row(0, &(0..100).collect::<Vec<u16>>(), 70);
        assert_eq!(mask.bounds(), Some(Rect { x: 70, y: 0, width: 30, height: 1 }));
        mask.invert();
        assert_eq!(mask.area(), 70);
    }
}
