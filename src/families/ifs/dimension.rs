//! The dimension of an attractor: Moran's for similarities, else Falconer's affinity dimension.

use super::{
    affinity,
    map::{Map, MapSystem, Matrix},
};
use crate::{
    figure::{Certainty, SimilarityDimension, Theory, assembly::Assembly},
    geometry::Transform,
    parameter::number::rounded,
};

/// The theory of the attractor of `played`, which are those maps of `system` that are ever applied.
pub fn theory(system: &MapSystem, played: &MapSystem) -> Theory {
    let count = system.maps.len() as f64;
    let matrices: Option<Vec<Matrix>> = played.maps.iter().map(Map::matrix).collect();
    let Some(matrices) = matrices else {
        return Theory::unknown("The maps are not affine, so no formula gives the dimension.")
            .counting(count, "maps");
    };
    let theory = if !played.contracts() {
        Theory::unknown("Not every map contracts, so no formula gives the dimension.")
    } else if let Some(maps) = played.affine() {
        let transforms: Vec<Transform<2>> = maps.iter().map(|&map| map.into()).collect();
        of_similarities(&transforms).unwrap_or_else(|| affine(affinity::in_the_plane(&maps), ""))
    } else {
        of_similarities(&played.spatial().unwrap_or_default())
            .unwrap_or_else(|| affine(affinity::in_space(&matrices), ", to about 0.01"))
    };
    Theory { notes: notes(system, played), ..theory.counting(count, "maps") }
}

/// Moran's dimension, if every map is a similarity.
fn of_similarities<const N: usize>(maps: &[Transform<N>]) -> Option<Theory> {
    if !maps.iter().all(Transform::is_similarity) {
        return None;
    }
    // A map to a single point adds only countably many, which no dimension sees.
    let proper: Vec<Transform<N>> = maps.iter().filter(|map| map.ratio() > 0.0).copied().collect();
    if proper.is_empty() {
        return Some(Theory::exact(0.0, "Every map goes to a single point."));
    }
    let ratios: Vec<f64> = proper.iter().map(Transform::ratio).collect();
    Some(SimilarityDimension::of_scales(&ratios).theory_of(&Assembly::attractor(proper)))
}

fn affine(value: f64, accuracy: &str) -> Theory {
    let derivation =
        format!("Falconer's affinity dimension{accuracy}; overlap or alignment makes D less");
    Theory::new(value, Certainty::UpperBound, derivation)
}

/// A line for each map.
fn notes(system: &MapSystem, played: &MapSystem) -> Vec<String> {
    let space = if system.is_3d() { 3 } else { 2 };
    let note = |(index, (map, weight)): (usize, (&Map, &f64))| {
        let stretches = map.matrix()?.stretches();
        let mut listed: Vec<String> = stretches[..space].iter().map(|&by| rounded(by, 4)).collect();
        if listed.iter().all(|by| *by == listed[0]) {
            listed.truncate(1);
        }
        let is_idle = *weight == 0.0 && played.maps.len() < system.maps.len();
        let idle = if is_idle { ", so it is never applied" } else { "" };
        let by = listed.join(" and ");
        Some(format!("Map {}: contraction {by}, weight {}{idle}", index + 1, rounded(*weight, 4)))
    };
    system.maps.iter().zip(&system.weights).enumerate().filter_map(note).collect()
}
