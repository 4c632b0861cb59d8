//! Rewriting all the modules of a word at once, step after step, within limits.

use super::{
    super::{DEPTH, RULES},
    command::Command,
    context::Contexts,
    symbol::{Rule, Symbol},
    system::ParametricSystem,
    word::Word,
};
use crate::{
    error::{Error, Place, Result},
    figure::{amount, random::RandomKey},
    job::Job,
};

/// The most modules in a word, and the most arguments.
pub const MAX_MODULES: usize = 50_000_000;
/// The work allowed over all the steps, as a multiple of the longest word allowed.
const WORK_A_MODULE: usize = 10;
const CHECK_INTERVAL: usize = 4096;

/// A system's word at one depth, which can be taken to the next.
pub struct Rewriter<'a> {
    system: &'a ParametricSystem,
    pub word: Word,
    pub depth: usize,
    key: RandomKey,
    max_modules: usize,
    /// The modules read and the operations done so far.
    work: usize,
    job: Job,
}

impl<'a> Rewriter<'a> {
    pub fn new(system: &'a ParametricSystem, seed: u64, max_modules: usize, job: &Job) -> Self {
        let word = system.axiom.cut(&system.symbols);
        Self {
            system,
            word,
            depth: 0,
            key: RandomKey::new(seed),
            max_modules,
            work: 0,
            job: job.clone(),
        }
    }

    pub fn step(&mut self) -> Result<()> {
        self.word = self.rewritten(|symbol| &symbol.rules)?;
        self.depth += 1;
        Ok(())
    }

    pub fn step_to(&mut self, depth: usize) -> Result<()> {
        (self.depth..depth).try_for_each(|_| self.step())
    }

    /// Gives `read` the word as the turtle gets it.
    pub fn interpreted<T>(&mut self, read: impl FnOnce(&Word) -> Result<T>) -> Result<T> {
        if self.system.symbols.iter().all(|symbol| symbol.interpretations.is_empty()) {
            return read(&self.word);
        }
        read(&self.rewritten(|symbol| &symbol.interpretations)?)
    }

    fn rewritten(&mut self, rules_of: fn(&Symbol) -> &[Rule]) -> Result<Word> {
        let Self { system, word, .. } = &*self;
        let has_contexts = system.rules().any(Rule::has_context);
        let mut chooser = Chooser {
            contexts: has_contexts.then(|| Contexts::new(system, word)),
            key: self.key.child(self.depth as u64),
            variables: Vec::new(),
            candidates: Vec::new(),
            work: self.work + word.symbols.len(),
        };
        let mut next = Word::default();
        for (index, (id, symbol, own)) in word.modules(&system.symbols).enumerate() {
            if index.is_multiple_of(CHECK_INTERVAL) {
                self.job.check()?;
                self.check_limits(&next, chooser.work)?;
            }
            let rules = rules_of(symbol);
            let chosen = if rules.is_empty() { None } else { chooser.choose(rules, index, own)? };
            let Some(rule) = chosen else {
                next.push(id, own);
                continue;
            };
            next.symbols.extend_from_slice(&rule.successor);
            for argument in &rule.arguments {
                let value = argument.value(&chooser.variables);
                if !value.is_finite() {
                    let cause = format!("at depth {} an argument comes to {value}", self.depth + 1);
                    return Err(fault(rule, cause, "guard its divisions and roots by a condition"));
                }
                next.arguments.push(value);
            }
            chooser.work += rule.cost_to_apply;
            self.check_limits(&next, chooser.work)?;
        }
        self.check_limits(&next, chooser.work)?;
        let work = chooser.work;
        drop(chooser);
        self.work = work;
        let has_cuts = self.system.has(|command| command == Command::Cut);
        Ok(if has_cuts { next.cut(&self.system.symbols) } else { next })
    }

    #[inline]
    fn check_limits(&self, next: &Word, work: usize) -> Result<()> {
        let length = next.symbols.len().max(next.arguments.len());
        if length <= self.max_modules && work <= WORK_A_MODULE * self.max_modules {
            return Ok(());
        }
        let cause = if length > self.max_modules {
            format!("the word has over {} modules or arguments", amount(self.max_modules as f64))
        } else {
            format!(
                "the rewriting takes over {} operations",
                amount((WORK_A_MODULE * self.max_modules) as f64)
            )
        };
        Err(DEPTH.error(
            format!("at depth {} {cause}", self.depth + 1),
            format!("lower it to {}", self.depth),
        ))
    }
}

fn fault(rule: &Rule, cause: String, cure: &str) -> Error {
    Error::new(cause).cure(cure).at(Place::Row(rule.row)).at_key(RULES.key)
}

/// Finds the rule for each module of one word.
struct Chooser<'a> {
    contexts: Option<Contexts<'a>>,
    key: RandomKey,
    /// Those of the rule that was tried last.
    variables: Vec<f64>,
    /// The rules to draw lots among, each with its weight.
    candidates: Vec<(&'a Rule, f64)>,
    work: usize,
}

impl<'a> Chooser<'a> {
    /// The first rule that applies or, if that has a probability, one of all such rules that do.
    fn choose(&mut self, rules: &'a [Rule], index: usize, own: &[f64]) -> Result<Option<&'a Rule>> {
        self.candidates.clear();
        for rule in rules {
            // Rules without a context do not compete with those that have one.
            let competes = |&(first, _): &(&Rule, f64)| {
                rule.chance.is_some() && rule.has_context() == first.has_context()
            };
            if !self.candidates.first().is_none_or(competes) || !self.applies(rule, index, own) {
                continue;
            }
            let Some(chance) = &rule.chance else { return Ok(Some(rule)) };
            let weight = chance.value(&self.variables);
            if !(0.0..=1e100).contains(&weight) {
                return Err(fault(
                    rule,
                    format!("the probability comes to {weight}"),
                    "use 0 to 1",
                ));
            }
            if weight > 0.0 {
                self.candidates.push((rule, weight));
            }
        }
        let total: f64 = self.candidates.iter().map(|(_, weight)| weight).sum();
        let mut rest = total * self.key.child(index as u64).unit();
        let drawn = self.candidates.iter().find(|(_, weight)| {
            rest -= weight;
            rest < 0.0
        });
        let drawn = drawn.or(self.candidates.last()).map(|&(rule, _)| rule);
        // Trying it again brings back its variables.
        Ok(drawn.filter(|rule| self.applies(rule, index, own)))
    }

    fn applies(&mut self, rule: &Rule, index: usize, own: &[f64]) -> bool {
        self.work += rule.cost_to_try;
        self.variables.clear();
        self.variables.extend_from_slice(own);
        let variables = &mut self.variables;
        self.contexts.as_ref().is_none_or(|contexts| contexts.matches(rule, index, variables))
            && rule.condition.as_ref().is_none_or(|condition| condition.value(variables) != 0.0)
    }
}
