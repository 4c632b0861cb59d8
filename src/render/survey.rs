//! A quick look at a view of a field, from which a film settles its colors before it draws anything.

use rayon::prelude::*;

use super::{
    Look, Stroke,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::Result,
    figure::{InkValues, Lens, Pixel, PixelIndex, Purpose, Sampler},
    geometry::Size,
    job::Job,
    scene::Scene,
};

/// The points that are looked at, from edge to edge of the picture.
const GRID: Size = Size::new(32, 18);

/// What one view holds.
pub struct Survey {
    /// The look of a still picture of it.
    pub look: Look,
    /// The values of a fair sample of its inks in rising order, without the interior.
    pub values: Vec<f32>,
    pub inks: InkValues,
}

impl Survey {
    /// Surveys a scene that is a field, as it is drawn at this size.
    pub fn new(scene: &Scene, size: Size, job: &Job) -> Result<Self> {
        let figure = scene.figure(job)?;
        let viewport = scene.viewport(size, 1.0, job)?;
        let lens = Lens::new(&viewport, Purpose::Viewing, job);
        let settings = RenderSettings::whole(Stroke::Smooth);
        let renderer = Renderer::new(scene, &*figure, &viewport, lens, settings)?;
        let place = |index: usize| {
            let column = index % GRID.width * (size.width - 1) / (GRID.width - 1);
            let row = index / GRID.width * (size.height - 1) / (GRID.height - 1);
            (column, row)
        };
        let places: Vec<PixelIndex> = (0..GRID.area()).map(place).collect();
        let mut pixels = vec![Pixel::BLANK; places.len()];
        if let Some(sampler) = renderer.sampler() {
            let part = 3 * GRID.width;
            let parts = places.par_chunks(part).zip(pixels.par_chunks_mut(part));
            parts.try_for_each(|(places, pixels)| sampler.fill(places, pixels))?;
        }
        let mut values: Vec<f32> = pixels.iter().map(|pixel| pixel.ink.value).collect();
        values.retain(|value| value.is_finite());
        values.sort_by(f32::total_cmp);
        let inks = renderer.sampler().map_or(InkValues::Counts, Sampler::ink_values);
        Ok(Self { inks, look: Look { tone: renderer.tone(), detail: renderer.detail() }, values })
    }
}
