//! What a part of the explorer asks for, since it can change nothing but itself.

use std::path::PathBuf;

use super::{
    document::{SceneState, UndoGroup},
    export_settings::ExportSettings,
    intent::Intent,
    message::Message,
    widgets::file_form::OutputFile,
};
use crate::{error::Error, files::open::Opened, measure::Subject};

/// One change for the explorer to make.
pub enum Effect {
    /// Nothing has changed outside the part, but the screen is out of date.
    Redraw,
    Say(Message),
    /// Take this state as an undo step, or as more of the step that the group has begun.
    Change(Option<UndoGroup>, Box<SceneState>),
    EndUndoGroup,
    StopPlayback,
    FocusPicture,
    /// A scene has been chosen: the picture gets the focus, with its parameters beside it.
    ExploreScene,
    CenterCrosshair,
    /// Read the user's scenes from the disk again.
    ReloadGallery,
    /// Handle this input as if it had been typed.
    Offer(Intent),
    /// Close the dialog, and take back any scene that it was previewing.
    CloseDialog,
    Open(Box<Opened>),
    OpenData(Box<Subject>, PathBuf),
    Export(ExportSettings, OutputFile),
    /// Give the scene this title, and save it.
    Save(String, OutputFile),
    Terminal(TerminalRequest),
}

/// Something that the explorer asks of the event loop, which alone has the terminal.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TerminalRequest {
    /// Put this text on the clipboard.
    Copy(String),
    Repaint,
    Suspend,
    Quit,
}

impl Effect {
    pub fn note(text: impl Into<String>) -> Self {
        Self::Say(Message::note(text))
    }

    pub fn failure(error: &Error) -> Self {
        Self::Say(Message::failure(error))
    }

    pub fn redraw_if(has_changed: bool) -> Vec<Self> {
        if has_changed { vec![Self::Redraw] } else { Vec::new() }
    }
}
