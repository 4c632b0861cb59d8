//! The textbook dialect: `start`, `step` and `until`.

use super::{
    CONSTANT, ColorInputs, CompiledFormula, JULIA, START, STEP, UNTIL, gathered::Gathered,
};
use crate::{
    error::Result,
    expression::{
        Arithmetic, Compiler, Expression, Function, Names, Operation, Operator, Pair, Program,
        Statement, textbook,
    },
    families::escape_time::{Known, color_rules},
    geometry::Point,
    parameter::{Constant, Parameter, Values},
};

const LETTERS: &str = "zci";
const GIVEN: [&str; 6] = ["z", "c", "i", "n", "zprev", "pixel"];

/// What `escape_time` raises to a power, with its name for that.
const KNOWN_BASES: [(&str, &str); 3] =
    [("z", "mandelbrot"), ("conj(z)", "tricorn"), ("(|re z| + i |im z|)", "burning-ship")];

/// The three texts of a formula, parsed.
pub struct Texts {
    start: Vec<Statement>,
    step: Vec<Statement>,
    until: Vec<Statement>,
}

impl Texts {
    pub fn parse(values: &Values) -> Result<Self> {
        let parse = |parameter: &Parameter| {
            textbook::statements(values.text(parameter), LETTERS)
                .map_err(|error| error.at_key(parameter.key))
        };
        Ok(Self { step: parse(&STEP)?, start: parse(&START)?, until: parse(&UNTIL)? })
    }

    pub fn constants(&self) -> Vec<Constant> {
        let names = Names::of([&self.step, &self.start, &self.until].into_iter().flatten());
        names.free(&GIVEN).into_iter().map(Constant::named).collect()
    }

    pub fn compile(&self, values: &Values) -> Result<CompiledFormula> {
        let mut compiler = self.started(values);
        let in_loop = Names::of(self.step.iter().chain(&self.until));
        let mut names = vec!["z", "zprev", "n"];
        names.extend(in_loop.assigned.iter().map(String::as_str));
        let colors = color_rules(values);
        names.extend(Gathered::start(colors, &mut compiler));
        let (z, gathered, condition) = compiler.repeat(&names, |compiler| {
            let [before, count] = ["z", "n"].map(|name| compiler.get(name));
            let count = compiler.graph.with(Operation::Add, count.re, 1.0);
            compiler.set_real("n", count);
            advance(compiler, &self.step);
            compiler.set("zprev", before);
            (before, Gathered::add_step(colors, compiler), compiler.run(&self.until).re)
        });

        let graph = &mut compiler.graph;
        let sides = graph.comparisons(condition);
        let comparisons: Vec<_> =
            sides.into_iter().map(|sides| sides.map(|side| graph.watched(side))).collect();
        let stop = graph.as_condition(condition);
        let stop = graph.watched(stop);
        let z = [z.re, z.im];
        let mut outputs = [&[stop], &z[..], comparisons.as_flattened()].concat();
        outputs.extend(gathered.outputs());
        Ok(CompiledFormula {
            program: Program::new(graph, &outputs).map_err(|error| error.at_key(STEP.key))?,
            stop,
            z,
            color_inputs: ColorInputs::Textbook { comparisons, colors, gathered },
        })
    }

    /// Refuses what parses, but cannot be what was meant.
    pub fn check(&self) -> Result<()> {
        let is_step = |last: &Statement| !matches!(last, Statement::Value(Expression::Assign(..)));
        let assigns_z = Names::of(&self.step).assigned.iter().any(|name| name == "z");
        if !assigns_z && !self.step.last().is_some_and(is_step) {
            return Err(
                STEP.error("it never changes z", "end it with the next z, as in w = z^2; w + c")
            );
        }
        for (parameter, statements) in
            [(&STEP, &self.step), (&START, &self.start), (&UNTIL, &self.until)]
        {
            if statements.iter().rev().skip(1).any(is_step) {
                return Err(parameter.error(
                    "a value before the last is thrown away",
                    "name it, as in w = z^2; w + c",
                ));
            }
        }
        if !self.until.last().is_some_and(can_be_condition) {
            return Err(UNTIL.error("it ends with no condition", "compare with ==, < or >"));
        }
        Ok(())
    }

