//! Brownian motion: a path of independent random steps, and its outer frontier.

mod frontier;

use std::sync::Arc;

use crate::{
    error::Result,
    figure::{
        DataKind, Detail, Drawing, Facts, Family, Figure, Ink, Lens, Mesh, Meter, Purpose, RawData,
        Recipe, ShapeSink, Shapes, Table, Theory,
        camera::{DIMENSIONS, Embedding, Mark},
        random::RandomKey,
    },
    geometry::{Camera, Point, Vec3, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values, choices},
};

choices! {
    /// How the move of each coordinate in one step is drawn.
    enum Distribution {
        Uniform = "uniform",
        Gaussian = "gaussian",
    }
}

const STEPS: Parameter = Parameter::new("steps", "Steps", Kind::Count(1..=10_000_000), "20000")
    .help("The length of the path.");
const STEP: Parameter = Parameter::new("step", "Step", Kind::number(1e-6..=1e6, 0.5), "1").help(
    "The most that each coordinate moves in a step, or a Gaussian step's standard deviation.",
);
const DISTRIBUTION: Parameter =
    Parameter::new("distribution", "Steps are", Kind::choice::<Distribution>(), "uniform")
        .help("How the moves of each coordinate are drawn.");
const WALLS: Parameter = Parameter::new("walls", "Walls", Kind::Toggle, "true")
    .help("Keeps the path in a box whose walls mirror it.");
const BOX: Parameter = Parameter::new("box", "Box", Kind::number(1e-3..=1e9, 10.0), "100")
    .help("The side of the box, at whose center the path starts.")
    .when(&[("walls", &["true"])]);
const FRONTIER: Parameter = Parameter::new("frontier", "Frontier", Kind::Toggle, "false")
    .help("Shows the outer edge of a path in the plane.")
    .when(&[("dimensions", &["2"])]);

pub static FAMILY: Family = Family {
    name: "brownian",
    title: "Brownian motion",
    summary: "A particle takes one independent random step after another.",
    parameters: &[STEPS, STEP, DISTRIBUTION, WALLS, BOX, DIMENSIONS, FRONTIER],
    recipe: |values| Ok(Box::new(Brownian::new(values))),
};

/// The recipe for a random path.
#[derive(Clone, Copy)]
struct Brownian {
    steps: usize,
    step: f64,
    distribution: Distribution,
    side: Option<f64>,
    dimensions: usize,
    shows_frontier: bool,
}

impl Brownian {
    fn new(values: &Values) -> Self {
        let dimensions = values.count(&DIMENSIONS);
        Self {
            steps: values.count(&STEPS),
            step: values.number(&STEP),
            distribution: values.choice(&DISTRIBUTION),
            side: values.is_on(&WALLS).then(|| values.number(&BOX)),
            dimensions,
            shows_frontier: values.is_on(&FRONTIER) && dimensions == 2,
        }
    }

    fn path(&self, seed: u64) -> Vec<Vec3> {
        let mut stream = RandomKey::new(seed).stream();
        let mut moved = |along: f64| {
            let free = along
                + self.step
                    * match self.distribution {
                        Distribution::Uniform => stream.between(-1.0, 1.0),
                        Distribution::Gaussian => stream.gaussian(),
                    };
            let wall = self.side.filter(|side| free.abs() > side / 2.0);
            wall.map_or(free, |side| {
                side / 2.0 - ((free + side / 2.0).rem_euclid(2.0 * side) - side).abs()
            })
        };
        let next = |p: &Vec3| {
            Some(Vec3::new(
                moved(p.x),
                moved(p.y),
                if self.dimensions == 3 { moved(p.z) } else { 0.0 },
            ))
        };
        let mut path = Vec::with_capacity(self.steps + 1);
        path.extend(std::iter::successors(Some(Vec3::default()), next).take(self.steps + 1));
        path
    }

    /// The edges of the box: those between corners that differ in one coordinate.
    fn edges(&self) -> Vec<[Vec3; 2]> {
        let Some(side) = self.side else { return Vec::new() };
        let along = |bits: usize, axis: usize| {
            if axis < self.dimensions { ((bits >> axis & 1) as f64 - 0.5) * side } else { 0.0 }
        };
        let corner = |bits: usize| Vec3::new(along(bits, 0), along(bits, 1), along(bits, 2));
        let pairs = (0..1 << self.dimensions)
            .flat_map(|bits| (0..self.dimensions).map(move |axis| (bits, bits | 1 << axis)));
        pairs.filter(|(from, to)| from != to).map(|(from, to)| [corner(from), corner(to)]).collect()
    }
}

