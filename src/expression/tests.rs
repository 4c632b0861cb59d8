use proptest::{prelude::*, test_runner::RngSeed};

use super::{elementary::*, *};
use crate::geometry::{Point, point};

/// The value of `text` in a block, for each z.
fn in_block(statements: &[Statement], arithmetic: Arithmetic, zs: &[Point]) -> Vec<Point> {
    let mut compiler = Compiler::new(arithmetic);
    let z = Pair { re: compiler.graph.seed(0), im: compiler.graph.seed(1) };
    compiler.set("z", z);
    let value = compiler.repeat(&["z"], |compiler| compiler.run(statements));
    let outputs = [value.re, value.im].map(|part| compiler.graph.watched(part));
    let program = Program::new(&compiler.graph, &outputs).unwrap();
    let mut block = Block::new(&program);
    block.start(zs.len(), |lane| [zs[lane].re, zs[lane].im]);
    block.step(1);
    let [re, im] = outputs.map(|output| block.values(output));
    re.iter().zip(im).map(|(&re, &im)| point(re, im)).collect()
}

fn typed(text: &str, z: Point) -> Point {
    in_block(&textbook::statements(text, "zi").unwrap(), Arithmetic::Complex, &[z])[0]
}

#[test]
fn formulas_are_read_as_in_a_textbook() {
    let z = point(0.6, -0.8);
    let i = Point::I;
    for (text, value) in [
        ("z^3 - 0.4z + 2i", z * z * z - 0.4 * z + 2.0 * i),
        ("z² − Z⁻¹", z * z - z.inv()),
        ("-z^2", -(z * z)),
        ("2^3^2 / 4z", 128.0 * z),
        ("2|z||2z| + ||z| - 3|", point(6.0, 0.0)),
        ("z sin 2z cos(z)^2", z * (2.0 * z).sin() * z.cos() * z.cos()),
        ("zsin(z) + sinz + sin² z", (z + 1.0) * z.sin() + z.sin() * z.sin()),
        ("2πcos(0)", point(std::f64::consts::TAU, 0.0)),
        ("iz(1 - z)", i * z * (1.0 - z)),
        ("e^(iπ) + 1e-1", point(-0.9, 0.0)),
        ("w = z + 1; v = w w, v - 1", z * z + 2.0 * z),
        ("if re z > 0 and not im(z) > 0 then z else 5", z),
        ("if(0 < re(z) < 0.5, 1, max(2, 7 mod 4))", point(3.0, 0.0)),
    ] {
        assert!((typed(text, z) - value).norm() < 1e-12, "{text}: {}", typed(text, z));
    }
}

#[test]
fn fractint_keeps_its_quirks() {
    let z = point(3.0, 4.0);
    for (text, value) in [
        ("|z|", point(25.0, 0.0)),
        ("-z^2", z * z),
        ("2^3^2", point(64.0, 0.0)),
        ("1 || 0 && 0", Point::ZERO),
        ("abs((-1,-2)) + fl ip(z) + i", point(5.0, 5.0)),
        ("a = b = fn2(z), lastsqr + a - b", point(25.0, 0.0)),
        ("if(z < 2), a = 1, else if(z < (4,-9)), a = 2, else, a = 3, endif, a", point(2.0, 0.0)),
        ("0^0 + log(0) + sqrt(-4) + sqrt(-(4))", Point::ZERO),
    ] {
        let statements = fractint::statements(text, fractint::USUAL_FUNCTIONS).unwrap();
        let found = in_block(&statements, Arithmetic::Fractint, &[z])[0];
        assert!((found - value).norm() < 1e-12, "{text}: {found}");
    }
}

#[test]
fn a_mistake_is_marked_at_its_place() {
    for (text, place, words) in [
        ("z² + ", 5, "a value is missing at `z² + ▸`"),
        ("sin(z + c", 9, "`)` is missing"),
        ("z^2 + c)", 7, "closes nothing"),
        ("sin^-1 z", 3, "write asin z"),
        ("z + log10(z)", 4, "write ln(z)/ln(10)"),
        ("z 2", 2, "cannot stand here"),
        ("z + 0,5", 6, "decimals follow a point"),
    ] {
        let error = textbook::statements(text, "zc").unwrap_err();
        assert!(error.mark() == Some(place) && error.to_string().contains(words), "{error}");
    }
    let refusal = |text: String| textbook::statements(&text, "z").unwrap_err().to_string();
    assert!(refusal("(".repeat(9999)).contains("nests over 32"));
    assert!(refusal("z+".repeat(9000)).contains("over 500 terms"));
    assert!(refusal("z;".repeat(99_999)).contains("too long"));
}

#[test]
fn elementary_functions_agree_with_the_standard_library() {
    let is_close = |found: f64, truth: f64| {
        found.to_bits() == truth.to_bits()
            || (found - truth).abs() <= 1e-15 * truth.abs()
            || found.is_nan() && truth.is_nan()
    };
    let sizes = (-3000..3000).map(|step| (f64::from(step) / 99.0).exp());
    for x in sizes.chain([0.0, 1.0, 5e-324, 709.7, f64::INFINITY]).flat_map(|x| [x, -x]) {
        assert!(is_close(ln(x), x.ln()), "ln {x}");
        assert!(is_close(exponentials(x).0, x.exp()) || x < -700.0, "exp {x}");
        assert!(is_close(exponentials(x).1, x.exp_m1()), "exp {x} - 1");
        for other in [0.0, -0.0, 0.7, -2.0] {
            assert!(is_close(atan2(x, other), x.atan2(other)), "atan2 {x} {other}");
        }
        let turns = quarter_turns(x);
        let rest = leftover(x, turns);
        let sine = turned_sine(turns, small_sine(rest), small_cosine(rest));
        assert!(x.abs() > 1e8 || is_close(sine, x.sin()), "sin {x}");
    }
}

