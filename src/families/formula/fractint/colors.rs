//! From the end of an orbit to one of Fractint's 256 colors.

use std::f64::consts::{PI, TAU};

use super::options::{Floor, Inside, Logmap, Options, Outside};
use crate::{expression::Slot, families::formula::orbits::Ending, geometry::Point};

/// What is read from an orbit, and how that becomes a color.
pub struct ColorScheme {
    pub(super) options: Options,
    /// Fractint's `maxiter`.
    pub(super) limit: u64,
    pub(super) has_escaped: Slot,
    /// The least |z| so far.
    pub(super) least: Slot,
    /// The step of that least, or the color of the axis that the orbit has come near.
    pub(super) mark: Slot,
}

impl ColorScheme {
    /// The most steps that an orbit takes, since its count stays below the `limit`.
    pub fn steps(&self, limit: u64) -> u64 {
        limit - self.options.first_count
    }

    pub fn needs_last_step(&self) -> bool {
        self.options.inside == Inside::Size
    }

    pub fn count(&self, ending: &Ending) -> Option<u64> {
        let steps = ending.count.filter(|_| ending.value(self.has_escaped) != 0.0)?;
        Some((steps + self.options.first_count - 1).max(1))
    }

    /// The color of an orbit that ended at `z`, in a picture whose least count is `least`.
    pub fn color(&self, ending: &Ending, z: Point, least: u64) -> u8 {
        let Options { inside, outside, potential, first_count, .. } = self.options;
        let limit = self.limit as f64;
        let value = match (self.count(ending), potential) {
            (None, _) if let Inside::Color(color) = inside => return wrapped(color),
            (None, Some([top, _])) => top.clamp(1.0, 255.0),
            (Some(count), Some([top, slope])) => {
                let potential = z.norm_sqr().max(1.0).ln() / (count as f64 + 2.0).exp2();
                (top - slope * potential.sqrt() - 1.0).clamp(1.0, 255.0)
            }
            (Some(_), None) if let Outside::Color(color) = outside => return wrapped(color),
            (Some(count), None) => self.outside(count as f64, z),
            (None, None) => match inside {
                Inside::Size => z.norm_sqr() * (limit / 2.0).floor() + 1.0,
                Inside::Least => 75.0 * ending.value(self.least).sqrt(),
                Inside::StepOfLeast => ending.value(self.mark) + first_count as f64,
                Inside::Cross if ending.count.is_some() => ending.value(self.mark),
                _ => limit,
            },
        };
        wrapped(self.mapped(value.trunc(), least as f64) as u64)
    }

    fn outside(&self, count: f64, z: Point) -> f64 {
        let Options { outside, decomposition, biomorph, bailout, release, .. } = self.options;
        if decomposition > 0 {
            let sector = (decomposition as f64 * z.arg().rem_euclid(TAU) / TAU).floor();
            return sector + f64::from(decomposition < 256);
        }
        if let Some(color) = biomorph.filter(|_| z.re.abs().min(z.im.abs()) < bailout.sqrt()) {
            return color as f64;
        }
        let value = match outside {
            Outside::Count | Outside::Color(_) => return count,
            Outside::Real => count + z.re.trunc() + 7.0,
            Outside::Imaginary => count + z.im.trunc() + 7.0,
            Outside::Sum => count + (z.re + z.im).trunc(),
            Outside::Ratio if z.im == 0.0 => count,
            Outside::Ratio => (count * z.re / z.im).trunc(),
            Outside::Angle => {
                (z.arg().abs() / PI * if release > 2002 { 256.0 } else { 180.0 }).trunc()
            }
        };
        if value > 0.0 && value <= self.limit as f64 { value } else { f64::from(release >= 1961) }
    }

    /// `value` squeezed as `logmap` asks, so that the counts up to the limit share the colors.
    fn mapped(&self, value: f64, least: f64) -> f64 {
        let Options { logmap, release, .. } = self.options;
        let limit = (self.limit as f64).max(2.0);
        let floor = match logmap {
            Logmap::Off => return value,
            Logmap::Old => 0.0,
            Logmap::Logarithm(floor) | Logmap::Root(floor) => match floor {
                Floor::Count(count) => count.into(),
                Floor::LeastInView => least,
            },
        };
        let floor = floor.min(limit - 2.0);
        let above = value.min(limit) - floor;
        match logmap {
            Logmap::Old => (255.0 * above.max(1.0).ln() / limit.ln()).floor() + 1.0,
            Logmap::Root(_) => {
                let gain = 254.0 / (limit - floor).sqrt();
                above.max(0.0).min((gain * above.max(0.0).sqrt()).floor()) + 1.0
            }
            _ if above <= 1.0 => 1.0,
            _ => {
                let gain = if floor > 0.0 { 254.0 } else { 255.0 } / (limit - floor).ln();
                if above / above.ln() <= gain {
                    above + f64::from(floor > 0.0 && release < 2002)
                } else {
                    (gain * above.ln()).floor() + 1.0
                }
            }
        }
    }
}

/// Colors past the last go round again, but leave out the first.
fn wrapped(value: u64) -> u8 {
    if value > 255 { ((value - 1) % 255 + 1) as u8 } else { value as u8 }
}
