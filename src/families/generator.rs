//! Initiator and generator: each segment is replaced by a small copy of a polyline.

use std::sync::Arc;

use crate::{
    error::Result,
    figure::{
        Detail, Drawing, Facts, Family, Figure, Ink, Lens, Meter, Nesting, Recipe, ShapeSink,
        Shapes, SimilarityDimension, Theory,
        assembly::{Assembly, Node},
        limit::{Limit, Magnifiable},
        nested::{self, Nested},
        random::RandomKey,
    },
    geometry::{
        Affine, Camera, ORIGIN, Point, Transform, Viewport, direction, hull, point, regular_polygon,
    },
    job::Job,
    parameter::{Kind, Parameter, Values, choices},
};

choices! {
    /// The figure at depth 0.
    enum Initiator {
        Line = "line",
        Polygon = "polygon",
    }
}

const INITIATOR: Parameter =
    Parameter::new("initiator", "Initiator", Kind::choice::<Initiator>(), "line")
        .help("The figure at depth 0: a unit segment or a regular polygon.");
const SIDES: Parameter = Parameter::new("sides", "Sides", Kind::Integer(2..=64), "3")
    .help("The sides of the polygon.")
    .when(&[("initiator", &["polygon"])]);
const APEX: Parameter =
    Parameter::new("apex", "Apex", Kind::Angle { range: 0.0..=180.0, step: 5.0 }, "60")
        .help("The angle at the peak of Koch's four equal segments.")
        .when(&[("points", &[""])]);
const POINTS: Parameter = Parameter::new(
    "points",
    "Points",
    Kind::Rows { lengths: &[2], columns: &["x", "y"], blank: "0 0" },
    "",
)
.help("A generator of your own, from its first point to its last. With none it is Koch's.");
const FLIP: Parameter = Parameter::new("flip", "Flip", Kind::number(0.0..=1.0, 0.1), "0")
    .help("The chance that a replacement is mirrored.");
const DEPTH: Parameter = Parameter::new("depth", "Depth", Kind::Integer(0..=200), "4")
    .help("Times the segments are replaced.")
    .picking_stage();
const GENERATIONS: Parameter = Parameter::new("generations", "Keep all", Kind::Toggle, "false")
    .help("Keeps the outline of every earlier generation.");

pub static FAMILY: Family = Family {
    name: "generator",
    title: "Initiator and generator",
    summary: "Each segment is replaced by a small copy of one polyline.",
    parameters: &[INITIATOR, SIDES, APEX, POINTS, FLIP, DEPTH, GENERATIONS],
    recipe: |values| Ok(Box::new(Generator::new(values)?)),
};

/// A figure of this many segments has the outline of any deeper one, near enough.
const ENOUGH_FOR_OUTLINE: f64 = 20_000.0;

/// An initiator and its generator. With its seed in `key`, the recipe is also the figure.
#[derive(Clone)]
struct Generator {
    initiator: Vec<Point>,
    /// From 0 to 1, with the lengths of its segments.
    polyline: Vec<Point>,
    scales: Vec<f64>,
    /// By depth: the radius of a disc about 1/2 that holds what the unit segment becomes.
    radii: Vec<f64>,
    flip: f64,
    depth: usize,
    keeps_generations: bool,
    key: RandomKey,
}

/// A segment that may still be replaced: one piece of the figure.
#[derive(Clone, Copy)]
struct Segment {
    from: Point,
    to: Point,
    length: f64,
    /// The replacements still to come.
    left: usize,
    key: RandomKey,
    /// Where it starts on the palette, and how much of that it spans.
    start: f32,
    share: f32,
}

