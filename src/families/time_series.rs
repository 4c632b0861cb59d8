//! Random curves of a given roughness, drawn as a graph.

mod axes;

use std::sync::Arc;

use axes::Axes;
use rustfft::FftPlanner;

use crate::{
    error::Result,
    figure::{
        DataKind, Detail, Drawing, Facts, Family, Figure, Ink, Lens, Meter, Purpose, RawData,
        Recipe, ShapeSink, Shapes, Table, Theory, random::RandomKey,
    },
    geometry::{Camera, Point, Viewport, point},
    job::Job,
    parameter::{Kind, Parameter, Values, choices, number},
};

choices! {
    /// How the random curve is made.
    enum Construction {
        Midpoint = "midpoint",
        Exact = "exact",
    }
}

const METHOD: Parameter =
    Parameter::new("method", "Method", Kind::choice::<Construction>(), "midpoint")
        .help("Midpoint displacement, or exact fractional Brownian motion.");
const HURST: Parameter = Parameter::new("hurst", "Hurst", Kind::number(0.01..=1.0, 0.05), "0.5")
    .help("H: near 0 the curve is rough, near 1 smooth.");
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=22), "10")
    .help("There are 2^depth + 1 values.");
const START: Parameter =
    Parameter::new("start", "Start", Kind::number(-1e6..=1e6, 0.1), "0").help("The value at 0.");
const END: Parameter = Parameter::new("end", "End", Kind::number(-1e6..=1e6, 0.1), "0")
    .or_auto("0")
    .help("The value at 1. Auto leaves it to chance.");

pub static FAMILY: Family = Family {
    name: "time-series",
    title: "Time series",
    summary: "A random curve that is as rough in the small as in the large.",
    parameters: &[METHOD, HURST, DEPTH, START, END],
    recipe: |values| Ok(Box::new(TimeSeries::new(values))),
};

/// The recipe for a random curve.
struct TimeSeries {
    method: Construction,
    hurst: f64,
    depth: usize,
    start: f64,
    end: Option<f64>,
}

impl TimeSeries {
    fn new(values: &Values) -> Self {
        Self {
            method: values.choice(&METHOD),
            hurst: values.number(&HURST),
            depth: values.count(&DEPTH),
            start: values.number(&START),
            end: values.number_or_auto(&END),
        }
    }

    fn values(&self, seed: u64) -> Vec<f64> {
        match self.method {
            Construction::Midpoint => self.displaced(RandomKey::new(seed)),
            Construction::Exact => self.pinned(&self.fractional_motion(RandomKey::new(seed))),
        }
    }

    /// Each level has a stream of its own, so a deeper curve refines a shallower, and H changes
    /// only the sizes of the displacements.
    fn displaced(&self, key: RandomKey) -> Vec<f64> {
        let last = 1 << self.depth;
        let mut values = vec![self.start; last + 1];
        values[last] = self.end.unwrap_or_else(|| self.start + key.child(0).stream().gaussian());
        for level in 1..=self.depth {
            let half = last >> level;
            let mut stream = key.child(level as u64).stream();
            let deviation = (half as f64 / last as f64).powf(self.hurst);
            for middle in (half..last).step_by(2 * half) {
                values[middle] = values[middle - half].midpoint(values[middle + half])
                    + deviation * stream.gaussian();
            }
        }
        values
    }

    /// From 0, with variance t^2H, by Davies and Harte's circulant embedding.
    fn fractional_motion(&self, key: RandomKey) -> Vec<f64> {
        let steps = 1usize << self.depth;
        let mut stream = key.stream();
        let covariance =
            |index: usize| noise_covariance(index.min(2 * steps - index) as f64, self.hurst);
        let mut spectrum: Vec<Point> =
            (0..2 * steps).map(|index| covariance(index).into()).collect();
        let transform = FftPlanner::new().plan_fft_forward(2 * steps);
        transform.process(&mut spectrum);
        for mode in &mut spectrum {
            *mode = point(stream.gaussian(), stream.gaussian())
                * (mode.re.max(0.0) / (2 * steps) as f64).sqrt();
        }
        transform.process(&mut spectrum);
        let scale = (steps as f64).powf(-self.hurst);
        let sums = spectrum[..steps].iter().scan(0.0, |sum, noise| {
            *sum += noise.re * scale;
            Some(*sum)
        });
        std::iter::once(0.0).chain(sums).collect()
    }

    /// Conditions the motion on its end, by way of each value's covariance with that.
    fn pinned(&self, motion: &[f64]) -> Vec<f64> {
        let last = motion.len() - 1;
        let miss = self.end.map_or(0.0, |end| end - self.start - motion[last]);
        let pin = |(index, value): (usize, &f64)| {
            let t = index as f64 / last as f64;
            self.start
                + value
                + miss * (t.powf(2.0 * self.hurst) + 1.0 - (1.0 - t).powf(2.0 * self.hurst)) / 2.0
        };
        let mut values: Vec<f64> = motion.iter().enumerate().map(pin).collect();
        values[last] = self.end.unwrap_or(values[last]);
        values
    }
}

