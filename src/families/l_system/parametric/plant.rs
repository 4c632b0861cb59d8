//! The figure of a parametric system: a skeleton with its widths and colors settled.

use std::sync::{Arc, Mutex, PoisonError};

use super::{
    super::DEPTH,
    command::Command,
    look,
    painter::{Eye, Footprint, PlantPainter},
    skeleton::Skeleton,
    system::ParametricSystem,
};
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Lens, Makeup, Mesh, Meter, RawData, ShapeSink, Shapes, Table,
        camera::{Embedding, in_turn},
    },
    geometry::{Camera, Point, Vec3, Viewport, hull},
    job::Job,
};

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
    /// Those for the last camera, which each strip of a picture goes through.
    footprints: Mutex<Option<(Camera, Arc<Vec<Footprint>>)>>,
}

impl Plant {
    /// `thickness` is a share of the figure's size.
    pub fn new(
        mut skeleton: Skeleton,
        system: &ParametricSystem,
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
            footprints: Mutex::default(),
        })
    }

    fn eye(&self, camera: Camera) -> Eye {
        Eye::new(self.embedding, camera, self.is_rooted)
    }

    fn painter<'a>(&'a self, lens: &'a Lens, sink: &'a mut dyn ShapeSink) -> PlantPainter<'a> {
        PlantPainter::new(&self.skeleton, &self.girths, self.eye(lens.camera), lens, sink)
    }

    /// The shapes in the order of painting: from back to front, or in the plane as they were made.
    fn footprints(&self, camera: Camera) -> Arc<Vec<Footprint>> {
        let mut last = self.footprints.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, footprints)) = last.as_ref().filter(|(from, _)| *from == camera) {
            return footprints.clone();
        }
        let eye = self.eye(camera);
        let footprint = |shape| Footprint::new(&self.skeleton, &self.girths, shape, &eye);
        let mut footprints: Vec<_> = (0..self.skeleton.shape_count()).map(footprint).collect();
        footprints.sort_unstable_by_key(Footprint::rank);
        last.insert((camera, footprints.into())).1.clone()
    }
}

impl Shapes for Plant {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let footprints = self.footprints(lens.camera);
        let mut painter = self.painter(lens, sink);
        in_turn(0..footprints.len(), lens, |index| painter.paint_if_seen(&footprints[index]))
    }

    fn grain(&self) -> f64 {
        self.grain
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        let sample = meter.sample(self.skeleton.shape_count());
        let mut painter = self.painter(lens, meter);
        for shape in sample {
            painter.paint(shape);
        }
    }

    fn makeup(&self) -> Makeup {
        // Twigs need a terminal's finest dots, but leaves and a coil of tubes need their shadows.
        let is_coil =
            self.embedding.dimensions() == 3 && !self.is_rooted && !self.girths.is_empty();
        if is_coil || !self.skeleton.polygons.is_empty() { Makeup::Solid } else { Makeup::Lines }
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
