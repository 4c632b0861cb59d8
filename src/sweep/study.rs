//! A table with one row for each frame: its values, and its theoretical and measured dimension.

use std::{
    io::Write,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
};

use rayon::prelude::*;

use super::Sweep;
use crate::{
    error::Result,
    files::records,
    job::Job,
    measure::{Options, Subject, Target, measure},
};

const RESULTS: [&str; 5] = ["theory", "dimension", "error", "method", "warnings"];

/// Measures every frame of the sweep's shard, and writes the results as CSV.
pub fn write(sweep: &Sweep, out: &mut dyn Write, job: &Job) -> Result<()> {
    let indices = sweep.indices();
    let done = AtomicUsize::new(0);
    let first = sweep.plan.scene(0)?;
    let varies_stage = sweep.plan.settings(0).iter().any(|(key, _)| first.is_stage_key(key));
    let target = if varies_stage { Target::Stage } else { sweep.target };
    let options =
        Options { size: sweep.page.map(|page| page.pixels), target, ..Options::default() };
    let row = |&index: &usize| -> Result<Vec<String>> {
        let scene = sweep.plan.scene(index)?;
        let theory =
            scene.theoretical_dimension().map(|theory| theory.to_string()).unwrap_or_default();
        let measured = match measure(
            &Subject::scene(scene.title().to_owned(), scene),
            &options,
            &job.part(0.0, 0.0),
        ) {
            Ok(found) => [
                found.dimension().to_string(),
                found.error().to_string(),
                found.method().to_string(),
                found.warnings().join(" | "),
            ],
            Err(error) => [String::new(), String::new(), String::new(), error.explanation()],
        };
        job.step((done.fetch_add(1, Relaxed) + 1) as f64 / indices.len() as f64)?;
        let values = sweep.plan.settings(index).into_iter().map(|(_, value)| value.to_owned());
        Ok([(index + 1).to_string()]
            .into_iter()
            .chain(values)
            .chain([theory])
            .chain(measured)
            .collect())
    };
    let keys = sweep.plan.settings(0).into_iter().map(|(key, _)| key);
    let mut rows =
        vec![["frame"].into_iter().chain(keys).chain(RESULTS).map(String::from).collect()];
    // Frames go in small batches to bound the memory: a rayon thread that waits inside one
    // measurement would otherwise start on the next frame, and the next.
    for batch in indices.chunks(2 * rayon::current_num_threads()) {
        rows.extend(batch.par_iter().map(row).collect::<Result<Vec<_>>>()?);
    }
    records::write(out, &rows)
}
