//! From counts to places on the palette.
//!
//! Deep in a zoom every count is large and they differ by little, so the scale is fitted to a
//! sample of the view. The fit moves in coarse steps, so that a pan seldom changes any color.

use std::sync::Arc;

use crate::{
    figure::{Ink, Pixel, Tone},
    parameter::choices,
};

choices! {
    /// How the count at which an orbit escapes becomes a color.
    pub enum EscapeColoring {
        Smooth = "smooth",
        Bands = "bands",
        Histogram = "histogram",
        Distance = "distance",
        Gray = "grey",
        Mono = "mono",
    }
}

/// An ink holds whole numbers exactly up to the first of these. Beyond it, bands are counted in
/// cycles of the second, which most lengths of palette divide.
const MAX_BAND: u64 = 1 << 23;
const BAND_CYCLE: u64 = 1_441_440;

impl EscapeColoring {
    /// Whether it takes its colors from the palette, which relief can light.
    pub fn can_be_lit(self) -> bool {
        matches!(self, Self::Smooth | Self::Bands | Self::Histogram)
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

    /// The tone for a view in which `counts`, in rising order, are a fair sample.
    pub fn tone(self, counts: Vec<f32>) -> Tone {
        let scale = Scale::fitted(&counts);
        match self {
            Self::Bands => Tone::Indexed,
            Self::Distance | Self::Mono => Tone::Plain,
            Self::Smooth => curve(move |count| {
                // There and back along the palette, which leaves no seam.
                let place = 1.0 - (scale.place(count) % 2.0 - 1.0).abs();
                Ink::new(place.into()).covering(1.0)
            }),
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
        let quantile =
            |share: f32| counts.get((share * counts.len() as f32) as usize).map_or(0.0, |&at| at);
        let least = quantile(0.01);
        let usual = quantile(0.6);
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
