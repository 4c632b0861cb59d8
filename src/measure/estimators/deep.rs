//! Box counting far below the pixel, by sampling.
//!
//! A population of occupied boxes is halved, and the share of the parts that the figure meets
//! says by how much the count grows. An even choice of the parts goes on to the next size, each
//! standing for those that were dropped. The product of the growths estimates the count without
//! bias, at a cost that is the same for every octave. Nothing here knows the theory.

use std::{ops::Range, sync::Arc};

use rayon::prelude::*;

use super::{Count, Counted, Estimator, FitModel, Method, Options, PowerLaw, Scaling};
use crate::{
    error::{Error, Result, Setting, naming},
    figure::{
        limit::{Limit, Population},
        random::{RandomKey, Stream},
    },
    job::Job,
    measure::fit::{CustomFit, Fit, Trend},
};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Box counts of the figure itself, by sampling, far below the pixel",
    of_limit: Some(of_limit),
    ..Estimator::new(Method::Deep, "deep")
};

/// Independent populations, each on a grid of its own, for each unit of effort.
const POPULATIONS: usize = 16;
/// The octaves that are counted, unless the slope then still drifts and the limit has more.
const OCTAVES: usize = 42;
/// A limit with fewer octaves than this shows no more than a picture does.
const MIN_OCTAVES: usize = 16;
/// The largest box, in pixels, unless the figure is larger.
const TOP_SIZE: f64 = 2048.0;
/// The nanoseconds of work that one population may spend on one octave.
const WORK_PER_OCTAVE: f64 = 1.5e6;
/// Where even the fewest boxes cost more, the counting ends after this much work in all.
const MAX_WORK: f64 = 2e9;
/// How many boxes a population holds.
const BOXES: Range<f64> = 6.0..2500.0;
/// The error is this many standard errors: with 16 populations, it covers 99 cases in 100.
const COVERAGE: f64 = 3.0;
/// What is left of the slope's approach to its limit, in figures that seem to have reached it.
const BIAS: f64 = 0.001;
/// A slope that rises by less than this between the halves of a fit has settled.
const MIN_RISE: f64 = 0.004;

/// What each population found, from which the error of any fit follows.
#[derive(Debug)]
struct Replicates {
    /// The counts by population, and then by size as in the scaling.
    counts: Vec<Vec<f64>>,
    loses_boxes: bool,
}

/// One population, and the counts that it has given so far, from the largest size down.
struct PopulationRun<'a> {
    population: Box<dyn Population + 'a>,
    stream: Stream,
    held: usize,
    /// How many boxes each of those held stands for.
    weight: f64,
    counts: Vec<f64>,
}

impl<'a> PopulationRun<'a> {
    fn new(limit: &'a dyn Limit, top: f64, number: usize) -> Self {
        let mut stream = RandomKey::new(number as u64).stream();
        let population = limit.enclose(top, &mut stream);
        Self { population, stream, held: 1, weight: 1.0, counts: Vec::new() }
    }

    /// Keeps about `most` boxes, evenly, and halves those. Gives how many it kept and their work.
    fn advance(&mut self, most: f64, job: &Job) -> Result<(usize, f64)> {
        let share = (most / self.held as f64).min(1.0);
        let mut owed = self.stream.unit();
        let mut kept = 0;
        self.population.retain(&mut || {
            owed += share;
            let is_kept = owed >= 1.0;
            if is_kept {
                owed -= 1.0;
                kept += 1;
            }
            is_kept
        });
        self.weight /= share;
        let halving = self.population.halve(job)?;
        self.held = halving.held;
        self.counts.push(self.weight * halving.met);
        Ok((kept, halving.work))
    }
}

