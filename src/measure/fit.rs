//! Counts at many sizes, the law that they should follow, and its least-squares fit.

mod companion;
mod seeds;

use std::{
    fmt::Debug,
    ops::{Range, RangeInclusive},
    panic::RefUnwindSafe,
    sync::Arc,
};

pub use self::{
    companion::{Companion, Estimate, Quantity, QuantityRole},
    seeds::OtherSeeds,
};
use crate::error::{Error, Result, Setting, naming};

/// To show a power law, the largest size of a fit must be this many times the smallest.
pub const MIN_SPAN: f64 = 4.0;

/// Local slopes that differ by less than this over two octaves lie on a plateau.
const PLATEAU: f64 = 0.02;

/// An estimator's counts at many sizes, with the rules for fitting a dimension to them.
#[derive(Debug, Clone)]
pub struct Scaling {
    /// Ascending in size; sizes and counts are positive.
    pub samples: Vec<Count>,
    pub law: PowerLaw,
    pub model: FitModel,
    /// The sizes to fit unless the user chooses others.
    pub range: RangeInclusive<f64>,
    /// The error that the method shows on exact shapes, which no residual reveals.
    pub bias: f64,
    /// How far one sample of a random shape is off, times the root of a typical count.
    pub sampling: f64,
    /// The dimensions that make sense for the method; a result outside them gets a warning.
    pub allowed: RangeInclusive<f64>,
}

/// What an estimator counted at one size, such as the boxes of that side which a figure occupies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Count {
    pub size: f64,
    pub count: f64,
}

/// How the slope of ln count on ln size gives the dimension: D = `base` + `gain` × slope.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PowerLaw {
    pub base: f64,
    pub gain: f64,
}

impl PowerLaw {
    /// count ∝ size^−D
    pub const COVERING: Self = Self { base: 0.0, gain: -1.0 };
    /// count ∝ size^D
    pub const MASS: Self = Self { base: 0.0, gain: 1.0 };
    /// count ∝ size^H, and D = 2 − H
    pub const HURST: Self = Self { base: 2.0, gain: -1.0 };

    pub fn dimension(self, slope: f64) -> f64 {
        self.base + self.gain * slope
    }
}

/// The curve that is fitted to ln count.
#[derive(Debug, Clone)]
pub enum FitModel {
    /// a + b ln size
    Line,
    /// A line about which the counts swing by their nature, so the local slopes tell nothing.
    Rippled,
    /// a + b ln size + c size, c ≥ 0. The last term absorbs boxes that overhang the figure's edge.
    LineWithEdge,
    /// A fit that the estimator brings along, since it knows more than the counts.
    Custom(Arc<dyn CustomFit>),
}

/// An estimator's own way to fit its counts.
pub trait CustomFit: Debug + Send + Sync + RefUnwindSafe {
    /// Fits the samples of `scaling` that are in `used`, which are at least two.
    fn fit(&self, scaling: &Scaling, used: Range<usize>) -> Fit;
}

/// The sizes to fit, ends included. An open end is the method's to choose.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct FitRange {
    pub smallest: Option<f64>,
    pub largest: Option<f64>,
}

impl FitRange {
    /// This range with its open ends taken from `default`.
    pub fn or(self, default: &RangeInclusive<f64>) -> RangeInclusive<f64> {
        self.smallest.unwrap_or(*default.start())..=self.largest.unwrap_or(*default.end())
    }
}

/// A model fitted to some of the samples.
#[derive(Debug, Clone)]
pub struct Fit {
    pub dimension: f64,
    /// The standard error and the spread of the local slopes, combined.
    pub scatter: f64,
    /// The model's ln count for every sample.
    pub curve: Vec<f64>,
    /// The c of the edge term; 0 if there is none.
    pub edge: f64,
    pub trend: Trend,
}

/// Whether the slope has come to rest at the smallest sizes. It takes many octaves to tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trend {
    Settled,
    /// The true dimension is greater.
    Rising,
    /// The true dimension is less.
    Falling,
}

impl Scaling {
    /// A scaling that fits a straight line to all of `samples`, less those that have no logarithm.
    pub fn new(samples: impl IntoIterator<Item = Count>, law: PowerLaw) -> Self {
        let has_logarithm = |value: f64| value.is_finite() && value > 0.0;
        let samples = samples.into_iter();
        Self {
            samples: samples.filter(|s| has_logarithm(s.size) && has_logarithm(s.count)).collect(),
            law,
            model: FitModel::Line,
            range: 0.0..=f64::INFINITY,
            bias: 0.0,
            sampling: 0.0,
            allowed: 0.0..=2.0,
        }
    }

