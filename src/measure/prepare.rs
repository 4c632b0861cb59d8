//! From a picture to the figure in it. These decisions move D more than the fit does, so each
//! is reported and each can be overridden.

mod frame;
mod histogram;
mod specks;

use self::histogram::Histogram;
use super::{
    Channel, DecodedImage, Foreground, Mask, Method, Notes, Options, Rect, ValueGrid,
    measurement::Findings,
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
    let notes = &mut findings.notes;
    let reader = ChannelReader::choose(image, region, options, notes);
    let threshold = match options.threshold {
        Some(level) => checked_threshold(level, image)?,
        None => automatic_threshold(&reader, notes)?,
    };
    job.step(0.4)?;
    let mut mask = reader.at_least(threshold);
    let cleans = findings.method != Method::Classic;
    let seeks_frames = cleans && !options.keep_frame;

    let frame = if seeks_frames { frame::along_border(&mask, notes) } else { None };
    let foreground = match (options.foreground, reader.channel) {
        (Some(foreground), _) => foreground,
        (None, Channel::Alpha) => Foreground::Light,
        (None, _) => foreground_by_border(&mask, frame.unwrap_or(0)),
    };
    if foreground == Foreground::Dark {
        mask.invert();
    }
    notes.decide(reader.describe(foreground, threshold, options));
    findings.threshold = Some(threshold.into());

    job.step(0.7)?;
    match options.despeckle {
        Some(size) => specks::drop_components(&mut mask, size, notes, job)?,
        None if cleans => specks::drop_strays(&mut mask, notes, job)?,
        None => {}
    }
    if seeks_frames {
        frame::remove(&mut mask, notes);
    }
    if options.foreground.is_none() && reader.channel != Channel::Alpha {
        warn_if_foreground_is_unclear(&mask, notes);
    }
    if options.outline {
        notes.decide("only the outline is counted");
        mask = mask.outline();
    }
    Ok(mask)
}

/// How far each pixel is from the background, if the picture has shades and no threshold is set.
pub fn masses(
    image: &DecodedImage,
    region: Rect,
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<ValueGrid>> {
    if options.threshold.is_some() {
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

/// Reads one level for each pixel of a region: a channel, laid on a backdrop if it is transparent.
struct ChannelReader<'a> {
    image: &'a DecodedImage,
    region: Rect,
    channel: Channel,
    /// The level that shows through transparent pixels, if there are any.
    backdrop: Option<u16>,
}

impl<'a> ChannelReader<'a> {
    /// Decides which channel holds the figure, and what shows through transparent pixels.
    fn choose(image: &'a DecodedImage, region: Rect, options: &Options, notes: &mut Notes) -> Self {
        let channel = options.channel.unwrap_or_default();
        let plain = Self { image, region, channel, backdrop: None };
        if !image.has_alpha() || channel == Channel::Alpha {
            return plain;
        }
        let alpha = Self { channel: Channel::Alpha, ..plain };
        let opaque = alpha.at_least(image.max_level() / 2);
        if opaque.area() == region.area() {
            return plain;
        }
        let on = |level: u16| Self { backdrop: Some(level), ..plain };
        let behind =
            |foreground| if foreground == Foreground::Dark { image.max_level() } else { 0 };
        if let Some(foreground) = options.foreground {
            return on(behind(foreground));
        }
        // If the opaque pixels fill a rectangle and have both tones, they are the paper that the
        // figure is drawn on, and not the figure itself.
        let sheet = opaque.bounds().filter(|bounds| 20 * opaque.area() > 19 * bounds.area());
        if let Some(sheet) = sheet {
            let light = plain.at_least(image.max_level() / 2).cropped(sheet);
            if (1..sheet.area()).contains(&light.area()) {
                notes.decide("transparent pixels are given the tone of the background");
                return on(behind(foreground_by_border(&light, sheet.shorter_side() / 50)));
            }
        }
        if options.channel.is_some() { on(0) } else { alpha }
    }

    fn for_each_row(&self, mut visit: impl FnMut(usize, &[u16])) {
        let Rect { x, y: top, width, height } = self.region;
        let mut levels = vec![0; width];
        let mut alphas = vec![0; width];
        let white = u32::from(self.image.max_level());
        for y in 0..height {
            self.image.read_row(x, top + y, self.channel, &mut levels);
            if let Some(backdrop) = self.backdrop {
                self.image.read_row(x, top + y, Channel::Alpha, &mut alphas);
                for (level, &alpha) in levels.iter_mut().zip(&alphas) {
                    let [level_in, alpha, backdrop] = [*level, alpha, backdrop].map(u32::from);
                    *level = ((level_in * alpha + backdrop * (white - alpha)) / white) as u16;
                }
            }
            visit(y, &levels);
        }
    }

    fn histogram(&self) -> Histogram {
        let mut histogram = Histogram::new(self.image.max_level());
        self.for_each_row(|_, levels| histogram.add(levels));
        histogram
    }

    /// The pixels whose level is at least `threshold`.
    fn at_least(&self, threshold: u16) -> Mask {
        let mut mask = Mask::blank(self.region.width, self.region.height);
        self.for_each_row(|y, levels| mask.threshold_row(y, levels, threshold));
        mask
    }

    fn describe(&self, foreground: Foreground, threshold: u16, options: &Options) -> String {
        let channel = format!("{:?}", self.channel).to_lowercase();
        let (tone, side) = match (self.channel, foreground) {
            (Channel::Alpha, Foreground::Light) => ("opaque", "at least"),
            (Channel::Alpha, Foreground::Dark) => ("transparent", "below"),
            (_, Foreground::Light) => ("light", "at least"),
            (_, Foreground::Dark) => ("dark", "below"),
        };
        let source = if options.threshold.is_some() { "as given" } else { "Otsu's threshold" };
        let white = self.image.max_level();
        format!("the figure is {tone}: {channel} {side} {threshold} of {white} ({source})")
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

fn automatic_threshold(reader: &ChannelReader, notes: &mut Notes) -> Result<u16> {
    let split = reader.histogram().split().ok_or_else(|| {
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
