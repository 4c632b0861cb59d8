//! The chaos game: apply a map picked at random, plot, repeat.
//!
//! The points come in chunks with seeds of their own. The first chunk is one unbroken orbit, as
//! courses play it. Several orbits are followed side by side, which keeps the processor busy: in
//! the later chunks of flat affine maps they are independent, and with other maps they are
//! stretches of the chunk's one orbit.

use std::sync::{Arc, OnceLock};

use fearless_simd::{Level, dispatch};

use super::{
    ORDER,
    chains::{CHAINS, Chains, MapTable},
    dots::{PointColoring, points_to_fill, push, tint, tinting},
    map::MapSystem,
    narrow::{self, Focus},
    picker::WeightedChoice,
};
use crate::{
    error::Result,
    figure::{
        BATCH, Dots, Drawing, Figure, Lens, PointSource, Points, RawData, Table, Tinting, amount,
        camera::Embedding,
        random::{RandomKey, Stream},
    },
    geometry::{Affine, Bounds, Camera, Point, Projection, Vec3, Viewport, hull},
    job::Job,
};

pub const MAX_POINTS: i64 = 100_000_000_000;
const MAX_WORDS: usize = WeightedChoice::MAX;
const CHUNK: u64 = 1 << 20;
/// Enough steps for maps as weak as 0.96 to forget the start to the last digit.
const WARM_UP: usize = 1000;
/// Fewer points than this would not repay the warm-up of several chains.
const MIN_CHAINED: usize = 1 << 14;
/// The length of the trial orbit that finds the figure's extent.
const TRIAL: usize = 100_000;
const FAR_AWAY: f64 = 1e60;

/// Takes a batch of points, whose third coordinates are `z`, through the camera.
#[inline(always)]
fn project(dots: &mut Dots, z: &[f64; BATCH], projection: &Projection) {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f64 = (1u64 << 52) as f64;
    for (slot, &z) in z.iter().enumerate() {
        let seen = projection.project(Vec3::new(dots.x[slot], dots.y[slot], z));
        dots.x[slot] = seen.at.re;
        dots.y[slot] = seen.at.im;
        dots.tint[slot] = ((seen.nearness * 255.0).floor() + SHIFT).to_bits() as u8;
    }
}

/// The rules of a chaos game: its maps, and how they are picked.
#[derive(Debug, Clone)]
pub struct Game {
    system: MapSystem,
    /// What a step may apply: numbers of maps, the last applied first in the list.
    words: Vec<Vec<usize>>,
    weights: Vec<f64>,
    picker: WeightedChoice,
    points: Option<u64>,
    coloring: PointColoring,
}

impl Game {
    pub fn new(
        system: &MapSystem,
        order: usize,
        points: Option<u64>,
        coloring: PointColoring,
    ) -> Result<Self> {
        let maps = system.maps.len();
        let mut words: Vec<Vec<usize>> = (0..maps).map(|map| vec![map]).collect();
        let mut next = 0;
        while words.get(next).is_some_and(|word| word.len() < order) {
            for map in 0..maps {
                words.push([&words[next][..], &[map]].concat());
            }
            if words.len() > MAX_WORDS {
                return Err(
                    ORDER.error(format!("that makes over {MAX_WORDS} words"), "lower the order")
                );
            }
            next += 1;
        }
        // Only affine maps of the plane can be composed into one map a word.
        let applications = points.unwrap_or(0) as f64 * order as f64;
        if system.affine().is_none() && applications > MAX_POINTS as f64 {
            let cause = format!("that applies a map over {} times", amount(MAX_POINTS as f64));
            return Err(ORDER.error(cause, "lower the order or the points"));
        }
        let weights = if order == 1 {
            system.weights.clone()
        } else {
            vec![1.0 / words.len() as f64; words.len()]
        };
        Ok(Self {
            system: system.clone(),
            words,
            picker: WeightedChoice::new(&weights),
            weights,
            points,
            coloring,
        })
    }

    /// An endless orbit, with the map that each point came from, after the warm-up.
    pub fn orbit(&self, stream: Stream) -> impl Iterator<Item = (Vec3, usize)> {
        self.cold_orbit(stream).skip(WARM_UP)
    }

