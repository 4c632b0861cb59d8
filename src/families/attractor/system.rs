//! Typed equations, compiled to one step of the orbit.

use super::{EQUATIONS, KIND, START, TIME_STEP, Time};
use crate::{
    error::{Error, Place, Result},
    expression::{
        Arithmetic, Block, Compiler, Expression, Names, Operation, Program, Slot, Statement,
        textbook,
    },
    parameter::{Constant, Value, Values},
};

const AXES: [&str; 3] = ["x", "y", "z"];
/// An orbit that gets this far from the origin is not coming back.
const FAR: f64 = 1e12;
/// Bounds the operations that anything takes which cannot be canceled.
const MAX_WORK: u64 = 10_000_000;

/// A point of the orbit. In the plane its z is 0.
pub type State = [f64; 3];

/// A map, or one Runge–Kutta step of a flow. A lane's seeds are its first point.
pub struct DynamicalSystem {
    program: Program,
    /// The coordinates: two or three.
    pub axes: Vec<Slot>,
    pub start: State,
    /// None for a map.
    pub time_step: Option<f64>,
}

/// The rows of the equations, parsed. Those of the axes assign `x'`, `y'` and `z'`.
struct Equations {
    statements: Vec<Statement>,
    has_rates: bool,
}

pub fn constants(values: &Values) -> Vec<Constant> {
    let Ok(equations) = Equations::parse(values) else { return Vec::new() };
    let names = Names::of(&equations.statements);
    let mut free = names.free(&AXES);
    // Where the constants run a, b, c, d, the next is not Euler's number.
    let has = |names: &[String], letter: &str| names.iter().any(|name| name == letter);
    if has(&free, "d") && has(&names.read, "e") && !has(&names.assigned, "e") {
        free.push("e".into());
    }
    free.into_iter().map(Constant::named).collect()
}

impl Equations {
    fn parse(values: &Values) -> Result<Self> {
        let Value::Lines(rows) = values.get(&EQUATIONS) else {
            unreachable!("equations are lines")
        };
        let mut equations = Self { statements: Vec::new(), has_rates: false };
        for (number, row) in (1..).zip(rows) {
            equations
                .add(row)
                .map_err(|error| error.at(Place::Row(number)).at_key(EQUATIONS.key))?;
        }
        Ok(equations)
    }

    fn add(&mut self, row: &str) -> Result<()> {
        let (left, right) = row.split_once('=').unwrap_or((row, ""));
        let name = left.to_lowercase().replace(char::is_whitespace, "");
        let is_rate = |(axis, dotted): (&str, &str)| {
            [&format!("d{axis}/dt"), dotted].contains(&name.as_str())
        };
        let rate = AXES.into_iter().zip(["ẋ", "ẏ", "ż"]).position(is_rate);
        let Some(axis) =
            rate.or(AXES.iter().position(|axis| *axis == name.trim_end_matches(['\'', '′', '’'])))
        else {
            let statements = textbook::statements(row, "xyz")?;
            if statements.iter().any(|own| !matches!(own, Statement::Value(Expression::Assign(..))))
            {
                return Err(Error::new("this is not an equation").cure("write it like x' = y"));
            }
            self.statements.extend(statements);
            return Ok(());
        };
        self.has_rates |= rate.is_some();
        // Blanks in place of the left side keep the places of mistakes.
        let padded = format!("{}{right}", " ".repeat(left.chars().count() + 1));
        let value = textbook::expression(&padded, "xyz")?;
        self.statements
            .push(Statement::Value(Expression::Assign(format!("{}'", AXES[axis]), value.into())));
        Ok(())
    }

    /// Refuses a name that is used above the row that gives it, where it would be 0.
    fn check_order(&self) -> Result<()> {
        let all = Names::of(&self.statements).assigned;
        let mut given = Vec::new();
        for statement in &self.statements {
            let Names { read, assigned } = Names::of([statement]);
            if let Some(name) =
                read.iter().find(|name| all.contains(name) && !given.contains(*name))
            {
                return Err(EQUATIONS.error(
                    format!("`{name}` is used before the row that gives it"),
                    "move that row up, or remove it and set the constant",
                ));
            }
            given.extend(assigned);
        }
        Ok(())
    }

    /// The number of axes, each of which must have one equation.
    fn dimensions(&self) -> Result<usize> {
        let names = Names::of(&self.statements);
        let count = |axis: &str| {
            let is_own = |own: &&Statement| matches!(own, Statement::Value(Expression::Assign(name, _)) if *name == format!("{axis}'"));
            self.statements.iter().filter(is_own).count()
        };
        let dimensions =
            if count("z") > 0 || names.read.iter().any(|name| name == "z") { 3 } else { 2 };
        match AXES[..dimensions].iter().find(|axis| count(axis) != 1) {
            Some(axis) => Err(EQUATIONS.error(
                format!("{axis} has {} equations", count(axis)),
                format!("give one row {axis}' = …"),
            )),
            None => Ok(dimensions),
        }
    }

