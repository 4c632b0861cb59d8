//! How long each frame of an animation is shown.
//!
//! A file gives delays in whole ticks, and most rates fall between two of them. So it is the moment
//! at which each frame ends that is rounded, and the errors do not add up: 30 frames a second become
//! delays of 3, 4 and 3 hundredths.

/// The delays that a kind of file can hold.
#[derive(Debug, Clone, Copy)]
pub struct Clock {
    pub ticks_per_second: u16,
    /// Browsers show a frame with a shorter delay than this for a tenth of a second.
    pub min_ticks: u16,
}

/// One of a sweep's frames as an animation shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TimedFrame {
    pub index: usize,
    pub ticks: u16,
}

impl Clock {
    pub const GIF: Self = Self { ticks_per_second: 100, min_ticks: 2 };
    pub const APNG: Self = Self { ticks_per_second: 1000, min_ticks: 11 };

    /// The most frames a second that browsers play.
    pub fn max_rate(self) -> f64 {
        f64::from(self.ticks_per_second) / f64::from(self.min_ticks)
    }

    /// The frames to show so that `count` of them at `rate` a second take their true time. Above
    /// [`Self::max_rate`] some are left out, evenly, but never the last.
    pub fn schedule(self, count: usize, rate: f64) -> Vec<TimedFrame> {
        let count = count as u64;
        let min_ticks = u64::from(self.min_ticks);
        let total = (count as f64 * f64::from(self.ticks_per_second) / rate).round() as u64;
        let total = total.max(min_ticks);
        let shown = count.min(total / min_ticks);
        let start = |place: u64| (place * total + shown / 2) / shown;
        let frame = |place: u64| {
            let index = if shown == 1 { count - 1 } else { place * (count - 1) / (shown - 1) };
            TimedFrame { index: index as usize, ticks: (start(place + 1) - start(place)) as u16 }
        };
        (0..shown).map(frame).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_rate_takes_its_true_time_with_delays_that_browsers_keep() {
        for clock in [Clock::GIF, Clock::APNG] {
            for rate in [0.02, 1.5, 7.0, 24.0, 29.97, 30.0, 50.0, 51.0, 60.0, 90.0, 100.0] {
                for count in [2, 3, 10, 61, 100_000] {
                    let frames = clock.schedule(count, rate);
                    let total: f64 = frames.iter().map(|frame| f64::from(frame.ticks)).sum();
                    let true_total = count as f64 / rate * f64::from(clock.ticks_per_second);
                    assert!((total - true_total).abs() <= 0.501, "{count} at {rate}");
                    assert!(frames.iter().all(|frame| frame.ticks >= clock.min_ticks));
                    assert!(frames.is_sorted_by(|a, b| a.index < b.index));
                    assert_eq!(frames.last().unwrap().index, count - 1);
                    assert!(frames.len() == count || rate > clock.max_rate());
                }
            }
        }
    }

    #[test]
    fn a_single_frame_is_shown_at_any_rate() {
        assert_eq!(Clock::GIF.schedule(1, 100.0), [TimedFrame { index: 0, ticks: 2 }]);
    }
}
