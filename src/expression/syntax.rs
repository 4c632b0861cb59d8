//! The syntax tree.

use crate::geometry::Point;

/// Something that has a value.
#[derive(Debug, Clone, PartialEq)]
pub enum Expression {
    Number(Point),
    /// In lower case, unless it is from a rule of an L-system.
    Name(String),
    Call(Function, Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    /// A condition, the value if it holds, and the value if it does not.
    Choice(Box<[Self; 3]>),
    Assign(String, Box<Self>),
}

/// One of the things that a formula does in turn.
#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    Value(Expression),
    If { condition: Expression, then: Vec<Self>, otherwise: Vec<Self> },
}

/// An operation on two values. Those from `Less` on look only at real parts, and a condition is 1
/// or 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    And,
    Or,
    Min,
    Max,
    Modulo,
}

/// An operation on one value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Function {
    Negate,
    Not,
    Re,
    Im,
    Modulus,
    /// The square of the modulus.
    Norm,
    Arg,
    Conj,
    Sign,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Cot,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Floor,
    Ceil,
    Round,
    Trunc,
    /// Makes each part positive.
    Fold,
    /// Swaps the parts.
    Flip,
    Square,
    /// The conjugate of the cosine.
    ConjCos,
    Reciprocal,
    Identity,
    Zero,
    One,
}

impl Expression {
    pub fn call(function: Function, argument: Self) -> Self {
        Self::Call(function, argument.into())
    }

    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        Self::Binary(operator, [left, right].into())
    }
}

/// The names that some statements read and assign, each in the order of its first use.
#[derive(Debug, Default)]
pub struct Names {
    pub read: Vec<String>,
    pub assigned: Vec<String>,
}

impl Names {
    pub fn of<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Self {
        let mut names = Self::default();
        for statement in statements {
            names.add_statement(statement);
        }
        names
    }

    /// Those that one expression reads.
    pub fn read_by(expression: &Expression) -> Vec<String> {
        let mut names = Self::default();
        names.add(expression);
        names.read
    }

    /// Those that are read, but are neither assigned nor `known`.
    pub fn free(&self, known: &[&str]) -> Vec<String> {
        let is_free = |name: &&String| {
            !self.assigned.contains(name)
                && !known.contains(&name.as_str())
                && *name != "pi"
                && *name != "e"
        };
        self.read.iter().filter(is_free).cloned().collect()
    }

    fn add_statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Value(expression) => self.add(expression),
            Statement::If { condition, then, otherwise } => {
                self.add(condition);
                for inner in then.iter().chain(otherwise) {
                    self.add_statement(inner);
                }
            }
        }
    }

    fn add(&mut self, expression: &Expression) {
        let note = |list: &mut Vec<String>, name: &String| {
            if !list.contains(name) {
                list.push(name.clone());
            }
        };
        let parts: &[Expression] = match expression {
            Expression::Number(_) => &[],
            Expression::Name(name) => return note(&mut self.read, name),
            Expression::Call(_, argument) => std::slice::from_ref(argument),
            Expression::Binary(_, sides) => &sides[..],
            Expression::Choice(parts) => &parts[..],
            Expression::Assign(name, value) => {
                note(&mut self.assigned, name);
                std::slice::from_ref(value)
            }
        };
        for part in parts {
            self.add(part);
        }
    }
}
