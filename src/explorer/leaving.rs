//! Quitting without losing anything in silence.

use super::{
    Explorer, TerminalRequest, action::Action, document::SceneState, history::UndoGroup,
    widgets::hint::Hint,
};

impl Explorer {
    /// Quits, unless a file is still being written and the person has not yet been asked.
    pub(super) fn quit(&mut self) -> Option<TerminalRequest> {
        if self.is_leaving || !self.writer.is_busy() {
            return Some(TerminalRequest::Quit);
        }
        self.is_leaving = true;
        self.message = None;
        None
    }

    /// Whether the files that kept the explorer from quitting have been written.
    pub(super) fn may_leave(&self) -> bool {
        self.is_leaving && !self.writer.is_busy()
    }

    /// The question, which takes the place of the hints.
    pub(super) fn leaving_hints() -> Vec<Hint> {
        vec![
            Hint::plain("Quitting", "once the file is written."),
            Hint::new(&[Action::Quit], "drop it and quit now").always(),
            Hint::new(&[Action::Back], "stay").always(),
        ]
    }

    /// Whether moving through the gallery has put a preset in the place of unsaved work.
    pub(super) fn hides_unsaved_work(&self) -> bool {
        self.document.before(UndoGroup::Browsing).is_some_and(|state| self.is_unsaved(state))
    }

    /// Makes the scene the one that is worth resuming: a mere look at the gallery drops no work.
    pub(super) fn settle_for_leaving(&mut self) {
        if self.hides_unsaved_work() {
            self.document.abandon(UndoGroup::Browsing);
        }
        self.document.catch_up();
    }

    /// The line to leave on the screen if the scene has changes that were not saved.
    pub(super) fn resume_reminder(&self) -> Option<String> {
        self.is_unsaved(self.document.state())
            .then(|| "the scene has unsaved changes; `fracterm --resume` brings them back".into())
    }

    fn is_unsaved(&self, state: &SceneState) -> bool {
        let is_saved = self.last_saved.as_ref().is_some_and(|(path, scene)| {
            *scene == state.scene && self.writer.written().contains(path)
        });
        state.is_changed() && !is_saved
    }
}
