//! The picture of an orbit: the density of a map's points, or the line of a flow.
//!
//! A map's points come from many orbits side by side, which all cover the attractor alike.

use std::sync::Arc;

use super::{
    POINTS,
    system::{DynamicalSystem, State, is_near},
};
use crate::{
    error::Result,
    expression::{Block, LANES},
    figure::{
        Dots, Drawing, Figure, Ink, Lens, Mesh, Meter, PointSource, Points, RawData, ShapeSink,
        Shapes, Table, Tinting,
        camera::{Embedding, Mark},
        random::RandomKey,
    },
    geometry::{Camera, Point, Projection, Vec3, Viewport},
    job::Job,
};

/// How many points of a map's orbit are kept, to frame it and to start other orbits from.
const KEPT_POINTS: u64 = 20_000;
/// The time that `auto` draws of a flow, and the most steps of one.
const USUAL_TIME: f64 = 120.0;
const MAX_FLOW_POINTS: u64 = 5_000_000;
/// The points of a map that `auto` plots for each pixel, and the most that it plots.
const POINTS_A_PIXEL: f64 = 4.0;
const MAX_AUTO_POINTS: f64 = 3e8;
const CHUNK_POINTS: u64 = 1 << 18;
const MEASURED_POINTS: usize = 1_000_000;

/// One orbit, after it has settled.
pub struct Orbit {
    system: Arc<DynamicalSystem>,
    states: Vec<State>,
    points: Option<u64>,
    embedding: Embedding,
    key: RandomKey,
}

impl Orbit {
    pub fn new(
        system: Arc<DynamicalSystem>,
        points: Option<u64>,
        seed: u64,
        job: &Job,
    ) -> Result<Self> {
        let count = match system.time_step {
            None => KEPT_POINTS,
            Some(_) => points.unwrap_or(system.steps_for(USUAL_TIME, 0).max(2)),
        };
        if count > MAX_FLOW_POINTS {
            return Err(POINTS.error("that is too many for a flow", "use at most 5e6"));
        }
        let settled = system.settled()?;
        let mut block = system.block(1, |_| settled);
        let mut states = Vec::new();
        for step in 0..count {
            job.check()?;
            states.push(system.state(&block, 0));
            system.check(system.state(&block, 0), step)?;
            block.step(1);
        }
        let shown = states.iter().map(|&state| shown(&system, state));
        let embedding = Embedding::new(system.dimensions(), shown);
        drop(block);
        Ok(Self { system, states, points, embedding, key: RandomKey::new(seed) })
    }

    fn shown(&self) -> impl Iterator<Item = Vec3> {
        self.states.iter().map(|&state| shown(&self.system, state))
    }

    /// Orbits that start near points of this one, and have had time to part from it.
    fn others(&self, key: RandomKey) -> Block<'_> {
        let mut block = self.system.block(LANES, |lane| {
            let mut random = key.child(lane as u64).stream();
            self.states[random.below(self.states.len())]
                .map(|value| value * random.between(1.0, 1.000_001))
        });
        block.step(self.system.steps_for(200.0, 100));
        block
    }

    fn mark(&self, index: usize) -> Mark {
        let [from, to] = [index, index + 1].map(|index| shown(&self.system, self.states[index]));
        Mark { from, to, width: None, ink: Ink::new(index as f64 / self.states.len() as f64) }
    }
}

/// A point as it is drawn. In space its z is upward.
fn shown(system: &DynamicalSystem, [x, y, z]: State) -> Vec3 {
    if system.dimensions() == 3 { Vec3::new(x, z, -y) } else { Vec3::new(x, y, 0.0) }
}

