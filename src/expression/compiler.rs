//! From syntax trees to a graph. A complex number becomes two slots. Both branches of a condition are
//! computed, since lanes differ in which they take.

use std::{
    collections::BTreeMap,
    f64::consts::{E, PI},
};

use super::{
    Expression, Function, Graph,
    Operation::{
        Add, AddProducts, And, AtMost, Divide, Equal, Floor, Less, Max, Min, Multiply, NotAtMost,
        NotLess, Or, Select, Subtract, SubtractProducts, Unequal,
    },
    Operator, Slot, Statement,
};
use crate::geometry::{Point, point};

/// Whole powers up to this are taken by multiplying.
const MAX_WHOLE_POWER: f64 = 1024.0;

/// The numbers that a formula works in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    /// The root or logarithm of a negative number is NaN.
    Real,
    Complex,
    /// Complex, with Fractint's branches, and its signs of zero, on which pictures depend.
    Fractint,
}

/// The slots of a complex number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub re: Slot,
    pub im: Slot,
}

/// Adds the values of expressions to a graph.
#[derive(Clone)]
pub struct Compiler {
    pub graph: Graph,
    pub(super) arithmetic: Arithmetic,
    /// What each name stands for now. Any other is 0.
    variables: BTreeMap<String, Pair>,
}

impl Compiler {
    /// In Fractint's arithmetic, the variable that a division by zero sets.
    pub const FAULT: &str = "division by zero";

    pub fn new(arithmetic: Arithmetic) -> Self {
        let mut graph = Graph::default();
        graph.keeps_zeros = arithmetic == Arithmetic::Fractint;
        let mut compiler = Self { graph, arithmetic, variables: BTreeMap::new() };
        compiler.set_number("pi", PI.into());
        compiler.set_number("e", E.into());
        if arithmetic == Arithmetic::Complex {
            compiler.set_number("i", point(0.0, 1.0));
        }
        compiler
    }

    pub fn get(&mut self, name: &str) -> Pair {
        self.variables.get(name).copied().unwrap_or_else(|| self.number(Point::ZERO))
    }

    pub fn set(&mut self, name: &str, value: Pair) {
        self.variables.insert(name.into(), value);
    }

    pub fn set_number(&mut self, name: &str, value: Point) {
        let value = self.number(value);
        self.set(name, value);
    }

    pub fn set_real(&mut self, name: &str, value: Slot) {
        let value = self.real(value);
        self.set(name, value);
    }

    pub fn number(&mut self, value: Point) -> Pair {
        Pair { re: self.graph.constant(value.re), im: self.graph.constant(value.im) }
    }

    pub fn real(&mut self, re: Slot) -> Pair {
        Pair { re, im: self.graph.constant(0.0) }
    }

    /// Makes `names` the variables of a loop, which start at their present values. `body` compiles
    /// one step.
    pub fn repeat<T>(&mut self, names: &[&str], body: impl FnOnce(&mut Self) -> T) -> T {
        let mut carried = BTreeMap::new();
        for &name in names {
            let Pair { re, im } = self.get(name);
            let pair = *carried
                .entry(name)
                .or_insert_with(|| Pair { re: self.graph.carried(re), im: self.graph.carried(im) });
            self.set(name, pair);
        }
        let result = body(self);
        for (name, pair) in carried {
            let next = self.get(name);
            self.graph.set_next(pair.re, next.re);
            self.graph.set_next(pair.im, next.im);
        }
        result
    }

    /// Runs the statements, and gives the last value computed.
    pub fn run(&mut self, statements: &[Statement]) -> Pair {
        let zero = self.number(Point::ZERO);
        self.run_after(zero, statements)
    }

