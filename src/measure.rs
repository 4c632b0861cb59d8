//! Estimates of fractal dimension.
//!
//! [`measure`] prepares a [`Subject`] as the [`Options`] ask and hands it to one estimator. Each
//! estimator counts something at many sizes and states the power law that the counts should
//! follow. The [`Measurement`] fits that law, and can fit it again over another range of sizes.

mod boxes;
mod cloud;
mod color;
mod dispatch;
mod fit;
mod gliding;
mod grid;
mod image;
mod mask;
mod mass_radius;
mod measurement;
mod multifractal;
mod options;
mod prepare;
mod scene;
mod series;
mod subject;
mod surface;

use self::measurement::Findings;
pub use self::{
    cloud::PointCloud,
    grid::ValueGrid,
    image::DecodedImage,
    mask::{Mask, Rect},
    measurement::{Measurement, Row},
    multifractal::Moment,
    options::{Channel, FitRange, Foreground, Method, Options, SeriesKind},
    subject::{Data, Notes, Subject},
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// Measures `subject` by the method in `options`, or else by the one that suits it.
pub fn measure(subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
    count_and_fit(subject, options, job).map_err(|error| error.at(&subject.name))
}

fn count_and_fit(subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
    let mut findings = Findings::new(subject, choose_method(subject, options)?);
    let scaling = match &subject.data {
        Data::Scene(scene) => scene::scaling(scene, options, &mut findings, job),
        Data::Image(image) => dispatch::of_image(image, options, &mut findings, job),
        Data::Heights(heights) => dispatch::of_heights(heights, &mut findings, job),
        Data::Points(cloud) => dispatch::of_points(cloud, &mut findings, job),
        Data::Series(values) => series::scaling(values, options.series, &mut findings, job),
    }?;
    Measurement::new(findings, scaling, options.fit)
}

fn choose_method(subject: &Subject, options: &Options) -> Result<Method> {
    let suitable = subject.methods();
    match options.method {
        None => Ok(suitable[0]),
        Some(method) if suitable.contains(&method) => Ok(method),
        Some(method) => {
            let names: Vec<&str> = suitable.iter().map(|method| method.name()).collect();
            Err(Error::new(format!("`{method}` does not measure {}", subject.kind()))
                .cure(format!("use --method {}", names.join(", "))))
        }
    }
}
