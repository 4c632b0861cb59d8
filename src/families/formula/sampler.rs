//! The pixels of a typed formula for one viewport.
//!
//! A probe of the frame, the same at every picture size, settles `auto` iterations and the scale of
//! the colors.

use rayon::prelude::*;

use super::{
    ColorInputs, CompiledFormula, Formula,
    orbits::{Ending, Seeds},
};
use crate::{
    error::Result,
    families::escape_time::{EscapeColoring, Inside, InsideShade},
    figure::{Ink, InkValues, Lens, Pixel, PixelIndex, Purpose, Sampler, Table, Tone},
    geometry::{Point, Size, Viewport, point},
};

const PROBE: Size = Size::new(48, 32);
/// `auto` iterations lie between these, and let all but this share of the probe's escapes happen.
const AUTO_LIMITS: [u64; 2] = [256, 1 << 15];
const LATE_SHARE: f64 = 0.004;
/// The step of the differences that give the distance, in pixels.
const NUDGE: f64 = 1.0 / 16.0;
/// Fractint's corners are the centers of the corner pixels. In a picture of fewer columns than this,
/// that would make a pan jitter.
const MIN_FRACTINT_COLUMNS: usize = 320;

/// Computes a formula's pixels for one viewport.
pub struct FormulaSampler<'a> {
    rule: &'a CompiledFormula,
    lens: Lens,
    size: Size,
    limit: u64,
    /// The probe's counts, ascending.
    counts: Vec<f32>,
    tone: Tone,
    inside_shade: InsideShade,
}

impl<'a> FormulaSampler<'a> {
    pub fn new(formula: &'a Formula, viewport: &Viewport, lens: &Lens) -> Result<Self> {
        let rule = &*formula.rule;
        let frame = lens.anchor.clone().unwrap_or(viewport.frame.clone());
        let view = Viewport { frame, size: PROBE, pixel_aspect: 1.0, ..viewport.clone() };
        let mut probe = Self {
            rule,
            lens: Lens::new(&view, lens.purpose, &lens.job),
            size: PROBE,
            limit: 0,
            counts: Vec::new(),
            tone: Tone::Indexed,
            inside_shade: InsideShade::fitted(Vec::new()),
        };
        let given = formula.iterations.or(lens.settled_detail);
        let mut limit = given.unwrap_or(AUTO_LIMITS[0]);
        loop {
            probe.limit = if given.is_some() { limit } else { 4 * limit };
            let counts = probe.all_smooth_counts()?;
            let late = counts.len() - counts.partition_point(|&count| count <= limit as f32);
            if given.is_some()
                || limit >= AUTO_LIMITS[1]
                || late as f64 <= LATE_SHARE * PROBE.area() as f64
            {
                probe.counts = counts;
                probe.fit_colors()?;
                return Ok(Self { lens: lens.clone(), size: viewport.size, limit, ..probe });
            }
            limit *= 2;
        }
    }

    fn all_places(&self) -> Vec<PixelIndex> {
        (0..self.size.area()).map(|i| (i % self.size.width, i / self.size.width)).collect()
    }

    /// Fits the tone and the shading of the inside to this sampler's own pixels.
    fn fit_colors(&mut self) -> Result<()> {
        let ColorInputs::Textbook { colors, gathered, .. } = &self.rule.color_inputs else {
            return Ok(());
        };
        let mut values = self.counts.clone();
        if gathered.outputs().next().is_some() {
            let read = |ending: &Ending| match self.rule.smooth_count(ending) {
                Some(count) => (Some(gathered.ink_value(ending, count) as f32), None),
                None => (None, gathered.least_size(ending)),
            };
            let found = self.follow(&self.all_places(), Point::ZERO, read)?;
            values = found.iter().filter_map(|&(value, _)| value).collect();
            values.sort_by(f32::total_cmp);
            self.inside_shade =
                InsideShade::fitted(found.iter().filter_map(|&(_, size)| size).collect());
        }
        self.tone = colors.coloring.tone(values);
        Ok(())
    }

