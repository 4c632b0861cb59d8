//! The methods of measuring: one file each, and the list of them.
//!
//! A method's file holds its [`Estimator`], which says all that the rest of the program knows of
//! it. To add one, write that file, and give it a `mod` line, a variant of [`Method`] and a place
//! in [`ALL`] here. `lacunarity.rs` is a short example.

// What the methods share.
mod counted;
mod covering;
mod descriptor;
mod pen;
mod sizes;

mod boxes;
mod classic;
mod color;
mod correlation;
mod deep;
mod dfa;
mod divider;
mod end_to_end;
mod gray;
mod higuchi;
mod lacunarity;
mod mass_height;
mod mass_radius;
mod multifractal;
mod rs;
mod surface;
mod whittle;

use std::{fmt, sync::LazyLock};

use clap::{ValueEnum, builder::PossibleValue};

use self::sizes::{count_in_parallel, count_in_turn, customary_sizes};
pub use self::{
    classic::textbook_dimension,
    counted::Counted,
    covering::{HAIRLINE, MAX_BOX_SIZE, smallest_filled},
    descriptor::{Estimator, GridPlacement},
    whittle::evidence_of_walk,
};
use super::{
    Mask, Notes, Options, PointCloud, ValueGrid, WarningKind,
    fit::{Companion, Count, FitModel, PowerLaw, Quantity, QuantityRole, Scaling, geometric_sizes},
    input::{self, Series},
};

/// An estimator of dimension.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Box counts of the figure itself, by sampling, far below the pixel
    Deep,
    /// Box counts averaged over every position of the grid
    Boxes,
    /// The textbook count: one grid, sides 1, 2, 4 …, nothing cleaned
    Classic,
    /// Differential box counting of brightness
    Gray,
    /// The variogram of a height map
    Surface,
    /// Boxes in x, y, red, green and blue
    Color,
    /// Mass against radius, for clusters
    MassRadius,
    /// Mass against height, for deposits on a floor
    MassHeight,
    /// Steps against the distance that they cover, for random paths
    EndToEnd,
    /// Gliding-box lacunarity
    Lacunarity,
    /// The generalized dimensions D(q)
    Multifractal,
    /// Whittle's likelihood for the spectrum of a series
    Whittle,
    /// Detrended fluctuation analysis of a series
    Dfa,
    /// Higuchi's curve length of a series
    Higuchi,
    /// Hurst's rescaled range of a series
    Rs,
    /// Pairs of points within a radius; a series is embedded first
    Correlation,
    /// Richardson's ruler along lines
    Divider,
}

/// Every estimator, in the order of preference: the first that takes an input is its default.
pub static ALL: &[&Estimator] = &[
    &deep::ESTIMATOR,
    &mass_height::ESTIMATOR,
    &end_to_end::ESTIMATOR,
    &boxes::ESTIMATOR,
    &divider::ESTIMATOR,
    &classic::ESTIMATOR,
    &mass_radius::ESTIMATOR,
    &lacunarity::ESTIMATOR,
    &multifractal::ESTIMATOR,
    &whittle::ESTIMATOR,
    &dfa::ESTIMATOR,
    &higuchi::ESTIMATOR,
    &rs::ESTIMATOR,
    &correlation::ESTIMATOR,
    &surface::ESTIMATOR,
    &gray::ESTIMATOR,
    &color::ESTIMATOR,
];

impl Method {
    pub(crate) fn estimator(self) -> &'static Estimator {
        ALL.iter().find(|estimator| estimator.method == self).expect("every method is in `ALL`")
    }

    pub(crate) fn name(self) -> &'static str {
        self.estimator().name
    }

    pub(crate) fn is_for_series(self) -> bool {
        self.estimator().of_series.is_some()
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl ValueEnum for Method {
    fn value_variants<'a>() -> &'a [Self] {
        static AS_DECLARED: LazyLock<Vec<Method>> = LazyLock::new(|| {
            let mut methods: Vec<Method> = ALL.iter().map(|estimator| estimator.method).collect();
            methods.sort_by_key(|&method| method as usize);
            methods
        });
        &AS_DECLARED
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        let Estimator { name, aliases, help, .. } = *self.estimator();
        Some(PossibleValue::new(name).aliases(aliases).help(help))
    }
}

/// What any method reports beside D, in the order of the reports' columns.
pub fn quantities() -> Vec<Quantity> {
    let mut all: Vec<Quantity> = ALL.iter().flat_map(|one| one.columns).copied().collect();
    all.sort_by_key(|quantity| quantity.is_spatial());
    all
}
