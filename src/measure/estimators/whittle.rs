//! Whittle's estimate: the H whose spectrum of fractional Gaussian noise makes the periodogram
//! most likely. It costs one FFT; the search then runs over a few thousand bands at most.

use std::{
    f64::consts::{PI, TAU},
    ops::Range,
    sync::Arc,
};

use rustfft::{FftPlanner, num_complex::Complex};

use super::{
    Count, Counted, Estimator, FitModel, Method, Notes, PowerLaw, Scaling,
    input::{SeriesKind, mean},
};
use crate::{
    error::{Prose, Setting},
    measure::fit::{CustomFit, Fit, Trend},
};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Whittle's likelihood for the spectrum of a series",
    labels: ("period", "power"),
    fits_alone: true,
    of_series: Some(|series, _| Ok(Periodogram::new(series.noise).counted())),
    ..Estimator::new(Method::Whittle, "whittle")
};

/// H is sought this close to 0 and to 1.
const MARGIN: f64 = 0.001;

/// As H nears 0 a walk becomes white noise, so the two are told apart only above this.
const MIN_WALK_HURST: f64 = 0.06;

/// Chance gives a frequency this many times its mean power once in e²⁰ tries.
const MAX_CHANCE_POWER: f64 = 20.0;

/// The power of a series at each frequency, in the rows that the table shows.
#[derive(Debug)]
struct Periodogram {
    /// The rows of the table, shortest periods first.
    rows: Vec<Vec<Band>>,
}

/// Neighboring Fourier frequencies, too close for the spectrum to differ between them.
#[derive(Debug, Clone, Copy)]
struct Band {
    /// The middle frequency, in radians a step.
    frequency: f64,
    power: f64,
    /// The number of Fourier frequencies in the band.
    width: f64,
}

/// The Hurst exponent that best explains the power in some bands.
struct HurstEstimate {
    hurst: f64,
    standard_error: f64,
    /// The negative log-likelihood, less a constant.
    cost: f64,
}

/// The log of how much likelier `values` are as a walk than as noise.
pub fn evidence_of_walk(values: &[f64]) -> f64 {
    let bands = Periodogram::new(values).rows.concat();
    estimate(&bands, SeriesKind::Noise).cost - estimate(&bands, SeriesKind::Walk).cost
}

impl Periodogram {
    fn new(values: &[f64]) -> Self {
        let count = values.len();
        let level = mean(values);
        let mut waves: Vec<Complex<f64>> = values.iter().map(|v| (v - level).into()).collect();
        FftPlanner::new().plan_fft_forward(count).process(&mut waves);
        let band = |indices: Range<usize>| {
            let width = indices.len() as f64;
            Band {
                frequency: PI * (indices.start + indices.end - 1) as f64 / count as f64,
                power: waves[indices].iter().map(Complex::norm_sqr).sum::<f64>()
                    / (width * TAU * count as f64),
                width,
            }
        };
        // Rows of half an octave, but of enough frequencies for their mean to be steady.
        let mut rows = Vec::new();
        let fewest = (count / 8).clamp(2, 8);
        let mut end = count.div_ceil(2);
        while end > 1 {
            let start = (end * 5 / 7).min(end.saturating_sub(fewest));
            let start = if start < fewest { 1 } else { start };
            let width = start.div_ceil(200);
            rows.push((start..end).step_by(width).map(|i| band(i..end.min(i + width))).collect());
            end = start;
        }
        Self { rows }
    }

    /// The power at each period, with a warning if it does not look like fractional noise.
    fn counted(mut self) -> Counted {
        let mut notes = Notes::default();
        let power = |row: &[Band]| average(row, |band| band.power);
        self.rows.retain(|row| power(row).is_normal());
        let hurst = estimate(&self.rows.concat(), SeriesKind::Noise).hurst;
        if !(0.01..0.99).contains(&hurst) {
            let doubt = "H is at the end of its range, so the series is not fractional noise or \
                         its walk; ";
            notes.warn(
                Prose::from(doubt)
                    .naming("check ", Setting::Series, ", and ")
                    .then("remove any trend or cycle"),
            );
        } else if let Some(period) = cycle(&self.rows.concat(), hurst) {
            notes.warn(format!(
                "a cycle of about {period:.0} steps stands out, and biases H; remove it first"
            ));
        }
        let samples = self.rows.iter().map(|row| Count {
            size: TAU / average(row, |band| band.frequency),
            count: power(row),
        });
        // At long periods, power grows as period^(2H − 1).
        let scaling = Scaling::new(samples, PowerLaw { base: 1.5, gain: -0.5 });
        Counted { notes, ..Scaling { model: FitModel::Custom(Arc::new(self)), ..scaling }.into() }
    }
}

