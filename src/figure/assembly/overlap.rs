//! A proof that the pieces of a self-similar figure at most touch: the open set condition.
//!
//! Take two pieces from different parts of a node, and the map that takes one to the other. The
//! condition holds unless such maps come arbitrarily near to the identity (Bandt and Graf, 1992).
//! So pairs are split, the larger piece first. A pair is done with when its convex hulls at most
//! touch, or when its map has been met before. If that ends without meeting the identity, there
//! are finitely many ways for pieces to meet, and the proof is complete.
//!
//! No overlap is tolerated. Numbers are compared to about nine digits, only because those such as
//! √3 cannot be held exactly.

use std::collections::{HashMap, VecDeque};

use super::{Assembly, Node, Part};
use crate::{
    figure::random::RandomKey,
    geometry::{Point, Transform, Vector, hull},
};

/// Differences below this share of a piece's size are rounding.
const ROUNDING: f64 = 1e-10;
/// The arithmetic that a proof may take: about a tenth of a second.
const MAX_WORK: f64 = 1e8;
/// Only the longest sides of a hull are tried as lines between two pieces.
const MAX_SIDES: usize = 16;

/// What is known to hold a node.
struct Enclosure<const N: usize> {
    center: Vector<N>,
    radius: f64,
    /// In the plane, its convex hull, and unit vectors across the longest sides of that.
    corners: Vec<Vector<N>>,
    normals: Vec<Vector<N>>,
}

/// Two pieces: a node in its own coordinates, and a copy of another placed in them.
#[derive(Clone, Copy)]
struct Pair<const N: usize> {
    node: usize,
    other: Part<N>,
}

/// The work that a proof may still do.
struct Allowance(f64);

impl Allowance {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.0 -= work as f64;
        (self.0 > 0.0).then_some(())
    }
}

/// None if the pieces overlap, or if no proof is found in time.
pub fn prove_apart<const N: usize>(assembly: &Assembly<N>) -> Option<()> {
    let mut allowance = Allowance(MAX_WORK);
    let parts: Vec<Vec<Part<N>>> = assembly.nodes.iter().map(Node::possible_parts).collect();
    let enclosures = if N == 2 { hulls(&parts, &mut allowance)? } else { vec![ball(&parts)?] };
    let size = enclosures.iter().map(|enclosure| enclosure.radius).fold(0.0, f64::max);
    if enclosures.iter().any(|enclosure| enclosure.radius <= 1e-6 * size) {
        return None;
    }

    let mut waiting = VecDeque::new();
    for node in &assembly.nodes {
        allowance.spend(30 * node.parts.len().pow(2))?;
        for (index, first) in node.parts.iter().enumerate() {
            let back = first.map.undone();
            let seen_from_first = |other: &Part<N>| Pair {
                node: first.node,
                other: Part { map: back.after(&other.map), ..*other },
            };
            waiting.extend(node.parts[..index].iter().map(seen_from_first));
        }
    }
    let mut known: HashMap<u64, Vec<Pair<N>>> = HashMap::new();
    while let Some(pair) = waiting.pop_front() {
        let Pair { node, other } = pair;
        if enclosures[node].is_apart_from(&enclosures[other.node], &other.map, &mut allowance)? {
            continue;
        }
        let reach = enclosures[other.node].center.length() + enclosures[other.node].radius;
        let equals = |map: &Transform<N>| other.map.distance(map, reach) <= ROUNDING * reach;
        if node == other.node && equals(&Transform::identity()) {
            return None;
        }
        let alike = known.entry(pair.fingerprint(size)).or_default();
        allowance.spend(300 + 20 * alike.len())?;
        if alike
            .iter()
            .any(|met| (met.node, met.other.node) == (node, other.node) && equals(&met.other.map))
        {
            continue;
        }
        alike.push(pair);
        let before = waiting.len();
        pair.split(&parts, &mut waiting);
        allowance.spend(100 * (waiting.len() - before))?;
    }
    Some(())
}

impl<const N: usize> Pair<N> {
    /// Appends the pairs that come of splitting the larger piece.
    fn split(self, parts: &[Vec<Part<N>>], pairs: &mut VecDeque<Self>) {
        let Self { node, other } = self;
        if other.map.ratio() > 1.0 + ROUNDING {
            for part in &parts[other.node] {
                pairs.push_back(Self {
                    node,
                    other: Part { map: other.map.after(&part.map), ..*part },
                });
            }
        } else {
            for part in &parts[node] {
                let map = part.map.undone().after(&other.map);
                pairs.push_back(Self { node: part.node, other: Part { map, ..other } });
            }
        }
    }