    fn run_after(&mut self, last: Pair, statements: &[Statement]) -> Pair {
        statements.iter().fold(last, |_, statement| match statement {
            Statement::Value(expression) => self.value(expression),
            Statement::If { condition, then, otherwise } => {
                let condition = self.value(condition);
                let before = self.variables.clone();
                let if_so = self.run_after(condition, then);
                let mut changed = std::mem::replace(&mut self.variables, before);
                let if_not = self.run_after(condition, otherwise);
                let zero = self.number(Point::ZERO);
                for name in self.variables.keys() {
                    changed.entry(name.clone()).or_insert(zero);
                }
                for (name, value) in changed {
                    let other = self.get(&name);
                    let chosen = self.select(condition.re, value, other);
                    self.set(&name, chosen);
                }
                self.select(condition.re, if_so, if_not)
            }
        })
    }

    pub fn value(&mut self, expression: &Expression) -> Pair {
        match expression {
            Expression::Number(number) => self.number(*number),
            Expression::Name(name) => self.get(name),
            Expression::Call(function, argument) => {
                let argument = self.value(argument);
                self.call(*function, argument)
            }
            Expression::Binary(operator, sides) => {
                let [a, b] = sides.each_ref().map(|side| self.value(side));
                self.binary(*operator, a, b)
            }
            Expression::Choice(parts) => {
                let [condition, a, b] = parts.each_ref().map(|part| self.value(part));
                self.select(condition.re, a, b)
            }
            Expression::Assign(name, value) => {
                let value = self.value(value);
                self.set(name, value);
                value
            }
        }
    }

    pub fn select(&mut self, condition: Slot, a: Pair, b: Pair) -> Pair {
        Pair {
            re: self.graph.apply(Select, [condition, a.re, b.re]),
            im: self.graph.apply(Select, [condition, a.im, b.im]),
        }
    }

    pub fn binary(&mut self, operator: Operator, a: Pair, b: Pair) -> Pair {
        let is_fractint = self.arithmetic == Arithmetic::Fractint;
        let graph = &mut self.graph;
        let mut by_parts = |operation| Pair {
            re: graph.apply(operation, [a.re, b.re]),
            im: graph.apply(operation, [a.im, b.im]),
        };
        let (operation, sides) = match operator {
            Operator::Add => return by_parts(Add),
            Operator::Subtract => return by_parts(Subtract),
            Operator::Multiply => return self.multiply(a, b),
            Operator::Divide => return self.divide(a, b),
            Operator::Power => return self.power(a, b),
            Operator::Greater if is_fractint => (Less, [b.re, a.re]),
            Operator::AtLeast if is_fractint => (AtMost, [b.re, a.re]),
            Operator::Greater => (NotAtMost, [a.re, b.re]),
            Operator::AtLeast => (NotLess, [a.re, b.re]),
            Operator::Less => (Less, [a.re, b.re]),
            Operator::AtMost => (AtMost, [a.re, b.re]),
            Operator::Equal => (Equal, [a.re, b.re]),
            Operator::Unequal => (Unequal, [a.re, b.re]),
            Operator::And => (And, [a.re, b.re]),
            Operator::Or => (Or, [a.re, b.re]),
            Operator::Min => (Min, [a.re, b.re]),
            Operator::Max => (Max, [a.re, b.re]),
            Operator::Modulo => {
                let ratio = graph.apply(Divide, [a.re, b.re]);
                let times = graph.apply(Floor, [ratio]);
                (Subtract, [a.re, graph.apply(Multiply, [times, b.re])])
            }
        };
        let value = self.graph.apply(operation, sides);
        self.real(value)
    }

    pub(super) fn scaled(&mut self, a: Pair, factor: Slot) -> Pair {
        Pair {
            re: self.graph.apply(Multiply, [a.re, factor]),
            im: self.graph.apply(Multiply, [a.im, factor]),
        }
    }

    pub(super) fn norm(&mut self, a: Pair) -> Slot {
        self.graph.apply(AddProducts, [a.re, a.re, a.im, a.im])
    }

