//! Iterated function systems: the attractor of a few maps, found by the chaos game (`game`) or by
//! applying every word of some length to a start set (`words`).

mod affinity;
mod chains;
mod dimension;
pub(super) mod dots;
pub(super) mod game;
mod handles;
pub(super) mod map;
mod narrow;
mod outlines;
mod picker;
mod solid;
mod start;
#[cfg(test)]
mod tests;
mod words;

use std::sync::Arc;

use dots::PointColoring;
use game::Game;
use map::{MapKind, MapSystem};
use start::StartShape;
use words::WordSettings;

use crate::{
    error::Result,
    figure::{
        Detail, Facts, Family, Figure, Nesting, Recipe, Theory,
        abilities::{Handle, RowAids},
        limit::{Limit, Magnifiable},
    },
    geometry::{Point, Viewport},
    job::Job,
    parameter::{Kind, Parameter, Values, choices},
};

choices! {
    /// The way to the attractor, as the user chooses it.
    enum Algorithm {
        Random = "random",
        Deterministic = "deterministic",
    }
}

const RANDOM: &[(&str, &[&str])] = &[("algorithm", &["random"])];
const DETERMINISTIC: &[(&str, &[&str])] = &[("algorithm", &["deterministic"])];

const MAPS: Parameter = Parameter::new(
    "maps",
    "Maps",
    Kind::Rows {
        lengths: &[6, 7, 12, 13],
        columns: &["a", "b", "c", "d", "e", "f", "weight"],
        blank: "0.5 0 0 0.5 0 0",
    },
    "0.5 0 0 0.5 0 0; 0.5 0 0 0.5 0.5 0; 0.5 0 0 0.5 0 0.5",
)
.help("a b c d e f and an optional weight: x' = ax + by + e, y' = cx + dy + f.");
const KIND: Parameter = Parameter::new("kind", "Kind", Kind::choice::<MapKind>(), "affine")
    .help("What rows of 12 numbers mean: two ratios of ax+by+c, two of ax²+bxy+cy²+dx+ey+f, or a 3×3 matrix and offsets.");
const ALGORITHM: Parameter =
    Parameter::new("algorithm", "Algorithm", Kind::choice::<Algorithm>(), "random")
        .help("The chaos game, or every word of the maps applied to a start set.");
const POINTS: Parameter =
    Parameter::new("points", "Points", Kind::Count(1..=game::MAX_POINTS), "auto")
        .or_auto("100000")
        .help("Points of the game, or of the start set. Auto fills the picture.")
        .picking_stage();
const ORDER: Parameter = Parameter::new("order", "Order", Kind::Integer(1..=12), "1")
    .help("Above 1, each step applies a word of up to this many maps, all words equally likely.")
    .when(RANDOM);
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=200), "6")
    .help("The length of the words.")
    .when(DETERMINISTIC)
    .picking_stage();
const START: Parameter = Parameter::new("start", "Start", Kind::choice::<StartShape>(), "triangle")
    .help("The start set: the unit triangle or square. Filled and in space, a tetrahedron or cube.")
    .when(DETERMINISTIC);
const FILLED: Parameter = Parameter::new("filled", "Filled", Kind::Toggle, "false")
    .help("Starts from the filled shape instead of points spread in it.")
    .when(DETERMINISTIC);
pub(super) const COLORING: Parameter =
    Parameter::new("coloring", "Coloring", Kind::choice::<PointColoring>(), "density")
        .help("By how often a pixel is hit, or by the map applied last.");

pub static FAMILY: Family = Family {
    name: "ifs",
    title: "Iterated function system",
    summary: "A few contracting maps have one figure that is the union of its own images.",
    parameters: &[MAPS, KIND, ALGORITHM, POINTS, ORDER, DEPTH, START, FILLED, COLORING],
    recipe,
};

fn recipe(values: &Values) -> Result<Box<dyn Recipe>> {
    let system = MapSystem::new(values.rows(&MAPS), values.choice(&KIND))
        .map_err(|error| error.at_key(MAPS.key))?;
    let points = values.count_or_auto(&POINTS);
    let coloring = values.choice(&COLORING);
    Ok(match values.choice(&ALGORITHM) {
        Algorithm::Random => {
            let game = Game::new(&system, values.count(&ORDER), points, coloring)?;
            // Above order 1 the weights are not used.
            let played =
                if values.count(&ORDER) == 1 { system.without_idle_maps() } else { system.clone() };
            Box::new(Ifs { system, played, procedure: Procedure::Random(game) })
        }
        Algorithm::Deterministic => {
            let words = WordSettings::new(&system, values, points, coloring)?;
            Box::new(Ifs {
                played: system.clone(),
                system,
                procedure: Procedure::Deterministic(words),
            })
        }
    })
}

/// The recipe for an attractor.
struct Ifs {
    system: MapSystem,
    /// Those of the maps that are ever applied.
    played: MapSystem,
    procedure: Procedure,
}

/// An algorithm with its settings.
enum Procedure {
    Random(Game),
    Deterministic(WordSettings),
}

impl Ifs {
    fn seconds_to_build(&self) -> f64 {
        match &self.procedure {
            Procedure::Random(_) => 0.0,
            Procedure::Deterministic(words) => words.seconds_to_build(),
        }
    }

    fn nesting(&self) -> Option<Nesting> {
        let Procedure::Deterministic(_) = self.procedure else { return None };
        let slowest =
            self.system.affine()?.iter().map(|map| map.stretches()[0]).fold(1e-9, f64::max);
        Nesting::upright(slowest.recip())
    }
}

impl Recipe for Ifs {
    fn facts(&self) -> Facts {
        let detail = match self.procedure {
            Procedure::Random(_) => Detail::Gradual(&POINTS),
            Procedure::Deterministic(_) => Detail::Stages(&DEPTH),
        };
        Facts {
            is_3d: self.system.is_3d(),
            seconds_to_build: self.seconds_to_build(),
            nesting: self.nesting(),
            ..Facts::new(detail)
        }
    }

    fn theory(&self) -> Theory {
        dimension::theory(&self.system, &self.played)
    }

    fn build(&self, seed: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        match &self.procedure {
            Procedure::Random(game) => game.figure(seed),
            Procedure::Deterministic(words) => words.figure(seed),
        }
        .map_err(|error| if error.is_at_key(DEPTH.key) { error } else { error.at_key(MAPS.key) })
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        self.played.has_attractor().then_some(self)
    }

    fn row_aids(&self) -> Option<&dyn RowAids> {
        Some(self)
    }
}

impl Magnifiable for Ifs {
    fn limit(&self, _: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        Ok(self.played.limit(viewport.pixel().to_f64()))
    }
}

impl RowAids for Ifs {
    fn key(&self) -> &'static str {
        MAPS.key
    }

    fn outlines(&self) -> Vec<Vec<Point>> {
        outlines::of(&self.system, &self.played)
    }

    fn handles(&self) -> &'static [Handle] {
        &handles::ALL
    }
}
