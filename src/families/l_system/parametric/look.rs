//! From the widths and colors that a system gives, or leaves out, to those that are drawn.
//!
//! The book's widths are often in pixels while its lengths are not, so only their ratios can be trusted.

use std::ops::RangeInclusive;

use super::{command::Command, skeleton::Skeleton, system::ParametricSystem};

/// The share of a figure's size that its widest branch takes, unless its own width is a likely one.
const USUAL_THICKNESS: f64 = 0.025;
const LIKELY_THICKNESS: RangeInclusive<f64> = 0.01..=0.08;
/// The most that an automatic width is of the longest segment, so that a curve's turns stay open.
const MAX_STOUTNESS: f64 = 0.3;
/// With no colors given, wood takes this much of the palette, and leaves the rest.
const WOOD_SHARE: f32 = 0.4;

/// Puts the widths in units of length, for a figure of this `size`. Gives the width at each joint,
/// or nothing if the segments are plain lines.
pub fn settle_widths(
    skeleton: &mut Skeleton,
    system: &ParametricSystem,
    is_in_space: bool,
    thickness: Option<f64>,
    size: f64,
) -> Vec<f32> {
    let has_widths = system.has(|command| matches!(command, Command::Width(_)));
    if thickness.map_or(!has_widths && !is_in_space, |thickness| thickness == 0.0) {
        return Vec::new();
    }
    if !has_widths {
        widen_toward_the_root(skeleton);
    }
    let widest =
        f64::from(skeleton.segments.iter().map(|segment| segment.width).fold(0.0, f32::max));
    let is_branching = system.has(|command| command == Command::Save);
    let wanted = match thickness {
        Some(thickness) => thickness * size,
        None if has_widths
            && gives_widths(system)
            && LIKELY_THICKNESS.contains(&(widest / size)) =>
        {
            widest
        }
        None if is_branching => USUAL_THICKNESS * size,
        None => {
            (USUAL_THICKNESS * size).min(MAX_STOUTNESS * skeleton.lengths().fold(0.0, f64::max))
        }
    };
    let scale = wanted / widest.max(1e-30);

    // A segment tapers to the widest one that grows from it, and a twig to half of its width.
    let mut girths = vec![0.0f32; skeleton.joints.len()];
    for segment in skeleton.segments.iter_mut().rev() {
        segment.width = (f64::from(segment.width) * scale) as f32;
        let [from, to] = segment.ends.map(|joint| joint as usize);
        if girths[to] == 0.0 {
            girths[to] = if is_branching { segment.width / 2.0 } else { segment.width };
        }
        girths[from] = girths[from].max(segment.width);
    }
    girths
}

/// Whether some width is given as a number, and not only by notches.
fn gives_widths(system: &ParametricSystem) -> bool {
    system
        .symbols
        .iter()
        .any(|symbol| matches!(symbol.command, Command::Width(_)) && symbol.arity > 0)
}

/// Leonardo's rule: a branch has the cross-section of all its twigs together.
fn widen_toward_the_root(skeleton: &mut Skeleton) {
    let mut twigs = vec![0.0f32; skeleton.joints.len()];
    for segment in skeleton.segments.iter_mut().rev() {
        let [from, to] = segment.ends.map(|joint| joint as usize);
        let borne = twigs[to].max(1.0);
        twigs[from] += borne;
        segment.width = borne.sqrt();
    }
}

/// Turns the colors into places on the palette, the lowest at its start and the highest at its end.
pub fn settle_colors(skeleton: &mut Skeleton, system: &ParametricSystem) {
    let Skeleton { segments, polygons, .. } = skeleton;
    let all = || {
        segments
            .iter()
            .map(|segment| segment.color)
            .chain(polygons.iter().map(|polygon| polygon.color))
    };
    let lowest = all().fold(f32::MAX, f32::min);
    let span = (all().fold(f32::MIN, f32::max) - lowest).max(f32::MIN_POSITIVE);
    let has_colors = system.has(|command| matches!(command, Command::Color(_)));
    let (wood_ends, leaves_start) =
        if has_colors || polygons.is_empty() { (1.0, 0.0) } else { (WOOD_SHARE, 1.0 - WOOD_SHARE) };
    for segment in segments {
        segment.color = wood_ends * (segment.color - lowest) / span;
    }
    for polygon in polygons {
        polygon.color = leaves_start + (1.0 - leaves_start) * (polygon.color - lowest) / span;
    }
}
