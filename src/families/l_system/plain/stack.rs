//! The earlier stages of a figure, stacked above it as a textbook shows them.
//!
//! They are only looked at. Tables and measurements are of the last stage alone.

use std::sync::Arc;

use crate::{
    error::Result,
    figure::{Drawing, Figure, Ink, Lens, Makeup, Meter, Purpose, ShapeSink, Shapes, Tone},
    geometry::{Bounds, Camera, Point, point},
};

/// No more stages than this are shown.
pub const MAX_STAGES: usize = 8;
/// The room between two stages, and the height of a bar, as shares of the figure's size.
const GAP: f64 = 0.035;
const BAR: f64 = 0.05;

/// Some stages of a figure of shapes.
pub struct Stack {
    /// From the last, which stays in its place, back to the first.
    stages: Vec<Arc<dyn Figure>>,
    /// How far each stage lies above the next.
    rise: f64,
    /// A figure that lies on one level line is drawn in bars of this height. For any other it is 0.
    bar: f64,
}

impl Stack {
    /// `stages` start with the last one.
    pub fn new(stages: Vec<Arc<dyn Figure>>) -> Self {
        let bounds = Bounds::of(stages.iter().flat_map(|stage| stage.outline(Camera::default())));
        let is_level = bounds.height() < 1e-9 * bounds.width();
        let bar = if is_level { BAR * bounds.width() } else { 0.0 };
        Self { stages, rise: bounds.height() + bar + GAP * bounds.longer_side(), bar }
    }

    /// Each stage that a lens shows, with the offset at which it is drawn.
    fn shown(&self, lens: &Lens) -> impl Iterator<Item = (&dyn Shapes, Point)> {
        let count = if lens.purpose == Purpose::Viewing { self.stages.len() } else { 1 };
        self.stages[..count].iter().enumerate().filter_map(|(index, stage)| {
            let Drawing::Shapes(shapes) = stage.drawing() else { return None };
            Some((shapes, point(0.0, self.rise * index as f64)))
        })
    }

    fn last(&self) -> Option<&dyn Shapes> {
        let Drawing::Shapes(shapes) = self.stages[0].drawing() else { return None };
        Some(shapes)
    }
}

impl Figure for Stack {
    fn outline(&self, camera: Camera) -> Vec<Point> {
        let raised = |(index, stage): (usize, &Arc<dyn Figure>)| {
            let foot = point(0.0, self.rise * index as f64);
            let top = foot + point(0.0, self.bar);
            stage.outline(camera).into_iter().flat_map(move |corner| [corner + foot, corner + top])
        };
        self.stages.iter().enumerate().flat_map(raised).collect()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }
}

impl Shapes for Stack {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let bar = if lens.purpose == Purpose::Viewing { self.bar } else { 0.0 };
        for (shapes, offset) in self.shown(lens) {
            // A bar may be in view though the line at its foot is not, so the lens looks down at that.
            let middle = lens.window().map_or(0.0, |window| lens.point_at(window.center()).im);
            let up_to_view = (middle - offset.im).clamp(0.0, bar);
            shapes.draw(
                &lens.moved(-offset - point(0.0, up_to_view)),
                &mut Raised { sink, offset, bar },
            )?;
        }
        Ok(())
    }

    fn grain(&self) -> f64 {
        self.last().map_or(1.0, Shapes::grain)
    }

    /// The earlier stages together cost no more than the last does.
    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        if let Some(last) = self.last() {
            last.estimate(lens, meter);
        }
    }

    fn makeup(&self) -> Makeup {
        if self.bar > 0.0 { Makeup::Cells } else { Makeup::Lines }
    }

    fn tone(&self) -> Tone {
        self.last().map_or(Tone::Plain, Shapes::tone)
    }
}

/// Passes shapes on at an offset, with lines as bars if those have a height.
struct Raised<'a> {
    sink: &'a mut dyn ShapeSink,
    offset: Point,
    bar: f64,
}

impl ShapeSink for Raised<'_> {
    fn line(&mut self, from: Point, to: Point, ink: Ink) {
        let up = point(0.0, self.bar);
        if self.bar > 0.0 {
            self.cell(&[from, to, to + up, from + up], ink);
        } else {
            self.sink.line(from + self.offset, to + self.offset, ink);
        }
    }

    fn stroke(&mut self, from: Point, to: Point, width: f64, ink: Ink) {
        self.sink.stroke(from + self.offset, to + self.offset, width, ink);
    }

    fn cell(&mut self, corners: &[Point], ink: Ink) {
        let corners: Vec<Point> = corners.iter().map(|corner| corner + self.offset).collect();
        self.sink.cell(&corners, ink);
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        families::l_system::FAMILY,
        figure::testing::{everything, figure, lens, shapes, viewport},
        geometry::Size,
    };

    #[test]
    fn the_cantor_set_shows_every_stage_and_lists_only_the_last() {
        let settings = [("rules", "F -> FfF; f -> fff"), ("depth", "3"), ("generations", "true")];
        let cantor = figure(&FAMILY, &settings);
        let bars = shapes(&*cantor, &lens(&viewport("0.5", "0.1", "2", Size::new(900, 900))));
        assert_eq!(bars.len(), 1 + 2 + 4 + 8);
        assert!(bars.iter().all(|bar| bar.len() == 4));
        let listed = shapes(&*cantor, &everything());
        assert_eq!(listed.len(), 8);
        assert!(listed.iter().flatten().all(|end| end.im.abs() < 1e-12));
    }
}
