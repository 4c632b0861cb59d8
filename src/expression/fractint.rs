//! Fractint's formula language, without its comments.
//!
//! Blanks mean nothing, even in a name. `|z|` is the square of the modulus, `-z^2` is (−z)², powers
//! group from the left, and `&&` is no tighter than `||`.

use super::{
    Expression, Function, Operator, Statement,
    scanner::Scanner,
    textbook::{COMPARISONS, FACTORS, SIGNS},
};
use crate::{error::Result, geometry::point};

const FUNCTIONS: [(&str, Function); 30] = [
    ("real", Function::Re),
    ("imag", Function::Im),
    ("cabs", Function::Modulus),
    ("abs", Function::Fold),
    ("conj", Function::Conj),
    ("flip", Function::Flip),
    ("sqr", Function::Square),
    ("sqrt", Function::Sqrt),
    ("exp", Function::Exp),
    ("log", Function::Ln),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("cosxx", Function::ConjCos),
    ("tan", Function::Tan),
    ("cotan", Function::Cot),
    ("sinh", Function::Sinh),
    ("cosh", Function::Cosh),
    ("tanh", Function::Tanh),
    ("cotanh", Function::Coth),
    ("asin", Function::Asin),
    ("acos", Function::Acos),
    ("atan", Function::Atan),
    ("asinh", Function::Asinh),
    ("acosh", Function::Acosh),
    ("atanh", Function::Atanh),
    ("floor", Function::Floor),
    ("ceil", Function::Ceil),
    ("round", Function::Round),
    ("trunc", Function::Trunc),
    // Each pixel has a seed of its own here, so that pixels may be drawn in any order.
    ("srand", Function::Zero),
];
/// These can be chosen for `fn1` to `fn4`, but in a formula they are ordinary names.
const ONLY_CHOSEN: [(&str, Function); 4] = [
    ("ident", Function::Identity),
    ("recip", Function::Reciprocal),
    ("zero", Function::Zero),
    ("one", Function::One),
];
/// The operators between operands, from the loosest.
const LEVELS: [&[(&str, Operator)]; 5] = [
    &[("&&", Operator::And), ("||", Operator::Or)],
    &COMPARISONS,
    &SIGNS,
    &FACTORS,
    &[("^", Operator::Power)],
];

/// What `fn1` to `fn4` stand for.
pub type Chosen = [Function; 4];

pub const USUAL_FUNCTIONS: Chosen =
    [Function::Sin, Function::Square, Function::Sinh, Function::Cosh];

/// The function that `name` chooses.
pub fn choosable(name: &str) -> Option<Function> {
    FUNCTIONS
        .iter()
        .chain(&ONLY_CHOSEN)
        .find(|(own, _)| *own == name)
        .map(|&(_, function)| function)
}

/// The statements of `text`, which are parted by commas.
pub fn statements(text: &str, chosen: Chosen) -> Result<Vec<Statement>> {
    let scanner = Scanner::new(text, |c| c == '\n' || !c.is_whitespace() && c != '\\')?;
    let mut parser = Parser { scanner, chosen };
    let statements = parser.block()?;
    if parser.scanner.peek().is_some() {
        return Err(parser.scanner.error("no `if` is open", "remove this word, or add one"));
    }
    Ok(statements)
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    chosen: Chosen,
}

impl Parser<'_> {
    /// The statements up to the end, or up to a word that belongs to an `if` around them.
    fn block(&mut self) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            while self.scanner.take(",") || self.scanner.take(";") {}
            let word = self.scanner.word();
            if self.scanner.peek().is_none() || ["else", "elseif", "endif"].contains(&word.as_str())
            {
                return Ok(statements);
            }
            self.scanner.begin_statement();
            if self.scanner.take_word("if") {
                self.scanner.enter()?;
                statements.push(self.branches()?);
                self.scanner.leave();
                continue;
            }
            statements.push(Statement::Value(self.expression()?));
            if self.scanner.peek().is_some_and(|c| c != ',' && c != ';') {
                return Err(self.scanner.unexpected());
            }
        }
    }

    /// What follows `if`, to its `endif`.
    fn branches(&mut self) -> Result<Statement> {
        const MAX_BRANCHES: usize = 200;
        let first = (self.bracketed()?, self.block()?);
        let mut later = Vec::new();
        while later.len() < MAX_BRANCHES && self.scanner.take_word("elseif") {
            self.scanner.begin_statement();
            later.push((self.bracketed()?, self.block()?));
        }
        let last = if self.scanner.take_word("else") { self.block()? } else { Vec::new() };
        self.scanner.close("endif")?;
        let branch = |(condition, then), otherwise| Statement::If { condition, then, otherwise };
        Ok(branch(first, later.into_iter().rfold(last, |rest, own| vec![branch(own, rest)])))
    }

    fn bracketed(&mut self) -> Result<Expression> {
        self.scanner.close("(")?;
        let start = self.scanner.at;
        if let Some(pair) = self.pair() {
            return Ok(pair);
        }
        self.scanner.at = start;
        let inner = self.expression()?;
        self.scanner.close(")")?;
        Ok(inner)
    }

    /// The rest of a number such as `(1,-2)`.
    fn pair(&mut self) -> Option<Expression> {
        let mut part = |end: &str| {
            let sign = if self.scanner.take("-") { -1.0 } else { 1.0 };
            self.scanner.number().filter(|_| self.scanner.take(end)).map(|size| sign * size)
        };
        Some(Expression::Number(point(part(",")?, part(")")?)))
    }

    fn expression(&mut self) -> Result<Expression> {
        self.scanner.enter()?;
        let expression = self.level(0);
        self.scanner.leave();
        expression
    }

    fn level(&mut self, level: usize) -> Result<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let mut left = self.level(level + 1)?;
        while let Some(operator) = self.scanner.take_any(operators) {
            left = Expression::binary(operator, left, self.level(level + 1)?);
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Expression> {
        self.scanner.count_operand()?;
        if self.scanner.take("-") {
            // Negating a number would give its imaginary zero a sign.
            return Ok(match self.scanner.number() {
                Some(size) => Expression::Number(point(-size, 0.0)),
                None => Expression::call(Function::Negate, self.operand()?),
            });
        }
        if let Some(number) = self.scanner.number() {
            return Ok(Expression::Number(point(number, 0.0)));
        }
        if self.scanner.sees("(") {
            return self.bracketed();
        }
        if self.scanner.take("|") {
            let inner = self.expression()?;
            self.scanner.close("|")?;
            return Ok(Expression::call(Function::Norm, inner));
        }
        let word = self.scanner.word();
        if word.is_empty() {
            return Err(self.scanner.missing_value());
        }
        self.scanner.pass(&word);
        let chosen = ["fn1", "fn2", "fn3", "fn4"].into_iter().zip(self.chosen);
        match FUNCTIONS.into_iter().chain(chosen).find(|(name, _)| *name == word) {
            Some((_, function)) => Ok(Expression::call(function, self.bracketed()?)),
            None if !self.scanner.sees("==") && self.scanner.take("=") => {
                Ok(Expression::Assign(word, self.expression()?.into()))
            }
            None => Ok(Expression::Name(word)),
        }
    }
}
