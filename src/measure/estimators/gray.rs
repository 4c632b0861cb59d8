//! Sarkar and Chaudhuri's differential box counting: the boxes between the lowest and the highest
//! level in each cell of a picture. Each size costs one pass.

use super::{
    Counted, Estimator, Method, Options, PowerLaw, Scaling, ValueGrid, WarningKind,
    count_in_parallel, geometric_sizes, input::extremes,
};
use crate::{error::Result, job::Job};

pub static ESTIMATOR: Estimator = Estimator {
    help: "Differential box counting of brightness",
    aliases: &["grey"],
    of_heights: Some(of_heights),
    ..Estimator::new(Method::Gray, "gray")
};

fn of_heights(levels: &ValueGrid, _: &Options, job: &Job) -> Result<Counted> {
    let (lowest, highest) = levels.relief()?;
    let side = levels.width().min(levels.height());
    let samples = count_in_parallel(&geometric_sizes(2, side / 2, 2), job, &|size| {
        // The picture is a cube whose height is the span of its levels.
        let box_height = f64::from(highest - lowest) * size as f64 / side as f64 * (1.0 + 1e-9);
        let box_index = |level: f32| (f64::from(level - lowest) / box_height).floor();
        let (across, down) = (levels.width() / size, levels.height() / size);
        let column = |cell: usize| {
            let (x, y) = (cell % across * size, cell / across * size);
            let (low, high) = extremes((y..y + size).flat_map(|y| &levels.row(y)[x..x + size]));
            box_index(high) - box_index(low) + 1.0
        };
        let mean = (0..across * down).map(column).sum::<f64>() / (across * down) as f64;
        mean * (levels.values().len() as f64) / (size * size) as f64
    })?;
    let mut counted = Counted::from(Scaling {
        range: 4.0..=side as f64 / 4.0,
        bias: 0.25,
        allowed: 2.0..=3.0,
        ..Scaling::new(samples, PowerLaw::COVERING)
    });
    let bias = "`gray` reads rough surfaces 0.1 to 0.3 low, by its nature; `surface` does not";
    counted.notes.warn_of(WarningKind::ReadsLow, bias);
    Ok(counted)
}
