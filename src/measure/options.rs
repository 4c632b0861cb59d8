//! What a user may choose about a measurement. Whatever is left open is decided from the data.

use std::{fmt, num::NonZeroUsize, ops::RangeInclusive, sync::Arc};

use clap::ValueEnum;

use super::{Mask, Rect, Scale};
use crate::geometry::Size;

/// How to measure. The default decides everything from the data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub method: Option<Method>,
    pub target: Target,
    pub effort: Effort,
    /// Average a random figure over this many seeds, at least 2.
    pub repeats: Option<NonZeroUsize>,
    pub fit: FitRange,
    /// Count boxes of just these ascending sizes, and fit a straight line to them.
    pub sizes: Vec<usize>,
    /// Overrides the subject's own scale.
    pub scale: Option<Scale>,
    /// The size of the picture on which a scene is drawn.
    pub size: Option<Size>,
    /// The lowest level that counts as light: 0 to 255, or to 65535.
    pub threshold: Option<f64>,
    pub foreground: Option<Foreground>,
    pub channel: Option<Channel>,
    /// Count only the pixels of this label or color.
    pub label: Option<Label>,
    pub crop: Option<Crop>,
    /// Count only what lies on this mask, which is of the picture's size.
    pub region: Option<Arc<Mask>>,
    pub flattening: Flattening,
    /// Drop every component of up to this many pixels; 0 keeps even stray specks.
    pub despeckle: Option<usize>,
    /// Count a rectangular frame around the figure as part of it.
    pub keep_frame: bool,
    /// The width of the pen in pixels, at least 1, which `boxes` allows for.
    pub stroke: Option<f64>,
    pub part: Part,
    pub series: Option<SeriesKind>,
    /// How many values of a series make one point for `correlation`.
    pub embedding: Option<NonZeroUsize>,
    /// How far apart those values are.
    pub delay: Option<NonZeroUsize>,
}

impl Options {
    /// Whether the question is about one stage or one picture of a scene, and not its limit.
    pub fn is_about_a_picture(&self) -> bool {
        self.target == Target::Stage
            || self.size.is_some()
            || self.fit != FitRange::default()
            || self.treats_pixels()
    }

    /// Whether any of the options for images is given.
    fn treats_pixels(&self) -> bool {
        self.threshold.is_some()
            || self.foreground.is_some()
            || self.channel.is_some()
            || self.label.is_some()
            || self.crop.is_some()
            || self.despeckle.is_some()
            || self.stroke.is_some()
            || self.keep_frame
            || self.part != Part::Whole
            || !self.sizes.is_empty()
    }
}

/// The rectangle of a picture that is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Crop {
    To(Rect),
    /// The bounds of the figure, where a grid then starts.
    Figure,
}

/// When uneven light is evened out before a picture is cut into figure and background.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Flattening {
    /// If one threshold clearly fails.
    #[default]
    IfNeeded,
    Always,
    /// Since another picture of the same study needs it.
    AsOthers,

    Never,
}

/// What is counted of a figure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Part {
    #[default]
    Whole,
    Outline,
    Skeleton,
}

/// What the user asks about, which decides the default method for a scene.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Target {
    /// The figure that the scene tends to as its detail grows.
    #[default]
    Figure,
    /// The scene at just its own depth, points or iterations.
    Stage,
}

/// How many times the usual work `deep` does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Effort(usize);

impl Effort {
    pub const MAX: usize = 10_000;

    pub fn new(times: usize) -> Option<Self> {
        (1..=Self::MAX).contains(&times).then_some(Self(times))
    }

    pub fn get(self) -> usize {
        self.0
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self(1)
    }
}

/// An estimator of dimension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Method {
    /// Box counts of the figure itself, by sampling, far below the pixel
    Deep,
    /// Box counts averaged over every position of the grid
    Boxes,
    /// The textbook count: one grid, sides 1, 2, 4 …, nothing cleaned
    Classic,
    /// Differential box counting of brightness
    #[value(alias = "grey")]
    Gray,
    /// The variogram of a height map
    Surface,
    /// Boxes in x, y, red, green and blue
    #[value(alias = "colour")]
    Color,
    /// Mass against radius, for clusters
    MassRadius,
    /// Mass against height, for deposits on a floor
    MassHeight,
    /// Steps against the distance that they cover, for random paths
    EndToEnd,
    /// Gliding-box lacunarity
    Lacunarity,
    /// The generalized dimensions D(q)
    Multifractal,
    /// Whittle's likelihood for the spectrum of a series
    Whittle,
    /// Detrended fluctuation analysis of a series
    Dfa,
    /// Higuchi's curve length of a series
    Higuchi,
    /// Hurst's rescaled range of a series
    Rs,
    /// Pairs of points within a radius; a series is embedded first
    Correlation,
    /// Richardson's ruler along lines
    Divider,
}

