//! The arguments and conditions of an L-system's rules: `x*2`, `y <= 3 & !(x = 0)`.
//!
//! From the loosest to the tightest: `|`, `&`, `!`, comparisons, sums, products, signs and powers.
//! Unlike in a [`super::textbook`] formula, `=` compares, `R` is not `r`, and a name is never a product.

use std::ops::Range;

use super::{
    Expression, Function, Operator,
    real::real_function,
    scanner::Scanner,
    textbook::{COMPARISONS, FACTORS, OF_TWO, SIGNS, function},
};
use crate::error::Result;

/// The one expression that is all of this `part` of `text`. An error is marked in the whole text.
pub fn parse(text: &str, part: Range<usize>) -> Result<Expression> {
    let mut parser = Parser(Scanner::of_part(text, part, |_| true)?);
    let expression = parser.either()?;
    if parser.0.peek().is_some() { Err(parser.0.unexpected()) } else { Ok(expression) }
}

/// A recursive-descent parser. Each method takes the longest expression of its precedence.
struct Parser<'a>(Scanner<'a>);

impl Parser<'_> {
    fn nested(&mut self, read: fn(&mut Self) -> Result<Expression>) -> Result<Expression> {
        self.0.enter()?;
        let inner = read(self);
        self.0.leave();
        inner
    }

    fn either(&mut self) -> Result<Expression> {
        let mut left = self.both()?;
        while self.0.take("||") || self.0.take("|") || self.0.take_word("or") {
            left = Expression::binary(Operator::Or, left, self.both()?);
        }
        Ok(left)
    }

    fn both(&mut self) -> Result<Expression> {
        let mut left = self.comparison()?;
        while self.0.take("&&") || self.0.take("&") || self.0.take_word("and") {
            left = Expression::binary(Operator::And, left, self.comparison()?);
        }
        Ok(left)
    }

    /// `a < b < c` holds if both of its comparisons do.
    fn comparison(&mut self) -> Result<Expression> {
        if self.0.take("!") || self.0.take_word("not") {
            return Ok(Expression::call(Function::Not, self.nested(Self::comparison)?));
        }
        let left = self.sum()?;
        let Some(operator) = self.comparing_sign() else { return Ok(left) };
        let middle = self.0.at;
        let first = Expression::binary(operator, left, self.sum()?);
        if self.comparing_sign().is_none() {
            return Ok(first);
        }
        self.0.at = middle;
        Ok(Expression::binary(Operator::And, first, self.nested(Self::comparison)?))
    }

    fn comparing_sign(&mut self) -> Option<Operator> {
        self.0.take_any(&COMPARISONS).or_else(|| self.0.take_any(&[("=", Operator::Equal)]))
    }

    fn sum(&mut self) -> Result<Expression> {
        let mut left = self.product()?;
        while let Some(operator) = self.0.take_any(&SIGNS) {
            left = Expression::binary(operator, left, self.product()?);
        }
        Ok(left)
    }

    /// Only a number may stand before a factor with no sign between them, as in `2x`.
    fn product(&mut self) -> Result<Expression> {
        let mut left = self.signed()?;
        loop {
            let sees_factor = self.0.sees("(") || !["", "and", "or"].contains(&&*self.0.word());
            let operator = match self.0.take_any(&FACTORS) {
                Some(operator) => operator,
                None if self.0.take("%") => Operator::Modulo,
                None if sees_factor && matches!(left, Expression::Number(_)) => Operator::Multiply,
                None => return Ok(left),
            };
            left = Expression::binary(operator, left, self.signed()?);
        }
    }

    fn signed(&mut self) -> Result<Expression> {
        match self.0.take_any(&SIGNS) {
            Some(Operator::Subtract) => {
                return Ok(Expression::call(Function::Negate, self.nested(Self::signed)?));
            }
            Some(_) => return self.nested(Self::signed),
            None => {}
        }
        let base = self.operand()?;
        if self.0.take_any(&[("^", ()), ("**", ())]).is_some() {
            return Ok(Expression::binary(Operator::Power, base, self.nested(Self::signed)?));
        }
        Ok(base)
    }

    fn operand(&mut self) -> Result<Expression> {
        self.0.count_operand()?;
        if let Some(number) = self.0.number() {
            return Ok(Expression::Number(number.into()));
        }
        if self.0.take("(") {
            return self.closed_by(")");
        }
        let word = self.0.word();
        if word.is_empty() {
            return Err(self.0.missing_value());
        }
        let start = self.0.at;
        self.0.pass(&word);
        // The sign √ needs no brackets.
        if word == "sqrt" {
            return Ok(Expression::call(Function::Sqrt, self.nested(Self::operand)?));
        }
        if !self.0.take("(") {
            return Ok(Expression::Name(word));
        }
        if let Some(&(_, operator)) = OF_TWO.iter().find(|(name, _)| *name == word) {
            return Ok(Expression::binary(operator, self.closed_by(",")?, self.closed_by(")")?));
        }
        if let Some(function) = function(&word).filter(|&known| real_function(known).is_some()) {
            return Ok(Expression::call(function, self.closed_by(")")?));
        }
        self.0.at = start;
        let cause = format!("there is no function `{word}`");
        Err(self.0.error(&cause, "write a product with `*`, and chance as a rule's probability"))
    }

    fn closed_by(&mut self, sign: &str) -> Result<Expression> {
        let inner = self.nested(Self::either)?;
        self.0.close(sign)?;
        Ok(inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expression::Real;

    /// With x = 3 and X = 10.
    fn value(text: &str) -> f64 {
        let tree = parse(text, 0..text.len()).unwrap();
        Real::new(&tree, &mut |name| Real::Variable(usize::from(name == "X"))).value(&[3.0, 10.0])
    }

    #[test]
    fn operators_bind_as_in_the_book() {
        for (text, expected) in [
            ("X - x*2^2", -2.0),
            ("-x^2 + 2x", -3.0),
            ("(-1)^x", -1.0),
            ("2^x = 8", 1.0),
            ("!x > 5", 1.0),
            ("x = 3 | x == 4 & X < 0", 1.0),
            ("x != 3 || not X", 0.0),
            ("1 < x ≤ 2", 0.0),
            ("√16 + max(x, X % 4) + floor(1E1/x)", 10.0),
        ] {
            assert!((value(text) - expected).abs() < 1e-15, "{text}");
        }
    }

    #[test]
    fn a_mistake_is_marked_in_the_whole_text() {
        assert_eq!(parse("A(x+)", 2..4).unwrap_err().mark(), Some(4));
        assert!(parse("A(ran(1))", 2..8).unwrap_err().to_string().contains("`A(▸ran(1)`"));
    }
}
