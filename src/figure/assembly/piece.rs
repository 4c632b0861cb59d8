//! One placed copy of a node, and which parts of a box it may meet.

use std::array;

use super::block::Block;
use crate::{
    figure::random::RandomKey,
    geometry::{Transform, Vector},
};

/// A set of the 2ᴺ halves of a box, one bit for each. Bit `axis` of a half's number says whether it
/// is the upper one along that axis.
pub type Halves = u8;

/// For each axis, the halves that are the upper ones along it.
const UPPER: [Halves; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];

/// An upright square or cube around the origin.
#[derive(Debug, Clone, Copy)]
pub struct Cube<const N: usize> {
    pub side: f64,
}

impl<const N: usize> Cube<N> {
    pub const ALL_HALVES: Halves = ((1u16 << (1 << N)) - 1) as Halves;

    #[inline]
    pub fn center_of_half(self, number: usize) -> Vector<N> {
        Vector(array::from_fn(|axis| (number >> axis & 1) as f64 - 0.5)) * (self.side / 2.0)
    }

    /// The halves that an upright box meets, given its center and its reach along each axis.
    #[inline]
    pub fn halves_meeting(self, center: Vector<N>, reach: Vector<N>) -> Halves {
        let mut halves = Self::ALL_HALVES;
        let edge = self.side / 2.0;
        for (axis, upper) in UPPER.into_iter().enumerate().take(N) {
            let low = center.0[axis] - reach.0[axis];
            let high = center.0[axis] + reach.0[axis];
            let meets_lower = low <= 0.0 && high >= -edge;
            let meets_upper = high >= 0.0 && low <= edge;
            halves &= (!upper * u8::from(meets_lower)) | (upper * u8::from(meets_upper));
        }
        halves
    }
}

/// A copy of a node, placed relative to the center of a box.
#[derive(Debug, Clone, Copy)]
pub struct Piece<const N: usize> {
    pub node: usize,
    pub map: Transform<N>,
    /// Decides whether it is mirrored, and is passed on to its parts.
    pub key: RandomKey,
    pub center: Vector<N>,
    /// A point of it.
    pub member: Vector<N>,
    /// How far it reaches from its center along each coordinate axis.
    pub reach: Vector<N>,
    /// Its own directions, the longest first, and how far it reaches along each.
    frame: [Vector<N>; N],
    widths: [f64; N],
}

impl<const N: usize> Piece<N> {
    /// `block` is around the piece where it is placed.
    #[inline]
    pub fn new(node: usize, map: Transform<N>, key: RandomKey, block: &Block<N>) -> Self {
        let frame = Vector::frame(&block.arms);
        let widths = array::from_fn(|axis| block.reach_along(frame[axis]));
        let Block { center, member, .. } = *block;
        Self { node, map, key, center, member, reach: block.reach(), frame, widths }
    }

    /// This piece, with the origin moved to `origin`.
    #[inline]
    pub fn seen_from(mut self, origin: Vector<N>) -> Self {
        self.map.offset = self.map.offset - origin;
        self.center = self.center - origin;
        self.member = self.member - origin;
        self
    }

    pub fn length(&self) -> f64 {
        2.0 * self.widths[0]
    }

    pub fn thickness(&self) -> f64 {
        2.0 * self.widths[N - 1]
    }

    /// Those of the `wanted` halves of a cube that the piece may meet.
    #[inline]
    pub fn halves_met(&self, cube: Cube<N>, wanted: Halves) -> Halves {
        let mut halves = wanted & cube.halves_meeting(self.center, self.reach);
        // A long, slanted piece passes by much of its upright bounds.
        for (across, width) in self.frame.iter().zip(self.widths).skip(1) {
            let allowed = width + across.taxi_length() * cube.side / 4.0;
            for number in 0..1 << N {
                let distance = (cube.center_of_half(number) - self.center).dot(*across);
                halves &= !(u8::from(distance.abs() > allowed) << number);
            }
        }
        halves
    }
}
