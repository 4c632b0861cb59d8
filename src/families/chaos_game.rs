//! The chaos game on a regular polygon: an iterated function system with one map for each vertex.

use std::sync::Arc;

use super::ifs::{
    COLORING,
    game::{Game, MAX_POINTS},
    map::{Map, MapSystem},
};
use crate::{
    error::Result,
    figure::{
        Detail, Facts, Family, Figure, Recipe, SimilarityDimension, Theory,
        assembly::Assembly,
        limit::{Limit, Magnifiable},
    },
    geometry::{Affine, Viewport, direction, regular_polygon},
    job::Job,
    parameter::{Kind, Parameter, Values},
};

const VERTICES: Parameter = Parameter::new("vertices", "Vertices", Kind::Integer(1..=64), "3")
    .help("Spread evenly on the unit circle.");
const RATIO: Parameter = Parameter::new("ratio", "Ratio", Kind::number(1.05..=100.0, 0.1), "auto")
    .or_auto("2")
    .help("Each step divides the distance to a vertex by this. With auto the copies just touch.");
const POINTS: Parameter = Parameter::new("points", "Points", Kind::Count(1..=MAX_POINTS), "50000")
    .help("The steps that are plotted.")
    .picking_stage();

pub static FAMILY: Family = Family {
    name: "chaos-game",
    title: "Chaos game",
    summary: "A point jumps part of the way toward one vertex after another, picked at random.",
    parameters: &[VERTICES, RATIO, POINTS, COLORING],
    recipe,
};

/// The recipe for the game on a polygon.
struct ChaosGame {
    vertices: usize,
    ratio: f64,
    points: u64,
    system: MapSystem,
    game: Game,
}

fn recipe(values: &Values) -> Result<Box<dyn Recipe>> {
    let vertices = values.count(&VERTICES);
    let points = values.count(&POINTS) as u64;
    let ratio = values.number_or_auto(&RATIO).unwrap_or(touching_ratio(vertices));
    let toward = |vertex| {
        Map::Affine(Affine::similarity(ratio.recip().into(), vertex * (1.0 - ratio.recip())))
    };
    let system = MapSystem::evenly(regular_polygon(vertices).into_iter().map(toward).collect());
    let game = Game::new(&system, 1, Some(points), values.choice(&COLORING))?;
    Ok(Box::new(ChaosGame { vertices, ratio, points, system, game }))
}

fn touching_ratio(vertices: usize) -> f64 {
    2.0 * (0..=vertices / 4)
        .map(|step| direction(360.0 * step as f64 / vertices as f64).re)
        .sum::<f64>()
}

impl Recipe for ChaosGame {
    fn facts(&self) -> Facts {
        Facts::new(Detail::Gradual(&POINTS))
    }

    fn theory(&self) -> Theory {
        let maps = self.system.affine().unwrap_or_default();
        SimilarityDimension::of_copies(self.vertices as f64, self.ratio)
            .theory_of(&Assembly::attractor(maps.into_iter().map(Into::into)))
            .counting(self.points as f64, "points")
    }

    fn build(&self, seed: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        self.game.figure(seed)
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        Some(self)
    }
}

impl Magnifiable for ChaosGame {
    fn limit(&self, _: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        Ok(self.system.limit(viewport.pixel().to_f64()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::{everything, figure, points};

    #[test]
    fn each_step_goes_toward_a_vertex_and_more_points_only_add() {
        let play = |count| {
            points(&*figure(&FAMILY, &[("vertices", "6"), ("points", count)]), &everything())
        };
        let few = play("1000");
        let many = play("5000");
        assert!(few.len() == 1000 && many.len() == 5000 && many.starts_with(&few));
        for step in many.windows(2) {
            // z' = (z + 2v) / 3 for a hexagon, whose vertices are sixth roots of 1.
            let vertex = (step[1] * 3.0 - step[0]) / 2.0;
            assert!((vertex.powu(6) - 1.0).norm() < 1e-9);
        }
    }
}
