//! Affine maps of the plane.

use super::{ORIGIN, Point, cross, point};

/// The map p ↦ p.x · `x_axis` + p.y · `y_axis` + `offset`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Affine {
    pub x_axis: Point,
    pub y_axis: Point,
    pub offset: Point,
}

impl Affine {
    pub const IDENTITY: Self = Self::new([1.0, 0.0, 0.0, 1.0, 0.0, 0.0]);

    /// x' = ax + by + e, y' = cx + dy + f.
    pub const fn new([a, b, c, d, e, f]: [f64; 6]) -> Self {
        Self { x_axis: point(a, c), y_axis: point(b, d), offset: point(e, f) }
    }

    /// z ↦ `factor` · z + `offset`.
    pub fn similarity(factor: Point, offset: Point) -> Self {
        Self { x_axis: factor, y_axis: point(-factor.im, factor.re), offset }
    }

    #[inline]
    pub fn apply(&self, p: Point) -> Point {
        self.linear(p) + self.offset
    }

    #[inline]
    pub fn linear(&self, p: Point) -> Point {
        self.x_axis * p.re + self.y_axis * p.im
    }

    /// This map applied after `inner`.
    pub fn after(&self, inner: &Self) -> Self {
        Self {
            x_axis: self.linear(inner.x_axis),
            y_axis: self.linear(inner.y_axis),
            offset: self.apply(inner.offset),
        }
    }

    pub fn determinant(&self) -> f64 {
        cross(self.x_axis, self.y_axis)
    }

    pub fn inverse(&self) -> Self {
        let det = self.determinant();
        let linear = Self {
            x_axis: point(self.y_axis.im, -self.x_axis.im) / det,
            y_axis: point(-self.y_axis.re, self.x_axis.re) / det,
            offset: ORIGIN,
        };
        Self { offset: -linear.linear(self.offset), ..linear }
    }

    /// The most and the least by which it scales a length: its singular values.
    pub fn stretches(&self) -> [f64; 2] {
        let x = self.x_axis;
        let y = self.y_axis;
        let turning = point(x.re + y.im, x.im - y.re).norm_sqr().sqrt() / 2.0;
        let mirroring = point(x.re - y.im, x.im + y.re).norm_sqr().sqrt() / 2.0;
        [turning + mirroring, (turning - mirroring).abs()]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shear_stretches_by_the_golden_ratio_and_is_undone_by_its_inverse() {
        let shear = Affine::new([1.0, 1.0, 0.0, 1.0, 3.0, -2.0]);
        let golden = f64::midpoint(1.0, 5f64.sqrt());
        let [most, least] = shear.stretches();
        assert!((most - golden).abs() < 1e-15 && (least - 1.0 / golden).abs() < 1e-15);
        assert_eq!(shear.inverse().after(&shear), Affine::IDENTITY);
    }
}
