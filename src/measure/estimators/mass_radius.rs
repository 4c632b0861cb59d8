//! Mass against radius, which grows as radius^D. The cost is linear in the number of points.

use rayon::prelude::*;

use super::{
    Count, Counted, Estimator, Method, Options, PointCloud, PowerLaw, Scaling, geometric_sizes,
    input::{Coordinates, distance_squared, gyration},
};
use crate::{error::Result, figure::DataKind, job::Job, measure::fit::MIN_SPAN};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Mass against radius, for clusters",
    labels: ("radius", "mass"),
    best_for: Some(DataKind::Cluster),
    of_mask: Some(|mask, options, job| sandbox(&PointCloud::of_mask(mask), options, job)),
    of_points: Some(sandbox),
    of_cluster: Some(of_cluster),
    ..Estimator::new(Method::MassRadius, "mass-radius")
};

/// The typical difference in D between two clusters grown by the same rule.
const BIAS: f64 = 0.02;

/// The number of points around which mass is gathered.
const CENTERS: usize = 128;

/// A radius that holds fewer points than this measures their spacing, and not the figure.
const MIN_MASS: f64 = 30.0;

/// Beyond this share of the radius of gyration, mass is lost past the figure's edge.
const MAX_RADIUS_SHARE: f64 = 0.36;

/// The sandbox method is the steadier once its largest radius is this many times its smallest.
const MIN_SANDBOX_SPAN: f64 = 16.0;

/// Measures a cluster whose particles are in order of arrival. A large one is measured like any
/// cloud, and a smaller around its oldest particles. The radius of gyration works even for a tiny
/// one, but scatters three times as much from one cluster to the next.
fn of_cluster(cluster: &PointCloud, options: &Options, job: &Job) -> Result<Counted> {
    let growth = during_growth(cluster);
    let spans = |scaling: &Scaling, span: f64| *scaling.range.end() >= span * scaling.range.start();
    let mut counted = sandbox(cluster, options, job)?;
    if !spans(&counted.scaling, MIN_SANDBOX_SPAN) {
        let scaling = around_the_oldest(cluster, job)?;
        if !spans(&scaling, MIN_SPAN) {
            let decision = "the radius is that of gyration, of the particles that arrived first";
            return Ok(Counted::from(growth).deciding(decision));
        }
        counted = Counted::from(scaling).deciding("mass is averaged around the oldest particles");
    }
    if let Some(found) = growth.dimension() {
        counted.notes.decide(format!("the radius of gyration during growth gives D = {found:.4}"));
    }
    Ok(counted)
}

/// The mass around the particles that arrived first. Their surroundings have stopped growing, so
/// the radii can start at the nearest few neighbors and reach far out.
fn around_the_oldest(cluster: &PointCloud, job: &Job) -> Result<Scaling> {
    // In space, a cluster of this size still grows nearer to its middle.
    let (share, least_mass, reach) =
        if cluster.is_flat() { (0.6, 16.0, 0.71) } else { (0.2, 10.0, 0.85) };
    let oldest = &cluster.points()[..(share * cluster.len() as f64) as usize];
    let centers: Vec<Coordinates> =
        oldest.iter().copied().step_by(oldest.len().div_ceil(4 * CENTERS)).collect();
    let (_, gyration_radius) = gyration(cluster.points());
    let mut scaling = mass_around(cluster, &centers, gyration_radius, job)?;
    // At radii this small, the particle at the center is a part of the mass that matters.
    for sample in &mut scaling.samples {
        sample.count += 1.0;
    }
    scaling.range = first_holding(&scaling, least_mass)..=reach * gyration_radius;
    Ok(scaling)
}

/// The radius of gyration of a cluster's first n particles, against n.
fn during_growth(cluster: &PointCloud) -> Scaling {
    let points = cluster.points();
    let samples = geometric_sizes(1, points.len() / 4, 2).into_iter().rev().map(|share| {
        let mass = points.len() / share;
        Count { size: gyration(&points[..mass]).1, count: mass as f64 }
    });
    // A late particle near the center can shrink the radius.
    let mut largest = 0.0;
    let growing = samples.filter(|sample| {
        let grew = sample.size > largest;
        largest = sample.size.max(largest);
        grew
    });
    let mut scaling = mass_scaling(growing, cluster);
    scaling.start_at(first_holding(&scaling, (points.len() as f64 / 30.0).min(100.0)));
    scaling
}

/// The sandbox method: the mass within each radius, averaged around points in the inner half of the
/// figure.
fn sandbox(cloud: &PointCloud, _: &Options, job: &Job) -> Result<Counted> {
    let (middle, gyration_radius) = gyration(cloud.points());
    let centers = central_points(cloud.points(), middle);
    let decision = format!("mass is averaged around {} points of the inner half", centers.len());
    let mut scaling = mass_around(cloud, &centers, gyration_radius, job)?;
    scaling.range =
        first_holding(&scaling, MIN_MASS * cloud.weight())..=MAX_RADIUS_SHARE * gyration_radius;
    Ok(Counted::from(scaling).deciding(decision))
}

/// The mean mass within each radius of some `centers`, at four radii an octave.
fn mass_around(
    cloud: &PointCloud,
    centers: &[Coordinates],
    gyration_radius: f64,
    job: &Job,
) -> Result<Scaling> {
    let radii: Vec<f64> =
        (-44..=2).map(|step| gyration_radius * (f64::from(step) / 4.0).exp2()).collect();
    let squares: Vec<f64> = radii.iter().map(|radius| radius * radius).collect();
    let shells_around = |&center: &Coordinates| {
        job.check()?;
        let mut shells = vec![0_usize; radii.len() + 1];
        for &point in cloud.points() {
            let distance = distance_squared(point, center);
            shells[squares.partition_point(|&square| square < distance)] += 1;
        }
        Ok(shells)
    };
    let shells: Vec<Vec<usize>> = centers.par_iter().map(shells_around).collect::<Result<_>>()?;

    let samples = radii.iter().enumerate().filter_map(|(index, &size)| {
        // A center is not its own neighbor.
        let others: usize = shells.iter().map(|s| s[..=index].iter().sum::<usize>() - 1).sum();
        let mean = others as f64 / centers.len() as f64;
        (mean >= 1.0).then(|| Count { size, count: mean * cloud.weight() })
    });
    Ok(mass_scaling(samples, cloud))
}

/// An even choice from the half of `points` that is nearest to `middle`.
fn central_points(points: &[Coordinates], middle: Coordinates) -> Vec<Coordinates> {
    let mut nearest = points.to_vec();
    let nearer = |a: &Coordinates, b: &Coordinates| {
        distance_squared(*a, middle).total_cmp(&distance_squared(*b, middle))
    };
    let last = points.len() / 2;
    nearest.select_nth_unstable_by(last, nearer);
    nearest.truncate(last + 1);
    nearest.sort_by(nearer);
    nearest.into_iter().step_by((last + 1).div_ceil(CENTERS)).collect()
}

fn mass_scaling(samples: impl Iterator<Item = Count>, cloud: &PointCloud) -> Scaling {
    Scaling {
        bias: BIAS,
        allowed: 0.0..=cloud.embedding_dimension(),
        ..Scaling::new(samples, PowerLaw::MASS)
    }
}

/// The smallest radius that holds at least `mass`.
fn first_holding(scaling: &Scaling, mass: f64) -> f64 {
    scaling.first_size_with(|held| held >= mass)
}
