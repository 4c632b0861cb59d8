//! What the families' tests share.

use std::sync::Arc;

use super::{Drawing, Family, Figure, Ink, Lens, Purpose, Recipe, ShapeSink};
use crate::{
    error::Result,
    geometry::{Camera, Decimal, Frame, Orientation, Point, Size, Viewport, point},
    job::Job,
    parameter::Values,
};

pub fn values(family: &Family, settings: &[(&str, &str)]) -> Values {
    let mut values = Values::defaults(family.parameters);
    for (key, text) in settings {
        values.set(key, text).unwrap();
    }
    values
}

pub fn recipe(family: &Family, settings: &[(&str, &str)]) -> Result<Box<dyn Recipe>> {
    (family.recipe)(&values(family, settings))
}

pub fn figure(family: &Family, settings: &[(&str, &str)]) -> Arc<dyn Figure> {
    recipe(family, settings).unwrap().build(1, &Job::default()).unwrap()
}

/// The message with which a family refuses some settings.
pub fn refusal(family: &Family, settings: &[(&str, &str)]) -> String {
    let built = recipe(family, settings).and_then(|recipe| recipe.build(1, &Job::default()));
    built.err().expect("the settings are refused").to_string()
}

pub fn viewport(x: &str, y: &str, height: &str, size: Size) -> Viewport {
    let [x, y, height] = [x, y, height].map(|text| Decimal::parse(text).unwrap());
    let frame = Frame { x, y, height: height.to_wide(), width: None };
    Viewport {
        frame,
        orientation: Orientation::default(),
        camera: Camera::default(),
        size,
        pixel_aspect: 1.0,
    }
}

pub fn lens(viewport: &Viewport) -> Lens {
    Lens::new(viewport, Purpose::Viewing, &Job::default())
}

pub fn everything() -> Lens {
    Lens::unbounded(Camera::default(), &Job::default())
}

/// The corners of each shape drawn.
pub fn shapes(figure: &dyn Figure, lens: &Lens) -> Vec<Vec<Point>> {
    /// Keeps the corners of whatever is drawn into it.
    struct Recorder(Vec<Vec<Point>>);
    impl ShapeSink for Recorder {
        fn line(&mut self, from: Point, to: Point, _: Ink) {
            self.0.push(vec![from, to]);
        }
        fn stroke(&mut self, from: Point, to: Point, _: f64, ink: Ink) {
            self.line(from, to, ink);
        }
        fn cell(&mut self, corners: &[Point], _: Ink) {
            self.0.push(corners.to_vec());
        }
    }
    let Drawing::Shapes(shapes) = figure.drawing() else { panic!("it is not made of shapes") };
    let mut recorder = Recorder(Vec::new());
    shapes.draw(lens, &mut recorder).unwrap();
    recorder.0
}

pub fn points(figure: &dyn Figure, lens: &Lens) -> Vec<Point> {
    let Drawing::Points(points) = figure.drawing() else { panic!("it is not made of points") };
    let cloud = points.source(lens).unwrap();
    let mut all = Vec::new();
    for chunk in 0..cloud.chunks() {
        cloud.emit(chunk, &mut |dots| {
            all.extend((0..dots.len).map(|i| point(dots.x[i], dots.y[i])));
        });
    }
    all
}
