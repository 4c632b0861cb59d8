//! Convex hulls, by Andrew's monotone chain in O(n log n).

use super::{Bounds, Point, cross};

/// A corner that bulges by less than this share of the hull's size is dropped, which keeps the
/// hulls of deeply nested figures small.
const FLAT: f64 = 1e-9;

/// The corners of the convex hull of `points`, counterclockwise.
pub fn of(mut points: Vec<Point>) -> Vec<Point> {
    // Adding zero turns -0 into 0, which `total_cmp` would keep apart.
    let order = |a: f64, b: f64| (a + 0.0).total_cmp(&(b + 0.0));
    points.sort_unstable_by(|a, b| order(a.re, b.re).then(order(a.im, b.im)));
    points.dedup();
    if points.len() < 3 {
        return points;
    }
    let mut corners = chain(points.iter());
    corners.extend(chain(points.iter().rev()));
    without_flat_corners(&corners)
}

/// One side of the hull, without its last corner.
fn chain<'a>(sorted: impl Iterator<Item = &'a Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for &next in sorted {
        while matches!(corners[..], [.., a, b] if cross(b - a, next - a) <= 0.0) {
            corners.pop();
        }
        corners.push(next);
    }
    corners.pop();
    corners
}

fn without_flat_corners(corners: &[Point]) -> Vec<Point> {
    let tolerance = FLAT * Bounds::of(corners.iter().copied()).longer_side();
    let mut kept = vec![corners[0]];
    for (index, &corner) in corners.iter().enumerate().skip(1) {
        let before = kept[kept.len() - 1];
        let after = corners[(index + 1) % corners.len()];
        if distance_to_segment(corner, before, after) > tolerance {
            kept.push(corner);
        }
    }
    kept
}

fn distance_to_segment(p: Point, from: Point, to: Point) -> f64 {
    let along = to - from;
    let share = ((p - from) * along.conj()).re / along.norm_sqr().max(f64::MIN_POSITIVE);
    (p - from - along * share.clamp(0.0, 1.0)).norm_sqr().sqrt()
}

/// The distance between the two farthest of `corners`.
pub fn diameter(corners: &[Point]) -> f64 {
    let squares = corners.iter().flat_map(|a| corners.iter().map(move |b| (a - b).norm_sqr()));
    squares.fold(0.0, f64::max).sqrt()
}

/// The area of a polygon.
pub fn area(corners: &[Point]) -> f64 {
    let fan = corners.windows(2).map(|side| cross(side[0] - corners[0], side[1] - corners[0]));
    fan.sum::<f64>().abs() / 2.0
}

/// The center and radius of a disc around `corners`.
pub fn disc(corners: &[Point]) -> (Point, f64) {
    let center = Bounds::of(corners.iter().copied()).center();
    (center, corners.iter().map(|p| (p - center).norm()).fold(0.0, f64::max))
}

/// Finds the hull of a stream of points without keeping them all.
#[derive(Debug, Default)]
pub struct Gatherer {
    points: Vec<Point>,
    /// A box inside the hull so far; points in it cannot be corners.
    inner: Option<Bounds>,
    /// A few of its corners, between which the same holds. They leave less out, but take longer.
    polygon: Vec<Point>,
}

impl Gatherer {
    pub fn add(&mut self, p: Point) {
        if self.inner.is_some_and(|inner| inner.contains(p)) || self.is_in_polygon(p) {
            return;
        }
        self.points.push(p);
        if self.points.len().is_multiple_of(1 << 13) {
            self.points = of(std::mem::take(&mut self.points));
            self.inner = inner_box(&self.points);
            let stride = self.points.len().div_ceil(12);
            self.polygon =
                self.points.iter().step_by(stride).chain(self.points.first()).copied().collect();
        }
    }

    fn is_in_polygon(&self, p: Point) -> bool {
        let is_inside = |side: &[Point]| cross(side[1] - side[0], p - side[0]) > 0.0;
        self.polygon.len() > 3 && self.polygon.windows(2).all(is_inside)
    }

    pub fn finish(self) -> Vec<Point> {
        of(self.points)
    }
}

/// The box between the extremes along the four diagonals (Akl and Toussaint's test).
fn inner_box(corners: &[Point]) -> Option<Bounds> {
    let extreme = |x: f64, y: f64| {
        corners.iter().max_by(|a, b| (a.re * x + a.im * y).total_cmp(&(b.re * x + b.im * y)))
    };
    let ne = extreme(1.0, 1.0)?;
    let nw = extreme(-1.0, 1.0)?;
    let se = extreme(1.0, -1.0)?;
    let sw = extreme(-1.0, -1.0)?;
    Some(Bounds::new(
        Point::new(nw.re.max(sw.re), sw.im.max(se.im)),
        Point::new(ne.re.min(se.re), nw.im.min(ne.im)),
    ))
}

/// The hull of `points`, in constant memory.
pub fn gather(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut gatherer = Gatherer::default();
    for p in points {
        gatherer.add(p);
    }
    gatherer.finish()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::point;

    #[test]
    fn the_hull_of_a_grid_is_its_four_corners() {
        let grid = (0..40_000).map(|k| point(f64::from(k % 200), f64::from(k / 200)));
        let corners = gather(grid);
        assert_eq!(corners, Bounds::new(point(0.0, 0.0), point(199.0, 199.0)).corners());
        assert!((area(&corners) - 199.0 * 199.0).abs() < 1e-9);
        assert!((diameter(&corners) - 199.0 * 2f64.sqrt()).abs() < 1e-9);
    }

    #[test]
    fn a_nearly_upright_line_keeps_both_ends() {
        let line = vec![point(0.0, 1.0), point(1e-17, 5.0), point(2e-17, 0.0), point(3e-17, 2.0)];
        assert!((diameter(&of(line)) - 5.0).abs() < 1e-12);
    }
}
