//! Allowing for the pen that a figure was drawn with.
//!
//! A pen wider than a pixel has already dilated the figure by its excess width, so the area at size
//! s less that excess is the area of the center lines at size s. A line that was traced along
//! pixels lacks its finer bends, and acts as if its excess were negative.
//!
//! The excess is the lesser of two estimates: the widest nib that fits into the strokes, and the
//! one with which the smallest boxes follow the same power law as the next. No nib fits ragged
//! strokes, and there it is the one that clearly straightens the counts. Each choice fades into the
//! next, so that D does not jump. The constants were chosen on random curves of known dimension.

mod nibs;

use self::nibs::{Fitting, is_filled, is_made_of_blocks, try_nibs};
use super::{
    Count, Mask, Notes, Scaling,
    covering::{self, HAIRLINE},
};
use crate::{
    error::{Prose, Result, Setting},
    job::Job,
    measure::FitRange,
};

/// A line one pixel wide has less than this [`Strokes::thickness`].
const THIN: f64 = 1.3;
/// A filled shape has more than this [`Strokes::thickness`].
const FILLED: f64 = 5.0;
const MAX_NIB: f64 = 48.0;
/// A nib that misses half the outline is about this much wider than the strokes.
const OVERSIZE: f64 = 1.3;
/// Below the first of these shares of the misfit, a pen has clearly straightened the counts, and
/// above the second it has not.
const STRAIGHTENED: [f64; 2] = [0.25, 0.45];
/// Allowing for a pen of this excess is a choice that the user should know of.
const NOTABLE: f64 = 3.0;
/// A line lacks more at larger sizes than its smallest boxes show, and a traced one more again.
const ROUGHNESS_GAIN: f64 = 0.3;
const TRACING_GAIN: f64 = 1.45;
/// With a larger share of tips, a figure is a cluster or a dust that its pixels show in full.
const MAX_TIPS: f64 = 0.12;
const MIN_EXCESS: f64 = -2.0;
/// An excess this small changes D by less than 0.01, and the counts are left as they are.
const NEGLIGIBLE: f64 = 0.15;
/// One picture of a random shape misses its D by about this over the root of a typical count.
const SAMPLING: f64 = 0.3;
/// The error in D if the pixels have clearly lost detail, which only a rough line has.
const LOST_DETAIL_ERROR: f64 = 0.051;
/// The error from lost detail shrinks for figures that are more pixels across than this.
const SMALL_FIGURE: f64 = 700.0;

/// The dilated areas of a figure in a picture, and the pen that is allowed for in them.
#[derive(Debug, Clone)]
pub struct Strokes {
    areas: Vec<Count>,
    extent: usize,
    /// How much wider than a pixel the pen is.
    pub excess: f64,
    /// Whether the excess was found from this figure alone.
    pub is_guess: bool,
    /// The error in D that the pixels' loss of detail leaves.
    doubt: f64,
}

impl Strokes {
    /// Counts the figure of `mask`, and finds the width of its pen unless that is given.
    pub fn count(mask: &Mask, width: Option<f64>, job: &Job) -> Result<Self> {
        let (areas, extent) = covering::dilated_areas(mask, job)?;
        let mut strokes =
            Self { areas, extent, excess: 0.0, is_guess: width.is_none(), doubt: 0.0 };
        match width {
            Some(width) => strokes.excess = width - HAIRLINE,
            None => strokes.find_pen(mask, job)?,
        }
        Ok(strokes)
    }

    /// The box counts of the center lines.
    pub fn scaling(&self) -> Scaling {
        let samples = self.areas.iter().filter_map(|&Count { size, .. }| {
            Some(Count { size, count: self.area_at(size - self.excess)? / (size * size) })
        });

        Scaling {
            bias: covering::BIAS.hypot(self.doubt),
            sampling: SAMPLING,
            ..covering::covering(samples, self.extent)
        }
    }

    /// Says what was allowed for, and what D would be without it.
    pub fn describe(&self, range: FitRange, notes: &mut Notes) {
        let drawn = Self { excess: 0.0, ..self.clone() }.scaling();
        let width = self.excess + HAIRLINE;
        let mut note = Prose::from(if self.excess > 0.0 {
            format!("strokes {width:.1} px wide are counted as their center lines")
        } else if self.excess < 0.0 {
            let lack = -self.excess;
            format!("thin lines lose detail to the pixels, so they are widened by {lack:.1} px")
        } else {
            return;
        });
        if let Ok(used) = drawn.samples_to_fit(range) {
            let dimension = format!(", D = {:.4}", drawn.fit(used).dimension);
            note = note.then("; as drawn").naming(" (", Setting::Stroke, " 1)").then(dimension);
        }
        if self.is_guess && self.excess >= NOTABLE { notes.warn(note) } else { notes.decide(note) }
    }

    /// Whether the figure is so much thicker than a line that its outline has a dimension of its
    /// own.
    pub fn has_interior(&self) -> bool {
        self.excess < 1.0 && self.thickness() > FILLED
    }

    /// The figure's area over half its perimeter, which is what growing by a pixel adds.
    fn thickness(&self) -> f64 {
        self.areas[0].count / (self.areas[1].count - self.areas[0].count)
    }

    /// The area dilated by a square of any side from the smallest that was counted to the largest.
    fn area_at(&self, size: f64) -> Option<f64> {
        let above = self.areas.get(self.areas.partition_point(|area| area.size < size))?;
        if above.size <= size {
            return Some(above.count);
        }
        let below = self.areas.iter().rfind(|area| area.size < size)?;
        let along = (size / below.size).ln() / (above.size / below.size).ln();
        Some(below.count * (above.count / below.count).powf(along))
    }

