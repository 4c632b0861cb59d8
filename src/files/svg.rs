//! SVG files of figures made of shapes, which carry their scene as metadata.
//!
//! Shapes that follow each other in one color share a path, and segments that meet are joined.

mod metadata;

use std::{fmt::Write as _, io::Write};

pub use self::metadata::embedded_scene;

use crate::{
    error::{Error, Result},
    figure::{Drawing, Ink, Lens, Purpose, ShapeSink, Tone},
    geometry::{Bounds, Point, Size, cross},
    job::Job,
    render::{self, Backdrop, Medium, Painter},
    scene::{Rgb, Scene},
};

/// More than a viewer opens with ease.
const MAX_SHAPES: f64 = 5e6;
/// Detail is kept down to this fraction of a pixel, so that the file bears enlarging.
const FINENESS: usize = 2;
/// A gradient is cut into this many colors, so that its paths are few and long.
const SHADES: f32 = 24.0;
/// XML readers refuse much longer attributes.
const LONGEST_PATH: usize = 1 << 20;

pub fn write(scene: &Scene, size: Size, out: &mut dyn Write, job: &Job) -> Result<()> {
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
    let line_width = render::line_width(scene, shapes, &lens, fine);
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
    let mut paths = Paths {
        lens: &lens,
        painter,
        is_indexed,
        line_width,
        out,
        written: Ok(()),
        paint: String::new(),
        data: String::new(),
        run: None,
    };
    shapes.draw(&lens, &mut paths)?;
    paths.close_path();
    paths.written?;
    Ok(writeln!(out, "</g>\n</svg>")?)
}

fn hex(color: Rgb) -> String {
    let [red, green, blue] = color.to_bytes();
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// A length on the fine grid as one of the file, to a hundredth of a pixel.
fn short(length: f64) -> f64 {
    (length / FINENESS as f64 * 100.0).round() / 100.0 + 0.0
}

struct Paths<'a> {
    lens: &'a Lens,
    painter: Painter,
    is_indexed: bool,
    line_width: f64,
    out: &'a mut dyn Write,
    written: std::io::Result<()>,
    /// The attributes and the commands of the open path.
    paint: String,
    data: String,
    /// The last straight run, whose end is not written yet as it may go on.
    run: Option<(Point, Point)>,
}

impl Paths<'_> {
    fn color(&self, ink: Ink) -> String {
        let shade = |level: f32| (level * SHADES).round() / SHADES;
        hex(self.painter.color(Ink {
            value: if self.is_indexed { ink.value } else { shade(ink.value) },
            light: shade(ink.light),
        }))
    }

    fn command(&mut self, letter: char, p: Point) {
        let _ = write!(self.data, "{letter}{} {}", short(p.re), short(p.im));
    }

    fn end_run(&mut self) {
        if let Some((_, end)) = self.run.take() {
            self.command('L', end);
        }
    }

    fn close_path(&mut self) {
        self.end_run();
        if !self.data.is_empty() && self.written.is_ok() {
            self.written = writeln!(self.out, r#"<path {} d="{}"/>"#, self.paint, self.data);
        }
        self.data.clear();
    }

    fn use_paint(&mut self, paint: String) {
        if paint != self.paint || self.data.len() > LONGEST_PATH {
            self.close_path();
            self.paint = paint;
        }
    }

    fn segment(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        let (from, to) = (self.lens.to_pixels(from), self.lens.to_pixels(to));
        let Some((from, to)) =
            self.lens.window().and_then(|window| window.grown(width).clip(from, to))
        else {
            return;
        };
        self.use_paint(format!(
            r#"stroke="{}" stroke-width="{}""#,
            self.color(ink),
            short(width).max(0.01)
        ));
        let joined = self.run.filter(|(_, end)| (end - from).l1_norm() < 1e-3);
        let goes_straight_on = |&(start, end): &(Point, Point)| {
            let (behind, ahead) = (end - start, to - from);
            cross(behind, ahead).abs() < 1e-9 * (behind * ahead.conj()).re
        };
        if let Some((start, _)) = joined.filter(goes_straight_on) {
            self.run = Some((start, to));
            return;
        }
        self.end_run();
        if joined.is_none() {
            self.command('M', from);
        }
        self.run = Some((from, to));
    }

    fn polygon(&mut self, corners: &[Point], paint: String) {
        let mut corners: Vec<Point> =
            corners.iter().map(|&corner| self.lens.to_pixels(corner)).collect();
        if !self
            .lens
            .window()
            .is_some_and(|window| window.meets(&Bounds::of(corners.iter().copied())))
        {
            return;
        }
        // One way round for all, or overlapping polygons of a path would cancel.
        if cross(corners[1] - corners[0], corners[2] - corners[0]) < 0.0 {
            corners.reverse();
        }
        self.use_paint(paint);
        for (index, corner) in corners.into_iter().enumerate() {
            self.command(if index == 0 { 'M' } else { 'L' }, corner);
        }
        self.data.push('Z');
    }
}

impl ShapeSink for Paths<'_> {
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        self.segment(from, to, self.line_width, ink);
    }

    fn stroke(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        self.segment(from, to, self.lens.pixels(width), ink);
    }

    fn cell(&mut self, corners: &[Point], ink: Ink) {
        self.polygon(corners, format!(r#"fill="{}""#, self.color(ink)));
    }

    fn facet(&mut self, corners: &[Point], ink: Ink) {
        let color = self.color(ink);
        self.polygon(corners, format!(r#"fill="{color}" stroke="{color}" stroke-width="0.6""#));
    }
}
