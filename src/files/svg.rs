//! SVG files of figures made of shapes, which carry their scene as metadata.
//!
//! An SVG shows what the PNG of the same size does. Its shapes are laid out on a grid that is
//! [`FINENESS`] times as fine as its pixels, as a PNG's samples are.

mod clip;
mod metadata;
mod paths;

use std::io::Write;

pub use self::metadata::{embedded_scene, lacks_scene};
use self::paths::PathWriter;
use crate::{
    error::{Error, Result},
    figure::{Drawing, Lens, Purpose, Tone},
    geometry::Size,
    job::Job,
    render::{self, Backdrop, Medium, Painter},
    scene::{Rgb, Scene},
};

/// More than a viewer opens with ease.
const MAX_SHAPES: f64 = 5e6;
/// Detail is kept down to this fraction of a pixel, so that the file bears enlarging.
const FINENESS: usize = 2;

/// Writes the picture. Returns a notice for the user if the view is empty or past the zoom limit.
pub fn write(
    scene: &Scene,
    size: Size,
    out: &mut dyn Write,
    job: &Job,
) -> Result<Option<&'static str>> {
    let figure = scene.figure(job)?;
    let Drawing::Shapes(shapes) = figure.drawing() else {
        let made_of = if Medium::of(&*figure) == Medium::Points {
            "a cloud of points"
        } else {
            "a field of pixels"
        };
        return Err(Error::new(format!(
            "SVG holds lines and polygons, and this scene is {made_of}"
        ))
        .cure("export it as .png"));
    };
    let fine = size.times(FINENESS);
    let lens = Lens::new(&scene.viewport(fine, 1.0, job)?, Purpose::Viewing, job);
    render::check_work(scene, shapes, &lens, MAX_SHAPES)?;
    let painter = Painter::new(&scene.style(), shapes.tone(), Medium::of(&*figure), Backdrop::File);
    let min_line_width = render::min_line_width(&scene.style()) * FINENESS as f64;
    let line_width = render::line_width(scene, shapes, &lens, fine).max(min_line_width);
    let lens = lens.on_rows(&(0..fine.height), line_width);

    let Size { width, height } = size;
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}">"#
    )?;
    writeln!(out, "{}", metadata::elements(scene))?;
    if let Some(background) = painter.background {
        writeln!(out, r#"<rect width="{width}" height="{height}" fill="{}"/>"#, hex(background))?;
    }
    writeln!(out, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
    let is_indexed = matches!(shapes.tone(), Tone::Indexed);
    let mut paths = PathWriter::new(&lens, fine, painter, is_indexed, line_width, out);
    shapes.draw(&lens, &mut paths)?;
    let is_blank = paths.is_blank();
    paths.finish()?;
    job.check()?;
    writeln!(out, "</g>\n</svg>")?;

    if lens.is_past_precision() {
        Ok(Some(render::PAST_PRECISION))
    } else if is_blank {
        Ok(Some(render::NOTHING_IN_VIEW))
    } else {
        Ok(None)
    }
}

fn hex(color: Rgb) -> String {
    let [red, green, blue] = color.to_bytes();
    format!("#{red:02x}{green:02x}{blue:02x}")
}
