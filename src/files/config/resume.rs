//! The state that `--resume` restores.
//!
//! Each run writes a file of its own, named by the time, so explorers that share a home folder
//! need no lock and never overwrite each other. The newest few are kept.

use std::{
    fs,
    path::{Path, PathBuf},
    time::{SystemTime, UNIX_EPOCH},
};

use serde::{Deserialize, Serialize};

use super::{FORMAT, no_home_folder, read_toml, write_with_folder};
use crate::{
    error::{Error, Result},
    files::paths::own_folders,
};

/// The states of older runs than the last few are removed.
const MAX_FILES: usize = 8;

/// What the explorer was showing when a run ended.
#[derive(Debug, Default, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct State {
    /// Whether the run was ended from outside, as by a dropped link.
    pub interrupted: bool,
    /// The panel in the sidebar, unless that was hidden.
    pub panel: Option<String>,
    /// The glyphs chosen during the run.
    pub glyphs: Option<String>,
    /// Whether real pixels were switched on. Every run takes this up, resumed or not.
    pub pixels: bool,
    pub pinned: bool,
    /// The image or series that was open in front of the scene.
    pub data: Option<PathBuf>,
    /// The text of a scene file.
    pub scene: String,
    pub following: Option<Following>,
}

/// A depth that follows the zoom: what it was, and how far the view has been magnified since.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Following {
    pub base: u16,
    pub zoomed: f64,
}

impl State {
    pub fn save(&self) -> Result<()> {
        let folder = folder().ok_or_else(no_home_folder)?;
        let time = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_micros();
        let text = toml::to_string(self).map_err(|error| Error::new(error.to_string()))?;
        let path = folder.join(format!("resume-{time:020}-{}.toml", std::process::id()));
        write_with_folder(&path, &format!("format = {FORMAT}\n{text}"))?;
        for old in newest_first().iter().skip(MAX_FILES) {
            // Another explorer may have removed it first.
            let _ = fs::remove_file(old);
        }
        Ok(())
    }

    /// The state of the run that ended last.
    pub fn last() -> Result<Self> {
        let path = newest_first().into_iter().next().ok_or_else(|| {
            Error::new("there is nothing to resume").cure("start fracterm without --resume")
        })?;
        Self::read(&path)
    }

    /// The readable states of runs that were ended from outside, newest first.
    pub fn interrupted() -> Vec<Self> {
        let states = newest_first().into_iter().filter_map(|path| Self::read(&path).ok());
        states.filter(|state| state.interrupted).collect()
    }

    fn read(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path).map_err(|error| Error::file(path, error))?;
        read_toml(&text).map_err(|error| error.in_file(path))
    }
}

/// The folder that holds the states; none without a home folder.
pub fn folder() -> Option<PathBuf> {
    let folders = own_folders()?;
    Some(folders.state_dir().unwrap_or(folders.data_local_dir()).to_owned())
}

fn newest_first() -> Vec<PathBuf> {
    let entries = folder().and_then(|folder| fs::read_dir(folder).ok()).into_iter().flatten();
    let mut paths: Vec<PathBuf> = entries
        .filter_map(std::result::Result::ok)
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("resume-"))
        .map(|entry| entry.path())
        .collect();
    paths.sort_by(|a, b| b.cmp(a));
    paths
}
