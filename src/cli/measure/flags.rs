//! The options of `measure` that decide how an input is read, prepared and fitted.

use std::{num::NonZeroUsize, path::PathBuf};

use crate::{
    error::{Error, Result},
    files::{
        data::{self, DecimalMark, Joining, ReadOptions},
        paths,
    },
    geometry::Size,
    measure::{
        Channel, Crop, FigurePart, FitRange, Flattening, Foreground, MAX_BOX_SIZE, MaskLabel,
        Method, Options, RealLength, Rect, SeriesKind, Target,
    },
    parameter::number,
    scene::Rgb,
};

const MAX_EFFORT: usize = 10_000;
const MAX_REPEATS: usize = 10_000;
const MAX_SIZES: usize = 200;
const MAX_EMBEDDING: usize = 20;
const MAX_DELAY: usize = 100_000;

const IMAGES: &str = "Images";
const TABLES: &str = "Tables";

/// The flags that say how an input is read, prepared and fitted.
#[derive(Debug, clap::Args)]
#[expect(clippy::struct_excessive_bools, reason = "each is a switch of the command line")]
pub struct MeasureFlags {
    /// The estimator [default: the one that suits the input]
    #[arg(short, long, ignore_case = true)]
    method: Option<Method>,

    /// Make deep do N times the work, for more digits
    #[arg(long, value_name = "N", value_parser = |text: &str| count_up_to(text, MAX_EFFORT))]
    effort: Option<NonZeroUsize>,

    /// Average a random figure over N seeds, and give the standard error
    #[arg(long, value_name = "N", value_parser = repeats)]
    repeats: Option<NonZeroUsize>,

    /// Fit only these sizes; either end may be left out
    #[arg(long, value_name = "MIN..MAX", value_parser = fit_range)]
    fit: Option<FitRange>,

    /// Count just these box sizes, as drawn, and fit a straight line
    #[arg(long, value_name = "2,3,4,…", value_parser = sizes, conflicts_with = "stroke")]
    sizes: Option<BoxSizes>,

    /// The real length of a pixel or a step, as in 0.5um [default: a TIFF's own]
    #[arg(long, value_name = "LENGTH")]
    scale: Option<RealLength>,

    /// The picture on which a scene is drawn [default: 2048x2048]
    #[arg(long, value_name = "WxH")]
    size: Option<Size>,

    /// The lowest level that is light: 0 to 255, or to 65535 in 16 bits [default: Otsu's]
    #[arg(long, value_name = "LEVEL", value_parser = number::parse, help_heading = IMAGES)]
    threshold: Option<f64>,

    /// The tone of the figure [default: the one that has less of the border]
    #[arg(long, value_name = "TONE", ignore_case = true, help_heading = IMAGES)]
    foreground: Option<Foreground>,

    /// What to read from each pixel [default: brightness, or alpha on a transparent background]
    #[arg(long, ignore_case = true, help_heading = IMAGES)]
    channel: Option<Channel>,

