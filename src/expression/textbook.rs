//! Formulas as a textbook writes them: `z² + c`, `c sin z`, `2i`, `|z| > 2`.
//!
//! From the loosest to the tightest: `=`, `or`, `and`, `not`, comparisons, sums, products, signs and
//! powers. A product needs no sign, and a function no brackets.

use super::{Expression, Function, Operator, Statement, scanner::Scanner};
use crate::{error::Result, geometry::point};

const FUNCTIONS: [(&str, Function); 38] = [
    ("re", Function::Re),
    ("real", Function::Re),
    ("im", Function::Im),
    ("imag", Function::Im),
    ("abs", Function::Modulus),
    ("arg", Function::Arg),
    ("conj", Function::Conj),
    ("sign", Function::Sign),
    ("sgn", Function::Sign),
    ("sqrt", Function::Sqrt),
    ("exp", Function::Exp),
    ("ln", Function::Ln),
    ("log", Function::Ln),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
    ("tan", Function::Tan),
    ("cot", Function::Cot),
    ("sinh", Function::Sinh),
    ("cosh", Function::Cosh),
    ("tanh", Function::Tanh),
    ("coth", Function::Coth),
    ("asin", Function::Asin),
    ("acos", Function::Acos),
    ("atan", Function::Atan),
    ("arcsin", Function::Asin),
    ("arccos", Function::Acos),
    ("arctan", Function::Atan),
    ("asinh", Function::Asinh),
    ("acosh", Function::Acosh),
    ("atanh", Function::Atanh),
    ("floor", Function::Floor),
    ("ceil", Function::Ceil),
    ("round", Function::Round),
    ("trunc", Function::Trunc),
    ("sqr", Function::Square),
    ("inv", Function::Reciprocal),
    ("tg", Function::Tan),
    ("ctg", Function::Cot),
];
pub(super) const OF_TWO: [(&str, Operator); 4] = [
    ("min", Operator::Min),
    ("max", Operator::Max),
    ("mod", Operator::Modulo),
    ("pow", Operator::Power),
];
pub(super) const COMPARISONS: [(&str, Operator); 6] = [
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("==", Operator::Equal),
    ("!=", Operator::Unequal),
    ("<", Operator::Less),
    (">", Operator::Greater),
];
pub(super) const SIGNS: [(&str, Operator); 2] = [("+", Operator::Add), ("-", Operator::Subtract)];
pub(super) const FACTORS: [(&str, Operator); 2] =
    [("*", Operator::Multiply), ("/", Operator::Divide)];
/// Functions that the language lacks, with what to write for each. They would pass for products.
const MISSING: [(&str, &str); 6] = [
    ("log10", "ln(z)/ln(10)"),
    ("log2", "ln(z)/ln(2)"),
    ("sec", "1/cos(z)"),
    ("csc", "1/sin(z)"),
    ("cosec", "1/sin(z)"),
    ("cbrt", "z^(1/3)"),
];
const KEYWORDS: [&str; 6] = ["and", "or", "not", "then", "else", "mod"];

/// The statements of `text`, parted by `;`. `letters` are its variables, which may be run together
/// with each other or with one more letter, as in `xy` and `az`.
pub fn statements(text: &str, letters: &str) -> Result<Vec<Statement>> {
    let mut parser = Parser::new(text, letters)?;
    let mut statements = Vec::new();
    loop {
        while parser.scanner.take(";") {}
        if parser.scanner.peek().is_none() && !statements.is_empty() {
            return Ok(statements);
        }
        statements.push(Statement::Value(parser.statement()?));
        // A comma before a digit was meant as a decimal mark.
        if parser.scanner.take(",") {
            if parser.scanner.peek().is_some_and(|c| c.is_ascii_digit()) {
                return Err(parser.scanner.error("decimals follow a point", "write 0.5"));
            }
        } else if parser.scanner.peek().is_some_and(|c| c != ';') {
            return Err(parser.scanner.unexpected());
        }
    }
}

/// The one expression that is all of `text`.
pub fn expression(text: &str, letters: &str) -> Result<Expression> {
    let mut parser = Parser::new(text, letters)?;
    let expression = parser.either()?;
    if parser.scanner.peek().is_some() { Err(parser.scanner.unexpected()) } else { Ok(expression) }
}

