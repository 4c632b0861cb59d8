//! From each kind of input to a form that the estimator takes.
//!
//! Each function asks the estimator which forms it takes, converts the
//! input to the nearest of them, and adds to the result what it decided on the way.

mod choice;
mod idle;
mod scene;
mod series;

use std::sync::LazyLock;

pub use self::{idle::idle_options, scene::expectation};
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

/// One count that is to be made, of whatever data.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub estimator: &'a Estimator,
    pub options: &'a Options,
    /// Takes the counts so far, if the estimator has any to show.
    pub draft: &'a (dyn Fn(Counted) + 'a),
}

impl Task<'_> {
    /// Has the estimator count `data`.
    pub fn count(self, data: &Data, job: &Job) -> Result<Counted> {
        let mut counted = match data {
            Data::Scene(scene) => self.of_scene(scene, job),
            Data::Image(image) => self.of_image(image, job),
            Data::Stack(slices) => self.of_stack(slices, job),
            Data::Heights(heights) => self.of_heights(heights, job),
            Data::Points(cloud) => self.of_points(cloud, job),
            Data::Lines(lines) => self.of_lines(lines, job),
            Data::Series(values) => self.of_series(values, job),
        }?;
        counted.preparation.is_in_pixels |= matches!(data, Data::Image(_) | Data::Stack(_));
        Ok(counted)
    }

    /// Counts an image's colors, its shades, or the figure that a threshold cuts out of it.
    fn of_image(self, image: &DecodedImage, job: &Job) -> Result<Counted> {
        let region = image.region(self.options.crop)?;
        if self.estimator.of_mask.is_none() {
            if self.options.label.is_some() {
                let cause = format!("`{}` measures shades, not one label", self.estimator.name);
                let cure = naming("leave out ", Setting::Label, ", or ");
                return Err(Error::new(cause).cure(cure.naming("use ", Setting::Method, " boxes")));
            }
            if let Some(of_colors) = self.estimator.of_colors {
                return of_colors(image, self.options, job);
            }
            let levels = image.levels(region, self.options.channel.unwrap_or_default())?;
            return self.of_heights(&levels, job);
        }
        let mut notes = Notes::default();
        if let Some(of_masses) = self.estimator.of_masses
            && let Some(masses) = prepare::masses(image, region, self.options, &mut notes)?
        {
            return Ok(of_masses(&masses, self.options, job)?.after(notes));
        }
        let cleaning = self.cleaning();
        let figure = prepare::figure(image, region, &cleaning, &mut notes, &job.part(0.0, 0.4))?;
        let job = &job.part(0.4, 1.0);
        let mut counted = match self.estimator.of_drawing {
            Some(of_drawing) => of_drawing(&figure, self.options, job)?.showing(figure.mask),
            None => self.of_mask(figure.mask, job)?,
        };
        counted.preparation.threshold = figure.threshold;
        Ok(counted.after(notes))
    }

    /// This task for a picture that the user never sees, so that no option is about its pixels.
    fn without_options(self) -> Self {
        static DEFAULTS: LazyLock<Options> = LazyLock::new(Options::default);
        Self { options: &DEFAULTS, ..self }
    }

    /// The options for preparing an image. A literal count cleans only what they ask for by name.
    fn cleaning(self) -> Options {
        let mut options = self.options.clone();
        if self.estimator.is_literal {
            options.keep_frame = true;
            options.despeckle.get_or_insert(0);
            if options.flattening == Flattening::IfNeeded {
                options.flattening = Flattening::Never;
            }
        }
        options
    }

    /// Counts the figure in a stack of images as a volume.
    fn of_stack(self, stack: &[DecodedImage], job: &Job) -> Result<Counted> {
        let mut notes = Notes::default();
        let (slices, threshold) =
            prepare::slices(stack, self.options, &mut notes, &job.part(0.0, 0.4))?;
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
        let mut counted =
            required(self.estimator.of_volume)?(slices, self.options, &job.part(0.4, 1.0))?;
        counted.scaling.allowed = 0.0..=3.0;
        counted.preparation.threshold = threshold;
        counted.preparation.remedy = Some("use more slices".into());
        Ok(counted.showing(shown).after(notes))
    }

    /// Counts a black-and-white figure just as it is.
    fn of_mask(self, mask: Mask, job: &Job) -> Result<Counted> {
        mask.figure_bounds()?;
        Ok(required(self.estimator.of_mask)?(&mask, self.options, job)?.showing(mask))
    }

    /// Counts a picture of hairlines, or of points that were counted into its pixels.
    fn of_masses(self, masses: &ValueGrid, job: &Job) -> Result<Counted> {
        match self.estimator.of_masses {
            Some(of_masses) => of_masses(masses, self.options, job),
            None => self.of_mask(masses.occupied(), job),
        }
    }

    /// Counts a grid of values as a surface or, by the other methods, as a figure of zeros and
    /// ones.
    fn of_heights(self, heights: &ValueGrid, job: &Job) -> Result<Counted> {
        if let Some(of_heights) = self.estimator.of_heights {
            return of_heights(heights, self.options, job);
        }
        let mut notes = Notes::default();
        notes.decide("the ones of the matrix are the figure");
        Ok(self.without_options().of_masses(heights, job)?.after(notes))
    }

    /// Counts points. To count their boxes, flat ones are first drawn on a picture.
    fn of_points(self, cloud: &PointCloud, job: &Job) -> Result<Counted> {
        cloud.check_spread()?;
        let counted = match (self.estimator.of_cluster, self.estimator.of_points) {
            (Some(of_cluster), _) if cloud.is_grown() => {
                return of_cluster(cloud, self.options, job);
            }
            // A method for clusters does not remark on the units, even for other points.
            (Some(_), Some(of_points)) => return of_points(cloud, self.options, job),
            (_, Some(of_points)) if !(cloud.is_flat() && self.estimator.counts_boxes) => {
                of_points(cloud, self.options, job)?
            }
            _ => {
                let (hits, pixel) = cloud.hits();
                let mut counted = self.without_options().of_masses(&hits, job)?;
                if self.estimator.counts_boxes {
                    let filled = smallest_filled(&counted.scaling, cloud.len() as f64);
                    counted.scaling.keep_above(filled);
                }
                counted.scaling.scale_sizes(pixel);
                counted
            }
        };
        Ok(if self.options.scale.is_none() { counted.deciding(IN_COORDINATES) } else { counted })
    }

    /// Counts lines by their vertices, or on a picture of them.
    fn of_lines(self, lines: &Lines, job: &Job) -> Result<Counted> {
        let mut notes = Notes::default();
        let (paths, vertices) =
            (lines.paths.len(), lines.paths.iter().map(Vec::len).sum::<usize>());
        notes.decide(format!("{paths} line(s) through {vertices} vertices are measured"));
        if self.options.scale.is_none() {
            notes.decide(IN_COORDINATES);
        }
        let (mask, pixel) = lines.drawn(&job.part(0.0, 0.2))?;
        let mut counted = if let Some(of_lines) = self.estimator.of_lines {
            of_lines(lines, self.options, &job.part(0.2, 1.0))?.showing(mask)
        } else {
            let companion =
                self.estimator.beside_lines.map(|count| count(lines, &job.part(0.2, 0.7)));
            let mut counted = self.without_options().of_mask(mask, &job.part(0.7, 1.0))?;
            counted.extras.companions.extend(companion.transpose()?);
            let finest = lines.finest_detail() / pixel;
            if !self.estimator.is_literal && finest > *counted.scaling.range.start() {
                counted.scaling.keep_above(finest);
                counted.notes.decide("the fit stays above the usual distance between vertices");
            }
            counted.scaling.scale_sizes(pixel);
            counted
        };
        counted.preparation.remedy = Some("use lines with more vertices".into());
        Ok(counted.after(notes))
    }
}

/// The estimator's function for a form of data that cannot be converted any further.
fn required<F>(counter: Option<F>) -> Result<F> {
    counter.ok_or_else(|| Error::new("the method does not take this input").cure("use another"))
}
