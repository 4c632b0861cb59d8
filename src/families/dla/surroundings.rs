//! How far a point is from the cluster.
//!
//! Far off, a hierarchy of maps answers with one look-up: on each, with cells twice as large as
//! on the last, a cell knows how near the nearest occupied cell is. Close by, the particles of the
//! adjoining cells are listed.

use std::array;

use super::grid::{CellIndex, CellMap};
use crate::geometry::{Vec3, Wide};

/// The side of the finest cells. Every particle within this distance is in an adjoining cell.
pub const NEAR: f64 = 2.0;
/// Nearness is kept in these fractions of a cell.
const STEPS: f64 = 32.0;

/// The particles of a cluster, indexed to tell quickly how far any point is from them.
pub struct Surroundings<const D: usize> {
    pub particles: Vec<Vec3>,
    /// The least corner of the region.
    corner: [f64; 3],
    /// For each cell its newest particle, and for each particle the one before; counted from 1.
    newest: CellMap<u32, D>,
    earlier: Vec<u32>,
    /// By level: how much nearer than [`Self::REACH`] the nearest occupied cell is.
    nearness: Vec<CellMap<u8, D>>,
    /// The cells within reach, counted from `MARGIN` before the middle one, with their nearness.
    halo: Vec<(CellIndex<D>, u8)>,
    /// Those that may be within the finest map's reach of some point of the middle one.
    fine_halo: Vec<CellIndex<D>>,
}

impl<const D: usize> Surroundings<D> {
    /// How many cells away an occupied cell is still recorded in the nearness of others.
    const REACH: f64 = if D == 2 { 6.0 } else { 5.0 };
    const FINE_REACH: f64 = Self::REACH - 1.5;
    const MARGIN: usize = Self::REACH as usize;
    const OCCUPIED: u8 = (Self::REACH * STEPS) as u8;

    /// An empty index. Every particle and every point asked about must lie between the two corners.
    pub fn new(least: Vec3, most: Vec3) -> Self {
        let sides = (most - least).to_array();
        let cells = |level: usize| {
            array::from_fn(|axis| ((sides[axis] / NEAR) as usize >> level) + 2 * Self::MARGIN + 1)
        };
        let levels = (most - least).length().log2().max(1.0) as usize;
        let across = 2 * Self::MARGIN + 1;
        let around = (0..across.pow(D as u32)).map(|index| {
            let cell: CellIndex<D> =
                array::from_fn(|axis| index / across.pow((D - 1 - axis) as u32) % across);
            let distance =
                cell.iter().map(|&along| (along as f64 - Self::REACH).powi(2)).sum::<f64>().sqrt();
            (cell, ((Self::REACH - distance) * STEPS).ceil() as u8)
        });
        let is_in_fine_reach = |cell: &CellIndex<D>| {
            let gaps = cell.map(|along| ((along as f64 - Self::REACH).abs() - 0.5).max(0.0));
            gaps.iter().map(|gap| gap * gap).sum::<f64>().sqrt() < Self::FINE_REACH
        };
        Self {
            particles: Vec::new(),
            corner: least.to_array(),
            newest: CellMap::new(cells(0)),
            earlier: vec![0],
            nearness: (0..levels).map(|level| CellMap::new(cells(level))).collect(),
            fine_halo: around.clone().map(|(cell, _)| cell).filter(is_in_fine_reach).collect(),
            halo: around.filter(|&(_, nearness)| nearness > 0).collect(),
        }
    }

    /// The place of `p` on a level, in cells.
    #[inline]
    fn place(&self, p: Vec3, level: usize) -> [f64; D] {
        let p = p.to_array();
        let scale = Wide::power_of_two(-(level as i32)) / NEAR;
        array::from_fn(|axis| (p[axis] - self.corner[axis]) * scale + Self::REACH)
    }

    #[inline]
    fn cell(place: [f64; D]) -> CellIndex<D> {
        place.map(|along| along as i32 as usize)
    }

    pub fn add(&mut self, particle: Vec3) {
        self.particles.push(particle);
        let newest = self.newest.get_mut(Self::cell(self.place(particle, 0)));
        self.earlier.push(*newest);
        *newest = self.particles.len() as u32;
        self.mark_exactly(particle);
        for level in 1..self.nearness.len() {
            let middle = Self::cell(self.place(particle, level));
            let map = &mut self.nearness[level];
            if map.get(middle) == Self::OCCUPIED {
                break;
            }
            for (offset, nearness) in &self.halo {
                let known =
                    map.get_mut(array::from_fn(|axis| middle[axis] + offset[axis] - Self::MARGIN));
                *known = (*known).max(*nearness);
            }
        }
    }

    /// Records a particle on the finest map. Most jumps are made on that, so it measures from the
    /// particle itself rather than from its cell.
    fn mark_exactly(&mut self, particle: Vec3) {
        let place = self.place(particle, 0);
        let first = Self::cell(place).map(|middle| middle - Self::MARGIN);
        for offset in &self.fine_halo {
            let cell: CellIndex<D> = array::from_fn(|axis| first[axis] + offset[axis]);
            let nearness =
                ((Self::FINE_REACH - squared_distance(place, cell).sqrt()) * STEPS + 1.0) as u8;
            let known = self.nearness[0].get_mut(cell);
            *known = (*known).max(nearness);
        }
    }

    /// A distance within which there is no particle's center, as far as the map of `level` tells,
    /// and the level that would tell best.
    #[inline]
    pub fn clearance(&self, p: Vec3, level: usize) -> (f64, usize) {
        let place = self.place(p, level);
        let cell = Self::cell(place);
        let nearness = self.nearness[level].get(cell);
        // A tangent of the square root bounds it from above, and is much quicker.
        let off_center = 0.2 + 1.25 * squared_distance(place, cell);
        let reach =
            if level == 0 { Self::FINE_REACH } else { Self::REACH - (D as f64).sqrt() / 2.0 };
        let cells = reach - off_center - f64::from(nearness) / STEPS;
        let finer = usize::from(nearness > Self::OCCUPIED / 2)
            + usize::from(nearness > Self::OCCUPIED / 4 * 3);
        let better =
            (level + usize::from(nearness == 0)).saturating_sub(finer).min(self.nearness.len() - 1);
        (cells * (NEAR * Wide::power_of_two(level as i32)), better)
    }

    /// Lists the particles within [`NEAR`] of `p`, and perhaps some more.
    #[inline]
    pub fn list_near(&self, p: Vec3, near: &mut Vec<Vec3>) {
        near.clear();
        let middle = Self::cell(self.place(p, 0));
        for index in 0..3usize.pow(D as u32) {
            let cell =
                array::from_fn(|axis| middle[axis] + index / 3usize.pow(axis as u32) % 3 - 1);
            let mut number = self.newest.get(cell) as usize;
            while number > 0 {
                near.push(self.particles[number - 1]);
                number = self.earlier[number] as usize;
            }
        }
    }
}

/// The squared distance from `place` to the center of `cell`.
#[inline]
fn squared_distance<const D: usize>(place: [f64; D], cell: CellIndex<D>) -> f64 {
    (0..D).map(|axis| (place[axis] - f64::from(cell[axis] as i32) - 0.5).powi(2)).sum()
}