    fn cold_orbit(&self, mut stream: Stream) -> impl Iterator<Item = (Vec3, usize)> {
        let mut p = Vec3::default();
        std::iter::repeat_with(move || {
            let word = &self.words[self.picker.pick(&mut stream)];
            p = self.apply(word, p);
            (p, word[0])
        })
    }

    fn apply(&self, word: &[usize], p: Vec3) -> Vec3 {
        word.iter().rev().fold(p, |p, &map| self.system.maps[map].apply(p))
    }

    /// Whether a warm-up from the origin joins the orbit through each of many points of `trial`.
    /// Only then can an orbit be taken up anywhere along its length.
    fn forgets_its_start(&self, trial: &[Vec3]) -> bool {
        let tolerance = 1e-12 * Vec3::ball(trial.iter().copied()).1;
        let mut stream = RandomKey::new(1).stream();
        trial.iter().step_by(TRIAL / 16).all(|&start| {
            let mut ends = [start, Vec3::default()];
            for _ in 0..WARM_UP {
                let word = &self.words[self.picker.pick(&mut stream)];
                ends = ends.map(|p| self.apply(word, p));
            }
            (ends[0] - ends[1]).length() <= tolerance
        })
    }

    /// A sample of the attractor that is the same for every seed, without the far strays that
    /// maps which do not all contract throw out.
    pub fn trial(&self) -> Result<Vec<Vec3>> {
        let orbit = self.cold_orbit(RandomKey::new(0).stream()).map(|(p, _)| p);
        let mut points = Vec::with_capacity(WARM_UP + TRIAL);
        for p in orbit.take(WARM_UP + TRIAL) {
            if p.length() > FAR_AWAY || p.length().is_nan() {
                let near = points.iter().rev().find(|p: &&Vec3| p.length() < 100.0);
                return Err(self.system.flies_off(near.copied().unwrap_or_default()));
            }
            points.push(p);
        }
        points.drain(..WARM_UP);
        if !self.system.contracts() {
            let center = Vec3::ball(points[..16].iter().copied()).0;
            let distance = |p: &Vec3| (*p - center).length();
            let mut distances: Vec<f64> = points.iter().map(distance).collect();
            let usual = *distances.select_nth_unstable_by(TRIAL * 99 / 100, f64::total_cmp).1;
            points.retain(|p| distance(p) <= 1.5 * usual);
        }
        Ok(points)
    }

    pub fn figure(&self, seed: u64) -> Result<Arc<dyn Figure>> {
        let trial = self.trial()?;
        let compose = |maps: Vec<Affine>| {
            let word = |word: &Vec<usize>| {
                word.iter().fold(Affine::IDENTITY, |outer, &map| outer.after(&maps[map]))
            };
            self.words.iter().map(word).collect()
        };
        let composed: Option<Vec<Affine>> = self.system.affine().map(compose);
        let table = match &composed {
            Some(maps) => Some(MapTable::affine(maps)),
            None => MapTable::of_words(&self.system, &self.words)
                .filter(|_| self.forgets_its_start(&trial)),
        };
        Ok(Arc::new(GameFigure {
            game: self.clone(),
            key: RandomKey::new(seed),
            composed,
            table,
            tints: self.words.iter().map(|word| tint(word[0], self.system.maps.len())).collect(),
            ball: self.system.is_3d().then(|| Vec3::ball(trial.iter().copied())),
            trial,
            container: OnceLock::new(),
        }))
    }
}

/// The figure that a game with one seed plots.
struct GameFigure {
    game: Game,
    key: RandomKey,
    /// Each word as one map, if all are affine maps of the plane.
    composed: Option<Vec<Affine>>,
    /// The words, if several orbits may be followed at once.
    table: Option<MapTable>,
    tints: Vec<u8>,
    /// Points of it that are the same for every seed.
    trial: Vec<Vec3>,
    /// The center and radius of a ball around it, if it lies in space.
    ball: Option<(Vec3, f64)>,
    /// A polygon around it, found when a magnified view first needs one.
    container: OnceLock<Option<Vec<Point>>>,
}

