//! What can be read off a tree without compiling it: one real number, or a polynomial.

use std::f64::consts::PI;

use super::{Expression, Function, Operator, real::real_function};

/// The value of an expression in real numbers and `pi`; none if it holds anything else.
pub fn real_value(expression: &Expression) -> Option<f64> {
    polynomial(expression, &|_| None, 0)?.first().copied()
}

/// The real coefficients from the lowest power up, given those of each name. None if it is no
/// polynomial, or if any part is of more than `max_degree`.
pub fn polynomial(
    expression: &Expression,
    named: &dyn Fn(&str) -> Option<Vec<f64>>,
    max_degree: usize,
) -> Option<Vec<f64>> {
    let of = |part| polynomial(part, named, max_degree);
    let product = |a: &[f64], b: &[f64]| {
        let term = |power: usize| {
            let factors = a.iter().enumerate().take(power + 1);
            factors.filter_map(|(own, a)| Some(a * b.get(power - own)?)).sum()
        };
        let length = a.len() + b.len() - 1;
        (length <= max_degree + 1).then(|| (0..length).map(term).collect::<Vec<f64>>())
    };
    match expression {
        Expression::Number(number) => Some(vec![number.re]),
        Expression::Name(name) if name == "pi" => Some(vec![PI]),
        Expression::Name(name) => named(name),
        Expression::Call(Function::Negate, argument) => product(&[-1.0], &of(argument)?),
        Expression::Call(function, argument) => match of(argument)?[..] {
            [number] => Some(vec![real_function(*function)?(number)]),
            _ => None,
        },
        Expression::Binary(operator, sides) => {
            let (a, b) = (of(&sides[0])?, of(&sides[1])?);
            let sum = |sign: f64| {
                let at = |terms: &[f64], power: usize| terms.get(power).copied().unwrap_or(0.0);
                Some((0..a.len().max(b.len())).map(|i| at(&a, i) + sign * at(&b, i)).collect())
            };
            match (operator, &a[..], &b[..]) {
                (Operator::Add, ..) => sum(1.0),
                (Operator::Subtract, ..) => sum(-1.0),
                (Operator::Multiply, ..) => product(&a, &b),
                (Operator::Divide, _, [divisor]) => Some(a.iter().map(|k| k / divisor).collect()),
                (Operator::Power, [base], &[exponent]) => Some(vec![base.powf(exponent)]),
                (Operator::Power, _, &[times]) if times >= 0.0 && times.fract() == 0.0 => {
                    (0..times as usize).try_fold(vec![1.0], |power, _| product(&power, &a))
                }
                _ => None,
            }
        }
        Expression::Choice(_) | Expression::Assign(..) => None,
    }
}