/// Counts the boxes of a limit, and shows `draft` the counts so far after each octave.
fn of_limit(
    limit: &dyn Limit,
    options: &Options,
    draft: &dyn Fn(Scaling),
    job: &Job,
) -> Result<Counted> {
    let effort = options.effort.map_or(1, usize::from);
    let too_hard = |cause| Error::new(cause).cure(naming("use ", Setting::Method, " boxes"));
    let around = limit.extent().log2().ceil().exp2();
    let is_speck = around > 0.0 && around < 1.0;
    let top = if is_speck { around } else { around.max(TOP_SIZE) };
    if limit.octaves() < MIN_OCTAVES {
        return Err(too_hard("its detail gets finer too slowly to magnify"));
    }
    // More octaves shrink the errors that more boxes cannot: those of waves and drift.
    let mut octaves = (OCTAVES + 3 * effort.min(32).ilog2() as usize).min(limit.octaves());
    let mut finished: Vec<Vec<f64>> = Vec::new();
    for batch in 0..effort {
        let numbers = batch * POPULATIONS..(batch + 1) * POPULATIONS;
        let mut runs: Vec<PopulationRun> =
            numbers.map(|number| PopulationRun::new(limit, top, number)).collect();
        let mut most = BOXES.end;
        let mut spent = 0.0;
        while runs[0].counts.len() <= octaves {
            let octave = runs[0].counts.len();
            // The further octaves get less work each, as there are so many.
            let work = if octave < OCTAVES { WORK_PER_OCTAVE } else { WORK_PER_OCTAVE / 4.0 };
            let (boxes, cost) = advance_all(&mut runs, most, job)?;
            most = (work * boxes as f64 / cost.max(1.0)).clamp(BOXES.start, BOXES.end);
            spent += cost;
            job.share(batch, effort).step(octave as f64 / octaves as f64)?;
            if batch == 0 {
                let counts: Vec<_> = runs.iter().map(|run| run.counts.clone()).collect();
                let so_far = pooled(limit, top, &counts);
                if octave == OCTAVES && trend(&so_far) != Trend::Settled {
                    octaves = limit.octaves();
                }
                if spent > MAX_WORK {
                    if octave < MIN_OCTAVES {
                        return Err(too_hard("its pieces pile up too densely to follow"));
                    }
                    octaves = octave;
                }
                draft(so_far);
            }
        }
        finished.extend(runs.into_iter().map(|run| run.counts));
    }
    let scaling = pooled(limit, top, &finished);
    if scaling.samples.len() < MIN_OCTAVES {
        return Err(Error::new("there is no boundary here to count").cure("move the view onto one"));
    }
    Ok(scaling.into())
}

/// Takes every population down an octave with at most `most` boxes. Gives how many boxes were
/// halved, and the work that took.
fn advance_all(runs: &mut [PopulationRun], most: f64, job: &Job) -> Result<(usize, f64)> {
    let done: Vec<(usize, f64)> =
        runs.par_iter_mut().map(|run| run.advance(most, job)).collect::<Result<_>>()?;
    Ok((done.iter().map(|(boxes, _)| boxes).sum(), done.iter().map(|(_, work)| work).sum()))
}

/// What the slope does over the finest two thirds of the octaves.
fn trend(scaling: &Scaling) -> Trend {
    let rows = scaling.samples.len();
    if rows < 12 { Trend::Settled } else { scaling.fit(0..2 * rows / 3 + 1).trend }
}

/// The mean of the populations' counts, to be fitted below the sizes at which the figure's outline
/// still shows.
fn pooled(limit: &dyn Limit, top: f64, counts: &[Vec<f64>]) -> Scaling {
    let mean =
        |octave: usize| counts.iter().map(|own| own[octave]).sum::<f64>() / counts.len() as f64;
    let octaves: Vec<usize> =
        (0..counts[0].len()).rev().filter(|&octave| mean(octave) > 0.0).collect();
    let samples = octaves
        .iter()
        .map(|&octave| Count { size: top / (octave as f64).exp2(), count: mean(octave) });
    let by_size = |own: &Vec<f64>| octaves.iter().map(|&octave| own[octave]).collect();
    let replicates = Arc::new(Replicates {
        counts: counts.iter().map(by_size).collect(),
        loses_boxes: limit.loses_boxes(),
    });
    let mut scaling = Scaling {
        model: FitModel::Custom(replicates.clone()),
        bias: BIAS,
        allowed: 0.0..=limit.dimensions() as f64,
        ..Scaling::new(samples, PowerLaw::COVERING)
    };
    if scaling.samples.len() >= MIN_OCTAVES {
        let rows = rows_to_fit(&scaling, &replicates);
        scaling.range = scaling.samples[rows.start].size..=scaling.samples[rows.end - 1].size;
    }
    scaling
}

