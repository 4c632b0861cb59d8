//! Which dialect a system is read in, and its text as the plain engine takes it.

use super::{
    AXIOM, DIALECT, RULES, SUSCEPTIBILITY,
    notation::{self, BareRule, sign_in_row, sign_in_word, without_comments},
};
use crate::{
    error::{Result, excerpt},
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

/// How a system is to be read.
pub enum DetectedDialect {
    Plain(PlainText),
    /// The reason is what made `auto` choose this dialect, if it did.
    Parametric {
        reason: Option<String>,
    },
}

/// The text of a plain system.
pub struct PlainText {
    /// This is either textbook or Fractint.
    pub dialect: Dialect,
    pub axiom: String,
    rules: Vec<String>,
    /// What suggests that it was meant for the parametric dialect.
    pub sign_of_other: Option<String>,
}

impl DetectedDialect {
    pub fn of(values: &Values) -> Self {
        let dialect = values.choice(&DIALECT);
        let axiom = values.text(&AXIOM).to_owned();
        let rules = values.get(&RULES).lines();
        let as_typed = PlainText { dialect, axiom, rules, sign_of_other: None };
        match dialect {
            Dialect::Parametric => Self::Parametric { reason: None },
            Dialect::Fractint => Self::Plain(as_typed),
            Dialect::Textbook => {
                Self::Plain(PlainText { sign_of_other: as_typed.parametric_sign(), ..as_typed })
            }
            Dialect::Auto => {
                let bare = as_typed.without_remarks();
                let bends = values.number(&SUSCEPTIBILITY) != 0.0;
                match bare.parametric_sign().or(bends.then(|| "tropism".into())) {
                    None => Self::Plain(PlainText { dialect: Dialect::Textbook, ..bare }),
                    reason => Self::Parametric { reason },
                }
            }
        }
    }
}

impl PlainText {
    /// The rules, each for the symbol that it means. The axiom is checked too.
    pub fn parse(&self) -> Result<Vec<BareRule>> {
        // A row that is no plain rule was accepted as a parametric one.
        let parse = |row: &String| {
            BareRule::parse(row).map_err(|_| {
                let cause = format!("`{}` is not a rule of this dialect", excerpt(row));
                RULES.error(cause, "set `dialect` to auto")
            })
        };
        let typed: Vec<BareRule> = self.rules.iter().map(parse).collect::<Result<_>>()?;
        let is_used = |symbol: char| {
            self.axiom.contains(symbol)
                || typed.iter().any(|rule| rule.replacement.contains(symbol))
        };
        let mut rules = typed.clone();
        for rule in &mut rules {
            let capital = rule.symbol.to_ascii_uppercase();
            let capital_is_taken = typed.iter().any(|other| other.symbol == capital);
            let means_capital = rule.either_case && is_used(capital) && !capital_is_taken;
            if means_capital || self.dialect == Dialect::Fractint {
                rule.symbol = capital;
            }
            if "[]".contains(rule.symbol) {
                return Err(RULES.error("a bracket cannot be rewritten", "remove its rule"));
            }
            if notation::suggests_rule(&rule.replacement) && self.dialect == Dialect::Textbook {
                let cause = format!("the rule for {} has a second arrow", rule.symbol);
                return Err(RULES.error(
                    cause,
                    "give each rule a row, or for a condition set `dialect` to auto",
                ));
            }
            notation::check_branches(&rule.replacement).map_err(|error| error.at_key(RULES.key))?;
        }
        notation::check_branches(&self.axiom).map_err(|error| error.at_key(AXIOM.key))?;
        Ok(rules)
    }

    /// Comments and labels are no reason to give up the endless zoom of a plain system.
    fn without_remarks(self) -> Self {
        let bare = |row: &String| {
            let row = without_comments(row);
            row[notation::label_length(&row)..].trim().to_owned()
        };
        let rules = self.rules.iter().map(bare).filter(|row| !row.is_empty()).collect();
        Self { axiom: without_comments(&self.axiom).replace(' ', ""), rules, ..self }
    }

    fn parametric_sign(&self) -> Option<String> {
        sign_in_word(&self.axiom).or_else(|| self.rules.iter().find_map(|row| sign_in_row(row)))
    }
}

pub fn is_parametric(values: &Values) -> bool {
    matches!(DetectedDialect::of(values), DetectedDialect::Parametric { .. })
}
