//! An expression in real numbers that is worked out for one set of values at a time.

use super::{Expression, Function, Operator};

/// A syntax tree whose names have been looked up.
#[derive(Debug, Clone)]
pub enum Real {
    Number(f64),
    /// The value at this index of those given to [`Self::value`].
    Variable(usize),
    Call(fn(f64) -> f64, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
}

impl Real {
    /// `expression` is an [`super::argument`]. What is constant in it is worked out now.
    pub fn new(expression: &Expression, named: &mut dyn FnMut(&str) -> Self) -> Self {
        match expression {
            Expression::Number(number) => Self::Number(number.re),
            Expression::Name(name) => named(name),
            Expression::Call(function, argument) => {
                let function = match function {
                    Function::Not => |x| f64::from(x == 0.0),
                    _ => real_function(*function).expect("an argument has only real functions"),
                };
                match Self::new(argument, named) {
                    Self::Number(number) => Self::Number(function(number)),
                    argument => Self::Call(function, argument.into()),
                }
            }
            Expression::Binary(operator, sides) => {
                match sides.each_ref().map(|side| Self::new(side, named)) {
                    [Self::Number(a), Self::Number(b)] => Self::Number(apply(*operator, a, b)),
                    sides => Self::Binary(*operator, sides.into()),
                }
            }
            Expression::Choice(_) | Expression::Assign(..) => {
                unreachable!("an argument has no statements")
            }
        }
    }

    pub fn value(&self, variables: &[f64]) -> f64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(index) => variables[*index],
            Self::Call(function, argument) => function(argument.value(variables)),
            Self::Binary(operator, sides) => {
                apply(*operator, sides[0].value(variables), sides[1].value(variables))
            }
        }
    }

    /// Its value, if that depends on no variable.
    pub fn constant(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The number of operations that [`Self::value`] takes.
    pub fn cost(&self) -> usize {
        match self {
            Self::Number(_) | Self::Variable(_) => 0,
            Self::Call(_, argument) => 1 + argument.cost(),
            Self::Binary(_, sides) => 1 + sides[0].cost() + sides[1].cost(),
        }
    }
}

#[expect(clippy::float_cmp, reason = "conditions compare exactly")]
fn apply(operator: Operator, a: f64, b: f64) -> f64 {
    match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Power => a.powf(b),
        Operator::Min => a.min(b),
        Operator::Max => a.max(b),
        Operator::Modulo => a - (a / b).floor() * b,
        Operator::Less => f64::from(a < b),
        Operator::AtMost => f64::from(a <= b),
        Operator::Greater => f64::from(a > b),
        Operator::AtLeast => f64::from(a >= b),
        Operator::Equal => f64::from(a == b),
        Operator::Unequal => f64::from(a != b),
        Operator::And => f64::from(a != 0.0 && b != 0.0),
        Operator::Or => f64::from(a != 0.0 || b != 0.0),
    }
}

/// The function of a real number, if it is one that is used on those.
pub(super) fn real_function(function: Function) -> Option<fn(f64) -> f64> {
    Some(match function {
        Function::Negate => |x| -x,
        Function::Sqrt => f64::sqrt,
        Function::Exp => f64::exp,
        Function::Ln => f64::ln,
        Function::Sin => f64::sin,
        Function::Cos => f64::cos,
        Function::Tan => f64::tan,
        Function::Asin => f64::asin,
        Function::Acos => f64::acos,
        Function::Atan => f64::atan,
        Function::Modulus => f64::abs,
        Function::Floor => f64::floor,
        Function::Ceil => f64::ceil,
        Function::Round => f64::round,
        Function::Trunc => f64::trunc,
        Function::Sign => |x| f64::from(x > 0.0) - f64::from(x < 0.0),
        _ => return None,
    })
}
