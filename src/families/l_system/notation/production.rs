//! One row of a parametric system, taken apart:
//!
//! ```text
//! [label:] [left <] predecessor [> right] [: condition] -> successor [: probability]
//! ```
//!
//! Each part is a range of the row's bytes, so that a mistake can be marked in the row.

use std::ops::Range;

use super::{
    arrow,
    bare::BareRule,
    brackets::{outside_brackets, unmatched},
    characters::without_comments,
};
use crate::{
    error::{Error, Result, excerpt},
    expression::{Expression, Operator, argument, mistake},
};

/// A letter with its arguments: names before the arrow, and expressions after it.
#[derive(Debug)]
pub struct Module<T> {
    pub letter: char,
    pub arguments: Vec<T>,
}

/// A rule as it was typed.
#[derive(Debug)]
pub struct Production {
    pub left: Vec<Module<String>>,
    pub predecessor: Module<String>,
    pub right: Vec<Module<String>>,
    pub condition: Option<Expression>,
    pub successor: Vec<Module<Expression>>,
    pub chance: Option<Expression>,
}

/// What a row of the rules may be.
#[derive(Debug)]
pub enum RuleRow {
    Rule(Box<Production>),
    Define(String, Expression),
    /// The letters that contexts pass over.
    Ignore(String),
    /// The only letters that contexts do not pass over.
    Consider(String),
    /// The rules below are applied once, and only for drawing.
    Interpretation,
    Comment,
}

pub fn row(typed: &str) -> Result<RuleRow> {
    row_as_typed(typed).or_else(|error| {
        // Handouts have a few more ways to write a rule, such as `newF = …` and `F: …`.
        let plain =
            BareRule::parse(typed).ok().filter(|rule| !rule.replacement.contains(['<', '>', '=']));
        plain.and_then(|rule| row_as_typed(&rule.to_string()).ok()).ok_or(error)
    })
}

fn row_as_typed(typed: &str) -> Result<RuleRow> {
    let text = prepared(typed);
    let line = Line(&text);
    let whole = line.trimmed(0..text.len());
    let after = |keyword: &str| {
        let rest = text[whole.clone()].trim_start_matches('#');
        let is_there = rest.get(..keyword.len())?.eq_ignore_ascii_case(keyword);
        is_there.then(|| line.trimmed(whole.end - rest.len() + keyword.len()..whole.end))
    };
    let letters = |part: Range<usize>| text[part].trim_start_matches(':').replace(' ', "");
    Ok(if whole.is_empty() {
        RuleRow::Comment
    } else if let Some(part) = after("define") {
        line.definition(part)?
    } else if let Some(part) = after("ignore") {
        RuleRow::Ignore(letters(part))
    } else if let Some(part) = after("consider") {
        RuleRow::Consider(letters(part))
    } else if after("interpretation").is_some_and(|part| letters(part).is_empty()) {
        RuleRow::Interpretation
    } else if after("axiom").or_else(|| after("ω:")).or_else(|| after("ω :")).is_some() {
        return Err(Error::new("an axiom is not a rule")
            .cure("paste the whole system in one piece, or open it as a text file"));
    } else {
        RuleRow::Rule(line.production(label_length(&text)..whole.end)?.into())
    })
}

pub fn axiom(typed: &str) -> Result<Vec<Module<Expression>>> {
    let text = prepared(typed);
    Line(&text).word(0..text.len())
}

/// The bytes of a label such as `p1:` at the start of a rule. `A : n > 1` has a condition instead.
pub fn label_length(text: &str) -> usize {
    let Some(arrow) = arrow::find(text) else { return 0 };
    let Some((label, head)) = text[..arrow.start].split_once(':') else { return 0 };
    let (name, head) = (label.trim(), head.trim());
    let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || "_ ".contains(c));
    let is_long = name.chars().count() > 1;
    let is_number = name.starts_with(|c: char| c.is_ascii_digit());
    let is_module = head.starts_with(char::is_alphabetic) && outside_brackets(head).count() == 1;
    let is_label = is_long || is_number || is_module || head.contains(':');
    if is_name && is_label && !["", "*"].contains(&head) { label.len() + 1 } else { 0 }
}

/// `typed` without its comments, and with the keyboard's signs for those that a book is set in.
fn prepared(typed: &str) -> String {
    without_comments(typed).replace('∧', "^").replace(['’', '′'], "'").replace('∗', "*")
}

/// The text of one row.
struct Line<'a>(&'a str);

