//! The options of `measure` that decide how an input is read, prepared and fitted.

use std::num::NonZeroUsize;

use crate::{
    error::{Error, Result},
    files::data::{DecimalMark, Reading},
    geometry::Size,
    measure::{
        Channel, Effort, FitRange, Foreground, Label, Method, Options, Rect, SeriesKind, Target,
    },
    parameter::number,
    scene::Rgb,
};

const MAX_REPEATS: usize = 10_000;

const IMAGES: &str = "Images";
const TABLES: &str = "Series and point lists";

/// The flags that say how an input is read, prepared and fitted.
#[derive(Debug, clap::Args)]
pub struct MeasureFlags {
    /// The estimator [default: the one that suits the input]
    #[arg(short, long, ignore_case = true)]
    method: Option<Method>,

    /// Make deep do N times the work, for more digits
    #[arg(long, value_name = "N", value_parser = effort)]
    effort: Option<Effort>,

    /// Average a random figure over N seeds, and give the standard error
    #[arg(long, value_name = "N", value_parser = repeats)]
    repeats: Option<NonZeroUsize>,

    /// Fit only these sizes; either end may be left out
    #[arg(long, value_name = "MIN..MAX", value_parser = fit_range)]
    fit: Option<FitRange>,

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
    label: Option<Label>,

    /// Take a folder's images as the slices of a volume, in the order of their numbers
    #[arg(long, help_heading = IMAGES)]
    pub stack: bool,

    /// Measure only this slice of a stack, counted from 1
    #[arg(long, value_name = "N", value_parser = page, help_heading = IMAGES)]
    page: Option<NonZeroUsize>,

    /// Measure this part only, in pixels from the top left corner; also WxH+X+Y
    #[arg(long, value_name = "X,Y,W,H", value_parser = crop, help_heading = IMAGES)]
    crop: Option<Rect>,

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

    /// A column's name, or its number from 1; two or three, as in x,y, give points
    #[arg(long, alias = "columns", value_delimiter = ',', help_heading = TABLES)]
    column: Vec<String>,

    /// What the values are [default: whichever is likelier]
    #[arg(long, value_name = "KIND", ignore_case = true, help_heading = TABLES)]
    series: Option<SeriesKind>,

    /// The decimal mark [default: the one that the numbers show]
    #[arg(long, value_name = "MARK", ignore_case = true, help_heading = TABLES)]
    decimal: Option<DecimalMark>,
}

impl MeasureFlags {
    pub fn options(&self, target: Target) -> Options {
        Options {
            method: self.method,
            target,
            effort: self.effort.unwrap_or_default(),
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
            outline: self.outline,
            series: self.series,
        }
    }

    pub fn reading(&self) -> Reading {
        // `--series` only applies to a series, so it also asks for the input to be read as one.
        let method = self.method.or(self.series.map(|_| Method::Whittle));
        Reading { columns: self.column.clone(), decimal: self.decimal, method, page: self.page }
    }
}

fn effort(text: &str) -> Result<Effort> {
    let times = usize::try_from(number::whole(text)?).ok().and_then(Effort::new);
    times.ok_or_else(|| Error::new("it is out of range").cure(format!("use 1 to {}", Effort::MAX)))
}

fn repeats(text: &str) -> Result<NonZeroUsize> {
    let seeds = usize::try_from(number::whole(text)?)
        .ok()
        .filter(|seeds| (2..=MAX_REPEATS).contains(seeds));
    seeds.and_then(NonZeroUsize::new).ok_or_else(|| {
        Error::new("it is out of range").cure(format!("use 2 to {MAX_REPEATS} seeds"))
    })
}

fn label(text: &str) -> Result<Label> {
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(Label::Color(Rgb::parse(text)?.to_bytes()));
    }
    let level = text.parse().map(Label::Level);
    level.map_err(|_| Error::new("this is not a level").cure("give 0 to 65535, or a color"))
}

fn page(text: &str) -> Result<NonZeroUsize> {
    let page = usize::try_from(number::whole(text)?).ok().and_then(NonZeroUsize::new);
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

fn crop(text: &str) -> Result<Rect> {
    let parts = text.split([',', 'x', 'X', '×', '+']).map(|part| part.trim().parse().ok());
    match (parts.collect::<Option<Vec<usize>>>().as_deref(), text.contains('+')) {
        (Some(&[x, y, width, height]), false) | (Some(&[width, height, x, y]), true) => {
            Ok(Rect { x, y, width, height })
        }
        _ => Err(Error::new("this is not a rectangle").cure("write it as 10,20,640,480")),
    }
}
