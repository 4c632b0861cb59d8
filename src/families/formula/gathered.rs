//! What a typed formula gathers along an orbit for its colors, as further variables of its loop.

use super::orbits::Ending;
use crate::{
    expression::{
        Compiler, Graph,
        Operation::{Abs, Add, AddProducts, Divide, Max, Min, Multiply, Sqrt},
        Pair, Slot,
    },
    families::escape_time::{ColorRules, Inside, Statistic, TrapShape},
};

// The blanks keep these variables apart from any that a formula names.
const TOTAL: &str = "statistic so far";
const LEAST_SIZE: &str = "least size so far";

/// The outputs of a formula's program that hold what it has gathered.
pub struct Gathered {
    total: Option<(Statistic, Slot)>,
    least_size: Option<Slot>,
}

impl Gathered {
    /// Gives the variables that `colors` need their values before the first step, and names them.
    pub fn start(colors: ColorRules, compiler: &mut Compiler) -> Vec<&'static str> {
        let total = if colors.statistic() == Some(Statistic::Stripes) { 0.0 } else { f64::MAX };
        let mut names = Vec::new();
        if colors.statistic().is_some() {
            compiler.set_number(TOTAL, total.into());
            names.push(TOTAL);
        }
        if colors.inside == Inside::Shaded {
            compiler.set_number(LEAST_SIZE, f64::MAX.into());
            names.push(LEAST_SIZE);
        }
        names
    }

    /// Adds the z of this step to whatever `colors` need.
    pub fn add_step(colors: ColorRules, compiler: &mut Compiler) -> Self {
        let mut gather = |name: &str, statistic: Statistic| {
            let z = compiler.get("z");
            let so_far = compiler.get(name).re;
            let graph = &mut compiler.graph;
            let (operation, term) = match statistic {
                Statistic::Stripes => (Add, stripe(graph, z)),
                Statistic::LeastDistance(shape) => (Min, distance(graph, shape, z)),
            };
            let now = graph.apply(operation, [so_far, term]);
            compiler.set_real(name, now);
            compiler.graph.watched(now)
        };
        let total = colors.statistic().map(|statistic| (statistic, gather(TOTAL, statistic)));
        let is_shaded = colors.inside == Inside::Shaded;
        let least_size =
            is_shaded.then(|| gather(LEAST_SIZE, Statistic::LeastDistance(TrapShape::Point)));
        Self { total, least_size }
    }

    pub fn outputs(&self) -> impl Iterator<Item = Slot> {
        self.total.map(|(_, slot)| slot).into_iter().chain(self.least_size)
    }

    /// The value of the ink of an orbit that stopped at this smooth count: its statistic if it has
    /// one, or else that count.
    pub fn ink_value(&self, ending: &Ending, count: f64) -> f64 {
        let Some((statistic, total)) = self.total else { return count };
        let now = ending.value(total);
        let before = if count > 1.0 { ending.value_before(total) } else { now };
        // The last step counts only as far as the smooth count goes, and not at all if it overflowed.
        let share = count - count.ceil() + 1.0;
        let blended = before + share * (now - before);
        let total = [blended, before].into_iter().find(|total| total.is_finite()).unwrap_or(0.0);
        statistic.ink_value(if statistic == Statistic::Stripes { total / count } else { total })
    }

    /// The least |z| of an orbit, if the inside is shaded by it.
    pub fn least_size(&self, ending: &Ending) -> Option<f64> {
        Some(ending.value(self.least_size?)).filter(|size| size.is_finite())
    }
}

fn size(graph: &mut Graph, z: Pair) -> Slot {
    let square = graph.apply(AddProducts, [z.re, z.re, z.im, z.im]);
    graph.apply(Sqrt, [square])
}

/// sin(5 arg z), which is 16s⁵ − 20s³ + 5s for s = sin(arg z).
fn stripe(graph: &mut Graph, z: Pair) -> Slot {
    let radius = size(graph, z);
    let radius = graph.with(Max, radius, f64::MIN_POSITIVE);
    let sine = graph.apply(Divide, [z.im, radius]);
    let square = graph.apply(Multiply, [sine, sine]);
    let mut factor = graph.constant(16.0);
    for coefficient in [-20.0, 5.0] {
        let product = graph.apply(Multiply, [factor, square]);
        factor = graph.with(Add, product, coefficient);
    }
    graph.apply(Multiply, [sine, factor])
}

fn distance(graph: &mut Graph, shape: TrapShape, z: Pair) -> Slot {
    let size = size(graph, z);
    match shape {
        TrapShape::Cross => {
            let parts = [z.re, z.im].map(|part| graph.apply(Abs, [part]));
            let from_axes = graph.apply(Min, parts);
            let past_arms = graph.with(Add, size, -TrapShape::ARM_LENGTH);
            let past_arms = graph.with(Max, past_arms, 0.0);
            graph.apply(Add, [from_axes, past_arms])
        }
        TrapShape::Point => size,
        TrapShape::Ring => {
            let outward = graph.with(Add, size, -1.0);
            graph.apply(Abs, [outward])
        }
    }
}
