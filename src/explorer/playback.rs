//! Watching a figure grow.

use std::time::{Duration, Instant};

use super::document::same_figure;
use crate::{
    error::{Error, Result},
    figure::{Detail, abilities::Depths},
    geometry::Size,
    parameter::{Kind, Value},
    scene::Scene,
};

const LENGTH: Duration = Duration::from_secs(6);
const MAX_STAGE_TIME: Duration = Duration::from_millis(700);
const GRADUAL_STEPS: u32 = 120;

/// An animation of a figure's growth, which leaves the scene itself unchanged.
#[derive(Clone)]
pub struct Playback {
    /// The figure in full.
    scene: Scene,
    mode: GrowthMode,
    step: u32,
    steps: u32,
    /// When to take the next step; `None` while paused.
    due: Option<Instant>,
}

/// How the figure grows from one step to the next.
#[derive(Clone, Copy)]
enum GrowthMode {
    /// Through the values of the detail parameter, from the given value up.
    Stages(i64),
    /// By drawing an ever larger share of the finished figure.
    Gradual,
}

impl Playback {
    pub fn new(scene: &Scene) -> Result<Self> {
        let detail = scene.detail()?;
        let first_drawn = scene.recipe()?.depths().map_or(0, Depths::first_drawn) as i64;
        let (mode, steps) = match (detail, &detail.parameter().kind, scene.detail_level()) {
            (Detail::Gradual(_), ..) => (GrowthMode::Gradual, GRADUAL_STEPS),
            (Detail::Stages(_), Kind::Integer(range), Some(level))
                if let Some(first) = (first_drawn.max(*range.start())..level)
                    .find(|&n| Self::at_level(scene, n).is_some()) =>
            {
                (GrowthMode::Stages(first), (level - first) as u32)
            }
            _ => {
                return Err(Error::new("this figure has no growth to play")
                    .cure("try a curve, a chaos game or a cluster"));
            }
        };
        let mut playback = Self { scene: scene.clone(), mode, step: 0, steps, due: None };
        playback.toggle();
        Ok(playback)
    }

    pub fn is_of(&self, scene: &Scene) -> bool {
        same_figure(&self.scene, scene)
    }

    /// Pauses, or plays on.
    pub fn toggle(&mut self) {
        self.due = match self.due {
            Some(_) => None,
            None => Some(self.next_due()),
        };
    }

    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    /// Takes the next step if it is time, and ends at the whole figure. Says whether it did.
    pub fn advance(slot: &mut Option<Self>) -> bool {
        let is_due = |playback: &&mut Self| playback.due.is_some_and(|due| due <= Instant::now());
        let Some(playback) = slot.as_mut().filter(is_due) else { return false };
        playback.step += 1;
        playback.due = Some(playback.next_due());
        if playback.step >= playback.steps {
            *slot = None;
        }
        true
    }

    /// The scene to draw now, and how much of it.
    pub fn stage(&self, scene: &Scene) -> (Scene, f64) {
        let mut stage = scene.clone();
        let GrowthMode::Stages(first) = self.mode else { return (stage, self.growth()) };
        // Every stage is seen in the frame of the last.
        if let Some(viewport) = scene.known_viewport(Size::FULL_HD, 1.0) {
            stage.view.set_frame(viewport.frame);
        }
        (Self::at_level(&stage, first + i64::from(self.step)).unwrap_or(stage), 1.0)
    }

    /// The depth on screen, if growth by stages is paused.
    pub fn paused_stage(&self) -> Option<i64> {
        let GrowthMode::Stages(first) = self.mode else { return None };
        self.due.is_none().then_some(first + i64::from(self.step))
    }

    fn at_level(scene: &Scene, level: i64) -> Option<Scene> {
        let mut stage = scene.clone();
        stage.set_detail(Value::Integer(level)).ok()?;
        Some(stage)
    }

    pub fn status(&self) -> String {
        let verb = if self.due.is_some() { "playing" } else { "paused" };
        match self.mode {
            GrowthMode::Stages(first) => {
                format!(
                    "{verb} {} of {}",
                    first + i64::from(self.step),
                    first + i64::from(self.steps)
                )
            }
            GrowthMode::Gradual => format!("{verb} {:.0}%", 100.0 * self.growth()),
        }
    }

    /// The share of the figure to draw. It rises slowly at first, while single points still show.
    fn growth(&self) -> f64 {
        (f64::from(self.step + 1) / f64::from(self.steps + 1)).powi(3)
    }

    fn next_due(&self) -> Instant {
        Instant::now() + (LENGTH / self.steps).min(MAX_STAGE_TIME)
    }
}
