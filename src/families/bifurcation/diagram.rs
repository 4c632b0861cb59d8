//! The bifurcation diagram, colored by the Lyapunov exponent and with its curve below.
//!
//! It is made for each view, from the values of r that are in it. Orbits run longer as less of them is
//! seen, so the picture stays as dense and as sharp when it is magnified.

use std::{f64::consts::GOLDEN_RATIO, sync::Arc};

use super::{MAP, map::Map};
use crate::{
    error::Result,
    expression::LANES,
    figure::{BATCH, Dots, Drawing, Figure, Lens, PointSource, Points, Purpose, Table, Tinting},
    geometry::{Bounds, Camera, Point, Viewport, point},
    job::Job,
};

const VALUES_A_COLUMN: f64 = 2.0;
const MIN_TRANSIENT: f64 = 1000.0;
const MAX_STEPS: f64 = 100_000.0;
/// A small picture has few orbits, which may run longer until they have taken this many steps in all.
const STEPS_IN_ALL: f64 = 4e8;
/// Below this, an exponent is not told from that of a cycle.
const LEAST_CHAOS: f64 = 0.01;
/// The exponents that the curve spans, and the share of the diagram's height that a unit takes.
const EXPONENTS: [f64; 2] = [-1.5, 1.0];
const EXPONENT_SCALE: f64 = 0.14;

pub struct Diagram {
    map: Arc<Map>,
    /// The values of r and of x that a fitted view shows.
    bounds: Bounds,
    iterations: Option<u64>,
    has_exponent: bool,
}

impl Diagram {
    pub fn new(map: Arc<Map>, iterations: Option<u64>, has_exponent: bool) -> Result<Self> {
        let [from, to] = map.range;
        let r = |lane: usize| from + (to - from) * lane as f64 / (LANES - 1) as f64;
        let mut block = map.settled(LANES, |lane| [r(lane); 2], MIN_TRANSIENT as u64);
        let mut xs = Vec::new();
        for _ in 0..256 {
            block.step(1);
            xs.extend(block.values(map.x).iter().filter(|x| x.abs() < 1e9));
        }
        if xs.is_empty() {
            return Err(MAP.error(
                "every orbit flies off to infinity",
                "change the range of r, or the start",
            ));
        }
        let bounds = Bounds::of(xs.into_iter().flat_map(|x| [point(from, x), point(to, x)]));
        drop(block);
        Ok(Self { map, bounds, iterations, has_exponent })
    }

    /// The height at which an exponent is plotted.
    fn level_of(&self, exponent: f64) -> f64 {
        let [least, most] = EXPONENTS;
        let height = self.bounds.height().max(self.bounds.width() / 10.0);
        self.bounds.min.im + height * EXPONENT_SCALE * (exponent.clamp(least, most) - most)
    }

    fn columns<'a>(&'a self, lens: &Lens) -> Columns<'a> {
        let window = lens.window().unwrap_or(Bounds::new(Point::ZERO, point(1000.0, 1000.0)));
        let seen = match lens.window() {
            Some(_) => Bounds::of(window.corners().map(|corner| lens.point_at(corner))),
            None => self.bounds,
        };
        let count = (VALUES_A_COLUMN * window.width()) as usize;
        let wanted = self.iterations.map_or(window.height().max(64.0), |given| given as f64);
        let unseen = (2.0 * self.bounds.height() / seen.height()).max(1.0);
        // Near a doubling, an orbit takes the longer to settle the nearer it is.
        let transient = window.width() * self.bounds.width() / seen.width();
        let longest = MAX_STEPS.max(STEPS_IN_ALL / count.max(LANES) as f64);
        Columns {
            diagram: self,
            seen,
            count,
            transient: transient.clamp(MIN_TRANSIENT, MAX_STEPS) as u64,
            wanted: wanted as u32,
            most_steps: self.iterations.unwrap_or((wanted * unseen).min(longest) as u64),
            joins_branches: lens.purpose != Purpose::Listing,
            has_curve: self.has_exponent && lens.purpose == Purpose::Viewing,
            pixel: seen.height() / window.height(),
            job: lens.job.clone(),
        }
    }
}

impl Figure for Diagram {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let lowest =
            self.has_exponent.then(|| point(self.bounds.min.re, self.level_of(EXPONENTS[0])));
        Bounds::of(self.bounds.corners().into_iter().chain(lowest)).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Points(self)
    }

    fn table(&self, viewport: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        Some(self.columns(&Lens::new(viewport, Purpose::Listing, job)).write(table))
    }
}

impl Points for Diagram {
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>> {
        Ok(Box::new(self.columns(lens)))
    }
}

