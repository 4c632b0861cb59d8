//! Lyapunov exponents: how fast a small box around a point of the orbit grows along each of its axes.
//!
//! The box's corners are orbits of their own. Every few steps they are made small and square again
//! (Benettin's method). Several boxes run in one block, and their rates are averaged.

use super::system::{DynamicalSystem, State, is_near};
use crate::{error::Result, expression::LANES, geometry::Vec3};

/// The side of a box, as a share of the size of the coordinates.
const SIDE: f64 = 1e-7;
/// An exponent of less than this is 0, as far as an orbit of this length can tell.
const NEUTRAL: f64 = 0.004;
/// With less time than this, a flow's exponents are rough.
pub const ENOUGH_TIME: f64 = 200.0;
const MAX_PERIOD: usize = 256;
const MAX_EARLY_STEPS: u64 = 10_000;

/// What a long orbit does.
pub struct Spectrum {
    /// Descending, in natural logarithms.
    pub exponents: Vec<f64>,
    /// The steps after which it repeats, if it does.
    period: Option<usize>,
}

impl Spectrum {
    pub fn of(system: &DynamicalSystem) -> Result<Self> {
        let settled = system.settled()?;
        let corners = system.dimensions() + 1;
        let boxes = LANES / corners;
        let side = SIDE * settled.iter().fold(1.0, |size, value| value.abs().max(size));
        let mut block = system.block(boxes * corners, |lane| {
            let mut state = settled;
            state[0] += (lane / corners) as f64 * side;
            state[(lane % corners).saturating_sub(1)] +=
                if lane % corners > 0 { side } else { 0.0 };
            state
        });

        let steps_a_round = system.steps_for(0.05, 1);
        let rounds = system.steps_for(700.0, 14_000).div_ceil(steps_a_round);
        // The boxes start almost together, and take a while to part.
        let unrecorded = 2 * rounds / 7;
        let mut sums = vec![[0.0; 3]; boxes];
        for round in 0..rounds {
            block.step(steps_a_round);
            system.check(system.state(&block, 0), (round + 1) * steps_a_round)?;
            for (index, sums) in sums.iter_mut().enumerate() {
                let corner = |corner: usize| vector(system.state(&block, index * corners + corner));
                let origin = corner(0);
                let mut edges = [1, 2, 3].map(|own| corner(own.min(corners - 1)) - origin);
                let lengths = square_up(&mut edges[..corners - 1]);
                for (own, edge) in edges[..corners - 1].iter().enumerate() {
                    sums[own] +=
                        if round < unrecorded { 0.0 } else { (lengths[own] / side).max(1e-9).ln() };
                    for (&axis, value) in system.axes.iter().zip((origin + *edge * side).to_array())
                    {
                        block.values_mut(axis)[index * corners + own + 1] = value;
                    }
                }
            }
        }
        let kept = sums
            .iter()
            .enumerate()
            .filter(|(index, _)| is_near(system.state(&block, index * corners)));
        let time = ((rounds - unrecorded) * steps_a_round) as f64 * system.time_step.unwrap_or(1.0);
        let mean = |own: usize| {
            kept.clone().map(|(_, sums)| sums[own]).sum::<f64>()
                / kept.clone().count() as f64
                / time
        };
        let mut exponents: Vec<f64> = (0..system.dimensions()).map(mean).collect();
        exponents.sort_by(|a, b| b.total_cmp(a));
        Ok(Self { exponents, period: period(system, system.state(&block, 0), side) })
    }

    /// The dimension and the name of what the orbit settles on, unless it is chaotic.
    pub fn regular_motion(&self) -> Option<(f64, String)> {
        let neutral = self.exponents.iter().filter(|exponent| exponent.abs() <= NEUTRAL).count();
        Some(match (self.period, neutral) {
            (Some(_), _) if self.exponents[0] > NEUTRAL => (
                0.0,
                "an unstable point or cycle, only because it starts there; move the start".into(),
            ),
            (Some(1), _) => (0.0, "a fixed point".into()),
            (Some(period), _) if neutral == 0 => (0.0, format!("a cycle of period {period}")),
            _ if self.exponents[0] > NEUTRAL => return None,
            (_, 0) => (0.0, "a point or a long cycle".into()),
            // Where volume is kept, as by a rotation, more exponents are 0 than the orbit has dimensions.
            (_, 1) => (1.0, "a closed curve".into()),
            _ if neutral == self.exponents.len() => {
                (1.0, "a curve that neither attracts nor repels".into())
            }
            _ => (2.0, "a torus".into()),
        })
    }

    /// The dimension, between two whole ones, at which a box neither grows nor shrinks.
    pub fn kaplan_yorke(&self) -> f64 {
        let mut growth = 0.0;
        for (whole, exponent) in self.exponents.iter().enumerate() {
            if growth + exponent < 0.0 {
                return whole as f64 - growth / exponent;
            }
            growth += exponent;
        }
        self.exponents.len() as f64
    }
}

fn vector([x, y, z]: State) -> Vec3 {
    Vec3::new(x, y, z)
}

/// Makes `edges` perpendicular and of length 1, and gives the length that each had across those
/// before it. One that has collapsed gets a new direction.
fn square_up(edges: &mut [Vec3]) -> [f64; 3] {
    let mut lengths = [0.0; 3];
    let depth = if edges.len() == 3 { 0.3 } else { 0.0 };
    for index in 0..edges.len() {
        let across =
            |edge: Vec3| edges[..index].iter().fold(edge, |edge, &own| edge - own * edge.dot(own));
        let edge = across(edges[index]);
        lengths[index] = edge.length();
        let has_collapsed = lengths[index] <= 1e-12 * edges[index].length();
        edges[index] =
            if has_collapsed { across(Vec3::new(0.8, 0.5 - index as f64, depth)) } else { edge }
                .unit();
    }
    lengths
}

/// The period of an orbit that soon repeats. This is quick enough to ask for every frame.
pub fn early_period(system: &DynamicalSystem) -> Option<usize> {
    let mut block = system.block(1, |_| system.start);
    block.step(system.steps_for(50.0, 2000).min(MAX_EARLY_STEPS));
    let state = system.state(&block, 0);
    is_near(state).then(|| period(system, state, SIDE)).flatten()
}

fn period(system: &DynamicalSystem, from: State, side: f64) -> Option<usize> {
    let mut block = system.block(1, |_| from);
    (1..=MAX_PERIOD).find(|_| {
        block.step(1);
        (vector(system.state(&block, 0)) - vector(from)).length() < side / 100.0
    })
}
