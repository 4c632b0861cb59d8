//! The maps of a flat system as outlines: what each makes of the box around the attractor.

use super::map::MapSystem;
use crate::geometry::{Bounds, Point, Vec3, direction};

/// The most points of the attractor that are kept in each round of finding its box.
const KEPT_POINTS: u32 = 32;
const ROUNDS: usize = 60;
/// Each side is mapped in this many pieces, since a map that is not affine bends it.
const PIECES: u32 = 8;

/// One closed line for each map of `system`. There are none in space, or if the attractor of the
/// maps that are `played` has no bounds.
pub fn of(system: &MapSystem, played: &MapSystem) -> Vec<Vec<Point>> {
    if system.is_3d() {
        return Vec::new();
    }
    let bounds = bounds(played);
    if !bounds.longer_side().is_finite() {
        return Vec::new();
    }
    let [a, b, c, d] = bounds.corners();
    let side = |(from, to): (Point, Point)| {
        (0..PIECES).map(move |piece| from + (to - from) * f64::from(piece) / f64::from(PIECES))
    };
    let frame: Vec<Point> =
        [(a, b), (b, c), (c, d), (d, a)].into_iter().flat_map(side).chain([a]).collect();
    let images = system.maps.iter().map(|map| frame.iter().map(|&p| map.apply(lifted(p)).flat()));
    images.map(Iterator::collect).collect()
}

/// The box around the attractor. Each round applies every map to a few points, and keeps only the
/// images that lie farthest out in some direction, so they close in on its convex hull.
fn bounds(system: &MapSystem) -> Bounds {
    let step = 360.0 / f64::from(KEPT_POINTS);
    let directions: Vec<Point> = (0..KEPT_POINTS).map(|k| direction(step * f64::from(k))).collect();
    let mut points = vec![Point::ZERO];
    for _ in 0..ROUNDS {
        let images: Vec<Point> = (system.maps.iter())
            .flat_map(|map| points.iter().map(|&p| map.apply(lifted(p)).flat()))
            .collect();
        let farthest = |toward: &Point| {
            let reach = |p: &Point| p.re * toward.re + p.im * toward.im;
            images.iter().copied().max_by(|a, b| reach(a).total_cmp(&reach(b)))
        };
        points = directions.iter().filter_map(farthest).collect();
        points.dedup();
    }
    Bounds::of(points)
}

fn lifted(p: Point) -> Vec3 {
    Vec3::new(p.re, p.im, 0.0)
}

#[cfg(test)]
mod tests {
    use super::{super::map::MapKind, *};
    use crate::geometry::point;

    #[test]
    fn the_maps_of_the_right_triangle_are_three_quarters_of_the_unit_square() {
        let corners = [point(0.0, 0.0), point(0.5, 0.0), point(0.0, 0.5)];
        let rows = corners.map(|corner| vec![0.5, 0.0, 0.0, 0.5, corner.re, corner.im]);
        let system = MapSystem::new(&rows, MapKind::Affine).unwrap();
        let outlines = of(&system, &system);
        assert_eq!(outlines.len(), 3);
        for (outline, corner) in outlines.into_iter().zip(corners) {
            let Bounds { min, max } = Bounds::of(outline);
            assert!((min - corner).norm() + (max - corner - point(0.5, 0.5)).norm() < 1e-9);
        }
    }
}