impl Recipe for Brownian {
    fn facts(&self) -> Facts {
        Facts {
            is_random: true,
            is_3d: self.dimensions == 3,
            data_kind: DataKind::Path,
            seconds_to_build: 2e-7 * self.steps as f64,
            ..Facts::new(Detail::Gradual(&STEPS))
        }
    }

    fn theory(&self) -> Theory {
        let theory = if self.shows_frontier {
            Theory::exact(4.0 / 3.0, "The frontier has D = 4/3 (Lawler, Schramm and Werner, 2001)")
        } else {
            Theory::exact(2.0, "N steps reach a distance of √N, so N = r² and D = 2")
        };
        theory.counting(self.steps as f64, "steps")
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        let points = self.path(seed);
        let edges = self.edges();
        job.check()?;
        let embedding =
            Embedding::new(self.dimensions, points.iter().chain(edges.as_flattened()).copied());
        let frontier = self.shows_frontier.then(|| frontier::trace(&points, self.step));
        Ok(Arc::new(RandomPath { points, edges, frontier, embedding, step: self.step }))
    }
}

/// A random path as it was walked, with the edges of its box and its frontier if it has them.
struct RandomPath {
    points: Vec<Vec3>,
    edges: Vec<[Vec3; 2]>,
    frontier: Option<Vec<Vec3>>,
    embedding: Embedding,
    step: f64,
}

impl Shapes for RandomPath {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let edges = if lens.purpose == Purpose::Viewing { &self.edges[..] } else { &[] };
        let line = |from, to, ink| Mark { from, to, width: None, ink };
        let step = |points: &[Vec3], index: usize| {
            line(points[index], points[index + 1], Ink::new(index as f64 / points.len() as f64))
        };
        let Some(frontier) = &self.frontier else {
            let mark = |index: usize| match edges.get(index) {
                Some(&[from, to]) => line(from, to, Ink::new(0.0)),
                None => step(&self.points, index - edges.len()),
            };
            return self.embedding.draw(
                edges.len() + lens.grown(self.points.len() - 1),
                mark,
                lens,
                sink,
            );
        };
        // The path shows palely behind its frontier, where there are pixels enough to tell them apart.
        if lens.purpose == Purpose::Viewing && lens.picture_height() > 400.0 {
            let pale = |index: usize| {
                line(self.points[index], self.points[index + 1], Ink::new(0.5).lit(1.75))
            };
            self.embedding.draw(self.points.len() - 1, pale, lens, sink)?;
        }
        self.embedding.draw(
            lens.grown(frontier.len() - 1),
            |index| step(frontier, index),
            lens,
            sink,
        )
    }

    fn grain(&self) -> f64 {
        self.step
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        let step = |index: usize| {
            let [from, to] = [self.points[index], self.points[index + 1]];
            Mark { from, to, width: None, ink: Ink::INTERIOR }
        };
        self.embedding.estimate(self.points.len() - 1, step, lens, meter);
    }
}

impl Figure for RandomPath {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        self.embedding.outline(self.points.iter().chain(self.edges.as_flattened()).copied(), camera)
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        Some(mesh.path(&mut self.points.iter().copied()))
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let points = self.frontier.as_ref().unwrap_or(&self.points);
        Some(self.embedding.write_points(points.len() as u64, points.iter().copied(), table))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        Some(match &self.frontier {
            // A few cells of the tracing grid make one step of the path.
            Some(frontier) => RawData::Path { points: frontier.clone(), smooth_steps: 8 },
            None => RawData::Path { points: self.points.clone(), smooth_steps: 1 },
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::values;

    fn path(settings: &[(&str, &str)]) -> Vec<Vec3> {
        Brownian::new(&values(&FAMILY, settings)).path(1)
    }

    #[test]
    fn the_path_stays_in_its_box_and_reaches_its_walls() {
        for step in ["1", "50"] {
            let path = path(&[("box", "10"), ("step", step), ("dimensions", "3")]);
            let farthest = path
                .iter()
                .flat_map(|p| p.to_array())
                .fold(0.0, |most: f64, along| most.max(along.abs()));
            assert!(path.len() == 20_001 && (4.99..=5.0).contains(&farthest));
        }
    }

    #[test]
    fn steps_have_the_variance_of_their_distribution() {
        for (distribution, variance) in [("uniform", 4.0 / 3.0), ("gaussian", 4.0)] {
            let path = path(&[("walls", "false"), ("step", "2"), ("distribution", distribution)]);
            let found =
                path.windows(2).map(|ends| (ends[1].y - ends[0].y).powi(2)).sum::<f64>() / 20_000.0;
            assert!((found / variance - 1.0).abs() < 0.04, "{distribution}: {found}");
        }
    }
}