    /// A number that is nearly always the same for pairs that differ only by rounding.
    fn fingerprint(&self, size: f64) -> u64 {
        let Transform { axes, offset } = self.other.map;
        let mut key = RandomKey::new(self.node as u64).child(self.other.node as u64);
        for vector in axes.into_iter().chain([offset * size.recip()]) {
            for coordinate in vector.0 {
                // The odd shift keeps round numbers away from the edges of the rounding.
                key = key.child((coordinate * 1e5 + 0.371).floor() as i64 as u64);
            }
        }
        key.unit().to_bits()
    }
}

impl<const N: usize> Enclosure<N> {
    /// Whether a copy of `other`, placed by `map`, at most touches this. None if out of time.
    fn is_apart_from(
        &self,
        other: &Self,
        map: &Transform<N>,
        allowance: &mut Allowance,
    ) -> Option<bool> {
        let ratio = map.ratio();
        let between = map.apply(other.center) - self.center;
        let rounding = ROUNDING * self.radius.min(ratio * other.radius);
        if between.length() >= self.radius + ratio * other.radius - rounding {
            return Some(true);
        }
        let corners: Vec<Vector<N>> = other.corners.iter().map(|&p| map.apply(p)).collect();
        let turned = other.normals.iter().map(|&normal| map.linear(normal) * ratio.recip());
        let normals: Vec<Vector<N>> = self.normals.iter().copied().chain(turned).collect();
        allowance.spend(50 + 2 * normals.len() * (self.corners.len() + corners.len()))?;
        let parts_them = |normal: &Vector<N>| {
            let [own, others] = [&self.corners, &corners].map(|corners| shadow(corners, *normal));
            let gap = (others[0] - own[1]).max(own[0] - others[1]);
            // Two segments on one line touch across it, however much they overlap along it.
            let is_flat = (own[1] - own[0]).max(others[1] - others[0]) <= 1e3 * rounding;
            gap >= if is_flat { 1e3 * rounding } else { -rounding }
        };
        Some(normals.iter().any(parts_them))
    }

    fn of_hull(corners: &[Point]) -> Self {
        let vector = |p: Point| Vector(std::array::from_fn(|axis| [p.re, p.im, 0.0][axis]));
        let ends = corners.iter().zip(corners.iter().cycle().skip(1));
        let mut sides: Vec<Point> =
            ends.map(|(from, to)| to - from).filter(|side| side.norm() > 0.0).collect();
        sides.sort_by(|a, b| b.norm_sqr().total_cmp(&a.norm_sqr()));
        sides.truncate(MAX_SIDES);
        // The ends of a segment are sides too.
        sides.extend(sides.first().map(|longest| longest * Point::I));
        let (center, radius) = hull::disc(corners);
        Self {
            center: vector(center),
            radius,
            corners: corners.iter().copied().map(vector).collect(),
            normals: sides.iter().map(|side| vector(side * Point::I / side.norm())).collect(),
        }
    }
}

/// The least and the greatest distance of `corners` along a unit vector.
fn shadow<const N: usize>(corners: &[Vector<N>], unit: Vector<N>) -> [f64; 2] {
    let distances = corners.iter().map(|corner| corner.dot(unit));
    distances.fold([f64::MAX, f64::MIN], |[least, most], far| [least.min(far), most.max(far)])
}

/// The convex hull of each node in the plane: the limit of applying its maps to any start.
fn hulls<const N: usize>(
    parts: &[Vec<Part<N>>],
    allowance: &mut Allowance,
) -> Option<Vec<Enclosure<N>>> {
    let slowest = parts.iter().flatten().map(|part| part.map.ratio()).fold(1e-3, f64::max);
    if slowest >= 1.0 {
        return None;
    }
    let mut hulls = vec![vec![Point::ZERO]; parts.len()];
    for _ in 0..=1e-16f64.log(slowest) as usize {
        let mut next = Vec::new();
        for parts in parts {
            let mut corners = Vec::new();
            for Part { node, map } in parts {
                let [x_axis, y_axis] = [0, 1].map(|axis| map.axes[axis].flat());
                corners.extend(
                    hulls[*node].iter().map(|p| map.offset.flat() + x_axis * p.re + y_axis * p.im),
                );
            }
            allowance.spend(200 + 60 * corners.len())?;
            next.push(hull::of(corners));
        }
        hulls = next;
    }
    Some(hulls.iter().map(|corners| Enclosure::of_hull(corners)).collect())
}

/// A ball that every map of a single node takes into itself.
fn ball<const N: usize>(parts: &[Vec<Part<N>>]) -> Option<Enclosure<N>> {
    let [parts] = parts else { return None };
    let sum = parts.iter().fold(Vector::ZERO, |sum, part| sum + part.map.fixed_point());
    let center = sum * (parts.len() as f64).recip();
    let needed =
        |part: &Part<N>| (part.map.apply(center) - center).length() / (1.0 - part.map.ratio());
    let radius = parts.iter().map(needed).fold(0.0, f64::max);
    Some(Enclosure { center, radius, corners: Vec::new(), normals: Vec::new() })
}
