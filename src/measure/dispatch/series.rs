//! Preparing a series: is it fit to be measured, and is it noise or a walk?

use super::{Counted, Task, required};
use crate::{
    error::{Error, Prose, Result, Setting, naming},
    job::Job,
    measure::{Notes, SeriesKind, estimators::evidence_of_walk, input::Series},
};

const MIN_VALUES: usize = 16;

/// With fewer values than this, the estimates scatter by more than 0.05.
const MIN_RELIABLE_VALUES: usize = 128;

/// A log-likelihood ratio below which neither kind of series is ruled out.
const MIN_EVIDENCE: f64 = 2.0;

impl Task<'_> {
    /// Counts the values, as noise or as a walk if that matters to the estimator.
    pub fn of_series(self, values: &[f64], job: &Job) -> Result<Counted> {
        let mut notes = Notes::default();
        let steps: Vec<f64> = values.array_windows().map(|[a, b]| b - a).collect();
        check(values, &steps, &mut notes)?;
        let mut counted = if let Some(of_series) = self.estimator.of_series {
            let kind = choose_kind(values, self.options.series, &mut notes);
            let (noise, taken_as, other) = match kind {
                SeriesKind::Noise => (values, "noise; D is that of their running sum", "walk"),
                SeriesKind::Walk => (&steps[..], "a walk; H is that of its steps", "noise"),
            };
            let decision =
                Prose::from(format!("the {} values are taken as {taken_as}", values.len()));
            notes.decide(decision.naming(" (", Setting::Series, &format!(" {other} overrides)")));
            job.step(0.3)?;
            let mut counted = of_series(&Series { values, kind, noise }, &job.part(0.3, 1.0))?;
            counted.scaling.allowed = 1.0..=2.0;
            counted.preparation.series = Some(kind);
            counted
        } else {
            required(self.estimator.of_values)?(values, self.options, job)?
        };
        counted.preparation.remedy = Some("use a longer series".into());
        Ok(counted.after(notes))
    }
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
        .cure(naming("choose another column with ", Setting::Column, "")));
    }
    if count < MIN_RELIABLE_VALUES {
        notes.warn(format!("the series is short: {count} values give only a rough H"));
    }
    Ok(())
}

/// The kind that was asked for, or else the likelier.
fn choose_kind(values: &[f64], asked: Option<SeriesKind>, notes: &mut Notes) -> SeriesKind {
    let evidence = evidence_of_walk(values);
    let likelier = if evidence > 0.0 { SeriesKind::Walk } else { SeriesKind::Noise };
    let is_clear = evidence.abs() >= MIN_EVIDENCE;
    if is_clear && asked.is_some_and(|asked| asked != likelier) {
        let doubt = Prose::from("the values look like the other kind of series");
        notes.warn(doubt.naming("; check ", Setting::Series, ""));
    } else if !is_clear && asked.is_none() {
        let doubt = "the data do not tell a rough walk from persistent noise, and H differs \
                     greatly between them";
        notes.warn(
            Prose::from(doubt).naming("; say which with ", Setting::Series, " noise").naming(
                " or ",
                Setting::Series,
                " walk",
            ),
        );
    }
    asked.unwrap_or(likelier)
}
