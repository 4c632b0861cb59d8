//! The pixels of an escape-time field for one viewport.
//!
//! A probe of the scene's frame or anchor, the same at every picture size, settles `auto`
//! iterations and the scale of the colors.

use rayon::prelude::*;

use super::{EscapeTime, coloring::EscapeColoring, counter::Counter, formula::Escape};
use crate::{
    error::Result,
    figure::{Ink, Lens, Pixel, Place, Purpose, Sampler, Table, Tone},
    geometry::{Affine, Decimal, Frame, Point, Size, Viewport, point},
    job::Job,
};

const PROBE: Size = Size::new(32, 24);
/// The most iterations that `auto` chooses.
const MAX_AUTO: u32 = 1 << 22;
/// While nothing escapes, `auto` rises to at most this many times its first guess.
const MAX_BLIND_RISE: u32 = 64;
/// `auto` rises while more than this share of the probe escapes beyond it.
const LATE_SHARE: f64 = 0.006;
/// The step of the differences that estimate distance, in pixels.
const NUDGE: f64 = 1.0 / 16.0;

/// Computes an escape-time field's pixels for one viewport.
pub struct EscapeSampler {
    counter: Counter,
    offsets: Affine,
    coloring: EscapeColoring,
    purpose: Purpose,
    /// The width of the drawn boundary, in pixels.
    line: f64,
    tone: Tone,
    job: Job,
}

impl EscapeSampler {
    pub fn new(set: &EscapeTime, viewport: &Viewport, lens: &Lens) -> Result<Self> {
        let purpose = lens.purpose;
        let job = &lens.job;
        let frame = near_anchor(viewport, lens).unwrap_or(&viewport.frame);
        let probe = probe(frame, viewport);
        let offsets = viewport.offsets();
        let corners =
            [offsets.apply(Point::ZERO), offsets.apply(point(viewport.size.width as f64, 0.0))];
        let reach = probe.iter().chain(&corners).map(|offset| offset.norm()).fold(1.0, f64::max);
        let counter = |limit| Counter::new(set.dynamics, &set.orbits, viewport, reach, limit, job);
        let run = |counter: &Counter| -> Result<Vec<Escape>> {
            let rows: Result<Vec<_>> =
                probe.par_chunks(4 * PROBE.width).map(|rows| counter.escapes(rows)).collect();
            Ok(rows?.concat())
        };

        let guess = first_guess(frame);
        let given = set.iterations.or(lens.settled_detail.map(|limit| limit as u32));
        let mut limit = given.unwrap_or(guess);
        let (counter, escapes) = loop {
            let ahead = if given.is_some() { limit } else { 4 * limit };
            let mut counter = counter(ahead)?;
            let escapes = run(&counter)?;
            let share = |of: &dyn Fn(u32) -> bool| {
                escapes.iter().flatten().filter(|end| of(end.count)).count() as f64
                    / escapes.len() as f64
            };
            let is_blind = share(&|_| true) == 0.0 && limit < MAX_BLIND_RISE * guess;
            let wants_more = is_blind || share(&|count| count > limit) > LATE_SHARE;
            if given.is_some() || !wants_more || limit >= MAX_AUTO {
                counter.limit = limit;
                break (counter, escapes);
            }
            let factor = if share(&|count| count <= limit) < 0.5 { 4 } else { 2 };
            limit = (limit * factor).min(MAX_AUTO);
        };

        let mut counts: Vec<f32> =
            escapes.iter().flatten().map(|&end| set.dynamics.smooth(end) as f32).collect();
        counts.sort_by(f32::total_cmp);
        let line = (viewport.size.height as f64 / 900.0).max(0.5);
        let tone = set.coloring.tone(counts);
        Ok(Self { counter, offsets, coloring: set.coloring, purpose, line, tone, job: job.clone() })
    }

    /// The escapes of the pixels at these places, each moved by `nudge`.
    fn escapes(&self, places: &[Place], nudge: Point) -> Result<Vec<Escape>> {
        let offset = |&(column, row): &Place| {
            self.offsets.apply(point(column as f64 + 0.5, row as f64 + 0.5) + nudge)
        };
        self.counter.escapes(&places.iter().map(offset).collect::<Vec<_>>())
    }

    /// Each pixel's distance from the set, in pixels; none inside it.
    fn distances(&self, places: &[Place]) -> Result<Vec<Option<f64>>> {
        let dynamics = &self.counter.dynamics;
        let [here, right, below] = [Point::ZERO, point(NUDGE, 0.0), point(0.0, NUDGE)]
            .map(|nudge| self.escapes(places, nudge));
        let distance = |((here, right), below): ((Escape, Escape), Escape)| {
            Some(NUDGE * dynamics.distance(here?, right, below))
        };
        Ok(here?.into_iter().zip(right?).zip(below?).map(distance).collect())
    }

