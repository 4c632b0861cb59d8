//! Fitting whatever a scene's view leaves out, and laying the view over a grid of pixels.

use std::sync::PoisonError;

use super::Scene;
use crate::{
    error::Result,
    figure::{Drawing, Figure},
    geometry::{Frame, Size, View, Viewport},
    job::Job,
};

/// The share of a fitted figure's size that is left free on each side.
const MARGIN: f64 = 0.05;

impl Scene {
    /// The frame that fits `figure`, which is this scene's own.
    pub(crate) fn fitted_frame(&self, figure: &dyn Figure) -> Frame {
        let View { camera, orientation, .. } = self.view;
        let last = || self.cache.fit.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, frame)) = last().as_ref().filter(|(from, _)| *from == (camera, orientation))
        {
            return frame.clone();
        }
        let margin = if let Drawing::Field(_) = figure.drawing() { 0.0 } else { MARGIN };
        let frame = Frame::fitting(&figure.outline(camera), orientation, margin);
        *last() = Some(((camera, orientation), frame.clone()));
        frame
    }

    /// The view over a grid of pixels, if that is known without building the figure.
    pub(crate) fn known_viewport(&self, size: Size, pixel_aspect: f64) -> Option<Viewport> {
        let fitted = || Some(self.view.frame_or(self.fitted_frame(&**self.cache.figure.get()?)));
        Some(self.laid_over(self.view.frame().or_else(fitted)?, size, pixel_aspect))
    }

    /// The view over a grid of pixels. Fitting it builds the figure.
    pub(crate) fn viewport(&self, size: Size, pixel_aspect: f64, job: &Job) -> Result<Viewport> {
        Ok(self.laid_over(self.frame(job)?, size, pixel_aspect))
    }

    pub(super) fn frame(&self, job: &Job) -> Result<Frame> {
        match self.view.frame() {
            Some(frame) => Ok(frame),
            None => Ok(self.view.frame_or(self.fitted_frame(&*self.figure(job)?))),
        }
    }

    fn laid_over(&self, frame: Frame, size: Size, pixel_aspect: f64) -> Viewport {
        Viewport {
            frame,
            orientation: self.view.orientation,
            camera: self.view.camera,
            size,
            pixel_aspect,
        }
    }

    /// This scene with nothing of its view left to fitting, as it is saved.
    pub(crate) fn framed(&self, job: &Job) -> Result<Self> {
        let mut framed = self.clone();
        framed.view.set_frame(self.frame(job)?);
        Ok(framed)
    }
}

#[cfg(test)]
mod tests {
    use crate::{job::Job, scene::presets};

    #[test]
    fn a_turned_view_is_fitted_anew() {
        let mut scene = presets::named("koch-curve").unwrap();
        let job = Job::default();
        let lying = scene.frame(&job).unwrap();
        scene.set("view.rotation", "90").unwrap();
        let standing = scene.frame(&job).unwrap();
        // The curve is one unit long, and less than a third of that high.
        assert!(lying.height.to_f64() < 0.5 && standing.height.to_f64() > 1.0);
    }
}
