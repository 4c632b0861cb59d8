//! The figure of a parametric system: tapering branches and filled leaves, painted back to front.

use std::sync::{Arc, Mutex, PoisonError};

use super::{
    super::DEPTH,
    look,
    skeleton::{Polygon, Segment, Skeleton},
    system::System,
    turtle::Command,
};
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Ink, Lens, Makeup, Mesh, Meter, RawData, ShapeSink, Shapes, Table,
        camera::{Embedding, draw_ball, draw_band, draw_tube, in_turn},
    },
    geometry::{Camera, Point, Projected, Projection, Vec3, Viewport, hull, nearness_to_light},
    job::Job,
};

/// A branch of fewer pixels than this shows neither its taper nor its roundness.
const MIN_SHADED_WIDTH: f64 = 3.0;
/// The most points that are added along the segments, to have their boxes counted.
const MAX_SAMPLES: f64 = 1e6;

pub struct Plant {
    skeleton: Skeleton,
    /// The width at each joint; empty if the segments are plain lines.
    girths: Vec<f32>,
    embedding: Embedding,
    /// Whether its start stays in place on the picture, so that it grows from the ground.
    is_rooted: bool,
    /// The mean length of a segment.
    grain: f64,
    /// The shapes from back to front for the last camera, which each strip of a picture needs.
    order: Mutex<Option<(Camera, Arc<[u32]>)>>,
}

impl Plant {
    /// `thickness` is a share of the figure's size.
    pub fn new(
        mut skeleton: Skeleton,
        system: &System,
        is_in_space: bool,
        thickness: Option<f64>,
    ) -> Result<Self> {
        let ball = Vec3::ball(skeleton.points());
        let size = 2.0 * ball.1;
        if !(1e-30..1e30).contains(&size) {
            let cure = "change the depth or the lengths, to bring its size within 1e-30 to 1e30";
            return Err(DEPTH.error(format!("the figure's size is {size:.1e}"), cure));
        }
        look::settle_colors(&mut skeleton, system);
        Ok(Self {
            girths: look::settle_widths(&mut skeleton, system, is_in_space, thickness, size),
            embedding: if is_in_space { Embedding::Space(ball) } else { Embedding::Plane },
            is_rooted: system.has(|command| command == Command::Save),
            grain: skeleton.lengths().sum::<f64>() / skeleton.segments.len().max(1) as f64,
            skeleton,
            order: Mutex::default(),
        })
    }

    fn eye(&self, camera: Camera) -> Eye {
        let Embedding::Space(ball) = self.embedding else {
            return Eye { projection: None, origin: Point::ZERO };
        };
        let projection = camera.aimed_at(ball);
        let origin =
            if self.is_rooted { projection.project(Vec3::default()).at } else { Point::ZERO };
        Eye { projection: Some(projection), origin }
    }

    /// The numbers of the shapes, which count the polygons first and then the segments.
    fn back_to_front(&self, camera: Camera) -> Arc<[u32]> {
        let mut last = self.order.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, order)) = last.as_ref().filter(|(from, _)| *from == camera) {
            return order.clone();
        }
        let Skeleton { segments, polygons, .. } = &self.skeleton;
        let eye = self.eye(camera);
        let middle = |segment| {
            let [from, to] = self.skeleton.ends(segment);
            (from + to) * 0.5
        };
        let middles = polygons.iter().map(Polygon::center).chain(segments.iter().map(middle));
        // The bits of positive floats sort as the floats do.
        let key = |(middle, index): (Vec3, u64)| {
            u64::from((eye.see(middle).nearness as f32).to_bits()) << 32 | index
        };
        let mut keys: Vec<u64> = middles.zip(0..).map(key).collect();
        keys.sort_unstable();
        let order: Arc<[u32]> = keys.into_iter().map(|key| key as u32).collect();
        *last = Some((camera, order.clone()));
        order
    }

    fn draw_these(
        &self,
        shapes: impl Iterator<Item = usize>,
        lens: &Lens,
        sink: &mut dyn ShapeSink,
    ) -> Result<()> {
        let Skeleton { segments, polygons, .. } = &self.skeleton;
        let mut painter = Painter {
            plant: self,
            eye: self.eye(lens.camera),
            lens,
            sink,
            has_knob: vec![false; self.girths.len()],
        };
        in_turn(shapes, lens, |index| match polygons.get(index) {
            Some(polygon) => painter.polygon(polygon),
            None => painter.segment(&segments[index - polygons.len()]),
        })
    }
}

