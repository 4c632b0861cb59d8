//! From each kind of data to the estimator that the method names, converting on the way.

use super::{
    DecodedImage, Mask, Method, Options, Part, PointCloud, ValueGrid, boxes, color,
    companion::{Companion, Quantity},
    correlation,
    fit::Scaling,
    gliding, mass_radius,
    measurement::Findings,
    multifractal,
    pen::Strokes,
    prepare, surface,
};
use crate::{
    error::{Error, Result},
    job::Job,
};

/// Below this radius in pixels, the pairs of a mask show only its grid.
const MIN_RADIUS: f64 = 4.0;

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
            let levels = image.levels(region, options.channel.unwrap_or_default())?;
            of_heights(&levels, options, findings, job)
        }
        method => {
            if method == Method::Multifractal
                && let Some(masses) = prepare::masses(image, region, options, &mut findings.notes)?
            {
                return multifractal::of_grid(&masses, findings, job);
            }
            let figure = prepare::figure(image, region, options, findings, &job.part(0.0, 0.4))?;
            let job = &job.part(0.4, 1.0);
            if method == Method::Boxes && options.sizes.is_empty() {
                of_drawing(figure, options, findings, job)
            } else {
                of_hairlines(figure.mask, options, findings, job)
            }
        }
    }
}

/// Counts the boxes of a figure in a picture, allowing for its pen, and of its outline if it is filled.
fn of_drawing(
    figure: prepare::Figure,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let strokes = Strokes::count(&figure.mask, options.stroke, job)?;
    if options.part == Part::Whole && strokes.has_interior() {
        match Strokes::count(&figure.outline(), None, &job.part(1.0, 1.0)) {
            Ok(outline) => {
                findings.companions.push(Companion::new(Quantity::Outline, outline.scaling()));
                findings
                    .notes
                    .decide("the shape is filled, so `outline` gives the D of its edge too");
            }
            // A figure that fills the picture has no outline.
            Err(_) => job.check()?,
        }
    }
    let scaling = strokes.scaling();
    findings.strokes = Some(strokes.into());
    findings.classic = boxes::classic(std::slice::from_ref(&figure.mask), &[]).dimension();
    findings.mask = Some(figure.mask.into());
    Ok(scaling)
}

/// Measures a black-and-white figure just as it is.
pub fn of_hairlines(
    mask: Mask,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let bounds = mask.figure_bounds()?;
    let classic = || boxes::classic(std::slice::from_ref(&mask), &options.sizes);
    let notes = &mut findings.notes;
    let scaling = match findings.method {
        Method::Classic => classic(),
        Method::Lacunarity => gliding::lacunarity(&mask, notes, job)?,
        Method::MassRadius => mass_radius::sandbox(&PointCloud::of_mask(&mask), notes, job)?,
        Method::Correlation => {
            let mut scaling = correlation::of_cloud(&PointCloud::of_mask(&mask), notes, job)?;
            scaling.keep_above(MIN_RADIUS);
            scaling
        }
        Method::Multifractal => {
            multifractal::of_grid(&ValueGrid::of_mask(&mask.cropped(bounds))?, findings, job)?
        }
        _ => {
            findings.classic = classic().dimension();
            match options.sizes[..] {
                [] => boxes::averaged(&mask, job)?,
                _ => boxes::averaged_at(&mask, &options.sizes, job)?,
            }
        }
    };
    findings.mask = Some(mask.into());
    Ok(scaling)
}

/// Measures a grid of values as a surface or, by the other methods, as a figure of zeros and ones.
pub fn of_heights(
    heights: &ValueGrid,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    match findings.method {
        Method::Gray => surface::differential_boxes(heights, &mut findings.notes, job),
        Method::Surface => surface::variogram(heights, &mut findings.notes, job),
        _ => {
            findings.notes.decide("the ones of the matrix are the figure");
            of_masses(heights, options, findings, job)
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
        Method::Correlation => correlation::of_cloud(cloud, &mut findings.notes, job)?,
        Method::Multifractal if !cloud.is_flat() => multifractal::of_space(cloud, findings, job)?,
        _ if !cloud.is_flat() => boxes::in_space(cloud, job)?,
        _ => {
            let (hits, pixel) = cloud.hits();
            let mut scaling = of_masses(&hits, &Options::default(), findings, job)?;
            if findings.method.counts_boxes() {
                let filled = boxes::smallest_filled(&scaling, cloud.len() as f64);
                scaling.keep_above(filled);
            }
            scaling.in_units_of(pixel)
        }
    };
    if findings.scale.is_none() {
        findings.notes.decide("sizes are in the units of the coordinates");
    }
    Ok(scaling)
}

/// Measures a picture of hairlines, or of points counted into its pixels.
pub fn of_masses(
    masses: &ValueGrid,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    match findings.method {
        Method::Multifractal => multifractal::of_grid(masses, findings, job),
        _ => of_hairlines(masses.occupied(), options, findings, job),
    }
}