    /// The smallest size whose count `is_enough`, or infinity if there is none.
    pub fn first_size_with(&self, is_enough: impl Fn(f64) -> bool) -> f64 {
        let first = self.samples.iter().find(|sample| is_enough(sample.count));
        first.map_or(f64::INFINITY, |sample| sample.size)
    }

    /// Keeps the default range at or above `size`.
    pub fn start_at(&mut self, size: f64) {
        self.range = self.range.start().max(size)..=*self.range.end();
    }

    /// Starts the default range at `size` or above. To make up for the sizes lost, its upper end
    /// may rise by up to an octave.
    pub fn keep_above(&mut self, size: f64) {
        let (start, end) = self.range.clone().into_inner();
        if size > start {
            self.range = size..=(16.0 * size).clamp(end, 2.0 * end);
        }
    }

    /// The part of the error that the residuals of a fit to `used` do not show.
    pub fn unseen_error(&self, used: &Range<usize>) -> f64 {
        let typical = (self.samples[used.start].count * self.samples[used.end - 1].count).sqrt();
        self.bias.hypot(self.sampling / typical.sqrt())
    }

    /// Multiplies every size by `unit`.
    pub fn scale_sizes(&mut self, unit: f64) {
        for sample in &mut self.samples {
            sample.size *= unit;
        }
        self.range = self.range.start() * unit..=self.range.end() * unit;
    }

    /// The indices of the samples in `range`, whose ends may be rounded as reports print them.
    pub fn within(&self, range: &RangeInclusive<f64>) -> Range<usize> {
        const ROUNDING: f64 = 1.0005;
        let start = self.samples.partition_point(|s| s.size * ROUNDING < *range.start());
        let end = self.samples.partition_point(|s| s.size <= range.end() * ROUNDING);
        start..end.max(start)
    }

    /// The indices of the samples in `range`, with its open ends chosen by the method.
    pub fn samples_to_fit(&self, range: FitRange) -> Result<Range<usize>> {
        let [first, .., last] = self.samples[..] else {
            return Err(Error::new("there is too little here to count at two sizes")
                .cure("use a larger input, with more detail"));
        };
        // If the method's default range leaves too few sizes, drop its upper end, and then both.
        let everything = first.size..=last.size;
        let attempts =
            [(&self.range, 3), (&(*self.range.start()..=last.size), 3), (&everything, 2)];
        for (default, fewest) in attempts {
            let used = self.within(&range.or(default));
            if used.len() >= fewest {
                return Ok(used);
            }
        }
        let smallest = if first.size < 1e-3 {
            format!("{:.4e}", first.size)
        } else {
            format!("{:.4}", first.size)
        };
        let cure = naming("widen ", Setting::Fit, &format!(" within {smallest}..{:.4}", last.size));
        Err(Error::new("the fit range holds fewer than two sizes").cure(cure))
    }

    /// The dimension over the default range, if that holds two sizes.
    pub fn dimension(&self) -> Option<f64> {
        let used = self.within(&self.range);
        (used.len() > 1).then(|| self.regress(used).dimension)
    }

    /// Fits the model to the samples in `used`, which are at least two.
    pub fn fit(&self, used: Range<usize>) -> Fit {
        match &self.model {
            FitModel::Custom(model) => model.fit(self, used),
            FitModel::Line | FitModel::Rippled | FitModel::LineWithEdge => self.regress(used),
        }
    }

    /// The slope from sample `index` to the first one twice as large, or to the last before `end`.
    ///
    /// An octave is what textbooks use, and is wide enough not to be noise.
    pub fn local_slope(&self, index: usize, end: usize, y: impl Fn(usize) -> f64) -> Option<f64> {
        let size = |index: usize| self.samples[index].size;
        let later = index + 1..end;
        let other = later.clone().find(|&i| size(i) > 1.9 * size(index)).or(later.last())?;
        Some((y(other) - y(index)) / (size(other) / size(index)).ln())
    }

    /// The root of the summed squares of the residuals in `used`, which are at least two.
    pub fn misfit(&self, used: Range<usize>) -> f64 {
        let curve = self.regress(used.clone()).curve;
        used.map(|i| (self.samples[i].count.ln() - curve[i]).powi(2)).sum::<f64>().sqrt()
    }