/// A tree's value by `num_complex`, one number at a time.
fn plainly(expression: &Expression, z: Point) -> Point {
    match expression {
        Expression::Number(number) => *number,
        Expression::Call(function, argument) => {
            FUNCTIONS.iter().find(|(own, _)| own == function).unwrap().1(plainly(argument, z))
        }
        Expression::Binary(operator, sides) => {
            let [a, b] = sides.each_ref().map(|side| plainly(side, z));
            match operator {
                Operator::Add => a + b,
                Operator::Subtract => a - b,
                Operator::Multiply => a * b,
                Operator::Divide => a / b,
                _ => a.powc(b),
            }
        }
        Expression::Choice(parts) => {
            plainly(&parts[if plainly(&parts[0], z).re == 0.0 { 2 } else { 1 }], z)
        }
        _ => z,
    }
}

type Plain = fn(Point) -> Point;
const FUNCTIONS: [(Function, Plain); 19] = [
    (Function::Negate, |z| -z),
    (Function::Conj, |z| z.conj()),
    (Function::Sqrt, Point::sqrt),
    (Function::Exp, Point::exp),
    (Function::Ln, Point::ln),
    (Function::Sin, Point::sin),
    (Function::Cos, Point::cos),
    (Function::Tan, Point::tan),
    (Function::Cot, |z| z.tan().inv()),
    (Function::Sinh, Point::sinh),
    (Function::Cosh, Point::cosh),
    (Function::Tanh, Point::tanh),
    (Function::Coth, |z| z.tanh().inv()),
    (Function::Asin, Point::asin),
    (Function::Acos, Point::acos),
    (Function::Atan, Point::atan),
    (Function::Asinh, Point::asinh),
    (Function::Acosh, Point::acosh),
    (Function::Atanh, Point::atanh),
];

fn expressions() -> impl Strategy<Value = Expression> {
    use Operator::{Add, Divide, Multiply, Power, Subtract};
    let number = (0.1..2.0, 0.1..2.0).prop_map(|(re, im)| Expression::Number(point(re, im)));
    let z = Just(Expression::Name("z".into()));
    prop_oneof![number, z].prop_recursive(4, 16, 3, |inner| {
        let whole = (-3..6).prop_map(|n| Expression::Number(f64::from(n).into()));
        prop_oneof![
            (0..FUNCTIONS.len(), inner.clone())
                .prop_map(|(index, a)| Expression::call(FUNCTIONS[index].0, a)),
            (
                prop::sample::select(&[Add, Subtract, Multiply, Divide, Power][..]),
                inner.clone(),
                inner.clone()
            )
                .prop_map(|(operator, a, b)| Expression::binary(operator, a, b)),
            (inner.clone(), whole).prop_map(|(a, n)| Expression::binary(Power, a, n)),
            [inner.clone(), inner.clone(), inner]
                .prop_map(|parts| Expression::Choice(parts.into())),
        ]
    })
}

/// Whether every part is of a modest size, and off the axes, where functions have their cuts.
fn is_tame(expression: &Expression, z: Point) -> bool {
    let parts: &[Expression] = match expression {
        Expression::Call(_, argument) => std::slice::from_ref(argument),
        Expression::Binary(_, sides) => &sides[..],
        Expression::Choice(parts) => &parts[..],
        _ => return true,
    };
    let value = plainly(expression, z);
    value.re.abs().min(value.im.abs()) > 1e-3
        && value.norm() < 50.0
        && parts.iter().all(|part| is_tame(part, z))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::with_cases(2000)
    })]

    #[test]
    fn a_block_agrees_with_plain_evaluation(expression in expressions()) {
        let zs: Vec<Point> = (1..40).map(|k| Point::from_polar(0.05 * f64::from(k), f64::from(k))).collect();
        let found = in_block(&[Statement::Value(expression.clone())], Arithmetic::Complex, &zs);
        for (&z, found) in zs.iter().zip(found).filter(|(z, _)| is_tame(&expression, **z)) {
            prop_assert!((found - plainly(&expression, z)).norm() < 1e-8, "at {z}: {found}");
        }
    }

    #[test]
    fn no_text_panics(text in prop_oneof![
        "\\PC{0,30}",
        "(z|c|é|2|\\.5|e|²|⁻|π|[-+*/^()|,;=<> ]|sin|sqrt|if|then|else|endif|min|not|fn1){0,14}",
    ]) {
        for (parsed, arithmetic) in [
            (textbook::statements(&text, "zci"), Arithmetic::Complex),
            (textbook::statements(&text, "z"), Arithmetic::Real),
            (fractint::statements(&text, fractint::USUAL_FUNCTIONS), Arithmetic::Fractint),
        ] {
            match parsed {
                Ok(statements) => prop_assert_eq!(in_block(&statements, arithmetic, &[Point::ONE]).len(), 1),
                Err(error) => prop_assert!(error.mark() <= Some(text.chars().count())),
            }
        }
    }
}
