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
use super::{caption::Lettering, layout::Layout};
use crate::{
    error::{Error, Result},
    figure::{Drawing, Lens, Purpose, Tone},
    geometry::Size,
    job::Job,
    render::{self, Backdrop, Medium, Painter},
    scene::{Rgba, Scene},
};

/// More than a viewer opens with ease.
const MAX_SHAPES: f64 = 5e6;
/// Detail is kept down to this fraction of a pixel, so that the file bears enlarging.
const FINENESS: usize = 2;

/// Writes the picture. Returns a notice for the user if the view is empty or past the zoom limit.
pub fn write(
    scene: &Scene,
    layout: &Layout,
    carries_scene: bool,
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
    let fine = layout.canvas.times(FINENESS);
    let lens = Lens::new(&scene.viewport(fine, 1.0, job)?, Purpose::Viewing, job);
    render::check_work(scene, shapes, &lens, MAX_SHAPES)?;
    let painter = Painter::new(&scene.style(), shapes.tone(), Medium::of(&*figure), Backdrop::File);
    let min_line_width = render::min_line_width(&scene.style()) * FINENESS as f64;
    let line_width = render::line_width(scene, shapes, &lens, fine).max(min_line_width);
    let lens = lens.on_rows(&(0..fine.height), line_width);

    let background = painter.background;
    write_start(layout, out)?;
    if carries_scene {
        writeln!(out, "{}", metadata::elements(scene))?;
    }
    let Size { width, height } = layout.size();
    let (left, top) = (layout.columns.start, layout.rows.start);
    let corner =
        if layout.is_trimmed() { format!(r#"x="{left}" y="{top}" "#) } else { String::new() };
    if background.alpha > 0.0 {
        writeln!(
            out,
            r#"<rect {corner}width="{width}" height="{height}" {}/>"#,
            paint("fill", background)
        )?;
    }
    // Shapes reach a little past the canvas, and must not show beside the caption.
    let mut clip = "";
    if !layout.caption.lines.is_empty() {
        write_caption(layout, background, out)?;
        let area = format!(r#"<rect {corner}width="{width}" height="{}"/>"#, layout.rows.len());
        writeln!(out, r#"<clipPath id="figure">{area}</clipPath>"#)?;
        clip = r#" clip-path="url(#figure)""#;
    }
    writeln!(out, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round"{clip}>"#)?;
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

/// Opens the `svg` element, with its size in millimeters if the page has one.
fn write_start(layout: &Layout, out: &mut dyn Write) -> Result<()> {
    let Size { width, height } = layout.size();
    let [shown_width, shown_height] = match layout.page.millimeters(layout.size()) {
        Some(sides) => sides.map(|side| format!("{}mm", (side * 100.0).round() / 100.0)),
        None => [width, height].map(|side| side.to_string()),
    };
    let (left, top) = (layout.columns.start, layout.rows.start);
    Ok(writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{shown_width}" height="{shown_height}" viewBox="{left} {top} {width} {height}">"#
    )?)
}

/// Writes the caption as text, which can be edited and searched.
fn write_caption(layout: &Layout, background: Rgba, out: &mut dyn Write) -> Result<()> {
    let Layout { caption, columns, rows, .. } = layout;
    let x = (columns.start + columns.end) as f32 / 2.0;
    let size = caption.font_size(columns.len());
    let fill = paint("fill", Lettering::color(background).with_alpha(1.0));
    for (index, line) in caption.lines.iter().enumerate() {
        let y = rows.end as f32 + caption.baseline(index, columns.len());
        writeln!(
            out,
            r#"<text x="{x}" y="{y:.1}" font-family="DejaVu Sans, Verdana, sans-serif" font-size="{size:.1}" text-anchor="middle" xml:space="preserve" {fill}>{}</text>"#,
            metadata::escape(line)
        )?;
    }
    Ok(())
}

/// The attributes that give an element's `fill` or `stroke` a color.
fn paint(property: &str, color: Rgba) -> String {
    let [red, green, blue] = color.rgb.to_bytes();
    let solid = format!(r##"{property}="#{red:02x}{green:02x}{blue:02x}""##);
    if color.is_opaque() {
        solid
    } else {
        format!(r#"{solid} {property}-opacity="{:.3}""#, color.alpha)
    }
}
