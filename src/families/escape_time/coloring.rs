//! From counts to places on the palette.
//!
//! Deep in a zoom every count is large and they differ by little, so the scale is fitted to a
//! sample of the view. The fit moves in coarse steps, so that a pan seldom changes any color.

use std::sync::Arc;

use super::statistic::{Statistic, TrapShape};
use crate::{
    figure::{Ink, InkValues, InteriorUse, Pixel, Tone},
    parameter::choices,
};

choices! {
    /// How an orbit that escapes gets its color.
    pub enum EscapeColoring {
        Smooth = "smooth",
        Bands = "bands",
        Histogram = "histogram",
        Distance = "distance",
        Gray = "grey",
        Mono = "mono",
        Stripes = "stripes",
        Trap = "trap",
    }
}

choices! {
    /// How the points that never escape are drawn.
    pub enum Inside {
        Flat = "flat",
        Shaded = "shaded",
    }
}

/// How a field is colored, as the parameters that escape-time sets and typed formulas share say.
#[derive(Debug, Clone, Copy)]
pub struct ColorRules {
    pub coloring: EscapeColoring,
    pub trap: TrapShape,
    pub inside: Inside,
    /// Whether `distance` takes its colors from the palette.
    pub is_tinted: bool,
}

impl ColorRules {
    pub fn interior_use(self) -> InteriorUse {
        match self.coloring {
            EscapeColoring::Distance if !self.is_tinted => InteriorUse::Ink,
            EscapeColoring::Gray | EscapeColoring::Mono => InteriorUse::Ink,
            _ => InteriorUse::Fill,
        }
    }

    /// What is gathered along an orbit that escapes, if its count does not color it.
    pub fn statistic(self) -> Option<Statistic> {
        match self.coloring {
            EscapeColoring::Stripes => Some(Statistic::Stripes),
            EscapeColoring::Trap => Some(Statistic::LeastDistance(self.trap)),
            _ => None,
        }
    }

    pub fn ink_values(self) -> InkValues {
        if self.statistic().is_some() { InkValues::Statistics } else { InkValues::Counts }
    }

    /// The pixel at `distance` pixels from the set, or inside it, in a picture `height` pixels high.
    /// Without the palette, the boundary fades out over `line` pixels.
    pub fn distance_pixel(self, distance: Option<f64>, line: f64, height: f64) -> Pixel {
        /// The palette is two thirds run through once half the picture has been halved so often.
        const HALVINGS: f64 = 9.0;
        match (distance, self.is_tinted) {
            (None, true) => Ink::INTERIOR.covering(1.0),
            (None, false) => Ink::INTERIOR.covering(0.12),
            (Some(distance), true) => {
                let nearness = (1.0 + 0.5 * height / distance).log2() / HALVINGS;
                Ink::new(1.0 - (-nearness * nearness).exp()).covering(1.0)
            }
            (Some(distance), false) => {
                Ink::INTERIOR.covering((1.0 - distance / line).max(0.0) as f32)
            }
        }
    }
}

/// An ink holds whole numbers exactly up to the first of these. Beyond it, bands are counted in
/// cycles of the second, which most lengths of palette divide.
const MAX_BAND: u64 = 1 << 23;
const BAND_CYCLE: u64 = 1_441_440;

impl EscapeColoring {
    /// Whether it takes its colors from the palette, which relief can light.
    pub fn can_be_lit(self) -> bool {
        matches!(self, Self::Smooth | Self::Bands | Self::Histogram | Self::Stripes | Self::Trap)
    }

    /// The pixel of an orbit that escaped at `count`, before the tone.
    #[inline]
    pub fn pixel(self, count: u64, smooth: impl FnOnce() -> f64) -> Pixel {
        match self {
            Self::Mono => Pixel::BLANK,
            Self::Bands if count < MAX_BAND => Ink::new(count as f64).covering(1.0),
            Self::Bands => Ink::new((count % BAND_CYCLE) as f64).covering(1.0),
            _ => Ink::new(smooth()).covering(1.0),
        }
    }

    /// The tone for a view in which `counts`, in rising order, are a fair sample. With a
    /// [`Statistic`], they are the values of its inks.
    pub fn tone(self, counts: Vec<f32>) -> Tone {
        let scale = Scale::fitted(&counts);
        match self {
            Self::Bands => Tone::Indexed,
            Self::Distance | Self::Mono => Tone::Plain,
            Self::Smooth => curve(move |count| Ink::new(scale.place(count).into()).covering(1.0)),
            Self::Stripes | Self::Trap => {
                // All but the extremes of the sample span the palette, and those are eased in.
                /// The ends of that span come to 5% and 95% of the palette.
                const STEEPNESS: f32 = 1.5;
                let [low, high] = [0.02, 0.98].map(|share| quantile(&counts, share));
                curve(move |value| {
                    let from_middle = (2.0 * value - low - high) / (high - low).max(f32::EPSILON);
                    Ink::new((0.5 + 0.5 * (STEEPNESS * from_middle).tanh()).into()).covering(1.0)
                })
            }
            Self::Gray => curve(move |count| {
                Ink::INTERIOR.covering(0.9 * (1.0 - (-1.4 * scale.place(count)).exp()))
            }),
            Self::Histogram => {
                curve(move |count| Ink::new(rank(&counts, count).into()).covering(1.0))
            }
        }
    }
}

/// A tone that shades the pixels that escaped, and leaves their light and the interior alone.
fn curve(shade: impl Fn(f32) -> Pixel + Send + Sync + 'static) -> Tone {
    Tone::Curve(Arc::new(move |pixel| {
        if pixel.ink.value.is_nan() {
            return pixel;
        }
        let Pixel { ink, cover } = shade(pixel.ink.value);
        ink.lit(pixel.ink.light).covering(cover)
    }))
}

/// The value that this `share` of `sorted` lies below.
fn quantile(sorted: &[f32], share: f32) -> f32 {
    sorted.get((share * sorted.len() as f32) as usize).map_or(0.0, |&value| value)
}

/// The share of `counts` below `count`, rising smoothly between a few of their quantiles.
fn rank(counts: &[f32], count: f32) -> f32 {
    const QUANTILES: usize = 16;
    let quantile = |index: usize| {
        counts.get(index * counts.len().saturating_sub(1) / QUANTILES).map_or(0.0, |&at| at)
    };
    let above = (1..QUANTILES).find(|&index| quantile(index) > count).unwrap_or(QUANTILES);
    let (low, high) = (quantile(above - 1), quantile(above));
    ((above - 1) as f32 + ((count - low) / (high - low).max(1e-6)).clamp(0.0, 1.0))
        / QUANTILES as f32
}

/// A logarithmic scale of counts that starts at `floor`.
#[derive(Clone, Copy)]
struct Scale {
    floor: f32,
    spread: f32,
}

impl Scale {
    /// The scale for every view in which most orbits escape soon.
    const SHALLOW: Self = Self { floor: 0.0, spread: 6.0 };

    fn fitted(counts: &[f32]) -> Self {
        let least = quantile(counts, 0.01);
        let usual = quantile(counts, 0.6);
        if usual < 4.0 * Self::SHALLOW.spread {
            return Self::SHALLOW;
        }
        let spread = ((usual - least) / 2.0).max(1.0).log2().round().exp2();
        Self { floor: (least / spread * 2.0).floor() * spread / 2.0, spread }
    }

    /// The place of `count` on the palette: 0 at the floor, and 1 about twelve spreads from it.
    fn place(self, count: f32) -> f32 {
        0.39 * (1.0 + (count.max(0.0) - self.floor).abs() / self.spread).ln()
    }
}
