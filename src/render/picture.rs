//! A whole picture held in memory, uncolored, as a terminal previews it.

use std::sync::Arc;

use super::{
    Backdrop, Medium, Painted, Painter, Stroke,
    renderer::{RenderSettings, Renderer},
};
use crate::{
    error::Result,
    figure::{Figure, Lens, Pixel, Purpose, Tone},
    geometry::{Size, Viewport, Wide},
    job::Job,
    scene::{Rgb, Scene, Style},
};

/// The size and manner in which a [`Picture`] is wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Request {
    pub size: Size,
    /// The height of a pixel over its width.
    pub pixel_aspect: f64,
    pub stroke: Stroke,
    /// How much of a gradually growing figure to draw, from 0 to 1.
    pub growth: f64,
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
    pixels: Vec<Pixel>,
    tone: Tone,
    /// The view that the tone and the detail were fitted to.
    settled_at: Viewport,
    figure: Arc<dyn Figure>,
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
    let panned = previous
        .filter(|previous| medium == Medium::Field && Arc::ptr_eq(&previous.figure, &figure))
        .and_then(|previous| Some((previous, viewport.panned_from(&previous.viewport)?)));
    // Within a picture's width of where they were settled, colors and `auto` stay as they are.
    let steady = panned.map(|(previous, _)| previous).filter(|previous| {
        viewport.panned_from(&previous.settled_at).is_some_and(|(right, down)| {
            right.unsigned_abs() < request.size.width && down.unsigned_abs() < request.size.height
        })
    });
    let mut lens = Lens::new(&viewport, Purpose::Viewing, job);
    lens.growth = request.growth;
    lens.settled_detail = steady.and_then(|previous| previous.detail);
    let renderer =
        Renderer::new(scene, &*figure, &viewport, lens, RenderSettings::whole(request.stroke))?;

    let mut pixels = vec![Pixel::BLANK; request.size.area()];
    match panned.filter(|(previous, _)| previous.detail == renderer.detail()) {
        Some((previous, shift)) => previous.pan_into(&mut pixels, shift, &renderer, job)?,
        None => renderer.render_rows(0, &mut pixels, job)?,
    }

    let fitted = Viewport { frame: scene.fitted_frame(&*figure), ..viewport };
    Ok(Picture {
        medium,
        magnification: fitted.height() / viewport.height(),
        detail: renderer.detail(),
        notice: renderer.notice(),
        tone: steady.map_or_else(|| renderer.tone(), |previous| previous.tone.clone()),
        settled_at: steady.map_or(&viewport, |previous| &previous.settled_at).clone(),
        figure: figure.clone(),
        viewport,
        pixels,
    })
}

impl Picture {
    pub fn paint(&self, style: &Style, backdrop: Backdrop) -> Painted {
        let painter = Painter::new(style, self.tone.clone(), self.medium, backdrop);
        let Size { width, height } = self.viewport.size;
        let image = image::RgbaImage::from_fn(width as u32, height as u32, |column, row| {
            let (color, cover) = painter.paint(self.pixels[row as usize * width + column as usize]);
            let [red, green, blue] = color.to_bytes();
            image::Rgba([red, green, blue, (cover * 255.0 + 0.5) as u8])
        });
        Painted { image, background: painter.background.map(Rgb::to_bytes) }
    }

    /// The uncolored pixels, row by row.
    pub fn pixels(&self) -> &[Pixel] {
        &self.pixels
    }

    /// Copies what stays in view after a pan, and has `renderer` compute the rest.
    fn pan_into(
        &self,
        pixels: &mut [Pixel],
        (right, down): (isize, isize),
        renderer: &Renderer,
        job: &Job,
    ) -> Result<()> {
        let Size { width, height } = self.viewport.size;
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
                .copy_from_slice(&self.pixels[from..][..columns.len()]);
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
        };
        for (right, down) in [(7.0, 0.0), (-7.0, 4.0), (3.0, -5.0)] {
            let mut before = picture(&scene, &request, None, &job).unwrap();
            // A mark that only a copied pixel can carry.
            before.pixels[20 * 60 + 30] = Ink::new(-1.0).covering(1.0);
            let mut viewport = before.viewport.clone();
            viewport.pan(point(right, down));
            scene.view.set_frame(viewport.frame);
            let [reused, fresh] = [Some(&before), None]
                .map(|previous| picture(&scene, &request, previous, &job).unwrap());
            let differs = |&index: &usize| {
                reused.pixels[index].ink.value.to_bits() != fresh.pixels[index].ink.value.to_bits()
            };
            let marked = ((20.0 - down) * 60.0 + 30.0 - right) as usize;
            assert_eq!((0..2400).filter(differs).collect::<Vec<_>>(), [marked]);
        }
    }
}
