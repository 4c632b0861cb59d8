//! A typed map of one variable, as its parameter r changes: the bifurcation diagram, the cobweb at
//! one r, and the Lyapunov picture for two values of r that take turns.

mod cobweb;
mod diagram;
mod doublings;
mod lyapunov;
mod map;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::{cobweb::Cobweb, diagram::Diagram, lyapunov::LyapunovPicture, map::Map};
use crate::{
    error::{Error, Result},
    figure::{Companion, Detail, Facts, Family, Figure, Recipe, Theory},
    job::Job,
    parameter::{Kind, NameCase, Parameter, Value, Values, choices, number::rounded},
};

const MAX_SEQUENCE: usize = 32;

choices! {
    /// The ways to show a map.
    enum Picture {
        Diagram = "diagram",
        Cobweb = "cobweb",
        Lyapunov = "lyapunov",
    }
}

const MAP: Parameter =
    Parameter::new("map", "Map", Kind::FORMULA, "r x (1 - x)").help("The next x, from x and r.");
const CONSTANTS: Parameter = Parameter::constants(map::constants, NameCase::Ignored);
const PICTURE: Parameter = Parameter::new("picture", "Picture", Kind::choice::<Picture>(), "diagram")
    .help("The values that x settles on for each r; one orbit; or the exponent as r takes turns at two values.");
const RANGE: Parameter = Parameter::new("range", "Range of r", Kind::Numbers, "2.4 4")
    .help("What a fitted view shows, and where period doublings are sought.");
const R: Parameter = Parameter::new("r", "r", Kind::number(-1e9..=1e9, 0.01), "3.7")
    .help("The parameter of the cobweb.")
    .when(&[("picture", &["cobweb"])]);
const SEQUENCE: Parameter = Parameter::new(
    "sequence",
    "Sequence",
    Kind::Text { tidy: tidy_sequence, suggestions: &[] },
    "AB",
)
.help("The order in which r is A, a point's x, and B, its y.")
.when(&[("picture", &["lyapunov"])]);
const EXPONENT: Parameter = Parameter::new("exponent", "Exponent", Kind::Toggle, "true")
    .help("Plots the Lyapunov exponent below. Where it is above its line of zero, the orbit is chaotic.")
    .when(&[("picture", &["diagram"])]);
const START: Parameter = Parameter::new("start", "Start", Kind::number(-1e9..=1e9, 0.01), "0.5")
    .help("The first x. The top of the map's hump is sure to find a stable cycle.");
const ITERATIONS: Parameter =
    Parameter::new("iterations", "Iterations", Kind::Count(1..=1_000_000), "auto")
        .or_auto("100")
        .help("The steps that are plotted or averaged for each r. Auto suits the view.")
        .picking_stage();

pub static FAMILY: Family = Family {
    name: "bifurcation",
    title: "Bifurcations",
    summary: "As r grows, the orbit of a map of one variable doubles its period again and again, into chaos.",
    parameters: &[MAP, CONSTANTS, PICTURE, RANGE, R, SEQUENCE, EXPONENT, START, ITERATIONS],
    recipe,
};

/// The recipe for one picture of a map.
struct Bifurcation {
    map: Arc<Map>,
    values: Values,
    picture: Picture,
}

fn recipe(values: &Values) -> Result<Box<dyn Recipe>> {
    let map = Map::new(values, &[0])?.into();
    Ok(Box::new(Bifurcation { map, values: values.clone(), picture: values.choice(&PICTURE) }))
}

fn tidy_sequence(text: &str) -> Result<String> {
    let word = text.to_uppercase().replace(char::is_whitespace, "");
    if (1..=MAX_SEQUENCE).contains(&word.len()) && word.chars().all(|c| "AB".contains(c)) {
        return Ok(word);
    }
    Err(Error::new("this is not a sequence")
        .cure(format!("give up to {MAX_SEQUENCE} letters A and B")))
}

impl Picture {
    /// The way from a diagram to the cobweb of one r, and back.
    fn companion(self) -> Option<Companion> {
        match self {
            Self::Diagram => Some(Companion {
                per_point: Some("cobweb"),
                edits: |at| {
                    vec![(&PICTURE, Value::Text("cobweb".into())), (&R, Value::Number(at.re))]
                },
            }),
            Self::Cobweb => Some(Companion {
                per_point: None,
                edits: |_| vec![(&PICTURE, Value::Text("diagram".into()))],
            }),
            Self::Lyapunov => None,
        }
    }
}

impl Recipe for Bifurcation {
    fn facts(&self) -> Facts {
        let detail = match self.picture {
            Picture::Cobweb => Detail::Gradual(&ITERATIONS),
            Picture::Diagram | Picture::Lyapunov => Detail::Precision(&ITERATIONS),
        };
        Facts { companion: self.picture.companion(), ..Facts::new(detail) }
    }

    fn theory(&self) -> Theory {
        let mut theory =
            Theory::unknown("The picture is not of one set, and has no one dimension.");
        if self.picture == Picture::Cobweb {
            let exponent = self.map.exponent_at(self.values.number(&R));
            theory.derivation = match exponent {
                _ if exponent.is_nan() => "The orbit flies off to infinity.".into(),
                ..=0.0 => {
                    format!("The Lyapunov exponent is {}: the orbit settles.", rounded(exponent, 3))
                }
                _ => format!(
                    "The Lyapunov exponent is {}: the orbit is chaotic.",
                    rounded(exponent, 3)
                ),
            };
        }
        let found = doublings::find(&self.map);
        for (index, doubling) in found.iter().enumerate() {
            let ratio = found[..=index]
                .last_chunk()
                .map(|[a, b, c]| format!(", Feigenbaum ratio {:.4}", (b.r - a.r) / (c.r - b.r)));
            theory.notes.push(format!(
                "Period {} from r = {}{}",
                doubling.period,
                rounded(doubling.r, 8),
                ratio.unwrap_or_default()
            ));
        }
        if found.is_empty() {
            theory.noting("No period doubling was found in the range of r.")
        } else {
            theory
        }
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        let (map, values) = (self.map.clone(), &self.values);
        let iterations = values.count_or_auto(&ITERATIONS);
        Ok(match self.picture {
            Picture::Diagram => Arc::new(Diagram::new(map, iterations, values.is_on(&EXPONENT))?),
            Picture::Cobweb => Arc::new(Cobweb::new(&map, values.number(&R), iterations)),
            Picture::Lyapunov => {
                let turns: Vec<usize> =
                    values.text(&SEQUENCE).chars().map(|c| usize::from(c == 'B')).collect();
                Arc::new(LyapunovPicture::new(Map::new(values, &turns)?, iterations))
            }
        })
    }
}
