//! A form that ends in writing a file, and that asks before it replaces one.

use std::path::PathBuf;

use ratatui::{buffer::Buffer, layout::Rect};

use crate::{
    error::{Error, Result},
    explorer::{
        effect::{Effect, OutputFile},
        intent::Intent,
        widgets::{
            dialog_form::{DialogForm, Submission},
            form::FormModel,
            hint::Hint,
            text, theme,
        },
    },
    files::atomic::Overwrite,
};

/// The values in a [`FileDialog`], and the file that they describe.
pub trait FileModel: FormModel {
    fn path(&self) -> PathBuf;

    /// Whether the path is a folder, to which files are added without replacing any.
    fn is_folder(&self) -> bool {
        false
    }

    /// The effect that writes the file.
    fn effect(&self, target: OutputFile) -> Effect;

    /// Refuses values that describe no file that could be written.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// The dialog that exports or saves.
pub struct FileDialog {
    pub title: &'static str,
    /// The word in the hint for Enter.
    verb: &'static str,
    model: Box<dyn FileModel>,
    form: DialogForm,
    /// The existing file that was last submitted. Submitting it again replaces it.
    asked_about: Option<PathBuf>,
    failure: Option<Error>,
}

impl FileDialog {
    pub fn new(title: &'static str, verb: &'static str, model: Box<dyn FileModel>) -> Self {
        Self { title, verb, model, form: DialogForm::default(), asked_about: None, failure: None }
    }

    pub fn handle(&mut self, intent: &Intent) -> Vec<Effect> {
        self.failure = None;
        match self.form.handle(intent, &mut *self.model) {
            Submission::Pending => {}
            Submission::Cancel => return vec![Effect::CloseDialog],
            Submission::Submit => match self.target() {
                Ok(Some(target)) => return vec![Effect::CloseDialog, self.model.effect(target)],
                Ok(None) => {}
                Err(error) => self.failure = Some(error),
            },
        }
        Vec::new()
    }

    /// The file to write, or `None` if it exists and the person has yet to confirm.
    fn target(&mut self) -> Result<Option<OutputFile>> {
        self.model.check()?;
        let path = self.model.path();
        if self.model.is_folder() {
            return Ok(Some(OutputFile { path, overwrite: Overwrite::Refuse }));
        }
        Overwrite::Replace.check(&path)?;
        let overwrite = Overwrite::when(self.asked_about.as_ref() == Some(&path));
        if overwrite.check(&path).is_ok() {
            return Ok(Some(OutputFile { path, overwrite }));
        }
        self.asked_about = Some(path);
        Ok(None)
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let path = self.model.path();
        let mut remarks = text::paragraph(&path.display().to_string(), area.width, theme::ACCENT);
        if self.asked_about == Some(path) {
            let question = "That file exists. Enter again replaces it; or type another name.";
            remarks.extend(text::paragraph(question, area.width, theme::WARNING));
        }
        if let Some(failure) = &self.failure {
            remarks.extend(text::paragraph(&failure.explanation(), area.width, theme::FAILURE));
        }
        self.form.draw(&*self.model, remarks, area, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.form.hints(&*self.model, self.verb)
    }
}
