//! The handle through which long work is canceled and reports its progress.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use crate::error::{Error, Result};

/// Progress is stored in millionths, because there are no atomic floats.
const COMPLETE: f64 = 1e6;

/// One piece of work. Clones share its cancel flag and its progress.
#[derive(Debug, Clone)]
pub struct Job {
    canceled: Arc<AtomicBool>,
    millionths: Arc<AtomicU32>,
    /// Where this part begins within the whole job, from 0 to 1.
    start: f64,
    /// The share of the whole job that this part makes up.
    span: f64,
}

impl Default for Job {
    fn default() -> Self {
        Self::canceled_by(Arc::default())
    }
}

impl Job {
    /// A job that stops when `flag` is raised, as a signal handler can do.
    pub fn canceled_by(flag: Arc<AtomicBool>) -> Self {
        Self { canceled: flag, millionths: Arc::default(), start: 0.0, span: 1.0 }
    }

    pub fn cancel(&self) {
        self.canceled.store(true, Relaxed);
    }

    pub fn is_canceled(&self) -> bool {
        self.canceled.load(Relaxed)
    }

    /// Fails once the job is canceled, so that `?` ends the work.
    pub fn check(&self) -> Result<()> {
        if self.is_canceled() { Err(Error::canceled()) } else { Ok(()) }
    }

    /// Notes that `fraction` of this part is done. Progress never goes back.
    pub fn report(&self, fraction: f64) {
        let done = self.start + self.span * fraction.clamp(0.0, 1.0);
        self.millionths.fetch_max((done * COMPLETE) as u32, Relaxed);
    }

    /// Reports `fraction` and checks for cancellation.
    pub fn step(&self, fraction: f64) -> Result<()> {
        self.report(fraction);
        self.check()
    }

    /// The share of this job between two fractions of it.
    pub fn part(&self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.span * from, span: self.span * (to - from), ..self.clone() }
    }

    /// The `index`th of `count` equal shares.
    pub fn share(&self, index: usize, count: usize) -> Self {
        self.part(index as f64 / count as f64, (index + 1) as f64 / count as f64)
    }

    /// Runs a first stage of unknown length, and returns its result with the part of this job that
    /// is left for the rest. A stage that reports no progress leaves all of it.
    pub fn then<T>(&self, stage: impl FnOnce(&Self) -> Result<T>) -> Result<(T, Self)> {
        let outcome = stage(&self.part(0.0, 0.95))?;
        let used = (self.progress() - self.start) / self.span.max(f64::MIN_POSITIVE);
        Ok((outcome, self.part(used.clamp(0.0, 0.95), 1.0)))
    }

    /// How much of the whole job is done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        f64::from(self.millionths.load(Relaxed)) / COMPLETE
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_report_into_the_whole_and_share_its_cancellation() {
        let job = Job::default();
        let part = job.part(0.5, 1.0).share(1, 2);
        part.report(0.5);
        assert!((job.progress() - 0.875).abs() < 1e-6);
        job.cancel();
        assert!(part.check().unwrap_err().is_canceled());
    }
}
