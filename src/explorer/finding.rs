//! The search for the nearest minibrot, which runs in the background.

use super::{
    Explorer,
    action::Action,
    bindings::key_of,
    message::Message,
    steering::MIDDLE,
    worker::{Wake, Worker},
};
use crate::{
    error::{Error, Result},
    scene::{Destination, Found, Scene},
};

/// The search under way, if there is one.
pub struct Finder {
    worker: Worker<Found>,
    /// The scene that it started from, and to which alone its result applies.
    origin: Option<Scene>,
}

impl Finder {
    pub fn new(wake: &Wake) -> Self {
        Self { worker: Worker::new(wake), origin: None }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Its progress, if it is taking a while.
    pub fn status(&self) -> Option<Message> {
        let what = format!("Finding a minibrot  ({} cancels)", key_of(Action::Back));
        Some(Message::progress(self.worker.progress()?, &what))
    }
}

impl Explorer {
    /// Starts to look for the minibrot nearest to the crosshair, or else to the middle.
    pub(super) fn start_finding(&mut self, destination: Destination) -> Result<()> {
        let scene = self.document.scene().clone();
        let viewport = self.viewport().ok_or_else(|| {
            Error::new("there is no picture to search yet").cure("wait until it is drawn")
        })?;
        let aim = self.steering.crosshair.unwrap_or(MIDDLE);
        self.leave_sidebar();
        self.finder.origin = Some(scene.clone());
        self.finder.worker.start(move |job| scene.find(destination, &viewport, aim, job));
        Ok(())
    }

    pub(super) fn cancel_finding(&mut self) {
        self.finder.worker.cancel();
        self.finder.origin = None;
        self.note("The search is canceled.");
    }

    /// Cancels a search whose scene has been left or changed.
    pub(super) fn refresh_finding(&mut self) {
        if self.finder.origin.as_ref().is_some_and(|origin| origin != self.document.scene()) {
            self.cancel_finding();
        }
    }

    /// Goes where the search leads, if it has ended. Says whether it has.
    pub(super) fn collect_finding(&mut self) -> bool {
        self.refresh_finding();
        let Some(outcome) = self.finder.worker.collect() else { return false };
        self.finder.origin = None;
        self.message = Some(match outcome {
            Ok(Found { scene, summary }) => {
                self.document.edit(None, |state| state.jump_to(scene));
                if let Some(crosshair) = &mut self.steering.crosshair {
                    *crosshair = MIDDLE;
                }
                Message::note(summary)
            }
            Err(error) => Message::failure(&error),
        });
        true
    }
}
