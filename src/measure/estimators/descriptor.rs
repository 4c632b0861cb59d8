//! What a method declares about itself.

use super::{
    Companion, Counted, Mask, Method, Options, PointCloud, Quantity, Scaling, Series, ValueGrid,
};
use crate::{
    error::Result,
    figure::{DataKind, limit::Limit},
    job::Job,
    measure::{DecodedImage, Lines, prepare::CutOut},
};

/// A function that counts one form of data.
type Counter<Data> = fn(&Data, &Options, &Job) -> Result<Counted>;
type VolumeCounter = fn(Vec<Mask>, &Options, &Job) -> Result<Counted>;
type GrowthCounter = fn(&PointCloud, usize, &Job) -> Result<Counted>;
type LimitCounter = fn(&dyn Limit, &Options, &dyn Fn(Scaling), &Job) -> Result<Counted>;

/// A method of measuring. Each `of_…` is its function for one form of data, and the method is
/// offered for every input that can be brought into a form that it has a function for.
pub struct Estimator {
    pub method: Method,
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
    /// What a row's size and count stand for.
    pub labels: (&'static str, &'static str),
    /// What it reports beside D. Each gets a column in the reports.
    pub columns: &'static [Quantity],
    /// The kind of figure for which it is preferred to all other methods.
    pub best_for: Option<DataKind>,
    /// How it lays boxes on a mask, if it does.
    pub grid: Option<GridPlacement>,
    /// Whether its counts are of occupied boxes, which are fitted only where points fill them.
    pub counts_boxes: bool,
    /// Whether it counts the input just as it is: nothing is cleaned, and every size is fitted.
    pub is_literal: bool,
    /// Whether each input of a study keeps its own fit range.
    pub fits_alone: bool,

    /// Counts black and white. Images, flat scenes, flat points and lines can all become that.
    pub of_mask: Option<Counter<Mask>>,
    /// Stands in for `of_mask` where the figure was cut out of an image, and so drawn with a pen.
    pub of_drawing: Option<Counter<CutOut>>,
    /// Stands in for `of_mask` where some pixels weigh more than others.
    pub of_masses: Option<Counter<ValueGrid>>,
    /// Counts the slices of a volume, which has a figure in it.
    pub of_volume: Option<VolumeCounter>,
    /// Counts a height map, or the brightness of an image.
    pub of_heights: Option<Counter<ValueGrid>>,
    pub of_colors: Option<Counter<DecodedImage>>,
    /// Counts points in space and, unless it `counts_boxes`, in the plane.
    pub of_points: Option<Counter<PointCloud>>,
    /// Stands in for `of_points` where the points are a cluster's, in order of arrival.
    pub of_cluster: Option<Counter<PointCloud>>,
    pub of_lines: Option<Counter<Lines>>,
    /// Counts what is reported beside D where `of_mask` counts a picture of lines.
    pub beside_lines: Option<fn(&Lines, &Job) -> Result<Companion>>,
    /// Finds the Hurst exponent H of a series. The graph of its walk has D = 2 − H.
    pub of_series: Option<fn(&Series, &Job) -> Result<Counted>>,
    /// Counts the values of a series, without regard to whether they are noise or a walk.
    pub of_values: Option<Counter<[f64]>>,
    /// Counts a scene's deposit, given how many particles make one layer.
    pub of_deposit: Option<GrowthCounter>,
    /// Counts a scene's path, given over how many steps it is smooth.
    pub of_path: Option<GrowthCounter>,
    /// Counts the figure that a scene tends to, and shows a function the counts so far.
    pub of_limit: Option<LimitCounter>,
}

/// Where the boxes of one size lie on a mask.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GridPlacement {
    /// On one grid, from the top left corner. The user may choose the sizes.
    FromCorner,
    /// On every position of the grid in turn. The user may choose the sizes.
    Averaged,
    /// One box moves over the picture, a pixel at a time.
    Gliding,
}

impl Estimator {
    /// An estimator that takes nothing, on which a method's file builds its own.
    pub const fn new(method: Method, name: &'static str) -> Self {
        Self {
            method,
            name,
            aliases: &[],
            help: "",
            labels: ("box size", "boxes"),
            columns: &[],
            best_for: None,
            grid: None,
            counts_boxes: false,
            is_literal: false,
            fits_alone: false,
            of_mask: None,
            of_drawing: None,
            of_masses: None,
            of_volume: None,
            of_heights: None,
            of_colors: None,
            of_points: None,
            of_cluster: None,
            of_lines: None,
            beside_lines: None,
            of_series: None,
            of_values: None,
            of_deposit: None,
            of_path: None,
            of_limit: None,
        }
    }

    /// Whether it looks past any picture of a scene, at how the figure is made.
    pub fn needs_no_picture(&self) -> bool {
        self.of_limit.is_some() || self.of_deposit.is_some() || self.of_path.is_some()
    }

    /// Whether the user may choose the sizes of its boxes.
    pub fn takes_sizes(&self) -> bool {
        matches!(self.grid, Some(GridPlacement::FromCorner | GridPlacement::Averaged))
    }
}
