//! The search for the nearest minibrot, which runs in the background.

use super::{
    action::Action, background::BackgroundWork, bindings::key_of, context::Context, effect::Effect,
    message::Message, worker::Worker,
};
use crate::{
    error::{Error, Result},
    geometry::Point,
    scene::{Destination, Found, Scene},
};

/// The search under way, if there is one.
#[derive(Default)]
pub struct Finder {
    worker: Worker<Found>,
    /// The scene that the search started from, and to which alone its result applies.
    origin: Option<Scene>,
}

impl Finder {
    /// Starts to look for the minibrot nearest to `aim`, a share of the picture.
    pub fn start(
        &mut self,
        destination: Destination,
        aim: Point,
        context: &Context,
    ) -> Result<Vec<Effect>> {
        let viewport = context.viewport().ok_or_else(|| {
            Error::new("there is no picture to search yet").cure("wait until it is drawn")
        })?;
        let scene = context.scene().clone();
        self.origin = Some(scene.clone());
        self.worker.start(&context.wake, move |job| scene.find(destination, &viewport, aim, job));
        Ok(vec![Effect::FocusPicture])
    }

    pub fn cancel(&mut self) -> Vec<Effect> {
        self.worker.cancel();
        self.origin = None;
        vec![Effect::note("The search is canceled.")]
    }

    /// The progress of the search, if it is taking a while.
    pub fn status(&self) -> Option<Message> {
        let what = format!("Finding a minibrot  ({} cancels)", key_of(Action::Back));
        Some(Message::progress(self.worker.progress()?, &what))
    }
}

impl BackgroundWork for Finder {
    /// Goes where a finished search leads, and cancels one whose scene has been left or changed.
    fn collect(&mut self, context: &Context) -> Vec<Effect> {
        if self.origin.as_ref().is_some_and(|origin| origin != context.scene()) {
            return self.cancel();
        }
        let Some(outcome) = self.worker.collect() else { return Vec::new() };
        self.origin = None;
        match outcome {
            Ok(Found { scene, summary }) => vec![
                context.edited(None, &|state| state.jump_to(scene.clone())),
                Effect::CenterCrosshair,
                Effect::note(summary),
            ],
            Err(error) => vec![Effect::failure(&error)],
        }
    }

    fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}
