//! A graph as lists of instructions on registers.
//!
//! What does not change from step to step is done once, in the setup. A carried value has two
//! registers which take turns, so a step copies nothing, and the value before it can still be read.

use super::{
    Graph, Operation, Slot,
    graph::{Carry, Node},
};
use crate::error::{Error, Result};

/// Bounds the time of one step, and the memory of a block.
const MAX_OPERATIONS: usize = 20_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Instruction {
    pub operation: Operation,
    pub arguments: [usize; 4],
    pub result: usize,
}

/// What a [`super::Block`] runs.
#[derive(Debug, Clone, Default)]
pub struct Program {
    pub(super) setup: Vec<Instruction>,
    /// The instructions of an even step and of an odd one.
    pub(super) steps: [Vec<Instruction>; 2],
    /// For each slot, its register before an even step and before an odd one.
    pub(super) homes: Vec<[usize; 2]>,
    pub(super) register_count: usize,
    pub(super) constants: Vec<(usize, f64)>,
    /// The register of each seed that is used, with the seed's index.
    pub(super) seeds: Vec<(usize, usize)>,
    /// The homes of what differs between lanes and outlasts a step: fixed values, and carried ones.
    pub(super) fixed: Vec<[usize; 2]>,
    pub(super) carried: Vec<[usize; 2]>,
}

impl Program {
    /// The program after whose steps the `outputs` can be read. Those are carried or never change.
    pub fn new(graph: &Graph, outputs: &[Slot]) -> Result<Self> {
        let needed = needed(graph, outputs);
        if needed.len() > MAX_OPERATIONS {
            return Err(Error::new(format!("the formula takes over {MAX_OPERATIONS} operations"))
                .cure("shorten it"));
        }
        let mut program = Self { homes: vec![[0; 2]; graph.nodes.len()], ..Self::default() };
        let (varying, fixed): (Vec<Slot>, Vec<Slot>) =
            needed.iter().partition(|slot| graph.varies[slot.0]);
        for slot in fixed {
            program.add_to_setup(graph, slot);
        }
        program.add_steps(graph, &varying);

        let read_in_steps = program.steps[0].iter().flat_map(|step| step.arguments);
        let read: Vec<usize> =
            read_in_steps.chain(outputs.iter().map(|slot| program.homes[slot.0][0])).collect();
        program.fixed.retain(|[register, _]| read.contains(register));
        Ok(program)
    }

    /// The number of operations in a step.
    pub fn cost(&self) -> usize {
        self.steps[0].len().max(1)
    }

    fn new_register(&mut self) -> usize {
        self.register_count += 1;
        self.register_count - 1
    }

    fn instruction(
        &self,
        operation: Operation,
        slots: [Slot; 4],
        turn: usize,
        result: usize,
    ) -> Instruction {
        Instruction { operation, arguments: slots.map(|slot| self.homes[slot.0][turn]), result }
    }

    fn add_to_setup(&mut self, graph: &Graph, slot: Slot) {
        let register = self.new_register();
        self.homes[slot.0] = [register; 2];
        match graph.nodes[slot.0] {
            Node::Constant(bits) => return self.constants.push((register, f64::from_bits(bits))),
            Node::Seed(index) => self.seeds.push((register, index)),
            Node::Result(operation, slots) => {
                self.setup.push(self.instruction(operation, slots, 0, register));
            }
            Node::Carried(_) => unreachable!("a carried value varies"),
        }
        self.fixed.push([register; 2]);
    }

    fn add_to_steps(&mut self, operation: Operation, slots: [Slot; 4], results: [usize; 2]) {
        // A modulus is taken at nearly every step, and this way reads each part once.
        let (operation, slots) = match (operation, slots) {
            (Operation::AddProducts, [a, b, c, d]) if a == b && c == d => {
                (Operation::SumOfSquares, [a, c, a, a])
            }
            other => other,
        };
        for (turn, result) in results.into_iter().enumerate() {
            let instruction = self.instruction(operation, slots, turn, result);
            self.steps[turn].push(instruction);
        }
    }

    fn add_steps(&mut self, graph: &Graph, varying: &[Slot]) {
        // Each next value, with the registers that it must end in.
        let mut due = Vec::new();
        let mut last_use = vec![0; graph.nodes.len()];
        for &slot in varying {
            match graph.nodes[slot.0] {
                Node::Carried(index) => {
                    let Carry { first, next } = graph.carries[index];
                    let home = [self.new_register(), self.new_register()];
                    self.homes[slot.0] = home;
                    self.carried.push(home);
                    self.setup.push(self.instruction(Operation::Copy, [first; 4], 0, home[0]));
                    due.push((next, [home[1], home[0]]));
                }
                Node::Result(_, slots) => {
                    for used in slots {
                        last_use[used.0] = slot.0;
                    }
                }
                Node::Constant(_) | Node::Seed(_) => {}
            }
        }

        // Registers are used again as soon as they are free, so that all stay in the nearest cache.
        let mut free = Vec::new();
        let mut borrowed: Vec<Slot> = Vec::new();
        for &slot in varying {
            let Node::Result(operation, slots) = graph.nodes[slot.0] else { continue };
            let done = borrowed.extract_if(.., |earlier| last_use[earlier.0] <= slot.0);
            free.extend(done.map(|earlier| self.homes[earlier.0][0]));
            let home = if let Some(index) = due.iter().position(|&(next, _)| next == slot) {
                due.swap_remove(index).1
            } else {
                borrowed.push(slot);
                [free.pop().unwrap_or_else(|| self.new_register()); 2]
            };
            self.add_to_steps(operation, slots, home);
            self.homes[slot.0] = home;
        }
        for (next, home) in due {
            self.add_to_steps(Operation::Copy, [next; 4], home);
        }
    }
}

/// The slots that the `outputs` depend on, in order.
fn needed(graph: &Graph, outputs: &[Slot]) -> Vec<Slot> {
    let mut is_needed = vec![false; graph.nodes.len()];
    let mut waiting = outputs.to_vec();
    while let Some(Slot(index)) = waiting.pop() {
        if std::mem::replace(&mut is_needed[index], true) {
            continue;
        }
        match graph.nodes[index] {
            Node::Carried(carry) => {
                waiting.extend([graph.carries[carry].first, graph.carries[carry].next]);
            }
            Node::Result(_, slots) => waiting.extend(slots),
            Node::Constant(_) | Node::Seed(_) => {}
        }
    }
    (0..graph.nodes.len()).filter(|&index| is_needed[index]).map(Slot).collect()
}
