//! Scenes: drawn bare of their style, and fitted above their finest detail.

use super::{
    Measurement, Method, Options, PointCloud, SeriesKind, Subject, ValueGrid, boxes,
    fit::Scaling,
    mass_radius,
    measurement::{Findings, MIN_SPAN},
    route, series,
};
use crate::{
    error::Result,
    figure::{Certainty, Detail},
    geometry::Size,
    job::Job,
    render::{self, Measurable, Silhouette},
    scene::Scene,
};

const DEFAULT_SIZE: Size = Size::new(2048, 2048);

/// Boxes this many times the smallest segment no longer see it as a line.
const CLEAR_OF_GRAIN: f64 = 1.5;

/// A scene whose detail leaves less than this ratio of sizes to fit is too shallow.
const DEEP_ENOUGH: f64 = 12.0;

impl Scene {
    /// Measures the dimension by the method that suits the family, as `fracterm measure` does.
    ///
    /// ```
    /// let mut scene = fracterm::Scene::open("koch-snowflake")?;
    /// scene.set("depth", "7")?;
    /// assert!((scene.measure()?.dimension() - 4_f64.log(3.0)).abs() < 0.03);
    /// # Ok::<(), fracterm::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the scene cannot be drawn, or shows too little to count.
    pub fn measure(&self) -> Result<Measurement> {
        let subject = Subject::scene(self.title(), self.clone());
        super::measure(&subject, &Options::default(), &Job::default())
    }
}

pub fn scaling(
    scene: &Scene,
    options: &Options,
    found: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let theory = scene.theory()?.dimension.filter(|_| !options.outline);
    found.theory = theory;
    if theory.is_some_and(|dimension| dimension.certainty == Certainty::UpperBound) {
        found.notes.decide("the theory is only an upper bound");
    }
    found.remedy = format!("raise `{}`", scene.detail()?.parameter().key);
    found.lacks_detail =
        scene.detail_level().is_some() && !matches!(scene.detail()?, Detail::Precision(_));

    let size = options.size.unwrap_or(DEFAULT_SIZE);
    let (drawing, job) = (job.part(0.0, 0.8), &job.part(0.8, 1.0));
    match render::measurable(scene, size, &drawing)? {
        Measurable::Silhouette(silhouette) => of_silhouette(&silhouette, options, found, job),
        Measurable::Cluster { particles, .. } if found.method == Method::MassRadius => {
            let cluster = PointCloud::new(particles);
            cluster.check_spread()?;
            mass_radius::of_cluster(&cluster, &mut found.notes, job)
        }
        Measurable::Cluster { dimensions: 2, .. } => {
            of_silhouette(&render::silhouette(scene, size, &drawing)?, options, found, job)
        }
        Measurable::Cluster { particles: points, .. } | Measurable::Points(points) => {
            route::of_points(&PointCloud::new(points), found, job)
        }
        Measurable::Series(walk) => series::scaling(&walk, Some(SeriesKind::Walk), found, job),
        Measurable::Heights { side, heights } => {
            let heights = heights.iter().map(|&height| height as f32).collect();
            route::of_heights(&ValueGrid::new(side, heights), found, job)
        }
    }
}

fn of_silhouette(
    silhouette: &Silhouette,
    options: &Options,
    found: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let Silhouette { size, masses, grain, points, detail_key, is_cropped } = silhouette;
    if *is_cropped {
        found
            .notes
            .warn("only the part in view is measured; fit the view to measure the whole figure");
    }
    found.notes.decide(format!("the scene is drawn at {size}, free of its style"));
    found.remedy = format!("raise `{detail_key}` or --size");
    let masses = ValueGrid::new(size.width, masses.iter().map(|&mass| mass as f32).collect());
    let mut scaling = if options.outline {
        found.notes.decide("only the outline is counted");
        route::of_mask(masses.occupied().outline(), Some(boxes::HAIRLINE), found, job)?
    } else {
        route::of_masses(&masses, found, job)?
    };
    if found.method == Method::Classic {
        return Ok(scaling);
    }

    let finest = match points {
        Some(_) if found.method.counts_boxes() => boxes::smallest_filled(&scaling, masses.total()),
        _ => CLEAR_OF_GRAIN * grain,
    };
    if finest > *scaling.range.start() {
        boxes::keep_above(&mut scaling, finest);
        found.notes.decide("the fit stays above the scene's finest detail");
        // With less room still, the fit itself warns.
        if (MIN_SPAN..DEEP_ENOUGH).contains(&(scaling.range.end() / finest)) {
            let lack = if points.is_some() { "has too few points" } else { "is too shallow" };
            found
                .notes
                .warn(format!("the scene {lack} for a good scaling range; raise `{detail_key}`"));
        }
    }
    Ok(scaling)
}
