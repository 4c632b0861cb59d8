//! Eight orbits of the chaos game side by side.
//!
//! Every map of a system is a row of coefficients for one formula, so a step has no branches. Where
//! a vector holds eight numbers and there are at most eight maps, one shuffle fetches a coefficient
//! for all the orbits. Otherwise they take turns, which still hides the latency of a step. Either
//! way the arithmetic is that of [`Map::apply`], in the same order.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use std::{
    array,
    ops::{Add, Div, Mul},
};

use fearless_simd::{Level, dispatch, f64x8, prelude::*, u8x64, u64x8};

use super::map::{Map, MapKind, MapSystem};
use crate::{
    figure::{BATCH, Dots},
    geometry::{Affine, Transform, Vec3},
};

pub const CHAINS: usize = 8;
const COEFFICIENTS: usize = 12;

/// Maps of one kind, each as its coefficients in the order in which they are typed.
pub struct MapTable {
    kind: MapKind,
    rows: Vec<[f64; COEFFICIENTS]>,
}

impl MapTable {
    pub fn affine(maps: &[Affine]) -> Self {
        let row = |&Affine { x_axis: x, y_axis: y, offset }: &Affine| {
            [x.re, y.re, x.im, y.im, offset.re, offset.im, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
        };
        Self { kind: MapKind::Affine, rows: maps.iter().map(row).collect() }
    }

    /// One row for each word. None if a word has several maps that do not compose into one.
    pub fn of_words(system: &MapSystem, words: &[Vec<usize>]) -> Option<Self> {
        if let Some(maps) = system.spatial() {
            let row = |word: &Vec<usize>| {
                let Transform { axes, offset } =
                    word.iter().fold(Transform::identity(), |outer, &map| outer.after(&maps[map]));
                array::from_fn(|k| if k < 9 { axes[k % 3].0[k / 3] } else { offset.0[k - 9] })
            };
            return Some(Self { kind: MapKind::Affine3d, rows: words.iter().map(row).collect() });
        }
        let is_projective = system.maps.iter().any(|map| matches!(map, Map::Projective(_)));
        let kind = if is_projective { MapKind::Projective } else { MapKind::Quadratic };
        let row = |word: &Vec<usize>| {
            let &[map] = &word[..] else { return None };
            match system.maps[map] {
                Map::Projective(row) | Map::Quadratic(row) => Some(row),
                Map::Affine(Affine { x_axis: x, y_axis: y, offset: o }) => Some(if is_projective {
                    [x.re, y.re, o.re, 0.0, 0.0, 1.0, x.im, y.im, o.im, 0.0, 0.0, 1.0]
                } else {
                    [0.0, 0.0, 0.0, x.re, y.re, o.re, 0.0, 0.0, 0.0, x.im, y.im, o.im]
                }),
                Map::Spatial(..) => None,
            }
        };
        Some(Self { kind, rows: words.iter().map(row).collect::<Option<_>>()? })
    }
}

/// The image of a point, or of a vector of points, under a map of this kind.
#[inline(always)]
fn apply<T>(kind: MapKind, k: &[T; COEFFICIENTS], [x, y, z]: [T; 3]) -> [T; 3]
where
    T: Copy + Add<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    match kind {
        MapKind::Affine => [k[0] * x + k[1] * y + k[4], k[2] * x + k[3] * y + k[5], z],
        MapKind::Projective => [
            (k[0] * x + k[1] * y + k[2]) / (k[3] * x + k[4] * y + k[5]),
            (k[6] * x + k[7] * y + k[8]) / (k[9] * x + k[10] * y + k[11]),
            z,
        ],
        MapKind::Quadratic => [
            k[0] * (x * x) + k[1] * (x * y) + k[2] * (y * y) + k[3] * x + k[4] * y + k[5],
            k[6] * (x * x) + k[7] * (x * y) + k[8] * (y * y) + k[9] * x + k[10] * y + k[11],
            z,
        ],
        MapKind::Affine3d => [
            k[0] * x + k[1] * y + k[2] * z + k[9],
            k[3] * x + k[4] * y + k[5] * z + k[10],
            k[6] * x + k[7] * y + k[8] * z + k[11],
        ],
    }
}

/// Orbits under way.
pub struct Chains<'a> {
    table: &'a MapTable,
    level: Level,
    /// Where each one is.
    points: [[f64; 3]; CHAINS],
    z: [f64; BATCH],
}

impl<'a> Chains<'a> {
    pub fn new(table: &'a MapTable, start: Vec3) -> Self {
        Self { table, level: Level::new(), points: [start.to_array(); CHAINS], z: [0.0; BATCH] }
    }

    /// Where the last chain is.
    pub fn last(&self) -> Vec3 {
        let [x, y, z] = self.points[CHAINS - 1];
        Vec3::new(x, y, z)
    }

    /// The third coordinates of the latest batch, if the maps have any.
    pub fn z(&self) -> &[f64; BATCH] {
        &self.z
    }