impl CustomFit for Periodogram {
    fn fit(&self, _: &Scaling, used: Range<usize>) -> Fit {
        let bands = self.rows[used.clone()].concat();
        let HurstEstimate { hurst, standard_error, .. } = estimate(&bands, SeriesKind::Noise);
        // One law gives the same H at short and at long periods.
        let (short, long) = self.rows[used.clone()].split_at((used.len() / 2).min(4));
        let [short, long] = [short, long].map(|rows| estimate(&rows.concat(), SeriesKind::Noise));
        let shape = |band: &Band| spectrum(band.frequency, hurst, SeriesKind::Noise);
        let scale = average(&bands, |band| band.power / shape(band));
        Fit {
            edge: 0.0,
            trend: Trend::Settled,
            dimension: 2.0 - hurst,
            scatter: standard_error.hypot((short.hurst - long.hurst) / 2.0),
            curve: self.rows.iter().map(|row| (scale * average(row, shape)).ln()).collect(),
        }
    }
}

/// The period of a band with far more power than the law of this H allows it by chance.
fn cycle(bands: &[Band], hurst: f64) -> Option<f64> {
    let excess = |band: &Band| band.power / spectrum(band.frequency, hurst, SeriesKind::Noise);
    let strongest = bands.iter().max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
    (excess(strongest) > MAX_CHANCE_POWER * average(bands, excess))
        .then(|| TAU / strongest.frequency)
}

fn average(bands: &[Band], value: impl Fn(&Band) -> f64) -> f64 {
    let width: f64 = bands.iter().map(|band| band.width).sum();
    bands.iter().map(|band| band.width * value(band)).sum::<f64>() / width
}

fn estimate(bands: &[Band], kind: SeriesKind) -> HurstEstimate {
    let frequencies: f64 = bands.iter().map(|band| band.width).sum();
    let ln_shape = |band: &Band, hurst: f64| spectrum(band.frequency, hurst, kind).ln();
    // The variance is unknown, so it takes its likeliest value for each H.
    let cost = |hurst: f64| {
        let scale = average(bands, |band| band.power / spectrum(band.frequency, hurst, kind));
        frequencies * (scale.ln() + average(bands, |band| ln_shape(band, hurst)))
    };
    let least = if kind == SeriesKind::Walk { MIN_WALK_HURST } else { MARGIN };
    let hurst = minimize(cost, least, 1.0 - MARGIN);

    // Fisher's information is the variance of ∂ ln spectrum / ∂H, summed over the frequencies.
    let step = MARGIN / 2.0;
    let score = |band: &Band| (ln_shape(band, hurst + step) - ln_shape(band, hurst)) / step;
    let mean_score = average(bands, score);
    let information = frequencies * average(bands, |band| (score(band) - mean_score).powi(2));
    HurstEstimate { hurst, standard_error: information.sqrt().recip().min(0.5), cost: cost(hurst) }
}

/// The spectral density, up to a factor: a power law folded by sampling, Σ |λ + 2πk|^(−2H−1).
fn spectrum(frequency: f64, hurst: f64, kind: SeriesKind) -> f64 {
    const TERMS: u32 = 4;
    let exponent = 2.0 * hurst + 1.0;
    let one_side = |offset: f64| {
        let near: f64 = (1..=TERMS).map(|k| (TAU * f64::from(k) + offset).powf(-exponent)).sum();
        // The rest of the sum is an integral, with Euler and Maclaurin's first correction.
        let edge = TAU * (f64::from(TERMS) + 0.5) + offset;
        let correction = exponent * TAU / (24.0 * edge * edge);
        near + edge.powf(1.0 - exponent) * (1.0 / (TAU * (exponent - 1.0)) - correction)
    };
    let walk = frequency.powf(-exponent) + one_side(frequency) + one_side(-frequency);
    match kind {
        SeriesKind::Walk => walk,
        SeriesKind::Noise => walk * (frequency / 2.0).sin().powi(2),
    }
}

/// Golden-section search. The best point so far always lies on the `near` side of the middle.
fn minimize(cost: impl Fn(f64) -> f64, mut near: f64, mut far: f64) -> f64 {
    let section = |near: f64, far: f64| near + (far - near) / std::f64::consts::GOLDEN_RATIO;
    let mut best = section(far, near);
    let mut lowest = cost(best);
    while (far - near).abs() > 1e-6 {
        let probe = section(near, far);
        let value = cost(probe);
        if value < lowest {
            near = best;
            best = probe;
            lowest = value;
        } else {
            far = near;
            near = probe;
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn white_noise_has_a_flat_spectrum() {
        for frequency in [0.01, 1.0, 3.1] {
            assert!((spectrum(frequency, 0.5, SeriesKind::Noise) - 0.25).abs() < 1e-5);
        }
    }

    #[test]
    fn the_search_finds_inner_and_outer_minima() {
        for target in [0.03, 0.5, 0.837] {
            assert!((minimize(|x| (x - target).powi(2), 0.0, 1.0) - target).abs() < 1e-5);
        }
        assert!(minimize(|x| -x, 0.0, 1.0) > 0.9999);
    }
}
