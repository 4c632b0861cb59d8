//! Complex numbers and linear maps of the plane that may be far outside the range of doubles.

use crate::geometry::{Point, Wide, cross, point};

/// The exponent of zero: below any other, yet safe to multiply by the power.
pub const MIN_EXPONENT: i32 = -(1 << 22);
/// Points of an orbit below 2 to this power get an exponent of their own.
pub const NEAR_ZERO: i32 = -6;

/// 2^`exponent`, or zero where products with it could turn subnormal, which is slow.
#[inline]
pub fn scale(exponent: i32) -> f64 {
    if exponent < -700 { 0.0 } else { Wide::power_of_two(exponent) }
}

/// A point of an orbit: `z` · 2^`exponent`. The exponent is 0 unless the point is near zero.
#[derive(Debug, Clone, Copy)]
pub struct Scaled {
    pub z: Point,
    pub exponent: i32,
}

impl Scaled {
    pub const ZERO: Self = Self { z: Point::ZERO, exponent: MIN_EXPONENT };

    pub fn new(x: Wide, y: Wide) -> Self {
        let size = x.exponent().max(y.exponent());
        let exponent = if size < NEAR_ZERO { size.max(MIN_EXPONENT) } else { 0 };
        Self { z: point(x.in_units(exponent), y.in_units(exponent)), exponent }
    }

    /// In units of 2^`exponent`.
    #[inline]
    pub fn in_units(self, exponent: i32) -> Point {
        self.z * Wide::power_of_two(self.exponent - exponent)
    }

    #[inline]
    pub fn is_near_zero(self) -> bool {
        self.exponent < 0
    }

    #[inline]
    pub fn norm(self) -> Wide {
        Wide::new(self.z.norm_sqr().sqrt(), self.exponent)
    }

    pub fn distance(self, other: Self) -> Wide {
        let exponent = self.exponent.max(other.exponent);
        Self { z: self.in_units(exponent) - other.in_units(exponent), exponent }.norm()
    }
}

/// A real 2×2 matrix, given by the images of 1 and of i.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Matrix(pub [Point; 2]);

impl Matrix {
    /// Multiplication by a complex number.
    #[inline]
    pub const fn times(factor: Point) -> Self {
        Self([factor, point(-factor.im, factor.re)])
    }

    #[inline]
    pub fn apply(&self, z: Point) -> Point {
        self.0[0] * z.re + self.0[1] * z.im
    }

    #[inline]
    pub fn scaled(&self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor])
    }

    /// The angle of the direction along which its images are longest, in radians.
    pub fn long_axis(&self) -> f64 {
        let [x, y] = self.0;
        (x * x + y * y).arg() / 2.0
    }

    /// The most that it stretches a length.
    #[inline]
    pub fn norm(&self) -> f64 {
        let [x, y] = self.0;
        let turned = point(y.im, -y.re);
        f64::midpoint((x + turned).norm_sqr().sqrt(), (x - turned).norm_sqr().sqrt())
    }
}

/// A linear map of any magnitude: `matrix` · 2^`exponent`, where the matrix is of a size near 1.
#[derive(Debug, Clone, Copy)]
pub struct Linear {
    pub matrix: Matrix,
    pub exponent: i32,
}

impl Linear {
    pub const IDENTITY: Self = Self { matrix: Matrix::times(Point::ONE), exponent: 0 };

    #[inline]
    pub fn new(matrix: Matrix, exponent: i32) -> Self {
        let size = Wide::from(matrix.0[0].l1_norm().max(matrix.0[1].l1_norm())).exponent();
        Self {
            matrix: matrix.scaled(Wide::power_of_two(-size.max(-1000))),
            exponent: (exponent + size).clamp(MIN_EXPONENT, -MIN_EXPONENT),
        }
    }

    /// In units of 2^`exponent`.
    #[inline]
    pub fn in_units(&self, exponent: i32) -> Matrix {
        self.matrix.scaled(scale(self.exponent - exponent))
    }

    pub fn apply(&self, point: Scaled) -> Scaled {
        let (image, exponent) = (self.matrix.apply(point.z), self.exponent + point.exponent);
        let [x, y] = [image.re, image.im].map(|part| Wide::new(part, exponent));
        Scaled::new(x, y)
    }

    #[inline]
    pub fn after(&self, inner: &Self) -> Self {
        let [x, y] = inner.matrix.0;
        let matrix = Matrix([self.matrix.apply(x), self.matrix.apply(y)]);
        Self::new(matrix, self.exponent + inner.exponent)
    }

    #[inline]
    pub fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let (Matrix(a), Matrix(b)) = (self.in_units(exponent), other.in_units(exponent));
        Self::new(Matrix([a[0] + b[0], a[1] + b[1]]), exponent)
    }

    pub fn scaled(&self, factor: Wide) -> Self {
        Self::new(self.matrix.scaled(factor.mantissa()), self.exponent + factor.exponent())
    }

    pub fn inverse(&self) -> Self {
        let [x, y] = self.matrix.0;
        let adjugate = Matrix([point(y.im, -x.im), point(-y.re, x.re)]);
        Self::new(adjugate.scaled(cross(x, y).recip()), -self.exponent)
    }

    /// The most that it stretches a length; never quite zero, so that it can divide.
    #[inline]
    pub fn norm(&self) -> Wide {
        Wide::new(self.matrix.norm().max(1e-9), self.exponent)
    }
}

impl From<Scaled> for Linear {
    fn from(factor: Scaled) -> Self {
        Self::new(Matrix::times(factor.z), factor.exponent)
    }
}