/// Between unit steps of fractional Brownian motion that are `lag` apart.
fn noise_covariance(lag: f64, hurst: f64) -> f64 {
    // The second difference would drown in rounding at long lags, where its limit is as good.
    if lag > 2e3 {
        return hurst * (2.0 * hurst - 1.0) * lag.powf(2.0 * hurst - 2.0);
    }
    let variance = |lag: f64| lag.abs().powf(2.0 * hurst);
    variance(lag + 1.0).midpoint(variance(lag - 1.0)) - variance(lag)
}

impl Recipe for TimeSeries {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            data_kind: DataKind::Series,
            seconds_to_build: 6e-7 * f64::from(1 << self.depth),
            ..Facts::new(Detail::Stages(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        let theory = Theory::exact(
            2.0 - self.hurst,
            format!("H = {}: D = 2 − H", number::format(self.hurst)),
        )
        .counting(f64::from(1 << self.depth) + 1.0, "values");
        match self.method {
            Construction::Midpoint => theory
.noting("Midpoint displacement is true Brownian motion only at H = 0.5; elsewhere a measured H is off")
.with_caveat("midpoint displacement is fractional motion only at H = 0.5; set method=exact"),
            Construction::Exact => theory,
        }
    }

    fn build(&self, seed: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        let values = self.values(seed);
        Ok(Arc::new(Graph { axes: Axes::around(&values), values }))
    }
}

/// The values of a curve, with the axes that they are drawn between.
struct Graph {
    values: Vec<f64>,
    axes: Axes,
}

impl Graph {
    fn place(&self, index: usize) -> Point {
        self.axes.place(self.time(index), self.values[index])
    }

    fn time(&self, index: usize) -> f64 {
        index as f64 / (self.values.len() - 1) as f64
    }
}

impl Shapes for Graph {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        if lens.purpose == Purpose::Viewing {
            self.axes.draw(lens, sink);
        }

        for index in 1..self.values.len() {
            if index.is_multiple_of(1024) {
                lens.job.check()?;
            }
            sink.line(self.place(index - 1), self.place(index), Ink::new(self.time(index)));
        }
        Ok(())
    }

    fn grain(&self) -> f64 {
        self.time(1)
    }

    fn estimate(&self, _: &Lens, meter: &mut Meter) {
        for index in meter.sample(self.values.len() - 1) {
            meter.line(self.place(index), self.place(index + 1), Ink::INTERIOR);
        }
    }
}

impl Figure for Graph {
    fn outline(&self, _: Camera) -> Vec<Point> {
        self.axes.outline()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let mut rows =
            self.values.iter().enumerate().map(|(index, &value)| [self.time(index), value]);
        Some(table.header(&["t", "value"]).and_then(|()| rows.try_for_each(|row| table.row(&row))))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        Some(RawData::Series(&self.values))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::values;

    fn series(settings: &[(&str, &str)], seed: u64) -> Vec<f64> {
        TimeSeries::new(&values(&FAMILY, settings)).values(seed)
    }

    fn mean_square(numbers: impl Iterator<Item = f64>) -> f64 {
        let (count, sum) =
            numbers.fold((0.0, 0.0), |(count, sum), number| (count + 1.0, sum + number * number));
        sum / count
    }

    #[test]
    fn midpoints_are_displaced_by_half_the_interval_to_the_power_h() {
        let curves: Vec<_> =
            (0..2000).map(|seed| series(&[("hurst", "0.3"), ("depth", "5")], seed)).collect();
        for half in [16, 8, 4, 2, 1] {
            let displacements = curves.iter().flat_map(|curve| {
                (half..32)
                    .step_by(2 * half)
                    .map(move |at| curve[at] - curve[at - half].midpoint(curve[at + half]))
            });
            let deviation = mean_square(displacements).sqrt();
            assert!(
                (deviation / (half as f64 / 32.0).powf(0.3) - 1.0).abs() < 0.05,
                "{half}: {deviation}"
            );
        }
    }

    #[test]
    fn a_deeper_curve_refines_the_shallower_between_the_given_ends() {
        let [coarse, fine] =
            ["4", "8"].map(|depth| series(&[("depth", depth), ("start", "1"), ("end", "-2")], 7));
        assert!(coarse.iter().eq(fine.iter().step_by(16)));
        assert_eq!((coarse.first(), coarse.last()), (Some(&1.0), Some(&-2.0)));
    }

    #[test]
    fn exact_increments_have_the_variance_of_their_lag() {
        for hurst in [0.2, 0.8] {
            let text = hurst.to_string();
            let settings = [("method", "exact"), ("hurst", &text), ("depth", "6"), ("end", "auto")];
            let curves: Vec<_> = (0..3000).map(|seed| series(&settings, seed)).collect();
            for lag in [1, 5, 32] {
                let variance = mean_square(curves.iter().map(|curve| curve[20 + lag] - curve[20]));
                assert!(
                    (variance / (lag as f64 / 64.0).powf(2.0 * hurst) - 1.0).abs() < 0.1,
                    "H {hurst}, lag {lag}"
                );
            }
        }
    }
}
