//! A self-similar system as a tree of pieces: one shape for each symbol and depth, made of placed
//! copies of shallower shapes. Its size is that of the rules times the depth.

use std::collections::HashMap;

use super::{
    super::DEPTH,
    effects::Effects,
    grammar::Token,
    turtle::{Command, Pen},
};
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Ink, Lens, Meter, ShapeSink, Shapes, Tone,
        assembly::{Assembly, Node, Part},
        nested::{self, Nested},
    },
    geometry::{Affine, Camera, ORIGIN, Point, hull},
    job::Job,
};

/// Squares of lengths must stay within the range of a double.
const MAX_EXTENT: f64 = 1e140;
const MAX_PARTS: usize = 4_000_000;
/// The corners that may be sorted into hulls: some seconds of work.
const MAX_CORNERS: usize = 60_000_000;

/// A copy of a shape: z ↦ `at` + `stride` · z.
#[derive(Debug, Clone, Copy)]
pub struct Piece {
    shape: usize,
    at: Point,
    stride: Point,
    /// The length of `stride`.
    size: f64,
    /// Where it starts along the whole path, and how much of that it is.
    start: f32,
    share: f32,
    pen: Pen,
}

impl Piece {
    #[inline]
    fn place(&self, z: Point) -> Point {
        self.at + self.stride * z
    }

    /// `part`, which is given in this piece's own coordinates.
    #[inline]
    fn holding(&self, part: &Self) -> Self {
        Self {
            shape: part.shape,
            at: self.place(part.at),
            stride: self.stride * part.stride,
            size: self.size * part.size,
            start: self.start + self.share * part.start,
            share: self.share * part.share,
            pen: self.pen.then(part.pen),
        }
    }
}

/// What one symbol draws at one depth, in steps of the turtle.
#[derive(Debug)]
pub struct SymbolShape {
    /// Empty for the unit segment.
    parts: Vec<Piece>,
    pub hull: Vec<Point>,
    disc: (Point, f64),
    /// The first and last points drawn.
    ends: [Point; 2],
    pub segments: f64,
    /// The mean length of its segments.
    grain: f64,
}

/// Builds each [`SymbolShape`] once, from the shallower ones.
pub struct ShapeBuilder<'a> {
    effects: &'a Effects<'a>,
    pub shapes: Vec<SymbolShape>,
    /// By symbol, depth and mirroring; none where nothing is drawn.
    known: HashMap<(usize, usize, bool), Option<usize>>,
    parts: usize,
    /// The corners that may still be sorted into hulls.
    corners_left: usize,
    job: &'a Job,
}

impl<'a> ShapeBuilder<'a> {
    const SEGMENT: usize = 0;

    pub fn new(effects: &'a Effects<'a>, job: &'a Job) -> Self {
        let ends = [ORIGIN, Point::ONE];
        let disc = hull::disc(&ends);
        let segment = SymbolShape {
            parts: Vec::new(),
            hull: ends.into(),
            disc,
            ends,
            segments: 1.0,
            grain: 1.0,
        };
        Self {
            effects,
            shapes: vec![segment],
            known: HashMap::new(),
            parts: 0,
            corners_left: MAX_CORNERS,
            job,
        }
    }

    /// This builder, made to give up after a moment's work.
    pub fn hurried(self) -> Self {
        Self { corners_left: MAX_CORNERS / 20, ..self }
    }

    fn symbol(&mut self, id: usize, depth: usize, mirrored: bool) -> Result<Option<usize>> {
        let symbol = &self.effects.grammar.symbols[id];
        let rule = if depth > 0 { symbol.rule() } else { None };
        let Some(word) = rule else {
            return Ok(matches!(symbol.command, Command::Draw(_)).then_some(Self::SEGMENT));
        };
        if let Some(&shape) = self.known.get(&(id, depth, mirrored)) {
            return Ok(shape);
        }
        let shape = self.word(word, depth - 1, mirrored)?;
        self.known.insert((id, depth, mirrored), shape);
        Ok(shape)
    }

    /// The shape that a word draws with each symbol expanded to `depth`, if it draws any.
    pub fn word(&mut self, word: &[Token], depth: usize, mirrored: bool) -> Result<Option<usize>> {
        self.job.check()?;
        let mut met = Vec::new();
        self.effects.trace(word, depth, mirrored, |id, turtle| met.push((id, *turtle)));
        let heading = self.effects.grammar.heading();
        let mut parts = Vec::new();
        for (id, turtle) in met {
            let Some(shape) = self.symbol(id, depth, turtle.mirrored)? else { continue };
            let at = turtle.at;
            let stride = turtle.stride(heading);
            let pen = turtle.pen;
            let piece =
                Piece { shape, at, stride, size: stride.norm(), start: 0.0, share: 1.0, pen };
            // A shape of one part would only lengthen every walk through it.
            parts.push(match &self.shapes[shape].parts[..] {
                [only] => piece.holding(only),
                _ => piece,
            });
        }
        self.assemble(parts)
    }

