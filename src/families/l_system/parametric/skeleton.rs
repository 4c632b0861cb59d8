//! The segments and polygons that the turtle leaves, in its own coordinates.

use earcut::{Earcut, utils3d::project3d_to_2d};

use crate::{
    error::Result,
    figure::{Mesh, Table},
    geometry::Vec3,
};

#[derive(Debug, Default)]
pub struct Skeleton {
    /// The ends of the segments. A branch shares its first with the segment that it grows from.
    pub joints: Vec<Vec3>,
    /// Each comes after the one that it grows from.
    pub segments: Vec<Segment>,
    pub polygons: Vec<Polygon>,
}

#[derive(Debug, Clone, Copy)]
pub struct Segment {
    /// Indices of joints.
    pub ends: [u32; 2],
    pub width: f32,
    /// The color's number or, in a system that sets none, the length of the way from the start.
    pub color: f32,
}

#[derive(Debug)]
pub struct Polygon {
    pub corners: Vec<Vec3>,
    /// The indices of its corners by threes, unless it is convex and so can be filled whole.
    pub triangles: Vec<u32>,
    pub normal: Vec3,
    pub color: f32,
}

impl Polygon {
    /// None if it has no area.
    pub fn new(mut corners: Vec<Vec3>, color: f32) -> Option<Self> {
        let first = *corners.first()?;
        let size = corners.iter().map(|&corner| (corner - first).length()).fold(0.0, f64::max);
        let coincide = |a: Vec3, b: Vec3| (a - b).length() <= 1e-9 * size;
        corners.dedup_by(|a, b| coincide(*a, *b));
        corners.pop_if(|last| coincide(*last, first));
        if corners.len() < 3 {
            return None;
        }
        // In units of its size, so that nothing below overflows.
        let own: Vec<Vec3> =
            corners.iter().map(|&corner| (corner - first) * size.recip()).collect();
        let fan = || own.windows(2).map(|side| side[0].cross(side[1]));
        let normal = fan().max_by(|a, b| a.length().total_cmp(&b.length()))?.unit();
        let bend = |index: usize| {
            let [a, b, c] = [0, 1, 2].map(|step| own[(index + step) % own.len()]);
            (b - a).cross(c - b)
        };
        let is_convex = fan().chain((0..own.len()).map(bend)).all(|turn| turn.dot(normal) > -1e-12);
        let triangles = if is_convex { Vec::new() } else { triangles(&own) };
        normal.x.is_finite().then_some(Self { corners, triangles, normal, color })
    }
}

fn triangles(corners: &[Vec3]) -> Vec<u32> {
    let corners: Vec<[f64; 3]> = corners.iter().map(|corner| corner.to_array()).collect();
    let mut flat = Vec::new();
    let mut triangles = Vec::new();
    if project3d_to_2d(&corners, corners.len(), &mut flat) {
        Earcut::new().earcut(flat, &[], &mut triangles);
    }
    triangles
}

impl Skeleton {
    pub fn add_joint(&mut self, at: Vec3) -> u32 {
        self.joints.push(at);
        (self.joints.len() - 1) as u32
    }

    pub fn ends(&self, segment: &Segment) -> [Vec3; 2] {
        segment.ends.map(|joint| self.joints[joint as usize])
    }

    pub fn lengths(&self) -> impl Iterator<Item = f64> {
        self.segments
            .iter()
            .map(|segment| self.ends(segment))
            .map(|[from, to]| (to - from).length())
    }

    /// The joints, and then the corners of the polygons.
    pub fn points(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.joints.iter().chain(self.polygons.iter().flat_map(|polygon| &polygon.corners)).copied()
    }

    /// The segments and the polygons together.
    pub fn shape_count(&self) -> usize {
        self.segments.len() + self.polygons.len()
    }

    /// A row for each segment, of two or three `axes`. If there are none, a row for each side of a polygon.
    pub fn write_table(&self, axes: usize, table: &mut dyn Table) -> Result<()> {
        table.header(&[&["x1", "y1", "z1"][..axes], &["x2", "y2", "z2"][..axes]].concat())?;
        let mut write = |[from, to]: [Vec3; 2]| {
            table.row(&[&from.to_array()[..axes], &to.to_array()[..axes]].concat())
        };
        if !self.segments.is_empty() {
            return self.segments.iter().try_for_each(|segment| write(self.ends(segment)));
        }
        self.polygons.iter().try_for_each(|Polygon { corners, .. }| {
            (0..corners.len())
                .try_for_each(|index| write([corners[index], corners[(index + 1) % corners.len()]]))
        })
    }

    pub fn write_mesh(&self, mesh: &mut dyn Mesh) -> Result<()> {
        mesh.corners(&mut self.points())?;
        for segment in &self.segments {
            mesh.segment(segment.ends.map(|joint| joint as usize))?;
        }
        let mut first = self.joints.len();
        for polygon in &self.polygons {
            mesh.face(&(first..first + polygon.corners.len()).collect::<Vec<_>>())?;
            first += polygon.corners.len();
        }
        Ok(())
    }
}
