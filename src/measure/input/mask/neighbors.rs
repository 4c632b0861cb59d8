//! Operations that decide each pixel from the eight around it, 64 pixels at a time.

use super::{Mask, WORD_BITS};
use crate::{error::Result, job::Job};

impl Mask {
    /// The pixels with no neighbor before them in reading order. Every component starts with one.
    pub fn corners(&self) -> Self {
        self.with_neighbors(|[above, row, _]| {
            row.center & !(row.left | above.left | above.center | above.right)
        })
    }

    /// The pixels of the figure that share a side with the background. The picture's edge only cuts
    /// the figure off, and is no outline.
    pub fn outline(&self) -> Self {
        let mut outline = self.inverted().grown_by_cross();
        outline.intersect(self);
        outline
    }

    /// The pixels with background above them.
    pub fn top_edge(&self) -> Self {
        self.with_neighbors(|[above, row, _]| row.center & !above.center)
    }

    /// The pixels with no neighbor to the left or right.
    pub fn single_pixels(&self) -> Self {
        self.with_neighbors(|[_, row, _]| row.center & !(row.left | row.right))
    }

    /// The pixels with at most one neighbor.
    pub fn tips(&self) -> Self {
        self.with_neighbors(|[above, row, below]| {
            let sides = at_least([row.left, row.right, above.center, below.center]);
            let corners = at_least([above.left, above.right, below.left, below.right]);
            row.center & !(sides[2] | corners[2] | sides[1] & corners[1])
        })
    }

    /// The figure with every pixel that shares a side with it.
    pub fn grown_by_cross(&self) -> Self {
        self.with_neighbors(|[above, row, below]| {
            row.center | row.left | row.right | above.center | below.center
        })
    }

    /// The figure with each pixel grown into a square of four, down and to the right.
    pub fn grown_forward(&self) -> Self {
        self.with_neighbors(|[above, row, _]| row.center | row.left | above.center | above.left)
    }

    /// The figure with each pixel grown into a square of four, up and to the left.
    pub fn grown_backward(&self) -> Self {
        self.with_neighbors(|[_, row, below]| row.center | row.right | below.center | below.right)
    }

    /// Lines one pixel wide that are joined as the figure is, by Guo and Hall's thinning.
    pub fn skeleton(mut self, job: &Job) -> Result<Self> {
        loop {
            job.check()?;
            let half_thinned = self.with_neighbors(|rows| thinned(rows, 0));
            let thinner = half_thinned.with_neighbors(|rows| thinned(rows, 4));
            if thinner == self {
                return Ok(self);
            }
            self = thinner;
        }
    }

    /// Makes each word from the rows above, at and below it.
    fn with_neighbors(&self, rule: impl Fn([Neighbors; 3]) -> u64) -> Self {
        let mut result = Self::blank(self.width, self.height);
        for y in 0..self.height {
            let rows = [y.wrapping_sub(1), y, y + 1]
                .map(|y| if y < self.height { self.row(y) } else { &[] });
            for (index, word) in result.row_mut(y).iter_mut().enumerate() {
                *word = rule(rows.map(|row| Neighbors::at(row, index)));
            }
        }
        result.clear_spare_bits();
        result
    }
}

/// The pixels that outlast one pass of thinning, which peels the side `turn` eighths from the east.
fn thinned([above, row, below]: [Neighbors; 3], turn: usize) -> u64 {
    if row.center == 0 {
        return 0;
    }
    let ring = [
        row.right,
        above.right,
        above.center,
        above.left,
        row.left,
        below.left,
        below.center,
        below.right,
    ];
    let x = |eighths: usize| ring[(eighths + turn) % 8];
    let quarters = [0, 2, 4, 6];
    let pieces = at_least(quarters.map(|i| !x(i) & (x(i + 1) | x(i + 2))));
    let pairs = at_least(quarters.map(|i| x(i) | x(i + 1)));
    let other_pairs = at_least(quarters.map(|i| x(i + 1) | x(i + 2)));

    let parts_nothing = pieces[1] & !pieces[2];
    let is_no_tip = pairs[2] & other_pairs[2];
    let is_exposed = !(pairs[4] & other_pairs[4]);
    let is_on_this_side = !((x(1) | x(2) | !x(7)) & x(0));
    row.center & !(parts_nothing & is_no_tip & is_exposed & is_on_this_side)
}

/// For each count from 0 to 4, the bits that are set in at least so many of `words`.
fn at_least(words: [u64; 4]) -> [u64; 5] {
    let mut counts = [u64::MAX, 0, 0, 0, 0];
    for word in words {
        for count in (1..counts.len()).rev() {
            counts[count] |= counts[count - 1] & word;
        }
    }
    counts
}

/// For each pixel of a word: itself, and the pixels to its left and right.
#[derive(Clone, Copy)]
struct Neighbors {
    left: u64,
    center: u64,
    right: u64,
}

impl Neighbors {
    fn at(row: &[u64], index: usize) -> Self {
        let word = |index: usize| row.get(index).copied().unwrap_or(0);
        let center = word(index);
        Self {
            left: center << 1 | word(index.wrapping_sub(1)) >> (WORD_BITS - 1),
            center,
            right: center >> 1 | word(index + 1) << (WORD_BITS - 1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_outline_leaves_out_the_edge_of_the_picture() {
        let land = Mask::from_fn(100, 10, |x, _| x <= 70);
        assert_eq!(land.outline(), Mask::from_fn(100, 10, |x, _| x == 70));
    }

    #[test]
    fn the_skeleton_of_a_bar_is_its_middle_line() {
        let bar = Mask::from_fn(100, 11, |x, y| (10..90).contains(&x) && (3..8).contains(&y));
        let middle = Mask::from_fn(100, 11, |x, y| (12..88).contains(&x) && y == 5);
        assert_eq!(bar.skeleton(&Job::default()).unwrap(), middle);
    }
}
