//! Iteration in double precision, on the widest vectors that the processor has.
//!
//! Six vectors are interleaved to hide the latency of a step. They run 32 steps unchecked;
//! a vector in which an orbit escaped is replayed for the exact count, and the lane is refilled at
//! once. Orbits that return to a remembered point are inside (Brent's cycle detection).
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch, prelude::*};

use super::{
    formula::{Dynamics, Fate, Orbit},
    lanes::{Lanes, set_bits},
    linear::Matrix,
};
use crate::{error::Result, geometry::Point, job::Job};

const VECTORS: usize = 6;
const BLOCK: u32 = 32;
const MAX_LANES: usize = 8;

/// The settings with which orbits are followed to their ends in double precision.
pub struct Direct<'a> {
    pub dynamics: &'a Dynamics,
    pub limit: u64,
    /// An orbit that comes this close to an earlier point of its own is caught in a cycle.
    pub tolerance: f64,
    /// How c changes from one pixel to the next, for orbits that carry their derivatives.
    pub c_by_pixel: Matrix,
    pub level: Level,
    pub job: &'a Job,
}

impl Direct<'_> {
    /// Follows each orbit to its end, and puts that at its index in `fates`.
    pub fn finish<const N: usize>(
        &self,
        orbits: &[(usize, Orbit<N>)],
        fates: &mut [Fate<N>],
    ) -> Result<()> {
        if N < 2 && self.dynamics.is_plain_square() {
            dispatch!(self.level, simd => self.run::<_, true, N>(simd, orbits, fates))
        } else {
            dispatch!(self.level, simd => self.run::<_, false, N>(simd, orbits, fates))
        }
    }

    /// How many steps may go unchecked. That is more than one only if an orbit that has left the
    /// circle cannot come back.
    fn block<const N: usize>(&self, orbits: &[(usize, Orbit<N>)]) -> u32 {
        let radius = self.dynamics.radius;
        let cannot_return = |(_, orbit): &(usize, Orbit<N>)| {
            orbit.c.norm_sqr() <= radius * radius || orbit.z == orbit.c
        };
        if radius >= 2.0 && orbits.iter().all(cannot_return) { BLOCK } else { 1 }
    }

    #[inline(always)]
    fn run<S: Simd, const SQUARE: bool, const N: usize>(
        &self,
        simd: S,
        orbits: &[(usize, Orbit<N>)],
        fates: &mut [Fate<N>],
    ) -> Result<()> {
        let block = self.block(orbits);
        let mut queue = Queue { waiting: orbits.iter(), fates, direct: self };
        let mut vectors = [Vector::idle(simd); VECTORS];
        for vector in &mut vectors {
            vector.refill((1 << Lanes::<S>::LEN) - 1, &mut queue);
        }
        let of_c = Lanes::columns(simd, &self.c_by_pixel);
        let mut strays = Vector::idle(simd);
        let mut rounds = 0u32;
        while vectors.iter().any(|vector| vector.busy != 0) {
            let mut z = [vectors[0].z; VECTORS];
            let mut c = z;
            let mut tangents = [vectors[0].tangents; VECTORS];
            for index in 0..VECTORS {
                z[index] = vectors[index].z;
                c[index] = vectors[index].c;
                tangents[index] = vectors[index].tangents;
            }
            for _ in 0..block {
                for index in 0..VECTORS {
                    tangents[index] = z[index].step_tangents::<SQUARE, N>(
                        simd,
                        tangents[index],
                        &of_c,
                        self.dynamics,
                    );
                    z[index] = z[index].step::<SQUARE>(simd, c[index], self.dynamics);
                }
            }
            for index in 0..VECTORS {
                vectors[index].advance::<SQUARE>(
                    simd,
                    z[index],
                    tangents[index],
                    block,
                    &mut strays,
                    &mut queue,
                );
            }
            rounds = rounds.wrapping_add(1);
            if rounds.is_multiple_of(1024) {
                self.job.check()?;
            }
        }
        strays.replay::<SQUARE>(simd, strays.busy, block, &mut queue);
        Ok(())
    }
}

/// The orbits that wait for a free lane, and the results of those that have ended.
struct Queue<'a, const N: usize> {
    waiting: std::slice::Iter<'a, (usize, Orbit<N>)>,
    fates: &'a mut [Fate<N>],
    direct: &'a Direct<'a>,
}

impl<const N: usize> Queue<'_, N> {
    /// The next orbit that is not already over.
    #[inline(always)]
    fn next(&mut self) -> Option<(usize, Orbit<N>)> {
        let dynamics = self.direct.dynamics;
        loop {
            let &(index, orbit) = self.waiting.next()?;
            if orbit.count == 0 || orbit.z.norm_sqr() <= dynamics.radius * dynamics.radius {
                return Some((index, orbit));
            }
            self.end(index, orbit);
        }
    }

    #[inline(always)]
    fn end(&mut self, index: usize, orbit: Orbit<N>) {
        let is_in_time = orbit.count <= self.direct.limit;
        self.fates[index] = if is_in_time { Fate::Escaped(orbit) } else { Fate::Undecided };
    }
}

/// One SIMD vector of orbits under way, one in each lane.
#[derive(Clone, Copy)]
struct Vector<S: Simd, const N: usize> {
    z: Lanes<S>,
    c: Lanes<S>,
    tangents: [Lanes<S>; N],
    count: S::f64s,
    /// The count at which the orbit came here, which is large after a deep start.
    first_count: S::f64s,
    /// An earlier z, and the count at which to replace it.
    checkpoint: Lanes<S>,
    next_checkpoint: S::f64s,
    indices: [usize; MAX_LANES],
    /// A bit for each lane that holds an orbit.
    busy: u64,
}

