//! Drawing a self-similar figure at a cost that follows what is on screen.
//!
//! The figure is a tree of pieces, each inside a known disc. The walk is depth first, skips the
//! pieces that the lens cannot see and stops at those smaller than a pixel.

use super::{Lens, Meter, ShapeSink, Work, random::RandomKey};
use crate::{error::Result, geometry::Point};

/// How many pieces of each generation stand for all of it in an estimate.
const SAMPLE_SIZE: usize = 256;

/// A figure that is a tree of pieces, each made of smaller ones.
pub trait Nested {
    /// One node of the tree, placed in the plane.
    type Piece: Copy;

    /// The center and radius of a disc around all that the piece draws.
    fn disc(&self, piece: &Self::Piece) -> (Point, f64);

    /// Appends the piece's parts in drawing order, or nothing if it is at full depth.
    fn split(&self, piece: &Self::Piece, parts: &mut Vec<Self::Piece>);

    /// Draws a piece that is at full depth, or too small to split.
    fn draw_piece(&self, piece: &Self::Piece, sink: &mut dyn ShapeSink);

    /// The shapes that the piece holds at full depth, if pieces of one generation differ in that.
    fn shapes_in(&self, _piece: &Self::Piece) -> f64 {
        1.0
    }
}

/// What a walk does with a piece.
enum Visit {
    Skipped,
    Drawn,
    Split,
}

#[expect(clippy::inline_always, reason = "a call would cost as much as the visit")]
#[inline(always)]
fn visit<T: Nested>(tree: &T, piece: &T::Piece, lens: &Lens, parts: &mut Vec<T::Piece>) -> Visit {
    let (center, radius) = tree.disc(piece);
    if !lens.sees(center, radius) {
        return Visit::Skipped;
    }
    let before = parts.len();
    // Below the spacing of doubles the parts would all fall on one spot, and none be culled.
    let resolved = lens.pixels(radius) >= lens.finest && radius > center.l1_norm() * f64::EPSILON;
    if resolved || lens.window().is_none() {
        tree.split(piece, parts);
    }
    if parts.len() == before { Visit::Drawn } else { Visit::Split }
}

/// Draws what the lens sees of the tree.
pub fn draw<T: Nested>(
    tree: &T,
    roots: &[T::Piece],
    lens: &Lens,
    sink: &mut dyn ShapeSink,
) -> Result<()> {
    walk(tree, roots, lens, |piece| tree.draw_piece(piece, sink))
}

/// Gives `each` every visible piece that is at full depth or too small to split.
pub fn walk<T: Nested>(
    tree: &T,
    roots: &[T::Piece],
    lens: &Lens,
    mut each: impl FnMut(&T::Piece),
) -> Result<()> {
    let mut stack: Vec<T::Piece> = roots.iter().rev().copied().collect();
    let mut visited = 0u32;
    while let Some(piece) = stack.pop() {
        let before = stack.len();
        match visit(tree, &piece, lens, &mut stack) {
            Visit::Skipped => {}
            Visit::Drawn => each(&piece),
            Visit::Split => stack[before..].reverse(),
        }
        visited = visited.wrapping_add(1);
        if visited.is_multiple_of(1024) {
            lens.job.check()?;
        }
    }
    Ok(())
}

/// Meters what [`draw`] would do, by following a sample of each generation. Gives the number of
/// pieces that it would draw, or a number past every limit if there are too many to count.
pub fn estimate<T: Nested>(tree: &T, roots: &[T::Piece], lens: &Lens, meter: &mut Meter) -> f64 {
    // Each piece comes with the number of pieces that it stands for.
    let mut generation: Vec<(T::Piece, f64)> = roots.iter().map(|&root| (root, 1.0)).collect();
    let mut key = RandomKey::new(0);
    let mut parts = Vec::new();
    let mut drawn = 0.0;
    while !generation.is_empty() {
        let mut next = Vec::new();
        for (piece, weight) in &generation {
            meter.weigh(*weight);
            if let Visit::Drawn = visit(tree, piece, lens, &mut parts) {
                tree.draw_piece(piece, meter);
                drawn += weight;
            }
            for part in parts.drain(..) {
                let (center, radius) = tree.disc(&part);
                meter.visit(radius);
                if lens.sees(center, radius) {
                    next.push((part, *weight));
                }
            }
        }
        // Going on would take seconds for a figure of many parts, and overflow the weights.
        if meter.is_past_counting() {
            return Work::MAX_COUNTED_PIECES;
        }
        key = key.child(0);
        generation = if next.len() > SAMPLE_SIZE { thinned(tree, next, key) } else { next };
    }
    drawn
}

/// About [`SAMPLE_SIZE`] of `pieces`, reweighed to stand for all of them. The large and the
/// crowded are favored, because one of those among thousands can be nearly all of the work.
fn thinned<T: Nested>(
    tree: &T,
    mut pieces: Vec<(T::Piece, f64)>,
    key: RandomKey,
) -> Vec<(T::Piece, f64)> {
    let claims = |(piece, weight): &(T::Piece, f64)| {
        [1.0, tree.disc(piece).1.powi(2), tree.shapes_in(piece)].map(|claim| claim * weight)
    };
    let mut totals = [f64::MIN_POSITIVE; 3];
    for piece in &pieces {
        for (total, claim) in totals.iter_mut().zip(claims(piece)) {
            *total += claim;
        }
    }
    // In their own order, even steps would pick the same part of every piece.
    let mut stream = key.stream();
    stream.shuffle(&mut pieces);
    let mut kept = Vec::new();
    let mut owed = stream.unit();
    for entry in &pieces {
        let shares = claims(entry).into_iter().zip(totals).map(|(claim, total)| claim / total);
        let share: f64 = shares.filter(|share| share.is_finite()).sum::<f64>() / 3.0;
        let chance = (SAMPLE_SIZE as f64 * share).min(1.0);
        owed += chance;
        if owed >= 1.0 {
            owed -= 1.0;
            kept.push((entry.0, entry.1 / chance));
        }
    }
    kept
}
