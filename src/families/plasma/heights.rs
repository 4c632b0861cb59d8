//! The plasma's value at any point, by descending through the quarters that hold it.
//!
//! Each random amount is a hash of its place, so neighboring quarters agree about a side that
//! they share, and a finer picture refines a coarser one. A point costs one step for each depth.
//! The steps have no branches, so many points descend side by side on vector instructions.
#![expect(clippy::inline_always, reason = "only inlined code gets its caller's instruction set")]

use fearless_simd::{Level, dispatch};

use crate::{
    figure::random::RandomKey,
    geometry::{ORIGIN, Point, Wide, point},
};

/// Doubles place no finer quarters.
pub const MAX_DEPTH: usize = 50;
/// How many points descend side by side.
pub const LANES: usize = 64;

/// The plasma as a function of the place.
#[derive(Debug, Clone)]
pub struct Heights {
    pub aspect: f64,
    pub hurst: f64,
    pub key: RandomKey,
    /// By depth: the range of the random amount on a level side, and on an upright one.
    ranges: Vec<(f64, f64)>,
}

impl Heights {
    pub fn new(aspect: f64, roughness: f64, hurst: f64) -> Self {
        let range = |side: f64, depth: usize| {
            roughness * (side / aspect.max(1.0) * 0.5f64.powi(depth as i32)).powf(hurst)
        };
        let ranges =
            (0..MAX_DEPTH).map(|depth| (range(aspect, depth), range(1.0, depth))).collect();
        Self { aspect, hurst, key: RandomKey::new(0), ranges }
    }

    /// The value at `p` after `depth` quarterings, from 0 to 1, and its slope there.
    pub fn at(&self, p: Point, depth: usize) -> (f64, Point) {
        self.descend(&[p], depth)[0]
    }

    /// The heights at many points, several times as fast as [`Self::at`] gives them one by one.
    pub fn at_each(&self, points: &[Point; LANES], depth: usize) -> [(f64, Point); LANES] {
        dispatch!(Level::new(), _simd => self.descend(points, depth))
    }

    #[inline(always)]
    fn descend<const N: usize>(&self, points: &[Point; N], depth: usize) -> [(f64, Point); N] {
        let mut quarters = Quarters::whole(self, points);
        for (level, &ranges) in self.ranges[..depth].iter().enumerate() {
            quarters.narrow(self.key.child(u64::MAX - 1 - level as u64), ranges);
        }
        let between = |a: f64, b: f64, share: f64| a + (b - a) * share;
        let mut found = [(0.0, ORIGIN); N];
        for (lane, found) in found.iter_mut().enumerate() {
            let [south_west, south_east, north_west, north_east] = quarters.corners(lane);
            let across = quarters.across[lane];
            let up = quarters.up[lane];
            let south = between(south_west, south_east, across);
            let north = between(north_west, north_east, across);
            let eastward = between(south_east - south_west, north_east - north_west, up);
            let slope = point(eastward / self.aspect, north - south);
            *found = (between(south, north, up), slope * Wide::power_of_two(depth as i32));
        }
        found
    }
}

/// For each of `N` points, the quarter that holds it at some depth.
struct Quarters<const N: usize> {
    column: [u64; N],
    row: [u64; N],
    /// Where in the quarter the point lies, from 0 to 1.
    across: [f64; N],
    up: [f64; N],
    /// The values at the corners: south-west, south-east, north-west and north-east.
    corners: [[f64; N]; 4],
}

impl<const N: usize> Quarters<N> {
    /// The whole rectangles that hold the points.
    #[inline(always)]
    fn whole(heights: &Heights, points: &[Point; N]) -> Self {
        let mut whole = Self {
            column: [0; N],
            row: [0; N],
            across: [0.0; N],
            up: [0.0; N],
            corners: [[0.0; N]; 4],
        };
        for (lane, p) in points.iter().enumerate() {
            (whole.column[lane], whole.across[lane]) = split(p.re / heights.aspect);
            (whole.row[lane], whole.up[lane]) = split(p.im);
        }
        for (corner, values) in (0..).zip(&mut whole.corners) {
            for (lane, value) in values.iter_mut().enumerate() {
                let column = whole.column[lane].wrapping_add(corner % 2);
                let row = whole.row[lane].wrapping_add(corner / 2);
                *value = random(heights.key, column, row);
            }
        }
        whole
    }

