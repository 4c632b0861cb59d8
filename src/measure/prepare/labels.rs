//! Masks in flat colors or numbered labels, which a threshold would cut in two.

use std::collections::HashMap;

use rayon::prelude::*;

use super::Notes;
use crate::{
    error::{Error, Prose, Result, Setting, naming},
    measure::input::{Channel, DecodedImage, Mask, MaskLabel, PixelColor, Rect, luma},
};

/// About how many rows are looked at to tell a mask from a drawing.
const SURVEYED_ROWS: usize = 512;
/// In a mask, less than this share of the figure's edge touches another of its colors. In a
/// smoothed or scanned drawing nearly all of it does.
const MAX_BLENDED: f64 = 0.3;

/// The pixels of each slice that have `label`.
pub fn chosen(
    slices: &[DecodedImage],
    region: Rect,
    label: MaskLabel,
    notes: &mut Notes,
) -> Result<Vec<Mask>> {
    let wanted = slices[0].color_of(label);
    let masks = masks(slices, region, |color| color == wanted);
    if masks.iter().all(|mask| mask.area() == 0) {
        let commonest = colors(slices, region).into_iter().take(8);
        let names: Vec<String> =
            commonest.map(|(color, _)| slices[0].label(color).to_string()).collect();
        let cure = naming("the commonest values for ", Setting::Label, " are ");
        return Err(Error::new(format!("no pixel is {label}")).cure(cure.then(names.join(", "))));
    }
    notes.decide(format!("the figure is every pixel that is {label}"));
    Ok(masks)
}

/// All that is not background, if the slices are masks in several flat colors.
pub fn all(slices: &[DecodedImage], region: Rect, notes: &mut Notes) -> Option<Vec<Mask>> {
    let background = background(slices, region, notes)?;
    let masks = masks(slices, region, |color| color != background);
    // A filled rectangle is the paper that a figure is drawn on.
    if masks.iter().all(|mask| mask.filled_rectangle().is_some()) {
        return None;
    }
    let label = slices[0].label(background);
    let decision = format!("this is a mask in flat colors: the figure is all that is not {label}");
    notes.decide(Prose::from(decision).naming(" (", Setting::Label, " chooses one)"));
    Some(masks)
}

fn masks(
    slices: &[DecodedImage],
    region: Rect,
    is_wanted: impl Fn(PixelColor) -> bool + Sync,
) -> Vec<Mask> {
    let mask = |image: &DecodedImage| {
        let is_set = |x, y| {
            let (x, y) = (region.x + x, region.y + y);
            is_wanted(image.color(x, y)) && !image.is_clear(x, y)
        };
        Mask::from_fn(region.width, region.height, is_set)
    };
    slices.par_iter().map(mask).collect()
}

/// The background, if the `slices` have one that fills most of them or their corners, and flat
/// colors on it.
fn background(slices: &[DecodedImage], region: Rect, notes: &mut Notes) -> Option<PixelColor> {
    let by_frequency = colors(slices, region);
    let surveyed: usize = by_frequency.iter().map(|(_, count)| count).sum();
    let [(commonest, count), _, _, ..] = by_frequency[..] else { return None };
    let background = if 2 * count > surveyed { commonest } else { at_corners(&slices[0], region)? };
    let mut edge = 0;
    let mut blended = 0;
    for (image, x, y) in survey(slices, region.inset(1), 1) {
        let own = image.color(x, y);
        if own == background {
            continue;
        }
        let around =
            [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)].map(|(x, y)| image.color(x, y));
        if around.contains(&background) {
            edge += 1;
            blended += u32::from(around.iter().any(|&color| color != own && color != background));
        }
    }
    let is_flat = f64::from(blended) < MAX_BLENDED * f64::from(edge);
    let others = by_frequency.iter().map(|&(color, _)| color).filter(|&color| color != background);
    (is_flat && all_stand_out(others, background, notes)).then_some(background)
}

/// The color of at least three corners, or else black if one is that.
fn at_corners(image: &DecodedImage, region: Rect) -> Option<PixelColor> {
    let (right, bottom) = (region.x + region.width - 1, region.y + region.height - 1);
    let corners = [(region.x, region.y), (right, region.y), (region.x, bottom), (right, bottom)];
    let colors = corners.map(|(x, y)| image.color(x, y));
    let is_usual = |own: &PixelColor| colors.iter().filter(|color| *color == own).count() >= 3;
    colors.into_iter().find(is_usual).or(colors.contains(&[0; 3]).then_some([0; 3]))
}