    fn all_smooth_counts(&self) -> Result<Vec<f32>> {
        let places = self.all_places();
        let parts =
            places.par_chunks(places.len() / 4).map(|part| self.smooth_counts(part, Point::ZERO));
        let all = parts.collect::<Result<Vec<_>>>()?.concat();
        let mut counts: Vec<f32> = all.into_iter().flatten().map(|count| count as f32).collect();
        counts.sort_by(f32::total_cmp);
        Ok(counts)
    }

    /// What `read` makes of the orbits of the pixels at `places`, each moved by `nudge`.
    fn follow<T: Clone + Default>(
        &self,
        places: &[PixelIndex],
        nudge: Point,
        read: impl Fn(&Ending) -> T,
    ) -> Result<Vec<T>> {
        let [columns, rows] = [self.size.width, self.size.height].map(|side| side as f64);
        let mut limit = self.limit;
        let mut spans_corners = false;
        if let ColorInputs::Fractint(scheme) = &self.rule.color_inputs {
            limit = scheme.steps(limit);
            spans_corners = self.size.width >= MIN_FRACTINT_COLUMNS && self.size.height > 1;
        }
        let seeds = |index: usize| -> Seeds {
            let (column, row) = (places[index].0 as f64, places[index].1 as f64);
            let place = if spans_corners {
                point(column * columns / (columns - 1.0), row * rows / (rows - 1.0))
            } else {
                point(column + 0.5, row + 0.5)
            };
            let at = self.lens.point_at(place + nudge);
            [at.re, at.im, column, row, columns, rows]
        };
        self.rule.follow(places.len(), seeds, limit, &self.lens.job, read)
    }

    fn smooth_counts(&self, places: &[PixelIndex], nudge: Point) -> Result<Vec<Option<f64>>> {
        self.follow(places, nudge, |ending| self.rule.smooth_count(ending))
    }

    /// Each pixel's distance from the boundary, in pixels; none inside. Counts grow by about one for
    /// each halving of the distance.
    fn distances(&self, places: &[PixelIndex]) -> Result<Vec<Option<f64>>> {
        let [here, right, below] = [Point::ZERO, point(NUDGE, 0.0), point(0.0, NUDGE)]
            .map(|nudge| self.smooth_counts(places, nudge));
        let distance = |((here, right), below): ((Option<f64>, Option<f64>), Option<f64>)| {
            let here = here?;
            let rise = |other: Option<f64>| other.map_or(f64::INFINITY, |other| other - here);
            Some(NUDGE / rise(right).hypot(rise(below)))
        };
        Ok(here?.into_iter().zip(right?).zip(below?).map(distance).collect())
    }

    /// The grid of whole counts, top row first, with 0 for an orbit that never stopped.
    pub fn write_counts(&self, table: &mut dyn Table) -> Result<()> {
        let Size { width, height } = self.size;
        for top in (0..height).step_by(64) {
            self.lens.job.step(top as f64 / height as f64)?;
            let rows = (top..height.min(top + 64)).into_par_iter().map(|row| {
                let places: Vec<PixelIndex> = (0..width).map(|column| (column, row)).collect();
                self.follow(&places, Point::ZERO, |ending| {
                    self.rule.count(ending).unwrap_or(0) as f64
                })
            });
            rows.collect::<Result<Vec<_>>>()?.iter().try_for_each(|row| table.row(row))?;
        }
        Ok(())
    }

