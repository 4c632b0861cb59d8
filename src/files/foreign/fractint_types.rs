//! Fractint's built-in types, written in its formula language.

use self::Start::{Critical, Parameter, Pixel};
use super::fractint_formula::FormulaText;
use crate::error::{Error, Result, excerpt, suggest};

/// Where an orbit starts.
#[derive(Clone, Copy)]
enum Start {
    /// At c + p1, where c is the pixel.
    Parameter,
    /// At c + p1, but a step earlier if the inside is colored by the orbit's least |z|.
    Critical,
    Pixel,
}

/// When an orbit stops.
#[derive(Clone, Copy)]
enum Stop {
    /// When z is past the bailout after a step.
    After,
    /// When z is past the bailout after a step, and also before a step in which exp z would overflow.
    AfterOrOverflow,
    /// Before a step, when z is so far out that the chosen function would explode.
    Before,
    /// The step ends with a test of its own.
    Own,
}

/// One value of `type=`.
pub struct BuiltIn {
    name: &'static str,
    start: Start,
    step: &'static str,
    stop: Stop,
    pub bailout: f64,
    pub params: &'static [f64],
    /// The x of the usual view's center, and its height.
    pub view: [f64; 2],
}

const fn built_in(
    name: &'static str,
    start: Start,
    step: &'static str,
    bailout: f64,
    params: &'static [f64],
    view: [f64; 2],
) -> BuiltIn {
    BuiltIn { name, start, step, stop: Stop::After, bailout, params, view }
}

