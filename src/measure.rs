//! Estimates of fractal dimension.
//!
//! [`measure`] prepares a [`Subject`] as the [`Options`] ask and hands it to one estimator. Each
//! estimator counts something at many sizes and states the power law that the counts should
//! follow. The [`Measurement`] fits that law, and can fit it again over another range of sizes.

mod boxes;
mod cloud;
mod color;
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
mod relief;
mod route;
mod scene;
mod series;
mod subject;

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
    let measured = choose_method(subject, options).and_then(|method| {
        let mut findings = Findings::new(subject, method);
        let found = &mut findings;
        let scaling = match &subject.data {
            Data::Scene(subject) => scene::scaling(subject, options, found, job),
            Data::Image(image) => route::of_image(image, options, found, job),
            Data::Heights(heights) => route::of_heights(heights, found, job),
            Data::Points(cloud) => route::of_points(cloud, found, job),
            Data::Series(values) => series::scaling(values, options.series, found, job),
        }?;
        Measurement::new(findings, scaling, options.fit)
    });
    measured.map_err(|error| error.at(&subject.name))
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
