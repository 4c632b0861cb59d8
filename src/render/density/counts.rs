//! How many points hit each pixel in some rows of a picture.
//!
//! Each thread keeps a [`Tally`] of its own, in whole numbers, whose sums are the same in any order.

mod tally;

use std::{
    ops::Range,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
};

use rayon::prelude::*;

use self::tally::Tally;
use crate::{
    error::{Error, Result},
    figure::{Lens, PointSource, Tinting, Work, amount},
    geometry::Size,
};

/// The bytes that all the threads' tallies may take together.
const TALLY_MEMORY: usize = 1 << 28;
/// A hit's weight at the center of a dot that is spread over several pixels.
pub const FULL_DOT: u32 = 16;

/// One entry a pixel, row by row.
#[derive(Default)]
pub struct Counts {
    width: usize,
    pub hits: Vec<u32>,
    /// The sums of the hits' tints, if they have any.
    pub tints: Vec<u64>,
}

impl Counts {
    fn blank(size: Size, is_tinted: bool) -> Self {
        let tinted = if is_tinted { size.area() } else { 0 };
        Self { width: size.width, hits: vec![0; size.area()], tints: vec![0; tinted] }
    }

    /// Plots all the points, and counts those that land in `rows` of a picture of this `width`.
    pub fn new(
        cloud: &dyn PointSource,
        lens: &Lens,
        width: usize,
        rows: &Range<usize>,
    ) -> Result<Self> {
        let size = Size::new(width, rows.len());
        let chunks = cloud.chunks();
        let tinting = cloud.tinting();
        let affordable = TALLY_MEMORY / Tally::bytes(size, tinting);
        let workers = rayon::current_num_threads().min(affordable).min(chunks).max(1);
        let next = AtomicUsize::new(0);
        let counts = Mutex::new(Self::blank(size, tinting != Tinting::Density));
        let locked = || counts.lock().unwrap_or_else(PoisonError::into_inner);
        (0..workers).into_par_iter().for_each(|_| {
            let mut tally = Tally::new(size, rows.start, tinting);
            loop {
                let chunk = next.fetch_add(1, Relaxed);
                if chunk >= chunks || lens.job.step(chunk as f64 / chunks as f64).is_err() {
                    break;
                }
                cloud.emit(chunk, &mut |dots| {
                    tally.plot(dots, lens);
                    if tally.has_much_to_carry() {
                        tally.carry_into(&mut locked());
                    }
                });
            }
            tally.empty_into(&mut locked());
        });
        lens.job.check()?;
        Ok(counts.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    #[inline]
    fn add(&mut self, index: usize, hits: u32, tints: u64) {
        self.hits[index] = self.hits[index].saturating_add(hits);
        if let Some(sum) = self.tints.get_mut(index) {
            *sum += tints;
        }
    }

    pub fn lit_pixels(&self) -> usize {
        self.hits.iter().filter(|&&hits| hits > 0).count()
    }

    /// How many pixels a dot of this radius reaches to each side.
    pub fn reach(radius: f64) -> usize {
        (radius + 0.5) as usize
    }

    /// These counts with each hit turned into a disc, whose center weighs [`FULL_DOT`].
    pub fn spread(&self, radius: f64, lens: &Lens) -> Result<Self> {
        let size = Size::new(self.width, self.hits.len() / self.width);
        let Size { width, height } = size;
        let reach = Self::reach(radius) as isize;
        let offsets =
            (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |right| (right, down)));
        let weigh = |(right, down): (isize, isize)| {
            let cover = (radius + 0.5 - (right as f64).hypot(down as f64)).clamp(0.0, 1.0);
            (right, down, (cover * f64::from(FULL_DOT)).round() as u32)
        };
        let disc: Vec<_> = offsets.map(weigh).filter(|&(.., weight)| weight > 0).collect();
        let touched = self.lit_pixels() as f64 * disc.len() as f64;
        // A quarter of the budget, as this work is not shared among threads.
        if touched > Work::budget(lens) / 4.0 {
            return Err(Error::new(format!(
                "dots this wide would touch {} pixels",
                amount(touched)
            ))
            .cure("lower `style.line_width` or the points")
            .at_key("style.line_width"));
        }
        let mut spread = Self::blank(size, !self.tints.is_empty());
        for (index, &hits) in self.hits.iter().enumerate().filter(|(_, hits)| **hits > 0) {
            lens.job.check()?;
            for &(right, down, weight) in &disc {
                let column = (index % width).wrapping_add_signed(right);
                let row = (index / width).wrapping_add_signed(down);
                if column < width && row < height {
                    let tints = self.tints.get(index).map_or(0, |sum| sum * u64::from(weight));
                    spread.add(row * width + column, hits.saturating_mul(weight), tints);
                }
            }
        }
        Ok(spread)
    }
}
