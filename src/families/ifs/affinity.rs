//! The affinity dimension: the s at which the sum over all words of the singular value function
//! φˢ neither grows nor shrinks with their length.

use std::f64::consts::PI;

use super::map::Matrix;
use crate::{
    figure::theory,
    geometry::{Affine, Point},
};

const MAX_WORDS: usize = 70_000;
const MAX_ROUNDS: usize = 500;

/// The sum grows by the leading eigenvalue of an operator on functions of a direction, which is
/// found by applying it over and over on a fine fan of directions.
pub fn in_the_plane(maps: &[Affine]) -> f64 {
    let directions = (8192 / maps.len()).clamp(128, 2048);
    // What each map does to each direction: where it turns it, and what it keeps of length and area.
    let image = |index: usize| {
        let map = &maps[index % maps.len()];
        let turned = map.linear(Point::cis(PI * (index / maps.len()) as f64 / directions as f64));
        (
            turned.arg().rem_euclid(PI) / PI * directions as f64,
            turned.norm(),
            map.determinant().abs(),
        )
    };
    let images: Vec<(f64, f64, f64)> = (0..directions * maps.len()).map(image).collect();
    let mut function = vec![1.0; directions];
    let mut growth = |s: f64| {
        let phi =
            |length: f64, area: f64| length.powf(s.min(2.0 - s)) * area.powf((s - 1.0).max(0.0));
        let terms: Vec<(usize, f64, f64)> = images
            .iter()
            .map(|&(place, length, area)| {
                (place as usize % directions, place.fract(), phi(length, area))
            })
            .collect();
        let mut factor = 0.0;
        for _ in 0..MAX_ROUNDS {
            let term = |&(below, share, phi): &(usize, f64, f64)| {
                let above = if below + 1 == directions { 0 } else { below + 1 };
                phi * (function[below] * (1.0 - share) + function[above] * share)
            };
            // Adding the function itself damps any swinging between directions.
            let next: Vec<f64> = terms
                .chunks(maps.len())
                .zip(&function)
                .map(|(terms, own)| own + terms.iter().map(term).sum::<f64>())
                .collect();
            let before = std::mem::replace(&mut factor, next.iter().copied().fold(0.0, f64::max));
            function = next.iter().map(|value| value / factor).collect();
            if (factor - before).abs() < 1e-11 + 1e-4 * (factor - 2.0).abs() {
                break;
            }
        }
        factor - 2.0
    };
    theory::solve(|s| if s > 2.0 { -1.0 } else { growth(s) })
}

/// From the longest words that can be listed, and those one shorter.
pub fn in_space(matrices: &[Matrix]) -> f64 {
    let longer = |words: &[Matrix]| -> Vec<Matrix> {
        words.iter().flat_map(|word| matrices.iter().map(|matrix| word.after(matrix))).collect()
    };
    let mut short = matrices.to_vec();
    let mut long = longer(matrices);
    while matrices.len() > 1 && long.len() * matrices.len() <= MAX_WORDS {
        (long, short) = (longer(&long), long);
    }
    let [short, long] = [short, long].map(|words| {
        let logarithms =
            words.iter().map(|word| word.stretches().map(|stretch| stretch.max(1e-300).ln()));
        logarithms.collect::<Vec<[f64; 3]>>()
    });
    theory::solve(|s| {
        let powers = [0.0, 1.0, 2.0].map(|whole: f64| (s - whole).clamp(0.0, 1.0));
        let phi = |logs: &[f64; 3]| {
            (logs[0] * powers[0] + logs[1] * powers[1] + logs[2] * powers[2]).exp()
        };
        long.iter().map(phi).sum::<f64>() - short.iter().map(phi).sum::<f64>()
    })
    .min(3.0)
}
