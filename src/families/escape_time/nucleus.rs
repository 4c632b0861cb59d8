//! The exact center of a minibrot: the c for which the orbit of zero comes back to zero.
//!
//! Its period is the first step at which the image of a disc of c holds zero. Newton's method then
//! finds the root, with the derivative taken from differences, so that the quick exact orbit serves
//! for it too and for every formula. The precision doubles as the error falls.

use std::sync::Arc;

use dashu_int::{
    IBig,
    ops::{BitTest, UnsignedAbs},
};
use rayon::prelude::*;

use super::{
    fixed::{Fixed, LIMB_BITS},
    formula::Dynamics,
    growth::Growth,
    jumps::TOLERANCE,
    linear::{Linear, Scaled},
    reference::{MAX_LENGTH, Reference},
};
use crate::{
    error::Result,
    geometry::{Decimal, Point, Wide},
    job::Job,
};

/// The bits that are carried beyond those that matter.
const GUARD_BITS: usize = 192;
/// A root is found when a step is this many bits smaller than its minibrot.
const EXACT_BITS: i32 = 40;
/// Newton's method has gone astray if it takes more steps, if after so many it still gains only a
/// bit a step, or if it leaves the disc by more radii.
const MAX_STEPS: usize = 32;
const MAX_SLOW_STEPS: usize = 8;
const MAX_STRAY: f64 = 4.0;
/// The share of the progress that finding the period stands for.
const PERIOD_SHARE: f64 = 0.1;
/// A disc that has spread beyond 2 to this power says no more about where a root is.
const MAX_SPREAD: i32 = 16;
/// An orbit whose derivative has shrunk below 2 to this power is caught in a cycle.
const CAUGHT: i32 = -40;
/// In a formula with no test for bulbs, the steps of a period must be linear up to this |w|ᵖ, for
/// the tolerance of jumps. A bulb's are far from it.
const MIN_LINEAR_RANGE: f64 = 4.0 * TOLERANCE;

/// A place to search.
pub struct Disc {
    pub x: Decimal,
    pub y: Decimal,
    /// Maps the unit disc onto the offsets from that point.
    pub region: Linear,
}

/// A minibrot.
pub struct Nucleus {
    pub x: Decimal,
    pub y: Decimal,
    pub period: u64,
    /// Maps the whole set onto the offsets of this copy from its center.
    pub shape: Linear,
}

/// The minibrot of least period in `disc`. None if there is none, if what is there is a bulb or is
/// larger than `max_size`, or if the search goes astray.
pub fn find(
    dynamics: &Dynamics,
    disc: &Disc,
    max_size: Wide,
    job: &Job,
) -> Result<Option<Nucleus>> {
    let radius = disc.region.norm();
    let disc_bits = bits_of(least_stretch(&disc.region));
    let mut bits = (disc_bits + GUARD_BITS).next_multiple_of(LIMB_BITS);
    let start = Fixed::new(&disc.x, &disc.y, bits);
    let Some(period) = period(dynamics, &start, &disc.region, &job.part(0.0, PERIOD_SHARE))? else {
        return Ok(None);
    };
    let job = &job.part(PERIOD_SHARE, 1.0);
    let mut c = start.to_units();
    let mut strayed = Point::ZERO;
    for steps in 1..=MAX_STEPS {
        // Halfway between the rounding, which spoils the last limb, and the size of the disc.
        let nudge_bits = usize::midpoint(LIMB_BITS, bits - disc_bits);
        let Some((step, orbit)) = newton_step(dynamics, &c, bits, nudge_bits, period, job)? else {
            return Ok(None);
        };
        let step_size = Fixed::from_units(&step, bits).rounded();
        strayed += step_size.in_units(radius.exponent()) / radius.mantissa();
        let mut growth = Growth::START;
        orbit.points[1..].iter().for_each(|&point| growth.step(dynamics, point));
        let shape = growth.by_c.inverse().after(&growth.frame(dynamics));
        let is_usable = shape.matrix.norm().is_finite() && shape.norm() < max_size * 8.0;
        if strayed.norm() > MAX_STRAY || !is_usable {
            return Ok(None);
        }
        c = [&c[0] - &step[0], &c[1] - &step[1]];

        let size = least_stretch(&shape);
        let needed = bits_of(size) + GUARD_BITS;
        if bits >= needed && step_size.norm().exponent() < size.exponent() - EXACT_BITS {
            let is_wanted = shape.norm() < max_size && is_copy(dynamics, &growth, &orbit.points);
            let place = size.log10().floor() as i32 - 12;
            let [x, y] = c.map(|part| Decimal::from_fixed(&part, bits as i32, place));
            return Ok(is_wanted.then_some(Nucleus { x, y, period: period as u64, shape }));
        }
        // The error is now about the square of this step, and the next step squares it again.
        let gained = bits_of(step_size.norm()).min(bits).saturating_sub(disc_bits);
        if steps > MAX_SLOW_STEPS && gained <= steps {
            break;
        }
        // The steps still to come are about as many as the doublings of the gain.
        let to_come = (needed.saturating_sub(disc_bits) as f64 / (gained + 1) as f64).log2();
        job.step(steps as f64 / (steps as f64 + to_come.max(0.0) + 2.0))?;
        let next = needed.min(disc_bits + 4 * gained + GUARD_BITS).next_multiple_of(LIMB_BITS);
        if next > bits {
            c = c.map(|part| part << (next - bits));
            bits = next;
        }
    }
    Ok(None)
}

