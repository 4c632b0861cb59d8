//! Warnings about a system that can be drawn, but is probably not what was meant.

use super::{
    super::{
        RULES, SUSCEPTIBILITY, TROPISM,
        dialect::skipped_commands,
        text::{first_name, without_comments},
    },
    syntax::label_length,
    system::{Rule, Symbol, SymbolId, System},
    turtle::Command,
};
use crate::parameter::{Values, number::rounded};

/// The first of the doubts that there are.
pub fn first(system: &System, values: &Values) -> Option<String> {
    let symbols = || (0..).zip(&system.symbols);
    let is_in_context =
        |id| system.rules().any(|rule| rule.left.contains(&id) || rule.right.contains(&id));
    let idle = symbols().filter(|&(id, symbol)| is_idle(symbol) && !is_in_context(id));
    long_name(system, values)
        .or_else(|| skipped_commands(idle.map(|(_, symbol)| symbol.letter)))
        .or_else(|| symbols().find_map(|(id, symbol)| dead_rule(system, id, symbol)))
        .or_else(|| system.symbols.iter().find_map(odd_probabilities))
        .or_else(|| {
            symbols()
                .find_map(|(id, symbol)| forgotten_step(id, symbol).filter(|_| !is_in_context(id)))
        })
        .or_else(|| idle_tropism(values))
}

fn is_idle(symbol: &Symbol) -> bool {
    symbol.command == Command::Nothing
        && symbol.rules.is_empty()
        && symbol.interpretations.is_empty()
}

/// A run of letters that mean nothing one by one, such as `Sphere`.
fn long_name(system: &System, values: &Values) -> Option<String> {
    let is_unknown =
        |letter| system.symbols.iter().any(|symbol| symbol.letter == letter && is_idle(symbol));
    values.get(&RULES).lines().iter().find_map(|row| {
        let row = without_comments(row);
        let name = first_name(&row[label_length(&row)..]).filter(|_| !row.trim_start().starts_with('#'))?;
        name.chars()
            .filter(|letter| letter.is_lowercase() && *letter != 'f')
            .all(is_unknown)
            .then(|| format!("`{name}` is read letter by letter; a module is one letter, and a comment goes in /* */"))
    })
}

fn dead_rule(system: &System, id: SymbolId, symbol: &Symbol) -> Option<String> {
    let never =
        |rule: &Rule, reason: String| format!("row {} never applies, as {reason}", rule.row);
    let letter = symbol.letter;
    let is_namesake =
        |&(other, own): &(SymbolId, &Symbol)| own.letter == letter && system.produces(other);
    if let Some((_, other)) =
        (0..).zip(&system.symbols).find(is_namesake).filter(|_| !system.produces(id))
    {
        let reason =
            format!("{letter} comes with {} arguments and not {}", other.arity, symbol.arity);
        return Some(never(symbol.rules.first()?, reason));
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
    let fixed = |rule: &Rule| rule.chance.as_ref().filter(|_| rule.always_applies())?.constant();
    let weights: Vec<f64> = symbol.rules.iter().map(fixed).collect::<Option<_>>()?;
    let total: f64 = weights.iter().sum();
    // Whole numbers are weights, and the book's thirds are 0.33.
    let are_weights = weights.iter().all(|weight| weight.fract() == 0.0);
    (!are_weights && (total - 1.0).abs() > 0.02).then(|| {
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
