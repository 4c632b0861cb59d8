//! The deterministic algorithm on a filled start set in space: every word's image of a tetrahedron
//! or a cube, painted from the back to the front and lit from over the viewer's left shoulder.

use super::{
    DEPTH,
    dots::{self, PointColoring},
    start::StartShape,
};
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Ink, Lens, Makeup, Mesh, Meter, RawData, ShapeSink, Shapes, Table, amount,
        camera::Embedding, random::RandomKey,
    },
    geometry::{Camera, Point, Projection, Transform, Vec3, Vector, Viewport, point},
    job::Job,
};

/// All the images are held, to be sorted by their distance.
const MAX_IMAGES: f64 = 1.1e6;
/// How many points stand for the figure when its boxes are counted.
const SAMPLE_SIZE: usize = 1 << 20;

/// The images of a solid under every word of some length.
pub struct Solids {
    corners: Vec<Vector<3>>,
    /// Each as the numbers of its corners, in order round it.
    faces: &'static [&'static [usize]],
    /// In the order of the words, so that those which end in one map stand together.
    words: Vec<Transform<3>>,
    maps: usize,
    /// The fixed points of the maps, which stand for the outside of the figure.
    tips: Vec<Vec3>,
    coloring: PointColoring,
    /// The center and radius of a ball around them all.
    ball: (Vec3, f64),
}

impl Solids {
    pub fn new(
        maps: &[Transform<3>],
        depth: usize,
        start: StartShape,
        coloring: PointColoring,
    ) -> Result<Self> {
        let count = (maps.len() as f64).powi(depth as i32);
        if count > MAX_IMAGES {
            let cause = format!(
                "that makes {} solids, and the limit is {}",
                amount(count),
                amount(MAX_IMAGES)
            );
            return Err(DEPTH.error(cause, "lower the depth, or turn off `filled`"));
        }
        let mut words = vec![Transform::identity()];
        for _ in 0..depth {
            words = words.iter().flat_map(|word| maps.iter().map(|map| word.after(map))).collect();
        }
        let tips = maps.iter().map(|map| map.fixed_point().into()).collect();
        let (corners, faces) = solid_on(start);
        let mut solids = Self {
            corners,
            faces,
            words,
            maps: maps.len(),
            tips,
            coloring,
            ball: Default::default(),
        };
        solids.ball = Vec3::ball(solids.all_corners());
        Ok(solids)
    }

    fn all_corners(&self) -> impl Iterator<Item = Vec3> + Clone {
        self.words
            .iter()
            .flat_map(|word| self.corners.iter().map(|&corner| word.apply(corner).into()))
    }

    fn middle(&self, index: usize) -> Vec3 {
        let sum = self.corners.iter().fold(Vector::ZERO, |sum, &corner| sum + corner);
        self.words[index].apply(sum * (self.corners.len() as f64).recip()).into()
    }

    fn write_mesh(&self, mesh: &mut dyn Mesh) -> Result<()> {
        mesh.corners(&mut self.all_corners())?;
        for (index, word) in self.words.iter().enumerate() {
            let middle = self.middle(index);
            for face in self.faces {
                let [a, b, c] = [0, 1, 2].map(|at| Vec3::from(word.apply(self.corners[face[at]])));
                let first = index * self.corners.len();
                let mut corners: Vec<usize> = face.iter().map(|corner| first + corner).collect();
                // A face that is listed clockwise, or that a map has mirrored, would look inward.
                if (b - a).cross(c - b).dot(a - middle) < 0.0 {
                    corners.reverse();
                }
                mesh.face(&corners)?;
            }
        }
        Ok(())
    }

