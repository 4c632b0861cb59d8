//! The frames of a sweep that is watched in motion.

use image::RgbaImage;

use super::{Sweep, zoom::Zoom};
use crate::{
    error::{Error, Result, Setting, naming},
    files::export::Export,
    geometry::Size,
    job::Job,
};

/// A frame is held in memory whole.
const MAX_PIXELS: usize = 1 << 28;
/// A GIF holds its width and height in 16 bits.
const MAX_SIDE: usize = u16::MAX as usize;

/// Draws the frames of an animation or a video: from key pictures if it is a zoom, else one by one.
pub struct Film<'a> {
    sweep: &'a Sweep,
    pub export: Export,
    zoom: Option<Zoom>,
    /// The frames a second.
    pub rate: f64,
}

impl<'a> Film<'a> {
    /// Checks the rate and the size, and draws nothing yet.
    pub fn new(sweep: &'a Sweep, export: Export, job: &Job) -> Result<Self> {
        let rate = rate(sweep)?;
        check_size(export.page.pixels)?;
        let zoom = Zoom::of(&sweep.plan, export.canvas()?, export.samples, job)?;
        Ok(Self { sweep, export, zoom, rate })
    }

    pub fn len(&self) -> usize {
        self.sweep.plan.len()
    }

    pub fn size(&self) -> Size {
        self.export.page.pixels
    }

    /// A frame's picture. `job` is that of the whole film.
    pub fn frame(
        &mut self,
        index: usize,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<RgbaImage> {
        let image = match &mut self.zoom {
            Some(zoom) => self.sweep.zoom_image(zoom, index, warnings, job)?,
            None => self.sweep.image(index, self.export.canvas()?, warnings, job)?,
        };
        if self.export.caption.line_count() == 0 {
            return Ok(image);
        }
        self.export.captioned(image, &self.sweep.plan.scene(index)?, index + 1)
    }
}

/// The frames a second at which `sweep` is played.
pub fn rate(sweep: &Sweep) -> Result<f64> {
    // A few stages need time to be looked at, while many frames should run as a film.
    let usual_rate = (sweep.plan.len() as f64 / 4.0).clamp(1.5, 25.0);
    let rate = sweep.frames_per_second.unwrap_or(usual_rate);
    if !(0.02..=100.0).contains(&rate) {
        return Err(Error::new("the frames per second are out of range").cure("use 0.02 to 100"));
    }
    Ok(rate)
}

/// Refuses frames that are too large for a film.
pub fn check_size(size: Size) -> Result<()> {
    if size.width.max(size.height) > MAX_SIDE || size.area() > MAX_PIXELS {
        return Err(Error::new("the frames are too large").cure(naming(
            "lower ",
            Setting::Size,
            "",
        )));
    }
    Ok(())
}
