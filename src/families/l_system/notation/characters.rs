//! The characters of words and rules, before any dialect gives them a meaning.

use std::collections::HashSet;

use super::{arrow, brackets::outside_brackets};
use crate::error::{Error, Result};

const MAX_WORD_LENGTH: usize = 10_000;

/// Drops blanks, and turns typeset signs and look-alike letters into those of the keyboard.
pub fn tidy_word(text: &str) -> Result<String> {
    Ok(tidy_row(text)?.replace(' ', ""))
}

/// Turns typeset signs and look-alike letters into those of the keyboard, and each run of blanks
/// into one.
pub fn tidy_row(text: &str) -> Result<String> {
    const LOOK_ALIKES: &str = "АВСЕНКМОРТХУаеорсхуΑΒΕΗΚΜΝΟΡΤΧΥΖ＋［］";
    const LATIN: &str = "ABCEHKMOPTXYaeopcxyABEHKMNOPTXYZ+[]";
    let keyboard = |c: char| match LOOK_ALIKES.chars().position(|alike| alike == c) {
        Some(index) => char::from(LATIN.as_bytes()[index]),
        None if crate::expression::is_dash(c) => '-',
        None => c,
    };
    let visible = text.replace(['\u{200b}', '\u{feff}', '\u{ad}'], "");
    let plain = |c: char| if c.is_ascii() { c } else { keyboard(c) };
    let parts: Vec<String> =
        visible.split_whitespace().map(|part| part.chars().map(plain).collect()).collect();
    if parts.iter().any(|part| part.contains(char::is_control)) {
        return Err(Error::new("it holds a control character").cure("type it again"));
    }
    if parts.iter().map(String::len).sum::<usize>() > MAX_WORD_LENGTH {
        return Err(Error::new("the word is too long")
            .cure(format!("keep it under {MAX_WORD_LENGTH} symbols")));
    }
    Ok(parts.join(" "))
}

/// `text` with blanks in place of its comments, so that all else stays where it was.
///
/// A comment is `/* … */`, or the rest of a line after `//` or `#`. Those two are also turtle
/// commands, so they count only at the start of a line, or between a blank and some words.
pub fn without_comments(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let Some(length) = comment_length(&kept, rest) else {
            kept.push(next);
            rest = &rest[next.len_utf8()..];
            continue;
        };
        kept.extend(rest[..length].chars().map(|c| if c == '\n' { c } else { ' ' }));
        rest = &rest[length..];
    }
    kept
}

/// The bytes of the comment that `rest` starts with, if it starts with one.
fn comment_length(before: &str, rest: &str) -> Option<usize> {
    /// How far from its start a comment is searched for words.
    const GLANCE: usize = 80;
    if let Some(inside) = rest.strip_prefix("/*") {
        // One that is never closed is left for the parser to refuse.
        return inside.find("*/").map(|end| end + 4);
    }
    let after = rest.strip_prefix("//").or_else(|| rest.strip_prefix('#'))?;
    let glance: String = after.chars().take(GLANCE).take_while(|&c| c != '\n').collect();
    let is_directive = ["define", "ignore", "consider", "include"]
        .iter()
        .any(|name| rest.starts_with('#') && glance.to_lowercase().starts_with(name));
    let line_before = before.trim_end_matches([' ', '\t']);
    let is_comment = if !line_before.is_empty() && !line_before.ends_with('\n') {
        before.ends_with([' ', '\t']) && starts_with_prose(&glance)
    } else if rest.starts_with('#') {
        let next = glance.trim_start();
        let is_rule_for_command =
            next.starts_with('(') || next.starts_with("= ") || arrow::starts_with_usual(next);
        !is_rule_for_command
    } else {
        // Two rolls and a word, below a rule, are the second line of that rule.
        let is_word = glance.contains(char::is_alphabetic)
            && (!glance.starts_with(' ')
                || glance.trim_start().starts_with(['[', '+', '&', '^', '\'', '’']))
            && !glance.contains(['>', ':'])
            && !arrow::suggests_rule(&glance)
            && first_name(&glance).is_none();
        !is_word || !(before.contains('>') || arrow::suggests_rule(before))
    };
    (is_comment && !is_directive).then(|| rest.find('\n').unwrap_or(rest.len()))
}

/// Whether the letters before the first turtle sign read as words, rather than as modules.
fn starts_with_prose(text: &str) -> bool {
    let end =
        text.find(|c: char| !c.is_alphanumeric() && !" ,.:".contains(c)).unwrap_or(text.len());
    let mut words: Vec<&str> = text[..end].split(' ').collect();
    if text[end..].starts_with('(') {
        words.pop();
    }
    words.retain(|word| word.chars().count() > 1);
    let letters = words.concat();
    let count = |is_wanted: fn(&char) -> bool| {
        letters.chars().filter(is_wanted).collect::<HashSet<_>>().len()
    };
    count(char::is_ascii_lowercase) >= 3
        || count(char::is_ascii_uppercase) >= 6
        || count(|c| c.is_alphabetic() && !c.is_ascii()) >= 2
}

/// The first run of letters outside round brackets that reads as a word of English or as a long name,
/// rather than as modules.
pub fn first_name(text: &str) -> Option<String> {
    let mut letters = String::new();
    for (_, c) in outside_brackets(&text.replace('(', " (")).chain([(0, ' ')]) {
        if c.is_alphabetic() {
            letters.push(c);
            continue;
        }
        let small: HashSet<char> = letters.chars().filter(|c| c.is_lowercase()).collect();
        let has_vowel = letters.to_lowercase().contains(['a', 'e', 'i', 'o', 'u']);
        if small.len() >= 3 && has_vowel {
            return Some(letters);
        }
        letters.clear();
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_told_from_rolls_and_widths() {
        for (text, kept) in [
            ("F -> F /* Fast */ F", "F->FF"),
            ("A -> F // the stem", "A->F"),
            ("A -> F # grows on", "A->F"),
            ("// F\n# F\n#define a 1", "#definea1"),
            ("A -> F // [&FL!A] #(width) f", "A->F//[&FL!A]#(width)f"),
            ("A -> F\n///'[&FL]\n// A -> [F]", "A->F///'[&FL]"),
            ("A -> F // [&F] /* two */ // Right(30) // go on", "A->F//[&F]//Right(30)"),
            ("A -> F // KOCH CURVE\nA -> F // 科赫曲线", "A->FA->F"),
            ("// Fig. 1.24 (a)\nA -> F\n/////A\n// ABOP p. 8 (1990)", "A->F/////A"),
            ("#(w) -> #(2*w)", "#(w)->#(2*w)"),
        ] {
            assert_eq!(tidy_word(&without_comments(text)).unwrap(), kept);
        }
    }
}