/// The place of the leading bit of a length below 1.
fn bits_of(length: Wide) -> usize {
    (-length.exponent()).max(0) as usize
}

/// The least that a map stretches a length.
pub fn least_stretch(map: &Linear) -> Wide {
    Wide::from(1.0) / map.inverse().norm()
}

/// The first step at which the orbits of `region` around `c` surround zero.
fn period(dynamics: &Dynamics, c: &Fixed, region: &Linear, job: &Job) -> Result<Option<usize>> {
    let mut orbit = Arc::new(Reference::critical(dynamics, c));
    let mut growth = Growth::START;
    let radius = region.norm();
    let (mut nearest, mut nearest_index) = (Wide::from(f64::MAX), 1);
    for index in 1..MAX_LENGTH as usize {
        let Some(point) = Reference::point(&mut orbit, index, job)? else { break };
        if point.norm() < nearest {
            (nearest, nearest_index) = (point.norm(), index);
        }
        // A minibrot just outside the disc seems to be in it at multiples of its period.
        let is_echo = (2..index).contains(&nearest_index) && index.is_multiple_of(nearest_index);
        let spread = growth.by_c.after(region);
        // A stretched image may be long, and still pass zero by.
        let holds_zero = || spread.inverse().apply(point).in_units(0).norm() < 1.0;
        if !is_echo && spread.norm() >= point.norm() && holds_zero() {
            return Ok(Some(index));
        }
        if spread.exponent > MAX_SPREAD || growth.by_start.exponent < CAUGHT {
            break;
        }
        if index.is_multiple_of(4096) {
            job.report(1.0 - spread.norm().log10() / radius.log10());
        }
        growth.step(dynamics, point);
    }
    Ok(None)
}

/// What to take from `c` to bring point number `period` of its orbit to zero, and the orbit up to
/// there. All are in units of 2^-`bits`. None if the orbit escapes before.
fn newton_step(
    dynamics: &Dynamics,
    [x, y]: &[IBig; 2],
    bits: usize,
    nudge_bits: usize,
    period: usize,
    job: &Job,
) -> Result<Option<([IBig; 2], Reference)>> {
    let nudge = IBig::ONE << nudge_bits;
    let mut constants = vec![[x.clone(), y.clone()], [x + &nudge, y.clone()]];
    if !dynamics.is_analytic() {
        constants.push([x.clone(), y + &nudge]);
    }
    let follow = |c: &[IBig; 2]| {
        let mut orbit = Reference::critical(dynamics, &Fixed::from_units(c, bits));
        orbit.extend(period, job).map(|()| orbit)
    };
    let mut orbits = constants.par_iter().map(follow).collect::<Result<Vec<_>>>()?;
    let ends: Option<Vec<_>> = orbits.iter().map(|orbit| Some(orbit.next()?.to_units())).collect();
    let Some(ends) = ends else { return Ok(None) };

    let [zx, zy] = &ends[0];
    let change = |[x, y]: &[IBig; 2]| [x - zx, y - zy];
    let [ax, ay] = change(&ends[1]);
    let [bx, by] = ends.get(2).map_or_else(|| [-&ay, ax.clone()], change);
    let determinant = &ax * &by - &ay * &bx;
    if determinant.is_zero() {
        return Ok(None);
    }
    let step =
        [&by * zx - &bx * zy, &ax * zy - &ay * zx].map(|part| (part << nudge_bits) / &determinant);
    let is_in_range = step.iter().all(|part| part.unsigned_abs().bit_len() <= bits + 2);
    Ok(is_in_range.then(|| (step, orbits.swap_remove(0))))
}

/// Whether the nucleus with this orbit is that of a whole copy of the set, and not of a bulb.
fn is_copy(dynamics: &Dynamics, growth: &Growth, orbit: &[Scaled]) -> bool {
    if !dynamics.is_classic() {
        return growth.linear_range(dynamics) > MIN_LINEAR_RANGE.into();
    }
    // The second derivatives make a number that is near 0 for a cardioid, and near 1 for a disc
    // (Dolotin and Morozov). Each map here is a complex number.
    let twice = |map: Linear| map.scaled(2.0.into());
    let mut first = Growth::START;
    let mut by_c_twice = Linear::from(Scaled::ZERO);
    let mut by_both = by_c_twice;
    for &point in &orbit[1..] {
        let z = Linear::from(point);
        by_c_twice = twice(z.after(&by_c_twice).plus(&first.by_c.after(&first.by_c)));
        by_both = twice(z.after(&by_both).plus(&first.by_c.after(&first.by_start)));
        first.step(dynamics, point);
    }
    let (over_c, over_start) = (first.by_c.inverse(), first.by_start.inverse());
    let sum = by_c_twice.after(&over_c).scaled(0.5.into()).plus(&by_both.after(&over_start));
    let roundness = -sum.after(&over_c).after(&over_start).in_units(0).0[0];
    roundness.re < 0.5
}
