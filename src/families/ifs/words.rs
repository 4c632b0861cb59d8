//! The deterministic algorithm: every word of some length, applied to a start set.
//!
//! Affine maps of the plane make a tree of pieces, of which only the visible part is walked. Other
//! maps are applied to every point, word by word.

use std::sync::Arc;

use super::{
    Coloring, DEPTH, FILLED, START,
    game::{self, MAX_POINTS},
    map::System,
};
use crate::{
    error::Result,
    figure::{
        BATCH, Dots, Drawing, Figure, Ink, Lens, Makeup, PointSource, Points, ShapeSink, Shapes,
        Table, Tinting,
        camera::Embedding,
        nested::{self, Nested},
        random::RandomKey,
        theory::amount,
    },
    geometry::{Affine, Camera, Point, Projection, Vec3, Viewport, hull, point},
    job::Job,
    parameter::{Values, choices},
};

choices! {
    pub enum Start {
        Triangle = "triangle",
        Square = "square",
    }
}

/// The words are shared out among at least this many chunks.
const CHUNKS: usize = 256;

impl Start {
    fn corners(self) -> Vec<Point> {
        let top = match self {
            Self::Triangle => vec![point(0.5, 0.75f64.sqrt())],
            Self::Square => vec![point(1.0, 1.0), point(0.0, 1.0)],
        };
        [vec![point(0.0, 0.0), point(1.0, 0.0)], top].concat()
    }

    /// The point that `key` stands for, spread evenly over the shape.
    fn point(self, key: RandomKey) -> Point {
        let (u, v) = (key.child(0).unit(), key.child(1).unit());
        match self {
            Self::Square => point(u, v),
            Self::Triangle => {
                let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
                point(u + v / 2.0, v * 0.75f64.sqrt())
            }
        }
    }
}

#[derive(Debug, Clone)]
pub struct Words {
    system: System,
    depth: usize,
    start: Start,
    filled: bool,
    points: Option<u64>,
    coloring: Coloring,
}

impl Words {
    pub fn new(
        system: &System,
        values: &Values,
        points: Option<u64>,
        coloring: Coloring,
    ) -> Result<Self> {
        let filled = values.is_on(&FILLED);
        if filled && system.affine().is_none() {
            return Err(FILLED.error(
                "only affine maps of the plane keep a shape's sides straight",
                "turn it off",
            ));
        }
        let (depth, start) = (values.count(&DEPTH), values.choice(&START));
        Ok(Self { system: system.clone(), depth, start, filled, points, coloring })
    }

    pub fn figure(&self, seed: u64) -> Result<Arc<dyn Figure>> {
        let key = RandomKey::new(seed);
        // Random words stand in for all of them, of which there may be too many.
        let image = |index: u64| {
            let (key, maps) = (RandomKey::new(index), &self.system.maps);
            let pick = |step| &maps[(key.child(step + 2).unit() * maps.len() as f64) as usize];
            (0..self.depth as u64)
                .fold(lifted(self.start.point(key)), |p, step| pick(step).apply(p))
        };
        let trial: Vec<Vec3> = (0..4096).map(image).collect();
        let tree = self.system.affine().map(|maps| WordTree::new(maps, self));
        let corners = tree.iter().flat_map(|tree| &tree.outline).map(|&p| lifted(p));
        if !trial.iter().copied().chain(corners).all(|p| p.length() < 1e60) {
            return Err(self.system.flies_off(Vec3::new(1.0, 1.0, 0.0)));
        }
        let ball = self.system.is_3d().then(|| Vec3::ball(trial.iter().copied()));
        Ok(Arc::new(Images { words: self.clone(), key, tree, trial, ball }))
    }
}

fn lifted(p: Point) -> Vec3 {
    Vec3::new(p.re, p.im, 0.0)
}

#[derive(Debug, Clone, Copy)]
struct Piece {
    word: Affine,
    /// The maps still to be applied inside it.
    left: usize,
    tint: u8,
}

struct WordTree {
    maps: Vec<Affine>,
    start: Vec<Point>,
    depth: usize,
    /// By depth: a disc around the figure, and one point of it.
    discs: Vec<(Point, f64)>,
    members: Vec<Point>,
    outline: Vec<Point>,
    coloring: Coloring,
}

