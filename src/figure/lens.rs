//! What a figure may know of the picture it is drawn into, in double precision.

use std::ops::Range;

use crate::{
    geometry::{Affine, Bounds, Camera, Frame, ORIGIN, Point, Viewport, point},
    job::Job,
};

/// The column and the row of a pixel.
pub type PixelIndex = (usize, usize);

/// Why a figure is being drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A picture to look at, with its axes and frames.
    Viewing,
    /// The bare figure, to be written out as numbers.
    Listing,
    /// The bare figure, to have its boxes counted.
    Measuring,
}

/// A viewport as a figure sees it: where points land, what is in view, and how fine a detail shows.
#[derive(Debug, Clone)]
pub struct Lens {
    center: Point,
    middle: Point,
    /// From an offset in the plane to one in pixels, and back.
    magnify: Affine,
    reduce: Affine,
    /// The most pixels that a unit of length can span.
    scale: f64,
    /// The most columns and the most rows that it can span. A stretched view makes them differ.
    reach: Point,
    /// For a sheared view, the radius of a disc around the whole picture, in the plane.
    sheared_radius: Option<f64>,
    /// The pixels being drawn, and a margin for the width of lines. None for everything.
    window: Option<Bounds>,
    /// A part with a radius of fewer pixels than this shows no detail.
    pub finest: f64,
    pub camera: Camera,
    /// How much of a growing figure to draw, from 0 to 1.
    pub growth: f64,
    /// What an `auto` detail came to in the picture that this one continues.
    pub settled_detail: Option<u64>,
    /// The frame that a field's look is fitted to, if not the viewport's own.
    pub anchor: Option<Frame>,
    pub purpose: Purpose,
    pub job: Job,
}

impl Lens {
    pub fn new(viewport: &Viewport, purpose: Purpose, job: &Job) -> Self {
        let pixel = viewport.pixel().to_f64().max(1e-150);
        let reduce = Affine::similarity(point(pixel, 0.0), ORIGIN)
            .after(&Affine { offset: ORIGIN, ..viewport.offsets() });
        let magnify = reduce.inverse();
        let Affine { x_axis, y_axis, .. } = magnify;
        let reach = point(x_axis.re.hypot(y_axis.re), x_axis.im.hypot(y_axis.im));
        // The picture's corners, moved out to leave room for the width of lines.
        let corner = viewport.middle() * 1.25 + point(4.0, 4.0);
        let corners = [corner, corner.conj()];
        let radius: f64 = corners.iter().map(|&corner| reduce.linear(corner).norm()).sum();
        Self {
            center: viewport.frame.center(),
            middle: viewport.middle(),
            magnify,
            reduce,
            // The first overflows at the greatest magnifications.
            scale: magnify.stretches()[0].min(reach.l1_norm()),
            reach,
            sheared_radius: (viewport.orientation.skew != 0.0).then_some(radius),
            window: Some(Bounds::new(ORIGIN, viewport.middle() * 2.0)),
            finest: 0.6,
            camera: viewport.camera,
            growth: 1.0,
            settled_detail: None,
            anchor: None,
            purpose,
            job: job.clone(),
        }
    }

    /// The lens that sees the whole figure in all its detail.
    pub fn unbounded(camera: Camera, job: &Job) -> Self {
        Self {
            center: ORIGIN,
            middle: ORIGIN,
            magnify: Affine::IDENTITY,
            reduce: Affine::IDENTITY,
            scale: f64::INFINITY,
            reach: point(f64::INFINITY, f64::INFINITY),
            sheared_radius: None,
            window: None,
            finest: 0.0,
            camera,
            growth: 1.0,
            settled_detail: None,
            anchor: None,
            purpose: Purpose::Listing,
            job: job.clone(),
        }
    }

    /// This lens narrowed to some rows of the picture, and `margin` pixels around them.
    pub fn on_rows(&self, rows: &Range<usize>, margin: f64) -> Self {
        let corner = point(self.middle.re * 2.0, rows.end as f64);
        let window = Bounds::new(point(0.0, rows.start as f64), corner).grown(margin);
        Self { window: Some(window), ..self.clone() }
    }

    /// This lens looking at a place that lies `offset` from its own.
    pub fn moved(&self, offset: Point) -> Self {
        Self { center: self.center + offset, ..self.clone() }
    }

    /// The pixels being drawn; none if the lens is unbounded.
    pub fn window(&self) -> Option<Bounds> {
        self.window
    }

    #[inline]
    pub fn to_pixels(&self, p: Point) -> Point {
        self.magnify.linear(p - self.center) + self.middle
    }

    /// The point at the center of a pixel.
    #[inline]
    pub fn to_plane(&self, (column, row): PixelIndex) -> Point {
        self.point_at(point(column as f64 + 0.5, row as f64 + 0.5))
    }

    /// The point at any place in the picture, given in pixels.
    #[inline]
    pub fn point_at(&self, place: Point) -> Point {
        self.reduce.linear(place - self.middle) + self.center
    }

    /// The height of the whole picture, in pixels.
    pub fn picture_height(&self) -> f64 {
        2.0 * self.middle.im
    }

    /// The most pixels that a length of the plane can span.
    #[inline]
    pub fn pixels(&self, length: f64) -> f64 {
        length * self.scale
    }

    /// Whether any of a disc may be in the window.
    #[inline]
    pub fn sees(&self, center: Point, radius: f64) -> bool {
        let Some(window) = self.window else { return true };
        let margin = self.reach * radius;
        // A sheared picture is a sliver of the plane, which its columns and rows bound only loosely.
        let is_near = |around: f64| (center - self.center).norm() <= radius + around;
        Bounds::new(window.min - margin, window.max + margin).contains(self.to_pixels(center))
            && self.sheared_radius.is_none_or(is_near)
    }

    /// How many of `count` things have grown so far: at least one.
    pub fn grown(&self, count: usize) -> usize {
        ((count as f64 * self.growth).ceil() as usize).max(1).min(count)
    }

    /// Whether doubles are too coarse to tell neighboring pixels apart.
    pub fn is_past_precision(&self) -> bool {
        self.pixels(self.center.norm().max(1e-120) * f64::EPSILON) > 0.1
    }
}
