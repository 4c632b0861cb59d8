//! The interactive explorer.
//!
//! ```text
//! Event ─► keymap ─► Intent ─► dialog, panel or perform ─► Document ─► refresh ─► workers
//!                                                              └────► draw ◄── collect ◄─┘
//! ```
//!
//! Drawing reads the state and changes none. Nothing slow runs on the input thread.

mod action;
mod bindings;
mod command_line;
mod dialogs;
mod dispatch;
mod document;
mod draw;
mod finding;
mod hints;
mod history;
mod intent;
mod keymap;
mod layout;
mod leaving;
mod message;
mod mouse;
mod naming;
mod outcome;
mod overlay;
mod panels;
mod perform;
mod playback;
mod preview;
mod run;
mod sharp;
mod start;
mod status;
mod steering;
mod tabs;
#[cfg(test)]
mod tests;
mod widgets;
mod worker;
mod writer;

use std::{
    path::PathBuf,
    time::{Duration, Instant},
};

pub use dialogs::{PathContents, load};
use ratatui::layout::Size;
pub use run::run;
pub use start::Startup;

use self::{
    dialogs::Dialog,
    document::Document,
    finding::Finder,
    keymap::Keymap,
    layout::{Layout, Sidebar},
    message::Message,
    panels::Panels,
    playback::Playback,
    preview::Preview,
    sharp::SharpPicture,
    steering::Steering,
    tabs::Panel,
    worker::Wake,
    writer::FileWriter,
};
use crate::{
    scene::Scene,
    terminal::{capabilities::Capabilities, glyphs::Glyphs},
};

/// How often progress is redrawn while there is work under way. An idle explorer never wakes.
const PROGRESS_TICK: Duration = Duration::from_millis(250);

/// The whole state of the interactive program, apart from the terminal itself.
struct Explorer {
    capabilities: Capabilities,
    size: Size,
    document: Document,
    playback: Option<Playback>,
    preview: Preview,
    sharp: SharpPicture,
    panels: Panels,
    sidebar: Sidebar,
    dialog: Option<Dialog>,
    writer: FileWriter,
    export_settings: dialogs::ExportSettings,
    message: Option<Message>,
    keymap: Keymap,
    steering: Steering,
    finder: Finder,
    /// The file that a scene was last saved to, and that scene.
    last_saved: Option<(PathBuf, Scene)>,
    /// Whether quitting has been asked for, and waits for a file to be written.
    is_leaving: bool,
    /// Whether the glyphs were chosen here rather than by option or config file.
    chose_glyphs: bool,
    wake: Wake,
}

/// Something that the explorer asks of the event loop, which alone has the terminal.
#[derive(Debug, Clone, PartialEq, Eq)]
enum TerminalRequest {
    /// Put this text on the clipboard.
    Copy(String),
    Repaint,
    Suspend,
    Quit,
}

impl Explorer {
    /// Starts whatever work the state now calls for.
    fn refresh(&mut self) {
        self.document.catch_up();
        let scene = self.document.scene();
        self.playback.take_if(|playback| !playback.is_of(scene));
        let area = self.layout().picture.as_size();
        match &self.playback {
            Some(playback) => {
                let (stage, growth) = playback.stage(scene);
                self.preview.want(&stage, growth, area, &self.capabilities);
            }
            None => self.preview.want(scene, 1.0, area, &self.capabilities),
        }
        self.refresh_steering();
        self.refresh_finding();
        // The picture comes first: measuring waits until it is done.
        let may_measure = self.panels.current == Panel::Measure && !self.preview.is_busy();
        self.panels.refresh(self.document.state(), may_measure);
        self.refresh_sharp();
    }

    /// Takes in finished work and the passing of time. Says whether the screen may have changed.
    fn collect(&mut self) -> bool {
        let mut changed = self.preview.collect() | self.panels.measure.collect();
        changed |= self.steering.inset.collect();
        changed |= self.sharp.collect();
        changed |= self.collect_finding();
        if let Some(message) = self.writer.collect() {
            // A file that could not be written is a reason to stay.
            self.is_leaving &= !message.is_failure();
            self.panels.gallery.reload(self.document.scene());
            self.message = Some(message.lingering());
            changed = true;
        }
        if let Some(outcome) = self.dialog.as_mut().and_then(Dialog::collect) {
            self.apply_outcome(outcome);
            changed = true;
        }
        if !self.preview.is_busy() && !self.sharp.is_pending() {
            changed |= Playback::advance(&mut self.playback);
            changed |= self.advance_dive(Instant::now());
        }
        changed
    }

    fn is_busy(&self) -> bool {
        self.preview.is_busy()
            || self.panels.measure.is_busy()
            || self.sharp.is_rendering()
            || self.steering.inset.is_busy()
            || self.finder.is_busy()
            || self.writer.is_busy()
            || self.dialog.as_ref().is_some_and(Dialog::is_busy)
    }

    /// When there will be something new to show, even if nothing arrives.
    fn next_tick(&self, last_frame: Instant) -> Option<Instant> {
        let progress = last_frame + PROGRESS_TICK;
        if self.preview.is_busy() || self.next_step().is_some() && self.sharp.is_pending() {
            // Playback and a dive wait for the picture, so their next step is no reason to wake.
            return Some(progress);
        }
        match self.next_step() {
            Some(step) if self.is_busy() => Some(step.min(progress)),
            Some(step) => Some(step),
            None => self.is_busy().then_some(progress),
        }
    }

    /// When a playback or a dive is due to move on, if one is running.
    fn next_step(&self) -> Option<Instant> {
        // A dive that has yet to begin its pause is due to do that now.
        let dive =
            self.steering.autopilot.as_ref().map(|dive| dive.due.unwrap_or_else(Instant::now));
        self.playback.as_ref().and_then(Playback::due).or(dive)
    }

    fn layout(&self) -> Layout {
        match &self.dialog {
            Some(dialog) if dialog.sidebar_title().is_some() => {
                Layout::new(self.size, Sidebar::Focused)
            }
            _ if self.is_measuring() => Layout::new(self.size, self.sidebar).with_chart(),
            _ => Layout::new(self.size, self.sidebar),
        }
    }

    /// Whether the Measure panel is on show, and so its chart takes part of the picture's area.
    fn is_measuring(&self) -> bool {
        let is_covered = self.dialog.as_ref().is_some_and(|dialog| !dialog.is_popup());
        let is_shown = self.sidebar != Sidebar::Hidden || self.panels.measure.data().is_some();
        self.panels.current == Panel::Measure && is_shown && !is_covered
    }

    /// Whether an image or a series from a file is shown instead of the scene.
    fn shows_data(&self) -> bool {
        self.is_measuring() && self.panels.measure.data().is_some()
    }

    /// Shows `panel` and gives it the focus.
    fn focus_on(&mut self, panel: Panel) {
        self.panels.current = panel;
        self.sidebar = Sidebar::Focused;
    }

    fn choose_glyphs(&mut self, glyphs: Option<Glyphs>) {
        self.capabilities.glyphs.choose(glyphs, "chosen in the explorer");
        self.chose_glyphs = true;
    }
}
