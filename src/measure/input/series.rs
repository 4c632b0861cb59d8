//! Values at equal intervals, which are either a walk or the steps of one.

use clap::ValueEnum;

/// How the values of a series relate to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SeriesKind {
    /// Values that scatter about a level: the steps of a walk
    Noise,
    /// A running sum of steps
    Walk,
}

/// A series whose kind has been decided.
pub struct Series<'a> {
    /// The values as they were given.
    pub values: &'a [f64],
    pub kind: SeriesKind,
    /// The values if they are noise, and their differences if they are a walk.
    pub noise: &'a [f64],
}

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The walk whose steps are `noise` less its mean.
pub fn running_sum(noise: &[f64]) -> Vec<f64> {
    let drift = mean(noise);
    let mut position = 0.0;
    let advance = |step: &f64| {
        position += step - drift;
        position
    };
    noise.iter().map(advance).collect()
}
