//! A weighted choice, nearly always by one look-up in a table.

use crate::figure::random::Stream;

const SLOT_BITS: usize = 12;
const SLOTS: usize = 1 << SLOT_BITS;
/// Marks a slot that several choices share, so that more randomness must decide.
const SHARED: u16 = u16::MAX;

/// Picks indices at random, each in proportion to its weight.
#[derive(Debug, Clone)]
pub struct WeightedChoice {
    /// The running total of the chances, in slots.
    ends: Vec<f64>,
    slots: Box<[u16; SLOTS]>,
}

impl WeightedChoice {
    /// The most weights that it takes.
    pub const MAX: usize = SHARED as usize;

    /// `weights` must not all be zero.
    pub fn new(weights: &[f64]) -> Self {
        let total: f64 = weights.iter().sum();
        let running = weights.iter().scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum / total * SLOTS as f64)
        });
        let mut picker = Self { ends: running.collect(), slots: Box::new([SHARED; SLOTS]) };
        for slot in 0..SLOTS {
            let first = picker.at(slot as f64);
            if picker.ends.get(usize::from(first)).is_some_and(|&end| end >= slot as f64 + 1.0) {
                picker.slots[slot] = first;
            }
        }
        picker
    }

    fn at(&self, place: f64) -> u16 {
        self.ends.partition_point(|&end| end <= place).min(self.ends.len().saturating_sub(1)) as u16
    }

    #[inline]
    pub fn pick(&self, stream: &mut Stream) -> usize {
        self.in_slot(stream.bits(), stream).into()
    }

    /// Four picks from each random word.
    pub fn fill(&self, picks: &mut [u16], stream: &mut Stream) {
        // A copy can stay in registers.
        let mut local = stream.clone();
        for four in picks.as_chunks_mut::<4>().0 {
            let bits = local.bits();
            for (index, pick) in four.iter_mut().enumerate() {
                *pick = self.in_slot(bits >> (index * SLOT_BITS), &mut local);
            }
        }
        *stream = local;
    }

    #[inline]
    fn in_slot(&self, bits: u64, stream: &mut Stream) -> u16 {
        let slot = bits as usize % SLOTS;
        match self.slots[slot] {
            SHARED => {
                std::hint::cold_path();
                self.at(slot as f64 + stream.unit())
            }
            pick => pick,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::random::RandomKey;

    #[test]
    fn picks_follow_the_weights_however_small() {
        let weights = [0.01, 0.85, 0.0, 0.000_02, 0.139_98];
        let mut picks = vec![0; 4_000_000];
        WeightedChoice::new(&weights).fill(&mut picks, &mut RandomKey::new(1).stream());
        for (index, weight) in (0..).zip(weights) {
            let count = picks.iter().filter(|&&pick| pick == index).count();
            let expected = weight * 4e6;
            assert!((count as f64 - expected).abs() <= 4.0 * expected.sqrt(), "{index}: {count}");
        }
    }
}
