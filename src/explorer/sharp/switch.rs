//! How the sharp picture joins the rest of the explorer: its key, its hint, its place in a frame.

use ratatui::{
    buffer::Buffer,
    layout::Position,
    style::{Modifier, Style},
};

use super::SharpRequest;
use crate::{
    explorer::{Explorer, action::Action, message::Message, widgets::hint::Hint},
    terminal::{
        graphics::{ImageTarget, tiling::Opening},
        screen::ScreenFrame,
    },
};

/// Marks the picture's cells while a frame is drawn. Whatever is drawn in front clears it.
const IN_THE_OPEN: Modifier = Modifier::HIDDEN;

impl Explorer {
    pub(in crate::explorer) fn toggle_sharp(&mut self) {
        let target = ImageTarget::new(&self.capabilities);
        // A terminal that has not answered yet may still turn out to show images.
        if target.is_ok() || !self.capabilities.answered {
            self.sharp.is_on = !self.sharp.is_on;
        }
        if let Err(reason) = target {
            let text = format!("No real pixels here, so these are cells: {reason}.");
            self.message = Some(Message::warning(text));
        }
    }

    /// The hint for the switch, on a terminal that shows images.
    pub(in crate::explorer) fn sharp_hint(&self) -> Option<Hint> {
        let word = if self.sharp.is_on { "cells" } else { "sharp" };
        let is_possible = ImageTarget::new(&self.capabilities).is_ok() && !self.shows_data();
        is_possible.then(|| Hint::new(&[Action::Pixels], word).always())
    }

    /// Starts whatever work the sharp picture now calls for. The cells come first.
    pub(in crate::explorer) fn refresh_sharp(&mut self) {
        let area = self.layout().picture;
        let can_show = !area.is_empty() && !self.shows_data() && self.preview.failure().is_none();
        let target =
            ImageTarget::new(&self.capabilities).ok().filter(|_| self.sharp.is_on && can_show);
        let subject = target.map(|target| {
            let scene = self.document.scene();
            let (scene, growth) = match &self.playback {
                Some(playback) => playback.stage(scene),
                None => (scene.clone(), 1.0),
            };
            SharpRequest { scene, growth, area, target, capabilities: self.capabilities.clone() }
        });
        self.sharp.want(subject, self.next_step().is_some());
        if !self.preview.is_busy() {
            self.sharp.render_if_due();
        }
    }

    /// Notes that the picture is in `cells`, before anything is drawn in front of it.
    pub(in crate::explorer) fn open_for_sharp(&self, cells: &mut Buffer) {
        let Some(subject) = &self.sharp.subject else { return };
        cells.set_style(subject.area, Style::new().add_modifier(IN_THE_OPEN));
        if let Some(failure) = &self.sharp.failure {
            Message::warning(format!("These are cells: {failure}")).draw(subject.area, cells);
        }
    }

    /// Puts tiles wherever the picture has stayed in the open.
    pub(in crate::explorer) fn sharpen(&mut self, frame: &mut ScreenFrame) {
        let Some(area) = self.sharp.subject.as_ref().map(|subject| subject.area) else { return };
        let cells = &mut frame.cells;
        // An image in the last row would make the screen scroll.
        let last_row = cells.area.bottom() - 1;
        let is_open = |at: Position| {
            at.y < last_row
                && cells.cell(at).is_some_and(|cell| cell.modifier.contains(IN_THE_OPEN))
        };
        let opening = Opening::new(area, is_open);
        cells.set_style(area, Style::new().remove_modifier(IN_THE_OPEN));
        self.sharp.cut_for(&opening, self.overlay());
        frame.tiles = self.sharp.tiles_in(&opening);
    }
}
