//! Points into pixels: counting hits, and toning them by the logarithm of their number.
//!
//! Each thread counts into whole numbers of its own, whose sums are the same in any order.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

use super::raster::Stroke;
use crate::{
    error::{Error, Result},
    figure::{BATCH, Dots, Ink, Lens, Pixel, PointSource, Tinting, Work, amount},
    geometry::{Size, nearness_to_light, point},
};

/// Counts cannot be made a strip at a time, so their picture must fit in memory.
pub const MAX_PIXELS: usize = 1 << 27;
/// The bytes that all the threads' counts may take together.
const MEMORY: usize = 1 << 29;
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

/// One entry a pixel, and a last for the points that miss the picture.
struct Counts {
    hits: Vec<u32>,
    /// The sums of the hits' tints, if they have any.
    tints: Vec<u64>,
    /// Room for the pixels of one batch.
    places: Vec<u64>,
}

impl Counts {
    fn new(size: Size, tinting: Tinting) -> Self {
        let tinted = if tinting == Tinting::Density { 0 } else { size.area() + 1 };
        Self { hits: vec![0; size.area() + 1], tints: vec![0; tinted], places: vec![0; BATCH] }
    }

    fn plot(&mut self, dots: &Dots, lens: &Lens, size: Size) {
        let places = &mut self.places;
        dispatch!(Level::new(), _simd => locate(dots, lens, size, places));
        for &place in &places[..dots.len] {
            let hits = &mut self.hits[place as u32 as usize];
            *hits = hits.saturating_add(1);
        }
        if !self.tints.is_empty() {
            for (&place, &tint) in places[..dots.len].iter().zip(&dots.tint) {
                self.tints[place as u32 as usize] += u64::from(tint);
            }
        }
    }

    fn merged(mut self, other: &Self) -> Self {
        // Skipping zeros leaves the pages that no point hit untouched.
        let hit = self.hits.par_iter_mut().zip(&other.hits).filter(|(_, more)| **more > 0);
        hit.for_each(|(hits, more)| *hits = hits.saturating_add(*more));
        let tinted = self.tints.iter_mut().zip(&other.tints).filter(|(_, more)| **more > 0);
        tinted.for_each(|(tints, more)| *tints += more);
        self
    }
}

/// The index of each dot's pixel, in the low half of a word.
#[expect(clippy::needless_bitwise_bool, reason = "branches would hinder vectorizing")]
#[inline(always)]
fn locate(dots: &Dots, lens: &Lens, size: Size, places: &mut [u64]) {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f64 = (1u64 << 52) as f64;
    let width = size.width as f64;
    let height = size.height as f64;
    for ((place, &x), &y) in places.iter_mut().zip(&dots.x).zip(&dots.y) {
        let p = lens.to_pixels(point(x, y));
        let is_inside = (p.re >= 0.0) & (p.re < width) & (p.im >= 0.0) & (p.im < height);
        let index = if is_inside { p.im.floor() * width + p.re.floor() } else { width * height };
        *place = (index + SHIFT).to_bits();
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
        let workers =
            rayon::current_num_threads().min(MEMORY / (4 * words * size.area())).min(chunks).max(1);
        let next = AtomicUsize::new(0);
        let work = |_| {
            let mut counts = Counts::new(size, tinting);
            loop {
                let chunk = next.fetch_add(1, Relaxed);
                if chunk >= chunks || lens.job.step(chunk as f64 / chunks as f64).is_err() {
                    return counts;
                }
                cloud.emit(chunk, &mut |dots| counts.plot(dots, lens, size));
            }
        };
        let counts =
            (0..workers).into_par_iter().map(work).reduce_with(|all, more| all.merged(&more));
        lens.job.check()?;
        let mut counts = counts.unwrap_or_else(|| Counts::new(size, tinting));
        counts.hits.pop();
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
            .at("style.line_width"));
        }
        let mut spread = Counts::new(self.size, self.tinting);
        for (index, &hits) in self.counts.hits.iter().enumerate().filter(|(_, hits)| **hits > 0) {
            lens.job.check()?;
            for &(right, down, weight) in &disc {
                let column = (index % width).wrapping_add_signed(right);
                let row = (index / width).wrapping_add_signed(down);
                if column < width && row < height {
                    let place = row * width + column;
                    spread.hits[place] =
                        spread.hits[place].saturating_add(hits.saturating_mul(weight));
                    if let Some(tints) = spread.tints.get_mut(place) {
                        *tints += self.counts.tints[index] * u64::from(weight);
                    }
                }
            }
        }
        spread.hits.pop();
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
