//! Where the expansion of each symbol leaves the turtle, at every depth, without expanding it.
//!
//! One pass over the rules gives each depth from the one before.

use super::{
    grammar::{Grammar, Token},
    turtle::{Command, Turtle},
};
use crate::geometry::Point;

/// The net move and turn of every symbol at every depth.
pub struct Effects<'a> {
    pub grammar: &'a Grammar,
    /// By depth, then symbol, then whether the turtle starts mirrored.
    ends: Vec<Vec<[Turtle; 2]>>,
}

/// A part of the path that grows in step with the whole figure, and so sets its scale and bearing.
#[derive(Debug, Clone, Copy)]
pub struct Span {
    /// In steps of the turtle.
    pub reach: Point,
    /// Its growth with each depth.
    pub ratio: f64,
}

impl Span {
    /// Deep enough for the first depths' irregularities to have died away.
    pub const DEPTH_NEEDED: usize = 48;
}

impl<'a> Effects<'a> {
    /// `grammar` must be self-similar.
    pub fn new(grammar: &'a Grammar, deepest: usize) -> Self {
        let alone = |command| {
            [false, true].map(|mirrored| {
                let mut turtle = Turtle::new(mirrored);
                turtle.act(command);
                turtle
            })
        };
        let first = grammar.symbols.iter().map(|symbol| alone(symbol.command)).collect();
        let mut effects = Self { grammar, ends: vec![first] };
        let mirrors = grammar.has(|command| command == Command::Mirror);
        for depth in 0..deepest {
            let deeper = grammar.symbols.iter().zip(&effects.ends[0]).map(|(symbol, &alone)| {
                let Some(word) = symbol.rule() else { return alone };
                let end = |mirrored| effects.trace(word, depth, mirrored, |_, _| ());
                if mirrors { [end(false), end(true)] } else { [end(false); 2] }
            });
            effects.ends.push(deeper.collect());
        }
        effects
    }

    /// Walks a word whose symbols are each expanded to `depth`, showing `meet` every symbol and
    /// the turtle that starts on it. Gives the turtle at the end.
    pub fn trace(
        &self,
        word: &[Token],
        depth: usize,
        mirrored: bool,
        mut meet: impl FnMut(usize, &Turtle),
    ) -> Turtle {
        let heading = self.grammar.heading();
        let mut turtle = Turtle::new(mirrored);
        let mut saved = Vec::new();
        for token in word {
            match *token {
                Token::Save => saved.push(turtle),
                Token::Restore => turtle = saved.pop().unwrap_or(turtle),
                Token::Symbol(id) => {
                    meet(id, &turtle);
                    turtle.follow(&self.ends[depth][id][usize::from(turtle.mirrored)], heading);
                }
            }
        }
        turtle
    }

    /// The net move of the axiom or, if that comes back near its start, of the symbol that goes
    /// farthest. None if it does not grow.
    pub fn span(&self, depth: usize) -> Option<Span> {
        let reach = |word: &[Token], depth| self.trace(word, depth, false, |_, _| ()).at;
        let far = |word: &[Token]| reach(word, Span::DEPTH_NEEDED).norm();
        let symbols = (0..self.grammar.symbols.len()).map(|id| [Token::Symbol(id)]);
        let farthest = symbols.max_by(|a, b| far(a).total_cmp(&far(b)))?;
        let axiom = &self.grammar.axiom[..];
        let word = if far(axiom) > 0.5 * far(&farthest) { axiom } else { &farthest };

        let half = Span::DEPTH_NEEDED / 2;
        let ratio = (far(word) / reach(word, half).norm()).powf(1.0 / half as f64);
        let reach = reach(word, depth);
        // At the first depths the turtle may not have moved yet.
        let reach = if reach.norm() > 1e-6 { reach } else { Point::ONE };
        (ratio.is_finite() && ratio > 1.05 && reach.is_finite()).then_some(Span { reach, ratio })
    }
}
