//! Lindenmayer systems: a word is rewritten again and again, and a turtle draws it.
//!
//! The word is never built. A deterministic system becomes a tree of pieces (`nest`); any other
//! is expanded depth first as it is drawn (`walk`). The turtle starts at the origin, and its step
//! shrinks with the depth so that the figure keeps its size.

mod effects;
mod grammar;
mod growth;
mod nest;
mod rule;
#[cfg(test)]
mod tests;
mod turtle;
mod walk;

use std::sync::Arc;

use effects::{Effects, Span};
use grammar::{Dialect, Grammar, Token};
use turtle::Command;

use crate::{
    error::Result,
    figure::{Detail, Family, Figure, Nesting, Recipe, Theory},
    geometry::direction,
    job::Job,
    parameter::{Kind, Parameter, Values},
};

const TEXTBOOK: &[(&str, &[&str])] = &[("dialect", &["textbook"])];
const WORD: Kind = Kind::Text { tidy: rule::tidy_word, suggestions: &[] };

const AXIOM: Parameter = Parameter::new("axiom", "Axiom", WORD, "F").help("The word at depth 0.");
const RULES: Parameter = Parameter::new(
    "rules",
    "Rules",
    Kind::Lines { tidy: rule::tidy_rules, blank: "X -> X" },
    "F -> F+F--F+F",
)
.help("F -> F+F rewrites every F. With a weight, F (0.7) -> F+F, it is one of several choices.");
const ANGLE: Parameter =
    Parameter::new("angle", "Angle", Kind::angle(1.0), "60").help("How far + and - turn.");
const HEADING: Parameter = Parameter::new("heading", "Heading", Kind::angle(15.0), "0")
    .help("Where the turtle faces at first, counterclockwise from the right.");
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=200), "4")
    .help("Times the rules are applied.");
const DRAW: Parameter =
    Parameter::new("draw", "Draw", WORD, "F").help("Symbols that draw a step.").when(TEXTBOOK);
const MOVE: Parameter = Parameter::new("move", "Move", WORD, "bf")
    .help("Symbols that step without drawing.")
    .when(TEXTBOOK);
const CLOCKWISE: Parameter = Parameter::new("clockwise", "Clockwise", Kind::Toggle, "false")
    .help("Makes + turn right instead of left.");
const DIALECT: Parameter =
    Parameter::new("dialect", "Dialect", Kind::choice::<Dialect>(), "textbook")
        .help("Fractint's turtle ignores letter case and adds G D M \\ / ! @ C < >.");

pub static FAMILY: Family = Family {
    name: "l-system",
    title: "L-system",
    summary: "A word is rewritten by rules, and a turtle draws the result.",
    parameters: &[AXIOM, RULES, ANGLE, HEADING, DEPTH, DRAW, MOVE, CLOCKWISE, DIALECT],
    recipe: |values| Ok(Box::new(LSystem::new(values)?)),
};

/// The recipe for an L-system's drawing.
#[derive(Clone)]
struct LSystem {
    grammar: Arc<Grammar>,
    heading: f64,
    depth: usize,
}

impl LSystem {
    fn new(values: &Values) -> Result<Self> {
        Ok(Self {
            grammar: Arc::new(Grammar::new(values)?),
            heading: values.number(&HEADING),
            depth: values.count(&DEPTH),
        })
    }

    fn effects(&self) -> Effects<'_> {
        Effects::new(&self.grammar, self.depth.max(Span::DEPTH_NEEDED))
    }

    fn check_that_it_draws(&self) -> Result<()> {
        let draws_at = |depth| self.grammar.expected(depth).segments > 0.0;
        if draws_at(self.depth) {
            return Ok(());
        }
        Err(match (self.depth..self.depth + 32).find(|&depth| draws_at(depth)) {
            Some(depth) => DEPTH.error(
                format!("nothing is drawn at depth {}", self.depth),
                format!("raise it to {depth} or more"),
            ),
            None => DRAW.error(
                "nothing is drawn, as the word holds no symbol that draws",
                "use F in the axiom or a rule, or list your own symbols under `draw`",
            ),
        })
    }
}

impl Recipe for LSystem {
    fn theory(&self) -> Theory {
        growth::theory(&self.grammar, self.depth)
    }

    fn is_quick_to_build(&self) -> bool {
        if self.grammar.is_self_similar() {
            return self.grammar.length() * self.depth <= 20_000;
        }
        // A word that is far too long is refused at once.
        !(3e6..=walk::MAX_VISITS).contains(&self.grammar.expected(self.depth).visits)
    }

    fn detail(&self) -> Detail {
        Detail::Stages(&DEPTH)
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        self.check_that_it_draws()?;
        let facing = direction(self.heading);
        if self.grammar.is_self_similar() {
            Ok(Arc::new(nest::Nest::new(&self.effects(), self.depth, facing, job)?))
        } else {
            Ok(Arc::new(walk::Walk::new(self.grammar.clone(), self.depth, facing, seed, job)?))
        }
    }

    /// Many handouts draw with G as well, or with A and B.
    fn warning(&self) -> Option<String> {
        let mut symbols = self.grammar.symbols.iter().enumerate();
        let (_, idle) = symbols.find(|(id, symbol)| {
            let only_repeats = |word: &[Token]| {
                word.len() > 1 && word.iter().all(|token| *token == Token::Symbol(*id))
            };
            symbol.command == Command::Nothing
                && (symbol.name == "G" || symbol.rule().is_some_and(only_repeats))
        })?;
        Some(format!(
            "{} neither draws nor moves; if it should, add it to `draw` or `move`",
            idle.name
        ))
    }

    /// The greatest depth with a few thousand segments, or with many more if the depth before it
    /// has too few.
    fn suitable_depth(&self) -> Option<usize> {
        let mut best: Option<(usize, f64)> = None;
        for depth in 0..=64 {
            let expected = self.grammar.expected(depth);
            let shown = best.map_or(0.0, |(_, segments)| segments);
            let most = if shown < 500.0 { 1e5 } else { 8e3 };
            if shown > 0.0 && (expected.segments > most || expected.visits > 1e3 * most) {
                break;
            }
            if expected.segments > shown {
                best = Some((depth, expected.segments));
            }
        }
        best.map(|(depth, _)| depth)
    }

    fn nesting(&self) -> Option<Nesting> {
        let span = self.grammar.is_self_similar().then(|| self.effects().span(self.depth))??;
        Some(Nesting { ratio: span.ratio, bearing: span.reach.arg().to_degrees() })
    }
}
