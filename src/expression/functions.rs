//! The functions of a complex number, from those of real ones.

use std::f64::consts::FRAC_PI_2;

use super::{
    Arithmetic, Compiler, Function,
    Operation::{
        self, Abs, Add, AddProducts, Atan2, CopySign, Divide, Equal, Exp, ExpLessOne, Floor,
        Leftover, Less, Ln, Max, Min, Multiply, Negate, NotAtMost, QuarterTurns, Select,
        SmallCosine, SmallSine, Sqrt, Subtract, SubtractProducts, TurnedSine,
    },
    Operator, Pair, Slot,
};
use crate::geometry::Point;

impl Compiler {
    pub fn call(&mut self, function: Function, z: Pair) -> Pair {
        let Pair { re: x, im: y } = z;
        let real = match function {
            Function::Not => self.graph.with(Equal, x, 0.0),
            Function::Re => x,
            Function::Im => y,
            Function::Norm => self.norm(z),
            Function::Modulus => self.modulus(z),
            Function::Arg => self.graph.apply(Atan2, [y, x]),
            Function::Zero => self.graph.constant(0.0),
            Function::One => self.graph.constant(1.0),
            Function::Sign => {
                let sides = [self.graph.with(NotAtMost, x, 0.0), self.graph.with(Less, x, 0.0)];
                self.graph.apply(Subtract, sides)
            }
            _ if self.arithmetic == Arithmetic::Real => return self.of_real(function, z),
            _ => return self.of_complex(function, z),
        };
        self.real(real)
    }

    /// The functions that would leave the real numbers. The others stay there by themselves.
    fn of_real(&mut self, function: Function, z: Pair) -> Pair {
        let one = self.graph.constant(1.0);
        let value = match function {
            Function::Sqrt => self.graph.apply(Sqrt, [z.re]),
            Function::Ln => self.graph.apply(Ln, [z.re]),
            Function::Atan => self.graph.apply(Atan2, [z.re, one]),
            Function::Asin => {
                let rest = self.graph.apply(SubtractProducts, [one, one, z.re, z.re]);
                let side = self.graph.apply(Sqrt, [rest]);
                self.graph.apply(Atan2, [z.re, side])
            }
            _ => return self.of_complex(function, z),
        };
        self.real(value)
    }

    fn of_complex(&mut self, function: Function, z: Pair) -> Pair {
        let Pair { re: x, im: y } = z;
        match function {
            Function::Negate => self.each_part(Negate, z),
            Function::Fold => self.each_part(Abs, z),
            Function::Conj => Pair { re: x, im: self.graph.apply(Negate, [y]) },
            Function::Flip => Pair { re: y, im: x },
            Function::Square => {
                let norm = self.norm(z);
                if self.arithmetic == Arithmetic::Fractint {
                    self.set_real("lastsqr", norm);
                }
                self.square(z)
            }
            Function::Reciprocal => {
                let one = self.number(1.0.into());
                self.divide(one, z)
            }
            Function::Sqrt => self.root(z),
            Function::Ln => self.logarithm(z),
            Function::Exp => {
                let (sin, cos) = self.sin_cos(y);
                let size = self.graph.apply(Exp, [x]);
                self.scaled(Pair { re: cos, im: sin }, size)
            }
            Function::Sin | Function::Cos | Function::ConjCos | Function::Sinh | Function::Cosh => {
                self.wave(function, z)
            }
            Function::Tan | Function::Cot | Function::Tanh | Function::Coth => {
                self.tangent(function, z)
            }
            Function::Floor | Function::Ceil | Function::Round | Function::Trunc => {
                Pair { re: self.rounded(function, x), im: self.rounded(function, y) }
            }
            Function::Asin
            | Function::Acos
            | Function::Atan
            | Function::Asinh
            | Function::Acosh
            | Function::Atanh => self.inverse(function, z),
            _ => z,
        }
    }

    fn each_part(&mut self, operation: Operation, z: Pair) -> Pair {
        Pair { re: self.graph.apply(operation, [z.re]), im: self.graph.apply(operation, [z.im]) }
    }

    fn plus(&mut self, z: Pair, number: f64) -> Pair {
        Pair { re: self.graph.with(Add, z.re, number), im: z.im }
    }

