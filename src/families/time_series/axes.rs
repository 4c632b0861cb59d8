//! The axes of a graph, with their numbers drawn as strokes so that they need no font.

use crate::{
    figure::{Ink, Lens, ShapeSink},
    geometry::{Bounds, ORIGIN, Point, point},
};

/// Time runs from 0 to 1, and the values are scaled to this height.
const HEIGHT: f64 = 0.5;
const TICK: f64 = 0.008;
const PEN: f64 = 0.0011;
/// Numerals are drawn on a grid of 4 by 8 of these.
const GRID: f64 = 0.0019;
const ADVANCE: f64 = 6.0 * GRID;
const INK: Ink = Ink { value: 0.0, light: 0.3 };

/// Each sign as a polyline, a corner being two digits: x, then y.
const SIGNS: [(char, &str); 12] = [
    ('0', "10 30 41 47 38 18 07 01 10"),
    ('1', "06 28 20 00 40"),
    ('2', "07 18 38 47 45 01 00 40"),
    ('3', "07 18 38 47 45 34 14 34 43 41 30 10 01"),
    ('4', "30 38 02 42"),
    ('5', "48 08 04 15 35 44 41 30 10 01"),
    ('6', "47 38 18 06 01 10 30 41 44 35 15 04"),
    ('7', "08 48 10"),
    ('8', "14 05 07 18 38 47 45 34 14 03 01 10 30 41 43 34"),
    ('9', "01 10 30 42 47 38 18 07 04 13 33 44"),
    ('-', "04 44"),
    ('.', "20 21"),
];

/// A value axis from `first` to `last` times `step`.
pub struct Axes {
    first: i64,
    last: i64,
    step: f64,
}

impl Axes {
    pub fn around(values: &[f64]) -> Self {
        let (low, high) =
            values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)));
        let (low, high) = if high - low < 1e-6 { (low - 1.0, high + 1.0) } else { (low, high) };
        let rough = (high - low) / 8.0;
        let power = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|lead| lead * power)
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * power);
        Self { first: (low / step).floor() as i64, last: (high / step).ceil() as i64, step }
    }

    pub fn place(&self, time: f64, value: f64) -> Point {
        point(
            time,
            HEIGHT * (value / self.step - self.first as f64) / (self.last - self.first) as f64,
        )
    }

    fn value_ticks(&self) -> impl Iterator<Item = (Point, String)> {
        let decimals = (-self.step.log10() - 1e-9).ceil().max(0.0) as usize;
        let values = (self.first..=self.last).map(|multiple| multiple as f64 * self.step);
        values.map(move |value| (self.place(0.0, value), format!("{value:.decimals$}")))
    }

    pub fn outline(&self) -> Vec<Point> {
        let widest = self.value_ticks().map(|(_, label)| label.len()).max().unwrap_or(0);
        Bounds::new(
            point(-2.0 * TICK - widest as f64 * ADVANCE, -2.0 * TICK - 8.0 * GRID),
            point(1.0, HEIGHT),
        )
        .corners()
        .into()
    }

    pub fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) {
        let mut stroke = |from: Point, to: Point| sink.stroke(from, to, PEN, INK);
        stroke(point(0.0, HEIGHT), ORIGIN);
        stroke(ORIGIN, Point::ONE);
        let beside = self.value_ticks().map(|(at, label)| {
            (
                at,
                point(-TICK, 0.0),
                point(-1.6 * TICK - label.len() as f64 * ADVANCE, -4.0 * GRID),
                label,
            )
        });
        let below = (0..=5).map(|fifth| f64::from(fifth) / 5.0).map(|time| {
            (
                point(time, 0.0),
                point(0.0, -TICK),
                point(GRID - 1.5 * ADVANCE, -2.0 * TICK - 8.0 * GRID),
                format!("{time:.1}"),
            )
        });
        for (at, tick, offset, label) in beside.chain(below) {
            stroke(at, at + tick);
            // Numerals too small to read would only be clutter.
            if lens.pixels(GRID) > 0.7 {
                write(&label, at + offset, &mut stroke);
            }
        }
    }
}

fn write(label: &str, start: Point, stroke: &mut impl FnMut(Point, Point)) {
    for (index, sign) in label.chars().enumerate() {
        let polyline =
            SIGNS.iter().find(|(known, _)| *known == sign).map_or("", |(_, polyline)| polyline);
        let corner = |digits: &[u8]| {
            start
                + index as f64 * ADVANCE
                + point((digits[0] - b'0').into(), (digits[1] - b'0').into()) * GRID
        };
        let corners: Vec<Point> = polyline.as_bytes().chunks(3).map(corner).collect();
        corners.windows(2).for_each(|ends| stroke(ends[0], ends[1]));
    }
}
