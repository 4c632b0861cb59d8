//! The export form: one picture or file of data, or a sweep through values.

mod choices;

use ratatui::{buffer::Buffer, layout::Rect};

pub use self::choices::Choices;
use super::{Consent, Outcome, Target};
use crate::{
    error::{Error, Result},
    explorer::{
        action::Hint,
        keymap::Intent,
        widgets::{
            sheet::{Sheet, Verdict},
            text, theme,
        },
    },
    files::atomic::Overwrite,
};

/// The dialog that asks what to export, and where.
pub struct ExportDialog {
    sheet: Sheet,
    choices: Choices,
    consent: Consent,
    failure: Option<Error>,
}

impl ExportDialog {
    /// Starts from the choices of the last export.
    pub fn new(title: &str, last: &Choices) -> Result<Self> {
        let choices = last.renewed(title)?;
        Ok(Self { sheet: Sheet::default(), choices, consent: Consent::default(), failure: None })
    }

    pub fn handle(&mut self, intent: &Intent) -> Outcome {
        self.failure = None;
        match self.sheet.handle(intent, &mut self.choices) {
            Verdict::Undecided => {}
            Verdict::Cancel => return Outcome::Close,
            Verdict::Send => match self.target() {
                Ok(Some(target)) => return Outcome::Export(self.choices.clone(), target),
                Ok(None) => {}
                Err(error) => self.failure = Some(error),
            },
        }
        Outcome::Stay
    }

    fn target(&mut self) -> Result<Option<Target>> {
        self.choices.check()?;
        let path = self.choices.path();
        if self.choices.is_folder() {
            // Frames that are there already are kept.
            return Ok(Some(Target { path, overwrite: Overwrite::Refuse }));
        }
        self.consent.seek(path)
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let mut remarks = self.consent.remarks(&self.choices.path(), area.width);
        if let Some(failure) = &self.failure {
            remarks.extend(text::paragraph(&failure.explanation(), area.width, theme::FAILURE));
        }
        self.sheet.draw(&self.choices, remarks, area, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.sheet.hints(&self.choices, "export")
    }
}
