//! A list of points in the plane or in space.

use rayon::prelude::*;

use super::{Mask, PICTURE_SIDE, ValueGrid};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// The most pixels of a mask that are kept as points.
const MAX_PIXELS: usize = 1 << 20;

/// The x, y and z of a point, or of a difference between points.
pub type Coordinates = [f64; 3];

/// Points with finite coordinates, in the order given. Points in the plane share one z.
#[derive(Debug, Clone, PartialEq)]
pub struct PointCloud {
    points: Vec<Coordinates>,
    /// How many points of the figure each one here stands for.
    weight: f64,
    /// The least coordinate along each axis.
    corner: Coordinates,
    /// The extent of the points along each axis.
    sides: Coordinates,
}

impl PointCloud {
    pub fn new(points: Vec<Coordinates>) -> Self {
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        let corner = [0, 1, 2].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
        let sides =
            [0, 1, 2].map(|axis| along(axis).fold(0.0, |far, v| (v - corner[axis]).max(far)));
        Self { points, weight: 1.0, corner, sides }
    }

    /// The pixels of a figure, or an even sample of them.
    pub fn of_mask(mask: &Mask) -> Self {
        let area = mask.area() as f64;
        let share = MAX_PIXELS as f64 / area;
        // Multiples of the golden ratio are spread evenly but never in step with a pattern.
        let is_kept =
            |index: usize| (index as f64 * std::f64::consts::GOLDEN_RATIO).fract() < share;
        let kept = mask.pixels().enumerate().filter(|&(index, _)| is_kept(index));
        let cloud = Self::new(kept.map(|(_, (x, y))| [x as f64, y as f64, 0.0]).collect());
        Self { weight: area / cloud.len() as f64, ..cloud }
    }

    pub fn points(&self) -> &[Coordinates] {
        &self.points
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn weight(&self) -> f64 {
        self.weight
    }

    pub fn is_flat(&self) -> bool {
        self.sides[2] == 0.0
    }

    /// The dimension of the space that the points lie in.
    pub fn embedding_dimension(&self) -> f64 {
        if self.is_flat() { 2.0 } else { 3.0 }
    }

    /// The longest side of the bounds.
    pub fn extent(&self) -> f64 {
        self.sides.into_iter().fold(0.0, f64::max)
    }

    /// Refuses points that are too few or too close together to measure.
    pub fn check_spread(&self) -> Result<()> {
        if self.len() < 16 {
            return Err(Error::new(format!("{} points are too few to measure", self.len()))
                .cure("give at least 16, and thousands for a useful result"));
        }
        if self.extent() < 1e-100 {
            return Err(Error::new("all the points coincide: their dimension is 0")
                .cure("check which columns are read"));
        }
        Ok(())
    }

    /// Whether this looks like a cluster listed in order of arrival: its first points lie close
    /// together in its middle, and its last ones lie on all sides rather than along a path.
    pub fn is_grown(&self) -> bool {
        if self.len() < 200 {
            return false;
        }
        let (center, radius) = gyration(&self.points);
        let (core_center, core_radius) = gyration(&self.points[..self.len() / 50]);
        let (_, last_radius) = gyration(&self.points[self.len() - self.len() / 50..]);
        core_radius < 0.4 * radius
            && distance_squared(center, core_center).sqrt() < 0.5 * radius
            && last_radius > radius
    }

    /// The number of flat points in each pixel of a picture of them, and the side of a pixel.
    pub fn hits(&self) -> (ValueGrid, f64) {
        let pixel = self.extent() / PICTURE_SIDE * (1.0 + 1e-9);
        let [width, height, _] = self.sides.map(|side| (side / pixel) as usize + 1);
        let mut hits = vec![0.0; width * height];
        for point in &self.points {
            let [x, y] = [0, 1].map(|axis| ((point[axis] - self.corner[axis]) / pixel) as usize);
            hits[(height - 1 - y) * width + x] += 1.0;
        }
        (ValueGrid::new(width, hits), pixel)
    }

    /// For ascending box sizes: `terms` of the number of points in a box, summed over the occupied
    /// boxes and averaged over several positions of the grid. Each position costs one sort.
    pub fn box_sums<const N: usize>(
        &self,
        job: &Job,
        terms: impl Fn(f64) -> [f64; N] + Sync,
    ) -> Result<Vec<(f64, [f64; N])>> {
        const MAX_SIZES: u32 = 30;
        let positions = (2_000_000 / self.len()).clamp(4, 32);
        let mut rows = Vec::new();
        for step in 0..MAX_SIZES {
            job.step(f64::from(step) / f64::from(MAX_SIZES))?;
            let size = self.extent() / (1.0 + f64::from(step) / 3.0).exp2();
            let grids: Vec<Vec<usize>> =
                (0..positions).into_par_iter().map(|grid| self.box_masses(size, grid)).collect();
            let mut sums = [0.0; N];
            for &mass in grids.iter().flatten() {
                for (sum, term) in sums.iter_mut().zip(terms(mass as f64)) {
                    *sum += term / positions as f64;
                }
            }
            rows.push((size, sums));
            // Smaller boxes would only count the points.
            if grids[0].len() > self.len() / 3 {
                break;
            }
        }
        rows.reverse();
        Ok(rows)
    }

    /// The number of points in each occupied box of the `position`th grid.
    fn box_masses(&self, size: f64, position: usize) -> Vec<usize> {
        // Multiples of these fill a cube evenly (Roberts' R3 sequence).
        const STRIDES: Coordinates = [0.819_172_513_4, 0.671_043_606_7, 0.549_700_477_9];
        let shift = STRIDES.map(|stride| (0.5 + stride * position as f64).fract());
        let key = |point: &Coordinates| {
            let cell =
                |axis: usize| ((point[axis] - self.corner[axis]) / size + shift[axis]) as u64;
            cell(0) << 40 | cell(1) << 20 | cell(2)
        };
        let mut keys: Vec<u64> = self.points.iter().map(key).collect();
        keys.sort_unstable();
        keys.chunk_by(u64::eq).map(<[u64]>::len).collect()
    }
}

pub fn distance_squared(a: Coordinates, b: Coordinates) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum()
}

/// The center of mass of `points` and their root-mean-square distance from it.
pub fn gyration(points: &[Coordinates]) -> (Coordinates, f64) {
    let count = points.len() as f64;
    let center = [0, 1, 2].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / count);
    let spread: f64 = points.iter().map(|&point| distance_squared(point, center)).sum();
    (center, (spread / count).sqrt())
}
