//! Measuring a scene. It is drawn without its style, and only sizes above its finest detail are
//! fitted.

mod seeds;

use super::{Counted, Estimator, Task};
use crate::{
    error::{Error, Prose, Result, Setting},
    figure::{
        Lens, Purpose,
        limit::{Magnifiable, Scope},
    },
    geometry::{Orientation, Size},
    job::Job,
    measure::{
        FigurePart, Mask, Notes, Options, PointCloud, SeriesKind, ValueGrid, WarningKind,
        estimators::{smallest_filled, textbook_dimension},
        fit::MIN_SPAN,
        prepare,
        result::Expectation,
    },
    render::{self, Measurable, Silhouette},
    scene::Scene,
};

const DEFAULT_SIZE: Size = Size::new(2048, 2048);

/// A box must be this many times the smallest segment, or it measures that segment as a line.
const MIN_BOX_IN_GRAINS: f64 = 1.5;

/// A scene whose detail leaves less than this ratio of sizes to fit is too shallow.
const MIN_GOOD_SPAN: f64 = 12.0;

/// What theory says of the dimension that `estimator` will find.
pub fn expectation(scene: &Scene, estimator: &Estimator, options: &Options) -> Result<Expectation> {
    let recipe = scene.recipe()?;
    let mut expectation = Expectation::default();
    // The theory is of the whole figure, and says nothing of its outline or skeleton.
    if options.part == FigurePart::Whole || estimator.needs_no_picture() {
        let theory = recipe.theory();
        expectation.theory = theory.dimension;
        expectation.caveat = theory.caveat.map(Prose::from);
    }
    if recipe.magnifiable().is_some() && estimator.of_limit.is_none() {
        let caveat = Prose::from("one picture spans few sizes");
        expectation.caveat =
            Some(caveat.naming("; ", Setting::Method, " deep counts the figure itself"));
    }
    Ok(expectation)
}

