//! Three dimensions, and the one camera that every 3D scene shares.

use std::ops::{Add, Mul, Sub};

use super::{Point, direction, point};

/// A point in space. y points up and z toward the unturned camera.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Vec3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Vec3 {
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        Self::new(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.length().recip()
    }

    /// Its shadow on the plane z = 0.
    pub fn flat(self) -> Point {
        point(self.x, self.y)
    }

    pub fn to_array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }

    /// The center and radius of a ball around `points`.
    pub fn ball(points: impl Iterator<Item = Self> + Clone) -> (Self, f64) {
        let mut ranges = [(f64::MAX, f64::MIN); 3];
        for p in points.clone() {
            for ((least, most), along) in ranges.iter_mut().zip(p.to_array()) {
                *least = least.min(along);
                *most = most.max(along);
            }
        }
        let [x, y, z] = ranges.map(|(least, most)| least.midpoint(most));
        let center = Self::new(x, y, z);
        (center, points.map(|p| (p - center).dot(p - center)).fold(0.0, f64::max).sqrt())
    }
}

impl Add for Vec3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Vec3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// Where a 3D figure is seen from, in degrees: around it, and above it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub yaw: f64,
    pub pitch: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { yaw: 30.0, pitch: 20.0 }
    }
}

impl Camera {
    /// The camera aimed at a ball, whose center it projects to the origin.
    pub fn aimed_at(self, (center, radius): (Vec3, f64)) -> Projection {
        let yaw = direction(self.yaw);
        let pitch = direction(self.pitch);
        let right = Vec3::new(yaw.re, 0.0, -yaw.im);
        let toward = Vec3::new(yaw.im * pitch.re, pitch.im, yaw.re * pitch.re);
        let radius = radius.max(f64::MIN_POSITIVE);
        Projection { center, radius, right, up: toward.cross(right), toward }
    }
}

/// A perspective projection onto the plane through a figure's center.
#[derive(Debug, Clone, Copy)]
pub struct Projection {
    center: Vec3,
    radius: f64,
    right: Vec3,
    up: Vec3,
    toward: Vec3,
}

/// A point in space as the camera sees it.
#[derive(Debug, Clone, Copy)]
pub struct Projected {
    pub at: Point,
    /// From 0 at the back of the figure to 1 at its front.
    pub nearness: f64,
    /// How much perspective enlarges things there.
    pub scale: f64,
}

impl Projection {
    /// The camera's distance, in radii of the figure.
    const DISTANCE: f64 = 4.0;

    #[inline]
    pub fn project(&self, p: Vec3) -> Projected {
        let p = p - self.center;
        let depth = (p.dot(self.toward) / self.radius).clamp(-2.0, 2.0);
        let scale = Self::DISTANCE / (Self::DISTANCE - depth);
        Projected {
            at: point(p.dot(self.right), p.dot(self.up)) * scale,
            nearness: depth.midpoint(1.0).clamp(0.0, 1.0),
            scale,
        }
    }

    /// The direction of a light above and to the left of the camera.
    pub fn toward_light(&self) -> Vec3 {
        (self.up * 0.8 + self.toward * 0.5 - self.right * 0.5).unit()
    }

    pub fn eye(&self) -> Vec3 {
        self.center + self.toward * (Self::DISTANCE * self.radius)
    }
}

/// The shading that shows depth: dark at the back, full color at the front.
pub fn nearness_to_light(nearness: f64) -> f32 {
    (1.6 * nearness as f32).clamp(0.3, 1.15)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_brings_the_x_axis_to_the_front() {
        let projection = Camera { yaw: 90.0, pitch: 0.0 }.aimed_at((Vec3::default(), 1.0));
        let tip = projection.project(Vec3::new(1.0, 0.0, 0.0));
        assert!(tip.at.norm() < 1e-15 && tip.nearness > 0.999);
        assert!((projection.project(Vec3::new(0.0, 1.0, 0.0)).at - point(0.0, 1.0)).norm() < 1e-15);
    }
}
