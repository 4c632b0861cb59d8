//! The values of r at which the period doubles. There the slope around the cycle passes −1.
//!
//! Newton's method follows each cycle as r moves, since near that place orbits settle too slowly.

use super::map::Map;

/// Up to period 256, where the ratios are good to three decimals.
const DOUBLINGS: usize = 8;
/// Longer maps get fewer doublings, so that this stays quick.
const MAX_WORK: usize = 4000;

/// The doublings from a fixed point at either end of the range of r, in their order.
pub fn find(map: &Map) -> Vec<f64> {
    let [low, high] = map.range;
    let [upward, downward] = [(low, high), (high, low)].map(|(from, to)| cascade(map, from, to));
    if downward.len() > upward.len() { downward } else { upward }
}

fn cascade(map: &Map, from: f64, to: f64) -> Vec<f64> {
    let mut found = Vec::new();
    let mut r = from + (to - from) / 100.0;
    let mut stride = (to - from) / 100.0;
    for period in (0..DOUBLINGS).map(|doublings| 1 << doublings) {
        let is_affordable = period as usize * map.cost() <= MAX_WORK;
        let next = is_affordable.then(|| next_doubling(map, r, stride, period)).flatten();
        let Some(doubling) = next.filter(|next| (next - to) * (to - from) <= 0.0) else { break };
        // Each gap is some five times shorter than the one before.
        stride = found.last().map_or(stride / 2.0, |last| (doubling - last) / 80.0);
        r = doubling + 2.0 * stride;
        found.push(doubling);
    }
    found
}

/// The doubling of the cycle that is stable at `r`, sought in steps of `stride`.
fn next_doubling(map: &Map, mut r: f64, stride: f64, period: u64) -> Option<f64> {
    let settled = map.settled(1, |_| [r; 2], 400 * period).values(map.x)[0];
    let (mut x, _) = cycle(map, r, settled, period).filter(|(_, slope)| slope.abs() < 1.0)?;
    let mut stride = stride;
    let mut halvings = 0;
    for _ in 0..400 {
        match cycle(map, r + stride, x, period)? {
            (next, slope) if slope > -1.0 => {
                x = next;
                r += stride;
            }
            _ if halvings == 36 => return Some(r),
            _ => {
                stride /= 2.0;
                halvings += 1;
            }
        }
    }
    None
}

/// The point of a cycle near `x`, and the slope around that cycle.
fn cycle(map: &Map, r: f64, mut x: f64, period: u64) -> Option<(f64, f64)> {
    for _ in 0..30 {
        let (next, slope) = map.with_slope(r, x, period);
        let change = (next - x) / (1.0 - slope);
        x += change;
        if change.abs() <= 1e-12 * x.abs().max(1.0) {
            return Some((x, map.with_slope(r, x, period).1));
        }
    }
    None
}
