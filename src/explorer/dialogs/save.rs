//! Saving the scene: to the gallery under a title, or to a file of one's choice.

use std::path::PathBuf;

use ratatui::{buffer::Buffer, layout::Rect};

use super::{Outcome, OverwritePrompt};
use crate::{
    error::{Error, Result},
    explorer::{
        intent::Intent,
        naming,
        widgets::{
            dialog_form::{DialogForm, Submission},
            form::FREE_TEXT,
            hint::Hint,
            text, theme,
        },
    },
    files::{library, paths},
    parameter::{Parameter, Values},
};

const TITLE: Parameter =
    Parameter::new("title", "Title", FREE_TEXT, "").help("What the gallery will call it.");
const FILE: Parameter = Parameter::new("file", "File", FREE_TEXT, "")
    .help("Leave this empty to keep the scene in the gallery.");
static FIELDS: &[Parameter] = &[TITLE, FILE];

/// The dialog that asks for a title and a file to save the scene under.
pub struct SaveDialog {
    form: DialogForm,
    values: Values,
    prompt: OverwritePrompt,
    failure: Option<Error>,
}

impl SaveDialog {
    pub fn new(title: &str) -> Result<Self> {
        let mut values = Values::defaults(FIELDS);
        values.set(TITLE.key, title)?;
        Ok(Self {
            form: DialogForm::default(),
            values,
            prompt: OverwritePrompt::default(),
            failure: None,
        })
    }

    pub fn handle(&mut self, intent: &Intent) -> Outcome {
        self.failure = None;
        match self.form.handle(intent, &mut self.values) {
            Submission::Pending => {}
            Submission::Cancel => return Outcome::Close,
            Submission::Submit => match self.prompt.confirm(self.path()) {
                Ok(Some(target)) => {
                    return Outcome::Save { title: self.values.text(&TITLE).into(), target };
                }
                Ok(None) => {}
                Err(error) => self.failure = Some(error),
            },
        }
        Outcome::Stay
    }

    fn path(&self) -> PathBuf {
        match self.values.text(&FILE) {
            "" => {
                let name = format!("{}.toml", naming::slug(self.values.text(&TITLE)));
                naming::full_path(library::folder().unwrap_or_default().join(name))
            }
            typed if paths::extension(typed.as_ref()) == "toml" => naming::full_path(typed),
            typed => naming::full_path(format!("{typed}.toml")),
        }
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let mut remarks = self.prompt.remarks(&self.path(), area.width);
        if let Some(failure) = &self.failure {
            remarks.extend(text::paragraph(&failure.explanation(), area.width, theme::FAILURE));
        }
        self.form.draw(&self.values, remarks, area, cells);
    }

    pub fn hints(&self) -> Vec<Hint> {
        self.form.hints(&self.values, "save")
    }
}