    /// Least squares of ln count on ln size and, if the model has one, on the edge term.
    pub fn regress(&self, used: Range<usize>) -> Fit {
        let (first, last) = (self.samples[used.start].size, self.samples[used.end - 1].size);
        let centered = |value: &dyn Fn(&Count) -> f64| {
            let mean =
                self.samples[used.clone()].iter().map(value).sum::<f64>() / used.len() as f64;
            (self.samples.iter().map(|sample| value(sample) - mean).collect::<Vec<_>>(), mean)
        };
        let dot = |a: &[f64], b: &[f64]| used.clone().map(|i| a[i] * b[i]).sum::<f64>();
        let (x, _) = centered(&|sample| sample.size.ln());
        let (y, mean_y) = centered(&|sample| sample.count.ln());
        let (edge, _) = centered(&|sample| sample.size / last);
        let (xx, xe, ee) = (dot(&x, &x), dot(&x, &edge), dot(&edge, &edge));

        let (xy, ey) = (dot(&x, &y), dot(&edge, &y));
        let determinant = xx * ee - xe * xe;
        let bend = (ey * xx - xy * xe) / determinant;
        // An edge can only add boxes, and over a short range it cannot be told from the slope.
        let with_edge = matches!(self.model, FitModel::LineWithEdge)
            && bend > 0.0
            && used.len() > 4
            && last >= 3.0 * first;
        let mut bend = if with_edge { bend } else { 0.0 };
        let leverage = if with_edge { ee / determinant } else { 1.0 / xx };
        let mut slope = (xy - bend * xe) / xx;
        let slopes: Vec<f64> =
            used.clone().filter_map(|i| self.local_slope(i, used.end, |i| y[i])).collect();
        let finest =
            self.samples[used.clone()].partition_point(|sample| sample.size <= 4.0 * first);
        if with_edge && last >= 16.0 * first && overshoots(slope, &slopes, finest) {
            slope = steepest(&slopes);
            bend = (ey - slope * xe) / ee;
        }

        let line: Vec<f64> = x.iter().zip(&edge).map(|(x, e)| slope * x + bend * e).collect();
        let residuals: Vec<f64> = y.iter().zip(&line).map(|(y, line)| y - line).collect();
        let freedom = (used.len() - 2 - usize::from(with_edge)).max(1);
        let variance = dot(&residuals, &residuals) / freedom as f64 * leverage;

        let mean = slopes.iter().sum::<f64>() / slopes.len() as f64;
        let spread = slopes.iter().map(|s| (s - mean).powi(2)).sum::<f64>() / slopes.len() as f64;
        let spread = if matches!(self.model, FitModel::Rippled) { variance } else { spread };
        Fit {
            trend: Trend::Settled,
            edge: bend / last,
            dimension: self.law.dimension(slope),
            scatter: self.law.gain.abs() * (variance + spread).sqrt(),
            curve: line.iter().map(|line| mean_y + line).collect(),
        }
    }
}

fn steepest(slopes: &[f64]) -> f64 {
    slopes.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Whether the edge term has lifted a fitted `slope` well above a plateau on which the `finest` of
/// the `local` slopes lie. A real edge term would still show in those.
fn overshoots(slope: f64, local: &[f64], finest: usize) -> bool {
    let finest = &local[..finest.min(local.len())];
    let change = finest.iter().copied().fold(f64::NEG_INFINITY, f64::max) - steepest(finest);
    change < PLATEAU && slope < steepest(local) - 1.3 * PLATEAU
}

/// Whole sizes from `smallest` to `largest`, about `per_octave` of them to each doubling.
pub fn geometric_sizes(smallest: usize, largest: usize, per_octave: u32) -> Vec<usize> {
    let rounded =
        (0..).map(|step| (f64::from(step) / f64::from(per_octave)).exp2().round() as usize);
    let mut sizes: Vec<usize> =
        rounded.take_while(|&size| size <= largest).filter(|&size| size >= smallest).collect();
    sizes.dedup();
    sizes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn scaling(count: impl Fn(f64) -> f64) -> Scaling {
        let sizes = geometric_sizes(1, 256, 4).into_iter().map(|size| size as f64);
        Scaling::new(sizes.map(|size| Count { size, count: count(size) }), PowerLaw::COVERING)
    }

    #[test]
    fn the_edge_term_is_separated_from_the_slope() {
        let bent = scaling(|size| 9e4 * size.powf(-1.5) * (size / 300.0).exp());
        assert!(bent.dimension().unwrap() < 1.45);
        let corrected = Scaling { model: FitModel::LineWithEdge, ..bent };
        assert!((corrected.dimension().unwrap() - 1.5).abs() < 1e-9);
    }

    #[test]
    fn the_scatter_covers_the_local_slopes() {
        // Slope 1 below size 16, slope 2 above.
        let broken = scaling(|size| if size < 16.0 { 16.0 / size } else { (16.0 / size).powi(2) });
        let fit = broken.fit(0..broken.samples.len());
        assert!((0.4..0.6).contains(&fit.scatter), "{}", fit.scatter);
    }
}
