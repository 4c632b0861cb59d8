//! The characters of a formula, as a keyboard would give them, and errors that point at one.

use std::ops::Range;

use crate::error::{Error, Result};

const MAX_LENGTH: usize = 20_000;
const MAX_NESTING: usize = 32;
/// Bounds the depth of a statement's tree, which is walked by recursion.
const MAX_OPERANDS: usize = 500;

const SUPERSCRIPTS: [(char, char); 11] = [
    ('⁰', '0'),
    ('¹', '1'),
    ('²', '2'),
    ('³', '3'),
    ('⁴', '4'),
    ('⁵', '5'),
    ('⁶', '6'),
    ('⁷', '7'),
    ('⁸', '8'),
    ('⁹', '9'),
    ('⁻', '-'),
];

/// Whether a word processor may have put `c` where a minus was typed.
pub fn is_dash(c: char) -> bool {
    matches!(c, '\u{2010}'..='\u{2015}' | '−' | '﹣' | '－')
}

/// An error that is marked at the character of `text` with this `index`, and quotes what is around it.
pub fn mistake(text: &str, index: usize, cause: &str, cure: &str) -> Error {
    const CONTEXT: usize = 12;
    let part = |from: usize, to: usize| text.chars().take(to).skip(from).collect::<String>();
    let before = part(index.saturating_sub(CONTEXT), index);
    let before = before.trim_start();
    let dots = if index > CONTEXT { "…" } else { "" };
    Error::new(format!("{cause} at `{dots}{before}▸{}`", part(index, index + CONTEXT / 2)))
        .cure(cure)
        .marking(index)
}

/// A place in a text that is being parsed.
pub struct Scanner<'a> {
    text: &'a str,
    /// Each character in its plain form, with the index of the one in `text` that it comes from.
    plain: Vec<(char, usize)>,
    /// The index in `plain` of the next one.
    pub at: usize,
    /// The index in `text` of the character after the last one that is scanned.
    end: usize,
    nesting: usize,
    operands: usize,
}

impl<'a> Scanner<'a> {
    /// A scanner for those characters of `text` that pass `is_kept`, in lower case.
    pub fn new(text: &'a str, is_kept: fn(char) -> bool) -> Result<Self> {
        let mut scanner = Self::of_part(text, 0..text.len(), is_kept)?;
        for (c, _) in &mut scanner.plain {
            *c = c.to_lowercase().next().unwrap_or(*c);
        }
        Ok(scanner)
    }

    /// A scanner for some bytes of `text`, which keeps the case of their letters.
    pub fn of_part(text: &'a str, part: Range<usize>, is_kept: fn(char) -> bool) -> Result<Self> {
        let first = text[..part.start].chars().count();
        let typed: Vec<char> = text[part].chars().collect();
        if typed.len() > MAX_LENGTH {
            return Err(Error::new("the formula is too long")
                .cure(format!("keep it under {MAX_LENGTH} characters")));
        }
        let raised = |index: usize| {
            SUPERSCRIPTS.iter().find(|(c, _)| typed.get(index) == Some(c)).map(|&(_, plain)| plain)
        };
        let mut plain = Vec::new();
        for (index, &c) in typed.iter().enumerate().filter(|&(_, &c)| is_kept(c)) {
            let spelled = match (c, raised(index)) {
                (_, Some(digit)) => {
                    let opening = if raised(index.wrapping_sub(1)).is_none() { "^(" } else { "" };
                    let closing = if raised(index + 1).is_none() { ")" } else { "" };
                    format!("{opening}{digit}{closing}")
                }
                ('×' | '·' | '∗' | '⋅', _) => "*".into(),
                ('÷' | '⁄', _) => "/".into(),
                ('π', _) => " pi ".into(),
                ('√', _) => " sqrt ".into(),
                ('≤', _) => "<=".into(),
                ('≥', _) => ">=".into(),
                ('≠', _) => "!=".into(),
                ('\n', _) => ";".into(),
                _ if is_dash(c) => "-".into(),
                _ => c.into(),
            };
            plain.extend(spelled.chars().map(|c| (c, first + index)));
        }
        Ok(Self { text, plain, at: 0, end: first + typed.len(), nesting: 0, operands: 0 })
    }