impl GameFigure {
    /// The words to play through, if the lens sees too little of the whole figure.
    fn focus(&self, lens: &Lens) -> Option<Focus> {
        let maps = self.game.system.affine()?;
        let seen = self.trial.iter().step_by(64).filter(|p| lens.sees(p.flat(), 0.0)).count() * 64;
        // An exact number of points counts the whole figure until little of that is in view.
        let enough = if self.game.points.is_some() { 0.05 } else { 0.4 };
        if seen as f64 >= enough * self.trial.len() as f64 {
            return None;
        }
        let mut chances = vec![0.0; maps.len()];
        for (word, weight) in self.game.words.iter().zip(&self.game.weights) {
            chances[word[0]] += weight;
        }
        let container = self
            .container
            .get_or_init(|| narrow::container(&maps, &chances, self.outline(Camera::default())));
        narrow::focus(&maps, &chances, container.as_ref()?, lens)
    }
}

impl Figure for GameFigure {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        let projection = self.ball.map(|ball| camera.aimed_at(ball));
        let flat = |p: &Vec3| projection.map_or(p.flat(), |projection| projection.project(*p).at);
        let corners = hull::gather(self.trial.iter().map(flat));
        // Rounding smears a single point into a speck, which should not fill the picture.
        let is_speck = Bounds::of(corners.iter().copied()).longer_side() < 1e-12;
        corners[..if is_speck { 1 } else { corners.len() }].to_vec()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Points(self)
    }

    fn table(&self, _: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        let count = self
            .game
            .points
            .unwrap_or_else(|| points_to_fill(&Lens::unbounded(Camera::default(), job)));
        let chunk = |chunk| self.game.orbit(self.key.child(chunk).stream()).take(CHUNK as usize);
        let points = (0..).flat_map(chunk).take(count as usize).map(|(p, _)| p);
        Some(Embedding::Space(self.ball?).write_points(count, points, table))
    }

    fn raw_data(&self) -> Option<RawData<'_>> {
        let count = self.game.points.unwrap_or(1 << 20).min(1 << 22) as usize;
        let orbit = self.game.orbit(self.key.child(0).stream());
        self.ball.map(|_| RawData::Points(orbit.take(count).map(|(p, _)| p).collect()))
    }
}

impl Points for GameFigure {
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>> {
        let full = self.game.points.unwrap_or_else(|| points_to_fill(lens));
        let focus = self.focus(lens);
        // Each moment of the growth multiplies the points, so that it can be followed by eye.
        let count = (full as f64).powf(lens.growth).round() as u64;
        Ok(Box::new(Play {
            attractor: self,
            count: if focus.as_ref().is_some_and(Focus::is_empty) { 0 } else { count },
            focus,
            projection: self.ball.map(|ball| lens.camera.aimed_at(ball)),
        }))
    }
}

/// The game as it is played for one view.
struct Play<'a> {
    attractor: &'a GameFigure,
    count: u64,
    focus: Option<Focus>,
    projection: Option<Projection>,
}

impl PointSource for Play<'_> {
    fn count(&self) -> u64 {
        self.count
    }

    fn chunks(&self) -> usize {
        self.count.div_ceil(CHUNK) as usize
    }

    fn tinting(&self) -> Tinting {
        tinting(self.attractor.game.coloring, self.projection.is_some())
    }

    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots)) {
        let count = CHUNK.min(self.count - chunk as u64 * CHUNK) as usize;
        let stream = self.attractor.key.child(chunk as u64).stream();
        match (&self.attractor.composed, &self.attractor.table) {
            (Some(maps), _) if chunk == 0 => {
                let mut p = self.attractor.trial[0].flat();
                self.play_affine(1, stream, count, plot, |words, dots| {
                    for (slot, &word) in words.iter().enumerate() {
                        p = maps[usize::from(word)].apply(p);
                        dots.x[slot] = p.re;
                        dots.y[slot] = p.im;
                    }
                });
            }
            (Some(_), Some(table)) => {
                let mut chains = Chains::new(table, self.attractor.trial[0]);
                self.play_affine(CHAINS, stream, count, plot, |words, dots| {
                    chains.advance(words, dots);
                });
            }
            (None, Some(table)) if count >= MIN_CHAINED => {
                self.play_in_stretches(table, stream, count, plot);
            }
            _ => self.play_any(stream, count, plot),
        }
    }
}