impl WordTree {
    fn new(maps: Vec<Affine>, words: &Words) -> Self {
        let start = words.start.corners();
        let (mut outline, mut discs, mut members) = (start.clone(), Vec::new(), Vec::new());
        for depth in 0..=words.depth {
            if depth > 0 {
                outline =
                    hull::gather(maps.iter().flat_map(|map| outline.iter().map(|&p| map.apply(p))));
            }
            let (center, radius) = hull::disc(&outline);
            discs.push((center, radius * (1.0 + 1e-6)));
            members.push(outline[0]);
        }
        Self { maps, start, depth: words.depth, discs, members, outline, coloring: words.coloring }
    }

    fn root(&self) -> Piece {
        Piece { word: Affine::IDENTITY, left: self.depth, tint: 0 }
    }
}

impl Nested for WordTree {
    type Piece = Piece;

    fn disc(&self, piece: &Piece) -> (Point, f64) {
        let (center, radius) = self.discs[piece.left];
        (piece.word.apply(center), piece.word.stretches()[0] * radius)
    }

    fn split(&self, piece: &Piece, parts: &mut Vec<Piece>) {
        let Some(left) = piece.left.checked_sub(1) else { return };
        parts.extend(self.maps.iter().enumerate().map(|(index, map)| {
            let tint = if piece.left == self.depth {
                game::tint(index, self.maps.len())
            } else {
                piece.tint
            };
            Piece { word: piece.word.after(map), left, tint }
        }));
    }
}

impl Shapes for WordTree {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let mut corners = self.start.clone();
        nested::walk(self, &[self.root()], lens, |piece| {
            let ink = Ink::new(if self.coloring == Coloring::Map {
                f64::from(piece.tint) / 255.0
            } else {
                0.5
            });
            if piece.left > 0 {
                let (center, radius) = self.disc(piece);
                return sink.stroke(center, center, 2.0 * radius, ink);
            }
            for (corner, &start) in corners.iter_mut().zip(&self.start) {
                *corner = piece.word.apply(start);
            }
            let [most, least] = piece.word.stretches();
            if least > 1e-6 * most {
                sink.cell(&corners, ink);
            } else {
                corners.windows(2).for_each(|side| sink.line(side[0], side[1], ink));
            }
        })
    }

    fn grain(&self) -> f64 {
        let mean =
            self.maps.iter().map(|map| map.stretches()[0]).sum::<f64>() / self.maps.len() as f64;
        mean.powi(self.depth as i32)
    }

    fn work(&self, lens: &Lens) -> f64 {
        nested::work(self, &[self.root()], lens)
    }

    fn makeup(&self) -> Makeup {
        Makeup::Cells
    }
}

struct Images {
    words: Words,
    key: RandomKey,
    tree: Option<WordTree>,
    trial: Vec<Vec3>,
    ball: Option<(Vec3, f64)>,
}

impl Figure for Images {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        match (&self.tree, self.ball) {
            (Some(tree), _) => tree.outline.clone(),
            (None, Some(ball)) => {
                self.trial.iter().map(|&p| camera.aimed_at(ball).project(p).at).collect()
            }
            (None, None) => self.trial.iter().map(|p| p.flat()).collect(),
        }
    }

    fn drawing(&self) -> Drawing<'_> {
        match &self.tree {
            Some(tree) if self.words.filled => Drawing::Shapes(tree),
            _ => Drawing::Points(self),
        }
    }

    fn table(&self, viewport: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        let embedding = Embedding::Space(self.ball?);
        Some(self.spread(&Lens::unbounded(viewport.camera, job)).and_then(|spread| {
            let points = (0..spread.chunks()).flat_map(|chunk| spread.images_of_words(chunk));
            embedding.write_points(spread.count(), points.map(|(p, _)| p), table)
        }))
    }
}

impl Points for Images {
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>> {
        Ok(Box::new(self.spread(lens)?))
    }
}

