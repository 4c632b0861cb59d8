//! Diving toward detail, one step for each finished picture.

use std::time::{Duration, Instant};

use super::detail::DetailMap;
use crate::{
    explorer::{
        action::Action,
        bindings::key_of,
        context::Context,
        document::{DepthMode, MIDDLE, SceneState, UndoGroup, ViewMove},
        effect::Effect,
    },
    geometry::Point,
    render::Picture,
};

/// How long each finished picture is shown before the next step.
const PAUSE: Duration = Duration::from_millis(70);
const ZOOM_PER_STEP: f64 = 1.15;
/// The share of its way to the middle that the target goes at each step.
const CENTERING: f64 = 0.15;
/// How far a figure is magnified if zooming adds no detail to it.
const MAX_FINITE_MAGNIFICATION: f64 = 20.0;

/// A dive that is under way.
pub struct Autopilot {
    /// Where the dive is heading, as a share of the picture's width and height.
    target: Point,
    /// Whether the dive has taken a step, and so left something to undo.
    has_moved: bool,
    /// Whether the last step found no detail, or could not magnify the view.
    is_stuck: bool,
    /// When to take the next step; `None` until the picture is finished.
    due: Option<Instant>,
}

impl Autopilot {
    pub fn new(target: Point) -> Self {
        Self { target, has_moved: false, is_stuck: false, due: None }
    }

    /// When to call [`Self::advance`]. A dive that has yet to begin its pause is due to do so now.
    pub fn due(&self) -> Instant {
        self.due.unwrap_or_else(Instant::now)
    }

    /// Zooms one step toward the detail in the finished `picture`, if the pause is over.
    pub fn advance(
        &mut self,
        now: Instant,
        picture: Option<&Picture>,
        context: &Context,
    ) -> Vec<Effect> {
        if now < *self.due.get_or_insert(now + PAUSE) {
            return Vec::new();
        }
        let Some(detail) = picture.and_then(|picture| self.detail_ahead(picture, context)) else {
            self.is_stuck = true;
            return Vec::new();
        };
        let drift = (detail - MIDDLE) * CENTERING;
        let target = detail - drift;
        let grid = context.grid();
        let mut next = Box::new(context.state.clone());
        // The zoom comes last, so that the pan leaves no anchor in the scene.
        next.move_view(ViewMove::Pan(grid.to_cells(drift)), grid);
        next.move_view(ViewMove::Zoom(ZOOM_PER_STEP, Some(grid.to_cells(target))), grid);
        let is_stuck = next.scene.view.height == context.scene().view.height;
        *self = Self { target, has_moved: true, is_stuck, due: None };
        vec![Effect::Change(Some(UndoGroup::Diving), next)]
    }

    /// What to tell the person, if the dive cannot go on.
    pub fn reason_to_stop(&self) -> Option<String> {
        match (self.is_stuck, self.has_moved) {
            (false, _) => None,
            (true, true) => {
                Some(format!("The dive can go no deeper. {} returns.", key_of(Action::Undo)))
            }
            (true, false) => Some("There is no finer detail in view to dive into.".into()),
        }
    }

    /// The detail near the target. There is none once the picture has failed or reached a limit.
    fn detail_ahead(&self, picture: &Picture, context: &Context) -> Option<Point> {
        let is_exhausted = !has_endless_detail(&context.state)
            && picture.magnification.to_f64() > MAX_FINITE_MAGNIFICATION;
        if is_exhausted || picture.notice.is_some() || context.preview.has_failed {
            return None;
        }
        let map = DetailMap::of(picture, &context.scene().style());
        map.eye_near(self.target).or_else(|| map.richest_near(self.target))
    }
}

/// Whether zooming keeps bringing out finer detail.
fn has_endless_detail(state: &SceneState) -> bool {
    if state.is_nested() {
        return state.depth != DepthMode::Pinned;
    }
    state.scene.recipe().is_ok_and(|recipe| recipe.magnifiable().is_some())
}
