//! The families of fractals. Each is one module and one line in [`ALL`].
//!
//! What they implement and share is in [`crate::figure`]. They know nothing of terminals, files or
//! palettes.

mod attractor;
mod bifurcation;
mod brownian;
mod chaos_game;
mod dla;
mod escape_time;
mod formula;
mod generator;
mod ifs;
pub mod l_system;
mod newton;
mod plasma;
mod sle;
mod subdivision;
mod time_series;
mod tree;

use crate::{figure::Family, parameter::canonical};

/// Every family, in the order of the gallery.
pub static ALL: &[&Family] = &[
    &l_system::FAMILY,
    &subdivision::FAMILY,
    &generator::FAMILY,
    &ifs::FAMILY,
    &chaos_game::FAMILY,
    &escape_time::FAMILY,
    &formula::FAMILY,
    &newton::FAMILY,
    &attractor::FAMILY,
    &bifurcation::FAMILY,
    &dla::FAMILY,
    &time_series::FAMILY,
    &plasma::FAMILY,
    &brownian::FAMILY,
    &sle::FAMILY,
    &tree::FAMILY,
];

pub fn named(name: &str) -> Option<&'static Family> {
    ALL.iter().copied().find(|family| family.name == canonical(name))
}
