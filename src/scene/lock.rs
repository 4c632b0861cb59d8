//! Locking a field's colors, so that a count keeps its color however the view moves.
//!
//! A field fits its colors to what is in view. Turning `style.lock` on notes the frame of that moment
//! as `view.color_frame`, and from then on the colors are fitted to that frame instead.

use std::sync::PoisonError;

use super::{Scene, style::LOCK};
use crate::{
    error::Result,
    figure::{Drawing, InkValues, Lens, Purpose, Tone},
    geometry::{Size, TurnedFrame, Viewport},
    job::Job,
};

/// The colors are fitted to a picture of this size, so that they are the same at every other.
const SIZE: Size = Size::new(480, 270);

/// A tone, with the view and the kind of inks that it was fitted to.
#[derive(Clone)]
pub(super) struct LockedTone {
    viewport: Viewport,
    inks: InkValues,
    tone: Tone,
}

impl Scene {
    /// Notes the present frame if the lock has just been turned on, and forgets it if it is off.
    pub(super) fn follow_lock_switch(&mut self) {
        if !self.style.is_on(&LOCK) {
            self.view.color_frame = None;
        } else if self.view.color_frame.is_none() && self.fits_look_to_frame() {
            // A field needs no building, so its frame is known at once.
            let frame = || self.frame(&Job::default()).ok();
            let rotation = self.view.orientation.rotation;
            self.view.color_frame = self
                .view
                .anchor
                .clone()
                .or_else(frame)
                .map(|frame| TurnedFrame { frame, rotation });
        }
    }

    /// The tone of the frame that the colors are locked to. There is none if they are not locked,
    /// or if that frame has other `inks` than the view, as happens where a coloring gives way to depth.
    pub(crate) fn locked_tone(&self, inks: InkValues, job: &Job) -> Result<Option<Tone>> {
        let Some(TurnedFrame { frame, rotation }) =
            self.view.color_frame.clone().filter(|_| self.style.is_on(&LOCK))
        else {
            return Ok(None);
        };
        let mut viewport = Viewport { frame, ..self.viewport(SIZE, 1.0, job)? };
        viewport.orientation.rotation = rotation;
        let kept = || self.cache.locked_tone.lock().unwrap_or_else(PoisonError::into_inner);
        let known = kept().clone().filter(|locked| locked.viewport == viewport);
        let locked = if let Some(locked) = known {
            locked
        } else {
            // A figure of its own leaves the scene's with the reference orbit of the view on show.
            let figure = self.recipe()?.build(self.seed, job)?;
            let Drawing::Field(field) = figure.drawing() else { return Ok(None) };
            let lens = Lens::new(&viewport, Purpose::Viewing, &job.part(0.0, 0.0));
            let sampler = field.sampler(&viewport, &lens)?;
            LockedTone { viewport, inks: sampler.ink_values(), tone: sampler.tone() }
        };
        *kept() = Some(locked.clone());
        Ok((locked.inks == inks).then_some(locked.tone))
    }
}
