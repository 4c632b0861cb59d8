//! From a picture to the figure in it. These decisions move D more than the fit does, so each
//! is reported and each can be overridden.

mod choices;
mod foreground;
mod frame;
mod histogram;
mod labels;
mod reader;
mod specks;

use rayon::prelude::*;

pub use self::choices::{FigurePart, Flattening, Foreground};
use self::{
    histogram::{Histogram, Split},
    reader::{ChannelReader, Lighting},
};
use super::{Crop, DecodedImage, Mask, Notes, Options, Rect, ValueGrid};
use crate::{
    error::{Error, Prose, Result, Setting, naming},
    job::Job,
};

/// A picture has two clear tones if its threshold explains at least this share of the variance.
const MIN_EXPLAINED_VARIANCE: f64 = 0.8;

/// If the threshold explains this share of the variance, the light is taken to be even.
const CLEAN_EXPLAINED_VARIANCE: f64 = 0.95;

/// Once flattened, a figure explains this share of the variance. Noise or a texture explains at
/// most 0.68.
const FLATTENED_EXPLAINED_VARIANCE: f64 = 0.72;

/// The pixels of a picture that are to be counted.
pub struct CutOut {
    pub mask: Mask,
    pub threshold: Option<Threshold>,
    /// The outline, if a region or a crop has since cut the figure, and so given it false edges.
    uncut_outline: Option<Mask>,
}

/// The level at which a picture was cut into figure and background.
#[derive(Debug, Clone, Copy)]
pub struct Threshold {
    pub level: u16,
    /// Whether uneven light was evened out first.
    pub is_flattened: bool,
}

impl CutOut {
    pub fn outline(&self) -> Mask {
        self.uncut_outline.clone().unwrap_or_else(|| self.mask.outline())
    }
}

/// The pixels of `region` that are to be counted.
pub fn figure(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    notes: &mut Notes,
    job: &Job,
) -> Result<CutOut> {
    let inside = inside(image, region, options, notes)?;
    let seeks_frames = !options.keep_frame && inside.is_none();
    let mut is_guess = false;
    let guess = |light: &[Mask], notes: &mut Notes| {
        is_guess = true;
        let frame = if seeks_frames { frame::along_border(&light[0], notes) } else { None };
        foreground::by_border(&light[0], frame.unwrap_or(0))
    };
    let alone = std::slice::from_ref(image);
    let (mut masks, threshold) = cut_out(alone, region, inside.as_ref(), guess, options, notes)?;
    let mut mask = masks.remove(0);

    job.step(0.7)?;
    match options.despeckle {
        Some(size) => specks::drop_components(&mut mask, size, notes, job)?,
        None => specks::drop_strays(&mut mask, notes, job)?,
    }
    if seeks_frames {
        frame::remove(&mut mask, notes);
    }
    let is_flattened = threshold.is_some_and(|threshold| threshold.is_flattened);
    if is_guess || is_flattened && options.foreground.is_none() && inside.is_none() {
        foreground::warn_if_unclear(&mask, notes);
    }
    let mut mask = part_of(mask, options.part, notes, job)?;
    let is_cut = inside.is_some() || options.crop == Some(Crop::Figure);
    let mut uncut_outline = is_cut.then(|| mask.outline());
    if let Some(inside) = &inside {
        uncut_outline.iter_mut().chain([&mut mask]).for_each(|mask| mask.intersect(inside));
    }
    if options.crop == Some(Crop::Figure) {
        mask = mask.cropped(mask.figure_bounds()?);
    }
    Ok(CutOut { mask, threshold, uncut_outline })
}

/// The figure of `mask`, or its outline or its skeleton.
pub fn part_of(mask: Mask, part: FigurePart, notes: &mut Notes, job: &Job) -> Result<Mask> {
    match part {
        FigurePart::Whole => Ok(mask),
        FigurePart::Outline => {
            notes.decide("only the outline is counted, and not where the picture's edge cuts it");
            Ok(mask.outline())
        }
        FigurePart::Skeleton => {
            notes.decide("only the skeleton is counted, by Guo and Hall's thinning");
            mask.skeleton(job)
        }
    }
}

