//! The words under a picture, with the scene's values filled in.

mod lettering;

pub use self::lettering::{Lettering, Strip};
use crate::{
    error::{Error, Result, excerpt, printable, suggest},
    job::Job,
    parameter::canonical,
    scene::Scene,
};

const MAX_LENGTH: usize = 1000;

/// A text in which each `{key}` stands for a value. `\n` starts a new line, and `{{` is a brace.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Caption {
    text: String,
    lines: Vec<Vec<Span>>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
enum Span {
    Words(String),
    Key(String),
}

impl Caption {
    pub fn parse(text: &str) -> Result<Self> {
        if text.chars().count() > MAX_LENGTH {
            return Err(Error::new("the caption is too long")
                .cure(format!("keep it under {MAX_LENGTH} characters")));
        }
        let text = text.replace("\\n", "\n");
        let lines =
            text.trim().lines().map(|line| spans(&printable(line))).collect::<Result<_>>()?;
        Ok(Self { text, lines })
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The lines for a scene that is frame `number`, counted from 1.
    pub fn lines(&self, scene: &Scene, number: usize) -> Result<Vec<String>> {
        let filled = |span: &Span| match span {
            Span::Words(words) => Ok(words.clone()),
            Span::Key(key) => value(key, scene, number),
        };
        let line = |spans: &Vec<Span>| {
            let text: String = spans.iter().map(filled).collect::<Result<_>>()?;
            // A bound or an estimate brings its own sign, which takes the place of that in `D = {D}`.
            Ok(text.replace("= ≤", "≤").replace("=≤", " ≤").replace("= ≈", "≈").replace("=≈", " ≈"))
        };
        self.lines.iter().map(line).collect()
    }
}

fn spans(line: &str) -> Result<Vec<Span>> {
    let words = |text: &str| Span::Words(text.replace("}}", "}"));
    let mut spans = Vec::new();
    let mut rest = line;
    while let Some((before, after)) = rest.split_once('{') {
        spans.push(words(before));
        if let Some(after_braces) = after.strip_prefix('{') {
            spans.push(words("{"));
            rest = after_braces;
            continue;
        }
        let (key, after_key) = after.split_once('}').ok_or_else(|| {
            Error::new("a { in the caption is never closed")
                .cure("add its }, or write {{ for a brace")
        })?;
        spans.push(Span::Key(key.trim().into()));
        rest = after_key;
    }
    spans.push(words(rest));
    Ok(spans)
}

fn value(key: &str, scene: &Scene, number: usize) -> Result<String> {
    if key == "n" {
        return Ok(number.to_string());
    }
    if key == "D" {
        let Some(dimension) = scene.theory()?.dimension else { return Ok("unknown".into()) };
        // The caption has its own equals sign, if it wants one.
        return Ok(dimension.to_string().trim_start_matches("= ").into());
    }
    // A view that is left to fitting has no values until the figure is built.
    let fitted = if key.starts_with("view.") { scene.framed(&Job::default()).ok() } else { None };
    let known = fitted.as_ref().unwrap_or(scene).texts_by_key();
    let wanted = canonical(key);
    let wanted = wanted.trim_start_matches("parameters.").trim_start_matches("constants.");
    let exact = known.iter().find(|(own, _)| own == key);
    match exact.or_else(|| known.iter().find(|(own, _)| canonical(own) == wanted)) {
        Some((_, text)) => Ok(text.clone()),
        None if key == "d" || key == "N" => {
            value(if key == "d" { "D" } else { "n" }, scene, number)
        }
        None => {
            let keys = known.iter().map(|(own, _)| own.as_str());
            Err(Error::new(format!(
                "the caption's {{{}}} is not a key of this scene",
                excerpt(key)
            ))
            .cure(suggest(key, ["D", "n"].into_iter().chain(keys))))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::presets;

    fn filled(text: &str, preset: &str) -> Result<Vec<String>> {
        Caption::parse(text)?.lines(&presets::named(preset).unwrap(), 7)
    }

    #[test]
    fn every_kind_of_key_is_filled_in() {
        for (text, preset, expected) in [
            ("{n}. {title}, D = {D}", "koch-snowflake", "7. Koch snowflake, D = 1.2619"),
            ("{{δ}} = { angle }°\\nseed {seed}", "koch-snowflake", "{δ} = 60°|seed 1"),
            ("D {D}", "dla-cluster", "D ≈ 1.71"),
            ("D = {D}", "dla-cluster", "D ≈ 1.71"),
            ("a = {a}, {style.cycle}", "henon", "a = 1.4, false"),
            ("c = {c}: {D}", "basilica", "c = -1: unknown"),
            ("c = {c}", "escape-time", "c = -0.8 + 0.156i"),
            ("", "henon", ""),
        ] {
            assert_eq!(filled(text, preset).unwrap().join("|"), expected);
        }
    }

    #[test]
    fn a_mistyped_key_or_an_open_brace_is_refused() {
        assert!(
            filled("{dpeth}", "dragon").unwrap_err().to_string().contains("did you mean `depth`")
        );
        assert!(filled("{depth", "dragon").unwrap_err().cause().contains("never closed"));
    }
}
