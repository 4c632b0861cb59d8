//! Diving toward detail, one step for each finished picture.

use std::time::{Duration, Instant};

use super::{MIDDLE, detail::DetailMap};
use crate::{
    explorer::{
        Explorer,
        action::Action,
        bindings::key_of,
        document::{DepthMode, ViewMove},
        history::UndoGroup,
    },
    geometry::Point,
};

/// How long each finished picture is shown before the next step.
const PAUSE: Duration = Duration::from_millis(70);
const ZOOM_FACTOR: f64 = 1.15;
/// The share of its way to the middle that the target goes at each step.
const CENTERING: f64 = 0.15;
/// How far a figure is magnified if zooming adds no detail to it.
const MAX_FINITE_MAGNIFICATION: f64 = 20.0;

/// A dive that is under way.
pub struct Autopilot {
    /// Where it is heading, as a share of the picture's width and height.
    target: Point,
    /// Whether it has taken a step, and so left something to undo.
    has_moved: bool,
    /// When to take the next step; `None` until the picture is finished.
    pub due: Option<Instant>,
}

impl Explorer {
    /// Starts a dive toward the detail that is nearest to the crosshair, or else to the middle.
    pub(in crate::explorer) fn start_dive(&mut self) {
        let target = self.steering.crosshair.take().unwrap_or(MIDDLE);
        self.steering.autopilot = Some(Autopilot { target, has_moved: false, due: None });
        self.playback = None;
        self.leave_sidebar();
        self.document.end_group();
    }

    /// Ends the dive, and says whether there was one.
    pub(in crate::explorer) fn stop_dive(&mut self) -> bool {
        let was_diving = self.steering.autopilot.take().is_some();
        if was_diving {
            self.document.end_group();
        }
        was_diving
    }

    /// Takes the next step if it is time, and says whether it did. The picture must be finished.
    pub(in crate::explorer) fn advance_dive(&mut self, now: Instant) -> bool {
        let Some(autopilot) = &mut self.steering.autopilot else { return false };
        if now < *autopilot.due.get_or_insert(now + PAUSE) {
            return false;
        }
        let heading = autopilot.target;
        if !self.next_target(heading).is_some_and(|target| self.dive_toward(target)) {
            if self.steering.autopilot.as_ref().is_some_and(|autopilot| autopilot.has_moved) {
                self.note(format!("The dive can go no deeper. {} returns.", key_of(Action::Undo)));
            } else {
                self.note("There is no finer detail in view to dive into.");
            }
            self.stop_dive();
        }
        true
    }

    /// The detail near `heading`. There is none once the picture has failed or reached a limit.
    fn next_target(&self, heading: Point) -> Option<Point> {
        let picture = self.preview.picture()?;
        let is_exhausted =
            !self.has_endless_detail() && picture.magnification.to_f64() > MAX_FINITE_MAGNIFICATION;
        if is_exhausted || picture.notice.is_some() || self.preview.failure().is_some() {
            return None;
        }
        let map = DetailMap::of(picture, &self.document.scene().style());
        map.eye_near(heading).or_else(|| map.richest_near(heading))
    }

    /// Whether zooming keeps bringing out finer detail.
    fn has_endless_detail(&self) -> bool {
        let state = self.document.state();
        if state.is_nested() {
            return state.depth != DepthMode::Pinned;
        }
        state.scene.recipe().is_ok_and(|recipe| recipe.magnifiable().is_some())
    }

    /// Zooms one step, and says whether the view could still be magnified.
    fn dive_toward(&mut self, target: Point) -> bool {
        let grid = self.grid();
        let group = Some(UndoGroup::Diving);
        let before = self.document.scene().view.height;
        let drift = (target - MIDDLE) * CENTERING;
        let target = target - drift;
        // The zoom comes last, so that the pan leaves no anchor in the scene.
        self.move_view(group, ViewMove::Pan(grid.to_cells(drift)));
        self.move_view(group, ViewMove::Zoom(ZOOM_FACTOR, Some(grid.to_cells(target))));
        self.steering.autopilot = Some(Autopilot { target, has_moved: true, due: None });
        self.document.scene().view.height != before
    }
}
