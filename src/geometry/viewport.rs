//! A view laid over a grid of pixels.
//!
//! Pixel coordinates run right and down from the top left corner, so the center of the first
//! pixel is (0.5, 0.5).

use super::{Affine, Camera, Decimal, Frame, ORIGIN, Orientation, Point, Size, Wide, point};

/// A view with nothing left to fitting, laid over a picture of some size.
#[derive(Debug, Clone, PartialEq)]
pub struct Viewport {
    pub frame: Frame,
    pub orientation: Orientation,
    pub camera: Camera,
    pub size: Size,
    /// The height of a pixel over its width.
    pub pixel_aspect: f64,
}

impl Viewport {
    /// The height of all that is shown, which a narrow picture makes more than the frame's.
    pub fn height(&self) -> Wide {
        let for_width = self.frame.width.map_or(Wide::ZERO, |width| width / self.aspect());
        self.frame.height.max(for_width)
    }

    /// The picture's width over its height.
    pub fn aspect(&self) -> f64 {
        self.size.width as f64 / (self.size.height as f64 * self.pixel_aspect)
    }

    /// The height of a pixel in the plane.
    pub fn pixel(&self) -> Wide {
        self.height() / self.size.height as f64
    }

    /// The center, in pixel coordinates.
    pub fn middle(&self) -> Point {
        point(self.size.width as f64, self.size.height as f64) / 2.0
    }

    /// The map from pixel coordinates to the offset from the center, in units of [`Self::pixel`].
    pub fn offsets(&self) -> Affine {
        let flip = Affine::new([self.pixel_aspect.recip(), 0.0, 0.0, -1.0, 0.0, 0.0]);
        let linear = self.orientation.to_plane().after(&flip);
        Affine { offset: -linear.linear(self.middle()), ..linear }
    }

    /// The frame of exactly what is shown.
    pub fn shown(&self) -> Frame {
        let height = self.height();
        Frame { height, width: Some(height * self.aspect()), ..self.frame.clone() }
    }

    /// Moves the center by `pixels`, right and down. The opposite move undoes it exactly.
    pub fn pan(&mut self, pixels: Point) {
        let pixel = self.pixel();
        let offset = self.offsets().linear(pixels);
        let place = pixel.log10().floor() as i32 - 6 - self.orientation.extra_places();
        self.frame.x = &self.frame.x + &Decimal::at_place(pixel * offset.re, place);
        self.frame.y = &self.frame.y + &Decimal::at_place(pixel * offset.im, place);
    }

    /// Magnifies by `factor`, keeping the point under the pixel coordinates `about` in place.
    /// A zoom that would leave the range of heights does nothing.
    pub fn zoom(&mut self, factor: f64, about: Point) {
        let height = (self.frame.height / factor).tidied();
        if !Frame::LOG10_HEIGHTS.contains(&height.log10()) {
            return;
        }
        self.pan((about - self.middle()) * (1.0 - factor.recip()));
        self.frame.height = height;
        self.frame.width = self.frame.width.map(|width| (width / factor).tidied());
    }

    /// The map from this grid's pixel coordinates to those of `other`.
    pub fn onto(&self, other: &Self) -> Affine {
        let in_pixels = |a: &Decimal, b: &Decimal| ((a - b).to_wide() / other.pixel()).to_f64();
        let shift = point(
            in_pixels(&self.frame.x, &other.frame.x),
            in_pixels(&self.frame.y, &other.frame.y),
        );
        let scale = point((self.pixel() / other.pixel()).to_f64(), 0.0);
        other.offsets().inverse().after(&Affine::similarity(scale, shift)).after(&self.offsets())
    }

    /// The whole pixels, right and down, by which this is `earlier` panned, if that is all it is.
    pub fn panned_from(&self, earlier: &Self) -> Option<(isize, isize)> {
        let unmoved =
            Frame { x: earlier.frame.x.clone(), y: earlier.frame.y.clone(), ..self.frame };
        if (Self { frame: unmoved, ..*self }) != *earlier {
            return None;
        }
        let shift = self.onto(earlier).apply(ORIGIN);
        let whole = point(shift.re.round(), shift.im.round());
        ((shift - whole).norm() < 1e-4 && whole.norm() < 1e9)
            .then_some((whole.re as isize, whole.im as isize))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn viewport(height: &str) -> Viewport {
        let decimal = |text| Decimal::parse(text).unwrap();
        let height = decimal(height).to_wide();
        Viewport {
            frame: Frame { x: decimal("-0.75"), y: decimal("0.1"), height, width: None },
            orientation: Orientation { rotation: 30.0, ..Orientation::default() },
            camera: Camera::default(),
            size: Size::new(90, 70),
            pixel_aspect: 1.0,
        }
    }

    #[test]
    fn moves_are_undone_exactly_at_any_depth() {
        let start = viewport("3e-900");
        let mut moved = start.clone();
        moved.pan(point(7.0, -3.0));
        assert_eq!(moved.panned_from(&start), Some((7, -3)));
        moved.pan(point(-7.0, 3.0));
        for factor in [1.5, 1.0 / 1.5] {
            (0..200).for_each(|_| moved.zoom(factor, start.middle()));
        }
        assert_eq!(moved, start);
    }

    #[test]
    fn a_zoom_keeps_the_point_under_the_pointer() {
        let start = viewport("2");
        let mut zoomed = start.clone();
        let pointer = point(10.0, 60.0);
        zoomed.zoom(4.0, pointer);
        assert!((zoomed.onto(&start).apply(pointer) - pointer).norm() < 1e-5);
    }

    #[test]
    fn a_stretched_view_pans_by_whole_pixels() {
        let mut start = viewport("2");
        start.orientation.stretch = 1e8;
        let mut moved = start.clone();
        moved.pan(point(7.0, 0.0));
        assert_eq!(moved.panned_from(&start), Some((7, 0)));
    }
}