/// The voxels of a stack that are to be counted, by one threshold for all its slices.
pub fn slices(
    stack: &[DecodedImage],
    options: &Options,
    notes: &mut Notes,
    job: &Job,
) -> Result<(Vec<Mask>, Option<Threshold>)> {
    let despeckles = options.despeckle.is_some_and(|size| size > 0);
    if options.part != FigurePart::Whole || options.stroke.is_some() || despeckles {
        let cause = naming("", Setting::Outline, ", ")
            .naming("", Setting::Skeleton, ", ")
            .naming("", Setting::Stroke, " and ")
            .naming("", Setting::Despeckle, " are not for stacks");
        let cure =
            Prose::from("leave them out").naming(", or take one slice with ", Setting::Page, "");
        return Err(Error::new(cause).cure(cure));
    }
    let region = stack[0].region(options.crop)?;
    let inside = inside(&stack[0], region, options, notes)?;
    let (mut masks, threshold) =
        cut_out(stack, region, inside.as_ref(), foreground::of_stack, options, notes)?;
    job.step(0.9)?;
    if let Some(inside) = &inside {
        for mask in &mut masks {
            mask.intersect(inside);
        }
    }
    if options.crop == Some(Crop::Figure) {
        let bounds = Mask::union(&masks).figure_bounds()?;
        let used = masks.iter().skip_while(|mask| mask.area() == 0);
        masks = used.map(|mask| mask.cropped(bounds)).collect();
    }
    Ok((masks, threshold))
}