impl Line<'_> {
    fn error(&self, at: usize, cause: &str, cure: &str) -> Error {
        mistake(self.0, self.0[..at].chars().count(), cause, cure)
    }

    fn trimmed(&self, part: Range<usize>) -> Range<usize> {
        let start = part.end - self.0[part.clone()].trim_start().len();
        start..start + self.0[start..part.end].trim_end().len()
    }

    /// The characters of `part` that are outside round brackets, with their places in the row.
    fn outer(&self, part: Range<usize>) -> impl Iterator<Item = (usize, char)> {
        outside_brackets(&self.0[part.clone()]).map(move |(at, c)| (part.start + at, c))
    }

    /// What is before and after the first `sign` in `part`, which may itself start with that sign.
    fn split(&self, part: Range<usize>, sign: char) -> (Range<usize>, Option<Range<usize>>) {
        let part = self.trimmed(part);
        match self.outer(part.clone()).find(|&(at, c)| c == sign && at > part.start) {
            Some((at, _)) => (part.start..at, Some(self.trimmed(at + 1..part.end))),
            None => (part, None),
        }
    }

    fn arrow(&self, part: Range<usize>) -> Option<Range<usize>> {
        let found = arrow::find(&self.0[part.clone()])?;
        Some(part.start + found.start..part.start + found.end)
    }

    fn definition(&self, part: Range<usize>) -> Result<RuleRow> {
        let text = &self.0[part.clone()];
        let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let name = &text[..text.len() - rest.len()];
        if !name.starts_with(char::is_alphabetic) {
            return Err(self.error(part.start, "a name is missing", "write #define r 0.5"));
        }
        let value = part.end - rest.trim_start().trim_start_matches('=').len()..part.end;
        Ok(RuleRow::Define(name.into(), argument::parse(self.0, value)?))
    }

    fn production(&self, part: Range<usize>) -> Result<Production> {
        self.check_round_brackets()?;
        let arrow = self.arrow(part.clone()).ok_or_else(|| {
            Error::new(format!("`{}` has no arrow", excerpt(self.0))).cure("write it like F -> F+F")
        })?;
        let (head, condition) = self.split(part.start..arrow.start, ':');
        let (head, weight) = self.without_weight(head);
        let (left, head) = match self.split(head, '<') {
            (left, Some(rest)) => (Some(left), rest),
            (head, None) => (None, head),
        };
        let (head, right) = self.split(head, '>');
        let colon = self.outer(arrow.end..part.end).find(|&(_, c)| c == ':');
        let end = colon.map_or(part.end, |(at, _)| at);
        let successor = self.trimmed(arrow.end..end);
        let is_erasing = ["*", "ε", "λ"].contains(&&self.0[successor.clone()]);

        let is_given = |part: &Range<usize>| !["", "*"].contains(&self.0[part.clone()].trim());
        let context = |part: Option<Range<usize>>| {
            part.filter(is_given).map_or(Ok(Vec::new()), |part| self.pattern(part))
        };
        if let Some((at, _)) =
            left.clone().and_then(|left| self.outer(left).find(|(_, c)| "[]".contains(*c)))
        {
            return Err(self.error(at, "a left context has no branches", "remove the bracket"));
        }
        let condition = condition.filter(is_given).map(|part| argument::parse(self.0, part));
        let chance = colon.map(|(at, _)| at + 1..part.end).or(weight);
        Ok(Production {
            left: context(left)?,
            predecessor: self.predecessor(head)?,
            right: context(right)?,
            condition: condition.transpose()?,
            successor: if is_erasing { Vec::new() } else { self.word(successor)? },
            chance: chance.map(|part| self.chance(part)).transpose()?,
        })
    }

    /// Parts a head from the weight at its end, which is written `F (0.7)` or `F .7`.
    fn without_weight(&self, head: Range<usize>) -> (Range<usize>, Option<Range<usize>>) {
        let head = self.trimmed(head);
        let text = &self.0[head.clone()];
        let is_numeric = |c: char| c.is_ascii_digit() || "./% ".contains(c);
        let bracketed = text.strip_suffix(')').and_then(|text| text.rsplit_once('('));
        let bare = text.rsplit_once(' ').filter(|(_, number)| number.contains('.'));
        match bracketed.or(bare) {
            Some((before, number))
                if number.chars().all(is_numeric)
                    && number.contains(|c: char| c.is_ascii_digit()) =>
            {
                let end = head.start + before.len();
                (head.start..end, Some(end + 1..end + 1 + number.len()))
            }
            _ => (head, None),
        }
    }

    fn chance(&self, part: Range<usize>) -> Result<Expression> {
        let part = self.trimmed(part);
        if !self.0[part.clone()].ends_with('%') {
            return argument::parse(self.0, part);
        }
        let percent = argument::parse(self.0, part.start..part.end - 1)?;
        Ok(Expression::binary(Operator::Divide, percent, Expression::Number(100.0.into())))
    }

    fn predecessor(&self, part: Range<usize>) -> Result<Module<String>> {
        match <[_; 1]>::try_from(self.pattern(part.clone())?) {
            Ok([module]) if "[]".contains(module.letter) => {
                Err(self.error(part.start, "a bracket cannot be rewritten", "remove its rule"))
            }
            Ok([module]) => Ok(module),
            Err(_) => {
                Err(Error::new(format!("`{}` is not one symbol", excerpt(self.0[part].trim())))
                    .cure("put a single symbol before the arrow, with any context beyond < or >"))
            }
        }
    }

    /// Modules whose arguments are names.
    fn pattern(&self, part: Range<usize>) -> Result<Vec<Module<String>>> {
        self.modules(part, |part| match argument::parse(self.0, part.clone())? {
            Expression::Name(name) => Ok(name),
            _ => Err(self.error(
                part.start,
                "a name must stand here",
                "test its value in a condition, as in A(x) : x = 1",
            )),
        })
    }

    /// Modules whose arguments are expressions, and whose branches are closed.
    fn word(&self, part: Range<usize>) -> Result<Vec<Module<Expression>>> {
        self.check_round_brackets()?;
        if let Some(at) = self.0.find("/*") {
            return Err(self.error(at, "this comment is never closed", "add */ on the same row"));
        }
        if let Some(arrow) = self.arrow(part.clone()) {
            let cure = "give each rule a row, or part them by `;`";
            return Err(self.error(arrow.start, "there is a second arrow", cure));
        }
        self.check_pairs(&mut self.outer(part.clone()), ['[', ']'])?;
        self.modules(part, |part| argument::parse(self.0, part))
    }

    fn check_round_brackets(&self) -> Result<()> {
        self.check_pairs(&mut self.0.char_indices(), ['(', ')'])
    }

    fn check_pairs(
        &self,
        signs: &mut dyn Iterator<Item = (usize, char)>,
        pair: [char; 2],
    ) -> Result<()> {
        let Some((at, sign)) = unmatched(signs, pair) else { return Ok(()) };
        Err(if sign == pair[0] {
            self.error(at, &format!("this {sign} is never closed"), "add its bracket")
        } else {
            self.error(
                at,
                &format!("this {sign} has no {}", pair[0]),
                "remove it or add its bracket",
            )
        })
    }

    fn modules<T>(
        &self,
        part: Range<usize>,
        read: impl Fn(Range<usize>) -> Result<T>,
    ) -> Result<Vec<Module<T>>> {
        let mut modules = Vec::new();
        let mut rest = self.trimmed(part);
        while let Some(first) = self.0[rest.clone()].chars().next() {
            let (letter, length) = match first {
                '(' => {
                    let cure = "put them after one letter, as in F(1, 2)";
                    return Err(self.error(rest.start, "these arguments belong to nothing", cure));
                }
                '@' if self.0[rest.clone()].starts_with("@v") => ('$', 2),
                '@' => {
                    let cure = "remove it, or set `dialect` to fractint if it scales the step";
                    return Err(self.error(
                        rest.start,
                        "of the commands with @, only @v is known",
                        cure,
                    ));
                }
                _ => (first, first.len_utf8()),
            };
            rest = self.trimmed(rest.start + length..rest.end);
            let mut arguments = Vec::new();
            if self.0[rest.clone()].starts_with('(') && !"[]".contains(letter) {
                let (parts, end) = self.arguments(rest.clone());
                arguments = parts.into_iter().map(&read).collect::<Result<_>>()?;
                rest = self.trimmed(end..rest.end);
            }
            modules.push(Module { letter, arguments });
        }
        Ok(modules)
    }

    /// Each argument in the round brackets that `part` starts with, and the place after those.
    fn arguments(&self, part: Range<usize>) -> (Vec<Range<usize>>, usize) {
        let mut arguments = Vec::new();
        let mut start = part.start + 1;
        let mut open = 0;
        for (at, sign) in self.0[part.clone()].char_indices() {
            let at = part.start + at;
            open += i32::from(sign == '(') - i32::from(sign == ')');
            if open == 0 || open == 1 && sign == ',' {
                let is_bare =
                    open == 0 && arguments.is_empty() && self.0[start..at].trim().is_empty();
                if !is_bare {
                    arguments.push(start..at);
                }
                start = at + 1;
            }
            if open == 0 {
                break;
            }
        }
        (arguments, start)
    }
}
