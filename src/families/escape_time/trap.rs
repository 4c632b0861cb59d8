//! Proof that no orbit of a view escapes: a disc that holds them all is mapped into itself.
//!
//! No fold lengthens a distance, so one bound serves every formula.

use super::{formula::Dynamics, linear::Scaled};
use crate::geometry::Wide;

/// The relative error of a stored point, with room to spare.
const ROUNDING: f64 = 1e-15;
/// The sizes of disc that are tried, beside the least that could do. A cycle that attracts more
/// weakly needs a larger one.
const MARGINS: [f64; 5] = [2.0, 32.0, 1e3, 3e4, 1e6];

/// The orbits that start within some distance of a reference orbit.
pub struct Bundle<'a> {
    pub dynamics: &'a Dynamics,
    pub points: &'a [Scaled],
    /// The point at which they start, and their distance from it.
    pub first: usize,
    pub radius: Wide,
    /// How far their c may be from that of the reference.
    pub reach: Wide,
}

impl Bundle<'_> {
    /// If a cycle can be seen to hold them all by the last point: the end of one turn of it, at its
    /// nearest to zero.
    pub fn trapped_at(&self) -> Option<usize> {
        let last = self.points.len() - 1;
        let start = least(last / 2..last * 3 / 4, |index| self.points[index].norm())?;
        let gap = |index: usize| self.points[index].distance(self.points[start]);
        let end = least(start + 1..last + 1, gap)?;
        let is_promising = gap(end) * 64.0 <= self.points[start].norm();
        (is_promising && self.is_trapped(start, end)).then_some(end)
    }

    /// Whether the steps from point `start` to point `end` map a disc that holds them into itself.
    pub fn is_trapped(&self, start: usize, end: usize) -> bool {
        let (from, to) = (self.points[start], self.points[end]);
        let gap = from.distance(to) + from.norm() * ROUNDING;
        let Some(arriving) = self.spread(self.first, end, self.radius) else { return false };
        MARGINS.into_iter().any(|margin| {
            let disc = (arriving + gap) * margin;
            self.spread(start, end, disc).is_some_and(|image| image + gap <= disc)
        })
    }

    /// How far a disc around point `start` spreads by point `end`; none if any of it may escape.
    fn spread(&self, start: usize, end: usize, mut radius: Wide) -> Option<Wide> {
        for point in &self.points[start..end] {
            let farthest = (point.norm() + radius) * (1.0 + ROUNDING);
            if farthest.to_f64() > self.dynamics.radius {
                return None;
            }
            radius = radius * self.dynamics.stretch(farthest) + self.reach;
        }
        Some(radius)
    }
}

/// The first index with the least size.
fn least(indices: std::ops::Range<usize>, size: impl Fn(usize) -> Wide) -> Option<usize> {
    let sizes = indices.map(|index| (index, size(index)));
    sizes.reduce(|best, next| if next.1 < best.1 { next } else { best }).map(|(index, _)| index)
}