    fn times_i(&mut self, z: Pair) -> Pair {
        Pair { re: self.graph.apply(Negate, [z.im]), im: z.re }
    }

    fn over_i(&mut self, z: Pair) -> Pair {
        Pair { re: z.im, im: self.graph.apply(Negate, [z.re]) }
    }

    fn modulus(&mut self, z: Pair) -> Slot {
        if self.graph.value_of(z.im) == Some(0.0) {
            return self.graph.apply(Abs, [z.re]);
        }
        let norm = self.norm(z);
        self.graph.apply(Sqrt, [norm])
    }

    fn root(&mut self, z: Pair) -> Pair {
        let modulus = self.modulus(z);
        let graph = &mut self.graph;
        let size = graph.apply(Abs, [z.re]);
        let sum = graph.apply(Add, [modulus, size]);
        let half = graph.with(Multiply, sum, 0.5);
        let larger = graph.apply(Sqrt, [half]);
        let twice = graph.with(Multiply, larger, 2.0);
        let divisor = graph.with(Max, twice, f64::MIN_POSITIVE);
        let smaller = graph.apply(Divide, [z.im, divisor]);
        let on_left =
            Pair { re: graph.apply(Abs, [smaller]), im: graph.apply(CopySign, [larger, z.im]) };
        let is_left = graph.with(Less, z.re, 0.0);
        self.select(is_left, on_left, Pair { re: larger, im: smaller })
    }

    fn logarithm(&mut self, z: Pair) -> Pair {
        let norm = self.norm(z);
        let twice = self.graph.apply(Ln, [norm]);
        let value = Pair {
            re: self.graph.with(Multiply, twice, 0.5),
            im: self.graph.apply(Atan2, [z.im, z.re]),
        };
        if self.arithmetic != Arithmetic::Fractint {
            return value;
        }
        let zero = self.number(Point::ZERO);
        self.select(norm, value, zero)
    }

    fn sin_cos(&mut self, angle: Slot) -> (Slot, Slot) {
        let graph = &mut self.graph;
        let turns = graph.apply(QuarterTurns, [angle]);
        let rest = graph.apply(Leftover, [angle, turns]);
        let (sin, cos) = (graph.apply(SmallSine, [rest]), graph.apply(SmallCosine, [rest]));
        let one_more = graph.with(Add, turns, 1.0);
        (graph.apply(TurnedSine, [turns, sin, cos]), graph.apply(TurnedSine, [one_more, sin, cos]))
    }

    /// With g = e^|x| − 1 and q = g / (g + 1), these are (g + q) / 2 and 1 + g q / 2.
    fn sinh_cosh(&mut self, x: Slot) -> (Slot, Slot) {
        let graph = &mut self.graph;
        let size = graph.apply(Abs, [x]);
        let growth = graph.apply(ExpLessOne, [size]);
        let whole = graph.with(Add, growth, 1.0);
        let ratio = graph.apply(Divide, [growth, whole]);
        let ratio = graph.with(Min, ratio, 1.0);
        let (half, one) = (graph.constant(0.5), graph.constant(1.0));
        let sinh = graph.apply(AddProducts, [growth, half, ratio, half]);
        let sinh = graph.apply(CopySign, [sinh, x]);
        let half_growth = graph.apply(Multiply, [growth, half]);
        let cosh = graph.apply(AddProducts, [half_growth, ratio, one, one]);
        if self.arithmetic != Arithmetic::Fractint {
            return (sinh, cosh);
        }
        let is_finite = graph.with(Less, cosh, f64::INFINITY);
        (graph.apply(Select, [is_finite, sinh, one]), graph.apply(Select, [is_finite, cosh, one]))
    }

    fn wave(&mut self, function: Function, z: Pair) -> Pair {
        let is_hyperbolic = matches!(function, Function::Sinh | Function::Cosh);
        let (sin, cos) = self.sin_cos(if is_hyperbolic { z.im } else { z.re });
        let (sinh, cosh) = self.sinh_cosh(if is_hyperbolic { z.re } else { z.im });
        let (re, im) = match function {
            Function::Sin => ([sin, cosh], [cos, sinh]),
            Function::Sinh => ([cos, sinh], [sin, cosh]),
            Function::Cos => ([cos, cosh], [self.graph.apply(Negate, [sin]), sinh]),
            _ => ([cos, cosh], [sin, sinh]),
        };
        Pair { re: self.graph.apply(Multiply, re), im: self.graph.apply(Multiply, im) }
    }

