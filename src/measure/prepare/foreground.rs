//! Guessing which of the two tones is the figure.

use super::frame;
use crate::{
    error::{Prose, Setting},
    measure::{Foreground, Mask, Notes},
};

/// Guesses that the figure is the tone with the smaller share of the border, `depth` pixels in from
/// the edge. Where both have much of the border, their areas count too.
pub fn by_border(light: &Mask, depth: usize) -> Foreground {
    let mut share = frame::ring_share(light, light.whole().inset(depth));
    if (0.2..0.8).contains(&share) {
        share = share.midpoint(light.area() as f64 / light.whole().area() as f64);
    }
    if share > 0.5 { Foreground::Dark } else { Foreground::Light }
}

/// Guesses that the figure is the tone that stays off the sides of the stack or, as in a sample
/// that is cut from something larger, the rarer one.
pub fn of_stack(light: &[Mask], notes: &mut Notes) -> Foreground {
    let mean =
        |share: &dyn Fn(&Mask) -> f64| light.iter().map(share).sum::<f64>() / light.len() as f64;
    let mut share = mean(&|slice| frame::ring_share(slice, slice.whole()));
    if (0.1..0.9).contains(&share) {
        share = mean(&|slice| slice.area() as f64 / slice.whole().area() as f64);
        let doubt = Prose::from("both tones reach the sides, so the rarer is counted");
        notes.warn(doubt.naming("; set ", Setting::Foreground, ""));
    }
    if share > 0.5 { Foreground::Dark } else { Foreground::Light }
}

/// Guesses that the figure is the tone that has less of what is `inside` a region.
pub fn rarer(light: &[Mask], inside: &Mask) -> Foreground {
    let area_inside = |slice: &Mask| {
        let mut part = slice.clone();
        part.intersect(inside);
        part.area()
    };
    let area: usize = light.iter().map(area_inside).sum();
    if 2 * area > light.len() * inside.area() { Foreground::Dark } else { Foreground::Light }
}

/// Warns when the background could as well have been the figure.
pub fn warn_if_unclear(mask: &Mask, notes: &mut Notes) {
    let whole = mask.whole();
    let near_edge = whole.inset((whole.shorter_side() / 100).max(1));
    let crowds_edge = frame::ring_share(mask, near_edge) > 0.2;
    if crowds_edge && 5 * mask.area() > whole.area() {
        let doubt = "both tones reach the border, or there is a frame, so the figure may be the \
                     other tone; ";
        notes.warn(
            Prose::from(doubt)
                .naming("check with ", Setting::Mask, ", and ")
                .naming("set ", Setting::Foreground, "")
                .naming(" or ", Setting::Crop, ""),
        );
    }
}
