//! Shapes into pixels.
//!
//! Pixels hold an ink and a cover rather than a color, and most shapes are about a pixel large
//! and come by the million, which is why no general rasterizer is used. Each pixel depends only on
//! its place in the whole picture, so strips of any height join without a seam.

use std::ops::Range;

use crate::{
    figure::{Ink, Lens, Pixel, ShapeSink},
    geometry::{Bounds, ORIGIN, Point, Size, hull, point},
};

/// A line shorter than this many pixels is drawn as a dot.
const SPECK: f64 = 1.25;
/// Rows of a pixel that a polygon's edge is sampled at.
const SUB_ROWS: usize = 8;

/// How lines and edges are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    /// One pixel wide, and each pixel on or off: for the dots of a terminal, and for counting.
    Hairline,
    /// Anti-aliased, and as wide as the style says.
    Smooth,
}

/// Draws shapes into one strip of a picture's rows.
pub struct Raster<'a> {
    lens: &'a Lens,
    size: Size,
    rows: Range<usize>,
    pixels: &'a mut [Pixel],
    stroke: Stroke,
    line_width: f64,
    corners: Vec<Point>,
}

impl<'a> Raster<'a> {
    /// A blank strip of a picture of `size`.
    pub fn new(
        lens: &'a Lens,
        size: Size,
        rows: Range<usize>,
        pixels: &'a mut [Pixel],
        stroke: Stroke,
        line_width: f64,
    ) -> Self {
        pixels.fill(Pixel::BLANK);
        Self { lens, size, rows, pixels, stroke, line_width, corners: Vec::new() }
    }

    /// The rows of this strip whose centers lie between two heights.
    #[inline]
    fn rows_between(&self, top: f64, bottom: f64) -> Range<usize> {
        let rows = centers_between(top, bottom, self.size.height);
        rows.start.max(self.rows.start)..rows.end.min(self.rows.end)
    }

    #[inline]
    fn row(&mut self, row: usize) -> &mut [Pixel] {
        &mut self.pixels[(row - self.rows.start) * self.size.width..][..self.size.width]
    }

    fn pixel_at(&mut self, p: Point) -> Option<&mut Pixel> {
        let is_here = p.re >= 0.0 && p.im >= 0.0 && self.rows.contains(&(p.im as usize));
        is_here.then(|| self.row(p.im as usize).get_mut(p.re as usize))?
    }

    fn mark(&mut self, p: Point, ink: Ink) {
        if let Some(pixel) = self.pixel_at(p) {
            *pixel = ink.covering(1.0);
        }
    }

    /// The ends are in pixel coordinates.
    fn segment(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        let margin = width / 2.0 + 1.0;
        if from.im.max(to.im) + margin < self.rows.start as f64
            || from.im.min(to.im) - margin > self.rows.end as f64
        {
            return;
        }
        let whole = Bounds::new(ORIGIN, point(self.size.width as f64, self.size.height as f64));
        let Some((from, to)) = whole.grown(margin).clip(from, to) else { return };
        match self.stroke {
            Stroke::Hairline if width > 1.5 => self.capsule(from, to, width, ink, f32::round),
            Stroke::Hairline => self.hairline(from, to, ink),
            // A line thinner than a pixel is drawn paler instead, within reason.
            Stroke::Smooth => {
                let strength = width.clamp(0.6, 1.0) as f32;
                self.capsule(from, to, width.max(1.0), ink, |cover| cover * strength);
            }
        }
    }

    /// Both ends, and one pixel for each column or row crossed along the longer direction.
    fn hairline(&mut self, from: Point, to: Point, ink: Ink) {
        self.mark(from, ink);
        self.mark(to, ink);
        let along = to - from;
        if along.re.abs() >= along.im.abs() {
            for column in centers_between(from.re.min(to.re), from.re.max(to.re), self.size.width) {
                let x = column as f64 + 0.5;
                self.mark(point(x, from.im + along.im * (x - from.re) / along.re), ink);
            }
        } else {
            for row in self.rows_between(from.im.min(to.im), from.im.max(to.im)) {
                let y = row as f64 + 0.5;
                self.mark(point(from.re + along.re * (y - from.im) / along.im, y), ink);
            }
        }
    }