    /// tan(x + iy) = (sin x cos x + i sinh y cosh y) / (cos² x + sinh² y), and the others are alike.
    fn tangent(&mut self, function: Function, z: Pair) -> Pair {
        /// Past this a hyperbolic tangent is 1 to the last digit, and its parts could overflow.
        const FAR: f64 = 300.0;
        let is_hyperbolic = matches!(function, Function::Tanh | Function::Coth);
        let is_inverse = matches!(function, Function::Cot | Function::Coth);
        let (angle, far) = if is_hyperbolic { (z.im, z.re) } else { (z.re, z.im) };
        let far = self.graph.with(Min, far, FAR);
        let far = self.graph.with(Max, far, -FAR);
        let (sin, cos) = self.sin_cos(angle);
        let (sinh, cosh) = self.sinh_cosh(far);
        let graph = &mut self.graph;
        let (circular, hyperbolic) =
            (graph.apply(Multiply, [sin, cos]), graph.apply(Multiply, [sinh, cosh]));
        let vanishing = if is_inverse { sin } else { cos };
        let divisor = graph.apply(AddProducts, [vanishing, vanishing, sinh, sinh]);
        let (re, im) = if is_hyperbolic { (hyperbolic, circular) } else { (circular, hyperbolic) };
        let im = if is_inverse { graph.apply(Negate, [im]) } else { im };
        let divisor = self.real(divisor);
        self.divide(Pair { re, im }, divisor)
    }

    fn rounded(&mut self, function: Function, x: Slot) -> Slot {
        let graph = &mut self.graph;
        let moved = match function {
            Function::Ceil => graph.apply(Negate, [x]),
            Function::Round => graph.with(Add, x, 0.5),
            Function::Trunc => graph.apply(Abs, [x]),
            _ => x,
        };
        let floor = graph.apply(Floor, [moved]);
        match function {
            Function::Ceil => graph.apply(Negate, [floor]),
            Function::Trunc => graph.apply(CopySign, [floor, x]),
            _ => floor,
        }
    }

    fn inverse(&mut self, function: Function, z: Pair) -> Pair {
        let is_fractint = self.arithmetic == Arithmetic::Fractint;
        let square = self.square(z);
        match function {
            Function::Asin => {
                let negated = self.each_part(Negate, square);
                let (turned, rest) = (self.times_i(z), self.plus(negated, 1.0));
                let logarithm = self.ln_with_root(turned, rest);
                self.over_i(logarithm)
            }
            Function::Acos if is_fractint => {
                let hyperbolic = self.inverse(Function::Acosh, z);
                self.over_i(hyperbolic)
            }
            Function::Acos => {
                let asin = self.call(Function::Asin, z);
                let negated = self.each_part(Negate, asin);
                self.plus(negated, FRAC_PI_2)
            }
            Function::Acosh if self.arithmetic == Arithmetic::Complex => {
                let roots = [1.0, -1.0].map(|one| {
                    let moved = self.plus(z, one);
                    self.root(moved)
                });
                let product = self.multiply(roots[0], roots[1]);
                let sum = self.binary(Operator::Add, z, product);
                self.logarithm(sum)
            }
            Function::Asinh | Function::Acosh => {
                let moved = self.plus(square, if function == Function::Asinh { 1.0 } else { -1.0 });
                self.ln_with_root(z, moved)
            }
            Function::Atan => {
                let turned = self.over_i(z);
                let hyperbolic = self.inverse(Function::Atanh, turned);
                self.times_i(hyperbolic)
            }
            _ => {
                let negated = self.each_part(Negate, z);
                let (above, below) = (self.plus(z, 1.0), self.plus(negated, 1.0));
                let ratio = self.divide(above, below);
                let logarithm = self.call(Function::Ln, ratio);
                let half = self.graph.constant(0.5);
                self.scaled(logarithm, half)
            }
        }
    }

    /// ln(a + √b)
    fn ln_with_root(&mut self, a: Pair, b: Pair) -> Pair {
        let root = self.call(Function::Sqrt, b);
        let sum = self.binary(Operator::Add, a, root);
        self.call(Function::Ln, sum)
    }
}
