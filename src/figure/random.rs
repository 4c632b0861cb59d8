//! Randomness that is the same on every machine, with any number of threads, in every release.

use std::f64::consts::TAU;

use rand::{Rng as _, SeedableRng, rngs::Xoshiro256PlusPlus};

/// A random number tied to a place in a recursion, so that a deeper figure refines a shallower
/// one and any part can be drawn without the rest. The mixing is that of `SplitMix64`.
#[derive(Debug, Clone, Copy)]
pub struct RandomKey(u64);

impl RandomKey {
    pub fn new(seed: u64) -> Self {
        Self(0).child(seed)
    }

    #[inline]
    pub fn child(self, index: u64) -> Self {
        let mut bits =
            self.0.wrapping_add(index.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        Self(bits ^ (bits >> 31))
    }

    /// Uniform from 0 up to 1.
    #[inline]
    pub fn unit(self) -> f64 {
        unit(self.0)
    }

    /// A stream of numbers for one chunk of work.
    pub fn stream(self) -> Stream {
        Stream(Xoshiro256PlusPlus::seed_from_u64(self.0))
    }
}

/// A stream of random numbers. Its distributions are spelled out here, because a library's may
/// change between its releases.
#[derive(Debug, Clone)]
pub struct Stream(Xoshiro256PlusPlus);

impl Stream {
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform from 0 up to 1.
    #[inline]
    pub fn unit(&mut self) -> f64 {
        unit(self.bits())
    }

    #[inline]
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.unit()
    }

    /// Uniform among the whole numbers below `count`.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        ((u128::from(self.bits()) * count as u128) >> 64) as usize
    }

    /// Puts `items` in a random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Standard normal, by Box and Muller's transform.
    pub fn gaussian(&mut self) -> f64 {
        (-2.0 * (1.0 - self.unit()).ln()).sqrt() * (TAU * self.unit()).cos()
    }
}

#[inline]
fn unit(bits: u64) -> f64 {
    (bits >> 11) as f64 / (1u64 << 53) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_mix_as_splitmix64_does() {
        assert_eq!(RandomKey(0).child(0).0, 0xe220_a839_7b1d_cdaf);
    }
}
