//! Handing each event to the part of the screen that it is meant for.

use super::{
    Explorer, TerminalRequest,
    keymap::{self, Intent, Mode, Response},
    layout::Sidebar,
};
use crate::terminal::event::{Event, Gesture, Key};

impl Explorer {
    pub(super) fn handle(&mut self, event: Event) -> Option<TerminalRequest> {
        if !matches!(event, Event::Changed | Event::Mouse(Gesture::Release, _)) {
            self.message.take_if(|message| message.has_been_seen());
        }
        let intent = match event {
            Event::Key(key @ Key::Ctrl('c' | 'l' | 'z')) => {
                // These work whatever has the focus.
                let Some(Intent::Act(action)) = keymap::intent(key, Mode::Commands) else {
                    return None;
                };
                return self.perform(action);
            }
            Event::Key(key) => keymap::intent(key, self.mode())?,
            Event::Paste(text) => Intent::Paste(text),
            Event::Mouse(gesture, position) => self.handle_mouse(gesture, position)?,
            Event::Changed | Event::Closed => return None,
        };
        self.offer(&intent)
    }

    pub(super) fn mode(&self) -> Mode {
        match &self.dialog {
            Some(dialog) => dialog.mode(),
            None if self.sidebar == Sidebar::Focused => self.panels.mode(),
            None => Mode::Commands,
        }
    }

    /// Gives `intent` to the dialog if there is one, or else to the panel in focus. An action that
    /// the panel passes on is performed by the explorer.
    pub(super) fn offer(&mut self, intent: &Intent) -> Option<TerminalRequest> {
        let layout = self.layout();
        if let Some(dialog) = &mut self.dialog {
            let outcome = dialog.handle(intent, &layout);
            return self.apply_outcome(outcome);
        }
        let is_taken = self.sidebar == Sidebar::Focused
            && self.panels.handle(intent, &mut self.document, &self.preview) == Response::Taken;
        match intent {
            Intent::Act(action) if !is_taken => self.perform(*action),
            _ => None,
        }
    }
}
