//! Handing each event to the part of the screen that it is meant for.

use std::{fs, path::PathBuf, sync::Arc};

use ratatui::layout::Position;

use super::{
    Explorer, TerminalRequest,
    action::Action,
    dialogs::{ExportSettings, Outcome, OutputFile},
    document::{SceneState, ViewMove},
    history::UndoGroup,
    keymap::{self, Intent, Mode, Response},
    layout::Sidebar,
    message::Message,
    panels::{OpenData, Panel},
    perform::ZOOM_FACTOR,
};
use crate::{
    error::{Error, Result},
    files::{atomic, library, open::Opened},
    geometry::point,
    measure::Subject,
    terminal::event::{Direction, Event, Gesture, Key},
};

/// Degrees for each column that the pointer is dragged; a row is twice as far.
const TURN_PER_COLUMN: f64 = 3.0;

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

    /// Acts on the mouse over the picture, and turns any other use of it into an intent.
    fn handle_mouse(&mut self, gesture: Gesture, at: Position) -> Option<Intent> {
        let layout = self.layout();
        let is_free = self.dialog.is_none() && self.mode() == Mode::Commands;
        let is_on_picture = is_free && layout.picture.contains(at) && !self.shows_data();
        let within = point(
            f64::from(at.x) - f64::from(layout.picture.x),
            f64::from(at.y) - f64::from(layout.picture.y),
        );
        match gesture {
            Gesture::Release => {
                self.drag_position.take()?;
                self.document.end_group();
            }
            Gesture::Drag | Gesture::OtherDrag => self.drag(gesture, at),
            Gesture::Press if is_on_picture => {
                self.drag_position = Some(at);
                self.leave_sidebar();
            }
            Gesture::WheelUp | Gesture::WheelDown if is_on_picture => {
                let factor =
                    if gesture == Gesture::WheelUp { ZOOM_FACTOR } else { ZOOM_FACTOR.recip() };
                self.move_view(None, ViewMove::Zoom(factor, Some(within + point(0.5, 0.5))));
            }
            Gesture::Press if is_free && layout.tabs.contains(at) => {
                self.focus_on(Panel::at(at, layout.tabs)?);
            }
            _ if self.dialog.is_none() && !layout.panel.contains(at) => {}
            _ => {
                if self.dialog.is_none() {
                    self.sidebar = Sidebar::Focused;
                }
                return Some(match gesture {
                    Gesture::WheelUp => Intent::Act(Action::Move(Direction::Up)),
                    Gesture::WheelDown => Intent::Act(Action::Move(Direction::Down)),
                    _ => Intent::Click(at, layout.panel),
                });
            }
        }
        None
    }

    fn drag(&mut self, gesture: Gesture, to: Position) {
        let Some(from) = self.drag_position else { return };
        self.drag_position = Some(to);
        let right = f64::from(to.x) - f64::from(from.x);
        let down = f64::from(to.y) - f64::from(from.y);
        if gesture == Gesture::Drag {
            self.move_view(Some(UndoGroup::Dragging), ViewMove::Pan(point(-right, -down)));
        } else {
            self.turn(Some(UndoGroup::Dragging), point(right, 2.0 * down) * TURN_PER_COLUMN);
        }
    }

    /// Does what a dialog asks.
    pub(super) fn apply_outcome(&mut self, outcome: Outcome) -> Option<TerminalRequest> {
        match outcome {
            Outcome::Stay => return None,
            Outcome::Peek(mut scene) => {
                scene.forget_figure();
                self.document.replace(Some(UndoGroup::Peeking), SceneState::new(scene));
                return None;
            }
            _ => {
                self.dialog = None;
                self.document.abandon(UndoGroup::Peeking);
            }
        }
        let started = match outcome {
            Outcome::Perform(action) => return self.offer(&Intent::Act(action)),
            Outcome::Export(settings, target) => self.export(settings, target),
            Outcome::Save { title, target } => self.save(&title, target),
            Outcome::Open(opened) => {
                self.open(opened);
                Ok(())
            }
            Outcome::OpenData(subject, path) => {
                self.open_data(subject, path);
                Ok(())
            }
            Outcome::Stay | Outcome::Peek(_) | Outcome::Close => Ok(()),
        };
        self.report(started);
        None
    }

    /// Shows the error in `outcome`, if it is one.
    pub(super) fn report(&mut self, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.message = Some(Message::failure(&error));
        }
    }

    pub(super) fn open(&mut self, Opened { scene, warnings }: Opened) {
        self.document.replace(None, SceneState::new(scene));
        self.message = (!warnings.is_empty()).then(|| Message::warning(warnings.join("; ")));
        self.turn_to_scene();
    }

    pub(super) fn open_data(&mut self, subject: Subject, path: PathBuf) {
        let data = OpenData { subject: Arc::new(subject), path };
        self.panels.measure.open(data, self.document.scene());
        self.focus_on(Panel::Measure);
    }

    fn export(&mut self, settings: ExportSettings, target: OutputFile) -> Result<()> {
        self.export_settings = settings.clone();
        self.leave_sidebar();
        let state = self.document.state().clone();
        self.writer.start(target.path, move |path, job| {
            settings.write(state.into_scene(job)?, path, target.overwrite, job)
        })
    }

    fn save(&mut self, title: &str, target: OutputFile) -> Result<()> {
        self.document.edit(None, |state| state.scene.set_title(title));
        let state = self.document.state().clone();
        self.writer.start(target.path, move |path, job| {
            state.scene.recipe()?;
            if let Some(folder) = library::folder().filter(|folder| path.starts_with(folder)) {
                fs::create_dir_all(&folder).map_err(|error| Error::file(&folder, error))?;
            }
            let text = state.into_scene(job)?.framed(job)?.to_toml();
            atomic::write_bytes(path, target.overwrite, text.as_bytes()).map(|()| Vec::new())
        })
    }
}
