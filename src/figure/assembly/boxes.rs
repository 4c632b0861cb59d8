//! Which boxes an assembly meets, at any size.
//!
//! Each box carries the pieces that may reach into it, which are a little larger than it is. To
//! halve the box, they are searched depth first for a point of the figure in each half. A piece
//! far smaller than a half counts for all that it touches, so no occupied box is ever missed.
//!
//! Overlap would make the pieces of a box multiply without end. So pieces that coincide are merged,
//! and of a great pile, which covers its box many times over, only some are kept.

use std::{
    collections::HashSet,
    ops::{Range, RangeInclusive},
};

use super::{
    Assembly,
    block::{self, Block},
    piece::{Cube, Halves, Piece},
};
use crate::{
    error::Result,
    figure::{
        limit::{Halving, Limit, Population},
        random::{RandomKey, Stream},
    },
    geometry::{Transform, Vector},
    job::Job,
};

/// A search stops at pieces shorter than this share of the box that is being halved.
const FINEST: f64 = 1.0 / 4.0;
/// Pieces that agree to this share of their size are one. Typed numbers are seldom more exact.
const COINCIDENT: f64 = 1e-4;
/// The most pieces larger than a box that it carries. The faster they pile up, the fewer are needed.
const PILE: RangeInclusive<usize> = 16..=96;
/// A piece that is thinner than its box is split only while the box has fewer pieces than this.
const FEW_PIECES: usize = 12;
/// A search that takes more steps than the first number skips the pieces that look like ones it
/// has seen. After the second it gives up, and counts what is left as met.
const LONG_SEARCH: usize = 100;
const MAX_SEARCH: usize = 5000;
/// The nanoseconds that it takes to test one piece in the plane.
const STEP_WORK: f64 = 28.0;
/// Each finer grid is shifted by up to this share of a box. Halving uses up the digits of the first
/// random offset, after which a level line would run exactly between two rows and count twice.
const JITTER: f64 = 1e-12;

/// A node as the search needs it.
struct SearchNode<const N: usize> {
    parts: Vec<ShapePart<N>>,
    flip: f64,
    /// How far its points are from the origin of its coordinates, at most.
    radius: f64,
    /// The size of its largest part, over its own.
    shrinking: f64,
    /// Its center of mass, around which overlapping parts cover it best.
    middle: Vector<N>,
}

impl<const N: usize> SearchNode<N> {
    /// How many times its parts cover it, summed over the generations that halve their size.
    fn piling(&self) -> f64 {
        let cover = self.parts.iter().map(|part| part.map.ratio().powi(N as i32)).sum::<f64>();
        cover / (-self.shrinking.log2()).max(0.05)
    }
}

/// Moves each shape's middle to the mean of its parts' middles, until it has about come to rest.
fn settle_middles<const N: usize>(shapes: &mut [SearchNode<N>]) {
    for node in 0..shapes.len() {
        for _ in 0..100 {
            let parts = &shapes[node].parts;
            let share = (parts.len() as f64).recip();
            let middles = parts.iter().map(|part| part.map.apply(shapes[part.node].middle) * share);
            let Some(mean) = middles.reduce(|sum, middle| sum + middle) else { break };
            shapes[node].middle = mean;
        }
    }
}

/// A part of a node, with the block around it in the node's coordinates.
struct ShapePart<const N: usize> {
    node: usize,
    map: Transform<N>,
    block: Block<N>,
}

/// An assembly, prepared for counting boxes.
pub struct AssemblyLimit<const N: usize> {
    shapes: Vec<SearchNode<N>>,
    /// The whole figure in pixels, with its center at the origin.
    whole: Piece<N>,
    max_pile: usize,
    octaves: usize,
}

