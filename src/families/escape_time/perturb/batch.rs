//! One batch of pixels on its way along the tracks: when it jumps, splits, is rebased and ends.

use fearless_simd::prelude::*;

use super::{
    Entry, Perturbed, Start, Track,
    offsets::{BatchLanes, LARGE, Offsets, Stepper, VECTORS},
};
use crate::{
    error::Result,
    families::escape_time::{
        formula::{Fate, Orbit},
        lanes::{Lanes, set_bits},
        linear::{MIN_EXPONENT, Scaled, scale},
    },
    geometry::{Point, Wide},
};

/// Squared sizes this far below the greatest would soon underflow under a shared exponent.
const NEGLIGIBLE: f64 = 1e-60;
/// An orbit is in a cycle if it comes back this near to an earlier point, beside its distance from
/// zero. Jumps are only a little more exact than that.
const CYCLE_TOLERANCE: f64 = 1e-10;

/// What has become of the pixels that have left their batches.
pub struct Outcomes<'a, const N: usize> {
    pub released: Vec<(usize, Orbit<N>)>,
    pub fates: &'a mut [Fate<N>],
}

/// Where the pixels of a batch are.
#[derive(Clone, Copy)]
struct Position<'a, S: Simd, const N: usize> {
    track: Track<'a>,
    /// The place on the track, and the steps taken since the start.
    place: usize,
    steps: u64,
    offsets: Offsets<S, N>,
}

impl<S: Simd, const N: usize> Position<'_, S, N> {
    #[inline(always)]
    fn point(&self) -> Scaled {
        self.track.points[self.place]
    }

    #[inline(always)]
    fn advance(&mut self, steps: usize) {
        self.place += steps;
        self.steps += steps as u64;
    }
}

/// The points at which a batch once passed zero, for Brent's cycle detection.
#[derive(Clone, Copy)]
struct Checkpoint<S: Simd> {
    points: BatchLanes<S>,
    exponent: i32,
    /// The steps after which it is replaced; 0 while there is none.
    expiry: u64,
}

/// Neighboring pixels that are stepped together, at one place on one reference orbit.
#[derive(Clone, Copy)]
pub struct Batch<'a, S: Simd, const SQUARE: bool, const N: usize> {
    stepper: Stepper<'a, S, SQUARE>,
    at: Position<'a, S, N>,
    checkpoint: Checkpoint<S>,
    starts: &'a [Start<N>],
    /// The steps after which every pixel has reached the limit.
    max_steps: u64,
    /// A bit for each pixel still followed.
    live: u64,
}

impl<'a, S: Simd, const SQUARE: bool, const N: usize> Batch<'a, S, SQUARE, N> {
    const LEN: usize = Lanes::<S>::LEN;
    pub const SIZE: usize = VECTORS * Self::LEN;

    #[inline(always)]
    pub fn new(
        simd: S,
        shared: &'a Perturbed<'a>,
        starts: &'a [Start<N>],
        entry: Entry<'a>,
    ) -> Self {
        let Entry { track, place, exponent } = entry;
        let zero = Lanes::splat(simd, Point::ZERO);
        let mut offsets =
            Offsets { values: [zero; VECTORS], tangents: [[zero; N]; VECTORS], exponent };
        let mut constants = [zero; VECTORS];
        let mut least_count = u64::MAX;
        let mut square_reach: f64 = 0.0;
        for (number, start) in starts.iter().enumerate() {
            let (index, lane) = (number / Self::LEN, number % Self::LEN);
            constants[index].set(lane, start.pixel);
            offsets.values[index].set(lane, start.offset);
            for axis in 0..N {
                offsets.tangents[index][axis].set(lane, start.tangents[axis]);
            }
            least_count = least_count.min(start.count);
            square_reach = square_reach.max(start.pixel.norm_sqr());
        }
        Self {
            stepper: Stepper { simd, shared, constants, reach: square_reach.sqrt() },
            at: Position { track, place, steps: 0, offsets },
            checkpoint: Checkpoint { points: [zero; VECTORS], exponent, expiry: 0 },
            starts,
            max_steps: shared.limit.saturating_sub(least_count),
            live: (1 << starts.len()) - 1,
        }
    }