impl Play<'_> {
    /// Plays so many `chains`, which `advance` takes through a batch of words.
    fn play_affine(
        &self,
        chains: usize,
        mut stream: Stream,
        count: usize,
        plot: &mut dyn FnMut(&Dots),
        mut advance: impl FnMut(&[u16; BATCH], &mut Dots),
    ) {
        let mut dots = Dots::default();
        let mut words = [0u16; BATCH];
        let warm_up = (WARM_UP * chains).div_ceil(BATCH);
        for batch in 0..warm_up + count.div_ceil(BATCH) {
            self.attractor.game.picker.fill(&mut words, &mut stream);
            advance(&words, &mut dots);
            self.tint_by_map(&words, &mut dots);
            let Some(batch) = batch.checked_sub(warm_up) else { continue };
            dots.len = BATCH.min(count - batch * BATCH);
            if let Some(focus) = &self.focus {
                focus.send_into_view(&mut dots, &mut stream);
            }
            plot(&dots);
        }
    }

    /// Plots the points of [`Self::play_any`] in another order. The orbit is cut into stretches,
    /// and each chain joins it by warming up on the picks that come before its own stretch.
    fn play_in_stretches(
        &self,
        table: &MapTable,
        mut stream: Stream,
        count: usize,
        plot: &mut dyn FnMut(&Dots),
    ) {
        const STEPS: usize = BATCH / CHAINS;
        let game = &self.attractor.game;
        let picks: Vec<u16> =
            (0..WARM_UP + count).map(|_| game.picker.pick(&mut stream) as u16).collect();
        let stretch = count / BATCH * STEPS;
        let mut chains = Chains::new(table, Vec3::default());
        let mut dots = Dots::default();
        let mut words = [0u16; BATCH];
        let warm_up = (0..WARM_UP).step_by(STEPS).map(|from| from..WARM_UP.min(from + STEPS));
        let plotted = (WARM_UP..WARM_UP + stretch).step_by(STEPS).map(|from| from..from + STEPS);
        for steps in warm_up.chain(plotted) {
            for chain in 0..CHAINS {
                let own = &picks[chain * stretch..][steps.clone()];
                for (words, &pick) in words.as_chunks_mut::<CHAINS>().0.iter_mut().zip(own) {
                    words[chain] = pick;
                }
            }
            dots.len = steps.len() * CHAINS;
            chains.advance(&words[..dots.len], &mut dots);
            if steps.start < WARM_UP {
                continue;
            }
            if let Some(projection) = &self.projection {
                dispatch!(Level::new(), _simd => project(&mut dots, chains.z(), projection));
            }
            self.tint_by_map(&words, &mut dots);
            plot(&dots);
        }

        // Less than a batch is left, at the end of the last stretch.
        let mut p = chains.last();
        dots.len = 0;
        for &pick in &picks[WARM_UP + CHAINS * stretch..] {
            p = game.apply(&game.words[usize::from(pick)], p);
            let tint = self.attractor.tints[usize::from(pick)];
            push(&mut dots, p, tint, self.projection.as_ref(), self.tinting());
        }
        plot(&dots);
    }

    fn tint_by_map(&self, words: &[u16; BATCH], dots: &mut Dots) {
        if self.attractor.game.coloring == PointColoring::Map {
            dots.tint = words.map(|word| self.attractor.tints[usize::from(word)]);
        }
    }

    fn play_any(&self, stream: Stream, count: usize, plot: &mut dyn FnMut(&Dots)) {
        let game = &self.attractor.game;
        let tinting = self.tinting();
        let mut dots = Dots::default();
        for (index, (p, map)) in game.orbit(stream).take(count).enumerate() {
            push(
                &mut dots,
                p,
                tint(map, game.system.maps.len()),
                self.projection.as_ref(),
                tinting,
            );
            if dots.len == BATCH || index + 1 == count {
                plot(&dots);
                dots.len = 0;
            }
        }
    }
}
