//! Running a program on many lanes at once. Each instruction is one loop of vector instructions.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch};

use super::{
    Program, Slot,
    operation::{Arguments, Visitor},
    program::Instruction,
};

/// Enough lanes to make choosing an instruction cheap, and few enough for the nearest cache.
pub const LANES: usize = 128;
/// Lanes are computed in whole groups.
const GROUP: usize = 16;

#[derive(Clone)]
#[repr(align(64))]
struct Register([[f64; GROUP]; LANES / GROUP]);

/// The values of a program in up to [`LANES`] separate runs.
#[derive(Clone)]
pub struct Block<'a> {
    program: &'a Program,
    registers: Vec<Register>,
    /// Whether the next step is an even one, 0, or an odd one, 1.
    turn: usize,
    /// How many lanes are in use.
    pub len: usize,
}

impl<'a> Block<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut registers = vec![Register([[0.0; GROUP]; LANES / GROUP]); program.register_count];
        for &(register, value) in &program.constants {
            registers[register].0.as_flattened_mut().fill(value);
        }
        Self { program, registers, turn: 0, len: 0 }
    }

    /// Starts afresh with `len` lanes, each from its `seeds`.
    pub fn start<const N: usize>(&mut self, len: usize, seeds: impl Fn(usize) -> [f64; N]) {
        self.len = len;
        self.turn = 0;
        for lane in 0..len {
            let seeds = seeds(lane);
            for &(register, index) in &self.program.seeds {
                self.registers[register].0.as_flattened_mut()[lane] = seeds[index];
            }
        }
        dispatch!(Level::new(), _simd => run(&self.program.setup, &mut self.registers, len));
    }

    pub fn step(&mut self, steps: u64) {
        self.step_until(None, steps);
    }

    /// Takes `most` steps, or fewer if `stop` comes to hold in a lane. Gives their number.
    pub fn step_until(&mut self, stop: Option<Slot>, most: u64) -> u64 {
        dispatch!(Level::new(), _simd => self.run_steps(stop, most))
    }

    #[inline(always)]
    fn run_steps(&mut self, stop: Option<Slot>, most: u64) -> u64 {
        for taken in 1..=most {
            run(&self.program.steps[self.turn], &mut self.registers, self.len);
            self.turn ^= 1;
            let flags = stop.map_or(&[][..], |stop| self.values(stop));
            if flags.iter().fold(0, |any, flag| any | flag.to_bits()) != 0 {
                return taken;
            }
        }
        most
    }

    /// An output's value in each lane.
    #[inline(always)]
    pub fn values(&self, output: Slot) -> &[f64] {
        &self.registers[self.program.homes[output.0][self.turn]].0.as_flattened()[..self.len]
    }

    pub fn values_mut(&mut self, output: Slot) -> &mut [f64] {
        &mut self.registers[self.program.homes[output.0][self.turn]].0.as_flattened_mut()
            [..self.len]
    }

    /// An output's values before the last step.
    pub fn values_before(&self, output: Slot) -> &[f64] {
        &self.registers[self.program.homes[output.0][self.turn ^ 1]].0.as_flattened()[..self.len]
    }

    /// All that a lane carries to its next step. If that comes again, the lane is in a cycle.
    pub fn state(&self, lane: usize) -> impl Iterator<Item = u64> {
        let value = move |home: &[usize; 2]| self.registers[home[self.turn]].0.as_flattened()[lane];
        self.program.carried.iter().map(move |home| value(home).to_bits())
    }

    /// Continues in lane `to` what `other`, or else this block, has in lane `from`.
    pub fn copy_lane(&mut self, other: Option<&Self>, from: usize, to: usize) {
        for home in self.program.fixed.iter().chain(&self.program.carried) {
            let source = other.unwrap_or(self);
            let value = source.registers[home[source.turn]].0.as_flattened()[from];
            self.registers[home[self.turn]].0.as_flattened_mut()[to] = value;
        }
    }
}

#[inline(always)]
fn run(instructions: &[Instruction], registers: &mut [Register], len: usize) {
    let groups = len.div_ceil(GROUP).min(LANES / GROUP);
    for instruction in instructions {
        instruction.operation.accept(EachLane { instruction, registers, groups });
    }
}

/// Applies an instruction to the first groups of lanes.
struct EachLane<'a> {
    instruction: &'a Instruction,
    registers: &'a mut [Register],
    groups: usize,
}

impl Visitor for EachLane<'_> {
    type Output = ();

    #[inline(always)]
    fn visit(self, operation: impl Fn(Arguments) -> f64) {
        let Self {
            instruction: &Instruction { arguments: [a, b, c, d], result, .. },
            registers,
            groups,
        } = self;
        // Checked once here, the indices need no check in the loop.
        assert!(a.max(b).max(c).max(d).max(result) < registers.len());
        for group in 0..groups {
            // The result may go where an argument was, so the arguments are copied out first.
            let (a, b) = (registers[a].0[group], registers[b].0[group]);
            let (c, d) = (registers[c].0[group], registers[d].0[group]);
            let mut values = [0.0; GROUP];
            for (lane, value) in values.iter_mut().enumerate() {
                *value = operation([a[lane], b[lane], c[lane], d[lane]]);
            }
            registers[result].0[group] = values;
        }
    }
}
