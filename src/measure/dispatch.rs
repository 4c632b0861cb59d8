//! From each kind of data to the estimator that the method names, converting on the way.

use super::{
    DecodedImage, Mask, Method, Options, PointCloud, ValueGrid, boxes, color, fit::Scaling,
    gliding, mass_radius, measurement::Findings, multifractal, prepare, surface,
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// Measures an image's colors, its shades, or the figure that a threshold cuts out of it.
pub fn of_image(
    image: &DecodedImage,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let region = image.region(options.crop)?;
    match findings.method {
        Method::Color | Method::Gray | Method::Surface if options.label.is_some() => {
            Err(Error::new(format!("`{}` measures shades, not one label", findings.method))
                .cure("leave out --label, or use --method boxes"))
        }
        Method::Color => color::scaling(image, region, &mut findings.notes, job),
        Method::Gray | Method::Surface => {
            of_heights(&image.levels(region, options.channel.unwrap_or_default())?, findings, job)
        }
        method => {
            if method == Method::Multifractal
                && let Some(masses) = prepare::masses(image, region, options, &mut findings.notes)?
            {
                return multifractal::of_grid(&masses, findings, job);
            }
            let mask = prepare::figure(image, region, options, findings, &job.part(0.0, 0.4))?;
            of_mask(mask, options.stroke, findings, &job.part(0.4, 1.0))
        }
    }
}

/// Measures a black-and-white figure, whose strokes are `stroke` pixels wide if that is known.
pub fn of_mask(
    mask: Mask,
    stroke: Option<f64>,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let bounds = mask.figure_bounds()?;
    let scaling = match findings.method {
        Method::Classic => boxes::classic(&mask),
        Method::Lacunarity => gliding::lacunarity(&mask, &mut findings.notes, job)?,
        Method::MassRadius => {
            mass_radius::sandbox(&PointCloud::of_mask(&mask), &mut findings.notes, job)?
        }
        Method::Multifractal => {
            multifractal::of_grid(&ValueGrid::of_mask(&mask.cropped(bounds))?, findings, job)?
        }
        _ => {
            findings.classic = boxes::classic(&mask).dimension();
            boxes::averaged(&mask.cropped(bounds), stroke, &mut findings.notes, job)?
        }
    };
    findings.mask = Some(mask.into());
    Ok(scaling)
}

/// Measures a grid of values as a surface or, by the other methods, as a figure of zeros and ones.
pub fn of_heights(heights: &ValueGrid, findings: &mut Findings, job: &Job) -> Result<Scaling> {
    match findings.method {
        Method::Gray => surface::differential_boxes(heights, &mut findings.notes, job),
        Method::Surface => surface::variogram(heights, &mut findings.notes, job),
        _ => {
            findings.notes.decide("the ones of the matrix are the figure");
            of_masses(heights, findings, job)
        }
    }
}

/// Measures points. To count their boxes, flat ones are first drawn on a picture.
pub fn of_points(cloud: &PointCloud, findings: &mut Findings, job: &Job) -> Result<Scaling> {
    cloud.check_spread()?;
    let scaling = match findings.method {
        Method::MassRadius if cloud.is_grown() => {
            return mass_radius::of_cluster(cloud, &mut findings.notes, job);
        }
        Method::MassRadius => return mass_radius::sandbox(cloud, &mut findings.notes, job),
        Method::Multifractal if !cloud.is_flat() => multifractal::of_space(cloud, findings, job)?,
        _ if !cloud.is_flat() => boxes::in_space(cloud, job)?,
        _ => {
            let (hits, pixel) = cloud.hits();
            let mut scaling = of_masses(&hits, findings, job)?;
            if findings.method.counts_boxes() {
                let filled = boxes::smallest_filled(&scaling, cloud.len() as f64);
                boxes::keep_above(&mut scaling, filled);
            }
            scaling.in_units_of(pixel)
        }
    };
    findings.notes.decide("sizes are in the units of the coordinates");
    Ok(scaling)
}

/// Measures a picture of hairlines, or of points counted into its pixels.
pub fn of_masses(masses: &ValueGrid, findings: &mut Findings, job: &Job) -> Result<Scaling> {
    match findings.method {
        Method::Multifractal => multifractal::of_grid(masses, findings, job),
        _ => of_mask(masses.occupied(), Some(boxes::HAIRLINE), findings, job),
    }
}
