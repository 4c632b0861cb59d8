//! Plain depth-first expansion, for systems whose occurrences of a symbol differ: stochastic
//! ones, and those that step along both of Fractint's headings. It costs the length of the word.

use std::sync::Arc;

use super::{
    super::DEPTH,
    grammar::{Grammar, Token},
    turtle::{Command, Pen, Turtle},
};
use crate::{
    error::Result,
    figure::{
        Drawing, Figure, Ink, Lens, Meter, ShapeSink, Shapes, Tone, random::RandomKey,
        theory::amount,
    },
    geometry::{Camera, Point, hull},
    job::Job,
};

pub const MAX_VISITS: f64 = 3e8;
const SAMPLE_SIZE: f64 = 2000.0;

/// The figure of a system that is expanded anew for each drawing.
pub struct Walk {
    expansion: Expansion,
    /// Turns and scales the turtle's own coordinates.
    stride: Point,
    outline: Vec<Point>,
    segments: f64,
    length: f64,
    /// Some of the segments, evenly spread, from which the work of drawing all is estimated.
    sample: Vec<[Point; 2]>,
    visits: f64,
}

impl Walk {
    pub fn new(
        grammar: Arc<Grammar>,
        depth: usize,
        facing: Point,
        seed: u64,
        job: &Job,
    ) -> Result<Self> {
        let expected = grammar.expected(depth);
        let visits = expected.visits;
        if visits > MAX_VISITS || visits.is_nan() {
            return Err(DEPTH.error(
                format!("the word would have about {} symbols", amount(visits)),
                format!("lower the depth until that is under {MAX_VISITS:e}"),
            ));
        }
        let expansion = Expansion { grammar, depth, key: RandomKey::new(seed) };
        let mut corners = hull::Gatherer::default();
        let mut sample = Vec::new();
        let mut segments = 0.0;
        let mut length = 0.0;
        let spacing = (expected.segments / SAMPLE_SIZE).max(1.0);
        expansion.run(job, |from, to, _| {
            corners.add(from);
            corners.add(to);
            if segments >= spacing * sample.len() as f64 {
                sample.push([from, to]);
            }
            segments += 1.0;
            length += (to - from).norm_sqr().sqrt();
        })?;
        let corners = corners.finish();
        let diameter = hull::diameter(&corners);
        if !(length.is_finite() && diameter.is_normal()) {
            return Err(
                DEPTH.error("it draws nothing of any finite size", "change the depth or the seed")
            );
        }
        let stride = facing / diameter;
        let outline = corners.iter().map(|corner| corner * stride).collect();
        Ok(Self { expansion, stride, outline, segments, length, sample, visits })
    }
}

/// A system with its depth and its seed: all that decides its word.
struct Expansion {
    grammar: Arc<Grammar>,
    depth: usize,
    key: RandomKey,
}

impl Expansion {
    fn run(&self, job: &Job, mut segment: impl FnMut(Point, Point, Pen)) -> Result<()> {
        let mut turtle = Turtle::new(false);
        let mut saved = Vec::new();
        turtle.pen = Pen::FIRST;
        let mut words = vec![(self.grammar.axiom.iter().enumerate(), self.key)];
        let mut visits = 0u32;
        while let Some((tokens, key)) = words.last_mut() {
            let key = *key;
            match tokens.next() {
                None => drop(words.pop()),
                Some((_, Token::Save)) => saved.push(turtle),
                Some((_, Token::Restore)) => turtle = saved.pop().unwrap_or(turtle),
                Some((place, Token::Symbol(id))) => {
                    let symbol = &self.grammar.symbols[*id];
                    let key = key.child(place as u64);
                    if words.len() <= self.depth
                        && let Some(word) = symbol.replacement(key)
                    {
                        words.push((word.iter().enumerate(), key));
                        continue;
                    }
                    let from = turtle.at;
                    turtle.act(symbol.command);
                    if let Command::Draw(_) = symbol.command {
                        segment(from, turtle.at, turtle.pen);
                    }
                }
            }
            visits += 1;
            if visits.is_multiple_of(4096) {
                job.check()?;
                // A lucky run of choices can go far beyond the mean.
                if f64::from(visits) > 4.0 * MAX_VISITS {
                    return Err(DEPTH.error("this seed makes too long a word", "lower the depth"));
                }
            }
        }
        Ok(())
    }
}

impl Shapes for Walk {
    fn draw(&self, lens: &Lens, sink: &mut dyn ShapeSink) -> Result<()> {
        let tone = self.tone();
        let mut drawn = 0.5;
        self.expansion.run(&lens.job, |from, to, pen| {
            let ink =
                if let Tone::Indexed = tone { pen.ink() } else { Ink::new(drawn / self.segments) };
            sink.line(from * self.stride, to * self.stride, ink);
            drawn += 1.0;
        })
    }

    fn grain(&self) -> f64 {
        self.length / self.segments * self.stride.norm()
    }

    fn estimate(&self, _: &Lens, meter: &mut Meter) {
        meter.go_through(self.visits);
        meter.weigh(self.segments / self.sample.len() as f64);
        for [from, to] in &self.sample {
            meter.line(from * self.stride, to * self.stride, Ink::INTERIOR);
        }
    }

    fn tone(&self) -> Tone {
        self.expansion.grammar.tone()
    }
}

impl Figure for Walk {
    fn outline(&self, _: Camera) -> Vec<Point> {
        self.outline.clone()
    }

    fn drawing(&self) -> Drawing<'_> {
        Drawing::Shapes(self)
    }
}
