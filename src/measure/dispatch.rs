//! From each kind of input to a form that the estimator takes.
//!
//! No estimator is named here. Each function asks the estimator which forms it takes, converts the
//! input to the nearest of them, and adds to the result what it decided on the way.

mod choice;
mod scene;
mod series;
mod unused;

pub use self::{scene::expectation, unused::warn_of_idle_options};
use super::{
    Data, DecodedImage, Flattening, Lines, Mask, Notes, Options, PointCloud, ValueGrid,
    estimators::{Counted, Estimator, smallest_filled},
    prepare,
};
use crate::{
    error::{Error, Prose, Result, Setting, naming},
    job::Job,
};

const IN_COORDINATES: &str = "sizes are in the units of the coordinates";

/// Has `estimator` count `data`, and shows `draft` the counts so far if the estimator has any.
pub fn count(
    data: &Data,
    estimator: &Estimator,
    options: &Options,
    draft: &dyn Fn(Counted),
    job: &Job,
) -> Result<Counted> {
    let options = &if estimator.is_literal { without_cleaning(options) } else { options.clone() };
    let mut counted = match data {
        Data::Scene(scene) => scene::count(scene, estimator, options, draft, job),
        Data::Image(image) => of_image(image, estimator, options, job),
        Data::Stack(slices) => of_stack(slices, estimator, options, job),
        Data::Heights(heights) => of_heights(heights, estimator, job),
        Data::Points(cloud) => of_points(cloud, estimator, options, job),
        Data::Lines(lines) => of_lines(lines, estimator, options, job),
        Data::Series(values) => series::count(values, estimator, options, job),
    }?;
    counted.preparation.is_in_pixels |= matches!(data, Data::Image(_) | Data::Stack(_));
    Ok(counted)
}

/// `options` with all cleaning of a picture turned off, but for what they ask for by name.
fn without_cleaning(options: &Options) -> Options {
    let flattening = match options.flattening {
        Flattening::IfNeeded => Flattening::Never,
        asked => asked,
    };
    let despeckle = options.despeckle.or(Some(0));
    Options { keep_frame: true, despeckle, flattening, ..options.clone() }
}

/// The estimator's function for a form of data that cannot be converted any further.
fn required<F>(counter: Option<F>) -> Result<F> {
    counter.ok_or_else(|| Error::new("the method does not take this input").cure("use another"))
}

/// Counts an image's colors, its shades, or the figure that a threshold cuts out of it.
fn of_image(
    image: &DecodedImage,
    estimator: &Estimator,
    options: &Options,
    job: &Job,
) -> Result<Counted> {
    let region = image.region(options.crop)?;
    if estimator.of_mask.is_none() {
        if options.label.is_some() {
            let cause = format!("`{}` measures shades, not one label", estimator.name);
            let cure = naming("leave out ", Setting::Label, ", or ");
            return Err(Error::new(cause).cure(cure.naming("use ", Setting::Method, " boxes")));
        }
        if let Some(of_colors) = estimator.of_colors {
            return of_colors(image, options, job);
        }
        let levels = image.levels(region, options.channel.unwrap_or_default())?;
        return of_heights(&levels, estimator, job);
    }
    let mut notes = Notes::default();
    if let Some(of_masses) = estimator.of_masses
        && let Some(masses) = prepare::masses(image, region, options, &mut notes)?
    {
        return Ok(of_masses(&masses, options, job)?.after(notes));
    }
    let figure = prepare::figure(image, region, options, &mut notes, &job.part(0.0, 0.4))?;
    let job = &job.part(0.4, 1.0);
    let mut counted = match estimator.of_drawing {
        Some(of_drawing) => of_drawing(&figure, options, job)?.showing(figure.mask),
        None => of_mask(figure.mask, estimator, options, job)?,
    };
    counted.preparation.threshold = figure.threshold;
    Ok(counted.after(notes))
}

