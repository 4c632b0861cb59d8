//! Carrying out what a dialog has asked for: opening, saving and exporting.

use std::{fs, path::PathBuf, sync::Arc};

use super::{
    Explorer, TerminalRequest,
    action::Action,
    dialogs::{ExportSettings, Outcome, OutputFile},
    document::SceneState,
    history::UndoGroup,
    intent::{Intent, Mode},
    message::Message,
    panels::OpenData,
    tabs::Panel,
};
use crate::{
    error::{Error, Result},
    files::{
        atomic, library,
        open::{Entry, Opened},
    },
    measure::Subject,
};

impl Explorer {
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

    /// Opens a whole system that was pasted, in place of whatever was being typed.
    pub(super) fn open_pasted(&mut self, Entry { scene, warnings, .. }: Entry) {
        if self.mode() == Mode::Typing {
            self.offer(&Intent::Act(Action::Back));
        }
        let opened = scene.map(|scene| self.open(Opened { scene, warnings }));
        self.report(opened);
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
        self.last_saved = Some((target.path.clone(), state.scene.clone()));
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
