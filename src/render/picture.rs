//! A whole picture held in memory, uncolored, as a terminal previews it.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::{
    Backdrop, Medium, Painted, Painter, Stroke, gaps,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::Result,
    figure::{Figure, Lens, Pixel, Purpose, Tone},
    geometry::{Frame, Size, TurnedFrame, Viewport, Wide},
    job::Job,
    scene::{Scene, Style},
};

/// Shapes are smoother than fields, and need fewer samples.
const MAX_SOLID_GRID: usize = 4;
/// A field of more samples would make a zoom lag behind its key.
const MAX_FIELD_SAMPLES: usize = 160_000;
/// A finer grid finds no more gaps, and takes more points to fill.
const MAX_GAP_GRID: usize = 6;

/// The size and manner in which a [`Picture`] is wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    pub size: Size,
    /// The height of a pixel over its width.
    pub pixel_aspect: f64,
    pub stroke: Stroke,
    /// How much of a gradually growing figure to draw, from 0 to 1.
    pub growth: f64,
    /// The side of the grid of samples behind each pixel. A pixel of a field or a solid is their
    /// mean, and among hairlines they find the gaps of a crowded figure.
    pub grid: usize,
}

/// A scene drawn for one viewport, whose pixels can be colored again without being computed again.
#[derive(Clone)]
pub struct Picture {
    pub viewport: Viewport,
    pub medium: Medium,
    /// How many times the view is magnified from the one that fits the figure.
    pub magnification: Wide,
    /// What an `auto` detail parameter came to.
    pub detail: Option<u64>,
    /// A limit that the view has reached.
    pub notice: Option<&'static str>,
    /// `grid`×`grid` of them to a pixel, row by row.
    samples: Vec<Pixel>,
    grid: usize,
    tone: Tone,
    /// The frame that the tone and the detail were fitted to.
    anchor: Frame,
    /// The frame that the tone was fitted to instead, if the colors were locked.
    color_frame: Option<TurnedFrame>,
    figure: Arc<dyn Figure>,
    /// The last coloring, which for many samples is worth keeping.
    painted: Arc<Mutex<Option<(Style, Backdrop, Painted)>>>,
}

/// Draws a scene. If a field was only panned by whole pixels since `previous`, just the new strips
/// are computed.
pub fn picture(
    scene: &Scene,
    request: &Request,
    previous: Option<&Picture>,
    job: &Job,
) -> Result<Picture> {
    let figure = scene.figure(job)?;
    let viewport = scene.viewport(request.size, request.pixel_aspect, job)?;
    let medium = Medium::of(&*figure);
    let grid = match medium {
        Medium::Field => {
            request.grid.min((MAX_FIELD_SAMPLES / request.size.area().max(1)).isqrt().max(2))
        }
        Medium::Solid => request.grid.min(MAX_SOLID_GRID),
        Medium::Lines | Medium::Points => 1,
    };
    let fine = Viewport { size: viewport.size.times(grid), ..viewport.clone() };
    let anchor = scene.view.anchor.as_ref().unwrap_or(&viewport.frame).clone();
    let panned = previous
        .filter(|previous| medium == Medium::Field && Arc::ptr_eq(&previous.figure, &figure))
        .and_then(|previous| Some((previous, viewport.panned_from(&previous.viewport)?)));
    let steady = panned.map(|(previous, _)| previous).filter(|previous| previous.anchor == anchor);
    let mut lens = Lens::new(&fine, Purpose::Viewing, job);
    lens.growth = request.growth;
    lens.settled_detail = steady.and_then(|previous| previous.detail);
    let renderer =
        Renderer::new(scene, &*figure, &fine, lens, RenderSettings::whole(request.stroke))?;

    let mut samples = vec![Pixel::BLANK; fine.size.area()];
    match panned
        .filter(|(previous, _)| previous.detail == renderer.detail() && previous.grid == grid)
    {
        Some((previous, (right, down))) => {
            let shift = (right * grid as isize, down * grid as isize);
            previous.pan_into(&mut samples, shift, &renderer, job)?;
        }
        None => renderer.render_rows(0, &mut samples, job)?,
    }
    if request.stroke == Stroke::Hairline && grid == 1 && request.grid > 1 && request.growth >= 1.0
    {
        gaps::open(scene, &*figure, &viewport, request.grid.min(MAX_GAP_GRID), &mut samples, job)?;
    }

    let fitted = Viewport { frame: scene.fitted_frame(&*figure), ..viewport };
    Ok(Picture {
        medium,
        magnification: fitted.height() / viewport.height(),
        detail: renderer.detail(),
        notice: renderer.notice(),
        tone: steady
            .filter(|previous| previous.color_frame == scene.view.color_frame)
            .map_or_else(|| renderer.tone(), |previous| previous.tone.clone()),
        color_frame: scene.view.color_frame.clone(),
        anchor,
        grid,
        painted: Arc::default(),
        figure: figure.clone(),
        viewport,
        samples,
    })
}

impl Picture {
    pub fn paint(&self, style: &Style, backdrop: Backdrop) -> Painted {
        let mut last = self.painted.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((old_style, old_backdrop, painted)) = &*last
            && (old_style, *old_backdrop) == (style, backdrop)
        {
            return painted.clone();
        }
        let painter = Painter::new(style, self.tone.clone(), self.medium, backdrop);
        let Size { width, height } = self.viewport.size;
        let mut image = image::RgbaImage::new(width as u32, height as u32);
        let paint_row = |(bytes, samples): (&mut [u8], &[Pixel])| {
            for (column, out) in bytes.chunks_exact_mut(4).enumerate() {
                let (color, cover) = painter.mean(samples, self.grid, column);
                let [red, green, blue] = color.to_bytes();
                out.copy_from_slice(&[red, green, blue, (cover * 255.0 + 0.5) as u8]);
            }
        };
        let in_row = width * self.grid * self.grid;
        // Waiting for other threads would cost a small picture more than it saves.
        if self.grid == 1 {
            image.chunks_mut(4 * width).zip(self.samples.chunks(in_row)).for_each(paint_row);
        } else {
            image
                .par_chunks_mut(4 * width)
                .zip(self.samples.par_chunks(in_row))
                .for_each(paint_row);
        }
        let background = painter.background.is_opaque().then(|| painter.background.rgb.to_bytes());
        let result = Painted { image, background };
        *last = Some((style.clone(), backdrop, result.clone()));
        result
    }

