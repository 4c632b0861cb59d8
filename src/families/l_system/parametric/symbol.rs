//! The symbols of a compiled system, each with its rules.

use super::command::Command;
use crate::expression::Real;

/// The number of a [`Symbol`].
pub type SymbolId = u16;

pub const OPEN: SymbolId = 0;
pub const CLOSE: SymbolId = 1;

/// A letter with a number of arguments. To the rules, `A(x)` and `A(x, y)` are two symbols.
#[derive(Debug)]
pub struct Symbol {
    pub letter: char,
    pub arity: usize,
    pub command: Command,
    /// Whether contexts pass over it.
    pub is_ignored: bool,
    /// In the order in which they are tried.
    pub rules: Vec<Rule>,
    /// The rules that are applied once, for drawing.
    pub interpretations: Vec<Rule>,
}

/// A rule for one symbol. Its variables are the arguments of that symbol, then those of the left
/// context, then those of the right.
#[derive(Debug)]
pub struct Rule {
    /// Counted from 1.
    pub row: usize,
    /// From the nearest symbol toward the root.
    pub left: Vec<SymbolId>,
    pub right: Vec<SymbolId>,
    pub condition: Option<Real>,
    pub chance: Option<Real>,
    pub successor: Vec<SymbolId>,
    /// The arguments of all the successor's modules, in a row.
    pub arguments: Vec<Real>,
    /// The operations that it takes to try it, and to apply it.
    pub cost_to_try: usize,
    pub cost_to_apply: usize,
}

impl Rule {
    pub fn has_context(&self) -> bool {
        !self.left.is_empty() || !self.right.is_empty()
    }

    pub fn always_applies(&self) -> bool {
        !self.has_context() && self.condition.is_none()
    }

    /// Its probability, if that is the same for every module. A rule with none counts as 1.
    pub fn weight(&self) -> Option<f64> {
        self.chance.as_ref().map_or(Some(1.0), Real::constant)
    }
}