    #[inline(always)]
    fn corners(&self, lane: usize) -> [f64; 4] {
        let [a, b, c, d] = &self.corners;
        [a[lane], b[lane], c[lane], d[lane]]
    }

    /// Goes one depth down.
    #[inline(always)]
    fn narrow(&mut self, key: RandomKey, (level_range, upright_range): (f64, f64)) {
        let midpoint = |sum: f64, range: f64, column: u64, row: u64| {
            (0.5 * sum + (random(key, column, row) - 0.5) * range).clamp(0.0, 1.0)
        };
        for lane in 0..N {
            let is_east = self.across[lane] >= 0.5;
            let is_north = self.up[lane] >= 0.5;
            let east = u64::from(is_east);
            let north = u64::from(is_north);
            let column = self.column[lane] << 1;
            let row = self.row[lane] << 1;

            // The new quarter has one old corner, the midpoints of its two sides, and the center.
            let [south_west, south_east, north_west, north_east] = self.corners(lane);
            let center = (south_west + south_east + north_west + north_east) / 4.0;
            let (left, right) =
                if is_north { (north_west, north_east) } else { (south_west, south_east) };
            let kept = if is_east { right } else { left };
            let upright = if is_east { south_east + north_east } else { south_west + north_west };
            let on_level =
                midpoint(left + right, level_range, column | 1, row.wrapping_add(2 * north));
            let on_upright =
                midpoint(upright, upright_range, column.wrapping_add(2 * east), row | 1);

            let outer = if is_east { (on_level, kept) } else { (kept, on_level) };
            let inner = if is_east { (center, on_upright) } else { (on_upright, center) };
            let (lower, upper) = if is_north { (inner, outer) } else { (outer, inner) };
            self.corners[0][lane] = lower.0;
            self.corners[1][lane] = lower.1;
            self.corners[2][lane] = upper.0;
            self.corners[3][lane] = upper.1;
            self.column[lane] = column | east;
            self.row[lane] = row | north;
            self.across[lane] = 2.0 * self.across[lane] - f64::from(is_east);
            self.up[lane] = 2.0 * self.up[lane] - f64::from(is_north);
        }
    }
}

/// The whole part of a coordinate, in two's complement, and its fraction.
#[inline(always)]
fn split(along: f64) -> (u64, f64) {
    /// Adding this leaves a whole number in the low bits, with no cast to hinder vectorizing.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let along = along.clamp(-1e15, 1e15);
    let whole = along.floor();
    ((whole + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()), along - whole)
}

/// The random number of one corner, from 0 up to 1.
#[inline(always)]
fn random(key: RandomKey, column: u64, row: u64) -> f64 {
    key.child(column.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(row)).unit()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_side_by_side_get_what_each_gets_alone() {
        let heights = Heights::new(1.5, 1.3, 0.7);
        let points = std::array::from_fn(|k| Point::from_polar(0.07 * k as f64, k as f64));
        for depth in [0, 9, MAX_DEPTH] {
            assert_eq!(heights.at_each(&points, depth), points.map(|p| heights.at(p, depth)));
        }
    }

    #[test]
    fn midpoints_follow_the_rule_and_are_set_only_once() {
        let heights = Heights::new(1.0, 0.5, 1.0);
        let at = |x: u32, y: u32, depth| heights.at(point(x.into(), y.into()) / 32.0, depth).0;
        let mut greatest = 0.0f64;
        for (x, y) in (0..256).map(|cell| (cell % 16 * 2, cell / 16 * 2)) {
            let corners = [at(x, y, 4), at(x + 2, y, 4), at(x, y + 2, 4), at(x + 2, y + 2, 4)];
            assert!((at(x + 1, y + 1, 5) - corners.iter().sum::<f64>() / 4.0).abs() < 1e-12);
            assert!((at(x, y, 20) - corners[0]).abs() < 1e-12);
            greatest = greatest.max((at(x + 1, y, 5) - corners[0].midpoint(corners[1])).abs());
            // The quarter below sees the same side.
            assert!(
                (heights.at(point(f64::from(x + 1), f64::from(y) - 1e-9) / 32.0, 5).0
                    - at(x + 1, y, 5))
                .abs()
                    < 1e-8
            );
        }
        // Half the range, which is the roughness times the side of 1/16.
        assert!((0.95..=1.0).contains(&(greatest * 64.0)), "{greatest}");
    }
}