impl Task<'_> {
    /// Counts a scene and, if it is random, the seeds that follow its own.
    pub fn of_scene(self, scene: &Scene, job: &Job) -> Result<Counted> {
        let mut notes = Notes::default();
        let is_of_limit = self.estimator.of_limit.is_some();
        let size = self.options.size.unwrap_or(DEFAULT_SIZE);
        let scene = &match scene.recipe()?.magnifiable().map(Magnifiable::scope) {
            Some(Scope::Whole) if is_of_limit => seen_whole(scene, size, &mut notes, job)?,
            _ => scene.clone(),
        };
        // Mirroring a piece changes nothing that a count of the limit sees.
        let needs_others =
            scene.facts()?.is_random && (!is_of_limit || self.options.repeats.is_some());
        let own_share = if needs_others {
            1.0 / self.options.repeats.map_or(3, usize::from) as f64
        } else {
            0.85
        };
        let mut counted = self.count_one_seed(scene, &job.part(0.0, own_share))?;
        counted.preparation.remedy.get_or_insert(more_detail(scene)?);
        let job = &job.part(own_share, 1.0);
        if needs_others {
            let (others, decision) = seeds::count_others(scene, self, job)?;
            counted.extras.other_seeds = others.into();
            counted.notes.decide(decision);
        }
        if self.estimator.needs_no_picture() && !scene.is_3d() {
            counted.extras.classic = classic(scene, size, job)?;
        }
        Ok(counted.after(notes))
    }

    /// Builds the scene's figure and counts it in the form that suits its family and the estimator.
    fn count_one_seed(self, scene: &Scene, job: &Job) -> Result<Counted> {
        let size = self.options.size.unwrap_or(DEFAULT_SIZE);
        if let Some(of_limit) = self.estimator.of_limit {
            let magnifiable = scene.recipe()?.magnifiable().ok_or_else(|| {
                Error::new("this figure cannot be magnified without end").cure("use another method")
            })?;
            let limit = magnifiable.limit(scene.seed(), &scene.viewport(size, 1.0, job)?, job)?;
            let mut counted =
                of_limit(&*limit, self.options, &|so_far| (self.draft)(so_far.into()), job)?;
            counted.preparation.is_in_pixels = true;
            let decision =
                format!("the figure itself is counted, by sampling, in pixels of a {size} picture");
            let decision =
                Prose::from(decision).naming("; ", Setting::Method, " boxes counts the picture");
            return Ok(counted.deciding(decision));
        }
        let (drawing, job) = (job.part(0.0, 0.8), &job.part(0.8, 1.0));
        let cure = more_detail(scene)?;
        let spread = |points| {
            let cloud = PointCloud::new(points);
            cloud.check_spread().map_err(|error| error.cure(cure)).map(|()| cloud)
        };
        match (render::measurable(scene, size, &drawing)?, self.estimator) {
            (Measurable::Silhouette(picture), _) => self.of_silhouette(&picture, job),
            (Measurable::Series(walk), _) => {
                let options = Options { series: Some(SeriesKind::Walk), ..self.options.clone() };
                Task { options: &options, ..self }.of_series(&walk, job)
            }
            (Measurable::Heights { side, heights }, _) => {
                let heights = heights.iter().map(|&height| height as f32).collect();
                self.of_heights(&ValueGrid::new(side, heights), job)
            }
            (Measurable::Cluster(particles), Estimator { of_cluster: Some(count), .. }) => {
                count(&spread(particles)?, self.options, job)
            }
            (
                Measurable::Deposit { particles, layer },
                Estimator { of_deposit: Some(count), .. },
            ) => count(&spread(particles)?, layer, job),
            (Measurable::Path { points, smooth_steps }, Estimator { of_path: Some(count), .. }) => {
                count(&spread(points)?, smooth_steps, job)
            }
            (Measurable::Points(points), _) => self.of_points(&PointCloud::new(points), job),
            _ if !scene.is_3d() => {
                self.of_silhouette(&render::silhouette(scene, size, &drawing)?, job)
            }
            (
                Measurable::Cluster(points)
                | Measurable::Deposit { particles: points, .. }
                | Measurable::Path { points, .. },
                _,
            ) => self.of_points(&PointCloud::new(points), job),
        }
    }

    fn of_silhouette(self, silhouette: &Silhouette, job: &Job) -> Result<Counted> {
        let Silhouette { size, masses, grain, points, detail_key, is_cropped } = silhouette;
        let mut notes = Notes::default();
        if *is_cropped {
            notes.warn(
                "only the part in view is measured; fit the view to measure the whole figure",
            );
        }
        notes.decide(format!("the scene is drawn at {size}, free of its style"));
        let masses = ValueGrid::new(size.width, masses.iter().map(|&mass| mass as f32).collect());
        let counted = if self.options.part == FigurePart::Whole {
            self.of_masses(&masses, job)?
        } else {
            let part = prepare::part_of(masses.occupied(), self.options.part, &mut notes, job)?;
            self.of_mask(part, job)?
        };
        let mut counted = counted.after(notes);
        let Counted { scaling, notes, preparation, .. } = &mut counted;
        preparation.is_in_pixels = true;
        preparation.remedy =
            Some(Prose::from(format!("raise `{detail_key}`")).naming(" or ", Setting::Size, ""));

        let finest = match points {
            Some(_) if self.estimator.counts_boxes => smallest_filled(scaling, masses.total()),
            _ => MIN_BOX_IN_GRAINS * grain,
        };
        if !self.estimator.is_literal
            && self.options.sizes.is_empty()
            && finest > *scaling.range.start()
        {
            scaling.keep_above(finest);
            notes.decide("the fit stays above the scene's finest detail");
            // Below `MIN_SPAN`, the fit gives a warning of its own.
            if (MIN_SPAN..MIN_GOOD_SPAN).contains(&(scaling.range.end() / finest)) {
                let lack = if points.is_some() { "has too few points" } else { "is too shallow" };
                let doubt =
                    format!("the scene {lack} for a good scaling range; raise `{detail_key}`");
                notes.warn_of(WarningKind::ScalingRange, doubt);
            }
        }
        Ok(counted)
    }
}

/// The cure for a scene that shows too little.
fn more_detail(scene: &Scene) -> Result<Prose> {
    Ok(format!("raise `{}`", scene.detail()?.parameter().key).into())
}

/// The scene, with its view fitted unless that already shows all of the figure, at a fair size.
fn seen_whole(scene: &Scene, size: Size, notes: &mut Notes, job: &Job) -> Result<Scene> {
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
    notes.decide("the whole figure is counted, as if the view were fitted to it");
    Ok(fitted)
}

/// The textbook count of the scene's picture, if that can be drawn and shows anything.
fn classic(scene: &Scene, size: Size, job: &Job) -> Result<Option<f64>> {
    let Ok(Silhouette { masses, .. }) = render::silhouette(scene, size, job) else {
        return job.check().map(|()| None);
    };
    let mask = Mask::from_fn(size.width, size.height, |x, y| masses[y * size.width + x] > 0);
    Ok(textbook_dimension(&[mask], &[]))
}
