//! The similarity dimension of an L-system: ln N / ln r, where the segments multiply by N and the
//! figure's diameter by r with each depth. Both are read off the shapes of great depths.

use super::{
    effects::Effects,
    grammar::{Grammar, Symbol, Token},
    limit,
    nest::ShapeBuilder,
    turtle::Command,
};
use crate::{
    figure::{Certainty, SimilarityDimension, Theory},
    geometry::hull,
    job::Job,
    parameter::number::rounded,
};

/// The depths that are compared are multiples of this, so that growth which repeats with a short
/// period is met in the same phase.
const PERIOD: usize = 24;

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
        let effects = Effects::new(grammar, limit::DEPTH_NEEDED.max(5 * PERIOD));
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

/// How the drawing of a word grows with each depth, in the limit.
#[derive(Clone, Copy)]
struct Rates {
    /// The factors N and r.
    segments: f64,
    diameter: f64,
    is_straight: bool,
}

impl Rates {
    /// None if the word draws nothing, or does not grow geometrically.
    fn of(word: &[Token], builder: &mut ShapeBuilder) -> Option<Self> {
        let mut counts = Vec::new();
        let mut diameters = Vec::new();
        let mut is_straight = true;
        for step in 1..=5 {
            let Ok(Some(shape)) = builder.word(word, step * PERIOD, false) else { break };
            let shape = &builder.shapes[shape];
            let diameter = hull::diameter(&shape.hull);
            is_straight = hull::area(&shape.hull) <= 1e-12 * diameter * diameter;
            counts.push(shape.segments);
            diameters.push(diameter);
        }
        let rates = Self { segments: factor(&counts)?, diameter: factor(&diameters)?, is_straight };
        (rates.segments > 1.0 && rates.diameter > 1.0).then_some(rates)
    }

    fn space(self) -> usize {
        if self.is_straight { 1 } else { 2 }
    }

    fn dimension(self) -> f64 {
        self.segments.log(self.diameter).min(self.space() as f64)
    }
}

fn in_the_limit(effects: &Effects) -> Theory {
    let job = Job::default();
    let mut builder = ShapeBuilder::new(effects, &job).hurried();
    let Some(whole) = Rates::of(&effects.grammar.axiom, &mut builder) else {
        return Theory::unknown(
            "The growth is not geometric, so there is no similarity dimension.",
        );
    };
    let symbols: Vec<(usize, Rates)> = (0..effects.grammar.symbols.len())
        .filter_map(|id| Some((id, Rates::of(&[Token::Symbol(id)], &mut builder)?)))
        .collect();

    // The whole may have its N from one symbol and its r from another, which means nothing.
    let roughest = symbols.iter().max_by(|a, b| a.1.dimension().total_cmp(&b.1.dimension()));
    if let Some(&(id, rates)) = roughest
        && rates.dimension() > whole.dimension() + 1e-4
    {
        let name = &effects.grammar.symbols[id].name;
        let derivation = format!(
            "The symbols grow at different rates. None is rougher than {name}, with N = {} and r = {}",
            rounded(rates.segments, 4),
            rounded(rates.diameter, 4)
        );
        return Theory::new(rates.dimension(), Certainty::UpperBound, derivation);
    }
    let leading = symbols.iter().filter(|(_, rates)| rates.segments > 0.999 * whole.segments);
    let ids: Vec<usize> = leading.map(|(id, _)| *id).collect();
    let proof = || {
        let part = limit::self_similar_part(effects, &ids, whole.diameter);
        !ids.is_empty() && part.is_some_and(|part| part.is_free_of_overlap())
    };
    SimilarityDimension::of_copies(whole.segments, whole.diameter).theory(whole.space(), proof)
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
