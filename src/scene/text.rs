//! The scene file: TOML, made for typing by hand.
//!
//! Every value in it goes through [`Scene::set`] as text, so a file and `--set` accept the same.

mod write;

use std::ops::Range;

use toml::{
    Spanned,
    de::{DeTable, DeValue},
};

use super::{Overrides, Scene};
use crate::{
    error::{Error, Place, Result, excerpt, suggest},
    families,
    parameter::{canonical, number},
};

/// The newest format that this release reads, and the one it writes.
const FORMAT: i128 = 1;
const TABLES: [&str; 3] = ["parameters", "view", "style"];
const TOP_KEYS: [&str; 5] = ["format", "title", "description", "family", "seed"];
/// Longer than any scene whose values are within their own limits.
const MAX_BYTES: usize = 1 << 20;

impl Scene {
    /// Reads the text of a scene file.
    ///
    /// # Errors
    /// If the text is not a valid scene; the error names the line.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::read(text, &Overrides::default(), Self::set)
    }

    /// Reads a scene file, giving each of its values to `set`.
    pub(crate) fn read(
        text: &str,
        overrides: &Overrides,
        set: impl Fn(&mut Self, &str, &str) -> Result<()>,
    ) -> Result<Self> {
        if text.len() > MAX_BYTES {
            return Err(
                Error::new("this is too long for a scene").cure("keep a scene file under 1 MB")
            );
        }
        let text = text.trim_start_matches('\u{feff}');
        let text = &if DeTable::parse(text).is_ok() { text.to_owned() } else { mended(text) };
        let line = |span: Range<usize>| Place::line_at(text, span.start);
        let document = DeTable::parse(text).map_err(|error| {
            Error::new(format!("this is not valid TOML ({})", error.message()))
                .cure("write key = value, with text in straight \"quotes\" and decimals after a point")
                .at(line(error.span().unwrap_or_default()))
        })?;
        let assignments = assignments(document.get_ref());
        let top =
            |key: &str| assignments.iter().find(|assignment| canonical(&assignment.key) == key);

        if let Some(format) = top("format") {
            check_format(&format.text).map_err(|error| error.at(line(format.span.clone())))?;
        }
        let names = || families::ALL.iter().map(|family| family.name);
        let Some(family) = top("family") else {
            let names = names().collect::<Vec<_>>().join(", ");
            return Err(Error::new("the scene names no family")
                .cure(format!("add a line family = \"…\" with one of {names}")));
        };
        let mut scene = Self::with_defaults(families::named(&family.text).ok_or_else(|| {
            Error::new(format!("`{}` is not a family", excerpt(&family.text)))
                .cure(suggest(&family.text, names()))
                .at(line(family.span.clone()))
        })?);

        // Setting the height clears the width, and either clears the anchor, so those are set last.
        // So is the lock, which notes the frame if the file gives it none.
        // Constants come last too, as only the formula makes them known.
        let mut in_order: Vec<&Assignment> = assignments.iter().collect();
        in_order.sort_by_key(|assignment| {
            let key = canonical(&assignment.key);
            let is_constant = key
                .strip_prefix("parameters.")
                .is_some_and(|name| scene.parameters.find(name).is_none());
            (
                is_constant,
                ["view.width", "view.anchor", "style.lock"].iter().position(|last| *last == key),
            )
        });
        for assignment in in_order {
            scene
                .apply(assignment, |scene, key, value| {
                    let outcome = set(scene, key, value);
                    if overrides.replaces(key) { Ok(()) } else { outcome }
                })
                .map_err(|error| error.at(line(assignment.span.clone())))?;
        }
        overrides.check(&scene).map_err(|error| {
            let is_its_place = |assignment: &&Assignment| {
                error.is_at_key(assignment.key.to_lowercase().trim_start_matches("parameters."))
            };
            match assignments.iter().find(is_its_place) {
                Some(assignment) => error.at(line(assignment.span.clone())),
                None => error,
            }
        })?;
        Ok(scene)
    }

    fn apply(
        &mut self,
        Assignment { key, text, .. }: &Assignment,
        set: impl Fn(&mut Self, &str, &str) -> Result<()>,
    ) -> Result<()> {
        let name = canonical(key);
        let is_known = match name.split_once('.') {
            Some((table, _)) => TABLES.contains(&table),
            None => TOP_KEYS.contains(&name.as_str()),
        };
        if name == "format" || name == "family" {
            // These were read before the scene was made.
            return Ok(());
        }
        if is_known {
            return set(self, key, text);
        }
        let first = key.split('.').next().unwrap_or_default();
        let cure = match self.parameters.find(first) {
            Some(_) => "put it under [parameters]".into(),
            None => suggest(first, TOP_KEYS.into_iter().chain(TABLES)),
        };
        Err(Error::new(format!("`{}` is not a known key", excerpt(first))).cure(cure))
    }
}

