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
mod series;
mod subject;

pub use self::{
    cloud::Cloud,
    grid::Grid,
    image::Image,
    mask::{Mask, Rect},
    measurement::{Measurement, Row},
    multifractal::Moment,
    options::{Channel, FitRange, Foreground, Method, Options, SeriesKind},
    subject::{Data, Notes, Subject},
};
use self::{fit::Scaling, measurement::Findings};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// Measures `subject` by the method in `options`, or else by the one that suits it.
pub fn measure(subject: &Subject, options: &Options, job: &Job) -> Result<Measurement> {
    let measured = choose_method(subject, options).and_then(|method| {
        let mut findings = Findings::new(subject, method);
        let scaling = match &subject.data {
            Data::Image(image) => of_image(image, options, &mut findings, job),
            Data::Heights(grid) => of_heights(grid, &mut findings, job),
            Data::Points(cloud) => of_points(cloud, &mut findings, job),
            Data::Series(values) => series::scaling(values, options.series, &mut findings, job),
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

fn of_image(image: &Image, options: &Options, found: &mut Findings, job: &Job) -> Result<Scaling> {
    let region = image.region(options.crop)?;
    match found.method {
        Method::Color => color::scaling(image, region, &mut found.notes, job),
        Method::Gray | Method::Surface => {
            of_heights(&image.levels(region, options.channel.unwrap_or_default())?, found, job)
        }
        method => {
            if method == Method::Multifractal
                && let Some(masses) = prepare::masses(image, region, options, &mut found.notes)?
            {
                return multifractal::of_grid(&masses, found, job);
            }
            let mask = prepare::figure(image, region, options, found, &job.part(0.0, 0.4))?;
            of_mask(mask, options.stroke, found, &job.part(0.4, 1.0))
        }
    }
}

fn of_mask(mask: Mask, stroke: Option<f64>, found: &mut Findings, job: &Job) -> Result<Scaling> {
    let bounds = mask.figure_bounds()?;
    let scaling = match found.method {
        Method::Classic => boxes::classic(&mask),
        Method::Lacunarity => gliding::lacunarity(&mask, &mut found.notes, job)?,
        Method::MassRadius => mass_radius::sandbox(&Cloud::of_mask(&mask), &mut found.notes, job)?,
        Method::Multifractal => {
            multifractal::of_grid(&Grid::of_mask(&mask.cropped(bounds))?, found, job)?
        }
        _ => {
            found.classic = boxes::classic(&mask).dimension();
            boxes::averaged(&mask.cropped(bounds), stroke, &mut found.notes, job)?
        }
    };
    found.mask = Some(mask.into());
    Ok(scaling)
}

fn of_heights(heights: &Grid, found: &mut Findings, job: &Job) -> Result<Scaling> {
    match found.method {
        Method::Gray => relief::differential_boxes(heights, &mut found.notes, job),
        _ => relief::variogram(heights, &mut found.notes, job),
    }
}

fn of_points(cloud: &Cloud, found: &mut Findings, job: &Job) -> Result<Scaling> {
    cloud.check_spread()?;
    let scaling = match found.method {
        Method::MassRadius if cloud.is_grown() => {
            return Ok(mass_radius::gyration(cloud, &mut found.notes));
        }
        Method::MassRadius => return mass_radius::sandbox(cloud, &mut found.notes, job),
        Method::Multifractal if !cloud.is_flat() => multifractal::of_space(cloud, found, job)?,
        _ if !cloud.is_flat() => boxes::in_space(cloud, job)?,
        _ => {
            let (hits, pixel) = cloud.hits();
            of_hits(&hits, found, job)?.in_units_of(pixel)
        }
    };
    found.notes.decide("sizes are in the units of the coordinates");
    Ok(scaling)
}

/// Measures points that were counted into pixels.
fn of_hits(hits: &Grid, found: &mut Findings, job: &Job) -> Result<Scaling> {
    let mut scaling = match found.method {
        Method::Multifractal => multifractal::of_grid(hits, found, job)?,
        _ => of_mask(hits.occupied(), Some(boxes::HAIRLINE), found, job)?,
    };
    if matches!(found.method, Method::Boxes | Method::Multifractal) {
        let points = hits.values().iter().copied().map(f64::from).sum();
        let filled = boxes::smallest_filled(&scaling, points);
        boxes::keep_above(&mut scaling, filled);
    }
    Ok(scaling)
}