    /// Steps the batch until every pixel has left it. Parts that split off are added to `others`.
    #[inline(always)]
    pub fn iterate(mut self, others: &mut Vec<Self>, outcomes: &mut Outcomes<N>) -> Result<()> {
        loop {
            self.stepper.shared.job.check()?;
            self.release(outcomes);
            if self.live == 0 || self.at.steps >= self.max_steps {
                self.end(self.live, Fate::Undecided, outcomes);
                return Ok(());
            }
            let mut greatest = self.normalize(others);
            // Nothing escapes or grows large during a jump.
            let jumps = self.at.track.jumps;
            while let Some((jump, steps)) = jumps.longest(self.at.place, self.at.offsets.exponent) {
                self.stepper.jump(&mut self.at.offsets, jump);
                self.at.advance(steps);
                greatest = self.normalize(others);
            }
            let (track, place) = (self.at.track, self.at.place);
            if place == track.points.len() - 1 || self.must_rebase(others) {
                self.rebase(outcomes);
            } else if self.stepper.is_plain(track.points[place]) {
                let steps = self.stepper.steps(&mut self.at.offsets, track, place, greatest);
                self.at.advance(steps);
            } else {
                self.stepper.step_near_zero(&mut self.at.offsets, track.points[place]);
                self.at.advance(1);
            }
        }
    }

    /// Makes the greatest offset just less than 1, and splits off those that are negligible beside
    /// it. Returns its size.
    #[inline(always)]
    fn normalize(&mut self, others: &mut Vec<Self>) -> f64 {
        let simd = self.stepper.simd;
        let zero = Lanes::splat(simd, Point::ZERO);
        let mut sizes = [zero.x; VECTORS];
        let mut greatest = zero.x;
        for (index, size) in sizes.iter_mut().enumerate() {
            let live = S::mask64s::from_bitmask(simd, self.live >> (index * Self::LEN));
            let values = &mut self.at.offsets.values[index];
            *values = values.or_else(live, zero);
            *size = values.norm_sqr();
            greatest = greatest.max(*size);
        }
        let greatest = greatest.reduce_max();
        let mut negligible = 0;
        for (index, size) in sizes.iter().enumerate() {
            negligible |= size.simd_lt(greatest * NEGLIGIBLE).to_bitmask() << (index * Self::LEN);
        }
        self.split_off(negligible, others);
        if greatest > 0.0 {
            let shift = (Wide::from(greatest).exponent().max(-1023) >> 1) + 1;
            self.at.offsets.rescale(self.at.offsets.exponent + shift);
            greatest.sqrt() * Wide::power_of_two(-shift)
        } else {
            self.at.offsets.exponent = MIN_EXPONENT;
            0.0
        }
    }

    /// Moves the pixels in `lanes` to a batch of their own.
    #[inline(always)]
    fn split_off(&mut self, lanes: u64, others: &mut Vec<Self>) {
        if lanes & self.live != 0 {
            others.push(Self { live: lanes & self.live, ..*self });
            self.live &= !lanes;
        }
    }

    /// Gives the pixels in `lanes` their fate.
    #[inline(always)]
    fn end(&mut self, lanes: u64, fate: Fate<N>, outcomes: &mut Outcomes<N>) {
        for lane in set_bits(lanes & self.live) {
            outcomes.fates[self.starts[lane].index] = fate;
        }
        self.live &= !lanes;
    }

