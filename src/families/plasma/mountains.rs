//! The plasma's heights in perspective: a block of land, painted cell by cell from the back.

use rayon::prelude::*;

use super::Plasma;
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Ink, Lens, Makeup, Mesh, Meter, RawData, ShapeSink, Shapes, Table,
        camera::Embedding,
    },
    geometry::{Camera, Point, Vec3, Viewport, point},
    job::Job,
};

/// The mesh has at most 2 to this power cells on a side.
const FINEST: usize = 9;
/// How far the block reaches below the sea.
const BASE: f64 = -0.04;
const WALL: Ink = Ink { value: 0.75, light: 0.6 };

/// A plasma's heights on a square mesh, to be seen in perspective.
pub struct Mountains {
    plasma: Plasma,
    cells: usize,
    /// At the mesh's corners, row by row from the south.
    heights: Vec<f64>,
    ball: (Vec3, f64),
}

impl Mountains {
    pub fn new(plasma: Plasma) -> Self {
        let depth = plasma.depth.unwrap_or(FINEST).min(FINEST);
        let cells = 1 << depth;
        let height = |index: usize| {
            plasma
                .heights
                .at(place(&plasma, cells, index % (cells + 1), index / (cells + 1)), depth)
                .0
        };
        let heights = (0..(cells + 1) * (cells + 1)).into_par_iter().map(height).collect();
        let mut mountains = Self { plasma, cells, heights, ball: (Vec3::default(), 1.0) };
        mountains.ball = Vec3::ball(mountains.extremes().into_iter());
        mountains
    }

    fn height(&self, column: usize, row: usize) -> f64 {
        self.heights[row * (self.cells + 1) + column]
    }

    fn corner(&self, column: usize, row: usize) -> Vec3 {
        let p = place(&self.plasma, self.cells, column, row);
        let Plasma { sea_level, relief, .. } = &self.plasma;
        Vec3::new(p.re, (self.height(column, row) - sea_level).max(0.0) * relief, -p.im)
    }

    /// Enough of the block's points to fit a view around.
    fn extremes(&self) -> Vec<Vec3> {
        let along = || (0..=self.cells).step_by(self.cells.div_ceil(64));
        let surface = along().flat_map(|row| along().map(move |column| self.corner(column, row)));
        surface.flat_map(|p| [p, Vec3 { y: BASE, ..p }]).collect()
    }

    /// The surface, in the triangles that it is drawn with.
    fn write_mesh(&self, mesh: &mut dyn Mesh) -> Result<()> {
        let side = self.cells + 1;
        mesh.corners(&mut (0..side * side).map(|index| self.corner(index % side, index / side)))?;
        for first in (0..self.cells * side).filter(|index| index % side < self.cells) {
            mesh.face(&[first, first + 1, first + side + 1])?;
            mesh.face(&[first, first + side + 1, first + side])?;
        }
        Ok(())
    }

    /// The cells along one side, `stride` wide, from the farthest to the nearest to the eye.
    fn back_to_front(&self, stride: usize, eye: f64) -> Vec<usize> {
        let mut starts: Vec<usize> = (0..self.cells).step_by(stride).collect();
        let distance =
            |start: usize| ((start as f64 + stride as f64 / 2.0) / self.cells as f64 - eye).abs();
        starts.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        starts
    }
}

fn place(plasma: &Plasma, cells: usize, column: usize, row: usize) -> Point {
    point(column as f64 * plasma.heights.aspect, row as f64) / cells as f64
}

impl Shapes for Mountains {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let projection = lens.camera.aimed_at(self.ball);
        let eye = projection.eye();
        let aspect = self.plasma.heights.aspect;
        // Cells much smaller than a pixel are merged.
        let stride =
            ((0.5 / lens.pixels(self.grain())) as usize).clamp(1, self.cells).next_power_of_two();
        let side = stride as f64 / self.cells as f64;
        let columns = self.back_to_front(stride, eye.x / aspect);
        for row in self.back_to_front(stride, -eye.z) {
            lens.job.check()?;
            for &column in &columns {
                let first = self.corner(column, row);
                if !lens.sees(
                    projection.project(first).at,
                    4.0 * side * aspect.max(1.0) - 2.0 * BASE + 2.0 * first.y.max(side.sqrt()),
                ) {
                    continue;
                }
                let nodes = [(0, 0), (stride, 0), (stride, stride), (0, stride)]
                    .map(|(c, r)| (column + c, row + r));
                let corners = nodes.map(|(column, row)| self.corner(column, row));
                let [a, b, c, d] = nodes.map(|(column, row)| self.height(column, row));
                let slope = point((b + c - a - d) / aspect, c + d - a - b) / (2.0 * side);
                // Lit from the south, where the camera starts.
                let ink = self.plasma.landscape_ink((a + b + c + d) / 4.0, slope.conj());
                let seen = corners.map(|corner| projection.project(corner));
                // Haze pales the distance.
                let ink = ink.lit(ink.light + 0.35 * (0.6 - seen[0].nearness).max(0.0) as f32);
                sink.facet(&[seen[0].at, seen[1].at, seen[2].at], ink);
                sink.facet(&[seen[0].at, seen[2].at, seen[3].at], ink);

                let shows_wall = [
                    row == 0 && eye.z > 0.0,
                    column + stride == self.cells && eye.x > aspect,
                    row + stride == self.cells && eye.z < -1.0,
                    column == 0 && eye.x < 0.0,
                ];
                for edge in (0..4).filter(|&edge| shows_wall[edge]) {
                    let from = corners[edge];
                    let to = corners[(edge + 1) % 4];
                    let wall = [from, to, Vec3 { y: BASE, ..to }, Vec3 { y: BASE, ..from }];
                    sink.facet(
                        &wall.map(|p| projection.project(p).at),
                        WALL.lit(WALL.light + 0.15 * (edge % 2) as f32),
                    );
                }
            }
        }
        Ok(())
    }

    fn grain(&self) -> f64 {
        1.0 / self.cells as f64
    }

    fn estimate(&self, _: &Lens, meter: &mut Meter) {
        meter.add_mesh(2 * self.heights.len());
    }

    fn makeup(&self) -> Makeup {
        Makeup::Solid
    }
}

impl Figure for Mountains {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        Embedding::Space(self.ball).outline(self.extremes().into_iter(), camera)
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        Some(self.write_mesh(mesh))
    }

    /// The heights of the mesh, north first, with no header.
    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        Some(self.heights.chunks(self.cells + 1).rev().try_for_each(|row| table.row(row)))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        Some(self.plasma.square_of_heights())
    }
}
