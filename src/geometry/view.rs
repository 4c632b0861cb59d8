//! Which part of the plane a scene shows, at whatever size it is drawn.

use super::{Affine, Bounds, Camera, Decimal, ORIGIN, Point, Wide, direction, point};

/// The view as a scene holds it. Whatever is left out is found by fitting the figure.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct View {
    pub x: Option<Decimal>,
    pub y: Option<Decimal>,
    pub height: Option<Wide>,
    pub width: Option<Wide>,
    pub orientation: Orientation,
    pub camera: Camera,
}

/// A rectangle that the picture must contain. With no width, the picture has just this height.
#[derive(Debug, Clone, PartialEq)]
pub struct Frame {
    pub x: Decimal,
    pub y: Decimal,
    pub height: Wide,
    pub width: Option<Wide>,
}

/// How the screen's axes lie in the plane. Angles are degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Orientation {
    /// Turns the picture counterclockwise.
    pub rotation: f64,
    /// Magnifies the picture sideways; a negative one mirrors it.
    pub stretch: f64,
    pub skew: f64,
}

impl Default for Orientation {
    fn default() -> Self {
        Self { rotation: 0.0, stretch: 1.0, skew: 0.0 }
    }
}

impl Orientation {
    /// The map from an offset on the screen, y up, to one in the plane.
    pub fn to_plane(self) -> Affine {
        let shear = self.skew.to_radians().tan();
        Affine::similarity(direction(-self.rotation), ORIGIN).after(&Affine::new([
            self.stretch.recip(),
            shear,
            0.0,
            1.0,
            0.0,
            0.0,
        ]))
    }
}

impl View {
    /// The frame, if none of it is left to fitting.
    pub fn frame(&self) -> Option<Frame> {
        Some(Frame {
            x: self.x.clone()?,
            y: self.y.clone()?,
            height: self.height?,
            width: self.width,
        })
    }

    /// The frame, with whatever is left out taken from `fitted`.
    pub fn frame_or(&self, fitted: Frame) -> Frame {
        Frame {
            x: self.x.clone().unwrap_or(fitted.x),
            y: self.y.clone().unwrap_or(fitted.y),
            height: self.height.unwrap_or(fitted.height),
            width: if self.height.is_some() { self.width } else { self.width.or(fitted.width) },
        }
    }

    pub fn set_frame(&mut self, frame: Frame) {
        (self.x, self.y) = (Some(frame.x), Some(frame.y));
        (self.height, self.width) = (Some(frame.height), frame.width);
    }

    /// Leaves the frame to fitting again.
    pub fn clear_frame(&mut self) {
        *self = Self { orientation: self.orientation, camera: self.camera, ..Self::default() };
    }
}

impl Frame {
    /// The heights that a view may have.
    pub const LOG10_HEIGHTS: std::ops::RangeInclusive<f64> = -10_000.0..=100.0;

    /// The frame around `outline`, with `margin` of its longer side free on every side.
    pub fn fitting(outline: &[Point], orientation: Orientation, margin: f64) -> Self {
        let to_plane = orientation.to_plane();
        let to_screen = to_plane.inverse();
        let mut bounds = Bounds::of(outline.iter().map(|&p| to_screen.apply(p)));
        if !bounds.longer_side().is_finite() {
            bounds = Bounds::new(ORIGIN, ORIGIN);
        }
        // A single point has no size to go by.
        if bounds.longer_side() <= 1e-12 * bounds.center().norm() + 1e-99 {
            bounds = bounds.grown(bounds.center().norm().max(1.0));
        }
        let side = bounds.longer_side();
        let bounds = bounds.grown(margin * side.min(2.0 * bounds.height().max(side / 4.0)));
        // Round figures are kinder to whoever reads the saved scene.
        let round = |value: f64| Decimal::at_place(value.into(), side.log10().floor() as i32 - 5);
        let center = to_plane.apply(bounds.center());
        Self {
            x: round(center.re),
            y: round(center.im),
            height: round(bounds.height().max(side * 1e-3)).to_wide(),
            width: Some(round(bounds.width().max(side * 1e-3)).to_wide()),
        }
    }

    /// The center, to double precision.
    pub fn center(&self) -> Point {
        point(self.x.to_f64(), self.y.to_f64())
    }
}