/// Where the plant's points land on the picture's plane.
struct Eye {
    /// None for a plant in the plane.
    projection: Option<Projection>,
    origin: Point,
}

impl Eye {
    #[inline]
    fn see(&self, point: Vec3) -> Projected {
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

/// Draws the shapes of one picture.
struct Painter<'a> {
    plant: &'a Plant,
    eye: Eye,
    lens: &'a Lens,
    sink: &'a mut dyn ShapeSink,
    /// For each joint, whether it has been rounded off. That is done before any of its segments
    /// is drawn, so that the knob shows only in the gap between them.
    has_knob: Vec<bool>,
}

impl Painter<'_> {
    fn segment(&mut self, segment: &Segment) {
        let Plant { skeleton, girths, .. } = self.plant;
        let [from, to] = skeleton.ends(segment).map(|end| self.eye.see(end));
        let joints = segment.ends.map(|joint| joint as usize);
        let girths = joints.map(|joint| girths.get(joint).map_or(0.0f64, |&girth| girth.into()));
        let reach = (to.at - from.at).l1_norm() + girths[0].max(girths[1]);
        if !self.lens.sees(from.at, reach) {
            return;
        }
        let ink = self.eye.ink(segment.color, from.nearness.midpoint(to.nearness));
        if self.has_knob.is_empty() {
            return self.sink.line(from.at, to.at, ink);
        }
        let width = f64::from(segment.width);
        let ends = [(from.at, width * from.scale), (to.at, width.min(girths[1]) * to.scale)];
        if self.lens.pixels(width) < MIN_SHADED_WIDTH {
            return self.sink.stroke(from.at, to.at, ends[0].1.midpoint(ends[1].1), ink);
        }
        let is_round = self.eye.projection.is_some();
        for (side, end) in [from, to].into_iter().enumerate() {
            if !std::mem::replace(&mut self.has_knob[joints[side]], true) {
                let width = girths[side] * end.scale;
                if is_round {
                    draw_ball(end.at, width, ink, self.sink);
                } else {
                    self.sink.stroke(end.at, end.at, width, ink);
                }
            }
        }
        if is_round { draw_tube(ends, ink, self.sink) } else { draw_band(ends, ink, self.sink) }
    }

    fn polygon(&mut self, polygon: &Polygon) {
        let corners: Vec<Point> =
            polygon.corners.iter().map(|&corner| self.eye.see(corner).at).collect();
        let reach =
            corners.iter().map(|corner| (corner - corners[0]).l1_norm()).fold(0.0, f64::max);
        if !self.lens.sees(corners[0], reach) {
            return;
        }
        let mut ink = self.eye.ink(polygon.color, self.eye.see(polygon.center()).nearness);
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

impl Shapes for Plant {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        if let Embedding::Plane = self.embedding {
            return self.draw_these(0..self.skeleton.shape_count(), lens, sink);
        }
        self.draw_these(
            self.back_to_front(lens.camera).iter().map(|&index| index as usize),
            lens,
            sink,
        )
    }

    fn grain(&self) -> f64 {
        self.grain
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        let sample = meter.sample(self.skeleton.shape_count());
        // Only canceling fails, and the drawing that follows will notice that.
        let _ = self.draw_these(sample.into_iter(), lens, meter);
    }

    fn makeup(&self) -> Makeup {
        if self.skeleton.polygons.is_empty() { Makeup::Lines } else { Makeup::Cells }
    }
}

impl Figure for Plant {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        let eye = self.eye(camera);
        hull::gather(self.skeleton.points().map(|point| eye.see(point).at))
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        Some(self.skeleton.write_table(self.embedding.dimensions(), table))
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        Some(self.skeleton.write_mesh(mesh))
    }

    /// In space, its joints and corners, and points along any segment that is longer than most.
    fn raw_data(&self) -> Option<RawData<'_>> {
        let Embedding::Space(_) = self.embedding else { return None };
        let mut lengths: Vec<f64> = self.skeleton.lengths().collect();
        let total: f64 = lengths.iter().sum();
        lengths.sort_unstable_by(f64::total_cmp);
        let spacing =
            lengths.get(lengths.len() / 2).map_or(0.0, |median| median.max(total / MAX_SAMPLES));
        let between = self.skeleton.segments.iter().flat_map(|segment| {
            let [from, to] = self.skeleton.ends(segment);
            let parts = ((to - from).length() / spacing).round();
            (1..parts as usize).map(move |part| from + (to - from) * (part as f64 / parts))
        });
        Some(RawData::Points(self.skeleton.points().chain(between).collect()))
    }
}