/// The orbits for one view, at evenly spaced values of r.
struct Columns<'a> {
    diagram: &'a Diagram,
    seen: Bounds,
    count: usize,
    transient: u64,
    /// How many points in view a chaotic orbit should give.
    wanted: u32,
    most_steps: u64,
    /// Whether a cycle's points are spread along its branches, which would be dotted where steep.
    joins_branches: bool,
    has_curve: bool,
    /// The height of a pixel.
    pixel: f64,
    job: Job,
}

impl Columns<'_> {
    fn r(&self, index: usize) -> f64 {
        self.seen.min.re + self.seen.width() * (index as f64 + 0.5) / self.count as f64
    }

    /// Calls `visit` with each point in view of a chunk's orbits, and its exponent. Gives the exponents.
    fn follow(&self, chunk: usize, mut visit: impl FnMut(Point, f64)) -> Vec<f64> {
        let map = &self.diagram.map;
        let first = chunk * LANES;
        let r = |lane: usize| [self.r(first + lane); 2];
        let mut block = map.settled(LANES.min(self.count - first), r, self.transient);
        let exponents = map.exponents(&block, r, MIN_TRANSIENT as u64);
        // A cycle's few points would outshine the rest if they were plotted as often.
        let due = |&exponent: &f64| match exponent {
            _ if exponent.is_nan() => 0,
            ..-0.01 if self.diagram.iterations.is_none() => (self.wanted / 8).max(64),
            _ => self.wanted,
        };
        let mut due: Vec<u32> = exponents.iter().map(due).collect();
        for _ in 0..self.most_steps {
            if self.job.is_canceled() || due.iter().all(|&left| left == 0) {
                break;
            }
            block.step(1);
            let xs = block.values(map.x);
            for (lane, &x) in xs.iter().enumerate() {
                if (self.seen.min.im..=self.seen.max.im).contains(&x) && due[lane] > 0 {
                    due[lane] -= 1;
                    let is_branch = self.joins_branches && exponents[lane] < LEAST_CHAOS;
                    let along = is_branch.then(|| self.to_next_lane(xs, lane)).flatten();
                    let share = (f64::from(due[lane]) * GOLDEN_RATIO).fract() - 0.5;
                    visit(
                        point(r(lane)[0], x) + along.unwrap_or_default() * share,
                        exponents[lane],
                    );
                }
            }
        }
        exponents
    }

    /// The way from one lane's point to the next one's, if the points around them lie on a smooth curve.
    fn to_next_lane(&self, xs: &[f64], lane: usize) -> Option<Point> {
        let first = lane.saturating_sub(1).min(xs.len().checked_sub(4)?);
        let rises = [0, 1, 2].map(|step| xs[first + step + 1] - xs[first + step]);
        let is_smooth = rises.iter().all(|rise| (rise - rises[1]).abs() < 0.3 * rises[1].abs());
        is_smooth.then(|| point(self.seen.width() / self.count as f64, rises[1]))
    }

    fn write(&self, table: &mut dyn Table) -> Result<()> {
        table.reserve(self.count())?;
        table.header(&["r", "x", "lyapunov"])?;
        for chunk in 0..self.chunks() {
            self.job.step(chunk as f64 / self.chunks() as f64)?;
            let mut rows = Vec::new();
            self.follow(chunk, |at, exponent| rows.push([at.re, at.im, exponent]));
            rows.sort_by(|a, b| a[0].total_cmp(&b[0]));
            rows.iter().try_for_each(|row| table.row(row))?;
        }
        Ok(())
    }
}

impl PointSource for Columns<'_> {
    fn count(&self) -> u64 {
        self.count as u64 * u64::from(self.wanted)
    }

    fn chunks(&self) -> usize {
        self.count.div_ceil(LANES)
    }

    fn tinting(&self) -> Tinting {
        Tinting::Palette
    }

    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots)) {
        let mut dots = Dots::default();
        let mut add = |at: Point, exponent: f64| {
            dots.push(at, (255.0 * (0.35 + exponent).clamp(0.15, 1.0)) as u8);
            if dots.len == BATCH {
                plot(&dots);
                dots.len = 0;
            }
        };
        let exponents = self.follow(chunk, &mut add);
        let curve = exponents
            .iter()
            .enumerate()
            .filter(|(_, exponent)| self.has_curve && !exponent.is_nan());
        for (lane, &exponent) in curve {
            let r = self.r(chunk * LANES + lane);
            add(point(r, self.diagram.level_of(0.0)), 0.0);
            let next =
                exponents.get(lane + 1).copied().filter(|next| !next.is_nan()).unwrap_or(exponent);
            let [from, to] = [exponent, next].map(|own| {
                self.diagram
                    .level_of(own)
                    .clamp(self.seen.min.im - self.pixel, self.seen.max.im + self.pixel)
            });
            let steps = 4 + (2.0 * (to - from).abs() / self.pixel) as u32;
            for step in 0..steps {
                add(point(r, from + (to - from) * f64::from(step) / f64::from(steps)), exponent);
            }
        }
        plot(&dots);
    }
}
