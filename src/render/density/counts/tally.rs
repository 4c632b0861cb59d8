//! One thread's running count of hits, kept small enough to stay in the processor's cache.
//!
//! Points land all over the picture, so counting them costs what the memory does. A pixel has one
//! byte here, or four with tints, and a counter that fills up is carried into the full [`Counts`].
//! The counters lie in narrow upright strips, so that a page of memory holds a patch of the picture.

use fearless_simd::{Level, dispatch};

use super::Counts;
use crate::{
    figure::{BATCH, Dots, Lens, Tinting},
    geometry::{Size, point},
};

/// The width of a strip, in pixels.
const STRIP: usize = 16;
/// A tinted counter has the hits above this many bits, and the sum of their tints below.
const TINT_BITS: u32 = 20;
const TINT_MASK: u32 = (1 << TINT_BITS) - 1;
/// How many full counters make it worth locking the counts.
const MUCH_TO_CARRY: usize = 4096;

/// The hits that one thread has not yet added to the picture's counts.
pub struct Tally {
    size: Size,
    /// The row of the picture that its own first row stands for.
    top: usize,
    counters: Counters,
    /// The counters that filled up and began again.
    carries: Vec<Carry>,
    /// Room for the counters' numbers for one batch.
    slots: Vec<u64>,
}

/// One counter a pixel, strip by strip, and a last for the points that miss the picture.
enum Counters {
    Plain(Vec<u8>),
    Tinted(Vec<u32>),
}

/// What one counter held.
struct Carry {
    slot: usize,
    hits: u32,
    tints: u32,
}

impl Tally {
    /// The memory that one takes.
    pub fn bytes(size: Size, tinting: Tinting) -> usize {
        (outside(size) + 1) * if tinting == Tinting::Density { 1 } else { 4 }
    }

    pub fn new(size: Size, top: usize, tinting: Tinting) -> Self {
        let counters = match tinting {
            Tinting::Density => Counters::Plain(vec![0; outside(size) + 1]),
            Tinting::Palette | Tinting::Depth => Counters::Tinted(vec![0; outside(size) + 1]),
        };
        Self { size, top, counters, carries: Vec::new(), slots: vec![0; BATCH] }
    }

    pub fn plot(&mut self, dots: &Dots, lens: &Lens) {
        dispatch!(Level::new(), _simd => locate(dots, lens, self.size, self.top, &mut self.slots));
        let slots = self.slots[..dots.len].iter().map(|&slot| slot as u32 as usize);
        match &mut self.counters {
            Counters::Plain(counters) => {
                let counters = counters.as_mut_slice();
                for slot in slots {
                    counters[slot] = counters[slot].wrapping_add(1);
                    if counters[slot] == 0 {
                        std::hint::cold_path();
                        self.carries.push(Carry { slot, hits: 1 << u8::BITS, tints: 0 });
                    }
                }
            }
            Counters::Tinted(counters) => {
                let counters = counters.as_mut_slice();
                for (slot, &tint) in slots.zip(&dots.tint) {
                    let (sum, is_full) =
                        counters[slot].overflowing_add(1 << TINT_BITS | u32::from(tint));
                    counters[slot] = sum;
                    if is_full {
                        std::hint::cold_path();
                        let hits = 1 << (u32::BITS - TINT_BITS);
                        self.carries.push(Carry { slot, hits, tints: sum });
                        counters[slot] = 0;
                    }
                }
            }
        }
    }

    pub fn has_much_to_carry(&self) -> bool {
        self.carries.len() >= MUCH_TO_CARRY
    }

    /// Adds the counters that have filled up to `counts`.
    pub fn carry_into(&mut self, counts: &mut Counts) {
        let Size { width, height } = self.size;
        for Carry { slot, hits, tints } in self.carries.drain(..) {
            if slot < outside(self.size) {
                let column = slot / (STRIP * height) * STRIP + slot % STRIP;
                let row = slot / STRIP % height;
                counts.add(row * width + column, hits, tints.into());
            }
        }
    }

