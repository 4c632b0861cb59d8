//! `fracterm measure`, driven as a user drives it.

#![cfg(test)]

mod accuracy;
mod bench;
mod images;
mod reports;
mod scenes;
mod shapes;
