//! Warnings about symbols that the turtle passes over, but that look as if they were meant to act.

use super::{
    AXIOM, RULES,
    notation::{first_name, label_length, without_comments},
};
use crate::parameter::Values;

/// `idle` are the symbols that are no command, and that no rule reads.
pub fn warning(values: &Values, idle: &[char]) -> Option<String> {
    long_name(values, idle).or_else(|| signs(idle))
}

/// A run of letters that mean nothing one by one, such as `Sphere`.
fn long_name(values: &Values, idle: &[char]) -> Option<String> {
    let mut rows = values.get(&RULES).lines();
    rows.push(values.text(&AXIOM).into());
    let bare = rows.iter().map(|row| without_comments(row));
    let mut names = bare
        .filter_map(|row| first_name(&row[label_length(&row)..]).filter(|_| !row.starts_with('#')));
    let is_meaningless = |name: &String| {
        name.chars()
            .filter(|letter| letter.is_lowercase() && !"bf".contains(*letter))
            .all(|letter| idle.contains(&letter))
    };
    let name = names.find(is_meaningless)?;
    Some(format!(
        "`{name}` is read letter by letter; a symbol is one letter, and a comment goes in /* */"
    ))
}

fn signs(idle: &[char]) -> Option<String> {
    let mut signs: Vec<char> = idle.iter().copied().filter(|c| !c.is_alphabetic()).collect();
    signs.sort_unstable();
    signs.dedup();
    let cure = if signs.contains(&'~') {
        "there are no ready-made surfaces, so draw one in { }"
    } else if signs.iter().any(|&c| c.is_ascii_digit() || "@<>".contains(c)) {
        "a number goes in brackets, as in +(30), unless `dialect` is fractint"
    } else {
        "remove what is not needed"
    };
    let listed: Vec<String> = signs.iter().take(8).map(|sign| format!("`{sign}`")).collect();
    (!signs.is_empty()).then(|| format!("the turtle skips {}; {cure}", listed.join(" ")))
}
