//! The values of a list of parameters.

use std::fmt;

use super::{Choice, Parameter, canonical, number};
use crate::{
    error::{Error, Result, excerpt, suggest},
    geometry::{Point, point},
};

/// The value of one parameter. Its variant follows from the parameter's [`super::Kind`].
#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Auto,
    Integer(i64),
    Number(f64),
    Toggle(bool),
    Text(String),
    Numbers(Vec<f64>),
    Lines(Vec<String>),
    Rows(Vec<Vec<f64>>),
}

impl Value {
    /// A list's rows as text; anything else is one row.
    pub fn lines(&self) -> Vec<String> {
        match self {
            Self::Lines(lines) => lines.clone(),
            Self::Rows(rows) => rows.iter().map(|row| spaced(row)).collect(),
            _ => vec![self.to_string()],
        }
    }
}

fn spaced(numbers: &[f64]) -> String {
    numbers.iter().map(|&value| number::format(value)).collect::<Vec<_>>().join(" ")
}

/// Text that [`Parameter::parse`] reads back as the same value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Integer(value) => write!(f, "{value}"),
            Self::Number(value) => f.write_str(&number::format(*value)),
            Self::Toggle(value) => write!(f, "{value}"),
            Self::Text(text) => f.write_str(text),
            Self::Numbers(numbers) => f.write_str(&spaced(numbers)),
            Self::Lines(_) | Self::Rows(_) => f.write_str(&self.lines().join("; ")),
        }
    }
}

/// A valid value for each of a list of parameters.
#[derive(Debug, Clone)]
pub struct Values {
    parameters: &'static [Parameter],
    values: Vec<Value>,
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

impl Values {
    pub fn defaults(parameters: &'static [Parameter]) -> Self {
        let default = |parameter: &Parameter| {
            parameter.parse(parameter.default).expect("a declared default is valid")
        };
        Self { parameters, values: parameters.iter().map(default).collect() }
    }

    /// The defaults, but for the parameters that start otherwise in a new scene.
    pub fn for_new_scene(parameters: &'static [Parameter]) -> Self {
        let start = |parameter: &Parameter| {
            let text = parameter.in_new_scenes.unwrap_or(parameter.default);
            parameter.parse(text).expect("a declared default is valid")
        };
        Self { parameters, values: parameters.iter().map(start).collect() }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&'static Parameter, &Value)> {
        self.parameters.iter().zip(&self.values)
    }

    /// The parameters that have an effect with the present choices, for a form to show.
    pub fn in_effect(&self) -> impl Iterator<Item = (&'static Parameter, &Value)> {
        self.iter().filter(|(parameter, _)| self.has_effect(parameter))
    }

    /// Whether `parameter` does anything with the present choices. To tell, a family may have to
    /// parse its rules.
    pub fn has_effect(&self, parameter: &Parameter) -> bool {
        let is_met = |(key, wanted): &(&str, &[&str])| {
            self.find(key).is_some_and(|(_, value)| wanted.contains(&value.to_string().as_str()))
        };
        parameter.conditions.iter().all(is_met)
            && parameter.also_needs.is_none_or(|holds| holds(self))
    }

    pub fn find(&self, key: &str) -> Option<(&'static Parameter, &Value)> {
        self.index(key).map(|index| (&self.parameters[index], &self.values[index]))
    }

    fn index(&self, key: &str) -> Option<usize> {
        let wanted = canonical(key);
        self.parameters.iter().position(|parameter| canonical(parameter.key) == wanted)
    }

    /// Whether `key` is that of a parameter or of a constant.
    pub fn has(&self, key: &str) -> bool {
        self.index(key).is_some() || self.constant_at(key).is_some()
    }

    pub fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let Some(index) = self.index(key) else {
            let name = self.constant_at(key).ok_or_else(|| self.unknown_key(key))?;
            return self.set_constant(&name, text);
        };
        match self.parameters[index].parse(text) {
            Ok(value) => self.values[index] = value,
            // A formula may have named a constant so before any parameter had that key.
            Err(error) => {
                let name = self.constant_at(key).ok_or(error)?;
                self.set_constant(&name, text)?;
            }
        }
        Ok(())
    }

    /// The error for a key that none of these parameters has.
    fn unknown_key(&self, key: &str) -> Error {
        let constants = self.constants();
        let declared = self.parameters.iter().map(|parameter| parameter.key);
        let keys = declared.chain(constants.iter().map(|constant| constant.name.as_str()));
        Error::new(format!("`{}` is not a known key", excerpt(key))).cure(suggest(key, keys))
    }

    /// Gives one of the declared parameters a value, if it accepts that.
    pub fn set_value(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        parameter.check(&value)?;
        let index = self.declared_index(parameter);
        self.values[index] = value;
        Ok(())
    }

    /// The value of one of the declared parameters.
    pub fn get(&self, parameter: &Parameter) -> &Value {
        &self.values[self.declared_index(parameter)]
    }

    fn declared_index(&self, parameter: &Parameter) -> usize {
        let found = self.parameters.iter().position(|declared| declared.key == parameter.key);
        found.expect("the parameter is in its family's list")
    }

    /// A whole number, or none for `auto`.
    pub fn count_or_auto(&self, parameter: &Parameter) -> Option<u64> {
        match self.get(parameter) {
            Value::Integer(value) => Some(*value as u64),
            Value::Auto => None,
            _ => misread(parameter),
        }
    }

    pub fn count(&self, parameter: &Parameter) -> usize {
        self.count_or_auto(parameter).unwrap_or_else(|| misread(parameter)) as usize
    }

    /// A number, or none for `auto`.
    pub fn number_or_auto(&self, parameter: &Parameter) -> Option<f64> {
        match self.get(parameter) {
            Value::Number(value) => Some(*value),
            Value::Auto => None,
            _ => misread(parameter),
        }
    }

    pub fn number(&self, parameter: &Parameter) -> f64 {
        self.number_or_auto(parameter).unwrap_or_else(|| misread(parameter))
    }

    pub fn is_on(&self, parameter: &Parameter) -> bool {
        *self.get(parameter) == Value::Toggle(true)
    }

    pub fn text(&self, parameter: &Parameter) -> &str {
        let Value::Text(text) = self.get(parameter) else { misread(parameter) };
        text
    }

    pub fn choice<T: Choice>(&self, parameter: &Parameter) -> T {
        let index = T::NAMES.iter().position(|name| *name == self.text(parameter));
        T::ALL[index.unwrap_or_else(|| misread(parameter))]
    }

    pub fn numbers(&self, parameter: &Parameter) -> &[f64] {
        let Value::Numbers(numbers) = self.get(parameter) else { misread(parameter) };
        numbers
    }

    pub fn complex(&self, parameter: &Parameter) -> Point {
        let &[re, im] = self.numbers(parameter) else { misread(parameter) };
        point(re, im)
    }

    pub fn rows(&self, parameter: &Parameter) -> &[Vec<f64>] {
        let Value::Rows(rows) = self.get(parameter) else { misread(parameter) };
        rows
    }
}

fn misread(parameter: &Parameter) -> ! {
    unreachable!("`{}` is read as another kind than it is declared", parameter.key)
}
