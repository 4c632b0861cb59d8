//! Measuring a scene. It is drawn without its style, and only sizes above its finest detail are
//! fitted.

use super::{
    Mask, Method, Options, Part, PointCloud, SeriesKind, ValueGrid, boxes, deep, dispatch,
    fit::Scaling,
    growth, mass_radius,
    measurement::{Findings, MIN_SPAN},
    prepare, seeds, series,
};
use crate::{
    error::{Error, Result},
    figure::{Lens, Purpose, limit::Magnifiable, limit::Scope},
    geometry::{Orientation, Size},
    job::Job,
    render::{self, Measurable, Silhouette},
    scene::Scene,
};

pub const DEFAULT_SIZE: Size = Size::new(2048, 2048);

/// A box must be this many times the smallest segment, or it measures that segment as a line.
const MIN_BOX_IN_GRAINS: f64 = 1.5;

/// A scene whose detail leaves less than this ratio of sizes to fit is too shallow.
const MIN_GOOD_SPAN: f64 = 12.0;

/// Takes the counts so far of a measurement that is still under way.
pub type Draft<'a> = &'a dyn Fn(&Findings, Scaling);

/// Counts a scene, and gathers what the result is to be compared with.
pub fn scaling(
    scene: &Scene,
    options: &Options,
    findings: &mut Findings,
    draft: Draft,
    job: &Job,
) -> Result<Scaling> {
    let recipe = scene.recipe()?;
    let method = findings.method;
    // The theory is of the whole figure, and says nothing of its outline or skeleton.
    if options.part == Part::Whole || method.needs_no_picture() {
        let theory = recipe.theory();
        findings.theory = theory.dimension;
        findings.caveat = theory.caveat;
    }
    if recipe.magnifiable().is_some() && method != Method::Deep {
        findings.caveat =
            Some("one picture spans few sizes; --method deep counts the figure itself");
    }
    findings.remedy = format!("raise `{}`", scene.detail()?.parameter().key);

    let size = options.size.unwrap_or(DEFAULT_SIZE);
    let scene = &match recipe.magnifiable().map(Magnifiable::scope) {
        Some(Scope::Whole) if method == Method::Deep => seen_whole(scene, size, findings, job)?,
        _ => scene.clone(),
    };
    // Mirroring a piece changes nothing that a count of the limit sees.
    let needs_others =
        scene.facts()?.is_random && (method != Method::Deep || options.repeats.is_some());
    let own_share =
        if needs_others { 1.0 / options.repeats.map_or(3, usize::from) as f64 } else { 0.85 };
    let scaling = counted(scene, options, findings, draft, &job.part(0.0, own_share))?;
    let job = &job.part(own_share, 1.0);
    if needs_others {
        findings.other_seeds = seeds::measure_others(scene, options, findings, job)?.into();
    }
    if method.needs_no_picture() && !scene.is_3d() {
        findings.classic = classic(scene, size, job)?;
    }
    Ok(scaling)
}

/// The scene, with its view fitted unless that already shows all of the figure, at a fair size.
fn seen_whole(scene: &Scene, size: Size, findings: &mut Findings, job: &Job) -> Result<Scene> {
    let mut fitted = scene.clone();
    fitted.view.clear_frame();
    if scene.view.orientation.distortion() > 2.0 {
        fitted.view.orientation = Orientation::default();
    }
    let viewport = scene.viewport(size, 1.0, job)?;
    let lens = Lens::new(&viewport, Purpose::Measuring, job);
    let outline = scene.figure(job)?.outline(lens.camera);
    let shows_all = outline.iter().all(|&corner| lens.sees(corner, 2.0 / lens.pixels(1.0)));
    let is_fair = viewport.height() < fitted.viewport(size, 1.0, job)?.height() * 4.0;
    if shows_all && is_fair && fitted.view.orientation == scene.view.orientation {
        return Ok(scene.clone());
    }
    findings.notes.decide("the whole figure is counted, as if the view were fitted to it");
    Ok(fitted)
}

