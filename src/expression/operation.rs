//! The operations on real numbers that every formula comes down to.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]
#![expect(clippy::float_cmp, reason = "formulas compare exactly")]

use super::elementary;

/// The values that an operation is applied to. It ignores any that it does not need.
pub type Arguments = [f64; 4];

/// Something to do with an operation once that is known, which is then compiled for each.
pub trait Visitor {
    type Output;
    fn visit(self, operation: impl Fn(Arguments) -> f64) -> Self::Output;
}

macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($($argument:ident),+) = $value:expr,)+) => {
        /// One step of a compiled formula. A condition is 1 or 0.
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Operation { $($(#[$doc])* $name),+ }

        impl Operation {
            #[inline(always)]
            pub(super) fn accept<V: Visitor>(self, visitor: V) -> V::Output {
                match self {
                    $(Self::$name => visitor.visit(#[inline(always)] |[$($argument),+, ..]| $value)),+
                }
            }
        }
    };
}

operations! {
    Copy(a) = a,
    Negate(a) = -a,
    Abs(a) = a.abs(),
    Sqrt(a) = a.sqrt(),
    Floor(a) = a.floor(),
    Add(a, b) = a + b,
    Subtract(a, b) = a - b,
    Multiply(a, b) = a * b,
    Divide(a, b) = a / b,
    /// The parts of a complex product, each in one pass over memory.
    AddProducts(a, b, c, d) = a * b + c * d,
    SubtractProducts(a, b, c, d) = a * b - c * d,
    SumOfSquares(x, y) = x * x + y * y,
    /// The parts of z² + c, which most formulas hold, each in one pass.
    SquaresApartPlus(x, y, c) = x * x - y * y + c,
    TwiceProductPlus(x, y, c) = (x * y + x * y) + c,
    CopySign(a, b) = a.copysign(b),
    /// The second, if either is NaN.
    Min(a, b) = if a < b { a } else { b },
    Max(a, b) = if a > b { a } else { b },
    Less(a, b) = truth(a < b),
    AtMost(a, b) = truth(a <= b),
    /// Unlike their opposites, these two hold if a value has overflowed into NaN.
    NotLess(a, b) = 1.0 - truth(a < b),
    NotAtMost(a, b) = 1.0 - truth(a <= b),
    Equal(a, b) = truth(a == b),
    Unequal(a, b) = truth(a != b),
    And(a, b) = truth(a != 0.0 && b != 0.0),
    Or(a, b) = truth(a != 0.0 || b != 0.0),
    Select(condition, a, b) = if condition == 0.0 { b } else { a },
    Exp(a) = elementary::exponentials(a).0,
    ExpLessOne(a) = elementary::exponentials(a).1,
    Ln(a) = elementary::ln(a),
    Atan2(y, x) = elementary::atan2(y, x),
    /// The stages of a sine, which are apart so that it shares them with the cosine.
    QuarterTurns(a) = elementary::quarter_turns(a),
    Leftover(a, turns) = elementary::leftover(a, turns),
    SmallSine(a) = elementary::small_sine(a),
    SmallCosine(a) = elementary::small_cosine(a),
    TurnedSine(turns, sine, cosine) = elementary::turned_sine(turns, sine, cosine),
}

#[inline(always)]
fn truth(holds: bool) -> f64 {
    if holds { 1.0 } else { 0.0 }
}

impl Operation {
    /// Its value for one set of arguments.
    pub(super) fn apply(self, arguments: Arguments) -> f64 {
        struct Once(Arguments);
        impl Visitor for Once {
            type Output = f64;
            fn visit(self, operation: impl Fn(Arguments) -> f64) -> f64 {
                operation(self.0)
            }
        }
        self.accept(Once(arguments))
    }
}
