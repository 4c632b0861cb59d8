//! Shapes as SVG `path` elements.
//!
//! Shapes that follow each other in one color share a path, and segments that meet are joined.
//! Lengths here are in units of the fine grid, until they are written.

use std::{
    fmt::Write as _,
    io::{self, Write},
};

use super::{FINENESS, clip, paint};
use crate::{
    figure::{Ink, Lens, ShapeSink},
    geometry::{Bounds, ORIGIN, Point, Size, cross, point},
    render::Painter,
};

/// A gradient is cut into this many colors, so that its paths are few and long.
const SHADES: f32 = 24.0;
/// XML readers refuse much longer attributes.
const MAX_PATH_BYTES: usize = 1 << 20;
/// libxml2, and so librsvg, gives up once it holds 10 MB of a file, and lets go of what it has read
/// only if one of its reads of 4,000 bytes ends near the end of an element or in text. Long paths
/// leave that to luck, so this many blanks follow each [`MAX_PATH_BYTES`] of them.
const GAP_BYTES: usize = 4096;
/// A PNG draws no stroke fainter than one of this width, and viewers drop much thinner ones.
const MIN_STROKE_WIDTH: f64 = 0.6;
/// A stroke this many times as wide as the picture is written as a polygon.
const MAX_STROKE_PICTURES: f64 = 20.0;
/// Polygons are cut this far outside the picture, so that an outline does not show the cut.
const CLIP_MARGIN: f64 = 4.0;

/// Writes the shapes that it is given as paths, cut down to the picture.
pub struct PathWriter<'a> {
    lens: &'a Lens,
    picture: Bounds,
    painter: Painter,
    /// Whether inks are the numbers of colors, and so must not be rounded to shades.
    is_indexed: bool,
    line_width: f64,
    out: &'a mut dyn Write,
    /// The first failure to write, which a [`ShapeSink`] has no way to return.
    written: io::Result<()>,
    is_blank: bool,
    /// The attributes of the open path.
    paint: String,
    /// The commands of the open path.
    data: String,
    /// The length of the commands written since the last gap.
    bytes_since_gap: usize,
    /// The last straight run, whose end is not written yet as it may go on.
    run: Option<(Point, Point)>,
}

impl<'a> PathWriter<'a> {
    /// A writer for a picture whose fine grid has this `size`.
    pub fn new(
        lens: &'a Lens,
        size: Size,
        painter: Painter,
        is_indexed: bool,
        line_width: f64,
        out: &'a mut dyn Write,
    ) -> Self {
        Self {
            lens,
            picture: Bounds::new(ORIGIN, point(size.width as f64, size.height as f64)),
            painter,
            is_indexed,
            line_width,
            out,
            written: Ok(()),
            is_blank: true,
            paint: String::new(),
            data: String::new(),
            bytes_since_gap: 0,
            run: None,
        }
    }

    /// Whether no shape so far has reached into the picture.
    pub fn is_blank(&self) -> bool {
        self.is_blank
    }

    /// Writes the last path.
    pub fn finish(mut self) -> io::Result<()> {
        self.close_path();
        self.written
    }

    /// The attributes that give `property` the color of `ink`.
    fn paint(&self, property: &str, ink: Ink) -> String {
        let shade = |level: f32| (level * SHADES).round() / SHADES;
        paint(
            property,
            self.painter.color(Ink {
                value: if self.is_indexed { ink.value } else { shade(ink.value) },
                light: shade(ink.light),
            }),
        )
    }

    fn command(&mut self, letter: char, p: Point) {
        let _ = write!(self.data, "{letter}{} {}", in_file_units(p.re), in_file_units(p.im));
    }

    fn end_run(&mut self) {
        if let Some((_, end)) = self.run.take() {
            self.command('L', end);
        }
    }

    fn close_path(&mut self) {
        self.end_run();
        if !self.data.is_empty() && self.written.is_ok() {
            self.written = self.write_path();
        }
        self.data.clear();
    }

    fn write_path(&mut self) -> io::Result<()> {
        writeln!(self.out, r#"<path {} d="{}"/>"#, self.paint, self.data)?;
        self.bytes_since_gap += self.data.len();
        if self.bytes_since_gap > MAX_PATH_BYTES {
            writeln!(self.out, "{:GAP_BYTES$}", "")?;
            self.bytes_since_gap = 0;
        }
        Ok(())
    }

    /// Starts a new path, unless the open one has these attributes and room for more.
    fn use_paint(&mut self, paint: String) {
        if paint != self.paint || self.data.len() > MAX_PATH_BYTES {
            self.close_path();
            self.paint = paint;
        }
    }

    /// Adds a segment whose ends are in the plane.
    fn segment(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        let (from, to) = (self.lens.to_pixels(from), self.lens.to_pixels(to));
        let width = width.max(MIN_STROKE_WIDTH);
        if width > MAX_STROKE_PICTURES * self.picture.longer_side() {
            let corners =
                clip::wide_stroke(from, to, width / 2.0, &self.picture.grown(CLIP_MARGIN));
            self.polygon(corners, self.paint("fill", ink));
            return;
        }
        let Some((from, to)) = self.picture.grown(width).clip(from, to) else { return };
        if self.is_blank && self.picture.grown(width / 2.0).clip(from, to).is_some() {
            self.is_blank = false;
        }
        self.use_paint(format!(
            r#"{} stroke-width="{}""#,
            self.paint("stroke", ink),
            in_file_units(width)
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

    /// The corners on the fine grid of the part of a polygon that is in or near the picture.
    fn clipped(&self, corners: &[Point]) -> Vec<Point> {
        let corners = corners.iter().map(|&corner| self.lens.to_pixels(corner)).collect();
        clip::polygon(corners, &self.picture.grown(CLIP_MARGIN))
    }

    /// Adds a polygon that has been clipped.
    fn polygon(&mut self, mut corners: Vec<Point>, paint: String) {
        if corners.len() < 3 || !corners.iter().all(|corner| corner.is_finite()) {
            return;
        }
        if self.is_blank && clip::polygon(corners.clone(), &self.picture).len() >= 3 {
            self.is_blank = false;
        }
        // All must run the same way round, or polygons that overlap in one path would cancel.
        if clip::signed_area(&corners) < 0.0 {
            corners.reverse();
        }
        self.use_paint(paint);
        for (index, corner) in corners.into_iter().enumerate() {
            self.command(if index == 0 { 'M' } else { 'L' }, corner);
        }
        self.data.push('Z');
    }
}

impl ShapeSink for PathWriter<'_> {
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        self.segment(from, to, self.line_width, ink);
    }

    fn stroke(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        self.segment(from, to, self.lens.pixels(width), ink);
    }

    fn cell(&mut self, corners: &[Point], ink: Ink) {
        self.polygon(self.clipped(corners), self.paint("fill", ink));
    }

    fn facet(&mut self, corners: &[Point], ink: Ink) {
        // The outline closes the seams that a viewer's anti-aliasing leaves between facets.
        let [fill, stroke] = ["fill", "stroke"].map(|property| self.paint(property, ink));
        let paint = format!(r#"{fill} {stroke} stroke-width="0.6""#);
        self.polygon(self.clipped(corners), paint);
    }
}

/// A length on the fine grid as one in the file's pixels, rounded to a hundredth.
fn in_file_units(length: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (length / FINENESS as f64 * 100.0).round() / 100.0 + 0.0
}
