//! Lindenmayer systems: a word is rewritten again and again, and a turtle draws it.
//!
//! The text is taken apart in `notation`, and its `dialect` leads to one of two engines. A `plain`
//! system has bare symbols and lies in the plane, and its word is never built. A `parametric` one may
//! have arguments, contexts and turns in space.

mod dialect;
pub mod notation;
mod parametric;
mod plain;
mod skipped;

pub use self::dialect::is_parametric;
use self::dialect::{DetectedDialect, Dialect};
use crate::{
    error::Error,
    figure::Family,
    parameter::{Kind, NameCase, Parameter},
};

/// The most different symbols that a system may have.
const MAX_SYMBOLS: usize = 1000;

const NOT_FRACTINT: &[(&str, &[&str])] = &[("dialect", &["auto", "textbook", "parametric"])];
const PARAMETRIC: &[(&str, &[&str])] = &[("dialect", &["auto", "parametric"])];
const WORD: Kind = Kind::Text { tidy: notation::tidy_word, suggestions: &[] };

const AXIOM: Parameter = Parameter::new("axiom", "Axiom", WORD, "F")
    .help("The word at depth 0. A whole system can be pasted here, with its rules.");
const RULES: Parameter = Parameter::new(
    "rules",
    "Rules",
    Kind::Lines { tidy: notation::tidy_rules, blank: "X -> X" },
    "F -> F+F--F+F",
)
.help(
    "As in F -> F+F, with a weight F (0.7) -> F+F, or with arguments A(x) : x > 1 -> F(x)A(x/2).",
);
const CONSTANTS: Parameter = Parameter::constants(parametric::constants, NameCase::Kept)
    .help("Any other name in an argument is a constant, and a key of its own.");
const ANGLE: Parameter =
    Parameter::new("angle", "Angle", Kind::angle(1.0), "60").help("How far + and - turn.");
const HEADING: Parameter = Parameter::new("heading", "Heading", Kind::angle(15.0), "0")
    .help("Where the turtle faces at first, counterclockwise from the right. In space it faces up.")
    .and_when(|values| !parametric::is_in_space(values));
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=200), "4")
    .help("Times the rules are applied.")
    .picking_stage();
const GENERATIONS: Parameter = Parameter::new("generations", "All stages", Kind::Toggle, "false")
    .help("Stacks the earlier stages above the last. Only the last is measured.")
    .and_when(|values| !dialect::is_parametric(values));
const DRAW: Parameter =
    Parameter::new("draw", "Draw", WORD, "F").help("Symbols that draw a step.").when(NOT_FRACTINT);
const MOVE: Parameter = Parameter::new("move", "Move", WORD, "bf")
    .help("Symbols that step without drawing. In a parametric system the default means f alone.")
    .when(NOT_FRACTINT);
const CLOCKWISE: Parameter = Parameter::new("clockwise", "Clockwise", Kind::Toggle, "false")
    .help("Makes + turn right instead of left.");
const DIALECT: Parameter = Parameter::new("dialect", "Dialect", Kind::choice::<Dialect>(), "auto")
    .formerly("textbook")
    .help("Auto is parametric if the rules use arguments, contexts or space, and else textbook.");
const SUSCEPTIBILITY: Parameter =
    Parameter::new("susceptibility", "Bending", Kind::number(-10.0..=10.0, 0.02), "0")
        .help("How far the turtle bends toward the tropism after each step.")
        .when(PARAMETRIC)
        .and_when(dialect::is_parametric);
const TROPISM: Parameter = Parameter::new("tropism", "Tropism", Kind::Numbers, "0 -1 0")
    .help("The x, y and z of the pull on the branches. The default is gravity.")
    .when(PARAMETRIC)
    .and_when(dialect::is_parametric);
const THICKNESS: Parameter =
    Parameter::new("thickness", "Thickness", Kind::number(0.0..=50.0, 0.25), "auto")
        .or_auto("2.5")
        .help("Of the widest branch, in percent of the figure's size. At 0 all are plain lines.")
        .when(PARAMETRIC)
        .and_when(dialect::is_parametric);
const NOTCH: Parameter = Parameter::new("notch", "Notch", Kind::number(0.05..=1.0, 0.05), "0.7")
    .help("What a bare ! multiplies the width by.")
    .when(PARAMETRIC)
    .and_when(dialect::is_parametric);

pub static FAMILY: Family = Family {
    name: "l-system",
    title: "L-system",
    summary: "A word is rewritten by rules, and a turtle draws the result.",
    parameters: &[
        AXIOM,
        RULES,
        CONSTANTS,
        ANGLE,
        HEADING,
        DEPTH,
        DRAW,
        MOVE,
        CLOCKWISE,
        GENERATIONS,
        DIALECT,
        SUSCEPTIBILITY,
        TROPISM,
        THICKNESS,
        NOTCH,
    ],
    recipe: |values| {
        Ok(match DetectedDialect::of(values) {
            DetectedDialect::Plain(source) => Box::new(plain::PlainSystem::new(values, &source)?),
            DetectedDialect::Parametric { reason } => {
                Box::new(parametric::Parametric::new(values, reason)?)
            }
        })
    },
};

/// The error of a system that draws nothing at any depth.
fn no_symbol_draws() -> Error {
    DRAW.error(
        "nothing is drawn, as the word holds no symbol that draws",
        "use F in the axiom or a rule, or list your own symbols under `draw`",
    )
}
