//! The export form: one picture or file of data, or a sweep through values.

mod settings;

use ratatui::{buffer::Buffer, layout::Rect};

pub use self::settings::ExportSettings;
use super::{Outcome, OutputFile, OverwritePrompt};
use crate::{
    error::{Error, Result},
    explorer::{
        intent::Intent,
        widgets::{
            dialog_form::{DialogForm, Submission},
            hint::Hint,
            text, theme,
        },
    },
    files::atomic::Overwrite,
};

/// The dialog that asks what to export, and where.
pub struct ExportDialog {
    form: DialogForm,
    settings: ExportSettings,
    prompt: OverwritePrompt,
    failure: Option<Error>,
}

impl ExportDialog {
    /// Starts from the choices of the last export.
    pub fn new(title: &str, last: &ExportSettings) -> Result<Self> {
        let settings = last.renewed(title)?;
        Ok(Self {
            form: DialogForm::default(),
            settings,
            prompt: OverwritePrompt::default(),
            failure: None,
        })
    }

    pub fn handle(&mut self, intent: &Intent) -> Outcome {
        self.failure = None;
        match self.form.handle(intent, &mut self.settings) {
            Submission::Pending => {}
            Submission::Cancel => return Outcome::Close,
            Submission::Submit => match self.target() {
                Ok(Some(target)) => return Outcome::Export(self.settings.clone(), target),
                Ok(None) => {}
                Err(error) => self.failure = Some(error),
            },
        }
        Outcome::Stay
    }

    fn target(&mut self) -> Result<Option<OutputFile>> {
        self.settings.check()?;
        let path = self.settings.path();
        if self.settings.is_folder() {
            // Frames that are there already are kept.
            return Ok(Some(OutputFile { path, overwrite: Overwrite::Refuse }));
        }
        self.prompt.confirm(path)
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let mut remarks = self.prompt.remarks(&self.settings.path(), area.width);
        if let Some(failure) = &self.failure {
            remarks.extend(text::paragraph(&failure.explanation(), area.width, theme::FAILURE));
        }
        self.form.draw(&self.settings, remarks, area, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.form.hints(&self.settings, "export")
    }
}
