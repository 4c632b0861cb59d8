//! Writing a scene file.

use std::fmt::Write;

use super::{FORMAT, TABLES, TOP_KEYS};
use crate::{
    parameter::{Value, number},
    scene::Scene,
};

impl Scene {
    /// The text of a scene file, with every value spelled out. A view that is still left to
    /// fitting stays so.
    #[must_use]
    pub fn to_toml(&self) -> String {
        self.written(|text| toml::Value::from(text).to_string())
    }

    /// The text of a scene file in ASCII alone, with escapes for all other characters.
    pub(crate) fn to_ascii_toml(&self) -> String {
        self.written(|text| {
            let escaped = |letter: char| match letter {
                '"' | '\\' => format!("\\{letter}"),
                ' '..='~' => letter.into(),
                _ => format!("\\U{:08X}", u32::from(letter)),
            };
            format!("\"{}\"", text.chars().map(escaped).collect::<String>())
        })
    }

    fn written(&self, quoted: fn(&str) -> String) -> String {
        let text = |text: &str| Value::Text(text.into());
        let seed =
            i64::try_from(self.seed).map_or_else(|_| text(&self.seed.to_string()), Value::Integer);
        let top = [
            Value::Integer(FORMAT as i64),
            text(&self.title),
            text(&self.description),
            text(self.family.name),
            seed,
        ];
        let top = TOP_KEYS
            .into_iter()
            .zip(top)
            .filter(|(key, value)| *key != "description" || *value != text(""));
        let [parameters, style] = [&self.parameters, &self.style].map(|values| {
            values.iter().map(|(parameter, value)| (parameter.key, value.clone())).collect()
        });
        let mut out = write_assignments(top.collect(), quoted);
        for (table, values) in TABLES.into_iter().zip([parameters, self.view_values(), style]) {
            let _ = write!(out, "\n[{table}]\n{}", write_assignments(values, quoted));
        }
        out
    }
}

fn write_assignments(values: Vec<(&str, Value)>, quoted: fn(&str) -> String) -> String {
    // TOML's integers end at 2⁶³.
    let numeral =
        |value: f64| if value.abs() < 1e15 { number::format(value) } else { format!("{value:e}") };
    let row = |numbers: &[f64]| {
        format!("[{}]", numbers.iter().map(|&n| numeral(n)).collect::<Vec<_>>().join(", "))
    };
    let list = |items: Vec<String>| match &items[..] {
        [] | [_] => format!("[{}]", items.concat()),
        _ => format!("[\n    {},\n]", items.join(",\n    ")),
    };
    let assignment = |(key, value): (&str, Value)| {
        let value = match &value {
            Value::Auto | Value::Text(_) => quoted(&value.to_string()),
            Value::Integer(_) | Value::Toggle(_) => value.to_string(),
            Value::Number(number) => numeral(*number),
            Value::Numbers(numbers) => row(numbers),
            Value::Lines(lines) => list(lines.iter().map(|line| quoted(line)).collect()),
            Value::Rows(rows) => list(rows.iter().map(|numbers| row(numbers)).collect()),
        };
        [key, " = ", &value, "\n"].concat()
    };
    values.into_iter().map(assignment).collect()
}
