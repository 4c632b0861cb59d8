//! A loop as a graph of operations on real numbers.
//!
//! What is constant is worked out as it is added, and what is asked for twice is there once. So two
//! spellings of one formula mostly end in the same slot.

use std::collections::HashMap;

use super::Operation::{
    self, Add, AddProducts, And, AtMost, Divide, Equal, Less, Multiply, Negate, NotAtMost, NotLess,
    Or, Select, Sqrt, SquaresApartPlus, Subtract, SubtractProducts, TwiceProductPlus, Unequal,
};

/// One value of a graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub(super) usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node {
    /// The bits of a number.
    Constant(u64),
    /// The nth value that each lane starts from.
    Seed(usize),
    /// The nth value that is carried from one step to the next.
    Carried(usize),
    /// An operation that needs fewer arguments repeats its first.
    Result(Operation, [Slot; 4]),
}

/// What a carried value is at first, and after a step.
#[derive(Debug, Clone, Copy)]
pub(super) struct Carry {
    pub first: Slot,
    pub next: Slot,
}

/// The nodes, each after those that it is made from.
#[derive(Debug, Clone, Default)]
pub struct Graph {
    pub(super) nodes: Vec<Node>,
    /// For each node, whether it changes from step to step.
    pub(super) varies: Vec<bool>,
    pub(super) carries: Vec<Carry>,
    known: HashMap<Node, Slot>,
    /// Whether x + 0 and x × 0 must be worked out, since the sign of a zero matters.
    pub(super) keeps_zeros: bool,
}

impl Graph {
    pub fn constant(&mut self, value: f64) -> Slot {
        self.add(Node::Constant(value.to_bits()))
    }

    pub fn seed(&mut self, index: usize) -> Slot {
        self.add(Node::Seed(index))
    }

    /// A value that starts as `first`, and stays so unless [`Self::set_next`] changes that.
    pub fn carried(&mut self, first: Slot) -> Slot {
        let slot = self.add(Node::Carried(self.carries.len()));
        self.carries.push(Carry { first, next: slot });
        slot
    }

    pub fn set_next(&mut self, carried: Slot, next: Slot) {
        if let Node::Carried(index) = self.nodes[carried.0] {
            self.carries[index].next = next;
        }
    }

    /// A slot from which `value` can be read after each step.
    pub fn watched(&mut self, value: Slot) -> Slot {
        if !self.varies[value.0] {
            return value;
        }
        let zero = self.constant(0.0);
        let carried = self.carried(zero);
        self.set_next(carried, value);
        carried
    }

    pub fn value_of(&self, slot: Slot) -> Option<f64> {
        let Node::Constant(bits) = self.nodes[slot.0] else { return None };
        Some(f64::from_bits(bits))
    }

    /// `value` as 1 or 0.
    pub fn as_condition(&mut self, value: Slot) -> Slot {
        match self.nodes[value.0] {
            Node::Result(Less | AtMost | NotLess | NotAtMost | Equal | Unequal | And | Or, _) => {
                value
            }
            _ => self.with(Unequal, value, 0.0),
        }
    }

    /// The two sides of the comparisons of size which make `condition` hold, if any one of them does.
    pub fn comparisons(&self, condition: Slot) -> Vec<[Slot; 2]> {
        const MOST: usize = 4;
        let mut found = Vec::new();
        let mut waiting = vec![condition];
        for _ in 0..2 * MOST {
            match waiting.pop().map(|slot| self.nodes[slot.0]) {
                Some(Node::Result(Or, [a, b, ..])) => waiting.extend([a, b]),
                Some(Node::Result(Less | AtMost, [a, b, ..])) => found.push([b, a]),
                Some(Node::Result(NotLess | NotAtMost, [a, b, ..])) => found.push([a, b]),
                _ => {}
            }
        }
        found
    }

    /// The result of `operation` on one to four `given` slots.
    pub fn apply<const N: usize>(&mut self, operation: Operation, given: [Slot; N]) -> Slot {
        let mut slots: [Slot; 4] =
            std::array::from_fn(|index| *given.get(index).unwrap_or(&given[0]));
        if matches!(operation, Add | Multiply) && slots[0] > slots[1] {
            slots = [slots[1], slots[0], slots[1], slots[1]];
        }
        match slots.map(|slot| self.value_of(slot)) {
            [Some(a), Some(b), Some(c), Some(d)] => self.constant(operation.apply([a, b, c, d])),
            _ => self
                .simpler(operation, slots)
                .unwrap_or_else(|| self.add(Node::Result(operation, slots))),
        }
    }

    /// The result of `operation` on a slot and a number.
    pub fn with(&mut self, operation: Operation, slot: Slot, number: f64) -> Slot {
        let number = self.constant(number);
        self.apply(operation, [slot, number])
    }

    fn simpler(&mut self, operation: Operation, [a, b, c, d]: [Slot; 4]) -> Option<Slot> {
        let is_zero = |slot| !self.keeps_zeros && self.value_of(slot) == Some(0.0);
        let is_one = |slot| self.value_of(slot) == Some(1.0);
        Some(match operation {
            Add if is_zero(a) => b,
            Add | Subtract if is_zero(b) => a,
            Add => self.square_plus(a, b).or_else(|| self.square_plus(b, a))?,
            Subtract if is_zero(a) => self.apply(Negate, [b]),
            Multiply if is_one(a) || is_zero(b) => b,
            Multiply | Divide if is_one(b) || is_zero(a) => a,
            AddProducts | SubtractProducts if [a, b, c, d].into_iter().any(is_zero) => {
                let products = [self.apply(Multiply, [a, b]), self.apply(Multiply, [c, d])];
                self.apply(if operation == AddProducts { Add } else { Subtract }, products)
            }
            Select if b == c => b,
            Select => {
                if self.value_of(a)? == 0.0 {
                    c
                } else {
                    b
                }
            }
            // A modulus is compared without taking its root.
            Less | AtMost | NotLess | NotAtMost => {
                let Node::Result(Sqrt, [square, ..]) = self.nodes[a.0] else { return None };
                let Node::Result(AddProducts, [x, also_x, y, also_y]) = self.nodes[square.0] else {
                    return None;
                };
                let bound = self.value_of(b).filter(|bound| (1e-150..1e150).contains(bound))?;
                (x == also_x && y == also_y).then(|| self.with(operation, square, bound * bound))?
            }
            _ => return None,
        })
    }

    /// `part + term` as one operation, if `part` is a part of a square that changes at each step.
    fn square_plus(&mut self, part: Slot, term: Slot) -> Option<Slot> {
        let (operation, x, y) = match self.nodes[part.0] {
            Node::Result(SubtractProducts, [a, b, c, d]) if a == b && c == d => {
                (SquaresApartPlus, a, c)
            }
            Node::Result(AddProducts, [a, b, c, d]) if a == d && b == c => (TwiceProductPlus, a, b),
            _ => return None,
        };
        self.varies[part.0].then(|| self.apply(operation, [x, y, term]))
    }

    fn add(&mut self, node: Node) -> Slot {
        *self.known.entry(node).or_insert_with(|| {
            self.varies.push(match node {
                Node::Constant(_) | Node::Seed(_) => false,
                Node::Carried(_) => true,
                Node::Result(_, slots) => slots.iter().any(|slot| self.varies[slot.0]),
            });
            self.nodes.push(node);
            Slot(self.nodes.len() - 1)
        })
    }
}
