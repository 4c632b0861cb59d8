//! The sidebar and the dialog: which of them are on the screen, and what has the focus.

use std::{path::PathBuf, sync::Arc};

use ratatui::layout::Size;

use super::{
    dialogs::{Dialog, ExportDialog},
    effect::Effect,
    intent::Mode,
    layout::{Layout, Sidebar},
    panels::{OpenData, Panels},
    tabs::Panel,
};
use crate::{measure::Subject, parameter::Step, scene::Scene};

/// Everything on the screen that takes input besides the picture.
pub struct Controls {
    /// The size of the whole screen.
    pub size: Size,
    pub sidebar: Sidebar,
    pub panels: Panels,
    pub dialog: Option<Dialog>,
}

impl Controls {
    pub fn layout(&self) -> Layout {
        if self.dialog_title().is_some() {
            return Layout::new(self.size, Sidebar::Focused);
        }
        let layout = Layout::new(self.size, self.sidebar);
        if self.is_measuring() { layout.with_chart() } else { layout }
    }

    /// The heading of the dialog that has taken the sidebar's place, if one has.
    pub fn dialog_title(&self) -> Option<&'static str> {
        self.dialog.as_ref()?.sidebar_title()
    }

    pub fn export_dialog(&self) -> Option<&ExportDialog> {
        if let Some(Dialog::Export(export)) = &self.dialog { Some(export) } else { None }
    }

    /// The panel that has the focus, or will have it again once the dialog is closed.
    pub fn focused_panel(&self) -> Option<Panel> {
        (self.sidebar == Sidebar::Focused).then_some(self.panels.current)
    }

    pub fn mode(&self) -> Mode {
        match &self.dialog {
            Some(dialog) => dialog.mode(),
            None if self.sidebar == Sidebar::Focused => self.panels.mode(),
            None => Mode::Commands,
        }
    }

    /// Whether the Measure panel is on show, and so its chart takes part of the picture's area.
    pub fn is_measuring(&self) -> bool {
        let is_shown = self.sidebar != Sidebar::Hidden || self.panels.measure.data().is_some();
        self.panels.current == Panel::Measure && is_shown && self.dialog_title().is_none()
    }

    /// Whether an image or a series from a file is shown instead of the scene.
    pub fn shows_data(&self) -> bool {
        self.is_measuring() && self.panels.measure.data().is_some()
    }

    pub fn toggle_sidebar(&mut self) {
        let is_hidden = self.sidebar == Sidebar::Hidden;
        self.sidebar = if is_hidden { Sidebar::Shown } else { Sidebar::Hidden };
    }

    /// Shows `panel` and gives it the focus.
    pub fn focus_on(&mut self, panel: Panel) {
        self.panels.current = panel;
        self.sidebar = Sidebar::Focused;
    }

    /// Gives `panel` the focus. Going to the Measure panel ends a playback, since it is the whole
    /// figure that is measured.
    pub fn go_to(&mut self, panel: Panel) -> Vec<Effect> {
        self.focus_on(panel);
        if panel == Panel::Measure { vec![Effect::StopPlayback] } else { Vec::new() }
    }

    /// Shows and measures the file at `path` in the place of `scene`.
    pub fn open_data(&mut self, subject: Subject, path: PathBuf, scene: &Scene) {
        self.panels.measure.open(OpenData { subject: Arc::new(subject), path }, scene);
        self.focus_on(Panel::Measure);
    }

    /// Moves the focus through the panels from left to right, and then to the picture.
    pub fn move_focus(&mut self, step: Step) -> Vec<Effect> {
        let current = self.panels.current;
        let next = match (self.sidebar, step) {
            (Sidebar::Focused, Step::Up) => current.beside(1),
            (Sidebar::Focused, Step::Down) => current.beside(-1),
            (_, Step::Up) => Some(current),
            (_, Step::Down) => current.beside(-1).or(Some(Panel::Measure)),
        };
        match next {
            Some(panel) => self.go_to(panel),
            None if self.shows_data() => self.go_to(Panel::Gallery),
            None => {
                self.panels.current = Panel::Gallery;
                self.sidebar = Sidebar::Shown;
                Vec::new()
            }
        }
    }

    /// Moves the focus from the sidebar to the scene's picture, and says whether it did.
    pub fn focus_picture(&mut self) -> bool {
        let can_leave = self.sidebar == Sidebar::Focused && !self.shows_data();
        if can_leave {
            self.sidebar = Sidebar::Shown;
        }
        can_leave
    }
}