    /// Count one part of a mask: a level such as 3, or a color such as red or #ff0000
    #[arg(
        long,
        value_name = "VALUE",
        value_parser = label,
        conflicts_with_all = ["threshold", "foreground", "channel"],
        help_heading = IMAGES
    )]
    label: Option<MaskLabel>,

    /// Take a folder's images as the slices of a volume, in the order of their numbers
    #[arg(long, help_heading = IMAGES)]
    pub stack: bool,

    /// Measure only this slice of a stack, counted from 1
    #[arg(long, value_name = "N", value_parser = page, help_heading = IMAGES)]
    page: Option<NonZeroUsize>,

    /// Measure this part only, in pixels from the top left corner, or `figure` for its bounds
    #[arg(long, value_name = "X,Y,W,H", value_parser = crop, help_heading = IMAGES)]
    crop: Option<Crop>,

    /// Count only where this mask is not black
    #[arg(long, value_name = "FILE", help_heading = IMAGES)]
    pub region: Option<PathBuf>,

    /// Even out the light first [default: if one threshold clearly fails]
    #[arg(long, conflicts_with = "label", help_heading = IMAGES)]
    flatten: bool,

    /// Never even out the light
    #[arg(long, conflicts_with = "flatten", help_heading = IMAGES)]
    no_flatten: bool,

    /// Drop every speck of up to 2 pixels, or with =N of up to N; =0 keeps even stray ones
    #[arg(
        long,
        value_name = "N",
        num_args = 0..=1,
        require_equals = true,
        default_missing_value = "2",
        help_heading = IMAGES
    )]
    despeckle: Option<usize>,

    /// Count a frame around the figure too
    #[arg(long, help_heading = IMAGES)]
    keep_frame: bool,

    /// The width of the pen, which boxes allows for; 1 counts the figure as it is [default: found]
    #[arg(long, value_name = "PIXELS", value_parser = stroke, help_heading = IMAGES)]
    stroke: Option<f64>,

    /// Count only the boundary of filled shapes
    #[arg(long, help_heading = IMAGES)]
    outline: bool,

    /// Thin the figure to lines one pixel wide first
    #[arg(long, conflicts_with = "outline", help_heading = IMAGES)]
    skeleton: bool,

    /// A column's name, or its number from 1; x,y gives points, and `all` a row for each series
    #[arg(long, alias = "columns", value_delimiter = ',', help_heading = TABLES)]
    column: Vec<String>,

    /// A workbook's sheet, by name or number [default: the first with numbers]
    #[arg(long, help_heading = TABLES)]
    sheet: Option<String>,

    /// What two columns are [default: a line if they follow one another]
    #[arg(long = "as", value_name = "KIND", ignore_case = true, help_heading = TABLES)]
    joining: Option<Joining>,

    /// Take the logarithms of a series first, as for prices
    #[arg(long, help_heading = TABLES)]
    log: bool,

    /// How many values make a point for correlation [default: until D settles]
    #[arg(long, value_name = "N", value_parser = |text: &str| count_up_to(text, MAX_EMBEDDING), help_heading = TABLES)]
    embed: Option<NonZeroUsize>,

    /// How far apart those values are [default: from the autocorrelation]
    #[arg(long, value_name = "N", value_parser = |text: &str| count_up_to(text, MAX_DELAY), help_heading = TABLES)]
    delay: Option<NonZeroUsize>,

    /// What the values are [default: whichever is likelier]
    #[arg(long, value_name = "KIND", ignore_case = true, help_heading = TABLES)]
    series: Option<SeriesKind>,

    /// The decimal mark [default: the one that the numbers show]
    #[arg(long, value_name = "MARK", ignore_case = true, help_heading = TABLES)]
    decimal: Option<DecimalMark>,
}

/// Ascending sides of boxes.
#[derive(Debug, Clone)]
struct BoxSizes(Vec<usize>);

impl MeasureFlags {
    pub fn options(&self) -> Result<Options> {
        let region = self.region.as_ref().map(|path| data::load_region(&paths::expand(path)));
        Ok(Options {
            method: self.method,
            target: Target::Figure,
            effort: self.effort,
            repeats: self.repeats,
            fit: self.fit.unwrap_or_default(),
            size: self.size,
            threshold: self.threshold,
            foreground: self.foreground,
            channel: self.channel,
            label: self.label,
            crop: self.crop,
            despeckle: self.despeckle,
            keep_frame: self.keep_frame,
            stroke: self.stroke,
            part: match (self.outline, self.skeleton) {
                (true, _) => FigurePart::Outline,
                (_, true) => FigurePart::Skeleton,
                _ => FigurePart::Whole,
            },
            flattening: match (self.flatten, self.no_flatten) {
                (true, _) => Flattening::Always,
                (_, true) => Flattening::Never,
                _ => Flattening::IfNeeded,
            },
            region: region.transpose()?.map(Into::into),
            sizes: self.sizes.clone().map_or_else(Vec::new, |sizes| sizes.0),
            scale: self.scale.clone(),
            series: self.series,
            embedding: self.embed,
            delay: self.delay,
        })
    }

    pub fn reading(&self) -> ReadOptions {
        // These only apply to a series, so they also ask for the input to be read as one.
        let method = match self.embed.or(self.delay) {
            Some(_) => Some(Method::Whittle),
            None => self.method.or(self.series.map(|_| Method::Whittle)),
        };
        ReadOptions {
            columns: self.column.clone(),
            decimal: self.decimal,
            method,
            page: self.page,
            sheet: self.sheet.clone(),
            joining: self.joining,
            logarithms: self.log,
        }
    }
}

