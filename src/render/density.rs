//! Points into pixels: counting hits, and toning them by the logarithm of their number.
//!
//! Points land anywhere, so their counts cannot be made a band at a time. A picture too large to hold
//! is cut into a few slabs of rows, and all the points are plotted twice for each: once to settle the
//! tones, and once to draw. The pixels are the same however it is cut.

mod counts;

use std::{
    ops::Range,
    sync::{Mutex, PoisonError},
};

use rayon::prelude::*;

use self::counts::{Counts, Disc, FULL_DOT};
use super::raster::Stroke;
use crate::{
    error::{Error, Result},
    figure::{Ink, Lens, Pixel, PointSource, Tinting, Work, amount},
    geometry::{Size, nearness_to_light},
};

/// The words of four bytes in the counts of one slab. With a tally that is under 1 GB, and it
/// holds a sheet of A2.
const SLAB_WORDS: usize = 150_000_000;
/// Each slab takes two passes over all the points. This many hold a sheet of A0 in any coloring.
const MAX_SLABS: usize = 12;
/// Dots are spread over this many rows at a time.
const STRIP_ROWS: usize = 16;
/// The most words in counts that are held whole, to be measured.
const MAX_WORDS: usize = 1 << 27;
/// A figure that lights no more pixels than this is a speck, and gets large dots.
const SPECK_PIXELS: usize = 4;
/// The tones are fitted to about this many pixels.
const SURVEYED_PIXELS: usize = 200_000;

/// The radius of the widest dot, in pixels. It grows only in pictures larger than 4K.
fn max_radius(size: Size) -> f64 {
    (7.0 * size.scale()).max(32.0)
}

fn words_a_pixel(cloud: &dyn PointSource) -> usize {
    if cloud.tinting() == Tinting::Density { 1 } else { 3 }
}

/// How many points hit each pixel of a picture, row by row.
pub fn hits(cloud: &dyn PointSource, lens: &Lens, size: Size) -> Result<Vec<u32>> {
    let most = MAX_WORDS / words_a_pixel(cloud);
    if size.area() > most {
        return Err(
            Error::new(format!("these points fill at most {most} pixels")).cure("lower the size")
        );
    }
    Ok(Counts::new(cloud, lens, size.width, &(0..size.height))?.hits)
}

/// A picture of points: how many hit each pixel, and how those numbers become tones.
pub struct Density<'a> {
    cloud: Box<dyn PointSource + 'a>,
    lens: Lens,
    size: Size,
    slab_height: usize,
    stroke: Stroke,
    tinting: Tinting,
    /// What each hit is spread over, unless it stays in its pixel.
    disc: Option<Disc>,
    /// The logarithms of a usual and of a very high number of hits.
    usual: f32,
    high: f32,
    /// The slab that was counted last.
    held: Mutex<Slab>,
}

/// The counts of some rows of a picture.
#[derive(Default)]
struct Slab {
    rows: Range<usize>,
    /// The row at which the counts start. Dots reach into the slab from the rows around it.
    top: usize,
    counts: Counts,
}

impl<'a> Density<'a> {
    pub fn new(
        cloud: Box<dyn PointSource + 'a>,
        lens: &Lens,
        size: Size,
        stroke: Stroke,
        line_width: Option<f64>,
    ) -> Result<Self> {
        let slabs = (size.area() * words_a_pixel(&*cloud)).div_ceil(SLAB_WORDS);
        if slabs > MAX_SLABS {
            let most = MAX_SLABS * SLAB_WORDS / words_a_pixel(&*cloud);
            return Err(Error::new(format!(
                "these points fill at most {} samples",
                amount(most as f64)
            ))
            .cure("lower the size or the samples"));
        }
        Self::in_slabs(slabs, cloud, lens, size, stroke, line_width)
    }

    fn in_slabs(
        slabs: usize,
        cloud: Box<dyn PointSource + 'a>,
        lens: &Lens,
        size: Size,
        stroke: Stroke,
        line_width: Option<f64>,
    ) -> Result<Self> {
        // The fewer the points, the larger each must be to be seen.
        let diameter = line_width.unwrap_or(6.0 * (1e3 / cloud.count().max(100) as f64).powf(0.2));
        let radius = diameter / 2.0 * size.scale();
        let mut density = Self {
            tinting: cloud.tinting(),
            cloud,
            lens: lens.clone(),
            size,
            slab_height: size.height.div_ceil(slabs.max(1)),
            stroke,
            disc: (stroke == Stroke::Smooth && radius > 0.7)
                .then(|| Disc::new(radius.min(max_radius(size)))),
            usual: 1.0,
            high: 1.0,
            held: Mutex::default(),
        };
        if (1..=SPECK_PIXELS).contains(&density.fit_tones()?) {
            density.disc = Some(Disc::new((8.0 * size.scale()).clamp(1.0, max_radius(size))));
            density.fit_tones()?;
        }
        Ok(density)
    }

    pub fn points(&self) -> u64 {
        self.cloud.count()
    }

    /// What one hit counts for.
    fn unit(&self) -> f32 {
        if self.disc.is_some() { FULL_DOT as f32 } else { 1.0 }
    }

    /// Counts the slab that holds `row`.
    fn slab(&self, row: usize, lens: &Lens) -> Result<Slab> {
        let Size { width, height } = self.size;
        let first = row - row % self.slab_height;
        let rows = first..height.min(first + self.slab_height);
        let reach = self.disc.as_ref().map_or(0, |disc| disc.reach);
        let counted = first.saturating_sub(reach)..height.min(rows.end + reach);
        let counts = Counts::new(&*self.cloud, lens, width, &counted)?;
        Ok(Slab { rows, top: counted.start, counts })
    }