/// The channel to read in place of brightness, if `threshold` would drop a strong color from a
/// black or white background, as it drops blue beside red.
pub fn channel_for_colors(
    slices: &[DecodedImage],
    region: Rect,
    threshold: u16,
) -> Option<Channel> {
    let white = slices[0].max_level();
    let sample = survey(slices, region, 16).map(|(image, x, y)| image.color(x, y));
    let mut counts = [[0_usize; 3]; 2];
    let mut total = 0;
    for color in sample {
        total += 1;
        let is_light = luma(&color) >= threshold;
        let from_black = color.into_iter().max().unwrap_or(0);
        let from_white = white - color.into_iter().min().unwrap_or(0);
        for ([plain, strong, lost], (distance, is_kept)) in
            counts.iter_mut().zip([(from_black, is_light), (from_white, !is_light)])
        {
            *plain += usize::from(distance < white / 16);
            *strong += usize::from(distance > white / 2);
            *lost += usize::from(distance > white / 2 && !is_kept);
        }
    }
    let mut channels = [Channel::Strongest, Channel::Weakest].into_iter().zip(counts);
    let is_needed =
        |[plain, strong, lost]: [usize; 3]| 2 * plain > total && 5 * lost > strong && lost > 8;
    channels.find(|&(_, counts)| is_needed(counts)).map(|(channel, _)| channel)
}

/// Whether `colors` are all labels, and none is noise or a faint ruling on the `background`.
fn all_stand_out(
    colors: impl Iterator<Item = PixelColor>,
    background: PixelColor,
    notes: &mut Notes,
) -> bool {
    let distance = |color: PixelColor| {
        let differences = color.into_iter().zip(background).map(|(a, b)| a.abs_diff(b));
        differences.max().map_or(0, u32::from)
    };
    let mut distances: Vec<u32> = colors.map(distance).collect();
    distances.sort_unstable();
    let [nearest, .., farthest] = distances[..] else { return true };
    if 4 * nearest >= farthest {
        return true;
    }
    if background != [0; 3] {
        let doubt = Prose::from("a faint flat color is taken for background");
        notes.warn(doubt.naming("; if it is figure, set ", Setting::Threshold, ""));
        return false;
    }
    // Labels that are numbered from 1 come near to 0 too, but leave no great gap.
    let Some([faint, _]) = distances.array_windows().find(|[a, b]| *b > 8 * (a + 1)) else {
        return true;
    };
    let doubt = Prose::from(format!("levels up to {faint} are taken for noise"));
    notes.warn(doubt.naming("; if they are labels, use ", Setting::Threshold, " 1"));
    false
}

/// The colors of the surveyed pixels with their counts, the commonest first.
fn colors(slices: &[DecodedImage], region: Rect) -> Vec<(PixelColor, usize)> {
    let pixels: Vec<PixelColor> =
        survey(slices, region, 1).map(|(image, x, y)| image.color(x, y)).collect();
    let mut counts = HashMap::new();
    for run in pixels.chunk_by(PixelColor::eq) {
        *counts.entry(run[0]).or_default() += run.len();
    }
    let mut colors: Vec<(PixelColor, usize)> = counts.into_iter().collect();
    colors.sort_unstable_by_key(|&(color, count)| (std::cmp::Reverse(count), color));
    colors
}

/// The pixels of rows that are spread evenly over the slices; of long rows, only every `stride`th.
fn survey(
    slices: &[DecodedImage],
    region: Rect,
    stride: usize,
) -> impl Iterator<Item = (&DecodedImage, usize, usize)> {
    let rows = slices.len() * region.height;
    // An odd step does not keep to the same few rows of every slice.
    (0..rows).step_by((rows / SURVEYED_ROWS) | 1).flat_map(move |row| {
        let image = &slices[row / region.height];
        region
            .columns()
            .step_by(stride.min(region.width.div_ceil(256)).max(1))
            .map(move |x| (image, x, region.y + row % region.height))
    })
}
