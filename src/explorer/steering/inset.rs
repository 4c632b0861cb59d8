//! The small picture of the Julia set that belongs to the crosshair.

use ratatui::{
    buffer::Buffer,
    layout::{Rect, Size},
};

use crate::{
    explorer::{preview::Preview, worker::Wake},
    scene::Scene,
    terminal::capabilities::Capabilities,
};

/// Draws the inset's scene in the background, for as long as there is an inset.
pub struct InsetPreview {
    preview: Option<Preview>,
    wake: Wake,
}

impl InsetPreview {
    pub fn new(wake: &Wake) -> Self {
        Self { preview: None, wake: wake.clone() }
    }

    /// Starts the work of showing a scene at a size, or drops all work if none is wanted.
    pub fn want(&mut self, wanted: Option<(Scene, Size)>, capabilities: &Capabilities) {
        let Some((scene, size)) = wanted else {
            self.preview = None;
            return;
        };
        let preview = self.preview.get_or_insert_with(|| Preview::new(&self.wake));
        preview.want(&scene, 1.0, size, capabilities);
        // Drafts would make so small a picture flicker at every step of the crosshair.
        if !preview.is_busy() {
            preview.update_cells(capabilities);
        }
    }

    /// Takes in whatever is finished, and says whether there was any.
    pub fn collect(&mut self) -> bool {
        self.preview.as_mut().is_some_and(Preview::collect)
    }

    pub fn is_busy(&self) -> bool {
        self.preview.as_ref().is_some_and(Preview::is_busy)
    }

    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        if let Some(preview) = &self.preview {
            preview.draw(area, cells);
        }
    }
}