    fn rest(&self) -> impl Iterator<Item = char> + Clone {
        self.plain[self.at..].iter().map(|&(c, _)| c)
    }

    /// The next character that is not blank.
    pub fn peek(&mut self) -> Option<char> {
        self.at += self.rest().take_while(|c| c.is_whitespace()).count();
        self.rest().next()
    }

    /// Whether `signs` come next.
    pub fn sees(&mut self, signs: &str) -> bool {
        self.peek();
        self.rest().take(signs.len()).eq(signs.chars())
    }

    /// Passes `signs` if they come next.
    pub fn take(&mut self, signs: &str) -> bool {
        let is_next = self.sees(signs);
        self.at += if is_next { signs.len() } else { 0 };
        is_next
    }

    /// Passes the first of the `choices` that comes next, and gives what it stands for.
    pub fn take_any<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(signs, _)| self.take(signs)).map(|&(_, meaning)| meaning)
    }

    /// Passes a closing sign, which must come next.
    pub fn close(&mut self, sign: &str) -> Result<()> {
        if self.take(sign) {
            Ok(())
        } else {
            Err(self.error(&format!("`{sign}` is missing"), "add it"))
        }
    }

    /// The name that comes next, without passing it; empty if none does.
    pub fn word(&mut self) -> String {
        if !self.peek().is_some_and(|c| c.is_alphabetic() || c == '_') {
            return String::new();
        }
        self.rest().take_while(|&c| c.is_alphanumeric() || c == '_').collect()
    }

    /// Passes `word`, which comes next.
    pub fn pass(&mut self, word: &str) {
        self.at += word.chars().count();
    }

    /// Passes `word` if it is the whole of the next name.
    pub fn take_word(&mut self, word: &str) -> bool {
        self.word() == word && self.take(word)
    }

    /// Passes the number that comes next, if one does.
    pub fn number(&mut self) -> Option<f64> {
        self.peek();
        let mut literal: String =
            self.rest().take_while(|&c| c.is_ascii_digit() || c == '.').collect();
        let after: String = self.rest().skip(literal.len()).take(8).collect();
        if let Some(exponent) = after.strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            let unused = digits.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            if unused < digits.len() {
                literal.push_str(&after[..after.len() - unused]);
            }
        }
        let value = literal.parse().ok()?;
        self.at += literal.len();
        Some(value)
    }

    pub fn begin_statement(&mut self) {
        self.operands = 0;
    }

    /// Notes that one more operand is read.
    pub fn count_operand(&mut self) -> Result<()> {
        self.operands += 1;
        if self.operands > MAX_OPERANDS {
            let cause = format!("a statement has over {MAX_OPERANDS} terms");
            return Err(self.error(&cause, "split it in several"));
        }
        Ok(())
    }

    /// Notes that something nested begins. [`Self::leave`] must follow.
    pub fn enter(&mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            let cause = format!("this nests over {MAX_NESTING} deep");
            return Err(self.error(&cause, "give a part a name of its own"));
        }
        Ok(())
    }

    pub fn leave(&mut self) {
        self.nesting -= 1;
    }

    /// The error for a place where a value should begin.
    pub fn missing_value(&mut self) -> Error {
        self.error("a value is missing", "add a number or a name")
    }

    /// The error for a place where a statement should end.
    pub fn unexpected(&mut self) -> Error {
        match self.peek() {
            Some(')') => self.error("this `)` closes nothing", "remove it, or add a `(`"),
            Some(c) => {
                self.error(&format!("`{c}` cannot stand here"), "remove it, or add an operator")
            }
            None => self.missing_value(),
        }
    }

    /// An error that is marked at the next character, and quotes the text around it.
    pub fn error(&mut self, cause: &str, cure: &str) -> Error {
        self.peek();
        let index = self.plain.get(self.at).map_or(self.end, |&(_, index)| index);
        mistake(self.text, index, cause, cure)
    }
}
