//! Which dialect a system is read in, and the spelling of rows that may be of any.

use super::{
    AXIOM, DIALECT, RULES, SUSCEPTIBILITY,
    parametric::syntax::{self, Row},
    rule::Rule,
    text::{outside_brackets, tidy_row, without_comments},
};
use crate::{
    error::Result,
    parameter::{Values, choices},
};

choices! {
    /// Whose conventions the symbols follow.
    pub enum Dialect {
        Auto = "auto",
        Textbook = "textbook",
        Fractint = "fractint",
        Parametric = "parametric",
    }
}

/// The signs that only the parametric dialect gives a meaning.
const PARAMETRIC_SIGNS: &str = "(&^\\/$%{}'!∧’′";
/// A row with more commas than this is not searched for several rules.
const MAX_RULES_A_ROW: usize = 100;

/// How a system is to be read.
pub enum Reading {
    Plain(Source),
    /// With what made `auto` choose this, if it did.
    Parametric {
        reason: Option<String>,
    },
}

/// The text of a plain system.
pub struct Source {
    /// Textbook or Fractint.
    pub dialect: Dialect,
    pub axiom: String,
    pub rules: Vec<String>,
    /// What suggests that it was meant for the parametric dialect.
    pub sign_of_other: Option<String>,
}

impl Reading {
    pub fn of(values: &Values) -> Self {
        let dialect = values.choice(&DIALECT);
        let axiom = values.text(&AXIOM).to_owned();
        let rules = values.get(&RULES).lines();
        let as_typed = Source { dialect, axiom, rules, sign_of_other: None };
        match dialect {
            Dialect::Parametric => Self::Parametric { reason: None },
            Dialect::Fractint => Self::Plain(as_typed),
            Dialect::Textbook => {
                Self::Plain(Source { sign_of_other: as_typed.parametric_sign(), ..as_typed })
            }
            Dialect::Auto => {
                let bare = as_typed.without_remarks();
                let bends = values.number(&SUSCEPTIBILITY) != 0.0;
                match bare.parametric_sign().or(bends.then(|| "tropism".into())) {
                    None => Self::Plain(Source { dialect: Dialect::Textbook, ..bare }),
                    reason => Self::Parametric { reason },
                }
            }
        }
    }
}

impl Source {
    /// Comments and labels are no reason to give up the endless zoom of a plain system.
    fn without_remarks(self) -> Self {
        let bare = |row: &String| {
            let row = without_comments(row);
            row[syntax::label_length(&row)..].trim().to_owned()
        };
        let rules = self.rules.iter().map(bare).filter(|row| !row.is_empty()).collect();
        Self { axiom: without_comments(&self.axiom).replace(' ', ""), rules, ..self }
    }

    fn parametric_sign(&self) -> Option<String> {
        sign_in_word(&self.axiom).or_else(|| self.rules.iter().find_map(|row| sign_in_row(row)))
    }
}

pub fn is_parametric(values: &Values) -> bool {
    matches!(Reading::of(values), Reading::Parametric { .. })
}

fn sign_in_word(word: &str) -> Option<String> {
    if word.contains("/*") {
        return Some("comments".into());
    }
    Some(match word.chars().find(|&c| PARAMETRIC_SIGNS.contains(c))? {
        '(' => "arguments".into(),
        command => format!("`{command}`"),
    })
}

fn sign_in_row(row: &str) -> Option<String> {
    let plain = Rule::parse(row).ok().map(|rule| rule.replacement);
    if let Some(word) = plain.as_ref().filter(|word| !word.contains([':', '=', '>', '→'])) {
        return sign_in_word(word);
    }
    match syntax::row(row) {
        Ok(Row::Rule(rule)) => {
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
    let text = tidy_row(text)?;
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
    match (Rule::parse(row), syntax::row(row)) {
        (Ok(rule), _) if is_plain && syntax::label_length(row) == 0 => Ok(rule.to_string()),
        (Err(_), Err(error)) => Err(error),
        _ => Ok(row.into()),
    }
}
