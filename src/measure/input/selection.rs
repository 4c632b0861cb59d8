//! Ways to name what is read of a picture: a rectangle, a channel, a label.

use std::fmt;

use clap::ValueEnum;

use super::Rect;

/// The rectangle of a picture that is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Crop {
    To(Rect),
    /// The bounds of the figure, where a grid then starts.
    Figure,
}

/// The value that one part of a mask has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MaskLabel {
    Level(u16),
    Color([u8; 3]),
}

impl fmt::Display for MaskLabel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Level(level) => write!(f, "{level}"),
            Self::Color([red, green, blue]) => write!(f, "#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

/// What is read from each pixel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Channel {
    #[default]
    #[value(aliases = ["luma", "gray", "grey"])]
    Brightness,
    #[value(alias = "r")]
    Red,
    #[value(alias = "g")]
    Green,
    #[value(alias = "b")]
    Blue,
    #[value(alias = "a")]
    Alpha,
    /// The greatest of red, green and blue, which tells any color from black.
    #[value(skip)]
    Strongest,
    /// The least of red, green and blue, which tells any color from white.
    #[value(skip)]
    Weakest,
}
