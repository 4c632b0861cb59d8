//! Measuring a scene. It is drawn without its style, and only sizes above its finest detail are
//! fitted.

use super::{
    Measurement, Method, Options, PointCloud, SeriesKind, Subject, ValueGrid, boxes, dispatch,
    fit::Scaling,
    mass_radius,
    measurement::{Findings, MIN_SPAN},
    series,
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

/// A box must be this many times the smallest segment, or it measures that segment as a line.
const MIN_BOX_IN_GRAINS: f64 = 1.5;

/// A scene whose detail leaves less than this ratio of sizes to fit is too shallow.
const MIN_GOOD_SPAN: f64 = 12.0;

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

/// Builds the scene's figure and counts it in the form that suits its family.
pub fn scaling(
    scene: &Scene,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let dimension = scene.theory()?.dimension;
    // The theory is of the whole figure, and says nothing of its outline.
    let theory = if options.outline { None } else { dimension };
    findings.theory = theory;
    if theory.is_some_and(|dimension| dimension.certainty == Certainty::UpperBound) {
        findings.notes.decide("the theory is only an upper bound");
    }
    findings.remedy = format!("raise `{}`", scene.detail()?.parameter().key);
    findings.lacks_detail =
        scene.detail_level().is_some() && !matches!(scene.detail()?, Detail::Precision(_));

    let size = options.size.unwrap_or(DEFAULT_SIZE);
    let drawing = job.part(0.0, 0.8);
    let job = &job.part(0.8, 1.0);
    match render::measurable(scene, size, &drawing)? {
        Measurable::Silhouette(silhouette) => of_silhouette(&silhouette, options, findings, job),
        Measurable::Cluster { particles, .. } if findings.method == Method::MassRadius => {
            let cluster = PointCloud::new(particles);
            cluster.check_spread()?;
            mass_radius::of_cluster(&cluster, &mut findings.notes, job)
        }
        Measurable::Cluster { dimensions: 2, .. } => {
            of_silhouette(&render::silhouette(scene, size, &drawing)?, options, findings, job)
        }
        Measurable::Cluster { particles: points, .. } | Measurable::Points(points) => {
            dispatch::of_points(&PointCloud::new(points), findings, job)
        }
        Measurable::Series(walk) => series::scaling(&walk, Some(SeriesKind::Walk), findings, job),
        Measurable::Heights { side, heights } => {
            let heights = heights.iter().map(|&height| height as f32).collect();
            dispatch::of_heights(&ValueGrid::new(side, heights), findings, job)
        }
    }
}

fn of_silhouette(
    silhouette: &Silhouette,
    options: &Options,
    findings: &mut Findings,
    job: &Job,
) -> Result<Scaling> {
    let Silhouette { size, masses, grain, points, detail_key, is_cropped } = silhouette;
    if *is_cropped {
        findings
            .notes
            .warn("only the part in view is measured; fit the view to measure the whole figure");
    }
    findings.notes.decide(format!("the scene is drawn at {size}, free of its style"));
    findings.remedy = format!("raise `{detail_key}` or --size");
    let masses = ValueGrid::new(size.width, masses.iter().map(|&mass| mass as f32).collect());
    let mut scaling = if options.outline {
        findings.notes.decide("only the outline is counted");
        dispatch::of_mask(masses.occupied().outline(), Some(boxes::HAIRLINE), findings, job)?
    } else {
        dispatch::of_masses(&masses, findings, job)?
    };
    if findings.method == Method::Classic {
        return Ok(scaling);
    }

    let finest = match points {
        Some(_) if findings.method.counts_boxes() => {
            boxes::smallest_filled(&scaling, masses.total())
        }
        _ => MIN_BOX_IN_GRAINS * grain,
    };
    if finest > *scaling.range.start() {
        boxes::keep_above(&mut scaling, finest);
        findings.notes.decide("the fit stays above the scene's finest detail");
        // Below `MIN_SPAN`, the fit gives a warning of its own.
        if (MIN_SPAN..MIN_GOOD_SPAN).contains(&(scaling.range.end() / finest)) {
            let lack = if points.is_some() { "has too few points" } else { "is too shallow" };
            findings
                .notes
                .warn(format!("the scene {lack} for a good scaling range; raise `{detail_key}`"));
        }
    }
    Ok(scaling)
}
