//! Drawing a self-similar figure at a cost that follows what is on screen.
//!
//! The figure is a tree of pieces, each inside a known disc. The walk is depth first, skips the
//! pieces that the lens cannot see and stops at those smaller than a pixel.

use super::{Lens, random};
use crate::{error::Result, geometry::Point};

/// The most shapes that one picture may take: a minute or two of work.
pub const MAX_WORK: f64 = 2e9;
/// How many pieces of each generation stand for all of it in an estimate.
const BEAM: usize = 256;

pub trait Nested {
    type Piece: Copy;

    /// The center and radius of a disc around all that the piece draws.
    fn disc(&self, piece: &Self::Piece) -> (Point, f64);

    /// Appends the piece's parts in drawing order, or nothing if it is at full depth.
    fn split(&self, piece: &Self::Piece, parts: &mut Vec<Self::Piece>);
}

/// What became of a piece.
enum Fate {
    Unseen,
    Whole,
    Split,
}

#[expect(clippy::inline_always, reason = "a call would cost as much as the visit")]
#[inline(always)]
fn visit<T: Nested>(tree: &T, piece: &T::Piece, lens: &Lens, parts: &mut Vec<T::Piece>) -> Fate {
    let (center, radius) = tree.disc(piece);
    if !lens.sees(center, radius) {
        return Fate::Unseen;
    }
    let before = parts.len();
    // Below the spacing of doubles the parts would all fall on one spot, and none be culled.
    let resolved = lens.pixels(radius) >= lens.finest && radius > center.l1_norm() * f64::EPSILON;
    if resolved || lens.window().is_none() {
        tree.split(piece, parts);
    }
    if parts.len() == before { Fate::Whole } else { Fate::Split }
}

/// Gives `draw` each visible piece that is at full depth or too small to split.
pub fn walk<T: Nested>(
    tree: &T,
    roots: &[T::Piece],
    lens: &Lens,
    mut draw: impl FnMut(&T::Piece),
) -> Result<()> {
    let mut stack: Vec<T::Piece> = roots.iter().rev().copied().collect();
    let mut visited = 0u32;
    while let Some(piece) = stack.pop() {
        let before = stack.len();
        match visit(tree, &piece, lens, &mut stack) {
            Fate::Unseen => {}
            Fate::Whole => draw(&piece),
            Fate::Split => stack[before..].reverse(),
        }
        visited = visited.wrapping_add(1);
        if visited.is_multiple_of(1024) {
            lens.job.check()?;
        }
    }
    Ok(())
}

/// Estimates how many pieces [`walk`] would draw, by following a sample of each generation.
pub fn work<T: Nested>(tree: &T, roots: &[T::Piece], lens: &Lens) -> f64 {
    let mut generation = roots.to_vec();
    let (mut total, mut weight) = (0.0, 1.0);
    let mut key = random::RandomKey::new(0);
    while !generation.is_empty() {
        let mut next = Vec::new();
        for piece in &generation {
            if let Fate::Whole = visit(tree, piece, lens, &mut next) {
                total += weight;
            }
        }
        next.retain(|piece| {
            let (center, radius) = tree.disc(piece);
            lens.sees(center, radius)
        });
        if next.len() > BEAM {
            weight *= next.len() as f64 / BEAM as f64;
            for kept in 0..BEAM {
                key = key.child(0);
                let drawn = kept + (key.unit() * (next.len() - kept) as f64) as usize;
                next.swap(kept, drawn);
            }
            next.truncate(BEAM);
        }
        generation = next;
    }
    total
}
