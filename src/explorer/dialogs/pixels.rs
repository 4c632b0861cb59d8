//! The scene in real pixels, over the whole screen. Cells are shown until the image is ready,
//! and on terminals that have no graphics.

use std::sync::Arc;

use ratatui::layout::Size;

use super::Outcome;
use crate::{
    error::Error,
    explorer::{
        action::Action,
        document::SceneState,
        hints::Hint,
        keymap::Intent,
        message::Message,
        worker::{Wake, Worker},
    },
    terminal::{
        capabilities::Capabilities,
        graphics::{Overlay, Placement},
    },
};

/// The rows left below the image: the hints, and one for the cursor, or the screen would scroll.
const SPARE_ROWS: u16 = 2;

/// The dialog that shows the scene through the terminal's graphics protocol.
pub struct PixelView {
    worker: Worker<Overlay>,
    placement: Option<Placement>,
    overlay: Option<Arc<Overlay>>,
    failure: Option<Error>,
}

impl PixelView {
    pub fn new(wake: &Wake) -> Self {
        Self { worker: Worker::new(wake), placement: None, overlay: None, failure: None }
    }

    /// Renders again if the screen has changed, or the terminal has only now told of its graphics.
    pub fn want(&mut self, state: &SceneState, screen: Size, capabilities: &Capabilities) {
        let cells = Size::new(screen.width, screen.height.saturating_sub(SPARE_ROWS));
        let wanted = if cells.area() > 0 { Placement::new(capabilities, cells) } else { None };
        if wanted != self.placement {
            self.worker.cancel();
            self.placement = wanted;
            self.overlay = None;
            if let Some(placement) = wanted {
                let state = state.clone();
                self.worker.start(move |job| placement.render(&state.into_scene(job)?, job));
            }
        }
    }

    pub fn collect(&mut self) -> Option<Outcome> {
        match self.worker.collect()? {
            Ok(overlay) => self.overlay = Some(Arc::new(overlay)),
            Err(error) => self.failure = Some(error),
        }
        Some(Outcome::Stay)
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn overlay(&self) -> Option<&Arc<Overlay>> {
        self.overlay.as_ref()
    }

    pub fn handle(intent: &Intent) -> Outcome {
        match *intent {
            Intent::Act(
                Action::Back | Action::Accept | Action::Pixels | Action::Quit | Action::Play,
            ) => Outcome::Close,
            Intent::Act(action) => Outcome::Perform(action),
            _ => Outcome::Close,
        }
    }

    /// A message on why cells are shown instead of the image.
    pub fn remark(&self, capabilities: &Capabilities) -> Option<Message> {
        if self.placement.is_none() {
            let reason = &capabilities.graphics.reason;
            return Some(Message::warning(format!(
                "No real pixels here, so these are cells: {reason}."
            )));
        }
        let waiting = self
            .worker
            .progress()
            .map(|done| Message::note(format!("Rendering… {:.0}%", 100.0 * done)));
        self.failure.as_ref().map(Message::failure).or(waiting)
    }

    pub fn hints() -> Vec<Hint> {
        vec![Hint::new(&[Action::Back], "back"), Hint::new(&[Action::Export], "export")]
    }
}
