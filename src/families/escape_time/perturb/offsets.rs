//! The arithmetic of a batch: steps and jumps of its offsets from the reference.

use fearless_simd::prelude::*;

use super::{Perturbed, Track};
use crate::{
    families::escape_time::{
        formula::{Dynamics, Formula},
        jumps::Jump,
        lanes::Lanes,
        linear::{MIN_EXPONENT, Scaled, scale},
    },
    geometry::{Point, Wide},
};

pub const VECTORS: usize = 4;
/// Offsets above 2 to this power are released. A run of steps lets the greatest grow so many bits
/// more, so that its neighbors can leave with it.
pub const LARGE: i32 = -10;
const OVERSHOOT: i32 = 4;
/// The bits by which offsets may grow or shrink under one exponent.
const MAX_DRIFT: i32 = 100;
/// The most steps between two checks for the limit and for cancellation.
const MAX_RUN: usize = 1024;

/// One complex number for each pixel of a batch.
pub type BatchLanes<S> = [Lanes<S>; VECTORS];

/// δ and its derivatives for each pixel of a batch, in units of 2^`exponent`.
#[derive(Clone, Copy)]
pub struct Offsets<S: Simd, const N: usize> {
    pub values: BatchLanes<S>,
    pub tangents: [[Lanes<S>; N]; VECTORS],
    pub exponent: i32,
}

impl<S: Simd, const N: usize> Offsets<S, N> {
    #[inline(always)]
    pub fn rescale(&mut self, exponent: i32) {
        let factor = scale(self.exponent - exponent);
        for index in 0..VECTORS {
            self.values[index] = self.values[index].scaled(factor);
            for tangent in &mut self.tangents[index] {
                *tangent = tangent.scaled(factor);
            }
        }
        self.exponent = exponent.max(MIN_EXPONENT);
    }
}

/// Moves the offsets of one batch along a reference orbit.
#[derive(Clone, Copy)]
pub struct Stepper<'a, S: Simd, const SQUARE: bool> {
    pub simd: S,
    pub shared: &'a Perturbed<'a>,
    /// δc, in the units of the pixels, and the greatest size of it.
    pub constants: BatchLanes<S>,
    pub reach: f64,
}

