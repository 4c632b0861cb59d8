//! Estimates of fractal dimension.
//!
//! Something is counted at many sizes, and the dimension follows from how the count changes with
//! the size. [`measure`] takes a [`Subject`] through these stages, one folder each:
//!
//! | Stage | Job |
//! |---|---|
//! | [`input`] | What can be measured: pictures, masks, points, lines, series |
//! | [`prepare`] | From a picture to the figure in it |
//! | [`estimators`] | One file a method: it counts, and states the law that its counts follow |
//! | [`fit`] | That law, fitted over a range of sizes |
//! | [`result`] | The [`Measurement`], with the reasons to doubt it |
//!
//! [`dispatch`] chooses an estimator, and brings the input into a form that this one takes.

mod dispatch;
mod estimators;
mod fit;
mod input;
mod library;
mod notes;
mod prepare;
mod result;

use std::{num::NonZeroUsize, sync::Arc};

use self::{
    dispatch::Task,
    result::{Expectation, Source},
};
pub use self::{
    estimators::{GridPlacement, MAX_BOX_SIZE, Method, quantities},
    fit::{Estimate, FitRange, Quantity, QuantityRole},
    input::{
        Channel, Crop, Data, DecodedImage, Lines, Mask, MaskLabel, PointCloud, RealLength, Rect,
        SeriesKind, Subject, ValueGrid, Vertex,
    },
    notes::{Notes, WarningKind},
    prepare::{FigurePart, Flattening, Foreground},
    result::{Measurement, Row, unify},
};
use crate::{
    error::{Place, Result},
    geometry::Size,
    job::Job,
};

/// How to measure. The default decides everything from the data.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    pub method: Option<Method>,
    pub target: Target,
    /// How many times the usual work is done on a limit.
    pub effort: Option<NonZeroUsize>,
    /// Average a random figure over this many seeds, at least 2.
    pub repeats: Option<NonZeroUsize>,
    pub fit: FitRange,
    /// Count boxes of just these ascending sizes, and fit a straight line to them.
    pub sizes: Vec<usize>,
    /// Overrides the subject's own scale.
    pub scale: Option<RealLength>,
    /// The size of the picture on which a scene is drawn.
    pub size: Option<Size>,
    /// The lowest level that counts as light: 0 to 255, or to 65535.
    pub threshold: Option<f64>,
    pub foreground: Option<Foreground>,
    pub channel: Option<Channel>,
    /// Count only the pixels of this label or color.
    pub label: Option<MaskLabel>,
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
    pub part: FigurePart,
    pub series: Option<SeriesKind>,
    /// How many values of a series make one point for `correlation`.
    pub embedding: Option<NonZeroUsize>,
    /// How far apart the values of one point of a series are.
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
            || self.part != FigurePart::Whole
            || !self.sizes.is_empty()
    }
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

/// Measures `subject` by the method in `options`, or else by the one that suits it.
pub fn measure(subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
    measure_with_drafts(subject, options, &|_| (), job)
}

/// Measures `subject`, and shows `draft` the result so far wherever a method has one.
pub fn measure_with_drafts(
    subject: &Subject,
    options: &Options,
    draft: &dyn Fn(Measurement),
    job: &Job,
) -> Result<Measurement> {
    let measured = match count_and_fit(subject, options, draft, job) {
        // Nobody asked for a count of the limit, so a picture may stand in for it.
        Err(error)
            if !error.is_canceled()
                && options.method.is_none()
                && subject.default_method(options).estimator().of_limit.is_some() =>
        {
            let of_picture = Options { target: Target::Stage, ..options.clone() };
            let warning = format!("only its picture is counted: {}", error.cause());
            count_and_fit(subject, &of_picture, draft, job)
                .map(|found| found.with_warning(WarningKind::Treatment, warning))
        }
        measured => measured,
    };
    measured.map_err(|error| error.at(Place::named(&subject.name)))
}

fn count_and_fit(
    subject: &Subject,
    options: &Options,
    draft: &dyn Fn(Measurement),
    job: &Job,
) -> Result<Measurement> {
    let estimator = subject.chosen_method(options)?.estimator();
    let idle = dispatch::idle_options(subject, estimator, options);
    let scale = options.scale.clone().filter(|_| !subject.is_mapped()).or(subject.scale.clone());
    let options = &Options { scale: scale.clone(), ..options.clone() };
    let expectation = match &subject.data {
        Data::Scene(scene) => dispatch::expectation(scene, estimator, options)?,
        _ => Expectation::default(),
    };
    let (name, kind) = (subject.name.clone(), subject.kind());
    let source = Source { name, kind, scale, method: estimator.method, expectation, study: None };
    let draft = |counted| {
        if let Ok(so_far) = Measurement::new(source.clone(), counted, FitRange::default()) {
            draft(so_far);
        }
    };
    let counted = Task { estimator, options, draft: &draft }.count(&subject.data, job)?;
    Measurement::new(source, counted.after(idle).after(subject.notes.clone()), options.fit)
}
