//! A slanted box around each node of an assembly.

use std::array;

use super::{Assembly, Node};
use crate::{
    figure::random::RandomKey,
    geometry::{Transform, Vector},
};

/// Room for the tips that an outline misses. It makes searches a little longer, and no count larger.
const MARGIN: f64 = 1.06;
/// A figure thinner than this share of its size is flat but for rounding.
const FLAT: f64 = 1e-12;
const MAX_ROUNDS: usize = 200;
const ORBIT_LENGTH: usize = 4000;

/// A box at any slant around a figure, and one point of the figure.
#[derive(Debug, Clone, Copy)]
pub struct Block<const N: usize> {
    pub center: Vector<N>,
    /// From the center to the middle of each face.
    pub arms: [Vector<N>; N],
    pub member: Vector<N>,
}

impl<const N: usize> Block<N> {
    /// Along the coordinate axes or along the points' own, whichever is smaller.
    fn around(points: &[Vector<N>]) -> Self {
        let farthest = |from: Vector<N>| {
            let distance = |p: &&Vector<N>| (**p - from).length();
            *points.iter().max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(&from)
        };
        let end = farthest(points[0]);
        let chords: Vec<Vector<N>> = points.iter().map(|&p| p - end).collect();
        let size = (farthest(end) - end).length();
        let [upright, slanted] = [Transform::identity().axes, Vector::frame(&chords)]
            .map(|frame| Self::along(frame, end, &chords, FLAT * size.max(1e-3 * end.length())));
        let bulk = |block: &Self| block.arms.iter().map(|arm| arm.length() + 1e-6 * size).product();
        if f64::lt(&bulk(&slanted), &bulk(&upright)) { slanted } else { upright }
    }

    /// The least block along `frame` that holds `chords` from the point `member`.
    fn along(frame: [Vector<N>; N], member: Vector<N>, chords: &[Vector<N>], flat: f64) -> Self {
        let mut block = Self { center: member, arms: frame, member };
        for arm in &mut block.arms {
            let distances = chords.iter().map(|chord| chord.dot(*arm));
            let least = distances.clone().fold(0.0, f64::min);
            let most = distances.fold(0.0, f64::max);
            block.center = block.center + *arm * least.midpoint(most);
            *arm = *arm * if most - least > flat { MARGIN * (most - least) / 2.0 } else { 0.0 };
        }
        block
    }

    #[inline]
    pub fn moved_by(&self, map: &Transform<N>) -> Self {
        Self {
            center: map.apply(self.center),
            arms: array::from_fn(|axis| map.linear(self.arms[axis])),
            member: map.apply(self.member),
        }
    }

    /// How far it reaches from its center along a unit vector.
    #[inline]
    pub fn reach_along(&self, unit: Vector<N>) -> f64 {
        self.arms.iter().map(|arm| arm.dot(unit).abs()).sum()
    }

    /// How far it reaches from its center along each coordinate axis.
    #[inline]
    pub fn reach(&self) -> Vector<N> {
        Vector(array::from_fn(|axis| self.arms.iter().map(|arm| arm.0[axis].abs()).sum()))
    }

    /// The distance from its center to a corner, if it is not sheared.
    pub fn radius(&self) -> f64 {
        self.arms.iter().map(|arm| arm.dot(*arm)).sum::<f64>().sqrt()
    }

    /// The number of directions in which it is not flat.
    pub fn span(&self) -> usize {
        self.arms.iter().filter(|arm| **arm != Vector::ZERO).count()
    }

    /// Directions all round it, spread as if it were a cube.
    fn directions(&self) -> Vec<Vector<N>> {
        let duals = self.arms.map(|arm| arm * arm.dot(arm).max(f64::MIN_POSITIVE).recip());
        let direction = |number: usize| {
            let factor = |axis: usize| (number / 5usize.pow(axis as u32) % 5) as f64 - 2.0;
            (0..N).fold(Vector::ZERO, |sum, axis| sum + duals[axis] * factor(axis))
        };
        (0..5usize.pow(N as u32)).map(direction).collect()
    }
}

/// A block around each node.
pub fn around_nodes<const N: usize>(assembly: &Assembly<N>) -> Vec<Block<N>> {
    let mut outlines: Vec<Vec<Vector<N>>> = Vec::new();
    for (index, node) in assembly.nodes.iter().enumerate() {
        let outline = if !node.outline.is_empty() {
            node.outline.clone()
        } else if node.parts.iter().all(|part| part.node == index) {
            outline_of_attractor(node)
        } else {
            let parts = node.possible_parts();
            let images = parts
                .iter()
                .flat_map(|part| outlines[part.node].iter().map(|&p| part.map.apply(p)));
            images.collect()
        };
        outlines.push(outline);
    }
    outlines.iter().map(|outline| Block::around(outline)).collect()
}

/// The outermost points of a figure that is made of copies of itself. Its outermost points are
/// images of outermost points, so each round applies every map to those found so far.
fn outline_of_attractor<const N: usize>(node: &Node<N>) -> Vec<Vector<N>> {
    let maps: Vec<Transform<N>> = node.possible_parts().iter().map(|part| part.map).collect();
    let mut points: Vec<Vector<N>> = maps.iter().map(Transform::fixed_point).collect();
    let mut stream = RandomKey::new(0).stream();
    for _ in 0..ORBIT_LENGTH {
        points.push(maps[stream.below(maps.len())].apply(points[points.len() - 1]));
    }
    let mut before = 0.0;
    let mut idle_rounds = 0;
    for _ in 0..MAX_ROUNDS {
        let block = Block::around(&points);
        let size: f64 = block.arms.iter().map(|arm| (arm.length() + f64::MIN_POSITIVE).ln()).sum();
        idle_rounds = if (size - before).abs() < 1e-4 { idle_rounds + 1 } else { 0 };
        before = size;
        let outermost = |direction: &Vector<N>| {
            let farther =
                |a: Vector<N>, &b: &Vector<N>| if (b - a).dot(*direction) > 0.0 { b } else { a };
            points.iter().fold(points[0], farther)
        };
        let mut outline: Vec<Vector<N>> = Vec::new();
        for p in block.directions().iter().map(outermost) {
            if !outline.contains(&p) {
                outline.push(p);
            }
        }
        points = maps.iter().flat_map(|map| outline.iter().map(|&p| map.apply(p))).collect();
        points.extend(outline);
        if idle_rounds == 3 {
            break;
        }
    }
    points
}
