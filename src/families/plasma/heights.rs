//! The plasma's value at any point, by descending through the quarters that hold it.
//!
//! Each random amount is a hash of its place, so neighboring quarters agree about a side that
//! they share, and a finer picture refines a coarser one. A point costs one step for each depth.

use crate::{
    figure::random::RandomKey,
    geometry::{Point, Wide, point},
};

/// Doubles place no finer quarters.
pub const MAX_DEPTH: usize = 50;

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
        let x = (p.re / self.aspect).clamp(-1e15, 1e15);
        let y = p.im.clamp(-1e15, 1e15);
        let mut column = x.floor() as i64 as u64;
        let mut row = y.floor() as i64 as u64;
        let [across, up] =
            [x, y].map(|along| ((along - along.floor()) * Wide::power_of_two(62)) as u64);
        let random = |key: RandomKey, column: u64, row: u64| {
            key.child(column.wrapping_mul(0x2545_f491_4f6c_dd1d).wrapping_add(row)).unit()
        };

        // The corners of the present quarter, by row and column.
        let mut corners = [0, 1]
            .map(|r| [0, 1].map(|c| random(self.key, column.wrapping_add(c), row.wrapping_add(r))));
        for (level, (level_range, upright_range)) in self.ranges[..depth].iter().enumerate() {
            let key = self.key.child(u64::MAX - 1 - level as u64);
            let [c, r] = [across, up].map(|bits| (bits >> (61 - level) & 1) as usize);
            column = column.wrapping_mul(2);
            row = row.wrapping_mul(2);
            let midpoint = |a: f64, b: f64, range: f64, c: usize, r: usize| {
                let amount =
                    random(key, column.wrapping_add(c as u64), row.wrapping_add(r as u64)) - 0.5;
                (a.midpoint(b) + amount * range).clamp(0.0, 1.0)
            };
            let on_level_side = midpoint(corners[r][0], corners[r][1], *level_range, 1, 2 * r);
            let on_upright_side = midpoint(corners[0][c], corners[1][c], *upright_range, 2 * c, 1);
            corners[1 - r][1 - c] = corners.as_flattened().iter().sum::<f64>() / 4.0;
            corners[r][1 - c] = on_level_side;
            corners[1 - r][c] = on_upright_side;
            column = column.wrapping_add(c as u64);
            row = row.wrapping_add(r as u64);
        }

        let [u, v] =
            [across, up].map(|bits| (bits << 2 << depth >> 11) as f64 * Wide::power_of_two(-53));
        let between = |a: f64, b: f64, share: f64| a + (b - a) * share;
        let [low, high] = corners.map(|[left, right]| between(left, right, u));
        let eastward =
            between(corners[0][1] - corners[0][0], corners[1][1] - corners[1][0], v) / self.aspect;
        (between(low, high, v), point(eastward, high - low) * Wide::power_of_two(depth as i32))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
