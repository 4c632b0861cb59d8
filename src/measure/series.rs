//! The Hurst exponent H of a series; the graph of its walk has D = 2 − H.

mod as_given;
mod embedding;
mod whittle;
mod windows;

pub use self::whittle::Periodogram;
use super::{Method, Notes, Options, SeriesKind, fit::Scaling, measurement::Findings};
use crate::{
    error::{Error, Result},
    job::Job,
};

const MIN_VALUES: usize = 16;

/// With fewer values, the estimates scatter by more than 0.05.
const MIN_RELIABLE_VALUES: usize = 128;

/// A log-likelihood ratio below which neither kind of series is ruled out.
const MIN_EVIDENCE: f64 = 2.0;

/// Decides whether the values are noise or a walk, and counts them by the chosen method.
pub fn scaling(
    values: &[f64],
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let steps: Vec<f64> = values.array_windows().map(|[a, b]| b - a).collect();
    check(values, &steps, &mut findings.notes)?;
    findings.remedy = "use a longer series".into();
    if findings.method == Method::Correlation {
        return embedding::scaling(values, options, &mut findings.notes, job);
    }
    let kind = choose_kind(values, options.series, &mut findings.notes);
    findings.series = Some(kind);
    let (noise, decision) = match kind {
        SeriesKind::Noise => (values, "noise; D is that of their running sum (--series walk"),
        SeriesKind::Walk => (&steps[..], "a walk; H is that of its steps (--series noise"),
    };
    findings
        .notes
        .decide(format!("the {} values are taken as {decision} overrides)", values.len()));
    job.step(0.3)?;
    as_given::add(values, findings, &job.part(0.3, 0.7))?;
    let job = &job.part(0.7, 1.0);
    let scaling = match findings.method {
        Method::Dfa => windows::detrended_fluctuation(&running_sum(noise), job)?,
        Method::Higuchi if kind == SeriesKind::Walk => windows::curve_length(values, job)?,
        Method::Higuchi => windows::curve_length(&running_sum(noise), job)?,
        Method::Rs => {
            findings.notes.warn("`rs` is biased toward H = 0.7 by up to 0.1; `whittle` is not");
            windows::rescaled_range(noise, job)?
        }
        _ => Periodogram::new(noise).scaling(&mut findings.notes),
    };
    Ok(Scaling { allowed: 1.0..=2.0, ..scaling })
}

/// Refuses a series that is too short or too regular to measure, and warns of a short one.
fn check(values: &[f64], steps: &[f64], notes: &mut Notes) -> Result<()> {
    let count = values.len();
    if count < MIN_VALUES {
        return Err(Error::new(format!("the series is too short: it has {count} values"))
            .cure(format!("give at least {MIN_VALUES}, and some hundreds for a useful result")));
    }
    let rounding = 8.0 * f64::EPSILON * values.iter().fold(0.0, |most, v| v.abs().max(most));
    if steps.iter().all(|step| (step - steps[0]).abs() <= rounding) {
        let shape = if steps[0].abs() <= rounding { "constant" } else { "a straight line" };
        return Err(Error::new(format!(
            "the series is {shape}, so it has no roughness to measure"
        ))
        .cure("choose another column with --column"));
    }
    if count < MIN_RELIABLE_VALUES {
        notes.warn(format!("the series is short: {count} values give only a rough H"));
    }
    Ok(())
}

/// The kind that was asked for, or else the likelier.
fn choose_kind(values: &[f64], asked: Option<SeriesKind>, notes: &mut Notes) -> SeriesKind {
    let evidence = Periodogram::new(values).evidence_of_walk();
    let likelier = if evidence > 0.0 { SeriesKind::Walk } else { SeriesKind::Noise };
    let is_clear = evidence.abs() >= MIN_EVIDENCE;
    if is_clear && asked.is_some_and(|asked| asked != likelier) {
        notes.warn("the values look like the other kind of series; check --series");
    } else if !is_clear && asked.is_none() {
        notes.warn(
            "the data do not tell a rough walk from persistent noise, and H differs greatly \
             between them; say which with --series noise or --series walk",
        );
    }
    asked.unwrap_or(likelier)
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The walk whose steps are `noise` less its mean.
fn running_sum(noise: &[f64]) -> Vec<f64> {
    let drift = mean(noise);
    let mut position = 0.0;
    let advance = |step: &f64| {
        position += step - drift;
        position
    };
    noise.iter().map(advance).collect()
}