    /// The excess with which the areas at sizes 1 and 3 follow the power law that `larger` sizes
    /// show with a pen of excess `assumed`.
    fn excess_by_growth(&self, larger: [f64; 2], assumed: f64) -> Option<f64> {
        let growth = |[from, to]: [f64; 2]| Some((self.area_at(to)? / self.area_at(from)?).ln());
        // The area grows as (size + excess) to the power 2 − D.
        let power = growth(larger)? / ((larger[1] + assumed) / (larger[0] + assumed)).ln();
        Some(2.0 / (growth([1.0, 3.0])? / power.clamp(0.02, 2.0)).exp_m1() - 1.0)
    }

    /// The excess of the nib that the strokes were drawn with.
    fn nib(&self, Fitting { widest, too_wide, .. }: Fitting) -> f64 {
        let near_too_wide = (too_wide - OVERSIZE).max(0.0);
        let above_pen = (2.0 * too_wide).max(4.0);
        let by_growth = self.excess_by_growth([above_pen, 3.0 * above_pen], near_too_wide);
        widest.max(near_too_wide.min(by_growth.unwrap_or(0.0)))
    }

    /// The excess that makes the counts straightest, and from 0 to 1 how clearly it does.
    fn straightest(&self) -> (f64, f64) {
        let judged =
            self.areas.iter().filter(|area| (3.0..=self.extent as f64 / 4.0).contains(&area.size));
        if judged.clone().count() < 6 {
            return (0.0, 0.0);
        }
        let misfit = |excess: f64| {
            let moved = judged.clone().map(|area| Count { size: area.size + excess, ..*area });
            let scaling = covering::covering(moved.map(covering::boxes_in), self.extent);
            scaling.misfit(0..scaling.samples.len())
        };
        let candidates = (0..self.extent.min(400) / 5).map(|quarters| quarters as f64 / 4.0);
        let best = candidates.min_by(|&a, &b| misfit(a).total_cmp(&misfit(b))).unwrap_or(0.0);
        let [clear, unclear] = STRAIGHTENED;
        let share = misfit(best) / misfit(0.0).max(1e-9);
        (best, ((unclear - share) / (unclear - clear)).clamp(0.0, 1.0))
    }

    fn find_pen(&mut self, mask: &Mask, job: &Job) -> Result<()> {
        let is_thick = self.thickness() > THIN;
        if is_thick && (is_filled(mask) || is_made_of_blocks(mask)) {
            return Ok(());
        }
        let max_nib = (self.extent as f64 / 16.0).min(MAX_NIB);
        let fitting = if is_thick { try_nibs(mask, max_nib, job)? } else { Fitting::default() };
        let nib = self.nib(fitting);
        let Some(by_growth) = self.excess_by_growth([4.0, 8.0], nib) else { return Ok(()) };

        let shortfall = (nib - by_growth).max(0.0);
        let mut excess = nib - shortfall * (1.0 + ROUGHNESS_GAIN * shortfall);
        if excess < -NEGLIGIBLE {
            let tips = mask.tips().area() as f64 / mask.area() as f64;
            let is_line = fading(tips, MAX_TIPS) * fading(self.thickness(), 2.0 * FILLED);
            excess = (TRACING_GAIN * excess).max(MIN_EXCESS) * is_line;
        }
        self.doubt = self.doubt_about(nib, excess);
        if fitting.raggedness > 0.0 {
            let (straightest, clarity) = self.straightest();
            excess += fitting.raggedness * clarity * (straightest - excess.max(0.0)).max(0.0);
        }
        // Strokes that are wide beside the whole figure pass gradually into filled shapes.
        excess *= fading(nib, max_nib);
        if excess.abs() > NEGLIGIBLE {
            self.excess = (10.0 * excess).round() / 10.0;
        }
        Ok(())
    }

    /// The error in D that is left if the excess falls short of the nib. A shortfall of a fifth of
    /// a pixel is rounding, and one of three fifths is clearly roughness.
    fn doubt_about(&self, nib: f64, excess: f64) -> f64 {
        let roughness = ((nib - excess - 0.2) / 0.4).clamp(0.0, 1.0);
        let gain = if excess < 0.0 { TRACING_GAIN } else { 1.0 };
        LOST_DETAIL_ERROR * gain * roughness * (SMALL_FIGURE / self.extent as f64).min(1.0)
    }
}

/// 1 until `value` reaches two thirds of `limit`, and from there down to 0.
fn fading(value: f64, limit: f64) -> f64 {
    (3.0 * (1.0 - value / limit)).clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn excess(is_set: impl Fn(f64, f64) -> bool) -> f64 {
        let mask = Mask::from_fn(400, 400, |x, y| is_set(x as f64 - 200.0, y as f64 - 200.0));
        Strokes::count(&mask, None, &Job::default()).unwrap().excess
    }

    #[test]
    fn the_excess_follows_the_width_of_a_ring_without_a_jump() {
        let ring = |width: f64| excess(|x, y| (x.hypot(y) - 170.0).abs() < width / 2.0);
        let found: Vec<f64> = (4..28).map(|quarters| ring(f64::from(quarters) / 4.0)).collect();
        assert!(found.array_windows().all(|[a, b]| (b - a).abs() < 0.75), "{found:?}");
        // A square box grows a line of any direction by 4/π of its side on average.
        assert!((ring(6.0) + 1.0 - 6.0 * std::f64::consts::FRAC_PI_4).abs() < 0.7, "{found:?}");
    }

    #[test]
    fn discs_and_blocks_are_not_strokes() {
        assert!(excess(|x, y| x.hypot(y) < 150.0).abs() < 1e-9);
        assert!(excess(|x, y| (x.abs() as usize / 6) & (y.abs() as usize / 6) == 0).abs() < 1e-9);
    }
}
