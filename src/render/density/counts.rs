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
    error::Result,
    figure::{Lens, PointSource, Tinting},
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

    /// The hits of the pixel at `index`, once each hit has been spread over `disc`.
    pub fn spread_hits(&self, index: usize, disc: &Disc) -> u32 {
        let size = Size::new(self.width, self.hits.len() / self.width);
        let around =
            disc.around(index % size.width, index / size.width, size.width, 0..size.height);
        around.fold(0, |sum, (other, weight)| {
            sum.saturating_add(self.hits[other].saturating_mul(weight))
        })
    }

    /// The counts of some rows, once each hit has been spread over `disc`.
    pub fn spread(&self, rows: &Range<usize>, disc: &Disc) -> Self {
        let width = self.width;
        let mut spread = Self::blank(Size::new(width, rows.len()), !self.tints.is_empty());
        let near = rows.start.saturating_sub(disc.reach) * width
            ..self.hits.len().min((rows.end + disc.reach) * width);
        for index in near.filter(|&index| self.hits[index] > 0) {
            let tints = self.tints.get(index).copied().unwrap_or(0);
            for (other, weight) in disc.around(index % width, index / width, width, rows.clone()) {
                spread.add(
                    other - rows.start * width,
                    self.hits[index].saturating_mul(weight),
                    tints * u64::from(weight),
                );
            }
        }
        spread
    }
}

/// The dot that one hit is drawn as.
pub struct Disc {
    /// How many pixels it reaches to each side.
    pub reach: usize,
    /// Each of its pixels: right and down from the center, and a weight of up to [`FULL_DOT`].
    pixels: Vec<(isize, isize, u32)>,
}

impl Disc {
    pub fn new(radius: f64) -> Self {
        let reach = (radius + 0.5) as isize;
        let offsets =
            (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |right| (right, down)));
        let weigh = |(right, down): (isize, isize)| {
            let cover = (radius + 0.5 - (right as f64).hypot(down as f64)).clamp(0.0, 1.0);
            (right, down, (cover * f64::from(FULL_DOT)).round() as u32)
        };
        Self {
            reach: reach as usize,
            pixels: offsets.map(weigh).filter(|&(.., weight)| weight > 0).collect(),
        }
    }

    pub fn area(&self) -> usize {
        self.pixels.len()
    }

    /// The index and the weight of each pixel in `rows` that it covers when it is centered on one.
    #[inline]
    fn around(
        &self,
        column: usize,
        row: usize,
        width: usize,
        rows: Range<usize>,
    ) -> impl Iterator<Item = (usize, u32)> {
        self.pixels.iter().filter_map(move |&(right, down, weight)| {
            let (column, row) = (column.wrapping_add_signed(right), row.wrapping_add_signed(down));
            (column < width && rows.contains(&row)).then(|| (row * width + column, weight))
        })
    }
}
