//! Parameters, each declared once. Forms, `--set`, scene files, `info` and the reference page are
//! all made from the declaration.

mod constants;
pub mod list;
pub mod number;
mod value;

use std::ops::RangeInclusive;

pub use constants::{Constant, NameCase};
pub use value::{Value, Values};

use crate::error::{Error, Result, excerpt, suggest};

/// The longest text that any parameter takes.
const MAX_TEXT_LENGTH: usize = 100_000;

/// The declaration of one named value: what it is called, what it accepts and its default.
#[derive(Debug, Clone)]
pub struct Parameter {
    pub key: &'static str,
    pub label: &'static str,
    /// One line for the form and the reference page.
    pub help: &'static str,
    pub kind: Kind,
    /// As a person would type it.
    pub default: &'static str,
    /// What a new scene starts with instead, where the default only keeps the look of stored ones.
    pub in_new_scenes: Option<&'static str>,
    /// The default of earlier releases, which stored copies of the presets still hold.
    pub former_default: Option<&'static str>,
    /// If it may be `auto`: the value that a stepper starts from.
    pub auto: Option<&'static str>,
    /// The parameter has an effect only while each of these keys has one of its values.
    pub conditions: &'static [(&'static str, &'static [&'static str])],
    /// What must hold as well, where no one value tells.
    pub also_needs: Option<fn(&Values) -> bool>,
    /// Whether it picks one stage on the way to the figure, as a depth does, and not another figure.
    pub picks_stage: bool,
}

/// A function that checks typed text and gives it its usual spelling.
pub type Tidy = fn(&str) -> Result<String>;

/// The type of a parameter, with the values that it accepts and the way it steps.
#[derive(Debug, Clone)]
pub enum Kind {
    /// A whole number that steps by one.
    Integer(RangeInclusive<i64>),
    /// A whole number that steps through 1, 2, 5, 10…
    Count(RangeInclusive<i64>),
    Number {
        range: RangeInclusive<f64>,
        step: f64,
    },
    /// Degrees; a value that mentions π is radians.
    Angle {
        range: RangeInclusive<f64>,
        step: f64,
    },
    Complex,
    Toggle,
    Choice(&'static [&'static str]),
    /// Free text; a stepper goes through the suggestions.
    Text {
        tidy: Tidy,
        suggestions: &'static [&'static str],
    },
    /// A list of numbers on one line.
    Numbers,
    /// A list of texts, such as rules. `blank` is what a new row holds.
    Lines {
        tidy: Tidy,
        blank: &'static str,
    },
    /// The values of the names that a formula leaves free; see [`Parameter::constants`].
    Constants {
        used: fn(&Values) -> Vec<Constant>,
        case: NameCase,
    },
    /// A list of rows of numbers, such as maps, each of one of these lengths.
    Rows {
        lengths: &'static [usize],
        columns: &'static [&'static str],
        blank: &'static str,
    },
}

/// An enum that a [`Kind::Choice`] picks from. See [`choices`].
pub trait Choice: Copy + 'static {
    const ALL: &'static [Self];
    const NAMES: &'static [&'static str];
}