/// `text` without the usual slips of typing and pasting: typeset quotes and blanks, a code fence,
/// and values such as `pi/3` or `0,85` left unquoted. Every line stays in its place.
fn mended(text: &str) -> String {
    let plain = text
        .replace(['“', '”', '„', '«', '»'], "\"")
        .replace(['‘', '’'], "'")
        .replace('\u{a0}', " ");
    let mend = |line: &str| {
        let is_key =
            |key: &str| key.trim().chars().all(|c| c.is_ascii_alphabetic() || "._".contains(c));
        match line.split_once('=').filter(|(key, _)| is_key(key)) {
            Some((key, value)) if !value.trim().starts_with(['"', '\'', '[', '{']) => {
                let value = value.trim().split(" #").next().unwrap_or_default();
                format!("{key}= {}", toml::Value::from(value))
            }
            _ if line.starts_with("```") => String::new(),
            _ => line.replace('−', "-"),
        }
    };
    plain.lines().map(mend).collect::<Vec<_>>().join("\n")
}

fn check_format(text: &str) -> Result<()> {
    match number::whole(text).map_err(|error| error.at_key("format"))? {
        1..=FORMAT => Ok(()),
        format if format > FORMAT => Err(Error::new(format!(
            "the scene is in format {format}, and this fracterm reads up to format {FORMAT}"
        ))
        .cure("open it with a newer fracterm")),
        format => Err(Error::new(format!("there is no format {format}"))
            .cure(format!("write format = {FORMAT}"))),
    }
}

/// One line of a scene file: a dotted key, its value as `--set` would take it, and where the key
/// stands.
struct Assignment {
    key: String,
    text: String,
    span: Range<usize>,
}

fn assignments(table: &DeTable) -> Vec<Assignment> {
    let mut all = Vec::new();
    for (key, value) in table {
        if let DeValue::Table(inner) = value.get_ref() {
            let dotted = |inner: Assignment| Assignment {
                key: format!("{}.{}", key.get_ref(), inner.key),
                ..inner
            };
            all.extend(assignments(inner).into_iter().map(dotted));
        } else {
            all.push(Assignment {
                key: key.get_ref().to_string(),
                text: as_text(value, "\n"),
                span: key.span(),
            });
        }
    }
    all.sort_by_key(|assignment| assignment.span.start);
    all
}

/// A TOML value as `--set` would take it, with numbers keeping the digits that were typed. A list's
/// items are joined by `between`, and those of a list within it by blanks.
fn as_text(value: &Spanned<DeValue>, between: &str) -> String {
    match value.get_ref() {
        DeValue::String(text) if between == " " => {
            text.replace(char::is_whitespace, "").replace(',', ".")
        }
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(whole) => i128::from_str_radix(whole.as_str(), whole.radix())
            .map_or_else(|_| whole.as_str().into(), |whole| whole.to_string()),
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Boolean(switch) => switch.to_string(),
        DeValue::Datetime(date) => date.to_string(),
        DeValue::Array(items) => {
            let is_nested = |item: &Spanned<DeValue>| between == " " || item.get_ref().is_array();
            let text = |item| as_text(item, if is_nested(item) { " " } else { "\n" });
            items.iter().map(text).collect::<Vec<_>>().join(between)
        }
        DeValue::Table(_) => "{…}".into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        Scene::from_toml(text).unwrap_err().to_string()
    }

    #[test]
    fn a_fault_is_placed_on_its_line_with_a_cure() {
        assert_eq!(
            refusal("family = 'l-system'\n[parameters]\ndpeth = 3"),
            "line 3: `dpeth` is not a known key; did you mean `depth`?"
        );
        assert!(refusal("family = 'l-system'\ndepth = 3").ends_with("put it under [parameters]"));
        assert!(
            refusal("family = 'l-system'\n\n[parameters]\naxiom = '[F'")
                .starts_with("line 4: axiom:")
        );
        assert!(refusal("format = 2\nfamily = 'new'").contains("format 2"));
        assert!(refusal("family = 'ifs").starts_with("line 1: this is not valid TOML"));
    }

    #[test]
    fn slips_of_typing_and_pasting_are_mended() {
        let pasted = "```toml\nfamily\u{a0}= “l-system”\n[parameters]\nangle = pi/3 # left\nheading = −22,5\n```";
        let clean = "family = 'l-system'\n[parameters]\nangle = 60\nheading = -22.5";
        assert_eq!(Scene::from_toml(pasted).unwrap(), Scene::from_toml(clean).unwrap());
    }

    #[test]
    fn bounds_become_a_frame_and_every_digit_is_kept() {
        let text =
            "FAMILY = 'Escape-Time'\n[View]\nbounds = [-2, 1, 0.1000000000000000000000002, '1.1']";
        let saved = Scene::from_toml(text).unwrap().to_toml();
        assert!(saved.contains(
            "x = \"-0.5\"\ny = \"0.6000000000000000000000001\"\nheight = \"1\"\nwidth = \"3\""
        ));
    }
}
