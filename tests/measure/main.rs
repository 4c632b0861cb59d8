//! `fracterm measure`, driven as a user drives it.

#![cfg(test)]

mod accuracy;
mod agreement;
mod bench;
mod deep;
mod formats;
mod images;
mod natural;
mod random;
mod reports;
mod scenes;
mod series;
mod shapes;
mod stacks;
