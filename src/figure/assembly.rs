//! Figures that are assembled from affine copies of themselves, or of each other.
//!
//! L-systems, generators, subdivisions and iterated function systems all come to this one form. On
//! it their boxes are counted at any size (`boxes`), and their pieces are proved not to overlap
//! (`overlap`).

mod block;
mod boxes;
mod overlap;
mod piece;

use super::{limit::Limit, random::RandomKey};
use crate::geometry::{Transform, Vector};

/// Pieces are placed relative to their box, so rounding sets no end to the counting. It only moves
/// each piece by some 1e-16 of its size, and those cracks would begin to tell at about this depth.
pub const MAX_OCTAVES: usize = 80;

/// Some figures, each made of copies of the others. The last is the whole.
#[derive(Debug, Clone)]
pub struct Assembly<const N: usize> {
    pub nodes: Vec<Node<N>>,
}

/// One of the figures of an assembly, in coordinates of its own.
#[derive(Debug, Clone, Default)]
pub struct Node<const N: usize> {
    /// With none, the figure is the segment between the two points of its outline.
    pub parts: Vec<Part<N>>,
    /// The chance that a copy of it is mirrored in its x axis.
    pub flip: f64,
    /// Points of the figure whose convex hull holds it. If they are left out, its parts must be
    /// copies of itself or of earlier nodes, from which they are found.
    pub outline: Vec<Vector<N>>,
}

/// A copy of one node inside another.
#[derive(Debug, Clone, Copy)]
pub struct Part<const N: usize> {
    pub node: usize,
    pub map: Transform<N>,
}

impl<const N: usize> Node<N> {
    /// A figure made of the images of one node under each of `maps`.
    pub fn of_copies(node: usize, maps: impl IntoIterator<Item = Transform<N>>) -> Self {
        Self { parts: maps.into_iter().map(|map| Part { node, map }).collect(), ..Self::default() }
    }

    /// Every part that a copy of it may have, mirrored or not.
    fn possible_parts(&self) -> Vec<Part<N>> {
        let mirror = Transform::identity().mirrored();
        let mut parts = Vec::new();
        if self.flip < 1.0 {
            parts.extend(&self.parts);
        }
        if self.flip > 0.0 {
            parts.extend(
                self.parts.iter().map(|part| Part { map: mirror.after(&part.map), ..*part }),
            );
        }
        parts
    }
}

impl<const N: usize> Assembly<N> {
    /// The attractor of some contracting maps.
    pub fn attractor(maps: impl IntoIterator<Item = Transform<N>>) -> Self {
        Self { nodes: vec![Node::of_copies(0, maps)] }
    }

    /// The whole as a limit, in a picture whose pixels have this side. `seed` decides the flips.
    pub fn limit(&self, pixel: f64, seed: u64) -> Box<dyn Limit> {
        self.limit_to(MAX_OCTAVES, pixel, seed)
    }

    /// The limit of an assembly that has detail for only so many octaves.
    pub fn limit_to(&self, octaves: usize, pixel: f64, seed: u64) -> Box<dyn Limit> {
        Box::new(boxes::AssemblyLimit::new(
            self,
            octaves.min(MAX_OCTAVES),
            pixel,
            RandomKey::new(seed),
        ))
    }

    /// Whether it can be proved that the parts of each node at most touch, so that the similarity
    /// dimension is the true one. The maps must be similarities.
    pub fn is_free_of_overlap(&self) -> bool {
        overlap::prove_apart(self).is_some()
    }

    /// The number of directions in which the whole extends: 1 if it lies on a line.
    pub fn span(&self) -> usize {
        block::around_nodes(self).last().map_or(0, block::Block::span)
    }
}
