//! Following pixels as offsets from a reference orbit, a batch of neighbors at a time.
//!
//! A batch shares its place on the reference and one exponent, so its steps and jumps are plain
//! vector arithmetic at any depth. When an orbit passes nearer to zero than to the reference, its
//! offset is rebased onto the critical orbit, which prevents glitches (Zhuoran's method); where
//! neighbors disagree about that, the batch splits. A pixel whose offset has grown large enough
//! for doubles to tell it from its neighbors is released to direct iteration.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch, prelude::*};

use super::{
    formula::{Dynamics, Formula, Lanes, Orbit, Plane, set_bits},
    jumps::{Jump, Jumps, MIN_STEPS, scale},
    reference::{Reference, Scaled},
};
use crate::{
    error::Result,
    geometry::{Affine, Point, Wide},
    job::Job,
};

const VECTORS: usize = 4;
/// Offsets above 2 to this power are released.
const LARGE: i32 = -10;
/// Squared sizes this far below the greatest would soon underflow under a shared exponent.
const NEGLIGIBLE: f64 = 1e-60;

/// A reference orbit together with its table of jumps.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub reference: &'a Reference,
    pub jumps: &'a Jumps,
}

/// The reference orbits and settings with which the pixels of a deep view are followed.
pub struct Perturbed<'a> {
    pub dynamics: &'a Dynamics,
    /// The orbit of a point near the pixels, and that of zero.
    pub first: Track<'a>,
    pub critical: Track<'a>,
    /// Their c, to double precision.
    pub c: Point,
    /// The pixels are given in units of 2 to this power.
    pub unit: i32,
    pub limit: u32,
    pub level: Level,
    pub job: &'a Job,
}

impl Perturbed<'_> {
    /// The orbits of `pixels`, each with its index, as far as doubles cannot follow them. Those
    /// that reach the limit first are left out.
    pub fn release(&self, pixels: &[Point]) -> Result<Vec<(usize, Orbit)>> {
        if self.dynamics.is_plain_square() {
            dispatch!(self.level, simd => self.run::<_, true>(simd, pixels))
        } else {
            dispatch!(self.level, simd => self.run::<_, false>(simd, pixels))
        }
    }

    #[inline(always)]
    fn run<S: Simd, const SQUARE: bool>(
        &self,
        simd: S,
        pixels: &[Point],
    ) -> Result<Vec<(usize, Orbit)>> {
        let mut released = Vec::with_capacity(pixels.len());
        let mut batches = Vec::new();
        let size = VECTORS * Lanes::<S>::LEN;
        for (number, pixels) in pixels.chunks(size).enumerate() {
            batches.push(Batch::<S, SQUARE>::new(simd, self, pixels, number * size));
            while let Some(batch) = batches.pop() {
                batch.iterate(&mut batches, &mut released)?;
            }
        }
        Ok(released)
    }
}

/// One complex number for each pixel of a batch.
type BatchLanes<S> = [Lanes<S>; VECTORS];

/// Neighboring pixels that are stepped together, at one place on one reference orbit.
#[derive(Clone, Copy)]
struct Batch<'a, S: Simd, const SQUARE: bool> {
    simd: S,
    shared: &'a Perturbed<'a>,
    track: Track<'a>,
    /// The place on the track, and the steps taken in all.
    place: usize,
    count: usize,
    /// δ in units of 2^`exponent`, and δc in the units of the pixels.
    offsets: BatchLanes<S>,
    exponent: i32,
    constants: BatchLanes<S>,
    /// The index of the first pixel, and a bit for each one still followed.
    first: usize,
    live: u64,
}

impl<'a, S: Simd, const SQUARE: bool> Batch<'a, S, SQUARE> {
    const LEN: usize = Lanes::<S>::LEN;

    #[inline(always)]
    fn new(simd: S, shared: &'a Perturbed<'a>, pixels: &[Point], first: usize) -> Self {
        let zero = [Lanes::splat(simd, Point::ZERO); VECTORS];
        let mut offsets = zero;
        for (lane, &pixel) in pixels.iter().enumerate() {
            offsets[lane / Self::LEN].set(lane % Self::LEN, pixel);
        }
        let (place, constants) = match shared.dynamics.plane {
            Plane::Parameter { .. } => (1, offsets),
            Plane::Julia { .. } => (0, zero),
        };
        let track = shared.first;
        let exponent = shared.unit;
        let live = (1 << pixels.len()) - 1;
        Self { simd, shared, track, place, count: place, offsets, exponent, constants, first, live }
    }

    /// Steps the batch until every pixel is released or reaches the limit. Parts that split off are
    /// added to `others`.
    #[inline(always)]
    fn iterate(mut self, others: &mut Vec<Self>, released: &mut Vec<(usize, Orbit)>) -> Result<()> {
        let mut before = self;
        loop {
            self.shared.job.check()?;
            let last = self.track.reference.points.len() - 1;
            self.normalize(others);
            self.release(&before, self.place == last, released);
            if self.live == 0 || self.count >= self.shared.limit as usize {
                return Ok(());
            }
            before = self;
            if let Some((jump, steps)) = self.track.jumps.longest(self.place, self.exponent) {
                self.jump(jump, steps);
                // Nothing escapes during a jump, so there is no need to go back behind it.
                before = self;
            } else if self.track.reference.points[self.place].exponent < 0 {
                self.rebase(others);
                self.step_near_zero();
            } else {
                self.steps((self.place / MIN_STEPS * MIN_STEPS + MIN_STEPS).min(last));
            }
        }
    }

