//! Frames: thin, solid rectangles with a clear gap between them and the figure.

use crate::{
    error::{Prose, Setting},
    measure::{Mask, Notes, Rect},
};

/// A ring is the outline of a rectangle, one pixel wide. A frame covers at least this share of its
/// rings, and the gap inside it leaves as much of its own rings clear.
const MIN_SOLID_SHARE: f64 = 0.9;

/// The thickness of a thin frame of either tone along the edge of the picture.
pub fn along_border(light: &Mask, notes: &mut Notes) -> Option<usize> {
    let whole = light.whole();
    let is_light = ring_share(light, whole) > 0.5;
    let in_its_tone =
        |share_of_light: f64| if is_light { share_of_light } else { 1.0 - share_of_light };
    let thickness = thickness(whole, |rect| in_its_tone(ring_share(light, rect)))?;
    let inside = whole.inset(thickness);
    // A solid shape with a margin has nothing inside it, or only specks.
    let enclosed = in_its_tone(light.area_in(inside) as f64 / inside.area() as f64);
    if is_thin(thickness, whole) {
        return (enclosed > 0.0).then_some(thickness);
    }
    if enclosed > 3e-4 {
        let doubt = Prose::from("the margin is taken as background, but may be a thick frame");
        notes.warn(doubt.naming("; if it is, leave it out with ", Setting::Crop, ""));
    }
    None
}

/// Erases a frame that encloses the rest of the figure, or warns of one too heavy to be sure of.
pub fn remove(mask: &mut Mask, notes: &mut Notes) {
    let Some(bounds) = mask.bounds() else { return };
    let Some(thickness) = thickness(bounds, |rect| ring_share(mask, rect)) else { return };
    let inside = bounds.inset(thickness);
    if mask.area_in(inside) == 0 {
        return;
    }
    if is_thin(thickness, bounds) {
        mask.keep_only(inside);
        let decision = Prose::from(format!("a frame {thickness} px thick is left out"));
        notes.decide(decision.naming(" (", Setting::KeepFrame, " counts it)"));
    } else {
        let doubt = "the figure has a solid rectangular edge, which may be a frame or the \
                     background; if so, use ";
        notes.warn(Prose::from(doubt).naming("", Setting::Crop, " or ").naming(
            "",
            Setting::Foreground,
            "",
        ));
    }
}

/// The share of the outermost pixels of `rect` that are set.
pub fn ring_share(mask: &Mask, rect: Rect) -> f64 {
    let inner = rect.inset(1);
    if inner.area() == 0 {
        return mask.area_in(rect) as f64 / rect.area().max(1) as f64;
    }
    let (right, bottom) = (rect.x + rect.width - 1, rect.y + rect.height - 1);
    let across = [rect.y, bottom].map(|y| mask.area_in(Rect { y, height: 1, ..rect }));
    let down = [rect.x, right].map(|x| mask.column_area(x, inner.rows()));
    across.iter().chain(&down).sum::<usize>() as f64 / (rect.area() - inner.area()) as f64
}

/// The number of solid rings from `outer` inward, if a gap follows them.
fn thickness(outer: Rect, share: impl Fn(Rect) -> f64) -> Option<usize> {
    let side = outer.shorter_side();
    let is_clear = |depth| share(outer.inset(depth)) < 1.0 - MIN_SOLID_SHARE;
    let solid = (0..side / 4).find(|&depth| share(outer.inset(depth)) < MIN_SOLID_SHARE)?;
    // Blur or an uneven pen leaves one ring that is neither.
    let thickness = if is_clear(solid) { solid } else { solid + 1 };
    let mut gap = thickness..thickness + (side / 100).max(3);
    (solid > 0 && gap.all(is_clear)).then_some(thickness)
}

fn is_thin(thickness: usize, outer: Rect) -> bool {
    thickness <= (outer.shorter_side() / 40).max(2)
}
