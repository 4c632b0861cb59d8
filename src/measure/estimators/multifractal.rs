//! The generalized dimensions D(q), from the moments Σ pᵠ of the boxes' shares of the mass.
//!
//! Each order gives an effective number of boxes, (Σ pᵠ)^(1/(1−q)), which falls as size^−D(q); at
//! q = 1 that is the exponential of the entropy. Negative orders are left out: boxes that only
//! graze the figure decide them.

use rayon::prelude::*;

use super::{
    Count, Counted, Estimator, Mask, Method, Options, PointCloud, Scaling, ValueGrid, covering,
    geometric_sizes, input::RunningSums,
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "The generalized dimensions D(q)",
    counts_boxes: true,
    of_mask: Some(of_mask),
    of_masses: Some(of_masses),
    of_points: Some(of_points),
    ..Estimator::new(Method::Multifractal, "multifractal")
};

/// The orders are 0, ½, 1 … 5.
const ORDERS: usize = 11;
/// The index of the order q = 1, whose moment is the entropy.
const ENTROPY: usize = 2;

fn of_mask(mask: &Mask, options: &Options, job: &Job) -> Result<Counted> {
    of_masses(&ValueGrid::of_mask(&mask.cropped(mask.figure_bounds()?))?, options, job)
}

fn of_masses(masses: &ValueGrid, _: &Options, job: &Job) -> Result<Counted> {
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
    Ok(with_orders(covering::covering(order_zero(&rows), bounds.longer_side()), &rows))
}

fn of_points(cloud: &PointCloud, _: &Options, job: &Job) -> Result<Counted> {
    let total = cloud.len() as f64;
    let rows = cloud.box_sums(job, |mass| terms(mass / total))?;
    Ok(with_orders(covering::covering_space(order_zero(&rows), cloud), &rows))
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

/// The moments of order 0, which are the numbers of occupied boxes.
fn order_zero(rows: &[(f64, [f64; ORDERS])]) -> impl Iterator<Item = Count> {
    rows.iter().map(|&(size, moments)| Count { size, count: moments[0] })
}

/// The `scaling` of order 0, with the effective number of boxes at every order beside it.
fn with_orders(scaling: Scaling, rows: &[(f64, [f64; ORDERS])]) -> Counted {
    let mut counted = Counted::from(scaling).deciding("D and the table are those of q = 0");
    for order in 0..ORDERS {
        let q = order as f64 / 2.0;
        let boxes = rows.iter().map(|(_, moments)| match order {
            ENTROPY => moments[order].exp(),
            _ => moments[order].powf(1.0 / (1.0 - q)),
        });
        counted.extras.orders.push((q, boxes.collect()));
    }
    counted
}
