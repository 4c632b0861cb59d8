//! Longitude and latitude as kilometers on a map.

use crate::measure::{Notes, Vertex};

const EARTH_RADIUS_KM: f64 = 6371.0088;
/// Further than this many degrees from its center, the map stretches lengths by over 5%.
const MAX_FAITHFUL_DEGREES: f64 = 36.0;

/// Lambert's azimuthal equal-area map of a sphere.
pub struct Projection {
    /// The longitude and latitude of its center, in radians.
    center: [f64; 2],
}

impl Projection {
    /// The map that is centered on `places`, unless they cannot be degrees.
    pub fn around(places: impl Iterator<Item = Vertex> + Clone, notes: &mut Notes) -> Option<Self> {
        if !places.clone().all(|[east, north]| east.abs() <= 360.0 && north.abs() <= 90.001) {
            return None;
        }
        // A mean of directions is at ease with the poles and the date line.
        let mut sum = [0.0; 3];
        for [east, north] in places.clone().map(|place| place.map(f64::to_radians)) {
            sum[0] += north.cos() * east.cos();
            sum[1] += north.cos() * east.sin();
            sum[2] += north.sin();
        }
        let map = Self { center: [sum[1].atan2(sum[0]), sum[2].atan2(sum[0].hypot(sum[1]))] };
        let [east, north] = map.center.map(f64::to_degrees);
        notes.decide(format!(
            "longitude and latitude are projected to km, equal in area around {east:.2}, {north:.2}"
        ));
        let farthest = places.map(|place| map.seen_from_above(place)[2]).fold(1.0, f64::min);
        if farthest < MAX_FAITHFUL_DEGREES.to_radians().cos() {
            notes.warn(
                "the places span so much of the globe that the map bends far lengths by over 5%; \
                 measure them in parts",
            );
        }
        Some(map)
    }

    pub fn apply(&self, place: Vertex) -> Vertex {
        let [x, y, up] = self.seen_from_above(place);
        let stretch = EARTH_RADIUS_KM * (2.0 / (1.0 + up).max(1e-12)).sqrt();
        [stretch * x, stretch * y]
    }

    /// A place on a sphere of radius 1: east, north and up at the map's center.
    fn seen_from_above(&self, place: Vertex) -> [f64; 3] {
        let (sin_east, cos_east) = (place[0].to_radians() - self.center[0]).sin_cos();
        let (sin_north, cos_north) = place[1].to_radians().sin_cos();
        let (sin_center, cos_center) = self.center[1].sin_cos();
        [
            cos_north * sin_east,
            cos_center * sin_north - sin_center * cos_north * cos_east,
            sin_center * sin_north + cos_center * cos_north * cos_east,
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_degree_east_at_sixty_north_is_half_a_degree_north_even_across_the_date_line() {
        let places = [[179.5, 60.0], [-179.5, 60.0], [180.0, 59.5], [180.0, 60.5]];
        let map = Projection::around(places.into_iter(), &mut Notes::default()).unwrap();
        let [west, east, south, north] = places.map(|place| map.apply(place));
        assert!((north[1] - south[1] - 111.195).abs() < 0.01);
        assert!((east[0] - west[0] - 55.597).abs() < 0.01);
    }
}
