//! The size of a picture.

use std::{fmt, str::FromStr};

use crate::error::{Error, Result, excerpt};

/// Width and height in pixels, or in cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    pub const FULL_HD: Self = Self::new(1920, 1080);
    /// What may stand between a width and a height. The Cyrillic х counts as an x.
    pub const TIMES: [char; 6] = ['x', 'X', '×', '*', 'х', 'Х'];
    const MAX_SIDE: usize = 1 << 16;

    pub const fn new(width: usize, height: usize) -> Self {
        Self { width, height }
    }

    pub fn area(self) -> usize {
        self.width * self.height
    }

    /// How many times larger than 1920x1080 it is, going by the shorter side.
    pub fn scale(self) -> f64 {
        self.width.min(self.height) as f64 / Self::FULL_HD.height as f64
    }

    pub fn times(self, factor: usize) -> Self {
        Self::new(self.width * factor, self.height * factor)
    }

    /// Refuses a picture with no pixels or too many.
    pub fn checked(self) -> Result<Self> {
        let allowed = 1..=Self::MAX_SIDE;
        if allowed.contains(&self.width) && allowed.contains(&self.height) {
            return Ok(self);
        }
        Err(Error::new(format!("the size {self} is out of range"))
            .cure(format!("keep each side from 1 to {}", Self::MAX_SIDE)))
    }
}

impl FromStr for Size {
    type Err = Error;

    /// Reads `1920x1080`, or one number for a square.
    fn from_str(text: &str) -> Result<Self> {
        let (width, height) = text.split_once(Self::TIMES).unwrap_or((text, text));
        match (width.trim().parse(), height.trim().parse()) {
            (Ok(width), Ok(height)) => Self::new(width, height).checked(),
            _ => Err(Error::new(format!("`{}` is not a size", excerpt(text)))
                .cure("write WIDTHxHEIGHT, such as 1920x1080")),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}
