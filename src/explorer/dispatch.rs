//! Handing each event to the part of the screen that it is meant for.

use super::{
    Explorer, TerminalRequest,
    action::Action,
    intent::{Intent, Mode, Response},
    keymap,
    layout::Sidebar,
};
use crate::{
    files::foreign,
    terminal::event::{Event, Gesture, Key},
};

impl Explorer {
    pub(super) fn handle(&mut self, event: Event) -> Option<TerminalRequest> {
        if !matches!(event, Event::Changed | Event::Mouse(Gesture::Release, _)) {
            self.message.take_if(|message| message.has_been_seen());
        }
        let intent = match event {
            // These work whatever has the focus, and Ctrl-C asks no question.
            Event::Key(Key::Ctrl('c')) => return Some(TerminalRequest::Quit),
            Event::Key(key @ Key::Ctrl('l' | 'z')) => {
                self.stop_dive();
                return self.perform(self.keymap.action(key)?);
            }
            Event::Changed | Event::Closed => return None,
            Event::Mouse(Gesture::Release, _) if self.steering.autopilot.is_some() => return None,
            // The input that stops a dive or a box does nothing else.
            _ if self.stop_dive() => return None,
            Event::Key(_) if self.steering.pointer.drop_box() => return None,
            Event::Key(key) if self.offer_numeral(key) == Response::Taken => return None,
            Event::Key(key) => self.keymap.intent(key, self.mode())?,
            Event::Paste(text)
                if self.dialog.is_none()
                    && let Some(entry) = foreign::pasted_system(&text) =>
            {
                self.open_pasted(entry);
                return None;
            }
            Event::Paste(text) => Intent::Paste(text),
            Event::Mouse(gesture, position) => self.handle_mouse(gesture, position)?,
        };
        if self.is_leaving && intent != Intent::Act(Action::Quit) {
            self.is_leaving = false;
            return None;
        }
        self.offer(&intent)
    }

    pub(super) fn mode(&self) -> Mode {
        match &self.dialog {
            Some(dialog) => dialog.mode(),
            None if self.sidebar == Sidebar::Focused => self.panels.mode(),
            None => Mode::Commands,
        }
    }

    /// Lets a numeric field under the cursor have a key that begins a number, before that key can
    /// act as a command.
    fn offer_numeral(&mut self, key: Key) -> Response {
        let is_in_panel = self.sidebar == Sidebar::Focused && self.dialog.is_none();
        match keymap::numeral(key) {
            Some(numeral) if is_in_panel && self.mode() == Mode::Commands && !self.is_leaving => {
                self.panels.handle(&Intent::Numeral(numeral), &mut self.document, &self.preview)
            }
            _ => Response::Passed,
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
