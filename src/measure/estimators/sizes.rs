//! Counting at each of a list of sizes.

use rayon::prelude::*;

use super::{Count, geometric_sizes};
use crate::{error::Result, job::Job};

/// What `count` finds at each of `sizes`, on all threads.
pub fn count_in_parallel(
    sizes: &[usize],
    job: &Job,
    count: &(dyn Fn(usize) -> f64 + Sync),
) -> Result<Vec<Count>> {
    let sample =
        |&size: &usize| job.check().map(|()| Count { size: size as f64, count: count(size) });
    sizes.par_iter().map(sample).collect()
}

/// What `count` finds at each of `sizes`, one after the other, reporting the progress.
pub fn count_in_turn(
    sizes: &[usize],
    job: &Job,
    count: &mut dyn FnMut(usize) -> f64,
) -> Result<Vec<Count>> {
    let sample = |(index, &size): (usize, &usize)| {
        job.step(index as f64 / sizes.len() as f64)?;
        Ok(Count { size: size as f64, count: count(size) })
    };
    sizes.iter().enumerate().map(sample).collect()
}

/// The sizes that other programs take for a series of `length` values: every one from `smallest` to
/// 16, and then four an octave.
pub fn customary_sizes(smallest: usize, length: usize) -> Vec<usize> {
    let largest = (length / 4).max(6);
    (smallest..=largest.min(16)).chain(geometric_sizes(17, largest, 4)).collect()
}