impl Images {
    fn spread(&self, lens: &Lens) -> Result<Spread<'_>> {
        let (maps, depth) = (self.words.system.maps.len(), self.words.depth);
        let words = match &self.tree {
            Some(tree) => tree.work(lens),
            None => (maps as f64).powi(depth as i32),
        };
        let each = self
            .words
            .points
            .unwrap_or((game::points_to_fill(lens) as f64 / words.max(1.0)).ceil() as u64);
        if words > nested::MAX_WORK || words * each as f64 > MAX_POINTS as f64 {
            return Err(DEPTH.error(
                format!("that makes about {} words of {each} points", amount(words)),
                "lower the depth or the points",
            ));
        }
        let fixed = (0..depth).find(|&length| maps.pow(length as u32) >= CHUNKS).unwrap_or(depth);
        let projection = self.ball.map(|ball| lens.camera.aimed_at(ball));
        Ok(Spread { images: self, lens: lens.clone(), words, each, fixed, projection })
    }
}

struct Spread<'a> {
    images: &'a Images,
    lens: Lens,
    words: f64,
    /// The points of the start set.
    each: u64,
    /// How many maps of a word the number of its chunk decides.
    fixed: usize,
    projection: Option<Projection>,
}

impl Spread<'_> {
    fn start_set(&self) -> impl Iterator<Item = Point> {
        let points =
            (0..self.each).map(|index| self.images.words.start.point(self.images.key.child(index)));
        points.take_while(|_| !self.lens.job.is_canceled())
    }

    /// The `length` maps that `number` spells, outermost first.
    fn spell(&self, number: usize, length: usize) -> impl DoubleEndedIterator<Item = usize> {
        let maps = self.images.words.system.maps.len();
        (0..length).rev().map(move |place| number / maps.pow(place as u32) % maps)
    }

    fn emit_pieces(
        &self,
        tree: &WordTree,
        chunk: usize,
        mut put: impl FnMut(Vec3, u8),
    ) -> Result<()> {
        let root = self.spell(chunk, self.fixed).fold(tree.root(), |piece, map| {
            let mut parts = Vec::new();
            tree.split(&piece, &mut parts);
            parts[map]
        });
        nested::walk(tree, &[root], &self.lens, |piece| {
            let mut put = |p| put(lifted(piece.word.apply(p)), piece.tint);
            if self.lens.pixels(tree.disc(piece).1) < 0.5 || piece.left > 0 {
                put(tree.members[piece.left]);
            } else {
                self.start_set().for_each(put);
            }
        })
    }

    /// Every word of a chunk applied to every point of the start set, with its tint.
    fn images_of_words(&self, chunk: usize) -> impl Iterator<Item = (Vec3, u8)> {
        let Words { system, depth, .. } = &self.images.words;
        let count = system.maps.len().pow((depth - self.fixed) as u32);
        let numbers =
            (chunk * count..(chunk + 1) * count).take_while(|_| !self.lens.job.is_canceled());
        numbers.flat_map(move |number| {
            let word: Vec<usize> = self.spell(number, *depth).collect();
            let tint = game::tint(word.first().copied().unwrap_or(0), system.maps.len());
            self.start_set().map(move |start| {
                (word.iter().rev().fold(lifted(start), |p, &map| system.maps[map].apply(p)), tint)
            })
        })
    }
}

impl PointSource for Spread<'_> {
    fn count(&self) -> u64 {
        self.words as u64 * self.each
    }

    fn chunks(&self) -> usize {
        self.images.words.system.maps.len().pow(self.fixed as u32)
    }

    fn tinting(&self) -> Tinting {
        game::tinting(self.images.words.coloring, self.projection.is_some())
    }

    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots)) {
        let (mut dots, tinting) = (Dots::default(), self.tinting());
        let mut put = |p, tint| {
            game::push(&mut dots, p, tint, self.projection.as_ref(), tinting);
            if dots.len == BATCH {
                plot(&dots);
                dots.len = 0;
            }
        };
        match &self.images.tree {
            // Whoever canceled the walk knows of it.
            Some(tree) => drop(self.emit_pieces(tree, chunk, put)),
            None => self.images_of_words(chunk).for_each(|(p, tint)| put(p, tint)),
        }
        plot(&dots);
    }
}
