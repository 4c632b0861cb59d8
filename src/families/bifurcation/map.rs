//! A typed map of one variable, compiled with its slope.

use super::{MAP, RANGE, START};
use crate::{
    error::Result,
    expression::{
        Arithmetic, Block, Compiler, Expression, Names,
        Operation::{Abs, Add, Ln, Max, Multiply, Subtract},
        Program, Slot, Statement, textbook,
    },
    parameter::{Constant, Values},
};

/// Half the distance over which a slope is taken. For a parabola any distance gives it exactly.
const NUDGE: f64 = 1.0 / (1 << 18) as f64;
/// Moves the start off the hump's very top, from which an orbit may land on a repelling point.
const ASIDE: f64 = 1e-5;
/// The exponent of a slope of 0 would be minus infinity.
const LEAST_SLOPE: f64 = 1e-30;

/// A map, or several of its steps. A lane's seeds are two values of r, and the first x.
pub struct Map {
    /// Programs that compute only x, that also multiply the slopes, and that sum their logarithms.
    plain: Program,
    with_slope: Program,
    with_growth: Program,
    pub x: Slot,
    pub slope: Slot,
    pub growth: Slot,
    /// The steps of the map in one step of a program.
    pub turns: usize,
    pub start: f64,
    pub range: [f64; 2],
}

fn parse(values: &Values) -> Result<Vec<Statement>> {
    textbook::statements(values.text(&MAP), "xr").map_err(|error| error.at_key(MAP.key))
}

pub fn constants(values: &Values) -> Vec<Constant> {
    let free = parse(values).map(|statements| Names::of(&statements).free(&["x", "r"]));
    free.unwrap_or_default().into_iter().map(Constant::named).collect()
}

impl Map {
    /// The map applied once for each of `turns`, which says which seed is its r.
    pub fn new(values: &Values, turns: &[usize]) -> Result<Self> {
        let statements = parse(values)?;
        if matches!(statements.last(), Some(Statement::Value(Expression::Assign(name, _))) if name != "x")
        {
            return Err(MAP.error("it never changes x", "end it with the next x"));
        }
        let range = match *values.numbers(&RANGE) {
            [from, to] if from < to && to - from < 1e12 => [from, to],
            _ => {
                return Err(RANGE.error(
                    "this is not a range",
                    "give the least r and the greatest, as in 2.4 4",
                ));
            }
        };
        let mut compiler = Compiler::new(Arithmetic::Real);
        for Constant { name, value, .. } in values.real_constants()? {
            compiler.set_number(&name, value);
        }
        let graph = &mut compiler.graph;
        let firsts = [graph.seed(2), graph.constant(1.0), graph.constant(0.0)];
        let [x, slope, growth] = firsts.map(|first| graph.carried(first));
        let mut now = [x, slope, growth];
        for &turn in turns {
            let r = compiler.graph.seed(turn);
            let [below, here, above] = [-NUDGE, 0.0, NUDGE].map(|nudge| {
                let at = compiler.graph.with(Add, now[0], nudge);
                compiler.set_real("x", at);
                compiler.set_real("r", r);
                compiler.run(&statements).re
            });
            let graph = &mut compiler.graph;
            let rise = graph.apply(Subtract, [above, below]);
            let own_slope = graph.with(Multiply, rise, 0.5 / NUDGE);
            let size = graph.apply(Abs, [own_slope]);
            let size = graph.with(Max, size, LEAST_SLOPE);
            let own_growth = graph.apply(Ln, [size]);
            now = [
                here,
                graph.apply(Multiply, [now[1], own_slope]),
                graph.apply(Add, [now[2], own_growth]),
            ];
        }
        for (carried, next) in [x, slope, growth].into_iter().zip(now) {
            compiler.graph.set_next(carried, next);
        }
        let program = |outputs: &[Slot]| {
            Program::new(&compiler.graph, outputs).map_err(|error| error.at_key(MAP.key))
        };
        Ok(Self {
            plain: program(&[x])?,
            with_slope: program(&[x, slope])?,
            with_growth: program(&[x, growth])?,
            x,
            slope,
            growth,
            turns: turns.len(),
            start: values.number(&START),
            range,
        })
    }

    /// The number of operations in a step with its slope.
    pub fn cost(&self) -> usize {
        self.with_slope.cost()
    }

    /// A block that follows x alone.
    pub fn block(&self, len: usize, seeds: impl Fn(usize) -> [f64; 3]) -> Block<'_> {
        started(&self.plain, len, seeds)
    }

    /// Where `x` is after `steps`, and the slope of all those steps together.
    pub fn with_slope(&self, r: f64, x: f64, steps: u64) -> (f64, f64) {
        let mut block = started(&self.with_slope, 1, |_| [r, r, x]);
        block.step(steps);
        (block.values(self.x)[0], block.values(self.slope)[0])
    }

    /// A block whose lanes, each with its two values of r, have taken `steps` from the start.
    pub fn settled(&self, len: usize, r: impl Fn(usize) -> [f64; 2], steps: u64) -> Block<'_> {
        let mut block = self.block(len, |lane| [r(lane)[0], r(lane)[1], self.start + ASIDE]);
        block.step(steps);
        block
    }

    /// The Lyapunov exponent of each lane of `from` over its next `steps`; NaN if it flies off.
    pub fn exponents(&self, from: &Block, r: impl Fn(usize) -> [f64; 2], steps: u64) -> Vec<f64> {
        let xs = from.values(self.x);
        let mut block =
            started(&self.with_growth, xs.len(), |lane| [r(lane)[0], r(lane)[1], xs[lane]]);
        block.step(steps);
        let mean = |(sum, x): (&f64, &f64)| {
            if x.abs() < 1e12 { sum / (steps as f64 * self.turns as f64) } else { f64::NAN }
        };
        block.values(self.growth).iter().zip(block.values(self.x)).map(mean).collect()
    }

    pub fn exponent_at(&self, r: f64) -> f64 {
        let steps = (2_000_000 / self.cost() as u64).min(100_000);
        self.exponents(&self.settled(1, |_| [r; 2], steps / 10), |_| [r; 2], steps)[0]
    }
}

fn started(program: &Program, len: usize, seeds: impl Fn(usize) -> [f64; 3]) -> Block<'_> {
    let mut block = Block::new(program);
    block.start(len, seeds);
    block
}