/// A recursive-descent parser. Each method takes the longest expression of its precedence.
struct Parser<'a> {
    scanner: Scanner<'a>,
    letters: &'a str,
    /// Whether the innermost thing that is open is a `|`, which the next `|` then closes.
    is_in_bars: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, letters: &'a str) -> Result<Self> {
        Ok(Self { scanner: Scanner::new(text, |_| true)?, letters, is_in_bars: false })
    }

    fn statement(&mut self) -> Result<Expression> {
        self.scanner.begin_statement();
        let word = self.scanner.word();
        let start = self.scanner.at;
        self.scanner.pass(&word);
        if !word.is_empty() && !self.scanner.sees("==") && self.scanner.take("=") {
            if function(&word).is_some() || self.first_name(&word) != word {
                self.scanner.at = start;
                let cause = format!("`{word}` is read as a function or a product");
                return Err(self.scanner.error(&cause, "choose another name"));
            }
            return Ok(Expression::Assign(word, self.either()?.into()));
        }
        self.scanner.at = start;
        self.either()
    }

    fn nested(
        &mut self,
        is_in_bars: bool,
        read: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        self.scanner.enter()?;
        let outer = std::mem::replace(&mut self.is_in_bars, is_in_bars);
        let inner = read(self);
        self.is_in_bars = outer;
        self.scanner.leave();
        inner
    }

    fn either(&mut self) -> Result<Expression> {
        let mut left = self.both()?;
        while self.scanner.take_word("or") || !self.is_in_bars && self.scanner.take("||") {
            left = Expression::binary(Operator::Or, left, self.both()?);
        }
        Ok(left)
    }

    fn both(&mut self) -> Result<Expression> {
        let mut left = self.comparison()?;
        while self.scanner.take_word("and") || self.scanner.take("&&") {
            left = Expression::binary(Operator::And, left, self.comparison()?);
        }
        Ok(left)
    }

    /// `a < b < c` holds if both of its comparisons do.
    fn comparison(&mut self) -> Result<Expression> {
        if self.scanner.take_word("not") {
            return Ok(Expression::call(
                Function::Not,
                self.nested(self.is_in_bars, Self::comparison)?,
            ));
        }
        let left = self.sum()?;
        let Some(operator) = self.scanner.take_any(&COMPARISONS) else { return Ok(left) };
        let start = self.scanner.at;
        let first = Expression::binary(operator, left, self.sum()?);
        if !COMPARISONS.iter().any(|(signs, _)| self.scanner.sees(signs)) {
            return Ok(first);
        }
        self.scanner.at = start;
        Ok(Expression::binary(
            Operator::And,
            first,
            self.nested(self.is_in_bars, Self::comparison)?,
        ))
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut left = self.product()?;
        while let Some(operator) = self.scanner.take_any(&SIGNS) {
            left = Expression::binary(operator, left, self.product()?);
        }
        Ok(left)
    }

    fn product(&mut self) -> Result<Expression> {
        let mut left = self.signed()?;
        loop {
            let operator = match self.scanner.take_any(&FACTORS) {
                Some(operator) => operator,
                None if self.scanner.take_word("mod") => Operator::Modulo,
                None if self.sees_factor() => Operator::Multiply,
                None => return Ok(left),
            };
            left = Expression::binary(operator, left, self.signed()?);
        }
    }

    /// Whether a factor follows with no sign before it. A number cannot, since `1 2` is a slip.
    fn sees_factor(&mut self) -> bool {
        let word = self.scanner.word();
        let opens_bars = !self.is_in_bars && self.scanner.sees("|") && !self.scanner.sees("||");
        opens_bars
            || self.scanner.sees("(")
            || !word.is_empty() && !KEYWORDS.contains(&word.as_str())
    }

    fn signed(&mut self) -> Result<Expression> {
        match self.scanner.take_any(&SIGNS) {
            Some(Operator::Subtract) => {
                Ok(Expression::call(Function::Negate, self.nested(self.is_in_bars, Self::signed)?))
            }
            Some(_) => self.nested(self.is_in_bars, Self::signed),
            None => {
                let base = self.operand()?;
                self.raised(base)
            }
        }
    }

    fn raised(&mut self, base: Expression) -> Result<Expression> {
        Ok(match self.exponent()? {
            Some(exponent) => Expression::binary(Operator::Power, base, exponent),
            None => base,
        })
    }

    fn exponent(&mut self) -> Result<Option<Expression>> {
        let is_raised = self.scanner.take("^") || self.scanner.take("**");
        is_raised.then(|| self.nested(self.is_in_bars, Self::signed)).transpose()
    }

    fn operand(&mut self) -> Result<Expression> {
        self.scanner.count_operand()?;
        if let Some(number) = self.scanner.number() {
            return Ok(Expression::Number(point(number, 0.0)));
        }
        if let Some(closing) =
            self.scanner.take_any(&[("(", ")"), ("[", "]"), ("{", "}"), ("|", "|")])
        {
            let inner = self.nested(closing == "|", Self::either)?;
            self.scanner.close(closing)?;
            return Ok(if closing == "|" {
                Expression::call(Function::Modulus, inner)
            } else {
                inner
            });
        }
        let word = self.scanner.word();
        if let Some(&(_, operator)) = OF_TWO.iter().find(|(name, _)| *name == word) {
            self.scanner.pass(&word);
            return self.arguments(operator);
        }
        if word.is_empty() || KEYWORDS.contains(&word.as_str()) {
            return Err(self.scanner.missing_value());
        }
        if let Some((_, spelling)) = MISSING.iter().find(|(name, _)| *name == word) {
            let (cause, cure) = (format!("there is no `{word}`"), format!("write {spelling}"));
            return Err(self.scanner.error(&cause, &cure));
        }
        let name = self.first_name(&word);
        self.scanner.pass(name);
        match function(name) {
            Some(function) => self.call(function),
            None if name == "if" => self.nested(false, Self::choice),
            None => Ok(Expression::Name(name.into())),
        }
    }

    /// The first of the names that are run together in `word`, as in `sinz`, `sqrt3` or `cz`.
    fn first_name<'w>(&self, word: &'w str) -> &'w str {
        let is_reserved = |word: &str| {
            function(word).is_some()
                || OF_TWO.iter().any(|(name, _)| *name == word)
                || ["pi", "if"].contains(&word)
        };
        let is_product = |word: &str| {
            let others = word.chars().filter(|&c| !self.letters.contains(c));
            let is_short = (2..=3).contains(&word.chars().count());
            is_short && word.chars().all(char::is_alphabetic) && others.count() <= 1
        };
        let is_argument = |rest: &str| {
            rest.starts_with(|c: char| c.is_ascii_digit())
                || rest.starts_with("pi")
                || FUNCTIONS.iter().any(|(name, _)| name.len() > 2 && rest.starts_with(name))
                || rest.chars().all(|c| self.letters.contains(c))
        };
        if is_reserved(word) {
            return word;
        }
        // The two-letter functions start too many names.
        let mut leads =
            FUNCTIONS.iter().map(|(name, _)| *name).filter(|name| name.len() > 2).chain(["pi"]);
        let lead =
            leads.find(|lead| word.strip_prefix(lead).is_some_and(is_argument) && *lead != "sqr");
        let first = word.chars().next().map_or(0, char::len_utf8);
        let is_factor = function(&word[first..]).is_some()
            && word.len() > first + 2
            && self.letters.contains(&word[..first]);
        match lead {
            Some(lead) => &word[..lead.len()],
            None if is_factor || is_product(word) => &word[..first],
            None => word,
        }
    }

    /// What follows a function's name: `(z)`, `² z`, or `2z` up to the next sign or function.
    fn call(&mut self, function: Function) -> Result<Expression> {
        let start = self.scanner.at;
        let exponent = self.exponent()?;
        if exponent == Some(Expression::call(Function::Negate, Expression::Number(1.0.into()))) {
            self.scanner.at = start;
            return Err(self.scanner.error("this can mean two things", "write asin z, or 1/sin z"));
        }
        let argument = if self.scanner.sees("(") {
            self.nested(self.is_in_bars, Self::operand)?
        } else if function == Function::Sqrt {
            self.nested(self.is_in_bars, Self::signed)?
        } else {
            self.nested(self.is_in_bars, Self::bare_argument)?
        };
        let value = Expression::call(function, argument);
        Ok(match exponent {
            Some(exponent) => Expression::binary(Operator::Power, value, exponent),
            None => value,
        })
    }

    fn bare_argument(&mut self) -> Result<Expression> {
        let mut argument = self.signed()?;
        loop {
            let word = self.scanner.word();
            if word.is_empty() || !self.sees_factor() || function(self.first_name(&word)).is_some()
            {
                return Ok(argument);
            }
            argument = Expression::binary(Operator::Multiply, argument, self.signed()?);
        }
    }

    fn arguments(&mut self, operator: Operator) -> Result<Expression> {
        self.scanner.close("(")?;
        let first = self.nested(false, Self::either)?;
        self.scanner.close(",")?;
        let second = self.nested(false, Self::either)?;
        self.scanner.close(")")?;
        Ok(Expression::binary(operator, first, second))
    }

    /// What follows `if`: `a then b else c`, or `(a, b, c)`.
    fn choice(&mut self) -> Result<Expression> {
        let start = self.scanner.at;
        if self.scanner.take("(") {
            let condition = self.either()?;
            if self.scanner.take(",") {
                let then = self.either()?;
                self.scanner.close(",")?;
                let otherwise = self.either()?;
                self.scanner.close(")")?;
                return Ok(Expression::Choice([condition, then, otherwise].into()));
            }
            self.scanner.at = start;
        }
        let condition = self.either()?;
        self.scanner.close("then")?;
        let then = self.either()?;
        self.scanner.close("else")?;
        Ok(Expression::Choice([condition, then, self.either()?].into()))
    }
}

pub(super) fn function(word: &str) -> Option<Function> {
    FUNCTIONS.iter().find(|(name, _)| *name == word).map(|&(_, function)| function)
}