    /// Deals the numbers of rows in `words` out to the chains in turn, and puts the point that each
    /// leads to in the same slot of `dots`.
    pub fn advance(&mut self, words: &[u16], dots: &mut Dots) {
        let words = words.as_chunks().0;
        // Naming each kind gives it a loop of its own.
        dispatch!(self.level, simd => match self.table.kind {
            MapKind::Affine => self.run(simd, MapKind::Affine, words, dots),
            MapKind::Projective => self.run(simd, MapKind::Projective, words, dots),
            MapKind::Quadratic => self.run(simd, MapKind::Quadratic, words, dots),
            MapKind::Affine3d => self.run(simd, MapKind::Affine3d, words, dots),
        });
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, kind: MapKind, words: &[[u16; CHAINS]], dots: &mut Dots) {
        if S::f64s::LEN == CHAINS && self.table.rows.len() <= CHAINS {
            self.run_as_vector(simd, kind, words, dots);
        } else {
            self.run_in_turn(kind, words, dots);
        }
    }

    #[inline(always)]
    fn run_in_turn(&mut self, kind: MapKind, words: &[[u16; CHAINS]], dots: &mut Dots) {
        let rows = self.table.rows.as_slice();
        let mut points = self.points;
        for (step, words) in words.iter().enumerate().take(BATCH / CHAINS) {
            for (chain, p) in points.iter_mut().enumerate() {
                *p = apply(kind, &rows[usize::from(words[chain])], *p);
                let slot = step * CHAINS + chain;
                dots.x[slot] = p[0];
                dots.y[slot] = p[1];
                if kind == MapKind::Affine3d {
                    self.z[slot] = p[2];
                }
            }
        }
        self.points = points;
    }

    #[inline(always)]
    fn run_as_vector<S: Simd>(
        &mut self,
        simd: S,
        kind: MapKind,
        words: &[[u16; CHAINS]],
        dots: &mut Dots,
    ) {
        let zero = f64x8::splat(simd, 0.0);
        // Each holds one coefficient of every map.
        let mut columns = [zero; COEFFICIENTS];
        for (map, row) in self.table.rows.iter().enumerate() {
            for (column, &coefficient) in columns.iter_mut().zip(row) {
                column[map] = coefficient;
            }
        }
        let mut p = [zero; 3];
        for (axis, p) in p.iter_mut().enumerate() {
            *p = f64x8::from_fn(simd, |chain| self.points[chain][axis]);
        }
        for (step, words) in words.iter().enumerate().take(BATCH / CHAINS) {
            // The numbers of the eight bytes that each chain wants from a column.
            let maps = u64x8::from_fn(simd, |chain| words[chain].into());
            let bytes: u8x64<S> = (maps * 0x0808_0808_0808_0808 + 0x0706_0504_0302_0100).bitcast();
            let mut coefficients = columns;
            for coefficient in &mut coefficients {
                *coefficient = coefficient.swizzle_dyn(bytes);
            }
            p = apply(kind, &coefficients, p);
            let slots = step * CHAINS..(step + 1) * CHAINS;
            p[0].store_slice(&mut dots.x[slots.clone()]);
            p[1].store_slice(&mut dots.y[slots.clone()]);
            if kind == MapKind::Affine3d {
                p[2].store_slice(&mut self.z[slots]);
            }
        }
        self.points = array::from_fn(|chain| [p[0][chain], p[1][chain], p[2][chain]]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::random::RandomKey;

    #[test]
    fn each_chain_is_the_orbit_that_the_maps_give_one_at_a_time() {
        let mut stream = RandomKey::new(1).stream();
        let kinds = [MapKind::Affine, MapKind::Projective, MapKind::Quadratic, MapKind::Affine3d];
        // Few maps are shuffled, and many are looked up.
        for (kind, count) in kinds.into_iter().flat_map(|kind| [(kind, CHAINS), (kind, 11)]) {
            let row = |map: usize| {
                let length = if map == 0 || kind == MapKind::Affine { 6 } else { 12 };
                (0..length).map(|_| stream.between(-0.2, 0.2)).collect()
            };
            let system = MapSystem::new(&(0..count).map(row).collect::<Vec<_>>(), kind).unwrap();
            let singles: Vec<_> = (0..count).map(|map| vec![map]).collect();
            let table = match system.affine() {
                Some(maps) => MapTable::affine(&maps),
                None => MapTable::of_words(&system, &singles).unwrap(),
            };
            let mut chains = Chains::new(&table, Vec3::default());
            let mut expected = [Vec3::default(); CHAINS];
            let mut dots = Dots::default();
            for _ in 0..2 {
                let words: [u16; BATCH] = array::from_fn(|_| stream.below(count) as u16);
                chains.advance(&words, &mut dots);
                for (slot, word) in words.into_iter().enumerate() {
                    let p = &mut expected[slot % CHAINS];
                    *p = system.maps[usize::from(word)].apply(*p);
                    let found = Vec3::new(dots.x[slot], dots.y[slot], chains.z()[slot]);
                    assert_eq!(found, *p, "{kind:?}");
                }
            }
        }
    }
}