    /// A compiler whose variables are as they are before the first step.
    fn started(&self, values: &Values) -> Compiler {
        let mut compiler = Compiler::new(Arithmetic::Complex);
        for Constant { name, value, .. } in values.constants() {
            compiler.set_number(&name, value);
        }
        let pixel = Pair { re: compiler.graph.seed(0), im: compiler.graph.seed(1) };
        compiler.set("pixel", pixel);
        compiler.set("c", pixel);
        if values.is_on(&JULIA) {
            compiler.set_number("c", values.complex(&CONSTANT));
        }
        advance(&mut compiler, &self.start);
        if values.is_on(&JULIA) {
            compiler.set("z", pixel);
        }
        compiler
    }

    /// What `escape_time` calls this formula, if it has it. Spellings are compared by their graphs.
    pub fn known(&self, values: &Values) -> Option<Known> {
        let mut compiler = self.started(values);
        let starts_at_zero = compiler.get("z") == compiler.number(Point::ZERO);
        let all = Names::of([&self.start, &self.step, &self.until].into_iter().flatten());
        if !(starts_at_zero || values.is_on(&JULIA)) || all.assigned.iter().any(|name| name == "c")
        {
            return None;
        }
        // Whatever may differ between steps or pixels is a value of its own.
        let varying = ["z", "c", "n", "zprev", "pixel"]
            .into_iter()
            .chain(all.assigned.iter().map(String::as_str));
        for (index, name) in (1..).zip(varying) {
            let unknown =
                Pair { re: compiler.graph.seed(2 * index), im: compiler.graph.seed(2 * index + 1) };
            compiler.set(name, unknown);
        }
        let radius = self.radius(&mut compiler)?;

        let [z, c] = ["z", "c"].map(|name| compiler.get(name));
        advance(&mut compiler, &self.step);
        let next = compiler.get("z");
        compiler.set("z", z);
        KNOWN_BASES.into_iter().find_map(|(base, formula)| {
            let base = compiler.value(&textbook::expression(base, LETTERS).ok()?);
            let power = (2..=16).find(|&power| {
                let exponent = compiler.number(f64::from(power).into());
                let raised = compiler.binary(Operator::Power, base, exponent);
                compiler.binary(Operator::Add, raised, c) == next
            })?;
            Some(Known { formula, power, radius })
        })
    }

    /// The r of an `until` that is `|z| > r`.
    fn radius(&self, compiler: &mut Compiler) -> Option<f64> {
        let [Statement::Value(Expression::Binary(Operator::Greater, sides))] = &self.until[..]
        else {
            return None;
        };
        let bound = compiler.value(&sides[1]).re;
        let radius =
            compiler.graph.value_of(bound).filter(|radius| (0.1..=1e9).contains(radius))?;
        (sides[0] == Expression::call(Function::Modulus, Expression::Name("z".into())))
            .then_some(radius)
    }
}

/// Whether `statement` is more than a bare value, such as `4` or `|z|`, which would always hold.
fn can_be_condition(statement: &Statement) -> bool {
    match statement {
        Statement::Value(Expression::Call(function, _)) => *function == Function::Not,
        Statement::Value(Expression::Number(_) | Expression::Assign(..)) => false,
        _ => true,
    }
}

/// Runs `statements`. The last gives z its value, unless it assigns something itself.
fn advance(compiler: &mut Compiler, statements: &[Statement]) {
    let value = compiler.run(statements);
    if !matches!(statements.last(), Some(Statement::Value(Expression::Assign(..)))) {
        compiler.set("z", value);
    }
}
