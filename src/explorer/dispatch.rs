//! Handing each event to the part of the screen that it is meant for.

use ratatui::layout::Position;

use super::{
    Explorer,
    action::Action,
    draw::{self, hints},
    effect::{Effect, TerminalRequest},
    intent::{Intent, Mode, Response},
    keymap,
    layout::Sidebar,
    tabs::Panel,
};
use crate::{
    files::{foreign, open::Opened},
    terminal::event::{Direction, Event, Gesture, Key},
};

impl Explorer {
    pub(super) fn handle(&mut self, event: Event) -> Option<TerminalRequest> {
        if !matches!(event, Event::Changed | Event::Mouse(Gesture::Release, _)) {
            self.message.take_if(|message| message.has_been_seen());
        }
        let effects = self.route(event);
        let request = self.apply(effects);
        // The next key may have been typed ahead, and must find the panels up to date.
        self.controls.panels.follow(self.document.state());
        request
    }

    fn route(&mut self, event: Event) -> Vec<Effect> {
        let mode = self.controls.mode();
        let is_diving = self.steering.is_diving();
        match event {
            // Ctrl-C, Ctrl-L and Ctrl-Z work whatever has the focus, and Ctrl-C asks no question.
            Event::Key(Key::Ctrl('c')) => vec![Effect::Terminal(TerminalRequest::Quit)],
            Event::Key(key @ Key::Ctrl('l' | 'z'))
                if let Some(action) = self.keymap.action(key) =>
            {
                let mut effects = self.steering.stop_dive();
                effects.extend(self.perform(action));
                effects
            }
            Event::Changed | Event::Closed => Vec::new(),
            Event::Mouse(Gesture::Release, _) if is_diving => Vec::new(),
            // The input that stops a dive or a box does nothing else.
            _ if is_diving => self.steering.stop_dive(),
            Event::Key(_) if self.steering.drop_box() => Vec::new(),
            Event::Key(key) if self.offer_numeral(key) == Response::Taken => Vec::new(),
            Event::Key(key) => {
                self.keymap.intent(key, mode).map(Effect::Offer).into_iter().collect()
            }
            Event::Paste(text) if self.controls.dialog.is_some() => {
                self.offer(&Intent::Paste(text))
            }
            Event::Paste(text) => paste(text, mode),
            Event::Mouse(gesture, at) => self.route_mouse(gesture, at),
        }
    }

    fn route_mouse(&mut self, gesture: Gesture, at: Position) -> Vec<Effect> {
        let layout = self.controls.layout();
        let has_dialog = self.controls.dialog.is_some();
        let is_free = !has_dialog && self.controls.mode() == Mode::Commands;
        let is_on_picture = is_free && layout.picture.contains(at) && !self.controls.shows_data();
        // A drag belongs to the picture wherever it goes.
        if is_on_picture || matches!(gesture, Gesture::Drag | Gesture::OtherDrag | Gesture::Release)
        {
            return self.steering.use_mouse(gesture, at, &self.context());
        }
        let intent = match gesture {
            Gesture::Press if is_free && layout.tabs.contains(at) => {
                if let Some(panel) = Panel::at(at, layout.tabs) {
                    self.controls.focus_on(panel);
                }
                None
            }
            Gesture::Press if layout.hints.contains(at) => {
                hints::action_at(at.x, &self.draw_context()).map(Intent::Act)
            }
            Gesture::Press if let Some(direction) = draw::stepper_at(at, &self.draw_context()) => {
                Some(Intent::Act(Action::Move(direction)))
            }
            _ if !has_dialog && !layout.panel.contains(at) => None,
            _ => {
                if !has_dialog {
                    self.controls.sidebar = Sidebar::Focused;
                }
                Some(match gesture {
                    Gesture::WheelUp => Intent::Act(Action::Move(Direction::Up)),
                    Gesture::WheelDown => Intent::Act(Action::Move(Direction::Down)),
                    _ => Intent::Click(at, layout.panel),
                })
            }
        };
        intent.map(Effect::Offer).into_iter().collect()
    }

    /// Lets a numeric field under the cursor have a key that begins a number, before that key can
    /// act as a command.
    fn offer_numeral(&mut self, key: Key) -> Response {
        let is_free = self.controls.dialog.is_none()
            && self.controls.mode() == Mode::Commands
            && !self.writer.is_quit_waiting;
        match keymap::numeral(key) {
            Some(numeral) if is_free => self.offer_to_panel(&Intent::Numeral(numeral)),
            _ => Response::Passed,
        }
    }

    /// Gives `intent` to the dialog if there is one, or else to the panel in focus. An action that
    /// the panel passes on is performed by the explorer.
    pub(super) fn offer(&mut self, intent: &Intent) -> Vec<Effect> {
        if self.writer.is_quit_waiting && *intent != Intent::Act(Action::Quit) {
            self.writer.is_quit_waiting = false;
            return Vec::new();
        }
        let layout = self.controls.layout();
        if let Some(dialog) = &mut self.controls.dialog {
            return dialog.handle(intent, &layout);
        }
        match (self.offer_to_panel(intent), intent) {
            (Response::Passed, Intent::Act(action)) => self.perform(*action),
            _ => Vec::new(),
        }
    }

    fn offer_to_panel(&mut self, intent: &Intent) -> Response {
        if self.controls.sidebar != Sidebar::Focused {
            return Response::Passed;
        }
        self.controls.panels.handle(intent, &mut self.document, self.preview.auto_level())
    }
}

/// A whole system that is pasted is opened, in place of whatever was being typed. Any other text
/// goes to the part that has the focus.
fn paste(text: String, mode: Mode) -> Vec<Effect> {
    let Some(entry) = foreign::pasted_system(&text) else {
        return vec![Effect::Offer(Intent::Paste(text))];
    };
    let mut effects = Vec::new();
    if mode == Mode::Typing {
        effects.push(Effect::Offer(Intent::Act(Action::Back)));
    }
    effects.push(match entry.scene {
        Ok(scene) => Effect::Open(Box::new(Opened { scene, warnings: entry.warnings })),
        Err(error) => Effect::failure(&error),
    });
    effects
}