    /// Adds all that it holds to `counts`.
    pub fn empty_into(mut self, counts: &mut Counts) {
        self.carry_into(counts);
        match &self.counters {
            Counters::Plain(counters) => each_hit(counters, self.size, |index, hits| {
                counts.add(index, hits.into(), 0);
            }),
            Counters::Tinted(counters) => each_hit(counters, self.size, |index, both| {
                counts.add(index, both >> TINT_BITS, (both & TINT_MASK).into());
            }),
        }
    }
}

/// The number of the counter for points outside the picture.
fn outside(size: Size) -> usize {
    size.width.next_multiple_of(STRIP) * size.height
}

/// Calls `add` with the index of a pixel and its counter. Blank stretches are skipped, which leaves
/// their pages of the counts untouched.
fn each_hit<T: Copy + Default + PartialEq>(
    counters: &[T],
    Size { width, height }: Size,
    mut add: impl FnMut(usize, T),
) {
    /// The rows that are done together, so that neither side of the copy jumps far.
    const ROWS: usize = 64;
    let lines = counters.as_chunks::<STRIP>().0;
    for top in (0..height).step_by(ROWS) {
        for (strip, left) in (0..width).step_by(STRIP).enumerate() {
            for row in top..height.min(top + ROWS) {
                let line = &lines[strip * height + row];
                if *line != [T::default(); STRIP] {
                    for (column, &counter) in (left..width).zip(line) {
                        add(row * width + column, counter);
                    }
                }
            }
        }
    }
}

/// The number of each dot's counter, in the low half of a word.
#[expect(clippy::needless_bitwise_bool, reason = "branches would hinder vectorizing")]
#[inline(always)]
fn locate(dots: &Dots, lens: &Lens, size: Size, top: usize, slots: &mut [u64]) {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f64 = (1u64 << 52) as f64;
    const WIDE: f64 = STRIP as f64;
    let width = size.width as f64;
    let height = size.height as f64;
    let outside = outside(size) as f64;
    let corner = point(0.0, top as f64);
    for ((slot, &x), &y) in slots.iter_mut().zip(&dots.x).zip(&dots.y) {
        let p = lens.to_pixels(point(x, y)) - corner;
        let is_inside = (p.re >= 0.0) & (p.re < width) & (p.im >= 0.0) & (p.im < height);
        let line = (p.re / WIDE).floor() * (height - 1.0) + p.im.floor();
        let number = if is_inside { line * WIDE + p.re.floor() } else { outside };
        *slot = (number + SHIFT).to_bits();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::{
        random::RandomKey,
        testing::{lens, viewport},
    };

    #[test]
    fn the_counts_are_those_of_plain_counting_however_often_a_counter_fills() {
        // A pixel is one unit, and the picture is not a whole number of strips wide.
        let size = Size::new(21, 3);
        let lens = lens(&viewport("10.5", "-1.5", "3", size));
        for tinting in [Tinting::Density, Tinting::Palette] {
            let mut stream = RandomKey::new(1).stream();
            let mut expected = Counts::blank(size, tinting != Tinting::Density);
            let mut tally = Tally::new(size, 0, tinting);
            let mut dots = Dots { len: BATCH - 1, ..Dots::default() };
            for _ in 0..1000 {
                for slot in 0..dots.len {
                    let [column, row, tint] = [23, 4, 8].map(|count| stream.below(count));
                    dots.x[slot] = column as f64 + 0.5;
                    dots.y[slot] = -(row as f64) - 0.5;
                    dots.tint[slot] = u8::MAX - tint as u8;
                    if column < size.width && row < size.height {
                        expected.add(row * size.width + column, 1, dots.tint[slot].into());
                    }
                }
                tally.plot(&dots, &lens);
            }
            let mut counts = Counts::blank(size, tinting != Tinting::Density);
            tally.empty_into(&mut counts);
            assert!(expected.hits.iter().all(|&hits| hits > 4096));
            assert_eq!((counts.hits, counts.tints), (expected.hits, expected.tints));
        }
    }
}
