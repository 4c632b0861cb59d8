//! Saving the scene: to the gallery under a title, or to a file of one's choice.

use std::path::PathBuf;

use super::{
    Dialog,
    file::{FileDialog, FileModel},
};
use crate::{
    error::Result,
    explorer::{
        effect::{Effect, OutputFile},
        naming,
        widgets::form::{FREE_TEXT, FormField, FormModel},
    },
    files::{library, paths},
    parameter::{Parameter, Values},
};

const TITLE: Parameter =
    Parameter::new("title", "Title", FREE_TEXT, "").help("What the gallery will call it.");
const FILE: Parameter = Parameter::new("file", "File", FREE_TEXT, "")
    .help("Leave this empty to keep the scene in the gallery.");
static FIELDS: &[Parameter] = &[TITLE, FILE];

/// The title and the file to save the scene under.
struct SaveSettings(Values);

/// The dialog that saves the scene, which is called `title` so far.
pub fn dialog(title: &str) -> Result<Dialog> {
    let mut values = Values::defaults(FIELDS);
    values.set(TITLE.key, title)?;
    Ok(Dialog::File(FileDialog::new("Save the scene", "save", Box::new(SaveSettings(values)))))
}

impl FormModel for SaveSettings {
    fn fields(&self) -> Vec<FormField> {
        FormField::all("", &self.0)
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        self.0.set(key, text)
    }
}

impl FileModel for SaveSettings {
    fn path(&self) -> PathBuf {
        match self.0.text(&FILE) {
            "" => {
                let name = format!("{}.toml", naming::slug(self.0.text(&TITLE)));
                naming::full_path(library::folder().unwrap_or_default().join(name))
            }
            typed if paths::extension(typed.as_ref()) == "toml" => naming::full_path(typed),
            typed => naming::full_path(format!("{typed}.toml")),
        }
    }

    fn effect(&self, target: OutputFile) -> Effect {
        Effect::Save { title: self.0.text(&TITLE).into(), target }
    }
}
