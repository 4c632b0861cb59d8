//! Where a figure of shapes draws to: a picture, a vector file, or an estimate of the work.

use super::Ink;
use crate::geometry::Point;

/// Takes the shapes that a figure draws, in the plane's coordinates.
pub trait ShapeSink {
    /// A segment as wide as the style says.
    fn line(&mut self, from: Point, to: Point, ink: Ink);

    /// A segment with round ends and a width of its own; a disc if the ends meet.
    fn stroke(&mut self, from: Point, to: Point, width: f64, ink: Ink);

    /// A convex polygon with smooth edges, which overlaps no other.
    fn cell(&mut self, corners: &[Point], ink: Ink);

    /// A convex polygon with hard edges, so that nothing behind a mesh shows through its seams.
    fn facet(&mut self, corners: &[Point], ink: Ink) {
        self.cell(corners, ink);
    }
}
