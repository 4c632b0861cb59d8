//! The error of a random figure, from how much its dimension scatters between seeds.

use super::{Fit, FitRange, Scaling};

/// The counts of the same scene with other seeds.
#[derive(Debug, Default)]
pub struct OtherSeeds {
    pub scalings: Vec<Scaling>,
    /// Whether the result is the mean of the seeds, or only takes its error from them.
    pub are_averaged: bool,
}

impl OtherSeeds {
    /// How many seeds are averaged, the scene's own included.
    pub fn averaged(&self) -> Option<usize> {
        self.are_averaged.then_some(self.scalings.len() + 1)
    }

    /// The dimension and its error, given the scene's `own` fit and the method's `bias`.
    pub fn estimate(&self, own: &Fit, bias: f64, range: FitRange) -> (f64, f64) {
        let fit = |scaling: &Scaling| Some(scaling.fit(scaling.samples_to_fit(range).ok()?));
        let fits: Vec<Fit> = self.scalings.iter().filter_map(fit).chain([own.clone()]).collect();
        if fits.len() == 1 {
            return (own.dimension, own.scatter.hypot(bias));
        }
        let count = fits.len() as f64;
        let mean = fits.iter().map(|fit| fit.dimension).sum::<f64>() / count;
        let squares: f64 = fits.iter().map(|fit| (fit.dimension - mean).powi(2)).sum();
        let deviation = (squares / (count - 1.0)).sqrt();
        if self.are_averaged {
            return (mean, deviation / count.sqrt());
        }
        // Two deviations cover 19 seeds in 20. The scatter within a fit is largely the same noise,
        // unless the counts bend, and then they bend for every seed.
        let mut scatters: Vec<f64> = fits.iter().map(|fit| fit.scatter).collect();
        scatters.sort_by(f64::total_cmp);
        (own.dimension, (2.0 * deviation).max(scatters[scatters.len() / 2]).hypot(bias))
    }
}