    /// Covers each pixel by its distance from the segment. Where shapes overlap the greater cover
    /// stands, so joints are no darker than the lines they join.
    #[inline]
    fn capsule(
        &mut self,
        from: Point,
        to: Point,
        width: f64,
        ink: Ink,
        profile: impl Fn(f32) -> f32,
    ) {
        let along = to - from;
        let reach = width / 2.0 + 0.5;
        let inverse_length = along.norm_sqr().max(1e-12).recip();
        for row in self.rows_between(from.im.min(to.im) - reach, from.im.max(to.im) + reach) {
            let y = row as f64 + 0.5 - from.im;
            let (enter, leave) = if along.im.abs() > 2.0 {
                let x_at = |y: f64| along.re * (y / along.im).clamp(0.0, 1.0);
                (x_at(y - reach), x_at(y + reach))
            } else {
                (0.0, along.re)
            };
            let left = from.re + enter.min(leave) - reach;
            let right = from.re + enter.max(leave) + reach;
            let columns = centers_between(left, right, self.size.width);
            for (column, pixel) in columns.clone().zip(&mut self.row(row)[columns]) {
                let x = column as f64 + 0.5 - from.re;
                let share = ((x * along.re + y * along.im) * inverse_length).clamp(0.0, 1.0);
                let distance = ((point(x, y) - along * share).norm_sqr() as f32).sqrt();
                let cover = profile((reach as f32 - distance).clamp(0.0, 1.0));
                blend(pixel, ink, cover, pixel.cover.max(cover));
            }
        }
    }

    /// A disc whose cover compounds with what is there, so that a curve which fills an area
    /// leaves no moiré in it.
    #[inline]
    fn speck(&mut self, center: Point, ink: Ink) {
        let reach = self.line_width.max(1.0) / 2.0 + 0.3;
        let columns = centers_between(center.re - reach, center.re + reach, self.size.width);
        let left = (columns.start as f64 + 0.5 - center.re) as f32;
        for row in self.rows_between(center.im - reach, center.im + reach) {
            let mut x = left;
            let y = (row as f64 + 0.5 - center.im) as f32;
            for pixel in &mut self.row(row)[columns.clone()] {
                let cover = (1.5 * (reach as f32 - (x * x + y * y).sqrt())).clamp(0.0, 1.0);
                blend(pixel, ink, cover, pixel.cover + cover * (1.0 - pixel.cover));
                x += 1.0;
            }
        }
    }

    /// Puts a polygon in pixel coordinates, and gives its bounds.
    fn take(&mut self, corners: &[Point]) -> Bounds {
        self.corners.clear();
        self.corners.extend(corners.iter().map(|&corner| self.lens.to_pixels(corner)));
        Bounds::of(self.corners.iter().copied())
    }

    /// Where the height `y` enters and leaves the polygon; inside out if it misses.
    fn span(&self, y: f64) -> (f64, f64) {
        let sides = self.corners.iter().zip(self.corners.iter().cycle().skip(1));
        // Each side is taken from its upper end, so that two polygons agree about one they share.
        let downward = sides.map(|(a, b)| if a.im < b.im { (a, b) } else { (b, a) });
        let crossed = downward.filter(|(a, b)| a.im <= y && y < b.im);
        let crossings = crossed.map(|(a, b)| a.re + (b.re - a.re) * (y - a.im) / (b.im - a.im));
        crossings.fold((f64::MAX, f64::MIN), |(left, right), x| (left.min(x), right.max(x)))
    }

    fn fill_centers(&mut self, bounds: &Bounds, ink: Ink) {
        for row in self.rows_between(bounds.min.im, bounds.max.im) {
            let (left, right) = self.span(row as f64 + 0.5);
            let columns = centers_between(left, right, self.size.width);
            self.row(row)[columns].fill(ink.covering(1.0));
        }
    }

    /// Covers add up, so that polygons which share a side show no seam.
    fn fill_smoothly(&mut self, bounds: &Bounds, ink: Ink) {
        for row in self.rows_between(bounds.min.im - 0.5, bounds.max.im + 0.5) {
            let spans: [_; SUB_ROWS] = std::array::from_fn(|sub| {
                self.span(row as f64 + (sub as f64 + 0.5) / SUB_ROWS as f64)
            });
            let (left, right) = spans
                .iter()
                .fold((f64::MAX, f64::MIN), |all, span| (all.0.min(span.0), all.1.max(span.1)));
            let columns = centers_between(left - 0.5, right + 0.5, self.size.width);
            for (column, pixel) in columns.clone().zip(&mut self.row(row)[columns]) {
                let x = column as f64;
                let covered: f64 = spans
                    .iter()
                    .map(|&(left, right)| (right.min(x + 1.0) - left.max(x)).max(0.0))
                    .sum();
                add(pixel, ink, (covered / SUB_ROWS as f64) as f32);
            }
        }
    }
}

