//! The orbit of one point, for drawing over the picture.

use super::formula::{Dynamics, Plane};
use crate::geometry::Point;

/// Up to `length` points of the orbit that colors `pixel`, ending with the first that escapes.
pub fn points(dynamics: &Dynamics, pixel: Point, length: usize) -> Vec<Point> {
    let start = dynamics.start(pixel);
    let mut z = match dynamics.plane {
        Plane::Parameter { .. } => start.z,
        Plane::Julia { .. } => pixel,
    };
    let mut points = vec![z];
    while points.len() < length && z.norm() <= dynamics.radius {
        z = dynamics.step(z, start.c);
        points.push(z);
    }
    points
}

#[cfg(test)]
mod tests {
    use super::{super::formula::Formula, *};
    use crate::geometry::point;

    #[test]
    fn an_orbit_cycles_or_ends_where_it_escapes() {
        let orbit = |plane, x| {
            let dynamics = Dynamics::new(Formula::Mandelbrot, 2, plane, 2.0);
            points(&dynamics, point(x, 0.0), 4).iter().map(|z| z.re).collect::<Vec<_>>()
        };
        let mandelbrot = Plane::Parameter { perturbation: Point::ZERO };
        assert_eq!(orbit(mandelbrot, -1.0), [-1.0, 0.0, -1.0, 0.0]);
        assert_eq!(orbit(mandelbrot, 1.0), [1.0, 2.0, 5.0]);
        assert_eq!(orbit(Plane::Julia { c: point(-1.0, 0.0) }, 2.0), [2.0, 3.0]);
    }
}