    /// Whether a pixel lies inside the set of a field, going by its first sample.
    pub fn is_interior(&self, column: usize, row: usize) -> bool {
        let first = (row * self.viewport.size.width * self.grid + column) * self.grid;
        self.medium == Medium::Field && self.samples[first].ink.value.is_nan()
    }

    /// The least value among a pixel's samples that lie outside the set, if this is a field.
    pub fn lowest_value(&self, column: usize, row: usize) -> Option<f32> {
        let width = self.viewport.size.width * self.grid;
        let rows = self.samples[row * self.grid * width..].chunks(width).take(self.grid);
        let samples = rows.flat_map(|line| &line[column * self.grid..][..self.grid]);
        let values = samples.map(|sample| sample.ink.value).filter(|value| !value.is_nan());
        values.reduce(f32::min).filter(|_| self.medium == Medium::Field)
    }

    /// Copies what stays in view after a pan, and has `renderer` compute the rest.
    fn pan_into(
        &self,
        pixels: &mut [Pixel],
        (right, down): (isize, isize),
        renderer: &Renderer,
        job: &Job,
    ) -> Result<()> {
        let Size { width, height } = self.viewport.size.times(self.grid);
        let kept = |count: usize, shift: isize| {
            let clamped = |index: isize| index.clamp(0, count as isize) as usize;
            clamped(-shift)..clamped(count as isize - shift)
        };
        let columns = kept(width, right);
        let rows = kept(height, down);
        let copied = if columns.is_empty() { 0..0 } else { rows.clone() };
        for row in copied {
            let from =
                row.wrapping_add_signed(down) * width + columns.start.wrapping_add_signed(right);
            pixels[row * width..][columns.clone()]
                .copy_from_slice(&self.samples[from..][..columns.len()]);
        }
        let strips = [
            (0..width, 0..rows.start),
            (0..width, rows.end..height),
            (0..columns.start, rows.clone()),
            (columns.end..width, rows),
        ];
        strips.into_iter().try_for_each(|(columns, rows)| {
            renderer.render_columns(
                columns,
                rows.start,
                &mut pixels[rows.start * width..rows.end * width],
                job,
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{figure::Ink, geometry::point, scene::presets};

    #[test]
    fn a_pan_reuses_what_stays_and_computes_the_rest() {
        let mut scene = presets::named("mandelbrot").unwrap();
        let job = Job::default();
        scene.set("coloring", "bands").unwrap();
        scene.set("iterations", "30").unwrap();
        let request = Request {
            size: Size::new(60, 40),
            pixel_aspect: 1.1,
            stroke: Stroke::Smooth,
            growth: 1.0,
            grid: 1,
        };
        for (right, down) in [(7.0, 0.0), (-7.0, 4.0), (3.0, -5.0)] {
            let mut before = picture(&scene, &request, None, &job).unwrap();
            // A mark that only a copied pixel can carry.
            before.samples[20 * 60 + 30] = Ink::new(-1.0).covering(1.0);
            let mut viewport = before.viewport.clone();
            viewport.pan(point(right, down));
            scene.view.set_frame(viewport.frame);
            let [reused, fresh] = [Some(&before), None]
                .map(|previous| picture(&scene, &request, previous, &job).unwrap());
            let differs = |&index: &usize| {
                reused.samples[index].ink.value.to_bits()
                    != fresh.samples[index].ink.value.to_bits()
            };
            let marked = ((20.0 - down) * 60.0 + 30.0 - right) as usize;
            assert_eq!((0..2400).filter(differs).collect::<Vec<_>>(), [marked]);
        }
    }

    #[test]
    fn after_pans_each_pixel_is_the_mean_of_the_export_of_the_stored_scene() {
        let mut scene = presets::named("seahorse-valley").unwrap();
        let job = Job::default();
        let request = Request {
            size: Size::new(30, 30),
            pixel_aspect: 1.0,
            stroke: Stroke::Hairline,
            growth: 1.0,
            grid: 8,
        };
        let mut shown = picture(&scene, &request, None, &job).unwrap();
        for _ in 0..4 {
            let mut viewport = shown.viewport.clone();
            viewport.pan(point(-6.0, 5.0));
            scene.move_view(shown.viewport.frame.clone(), &viewport);
            shown = picture(&scene, &request, Some(&shown), &job).unwrap();
        }
        let preview = shown.paint(&scene.style(), Backdrop::DarkTerminal).image;
        let difference = |scene: &Scene| {
            let stored = Scene::from_toml(&scene.to_toml()).unwrap();
            let export =
                image::imageops::thumbnail(&stored.render(300, 300).unwrap().into_buffer(), 30, 30);
            let total: u32 =
                export.iter().zip(preview.iter()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
            f64::from(total) / f64::from(30 * 30 * 3)
        };
        assert!(difference(&scene) < 2.5, "{}", difference(&scene));
        scene.view.anchor = None;
        assert!(difference(&scene) > 10.0, "the pans must be ones that would change the colors");
    }
}
