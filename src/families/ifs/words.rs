//! The deterministic algorithm: every word of some length, applied to a start set.
//!
//! Affine maps of the plane make a tree of pieces, of which only the visible part is walked. Other
//! maps are applied to every point, word by word.

use std::sync::Arc;

use super::{
    DEPTH, FILLED, START,
    dots::{self, PointColoring},
    game::MAX_POINTS,
    map::MapSystem,
    solid::Solids,
    start::StartShape,
};
use crate::{
    error::Result,
    figure::{
        BATCH, Dots, Drawing, Figure, Ink, Lens, Makeup, Meter, PointSource, Points, ShapeSink,
        Shapes, Table, Tinting, Work,
        camera::Embedding,
        nested::{self, Nested},
        random::RandomKey,
        theory::amount,
    },
    geometry::{Affine, Camera, Point, Projection, Vec3, Viewport, hull},
    job::Job,
    parameter::Values,
};

/// The words are shared out among at least this many chunks.
const CHUNKS: usize = 256;
/// What reaching one word costs, in the units of [`Work`].
const WORD_COST: f64 = 30.0;

/// The settings of the deterministic algorithm.
#[derive(Debug, Clone)]
pub struct WordSettings {
    system: MapSystem,
    depth: usize,
    start: StartShape,
    filled: bool,
    points: Option<u64>,
    coloring: PointColoring,
}

impl WordSettings {
    pub fn new(
        system: &MapSystem,
        values: &Values,
        points: Option<u64>,
        coloring: PointColoring,
    ) -> Result<Self> {
        let filled = values.is_on(&FILLED);
        if filled && system.spatial().is_none() {
            return Err(
                FILLED.error("only affine maps keep a shape's sides straight", "turn it off")
            );
        }
        let depth = values.count(&DEPTH);
        let start = values.choice(&START);
        Ok(Self { system: system.clone(), depth, start, filled, points, coloring })
    }

    /// The outline is found depth by depth, from every map's image of the one before.
    pub fn seconds_to_build(&self) -> f64 {
        let maps = self.system.maps.len() as f64;
        if self.filled && self.system.is_3d() {
            return 6e-7 * maps.powi(self.depth as i32).min(2e6);
        }
        1e-3 * maps * self.depth as f64
    }

    pub fn figure(&self, seed: u64) -> Result<Arc<dyn Figure>> {
        let key = RandomKey::new(seed);
        // Random words stand in for all of them, of which there may be too many.
        let image = |index: u64| {
            let key = RandomKey::new(index);
            let maps = &self.system.maps;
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
        if self.filled && self.system.is_3d() {
            let maps = self.system.spatial().unwrap_or_default();
            return Ok(Arc::new(Solids::new(&maps, self.depth, self.start, self.coloring)?));
        }
        let ball = self.system.is_3d().then(|| Vec3::ball(trial.iter().copied()));
        Ok(Arc::new(WordImages { words: self.clone(), key, tree, trial, ball }))
    }
}

/// A point of the plane as one of space.
fn lifted(p: Point) -> Vec3 {
    Vec3::new(p.re, p.im, 0.0)
}

/// The image of the figure under the first maps of a word.
#[derive(Debug, Clone, Copy)]
struct WordPiece {
    word: Affine,
    /// The maps still to be applied inside it.
    left: usize,
    tint: u8,
}

/// All the words of affine maps of the plane, as a tree that can be walked in part.
struct WordTree {
    maps: Vec<Affine>,
    start: Vec<Point>,
    depth: usize,
    /// By depth: a disc around the figure, and one point of it.
    discs: Vec<(Point, f64)>,
    members: Vec<Point>,
    outline: Vec<Point>,
    coloring: PointColoring,
}

impl WordTree {
    fn new(maps: Vec<Affine>, words: &WordSettings) -> Self {
        let start = words.start.corners();
        let mut outline = start.clone();
        let mut discs = Vec::new();
        let mut members = Vec::new();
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

    fn root(&self) -> WordPiece {
        WordPiece { word: Affine::IDENTITY, left: self.depth, tint: 0 }
    }
}

impl Nested for WordTree {
    type Piece = WordPiece;

    fn disc(&self, piece: &WordPiece) -> (Point, f64) {
        let (center, radius) = self.discs[piece.left];
        (piece.word.apply(center), piece.word.stretches()[0] * radius)
    }

    fn split(&self, piece: &WordPiece, parts: &mut Vec<WordPiece>) {
        let Some(left) = piece.left.checked_sub(1) else { return };
        parts.extend(self.maps.iter().enumerate().map(|(index, map)| {
            let tint = if piece.left == self.depth {
                dots::tint(index, self.maps.len())
            } else {
                piece.tint
            };
            WordPiece { word: piece.word.after(map), left, tint }
        }));
    }