#[rustfmt::skip]
static ALL: [BuiltIn; 33] = [
    built_in("mandel", Critical, "z = sqr(z) + c", 4.0, &[], [-0.5, 3.0]),
    built_in("julia", Pixel, "z = sqr(z) + p1", 4.0, &[0.3, 0.6], [0.0, 3.0]),
    built_in("lambda", Pixel, "z = p1*z*(1 - z)", 4.0, &[0.85, 0.6], [0.5, 3.0]),
    built_in("manzpower", Parameter, "z = z^p2 + c", 4.0, &[0.0, 0.0, 2.0], [0.0, 3.0]),
    built_in("julzpower", Pixel, "z = z^p2 + p1", 4.0, &[0.3, 0.6, 2.0], [0.0, 3.0]),
    built_in("mandel(fn||fn)", Parameter, "if(|z| < p2), z = fn1(z) + c, else, z = fn2(z) + c, endif", 64.0, &[0.0, 0.0, 0.5], [0.0, 6.0]),
    built_in("julia(fn||fn)", Pixel, "if(|z| < p2), z = fn1(z) + p1, else, z = fn2(z) + p1, endif", 64.0, &[0.0, 0.0, 8.0], [0.0, 6.0]),
    built_in("manlam(fn||fn)", Parameter, "if(|z| < p2), z = c*fn1(z), else, z = c*fn2(z), endif", 64.0, &[0.0, 0.0, 10.0], [0.0, 6.0]),
    built_in("lambda(fn||fn)", Pixel, "if(|z| < p2), z = p1*fn1(z), else, z = p1*fn2(z), endif", 64.0, &[1.0, 0.1, 1.0], [0.0, 6.0]),
    built_in("fn(z)+fn(pix)", Parameter, "z = fn1(z) + p2*fn2(c)", 64.0, &[0.0, 0.0, 1.0], [0.0, 5.4]),
    built_in("fn*z+z", Pixel, "z = p1*fn1(z)*z + p2*z", 64.0, &[1.0, 0.0, 1.0], [0.0, 6.0]),
    built_in("fn+fn", Pixel, "z = p1*fn1(z) + p2*fn2(z)", 64.0, &[1.0, 0.0, 1.0], [0.0, 6.0]),
    built_in("fn*fn", Pixel, "z = fn1(z)*fn2(z)", 64.0, &[], [0.0, 6.0]),
    built_in("fn(z*z)", Pixel, "z = fn1(sqr(z))", 4.0, &[], [0.0, 6.0]),
    built_in("sqr(fn)", Pixel, "z = sqr(fn1(z))", 64.0, &[], [0.0, 6.0]),
    built_in("sqr(1/fn)", Pixel, "z = sqr(1/fn1(z))", 64.0, &[], [0.0, 6.0]),
    built_in("manfn+zsqrd", Critical, "z = fn1(z) + sqr(z) + c", 4.0, &[], [-0.5, 3.0]),
    built_in("julfn+zsqrd", Pixel, "z = fn1(z) + sqr(z) + p1", 4.0, &[-0.5, 0.5], [0.0, 3.0]),
    BuiltIn { stop: Stop::AfterOrOverflow, ..built_in("manfn+exp", Parameter, "z = fn1(z) + exp(z) + c", 4.0, &[], [0.0, 12.0]) },
    BuiltIn { stop: Stop::AfterOrOverflow, ..built_in("julfn+exp", Pixel, "z = fn1(z) + exp(z) + p1", 4.0, &[], [0.0, 6.0]) },
    built_in("barnsleym1", Parameter, "if(z >= 0), z = (z - 1)*c, else, z = (z + 1)*c, endif", 4.0, &[], [0.0, 3.0]),
    built_in("barnsleyj1", Pixel, "if(z >= 0), z = (z - 1)*p1, else, z = (z + 1)*p1, endif", 4.0, &[0.6, 1.1], [0.0, 3.0]),
    built_in("barnsleym2", Parameter, "if(imag(z*c) >= 0), z = (z - 1)*c, else, z = (z + 1)*c, endif", 4.0, &[], [0.0, 3.0]),
    built_in("barnsleyj2", Pixel, "if(imag(z*p1) >= 0), z = (z - 1)*p1, else, z = (z + 1)*p1, endif", 4.0, &[0.6, 1.1], [0.0, 3.0]),
    built_in("manowar", Parameter, "t = z, z = sqr(z) + z0 + c, z0 = t", 4.0, &[], [-0.5, 3.0]),
    built_in("manowarj", Pixel, "t = z, z = sqr(z) + z0 + p1, z0 = t", 4.0, &[], [-0.5, 3.0]),
    built_in("spider", Parameter, "z = sqr(z) + c, c = c/2 + z", 4.0, &[], [-0.5, 3.0]),
    built_in("mandel4", Parameter, "z = sqr(sqr(z)) + c", 4.0, &[], [0.0, 3.0]),
    built_in("julia4", Pixel, "z = sqr(sqr(z)) + p1", 4.0, &[0.6, 0.55], [0.0, 3.0]),
    built_in("tim's_error", Critical, "q = z0^(z0 - 1), w = fn1(z), u = real(w*q), z = u + flip(u*imag(q) - imag(w)*real(q)) + c", 4.0, &[], [0.7, 5.4]),
    BuiltIn { stop: Stop::Before, ..built_in("mandelfn", Parameter, "z = c*fn1(z)", 64.0, &[], [0.0, 12.0]) },
    BuiltIn { stop: Stop::Before, ..built_in("lambdafn", Pixel, "z = p1*fn1(z)", 64.0, &[1.0, 0.4], [0.0, 6.0]) },
    BuiltIn { stop: Stop::Own, ..built_in("complexnewton", Pixel, "t = z^(p1 - 1), go = |t*z - p2| >= 0.001, if(go), z = ((p1 - 1)*t*z + p2)/(p1*t), endif, go", 4.0, &[3.0, 0.0, 1.0], [0.0, 3.0]) },
];

/// The type of an entry that names none.
pub static USUAL: &BuiltIn = &ALL[0];

/// What is squared and compared with the bailout.
#[derive(Clone, Copy)]
pub enum BailoutTest {
    Modulus,
    Real,
    Imaginary,
    GreaterPart,
    LesserPart,
    SumOfSizes,
    Sum,
}

