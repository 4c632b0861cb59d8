//! Quitting without losing anything in silence.

use super::{Explorer, TerminalRequest, action::Action, hints::Hint};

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

    /// The line to leave on the screen if the scene has changes that were not saved.
    pub(super) fn resume_reminder(&self) -> Option<String> {
        let state = self.document.state();
        let is_saved = self.last_saved.as_ref().is_some_and(|(path, scene)| {
            *scene == state.scene && self.writer.written().contains(path)
        });
        (state.is_changed() && !is_saved)
            .then(|| "the scene has unsaved changes; `fracterm --resume` brings them back".into())
    }
}
