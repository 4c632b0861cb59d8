//! Typed mathematics: numbers, formulas and equations.
//!
//! A [`textbook`] or a [`fractint`] text becomes one kind of syntax tree. A [`Compiler`] turns trees
//! into a graph of operations on real numbers, and a [`Block`] runs the graph's [`Program`] on many
//! points at once, so that choosing the next operation costs little beside doing it. The [`argument`]s
//! of an L-system's rules are wanted one at a time, and are worked out as a [`Real`].

pub mod argument;
mod block;
mod compiler;
mod elementary;
pub mod fractint;
mod functions;
mod graph;
mod operation;
mod plain;
mod program;
mod real;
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
    real::Real,
    scanner::{is_dash, mistake},
    syntax::{Expression, Function, Names, Operator, Statement},
};
