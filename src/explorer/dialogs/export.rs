//! Exporting: one picture or file of data, or a sweep through values.

use std::path::PathBuf;

use super::{
    Dialog,
    file::{FileDialog, FileModel},
};
use crate::{
    error::Result,
    explorer::{
        effect::{Effect, OutputFile},
        export_settings::ExportSettings,
    },
};

/// The dialog that exports the scene called `title`, starting from the choices of the `last` export.
pub fn dialog(title: &str, last: &ExportSettings) -> Result<Dialog> {
    Ok(Dialog::File(FileDialog::new("Export", "export", Box::new(last.renewed(title)?))))
}

impl FileModel for ExportSettings {
    fn path(&self) -> PathBuf {
        self.full_path()
    }

    fn is_folder(&self) -> bool {
        self.is_frames()
    }

    fn effect(&self, target: OutputFile) -> Effect {
        Effect::Export(self.clone(), target)
    }

    fn check(&self) -> Result<()> {
        self.check_complete()
    }
}
