//! Rules for a lone symbol, such as `F -> F+F`, as handouts print them and people paste them.

use std::fmt;

use super::{arrow, brackets::unmatched, characters::tidy_word};
use crate::{
    error::{Error, Result, excerpt},
    parameter::number,
};

/// One rule as it was typed: a symbol, and the word that replaces it.
#[derive(Debug, Clone, PartialEq)]
pub struct BareRule {
    pub symbol: char,
    /// Whether it is written `newf`, which courses use for the rule of F as well as for that of f.
    pub either_case: bool,
    pub weight: Option<f64>,
    pub replacement: String,
}

impl BareRule {
    pub fn parse(text: &str) -> Result<Self> {
        let text = tidy_word(text)?;
        let (left, replacement) = arrow::split_bare(&text).ok_or_else(|| {
            Error::new(format!("`{}` has no arrow", excerpt(&text))).cure("write it like F -> F+F")
        })?;
        let (name, weight) = match left.strip_suffix(')').and_then(|left| left.split_once('(')) {
            Some((name, weight)) => (name, Some(parse_weight(weight)?)),
            None => (left, None),
        };
        let renewed = ["new", "New", "NEW"].iter().find_map(|prefix| name.strip_prefix(prefix));
        let mut letters = renewed.unwrap_or(name).chars();
        let (Some(symbol), None) = (letters.next(), letters.next()) else {
            return Err(Error::new(format!("`{}` is not one symbol", excerpt(name)))
                .cure("put a single symbol before the arrow"));
        };
        let either_case = renewed.is_some() && symbol.is_lowercase();
        Ok(Self { symbol, either_case, weight, replacement: replacement.to_owned() })
    }
}

impl fmt::Display for BareRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.either_case { "new" } else { "" }, self.symbol)?;
        if let Some(weight) = self.weight {
            write!(f, " ({})", number::format(weight))?;
        }
        f.write_str(format!(" -> {}", self.replacement).trim_end())
    }
}

/// Refuses a word of bare symbols whose branches are not all closed.
pub fn check_branches(word: &str) -> Result<()> {
    let quoted = excerpt(word);
    match unmatched(&mut word.chars().enumerate(), ['[', ']']) {
        None => Ok(()),
        Some((_, '[')) => {
            Err(Error::new(format!("a [ in `{quoted}` is never closed")).cure("add its bracket ]"))
        }
        Some((index, _)) => {
            Err(Error::new(format!("the ] at place {} of `{quoted}` has no [", index + 1))
                .cure("remove it or add its bracket"))
        }
    }
}

fn parse_weight(text: &str) -> Result<f64> {
    let weight = match text.strip_suffix('%') {
        Some(percent) => number::parse(percent)? / 100.0,
        None => number::parse(text)?,
    };
    if (0.0..=1e9).contains(&weight) {
        return Ok(weight);
    }
    Err(Error::new(format!("the weight {} is out of range", excerpt(text))).cure("use 0 to 1e9"))
}

#[cfg(test)]
mod tests {
    use super::{super::tidy_rules, *};

    #[test]
    fn pasted_rules_read_like_typed_ones() {
        for text in
            ["X->-F+Y", "X → −F + Y", "X = –F+Y", "newX = -F+Y", "Х –> -F+У", "X\u{a0}⟶ —F+Y"]
        {
            assert_eq!(tidy_rules(text).unwrap(), "X -> -F+Y", "{text}");
        }
        assert_eq!(tidy_rules("F (0,7) = FF, F(30%) = ").unwrap(), "F (0.7) -> FF\nF (0.3) ->");
        assert_eq!(tidy_rules("- -> +").unwrap(), "- -> +");
    }

    #[test]
    fn a_rule_needs_one_symbol_and_an_arrow() {
        assert!(BareRule::parse("F+F").unwrap_err().to_string().contains("no arrow"));
        assert!(BareRule::parse("FF -> F").unwrap_err().to_string().contains("not one symbol"));
    }
}