    /// Makes the greatest offset just less than 1, and splits off those that are negligible beside
    /// it.
    #[inline(always)]
    fn normalize(&mut self, others: &mut Vec<Self>) {
        let mut sizes = [self.offsets[0].x; VECTORS];
        let mut greatest = S::f64s::splat(self.simd, 0.0);
        for (index, size) in sizes.iter_mut().enumerate() {
            let live = S::mask64s::from_bitmask(self.simd, self.live >> (index * Self::LEN));
            let zero = Lanes::splat(self.simd, Point::ZERO);
            self.offsets[index] = self.offsets[index].or_else(live, zero);
            *size = self.offsets[index].norm_sqr();
            greatest = greatest.max(size.simd_lt(1e300).select(*size, zero.x));
        }
        let greatest = greatest.reduce_max();
        let mut negligible = 0;
        for (index, size) in sizes.iter().enumerate() {
            negligible |= size.simd_lt(greatest * NEGLIGIBLE).to_bitmask() << (index * Self::LEN);
        }
        self.split_off(negligible, others);
        if greatest > 0.0 {
            let shift = (Wide::from(greatest).exponent().max(-1023) >> 1) + 1;
            self.rescale(self.exponent + shift);
        } else {
            self.exponent = Scaled::MIN_EXPONENT;
        }
    }

    #[inline(always)]
    fn rescale(&mut self, exponent: i32) {
        let factor = scale(self.exponent - exponent);
        for offsets in &mut self.offsets {
            *offsets = offsets.scaled(factor);
        }
        self.exponent = exponent.max(Scaled::MIN_EXPONENT);
    }

    /// Moves the pixels in `lanes` to a batch of their own.
    #[inline(always)]
    fn split_off(&mut self, lanes: u64, others: &mut Vec<Self>) {
        if lanes & self.live != 0 {
            others.push(Self { live: lanes & self.live, ..*self });
            self.live &= !lanes;
        }
    }

    /// Lets go of the pixels with large offsets, or of `all`. One that has escaped since the batch
    /// was at `before` starts from there, so that its count comes out exact.
    #[inline(always)]
    fn release(&mut self, before: &Self, all: bool, released: &mut Vec<(usize, Orbit)>) {
        let radius = self.shared.dynamics.radius;
        let reference =
            Lanes::splat(self.simd, self.track.reference.points[self.place].in_units(0));
        let unit = scale(self.exponent);
        let large = Wide::power_of_two(2 * (LARGE - self.exponent));
        let mut inside = 0;
        let mut small = 0;
        for (index, offsets) in self.offsets.iter().enumerate() {
            let z = offsets.scale_add(unit, reference);
            inside |= z.norm_sqr().simd_le(radius * radius).to_bitmask() << (index * Self::LEN);
            small |= offsets.norm_sqr().simd_lt(large).to_bitmask() << (index * Self::LEN);
        }
        let staying = if all { 0 } else { inside & small };
        for lane in set_bits(self.live & !staying) {
            let from = if inside >> lane & 1 == 1 { &*self } else { before };
            released.push((self.first + lane, from.orbit(lane)));
        }
        self.live &= staying;
    }

    #[inline(always)]
    fn orbit(&self, lane: usize) -> Orbit {
        let get = |block: &BatchLanes<S>| block[lane / Self::LEN].get(lane % Self::LEN);
        Orbit {
            z: self.track.reference.points[self.place].in_units(0)
                + get(&self.offsets) * scale(self.exponent),
            c: self.shared.c + get(&self.constants) * scale(self.shared.unit),
            count: self.count as u32,
        }
    }

    #[inline(always)]
    fn jump(&mut self, jump: &Jump, steps: usize) {
        let exponent =
            (jump.a.exponent + self.exponent).max(jump.b.exponent + self.constants_exponent());
        let a = jump.a.in_units(exponent - self.exponent);
        let b = jump.b.in_units(exponent - self.constants_exponent());
        for (offsets, constants) in self.offsets.iter_mut().zip(self.constants) {
            *offsets = transform(&a, *offsets).scale_add(1.0, transform(&b, constants));
        }
        self.exponent = exponent;
        self.advance(steps);
    }

    #[inline(always)]
    fn constants_exponent(&self) -> i32 {
        if let Plane::Julia { .. } = self.shared.dynamics.plane {
            4 * Scaled::MIN_EXPONENT
        } else {
            self.shared.unit
        }
    }

    #[inline(always)]
    fn advance(&mut self, steps: usize) {
        self.place += steps;
        self.count += steps;
    }

