//! The generalized dimensions D(q), from the moments Σ pᵠ of the boxes' shares of the mass.
//!
//! Each order gives an effective number of boxes, (Σ pᵠ)^(1/(1−q)), which falls as size^−D(q); at
//! q = 1 that is the exponential of the entropy. Negative orders are left out: boxes that only
//! graze the figure decide them.

use std::ops::Range;

use rayon::prelude::*;

use super::{
    PointCloud, ValueGrid, boxes,
    fit::{Count, Scaling, geometric_sizes},
    gliding::RunningSums,
    measurement::Findings,
};
use crate::{error::Result, job::Job};

/// The orders are 0, ½, 1 … 5.
const ORDERS: usize = 11;
/// The index of the order q = 1, whose moment is the entropy.
const ENTROPY: usize = 2;

/// The generalized dimension D(q) of one order q, with its error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub q: f64,
    pub dimension: f64,
    pub error: f64,
}

/// For each size, the effective number of boxes at each order.
#[derive(Debug, Clone)]
pub struct EffectiveCounts(Vec<[f64; ORDERS]>);

impl EffectiveCounts {
    /// Fits every order over the samples in `used`, by the model of `scaling`, which holds order 0.
    pub fn spectrum(&self, scaling: &Scaling, used: &Range<usize>) -> Vec<Moment> {
        let at_order = |order: usize| {
            let mut scaling = scaling.clone();
            for (sample, counts) in scaling.samples.iter_mut().zip(&self.0) {
                sample.count = counts[order];
            }
            let fit = scaling.fit(used.clone());
            let error = fit.scatter.hypot(scaling.bias);
            Moment { q: order as f64 / 2.0, dimension: fit.dimension, error }
        };
        (0..ORDERS).map(at_order).collect()
    }
}

/// Moments of a picture of masses.
pub fn of_grid(masses: &ValueGrid, findings: &mut Findings, job: &Job) -> Result<Scaling> {
    let bounds = masses.occupied().figure_bounds()?;
    ValueGrid::check_size(bounds)?;
    let sums = RunningSums::new(&masses.cropped(bounds));
    let total = sums.mass([0, bounds.width], [0, bounds.height]);
    let at_size = |size: usize| {
        job.check()?;
        // Boxes overlap, so that the sums are means over about 16 positions of the grid.
        let stride = size.div_ceil(4);
        let spans = |length: usize| {
            let ends = (stride.div_ceil(2)..length + size).step_by(stride);
            ends.map(move |end| [end.saturating_sub(size), end.min(length)])
        };
        let mut moments = [0.0; ORDERS];
        let mut covered = 0.0;
        for rows in spans(bounds.height) {
            let masses = spans(bounds.width).map(|columns| sums.mass(columns, rows));
            for mass in masses.filter(|&mass| mass > 0.0) {
                covered += mass / total;
                for (moment, term) in moments.iter_mut().zip(terms(mass / total)) {
                    *moment += term;
                }
            }
        }
        Ok((size as f64, moments.map(|sum| sum / covered)))
    };
    let sizes = geometric_sizes(1, (bounds.longer_side() / 2).max(2), 4);
    let rows = sizes.into_par_iter().map(at_size).collect::<Result<Vec<_>>>()?;
    Ok(boxes::covering(store_moments(rows, findings), bounds.longer_side()))
}

/// Moments of points in space.
pub fn of_space(cloud: &PointCloud, findings: &mut Findings, job: &Job) -> Result<Scaling> {
    let total = cloud.len() as f64;
    let rows = cloud.box_sums(job, |mass| terms(mass / total))?;
    Ok(boxes::covering_space(store_moments(rows, findings), cloud))
}

/// What a box with this share of the mass adds to each moment.
fn terms(share: f64) -> [f64; ORDERS] {
    let root = share.sqrt();
    let mut power = 1.0;
    let mut terms = [0.0; ORDERS];
    for term in &mut terms {
        *term = power;
        power *= root;
    }
    terms[ENTROPY] = -share * share.ln();
    terms
}

/// Keeps every order for the spectrum, and returns order 0 for the table.
fn store_moments(rows: Vec<(f64, [f64; ORDERS])>, findings: &mut Findings) -> Vec<Count> {
    let effective_boxes = |moments: &[f64; ORDERS]| {
        std::array::from_fn(|order| match order {
            ENTROPY => moments[order].exp(),
            _ => moments[order].powf(1.0 / (1.0 - order as f64 / 2.0)),
        })
    };
    findings.notes.decide("D and the table are those of q = 0");
    findings.moments =
        Some(EffectiveCounts(rows.iter().map(|(_, sums)| effective_boxes(sums)).collect()));
    rows.into_iter().map(|(size, moments)| Count { size, count: moments[0] }).collect()
}