    /// Lets go of the pixels with large offsets, and of those that have just escaped.
    #[inline(always)]
    fn release(&mut self, outcomes: &mut Outcomes<N>) {
        let radius = self.stepper.shared.dynamics.radius;
        let reference = Lanes::splat(self.stepper.simd, self.at.point().in_units(0));
        let unit = scale(self.at.offsets.exponent);
        let large = Wide::power_of_two(2 * (LARGE - self.at.offsets.exponent));
        let mut inside = 0;
        let mut small = 0;
        for (index, offsets) in self.at.offsets.values.iter().enumerate() {
            let z = offsets.scale_add(unit, reference);
            inside |= z.norm_sqr().simd_le(radius * radius).to_bitmask() << (index * Self::LEN);
            small |= offsets.norm_sqr().simd_le(large).to_bitmask() << (index * Self::LEN);
        }
        for lane in set_bits(self.live & !(inside & small)) {
            outcomes.released.push((self.starts[lane].index, self.orbit(lane)));
        }
        self.live &= inside & small;
    }

    /// The orbit of one pixel in doubles.
    #[inline(always)]
    fn orbit(&self, number: usize) -> Orbit<N> {
        let at = &self.at;
        let shared = self.stepper.shared;
        let start = &self.starts[number];
        let (index, lane) = (number / Self::LEN, number % Self::LEN);
        let unit = scale(at.offsets.exponent);
        Orbit {
            z: at.point().in_units(0) + at.offsets.values[index].get(lane) * unit,
            c: shared.c + start.pixel * scale(shared.constants_exponent()),
            count: start.count + at.steps,
            tangents: std::array::from_fn(|axis| at.offsets.tangents[index][axis].get(lane) * unit),
        }
    }

    /// Whether some pixel is much nearer to zero than to the reference. If so, those that are much
    /// nearer to the reference are split off.
    #[inline(always)]
    fn must_rebase(&mut self, others: &mut Vec<Self>) -> bool {
        let point = self.at.point();
        let exponent = self.at.offsets.exponent;
        if !point.is_near_zero() || point.exponent > exponent + 1 || point.z == Point::ZERO {
            return false;
        }
        let reference = Lanes::splat(self.stepper.simd, point.in_units(exponent));
        let mut must_rebase = 0;
        let mut must_stay = 0;
        for (index, offsets) in self.at.offsets.values.iter().enumerate() {
            let from_reference = offsets.norm_sqr();
            let from_zero = offsets.scale_add(1.0, reference).norm_sqr();
            must_rebase |=
                from_zero.simd_lt(from_reference * 0.25).to_bitmask() << (index * Self::LEN);
            must_stay |=
                from_zero.simd_gt(from_reference * 64.0).to_bitmask() << (index * Self::LEN);
        }
        let must_rebase = must_rebase & self.live != 0;
        if must_rebase {
            self.split_off(must_stay, others);
        }
        must_rebase
    }

    /// Moves to the start of the critical orbit, and ends the pixels that have been here before.
    #[inline(always)]
    fn rebase(&mut self, outcomes: &mut Outcomes<N>) {
        let point = self.at.point();
        let offsets = &mut self.at.offsets;
        offsets.rescale(offsets.exponent.max(point.exponent));
        let reference = Lanes::splat(self.stepper.simd, point.in_units(offsets.exponent));
        let to_units = Wide::power_of_two(self.checkpoint.exponent - offsets.exponent);
        let mut repeating = 0;
        for (index, z) in offsets.values.iter_mut().enumerate() {
            *z = z.scale_add(1.0, reference);
            let drift = self.checkpoint.points[index].scale_add(-to_units, *z).norm_sqr();
            let allowed = z.norm_sqr() * (CYCLE_TOLERANCE * CYCLE_TOLERANCE);
            repeating |= drift.simd_le(allowed).to_bitmask() << (index * Self::LEN);
        }
        let Offsets { values: points, exponent, .. } = *offsets;
        // Far from zero, the offsets are lost in the rounding of the point.
        if self.checkpoint.expiry > 0 && point.is_near_zero() {
            self.end(repeating, Fate::Inside, outcomes);
        }
        if self.at.steps >= self.checkpoint.expiry {
            let expiry = self.at.steps + self.at.steps / 2 + 1;
            self.checkpoint = Checkpoint { points, exponent, expiry };
        }
        self.at.track = self.stepper.shared.critical;
        self.at.place = 0;
    }
}
