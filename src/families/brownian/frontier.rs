//! The outer frontier of a plane path: the path is marked on a grid, and the edge of the marks is
//! followed with a hand on the wall (Moore's tracing).

use crate::geometry::{Bounds, Vec3};

const MAX_CELLS: f64 = 4096.0;
/// Counterclockwise from the east.
const NEIGHBORS: [(isize, isize); 8] =
    [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

/// A closed polyline, to within about half a `step`.
pub fn trace(path: &[Vec3], step: f64) -> Vec<Vec3> {
    let bounds = Bounds::of(path.iter().map(|p| p.flat()));
    let cell = (step / 2.0)
        .min(bounds.longer_side() / 64.0)
        .max(bounds.longer_side() / MAX_CELLS)
        .max(1e-300);
    let corner = bounds.grown(1.5 * cell).min;
    let [width, height] = [bounds.width(), bounds.height()].map(|side| (side / cell) as usize + 4);

    let mut marked = vec![false; width * height];
    for ends in path.windows(2) {
        let [from, to] = [ends[0], ends[1]].map(|end| (end.flat() - corner) / cell);
        let parts = (to - from).l1_norm().ceil().max(1.0);
        for part in 0..=parts as usize {
            let p = from + (to - from) * (part as f64 / parts);
            marked[p.im as usize * width + p.re as usize] = true;
        }
    }

    // Nothing lies below or left of the first mark, so the search from it starts outside.
    let start = marked.iter().position(|&mark| mark).unwrap_or(width + 1);
    let next = |&(at, heading): &(usize, usize)| {
        (5..13).map(|turn| (heading + turn) % 8).find_map(|heading| {
            let (right, up) = NEIGHBORS[heading];
            let neighbor = at.wrapping_add_signed(up * width as isize + right);
            marked[neighbor].then_some((neighbor, heading))
        })
    };
    let first = next(&(start, 0));
    let rest = std::iter::successors(first.as_ref().and_then(next), next)
        .take_while(|&state| Some(state) != first);
    let cells = std::iter::once(start)
        .chain(first.into_iter().chain(rest.take(4 * marked.len())).map(|(at, _)| at));
    let center = |index: usize, along: f64| along + (index as f64 + 0.5) * cell;
    cells
        .map(|at| Vec3::new(center(at % width, corner.re), center(at / width, corner.im), 0.0))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_frontier_of_a_crossed_square_is_the_square() {
        let corners =
            [(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0), (0.0, 0.0), (9.0, 9.0), (4.0, 2.0)];
        let frontier = trace(&corners.map(|(x, y)| Vec3::new(x, y, 0.0)), 0.2);
        let length: f64 = frontier.windows(2).map(|ends| (ends[1] - ends[0]).length()).sum();
        assert!(
            frontier.iter().all(|p| ((p.x - 4.5).abs().max((p.y - 4.5).abs()) - 4.5).abs() < 0.1)
        );
        assert!(frontier.first() == frontier.last() && (length - 36.0).abs() < 0.5, "{length}");
    }
}
