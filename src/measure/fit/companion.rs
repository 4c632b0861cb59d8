//! Further exponents that are reported beside D, each with counts of its own.

use super::{FitRange, Scaling};

/// What a companion of D stands for. An estimator declares those that it reports.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Quantity {
    /// The name of the JSON field and of the CSV column.
    pub name: &'static str,
    /// The heading in a table for the terminal.
    pub heading: &'static str,
    pub role: QuantityRole,
}

impl Quantity {
    pub fn name(self) -> &'static str {
        self.name
    }

    pub fn is_spatial(self) -> bool {
        self.role == QuantityRole::Spatial
    }
}

/// How a companion relates to D, which decides where it is shown and which sizes are fitted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuantityRole {
    /// The exponent that the method's users report, which comes before D.
    Leading,
    /// An exponent whose sizes are part of its definition, whatever range the user asks for.
    FixedRange,
    /// A dimension in the plane, at the same sizes as D.
    Spatial,
}

/// The counts from which one quantity is fitted.
#[derive(Debug, Clone)]
pub struct Companion {
    pub quantity: Quantity,
    pub scaling: Scaling,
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
    /// The value over `range`, if that holds enough sizes.
    pub fn estimate(&self, range: FitRange) -> Option<Estimate> {
        let is_fixed = self.quantity.role == QuantityRole::FixedRange;
        let range = if is_fixed { FitRange::default() } else { range };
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
