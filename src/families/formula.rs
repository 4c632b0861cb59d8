//! Escape time with a formula of your own.
//!
//! A dialect compiles the texts into a [`CompiledFormula`], which `orbits` runs on blocks of pixels. A formula
//! that `escape_time` knows goes there instead, and so zooms without end.

mod fractint;
mod gathered;
mod orbits;
mod sampler;
#[cfg(test)]
mod tests;
mod textbook;

use std::sync::Arc;

use self::gathered::Gathered;
use self::sampler::FormulaSampler;
use super::escape_time::{
    self, COLORING, CONSTANT, ColorRules, INSIDE, ITERATIONS, JULIA, TINT, TRAP,
};
use crate::{
    error::Result,
    expression::{Program, Slot},
    figure::{
        Detail, Drawing, Facts, Family, Field, Figure, InteriorUse, Lens, Purpose, Recipe, Sampler,
        Table, Theory, abilities::Orbits,
    },
    geometry::{Bounds, Camera, ORIGIN, Point, Viewport, point},
    job::Job,
    parameter::{Constant, Kind, NameCase, Parameter, Values, choices},
};

/// Every pixel may take this many steps, with no period to cut them short.
const MAX_ITERATIONS: u64 = 100_000_000;

choices! {
    /// The language that a formula is written in.
    enum Dialect {
        Textbook = "textbook",
        Fractint = "fractint",
    }
}

const IN_TEXTBOOK: &[(&str, &[&str])] = &[("dialect", &["textbook"])];

const STEP: Parameter = Parameter::new("step", "Step", Kind::FORMULA, "z^2 + c")
    .help("The next z, such as z³ − 0.4z + c or c sin z. zprev is the z before, and n the step.");
const CONSTANTS: Parameter = Parameter::constants(constants, NameCase::Ignored);
const START: Parameter = Parameter::new("start", "Start", Kind::FORMULA, "0")
    .help("The first z. A Julia set starts at the pixel instead.");
const UNTIL: Parameter = Parameter::new("until", "Until", Kind::FORMULA, "|z| > 2")
    .help("The count is the number of steps after which this first holds.")
    .when(IN_TEXTBOOK);
const DIALECT: Parameter =
    Parameter::new("dialect", "Dialect", Kind::choice::<Dialect>(), "textbook").help(
        "In Fractint's, the steps go on while their last value is not 0, and |z| is squared.",
    );
const OPTIONS: Parameter = Parameter::new("options", "Options", Kind::FORMULA, "")
    .help("Fractint's functions and colorings, such as function=sin/sqr inside=bof60 logmap=yes.")
    .when(&[("dialect", &["fractint"])]);

pub static FAMILY: Family = Family {
    name: "formula",
    title: "Your own formula",
    summary: "Each point is colored by how many steps of a formula it takes until a condition holds.",
    parameters: &[
        STEP,
        CONSTANTS,
        START,
        UNTIL,
        JULIA.when(IN_TEXTBOOK),
        CONSTANT,
        ITERATIONS,
        COLORING.when(IN_TEXTBOOK),
        TINT.when(&[("dialect", &["textbook"]), ("coloring", &["distance"])]),
        TRAP.when(&[("dialect", &["textbook"]), ("coloring", &["trap"])]),
        INSIDE.when(IN_TEXTBOOK),
        DIALECT,
        OPTIONS,
    ],
    recipe,
};

/// A compiled formula. A lane's seeds are its point, its column and row, and the picture's size.
struct CompiledFormula {
    program: Program,
    /// Whether the orbit ends with this step.
    stop: Slot,
    /// The two parts of z.
    z: [Slot; 2],
    color_inputs: ColorInputs,
}

/// What is read from an orbit to color it, besides its count.
enum ColorInputs {
    Textbook {
        /// The sides of the comparisons that can end it, the greater first once one does.
        comparisons: Vec<[Slot; 2]>,
        colors: ColorRules,
        gathered: Gathered,
    },
    Fractint(fractint::ColorScheme),
}

/// A typed formula. Nothing needs building, so it is both the recipe and the figure.
#[derive(Clone)]
struct Formula {
    rule: Arc<CompiledFormula>,
    iterations: Option<u64>,
    is_julia: bool,
}

fn constants(values: &Values) -> Vec<Constant> {
    match values.choice(&DIALECT) {
        Dialect::Textbook => textbook::Texts::parse(values).map(|texts| texts.constants()),
        Dialect::Fractint => fractint::Texts::parse(values).map(|texts| texts.constants()),
    }
    .unwrap_or_default()
}

fn recipe(values: &Values) -> Result<Box<dyn Recipe>> {
    let mut iterations = values.count_or_auto(&ITERATIONS);
    let rule = match values.choice(&DIALECT) {
        Dialect::Textbook => {
            let texts = textbook::Texts::parse(values)?;
            texts.check()?;
            if let Some(known) = texts.known(values) {
                return escape_time::for_formula(known, values);
            }
            texts.compile(values)?
        }
        Dialect::Fractint => {
            let limit = *iterations.get_or_insert(fractint::USUAL_ITERATIONS);
            fractint::Texts::parse(values)?.compile(values, limit)?
        }
    };
    if iterations > Some(MAX_ITERATIONS) {
        return Err(ITERATIONS.error("that is too many for this formula", "use at most 1e8"));
    }
    let is_julia = values.is_on(&JULIA);
    Ok(Box::new(Formula { rule: rule.into(), iterations, is_julia }))
}

impl Formula {
    fn is_textbook(&self) -> bool {
        matches!(self.rule.color_inputs, ColorInputs::Textbook { .. })
    }
}

impl Recipe for Formula {
    fn facts(&self) -> Facts {
        let interior_use = match self.rule.color_inputs {
            ColorInputs::Textbook { colors, .. } => colors.interior_use(),
            ColorInputs::Fractint(_) => InteriorUse::None,
        };
        Facts {
            fits_look_to_frame: true,
            interior_use,
            companion: self.is_textbook().then(|| escape_time::companion(self.is_julia)),
            ..Facts::new(Detail::Precision(&ITERATIONS))
        }
    }

    fn theory(&self) -> Theory {
        Theory::unknown("No formula is known for the dimension of this boundary.")
    }

    fn build(&self, _: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(self.clone()))
    }

    fn orbits(&self) -> Option<&dyn Orbits> {
        Some(self)
    }
}

impl Orbits for Formula {
    fn orbit(&self, start: Point, length: usize) -> Vec<Point> {
        self.rule.orbit(start, length)
    }
}

impl Figure for Formula {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let reach = if self.is_textbook() { point(2.0, 1.6) } else { point(2.0, 1.5) };
        Bounds::new(ORIGIN - reach, reach).corners().into()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Field(self)
    }

    fn table(&self, viewport: &Viewport, table: &mut dyn Table, job: &Job) -> Option<Result<()>> {
        let sampler =
            FormulaSampler::new(self, viewport, &Lens::new(viewport, Purpose::Listing, job));
        Some(sampler.and_then(|sampler| sampler.write_counts(table)))
    }
}

impl Field for Formula {
    fn sampler<'a>(&'a self, viewport: &Viewport, lens: &Lens) -> Result<Box<dyn Sampler + 'a>> {
        Ok(Box::new(FormulaSampler::new(self, viewport, lens)?))
    }
}
