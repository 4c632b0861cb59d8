//! What drawing a figure of shapes will cost, estimated before it starts.
//!
//! A figure draws a sample of its shapes into a [`Meter`], which adds up the pixels that they
//! touch. Costs are in those touches, of which a core makes about 400 million a second.

use super::{Ink, Lens, ShapeSink};
use crate::geometry::{Bounds, Point, hull};

/// The cost of placing one piece or shape and testing whether it is in view.
const VISIT: f64 = 5.0;
/// The cost of finding a polygon's edges in one row, and of filling one of its pixels.
const POLYGON_ROW: f64 = 40.0;
const POLYGON_PIXEL: f64 = 3.0;
/// A picture is drawn in strips of at least this many rows, each of which walks the figure.
const STRIP_ROWS: f64 = 16.0;
/// So many shapes of a long list stand for all of it.
const SAMPLE_SIZE: usize = 4096;

/// The amounts that make up the cost of a drawing.
#[derive(Debug, Clone, Copy, Default)]
pub struct Work {
    /// The shapes that are drawn.
    pub shapes: f64,
    /// The pixels that they touch, each as often as it is touched.
    pub pixels: f64,
    /// The pieces of a nested figure that are looked at on the way to the shapes.
    pub pieces: f64,
    /// Those pieces, each as often as a strip of the picture looks at it.
    visits: f64,
    /// The items of a figure that cannot skip what is out of view, and so goes through all of
    /// them for each band of a picture.
    visits_per_band: f64,
}

impl Work {
    /// No picture is allowed so many pieces, so an estimate stops counting once it is past them.
    pub const MAX_COUNTED_PIECES: f64 = 1e13;

    /// Whether counting was given up, which leaves the other amounts too low.
    pub fn is_past_counting(&self) -> bool {
        self.pieces > Self::MAX_COUNTED_PIECES
    }

    /// The cost of a picture that is drawn in so many bands of rows.
    pub fn cost(&self, bands: usize) -> f64 {
        self.pixels + VISIT * (self.visits + self.visits_per_band * bands as f64)
    }

    /// The most that the picture of a lens may cost: ten seconds for a preview, half a minute for
    /// full HD, and beyond that enough for a figure that covers every pixel many times.
    pub fn budget(lens: &Lens) -> f64 {
        let pixels = lens.window().map_or(1e7, |window| window.width() * window.height());
        4e9 + 1000.0 * pixels.min(1e7) + 100.0 * pixels
    }
}

/// A sink that draws nothing, and adds up the [`Work`] that drawing would take.
pub struct Meter<'a> {
    lens: &'a Lens,
    /// In pixels.
    line_width: f64,
    /// How many shapes the next one stands for.
    weight: f64,
    work: Work,
}

impl<'a> Meter<'a> {
    pub fn new(lens: &'a Lens, line_width: f64) -> Self {
        Self { lens, line_width, weight: 1.0, work: Work::default() }
    }

    pub fn finish(self) -> Work {
        self.work
    }

    /// See [`Work::is_past_counting`].
    pub fn is_past_counting(&self) -> bool {
        self.work.is_past_counting()
    }

    /// Makes each shape that follows stand for `weight` of them.
    pub fn weigh(&mut self, weight: f64) {
        self.weight = weight;
    }

    /// Counts a visit to a piece of this radius, by every strip that it reaches into.
    pub fn visit(&mut self, radius: f64) {
        let rows = self.lens.window().map_or(0.0, |window| window.height());
        let strips = 1.0 + rows.min(2.0 * self.lens.pixels(radius)) / STRIP_ROWS;
        self.work.pieces += self.weight;
        self.work.visits += self.weight * strips;
    }

    /// Counts `items` that every band goes through, whether they are in view or not.
    pub fn go_through(&mut self, items: f64) {
        self.work.visits_per_band += items;
    }

    /// Counts shapes that overlap too little for their pixels to matter.
    pub fn add_mesh(&mut self, shapes: usize) {
        self.work.shapes += shapes as f64;
        self.go_through(shapes as f64);
    }

    /// Picks the indices that stand for a list of `count` shapes. The caller draws those.
    pub fn sample(&mut self, count: usize) -> Vec<usize> {
        let size = count.min(SAMPLE_SIZE);
        self.go_through(count as f64);
        self.weigh(count as f64 / size.max(1) as f64);
        (0..size).map(|index| (2 * index + 1) * count / (2 * size)).collect()
    }

    fn add_segment(&mut self, from: Point, to: Point, width: f64) {
        self.work.shapes += self.weight;
        let Some(window) = self.lens.window() else { return };
        let [from, to] = [from, to].map(|end| self.lens.to_pixels(end));
        let Some((from, to)) = window.grown(width / 2.0).clip(from, to) else { return };
        let breadth = width + 1.0;
        let pixels = ((to - from).norm() + breadth) * breadth;
        self.work.pixels += self.weight * pixels.min(window.width() * window.height());
    }
}

impl ShapeSink for Meter<'_> {
    fn line(&mut self, from: Point, to: Point, _: Ink) {
        self.add_segment(from, to, self.line_width);
    }

    fn stroke(&mut self, from: Point, to: Point, width: f64, _: Ink) {
        self.add_segment(from, to, self.lens.pixels(width));
    }

    fn cell(&mut self, corners: &[Point], _: Ink) {
        self.work.shapes += self.weight;
        let Some(window) = self.lens.window() else { return };
        let corners: Vec<Point> = corners.iter().map(|&p| self.lens.to_pixels(p)).collect();
        let bounds = Bounds::of(corners.iter().copied());
        if !bounds.meets(&window) {
            return;
        }
        let rows = bounds.height().min(window.height());
        let columns = bounds.width().min(window.width());
        let filled = hull::area(&corners).min(rows * columns) + columns;
        self.work.pixels += self.weight * (POLYGON_ROW * rows + POLYGON_PIXEL * filled);
    }
}