    #[inline]
    fn draw_piece(&self, piece: &WordPiece, sink: &mut dyn ShapeSink) {
        let place =
            if self.coloring == PointColoring::Map { f64::from(piece.tint) / 255.0 } else { 0.5 };
        let ink = Ink::new(place);
        if piece.left > 0 {
            let (center, radius) = self.disc(piece);
            return sink.stroke(center, center, 2.0 * radius, ink);
        }
        let mut corners = [Point::ZERO; 4];
        let corners = &mut corners[..self.start.len()];
        for (corner, &start) in corners.iter_mut().zip(&self.start) {
            *corner = piece.word.apply(start);
        }
        let [most, least] = piece.word.stretches();
        if least > 1e-6 * most {
            return sink.cell(corners, ink);
        }
        for side in corners.windows(2) {
            sink.line(side[0], side[1], ink);
        }
    }
}

impl Shapes for WordTree {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        nested::draw(self, &[self.root()], lens, sink)
    }

    fn grain(&self) -> f64 {
        let mean =
            self.maps.iter().map(|map| map.stretches()[0]).sum::<f64>() / self.maps.len() as f64;
        mean.powi(self.depth as i32)
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        nested::estimate(self, &[self.root()], lens, meter);
    }

    fn makeup(&self) -> Makeup {
        Makeup::Cells
    }
}

/// The figure: the images of the start set under every word.
struct WordImages {
    words: WordSettings,
    key: RandomKey,
    tree: Option<WordTree>,
    trial: Vec<Vec3>,
    ball: Option<(Vec3, f64)>,
}

impl Figure for WordImages {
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
        Some(self.points_for(&Lens::unbounded(viewport.camera, job)).and_then(|source| {
            let points = (0..source.chunks()).flat_map(|chunk| source.images_of_words(chunk));
            embedding.write_points(source.count(), points.map(|(p, _)| p), table)
        }))
    }
}

impl Points for WordImages {
    fn source<'a>(&'a self, lens: &Lens) -> Result<Box<dyn PointSource + 'a>> {
        Ok(Box::new(self.points_for(lens)?))
    }
}

impl WordImages {
    fn points_for(&self, lens: &Lens) -> Result<ImagePoints<'_>> {
        let maps = self.words.system.maps.len();
        let depth = self.words.depth;
        let mut meter = Meter::new(lens, 0.0);
        let (words, maps_per_point) = match &self.tree {
            Some(tree) => (nested::estimate(tree, &[tree.root()], lens, &mut meter).round(), 1),
            None => ((maps as f64).powi(depth as i32), depth.max(1)),
        };
        let to_fill = (dots::points_to_fill(lens) as f64 / words.max(1.0)).ceil() as u64;
        let each = self.words.points.unwrap_or(to_fill);
        // A view beside the figure may search many pieces, and draw none.
        let searched = words.max(meter.finish().pieces / 2.0);
        let cost_of_words = searched * maps_per_point as f64 * WORD_COST;
        let applications = words * each as f64 * maps_per_point as f64;
        if cost_of_words > Work::budget(lens) || applications > MAX_POINTS as f64 {
            return Err(DEPTH.error(
                format!(
                    "that takes about {} words, on {} points",
                    amount(searched),
                    amount(words * each as f64)
                ),
                "lower the depth or the points",
            ));
        }
        let fixed = (0..depth).find(|&length| maps.pow(length as u32) >= CHUNKS).unwrap_or(depth);
        let projection = self.ball.map(|ball| lens.camera.aimed_at(ball));
        Ok(ImagePoints { images: self, lens: lens.clone(), words, each, fixed, projection })
    }
}

/// The points of those images for one view.
struct ImagePoints<'a> {
    images: &'a WordImages,
    lens: Lens,
    words: f64,
    /// How many points the start set has.
    each: u64,
    /// How many maps of a word the number of its chunk decides.
    fixed: usize,
    projection: Option<Projection>,
}

impl ImagePoints<'_> {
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
        let WordSettings { system, depth, .. } = &self.images.words;
        let count = system.maps.len().pow((depth - self.fixed) as u32);
        let numbers =
            (chunk * count..(chunk + 1) * count).take_while(|_| !self.lens.job.is_canceled());
        numbers.flat_map(move |number| {
            let word: Vec<usize> = self.spell(number, *depth).collect();
            let tint = dots::tint(word.first().copied().unwrap_or(0), system.maps.len());
            self.start_set().map(move |start| {
                (word.iter().rev().fold(lifted(start), |p, &map| system.maps[map].apply(p)), tint)
            })
        })
    }
}

impl PointSource for ImagePoints<'_> {
    fn count(&self) -> u64 {
        self.words as u64 * self.each
    }

    fn chunks(&self) -> usize {
        self.images.words.system.maps.len().pow(self.fixed as u32)
    }

    fn tinting(&self) -> Tinting {
        dots::tinting(self.images.words.coloring, self.projection.is_some())
    }

    fn emit(&self, chunk: usize, plot: &mut dyn FnMut(&Dots)) {
        let mut dots = Dots::default();
        let tinting = self.tinting();
        let mut put = |p, tint| {
            dots::push(&mut dots, p, tint, self.projection.as_ref(), tinting);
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