impl<const N: usize> AssemblyLimit<N> {
    pub fn new(assembly: &Assembly<N>, octaves: usize, pixel: f64, key: RandomKey) -> Self {
        let blocks = block::around_nodes(assembly);
        let mut shapes = Vec::new();
        for (node, own) in assembly.nodes.iter().zip(&blocks) {
            let parts = node.parts.iter().map(|part| ShapePart {
                node: part.node,
                map: part.map,
                block: blocks[part.node].moved_by(&part.map),
            });
            // A single point needs no parts.
            let parts: Vec<_> = if own.span() == 0 { Vec::new() } else { parts.collect() };
            let largest = parts.iter().map(|part| part.block.radius()).fold(0.0, f64::max);
            shapes.push(SearchNode {
                parts,
                flip: node.flip,
                radius: own.center.length() + own.radius(),
                shrinking: (largest / own.radius()).min(1.0),
                middle: own.center,
            });
        }
        settle_middles(&mut shapes);
        let last = blocks.len() - 1;
        let to_pixels = Transform {
            axes: Transform::identity().axes.map(|axis| axis * pixel.recip()),
            offset: blocks[last].center * -pixel.recip(),
        };
        let piling = shapes.iter().map(SearchNode::piling).fold(0.0, f64::max);
        let max_pile = ((1200.0 / piling) as usize).clamp(*PILE.start(), *PILE.end());
        Self {
            shapes,
            octaves,
            max_pile,
            whole: Piece::new(last, to_pixels, key, &blocks[last].moved_by(&to_pixels)),
        }
    }

    /// Appends the parts of `piece` that may meet the `wanted` halves of a cube. Gives the number
    /// of parts that it tested.
    fn split(
        &self,
        piece: &Piece<N>,
        cube: Cube<N>,
        wanted: Halves,
        out: &mut Vec<Piece<N>>,
    ) -> usize {
        let shape = &self.shapes[piece.node];
        let is_mirrored = shape.flip > 0.0 && piece.key.unit() < shape.flip;
        let map = if is_mirrored { piece.map.mirrored() } else { piece.map };
        for (index, part) in (0..).zip(&shape.parts) {
            let block = part.block.moved_by(&map);
            if cube.halves_meeting(block.center, block.reach()) & wanted != 0 {
                out.push(Piece::new(
                    part.node,
                    map.after(&part.map),
                    piece.key.child(index),
                    &block,
                ));
            }
        }
        shape.parts.len()
    }

    /// Keeps about `most` of the pieces that are larger than the cube. Half are those most nearly
    /// centered on it, whose parts are the likeliest to go on covering it. Half are picked at random.
    fn thin_the_pile(&self, pieces: &mut Vec<Piece<N>>, cube: Cube<N>, most: usize) {
        let is_large = |piece: &&Piece<N>| piece.length() > cube.side;
        if pieces.iter().filter(is_large).count() <= most {
            return;
        }
        let scores = |piece: &Piece<N>| {
            let middle = piece.map.apply(self.shapes[piece.node].middle);
            [middle.length() / piece.length(), piece.key.unit()]
        };
        let bars = [0, 1].map(|kind| {
            let mut all: Vec<f64> =
                pieces.iter().filter(is_large).map(|piece| scores(piece)[kind]).collect();
            *all.select_nth_unstable_by(most / 2, f64::total_cmp).1
        });
        pieces.retain(|piece| {
            !is_large(&piece) || scores(piece).iter().zip(bars).any(|(&own, bar)| own < bar)
        });
    }

    fn is_random(&self, piece: &Piece<N>) -> bool {
        self.shapes[piece.node].flip.fract() != 0.0
    }

    fn coincide(&self, a: &Piece<N>, b: &Piece<N>, side: f64) -> bool {
        let breadth = if a.thickness() > 1e-9 * a.length() { a.thickness() } else { a.length() };
        let tolerance = COINCIDENT * breadth.min(4.0 * side);
        (a.center - b.center).taxi_length() <= tolerance
            && a.node == b.node
            && !self.is_random(a)
            && a.map.distance(&b.map, self.shapes[a.node].radius) <= 8.0 * tolerance
    }
}

