//! Boxes that glide over a grid of masses. A table of running sums gives any box in four reads.

use rayon::prelude::*;

use super::{
    Mask, Notes, ValueGrid,
    fit::{Count, PowerLaw, Scaling, geometric_sizes},
};
use crate::{error::Result, job::Job};

/// The total mass above and to the left of each pixel corner.
pub struct RunningSums {
    width: usize,
    sums: Vec<f64>,
}

impl RunningSums {
    pub fn new(masses: &ValueGrid) -> Self {
        let width = masses.width() + 1;
        let mut sums = vec![0.0; width * (masses.height() + 1)];
        for y in 0..masses.height() {
            let mut along = 0.0;
            for (x, &mass) in masses.row(y).iter().enumerate() {
                along += f64::from(mass);
                sums[(y + 1) * width + x + 1] = sums[y * width + x + 1] + along;
            }
        }
        Self { width, sums }
    }

    /// The mass between two columns and two rows of corners.
    pub fn mass(&self, [left, right]: [usize; 2], [top, bottom]: [usize; 2]) -> f64 {
        let strip = |y: usize| self.sums[y * self.width + right] - self.sums[y * self.width + left];
        strip(bottom) - strip(top)
    }
}

/// Allain and Cloitre's Λ = ⟨m²⟩ / ⟨m⟩², over every box that fits in the picture.
///
/// For a fractal Λ falls as size^(D − 2), D being the correlation dimension.
pub fn lacunarity(figure: &Mask, notes: &mut Notes, job: &Job) -> Result<Scaling> {
    notes.decide("boxes glide over the whole picture, margins included; D is 2 plus the slope");
    let masses = RunningSums::new(&ValueGrid::of_mask(figure)?);
    let shorter = figure.whole().shorter_side();
    let at_size = |size: usize| {
        job.check()?;
        let (across, down) = (figure.width() - size + 1, figure.height() - size + 1);
        let mut sum = 0.0;
        let mut squares = 0.0;
        for y in 0..down {
            for x in 0..across {
                let mass = masses.mass([x, x + size], [y, y + size]);
                sum += mass;
                squares += mass * mass;
            }
        }
        Ok(Count { size: size as f64, count: squares * (across * down) as f64 / (sum * sum) })
    };
    let samples: Vec<Count> =
        geometric_sizes(1, shorter, 4).into_par_iter().map(at_size).collect::<Result<_>>()?;
    Ok(Scaling {
        range: 3.0..=shorter as f64 / 16.0,
        bias: 0.05,
        ..Scaling::new(samples, PowerLaw { base: 2.0, gain: 1.0 })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lacunarity_of_a_small_grid_is_exact() {
        // The diagonal of 3×3: the 2×2 boxes hold 2, 1, 1 and 2.
        let mask = Mask::from_fn(3, 3, |x, y| x == y);
        let scaling = lacunarity(&mask, &mut Notes::default(), &Job::default()).unwrap();
        let values: Vec<f64> = scaling.samples.iter().map(|sample| sample.count).collect();
        assert_eq!(values, [3.0, 10.0 / 9.0, 1.0]);
    }
}