    pub(super) fn multiply(&mut self, a: Pair, b: Pair) -> Pair {
        let product = Pair {
            re: self.graph.apply(SubtractProducts, [a.re, b.re, a.im, b.im]),
            im: self.graph.apply(AddProducts, [a.re, b.im, a.im, b.re]),
        };
        if self.arithmetic != Arithmetic::Fractint {
            return product;
        }
        // There a real factor makes two real products, whose zeros have other signs.
        [(a, b), (b, a)].into_iter().fold(product, |product, (factor, other)| {
            let is_real = self.graph.with(Equal, factor.im, 0.0);
            let scaled = self.scaled(other, factor.re);
            self.select(is_real, scaled, product)
        })
    }

    pub(super) fn divide(&mut self, a: Pair, b: Pair) -> Pair {
        let norm = self.norm(b);
        if self.arithmetic == Arithmetic::Fractint {
            let is_zero = self.graph.with(AtMost, norm, f64::MIN_POSITIVE);
            let before = self.get(Self::FAULT);
            let fault = self.graph.apply(Or, [before.re, is_zero]);
            self.set_real(Self::FAULT, fault);
        }
        let graph = &mut self.graph;
        if graph.value_of(b.im) == Some(0.0) {
            return Pair {
                re: graph.apply(Divide, [a.re, b.re]),
                im: graph.apply(Divide, [a.im, b.re]),
            };
        }
        // Fractint scales the divisor first, so its orbits overflow a step later.
        let is_scaled_first = self.arithmetic == Arithmetic::Fractint;
        let [x, y] = [b.re, b.im]
            .map(|part| if is_scaled_first { graph.apply(Divide, [part, norm]) } else { part });
        let re = graph.apply(AddProducts, [a.re, x, a.im, y]);
        let im = graph.apply(SubtractProducts, [a.im, x, a.re, y]);
        if is_scaled_first {
            return Pair { re, im };
        }
        Pair { re: graph.apply(Divide, [re, norm]), im: graph.apply(Divide, [im, norm]) }
    }

    fn power(&mut self, base: Pair, exponent: Pair) -> Pair {
        let is_real = self.graph.value_of(exponent.im) == Some(0.0);
        let is_whole = |n: &f64| is_real && n.fract() == 0.0 && n.abs() <= MAX_WHOLE_POWER;
        match self.graph.value_of(exponent.re).filter(is_whole) {
            Some(n @ 2.0..) if self.arithmetic == Arithmetic::Fractint => {
                let power = self.whole_power(base, n as u32);
                return self.overflowing_to_infinity(power, base);
            }
            Some(n @ 1.0..) => return self.whole_power(base, n as u32),
            // Fractint's 0 to any power is 0.
            _ if self.arithmetic == Arithmetic::Fractint => {}
            Some(0.0) => return self.number(1.0.into()),
            Some(n) => {
                let power = self.whole_power(base, -n as u32);
                return self.call(Function::Reciprocal, power);
            }
            None => {}
        }
        let logarithm = self.call(Function::Ln, base);
        let product = self.multiply(exponent, logarithm);
        let power = self.call(Function::Exp, product);
        let is_nonzero = self.graph.apply(Or, [base.re, base.im]);
        let zero = self.number(Point::ZERO);
        self.select(is_nonzero, power, zero)
    }

    /// Products that overflow give NaN, which ends an orbit a step before Fractint's exp(n log z) does.
    fn overflowing_to_infinity(&mut self, power: Pair, base: Pair) -> Pair {
        let norm = self.norm(base);
        let ceiling = self.graph.with(Add, norm, f64::INFINITY);
        let [re, im] = [power.re, power.im].map(|part| self.graph.apply(Min, [part, ceiling]));
        Pair { re, im }
    }

    fn whole_power(&mut self, base: Pair, n: u32) -> Pair {
        if n == 1 {
            return base;
        }
        let root = self.whole_power(base, n / 2);
        let square = self.square(root);
        if n.is_multiple_of(2) { square } else { self.multiply(square, base) }
    }

    pub(super) fn square(&mut self, a: Pair) -> Pair {
        Pair {
            re: self.graph.apply(SubtractProducts, [a.re, a.re, a.im, a.im]),
            im: self.graph.apply(AddProducts, [a.re, a.im, a.im, a.re]),
        }
    }
}
