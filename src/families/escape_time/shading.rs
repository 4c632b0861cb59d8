//! Light and shade from the distance to the set.
//!
//! Deep in a zoom the counts change in broad rings, and their colors hide the filaments between.
//! The slope of the count shows them all, so it is lit like a landscape.

use std::f64::consts::FRAC_1_SQRT_2;

use super::formula::Orbit;
use crate::{
    geometry::{Affine, Frame, Point, point},
    parameter::choices,
};

choices! {
    /// Whether the colors of the counts are lit.
    pub enum Shading {
        Flat = "flat",
        Relief = "relief",
        Auto = "auto",
    }
}

/// `auto` fades the relief in between these numbers of decades below a height of 1.
const FADE_DECADES: (f64, f64) = (6.0, 12.0);
/// Toward the light, which is at the top left.
const LIGHT: Point = point(-FRAC_1_SQRT_2, -FRAC_1_SQRT_2);
/// At this share of the picture's height from the set, a slope is half as steep as it gets.
const HALF_STEEP: f64 = 1.0 / 12.0;
/// How much the steepest slopes are lightened and darkened, and the boundary itself darkened.
const HIGHLIGHT: f64 = 0.35;
const SHADOW: f64 = 0.55;
const OUTLINE: f64 = 0.5;
/// Pixels this near to the set, in widths of a line, are mostly in thickets where all are. They are
/// darkened only by this share, so that such places keep their color.
const THICKET: f64 = 0.004;
const THICKET_SHARE: f64 = 0.25;

impl Shading {
    /// How much of the relief shows in this frame, from 0 to 1.
    pub fn strength(self, frame: &Frame) -> f64 {
        let (from, to) = FADE_DECADES;
        match self {
            Self::Flat => 0.0,
            Self::Relief => 1.0,
            Self::Auto => ((-frame.height.log10() - from) / (to - from)).clamp(0.0, 1.0),
        }
    }
}

/// Where an escaped pixel lies from the set, on the screen.
#[derive(Debug, Clone, Copy)]
pub struct Bearing {
    /// In pixels. The true distance is between half and twice this.
    pub distance: f64,
    /// The direction away from the set, right and down.
    outward: Point,
}

impl Bearing {
    /// From an orbit that is far out, by the potential over its slope. `to_plane` leads from the
    /// pixels of the screen to those along the plane's axes.
    #[inline]
    pub fn new<const N: usize>(orbit: &Orbit<N>, to_plane: &Affine) -> Self {
        let dot = |a: Point, b: Point| a.re * b.re + a.im * b.im;
        let along_x = orbit.tangents[0];
        let along_y = orbit.tangents.get(1).copied().unwrap_or(along_x * Point::I);
        let square = orbit.z.norm_sqr();
        let in_plane = point(dot(orbit.z, along_x), dot(orbit.z, along_y)) / square;
        let slope = point(dot(in_plane, to_plane.x_axis), dot(in_plane, to_plane.y_axis));
        let steepness = slope.norm_sqr().sqrt();
        if steepness.is_normal() {
            Self { distance: square.max(4.0).ln() / (2.0 * steepness), outward: slope / steepness }
        } else {
            // The derivative overflows right beside the set.
            let distance = if steepness == 0.0 { f64::INFINITY } else { 0.0 };
            Self { distance, outward: Point::ZERO }
        }
    }

    /// The light of a pixel, as an ink takes it, in a picture `height` pixels high whose boundary
    /// is drawn `line` pixels wide.
    #[inline]
    pub fn light(self, height: f64, line: f64) -> f64 {
        let tilt = (1.0 + self.distance / (HALF_STEEP * height)).recip();
        let facing = self.outward.re * LIGHT.re + self.outward.im * LIGHT.im;
        let lit = tilt * facing * if facing > 0.0 { HIGHLIGHT } else { SHADOW };
        // Within a line's width of the set the directions are noise, and give way to the outline.
        let nearness = (1.0 + self.distance / (0.5 * line)).recip();
        let thickness = (1.0 + self.distance / (THICKET * line)).recip();
        let outline = OUTLINE * (nearness - (1.0 - THICKET_SHARE) * thickness);
        1.0 + lit * (1.0 - nearness) - outline
    }
}
