//! A coarse look at a view, which settles `auto` iterations and the scale of the colors.
//!
//! It covers the scene's frame or anchor, and is the same at every picture size.

use rayon::prelude::*;

use super::{
    EscapeTime, MAX_ITERATIONS, counter::Counter, course::Ending, formula::Fate,
    reference::MAX_LENGTH,
};
use crate::{
    error::Result,
    figure::Lens,
    geometry::{Decimal, Frame, Point, Size, Viewport, point},
};

const GRID: Size = Size::new(32, 24);
/// The most steps of a pixel that `auto` chooses, where a period of a minibrot is one step.
const MAX_AUTO: u64 = 1 << 22;
/// The most periods that it chooses where each takes many steps.
const MAX_AUTO_PERIODS: u64 = 1024;
/// While nothing escapes, `auto` rises to this many times its first guess. Then it sends scouts.
const MAX_BLIND_RISE: u64 = 64;
/// One point of the probe in so many is a scout. They fall in different rows and columns.
const SCOUT_SPACING: usize = 17;
/// `auto` rises while more than this share of the probe escapes beyond it.
const LATE_SHARE: f64 = 0.006;

/// The points at which a view is probed.
pub struct Probe<'a> {
    set: &'a EscapeTime,
    viewport: &'a Viewport,
    lens: &'a Lens,
    pub frame: &'a Frame,
    /// As offsets from the center, in pixels.
    pub points: Vec<Point>,
}

impl<'a> Probe<'a> {
    pub fn new(set: &'a EscapeTime, viewport: &'a Viewport, lens: &'a Lens) -> Self {
        let frame = near_anchor(viewport, lens).unwrap_or(&viewport.frame);
        Self { set, viewport, lens, frame, points: grid(frame, viewport) }
    }

    /// A counter for the view with this limit, and the fates of the probe.
    pub fn with_limit(&self, limit: u64) -> Result<(Counter, Vec<Fate>)> {
        let counter = self.counter(limit)?;
        let fates = self.fates(&counter)?;
        Ok((counter, fates))
    }

    /// A counter with a limit past which few orbits escape, and the fates of the probe, which look
    /// four times as far.
    pub fn with_auto_limit(&self) -> Result<(Counter, Vec<Fate>)> {
        let guess = first_guess(self.frame);
        let mut limit = guess;
        let mut counter = self.counter(4 * limit)?;
        loop {
            let fates = self.fates(&counter)?;
            let counts = || fates.iter().filter_map(Fate::escape).map(|end| end.count);
            let share = |count: usize| count as f64 / fates.len() as f64;
            let late = share(counts().filter(|&count| count > limit).count());
            let early = share(counts().count()) - late;
            let is_blind = counts().next().is_none();
            let wanted = if is_blind && limit >= MAX_BLIND_RISE * guess {
                self.scout(&mut counter, &fates)?.unwrap_or(limit)
            } else if is_blind || late > LATE_SHARE {
                limit * if early < 0.5 { 4 } else { 2 }
            } else {
                limit
            };
            let next = wanted.min(most_affordable(&counter));
            if next <= limit {
                counter.set_limit(limit);
                return Ok((counter, fates));
            }
            limit = next;
            counter.set_limit(4 * limit);
            if counter.limit() < 4 * limit {
                counter = self.counter(4 * limit)?;
            }
        }
    }

    /// The least count of a few points that are followed as far as can be afforded, for a view in
    /// which nothing has escaped so far. This may replace `counter` with one that reaches farther.
    fn scout(&self, counter: &mut Counter, fates: &[Fate]) -> Result<Option<u64>> {
        if !fates.iter().any(|fate| matches!(fate, Fate::Undecided)) {
            return Ok(None);
        }
        if let Some((Ending::Limit, _)) = counter.ending() {
            match self.counter(MAX_LENGTH + 1) {
                Ok(farther) => *counter = farther,
                // An orbit that is too long is only a reason to look no farther.
                Err(_) => return self.lens.job.check().map(|()| None),
            }
        }
        counter.set_limit(most_affordable(counter));
        let scouts: Vec<Point> = self.points.iter().copied().step_by(SCOUT_SPACING).collect();
        let fates: Vec<Fate> = counter.fates(&scouts)?;
        Ok(fates.iter().filter_map(Fate::escape).map(|end| end.count.next_power_of_two()).min())
    }

    /// A counter that reaches both the probe and the view.
    fn counter(&self, limit: u64) -> Result<Counter> {
        let Self { set, viewport, lens, .. } = self;
        let corners = [Point::ZERO, point(viewport.size.width as f64, 0.0)]
            .map(|corner| viewport.offsets().apply(corner));
        let reach =
            self.points.iter().chain(&corners).map(|offset| offset.norm()).fold(1.0, f64::max);
        Counter::new(set.dynamics, &set.orbits, viewport, reach, limit, &lens.job)
    }

    fn fates(&self, counter: &Counter) -> Result<Vec<Fate>> {
        let strips = self.points.par_chunks(4 * GRID.width).map(|strip| counter.fates(strip));
        Ok(strips.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// The highest limit that `auto` may choose for the view of `counter`.
fn most_affordable(counter: &Counter) -> u64 {
    let most = match counter.ending() {
        Some((Ending::Minibrot(_), period)) => MAX_AUTO * period,
        Some((Ending::Restart, period)) => MAX_AUTO_PERIODS * period,
        _ => 0,
    };
    most.clamp(MAX_AUTO, MAX_ITERATIONS / 4)
}

/// A grid over the frame, as offsets from the center in pixels.
fn grid(frame: &Frame, viewport: &Viewport) -> Vec<Point> {
    let center = offset_of(frame, viewport);
    let height = (frame.height / viewport.pixel()).to_f64();
    let width = frame.width.map_or(1.5 * height, |width| (width / viewport.pixel()).to_f64());
    let to_plane = viewport.orientation.to_plane();
    let along = |index: usize, count: usize| (index as f64 + 0.5) / count as f64 - 0.5;
    let offset = |index: usize| {
        let (column, row) = (index / 4 % GRID.width, index / (4 * GRID.width) * 4 + index % 4);
        to_plane.linear(point(width * along(column, GRID.width), height * along(row, GRID.height)))
    };
    (0..GRID.area()).map(|index| center + offset(index)).collect()
}

/// Iterations that suit most views of this depth.
fn first_guess(frame: &Frame) -> u64 {
    let decades = (-frame.height.log10()).max(0.0).ceil() as u64;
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
