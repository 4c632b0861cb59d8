//! The similarity dimension of an L-system: ln N / ln r, where the segments multiply by N and the
//! figure's diameter by r with each depth. Both are read off the shapes of great depths.

use std::collections::HashSet;

use super::{
    effects::Effects,
    grammar::{Grammar, Symbol, Token},
    nest::{Nest, ShapeBuilder},
    turtle::Command,
};
use crate::{
    figure::{Lens, Shapes, Theory},
    geometry::{Camera, Point, hull},
    job::Job,
};

/// The depths that are compared are multiples of this, so that growth which repeats with a short
/// period is met in the same phase.
const PERIOD: usize = 24;
const MAX_SEGMENTS_LISTED: f64 = 30_000.0;
const MAX_SYMBOLS_SHOWN: usize = 64;

pub fn theory(grammar: &Grammar, depth: usize) -> Theory {
    let theory = if grammar.is_stochastic() {
        Theory::unknown("The rules are chosen at random, so there is no similarity dimension.")
    } else if !grammar.is_self_similar()
        || grammar.has(|command| matches!(command, Command::Scale(_)))
    {
        Theory::unknown(
            "The segments are not all copies of one step, so N and r give no dimension.",
        )
    } else {
        let effects = Effects::new(grammar, 5 * PERIOD);
        Theory { first_step_dimension: first_step(&effects), ..in_the_limit(&effects) }
    };
    let things = if grammar.is_stochastic() && !has_fixed_count(grammar) {
        "segments on average"
    } else {
        "segments"
    };
    Theory {
        notes: first_words(grammar),
        ..theory.counting(grammar.expected(depth).segments, things)
    }
}

fn in_the_limit(effects: &Effects) -> Theory {
    let job = Job::default();
    let mut builder = ShapeBuilder::new(effects, &job).hurried();
    let (counts, diameters): (Vec<f64>, Vec<f64>) = (1..=5)
        .map_while(|step| {
            let shape = builder.word(&effects.grammar.axiom, step * PERIOD, false).ok()??;
            let shape = &builder.shapes[shape];
            Some((shape.segments, hull::diameter(&shape.hull)))
        })
        .unzip();
    match (factor(&counts), factor(&diameters)) {
        (Some(n), Some(r)) if n > 1.0 && r > 1.0 => {
            let theory = Theory::self_similar(n, r).at_most(2.0);
            // A path can fill an area with tiles of itself; branches that would must cross.
            let branches =
                |symbol: &Symbol| symbol.rule().is_some_and(|word| word.contains(&Token::Save));
            let is_crowded =
                n > r * r * (1.0 - 1e-6) && effects.grammar.symbols.iter().any(branches);
            if is_crowded || retraces(effects, n) { theory.overlapping() } else { theory }
        }
        _ => Theory::unknown("The growth is not geometric, so there is no similarity dimension."),
    }
}

/// Whether the turtle goes over its own tracks so much that the different segments multiply by
/// clearly less than `n`.
fn retraces(effects: &Effects, n: f64) -> bool {
    let job = Job::default();
    let different = |depth: usize| -> Option<f64> {
        let nest = Nest::new(effects, depth, Point::ONE, &job).ok()?;
        let mut middles = HashSet::new();
        let scale = 1e3 / nest.grain();
        // The odd shift keeps the middles of a lattice off the edges of the rounding.
        let mut add = |from: Point, to: Point| {
            let middle = (from + to) * scale + 0.37;
            middles.insert((middle.re.floor() as i64, (middle.im + 0.37).floor() as i64));
        };
        nest.walk(&Lens::unbounded(Camera::default(), &job), &mut add).ok()?;
        Some(middles.len() as f64)
    };
    let deepest = (2..=PERIOD)
        .take_while(|&depth| effects.grammar.expected(depth).segments < MAX_SEGMENTS_LISTED)
        .last();
    let growth = deepest.and_then(|depth| Some((different(depth)? / different(depth - 2)?).sqrt()));
    growth.is_some_and(|growth| growth < 0.82 * n)
}

