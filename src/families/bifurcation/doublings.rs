//! The values of r at which the period doubles. There the slope around the cycle passes −1.
//!
//! Newton's method follows each cycle as r moves, since near that place orbits settle too slowly.

use super::map::Map;

/// Up to period 256, where the ratios are good to three decimals.
const DOUBLINGS: usize = 8;
/// Longer maps get fewer doublings, so that this stays quick.
const MAX_WORK: usize = 4000;
/// A cascade is sought from cycles up to this long, at this many values of r.
const LONGEST_START: u64 = 4;
const STARTS: u32 = 25;

/// From this r on, the cycle has this period.
#[derive(Debug, Clone, Copy)]
pub struct Doubling {
    pub r: f64,
    pub period: u64,
}

/// The doublings of the shortest cycle that doubles in the range of r, in either direction.
pub fn find(map: &Map) -> Vec<Doubling> {
    let [low, high] = map.range;
    let longer_cascade = |period| {
        let [upward, downward] =
            [(low, high), (high, low)].map(|(from, to)| cascade(map, from, to, period));
        if downward.len() > upward.len() { downward } else { upward }
    };
    (1..=LONGEST_START).map(longer_cascade).find(|found| !found.is_empty()).unwrap_or_default()
}

fn cascade(map: &Map, from: f64, to: f64, period: u64) -> Vec<Doubling> {
    let next = |r: f64, stride: f64, period: u64| {
        let is_affordable = period as usize * map.cost() <= MAX_WORK;
        let r = is_affordable.then(|| next_doubling(map, r, stride, period)).flatten()?;
        ((r - to) * (to - from) <= 0.0).then_some(Doubling { r, period: 2 * period })
    };
    let stride = (to - from) / f64::from(4 * STARTS);
    let starts = (0..STARTS).map(|start| from + stride * f64::from(4 * start + 1));
    let mut found: Vec<_> = starts.filter_map(|r| next(r, stride, period)).take(1).collect();
    while found.len() < DOUBLINGS {
        // Each gap is some five times shorter than the one before.
        let (last, stride) = match found[..] {
            [] => break,
            [last] => (last, stride / 2.0),
            [.., before, last] => (last, (last.r - before.r) / 80.0),
        };
        let Some(doubling) = next(last.r + 2.0 * stride, stride, last.period) else { break };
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
            (_, slope) if slope > 1.0 => return None,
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
