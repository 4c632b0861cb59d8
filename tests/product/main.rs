//! The library and the command line, used as a script would use them.

#![cfg(test)]

mod catalog;
mod colors;
mod command_line;
mod deep;
mod exactness;
mod exercises;
mod exports;
mod films;
mod imports;
mod ink;
mod interface;
mod lab;
mod layers;
mod limits;
mod printing;
#[cfg(unix)]
mod replacing;
mod round_trip;
mod sampling;
mod stored;
mod sweeps;