/// The pixels of `region` that the user's mask marks, if there is such a mask.
fn inside(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Mask>> {
    let Some(marked) = &options.region else { return Ok(None) };
    let (width, height) = image.size();
    if (marked.width(), marked.height()) != (width, height) {
        return Err(Error::new(format!(
            "the region is {}×{}, but the image is {width}×{height}",
            marked.width(),
            marked.height()
        ))
        .cure(naming("give ", Setting::Region, " a mask of the same size")));
    }
    let inside = marked.cropped(region);
    if inside.area() == 0 {
        return Err(Error::new("the region is empty").cure("mark it in white on black"));
    }
    let share = 100.0 * inside.area() as f64 / region.area() as f64;
    notes.decide(format!(
        "only the region that is not black is counted: {share:.0}% of the picture"
    ));
    Ok(Some(inside))
}

/// The figure of each slice, by labels or by one threshold. If its tone is not known, `guess` tells
/// it from the light pixels.
fn cut_out(
    slices: &[DecodedImage],
    region: Rect,
    inside: Option<&Mask>,
    guess: impl FnOnce(&[Mask], &mut Notes) -> Foreground,
    options: &Options,
    notes: &mut Notes,
) -> Result<(Vec<Mask>, Option<Threshold>)> {
    let chosen = ChannelReader::choose(&slices[slices.len() / 2], region, options, notes);
    let mut plain = ChannelReader { inside, ..chosen };
    let mut histogram = options.threshold.is_none().then(|| plain.histogram(slices));
    let may_be_labeled = plain.is_plain() && histogram.as_ref().is_some_and(Histogram::has_shades);
    if let Some(masks) = by_labels(slices, region, may_be_labeled, options, notes)? {
        return Ok((masks, None));
    }
    if let Some(split) = histogram.as_ref().and_then(Histogram::split)
        && may_be_labeled
        && options.channel.is_none()
        && plain.image.has_color()
        && let Some(channel) = labels::channel_for_colors(slices, region, split.threshold)
    {
        plain.channel = channel;
        histogram = Some(plain.histogram(slices));
    }
    let is_photograph =
        plain.is_plain() && histogram.as_ref().is_some_and(Histogram::is_continuous);
    let lighting = match options.flattening {
        _ if slices.len() > 1 => None,
        Flattening::Always => Lighting::of(&plain, options.foreground),
        Flattening::AsOthers if is_photograph => Lighting::of(&plain, options.foreground),
        Flattening::IfNeeded if is_photograph => {
            histogram.as_ref().and_then(|levels| harmful_lighting(&plain, levels, options))
        }
        _ => None,
    };
    let reader = ChannelReader { lighting: lighting.as_ref(), ..plain };
    if let Some(lighting) = &lighting {
        if options.flattening == Flattening::Always && lighting.covered > 0.2 {
            let cure = naming("; if it is a shadow, leave it out with ", Setting::Region, "");
            notes.warn(Prose::from("a large part with a sharp edge is kept as figure").then(cure));
        }
        notes.decide(Prose::from("uneven light is flattened first").naming(
            " (",
            Setting::NoFlatten,
            " leaves it)",
        ));
        histogram = histogram.map(|_| reader.histogram(slices));
    }

    let threshold = match options.threshold {
        Some(level) => checked_threshold(level, reader.image)?,
        None => automatic_threshold(histogram.as_ref().and_then(Histogram::split), notes)?,
    };
    let light = |image| ChannelReader { image, ..reader }.at_least(threshold);
    let mut masks: Vec<Mask> = slices.par_iter().map(light).collect();
    let foreground = reader.known_foreground(options).unwrap_or_else(|| match inside {
        Some(inside) => foreground::rarer(&masks, inside),
        None => guess(&masks, notes),
    });
    if foreground == Foreground::Dark {
        masks.iter_mut().for_each(Mask::invert);
    }
    notes.decide(reader.describe(foreground, threshold, options));
    Ok((masks, Some(Threshold { level: threshold, is_flattened: lighting.is_some() })))
}

/// The picture's lighting, if the threshold cuts through its background and flattening mends that.
fn harmful_lighting(
    reader: &ChannelReader,
    histogram: &Histogram,
    options: &Options,
) -> Option<Lighting> {
    let split = histogram.split().filter(|split| split.explained < CLEAN_EXPLAINED_VARIANCE)?;
    let lighting = Lighting::of(reader, options.foreground)?;
    if !lighting.crosses(split.threshold) {
        return None;
    }
    let flattened = ChannelReader { lighting: Some(&lighting), ..*reader };
    let mended = flattened.histogram(std::slice::from_ref(reader.image)).split()?;
    (mended.explained >= FLATTENED_EXPLAINED_VARIANCE).then_some(lighting)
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

/// How far each pixel is from the background, if the picture has shades and no option asks for a
/// figure to be cut out.
pub fn masses(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<ValueGrid>> {
    let is_cut_out = options.threshold.is_some()
        || options.label.is_some()
        || options.region.is_some()
        || options.part != FigurePart::Whole
        || options.flattening == Flattening::Always;
    if is_cut_out {
        return Ok(None);
    }
    let reader = ChannelReader::choose(image, region, options, &mut Notes::default());
    let histogram = reader.histogram(std::slice::from_ref(image));
    let levels: Vec<u16> = histogram.levels().collect();
    // With fewer than three levels the picture has no shades.
    let [darkest, _, .., lightest] = levels[..] else { return Ok(None) };
    let middle = reader.at_least(darkest.midpoint(lightest));
    let foreground = options.foreground.unwrap_or_else(|| foreground::by_border(&middle, 0));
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

fn checked_threshold(level: f64, image: &DecodedImage) -> Result<u16> {
    let white = image.max_level();
    if (0.0..=f64::from(white)).contains(&level) {
        return Ok(level.ceil() as u16);
    }
    Err(Error::new(format!("the threshold {level} is not a level of this image")).cure(naming(
        "give ",
        Setting::Threshold,
        &format!(" from 0 to {white}"),
    )))
}

fn automatic_threshold(split: Option<Split>, notes: &mut Notes) -> Result<u16> {
    let split = split.ok_or_else(|| {
        Error::new("the image is blank: every pixel has the same level").cure(
            Prose::from("check the file").naming(", or choose another ", Setting::Channel, ""),
        )
    })?;
    if split.explained < MIN_EXPLAINED_VARIANCE {
        notes.warn(
            Prose::from("the image has no two clear tones, so D depends on the threshold")
                .naming("; set ", Setting::Threshold, "")
                .naming(", try ", Setting::Flatten, "")
                .naming(", or measure its shades with ", Setting::Method, " surface or gray"),
        );
    }
    Ok(split.threshold)
}
