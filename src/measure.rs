//! Estimates of fractal dimension.
//!
//! [`measure`] prepares a [`Subject`] as the [`Options`] ask and hands it to one estimator. Each
//! estimator counts something at many sizes and states the power law that the counts should
//! follow. The [`Measurement`] fits that law, and can fit it again over another range of sizes.

mod boxes;
mod cloud;
mod color;
mod companion;
mod correlation;
mod deep;
mod dispatch;
mod fit;
mod gliding;
mod grid;
mod growth;
mod image;
mod library;
mod lines;
mod mask;
mod mass_radius;
mod measurement;
mod multifractal;
mod options;
mod pen;
mod prepare;
mod scale;
mod scene;
mod seeds;
mod series;
mod study;
mod subject;
mod surface;
mod unused;
mod volume;

use self::measurement::Findings;
pub use self::{
    boxes::MAX_SIZE as MAX_BOX_SIZE,
    cloud::PointCloud,
    companion::{Estimate, Quantity},
    grid::ValueGrid,
    image::DecodedImage,
    lines::{Lines, Vertex},
    mask::{Mask, Rect},
    measurement::{Measurement, Row},
    multifractal::Moment,
    options::{
        Channel, Crop, Effort, FitRange, Flattening, Foreground, Label, Method, Options, Part,
        SeriesKind, Target,
    },
    scale::Scale,
    study::unify,
    subject::{Data, Notes, Subject},
};
use crate::{
    error::{Error, Place, Result},
    job::Job,
};

/// Measures `subject` by the method in `options`, or else by the one that suits it.
pub fn measure(subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
    measure_with_drafts(subject, options, &|_| (), job)
}

/// The same, showing `draft` the result so far wherever a method has one.
pub fn measure_with_drafts(
    subject: &Subject,
    options: &Options,
    draft: &dyn Fn(Measurement),
    job: &Job,
) -> Result<Measurement> {
    let measured = match count_and_fit(subject, options, draft, job) {
        Err(error)
            if !error.is_canceled()
                && options.method.is_none()
                && subject.default_method(options) == Method::Deep =>
        {
            let of_picture = Options { method: Some(Method::Boxes), ..options.clone() };
            let warning = format!("only its picture is counted: {}", error.cause());
            count_and_fit(subject, &of_picture, draft, job).map(|found| found.with_warning(warning))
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
    let mut findings = Findings::new(subject, choose_method(subject, options)?);
    unused::warn(subject, findings.method, options, &mut findings.notes);
    findings.scale =
        options.scale.clone().filter(|_| !subject.is_mapped()).or(subject.scale.clone());
    let draft = |findings: &Findings, scaling| {
        if let Ok(so_far) = Measurement::new(findings.clone(), scaling, FitRange::default()) {
            draft(so_far);
        }
    };
    let scaling = match &subject.data {
        Data::Scene(scene) => scene::scaling(scene, options, &mut findings, &draft, job),
        Data::Image(image) => dispatch::of_image(image, options, &mut findings, job),
        Data::Stack(slices) => volume::scaling(slices, options, &mut findings, job),
        Data::Heights(heights) => {
            dispatch::of_heights(heights, &Options::default(), &mut findings, job)
        }
        Data::Points(cloud) => dispatch::of_points(cloud, &mut findings, job),
        Data::Lines(lines) => lines::scaling(lines, &mut findings, job),
        Data::Series(values) => series::scaling(values, options, &mut findings, job),
    }?;
    Measurement::new(findings, scaling, options.fit)
}

fn choose_method(subject: &Subject, options: &Options) -> Result<Method> {
    let suitable = subject.methods();
    match options.method {
        None => Ok(subject.default_method(options)),
        Some(method) if suitable.contains(&method) => Ok(method),
        Some(method) => {
            let names: Vec<&str> = suitable.iter().map(|method| method.name()).collect();
            Err(Error::new(format!("`{method}` does not measure {}", subject.kind()))
                .cure(format!("use --method {}", names.join(", "))))
        }
    }
}