/// The textbook count of the scene's picture, if that can be drawn and shows anything.
fn classic(scene: &Scene, size: Size, job: &Job) -> Result<Option<f64>> {
    let Ok(Silhouette { masses, .. }) = render::silhouette(scene, size, job) else {
        return job.check().map(|()| None);
    };
    let mask = Mask::from_fn(size.width, size.height, |x, y| masses[y * size.width + x] > 0);
    Ok(boxes::classic(&[mask], &[]).dimension())
}

/// Builds the scene's figure and counts it in the form that suits its family and the method.
pub fn counted(
    scene: &Scene,
    options: &Options,
    findings: &mut Findings,
    draft: Draft,
    job: &Job,
) -> Result<Scaling> {
    let size = options.size.unwrap_or(DEFAULT_SIZE);
    if findings.method == Method::Deep {
        findings.is_in_pixels = true;
        let magnifiable = scene.recipe()?.magnifiable().ok_or_else(|| {
            Error::new("this figure cannot be magnified without end").cure("use another method")
        })?;
        let limit = magnifiable.limit(scene.seed(), &scene.viewport(size, 1.0, job)?, job)?;
        findings.notes.decide(format!(
            "the figure itself is counted, by sampling, in pixels of a {size} picture; --method boxes counts the picture"
        ));
        return deep::scaling(&*limit, options.effort, &|scaling| draft(findings, scaling), job);
    }
    let drawing = job.part(0.0, 0.8);
    let job = &job.part(0.8, 1.0);
    let spread = |points| {
        let cloud = PointCloud::new(points);
        cloud.check_spread().map_err(|error| error.cure(findings.remedy.clone())).map(|()| cloud)
    };
    match (render::measurable(scene, size, &drawing)?, findings.method) {
        (Measurable::Silhouette(silhouette), _) => {
            of_silhouette(&silhouette, options, findings, job)
        }
        (Measurable::Series(walk), _) => series::scaling(
            &walk,
            &Options { series: Some(SeriesKind::Walk), ..options.clone() },
            findings,
            job,
        ),
        (Measurable::Heights { side, heights }, _) => {
            let heights = heights.iter().map(|&height| height as f32).collect();
            dispatch::of_heights(&ValueGrid::new(side, heights), options, findings, job)
        }
        (Measurable::Cluster(particles), Method::MassRadius) => {
            mass_radius::of_cluster(&spread(particles)?, &mut findings.notes, job)
        }
        (Measurable::Deposit { particles, layer }, Method::MassHeight) => {
            Ok(growth::mass_height(&spread(particles)?, layer))
        }
        (Measurable::Path { points, smooth_steps }, Method::EndToEnd) => {
            growth::end_to_end(&spread(points)?, smooth_steps, job)
        }
        (Measurable::Points(points), _) => {
            dispatch::of_points(&PointCloud::new(points), findings, job)
        }
        _ if !scene.is_3d() => {
            of_silhouette(&render::silhouette(scene, size, &drawing)?, options, findings, job)
        }
        (
            Measurable::Cluster(points)
            | Measurable::Deposit { particles: points, .. }
            | Measurable::Path { points, .. },
            _,
        ) => dispatch::of_points(&PointCloud::new(points), findings, job),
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
    findings.is_in_pixels = true;
    findings.remedy = format!("raise `{detail_key}` or --size");
    let masses = ValueGrid::new(size.width, masses.iter().map(|&mass| mass as f32).collect());
    let mut scaling = if options.part == Part::Whole {
        dispatch::of_masses(&masses, options, findings, job)?
    } else {
        let part = prepare::part_of(masses.occupied(), options.part, &mut findings.notes, job)?;
        dispatch::of_hairlines(part, options, findings, job)?
    };
    if findings.method == Method::Classic || !options.sizes.is_empty() {
        return Ok(scaling);
    }

    let finest = match points {
        Some(_) if findings.method.counts_boxes() => {
            boxes::smallest_filled(&scaling, masses.total())
        }
        _ => MIN_BOX_IN_GRAINS * grain,
    };
    if finest > *scaling.range.start() {
        scaling.keep_above(finest);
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
