//! Allain and Cloitre's lacunarity Λ = ⟨m²⟩ / ⟨m⟩², of the mass m in every box that fits in the
//! picture. For a fractal Λ falls as size^(D − 2), D being the correlation dimension.

use super::{
    Counted, Estimator, GridPlacement, Mask, Method, Options, PowerLaw, Scaling, ValueGrid,
    count_in_parallel, geometric_sizes, input::RunningSums,
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Gliding-box lacunarity",
    labels: ("box size", "lacunarity"),
    grid: Some(GridPlacement::Gliding),
    of_mask: Some(of_mask),
    ..Estimator::new(Method::Lacunarity, "lacunarity")
};

fn of_mask(figure: &Mask, _: &Options, job: &Job) -> Result<Counted> {
    let masses = RunningSums::new(&ValueGrid::of_mask(figure)?);
    let shorter = figure.whole().shorter_side();
    let samples = count_in_parallel(&geometric_sizes(1, shorter, 4), job, &|size| {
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
        squares * (across * down) as f64 / (sum * sum)
    })?;
    let scaling = Scaling {
        range: 3.0..=shorter as f64 / 16.0,
        bias: 0.05,
        ..Scaling::new(samples, PowerLaw { base: 2.0, gain: 1.0 })
    };
    let decision = "boxes glide over the whole picture, margins included; D is 2 plus the slope";
    Ok(Counted::from(scaling).deciding(decision))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lacunarity_of_a_small_grid_is_exact() {
        // The diagonal of 3×3: the 2×2 boxes hold 2, 1, 1 and 2.
        let mask = Mask::from_fn(3, 3, |x, y| x == y);
        let scaling = of_mask(&mask, &Options::default(), &Job::default()).unwrap().scaling;
        let values: Vec<f64> = scaling.samples.iter().map(|sample| sample.count).collect();
        assert_eq!(values, [3.0, 10.0 / 9.0, 1.0]);
    }
}
