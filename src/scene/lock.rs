//! Locking a field's colors, so that a count keeps its color however the view moves.
//!
//! A field fits its colors to what is in view. Turning `style.lock` on notes the frame of that moment
//! as `view.color_frame`, and from then on the colors are fitted to that frame instead.

use std::sync::PoisonError;

use super::{Scene, style::LOCK};
use crate::{
    error::Result,
    figure::{Drawing, Lens, Purpose, Tone},
    geometry::{Size, Viewport},
    job::Job,
};

/// The colors are fitted to a picture of this size, so that they are the same at every other.
const SIZE: Size = Size::new(480, 270);

impl Scene {
    /// Notes the present frame if the lock has just been turned on, and forgets it if it is off.
    pub(super) fn follow_lock_switch(&mut self) {
        if !self.style.is_on(&LOCK) {
            self.view.color_frame = None;
        } else if self.view.color_frame.is_none() && self.fits_look_to_frame() {
            // A field needs no building, so its frame is known at once.
            let frame = || self.frame(&Job::default()).ok();
            self.view.color_frame = self.view.anchor.clone().or_else(frame);
        }
    }

    /// The tone of the frame that the colors are locked to; none if they are not locked.
    pub(crate) fn locked_tone(&self, job: &Job) -> Result<Option<Tone>> {
        let Some(frame) = self.view.color_frame.clone().filter(|_| self.style.is_on(&LOCK)) else {
            return Ok(None);
        };
        let viewport = Viewport { frame, ..self.viewport(SIZE, 1.0, job)? };
        let kept = || self.cache.locked_tone.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, tone)) = kept().as_ref().filter(|(fitted_to, _)| *fitted_to == viewport) {
            return Ok(Some(tone.clone()));
        }
        // A figure of its own leaves the scene's with the reference orbit of the view on show.
        let figure = self.recipe()?.build(self.seed, job)?;
        let Drawing::Field(field) = figure.drawing() else { return Ok(None) };
        let lens = Lens::new(&viewport, Purpose::Viewing, &job.part(0.0, 0.0));
        let tone = field.sampler(&viewport, &lens)?.tone();
        *kept() = Some((viewport, tone.clone()));
        Ok(Some(tone))
    }
}
