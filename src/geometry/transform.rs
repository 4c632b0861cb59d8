//! Vectors and affine maps in `N` dimensions, for code that serves the plane and space alike.

use std::{
    array,
    ops::{Add, Mul, Sub},
};

use super::{Affine, Point, Vec3, point};

/// A point or a step, by its coordinates.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Vector<const N: usize>(pub [f64; N]);

impl<const N: usize> Vector<N> {
    pub const ZERO: Self = Self([0.0; N]);

    /// A step of 1 along one coordinate axis.
    pub fn along(axis: usize) -> Self {
        Self(array::from_fn(|index| f64::from(index == axis)))
    }

    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        (0..N).map(|axis| self.0[axis] * other.0[axis]).sum()
    }

    #[inline]
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The sum of the sizes of its coordinates.
    #[inline]
    pub fn taxi_length(self) -> f64 {
        self.0.iter().map(|coordinate| coordinate.abs()).sum()
    }

    /// Its first two coordinates.
    pub fn flat(self) -> Point {
        point(self.0[0], self.0[1])
    }

    /// Unit vectors at right angles: the first along the longest of `steps`, and each later one
    /// along what the earlier leave of them. However flat the steps are, there are `N`.
    #[inline]
    pub fn frame(steps: &[Self]) -> [Self; N] {
        let mut frame = [Self::ZERO; N];
        let mut negligible = f64::MIN_POSITIVE;
        for axis in 0..N {
            if N == 2 && axis == 1 {
                frame[1].0[0] = -frame[0].0[1];
                frame[1].0[1] = frame[0].0[0];
                break;
            }
            let longest_rest = |steps: &[Self]| {
                let rest = |&step: &Self| {
                    frame[..axis].iter().fold(step, |rest, &unit| rest - unit * rest.dot(unit))
                };
                let longer = |a: Self, b: Self| if b.dot(b) > a.dot(a) { b } else { a };
                steps.iter().map(rest).fold(Self::ZERO, longer)
            };
            let mut rest = longest_rest(steps);
            if rest.dot(rest) <= negligible {
                rest = longest_rest(&Transform::<N>::identity().axes);
            } else if axis == 0 {
                negligible = 1e-20 * rest.dot(rest);
            }
            frame[axis] = rest * rest.length().recip();
        }
        frame
    }
}

impl From<Vector<3>> for Vec3 {
    fn from(Vector([x, y, z]): Vector<3>) -> Self {
        Self::new(x, y, z)
    }
}

impl From<Point> for Vector<2> {
    fn from(p: Point) -> Self {
        Self([p.re, p.im])
    }
}

impl<const N: usize> Add for Vector<N> {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self(array::from_fn(|axis| self.0[axis] + other.0[axis]))
    }
}

impl<const N: usize> Sub for Vector<N> {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(array::from_fn(|axis| self.0[axis] - other.0[axis]))
    }
}

impl<const N: usize> Mul<f64> for Vector<N> {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self(array::from_fn(|axis| self.0[axis] * factor))
    }
}

/// An affine map, given by the images of the unit steps and of the origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform<const N: usize> {
    pub axes: [Vector<N>; N],
    pub offset: Vector<N>,
}

impl<const N: usize> Transform<N> {
    pub fn identity() -> Self {
        Self { axes: array::from_fn(Vector::along), offset: Vector::ZERO }
    }

    #[inline]
    pub fn linear(&self, step: Vector<N>) -> Vector<N> {
        (1..N).fold(self.axes[0] * step.0[0], |sum, axis| sum + self.axes[axis] * step.0[axis])
    }

    #[inline]
    pub fn apply(&self, p: Vector<N>) -> Vector<N> {
        self.linear(p) + self.offset
    }

    /// This map applied after `inner`.
    #[inline]
    pub fn after(&self, inner: &Self) -> Self {
        let axes = array::from_fn(|axis| self.linear(inner.axes[axis]));
        Self { axes, offset: self.apply(inner.offset) }
    }

    /// This map applied after a reflection in the x axis.
    pub fn mirrored(mut self) -> Self {
        self.axes[1] = self.axes[1] * -1.0;
        self
    }

    /// The point that a contraction leaves in place.
    pub fn fixed_point(&self) -> Vector<N> {
        (0..60).fold(*self, |power, _| power.after(&power)).offset
    }

    /// The factor by which a similarity scales lengths.
    pub fn ratio(&self) -> f64 {
        self.axes[0].length()
    }

    /// Whether it scales every direction alike, as far as rounding can tell.
    pub fn is_similarity(&self) -> bool {
        let square = self.ratio().powi(2);
        let is_right = |i: usize, j: usize| {
            let expected = if i == j { square } else { 0.0 };
            (self.axes[i].dot(self.axes[j]) - expected).abs() <= 1e-12 * square
        };
        (0..N).all(|i| (0..=i).all(|j| is_right(i, j)))
    }

    /// The inverse of a similarity.
    pub fn undone(&self) -> Self {
        let square = self.ratio().powi(2);
        let row = |i: usize| Vector(array::from_fn(|j| self.axes[j].0[i] / square));
        let linear = Self { axes: array::from_fn(row), offset: Vector::ZERO };
        Self { offset: linear.linear(self.offset) * -1.0, ..linear }
    }

    /// A bound on how far apart this map and `other` put any point within `radius` of the origin.
    pub fn distance(&self, other: &Self, radius: f64) -> f64 {
        let turning: f64 =
            (0..N).map(|axis| (self.axes[axis] - other.axes[axis]).taxi_length()).sum();
        (self.offset - other.offset).taxi_length() + radius * turning
    }
}

impl From<Affine> for Transform<2> {
    fn from(map: Affine) -> Self {
        Self { axes: [map.x_axis.into(), map.y_axis.into()], offset: map.offset.into() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_similarity_is_undone_and_has_its_fixed_point() {
        let map = Transform::from(Affine::similarity(point(0.3, 0.4), point(0.7, -0.4))).mirrored();
        assert!(map.is_similarity() && (map.ratio() - 0.5).abs() < 1e-15);
        assert!(map.undone().after(&map).distance(&Transform::identity(), 1.0) < 1e-14);
        // It takes 1 to 0.3 + 0.4i + 0.7 − 0.4i.
        assert!((map.fixed_point() - Vector([1.0, 0.0])).length() < 1e-14);
    }

    #[test]
    fn one_step_in_space_is_completed_to_a_frame() {
        let frame = Vector::frame(&[Vector([1.0, 2.0, 2.0]), Vector([-0.5, -1.0, -1.0])]);
        assert!((frame[0] - Vector([1.0, 2.0, 2.0]) * (1.0 / 3.0)).length() < 1e-15);
        assert!(Transform { axes: frame, offset: Vector::ZERO }.is_similarity());
    }
}
