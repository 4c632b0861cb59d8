//! How long a word will be, from counting its symbols instead of building it.

use super::{
    command::Command,
    symbol::{Rule, Symbol},
    system::ParametricSystem,
};

/// What a word holds, on average if the rules are random.
#[derive(Debug, Clone, Copy)]
pub struct LengthForecast {
    pub modules: f64,
    pub arguments: f64,
    pub segments: f64,
}

impl LengthForecast {
    /// For each depth up to `deepest`; nothing if that cannot be told without the words.
    pub fn by_depth(system: &ParametricSystem, deepest: usize) -> Vec<Self> {
        if !system.is_predictable() {
            return Vec::new();
        }
        let mut counts = vec![0.0; system.symbols.len()];
        for &id in &system.axiom.symbols {
            counts[usize::from(id)] += 1.0;
        }
        let all = std::iter::successors(Some(counts), |counts| Some(rewritten(system, counts)));
        all.take(deepest + 1).map(|counts| Self::of(system, &counts)).collect()
    }

    fn of(system: &ParametricSystem, counts: &[f64]) -> Self {
        let total = |each: fn(&Symbol) -> f64| {
            system.symbols.iter().zip(counts).map(|(symbol, count)| each(symbol) * count).sum()
        };
        Self {
            modules: total(|_| 1.0),
            arguments: total(|symbol| symbol.arity as f64),
            segments: total(|symbol| f64::from(symbol.command == Command::Draw)),
        }
    }
}

fn rewritten(system: &ParametricSystem, counts: &[f64]) -> Vec<f64> {
    let mut next = vec![0.0; counts.len()];
    for (id, (symbol, &count)) in system.symbols.iter().zip(counts).enumerate() {
        let rules: Vec<&Rule> = match symbol.rules.first() {
            Some(first) if first.chance.is_none() => vec![first],
            _ => symbol.rules.iter().filter(|rule| rule.chance.is_some()).collect(),
        };
        let weight = |rule: &Rule| rule.weight().unwrap_or(0.0).max(0.0);
        let total: f64 = rules.iter().map(|rule| weight(rule)).sum();
        if total == 0.0 {
            next[id] += count;
            continue;
        }
        for rule in rules {
            for &made in &rule.successor {
                let made = &mut next[usize::from(made)];
                // An infinity would turn the counts to NaN.
                *made = (*made + count * weight(rule) / total).min(1e300);
            }
        }
    }
    next
}
