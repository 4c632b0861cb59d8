//! The keys that change one thing about the figure. Each returns a note on what it did.

use super::{
    action::Action,
    bindings::key_of,
    document::{DepthMode, Document, PALETTE_KEY},
    effect::Effect,
    preview::Preview,
};
use crate::{
    error::{Error, Result},
    parameter::Step,
};

/// Steps the detail. From `auto` it starts at the level that the picture chose.
pub fn step_detail(document: &mut Document, step: Step, preview: &Preview) -> Result<Effect> {
    document.change(None, |state| state.step_detail(step, preview.auto_level()))?;
    let scene = document.scene();
    let parameter = scene.detail()?.parameter();
    let pinned = format!(", pinned; {} lets it follow the zoom", key_of(Action::Pin));
    let remark = if document.state().is_nested() { &pinned } else { "" };
    Ok(Effect::note(format!("{} {}{remark}", parameter.label, scene.parameters().get(parameter))))
}

pub fn toggle_pin(document: &mut Document) -> Result<Effect> {
    if !document.state().is_nested() {
        return Err(Error::new("this figure has no depth that could follow the zoom"));
    }
    let (depth, note) = match document.state().depth {
        DepthMode::Pinned => (DepthMode::Free, "The depth follows the zoom."),
        _ => (DepthMode::Pinned, "The depth is pinned."),
    };
    document.edit(None, |state| state.depth = depth);
    Ok(Effect::note(note))
}

pub fn reseed(document: &mut Document) -> Effect {
    let seed = document.scene().seed().wrapping_add(1);
    document.edit(None, |state| state.scene.set_seed(seed));
    Effect::note(format!("Seed {seed}"))
}

pub fn step_palette(document: &mut Document, step: Step) -> Result<Effect> {
    document.change(None, |state| state.set_text(PALETTE_KEY, &state.next_palette(step)))?;
    if !document.state().has_named_palette() {
        return Ok(Effect::note("Your own palette"));
    }
    Ok(Effect::note(format!("Palette {}", document.scene().palette_name())))
}

/// Undoes a step. Only if there is none does that need a note.
pub fn undo(document: &mut Document) -> Option<Effect> {
    if document.undo() { None } else { Some(Effect::note("Nothing to undo.")) }
}

/// Redoes a step. Only if there is none does that need a note.
pub fn redo(document: &mut Document) -> Option<Effect> {
    if document.redo() { None } else { Some(Effect::note("Nothing to redo.")) }
}