impl Method {
    pub(super) const OF_FLAT: [Self; 6] = [
        Self::Boxes,
        Self::Classic,
        Self::MassRadius,
        Self::Lacunarity,
        Self::Multifractal,
        Self::Correlation,
    ];
    pub(super) const OF_SPACE: [Self; 4] =
        [Self::Boxes, Self::MassRadius, Self::Multifractal, Self::Correlation];
    pub(crate) const OF_VOLUMES: [Self; 2] = [Self::Boxes, Self::Classic];
    pub(super) const OF_HEIGHTS: [Self; 2] = [Self::Surface, Self::Gray];
    pub(super) const OF_SERIES: [Self; 4] = [Self::Whittle, Self::Dfa, Self::Higuchi, Self::Rs];

    /// The name that `--method` takes.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Deep => "deep",
            Self::Boxes => "boxes",
            Self::Classic => "classic",
            Self::Gray => "gray",
            Self::Surface => "surface",
            Self::Color => "color",
            Self::MassRadius => "mass-radius",
            Self::MassHeight => "mass-height",
            Self::EndToEnd => "end-to-end",
            Self::Lacunarity => "lacunarity",
            Self::Multifractal => "multifractal",
            Self::Whittle => "whittle",
            Self::Dfa => "dfa",
            Self::Higuchi => "higuchi",
            Self::Rs => "rs",
            Self::Correlation => "correlation",
            Self::Divider => "divider",
        }
    }

    /// What a row's size and count stand for.
    pub(crate) fn quantities(self) -> (&'static str, &'static str) {
        match self {
            Self::Deep
            | Self::Boxes
            | Self::Classic
            | Self::Gray
            | Self::Color
            | Self::Multifractal => ("box size", "boxes"),
            Self::Surface => ("lag", "variogram"),
            Self::MassRadius => ("radius", "mass"),
            Self::MassHeight => ("mean height", "mass"),
            Self::EndToEnd => ("distance", "steps"),
            Self::Lacunarity => ("box size", "lacunarity"),
            Self::Whittle => ("period", "power"),
            Self::Dfa => ("window", "fluctuation"),
            Self::Higuchi => ("step", "curve length"),
            Self::Rs => ("window", "rescaled range"),
            Self::Correlation => ("radius", "share of pairs"),
            Self::Divider => ("ruler", "steps"),
        }
    }

    /// Whether it lays grids of boxes on pixels.
    pub(super) fn has_grid(self) -> bool {
        matches!(self, Self::Boxes | Self::Classic)
    }

    pub(crate) fn is_for_series(self) -> bool {
        Self::OF_SERIES.contains(&self)
    }

    /// Whether it looks past any picture of a scene, at how the figure is made.
    pub(super) fn needs_no_picture(self) -> bool {
        matches!(self, Self::Deep | Self::MassHeight | Self::EndToEnd)
    }

    /// Whether its counts are of occupied boxes, fitted only where the points fill them.
    pub(super) fn counts_boxes(self) -> bool {
        matches!(self, Self::Boxes | Self::Multifractal)
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The sizes to fit, ends included. An open end is the method's to choose.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct FitRange {
    pub smallest: Option<f64>,
    pub largest: Option<f64>,
}

impl FitRange {
    /// This range with its open ends taken from `default`.
    pub(super) fn or(self, default: &RangeInclusive<f64>) -> RangeInclusive<f64> {
        self.smallest.unwrap_or(*default.start())..=self.largest.unwrap_or(*default.end())
    }
}

/// Which side of the threshold is the figure.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Foreground {
    Dark,
    Light,
}

/// The value that one part of a mask has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Level(u16),
    Color([u8; 3]),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Level(level) => write!(f, "{level}"),
            Self::Color([red, green, blue]) => write!(f, "#{red:02x}{green:02x}{blue:02x}"),
        }
    }
}

/// What is read from each pixel.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Channel {
    #[default]
    #[value(aliases = ["luma", "gray", "grey"])]
    Brightness,
    #[value(alias = "r")]
    Red,
    #[value(alias = "g")]
    Green,
    #[value(alias = "b")]
    Blue,
    #[value(alias = "a")]
    Alpha,
    /// The greatest of red, green and blue, which tells any color from black.
    #[value(skip)]
    Strongest,
    /// The least of them, which tells any color from white.
    #[value(skip)]
    Weakest,
}

/// How the values of a series relate to each other.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum SeriesKind {
    /// Values that scatter about a level: the steps of a walk
    Noise,
    /// A running sum of steps
    Walk,
}
