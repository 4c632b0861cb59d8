//! Upright rectangles.

use super::{Point, point};

/// An upright rectangle, given by its least and its greatest corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Point,
    pub max: Point,
}

impl Bounds {
    pub fn new(min: Point, max: Point) -> Self {
        Self { min, max }
    }

    /// The least rectangle around `points`; inside out if there are none.
    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let far = point(f64::INFINITY, f64::INFINITY);
        points.into_iter().fold(Self::new(far, -far), |Self { min, max }, p| Self {
            min: point(min.re.min(p.re), min.im.min(p.im)),
            max: point(max.re.max(p.re), max.im.max(p.im)),
        })
    }

    pub fn width(&self) -> f64 {
        self.max.re - self.min.re
    }

    pub fn height(&self) -> f64 {
        self.max.im - self.min.im
    }

    pub fn longer_side(&self) -> f64 {
        self.width().max(self.height())
    }

    pub fn center(&self) -> Point {
        (self.min + self.max) / 2.0
    }

    /// The corners, counterclockwise from the least.
    pub fn corners(&self) -> [Point; 4] {
        [self.min, point(self.max.re, self.min.im), self.max, point(self.min.re, self.max.im)]
    }

    pub fn grown(&self, margin: f64) -> Self {
        Self::new(self.min - point(margin, margin), self.max + point(margin, margin))
    }

    #[inline]
    pub fn contains(&self, p: Point) -> bool {
        p.re >= self.min.re && p.re <= self.max.re && p.im >= self.min.im && p.im <= self.max.im
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.min.re <= other.max.re
            && other.min.re <= self.max.re
            && self.min.im <= other.max.im
            && other.min.im <= self.max.im
    }

    /// The part of a segment that lies inside (Liang and Barsky's method).
    pub fn clip(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        if self.contains(from) && self.contains(to) {
            return Some((from, to));
        }
        let along = to - from;
        let mut enter = 0.0f64;
        let mut leave = 1.0f64;
        for (start, pace, min, max) in [
            (from.re, along.re, self.min.re, self.max.re),
            (from.im, along.im, self.min.im, self.max.im),
        ] {
            if pace == 0.0 {
                if start < min || start > max {
                    return None;
                }
                continue;
            }
            let a = (min - start) / pace;
            let b = (max - start) / pace;
            enter = enter.max(a.min(b));
            leave = leave.min(a.max(b));
        }
        (enter <= leave && along.is_finite()).then(|| (from + along * enter, from + along * leave))
    }
}
