//! Otsu's threshold: the cut between levels that explains most of their variance.

/// The number of pixels at each level.
pub struct Histogram(Vec<usize>);

/// A cut of the levels into dark and light, and how well it separates them.
pub struct Split {
    /// The lowest level that counts as light.
    pub threshold: u16,
    /// The share of the variance that lies between the two sides.
    pub explained: f64,
}

impl Histogram {
    pub fn new(max_level: u16) -> Self {
        Self(vec![0; usize::from(max_level) + 1])
    }

    pub fn add(&mut self, levels: &[u16]) {
        // Drawings are mostly flat, and adding to one counter pixel by pixel is slow.
        for run in levels.chunks(32) {
            if run.iter().fold(0, |differences, level| differences | (level ^ run[0])) == 0 {
                self.0[usize::from(run[0])] += run.len();
            } else {
                for &level in run {
                    self.0[usize::from(level)] += 1;
                }
            }
        }
    }

    pub fn count(&self, level: u16) -> usize {
        self.0[usize::from(level)]
    }

    /// The levels that occur, ascending.
    pub fn levels(&self) -> impl Iterator<Item = u16> {
        (0..=u16::MAX).zip(&self.0).filter(|&(_, &count)| count > 0).map(|(level, _)| level)
    }

    /// Whether there are more than two levels.
    pub fn has_shades(&self) -> bool {
        self.levels().nth(2).is_some()
    }

    /// Whether there are so many levels that the picture may be a photograph.
    pub fn is_continuous(&self) -> bool {
        self.levels().nth(16).is_some()
    }

    /// The best cut, midway between two levels that occur; none if there is only one.
    pub fn split(&self) -> Option<Split> {
        let levels: Vec<u16> = self.levels().collect();
        let count = |level: u16| self.count(level) as f64;
        let total = |of: &dyn Fn(f64) -> f64| {
            levels.iter().map(|&level| count(level) * of(level.into())).sum::<f64>()
        };
        let pixels = total(&|_| 1.0);
        let mean = total(&|level| level) / pixels;
        let variance = total(&|level| (level - mean).powi(2)) / pixels;

        let mut dark = 0.0;
        let mut dark_deviation = 0.0;
        let splits = levels.array_windows().map(|&[below, above]| {
            dark += count(below);
            dark_deviation += count(below) * (f64::from(below) - mean);
            Split {
                threshold: below.midpoint(above) + 1,
                explained: dark_deviation * dark_deviation / (dark * (pixels - dark)) / variance,
            }
        });
        splits.max_by(|a, b| a.explained.total_cmp(&b.explained))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(levels: &[u16]) -> Option<Split> {
        let mut histogram = Histogram::new(255);
        histogram.add(levels);
        histogram.split()
    }

    #[test]
    fn cuts_between_two_tones_and_nowhere_in_one() {
        assert_eq!(split(&[0, 0, 0, 1]).unwrap().threshold, 1);
        assert_eq!(split(&[10, 12, 14, 200, 210]).unwrap().threshold, 108);
        assert!(split(&[7; 100]).is_none());
    }

    #[test]
    fn an_even_ramp_is_three_quarters_explained() {
        let ramp: Vec<u16> = (0..256).collect();
        assert!((split(&ramp).unwrap().explained - 0.75).abs() < 1e-3);
    }
}