    /// Draws the faces of one image that are turned toward the eye.
    fn draw_one(&self, index: usize, projection: &Projection, sink: &mut dyn ShapeSink) {
        let (center, radius) = self.ball;
        let middle = self.middle(index);
        let place = match self.coloring {
            PointColoring::Map => {
                f64::from(dots::tint(index * self.maps / self.words.len(), self.maps)) / 255.0
            }
            PointColoring::Density => 0.55 + 0.5 * (middle.y - center.y) / radius,
        };
        for face in self.faces {
            let corner =
                |place: usize| Vec3::from(self.words[index].apply(self.corners[face[place]]));
            let mut seen = [point(0.0, 0.0); 4];
            for (place, seen) in seen.iter_mut().enumerate().take(face.len()) {
                *seen = projection.project(corner(place)).at;
            }
            let normal = (corner(1) - corner(0)).cross(corner(2) - corner(1)).unit();
            if normal.x.is_nan() {
                // A map that flattens the solid to a segment, as that of a fern's stem does.
                sink.line(seen[0], seen[2], Ink::new(place));
                continue;
            }
            let to_eye = projection.eye() - corner(0);
            let facing = normal * normal.dot(to_eye).signum();
            if facing.dot(middle - corner(0)) <= 1e-9 * radius {
                // Less light reaches a face that lies deep behind the outermost ones of its bearing.
                let depth =
                    self.tips.iter().map(|&tip| facing.dot(tip - corner(0))).fold(0.0, f64::max);
                let shelter = 1.0 - 0.55 * (12.0 * depth / radius).min(1.0).sqrt();
                let light = (0.78 + 0.35 * facing.dot(projection.toward_light())) * shelter;
                sink.facet(&seen[..face.len()], Ink::new(place).lit(light as f32));
            }
        }
    }
}

/// The regular tetrahedron that stands on the unit triangle, or the unit cube.
fn solid_on(start: StartShape) -> (Vec<Vector<3>>, &'static [&'static [usize]]) {
    match start {
        StartShape::Triangle => {
            let back = 0.75f64.sqrt();
            let corners =
                [[0.0; 3], [1.0, 0.0, 0.0], [0.5, 0.0, back], [0.5, 6f64.sqrt() / 3.0, back / 3.0]];
            (corners.map(Vector).into(), &[&[0, 1, 2], &[0, 1, 3], &[1, 2, 3], &[2, 0, 3]])
        }
        StartShape::Square => {
            let corner = |bits: u8| Vector([0, 1, 2].map(|axis| f64::from(bits >> axis & 1)));
            let faces: &[&[usize]] = &[
                &[0, 1, 3, 2],
                &[4, 5, 7, 6],
                &[0, 1, 5, 4],
                &[2, 3, 7, 6],
                &[0, 2, 6, 4],
                &[1, 3, 7, 5],
            ];
            ((0..8).map(corner).collect(), faces)
        }
    }
}

impl Shapes for Solids {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let projection = lens.camera.aimed_at(self.ball);
        let mut seen = Vec::new();
        for (index, word) in self.words.iter().enumerate() {
            let middle = self.middle(index);
            // Perspective enlarges nothing by more than half.
            let reach = 1.5 * word.axes.iter().map(|axis| axis.length()).sum::<f64>();
            if lens.sees(projection.project(middle).at, reach) {
                seen.push(((middle - projection.eye()).length(), index));
            }
        }
        seen.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        for (_, index) in seen {
            lens.job.check()?;
            self.draw_one(index, &projection, sink);
        }
        Ok(())
    }

    fn grain(&self) -> f64 {
        self.words.iter().map(Transform::ratio).sum::<f64>() / self.words.len() as f64
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        let projection = lens.camera.aimed_at(self.ball);
        for index in meter.sample(self.words.len()) {
            self.draw_one(index, &projection, meter);
        }
    }

    fn makeup(&self) -> Makeup {
        Makeup::Solid
    }
}

impl Figure for Solids {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        Embedding::Space(self.ball).outline(self.all_corners(), camera)
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        Some(self.write_mesh(mesh))
    }

    /// The corners of each solid in turn.
    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let count = (self.words.len() * self.corners.len()) as u64;
        Some(Embedding::Space(self.ball).write_points(count, self.all_corners(), table))
    }

    /// Points of the figure at twice the depth, as inside its solids there would be nothing to see.
    fn raw_data(&self) -> Option<RawData<'_>> {
        let mut stream = RandomKey::new(0).stream();
        let mut point = || {
            let [outer, inner] = [(); 2].map(|()| stream.below(self.words.len()));
            self.words[outer].apply(Vector(self.middle(inner).to_array())).into()
        };
        Some(RawData::Points((0..SAMPLE_SIZE).map(|_| point()).collect()))
    }
}