fn repeats(text: &str) -> Result<NonZeroUsize> {
    let seeds = positive(text)?.filter(|seeds| (2..=MAX_REPEATS).contains(&seeds.get()));
    seeds.ok_or_else(|| {
        Error::new("it is out of range").cure(format!("use 2 to {MAX_REPEATS} seeds"))
    })
}

/// The whole number in `text`, or `None` if it is less than 1.
fn positive(text: &str) -> Result<Option<NonZeroUsize>> {
    Ok(usize::try_from(number::whole(text)?).ok().and_then(NonZeroUsize::new))
}

fn count_up_to(text: &str, most: usize) -> Result<NonZeroUsize> {
    let count = positive(text)?.filter(|count| count.get() <= most);
    count.ok_or_else(|| Error::new("it is out of range").cure(format!("use 1 to {most}")))
}

fn sizes(text: &str) -> Result<BoxSizes> {
    let parts = text.split([',', ' ', ';']).filter(|part| !part.is_empty());
    let size = |part| count_up_to(part, MAX_BOX_SIZE).map(usize::from);
    let mut sizes: Vec<usize> = parts.map(size).collect::<Result<_>>()?;
    sizes.sort_unstable();
    sizes.dedup();
    if !(2..=MAX_SIZES).contains(&sizes.len()) {
        return Err(Error::new("this is not a list of sizes")
            .cure(format!("give 2 to {MAX_SIZES} of them, as in 2,3,4,6,8,12,16,32,64")));
    }
    Ok(BoxSizes(sizes))
}

fn label(text: &str) -> Result<MaskLabel> {
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(MaskLabel::Color(Rgb::parse(text)?.to_bytes()));
    }
    let level = text.parse().map(MaskLabel::Level);
    level.map_err(|_| Error::new("this is not a level").cure("give 0 to 65535, or a color"))
}

fn page(text: &str) -> Result<NonZeroUsize> {
    let page = positive(text)?;
    page.ok_or_else(|| Error::new("pages are counted from 1").cure("give 1 for the first"))
}

fn fit_range(text: &str) -> Result<FitRange> {
    let misshapen = || Error::new("this is not a range of sizes").cure("write it as 4..64");
    let (smallest, largest) = text.split_once("..").ok_or_else(misshapen)?;
    let end = |text: &str| (!text.trim().is_empty()).then(|| number::parse(text)).transpose();
    match (end(smallest)?, end(largest)?) {
        (Some(smallest), Some(largest)) if smallest >= largest => Err(misshapen()),
        (smallest, largest) => Ok(FitRange { smallest, largest }),
    }
}

fn stroke(text: &str) -> Result<f64> {
    let width = number::parse(text)?;
    if !(1.0..=1000.0).contains(&width) {
        return Err(Error::new("this is not the width of a pen").cure("give 1 to 1000 pixels"));
    }
    Ok(width)
}

fn crop(text: &str) -> Result<Crop> {
    if text.eq_ignore_ascii_case("figure") {
        return Ok(Crop::Figure);
    }
    let parts = text.split([',', 'x', 'X', '×', '+']).map(|part| part.trim().parse().ok());
    match (parts.collect::<Option<Vec<usize>>>().as_deref(), text.contains('+')) {
        (Some(&[x, y, width, height]), false) | (Some(&[width, height, x, y]), true) => {
            Ok(Crop::To(Rect { x, y, width, height }))
        }
        _ => Err(Error::new("this is not a rectangle")
            .cure("write it as 10,20,640,480 or 640x480+10+20")),
    }
}

#[cfg(test)]
mod tests {
    use clap::{Args, Command, ValueEnum};

    use crate::{
        cli::{measure, sweep},
        error::Setting,
    };

    #[test]
    fn every_setting_that_a_message_can_name_is_a_flag() {
        let commands = [measure::Args::augment_args, sweep::Args::augment_args]
            .map(|add| add(Command::new("any")));
        for setting in Setting::value_variants() {
            let flags = commands
                .iter()
                .flat_map(Command::get_arguments)
                .filter_map(|one| Some(format!("--{}", one.get_long()?)));
            assert!(flags.map(Some).any(|flag| flag == setting.flag()), "{setting:?}");
        }
    }
}
