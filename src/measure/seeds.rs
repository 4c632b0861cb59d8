//! Random figures. Their theory is about the average, so other seeds are measured too.

use rayon::prelude::*;

use super::{
    FitRange, Options,
    fit::{Fit, Scaling},
    measurement::Findings,
    scene,
};
use crate::{
    error::{Place, Result},
    job::Job,
    parameter::Step,
    scene::Scene,
};

/// The seconds of a core that the other seeds may take together, unless they are asked for.
const SECONDS: f64 = 1.5;
/// What measuring a figure takes once it is built.
const SECONDS_TO_COUNT: f64 = 0.05;
const OTHERS: std::ops::RangeInclusive<usize> = 5..=30;

/// The counts of the same scene with other seeds.
#[derive(Debug, Default)]
pub struct OtherSeeds {
    scalings: Vec<Scaling>,
    /// Whether the result is their mean, as `--repeats` asks, or only takes its error from them.
    are_averaged: bool,
}

impl OtherSeeds {
    pub fn is_empty(&self) -> bool {
        self.scalings.is_empty()
    }

    /// How many seeds are averaged, the scene's own included.
    pub fn averaged(&self) -> Option<usize> {
        self.are_averaged.then_some(self.scalings.len() + 1)
    }

    /// The dimension and its error, given the scene's `own` fit and the method's `bias`.
    pub fn estimate(&self, own: &Fit, bias: f64, range: FitRange) -> (f64, f64) {
        let fit = |scaling: &Scaling| Some(scaling.fit(scaling.samples_to_fit(range).ok()?));
        let fits: Vec<Fit> = self.scalings.iter().filter_map(fit).chain([own.clone()]).collect();
        if fits.len() == 1 {
            return (own.dimension, own.scatter.hypot(bias));
        }
        let count = fits.len() as f64;
        let mean = fits.iter().map(|fit| fit.dimension).sum::<f64>() / count;
        let squares: f64 = fits.iter().map(|fit| (fit.dimension - mean).powi(2)).sum();
        let deviation = (squares / (count - 1.0)).sqrt();
        if self.are_averaged {
            return (mean, deviation / count.sqrt());
        }
        // Two deviations cover 19 seeds in 20. The scatter within a fit is largely the same noise,
        // unless the counts bend, and then they bend for every seed.
        let mut scatters: Vec<f64> = fits.iter().map(|fit| fit.scatter).collect();
        scatters.sort_by(f64::total_cmp);
        (own.dimension, (2.0 * deviation).max(scatters[scatters.len() / 2]).hypot(bias))
    }
}

/// Measures the seeds that follow the scene's own, in the way that `findings` has settled.
pub fn measure_others(
    scene: &Scene,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<OtherSeeds> {
    let mut model = scene.clone();
    let count = match options.repeats {
        Some(repeats) => repeats.get() - 1,
        None => affordable(&mut model, options)?,
    };
    let measure = |offset: usize| {
        let mut other = model.clone();
        let seed = scene.seed().wrapping_add(offset as u64);
        other.set_seed(seed);
        let scaling =
            scene::counted(&other, options, &mut findings.clone(), &|_, _| (), &job.part(0.0, 0.0));
        scaling.map_err(|error| error.at(Place::Seed(seed)))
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
    findings.notes.decide(if options.repeats.is_some() {
        format!("D is the mean of {seeds} seeds from {}, with its standard error; the table is the first's", scene.seed())
    } else {
        let smaller = if model == *scene { "" } else { " with less detail" };
        format!("the error covers the scatter between {seeds} seeds{smaller}; --repeats N gives their mean")
    });
    Ok(OtherSeeds { scalings, are_averaged: options.repeats.is_some() })
}

/// Lowers the detail of `model` until a few seeds are quick, and gives the number that are. A
/// smaller figure scatters more, so the error errs on the safe side.
fn affordable(model: &mut Scene, options: &Options) -> Result<usize> {
    let pictures =
        options.size.map_or(1.0, |size| size.area() as f64 / scene::DEFAULT_SIZE.area() as f64);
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
