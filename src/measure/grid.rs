//! A number at each pixel: heights, brightness or mass.

use super::{Mask, Rect};
use crate::error::{Error, Result};

/// The most pixels for methods that hold a number or a sum for each.
const MAX_PIXELS: usize = 8192 * 8192;

/// Finite values in rows, the top one first.
#[derive(Debug, Clone, PartialEq)]
pub struct ValueGrid {
    width: usize,
    values: Vec<f32>,
}

impl ValueGrid {
    /// Whether it holds only zeros and ones, as a figure saved as a matrix does.
    pub(super) fn is_binary(&self) -> bool {
        self.values.iter().all(|value| [0.0, 1.0].contains(value))
    }

    /// `values` must fill whole rows of at least one value.
    pub fn new(width: usize, values: Vec<f32>) -> Self {
        assert!(width > 0 && values.len().is_multiple_of(width));
        Self { width, values }
    }

    /// Refuses a region with too many pixels to hold a number for each.
    pub(super) fn check_size(region: Rect) -> Result<()> {
        if region.area() <= MAX_PIXELS {
            return Ok(());
        }
        Err(Error::new("this method takes at most 8192×8192 pixels")
            .cure("choose a part with --crop, or lower --size"))
    }

    pub(super) fn of_mask(mask: &Mask) -> Result<Self> {
        Self::check_size(mask.whole())?;
        let mut values = vec![0.0; mask.whole().area()];
        for (x, y) in mask.pixels() {
            values[y * mask.width() + x] = 1.0;
        }
        Ok(Self::new(mask.width(), values))
    }

    /// The pixels whose value is above zero.
    pub(super) fn occupied(&self) -> Mask {
        Mask::from_fn(self.width, self.height(), |x, y| self.row(y)[x] > 0.0)
    }

    pub(super) fn cropped(&self, rect: Rect) -> Self {
        let values = rect.rows().flat_map(|y| &self.row(y)[rect.columns()]);
        Self::new(rect.width, values.copied().collect())
    }

    pub(super) fn map(mut self, change: impl Fn(f32) -> f32) -> Self {
        for value in &mut self.values {
            *value = change(*value);
        }
        self
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    pub(super) fn height(&self) -> usize {
        self.values.len() / self.width
    }

    pub(super) fn total(&self) -> f64 {
        self.values.iter().copied().map(f64::from).sum()
    }

    pub(super) fn values(&self) -> &[f32] {
        &self.values
    }

    pub(super) fn row(&self, y: usize) -> &[f32] {
        &self.values[y * self.width..][..self.width]
    }
}
