//! The cobweb of one orbit: up to the graph of the map, across to the diagonal, and so on.

use super::map::Map;
use crate::{
    error::Result,
    expression::LANES,
    figure::{
        Drawing, Figure, Ink, Lens, Meter, ShapeSink, Shapes, Table,
        camera::{Embedding, Mark},
    },
    geometry::{Camera, Point, Vec3, Viewport, point},
    job::Job,
};

const USUAL_STEPS: u64 = 60;
const GRAPH_POINTS: usize = 4 * LANES;

pub struct Cobweb {
    orbit: Vec<f64>,
    /// The diagonal, and then the pieces of the graph.
    backdrop: Vec<[Point; 2]>,
}

impl Cobweb {
    pub fn new(map: &Map, r: f64, iterations: Option<u64>) -> Self {
        let mut block = map.block(1, |_| [r, r, map.start]);
        let mut orbit = vec![map.start];
        // An orbit that flies off is drawn until it is clearly gone.
        let far = 1e3 * map.start.abs().max(1.0);
        for _ in 0..iterations.unwrap_or(USUAL_STEPS) {
            block.step(1);
            let Some(&x) = block.values(map.x).first().filter(|x| x.abs() < far) else { break };
            orbit.push(x);
        }
        let low = orbit.iter().copied().fold(0.0, f64::min);
        let high = orbit.iter().copied().fold(1.0, f64::max);
        let x = |index: usize| low + (high - low) * index as f64 / (GRAPH_POINTS - 1) as f64;
        let mut graph = Vec::new();
        for first in (0..GRAPH_POINTS).step_by(LANES) {
            let mut block = map.block(LANES, |lane| [r, r, x(first + lane)]);
            block.step(1);
            graph.extend((first..).zip(block.values(map.x)).map(|(index, &y)| point(x(index), y)));
        }
        let is_near = |end: &Point| (end.im - low.midpoint(high)).abs() <= high - low;
        let pieces =
            graph.array_windows().copied().filter(|piece: &[Point; 2]| piece.iter().all(is_near));
        let diagonal = [point(low, low), point(high, high)];
        Self { orbit, backdrop: [diagonal].into_iter().chain(pieces).collect() }
    }

    fn marks(&self, lens: &Lens) -> usize {
        self.backdrop.len() + lens.grown(2 * (self.orbit.len() - 1))
    }

    fn mark(&self, index: usize) -> Mark {
        let (ends, ink) = if let Some(turn) = index.checked_sub(self.backdrop.len()) {
            let [x, next] = [0, 1].map(|later| self.orbit[turn / 2 + later]);
            let on_diagonal = if turn.is_multiple_of(2) { point(x, x) } else { point(next, next) };
            (
                [on_diagonal, point(x, next)],
                Ink::new(0.45 + 0.275 * turn as f64 / self.orbit.len() as f64),
            )
        } else {
            (self.backdrop[index], Ink::new(0.15))
        };
        let [from, to] = ends.map(|end| Vec3::new(end.re, end.im, 0.0));
        Mark { from, to, width: None, ink }
    }
}

impl Figure for Cobweb {
    fn outline(&self, _: Camera) -> Vec<Point> {
        self.backdrop.concat()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, _: &Job) -> Option<Result<()>> {
        let mut rows = self.orbit.iter().enumerate();
        Some(
            table
                .header(&["n", "x"])
                .and_then(|()| rows.try_for_each(|(n, &x)| table.row(&[n as f64, x]))),
        )
    }
}

impl Shapes for Cobweb {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        Embedding::Plane.draw(self.marks(lens), |index| self.mark(index), lens, sink)
    }

    fn grain(&self) -> f64 {
        0.0
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        Embedding::Plane.estimate(self.marks(lens), |index| self.mark(index), lens, meter);
    }
}
