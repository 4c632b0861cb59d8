//! The dimension of an attractor: Moran's for similarities, else Falconer's affinity dimension.

use std::collections::HashSet;

use super::{
    PointColoring, affinity,
    game::Game,
    map::{Matrix, System},
};
use crate::{
    figure::{Certainty, Theory, random::RandomKey},
    geometry::Vec3,
    parameter::number::rounded,
};

/// Published coefficients are rounded, so their similarities are only this exact.
const SIMILAR: f64 = 2e-3;

pub fn theory(system: &System) -> Theory {
    let matrices: Option<Vec<Matrix>> = system.maps.iter().map(super::map::Map::matrix).collect();
    let Some(matrices) = matrices else {
        return Theory::unknown("The maps are not affine, so no formula gives the dimension.")
            .counting(system.maps.len() as f64, "maps");
    };
    let space = if system.is_3d() { 3 } else { 2 };
    let stretches: Vec<Vec<f64>> =
        matrices.iter().map(|matrix| matrix.stretches()[..space].to_vec()).collect();
    let is_similarity = |by: &Vec<f64>| by[0] - by[space - 1] <= SIMILAR * by[0];
    let theory = if stretches.iter().any(|by| by[0] >= 1.0) {
        Theory::unknown("Not every map contracts, so no formula gives the dimension.")
    } else if stretches.iter().all(is_similarity) {
        let scales: Vec<f64> = stretches.iter().map(|by| by[0].midpoint(by[space - 1])).collect();
        let theory = Theory::moran(&scales).at_most(space as f64);
        if images_overlap(system, &scales, &theory) { theory.overlapping() } else { theory }
    } else {
        let (value, how) = match system.affine() {
            Some(maps) => (affinity::in_the_plane(&maps), "Falconer's affinity dimension"),
            None => (affinity::in_space(&matrices), "Falconer's affinity dimension, to about 0.01"),
        };
        Theory::new(value, Certainty::UpperBound, format!("{how}; overlap makes D less"))
    };
    let note = |(index, (by, weight)): (usize, (&Vec<f64>, &f64))| {
        let listed: Vec<String> = by.iter().map(|&stretch| rounded(stretch, 4)).collect();
        let by = if is_similarity(by) { listed[0].clone() } else { listed.join(" and ") };
        format!("Map {}: contraction {by}, weight {}", index + 1, rounded(*weight, 4))
    };
    let notes = stretches.iter().zip(&system.weights).enumerate().map(note).collect();
    Theory { notes, ..theory.counting(matrices.len() as f64, "maps") }
}

/// Images that merely touch share ever fewer of their boxes as the boxes shrink; images that
/// overlap go on sharing the same part.
fn images_overlap(system: &System, scales: &[f64], theory: &Theory) -> bool {
    let dimension = theory.dimension.map_or(1.0, |dimension| dimension.value);
    let weights = scales.iter().map(|scale| scale.powf(dimension) + 1e-9).collect();
    let evenly_spread = System { maps: system.maps.clone(), weights };
    let Ok(game) = Game::new(&evenly_spread, 1, None, PointColoring::Map) else { return false };
    let sample: Vec<(Vec3, usize)> = game.orbit(RandomKey::new(0).stream()).take(200_000).collect();
    let (_, radius) = Vec3::ball(sample.iter().map(|(p, _)| *p));
    let shared = |boxes: f64| {
        let cell = |p: Vec3| p.to_array().map(|along| (along / radius * boxes).floor() as i32);
        let apart: HashSet<_> = sample.iter().map(|&(p, map)| (cell(p), map)).collect();
        let together: HashSet<_> = apart.iter().map(|(cell, _)| cell).collect();
        1.0 - together.len() as f64 / apart.len() as f64
    };
    let fine = 20_000f64.powf(dimension.max(1.0).recip());
    let share = shared(fine);
    share > 0.02 && share > 0.6 * shared(fine / 8.0)
}