    /// Settles the scale of the tones. Returns how many pixels are hit.
    fn fit_tones(&mut self) -> Result<usize> {
        let Size { width, height } = self.size;
        let stride = (self.size.area() / SURVEYED_PIXELS) | 1;
        let mut lit = Vec::new();
        let mut lit_pixels = 0;
        // From the bottom up, which leaves in hand the slab that is drawn first.
        let firsts = (0..height).step_by(self.slab_height).rev();
        let slabs = firsts.len();
        for (done, first) in firsts.enumerate() {
            let mut lens = self.lens.clone();
            lens.job = lens.job.share(done, 2 * slabs - 1);
            let slab = self.slab(first, &lens)?;
            let Slab { rows, top, counts } = &slab;
            let own = &counts.hits[(first - top) * width..][..rows.len() * width];
            lit_pixels += own.iter().filter(|&&hits| hits > 0).count();
            self.check_work(lit_pixels)?;
            let hits = |index: usize| match &self.disc {
                Some(disc) => counts.spread_hits(index - top * width, disc),
                None => counts.hits[index - top * width],
            };
            let surveyed = (first * width).div_ceil(stride)..(rows.end * width).div_ceil(stride);
            let wanted = surveyed.into_par_iter().filter(|_| !lens.job.is_canceled());
            lit.par_extend(wanted.map(|step| hits(step * stride)).filter(|&hits| hits > 0));
            lens.job.check()?;
            if first == 0 {
                self.held = slab.into();
            }
        }
        lit.sort_unstable();
        let quantile = |share: f64| {
            lit.get((share * lit.len() as f64) as usize).map_or(1.0, |&hits| hits as f32)
        };
        // In coarse steps, so that a pan seldom changes any color.
        let [usual, high] = [0.5, 0.998]
            .map(|share| (quantile(share) / self.unit()).max(1.0).log2().round().exp2().ln_1p());
        self.usual = usual;
        self.high = high.max(1.6 * usual);
        Ok(lit_pixels)
    }

    /// Refuses dots so wide that spreading this many of them would take too long.
    fn check_work(&self, lit_pixels: usize) -> Result<()> {
        let touched = lit_pixels as f64 * self.disc.as_ref().map_or(0, Disc::area) as f64;
        // A touch here costs about four of those that the budget counts.
        if touched <= Work::budget(&self.lens) / 4.0 {
            return Ok(());
        }
        Err(Error::new(format!("dots this wide would touch {} pixels", amount(touched)))
            .cure("lower `style.line_width` or the points")
            .at_key("style.line_width"))
    }

    /// Fills `out` with whole rows, from row `top` on.
    pub fn fill(&self, mut top: usize, mut out: &mut [Pixel]) -> Result<()> {
        let width = self.size.width;
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        while !out.is_empty() {
            if !held.rows.contains(&top) {
                // The last slab goes before the next is made, as two would not fit.
                *held = Slab::default();
                let mut lens = self.lens.clone();
                lens.job = lens.job.part(0.0, 0.0);
                *held = self.slab(top, &lens)?;
            }
            let (now, later) = out.split_at_mut(out.len().min((held.rows.end - top) * width));
            let slab = &*held;
            let strip = STRIP_ROWS.max(self.disc.as_ref().map_or(0, |disc| 2 * disc.reach));
            now.par_chunks_mut(strip * width).enumerate().try_for_each(|(index, pixels)| {
                self.fill_strip(&slab.counts, top + index * strip - slab.top, pixels);
                self.lens.job.check()
            })?;
            top = held.rows.end;
            out = later;
        }
        Ok(())
    }

    /// Fills `out` with whole rows, from row `top` of `counts` on.
    fn fill_strip(&self, counts: &Counts, top: usize, out: &mut [Pixel]) {
        let width = self.size.width;
        let spread =
            self.disc.as_ref().map(|disc| counts.spread(&(top..top + out.len() / width), disc));
        let (counts, first) = spread.as_ref().map_or((counts, top * width), |spread| (spread, 0));
        for (index, pixel) in (first..).zip(out) {
            *pixel = if counts.hits[index] == 0 { Pixel::BLANK } else { self.shade(counts, index) };
        }
    }

    fn shade(&self, counts: &Counts, index: usize) -> Pixel {
        let count = counts.hits[index] as f32;
        let hits = count / self.unit();
        let level = hits.max(1.0).ln_1p();
        let tint = || counts.tints[index] as f32 / count / 255.0;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::{Drawing, Purpose},
        job::Job,
        scene::presets,
    };

    #[test]
    fn the_pixels_are_the_same_however_the_picture_is_cut_into_slabs() {
        let size = Size::new(90, 61);
        let job = Job::default();
        for (name, line_width) in [("barnsley-fern", None), ("fern-3d", Some(80.0))] {
            let scene = presets::named(name).unwrap();
            let figure = scene.figure(&job).unwrap();
            let Drawing::Points(points) = figure.drawing() else { panic!("{name} has no points") };
            let lens = Lens::new(&scene.viewport(size, 1.0, &job).unwrap(), Purpose::Viewing, &job);
            let [whole, cut] = [1, 4].map(|slabs| {
                let cloud = points.source(&lens).unwrap();
                let density =
                    Density::in_slabs(slabs, cloud, &lens, size, Stroke::Smooth, line_width)
                        .unwrap();
                let mut pixels = vec![Pixel::BLANK; size.area()];
                for (band, out) in pixels.chunks_mut(7 * size.width).enumerate() {
                    density.fill(7 * band, out).unwrap();
                }
                pixels
            });
            assert!(whole == cut, "{name}");
            assert!(whole.iter().filter(|pixel| pixel.cover > 0.0).count() > 200, "{name}");
        }
    }
}
