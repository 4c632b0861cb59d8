//! Grassberger and Procaccia's correlation dimension: the share of pairs of points that lie within
//! a radius grows as that radius to the power D.
//!
//! Each octave of radii takes one pass, over as large a random sample of the points as a fixed
//! number of comparisons allows. A grid keeps those to neighbors, so the sample grows as the radius
//! shrinks, and a few thousand points are counted exactly.

mod embedding;

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

use super::{Count, Counted, Estimator, Mask, Method, Options, PointCloud, PowerLaw, Scaling};
use crate::{error::Result, figure::DataKind, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Pairs of points within a radius; a series is embedded first",
    labels: ("radius", "share of pairs"),
    best_for: Some(DataKind::Orbit),
    of_mask: Some(of_mask),
    of_points: Some(of_points),
    of_values: Some(embedding::count),
    ..Estimator::new(Method::Correlation, "correlation")
};

/// Below this radius in pixels, the pairs of a mask show only its grid.
const MIN_RADIUS: f64 = 4.0;

/// About how many pairs are compared in one pass.
const USUAL_WORK: f64 = 1e7;
const OCTAVES: u32 = 14;
const RADII_PER_OCTAVE: usize = 4;
/// A radius with fewer pairs within it is too noisy to fit.
const MIN_PAIRS: f64 = 500.0;
/// The bits of a cell's key for each axis of the grid.
const AXIS_BITS: u32 = OCTAVES + 2;

/// Points with any number of coordinates, which lie `stride` apart in one list of values.
#[derive(Clone, Copy)]
struct Vectors<'a> {
    values: &'a [f64],
    count: usize,
    dimensions: usize,
    /// The distance in `values` from one point's first coordinate to the next point's.
    step: usize,
    /// The distance in `values` from one coordinate of a point to its next.
    stride: usize,
    /// Points that are no further apart than this in the list make no pair (Theiler's window).
    window: usize,
}

/// What one pass found.
#[derive(Default)]
struct Pairs {
    /// The pairs within the pass's radius, and within each smaller one down to half of it.
    within: [f64; RADII_PER_OCTAVE + 1],
    coinciding: f64,
    compared: f64,
}

fn of_mask(mask: &Mask, options: &Options, job: &Job) -> Result<Counted> {
    let mut counted = of_points(&PointCloud::of_mask(mask), options, job)?;
    counted.scaling.keep_above(MIN_RADIUS);
    Ok(counted)
}

fn of_points(cloud: &PointCloud, _: &Options, job: &Job) -> Result<Counted> {
    let vectors = Vectors {
        values: cloud.points().as_flattened(),
        count: cloud.len(),
        dimensions: cloud.embedding_dimension() as usize,
        step: 3,
        stride: 1,
        window: 0,
    };
    let decision = "D is the correlation dimension, which weighs a place by the points in it";
    Ok(Counted::from(vectors.scaling(USUAL_WORK, job)?).deciding(decision))
}

