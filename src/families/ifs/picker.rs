//! A weighted choice without a branch, by Walker's alias method.

use crate::families::random::Stream;

/// Equally likely slots, each shared between its own index and one other.
#[derive(Debug, Clone)]
pub struct Picker(Vec<Slot>);

#[derive(Debug, Clone, Copy)]
struct Slot {
    /// Its own index has this share of it, out of 2³².
    own: u32,
    /// The other index, then its own.
    indices: [u32; 2],
}

impl Picker {
    /// `weights` must not all be zero.
    pub fn new(weights: &[f64]) -> Self {
        let mean = weights.iter().sum::<f64>() / weights.len() as f64;
        let mut shares: Vec<f64> = weights.iter().map(|weight| weight / mean).collect();
        let mut slots: Vec<Slot> =
            (0..weights.len() as u32).map(|index| Slot { own: 0, indices: [index; 2] }).collect();
        let (mut poor, mut rich): (Vec<usize>, Vec<usize>) =
            (0..weights.len()).partition(|&i| shares[i] < 1.0);
        while let (Some(taker), Some(&giver)) = (poor.pop(), rich.last()) {
            slots[taker] = Slot {
                own: (shares[taker] * 2f64.powi(32)) as u32,
                indices: [giver as u32, taker as u32],
            };
            shares[giver] -= 1.0 - shares[taker];
            if shares[giver] < 1.0 {
                poor.extend(rich.pop());
            }
        }
        Self(slots)
    }

    /// Two picks from each random word. There must be at most 2¹⁶ weights.
    pub fn fill(&self, picks: &mut [u16], stream: &mut Stream) {
        // A copy can stay in registers.
        let mut local = stream.clone();
        for pair in picks.as_chunks_mut().0 {
            let bits = local.bits();
            *pair = [self.pick(bits as u32) as u16, self.pick((bits >> 32) as u32) as u16];
        }
        *stream = local;
    }

    #[inline]
    pub fn pick(&self, random: u32) -> usize {
        let spread = u64::from(random) * self.0.len() as u64;
        let slot = &self.0[(spread >> 32) as usize];
        slot.indices[usize::from((spread as u32) < slot.own)] as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picks_follow_the_weights() {
        let weights = [0.01, 0.85, 0.0, 0.07, 0.07];
        let (picker, mut counts) = (Picker::new(&weights), [0.0; 5]);
        (0..1u32 << 16).for_each(|step| counts[picker.pick(step << 16)] += 1.0 / 65536.0);
        assert!(counts.iter().zip(weights).all(|(count, weight)| (count - weight).abs() < 1e-4));
    }
}
