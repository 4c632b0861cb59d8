//! From a picture to the figure in it. These decisions move D more than the fit does, so each
//! is reported and each can be overridden.

mod frame;
mod histogram;
mod labels;
mod reader;
mod specks;

use rayon::prelude::*;

use self::{
    histogram::{Histogram, Split},
    reader::ChannelReader,
};
use super::{
    DecodedImage, Foreground, Mask, Method, Notes, Options, Rect, ValueGrid, measurement::Findings,
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// A picture has two clear tones if its threshold explains at least this share of the variance.
const MIN_EXPLAINED_VARIANCE: f64 = 0.8;

/// The pixels of `region` that are to be counted.
pub fn figure(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Mask> {
    let cleans = findings.method != Method::Classic;
    let seeks_frames = cleans && !options.keep_frame;
    let reader = ChannelReader::choose(image, region, options, &mut findings.notes);
    let histogram = options.threshold.is_none().then(|| reader.histogram());
    let may_be_labeled = reader.is_plain() && histogram.as_ref().is_some_and(Histogram::has_shades);
    let alone = std::slice::from_ref(image);
    let labeled = by_labels(alone, region, may_be_labeled, options, &mut findings.notes)?;
    let known = reader.known_foreground(options);
    let is_guess = labeled.is_none() && known.is_none();
    job.step(0.4)?;

    let mut mask = if let Some(mut masks) = labeled {
        masks.remove(0)
    } else {
        let notes = &mut findings.notes;
        let threshold = threshold(histogram.as_ref(), image, options, notes)?;
        let mut mask = reader.at_least(threshold);
        let frame = if seeks_frames { frame::along_border(&mask, notes) } else { None };
        let foreground = known.unwrap_or_else(|| foreground_by_border(&mask, frame.unwrap_or(0)));
        if foreground == Foreground::Dark {
            mask.invert();
        }
        notes.decide(reader.describe(foreground, threshold, options));
        findings.threshold = Some(threshold.into());
        mask
    };

    job.step(0.7)?;
    let notes = &mut findings.notes;
    match options.despeckle {
        Some(size) => specks::drop_components(&mut mask, size, notes, job)?,
        None if cleans => specks::drop_strays(&mut mask, notes, job)?,
        None => {}
    }
    if seeks_frames {
        frame::remove(&mut mask, notes);
    }
    if is_guess {
        warn_if_foreground_is_unclear(&mask, notes);
    }
    if options.outline {
        notes.decide("only the outline is counted");
        mask = mask.outline();
    }
    Ok(mask)
}

/// The voxels of a stack that are to be counted, by one threshold for all its slices.
pub fn slices(
    stack: &[DecodedImage],
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Vec<Mask>> {
    if options.outline || options.stroke.is_some() || options.despeckle.is_some_and(|size| size > 0)
    {
        return Err(Error::new("--outline, --stroke and --despeckle are not for stacks")
            .cure("leave them out, or take one slice with --page"));
    }
    let notes = &mut findings.notes;
    let region = stack[0].region(options.crop)?;
    let middle = ChannelReader::choose(&stack[stack.len() / 2], region, options, notes);
    let reader = |image| ChannelReader { image, ..middle };
    let histogram = options.threshold.is_none().then(|| {
        let mut histogram = Histogram::new(stack[0].max_level());
        for image in stack {
            reader(image).for_each_row(|_, levels| histogram.add(levels));
        }
        histogram
    });
    job.step(0.5)?;
    let may_be_labeled = middle.is_plain() && histogram.as_ref().is_some_and(Histogram::has_shades);
    if let Some(masks) = by_labels(stack, region, may_be_labeled, options, notes)? {
        return Ok(masks);
    }
    let threshold = threshold(histogram.as_ref(), &stack[0], options, notes)?;
    let mut masks: Vec<Mask> =
        stack.par_iter().map(|image| reader(image).at_least(threshold)).collect();
    let foreground =
        middle.known_foreground(options).unwrap_or_else(|| foreground_of_stack(&masks, notes));
    if foreground == Foreground::Dark {
        masks.iter_mut().for_each(Mask::invert);
    }
    notes.decide(middle.describe(foreground, threshold, options));
    findings.threshold = Some(threshold.into());
    Ok(masks)
}

/// The figure of each slice, if it is told by labels and not by a threshold.
fn by_labels(
    slices: &[DecodedImage],
    region: Rect,
    may_be_labeled: bool,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Vec<Mask>>> {
    let is_open = options.foreground.is_none() && options.channel.is_none();
    match options.label {
        Some(label) => labels::chosen(slices, region, label, notes).map(Some),
        None if may_be_labeled && is_open => Ok(labels::all(slices, region, notes)),
        None => Ok(None),
    }
}

/// How far each pixel is from the background, if the picture has shades and no threshold is set.
pub fn masses(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<ValueGrid>> {
    if options.threshold.is_some() || options.label.is_some() {
        return Ok(None);
    }
    let reader = ChannelReader::choose(image, region, options, &mut Notes::default());
    let histogram = reader.histogram();
    let levels: Vec<u16> = histogram.levels().collect();
    // With fewer than three levels the picture has no shades.
    let [darkest, _, .., lightest] = levels[..] else { return Ok(None) };
    let middle = reader.at_least(darkest.midpoint(lightest));
    let foreground = options.foreground.unwrap_or_else(|| foreground_by_border(&middle, 0));
    let (flat, pure) = match foreground {
        Foreground::Light => (darkest, 0),
        Foreground::Dark => (lightest, image.max_level()),
    };
    // A flat background weighs nothing, whatever its tone.
    let background = if 4 * histogram.count(flat) > region.area() { flat } else { pure };
    notes.decide(format!("a pixel's mass is the distance of its level from {background}"));
    let levels = image.levels(region, reader.channel)?;
    Ok(Some(levels.map(|level| (level - f32::from(background)).abs())))
}

/// The threshold that is given, or else Otsu's for `histogram`.
fn threshold(
    histogram: Option<&Histogram>,
    image: &DecodedImage,
    options: &Options,
    notes: &mut Notes,
) -> Result<u16> {
    match options.threshold {
        Some(level) => checked_threshold(level, image),
        None => automatic_threshold(histogram.and_then(Histogram::split), notes),
    }
}

fn checked_threshold(level: f64, image: &DecodedImage) -> Result<u16> {
    let white = image.max_level();
    if (0.0..=f64::from(white)).contains(&level) {
        return Ok(level.ceil() as u16);
    }
    Err(Error::new(format!("the threshold {level} is not a level of this image"))
        .cure(format!("give --threshold from 0 to {white}")))
}

fn automatic_threshold(split: Option<Split>, notes: &mut Notes) -> Result<u16> {
    let split = split.ok_or_else(|| {
        Error::new("the image is blank: every pixel has the same level")
            .cure("check the file, or choose another --channel")
    })?;
    if split.explained < MIN_EXPLAINED_VARIANCE {
        notes.warn(
            "the image has no two clear tones, so D depends on the threshold; \
             set --threshold, or measure its shades with --method surface or gray",
        );
    }
    Ok(split.threshold)
}

/// Guesses that the figure is the tone with the smaller share of the border, `depth` pixels in from
/// the edge. Where both have much of the border, their areas count too.
fn foreground_by_border(light: &Mask, depth: usize) -> Foreground {
    let mut share = frame::ring_share(light, light.whole().inset(depth));
    if (0.2..0.8).contains(&share) {
        share = share.midpoint(light.area() as f64 / light.whole().area() as f64);
    }
    if share > 0.5 { Foreground::Dark } else { Foreground::Light }
}

/// Guesses that the figure is the tone that stays off the sides of the stack or, as in a sample
/// that is cut from something larger, the rarer one.
fn foreground_of_stack(light: &[Mask], notes: &mut Notes) -> Foreground {
    let mean =
        |share: &dyn Fn(&Mask) -> f64| light.iter().map(share).sum::<f64>() / light.len() as f64;
    let mut share = mean(&|slice| frame::ring_share(slice, slice.whole()));
    if (0.1..0.9).contains(&share) {
        share = mean(&|slice| slice.area() as f64 / slice.whole().area() as f64);
        notes.warn("both tones reach the sides, so the rarer is counted; set --foreground");
    }
    if share > 0.5 { Foreground::Dark } else { Foreground::Light }
}

/// Warns when the background could as well have been the figure.
fn warn_if_foreground_is_unclear(mask: &Mask, notes: &mut Notes) {
    let whole = mask.whole();
    let near_edge = whole.inset((whole.shorter_side() / 100).max(1));
    let crowds_edge = frame::ring_share(mask, near_edge) > 0.2;
    if crowds_edge && 5 * mask.area() > whole.area() {
        notes.warn(
            "both tones reach the border, or there is a frame, so the figure may be the other \
             tone; check with --mask, and set --foreground or --crop",
        );
    }
}
