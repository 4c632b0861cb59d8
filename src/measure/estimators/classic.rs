//! The textbook count: one grid from the top left corner, and a straight line through every size.

use rayon::prelude::*;

use super::{Count, Estimator, GridPlacement, Mask, Method, Scaling, covering::plain};

pub static ESTIMATOR: Estimator = Estimator {
    help: "The textbook count: one grid, sides 1, 2, 4 …, nothing cleaned",
    grid: Some(GridPlacement::FromCorner),
    is_literal: true,
    of_mask: Some(|mask, options, _| Ok(count(std::slice::from_ref(mask), &options.sizes).into())),
    of_volume: Some(|slices, options, _| Ok(count(&slices, &options.sizes).into())),
    ..Estimator::new(Method::Classic, "classic")
};

/// The dimension by this count, which other methods show beside their own.
pub fn textbook_dimension(slices: &[Mask], sizes: &[usize]) -> Option<f64> {
    count(slices, sizes).dimension()
}

/// Counts a picture or the `slices` of a volume at `sizes`, or else at 1, 2, 4 … the whole.
fn count(slices: &[Mask], sizes: &[usize]) -> Scaling {
    let count = |size: usize, coarse: &[Mask]| Count {
        size: size as f64,
        count: coarse.iter().map(Mask::area).sum::<usize>() as f64,
    };
    let coarsened = |slices: &[Mask], side: usize| -> Vec<Mask> {
        let shrink = |flat: &Mask| if side == 2 { flat.halved() } else { flat.coarsened(side) };
        let layer = |layer: &[Mask]| match layer {
            [only] => shrink(only),
            _ => shrink(&Mask::union(layer)),
        };
        slices.par_chunks(side).map(layer).collect()
    };
    let mut samples: Vec<Count> =
        sizes.iter().map(|&size| count(size, &coarsened(slices, size))).collect();
    if sizes.is_empty() {
        samples.push(count(1, slices));
        let mut coarse = coarsened(slices, 2);
        let whole = slices[0].whole().longer_side().max(slices.len());
        for doublings in 1..=whole.next_power_of_two().ilog2() {
            samples.push(count(1 << doublings, &coarse));
            coarse = coarsened(&coarse, 2);
        }
    }
    plain(samples)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn counts(slices: &[Mask]) -> Vec<f64> {
        count(slices, &[]).samples.iter().map(|sample| sample.count).collect()
    }

    #[test]
    fn a_gasket_is_counted_in_powers_of_three() {
        let gasket = Mask::from_fn(128, 128, |x, y| x & y == 0);
        assert_eq!(counts(&[gasket]), [2187.0, 729.0, 243.0, 81.0, 27.0, 9.0, 3.0, 1.0]);
    }

    #[test]
    fn a_tetrahedron_is_counted_in_powers_of_four() {
        let slice = |z| Mask::from_fn(16, 16, |x, y| x & y == 0 && x & z == 0 && y & z == 0);
        assert_eq!(counts(&(0..16).map(slice).collect::<Vec<_>>()), [256.0, 64.0, 16.0, 4.0, 1.0]);
    }
}
