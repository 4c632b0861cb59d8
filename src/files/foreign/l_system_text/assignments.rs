//! What the lines `name = value` turn out to be, once the rules are known: constants, or settings.

use std::f64::consts::PI;

use super::{
    super::{Import, on_line},
    TextOnLine,
    statements::{Label, label},
};
use crate::{
    error::{Error, Result, excerpt},
    expression::{Names, Real, argument},
};

/// The assignments of a text, in its order.
#[derive(Default)]
pub struct Assignments(Vec<Assignment>);

struct Assignment {
    line: usize,
    name: String,
    text: String,
    /// An error if it is no number, which a setting such as the tropism need not be.
    value: Result<f64>,
    /// The earlier constants that it is made from.
    sources: Vec<String>,
    /// Whether a rule reads it, or a constant that is used.
    is_used: bool,
}

impl Assignments {
    pub fn add(&mut self, line: usize, name: String, text: String) -> Result<()> {
        if self.0.iter().any(|earlier| earlier.name == name) {
            return Err(Error::new(format!("`{name}` is given twice")).cure("keep one"));
        }
        let mut sources = names_in(&text);
        sources.retain(|source| source != "pi");
        self.0.push(Assignment {
            line,
            name,
            value: self.value_of(&text),
            text,
            sources,
            is_used: false,
        });
        Ok(())
    }

    fn value_of(&self, text: &str) -> Result<f64> {
        let mut named = |name: &str| {
            let known =
                self.0.iter().find(|own| own.name == name).and_then(|own| own.value.clone().ok());
            Real::Number(known.unwrap_or(if name == "pi" { PI } else { f64::NAN }))
        };
        match Real::new(&argument::parse(text, 0..text.len())?, &mut named).value(&[]) {
            value if value.is_finite() => Ok(value),
            _ => Err(Error::new(format!("`{}` has no value", excerpt(text)))
                .cure("make it of numbers, and of constants above it")),
        }
    }

    /// `text` as a setting takes it, with no constants in it. An angle that mentions π is in radians
    /// there, so one that comes from π is given as a multiple of it.
    pub fn resolved(&self, text: &str) -> String {
        let names = names_in(text);
        match self.value_of(text) {
            Ok(value) if self.comes_from_pi(&names) => format!("{}*pi", value / PI),
            Ok(value) if !names.is_empty() => value.to_string(),
            Ok(_) => text.into(),
            // Such as the three numbers of a tropism.
            Err(_) => {
                let text = text.trim().trim_end_matches('◦');
                text.strip_prefix('(')
                    .and_then(|rest| rest.strip_suffix(')'))
                    .unwrap_or(text)
                    .into()
            }
        }
    }

    fn comes_from_pi(&self, names: &[String]) -> bool {
        let mut names = names.to_vec();
        for own in self.0.iter().rev() {
            if names.contains(&own.name) {
                names.extend(names_in(&own.text));
            }
        }
        names.iter().any(|name| name == "pi")
    }

    /// Gives the scene the numbers that its rules use. A constant that is made from others comes
    /// back as a row `#define`, so that it follows them.
    pub fn set_constants(&mut self, import: &mut Import) -> Result<Vec<TextOnLine>> {
        let read = import.scene.parameters().constants();
        let mut used: Vec<String> = read.into_iter().map(|constant| constant.name).collect();
        for own in self.0.iter_mut().rev() {
            own.is_used = used.contains(&own.name);
            if own.is_used {
                used.extend_from_slice(&own.sources);
            }
        }
        let mut numbers = Vec::new();
        let mut definitions = Vec::new();
        for Assignment { line, name, text, value, sources, .. } in
            self.0.iter().filter(|own| own.is_used)
        {
            let value = value.clone().map_err(on_line(*line))?;
            if sources.is_empty() {
                numbers.push(format!("{name} = {value}"));
            } else {
                definitions.push((*line, format!("#define {name} {text}")));
            }
        }
        import.set("constants", numbers.join("\n"))?;
        Ok(definitions)
    }

    /// Adds to `settings` those that the assignments stand for, and warns of any that has no use.
    pub fn add_settings(
        &self,
        settings: &mut Vec<(&'static str, TextOnLine)>,
        import: &mut Import,
    ) -> Result<()> {
        // A `d` is the angle only if nothing else is, so it is looked at last.
        let (ds, others): (Vec<_>, Vec<_>) = self.0.iter().partition(|own| own.name == "d");
        for Assignment { line, name, text, value, is_used, .. } in others.into_iter().chain(ds) {
            let is_open = |key: &&str| settings.iter().all(|(given, _)| given != key);
            let may_be_setting = !is_used || ["δ", "delta", "angle"].contains(&name.as_str());
            let is_read = *is_used
                || self.0.iter().any(|other| other.sources.contains(name))
                || settings.iter().any(|(_, (_, text))| names_in(text).contains(name));
            match setting_named(name).filter(|_| may_be_setting).filter(is_open) {
                Some(key) => {
                    if name == "d" {
                        import.warn(format!("line {line}: `d` is taken for the angle δ"));
                    }
                    settings.push((key, (*line, text.clone())));
                }
                None if is_read => {}
                None => {
                    value.clone().map_err(on_line(*line))?;
                    import.warn(format!("line {line}: no rule uses `{name}`"));
                }
            }
        }
        Ok(())
    }
}

fn names_in(text: &str) -> Vec<String> {
    argument::parse(text, 0..text.len()).map_or(Vec::new(), |tree| Names::read_by(&tree))
}

/// The key that an assignment to `name` sets, if the rules have no use for it as a constant.
fn setting_named(name: &str) -> Option<&'static str> {
    match (name, label(name)) {
        ("n" | "N" | "steps" | "STEPS", _) => Some("depth"),
        // Copied from a PDF, δ often becomes a d.
        ("d" | "θ" | "theta", _) => Some("angle"),
        ("T", _) => Some("tropism"),
        ("e", _) => Some("susceptibility"),
        (_, Some((Label::Setting(key), ""))) => Some(key),
        _ => None,
    }
}
