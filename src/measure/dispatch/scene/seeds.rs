//! Random figures. Their theory is about the average, so other seeds are measured too.

use rayon::prelude::*;

use super::{DEFAULT_SIZE, Options, Task};
use crate::{
    error::{Place, Prose, Result, Setting},
    job::Job,
    measure::fit::{OtherSeeds, Scaling},
    parameter::Step,
    scene::Scene,
};

/// The seconds of a core that the other seeds may take together, unless they are asked for.
const SECONDS: f64 = 1.5;
/// The seconds that counting a figure takes once it is built.
const SECONDS_TO_COUNT: f64 = 0.05;
/// How many other seeds are counted, unless they are asked for.
const OTHERS: std::ops::RangeInclusive<usize> = 5..=30;

/// Counts the seeds that follow the scene's own, and says what will be made of them.
pub fn count_others(scene: &Scene, task: Task, job: &Job) -> Result<(OtherSeeds, Prose)> {
    let Task { estimator, options, .. } = task;
    let mut model = scene.clone();
    let count = match options.repeats {
        Some(repeats) => repeats.get() - 1,
        None => affordable(&mut model, options)?,
    };
    let measure = |offset: usize| {
        let mut other = model.clone();
        let seed = scene.seed().wrapping_add(offset as u64);
        other.set_seed(seed);
        let task = Task { estimator, options, draft: &|_| () };
        let counted = task.count_one_seed(&other, &job.part(0.0, 0.0));
        counted.map(|counted| counted.scaling).map_err(|error| error.at(Place::Seed(seed)))
    };
    let mut scalings = Vec::new();
    let offsets: Vec<usize> = (1..=count).collect();
    // A few at a time, so that few figures are held at once.
    for batch in offsets.chunks(rayon::current_num_threads()) {
        let measured: Vec<Result<Scaling>> =
            batch.par_iter().map(|&offset| measure(offset)).collect();
        job.step(batch[batch.len() - 1] as f64 / count as f64)?;
        for scaling in measured {
            match scaling {
                Ok(scaling) => scalings.push(scaling),
                Err(error) if options.repeats.is_some() => return Err(error),
                // The decision below says how many there were.
                Err(_) => {}
            }
        }
    }
    let seeds = scalings.len() + 1;
    let are_averaged = options.repeats.is_some();
    let decision =
        if are_averaged {
            let mean = format!("D is the mean of {seeds} seeds from {}", scene.seed());
            Prose::from(mean).then(", with its standard error; the table is the first's")
        } else {
            let smaller = if model == *scene { "" } else { " with less detail" };
            Prose::from(format!("the error covers the scatter between {seeds} seeds{smaller}"))
                .naming("; ", Setting::Repeats, " N gives their mean")
        };
    Ok((OtherSeeds { scalings, are_averaged }, decision))
}

/// Lowers the detail of `model` until a few seeds are quick, and gives the number that are. A
/// smaller figure scatters more, so the error errs on the safe side.
fn affordable(model: &mut Scene, options: &Options) -> Result<usize> {
    let pictures = options.size.map_or(1.0, |size| size.area() as f64 / DEFAULT_SIZE.area() as f64);
    loop {
        let building = model.facts()?.seconds_to_build;
        let before = model.detail_level();
        if building > SECONDS / *OTHERS.start() as f64 {
            model.step_detail(Step::Down, None)?;
        }
        if model.detail_level() == before {
            let count = SECONDS / (building + SECONDS_TO_COUNT * pictures);
            return Ok((count as usize).clamp(*OTHERS.start(), *OTHERS.end()));
        }
    }
}
