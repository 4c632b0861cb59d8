//! One level for each pixel of a picture, from the channel that holds the figure.

mod lighting;

pub use self::lighting::Lighting;
use super::{foreground, histogram::Histogram};
use crate::measure::{Channel, DecodedImage, Foreground, Mask, Notes, Options, Rect};

/// Reads one level for each pixel of a region: a channel, laid on a backdrop if it is transparent.
#[derive(Clone, Copy)]
pub struct ChannelReader<'a> {
    pub image: &'a DecodedImage,
    pub region: Rect,
    pub channel: Channel,
    /// The level that shows through transparent pixels, if there are any.
    pub backdrop: Option<u16>,
    /// The part of the region whose levels decide how it is cut.
    pub inside: Option<&'a Mask>,
    /// The uneven light that is taken out, if any.
    pub lighting: Option<&'a Lighting>,
}

impl<'a> ChannelReader<'a> {
    /// Decides which channel holds the figure, and what shows through transparent pixels.
    pub fn choose(
        image: &'a DecodedImage,
        region: Rect,
        options: &Options,
        notes: &mut Notes,
    ) -> Self {
        let channel = options.channel.unwrap_or_default();
        let plain = Self { image, region, channel, backdrop: None, inside: None, lighting: None };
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
        if let Some(sheet) = opaque.filled_rectangle() {
            let light = plain.at_least(image.max_level() / 2).cropped(sheet);
            if (1..sheet.area()).contains(&light.area()) {
                notes.decide("transparent pixels are given the tone of the background");
                return on(behind(foreground::by_border(&light, sheet.shorter_side() / 50)));
            }
        }
        if options.channel.is_some() { on(0) } else { alpha }
    }

    /// The tone of the figure, if the user or the channel leaves nothing to guess.
    pub fn known_foreground(&self, options: &Options) -> Option<Foreground> {
        let by_channel = (self.channel == Channel::Alpha).then_some(Foreground::Light);
        options.foreground.or(by_channel).or(self.lighting.map(|lighting| lighting.foreground))
    }

    /// Whether transparency plays no part.
    pub fn is_plain(&self) -> bool {
        self.channel != Channel::Alpha && self.backdrop.is_none()
    }

    pub fn for_each_row(&self, mut visit: impl FnMut(usize, &[u16])) {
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
            if let Some(lighting) = self.lighting {
                lighting.flatten(y, &mut levels);
            }
            visit(y, &levels);
        }
    }

    pub fn is_inside(&self, x: usize, y: usize) -> bool {
        self.inside.is_none_or(|inside| inside.get(x, y))
    }

    /// The histogram of `slices` that are read as this image is.
    pub fn histogram(&self, slices: &[DecodedImage]) -> Histogram {
        let mut histogram = Histogram::new(self.image.max_level());
        for image in slices {
            ChannelReader { image, ..*self }.for_each_row(|y, levels| {
                if self.inside.is_none() {
                    return histogram.add(levels);
                }
                let inside = (0..levels.len()).filter(|&x| self.is_inside(x, y));
                histogram.add(&inside.map(|x| levels[x]).collect::<Vec<_>>());
            });
        }
        histogram
    }

    /// The pixels whose level is at least `threshold`.
    pub fn at_least(&self, threshold: u16) -> Mask {
        let mut mask = Mask::blank(self.region.width, self.region.height);
        self.for_each_row(|y, levels| mask.threshold_row(y, levels, threshold));
        mask
    }

    pub fn describe(&self, foreground: Foreground, threshold: u16, options: &Options) -> String {
        let noun = if matches!(self.channel, Channel::Strongest | Channel::Weakest) {
            " color"
        } else {
            ""
        };
        let channel = format!("{:?}{noun}", self.channel).to_lowercase();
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
