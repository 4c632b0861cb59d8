//! Elementary functions without branches or calls, so that a loop over them becomes vector
//! instructions.
//!
//! Each reduces its argument to a short interval, and sums a Taylor series there to the last digit or
//! two. No multiply-add is fused, so every processor gives the same results.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, LN_2, LOG2_E, PI, SQRT_2};

/// Adding this to a small whole number puts that in the lowest bits.
const TWO_TO_52: f64 = (1_u64 << 52) as f64;

/// A constant in three parts. The first two are so short that whole multiples of them are exact.
const fn in_parts(value: f64, rounding_error: f64) -> [f64; 3] {
    let high = f64::from_bits(value.to_bits() >> 27 << 27);
    [high, value - high, rounding_error]
}
const QUARTER_TURN: [f64; 3] = in_parts(FRAC_PI_2, 6.123_233_995_736_766e-17);
const DOUBLING: [f64; 3] = in_parts(LN_2, 2.319_046_813_846_299_6e-17);

/// 1/first!, 1/(first + stride)! and so on.
const fn inverse_factorials<const N: usize>(first: usize, stride: usize) -> [f64; N] {
    let mut terms = [0.0; N];
    let mut factorial = 1.0;
    let mut n = 0;
    while n <= first + stride * (N - 1) {
        if n >= first && (n - first).is_multiple_of(stride) {
            terms[(n - first) / stride] = 1.0 / factorial;
        }
        n += 1;
        factorial *= n as f64;
    }
    terms
}

/// 1, 1/3, 1/5 and so on.
const fn inverse_odds<const N: usize>() -> [f64; N] {
    let mut terms = [0.0; N];
    let mut n = 0;
    while n < N {
        terms[n] = 1.0 / (2 * n + 1) as f64;
        n += 1;
    }
    terms
}

/// The polynomial with these coefficients, the lowest power first.
#[inline(always)]
fn series<const N: usize>(x: f64, terms: [f64; N]) -> f64 {
    let mut sum = terms[N - 1];
    for index in (0..N - 1).rev() {
        sum = sum * x + terms[index];
    }
    sum
}

#[inline(always)]
fn less(x: f64, times: f64, [high, middle, low]: [f64; 3]) -> f64 {
    x - times * high - times * middle - times * low
}

/// The whole number of quarter turns nearest to an angle.
#[inline(always)]
pub fn quarter_turns(angle: f64) -> f64 {
    (angle * FRAC_2_PI + 0.5).floor()
}

/// What is left of an angle after so many quarter turns. Past 1e8 it is as exact as the angle is.
#[inline(always)]
pub fn leftover(angle: f64, turns: f64) -> f64 {
    less(angle, turns, QUARTER_TURN).clamp(-1.0, 1.0)
}

#[inline(always)]
pub fn small_sine(angle: f64) -> f64 {
    angle * series(-angle * angle, const { inverse_factorials::<9>(1, 2) })
}

#[inline(always)]
pub fn small_cosine(angle: f64) -> f64 {
    series(-angle * angle, const { inverse_factorials::<9>(0, 2) })
}

/// The sine of an angle that is `turns` quarter turns more than one with this sine and cosine.
#[inline(always)]
pub fn turned_sine(turns: f64, sine: f64, cosine: f64) -> f64 {
    let half_turns = (0.5 * turns).floor();
    let value = if turns > 2.0 * half_turns { cosine } else { sine };
    if half_turns > 2.0 * (0.5 * half_turns).floor() { -value } else { value }
}

/// eˣ, and eˣ − 1 with all its digits near 0.
#[inline(always)]
pub fn exponentials(x: f64) -> (f64, f64) {
    let power_of_two = |n: f64| f64::from_bits((n + (TWO_TO_52 + 1023.0)).to_bits() << 52);
    let x = x.clamp(-750.0, 750.0);
    let doublings = (x * LOG2_E + 0.5).floor();
    let rest = less(x, doublings, DOUBLING);
    let growth = rest * series(rest, const { inverse_factorials::<13>(1, 1) });
    // In two halves, since one power could overflow where the result does not.
    let half = (0.5 * doublings).floor();
    let whole = (1.0 + growth) * power_of_two(half) * power_of_two(doublings - half);
    (whole, if doublings == 0.0 { growth } else { whole - 1.0 })
}

#[inline(always)]
pub fn ln(x: f64) -> f64 {
    let is_tiny = x < f64::MIN_POSITIVE;
    let bits = (if is_tiny { x * TWO_TO_52 } else { x }).to_bits();
    let biased = f64::from_bits(bits >> 52 | TWO_TO_52.to_bits()) - TWO_TO_52;
    let digits = f64::from_bits(bits << 12 >> 12 | 1.0_f64.to_bits());
    let is_high = digits > SQRT_2;
    let near_one = if is_high { 0.5 * digits } else { digits };
    let doublings =
        biased - if is_tiny { 1075.0 } else { 1023.0 } + if is_high { 1.0 } else { 0.0 };
    let ratio = (near_one - 1.0) / (near_one + 1.0);
    let value =
        2.0 * ratio * series(ratio * ratio, const { inverse_odds::<11>() }) + doublings * LN_2;
    let at_the_ends = if x == 0.0 {
        f64::NEG_INFINITY
    } else if x > 0.0 {
        x
    } else {
        f64::NAN
    };
    if x > 0.0 && x < f64::INFINITY { value } else { at_the_ends }
}

/// The angle of the point (x, y), which keeps the sign of a zero y.
#[inline(always)]
pub fn atan2(y: f64, x: f64) -> f64 {
    let is_steep = y.abs() > x.abs();
    let (rise, run) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let is_near_diagonal = rise > (SQRT_2 - 1.0) * run;
    let (rise, run) = if is_near_diagonal { (rise - run, rise + run) } else { (rise, run) };
    let slope = if rise == 0.0 { 0.0 } else { rise / run };
    let small = slope * series(-slope * slope, const { inverse_odds::<20>() });
    let octant = if is_near_diagonal { small + FRAC_PI_4 } else { small };
    let quadrant = if is_steep { FRAC_PI_2 - octant } else { octant };
    (if x.is_sign_negative() { PI - quadrant } else { quadrant }).copysign(y)
}