    /// The pixels; none for those of a flat inside.
    fn pixels(&self, places: &[PixelIndex]) -> Result<Vec<Option<Pixel>>> {
        let by_distance = |pixel: &dyn Fn(Option<f64>) -> Pixel| -> Result<Vec<Option<Pixel>>> {
            Ok(self.distances(places)?.into_iter().map(pixel).map(Some).collect())
        };
        match &self.rule.color_inputs {
            _ if self.lens.purpose == Purpose::Measuring => by_distance(&|distance| {
                let is_clear = distance.is_none_or(|distance| distance > 0.5);
                Ink::new(distance.is_some().into()).covering(is_clear.into())
            }),
            ColorInputs::Textbook { colors, gathered, .. }
                if colors.coloring == EscapeColoring::Distance =>
            {
                let height = self.size.height as f64;
                let line = (height / 450.0).max(1.0);
                let mut pixels =
                    by_distance(&|distance| colors.distance_pixel(distance, line, height))?;
                if colors.inside == Inside::Shaded {
                    let sizes =
                        self.follow(places, Point::ZERO, |ending| gathered.least_size(ending))?;
                    for (pixel, size) in pixels.iter_mut().flatten().zip(sizes) {
                        if let Some(size) = size.filter(|_| pixel.is_interior()) {
                            pixel.ink.light = self.inside_shade.light(size);
                        }
                    }
                }
                Ok(pixels)
            }
            ColorInputs::Textbook { colors, gathered, .. } => {
                self.follow(places, Point::ZERO, |ending| {
                    let Some(count) = ending.count else {
                        let light = self.inside_shade.light(gathered.least_size(ending)?);
                        return Some(Ink::INTERIOR.lit(light).covering(1.0));
                    };
                    let value = || {
                        gathered
                            .ink_value(ending, self.rule.smooth_count(ending).unwrap_or_default())
                    };
                    Some(colors.coloring.pixel(count, value))
                })
            }
            ColorInputs::Fractint(scheme) => self.follow(places, Point::ZERO, |ending| {
                let [x, y] = self.rule.z.map(|part| ending.value(part));
                let least = self.counts.first().map_or(0, |&count| count as u64);
                Some(Ink::new(scheme.color(ending, point(x, y), least).into()).covering(1.0))
            }),
        }
    }
}

impl Sampler for FormulaSampler<'_> {
    fn fill(&self, places: &[PixelIndex], out: &mut [Pixel]) -> Result<()> {
        for (pixel, found) in out.iter_mut().zip(self.pixels(places)?) {
            *pixel = found.unwrap_or(Ink::INTERIOR.covering(1.0));
        }
        Ok(())
    }

    fn tone(&self) -> Tone {
        self.tone.clone()
    }

    fn ink_values(&self) -> InkValues {
        match self.rule.color_inputs {
            ColorInputs::Textbook { colors, .. } => colors.ink_values(),
            ColorInputs::Fractint(_) => InkValues::Counts,
        }
    }

    fn detail(&self) -> Option<u64> {
        Some(self.limit)
    }

    /// Conditions can make any pixel unlike those around it.
    fn has_specks(&self) -> bool {
        matches!(self.rule.color_inputs, ColorInputs::Fractint(_))
    }

    fn notice(&self) -> Option<&'static str> {
        let is_flat = self.counts.is_empty()
            && matches!(self.rule.color_inputs, ColorInputs::Textbook { .. });
        is_flat
            .then_some("`until` holds for hardly any point in view; change it, try start = c, or raise iterations")
    }
}

impl CompiledFormula {
    /// Whether the color of an orbit that never stops depends on its very last step.
    pub fn needs_last_step(&self) -> bool {
        matches!(&self.color_inputs, ColorInputs::Fractint(scheme) if scheme.needs_last_step())
    }

    fn count(&self, ending: &Ending) -> Option<u64> {
        match &self.color_inputs {
            ColorInputs::Textbook { .. } => ending.count,
            ColorInputs::Fractint(scheme) => scheme.count(ending),
        }
    }

    /// The count, less the share of the last step that was not needed to turn a comparison. That is
    /// continuous wherever the formula is.
    fn smooth_count(&self, ending: &Ending) -> Option<f64> {
        let count = self.count(ending)? as f64;
        let ColorInputs::Textbook { comparisons, .. } = &self.color_inputs else {
            return Some(count);
        };
        let spare = |&sides: &[_; 2]| {
            let now = sides.map(|side| ending.value(side));
            let before = sides.map(|side| ending.value_before(side));
            let are_sizes = now.iter().chain(&before).all(|&side| side > 0.0);
            let lead = |[a, b]: [f64; 2]| if are_sizes { (a / b).ln() } else { a - b };
            Some(lead(now) / (lead(now) - lead(before))).filter(|share| (0.0..=1.0).contains(share))
        };
        let spare = comparisons.iter().filter_map(spare).fold(0.0, f64::max);
        Some(if count > 1.0 { count - spare } else { count })
    }
}
