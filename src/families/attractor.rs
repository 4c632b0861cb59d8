//! Strange attractors of typed maps and flows, in the plane and in space.

mod drawing;
mod exponents;
mod system;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::{drawing::Orbit, exponents::Spectrum, system::DynamicalSystem};
use crate::{
    error::Result,
    figure::{Certainty, DataKind, Detail, Facts, Family, Figure, Recipe, Theory},
    job::Job,
    parameter::{Kind, NameCase, Parameter, choices, number::rounded},
};

choices! {
    /// What the equations give.
    enum Time {
        /// The next point.
        Map = "map",
        /// The velocity.
        Flow = "flow",
    }
}

const EQUATIONS: Parameter = Parameter::new(
    "equations",
    "Equations",
    Kind::Lines { tidy: |text| Ok(text.into()), blank: "z' = z" },
    "x' = 1 - 1.4x^2 + y; y' = 0.3x",
)
.help("One for each of x, y and perhaps z. A row such as w = x^2 names a part for those below it.");
const CONSTANTS: Parameter = Parameter::constants(system::constants, NameCase::Ignored);
const KIND: Parameter = Parameter::new("kind", "Kind", Kind::choice::<Time>(), "map")
    .help("In a map x' is the next x. In a flow it is the rate at which x changes.");
const START: Parameter = Parameter::new("start", "Start", Kind::Numbers, "0.1 0.1 0.1")
    .help("The first point. The way from it to the attractor is not drawn.");
const TIME_STEP: Parameter =
    Parameter::new("time_step", "Time step", Kind::number(1e-6..=1.0, 0.001), "0.01")
        .help("Of the fourth-order Runge–Kutta method.")
        .when(&[("kind", &["flow"])]);
const POINTS: Parameter =
    Parameter::new("points", "Points", Kind::Count(2..=10_000_000_000), "auto")
        .or_auto("10000")
        .help("The steps that are plotted. Auto suits the picture.")
        .picking_stage();

pub static FAMILY: Family = Family {
    name: "attractor",
    title: "Strange attractor",
    summary: "The set that the orbit of a map or of a flow settles on, without ever repeating itself.",
    parameters: &[EQUATIONS, CONSTANTS, KIND, START, TIME_STEP, POINTS],
    recipe: |values| {
        Ok(Box::new(Attractor {
            system: DynamicalSystem::new(values)?.into(),
            points: values.count_or_auto(&POINTS),
        }))
    },
};

/// The recipe for the attractor of a system.
struct Attractor {
    system: Arc<DynamicalSystem>,
    points: Option<u64>,
}

impl Recipe for Attractor {
    fn facts(&self) -> Facts {
        Facts {
            is_3d: self.system.dimensions() == 3,
            data_kind: DataKind::Orbit,
            ..Facts::new(Detail::Gradual(&POINTS))
        }
    }

    fn theory(&self) -> Theory {
        let spectrum = match Spectrum::of(&self.system) {
            Ok(spectrum) => spectrum,
            Err(flight) => {
                return Theory::unknown(format!("There is no attractor here: {}.", flight.cause()));
            }
        };
        let theory = match spectrum.regular_motion() {
            Some((dimension, motion)) => {
                Theory::new(dimension, Certainty::Empirical, format!("The orbit is not chaotic: it settles on {motion}."))
                    .with_caveat("the orbit is not chaotic, and its points differ only as it settles")
            }
            None => Theory::new(
                spectrum.kaplan_yorke(),
                Certainty::Empirical,
                "Kaplan and Yorke's dimension, from the Lyapunov exponents. It estimates the information dimension.",
            )
            .with_caveat("Kaplan and Yorke's dimension is of information, and not of boxes or of pairs"),
        };
        let theory = if self.system.cuts_short(exponents::ENOUGH_TIME) {
            theory.noting(
                "The orbit was followed too briefly to trust these figures; raise time_step.",
            )
        } else {
            theory
        };
        let exponents: Vec<String> =
            spectrum.exponents.iter().map(|&value| rounded(value, 3)).collect();
        let unit = if self.system.time_step.is_some() { "a unit of time" } else { "a step" };
        theory.noting(format!("Lyapunov exponents: {} {unit}", exponents.join(", ")))
    }

    fn warning(&self) -> Option<String> {
        Some(match exponents::early_period(&self.system)? {
            1 => "the orbit settles on a fixed point, so the picture is one dot".into(),
            period => format!("the orbit settles on a cycle of {period} points"),
        })
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(Orbit::new(self.system.clone(), self.points, seed, job)?))
    }
}
