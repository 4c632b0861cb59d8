//! Drawing strokes that may lie in space: through the camera, back to front, shaded by depth.

use super::{Ink, Lens, Meter, ShapeSink, Table};
use crate::{
    error::Result,
    geometry::{Camera, Point, Vec3, cross, hull, nearness_to_light, point},
    parameter::{Kind, Parameter},
};

pub const DIMENSIONS: Parameter =
    Parameter::new("dimensions", "Dimensions", Kind::Integer(2..=3), "2")
        .help("In the plane, or in space.");

/// A line, a thick stroke or, if its ends meet, a ball.
pub struct Mark {
    pub from: Vec3,
    pub to: Vec3,
    /// None for a line as wide as the style says.
    pub width: Option<f64>,
    pub ink: Ink,
}

/// Whether a figure lies in the plane or in space.
#[derive(Debug, Clone, Copy)]
pub enum Embedding {
    Plane,
    /// Within a ball of this center and radius.
    Space((Vec3, f64)),
}

impl Embedding {
    pub fn new(dimensions: usize, points: impl Iterator<Item = Vec3> + Clone) -> Self {
        if dimensions == 3 { Self::Space(Vec3::ball(points)) } else { Self::Plane }
    }

    pub fn dimensions(self) -> usize {
        if let Self::Plane = self { 2 } else { 3 }
    }

    pub fn outline(self, points: impl Iterator<Item = Vec3>, camera: Camera) -> Vec<Point> {
        match self {
            Self::Plane => hull::gather(points.map(Vec3::flat)),
            Self::Space(ball) => {
                let projection = camera.aimed_at(ball);
                hull::gather(points.map(|p| projection.project(p).at))
            }
        }
    }

    /// A row of `x,y` or `x,y,z` for each of `count` points.
    pub fn write_points(
        self,
        count: u64,
        mut points: impl Iterator<Item = Vec3>,
        table: &mut dyn Table,
    ) -> Result<()> {
        table.reserve(count)?;
        table.header(&["x", "y", "z"][..self.dimensions()])?;
        points.try_for_each(|p| table.row(&p.to_array()[..self.dimensions()]))
    }

    /// Meters what [`Self::draw`] would do.
    pub fn estimate(
        self,
        count: usize,
        mark: impl Fn(usize) -> Mark,
        lens: &Lens,
        meter: &mut Meter,
    ) {
        let sample = meter.sample(count);
        // Only canceling fails, and the drawing that follows will notice that.
        let _ = self.draw(sample.len(), |index| mark(sample[index]), lens, meter);
    }

    /// Draws the marks numbered below `count`: in that order in the plane, by depth in space.
    pub fn draw(
        self,
        count: usize,
        mark: impl Fn(usize) -> Mark,
        lens: &Lens,
        sink: &mut dyn ShapeSink,
    ) -> Result<()> {
        let Self::Space(ball) = self else {
            return in_turn(0..count, lens, |index| {
                let Mark { from, to, width, ink } = mark(index);
                match width {
                    Some(width) => sink.stroke(from.flat(), to.flat(), width, ink),
                    None => sink.line(from.flat(), to.flat(), ink),
                }
            });
        };
        let projection = lens.camera.aimed_at(ball);
        let mut seen = Vec::new();
        in_turn(0..count, lens, |index| {
            let Mark { from, to, width, .. } = mark(index);
            let [from, to] = [from, to].map(|end| projection.project(end));
            if lens.sees(from.at, (to.at - from.at).l1_norm() + width.unwrap_or(0.0)) {
                seen.push(((from.nearness + to.nearness) as f32, index as u32));
            }
        })?;
        seen.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        in_turn(seen.iter().map(|&(_, index)| index as usize), lens, |index| {
            let Mark { from, to, width, ink } = mark(index);
            let [from, to] = [from, to].map(|end| projection.project(end));
            let ink = ink.lit(ink.light * nearness_to_light(from.nearness));
            match width.map(|width| width * from.scale) {
                Some(width) if from.at == to.at && lens.pixels(width) > 4.0 => {
                    draw_ball(from.at, width, ink, sink);
                }
                Some(width) => sink.stroke(from.at, to.at, width, ink),
                None => sink.line(from.at, to.at, ink),
            }
        })
    }
}

/// Calls `each` on the indices, and stops if the job is canceled.
pub fn in_turn(
    indices: impl Iterator<Item = usize>,
    lens: &Lens,
    mut each: impl FnMut(usize),
) -> Result<()> {
    for (done, index) in indices.enumerate() {
        if done.is_multiple_of(1024) {
            lens.job.check()?;
        }
        each(index);
    }
    Ok(())
}

/// A round thing is drawn as ever smaller and brighter copies: each one's size, and its light.
const SHADES: [(f64, f32); 3] = [(1.0, 0.6), (0.78, 0.9), (0.4, 1.2)];
/// How far the smallest possible copy is moved toward the light, in widths.
const HIGHLIGHT: Point = point(-0.25, 0.25);

/// A sphere lit from the upper left.
pub fn draw_ball(center: Point, width: f64, ink: Ink, sink: &mut dyn ShapeSink) {
    for (size, light) in SHADES {
        let center = center + HIGHLIGHT * width * (1.0 - size);
        sink.stroke(center, center, width * size, ink.lit(ink.light * light));
    }
}

/// A tube with open ends, each given with its width, and lit to match a ball.
pub fn draw_tube(ends: [(Point, f64); 2], ink: Ink, sink: &mut dyn ShapeSink) {
    let along = (ends[1].0 - ends[0].0) / (ends[1].0 - ends[0].0).norm();
    let sideways = along * Point::I * cross(along, HIGHLIGHT);
    for (size, light) in SHADES {
        // The lighter bands are longer, so that no dark seam shows between two tubes in a line.
        let moved = [(ends[0], -along), (ends[1], along)].map(|((at, width), outward)| {
            (at + (sideways + outward / 4.0) * width * (1.0 - size), width * size)
        });
        draw_band(moved, ink.lit(ink.light * light), sink);
    }
}

/// A flat band whose width changes evenly from one end to the other.
pub fn draw_band(ends: [(Point, f64); 2], ink: Ink, sink: &mut dyn ShapeSink) {
    let [(from, from_width), (to, to_width)] = ends;
    let across = (to - from) * Point::I / (2.0 * (to - from).norm());
    if across.is_finite() {
        let [start, end] = [from_width, to_width].map(|width| across * width);
        sink.cell(&[from - start, to - end, to + end, from + start], ink);
    }
}