impl Generator {
    fn new(values: &Values) -> Result<Self> {
        let initiator = match values.choice(&INITIATOR) {
            Initiator::Line => vec![ORIGIN, Point::ONE],
            // Clockwise, so that what stands to the left of a segment stands outside.
            Initiator::Polygon => {
                let corners = regular_polygon(values.count(&SIDES));
                corners.iter().chain(&corners[..1]).rev().copied().collect()
            }
        };
        let points: Vec<Point> =
            values.rows(&POINTS).iter().map(|row| point(row[0], row[1])).collect();
        let polyline = match points[..] {
            [] => koch(values.number(&APEX)),
            [first, .., last] if first != last => {
                points.iter().map(|p| (p - first) / (last - first)).collect()
            }
            _ => {
                return Err(POINTS.error(
                    "the generator ends where it starts",
                    "give two or more points, the last apart from the first",
                ));
            }
        };
        let scales: Vec<f64> = polyline.windows(2).map(|ends| (ends[1] - ends[0]).norm()).collect();
        let depth = values.count(&DEPTH);
        let deeper = |radius: &f64| {
            let reach = |(ends, scale): (&[Point], &f64)| {
                ((ends[0] + ends[1]) / 2.0 - 0.5).norm() + scale * radius
            };
            Some(polyline.windows(2).zip(&scales).map(reach).fold(0.5, f64::max))
        };
        let radii: Vec<f64> = std::iter::successors(Some(0.5), deeper).take(depth + 1).collect();
        if radii[depth] > 1e60 || !polyline.iter().all(|p| p.is_finite()) {
            return Err(POINTS.error(
                "the figure grows without bound",
                "make each segment shorter than the whole",
            ));
        }
        let flip = values.number(&FLIP);
        let keeps_generations = values.is_on(&GENERATIONS);
        Ok(Self {
            initiator,
            polyline,
            scales,
            radii,
            flip,
            depth,
            keeps_generations,
            key: RandomKey::new(0),
        })
    }

    /// The sides of the initiator, each to be replaced `depth` times.
    fn sides(&self, depth: usize) -> impl Iterator<Item = Segment> {
        let share = 1.0 / (self.initiator.len() - 1) as f32;
        self.initiator.windows(2).enumerate().map(move |(index, ends)| {
            let from = ends[0];
            let to = ends[1];
            let key = self.key.child(index as u64);
            Segment {
                from,
                to,
                length: (to - from).norm(),
                left: depth,
                key,
                start: index as f32 * share,
                share,
            }
        })
    }

    fn roots(&self) -> Vec<Segment> {
        if !self.keeps_generations {
            return self.sides(self.depth).collect();
        }
        let generation = |depth: usize| {
            self.sides(depth).map(move |side| Segment {
                start: depth as f32 / self.depth.max(1) as f32,
                share: 0.0,
                ..side
            })
        };
        (0..=self.depth).rev().flat_map(generation).collect()
    }

    /// What one side of the initiator becomes in the limit.
    fn side(&self) -> Node<2> {
        Node { flip: self.flip, ..Node::of_copies(0, maps_onto(&self.polyline)) }
    }

    fn longest_scale(&self) -> f64 {
        self.scales.iter().copied().fold(0.0, f64::max)
    }
}

/// The maps from the unit segment to each segment of a polyline.
fn maps_onto(polyline: &[Point]) -> impl Iterator<Item = Transform<2>> {
    polyline.windows(2).map(|ends| Affine::similarity(ends[1] - ends[0], ends[0]).into())
}

fn koch(apex: f64) -> Vec<Point> {
    let half = direction(apex / 2.0);
    let length = 1.0 / (2.0 + 2.0 * half.im);
    vec![
        ORIGIN,
        point(length, 0.0),
        point(0.5, length * half.re),
        point(1.0 - length, 0.0),
        Point::ONE,
    ]
}

impl Recipe for Generator {
    fn facts(&self) -> Facts {
        Facts {
            is_random: self.flip.fract() != 0.0,
            nesting: Nesting::upright(self.longest_scale().recip()),
            ..Facts::new(Detail::Stages(&DEPTH))
        }
    }

    fn theory(&self) -> Theory {
        let theory = if self.longest_scale() < 1.0 {
            let mut side = self.side();
            // A point typed twice makes a segment of no length, which no dimension sees.
            side.parts.retain(|part| part.map.ratio() > 0.0);
            let scales: Vec<f64> = side.parts.iter().map(|part| part.map.ratio()).collect();
            SimilarityDimension::of_scales(&scales).theory_of(&Assembly { nodes: vec![side] })
        } else {
            Theory::unknown(
                "A segment of the generator is no shorter than the whole, so Σ rᵢ^D = 1 has no solution.",
            )
        };
        let sides = (self.initiator.len() - 1) as f64;
        let depth = self.depth as i32;
        let growth = self.scales.iter().sum::<f64>().powi(depth);
        theory
            .counting(sides * (self.scales.len() as f64).powi(depth), "segments")
            .noting(format!("It is {growth:.4} times as long as its initiator"))
    }

    fn build(&self, seed: u64, _: &Job) -> Result<Arc<dyn Figure>> {
        Ok(Arc::new(Self { key: RandomKey::new(seed), ..self.clone() }))
    }

    fn magnifiable(&self) -> Option<&dyn Magnifiable> {
        (self.longest_scale() < 1.0).then_some(self)
    }
}