/// Declares an enum together with the names that users choose its variants by.
macro_rules! choices {
    ($(#[$doc:meta])* $visible:vis enum $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident = $text:literal),+ $(,)?
    }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        $visible enum $name { $($(#[$variant_doc])* $variant),+ }

        impl $crate::parameter::Choice for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const NAMES: &'static [&'static str] = &[$($text),+];
        }
    };
}
pub(crate) use choices;

impl Kind {
    /// Text that the family parses itself, and refuses in its recipe.
    pub const FORMULA: Self = Self::Text { tidy: |text| Ok(text.into()), suggestions: &[] };

    pub const fn choice<T: Choice>() -> Self {
        Self::Choice(T::NAMES)
    }

    pub const fn number(range: RangeInclusive<f64>, step: f64) -> Self {
        Self::Number { range, step }
    }

    /// Any angle within one turn either way.
    pub const fn angle(step: f64) -> Self {
        Self::Angle { range: -360.0..=360.0, step }
    }
}

impl Parameter {
    pub const fn new(
        key: &'static str,
        label: &'static str,
        kind: Kind,
        default: &'static str,
    ) -> Self {
        Self {
            key,
            label,
            help: "",
            kind,
            default,
            in_new_scenes: None,
            former_default: None,
            auto: None,
            conditions: &[],
            also_needs: None,
            picks_stage: false,
        }
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Gives it [`Self::in_new_scenes`].
    pub const fn in_new_scenes(self, value: &'static str) -> Self {
        Self { in_new_scenes: Some(value), ..self }
    }

    /// Gives it a [`Self::former_default`].
    pub const fn formerly(self, default: &'static str) -> Self {
        Self { former_default: Some(default), ..self }
    }

    /// Also accepts `auto`, from which the first step goes to `stepping_from`.
    pub const fn or_auto(self, stepping_from: &'static str) -> Self {
        Self { auto: Some(stepping_from), ..self }
    }

    /// Limits its effect to when each of these keys has one of the values listed for it.
    pub const fn when(
        self,
        conditions: &'static [(&'static str, &'static [&'static str])],
    ) -> Self {
        Self { conditions, ..self }
    }

    /// Limits its effect further, to when `holds` does.
    pub const fn and_when(self, holds: fn(&Values) -> bool) -> Self {
        Self { also_needs: Some(holds), ..self }
    }

    /// Marks it as [`Self::picks_stage`].
    pub const fn picking_stage(self) -> Self {
        Self { picks_stage: true, ..self }
    }

    /// An error placed at this parameter.
    pub fn error(&self, cause: impl Into<String>, cure: impl Into<String>) -> Error {
        Error::new(cause).cure(cure).at_key(self.key)
    }

    /// Reads a value as a person types it. Rows of a list are parted by `;` or line breaks.
    pub fn parse(&self, text: &str) -> Result<Value> {
        self.parse_unplaced(text.trim()).map_err(|error| error.at_key(self.key))
    }

    /// Parses, with errors that do not yet name this parameter.
    fn parse_unplaced(&self, text: &str) -> Result<Value> {
        if text.len() > MAX_TEXT_LENGTH {
            return Err(Error::new("the value is too long")
                .cure(format!("keep it under {MAX_TEXT_LENGTH} characters")));
        }
        if self.auto.is_some() && text.eq_ignore_ascii_case("auto") {
            return Ok(Value::Auto);
        }
        let out_of_range = || self.out_of_range(text);
        let within = |range: &RangeInclusive<f64>, value: f64| {
            range.contains(&value).then_some(Value::Number(value)).ok_or_else(out_of_range)
        };
        match &self.kind {
            Kind::Integer(range) | Kind::Count(range) => {
                let value = i64::try_from(number::whole(text)?).map_err(|_| out_of_range())?;
                range.contains(&value).then_some(Value::Integer(value)).ok_or_else(out_of_range)
            }
            Kind::Number { range, .. } => within(range, number::parse(text)?),
            Kind::Angle { range, .. } => within(range, number::degrees(text)?),
            Kind::Complex => list::complex(text).map(|z| Value::Numbers(vec![z.re, z.im])),
            Kind::Toggle => parse_toggle(text).map(Value::Toggle),
            Kind::Choice(names) => choose(text, names).map(|name| Value::Text(name.into())),
            Kind::Text { tidy, .. } => tidy(text).map(Value::Text),
            Kind::Numbers => list::numbers(text)
                .map(Value::Numbers)
                .map_err(|error| error.cure(format!("list numbers, such as {}", self.default))),
            Kind::Lines { tidy, .. } => list::lines(text, *tidy).map(Value::Lines),
            Kind::Constants { case, .. } => list::lines(text, case.tidy()).map(Value::Lines),
            Kind::Rows { lengths, .. } => list::rows(text, lengths).map(Value::Rows),
        }
    }

    /// Fails unless `value` is one that [`Self::parse`] could have given.
    pub fn check(&self, value: &Value) -> Result<()> {
        let is_valid = match (&self.kind, value) {
            (Kind::Integer(range) | Kind::Count(range), Value::Integer(n)) => range.contains(n),
            (Kind::Number { range, .. } | Kind::Angle { range, .. }, Value::Number(x)) => {
                range.contains(x)
            }
            (Kind::Toggle, Value::Toggle(_)) => true,
            // The rules for texts and lists are those of their readers.
            _ => self.parse(&value.to_string())? == *value,
        };
        if is_valid { Ok(()) } else { Err(self.out_of_range(&value.to_string()).at_key(self.key)) }
    }

    fn out_of_range(&self, text: &str) -> Error {
        Error::new(format!("{} is out of range", excerpt(text)))
            .cure(format!("use {}", self.range()))
    }

    /// What it accepts, in words.
    pub fn range(&self) -> String {
        let span = |range: &RangeInclusive<f64>| {
            format!("{} to {}", number::format(*range.start()), number::format(*range.end()))
        };
        let accepted = match &self.kind {
            Kind::Integer(range) | Kind::Count(range) => {
                span(&(*range.start() as f64..=*range.end() as f64))
            }
            Kind::Number { range, .. } => span(range),
            Kind::Angle { range, .. } => format!("{} degrees", span(range)),
            Kind::Complex => "a complex number".into(),
            Kind::Toggle => "true, false".into(),
            Kind::Choice(names) => names.join(", "),
            Kind::Text { .. } => "text".into(),
            Kind::Numbers => "a list of numbers".into(),
            Kind::Lines { .. } => "a list of texts".into(),
            Kind::Constants { .. } => "a list such as a = 1.4".into(),
            Kind::Rows { lengths, .. } => format!("rows of {} numbers", list::either(lengths)),
        };
        if self.auto.is_some() { format!("{accepted}, or auto") } else { accepted }
    }

    /// The value one step up or down from `value`; none at the end of the range, or for a kind
    /// that has no order.
    pub fn step(&self, value: &Value, step: Step) -> Option<Value> {
        let sign = if step == Step::Up { 1 } else { -1 };
        let cycle = |names: &[&str], now: &str| {
            let next = match names.iter().position(|name| *name == now) {
                Some(index) => (index as i64 + sign).rem_euclid(names.len() as i64) as usize,
                None => 0,
            };
            names.get(next).map(|name| Value::Text((*name).into()))
        };
        let clamped = |range: &RangeInclusive<i64>, next: i64| {
            Value::Integer(next.clamp(*range.start(), *range.end()))
        };
        let next = match (&self.kind, value) {
            (_, Value::Auto) => self.parse(self.auto?).ok()?,
            (Kind::Integer(range), Value::Integer(now)) => clamped(range, now + sign),
            (Kind::Count(range), Value::Integer(now)) => clamped(range, round_count(*now, step)),
            (Kind::Number { range, step } | Kind::Angle { range, step }, Value::Number(now)) => {
                let next = number::tidied(now + step * sign as f64);
                Value::Number(next.clamp(*range.start(), *range.end()))
            }
            (Kind::Toggle, Value::Toggle(now)) => Value::Toggle(!now),
            (Kind::Choice(names) | Kind::Text { suggestions: names, .. }, Value::Text(now)) => {
                cycle(names, now)?
            }
            _ => return None,
        };
        (next != *value).then_some(next)
    }
}

