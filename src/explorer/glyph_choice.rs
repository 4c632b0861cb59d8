//! Choosing the glyphs from within the explorer, and keeping that choice.

use clap::ValueEnum;

use super::{action::Action, bindings::key_of, effect::Effect, preview::Preview};
use crate::{
    error::Result,
    files::config::Config,
    terminal::{capabilities::Capabilities, glyphs::Glyphs, name_of},
};

/// Remembers whether the glyphs were chosen here, rather than by an option or the config file.
#[derive(Default)]
pub struct GlyphChoice {
    is_made: bool,
}

impl GlyphChoice {
    /// Chooses `glyphs`. `None` suits them to each picture.
    pub fn choose(&mut self, glyphs: Option<Glyphs>, capabilities: &mut Capabilities) {
        capabilities.glyphs.choose(glyphs, "chosen in the explorer");
        self.is_made = true;
    }

    /// Goes on to the next of all the sets. The one that suits the picture is left automatic.
    pub fn step(&mut self, preview: &Preview, capabilities: &mut Capabilities) -> Effect {
        let sets = Glyphs::value_variants();
        let next = sets[(preview.encoder(capabilities).glyphs as usize + 1) % sets.len()];
        self.choose(None, capabilities);
        if preview.encoder(capabilities).glyphs == next {
            return Effect::note(format!("Glyphs auto ({})", name_of(&next)));
        }
        self.choose(Some(next), capabilities);
        let keep = key_of(Action::KeepGlyphs);
        Effect::note(format!("Glyphs {}; {keep} keeps them", name_of(&next)))
    }

    /// The name of the glyphs that were chosen here, if any were.
    pub fn name(&self, capabilities: &Capabilities) -> Option<String> {
        self.is_made.then(|| name_in_use(capabilities))
    }
}

/// Writes the glyphs that are in use to the config file.
pub fn keep(capabilities: &Capabilities) -> Result<Effect> {
    let name = name_in_use(capabilities);
    let path = Config::keep("glyphs", &name)?;
    Ok(Effect::note(format!("Kept glyphs = \"{name}\" in {}", path.display())))
}

fn name_in_use(capabilities: &Capabilities) -> String {
    capabilities.glyphs.value.as_ref().map_or("auto".into(), name_of)
}
