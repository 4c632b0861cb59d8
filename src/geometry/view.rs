//! Which part of the plane a scene shows, at whatever size it is drawn.

use super::{Affine, Bounds, Camera, Decimal, ORIGIN, Point, Wide, direction, point};

/// The view as a scene holds it. Whatever is left out is found by fitting the figure.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct View {
    pub x: Option<Decimal>,
    pub y: Option<Decimal>,
    pub height: Option<Wide>,
    pub width: Option<Wide>,
    /// The frame that a field's colors and `auto` detail are fitted to, if not the view's own.
    pub anchor: Option<Frame>,
    /// What a field's colors are fitted to while they are locked.
    pub color_frame: Option<TurnedFrame>,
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

/// A frame, with the rotation in degrees that the view had in it.
#[derive(Debug, Clone, PartialEq)]
pub struct TurnedFrame {
    pub frame: Frame,
    pub rotation: f64,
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
    /// How many times more it magnifies one direction than another.
    pub fn distortion(self) -> f64 {
        let to_plane = self.to_plane();
        to_plane.stretches()[0].powi(2) / to_plane.determinant().abs()
    }

    /// The decimal places that a position needs beyond those of the view's height, because a
    /// stretch or a skew magnifies some direction further.
    pub fn extra_places(self) -> i32 {
        self.to_plane().inverse().stretches()[0].log10().round().max(0.0) as i32
    }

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
        self.x = Some(frame.x);
        self.y = Some(frame.y);
        self.height = Some(frame.height);
        self.width = frame.width;
    }

    /// Leaves the frame to fitting again.
    pub fn clear_frame(&mut self) {
        *self = Self { x: None, y: None, height: None, width: None, anchor: None, ..self.clone() };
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
        let place = side.log10().floor() as i32 - 5;
        let round = |value: f64| Decimal::at_place(value.into(), place);
        let position =
            |value: f64| Decimal::at_place(value.into(), place - orientation.extra_places());
        let center = to_plane.apply(bounds.center());
        Self {
            x: position(center.re),
            y: position(center.im),
            height: round(bounds.height().max(side * 1e-3)).to_wide(),
            width: Some(round(bounds.width().max(side * 1e-3)).to_wide()),
        }
    }

    /// The center, to double precision.
    pub fn center(&self) -> Point {
        point(self.x.to_f64(), self.y.to_f64())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fitted_frame_holds_the_figure_however_it_is_stretched() {
        let outline = [point(0.0, 0.0), point(1.0, 0.0), point(0.5, 0.2887)];
        for stretch in [1e-9, 1e-3, -1.0, 40.0, 1e5, -1e9] {
            for (rotation, skew) in [(0.0, 0.0), (30.0, 0.0), (90.0, 89.9999), (-70.0, -45.0)] {
                let orientation = Orientation { rotation, stretch, skew };
                let frame = Frame::fitting(&outline, orientation, 0.05);
                let half = point(frame.width.unwrap().to_f64(), frame.height.to_f64()) / 2.0;
                let to_screen = orientation.to_plane().inverse();
                let seen = outline.map(|p| to_screen.apply(p - frame.center()));
                assert!(
                    seen.iter().all(|&p| Bounds::new(-half, half).contains(p)),
                    "{orientation:?}"
                );
                assert!(
                    Bounds::of(seen).longer_side() > 1.8 * half.re.max(half.im),
                    "{orientation:?}"
                );
            }
        }
    }
}
