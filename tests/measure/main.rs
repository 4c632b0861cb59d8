//! `fracterm measure`, driven as a user drives it.

#![cfg(test)]

mod accuracy;
mod agreement;
mod bench;
mod deep;
mod images;
mod random;
mod reports;
mod scenes;
mod shapes;
mod stacks;
