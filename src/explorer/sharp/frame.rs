//! How the sharp picture gets into a frame: the cells are drawn first, and tiles then cover those
//! of the picture that nothing else has been drawn over.

use ratatui::{
    buffer::Buffer,
    layout::Position,
    style::{Modifier, Style},
};

use super::SharpPicture;
use crate::{
    explorer::{message::Message, overlay::Overlay, worker::Wake},
    terminal::{graphics::tiling::Opening, screen::ScreenFrame},
};

/// Marks the picture's cells while a frame is drawn. Whatever is drawn in front clears it.
const IN_THE_OPEN: Modifier = Modifier::HIDDEN;

impl SharpPicture {
    /// Marks the picture's cells as open, before anything is drawn in front of them.
    pub fn mark_open(&self, cells: &mut Buffer) {
        let Some(request) = &self.request else { return };
        cells.set_style(request.area, Style::new().add_modifier(IN_THE_OPEN));
        if let Some(failure) = &self.failure {
            Message::warning(format!("These are cells: {failure}")).draw(request.area, cells);
        }
    }

    /// Puts tiles wherever the picture has stayed in the open.
    pub fn sharpen(&mut self, frame: &mut ScreenFrame, overlay: Overlay, wake: &Wake) {
        let Some(area) = self.request.as_ref().map(|request| request.area) else { return };
        let cells = &mut frame.cells;
        // An image in the last row would make the screen scroll.
        let last_row = cells.area.bottom() - 1;
        let is_open = |at: Position| {
            at.y < last_row
                && cells.cell(at).is_some_and(|cell| cell.modifier.contains(IN_THE_OPEN))
        };
        let opening = Opening::new(area, is_open);
        cells.set_style(area, Style::new().remove_modifier(IN_THE_OPEN));
        self.cut_for(&opening, overlay, wake);
        let tiles = self.cut.iter().flat_map(|cut| cut.tiling.tiles());
        frame.tiles = tiles.filter(|tile| opening.shows(tile.area)).cloned().collect();
    }
}