impl<const N: usize> Limit for AssemblyLimit<N> {
    fn extent(&self) -> f64 {
        2.0 * self.whole.reach.0.into_iter().fold(0.0, f64::max)
    }

    fn dimensions(&self) -> usize {
        N
    }

    fn octaves(&self) -> usize {
        self.octaves
    }

    fn enclose(&self, side: f64, stream: &mut Stream) -> Box<dyn Population + '_> {
        let center = Vector([(); N].map(|()| (stream.unit() - 0.5) * side));
        let pieces = vec![self.whole.seen_from(center)];
        let boxes = std::iter::once(0..1).collect();
        let search = Search { limit: self, stack: Vec::new(), seen: HashSet::new(), steps: 0 };
        let jitter = RandomKey::new(center.0[0].to_bits()).stream();
        Box::new(LoadedBoxes {
            cube: Cube { side: 2.0 * side },
            pieces,
            boxes,
            spare: Vec::new(),
            search,
            jitter,
        })
    }
}

/// A population of boxes on an assembly.
struct LoadedBoxes<'a, const N: usize> {
    cube: Cube<N>,
    /// Those of all the boxes in one list, since a list for each would be slow to allocate.
    pieces: Vec<Piece<N>>,
    /// For each box, the pieces that may reach into it.
    boxes: Vec<Range<usize>>,
    /// The list of the halving before, whose memory is used again.
    spare: Vec<Piece<N>>,
    search: Search<'a, N>,
    jitter: Stream,
}

impl<const N: usize> Population for LoadedBoxes<'_, N> {
    fn halve(&mut self, job: &Job) -> Result<Halving> {
        self.search.steps = 0;
        let cube = self.cube;
        self.cube.side /= 2.0;
        let shift = Vector([(); N].map(|()| self.jitter.unit() * JITTER * cube.side));
        std::mem::swap(&mut self.pieces, &mut self.spare);
        self.pieces.clear();
        let mut pieces = Vec::new();
        let mut met: Vec<Halves> = Vec::new();
        for own in std::mem::take(&mut self.boxes) {
            job.check()?;
            self.spare[own].clone_into(&mut pieces);
            pieces = self.search.refined(pieces, cube);
            let occupied = self.search.occupied_halves(&pieces, cube);
            met.clear();
            met.extend(pieces.iter().map(|piece| piece.halves_met(cube, occupied)));
            for number in (0..1 << N).filter(|number| occupied >> number & 1 == 1) {
                let inside = pieces.iter().zip(&met).filter(|(_, met)| *met >> number & 1 == 1);
                let center = cube.center_of_half(number) + shift;
                let start = self.pieces.len();
                self.pieces.extend(inside.map(|(piece, _)| piece.seen_from(center)));
                self.boxes.push(start..self.pieces.len());
            }
            self.search.steps += 3 * pieces.len() + 6;
        }
        let work = self.search.steps as f64 * STEP_WORK * (N - 1) as f64;
        Ok(Halving { held: self.boxes.len(), met: self.boxes.len() as f64, work })
    }

    fn retain(&mut self, is_kept: &mut dyn FnMut() -> bool) {
        self.boxes.retain(|_| is_kept());
    }
}

/// The room in which one box after another is examined, and a count of the pieces tested.
struct Search<'a, const N: usize> {
    limit: &'a AssemblyLimit<N>,
    stack: Vec<Piece<N>>,
    seen: HashSet<u64>,
    steps: usize,
}

