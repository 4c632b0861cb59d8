//! Warnings about a system that can be drawn, but is probably not what was meant.

use super::{
    super::{SUSCEPTIBILITY, TROPISM, skipped},
    command::Command,
    symbol::{Rule, Symbol, SymbolId},
    system::ParametricSystem,
};
use crate::{
    expression::Real,
    parameter::{Values, number::rounded},
};

/// The first of the doubts that there are.
pub fn first(system: &ParametricSystem, values: &Values) -> Option<String> {
    let symbols = || (0..).zip(&system.symbols);
    let is_in_context =
        |id| system.rules().any(|rule| rule.left.contains(&id) || rule.right.contains(&id));
    let unseen = || symbols().filter(|&(id, _)| !is_in_context(id));
    let idle =
        unseen().filter(|(_, symbol)| symbol.command == Command::Nothing && has_no_rules(symbol));
    skipped::warning(values, &idle.map(|(_, symbol)| symbol.letter).collect::<Vec<_>>())
        .or_else(|| symbols().find_map(|(id, symbol)| dead_rule(system, id, symbol)))
        .or_else(|| system.symbols.iter().find_map(odd_probabilities))
        .or_else(|| unseen().find_map(|(_, symbol)| unread_arguments(symbol)))
        .or_else(|| unseen().find_map(|(id, symbol)| forgotten_step(id, symbol)))
        .or_else(|| idle_tropism(values))
}

fn has_no_rules(symbol: &Symbol) -> bool {
    symbol.rules.is_empty() && symbol.interpretations.is_empty()
}

/// Such as the 5 of `+(22,5)`.
fn unread_arguments(symbol: &Symbol) -> Option<String> {
    let is_doubtful =
        symbol.arity > 1 && symbol.command != Command::Nothing && has_no_rules(symbol);
    is_doubtful.then(|| {
        format!(
            "only the first argument of {} is used; decimals follow a point, and a width is !(w)",
            symbol.letter
        )
    })
}

fn dead_rule(system: &ParametricSystem, id: SymbolId, symbol: &Symbol) -> Option<String> {
    let never =
        |rule: &Rule, reason: String| format!("row {} never applies, as {reason}", rule.row);
    let letter = symbol.letter;
    let is_namesake =
        |&(other, own): &(SymbolId, &Symbol)| own.letter == letter && system.produces(other);
    if let Some((_, other)) =
        (0..).zip(&system.symbols).find(is_namesake).filter(|_| !system.produces(id))
    {
        let rule = symbol.rules.first()?;
        let reason = if rule.chance.is_some() && symbol.arity == 0 {
            format!("a number before the arrow is a weight; write {letter}(x) : x = 1 to test one")
        } else {
            format!("{letter} comes with {} arguments and not {}", other.arity, symbol.arity)
        };
        return Some(never(rule, reason));
    }
    for rule in &symbol.rules {
        let mut context = rule.left.iter().chain(&rule.right).map(|&id| system.symbol(id));
        if let Some(ignored) = context.find(|symbol| symbol.is_ignored) {
            return Some(never(rule, format!("{} in its context is ignored", ignored.letter)));
        }
    }
    let certain = symbol.rules.iter().position(Rule::always_applies)?;
    let is_random = symbol.rules[certain].chance.is_some();
    let shadowed =
        symbol.rules[certain + 1..].iter().find(|rule| !is_random || rule.chance.is_none())?;
    Some(never(shadowed, format!("row {} comes first", symbol.rules[certain].row)))
}

fn odd_probabilities(symbol: &Symbol) -> Option<String> {
    let chances = symbol.rules.iter().filter_map(|rule| rule.chance.as_ref());
    let weights: Vec<f64> = chances.map(Real::constant).collect::<Option<_>>()?;
    let total: f64 = weights.iter().sum();
    // Whole numbers are weights, and the book's thirds are 0.33.
    let are_weights = weights.iter().all(|weight| weight.fract() == 0.0);
    // Under several conditions or contexts, the rules of each may add up to 1.
    let is_too_much = total > 1.02 && symbol.rules.iter().all(Rule::always_applies);
    (!are_weights && (total < 0.98 || is_too_much)).then(|| {
        format!(
            "the probabilities of {} add up to {}, so they are scaled to make 1",
            symbol.letter,
            rounded(total, 4)
        )
    })
}

/// Handouts draw with G, and move with b.
fn forgotten_step(id: SymbolId, symbol: &Symbol) -> Option<String> {
    let only_repeats = |rule: &Rule| rule.successor.iter().all(|&made| made == id);
    let is_step = "Gb".contains(symbol.letter) && symbol.rules.iter().all(only_repeats);
    (is_step && symbol.command == Command::Nothing && symbol.interpretations.is_empty()).then(
        || {
            format!(
                "{0} neither draws nor moves; if it should, set `draw` to F{0} or `move` to f{0}",
                symbol.letter
            )
        },
    )
}

fn idle_tropism(values: &Values) -> Option<String> {
    let is_set = values.get(&TROPISM).to_string() != TROPISM.default;
    (is_set && values.number(&SUSCEPTIBILITY) == 0.0)
        .then(|| "the tropism bends nothing while `susceptibility` is 0".into())
}
