//! The pixels of an escape-time field for one viewport.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::{
    EscapeTime,
    coloring::EscapeColoring,
    counter::Counter,
    formula::{Fate, Orbit},
    probe::Probe,
    shading::Bearing,
};
use crate::{
    error::Result,
    figure::{Ink, Lens, Pixel, PixelIndex, Purpose, Sampler, Table, Tone},
    geometry::{Affine, Point, Size, Viewport, point},
    job::Job,
};

/// The step of the differences that give the distance for measuring, in pixels.
const NUDGE: f64 = 1.0 / 16.0;

const ALL_UNDECIDED: &str =
    "nothing in view escapes within the iteration limit; raise iterations, or zoom out";
const LIMIT_LOWERED: &str =
    "drawn with 20 million iterations, the most for a view this deep that has no period; zoom out";

/// Computes an escape-time field's pixels for one viewport.
pub struct EscapeSampler {
    counter: Counter,
    offsets: Affine,
    coloring: EscapeColoring,
    /// How much of the relief shows, from 0 to 1.
    relief: f64,
    purpose: Purpose,
    /// The height of the picture and the width of the drawn boundary, in pixels.
    height: f64,
    line: f64,
    tone: Tone,
    /// The limit that the scene asks for.
    given_limit: Option<u64>,
    /// Whether any orbit so far has escaped, and whether any has reached the limit.
    has_escapes: AtomicBool,
    has_undecided: AtomicBool,
    job: Job,
}

impl EscapeSampler {
    pub fn new(set: &EscapeTime, viewport: &Viewport, lens: &Lens) -> Result<Self> {
        let probe = Probe::new(set, viewport, lens);
        let (counter, fates) = match set.iterations.or(lens.settled_detail) {
            Some(limit) => probe.with_limit(limit)?,
            None => probe.with_auto_limit()?,
        };
        let ends = || fates.iter().filter_map(Fate::escape);
        let mut counts: Vec<f32> = ends().map(|end| set.dynamics.smooth(end) as f32).collect();
        counts.sort_by(f32::total_cmp);
        let height = viewport.size.height as f64;
        Ok(Self {
            offsets: viewport.offsets(),
            coloring: set.coloring,
            relief: if set.coloring.can_be_lit() { set.shading.strength(probe.frame) } else { 0.0 },
            purpose: lens.purpose,
            height,
            line: (height / 900.0).max(0.5),
            tone: set.coloring.tone(counts),
            given_limit: set.iterations,
            has_escapes: ends().any(|end| end.count <= counter.limit()).into(),
            has_undecided: false.into(),
            job: lens.job.clone(),
            counter,
        })
    }

    /// What `shade` makes of the fates of the pixels at these places, each moved by `nudge`.
    fn map_fates<const N: usize, T: Copy>(
        &self,
        places: &[PixelIndex],
        nudge: Point,
        shade: impl Fn(&Fate<N>) -> T,
    ) -> Result<Vec<T>> {
        let offset = |&(column, row): &PixelIndex| {
            self.offsets.apply(point(column as f64 + 0.5, row as f64 + 0.5) + nudge)
        };
        let fates = self.counter.fates(&places.iter().map(offset).collect::<Vec<_>>())?;
        if fates.iter().any(|fate| matches!(fate, Fate::Escaped(_))) {
            self.has_escapes.store(true, Relaxed);
        } else if fates.iter().any(|fate| matches!(fate, Fate::Undecided)) {
            self.has_undecided.store(true, Relaxed);
        }
        Ok(fates.iter().map(shade).collect())
    }

    /// What `shade` makes of each pixel that escapes: of its whole count, its smooth count and its
    /// bearing. The others get `inside`.
    fn map_bearings<T: Copy>(
        &self,
        places: &[PixelIndex],
        inside: T,
        shade: impl Fn(u64, f64, Bearing) -> T,
    ) -> Result<Vec<T>> {
        if self.counter.dynamics.is_analytic() {
            self.map_with_tangents::<1, T>(places, inside, shade)
        } else {
            self.map_with_tangents::<2, T>(places, inside, shade)
        }
    }

    fn map_with_tangents<const N: usize, T: Copy>(
        &self,
        places: &[PixelIndex],
        inside: T,
        shade: impl Fn(u64, f64, Bearing) -> T,
    ) -> Result<Vec<T>> {
        let dynamics = &self.counter.dynamics;
        let c_by_pixel = self.counter.c_by_pixel();
        let escaped = |end: Orbit<N>| {
            let far = dynamics.far_out(end, &c_by_pixel);
            shade(end.count, dynamics.smooth_count(&far), Bearing::new(&far, &self.offsets))
        };
        self.map_fates(places, Point::ZERO, |fate| fate.escape().map_or(inside, escaped))
    }

