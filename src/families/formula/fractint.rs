//! The `fractint` dialect: a formula of Fractint's, run and colored as that program does.
//!
//! `start` is what stands before the colon and `step` what stands after it. An orbit goes on while
//! the step's last value is not 0.

mod colors;
mod options;

pub use self::colors::ColorScheme;
use self::options::{Inside, Options, Symmetry};
use super::{CompiledFormula, OPTIONS, START, STEP};
use crate::{
    error::Result,
    expression::{Arithmetic, Compiler, Names, Operation, Pair, Program, Statement, fractint},
    geometry::Point,
    parameter::{Constant, Parameter, Values},
};

pub const USUAL_ITERATIONS: u64 = 150;

/// The names that a set of parameters gives values to.
const PARAMETERS: [&str; 8] = ["p1", "p2", "p3", "p4", "p5", "center", "magxmag", "rotskew"];

/// What Fractint does around a formula, in its own language. The names start with `__`.
const PREPARATION: &str = "whitesq = real(scrnpix) + imag(scrnpix), whitesq = whitesq - 2*floor(whitesq/2), \
    rand = sin(real(pixel)*12345.6 + imag(pixel)*7654.3)*(43758.5,24634.6), rand = rand - floor(rand), \
    __least = 100000";
const NEXT_RANDOM: &str = "rand = rand*(997.13,113.71) + (0.31,0.77), rand = rand - floor(rand)";
const FIND_COPIES: &str = "__is_near = abs(real(pixel)) < abs(real(__reach)), \
    __is_right = __is_near && real(pixel)*real(__reach) > 0, \
    __is_below = imag(pixel) < 0 && -imag(pixel) < imag(__reach)";
const MIRROR_UP: &str = "if(__is_below), pixel = conj(pixel), endif";
const MIRROR_LEFT: &str = "if(__is_right), pixel = -conj(pixel), endif";
const MIRROR_THROUGH_ORIGIN: &str = "if(__is_below && __is_near), pixel = -pixel, endif";
const INVERSION: &str = "__d = pixel - __center, pixel = __center + __radius*__d/|__d|";
const TRACK_LEAST: &str = "__n = __n + 1, if(|z| < __least), __least = |z|, __at = __n, endif";
const TRACK_CROSS: &str =
    "__at = (abs(real(z)) < __near)*2, if(__at == 0), __at = (abs(imag(z)) < __near)*6, endif";

/// The texts of a formula, parsed.
pub struct Texts {
    start: Vec<Statement>,
    step: Vec<Statement>,
    options: Options,
}

impl Texts {
    pub fn parse(values: &Values) -> Result<Self> {
        let options =
            Options::parse(values.text(&OPTIONS)).map_err(|error| error.at_key(OPTIONS.key))?;
        let parse = |parameter: &Parameter| {
            fractint::statements(values.text(parameter), options.functions)
                .map_err(|error| error.at_key(parameter.key))
        };
        Ok(Self { start: parse(&START)?, step: parse(&STEP)?, options })
    }

    pub fn constants(&self) -> Vec<Constant> {
        let read = Names::of(self.start.iter().chain(&self.step)).read;
        let used = PARAMETERS.into_iter().filter(|name| read.iter().any(|own| own == name));
        used.map(|name| Constant::new(name, Point::ZERO)).collect()
    }

    pub fn compile(self, values: &Values, limit: u64) -> Result<CompiledFormula> {
        if self.step.is_empty() {
            return Err(STEP.error("it is empty", "write it like z = z*z + pixel, |z| <= 4"));
        }
        let mut compiler = self.prepared(values, limit)?;
        compiler.run(&self.start);
        let tracking = own(match self.options.inside {
            Inside::Least | Inside::StepOfLeast => TRACK_LEAST,
            Inside::Cross => TRACK_CROSS,
            _ => "",
        })?;
        let next_random = own(NEXT_RANDOM)?;
        let mut names =
            Names::of([&self.step, &tracking, &next_random].into_iter().flatten()).assigned;
        names.push("lastsqr".into());
        let names: Vec<&str> = names.iter().map(String::as_str).collect();

        let has_escaped = compiler.repeat(&names, |compiler| {
            compiler.set_number(Compiler::FAULT, Point::ZERO);
            compiler.run(&next_random);
            let last = compiler.run(&self.step);
            let fault = compiler.get(Compiler::FAULT);
            compiler.run(&tracking);
            let is_zero = compiler.graph.with(Operation::Equal, last.re, 0.0);
            compiler.graph.apply(Operation::Or, [is_zero, fault.re])
        });
        let [z, least, mark] = ["z", "__least", "__at"].map(|name| compiler.get(name));
        let graph = &mut compiler.graph;
        let stop = match self.options.inside {
            Inside::Cross => graph.apply(Operation::Or, [has_escaped, mark.re]),
            _ => has_escaped,
        };
        let outputs =
            [stop, z.re, z.im, has_escaped, least.re, mark.re].map(|slot| graph.watched(slot));
        let [stop, x, y, has_escaped, least, mark] = outputs;
        let scheme = ColorScheme { options: self.options, limit, has_escaped, least, mark };
        Ok(CompiledFormula {
            program: Program::new(graph, &outputs).map_err(|error| error.at_key(STEP.key))?,
            stop,
            z: [x, y],
            color_inputs: super::ColorInputs::Fractint(scheme),
        })
    }

    /// A compiler that holds the predefined names.
    fn prepared(&self, values: &Values, limit: u64) -> Result<Compiler> {
        let mut compiler = Compiler::new(Arithmetic::Fractint);
        for Constant { name, value, .. } in values.constants() {
            compiler.set_number(&name, value);
        }
        for (index, name) in ["pixel", "scrnpix", "scrnmax"].into_iter().enumerate() {
            let pair =
                Pair { re: compiler.graph.seed(2 * index), im: compiler.graph.seed(2 * index + 1) };
            compiler.set(name, pair);
        }
        compiler.set_number("maxit", (limit as f64).into());
        compiler.set_number("ismand", f64::from(self.options.is_mandelbrot).into());
        compiler.set_number("__near", self.options.proximity.into());
        self.mirror(values, &mut compiler)?;
        if let Some((radius, center)) = self.options.inversion {
            compiler.set_number("__radius", radius.into());
            compiler.set_number("__center", center);
            compiler.run(&own(INVERSION)?);
        }
        compiler.run(&own(PREPARATION)?);
        Ok(compiler)
    }

    /// Moves a pixel that Fractint copies to the place that it is copied from.
    fn mirror(&self, values: &Values, compiler: &mut Compiler) -> Result<()> {
        let constants = values.constants();
        let params = constants.iter().filter(|constant| constant.name.starts_with('p'));
        let params: Vec<Point> = params.map(|constant| constant.value).collect();
        let moves = match self.options.symmetry(&params) {
            Symmetry::None => return Ok(()),
            Symmetry::XAxis => MIRROR_UP.into(),
            Symmetry::YAxis => MIRROR_LEFT.into(),
            Symmetry::BothAxes => format!("{MIRROR_UP}, {MIRROR_LEFT}"),
            Symmetry::Origin => MIRROR_THROUGH_ORIGIN.into(),
        };
        compiler.set_number("__reach", self.options.reach);
        compiler.run(&own(FIND_COPIES)?);
        compiler.run(&own(&moves)?);
        Ok(())
    }
}

fn own(text: &str) -> Result<Vec<Statement>> {
    fractint::statements(text, fractint::USUAL_FUNCTIONS)
}