/// The finest two thirds of the octaves or, if the slope drifts over those, the finest third.
fn rows_to_fit(scaling: &Scaling, replicates: &Replicates) -> Range<usize> {
    let rows = scaling.samples.len();
    if trend(scaling) != Trend::Settled {
        return 0..rows / 3 + 1;
    }
    // In a very uneven self-affine figure ever fewer boxes hold ever more of the count, and a
    // sample of them gets worse with depth. Then coarser octaves say more.
    let finest = 0..2 * rows / 3 + 1;
    let coarser = 2 * rows / 5..5 * rows / 6;
    let [fine, coarse] = [&finest, &coarser].map(|rows| replicates.slope(scaling, rows.clone()));
    if 1.5 * coarse.sampling.hypot(coarse.waves) < fine.sampling { coarser } else { finest }
}

/// A straight line through some of the counts.
struct Slope {
    dimension: f64,
    /// The standard error that sampling causes, and that of the counts' own waves about the line.
    sampling: f64,
    waves: f64,
}

impl CustomFit for Replicates {
    /// Fits a line to the pooled counts in `used`. Its error adds up what the populations disagree
    /// by, the waves about the line, and the drift of the slope.
    fn fit(&self, scaling: &Scaling, used: Range<usize>) -> Fit {
        let whole = self.slope(scaling, used.clone());
        let (rise, chance) = self.rise(scaling, &used);
        let is_drifting = rise.abs() > MIN_RISE.max(COVERAGE * chance);
        // A slope that still moves may have twice as far to go as it has just come.
        let drift = if is_drifting { 2.0 * rise.abs() } else { (rise.abs() - chance).max(0.0) };
        Fit {
            scatter: (COVERAGE * whole.sampling).hypot(2.0 * whole.waves).hypot(drift),
            trend: match (self.loses_boxes, is_drifting) {
                (false, false) => Trend::Settled,
                (false, true) if rise < 0.0 => Trend::Falling,
                _ => Trend::Rising,
            },
            ..scaling.regress(used)
        }
    }
}

impl Replicates {
    /// By how much the slope over `used` exceeds that of as many octaves just above them, and the
    /// standard error of that. If those are the figure's outline, the halves of `used` are
    /// compared.
    fn rise(&self, scaling: &Scaling, used: &Range<usize>) -> (f64, f64) {
        if used.len() < 6 {
            return (0.0, 0.0);
        }
        let last = used.end - 1;
        let above = last..last + used.len();
        let has_room = 3 * above.end <= 2 * scaling.samples.len() + 6;
        let middle = used.start.midpoint(last);
        let ranges = if has_room {
            [used.clone(), above]
        } else {
            [used.start..middle + 1, middle..used.end]
        };
        let [fine, coarse] = ranges.map(|range| self.slope(scaling, range));
        let chance = fine.sampling.hypot(coarse.sampling).hypot(fine.waves.min(coarse.waves));
        (fine.dimension - coarse.dimension, chance)
    }

    /// The line through the counts in `used`. Its sampling error is the jackknife's: from the
    /// slopes with each population left out.
    fn slope(&self, scaling: &Scaling, used: Range<usize>) -> Slope {
        let samples = &scaling.samples[used.clone()];
        let mean_size = samples.iter().map(|row| row.size.ln()).sum::<f64>() / used.len() as f64;
        let offsets: Vec<f64> = samples.iter().map(|row| row.size.ln() - mean_size).collect();
        let spread: f64 = offsets.iter().map(|offset| offset * offset).sum();
        let populations = self.counts.len() as f64;
        let without = |own: &Vec<f64>| {
            let rest =
                |(row, own): (&Count, &f64)| (populations * row.count - own).max(1e-3 * row.count);
            let logarithms = samples.iter().zip(&own[used.clone()]).map(rest).map(f64::ln);
            logarithms.zip(&offsets).map(|(y, x)| x * y).sum::<f64>() / spread
        };
        let slopes: Vec<f64> = self.counts.iter().map(without).collect();
        let mean = slopes.iter().sum::<f64>() / populations;
        let squares: f64 = slopes.iter().map(|slope| (slope - mean).powi(2)).sum();
        let freedom = used.len().saturating_sub(2).max(1) as f64;
        Slope {
            dimension: scaling.regress(used.clone()).dimension,
            sampling: (squares * (populations - 1.0) / populations).sqrt(),
            waves: scaling.misfit(used) / (freedom * spread).sqrt(),
        }
    }
}