    /// Each pixel's distance from the set, in pixels; none inside it.
    pub fn distances(&self, places: &[PixelIndex]) -> Result<Vec<Option<f64>>> {
        self.map_bearings(places, None, |_, _, bearing| Some(bearing.distance))
    }

    /// The grid of whole counts, top row first, with 0 for an orbit that never escaped.
    pub fn write_counts(&self, size: Size, table: &mut dyn Table) -> Result<()> {
        let count = |fate: &Fate| fate.escape().map_or(0.0, |end| end.count as f64);
        for top in (0..size.height).step_by(64) {
            self.job.step(top as f64 / size.height as f64)?;
            let counted = (top..size.height.min(top + 64)).into_par_iter().map(|row| {
                let places: Vec<PixelIndex> = (0..size.width).map(|column| (column, row)).collect();
                self.map_fates(&places, Point::ZERO, count)
            });
            for row in &counted.collect::<Result<Vec<_>>>()? {
                table.row(row)?;
            }
        }
        Ok(())
    }

    /// The pixels as labels of the inside and the outside, uncovered where the boundary crosses.
    fn labels(&self, places: &[PixelIndex]) -> Result<Vec<Pixel>> {
        let dynamics = &self.counter.dynamics;
        let label = |fate: &Fate| Ink::new(f64::from(fate.escape().is_some()));
        // The edge that a small radius cuts is smooth, and no distance estimate sees it.
        if !dynamics.is_true_escape() {
            return self.map_fates(places, Point::ZERO, |fate| label(fate).covering(1.0));
        }
        // Differences, unlike the derivative, also see an interior that begins within the nudge.
        let [here, right, below] = [Point::ZERO, point(NUDGE, 0.0), point(0.0, NUDGE)]
            .map(|nudge| self.map_fates(places, nudge, |&fate: &Fate| fate));
        let pixel = |((here, right), below): ((Fate, Fate), Fate)| {
            let is_clear = |end| NUDGE * dynamics.distance(end, right, below) > 0.5;
            label(&here).covering(f32::from(here.escape().is_none_or(is_clear)))
        };
        Ok(here?.into_iter().zip(right?).zip(below?).map(pixel).collect())
    }

    fn pixels(&self, places: &[PixelIndex]) -> Result<Vec<Pixel>> {
        let interior = Ink::INTERIOR.covering(1.0);
        if self.coloring == EscapeColoring::Distance {
            return self.map_bearings(places, Ink::INTERIOR.covering(0.12), |_, _, bearing| {
                Ink::INTERIOR.covering((1.0 - bearing.distance / (2.0 * self.line)).max(0.0) as f32)
            });
        }
        if self.relief > 0.0 {
            return self.map_bearings(places, interior, |count, smooth, bearing| {
                let light = 1.0 + self.relief * (bearing.light(self.height, self.line) - 1.0);
                let Pixel { ink, cover } = self.coloring.pixel(count, || smooth);
                ink.lit(light as f32).covering(cover)
            });
        }
        let escaped =
            |end: Orbit| self.coloring.pixel(end.count, || self.counter.dynamics.smooth(end));
        self.map_fates(places, Point::ZERO, |fate| fate.escape().map_or(interior, escaped))
    }
}

impl Sampler for EscapeSampler {
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()> {
        let pixels = match self.purpose {
            Purpose::Measuring => self.labels(places)?,
            Purpose::Viewing | Purpose::Listing => self.pixels(places)?,
        };
        out[..pixels.len()].copy_from_slice(&pixels);
        Ok(())
    }

    fn tone(&self) -> Tone {
        self.tone.clone()
    }

    fn detail(&self) -> Option<u64> {
        Some(self.counter.limit())
    }

    fn notice(&self) -> Option<&'static str> {
        if self.given_limit.is_some_and(|limit| limit > self.counter.limit()) {
            return Some(LIMIT_LOWERED);
        }
        let is_all_undecided = self.has_undecided.load(Relaxed) && !self.has_escapes.load(Relaxed);
        is_all_undecided.then_some(ALL_UNDECIDED)
    }

    fn is_past_precision(&self, _: &Lens) -> bool {
        false
    }
}