impl<S: Simd, const N: usize> Vector<S, N> {
    #[inline(always)]
    fn idle(simd: S) -> Self {
        let zero = Lanes::splat(simd, Point::ZERO);
        Self {
            z: zero,
            c: zero,
            tangents: [zero; N],
            count: zero.x,
            first_count: zero.x,
            checkpoint: zero,
            next_checkpoint: zero.x,
            indices: [0; MAX_LANES],
            busy: 0,
        }
    }

    #[inline(always)]
    fn refill(&mut self, lanes: u64, queue: &mut Queue<N>) {
        let idle = Orbit { z: Point::ZERO, c: Point::ZERO, count: 0, tangents: [Point::ZERO; N] };
        for lane in set_bits(lanes) {
            let next = queue.next();
            let (index, orbit) = next.unwrap_or((0, idle));
            self.busy = self.busy & !(1 << lane) | u64::from(next.is_some()) << lane;
            self.indices[lane] = index;
            self.z.set(lane, orbit.z);
            self.c.set(lane, orbit.c);
            self.checkpoint.set(lane, Point::new(f64::MAX, 0.0));
            for (lanes, tangent) in self.tangents.iter_mut().zip(orbit.tangents) {
                lanes.set(lane, tangent);
            }
            self.count.as_mut_slice()[lane] = orbit.count as f64;
            self.first_count.as_mut_slice()[lane] = orbit.count as f64;
            self.next_checkpoint.as_mut_slice()[lane] = 0.0;
        }
    }

    /// Moves on to `z` and `tangents`, which are `block` steps later.
    #[inline(always)]
    fn advance<const SQUARE: bool>(
        &mut self,
        simd: S,
        z: Lanes<S>,
        tangents: [Lanes<S>; N],
        block: u32,
        strays: &mut Self,
        queue: &mut Queue<N>,
    ) {
        let Direct { dynamics, limit, tolerance, .. } = *queue.direct;
        let inside = z.norm_sqr().simd_le(dynamics.radius * dynamics.radius);
        let count = self.count + f64::from(block);
        let drift = (z.x - self.checkpoint.x).abs() + (z.y - self.checkpoint.y).abs();
        let is_moving = drift.simd_gt(tolerance);
        let goes_on = inside & is_moving & count.simd_lt(limit as f64);
        let finished = !goes_on.to_bitmask() & self.busy;
        let escaped = !inside.to_bitmask() & self.busy;
        if 2 * escaped.count_ones() as usize > Lanes::<S>::LEN {
            self.replay::<SQUARE>(simd, escaped, block, queue);
        } else {
            // A replay costs as much for one lane as for all, so a few wait for others.
            for lane in set_bits(escaped) {
                strays.take_over(self, lane);
                if strays.busy.count_ones() as usize == Lanes::<S>::LEN {
                    strays.replay::<SQUARE>(simd, strays.busy, block, queue);
                    strays.busy = 0;
                }
            }
        }
        for lane in set_bits(finished & !escaped) {
            let is_in_cycle = is_moving.to_bitmask() >> lane & 1 == 0;
            queue.fates[self.indices[lane]] =
                if is_in_cycle { Fate::Inside } else { Fate::Undecided };
        }
        let due = count.simd_ge(self.next_checkpoint);
        self.checkpoint = z.or_else(due, self.checkpoint);
        self.next_checkpoint =
            due.select((count - self.first_count).mul_add(0.5, count), self.next_checkpoint);
        self.z = z;
        self.tangents = tangents;
        self.count = count;
        self.refill(finished, queue);
    }

    /// Copies what a replay needs of one lane of `other` into its own first free lane.
    #[inline(always)]
    fn take_over(&mut self, other: &Self, lane: usize) {
        let free = self.busy.trailing_ones() as usize;
        self.busy |= 1 << free;
        self.indices[free] = other.indices[lane];
        self.z.set(free, other.z.get(lane));
        self.c.set(free, other.c.get(lane));
        for (own, others) in self.tangents.iter_mut().zip(&other.tangents) {
            own.set(free, others.get(lane));
        }
        self.count.as_mut_slice()[free] = other.count.as_slice()[lane];
    }

    /// Repeats the block, stopping each of the `escaped` lanes where it left the circle.
    #[inline(always)]
    fn replay<const SQUARE: bool>(&self, simd: S, escaped: u64, block: u32, queue: &mut Queue<N>) {
        let dynamics = queue.direct.dynamics;
        let mut z = self.z;
        let mut last = self.z;
        let mut tangents = self.tangents;
        let of_c = Lanes::columns(simd, &queue.direct.c_by_pixel);
        let mut count = self.count;
        let mut inside = S::mask64s::splat(simd, true);
        for _ in 0..block {
            let next = z.step_tangents::<SQUARE, N>(simd, tangents, &of_c, dynamics);
            for axis in 0..N {
                tangents[axis] = next[axis].or_else(inside, tangents[axis]);
            }
            z = z.step::<SQUARE>(simd, self.c, dynamics);
            last = z.or_else(inside, last);
            count = inside.select(count + 1.0, count);
            inside &= z.norm_sqr().simd_le(dynamics.radius * dynamics.radius);
            if inside.to_bitmask() & escaped == 0 {
                break;
            }
        }
        for lane in set_bits(escaped) {
            let orbit = Orbit {
                z: last.get(lane),
                c: self.c.get(lane),
                count: count.as_slice()[lane] as u64,
                tangents: std::array::from_fn(|axis| tangents[axis].get(lane)),
            };
            queue.end(self.indices[lane], orbit);
        }
    }
}