/// Counts the figure in a stack of images as a volume.
fn of_stack(
    stack: &[DecodedImage],
    estimator: &Estimator,
    options: &Options,
    job: &Job,
) -> Result<Counted> {
    let mut notes = Notes::default();
    let (slices, threshold) = prepare::slices(stack, options, &mut notes, &job.part(0.0, 0.4))?;
    if slices.iter().all(|slice| slice.area() == 0) {
        return Err(Error::new("there is no figure: nothing is left to count")
            .cure("check the threshold and the foreground"));
    }
    let middle = slices.len() / 2;
    notes.decide(
        Prose::from(format!("{} slices are counted as a volume of cubic voxels", slices.len()))
            .naming(" (", Setting::Page, " takes one)")
            .then(format!("; the mask is slice {}", middle + 1)),
    );
    let shown = slices[middle].clone();
    let mut counted = required(estimator.of_volume)?(slices, options, &job.part(0.4, 1.0))?;
    counted.scaling.allowed = 0.0..=3.0;
    counted.preparation.threshold = threshold;
    counted.preparation.remedy = Some("use more slices".into());
    Ok(counted.showing(shown).after(notes))
}

/// Counts a black-and-white figure just as it is.
fn of_mask(mask: Mask, estimator: &Estimator, options: &Options, job: &Job) -> Result<Counted> {
    mask.figure_bounds()?;
    Ok(required(estimator.of_mask)?(&mask, options, job)?.showing(mask))
}

/// Counts a picture of hairlines, or of points that were counted into its pixels.
fn of_masses(
    masses: &ValueGrid,
    estimator: &Estimator,
    options: &Options,
    job: &Job,
) -> Result<Counted> {
    match estimator.of_masses {
        Some(of_masses) => of_masses(masses, options, job),
        None => of_mask(masses.occupied(), estimator, options, job),
    }
}

/// Counts a grid of values as a surface or, by the other methods, as a figure of zeros and ones.
fn of_heights(heights: &ValueGrid, estimator: &Estimator, job: &Job) -> Result<Counted> {
    if let Some(of_heights) = estimator.of_heights {
        return of_heights(heights, &Options::default(), job);
    }
    let mut notes = Notes::default();
    notes.decide("the ones of the matrix are the figure");
    Ok(of_masses(heights, estimator, &Options::default(), job)?.after(notes))
}

/// Counts points. To count their boxes, flat ones are first drawn on a picture.
fn of_points(
    cloud: &PointCloud,
    estimator: &Estimator,
    options: &Options,
    job: &Job,
) -> Result<Counted> {
    cloud.check_spread()?;
    let counted = match (estimator.of_cluster, estimator.of_points) {
        (Some(of_cluster), _) if cloud.is_grown() => return of_cluster(cloud, options, job),
        (Some(_), Some(of_points)) => return of_points(cloud, options, job),
        (_, Some(of_points)) if !(cloud.is_flat() && estimator.counts_boxes) => {
            of_points(cloud, options, job)?
        }
        _ => {
            let (hits, pixel) = cloud.hits();
            let mut counted = of_masses(&hits, estimator, &Options::default(), job)?;
            if estimator.counts_boxes {
                counted.scaling.keep_above(smallest_filled(&counted.scaling, cloud.len() as f64));
            }
            counted.scaling.scale_sizes(pixel);
            counted
        }
    };
    Ok(if options.scale.is_none() { counted.deciding(IN_COORDINATES) } else { counted })
}

/// Counts lines by their vertices, or on a picture of them.
fn of_lines(lines: &Lines, estimator: &Estimator, options: &Options, job: &Job) -> Result<Counted> {
    let mut notes = Notes::default();
    let (paths, vertices) = (lines.paths.len(), lines.paths.iter().map(Vec::len).sum::<usize>());
    notes.decide(format!("{paths} line(s) through {vertices} vertices are measured"));
    if options.scale.is_none() {
        notes.decide(IN_COORDINATES);
    }
    let (mask, pixel) = lines.drawn(&job.part(0.0, 0.2))?;
    let mut counted = if let Some(of_lines) = estimator.of_lines {
        of_lines(lines, options, &job.part(0.2, 1.0))?.showing(mask)
    } else {
        let companion = estimator.beside_lines.map(|count| count(lines, &job.part(0.2, 0.7)));
        let mut counted = of_mask(mask, estimator, &Options::default(), &job.part(0.7, 1.0))?;
        counted.extras.companions.extend(companion.transpose()?);
        let finest = lines.finest_detail() / pixel;
        if !estimator.is_literal && finest > *counted.scaling.range.start() {
            counted.scaling.keep_above(finest);
            counted.notes.decide("the fit stays above the usual distance between vertices");
        }
        counted.scaling.scale_sizes(pixel);
        counted
    };
    counted.preparation.remedy = Some("use lines with more vertices".into());
    Ok(counted.after(notes))
}