    fn assemble(&mut self, mut parts: Vec<Piece>) -> Result<Option<usize>> {
        let (Some(first), Some(last)) = (parts.first(), parts.last()) else { return Ok(None) };
        let shape = |part: &Piece| &self.shapes[part.shape];
        let ends = [first.place(shape(first).ends[0]), last.place(shape(last).ends[1])];
        let count: usize = parts.iter().map(|part| shape(part).hull.len()).sum();
        let too_large = || DEPTH.error("the figure grows too large to hold", "lower the depth");
        self.corners_left = self.corners_left.checked_sub(count).ok_or_else(too_large)?;
        let corners: Vec<Point> =
            parts.iter().flat_map(|part| shape(part).hull.iter().map(|&z| part.place(z))).collect();
        let segments: f64 = parts.iter().map(|part| shape(part).segments).sum();
        self.parts += parts.len();
        let in_range = corners.iter().all(|z| z.l1_norm() < MAX_EXTENT) && segments.is_finite();
        if !in_range || self.parts > MAX_PARTS {
            return Err(too_large());
        }
        let mut start = 0.0;
        let mut grain = 0.0;
        for part in &mut parts {
            let portion = shape(part).segments / segments;
            part.start = start as f32;
            part.share = portion as f32;
            start += portion;
            grain += portion * part.size * shape(part).grain;
        }
        let hull = hull::of(corners);
        let (center, radius) = hull::disc(&hull);
        // Room for the corners that the hulls leave out.
        let disc = (center, radius * (1.0 + 1e-6));
        self.shapes.push(SymbolShape { parts, hull, disc, ends, segments, grain });
        Ok(Some(self.shapes.len() - 1))
    }
}

/// The figure of a self-similar system: its shapes, and where the outermost is placed.
pub struct Nest {
    shapes: Vec<SymbolShape>,
    root: Piece,
    tone: Tone,
}

impl Nest {
    pub fn new(effects: &Effects, depth: usize, facing: Point, job: &Job) -> Result<Self> {
        let mut builder = ShapeBuilder::new(effects, job);
        let shape = builder.word(&effects.grammar.axiom, depth, false)?;
        let shape = shape.ok_or_else(|| DEPTH.error("nothing is drawn", "raise the depth"))?;
        let diameter = hull::diameter(&builder.shapes[shape].hull);
        if diameter < MAX_EXTENT.recip() {
            return Err(DEPTH.error("every step has shrunk to nothing", "lower the depth"));
        }
        let size = effects.span(depth).map_or(diameter, |span| span.reach.norm()).recip();
        let stride = facing * size;
        let root =
            Piece { shape, at: ORIGIN, stride, size, start: 0.0, share: 1.0, pen: Pen::FIRST };
        Ok(Self { shapes: builder.shapes, root, tone: effects.grammar.tone() })
    }

    /// This figure as an assembly.
    pub fn assembly(&self) -> Assembly<2> {
        let part = |piece: &Piece| Part {
            node: piece.shape,
            map: Affine::similarity(piece.stride, piece.at).into(),
        };
        let node = |shape: &SymbolShape| Node {
            parts: shape.parts.iter().map(part).collect(),
            flip: 0.0,
            outline: shape.hull.iter().map(|&corner| corner.into()).collect(),
        };
        let whole = Node { parts: vec![part(&self.root)], ..Node::default() };
        Assembly { nodes: self.shapes.iter().map(node).chain([whole]).collect() }
    }
}

impl Nested for Nest {
    type Piece = Piece;

    #[inline]
    fn disc(&self, piece: &Piece) -> (Point, f64) {
        let (center, radius) = self.shapes[piece.shape].disc;
        (piece.place(center), piece.size * radius)
    }

    #[inline]
    fn split(&self, piece: &Piece, parts: &mut Vec<Piece>) {
        parts.extend(self.shapes[piece.shape].parts.iter().map(|part| piece.holding(part)));
    }

    #[inline]
    fn draw_piece(&self, piece: &Piece, sink: &mut dyn ShapeSink) {
        let ink = match self.tone {
            Tone::Indexed => piece.pen.ink(),
            _ => Ink::new(f64::from(piece.start + piece.share / 2.0)),
        };
        let [from, to] = self.shapes[piece.shape].ends.map(|end| piece.place(end));
        sink.line(from, to, ink);
    }

    fn shapes_in(&self, piece: &Piece) -> f64 {
        self.shapes[piece.shape].segments
    }
}

impl Shapes for Nest {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        nested::draw(self, &[self.root], lens, sink)
    }

    fn grain(&self) -> f64 {
        self.root.size * self.shapes[self.root.shape].grain
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        nested::estimate(self, &[self.root], lens, meter);
    }

    fn tone(&self) -> Tone {
        self.tone.clone()
    }
}

impl Figure for Nest {
    fn outline(&self, _: Camera) -> Vec<Point> {
        self.shapes[self.root.shape].hull.iter().map(|&z| self.root.place(z)).collect()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }
}
