//! The scene in real pixels, over the whole screen. Cells stand in until then, or for good.

use std::sync::Arc;

use ratatui::layout::Size;

use super::Outcome;
use crate::{
    error::Error,
    explorer::{
        action::{Action, Hint},
        document::State,
        keymap::Intent,
        message::Message,
        worker::{Wake, Worker},
    },
    terminal::{
        capabilities::Capabilities,
        graphics::{Overlay, Placement},
    },
};

/// Below the image: the hints, and a row for the cursor, lest the screen scroll.
const SPARE_ROWS: u16 = 2;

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
    pub fn want(&mut self, state: &State, screen: Size, capabilities: &Capabilities) {
        let cells = Size::new(screen.width, screen.height.saturating_sub(SPARE_ROWS));
        let wanted = Placement::new(capabilities, cells).filter(|_| cells.area() > 0);
        if wanted != self.placement {
            self.worker.cancel();
            (self.placement, self.overlay) = (wanted, None);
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

    /// Why there are cells on the screen.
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
