//! The text of an L-system, taken apart for both engines and for the readers of files.
//!
//! A row is read as a [`BareRule`], whose replacement is a run of symbols, or as a [`RuleRow`] in the
//! full notation. Most bare rules can be read both ways, and the dialect says which counts.

mod arrow;
mod bare;
mod brackets;
mod characters;
mod production;

pub use self::{
    arrow::{after_arrow, has_arrow, is_rule, successor, suggests_rule},
    bare::{BareRule, check_branches},
    brackets::outside_brackets,
    characters::{first_name, tidy_word, without_comments},
    production::{Module, Production, RuleRow, axiom, label_length, row},
};
use crate::error::Result;

/// The signs that only the parametric dialect gives a meaning.
const PARAMETRIC_SIGNS: &str = "(&^\\/$%{}'!∧’′";
/// A row with more commas than this is not searched for several rules.
const MAX_RULES_A_ROW: usize = 100;

/// What in a word only the parametric dialect can read, in words for the user.
pub fn sign_in_word(word: &str) -> Option<String> {
    if word.contains("/*") {
        return Some("comments".into());
    }
    Some(match word.chars().find(|&c| PARAMETRIC_SIGNS.contains(c))? {
        '(' => "arguments".into(),
        command => format!("`{command}`"),
    })
}

/// What in a row of the rules only the parametric dialect can read, in words for the user.
pub fn sign_in_row(row: &str) -> Option<String> {
    let plain = BareRule::parse(row).ok().map(|rule| rule.replacement);
    if let Some(word) =
        plain.as_ref().filter(|word| !word.contains([':', '>']) && !suggests_rule(word))
    {
        return sign_in_word(word);
    }
    match production::row(row) {
        Ok(RuleRow::Rule(rule)) => {
            let features = [
                (!rule.predecessor.arguments.is_empty(), "arguments"),
                (!rule.left.is_empty() || !rule.right.is_empty(), "contexts"),
                (rule.condition.is_some(), "conditions"),
                (rule.chance.is_some(), "probabilities"),
                (plain.is_none(), "this form of rule"),
            ];
            let feature = features.iter().find(|(is_used, _)| *is_used);
            feature.map(|(_, name)| (*name).into()).or_else(|| sign_in_word(&plain?))
        }
        Ok(_) => Some(format!("`{}`", row.split([' ', ':']).next().unwrap_or_default())),
        Err(_) => sign_in_word(row),
    }
}

/// Spells a plain rule the usual way, and leaves any other row as it was typed. Several, parted by
/// commas, come back a line each.
pub fn tidy_rules(text: &str) -> Result<String> {
    let text = characters::tidy_row(text)?;
    // Blanking a comment keeps the number of its characters, but not that of its bytes.
    let bare = without_comments(&text);
    let offsets: Vec<usize> = text.char_indices().map(|(at, _)| at).collect();
    let commas = outside_brackets(&bare).filter(|&(_, c)| c == ',').take(MAX_RULES_A_ROW);
    let mut ends: Vec<usize> = commas.map(|(at, _)| offsets[bare[..at].chars().count()]).collect();
    ends.push(text.len());

    let is_row = |text: &str| !text.trim().is_empty() && tidy_one(text).is_ok();
    let mut rows = Vec::new();
    let mut start = 0;
    for pair in ends.windows(2) {
        if is_row(&text[start..pair[0]]) && is_row(&text[pair[0] + 1..pair[1]]) {
            rows.push(tidy_one(&text[start..pair[0]])?);
            start = pair[0] + 1;
        }
    }
    rows.push(tidy_one(&text[start..])?);
    Ok(rows.join("\n"))
}

/// Whatever some dialect can read is accepted, since the dialect may yet be changed.
fn tidy_one(row: &str) -> Result<String> {
    let row = row.trim();
    let is_plain = sign_in_row(row).is_none() && without_comments(row) == row;
    match (BareRule::parse(row), production::row(row)) {
        (Ok(rule), _) if is_plain && label_length(row) == 0 => Ok(rule.to_string()),
        (Err(_), Err(error)) => Err(error),
        _ => Ok(row.into()),
    }
}