    /// Steps on to point `end` of the track, or to the first point near zero.
    #[inline(always)]
    fn steps(&mut self, end: usize) {
        self.rescale(self.exponent.max(self.constants_exponent()));
        let mut offsets = self.offsets;
        let mut constants = self.constants;
        for constants in &mut constants {
            *constants = constants.scaled(scale(self.constants_exponent() - self.exponent));
        }
        let mut steps = 0;
        for point in &self.track.reference.points[self.place..end] {
            if point.exponent < 0 {
                break;
            }
            for index in 0..VECTORS {
                offsets[index] =
                    self.difference(point.z, offsets[index], self.exponent, constants[index]);
            }
            steps += 1;
        }
        self.offsets = offsets;
        self.advance(steps);
    }

    /// One step in units that suit a reference point too small for a double's powers.
    #[inline(always)]
    fn step_near_zero(&mut self) {
        let point = self.track.reference.points[self.place];
        let unit = point.exponent.max(self.exponent);
        let powered = self.exponent + unit * (self.shared.dynamics.power as i32 - 1);
        let exponent = powered.max(self.constants_exponent()).max(Scaled::MIN_EXPONENT);
        let zero = Lanes::splat(self.simd, Point::ZERO);
        for index in 0..VECTORS {
            let change = self.difference(
                point.in_units(unit),
                self.offsets[index],
                self.exponent - unit,
                zero,
            );
            let constants =
                self.constants[index].scaled(scale(self.constants_exponent() - exponent));
            self.offsets[index] = change.scale_add(scale(powered - exponent), constants);
        }
        self.exponent = exponent;
        self.advance(1);
    }

    /// f(Z + δ) − f(Z) + `term` without cancellation, where δ is `offsets` · 2^`exponent`, as
    /// are the term and the result.
    #[inline(always)]
    fn difference(
        &self,
        reference: Point,
        offsets: Lanes<S>,
        exponent: i32,
        term: Lanes<S>,
    ) -> Lanes<S> {
        if SQUARE {
            let sum = offsets.scale_add(scale(exponent), Lanes::splat(self.simd, reference * 2.0));
            return sum.mul_add(offsets, term);
        }
        let Dynamics { formula, power, .. } = *self.shared.dynamics;
        let folded = match formula {
            Formula::Mandelbrot => offsets,
            Formula::Tricorn => Lanes { y: -offsets.y, ..offsets },
            Formula::BurningShip => Lanes {
                x: change_of_abs::<S>(reference.re, offsets.x, exponent),
                y: change_of_abs::<S>(reference.im, offsets.y, exponent),
            },
        };
        // zᵖ − Zᵖ = (z − Z)(zᵖ⁻¹ + zᵖ⁻²Z + … + Zᵖ⁻¹)
        let reference = formula.fold(reference);
        let z = folded.scale_add(scale(exponent), Lanes::splat(self.simd, reference));
        let mut sum = Lanes::splat(self.simd, Point::ONE);
        let mut raised = Point::ONE;
        for _ in 1..power {
            raised *= reference;
            sum = sum.mul_add(z, Lanes::splat(self.simd, raised));
        }
        sum.mul_add(folded, term)
    }

    /// Moves to the start of the critical orbit if some pixel is much nearer to zero than to the
    /// reference. Pixels that are much nearer to the reference stay behind.
    #[inline(always)]
    fn rebase(&mut self, others: &mut Vec<Self>) {
        let point = self.track.reference.points[self.place];
        if point.exponent > self.exponent + 1 || point.z == Point::ZERO {
            return;
        }
        let reference = Lanes::splat(self.simd, point.in_units(self.exponent));
        let mut rebased = self.offsets;
        let mut must_rebase = 0;
        let mut must_stay = 0;
        for (index, z) in rebased.iter_mut().enumerate() {
            let from_reference = z.norm_sqr();
            *z = z.scale_add(1.0, reference);
            must_rebase |=
                z.norm_sqr().simd_lt(from_reference * 0.25).to_bitmask() << (index * Self::LEN);
            must_stay |=
                z.norm_sqr().simd_gt(from_reference * 64.0).to_bitmask() << (index * Self::LEN);
        }
        if must_rebase & self.live != 0 {
            self.split_off(must_stay, others);
            self.offsets = rebased;
            self.track = self.shared.critical;
            self.place = 0;
        }
    }
}

#[inline(always)]
fn transform<S: Simd>(map: &Affine, z: Lanes<S>) -> Lanes<S> {
    Lanes {
        x: z.x.mul_add(map.x_axis.re, z.y * map.y_axis.re),
        y: z.x.mul_add(map.x_axis.im, z.y * map.y_axis.im),
    }
}

/// |X + d| − |X|, where d and the result are in units of 2^`exponent`.
#[inline(always)]
fn change_of_abs<S: Simd>(reference: f64, offsets: S::f64s, exponent: i32) -> S::f64s {
    let outward = offsets * reference.signum();
    outward.max(-outward - 2.0 * reference.abs() * Wide::power_of_two(-exponent))
}
