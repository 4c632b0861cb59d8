//! The options that say what the terminal can show.

use std::io::{self, IsTerminal};

use clap::{
    Args, ValueEnum,
    builder::{PossibleValuesParser, TypedValueParser},
};

use crate::{
    error::{Error, Result, excerpt, suggest},
    files::config::{Config, Word},
    parameter::number,
    terminal::{
        capabilities::{Capabilities, Detected},
        color::{ColorDepth, Shade},
        glyphs::Glyphs,
    },
};

const AUTO: &str = "auto";

/// The options that override what is detected of the terminal.
#[derive(Debug, Default, Args)]
#[command(next_help_heading = "Terminal")]
pub struct TerminalOptions {
    /// The characters that pictures are made of
    #[arg(long, value_parser = auto_or::<Glyphs>(), value_name = "SET")]
    glyphs: Option<AutoOr<Glyphs>>,

    /// How many colors the terminal has
    #[arg(long, alias = "colours", value_parser = auto_or::<ColorDepth>(), value_name = "DEPTH")]
    colors: Option<AutoOr<ColorDepth>>,

    /// The terminal's background, against which figures must show
    #[arg(long, value_parser = auto_or::<Shade>(), value_name = "SHADE")]
    background: Option<AutoOr<Shade>>,

    /// A cell's width over its height, such as 0.5 or 9:20, if circles are not round
    #[arg(long, value_parser = cell_aspect, value_name = "RATIO")]
    cell_aspect: Option<AutoOr<f64>>,
}

/// The value of an option that may also be `auto`.
#[derive(Debug, Clone, Copy, PartialEq)]
enum AutoOr<T> {
    Auto,
    Fixed(T),
}

impl TerminalOptions {
    /// What is detected, overridden by the config file and then by these options.
    pub fn capabilities(&self) -> Result<Capabilities> {
        let config = Config::load()?;
        let mut found = Capabilities::detect();
        apply(&mut found.glyphs, "glyphs", self.glyphs, config.glyphs, named)?;
        apply(&mut found.colors, "colors", self.colors, config.colors, named)?;
        apply(&mut found.shade, "background", self.background, config.background, named)?;
        apply(
            &mut found.cell_aspect,
            "cell_aspect",
            self.cell_aspect,
            config.cell_aspect,
            cell_aspect,
        )?;
        Ok(found)
    }

    pub fn chooses_glyphs(&self) -> bool {
        self.glyphs.is_some()
    }

    /// The capabilities for printing: a file or a pipe gets no colors unless they are asked for.
    pub fn for_printing(&self) -> Result<Capabilities> {
        let mut found = self.capabilities()?;
        if !io::stdout().is_terminal() {
            found.graphics.choose(None, "the output is not a terminal");
            if !matches!(self.colors, Some(AutoOr::Fixed(_))) {
                found.colors.choose(ColorDepth::None, "the output is not a terminal");
            }
        }
        Ok(found)
    }
}

/// Overrides `detected` with the option if that is given, or else with the config file's value.
fn apply<T, F: From<T>>(
    detected: &mut Detected<F>,
    key: &str,
    option: Option<AutoOr<T>>,
    configured: Option<Word>,
    parse: fn(&str) -> Result<AutoOr<T>>,
) -> Result<()> {
    let (setting, reason) = match (option, configured) {
        (Some(setting), _) => (setting, format!("set by --{}", key.replace('_', "-"))),
        (None, Some(Word(word))) => {
            let path = Config::path().unwrap_or_default();
            let setting = parse(&word).map_err(|error| error.at_key(key).in_file(path))?;
            (setting, "set in the config file".into())
        }
        (None, None) => return Ok(()),
    };
    if let AutoOr::Fixed(value) = setting {
        detected.choose(value.into(), reason);
    }
    Ok(())
}

fn names<T: ValueEnum>() -> Vec<String> {
    let variants = T::value_variants().iter().filter_map(T::to_possible_value);
    [AUTO.to_owned()].into_iter().chain(variants.map(|value| value.get_name().to_owned())).collect()
}

fn auto_or<T: ValueEnum + Send + Sync + 'static>() -> impl TypedValueParser<Value = AutoOr<T>> {
    PossibleValuesParser::new(names::<T>()).try_map(|name| named(&name))
}

fn named<T: ValueEnum>(name: &str) -> Result<AutoOr<T>> {
    if name.eq_ignore_ascii_case(AUTO) {
        return Ok(AutoOr::Auto);
    }
    T::from_str(name, true).map(AutoOr::Fixed).map_err(|_| {
        Error::new(format!("`{}` is not known", excerpt(name)))
            .cure(suggest(name, names::<T>().iter().map(String::as_str)))
    })
}

/// No cell is wider than it is high, so a ratio above 1 is read the other way up.
fn cell_aspect(text: &str) -> Result<AutoOr<f64>> {
    if text.eq_ignore_ascii_case(AUTO) {
        return Ok(AutoOr::Auto);
    }
    let ratio = number::parse(&text.replace([':', 'x'], "/"))?;
    if !(0.2..=5.0).contains(&ratio) {
        return Err(Error::new(format!("{} is not the shape of a cell", excerpt(text)))
            .cure("give its width over its height, from 0.2 to 1"));
    }
    Ok(AutoOr::Fixed(ratio.min(ratio.recip())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_aspect_reads_either_way_up() {
        for text in ["0.5", "1:2", "2", "8x16", "0,5"] {
            assert_eq!(cell_aspect(text), Ok(AutoOr::Fixed(0.5)), "{text}");
        }
        assert!(cell_aspect("0").is_err());
    }
}