impl<S: Simd, const SQUARE: bool> Stepper<'_, S, SQUARE> {
    #[inline(always)]
    pub fn jump<const N: usize>(&self, offsets: &mut Offsets<S, N>, jump: &Jump) {
        let unit = self.shared.constants_exponent();
        let exponent = (jump.a.exponent + offsets.exponent).max(jump.b.exponent + unit);
        let a = jump.a.in_units(exponent - offsets.exponent);
        let b = jump.b.in_units(exponent - unit);
        let of_c: [_; N] = Lanes::columns(self.simd, &b.scaled(self.shared.pixel));
        for index in 0..VECTORS {
            let term = self.constants[index].transformed(&b);
            offsets.values[index] = offsets.values[index].transformed(&a).scale_add(1.0, term);
            for (tangent, &of_c) in offsets.tangents[index].iter_mut().zip(&of_c) {
                *tangent = tangent.transformed(&a).scale_add(1.0, of_c);
            }
        }
        offsets.exponent = exponent;
    }

    /// Whether plain steps can start from this point: its powers are within the range of doubles.
    #[inline(always)]
    pub fn is_plain(&self, point: Scaled) -> bool {
        let power = if SQUARE { 2 } else { self.shared.dynamics.power as i32 };
        point.exponent * (power - 1) > -MAX_DRIFT
    }

    /// Takes at least one plain step from point `start` of the track, and says how many.
    ///
    /// Looking at the offsets costs several steps. So a bound on their size, which starts at
    /// `greatest`, is carried along, and the steps go on until it says that something may happen.
    #[inline(always)]
    pub fn steps<const N: usize>(
        &self,
        offsets: &mut Offsets<S, N>,
        track: Track,
        start: usize,
        greatest: f64,
    ) -> usize {
        let dynamics = self.shared.dynamics;
        let unit = self.shared.constants_exponent();
        let mut bound = greatest;
        if offsets.exponent < unit {
            bound *= scale(offsets.exponent - unit);
            offsets.rescale(unit);
        }
        let Offsets { mut values, mut tangents, exponent } = *offsets;
        let (to_plane, of_constants) = (scale(exponent), scale(unit - exponent));
        let mut constants = self.constants;
        for constants in &mut constants {
            *constants = constants.scaled(of_constants);
        }
        let of_c = Lanes::columns(self.simd, &self.shared.spacing().scaled(of_constants));
        let greatest_constant = self.reach * of_constants;
        let bounds = scale(-MAX_DRIFT)..scale(MAX_DRIFT.min(LARGE + OVERSHOOT - exponent));

        let end = (track.points.len() - 1).min(start + MAX_RUN);
        let mut place = start;
        while place < end {
            let point = track.points[place];
            let z = if point.is_near_zero() { point.in_units(0) } else { point.z };
            let (size, offset) = (z.norm_sqr().sqrt(), bound * to_plane);
            let may_rebase = point.is_near_zero() && (4.0 * offset > size || !self.is_plain(point));
            let may_leave = size + offset > dynamics.radius || !bounds.contains(&bound);
            let may_jump = track.jumps.can_start(place, exponent, bound);
            if (may_rebase || may_leave || may_jump) && place > start {
                break;
            }
            for index in 0..VECTORS {
                tangents[index] = self.tangents(z, values[index], exponent, tangents[index], &of_c);
                values[index] = self.difference(z, values[index], exponent, constants[index]);
            }
            let stretch =
                if SQUARE { 2.0 * size + offset } else { dynamics.stretch(size + offset) };
            bound = stretch * bound + greatest_constant;
            place += 1;
        }
        *offsets = Offsets { values, tangents, exponent };
        place - start
    }

    /// One step in units that suit a reference point too small for a double's powers.
    #[inline(always)]
    pub fn step_near_zero<const N: usize>(&self, offsets: &mut Offsets<S, N>, point: Scaled) {
        let unit = point.exponent.max(offsets.exponent);
        let powered = offsets.exponent + unit * (self.shared.dynamics.power as i32 - 1);
        let exponent = powered.max(self.shared.constants_exponent()).max(MIN_EXPONENT);
        let (reference, relative) = (point.in_units(unit), offsets.exponent - unit);
        let of_change = scale(powered - exponent);
        let of_constants = scale(self.shared.constants_exponent() - exponent);
        let of_c: [_; N] = Lanes::columns(self.simd, &self.shared.spacing().scaled(of_constants));
        let zero = Lanes::splat(self.simd, Point::ZERO);
        for index in 0..VECTORS {
            let value = offsets.values[index];
            let tangents =
                self.tangents(reference, value, relative, offsets.tangents[index], &[zero; N]);
            for axis in 0..N {
                offsets.tangents[index][axis] = tangents[axis].scale_add(of_change, of_c[axis]);
            }
            let change = self.difference(reference, value, relative, zero);
            offsets.values[index] =
                change.scale_add(of_change, self.constants[index].scaled(of_constants));
        }
        offsets.exponent = exponent;
    }

    /// The derivatives after the step from Z + δ, where δ is `offsets` · 2^`exponent`.
    #[inline(always)]
    fn tangents<const N: usize>(
        &self,
        reference: Point,
        offsets: Lanes<S>,
        exponent: i32,
        mut tangents: [Lanes<S>; N],
        of_c: &[Lanes<S>; N],
    ) -> [Lanes<S>; N] {
        if SQUARE {
            let slope =
                offsets.scale_add(2.0 * scale(exponent), Lanes::splat(self.simd, reference * 2.0));
            for axis in 0..N {
                tangents[axis] = slope.mul_add(tangents[axis], of_c[axis]);
            }
            return tangents;
        }
        let z = offsets.scale_add(scale(exponent), Lanes::splat(self.simd, reference));
        z.step_tangents::<SQUARE, N>(self.simd, tangents, of_c, self.shared.dynamics)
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
}

/// |X + d| − |X|, where d and the result are in units of 2^`exponent`.
#[inline(always)]
fn change_of_abs<S: Simd>(reference: f64, offsets: S::f64s, exponent: i32) -> S::f64s {
    let outward = offsets * reference.signum();
    outward.max(-outward - 2.0 * reference.abs() * Wide::power_of_two(-exponent))
}
