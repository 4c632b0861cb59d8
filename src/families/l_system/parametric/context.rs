//! Matching contexts, which follow the tree and not the string.
//!
//! Two passes link each module to its neighbors in the tree, so a match takes as many steps as its
//! pattern has modules, however much lies between them.

use super::{
    symbol::{CLOSE, OPEN, Rule, SymbolId},
    system::ParametricSystem,
    word::Word,
};

/// An index at which a word has no module.
const NOWHERE: u32 = u32::MAX;

/// The places that can be reached from one module of a word.
#[derive(Clone, Copy)]
struct Links {
    /// The index of its first argument.
    arguments: u32,
    /// The next module toward the root that is not ignored.
    parent: u32,
    /// The first module from here on that is not ignored.
    ahead: u32,
    /// The first module from here on that is neither ignored nor in a side branch.
    along: u32,
    /// The `]` that ends the branch which it is in.
    end: u32,
}

/// A word, ready to have contexts looked up in it.
pub struct Contexts<'a> {
    system: &'a ParametricSystem,
    word: &'a Word,
    links: Vec<Links>,
}

impl<'a> Contexts<'a> {
    pub fn new(system: &'a ParametricSystem, word: &'a Word) -> Self {
        let mut links = Vec::with_capacity(word.symbols.len());
        let mut forks = Vec::new();
        let mut parent = NOWHERE;
        let mut arguments = 0;
        for (index, (id, symbol, _)) in (0..).zip(word.modules(&system.symbols)) {
            links.push(Links { arguments, parent, ahead: NOWHERE, along: NOWHERE, end: NOWHERE });
            arguments += symbol.arity as u32;
            match id {
                OPEN => forks.push(parent),
                CLOSE => parent = forks.pop().unwrap_or(NOWHERE),
                _ if !symbol.is_ignored => parent = index,
                _ => {}
            }
        }

        let mut beyond_branches = Vec::new();
        let [mut ahead, mut along, mut end] = [NOWHERE; 3];
        for (index, (link, &id)) in links.iter_mut().zip(&word.symbols).enumerate().rev() {
            let index = index as u32;
            match id {
                CLOSE => {
                    beyond_branches.push([along, end]);
                    [along, end] = [index; 2];
                }
                OPEN => [along, end] = beyond_branches.pop().unwrap_or([NOWHERE; 2]),
                _ if system.symbol(id).is_ignored => {}
                _ => along = index,
            }
            if !system.symbol(id).is_ignored {
                ahead = index;
            }
            *link = Links { ahead, along, end, ..*link };
        }
        Self { system, word, links }
    }

    /// Whether both contexts of `rule` surround the module at `index`. Adds their arguments to
    /// `variables`.
    pub fn matches(&self, rule: &Rule, index: usize, variables: &mut Vec<f64>) -> bool {
        let left =
            |at: usize, &wanted: &SymbolId| self.take(self.links[at].parent, wanted, variables);
        if rule.left.iter().try_fold(index, left).is_none() {
            return false;
        }
        let right = |at: usize, &wanted: &SymbolId| {
            let next = self.links.get(at + 1)?;
            let place = match wanted {
                OPEN => next.ahead,
                CLOSE => next.end,
                _ => next.along,
            };
            self.take(place, wanted, variables)
        };
        rule.right.iter().try_fold(index, right).is_some()
    }

    /// `place`, if the `wanted` symbol stands there.
    fn take(&self, place: u32, wanted: SymbolId, variables: &mut Vec<f64>) -> Option<usize> {
        let place = place as usize;
        if *self.word.symbols.get(place)? != wanted {
            return None;
        }
        let arguments = &self.word.arguments[self.links[place].arguments as usize..];
        variables.extend_from_slice(&arguments[..self.system.symbol(wanted).arity]);
        Some(place)
    }
}
