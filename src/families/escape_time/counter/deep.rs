//! What a view needs when it is too deep for doubles: reference orbits and their tables of jumps.

use std::sync::Arc;

use super::references::{OrbitCache, References};
use crate::{
    error::Result,
    families::escape_time::{
        course::{Course, Departure, Ending, Survey},
        formula::{Dynamics, Plane},
        jumps::Jumps,
        linear::{Linear, Matrix},
        perturb::Track,
        reference::Reference,
    },
    geometry::{ORIGIN, Point, Viewport, Wide},
    job::Job,
};

/// The orbit of zero is made long enough for pixels that join it this near, beside most of them.
const NEAREST_JOINING: f64 = 1.0 / 65_536.0;

/// The courses that the pixels of one deep view take.
pub struct DeepZoom {
    first: Route,
    /// Along the orbit of zero, unless that is the first.
    critical: Option<Route>,
    /// The center of the view from the point of the first, in pixels.
    pub to_center: Point,
}

/// A course, with all that it takes to follow it.
struct Route {
    orbit: Arc<Reference>,
    course: Course,
    jumps: Jumps,
}

impl Route {
    fn new(dynamics: &Dynamics, orbit: &Arc<Reference>, course: Course, reach: Wide) -> Self {
        let jumps = Jumps::new(dynamics, &orbit.points[..=course.end], reach);
        Self { orbit: orbit.clone(), course, jumps }
    }

    fn track(&self) -> Track<'_> {
        Track { points: &self.orbit.points[..=self.course.end], jumps: &self.jumps }
    }
}

impl DeepZoom {
    /// For the points within `reach` pixels of the viewport's center; none if none of them escapes.
    pub fn new(
        dynamics: &Dynamics,
        orbits: &OrbitCache,
        viewport: &Viewport,
        reach: f64,
        limit: u64,
        job: &Job,
    ) -> Result<Option<Self>> {
        let mut references = orbits.references(dynamics, viewport, reach);
        let to_center = references.to_center(viewport);
        let pixels = reach + to_center.norm();
        let axes = viewport.orientation.to_plane();
        let shape = Matrix([axes.x_axis, axes.y_axis]);
        let survey = Survey {
            dynamics,
            departure: match dynamics.plane {
                Plane::Julia { .. } => Departure::Julia,
                Plane::Parameter { perturbation: ORIGIN } => Departure::Critical,
                Plane::Parameter { .. } => Departure::Parameter,
            },
            region: Linear::new(shape, 0).scaled(viewport.pixel() * (pixels / shape.norm())),
            pixels,
            limit,
            job,
        };
        if survey.is_foreseen_inside(viewport.frame.center())? {
            return Ok(None);
        }
        let surveyed = Self::surveyed(&survey, &mut references, to_center);
        // Even a canceled orbit is kept, so that a held key does not start it over and over.
        orbits.keep(&references);
        surveyed
    }

    fn surveyed(
        survey: &Survey,
        references: &mut References,
        to_center: Point,
    ) -> Result<Option<Self>> {
        let dynamics = survey.dynamics;
        let (course, spread) = survey.run(&mut references.first)?;
        if let Ending::Inside = course.ending {
            return Ok(None);
        }
        let last = references.first.points[course.end];
        let is_joining = matches!(course.ending, Ending::Restart) && last.is_near_zero();
        let first = Route::new(dynamics, &references.first, course, survey.c_reach());
        let Some(orbit) = &mut references.critical else {
            return Ok(Some(Self { first, critical: None, to_center }));
        };

        // One step from zero, the offsets are like changes of c.
        let joining = spread.max(last.norm()) * NEAREST_JOINING;
        let raised = (1..dynamics.power).fold(joining, |raised, _| raised * joining);
        let onward = Survey {
            departure: Departure::Parameter,
            region: Linear::IDENTITY.scaled(raised + survey.c_reach()),
            limit: if is_joining { survey.limit } else { 1 },
            ..*survey
        };
        let (mut course, _) = onward.run(orbit)?;
        if !is_joining {
            course.ending = Ending::Restart;
        }
        let critical = Some(Route::new(dynamics, orbit, course, survey.c_reach()));
        Ok(Some(Self { first, critical, to_center }))
    }

    /// The track that pixels set out on, and that of zero.
    pub fn tracks(&self) -> (Track<'_>, Track<'_>) {
        (self.first.track(), self.critical.as_ref().unwrap_or(&self.first).track())
    }

    /// The course that pixels set out on.
    pub fn course(&self) -> &Course {
        &self.first.course
    }

    /// The greatest count that it serves, if a course was cut short by its limit.
    pub fn horizon(&self) -> Option<u64> {
        let courses = std::iter::once(&self.first).chain(&self.critical).map(|route| &route.course);
        let cut = courses.filter(|course| matches!(course.ending, Ending::Limit));
        cut.map(|course| course.end as u64).min()
    }
}
