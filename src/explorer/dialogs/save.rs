//! Saving the scene: to the gallery under a title, or to a file of one's choice.

use std::path::PathBuf;

use crate::{
    error::Result,
    explorer::{
        naming,
        widgets::{
            file_form::FileModel,
            form::{FREE_TEXT, FormField, FormModel},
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

/// The title and the file to save the scene under.
pub struct SaveSettings(Values);

impl SaveSettings {
    pub fn new(title: &str) -> Result<Self> {
        let mut values = Values::defaults(FIELDS);
        values.set(TITLE.key, title)?;
        Ok(Self(values))
    }

    pub fn title(&self) -> &str {
        self.0.text(&TITLE)
    }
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
                let name = format!("{}.toml", naming::slug(self.title()));
                naming::full_path(library::folder().unwrap_or_default().join(name))
            }
            typed if paths::extension(typed.as_ref()) == "toml" => naming::full_path(typed),
            typed => naming::full_path(format!("{typed}.toml")),
        }
    }
}
