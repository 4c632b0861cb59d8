//! The pixels of an escape-time field for one viewport.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use rayon::prelude::*;

use super::{
    EscapeTime,
    coloring::{ColorRules, EscapeColoring, Inside},
    counter::Counter,
    formula::{Fate, Orbit},
    probe::Probe,
    shading::Bearing,
    statistic::{InsideShade, Statistic, Stretch, TrapShape, least_height},
};
use crate::{
    error::Result,
    figure::{Ink, InkValues, Lens, Pixel, PixelIndex, Purpose, Sampler, Table, Tone},
    geometry::{Affine, Point, Size, Viewport, point},
    job::Job,
};

/// The step of the differences that give the distance for measuring, in pixels.
const NUDGE: f64 = 1.0 / 16.0;

const ALL_UNDECIDED: &str =
    "nothing in view escapes within the iteration limit; raise iterations, or zoom out";
const TOO_DEEP_FOR_ORBITS: &str = "stripes, traps and a shaded inside cannot follow a zoom this deep, so it is drawn smooth and flat";
const LIMIT_LOWERED: &str =
    "drawn with 20 million iterations, the most for a view this deep that has no period; zoom out";

/// Computes an escape-time field's pixels for one viewport.
pub struct EscapeSampler {
    counter: Counter,
    offsets: Affine,
    colors: ColorRules,
    /// Whether the colors are simpler than the scene asks for, since the view is too deep.
    is_simplified: bool,
    inside_shade: Option<InsideShade>,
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
        let mut colors = set.colors;
        let follows_orbits = colors.statistic().is_some() || colors.inside == Inside::Shaded;
        let is_simplified =
            follows_orbits && probe.frame.height.to_f64() < least_height(&set.dynamics);
        if is_simplified {
            colors.inside = Inside::Flat;
            if colors.statistic().is_some() {
                colors.coloring = EscapeColoring::Smooth;
            }
        }
        let height = viewport.size.height as f64;
        let mut sampler = Self {
            offsets: viewport.offsets(),
            colors,
            is_simplified,
            inside_shade: None,
            relief: if colors.coloring.can_be_lit() {
                set.shading.strength(probe.frame)
            } else {
                0.0
            },
            purpose: lens.purpose,
            height,
            line: (height / 900.0).max(0.5),
            tone: Tone::Plain,
            given_limit: set.iterations,
            has_escapes: ends().any(|end| end.count <= counter.limit()).into(),
            has_undecided: false.into(),
            job: lens.job.clone(),
            counter,
        };
        sampler.fit_colors(&probe.points, &fates)?;
        Ok(sampler)
    }

    /// Fits the tone and the shading of the inside to the points of the probe.
    fn fit_colors(&mut self, offsets: &[Point], fates: &[Fate]) -> Result<()> {
        let mut escaped = Vec::new();
        let mut inside = Vec::new();
        for (&offset, fate) in offsets.iter().zip(fates) {
            match fate.escape() {
                Some(end) => escaped.push((offset, self.counter.dynamics.smooth(end))),
                None => inside.push(offset),
            }
        }
        let mut values = match self.colors.statistic() {
            Some(statistic) => self.statistics(statistic, &escaped)?,
            None => escaped.iter().map(|&(_, count)| count as f32).collect(),
        };
        values.sort_by(f32::total_cmp);
        self.tone = self.colors.coloring.tone(values);
        if self.colors.inside == Inside::Shaded {
            self.inside_shade = Some(InsideShade::fitted(self.least_sizes(&inside)?));
        }
        Ok(())
    }

    /// The offset of a pixel's center from that of the view, in pixels along the plane's axes.
    fn offset(&self, (column, row): PixelIndex, nudge: Point) -> Point {
        self.offsets.apply(point(column as f64 + 0.5, row as f64 + 0.5) + nudge)
    }

    fn stretch(&self, offset: Point, points: f64) -> Stretch {
        Stretch { start: self.counter.dynamics.start(self.counter.point_at(offset)), points }
    }

    /// The values of the inks for orbits that escape, each given by its offset and its smooth count.
    fn statistics(&self, statistic: Statistic, escaped: &[(Point, f64)]) -> Result<Vec<f32>> {
        // Going on until |z| is about 250 keeps the last stripes as smooth as the count.
        let further = 1.0 + 2.0 / f64::from(self.counter.dynamics.power).log2();
        let stretch =
            |&(offset, count): &(Point, f64)| self.stretch(offset, (count + further).max(1.0));
        let stretches: Vec<Stretch> = escaped.iter().map(stretch).collect();
        let gathered = statistic.gather(&self.counter.dynamics, &stretches, &self.job)?;
        Ok(gathered.into_iter().map(|value| statistic.ink_value(value) as f32).collect())
    }

    /// The least |z| of each of the orbits at these offsets, which do not escape.
    fn least_sizes(&self, offsets: &[Point]) -> Result<Vec<f64>> {
        let steps = self.counter.limit().min(InsideShade::MAX_STEPS) as f64;
        let stretches: Vec<Stretch> =
            offsets.iter().map(|&offset| self.stretch(offset, steps)).collect();
        Statistic::LeastDistance(TrapShape::Point).gather(
            &self.counter.dynamics,
            &stretches,
            &self.job,
        )
    }

    /// What `shade` makes of the fates of the pixels at these places, each moved by `nudge`.
    fn map_fates<const N: usize, T: Copy>(
        &self,
        places: &[PixelIndex],
        nudge: Point,
        shade: impl Fn(&Fate<N>) -> T,
    ) -> Result<Vec<T>> {
        let offset = |&place: &PixelIndex| self.offset(place, nudge);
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
        let mut pixels = self.counted_pixels(places)?;
        let offset = |index: usize| self.offset(places[index], Point::ZERO);
        if let Some(statistic) = self.colors.statistic() {
            let outside: Vec<usize> =
                (0..pixels.len()).filter(|&index| !pixels[index].ink.value.is_nan()).collect();
            let escaped: Vec<_> = outside
                .iter()
                .map(|&index| (offset(index), pixels[index].ink.value.into()))
                .collect();
            for (index, value) in outside.into_iter().zip(self.statistics(statistic, &escaped)?) {
                pixels[index].ink.value = value;
            }
        }
        if let Some(shade) = self.inside_shade {
            let inside: Vec<usize> =
                (0..pixels.len()).filter(|&index| pixels[index].is_interior()).collect();
            let offsets: Vec<Point> = inside.iter().copied().map(offset).collect();
            for (index, size) in inside.into_iter().zip(self.least_sizes(&offsets)?) {
                pixels[index].ink.light = shade.light(size);
            }
        }
        Ok(pixels)
    }

    /// The pixels as the ends of their orbits color them.
    fn counted_pixels(&self, places: &[PixelIndex]) -> Result<Vec<Pixel>> {
        let interior = Ink::INTERIOR.covering(1.0);
        let coloring = self.colors.coloring;
        if coloring == EscapeColoring::Distance {
            let pixel =
                |distance| self.colors.distance_pixel(distance, 2.0 * self.line, self.height);
            return self
                .map_bearings(places, pixel(None), |_, _, bearing| pixel(Some(bearing.distance)));
        }
        if self.relief > 0.0 {
            return self.map_bearings(places, interior, |count, smooth, bearing| {
                let light = 1.0 + self.relief * (bearing.light(self.height, self.line) - 1.0);
                let Pixel { ink, cover } = coloring.pixel(count, || smooth);
                ink.lit(light as f32).covering(cover)
            });
        }
        let escaped = |end: Orbit| coloring.pixel(end.count, || self.counter.dynamics.smooth(end));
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

    fn ink_values(&self) -> InkValues {
        self.colors.ink_values()
    }

    fn detail(&self) -> Option<u64> {
        Some(self.counter.limit())
    }

    fn notice(&self) -> Option<&'static str> {
        if self.given_limit.is_some_and(|limit| limit > self.counter.limit()) {
            return Some(LIMIT_LOWERED);
        }
        if self.is_simplified {
            return Some(TOO_DEEP_FOR_ORBITS);
        }
        let is_all_undecided = self.has_undecided.load(Relaxed) && !self.has_escapes.load(Relaxed);
        is_all_undecided.then_some(ALL_UNDECIDED)
    }

    fn is_past_precision(&self, _: &Lens) -> bool {
        false
    }
}
