//! The arrow between a symbol and what replaces it, in all the ways that it is written.

use std::ops::Range;

use super::brackets::outside_brackets;

/// The arrows that people type. They alone are looked for where an arrow would be a surprise, since
/// the rarer ones also adorn comments and may serve as idle symbols.
const USUAL: [&str; 3] = ["-->", "->", "→"];
/// The arrows of grammars, fonts and word processors. The last is Word's, from Wingdings.
const RARE: [&str; 9] = ["::=", ":=", "==>", "=>", "⟶", "⇒", "↦", "➔", "\u{f0e0}"];
/// A long arrow as it is copied from a PDF. It marks a rule as taken from a book, and so parametric.
const FROM_PDF: [&str; 1] = ["-→"];
/// Signs that are an arrow only straight after a lone symbol, as in `F = FF`.
const AFTER_A_SYMBOL: [&str; 2] = ["=", ":"];

/// What follows the first arrow in `lists` that `text` starts with.
fn after_any<'a>(lists: &[&[&str]], text: &'a str) -> Option<&'a str> {
    lists.iter().copied().flatten().find_map(|arrow| text.strip_prefix(arrow))
}

/// What follows the arrow that `text` starts with; none if it starts with no arrow.
pub fn after_arrow(text: &str) -> Option<&str> {
    after_any(&[&USUAL, &FROM_PDF, &RARE], text)
}

/// Whether `text` holds an arrow of any kind, and not merely an `=`.
pub fn has_arrow(text: &str) -> bool {
    USUAL.iter().chain(&RARE).any(|arrow| text.contains(arrow))
}

pub fn starts_with_usual(text: &str) -> bool {
    after_any(&[&USUAL], text).is_some()
}

/// Whether `text` holds one of the usual arrows or an `=`, and so may well be a rule.
pub fn suggests_rule(text: &str) -> bool {
    text.contains('=') || USUAL.iter().any(|arrow| text.contains(arrow))
}

/// The head and the replacement of a rule with a lone symbol for its head. That symbol may itself
/// look like an arrow, so the search starts after it.
pub fn split_bare(text: &str) -> Option<(&str, &str)> {
    text.char_indices().skip(1).find_map(|(at, _)| {
        let replacement = after_any(&[&USUAL, &RARE, &AFTER_A_SYMBOL], &text[at..])?;
        Some((&text[..at], replacement))
    })
}

/// The bytes of the arrow in a rule that may have a condition: the first arrow outside round
/// brackets or, failing that, the last `=` which is no part of a comparison.
pub fn find(text: &str) -> Option<Range<usize>> {
    let first_sign = text.len() - text.trim_start().len();
    let places = || outside_brackets(text).map(|(at, _)| at).filter(|&at| at > first_sign);
    let arrow_at = |at: usize| Some(at..text.len() - after_arrow(&text[at..])?.len());
    let is_lone_equals = |&at: &usize| {
        text[at..].starts_with('=')
            && !text[at..].starts_with("==")
            && !text[..at].ends_with(['<', '>', '=', '!'])
    };
    let last_equals = || places().filter(is_lone_equals).last().map(|at| at..at + 1);
    places().find_map(arrow_at).or_else(last_equals)
}

/// What stands after the arrow of `text`; none if it has no arrow, and so is no rule.
pub fn successor(text: &str) -> Option<&str> {
    find(text).map(|arrow| &text[arrow.end..])
}

/// Whether `text` has the arrow of a rule, whatever else may be wrong with it.
pub fn is_rule(text: &str) -> bool {
    find(text).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_arrow_parts_a_rule_at_the_same_place_for_every_reader() {
        for arrow in USUAL.iter().chain(&RARE) {
            let rule = format!("F{arrow}-F");
            assert_eq!(split_bare(&rule), Some(("F", "-F")), "{rule}");
            assert_eq!(successor(&rule), Some("-F"), "{rule}");
            assert!(has_arrow(&rule), "{rule}");
        }
    }

    #[test]
    fn a_comparison_is_no_arrow() {
        assert_eq!(successor("A(x) : x = 1 = B"), Some(" B"));
        assert_eq!(successor("A(x) : x == 1 -> B(x=2)"), Some(" B(x=2)"));
        assert_eq!(successor("A(x) : x >= 1"), None);
    }
}
