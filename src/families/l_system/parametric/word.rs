//! A word of modules, held as two flat lists: two bytes for a module and eight for an argument.

use super::{
    command::Command,
    symbol::{CLOSE, OPEN, Symbol, SymbolId},
};
use crate::parameter::number;

#[derive(Debug, Clone, Default)]
pub struct Word {
    pub symbols: Vec<SymbolId>,
    /// The arguments of all the modules, in a row.
    pub arguments: Vec<f64>,
}

impl Word {
    /// Each module's symbol, by its number and itself, and its arguments.
    pub fn modules<'a>(
        &'a self,
        alphabet: &'a [Symbol],
    ) -> impl Iterator<Item = (SymbolId, &'a Symbol, &'a [f64])> {
        let mut rest = &self.arguments[..];
        self.symbols.iter().map(move |&id| {
            let symbol = &alphabet[usize::from(id)];
            let (own, later) = rest.split_at(symbol.arity);
            rest = later;
            (id, symbol, own)
        })
    }

    #[inline]
    pub fn push(&mut self, id: SymbolId, arguments: &[f64]) {
        self.symbols.push(id);
        for &argument in arguments {
            self.arguments.push(argument);
        }
    }

    /// The word without each `%` and the rest of its branch.
    pub fn cut(&self, alphabet: &[Symbol]) -> Self {
        let mut kept = Self::default();
        // While a branch is being cut: how many branches are open within it.
        let mut cutting: Option<usize> = None;
        for (id, symbol, arguments) in self.modules(alphabet) {
            cutting = match (cutting, id) {
                (None, _) if symbol.command == Command::Cut => Some(0),
                (None, _) | (Some(0), CLOSE) => None,
                (Some(open), OPEN) => Some(open + 1),
                (Some(open), CLOSE) => Some(open - 1),
                _ => cutting,
            };
            if cutting.is_none() {
                kept.push(id, arguments);
            }
        }
        kept
    }

    /// The first `most` modules as they are written, with six figures to a number.
    pub fn spell(&self, alphabet: &[Symbol], most: usize) -> String {
        let mut text = String::new();
        for (_, symbol, arguments) in self.modules(alphabet).take(most) {
            text.push(symbol.letter);
            if !arguments.is_empty() {
                let arguments: Vec<String> = arguments.iter().copied().map(number::short).collect();
                text.extend(["(", &arguments.join(","), ")"]);
            }
        }
        if self.symbols.len() > most {
            text.push('…');
        }
        text
    }
}