/// The direction in which a key steps a value or goes through a list.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    Down,
    Up,
}

/// The neighbor of `count` in the series 1, 2, 5, 10, 20…
fn round_count(count: i64, step: Step) -> i64 {
    let mut series = (0..18).flat_map(|power| [1, 2, 5].map(|lead| lead * 10i64.pow(power)));
    match step {
        Step::Up => series.find(|&round| round > count),
        Step::Down => series.rfind(|&round| round < count),
    }
    .unwrap_or(count)
}

fn parse_toggle(text: &str) -> Result<bool> {
    match text.to_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Ok(true),
        "false" | "no" | "off" | "0" => Ok(false),
        _ => {
            Err(Error::new(format!("`{}` is not a switch", excerpt(text)))
                .cure("use true or false"))
        }
    }
}

/// A name as it is compared: letter case, word breaks and British spelling make no difference.
pub fn canonical(name: &str) -> String {
    let lower = name.trim().to_lowercase().replace(['_', ' '], "-");
    lower.replace("colour", "color").replace("grey", "gray")
}

/// The one of `names` that `text` spells.
pub fn choose(text: &str, names: &[&'static str]) -> Result<&'static str> {
    let wanted = canonical(text);
    names.iter().copied().find(|name| canonical(name) == wanted).ok_or_else(|| {
        Error::new(format!("`{}` is not known", excerpt(text)))
            .cure(suggest(text, names.iter().copied()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINTS: Parameter =
        Parameter::new("points", "Points", Kind::Count(1..=1_000_000), "auto").or_auto("1000");

    #[test]
    fn a_refusal_names_the_place_the_cause_and_the_cure() {
        let error = POINTS.parse("2e6").unwrap_err();
        assert_eq!(error.to_string(), "points: 2e6 is out of range; use 1 to 1e6, or auto");
    }

    #[test]
    fn a_typed_value_is_held_to_the_same_rules_as_text() {
        assert_eq!(POINTS.check(&Value::Integer(0)), POINTS.parse("0").map(drop));
        assert!(POINTS.check(&Value::Integer(0)).is_err());
        assert!(POINTS.check(&Value::Number(5.0)).is_err());
        assert!(POINTS.check(&Value::Integer(5)).is_ok() && POINTS.check(&Value::Auto).is_ok());
    }

    #[test]
    fn counts_step_through_round_numbers_and_stop_at_the_ends() {
        let step = |count, step| POINTS.step(&Value::Integer(count), step);
        assert_eq!(step(2000, Step::Up), Some(Value::Integer(5000)));
        assert_eq!(step(1234, Step::Down), Some(Value::Integer(1000)));
        assert_eq!(step(1_000_000, Step::Up), None);
    }
}
