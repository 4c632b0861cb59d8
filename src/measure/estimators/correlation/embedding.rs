//! A series as points: each value with some later ones, a fixed delay apart (Takens' embedding).

use super::{Counted, Options, USUAL_WORK, Vectors};
use crate::{
    error::{Error, Prose, Result, Setting, naming},
    job::Job,
    measure::{Notes, input::mean},
};

/// The most coordinates that are tried when their number is left open.
const MAX_TRIED: usize = 8;
/// D has settled once another coordinate raises it by less than this.
const SETTLED: f64 = 0.1;
/// How many values are studied to choose the delay and the number of coordinates.
const SAMPLE_VALUES: usize = 50_000;

/// The correlation sums of the embedded series.
pub fn count(values: &[f64], options: &Options, job: &Job) -> Result<Counted> {
    let mut notes = Notes::default();
    let sample = &values[..values.len().min(SAMPLE_VALUES)];
    let delay = options.delay.map_or_else(|| decorrelation_time(sample), usize::from);
    let dimensions = match options.embedding {
        Some(dimensions) => dimensions.get(),
        None => enough_dimensions(sample, delay, &mut notes, &job.part(0.0, 0.4))?,
    };
    notes.decide(
        Prose::from(format!("each point is {dimensions} values, {delay} apart"))
            .naming(" (", Setting::Embed, " and ")
            .naming("", Setting::Delay, " override)")
            .then("; points that are close in time make no pair"),
    );
    let scaling = embedded(values, dimensions, delay)?.scaling(USUAL_WORK, &job.part(0.4, 1.0))?;
    Ok(Counted { notes, ..scaling.into() })
}

fn embedded(values: &[f64], dimensions: usize, delay: usize) -> Result<Vectors<'_>> {
    let window = dimensions.saturating_mul(delay);
    if window > values.len() / 3 {
        return Err(Error::new(format!(
            "{} values are too few for points of {dimensions} values, {delay} apart",
            values.len()
        ))
        .cure(
            naming("lower ", Setting::Embed, " or ")
                .naming("", Setting::Delay, ", or ")
                .then("use a longer series"),
        ));
    }
    let count = values.len() - (dimensions - 1) * delay;
    Ok(Vectors { values, count, dimensions, step: 1, stride: delay, window })
}

/// The first lag at which the autocorrelation has fallen by 1/e.
fn decorrelation_time(values: &[f64]) -> usize {
    let level = mean(values);
    let covariance = |lag: usize| -> f64 {
        values.iter().zip(&values[lag..]).map(|(a, b)| (a - level) * (b - level)).sum()
    };
    let fallen = covariance(0) * (1.0 - (-1.0_f64).exp());
    let longest = (values.len() / (5 * MAX_TRIED)).max(1);
    (1..longest).find(|&lag| covariance(lag) < fallen).unwrap_or(longest)
}

/// The first number of coordinates that does not raise D.
fn enough_dimensions(values: &[f64], delay: usize, notes: &mut Notes, job: &Job) -> Result<usize> {
    let most = (values.len() / 3 / delay).clamp(2, MAX_TRIED);
    let mut before = f64::NEG_INFINITY;
    for dimensions in 2..=most {
        let part = job.share(dimensions - 2, most - 1);
        let scaling = embedded(values, dimensions, delay)?.scaling(USUAL_WORK / 5.0, &part)?;
        let Some(found) = scaling.dimension() else { break };
        if found - before < SETTLED {
            return Ok(dimensions);
        }
        before = found;
    }
    notes.warn(format!(
        "D does not settle with up to {most} coordinates, so it is not that of an attractor: \
         the series may be noise, or too short"
    ));
    Ok(most)
}