impl Vectors<'_> {
    /// The share of pairs within each radius, comparing about `work` pairs an octave.
    fn scaling(self, work: f64, job: &Job) -> Result<Scaling> {
        let mut order: Vec<usize> = (0..self.count).collect();
        order.shuffle(&mut Xoshiro256PlusPlus::seed_from_u64(1));
        let (corner, mut radius) = self.bounds();
        let mut samples = Vec::new();
        let mut least_share = 1.0;
        let mut share = 1.0;
        let mut sample_size = (2.0 * work).sqrt();
        for octave in 0..OCTAVES {
            job.step(f64::from(octave) / f64::from(OCTAVES))?;
            let chosen = &order[..self.count.min(sample_size as usize)];
            let pairs = self.pairs(chosen, &corner, radius);
            // Only ratios within one sample are used, so that its own luck cancels.
            let share_of = move |count: f64| share * count / pairs.within[0];
            for (step, &count) in pairs.within.iter().enumerate().skip(1) {
                let size = radius / (step as f64 / RADII_PER_OCTAVE as f64).exp2();
                samples.push(Count { size, count: share_of(count) });
                // Rounded values coincide, and then the smallest radii see only the rounding.
                if count >= MIN_PAIRS && count >= 20.0 * pairs.coinciding {
                    least_share = share_of(count);
                }
            }
            let innermost = pairs.within[RADII_PER_OCTAVE];
            if innermost < MIN_PAIRS / 4.0 || innermost < 2.0 * pairs.coinciding {
                break;
            }
            share = share_of(innermost);
            radius /= 2.0;
            sample_size = chosen.len() as f64 * (2.0 * work / pairs.compared).sqrt().min(8.0);
        }
        samples.reverse();

        // Near the size of the whole, pairs run out. Few points have to go nearer.
        let most_share = (100.0 * least_share).clamp(0.01, 0.2);
        let smallest = samples.iter().find(|sample| sample.count >= least_share);
        let largest = samples.iter().rfind(|sample| sample.count <= most_share);
        Ok(Scaling {
            range: smallest.map_or(0.0, |s| s.size)..=largest.map_or(0.0, |s| s.size),
            bias: 0.01 * self.dimensions as f64,
            allowed: 0.0..=self.dimensions as f64,
            ..Scaling::new(samples, PowerLaw::MASS)
        })
    }

    fn coordinate(&self, point: usize, axis: usize) -> f64 {
        self.values[point * self.step + axis * self.stride]
    }

    /// The least of each coordinate, and the length of the diagonal of the bounds.
    fn bounds(&self) -> (Vec<f64>, f64) {
        let mut corner = Vec::new();
        let mut diagonal: f64 = 0.0;
        for axis in 0..self.dimensions {
            let values = (0..self.count).map(|point| self.coordinate(point, axis));
            let least = values.clone().fold(f64::INFINITY, f64::min);
            diagonal = diagonal.hypot(values.fold(least, f64::max) - least);
            corner.push(least);
        }
        (corner, diagonal)
    }

    /// The key of a point's cell, in a grid over its first, middle and last coordinates. Cells are
    /// numbered from 1, so that each has neighbors on both sides.
    fn cell(&self, point: usize, corner: &[f64], side: f64) -> u64 {
        let along = |axis: usize| ((self.coordinate(point, axis) - corner[axis]) / side) as u64 + 1;
        let middle = if self.dimensions > 2 { along(self.dimensions / 2) } else { 1 };
        (middle << AXIS_BITS | along(0)) << AXIS_BITS | along(self.dimensions - 1)
    }

    /// Counts the pairs of `chosen` points that lie within `radius`.
    fn pairs(&self, chosen: &[usize], corner: &[f64], radius: f64) -> Pairs {
        const ROW: u64 = 1 << AXIS_BITS;
        const LAYER: u64 = ROW * ROW;
        /// The rows of cells that touch a cell and do not come before it.
        const ROWS: [u64; 5] = [0, ROW, LAYER - ROW, LAYER, LAYER + ROW];

        let mut sorted: Vec<(u64, usize)> =
            chosen.iter().map(|&point| (self.cell(point, corner, radius), point)).collect();
        sorted.sort_unstable_by_key(|&(cell, _)| cell);
        let mut coordinates = Vec::with_capacity(sorted.len() * self.dimensions);
        for &(_, point) in &sorted {
            coordinates.extend((0..self.dimensions).map(|axis| self.coordinate(point, axis)));
        }
        let vector = |index: usize| &coordinates[index * self.dimensions..][..self.dimensions];
        let limits: [f64; RADII_PER_OCTAVE + 1] = std::array::from_fn(|step| {
            radius * radius / (2.0 * step as f64 / RADII_PER_OCTAVE as f64).exp2()
        });

        let mut pairs = Pairs::default();
        let mut starts = [0; ROWS.len()];
        for (index, &(cell, point)) in sorted.iter().enumerate() {
            for (row, start) in ROWS.into_iter().zip(&mut starts) {
                *start = (index + 1).max(*start);
                while sorted.get(*start).is_some_and(|&(other, _)| other < cell + row - 1) {
                    *start += 1;
                }
                let neighbors = sorted[*start..].iter().take_while(|(to, _)| *to <= cell + row + 1);
                for (other_index, &(_, other)) in (*start..).zip(neighbors) {
                    pairs.compared += 1.0;
                    if point.abs_diff(other) > self.window {
                        pairs.add(vector(index), vector(other_index), &limits);
                    }
                }
            }
        }
        pairs
    }
}

impl Pairs {
    fn add(&mut self, a: &[f64], b: &[f64], squared_radii: &[f64; RADII_PER_OCTAVE + 1]) {
        let squared: f64 = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum();
        for (count, &limit) in self.within.iter_mut().zip(squared_radii) {
            *count += f64::from(u8::from(squared <= limit));
        }
        self.coinciding += f64::from(u8::from(squared == 0.0));
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::measure::input::distance_squared;

    #[test]
    fn few_points_are_counted_as_by_comparing_every_pair() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
        let points: Vec<[f64; 3]> = (0..700).map(|_| random.random()).collect();
        let pairs = (0..700).flat_map(|a| (0..a).map(move |b| (a, b)));
        let distances: Vec<f64> =
            pairs.map(|(a, b)| distance_squared(points[a], points[b]).sqrt()).collect();
        let counted = of_points(&PointCloud::new(points), &Options::default(), &Job::default());
        let samples = counted.unwrap().scaling.samples;
        assert!(samples.len() > 16);
        for Count { size, count } in samples {
            let within = distances.iter().filter(|&&distance| distance <= size).count();
            assert!((count * distances.len() as f64 - within as f64).abs() < 1e-6, "radius {size}");
        }
    }
}