/// The factor per depth that `amounts`, at 1, 2, 3… periods, tend to grow by.
fn factor(amounts: &[f64]) -> Option<f64> {
    let per_depth = |earlier: f64, later: f64| (later / earlier).powf(1.0 / PERIOD as f64);
    let factors: Vec<f64> = amounts.windows(2).map(|pair| per_depth(pair[0], pair[1])).collect();
    let &[.., before, last] = &factors[..] else {
        return factors.last().map(|&only| snapped(only, 1e-7));
    };
    if (last / before - 1.0).abs() < 1e-6 {
        return Some(snapped(last, 1e-7));
    }
    // A power of the depth, as in n · 2ⁿ, makes the factors approach their limit slowly.
    let slowness = |step: usize| ((step + 1) as f64 / step as f64).ln();
    let early = slowness(factors.len() - 1);
    let late = slowness(factors.len());
    let limit = (last.ln() - (before / last).ln() * late / (early - late)).exp();
    let whole = snapped(limit, 5e-3);
    if whole.fract() == 0.0 {
        Some(whole)
    } else {
        ((last / before - 1.0).abs() < 1e-4).then_some(last)
    }
}

fn snapped(factor: f64, tolerance: f64) -> f64 {
    if (factor / factor.round() - 1.0).abs() < tolerance { factor.round() } else { factor }
}

/// The hand method for one rule: N segments in the rule's drawing, r between its farthest points.
/// Rules for symbols that only move do not count.
fn first_step(effects: &Effects) -> Option<f64> {
    let counts =
        |symbol: &&Symbol| symbol.rule().is_some() && !matches!(symbol.command, Command::Move(_));
    let ruled: Vec<&Symbol> = effects.grammar.symbols.iter().filter(counts).collect();
    let [symbol @ Symbol { command: Command::Draw(_), .. }] = ruled[..] else { return None };
    let job = Job::default();
    let mut builder = ShapeBuilder::new(effects, &job).hurried();
    let shape = builder.word(symbol.rule()?, 0, false).ok()??;
    let n = builder.shapes[shape].segments;
    let r = hull::diameter(&builder.shapes[shape].hull);
    (r > 1.0 + 1e-9).then(|| n.ln() / r.ln())
}

/// Whether each symbol's choices hold the same letters, so that chance does not change the count.
fn has_fixed_count(grammar: &Grammar) -> bool {
    let letters = |word: &[Token]| {
        let counts = |id: &usize| {
            let symbol = &grammar.symbols[*id];
            symbol.rule().is_some() || matches!(symbol.command, Command::Draw(_))
        };
        let ids = word
            .iter()
            .filter_map(|token| if let Token::Symbol(id) = token { Some(*id) } else { None });
        let mut ids: Vec<usize> = ids.filter(counts).collect();
        ids.sort_unstable();
        ids
    };
    let agree = |symbol: &Symbol| {
        symbol.choices.windows(2).all(|pair| letters(&pair[0].1) == letters(&pair[1].1))
    };
    grammar.symbols.iter().all(agree)
}

/// The words of the first depths, as students write them out.
fn first_words(grammar: &Grammar) -> Vec<String> {
    let mut word = grammar.axiom.clone();
    let mut lines = Vec::new();
    for depth in 0..if grammar.is_stochastic() { 1 } else { 4 } {
        if word.len() > MAX_SYMBOLS_SHOWN {
            lines.push(format!("Depth {depth}: {}…", grammar.spell(&word[..MAX_SYMBOLS_SHOWN])));
            break;
        }
        lines.push(format!("Depth {depth}: {}", grammar.spell(&word)));
        let rewritten = |token: &Token| match token {
            Token::Symbol(id) => grammar.symbols[*id].rule().map_or(vec![*token], <[_]>::to_vec),
            _ => vec![*token],
        };
        word = word.iter().flat_map(rewritten).collect();
    }
    lines
}
