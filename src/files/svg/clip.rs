//! Shapes cut down to the picture.
//!
//! A deep view makes shapes that are billions of pixels across. Viewers hold coordinates in single
//! precision or in fixed point, and draw such shapes wrongly or not at all.

use crate::geometry::{Bounds, Point, cross};

/// The places on each side of a window at which the edge of a stroke is found.
const TANGENTS_PER_SIDE: u32 = 16;

/// The part of a convex polygon that is inside `window`.
pub fn polygon(mut corners: Vec<Point>, window: &Bounds) -> Vec<Point> {
    if corners.iter().all(|&corner| window.contains(corner)) {
        return corners;
    }
    corners = cut(&corners, |p| window.min.re - p.re);
    corners = cut(&corners, |p| p.re - window.max.re);
    corners = cut(&corners, |p| window.min.im - p.im);
    cut(&corners, |p| p.im - window.max.im)
}

/// The part of `window` within `radius` of a segment, for a radius much larger than the window.
///
/// Such a stroke is convex and its edge is nearly straight, so a few tangents describe it well.
pub fn wide_stroke(from: Point, to: Point, radius: f64, window: &Bounds) -> Vec<Point> {
    let along = to - from;
    let frame = window.corners();
    let mut corners = frame.to_vec();
    for side in 0..4 {
        for step in 0..TANGENTS_PER_SIDE {
            let share = f64::from(step) / f64::from(TANGENTS_PER_SIDE);
            let place = frame[side] + (frame[(side + 1) % 4] - frame[side]) * share;
            let progress = dot(place - from, along) / along.norm_sqr().max(f64::MIN_POSITIVE);
            let outward = place - (from + along * progress.clamp(0.0, 1.0));
            let distance = outward.norm();
            // Near the segment itself the edge is far outside the window.
            if distance > radius / 2.0 {
                corners = cut(&corners, |p| distance - radius + dot(p - place, outward / distance));
            }
        }
    }
    corners
}

/// The area of a polygon, which is negative if its corners run the other way round.
pub fn signed_area(corners: &[Point]) -> f64 {
    let fan = corners.windows(2).map(|side| cross(side[0] - corners[0], side[1] - corners[0]));
    fan.sum::<f64>() / 2.0
}

/// One step of Sutherland and Hodgman's method: keeps the part of a polygon on one side of a line.
/// `beyond` tells how far past the line a point is, and is negative on the side that is kept.
fn cut(corners: &[Point], beyond: impl Fn(Point) -> f64) -> Vec<Point> {
    let mut kept = Vec::new();
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let is_inside = beyond(from) <= 0.0;
        if is_inside {
            kept.push(from);
        }
        if is_inside != (beyond(to) <= 0.0) {
            // Starting from the inner end keeps the most digits, and gives two polygons the same
            // point on a side that they share.
            let (inner, outer) = if is_inside { (from, to) } else { (to, from) };
            kept.push(inner + (outer - inner) * (beyond(inner) / (beyond(inner) - beyond(outer))));
        }
    }
    kept
}

fn dot(a: Point, b: Point) -> f64 {
    a.re * b.re + a.im * b.im
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::{ORIGIN, point};

    fn window() -> Bounds {
        Bounds::new(ORIGIN, point(100.0, 100.0))
    }

    #[test]
    fn a_huge_triangle_keeps_the_angle_of_its_apex() {
        let corners = vec![point(50.0, 50.0), point(-5e11, 1e12), point(5e11, 1e12)];
        assert!((signed_area(&polygon(corners, &window())).abs() - 1250.0).abs() < 1e-3);
    }

    #[test]
    fn a_wide_stroke_covers_what_is_within_its_radius() {
        let area = |from, to, radius| signed_area(&wide_stroke(from, to, radius, &window()));
        let (left, right) = (point(-1e9, -1e8), point(1e9, -1e8));
        assert!((area(left, right, 1e8 + 30.0) - 3000.0).abs() < 0.01);
        assert!((area(left, right, 2e8) - 10_000.0).abs() < 0.01);
        assert!(area(left, right, 1e8 - 1.0).abs() < 0.01);
        // A disc of radius r falls short of its tangent by x²/2r, or by 100³/24r in area.
        let center = point(50.0, -1960.0);
        assert!((area(center, center, 2000.0) - (4000.0 - 1e6 / 48_000.0)).abs() < 0.5);
    }
}
