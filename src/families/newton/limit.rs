//! The common boundary of Newton's basins at any magnification.
//!
//! No point is farther from the boundary than from its second nearest root. Carried back along an
//! orbit through the magnification of its steps, the least of those gaps estimates the distance.

use super::Newton;
use crate::{
    error::Result,
    figure::boundary::{Boundary, Distances},
    geometry::{Bounds, Point, Viewport},
};

const MAX_STEPS: usize = 5000;

/// The boundary within one picture.
pub struct BasinBoundary {
    newton: Newton,
    center: Point,
    pixel: f64,
    middle: Point,
}

impl BasinBoundary {
    pub fn new(newton: &Newton, viewport: &Viewport) -> Self {
        Self {
            newton: newton.clone(),
            center: viewport.frame.center(),
            pixel: viewport.pixel().to_f64(),
            middle: viewport.middle(),
        }
    }

    /// The square of the distance from `z` to its second nearest root.
    fn squared_gap(&self, z: Point) -> f64 {
        let squares = self.newton.roots.iter().map(|root| (z - root.at).norm_sqr());
        let two_least =
            |[least, next]: [f64; 2], square: f64| [least.min(square), next.min(least.max(square))];
        squares.fold([f64::INFINITY; 2], two_least)[1]
    }

    /// The distance of `z` from the boundary, or less once that is far below `side`; and the steps.
    fn distance(&self, mut z: Point, side: f64) -> (f64, usize) {
        // Magnifications and distances are kept squared.
        let mut magnified = 1.0;
        let mut least = f64::INFINITY;
        let mut steps = 0;
        while steps < MAX_STEPS && least > side * side {
            let gap = self.squared_gap(z) / magnified;
            least = least.min(gap);
            // It is closing in on a root or a cycle, or has overflowed beside a pole.
            if gap > 1e8 * least || gap.is_nan() {
                break;
            }
            let [value, slope, bend] = self.newton.polynomial.evaluate_twice(z);
            let step = value / slope;
            magnified *= (step * bend / slope).norm_sqr();
            z -= step;
            steps += 1;
        }
        // Beside the straight boundary of a quadratic's basins, that is about 5 times too much.
        (least.sqrt() / 5.0, steps)
    }
}

impl Boundary for BasinBoundary {
    const KEPT: f64 = 3.5;

    fn region(&self) -> Bounds {
        Bounds::new(-self.middle, self.middle)
    }

    fn distances(&self, centers: &[Point], side: f64) -> Result<Distances> {
        let mut distances = Distances { each: Vec::new(), work: 0.0 };
        for center in centers {
            let (distance, steps) =
                self.distance(self.center + center * self.pixel, side * self.pixel);
            distances.each.push(Some(distance / self.pixel));
            distances.work += ((steps + 1) * (20 + 5 * self.newton.polynomial.degree())) as f64;
        }
        Ok(distances)
    }
}
