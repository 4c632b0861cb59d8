//! Color as a family gives it: a place on a palette that the family never sees.

use std::{fmt, sync::Arc};

/// What to color with, before any palette is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ink {
    /// A place on the palette, as the [`Tone`] reads it; NaN for the style's interior color.
    pub value: f32,
    /// 1 leaves the color alone, 0 darkens it to black and 2 lightens it to white.
    pub light: f32,
}

impl Ink {
    pub const INTERIOR: Self = Self { value: f32::NAN, light: 1.0 };

    pub fn new(value: f64) -> Self {
        Self { value: value as f32, light: 1.0 }
    }

    pub fn lit(self, light: f32) -> Self {
        Self { light, ..self }
    }

    pub fn covering(self, cover: f32) -> Pixel {
        Pixel { ink: self, cover }
    }
}

/// One computed pixel, not yet colored.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pixel {
    pub ink: Ink,
    /// How much of the background it hides, from 0 to 1.
    pub cover: f32,
}

impl Pixel {
    pub const BLANK: Self = Self { ink: Ink { value: 0.0, light: 1.0 }, cover: 0.0 };

    /// Whether it is filled with the interior's color, and not merely touched by a line in it.
    pub fn is_interior(self) -> bool {
        self.ink.value.is_nan() && self.cover >= 1.0
    }
}

/// How the values of inks are read.
#[derive(Clone)]
pub enum Tone {
    /// From 0 to 1 along the palette.
    Plain,
    /// The number of a color, wrapping round.
    Indexed,
    /// Through a curve that gives a place on the palette. Past 1, the palette repeats.
    Curve(Arc<dyn Fn(Pixel) -> Pixel + Send + Sync>),
}

impl fmt::Debug for Tone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Plain => "Plain",
            Self::Indexed => "Indexed",
            Self::Curve(_) => "Curve",
        })
    }
}