/// The indices below `count` of the pixels whose centers lie from `low` up to `high`.
#[inline]
fn centers_between(low: f64, high: f64, count: usize) -> Range<usize> {
    // Rounds up without `ceil`, which is a library call on processors older than SSE4.
    let first_above =
        |edge: f64| count - (count as f64 + 0.5 - edge).clamp(0.0, count as f64) as i32 as usize;
    let start = first_above(low);
    start..first_above(high).max(start)
}

/// Lays `cover` of `ink` on a pixel whose whole cover becomes `total`.
#[inline]
fn blend(pixel: &mut Pixel, ink: Ink, cover: f32, total: f32) {
    let share = cover / total.max(f32::MIN_POSITIVE);
    let Ink { value, light } = pixel.ink;
    pixel.ink = Ink {
        value: value + (ink.value - value) * share,
        light: light + (ink.light - light) * share,
    };
    pixel.cover = total;
}

fn add(pixel: &mut Pixel, ink: Ink, cover: f32) {
    blend(pixel, ink, cover.min(1.0), (pixel.cover + cover).min(1.0));
}

impl ShapeSink for Raster<'_> {
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let from = self.lens.to_pixels(from);
        let to = self.lens.to_pixels(to);
        match self.stroke {
            Stroke::Hairline => self.segment(from, to, 1.0, ink),
            Stroke::Smooth if (to - from).norm_sqr() < SPECK * SPECK => {
                self.speck((from + to) / 2.0, ink);
            }
            Stroke::Smooth => self.segment(from, to, self.line_width, ink),
        }
    }

    fn stroke(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        self.segment(
            self.lens.to_pixels(from),
            self.lens.to_pixels(to),
            self.lens.pixels(width),
            ink,
        );
    }

    fn cell(&mut self, corners: &[Point], ink: Ink) {
        let bounds = self.take(corners);
        let center = self.corners.iter().sum::<Point>() / corners.len() as f64;
        if self.stroke == Stroke::Hairline {
            self.fill_centers(&bounds, ink);
            self.mark(center, ink);
        } else if bounds.longer_side() > 0.5 {
            self.fill_smoothly(&bounds, ink);
        } else {
            let area = hull::area(&self.corners) as f32;
            if let Some(pixel) = self.pixel_at(center) {
                add(pixel, ink, area);
            }
        }
    }

    fn facet(&mut self, corners: &[Point], ink: Ink) {
        let bounds = self.take(corners);
        self.fill_centers(&bounds, ink);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::testing::{lens, viewport};

    /// The area that some drawing covers, on a picture with one pixel to the unit.
    fn area(stroke: Stroke, draw: impl Fn(&mut Raster)) -> f64 {
        let size = Size::new(100, 100);
        let lens = lens(&viewport("0", "0", "100", size));
        let mut pixels = vec![Pixel::BLANK; size.area()];
        draw(&mut Raster::new(&lens, size, 0..100, &mut pixels, stroke, 4.0));
        pixels.iter().map(|pixel| f64::from(pixel.cover)).sum()
    }

    #[test]
    fn shapes_cover_their_true_areas() {
        let a = point(-20.3, -10.1);
        let b = point(9.7, 29.9);
        let c = point(9.7, -10.1);
        let ink = Ink::new(0.0);
        let capsule = 50.0 * 4.0 + std::f64::consts::PI * 4.0;
        assert!(
            (area(Stroke::Smooth, |raster| raster.line(a, b, ink)) / capsule - 1.0).abs() < 0.01
        );
        assert!(
            (area(Stroke::Smooth, |raster| raster.cell(&[a, b, c], ink)) / 600.0 - 1.0).abs()
                < 0.005
        );
        assert!((area(Stroke::Hairline, |raster| raster.line(a, b, ink)) - 41.0).abs() < 1.5);
    }
}
