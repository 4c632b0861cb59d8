//! Which part of a picture Fractint copies instead of computing it.
//!
//! It never checks that a formula has the symmetry, so a false one changes the picture.

use super::{
    options::ParOptions,
    view::{ASPECT, Shown},
};
use crate::geometry::Point;

/// A share of the picture's side that is less than a pixel.
const SLACK: f64 = 1e-4;

/// The scene's `options` for the symmetry that the entry forces, or else that its formula `claims`.
/// `pole` is the center of any inversion.
pub fn words(options: &ParOptions, claims: Option<&str>, view: &Shown, pole: Point) -> Vec<String> {
    let forced = options.get("symmetry").map(|option| option.value.as_str());
    let claimed = claims.filter(|claim| is_trusted(claim, options, pole));
    let Some(symmetry) = forced.or(claimed) else { return Vec::new() };

    let width = view.height * ASPECT / view.orientation.stretch;
    let across = reach(view.center.re, width);
    let upward = reach(view.center.im, view.height);
    let is_upright = view.orientation.rotation == 0.0 && view.orientation.skew == 0.0;
    let shows_axis = across != Some(0.0) || upward != Some(0.0);
    if !is_upright || !shows_axis || pole.im != 0.0 || options.text("potential").ends_with("16bit")
    {
        return Vec::new();
    }
    let mut words = vec![format!("symmetry={symmetry}")];
    if symmetry != "none" && (across.is_some() || upward.is_some()) {
        let [x, y] = [across, upward].map(|reach| reach.map_or("all".into(), |at| at.to_string()));
        words.push(format!("reach={x}/{y}"));
    }
    words
}

/// Whether Fractint follows a formula's own claim. It knows that these options would break it.
fn is_trusted(claim: &str, options: &ParOptions, pole: Point) -> bool {
    let outside = options.text("outside");
    let reads_z = !["", "iter"].contains(&outside) && outside.parse::<i64>().is_err();
    // The scene holds only the parameters that the formula reads, but the claim is about all.
    let is_zero =
        |text: &str| text.parse::<f64>().is_ok_and(|value| value == 0.0) || text.is_empty();
    let mut params = options.text("params").split('/');
    let is_met = match claim.rsplit('_').next() {
        Some("noparm") => params.all(is_zero),
        Some("noreal") => params.step_by(2).all(is_zero),
        Some("noimag") => params.skip(1).step_by(2).all(is_zero),
        _ => true,
    };
    is_met && !reads_z && (pole.re == 0.0 || claim.starts_with("xaxis"))
}

/// Along one side of the view: how far from 0 it shows both signs, or none if it is centered. A
/// mirrored view has a negative `side`, and so a negative reach.
fn reach(center: f64, side: f64) -> Option<f64> {
    let slack = SLACK * side.abs();
    if center.abs() < slack && side > 0.0 {
        return None;
    }
    let both = side.abs() / 2.0 - center.abs();
    Some(if both > slack { (both + slack).copysign(side) } else { 0.0 })
}
