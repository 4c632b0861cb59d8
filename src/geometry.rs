//! Points, maps, bounds and the view. The plane is the complex plane, with y pointing up.

mod affine;
mod bounds;
mod decimal;
pub mod hull;
mod page;
mod size;
mod space;
mod transform;
mod view;
mod viewport;
mod wide;

pub use affine::Affine;
pub use bounds::Bounds;
pub use decimal::Decimal;
pub use page::Page;
pub use size::Size;
pub use space::{Camera, Projected, Projection, Vec3, nearness_to_light};
pub use transform::{Transform, Vector};
pub use view::{Frame, Orientation, TurnedFrame, View};
pub use viewport::Viewport;
pub use wide::Wide;

/// A point of the plane, as a complex number: `re` is x and `im` is y.
pub type Point = num_complex::Complex64;

pub const ORIGIN: Point = point(0.0, 0.0);

pub const fn point(x: f64, y: f64) -> Point {
    Point::new(x, y)
}

/// The unit vector `degrees` counterclockwise from +x, exact on the axes.
pub fn direction(degrees: f64) -> Point {
    let quarters = (degrees / 90.0).round();
    let rest = Point::cis((degrees - 90.0 * quarters).to_radians());
    match quarters.rem_euclid(4.0) as u8 {
        0 => rest,
        1 => point(-rest.im, rest.re),
        2 => -rest,
        _ => point(rest.im, -rest.re),
    }
}

/// Twice the signed area of the triangle that `a` and `b` span.
pub fn cross(a: Point, b: Point) -> f64 {
    a.re * b.im - a.im * b.re
}

/// The corners of a regular polygon on the unit circle, counterclockwise, standing on a side.
pub fn regular_polygon(corners: usize) -> Vec<Point> {
    let step = 360.0 / corners as f64;
    (0..corners).map(|k| direction(step * (k as f64 - 0.5) - 90.0)).collect()
}