    /// The right sides at a point.
    fn at(&self, compiler: &mut Compiler, point: &[Slot]) -> Vec<Slot> {
        for (axis, &value) in AXES.into_iter().zip(point) {
            compiler.set_real(axis, value);
        }
        compiler.run(&self.statements);
        AXES[..point.len()].iter().map(|axis| compiler.get(&format!("{axis}'")).re).collect()
    }

    fn runge_kutta(&self, compiler: &mut Compiler, from: &[Slot], step: f64) -> Vec<Slot> {
        let moved =
            |compiler: &mut Compiler, from: &[Slot], rates: &[Slot], time: f64| -> Vec<Slot> {
                let [one, time] = [1.0, time].map(|value| compiler.graph.constant(value));
                let sum = |(&at, &rate)| {
                    compiler.graph.apply(Operation::AddProducts, [at, one, rate, time])
                };
                from.iter().zip(rates).map(sum).collect()
            };
        let mut trial = from.to_vec();
        let mut next = from.to_vec();
        // Each rate's weight in the step, and how far it leads to the next trial.
        for (weight, reach) in [(1.0, 0.5), (2.0, 0.5), (2.0, 1.0), (1.0, 0.0)] {
            let rates = self.at(compiler, &trial);
            next = moved(compiler, &next, &rates, step * weight / 6.0);
            trial = moved(compiler, from, &rates, step * reach);
        }
        next
    }
}

impl DynamicalSystem {
    pub fn new(values: &Values) -> Result<Self> {
        let equations = Equations::parse(values)?;
        equations.check_order()?;
        let dimensions = equations.dimensions()?;
        let time_step =
            (values.choice::<Time>(&KIND) == Time::Flow).then(|| values.number(&TIME_STEP));
        if equations.has_rates && time_step.is_none() {
            return Err(KIND.error("the equations give rates of change", "use flow"));
        }
        let given = values.numbers(&START);
        if !(dimensions..=3).contains(&given.len()) {
            return Err(START
                .error(format!("it has {} numbers", given.len()), format!("give {dimensions}")));
        }

        let mut compiler = Compiler::new(Arithmetic::Real);
        for Constant { name, value, .. } in values.real_constants()? {
            compiler.set_number(&name, value);
        }
        let carried = |axis: usize| {
            let seed = compiler.graph.seed(axis);
            compiler.graph.carried(seed)
        };
        let axes: Vec<Slot> = (0..dimensions).map(carried).collect();
        let next = match time_step {
            Some(step) => equations.runge_kutta(&mut compiler, &axes, step),
            None => equations.at(&mut compiler, &axes),
        };
        for (&axis, next) in axes.iter().zip(next) {
            compiler.graph.set_next(axis, next);
        }
        let program =
            Program::new(&compiler.graph, &axes).map_err(|error| error.at_key(EQUATIONS.key))?;
        let start = std::array::from_fn(|axis| if axis < dimensions { given[axis] } else { 0.0 });
        Ok(Self { program, axes, start, time_step })
    }

    pub fn dimensions(&self) -> usize {
        self.axes.len()
    }

    /// The steps in `time`, or for a map `steps`; fewer if a step is very long to compute.
    pub fn steps_for(&self, time: f64, steps: u64) -> u64 {
        let wanted = self.time_step.map_or(steps, |step| (time / step) as u64);
        wanted.clamp(1, MAX_WORK / self.program.cost() as u64)
    }

    /// Whether `steps_for` gives fewer steps than `time` takes.
    pub fn cuts_short(&self, time: f64) -> bool {
        self.time_step.is_some_and(|step| self.steps_for(time, 0) < (time / step) as u64)
    }

    /// A block with a lane for each of `len` points.
    pub fn block(&self, len: usize, start: impl Fn(usize) -> State) -> Block<'_> {
        let mut block = Block::new(&self.program);
        block.start(len, start);
        block
    }

    pub fn state(&self, block: &Block, lane: usize) -> State {
        std::array::from_fn(|axis| {
            self.axes.get(axis).map_or(0.0, |&slot| block.values(slot)[lane])
        })
    }

    /// The point that the orbit has come to once its start is forgotten.
    pub fn settled(&self) -> Result<State> {
        let mut block = self.block(1, |_| self.start);
        for step in 1..=self.steps_for(300.0, 10_000) {
            block.step(1);
            self.check(self.state(&block, 0), step)?;
        }
        Ok(self.state(&block, 0))
    }

    /// Fails if the orbit has left for good by `step`.
    pub fn check(&self, state: State, step: u64) -> Result<()> {
        if is_near(state) {
            return Ok(());
        }
        let fate = if state.iter().any(|value| value.abs() >= FAR) {
            "flies off to infinity"
        } else {
            "leaves the real numbers"
        };
        let also = if self.time_step.is_some() { ", or lower time_step" } else { "" };
        Err(EQUATIONS.error(
            format!("the orbit {fate} after {step} steps"),
            format!("change the constants or the start{also}"),
        ))
    }
}

pub fn is_near(state: State) -> bool {
    state.iter().all(|value| value.abs() < FAR)
}
