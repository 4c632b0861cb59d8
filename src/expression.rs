//! Typed mathematics: numbers, formulas and equations.
//!
//! A [`textbook`] or a [`fractint`] text becomes one kind of syntax tree. A [`Compiler`] turns trees
//! into a graph of operations on real numbers, and a [`Block`] runs the graph's [`Program`] on many
//! points at once, so that choosing the next operation costs little beside doing it.

mod block;
mod compiler;
mod elementary;
pub mod fractint;
mod functions;
mod graph;
mod operation;
mod plain;
mod program;
mod scanner;
mod syntax;
#[cfg(test)]
mod tests;
pub mod textbook;

pub use self::{
    block::{Block, LANES},
    compiler::{Arithmetic, Compiler, Pair},
    graph::{Graph, Slot},
    operation::Operation,
    plain::{polynomial, real_value},
    program::Program,
    scanner::is_dash,
    syntax::{Expression, Function, Names, Operator, Statement},
};