    /// The grid of whole counts, top row first, with 0 for an orbit that never escaped.
    pub fn write_counts(&self, size: Size, table: &mut dyn Table) -> Result<()> {
        for top in (0..size.height).step_by(64) {
            self.job.step(top as f64 / size.height as f64)?;
            let counted = (top..size.height.min(top + 64)).into_par_iter().map(|row| {
                let places: Vec<Place> = (0..size.width).map(|column| (column, row)).collect();
                self.escapes(&places, Point::ZERO)
            });
            for row in counted.collect::<Result<Vec<_>>>()? {
                let counts = row.iter().map(|end| end.map_or(0.0, |end| end.count.into()));
                table.row(&counts.collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }

    fn shade_by_distance(&self, distance: f64) -> Pixel {
        match self.purpose {
            Purpose::Measuring => Ink::new(1.0).covering(f32::from(distance > 0.5)),
            _ => Ink::INTERIOR.covering((1.0 - distance / (2.0 * self.line)).max(0.0) as f32),
        }
    }
}

impl Sampler for EscapeSampler {
    fn fill(&self, places: &[Place], out: &mut [Pixel]) -> Result<()> {
        // The edge that a small radius cuts is smooth, and no distance estimate sees it.
        if self.purpose == Purpose::Measuring && !self.counter.dynamics.is_true_escape() {
            for (pixel, escape) in out.iter_mut().zip(self.escapes(places, Point::ZERO)?) {
                *pixel = Ink::new(f64::from(escape.is_some())).covering(1.0);
            }
            return Ok(());
        }
        if self.purpose == Purpose::Measuring || self.coloring == EscapeColoring::Distance {
            let inside = match self.purpose {
                Purpose::Measuring => Ink::new(0.0).covering(1.0),
                _ => Ink::INTERIOR.covering(0.12),
            };
            for (pixel, distance) in out.iter_mut().zip(self.distances(places)?) {
                *pixel = distance.map_or(inside, |distance| self.shade_by_distance(distance));
            }
            return Ok(());
        }
        for (pixel, escape) in out.iter_mut().zip(self.escapes(places, Point::ZERO)?) {
            *pixel = match (escape, self.coloring) {
                (None, _) => Ink::INTERIOR.covering(1.0),
                (Some(_), EscapeColoring::Mono) => Pixel::BLANK,
                (Some(end), EscapeColoring::Bands) => Ink::new(end.count.into()).covering(1.0),
                (Some(end), _) => Ink::new(self.counter.dynamics.smooth(end)).covering(1.0),
            };
        }
        Ok(())
    }

    fn tone(&self) -> Tone {
        self.tone.clone()
    }

    fn detail(&self) -> Option<u64> {
        Some(self.counter.limit.into())
    }

    fn is_past_precision(&self, _: &Lens) -> bool {
        false
    }
}

/// A grid over the frame, as offsets from the center in pixels.
fn probe(frame: &Frame, viewport: &Viewport) -> Vec<Point> {
    let center = offset_of(frame, viewport);
    let height = (frame.height / viewport.pixel()).to_f64();
    let width = frame.width.map_or(1.5 * height, |width| (width / viewport.pixel()).to_f64());
    let to_plane = viewport.orientation.to_plane();
    let along = |index: usize, count: usize| (index as f64 + 0.5) / count as f64 - 0.5;
    let offset = |index: usize| {
        let (column, row) = (index / 4 % PROBE.width, index / (4 * PROBE.width) * 4 + index % 4);
        to_plane
            .linear(point(width * along(column, PROBE.width), height * along(row, PROBE.height)))
    };
    (0..PROBE.area()).map(|index| center + offset(index)).collect()
}

/// Iterations that suit most views of this depth.
fn first_guess(frame: &Frame) -> u32 {
    let decades = (-frame.height.log10()).max(0.0).ceil() as u32;
    500 + 250 * decades.min(16) + 10 * decades.saturating_sub(16)
}

/// The center of `frame` from that of the viewport, in pixels along the plane's axes.
fn offset_of(frame: &Frame, viewport: &Viewport) -> Point {
    let along =
        |own: &Decimal, from: &Decimal| ((own - from).to_wide() / viewport.pixel()).to_f64();
    point(along(&frame.x, &viewport.frame.x), along(&frame.y, &viewport.frame.y))
}

/// The lens's anchor, unless it is so far away or so large that the view's orbits cannot reach it.
fn near_anchor<'a>(viewport: &Viewport, lens: &'a Lens) -> Option<&'a Frame> {
    let anchor = lens.anchor.as_ref()?;
    let size =
        (anchor.height.max(anchor.width.unwrap_or(anchor.height)) / viewport.pixel()).to_f64();
    let allowed = 100.0 * viewport.middle().norm() * viewport.orientation.distortion();
    (size + offset_of(anchor, viewport).norm() <= allowed).then_some(anchor)
}
