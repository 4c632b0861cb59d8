//! The limit of a boundary that is known only through estimates of the distance from it.
//!
//! An estimate is right only to within some factor, so two tests are used. A generous one keeps a
//! box in the population, so that no part of the boundary is lost. A strict one counts it:
//! fully if the boundary passes through its center, and not at all from one side away. A straight
//! line then counts one box for each side of its length, however the grid lies.

use super::{
    limit::{Halving, Limit, Population},
    random::Stream,
};
use crate::{
    error::Result,
    geometry::{Bounds, Point, point},
    job::Job,
};

/// A boundary in the plane. Its points are given in pixels from the middle of its picture.
pub trait Boundary: Sync {
    /// A box is kept if its center is within this many sides of the boundary.
    const KEPT: f64;
    /// As in [`Limit`]. Doubles place a point to 52 bits.
    const OCTAVES: usize = 42;
    const LOSES_BOXES: bool = false;

    /// The part of the plane that is counted.
    fn region(&self) -> Bounds;

    /// Estimates how far the centers of some boxes of this `side` are from the boundary.
    fn distances(&self, centers: &[Point], side: f64) -> Result<Distances>;
}

/// Estimated distances, and the [`Halving::work`] that they took.
pub struct Distances {
    /// None where there is no estimate. Such a box is kept if one of the same parent is.
    pub each: Vec<Option<f64>>,
    pub work: f64,
}

impl<B: Boundary> Limit for B {
    fn extent(&self) -> f64 {
        self.region().longer_side()
    }

    fn octaves(&self) -> usize {
        B::OCTAVES
    }

    fn loses_boxes(&self) -> bool {
        B::LOSES_BOXES
    }

    fn enclose(&self, side: f64, stream: &mut Stream) -> Box<dyn Population + '_> {
        let center = self.region().min + point(stream.unit(), stream.unit()) * side;
        Box::new(Squares { boundary: self, side: 2.0 * side, centers: vec![center] })
    }
}

/// Squares of one side near a boundary.
struct Squares<'a, B> {
    boundary: &'a B,
    side: f64,
    centers: Vec<Point>,
}

impl<B: Boundary> Population for Squares<'_, B> {
    fn halve(&mut self, job: &Job) -> Result<Halving> {
        job.check()?;
        self.side /= 2.0;
        let side = self.side;
        let quarters = |&center: &Point| Bounds::new(center, center).grown(side / 2.0).corners();
        let centers: Vec<Point> = self.centers.iter().flat_map(quarters).collect();
        let Distances { each, work } = self.boundary.distances(&centers, side)?;

        let region = self.boundary.region().grown(side / 2.0);
        let is_within = |distance: f64, sides: f64| distance <= sides * side;
        let mut met = 0.0;
        self.centers.clear();
        for (centers, distances) in centers.chunks(4).zip(each.chunks(4)) {
            let any_is_kept = distances.iter().flatten().any(|&far| is_within(far, B::KEPT));
            for (&center, distance) in centers.iter().zip(distances) {
                let is_kept = distance.map_or(any_is_kept, |far| is_within(far, B::KEPT));
                if is_kept && region.contains(center) {
                    self.centers.push(center);
                    met += distance.map_or(0.0, |far| (1.0 - far / side).max(0.0));
                }
            }
        }
        Ok(Halving { held: self.centers.len(), met, work })
    }

    fn retain(&mut self, is_kept: &mut dyn FnMut() -> bool) {
        self.centers.retain(|_| is_kept());
    }
}
