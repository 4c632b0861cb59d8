//! Further exponents that are reported beside D, each with counts of its own.

use std::sync::Arc;

use super::{FitRange, fit::Scaling};

/// What a companion of D stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    /// The dimension of a filled shape's outline.
    Outline,
    /// The dimension of a line by Richardson's ruler.
    Divider,
    /// The exponent of `dfa`, for the values as given.
    Alpha,
    AlphaShort,
    AlphaLong,
    /// Higuchi's dimension of the values as given.
    Higuchi,
}

impl Quantity {
    pub const ALL: [Self; 6] = [
        Self::Alpha,
        Self::AlphaShort,
        Self::AlphaLong,
        Self::Higuchi,
        Self::Outline,
        Self::Divider,
    ];

    /// Its name in every report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Outline => "outline",
            Self::Divider => "divider",
            Self::Alpha => "alpha",
            Self::AlphaShort => "alpha_short",
            Self::AlphaLong => "alpha_long",
            Self::Higuchi => "higuchi",
        }
    }

    /// Whether it is what the method's own field reports, and so comes before D.
    pub fn leads(self) -> bool {
        matches!(self, Self::Alpha | Self::Higuchi)
    }

    /// Whether it is a dimension in the plane, at the same sizes as D.
    pub fn is_spatial(self) -> bool {
        matches!(self, Self::Outline | Self::Divider)
    }

    /// Whether its sizes are part of its definition.
    fn has_fixed_range(self) -> bool {
        matches!(self, Self::AlphaShort | Self::AlphaLong)
    }
}

/// The counts from which one quantity is fitted.
#[derive(Debug, Clone)]
pub struct Companion {
    pub quantity: Quantity,
    pub scaling: Arc<Scaling>,
}

/// A companion's value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub quantity: Quantity,
    pub value: f64,
    pub error: f64,
    /// The smallest and the largest size that were fitted.
    pub fit: (f64, f64),
}

impl Companion {
    pub fn new(quantity: Quantity, scaling: Scaling) -> Self {
        Self { quantity, scaling: scaling.into() }
    }

    /// The value over `range`, if that holds enough sizes.
    pub fn estimate(&self, range: FitRange) -> Option<Estimate> {
        let range = if self.quantity.has_fixed_range() { FitRange::default() } else { range };
        let used = self.scaling.samples_to_fit(range).ok()?;
        let fit = self.scaling.fit(used.clone());
        let error = fit.scatter.hypot(self.scaling.unseen_error(&used));
        Some(Estimate {
            quantity: self.quantity,
            value: fit.dimension,
            error,
            fit: (self.scaling.samples[used.start].size, self.scaling.samples[used.end - 1].size),
        })
    }
}