impl Figure for Orbit {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        self.embedding.outline(self.shown(), camera)
    }

    fn drawing(&self) -> Drawing<'_> {
        if self.system.time_step.is_some() { Drawing::Shapes(self) } else { Drawing::Points(self) }
    }

    fn mesh(&self, mesh: &mut dyn Mesh) -> Option<Result<()>> {
        let mut points = self.states.iter().map(|&[x, y, z]| Vec3::new(x, y, z));
        self.system.time_step.map(|_| mesh.path(&mut points))
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let count = self.points.unwrap_or(self.states.len() as u64);
        let mut block = self.system.block(1, |_| self.states[0]);
        let next = |_| {
            let [x, y, z] = self.system.state(&block, 0);
            block.step(1);
            Vec3::new(x, y, z)
        };
        Some(self.embedding.write_points(count, (0..count).map(next), table))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        let mut block = self.others(self.key);
        let mut points = Vec::new();
        // Neighbors along a flow's line would make it look like a curve.
        let apart = self.system.steps_for(0.13, 1);
        let rounds = (MEASURED_POINTS / LANES) as u64;
        for _ in 0..rounds.min(self.system.steps_for(f64::MAX, u64::MAX) / apart) {
            block.step(apart);
            let states = (0..LANES).map(|lane| self.system.state(&block, lane));
            points
                .extend(states.filter(|&state| is_near(state)).map(|[x, y, z]| Vec3::new(x, y, z)));
        }
        Some(RawData::Points(points))
    }
}

impl Shapes for Orbit {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        self.embedding.draw(lens.grown(self.states.len() - 1), |index| self.mark(index), lens, sink)
    }

    fn grain(&self) -> f64 {
        0.0
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        self.embedding.estimate(
            lens.grown(self.states.len() - 1),
            |index| self.mark(index),
            lens,
            meter,
        );
    }
}

impl Points for Orbit {
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>> {
        let projection = match self.embedding {
            Embedding::Plane => None,
            Embedding::Space(ball) => Some(lens.camera.aimed_at(ball)),
        };
        let mut cloud = Cloud { orbit: self, count: 0, projection, job: lens.job.clone() };
        let seen = self.shown().filter(|&point| lens.sees(cloud.placed(point).0, 0.0)).count();
        let pixels = lens.window().map_or(1e6, |window| window.width() * window.height());
        let suitable = POINTS_A_PIXEL * pixels * self.states.len() as f64 / seen.max(1) as f64;
        cloud.count =
            lens.grown(self.points.unwrap_or(suitable.min(MAX_AUTO_POINTS) as u64) as usize) as u64;
        Ok(Box::new(cloud))
    }
}

/// The points of a map for one view.
struct Cloud<'a> {
    orbit: &'a Orbit,
    count: u64,
    projection: Option<Projection>,
    job: Job,
}

impl Cloud<'_> {
    /// Where a point lands in the picture's plane, and how near it is.
    fn placed(&self, point: Vec3) -> (Point, f64) {
        let projected = self.projection.map(|projection| projection.project(point));
        projected.map_or((point.flat(), 0.0), |seen| (seen.at, seen.nearness))
    }
}

impl PointSource for Cloud<'_> {
    fn count(&self) -> u64 {
        self.count
    }

    fn chunks(&self) -> usize {
        self.count.div_ceil(CHUNK_POINTS) as usize
    }

    fn tinting(&self) -> Tinting {
        if self.projection.is_some() { Tinting::Depth } else { Tinting::Density }
    }

    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots)) {
        let Orbit { system, key, .. } = self.orbit;
        let mut block = self.orbit.others(key.child(chunk as u64));
        let mut left = CHUNK_POINTS.min(self.count - chunk as u64 * CHUNK_POINTS) as usize;
        let mut dots = Dots::default();
        while left > 0 && !self.job.is_canceled() {
            block.step(1);
            let [xs, ys, zs] =
                [0, 1, system.dimensions() - 1].map(|axis| block.values(system.axes[axis]));
            let states = (0..LANES.min(left)).map(|lane| [xs[lane], ys[lane], zs[lane]]);
            dots.len = 0;
            for state in states.filter(|&state| is_near(state)) {
                let (at, nearness) = self.placed(shown(system, state));
                dots.push(at, (255.0 * nearness) as u8);
            }
            plot(&dots);
            left = left.saturating_sub(LANES);
        }
    }
}
