//! Refusing a drawing that would take too long, before it starts, with what to lower.

use crate::{
    error::{Error, Result},
    figure::{Lens, Meter, Shapes, Work, amount},
    scene::Scene,
};

fn work(shapes: &dyn Shapes, lens: &Lens, line_width: f64) -> Work {
    let mut meter = Meter::new(lens, line_width);
    shapes.estimate(lens, &mut meter);
    meter.finish()
}

/// Refuses to list more than `most` shapes, or to search too long for them.
pub fn check_work(scene: &Scene, shapes: &dyn Shapes, lens: &Lens, most: f64) -> Result<()> {
    let mut work = work(shapes, lens, 0.0);
    work.pixels = 0.0;
    if work.shapes > most && !work.is_past_counting() {
        let cause = format!(
            "that is about {} shapes, and the limit is {}",
            amount(work.shapes),
            amount(most)
        );
        return Err(refusal(scene, cause, &[])?);
    }
    check_cost(scene, &work, 1, lens)
}

/// Refuses a picture, drawn in so many `bands` of rows, that costs more than its size allows.
pub fn check_picture(
    scene: &Scene,
    shapes: &dyn Shapes,
    lens: &Lens,
    line_width: f64,
    bands: usize,
) -> Result<()> {
    check_cost(scene, &work(shapes, lens, line_width), bands, lens)
}

fn check_cost(scene: &Scene, work: &Work, bands: usize, lens: &Lens) -> Result<()> {
    let excess = work.cost(bands) / Work::budget(lens);
    if excess <= 1.0 {
        return Ok(());
    }
    let is_mostly_pixels = work.pixels > work.cost(bands) / 2.0;
    let mut others = Vec::new();
    if is_mostly_pixels && scene.style().line_width.is_some() {
        others.push("`style.line_width`");
    }
    if work.cost(bands) > 2.0 * work.cost(1) {
        others.push("the size");
    }
    // A table holds the whole figure, whatever the view.
    if lens.window().is_some() && scene.view.orientation.distortion() > 10.0 {
        others.push("the view's stretch and skew");
    }
    if work.is_past_counting() {
        let cause = format!("the figure has over {} pieces", amount(Work::MAX_COUNTED_PIECES));
        return Err(refusal(scene, cause, &others)?);
    }
    let what = if is_mostly_pixels {
        format!("about {} shapes would touch {} pixels", amount(work.shapes), amount(work.pixels))
    } else if work.pieces > 10.0 * work.shapes {
        format!("about {} pieces would be searched for what is in view", amount(work.pieces))
    } else {
        format!("about {} shapes would be drawn", amount(work.shapes))
    };
    let times = if excess < 1.5 { "more than".into() } else { format!("{} times", amount(excess)) };
    Err(refusal(scene, format!("{what}, which is {times} the work allowed at this size"), &others)?)
}

/// An error at the parameter that adds detail. `others` may be lowered instead.
fn refusal(scene: &Scene, cause: String, others: &[&str]) -> Result<Error> {
    let detail = scene.detail()?.parameter();
    let own = format!("lower `{}`", detail.key);
    Ok(detail.error(cause, [&[own.as_str()], others].concat().join(", or ")))
}
