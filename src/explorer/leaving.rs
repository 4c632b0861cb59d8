//! Quitting without losing changes in silence.

use super::{
    document::{Document, SceneState, UndoGroup},
    writer::FileWriter,
};

/// Whether moving through the gallery has put a preset in the place of unsaved work.
pub fn hides_unsaved_work(document: &Document, writer: &FileWriter) -> bool {
    document.before(UndoGroup::Browsing).is_some_and(|state| is_unsaved(state, writer))
}

/// Makes the scene the one that is worth resuming: a mere look at the gallery drops no work.
pub fn settle(document: &mut Document, writer: &FileWriter) {
    if hides_unsaved_work(document, writer) {
        document.abandon(UndoGroup::Browsing);
    }
    document.catch_up();
}

/// The line to leave on the screen if the scene has changes that were not saved.
pub fn reminder(document: &Document, writer: &FileWriter) -> Option<String> {
    is_unsaved(document.state(), writer)
        .then(|| "the scene has unsaved changes; `fracterm --resume` brings them back".into())
}

fn is_unsaved(state: &SceneState, writer: &FileWriter) -> bool {
    state.is_changed() && !writer.has_saved(&state.scene)
}
