//! Points into pixels: counting hits, and toning them by the logarithm of their number.
//!
//! Each thread keeps a [`Tally`] of its own, in whole numbers, whose sums are the same in any order.

mod tally;

use std::sync::{
    Mutex, PoisonError,
    atomic::{AtomicUsize, Ordering::Relaxed},
};

use rayon::prelude::*;

use self::tally::Tally;
use super::raster::Stroke;
use crate::{
    error::{Error, Result},
    figure::{Ink, Lens, Pixel, PointSource, Tinting, Work, amount},
    geometry::{Size, nearness_to_light},
};

/// Counts cannot be made a strip at a time, so their picture must fit in memory.
pub const MAX_PIXELS: usize = 1 << 27;
/// The bytes that all the threads' tallies may take together.
const MEMORY: usize = 1 << 28;
/// A hit's weight at the center of a dot that is spread over several pixels.
const FULL_DOT: u32 = 16;

/// A picture of points: how many hit each pixel, and how those numbers become tones.
pub struct Density {
    size: Size,
    pub points: u64,
    tinting: Tinting,
    counts: Counts,
    /// What one hit counts for.
    unit: f32,
    /// The logarithms of a usual and of a very high number of hits.
    usual: f32,
    high: f32,
    stroke: Stroke,
}

/// One entry a pixel, row by row.
struct Counts {
    hits: Vec<u32>,
    /// The sums of the hits' tints, if they have any.
    tints: Vec<u64>,
}

impl Counts {
    fn new(size: Size, tinting: Tinting) -> Self {
        let tinted = if tinting == Tinting::Density { 0 } else { size.area() };
        Self { hits: vec![0; size.area()], tints: vec![0; tinted] }
    }

    #[inline]
    fn add(&mut self, index: usize, hits: u32, tints: u64) {
        self.hits[index] = self.hits[index].saturating_add(hits);
        if let Some(sum) = self.tints.get_mut(index) {
            *sum += tints;
        }
    }
}

impl Density {
    pub fn new(cloud: &dyn PointSource, lens: &Lens, size: Size) -> Result<Self> {
        let chunks = cloud.chunks();
        let tinting = cloud.tinting();
        let words = if tinting == Tinting::Density { 1 } else { 3 };
        if size.area() * words > MAX_PIXELS {
            return Err(Error::new(format!(
                "these points fill at most {} pixels, samples included",
                MAX_PIXELS / words
            ))
            .cure("lower the size or the samples"));
        }
        let affordable = MEMORY / Tally::bytes(size, tinting);
        let workers = rayon::current_num_threads().min(affordable).min(chunks).max(1);
        let next = AtomicUsize::new(0);
        let counts = Mutex::new(Counts::new(size, tinting));
        let locked = || counts.lock().unwrap_or_else(PoisonError::into_inner);
        (0..workers).into_par_iter().for_each(|_| {
            let mut tally = Tally::new(size, tinting);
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
        let counts = counts.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self {
            size,
            points: cloud.count(),
            tinting,
            counts,
            unit: 1.0,
            usual: 1.0,
            high: 1.0,
            stroke: Stroke::Hairline,
        })
    }

    /// The hits of each pixel, before [`Self::expose`].
    pub fn into_hits(self) -> Vec<u32> {
        self.counts.hits
    }

    /// Settles the size of the dots and the scale of the tones.
    pub fn expose(&mut self, stroke: Stroke, line_width: Option<f64>, lens: &Lens) -> Result<()> {
        // The fewer the points, the larger each must be to be seen.
        let diameter = line_width.unwrap_or(6.0 * (1e3 / self.points.max(100) as f64).powf(0.2));
        let radius = diameter / 2.0 * self.size.scale();
        let is_speck = self.counts.hits.iter().filter(|&&hits| hits > 0).nth(4).is_none();
        if is_speck {
            self.spread((8.0 * self.size.scale()).clamp(1.0, 32.0), lens)?;
        } else if stroke == Stroke::Smooth && radius > 0.7 {
            self.spread(radius.min(32.0), lens)?;
        }
        let stride = (self.size.area() / 200_000) | 1;
        let mut lit: Vec<u32> =
            self.counts.hits.iter().step_by(stride).copied().filter(|&hits| hits > 0).collect();
        lit.sort_unstable();
        let quantile = |share: f64| {
            lit.get((share * lit.len() as f64) as usize).map_or(1.0, |&hits| hits as f32)
        };
        // In coarse steps, so that a pan seldom changes any color.
        let [usual, high] = [0.5, 0.998]
            .map(|share| (quantile(share) / self.unit).max(1.0).log2().round().exp2().ln_1p());
        self.usual = usual;
        self.high = high.max(1.6 * usual);
        self.stroke = stroke;
        Ok(())
    }

    /// Turns each hit into a disc.
    fn spread(&mut self, radius: f64, lens: &Lens) -> Result<()> {
        let Size { width, height } = self.size;
        let reach = (radius + 0.5) as isize;
        let offsets =
            (-reach..=reach).flat_map(|down| (-reach..=reach).map(move |right| (right, down)));
        let weigh = |(right, down): (isize, isize)| {
            let cover = (radius + 0.5 - (right as f64).hypot(down as f64)).clamp(0.0, 1.0);
            (right, down, (cover * f64::from(FULL_DOT)).round() as u32)
        };
        let disc: Vec<_> = offsets.map(weigh).filter(|&(.., weight)| weight > 0).collect();
        let lit = self.counts.hits.iter().filter(|&&hits| hits > 0).count();
        let touched = lit as f64 * disc.len() as f64;
        // A quarter of the budget, as this work is not shared among threads.
        if touched > Work::budget(lens) / 4.0 {
            return Err(Error::new(format!(
                "dots this wide would touch {} pixels",
                amount(touched)
            ))
            .cure("lower `style.line_width` or the points")
            .at_key("style.line_width"));
        }
        let mut spread = Counts::new(self.size, self.tinting);
        for (index, &hits) in self.counts.hits.iter().enumerate().filter(|(_, hits)| **hits > 0) {
            lens.job.check()?;
            for &(right, down, weight) in &disc {
                let column = (index % width).wrapping_add_signed(right);
                let row = (index / width).wrapping_add_signed(down);
                if column < width && row < height {
                    let tints =
                        self.counts.tints.get(index).map_or(0, |sum| sum * u64::from(weight));
                    spread.add(row * width + column, hits.saturating_mul(weight), tints);
                }
            }
        }
        self.counts = spread;
        self.unit = FULL_DOT as f32;
        Ok(())
    }

    /// Fills `out` with whole rows, from row `top` on.
    pub fn fill(&self, top: usize, out: &mut [Pixel]) {
        for (index, pixel) in (top * self.size.width..).zip(out) {
            *pixel = match self.counts.hits[index] {
                0 => Pixel::BLANK,
                hits => self.shade(index, hits as f32),
            };
        }
    }

    fn shade(&self, index: usize, count: f32) -> Pixel {
        let hits = count / self.unit;
        let level = hits.max(1.0).ln_1p();
        let tint = || self.counts.tints[index] as f32 / count / 255.0;
        let ink = match self.tinting {
            Tinting::Density => Ink::new((level / self.high).min(1.0).into()),
            Tinting::Palette => Ink::new(tint().into()),
            Tinting::Depth => Ink::new((1.0 - tint()).into()).lit(nearness_to_light(tint().into())),
        };
        ink.covering(match self.stroke {
            Stroke::Hairline => 1.0,
            Stroke::Smooth => hits.min(1.0) * (0.35 + 0.85 * level / self.usual).min(1.0),
        })
    }
}
