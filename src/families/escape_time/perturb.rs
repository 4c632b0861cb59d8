//! Following pixels as offsets from a reference orbit, a batch of neighbors at a time.
//!
//! A batch shares its place on the reference and one exponent, so its steps and jumps are plain
//! vector arithmetic at any depth. When an orbit passes nearer to zero than to the reference, or
//! the reference ends, its offset is rebased onto the critical orbit, which prevents glitches
//! (Zhuoran's method); where neighbors disagree about that, the batch splits. A pixel whose offset
//! has grown large enough for doubles to tell it from its neighbors is released to direct
//! iteration.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

mod batch;
mod offsets;

use fearless_simd::{Level, dispatch, prelude::*};

use self::batch::{Batch, Outcomes};
use super::{
    formula::{Dynamics, Fate, Orbit, Plane},
    jumps::Jumps,
    linear::{MIN_EXPONENT, Matrix, Scaled},
};
use crate::{error::Result, geometry::Point, job::Job};

/// Derivatives share the exponent of the offset, so an offset of zero is moved by this much.
const MIN_OFFSET: f64 = 1e-20;

/// The part of a reference orbit that is in use, together with its table of jumps.
#[derive(Clone, Copy)]
pub struct Track<'a> {
    pub points: &'a [Scaled],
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
    /// The pixels are given in units of 2 to this power, in which they are `pixel` apart.
    pub unit: i32,
    pub pixel: f64,
    pub limit: u64,
    pub level: Level,
    pub job: &'a Job,
}

/// One pixel as it joins a track.
#[derive(Clone, Copy)]
pub struct Start<const N: usize> {
    /// Its place among the fates.
    pub index: usize,
    /// From the point of the first track.
    pub pixel: Point,
    pub offset: Point,
    pub tangents: [Point; N],
    /// The steps that it has taken already.
    pub count: u64,
}

/// Where pixels join a track, and the exponent of their offsets.
#[derive(Clone, Copy)]
struct Entry<'a> {
    track: Track<'a>,
    place: usize,
    exponent: i32,
}

impl Perturbed<'_> {
    /// The orbits of `pixels`, each with its index, as far as doubles cannot follow them. Those
    /// that end before that are left out, and their `fates` are set.
    pub fn follow<const N: usize>(
        &self,
        pixels: &[Point],
        fates: &mut [Fate<N>],
    ) -> Result<Vec<(usize, Orbit<N>)>> {
        let place = usize::from(matches!(self.dynamics.plane, Plane::Parameter { .. }));
        let tangents = std::array::from_fn(|axis| self.spacing().0[axis]);
        let start = |(index, &pixel)| {
            let pixel = if N > 0 && pixel == Point::ZERO { MIN_OFFSET.into() } else { pixel };
            Start { index, pixel, offset: pixel, tangents, count: place as u64 }
        };
        let starts: Vec<_> = pixels.iter().enumerate().map(start).collect();
        self.dispatch(&starts, Entry { track: self.first, place, exponent: self.unit }, fates)
    }

    /// Follows pixels that have come near zero, with offsets in units of 2^`exponent`.
    pub fn follow_from_zero<const N: usize>(
        &self,
        starts: &[Start<N>],
        exponent: i32,
        fates: &mut [Fate<N>],
    ) -> Result<Vec<(usize, Orbit<N>)>> {
        self.dispatch(starts, Entry { track: self.critical, place: 0, exponent }, fates)
    }

    fn dispatch<const N: usize>(
        &self,
        starts: &[Start<N>],
        entry: Entry,
        fates: &mut [Fate<N>],
    ) -> Result<Vec<(usize, Orbit<N>)>> {
        let mut outcomes = Outcomes { released: Vec::with_capacity(starts.len()), fates };
        if N < 2 && self.dynamics.is_plain_square() {
            dispatch!(self.level, simd => self.run::<_, true, N>(simd, starts, entry, &mut outcomes))?;
        } else {
            dispatch!(self.level, simd => self.run::<_, false, N>(simd, starts, entry, &mut outcomes))?;
        }
        Ok(outcomes.released)
    }

    #[inline(always)]
    fn run<S: Simd, const SQUARE: bool, const N: usize>(
        &self,
        simd: S,
        starts: &[Start<N>],
        entry: Entry,
        outcomes: &mut Outcomes<N>,
    ) -> Result<()> {
        let mut batches = Vec::new();
        for starts in starts.chunks(Batch::<S, SQUARE, N>::SIZE) {
            batches.push(Batch::<S, SQUARE, N>::new(simd, self, starts, entry));
            while let Some(batch) = batches.pop() {
                batch.iterate(&mut batches, outcomes)?;
            }
        }
        Ok(())
    }

    /// The steps from one pixel to the next along each axis.
    fn spacing(&self) -> Matrix {
        Matrix::times(self.pixel.into())
    }

    /// The exponent of δc, which for a Julia set is so low that δc is nothing.
    #[inline(always)]
    fn constants_exponent(&self) -> i32 {
        if let Plane::Julia { .. } = self.dynamics.plane { 4 * MIN_EXPONENT } else { self.unit }
    }
}
