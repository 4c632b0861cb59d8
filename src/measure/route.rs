//! From each kind of data to the estimator that the method names, converting on the way.

use super::{
    DecodedImage, Mask, Method, Options, PointCloud, ValueGrid, boxes, color, fit::Scaling,
    gliding, mass_radius, measurement::Findings, multifractal, prepare, relief,
};
use crate::{error::Result, job::Job};

pub fn of_image(
    image: &DecodedImage,
    options: &Options,
    found: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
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

pub fn of_mask(
    mask: Mask,
    stroke: Option<f64>,
    found: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let bounds = mask.figure_bounds()?;
    let scaling = match found.method {
        Method::Classic => boxes::classic(&mask),
        Method::Lacunarity => gliding::lacunarity(&mask, &mut found.notes, job)?,
        Method::MassRadius => {
            mass_radius::sandbox(&PointCloud::of_mask(&mask), &mut found.notes, job)?
        }
        Method::Multifractal => {
            multifractal::of_grid(&ValueGrid::of_mask(&mask.cropped(bounds))?, found, job)?
        }
        _ => {
            found.classic = boxes::classic(&mask).dimension();
            boxes::averaged(&mask.cropped(bounds), stroke, &mut found.notes, job)?
        }
    };
    found.mask = Some(mask.into());
    Ok(scaling)
}

pub fn of_heights(heights: &ValueGrid, found: &mut Findings, job: &Job) -> Result<Scaling> {
    match found.method {
        Method::Gray => relief::differential_boxes(heights, &mut found.notes, job),
        Method::Surface => relief::variogram(heights, &mut found.notes, job),
        _ => {
            found.notes.decide("the ones of the matrix are the figure");
            of_masses(heights, found, job)
        }
    }
}

pub fn of_points(cloud: &PointCloud, found: &mut Findings, job: &Job) -> Result<Scaling> {
    cloud.check_spread()?;
    let scaling = match found.method {
        Method::MassRadius if cloud.is_grown() => {
            return mass_radius::of_cluster(cloud, &mut found.notes, job);
        }
        Method::MassRadius => return mass_radius::sandbox(cloud, &mut found.notes, job),
        Method::Multifractal if !cloud.is_flat() => multifractal::of_space(cloud, found, job)?,
        _ if !cloud.is_flat() => boxes::in_space(cloud, job)?,
        _ => {
            let (hits, pixel) = cloud.hits();
            let mut scaling = of_masses(&hits, found, job)?;
            if found.method.counts_boxes() {
                let filled = boxes::smallest_filled(&scaling, cloud.len() as f64);
                boxes::keep_above(&mut scaling, filled);
            }
            scaling.in_units_of(pixel)
        }
    };
    found.notes.decide("sizes are in the units of the coordinates");
    Ok(scaling)
}

/// Measures a picture of hairlines, or of points counted into its pixels.
pub fn of_masses(masses: &ValueGrid, found: &mut Findings, job: &Job) -> Result<Scaling> {
    match found.method {
        Method::Multifractal => multifractal::of_grid(masses, found, job),
        _ => of_mask(masses.occupied(), Some(boxes::HAIRLINE), found, job),
    }
}
