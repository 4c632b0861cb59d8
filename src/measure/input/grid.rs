//! A number at each pixel: heights, brightness or mass.

use super::{Mask, Rect};
use crate::error::{Error, Prose, Result, Setting, naming};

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
    pub fn is_binary(&self) -> bool {
        self.values.iter().all(|value| [0.0, 1.0].contains(value))
    }

    /// `values` must fill whole rows of at least one value.
    pub fn new(width: usize, values: Vec<f32>) -> Self {
        assert!(width > 0 && values.len().is_multiple_of(width));
        Self { width, values }
    }

    /// Refuses a region with too many pixels to hold a number for each.
    pub fn check_size(region: Rect) -> Result<()> {
        if region.area() <= MAX_PIXELS {
            return Ok(());
        }
        Err(Error::new("this method takes at most 8192×8192 pixels").cure(
            naming("choose a part with ", Setting::Crop, "").naming(
                ", or lower ",
                Setting::Size,
                "",
            ),
        ))
    }

    /// The lowest and the highest value, or an error if the surface is flat.
    pub fn relief(&self) -> Result<(f32, f32)> {
        let (lowest, highest) = extremes(&self.values);
        if lowest < highest {
            return Ok((lowest, highest));
        }
        Err(Error::new("the picture is blank: a flat surface has dimension 2 and no roughness")
            .cure(Prose::from("check the file").naming(
                ", or choose another ",
                Setting::Channel,
                "",
            )))
    }

    pub fn of_mask(mask: &Mask) -> Result<Self> {
        Self::check_size(mask.whole())?;
        let mut values = vec![0.0; mask.whole().area()];
        for (x, y) in mask.pixels() {
            values[y * mask.width() + x] = 1.0;
        }
        Ok(Self::new(mask.width(), values))
    }

    /// The pixels whose value is above zero.
    pub fn occupied(&self) -> Mask {
        Mask::from_fn(self.width, self.height(), |x, y| self.row(y)[x] > 0.0)
    }

    pub fn cropped(&self, rect: Rect) -> Self {
        let values = rect.rows().flat_map(|y| &self.row(y)[rect.columns()]);
        Self::new(rect.width, values.copied().collect())
    }

    pub fn map(mut self, change: impl Fn(f32) -> f32) -> Self {
        for value in &mut self.values {
            *value = change(*value);
        }
        self
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn height(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn total(&self) -> f64 {
        self.values.iter().copied().map(f64::from).sum()
    }

    pub fn values(&self) -> &[f32] {
        &self.values
    }

    pub fn row(&self, y: usize) -> &[f32] {
        &self.values[y * self.width..][..self.width]
    }
}

/// The total mass above and to the left of each pixel corner, which gives the mass of any box
/// in four reads.
pub struct RunningSums {
    width: usize,
    sums: Vec<f64>,
}

impl RunningSums {
    pub fn new(masses: &ValueGrid) -> Self {
        let width = masses.width() + 1;
        let mut sums = vec![0.0; width * (masses.height() + 1)];
        for y in 0..masses.height() {
            let mut along = 0.0;
            for (x, &mass) in masses.row(y).iter().enumerate() {
                along += f64::from(mass);
                sums[(y + 1) * width + x + 1] = sums[y * width + x + 1] + along;
            }
        }
        Self { width, sums }
    }

    /// The mass between two columns and two rows of corners.
    #[inline]
    pub fn mass(&self, [left, right]: [usize; 2], [top, bottom]: [usize; 2]) -> f64 {
        let strip = |y: usize| self.sums[y * self.width + right] - self.sums[y * self.width + left];
        strip(bottom) - strip(top)
    }
}

/// The least and the greatest of `values`.
pub fn extremes<'a>(values: impl IntoIterator<Item = &'a f32>) -> (f32, f32) {
    let widen = |(low, high): (f32, f32), &value: &f32| (low.min(value), high.max(value));
    values.into_iter().fold((f32::INFINITY, f32::NEG_INFINITY), widen)
}