impl<const N: usize> Search<'_, N> {
    /// Splits the pieces that have grown too large for their cube, one generation at a time.
    fn refined(&mut self, mut pieces: Vec<Piece<N>>, cube: Cube<N>) -> Vec<Piece<N>> {
        let limit = self.limit;
        for _ in 0..MAX_SEARCH {
            let has_room = pieces.len() < FEW_PIECES;
            // Only pieces well larger than their box cover all of it, once some must be dropped.
            let is_piling_up = 2 * pieces.len() > limit.max_pile;
            let least = if is_piling_up { 8.0 * cube.side } else { cube.side };
            let is_too_large = |piece: &mut Piece<N>| {
                let size = if has_room { piece.length() } else { piece.thickness() };
                let shape = &limit.shapes[piece.node];
                !shape.parts.is_empty() && size * shape.shrinking >= least
            };
            for piece in pieces.extract_if(.., is_too_large) {
                self.steps += limit.split(&piece, cube, Cube::<N>::ALL_HALVES, &mut self.stack);
            }
            // A part that is kept costs far more than one that is only tested.
            self.steps += self.stack.len();
            if self.stack.is_empty() {
                break;
            }
            // Looking for pieces that coincide takes the square of their number.
            limit.thin_the_pile(&mut self.stack, cube, 4 * limit.max_pile);
            for part in self.stack.drain(..) {
                self.steps += pieces.len() / 16;
                let is_new = || !pieces.iter().any(|piece| limit.coincide(piece, &part, cube.side));
                if part.halves_met(cube, Cube::<N>::ALL_HALVES) != 0 && is_new() {
                    pieces.push(part);
                }
            }
            limit.thin_the_pile(&mut pieces, cube, limit.max_pile);
        }
        pieces
    }

    /// The halves of a cube that the figure meets.
    fn occupied_halves(&mut self, pieces: &[Piece<N>], cube: Cube<N>) -> Halves {
        let start = self.steps;
        let mut wanted = Cube::<N>::ALL_HALVES;
        self.seen.clear();
        self.stack.extend_from_slice(pieces);
        while let Some(piece) = self.stack.pop() {
            wanted &= !cube.halves_meeting(piece.member, Vector::ZERO);
            let met = piece.halves_met(cube, wanted);
            let steps = self.steps - start;
            if met == 0 || steps > LONG_SEARCH && !self.is_novel(&piece, cube, met) {
                continue;
            }
            let is_whole = self.limit.shapes[piece.node].parts.is_empty();
            if is_whole || piece.length() < FINEST * cube.side || steps > MAX_SEARCH {
                wanted &= !met;
            } else {
                let before = self.stack.len();
                self.steps += 1 + self.limit.split(&piece, cube, met, &mut self.stack);
                let goal = cube.center_of_half(met.trailing_zeros() as usize);
                put_nearest_last(&mut self.stack[before..], goal);
            }
        }
        Cube::<N>::ALL_HALVES & !wanted
    }

    /// Whether no piece that looks the same at the search's resolution has been met before.
    fn is_novel(&mut self, piece: &Piece<N>, cube: Cube<N>, met: Halves) -> bool {
        // A part must never pass for the piece that it came from, which may be hardly larger.
        let size = (piece.length().ln() * 1e6) as i64;
        let mut key = RandomKey::new(piece.node as u64).child(met.into()).child(size as u64);
        for vector in [piece.center, piece.member, piece.reach] {
            for coordinate in vector.0 {
                key = key.child((coordinate / (FINEST * cube.side)).floor() as i64 as u64);
            }
        }
        self.steps += 2;
        self.limit.is_random(piece) || self.seen.insert(key.unit().to_bits())
    }
}

/// Puts last the piece that is most nearly centered on `goal`, and so the likeliest to reach it.
fn put_nearest_last<const N: usize>(pieces: &mut [Piece<N>], goal: Vector<N>) {
    let miss =
        |index: &usize| (pieces[*index].center - goal).taxi_length() / pieces[*index].length();
    if let Some(nearest) = (0..pieces.len()).min_by(|a, b| miss(a).total_cmp(&miss(b))) {
        pieces.swap(nearest, pieces.len() - 1);
    }
}