impl Magnifiable for Generator {
    fn limit(&self, seed: u64, viewport: &Viewport, _: &Job) -> Result<Box<dyn Limit>> {
        let nodes = vec![self.side(), Node::of_copies(0, maps_onto(&self.initiator))];
        Ok(Assembly { nodes }.limit(viewport.pixel().to_f64(), seed))
    }
}

impl Nested for Generator {
    type Piece = Segment;

    fn disc(&self, segment: &Segment) -> (Point, f64) {
        ((segment.from + segment.to) / 2.0, segment.length * self.radii[segment.left])
    }

    fn split(&self, whole: &Segment, parts: &mut Vec<Segment>) {
        let Some(left) = whole.left.checked_sub(1) else { return };
        let is_mirrored = whole.key.unit() < self.flip;
        let place = |p: Point| {
            whole.from + (whole.to - whole.from) * if is_mirrored { p.conj() } else { p }
        };
        let share = whole.share / self.scales.len() as f32;
        parts.extend(self.polyline.windows(2).zip(&self.scales).enumerate().map(
            |(index, (ends, scale))| Segment {
                from: place(ends[0]),
                to: place(ends[1]),
                length: whole.length * scale,
                left,
                key: whole.key.child(index as u64),
                start: whole.start + index as f32 * share,
                share,
            },
        ));
    }

    #[inline]
    fn draw_piece(&self, segment: &Segment, sink: &mut dyn ShapeSink) {
        let ink = Ink::new((segment.start + segment.share / 2.0).into());
        sink.line(segment.from, segment.to, ink);
    }
}

impl Shapes for Generator {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        nested::draw(self, &self.roots(), lens, sink)
    }

    fn grain(&self) -> f64 {
        let mean = self.scales.iter().sum::<f64>() / self.scales.len() as f64;
        (self.initiator[1] - self.initiator[0]).norm() * mean.powi(self.depth as i32)
    }

    fn estimate(&self, lens: &Lens, meter: &mut Meter) {
        nested::estimate(self, &self.roots(), lens, meter);
    }
}

impl Figure for Generator {
    fn outline(&self, _: Camera) -> Vec<Point> {
        let enough = ENOUGH_FOR_OUTLINE.log(self.scales.len().max(2) as f64) as usize;
        let mut segments = self.sides(self.depth.min(enough)).collect::<Vec<_>>();
        let mut corners = hull::Gatherer::default();
        while let Some(segment) = segments.pop() {
            corners.add(segment.from);
            corners.add(segment.to);
            self.split(&segment, &mut segments);
        }
        corners.finish()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        figure::testing::{everything, figure, shapes},
        geometry::cross,
    };

    fn segments(settings: &[(&str, &str)]) -> Vec<Vec<Point>> {
        shapes(&*figure(&FAMILY, settings), &everything())
    }

    #[test]
    fn the_snowflake_encloses_the_area_of_its_series() {
        let flake = segments(&[("initiator", "polygon"), ("depth", "5")]);
        let area = flake.iter().map(|ends| cross(ends[1], ends[0])).sum::<f64>() / 2.0;
        let triangle = 0.75 * 3f64.sqrt();
        assert_eq!(flake.len(), 3 * 1024);
        assert!((area / triangle - (8.0 - 3.0 * (4.0f64 / 9.0).powi(5)) / 5.0).abs() < 1e-12);
    }

    #[test]
    fn the_apex_is_the_angle_between_four_equal_segments() {
        let four = segments(&[("apex", "90"), ("depth", "1")]);
        let along: Vec<Point> = four.iter().map(|ends| ends[1] - ends[0]).collect();
        assert!(along.iter().all(|side| (side.norm() * (2.0 + 2f64.sqrt()) - 1.0).abs() < 1e-12));
        assert!((along[1] / along[2] - Point::I).norm() < 1e-12);
    }

    #[test]
    fn flips_come_by_their_chance_and_stay_as_the_curve_deepens() {
        let [coarse, fine] =
            ["5", "6"].map(|depth| segments(&[("flip", "0.25"), ("depth", depth)]));
        assert!(
            coarse
                .iter()
                .zip(fine.chunks(4))
                .all(|(whole, parts)| (whole[0] - parts[0][0]).norm() < 1e-12)
        );
        let is_flipped = |parts: &&[Vec<Point>]| {
            cross(parts[0][1] - parts[0][0], parts[1][1] - parts[1][0]) < 0.0
        };
        // 256 of 1024, give or take four standard deviations.
        assert!(fine.chunks(4).filter(is_flipped).count().abs_diff(256) < 56);
    }
}