impl BailoutTest {
    /// The test that a value of `bailoutest` asks for.
    pub fn named(name: &str) -> Result<Self> {
        let all = [
            ("mod", Self::Modulus),
            ("real", Self::Real),
            ("imag", Self::Imaginary),
            ("or", Self::GreaterPart),
            ("and", Self::LesserPart),
            ("manh", Self::SumOfSizes),
            ("manr", Self::Sum),
        ];
        all.iter().find(|(own, _)| *own == name).map(|&(_, test)| test).ok_or_else(|| {
            Error::new(format!("`{}` is not known", excerpt(name)))
                .cure(suggest(name, all.map(|(own, _)| own)))
        })
    }
}

/// The options that decide how a built-in type starts and stops.
pub struct Settings<'a> {
    pub bailout: f64,
    pub test: BailoutTest,
    /// The first of `function`.
    pub function: &'a str,
    pub release: u32,
    pub starts_early: bool,
}

pub fn named(name: &str) -> Option<&'static BuiltIn> {
    ALL.iter().find(|own| own.name == name || name.strip_suffix("fp") == Some(own.name))
}

impl BuiltIn {
    /// Whether `inside=bof60` and `bof61` start it a step earlier.
    pub fn can_start_early(&self) -> bool {
        matches!(self.start, Critical)
    }

    pub fn tests_before_step(&self) -> bool {
        matches!(self.stop, Stop::Before)
    }

    pub fn formula(&self, settings: &Settings) -> FormulaText {
        let mut start = match self.start {
            Critical if settings.starts_early => "c = pixel, z = p1",
            Critical | Parameter => "c = pixel, z = c + p1",
            Pixel => "z = pixel",
        }
        .to_owned();
        if self.step.contains("z0") {
            start.push_str(", z0 = z");
        }
        let step = match self.stop {
            Stop::Own => self.step.into(),
            Stop::After => format!("{}, {}", self.step, within_bailout(settings)),
            Stop::AfterOrOverflow => format!(
                "go = abs(real(z)) < 640, if(go), {}, endif, go && ({})",
                self.step,
                within_bailout(settings)
            ),
            Stop::Before => {
                format!("go = {}, if(go), {}, endif, go", self.is_tame(settings), self.step)
            }
        };
        FormulaText { start, step }
    }

    /// The condition under which the chosen function may be taken of z.
    fn is_tame(&self, &Settings { bailout, function, release, .. }: &Settings) -> String {
        let [across, upward] =
            ["real", "imag"].map(|part| format!("abs({part}(z)) < {}", bailout.sqrt()));
        match function {
            "sin" | "cosxx" => upward,
            "cos" if self.name == "lambdafn" => upward,
            "sinh" | "cosh" => across,
            "exp" => {
                let (x, y) = if release > 2002 { (8.0, 1e3) } else { (640.0, 1e8) };
                format!(
                    "abs(real(z)) < {x} && abs(imag(z)) < {y} && (z < {bailout} || cos(imag(z)) < 0)"
                )
            }
            _ => format!("{across} && {upward}"),
        }
    }
}

fn within_bailout(&Settings { bailout, test, .. }: &Settings) -> String {
    let [across, upward] = ["real", "imag"].map(|part| format!("|{part}(z)| < {bailout}"));
    match test {
        BailoutTest::Real => across,
        BailoutTest::Imaginary => upward,
        BailoutTest::GreaterPart => format!("{across} && {upward}"),
        BailoutTest::LesserPart => format!("{across} || {upward}"),
        BailoutTest::SumOfSizes => format!("|abs(real(z)) + abs(imag(z))| < {bailout}"),
        BailoutTest::Sum => format!("|real(z) + imag(z)| < {bailout}"),
        BailoutTest::Modulus => format!("|z| < {bailout}"),
    }
}
