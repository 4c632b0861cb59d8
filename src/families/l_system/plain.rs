//! A system of bare symbols in the plane, whose word is never built.
//!
//! A deterministic one becomes a tree of pieces (`nest`); any other is expanded depth first as it is
//! drawn (`walk`). The turtle starts at the origin, and its step shrinks with the depth so that the
//! figure keeps its size.

mod effects;
pub mod grammar;
pub mod growth;
mod limit;
mod nest;
mod stack;
#[cfg(test)]
mod tests;
pub mod turtle;
mod walk;

use std::sync::Arc;

use self::{
    effects::{Effects, Span},
    grammar::{Grammar, Token},
    turtle::Command,
};
use super::{
    DEPTH, GENERATIONS, HEADING,
    dialect::{Dialect, PlainText},
    no_symbol_draws, skipped,
};
use crate::{
    error::{Error, Result, Setting, naming},
    figure::{
        Detail, Facts, Figure, Nesting, Recipe, Shapes, Theory,
        abilities::Depths,
        limit::{Limit, Magnifiable},
    },
    geometry::{Viewport, direction, hull},
    job::Job,
    parameter::Values,
};

/// The recipe for the drawing of a system with bare symbols.
pub struct PlainSystem {
    grammar: Arc<Grammar>,
    heading: f64,
    depth: usize,
    values: Values,
    dialect: Dialect,
    /// What suggests that the rules were meant for the parametric dialect.
    sign_of_other: Option<String>,
}

impl PlainSystem {
    pub fn new(values: &Values, source: &PlainText) -> Result<Self> {
        Ok(Self {
            grammar: Arc::new(Grammar::new(values, source)?),
            heading: values.number(&HEADING),
            depth: values.count(&DEPTH),
            values: values.clone(),
            dialect: source.dialect,
            sign_of_other: source.sign_of_other.clone(),
        })
    }

    fn effects(&self) -> Effects<'_> {
        Effects::new(&self.grammar, self.depth.max(Span::DEPTH_NEEDED))
    }

    /// The figure at one depth, which is at most the recipe's own.
    fn stage(&self, depth: usize, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        let facing = direction(self.heading);
        if self.grammar.is_self_similar() {
            Ok(Arc::new(nest::Nest::new(&self.effects(), depth, facing, job)?))
        } else {
            Ok(Arc::new(walk::Walk::new(self.grammar.clone(), depth, facing, seed, job)?))
        }
    }

    /// Many handouts draw with G as well, or with A and B.
    fn forgotten_step(&self) -> Option<String> {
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

    fn skipped_command(&self) -> Option<String> {
        let idle = self.grammar.symbols.iter().filter(|symbol| {
            self.dialect == Dialect::Textbook
                && symbol.command == Command::Nothing
                && symbol.choices.is_empty()
        });
        let letters: Vec<char> = idle.flat_map(|symbol| symbol.name.chars()).collect();
        skipped::warning(&self.values, &letters)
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
            None => no_symbol_draws(),
        })
    }

    fn seconds_to_build(&self) -> f64 {
        if self.grammar.is_self_similar() {
            return 1e-4 * (self.grammar.length() * self.depth) as f64;
        }
        let visits = self.grammar.expected(self.depth).visits;
        // A word that is far too long is refused at once.
        if visits <= walk::MAX_VISITS { 1e-7 * visits } else { 0.0 }
    }

    fn nesting(&self) -> Option<Nesting> {
        let span = self.grammar.is_self_similar().then(|| self.effects().span(self.depth))??;
        Some(Nesting { ratio: span.ratio, bearing: span.reach.arg().to_degrees() })
    }
}

impl Recipe for PlainSystem {
    fn facts(&self) -> Facts {
        Facts {
            is_random: self.grammar.is_stochastic(),
            seconds_to_build: self.seconds_to_build(),
            // A deeper stack has other stages in its rows, so its depth must not follow a zoom.
            nesting: self.nesting().filter(|_| !self.values.is_on(&GENERATIONS)),
            ..Facts::new(Detail::Stages(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        growth::theory(&self.grammar, self.depth)
    }

    fn build(&self, seed: u64, job: &Job) -> Result<Arc<dyn Figure>> {
        self.check_that_it_draws()?;
        if !self.values.is_on(&GENERATIONS) {
            return self.stage(self.depth, seed, job);
        }
        let drawn =
            (0..=self.depth).rev().filter(|&depth| self.grammar.expected(depth).segments > 0.0);
        let stages = drawn.take(stack::MAX_STAGES).map(|depth| self.stage(depth, seed, job));
        Ok(Arc::new(stack::Stack::new(stages.collect::<Result<_>>()?)))
    }

    fn warning(&self) -> Option<String> {
        if let Some(sign) = &self.sign_of_other {
            return Some(format!(
                "the textbook dialect does not know {sign}; set `dialect` to auto to have it read"
            ));
        }
        self.forgotten_step().or_else(|| self.skipped_command())
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        let scales = self.grammar.has(|command| matches!(command, Command::Scale(_)));
        let gets_finer = self.nesting().is_some() || scales && self.grammar.is_self_similar();
        gets_finer.then_some(self)
    }

    fn depths(&self) -> Option<&dyn Depths> {
        Some(self)
    }
}

impl Magnifiable for PlainSystem {
    fn limit(&self, seed: u64, viewport: &Viewport, job: &Job) -> Result<Box<dyn Limit>> {
        let depth = limit::depth_for_counting(self.effects().span(self.depth));
        let effects = Effects::new(&self.grammar, depth.max(Span::DEPTH_NEEDED));
        let deep =
            nest::Nest::new(&effects, depth, direction(self.heading), job).map_err(|error| {
                if error.is_canceled() {
                    return error;
                }
                Error::new("the system is too intricate to magnify").cure(naming(
                    "use ",
                    Setting::Method,
                    " boxes",
                ))
            })?;
        // The two stages may stand at different scales, so the deep one is given this one's width.
        self.check_that_it_draws()?;
        let shown = self.stage(self.depth, seed, job)?.outline(viewport.camera);
        let width = hull::diameter(&deep.outline(viewport.camera));
        let pixel = viewport.pixel().to_f64() * width / hull::diameter(&shown);
        let octaves = limit::octaves_above_steps(width / deep.grain());
        Ok(deep.assembly().limit_to(octaves, pixel, seed))
    }
}

impl Depths for PlainSystem {
    fn first_drawn(&self) -> usize {
        (0..self.depth)
            .find(|&depth| self.grammar.expected(depth).segments > 0.0)
            .unwrap_or(self.depth)
    }

    /// The greatest depth with a few thousand segments, or with many more if the depth before it
    /// has too few.
    fn suitable(&self) -> Option<usize> {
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
}
