//! Painting a skeleton's shapes as tapering branches and filled leaves.
//!
//! Shapes are numbered, the polygons first and then the segments.

use super::skeleton::{Polygon, Segment, Skeleton};
use crate::{
    figure::{
        Ink, Lens, ShapeSink,
        camera::{Embedding, draw_ball, draw_band, draw_tube},
    },
    geometry::{Camera, Point, Projected, Projection, Vec3, nearness_to_light, point},
};

/// A branch of fewer pixels than this shows neither its taper nor its roundness.
const MIN_SHADED_WIDTH: f64 = 3.0;
/// The share of a picture's height below which a twig would fade away.
const THINNEST: f64 = 1.0 / 900.0;

/// Where a plant's points land on the picture's plane.
pub struct Eye {
    /// None for a plant in the plane.
    projection: Option<Projection>,
    origin: Point,
}

impl Eye {
    /// If the plant `is_rooted`, its start stays at the origin, and otherwise its center does.
    pub fn new(embedding: Embedding, camera: Camera, is_rooted: bool) -> Self {
        let Embedding::Space(ball) = embedding else {
            return Self { projection: None, origin: Point::ZERO };
        };
        let projection = camera.aimed_at(ball);
        let origin = if is_rooted { projection.project(Vec3::default()).at } else { Point::ZERO };
        Self { projection: Some(projection), origin }
    }

    #[inline]
    pub fn see(&self, point: Vec3) -> Projected {
        let Some(projection) = &self.projection else {
            return Projected { at: point.flat(), nearness: 1.0, scale: 1.0 };
        };
        let seen = projection.project(point);
        Projected { at: seen.at - self.origin, ..seen }
    }

    fn ink(&self, color: f32, nearness: f64) -> Ink {
        let light = if self.projection.is_some() { nearness_to_light(nearness) } else { 1.0 };
        Ink { value: color, light }
    }
}

/// A disc that holds a shape as one camera sees it. It is small, so that a strip of a picture can
/// pass over millions quickly.
pub struct Footprint {
    shape: u32,
    center: [f32; 2],
    radius: f32,
    nearness: f32,
}

impl Footprint {
    pub fn new(skeleton: &Skeleton, girths: &[f32], shape: usize, eye: &Eye) -> Self {
        let ends;
        let (corners, girth) = if let Some(polygon) = skeleton.polygons.get(shape) {
            (&polygon.corners[..], 0.0)
        } else {
            let segment = &skeleton.segments[shape - skeleton.polygons.len()];
            let [from, to] = girths_at(segment, girths);
            ends = skeleton.ends(segment);
            (&ends[..], from.max(to))
        };
        let Projected { at, nearness, .. } = eye.see(middle(corners));
        let reach =
            corners.iter().map(|&corner| (eye.see(corner).at - at).l1_norm()).fold(0.0, f64::max);
        // The last term makes up for rounding to single precision.
        let radius = reach + girth + 1e-6 * (at.l1_norm() + reach);
        Self {
            shape: shape as u32,
            center: [at.re as f32, at.im as f32],
            radius: radius as f32,
            nearness: nearness as f32,
        }
    }

    /// Its place from back to front. The bits of positive floats sort as the floats do.
    pub fn rank(&self) -> u64 {
        u64::from(self.nearness.to_bits()) << 32 | u64::from(self.shape)
    }
}

fn middle(corners: &[Vec3]) -> Vec3 {
    corners.iter().fold(Vec3::default(), |sum, &corner| sum + corner)
        * (corners.len() as f64).recip()
}

fn girths_at(segment: &Segment, girths: &[f32]) -> [f64; 2] {
    segment.ends.map(|joint| girths.get(joint as usize).map_or(0.0, |&girth| girth.into()))
}

/// Paints the shapes of one picture.
pub struct PlantPainter<'a> {
    skeleton: &'a Skeleton,
    /// The width at each joint; empty if the segments are plain lines.
    girths: &'a [f32],
    eye: Eye,
    lens: &'a Lens,
    sink: &'a mut dyn ShapeSink,
    least_width: f64,
    /// For each joint, whether it has been rounded off. That is done before any of its segments
    /// is drawn, so that the knob shows only in the gap between them.
    has_knob: Vec<bool>,
}

impl<'a> PlantPainter<'a> {
    pub fn new(
        skeleton: &'a Skeleton,
        girths: &'a [f32],
        eye: Eye,
        lens: &'a Lens,
        sink: &'a mut dyn ShapeSink,
    ) -> Self {
        let least_width = THINNEST * lens.picture_height() / lens.pixels(1.0);
        Self { skeleton, girths, eye, lens, sink, least_width, has_knob: vec![false; girths.len()] }
    }

    #[inline]
    pub fn paint_if_seen(&mut self, footprint: &Footprint) {
        let [x, y] = footprint.center.map(f64::from);
        if self.lens.sees(point(x, y), f64::from(footprint.radius) + self.least_width) {
            self.paint(footprint.shape as usize);
        }
    }

    pub fn paint(&mut self, shape: usize) {
        let Skeleton { segments, polygons, .. } = self.skeleton;
        match polygons.get(shape) {
            Some(polygon) => self.polygon(polygon),
            None => self.segment(&segments[shape - polygons.len()]),
        }
    }

    fn segment(&mut self, segment: &Segment) {
        let [from, to] = self.skeleton.ends(segment).map(|end| self.eye.see(end));
        let ink = self.eye.ink(segment.color, from.nearness.midpoint(to.nearness));
        if self.girths.is_empty() {
            return self.sink.line(from.at, to.at, ink);
        }
        let girths = girths_at(segment, self.girths);
        let width = f64::from(segment.width);
        let ends = [(from.at, width * from.scale), (to.at, width.min(girths[1]) * to.scale)];
        if width < self.least_width || self.lens.pixels(width) < MIN_SHADED_WIDTH {
            let width = ends[0].1.midpoint(ends[1].1).max(self.least_width);
            return self.sink.stroke(from.at, to.at, width, ink);
        }
        let is_round = self.eye.projection.is_some();
        for (side, end) in [from, to].into_iter().enumerate() {
            if std::mem::replace(&mut self.has_knob[segment.ends[side] as usize], true) {
                continue;
            }
            let width = girths[side] * end.scale;
            if is_round {
                draw_ball(end.at, width, ink, self.sink);
            } else {
                self.sink.stroke(end.at, end.at, width, ink);
            }
        }
        if is_round { draw_tube(ends, ink, self.sink) } else { draw_band(ends, ink, self.sink) }
    }

    fn polygon(&mut self, polygon: &Polygon) {
        let corners: Vec<Point> =
            polygon.corners.iter().map(|&corner| self.eye.see(corner).at).collect();
        let mut ink = self.eye.ink(polygon.color, self.eye.see(middle(&polygon.corners)).nearness);
        if let Some(projection) = &self.eye.projection {
            ink.light *= 0.7 + 0.4 * polygon.normal.dot(projection.toward_light()).abs() as f32;
        }
        if polygon.triangles.is_empty() {
            self.sink.cell(&corners, ink);
        }
        for triangle in polygon.triangles.as_chunks::<3>().0 {
            self.sink.facet(&triangle.map(|corner| corners[corner as usize]), ink);
        }
    }
}
