//! What every part of the explorer may know of the rest.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{
    document::{CellGrid, SceneState, UndoGroup, ViewMove},
    effect::Effect,
    figure_kind::FigureKind,
    playback::Playback,
    proof::Proof,
    tabs::Panel,
    worker::Wake,
};
use crate::{geometry::Viewport, scene::Scene, terminal::capabilities::Capabilities};

/// The power of ten below which double precision cannot tell neighboring cells apart.
const DOUBLE_PRECISION: f64 = -15.0;

/// A copy of the shared state at one moment. It is cheap, since copies of a scene share its figure.
pub struct Context {
    pub state: SceneState,
    pub playback: Option<Playback>,
    pub capabilities: Capabilities,
    /// The picture's area on the screen.
    pub picture: Rect,
    /// The panel that has the focus, if the picture does not.
    pub focused_panel: Option<Panel>,
    /// Whether an image or a series from a file is shown instead of the scene.
    pub shows_data: bool,
    pub preview: PreviewStatus,
    /// The page of the file to be exported, while that takes the place of the picture.
    pub proof: Option<Arc<Proof>>,
    /// Whether a playback or a dive is running.
    pub is_animated: bool,
    pub wake: Wake,
}

/// How far the picture in cells has come. Other work waits for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PreviewStatus {
    pub is_busy: bool,
    pub has_failed: bool,
    /// None until the figure is built.
    pub figure_kind: Option<FigureKind>,
}

impl Context {
    pub fn scene(&self) -> &Scene {
        &self.state.scene
    }

    /// The scene to draw, which differs during a playback, and the share of it to draw.
    pub fn stage(&self) -> (Scene, f64) {
        match &self.playback {
            Some(playback) => playback.stage(self.scene()),
            None => (self.scene().clone(), 1.0),
        }
    }

    pub fn grid(&self) -> CellGrid {
        CellGrid { cells: self.picture.as_size(), cell_aspect: self.capabilities.cell_aspect.value }
    }

    /// The view with a cell for a pixel, once it is known.
    pub fn viewport(&self) -> Option<Viewport> {
        self.grid().viewport(self.scene())
    }

    /// Whether the view is so deep that double precision cannot tell its cells apart.
    pub fn is_past_doubles(&self) -> bool {
        self.viewport().is_some_and(|viewport| viewport.pixel().log10() < DOUBLE_PRECISION)
    }

    pub fn has_orbits(&self) -> bool {
        self.scene().recipe().is_ok_and(|recipe| recipe.orbits().is_some())
    }

    /// A word such as "Julia", if each point of the figure stands for another figure.
    pub fn companion_per_point(&self) -> Option<&'static str> {
        self.scene().facts().ok()?.companion_per_point()
    }

    /// The effect that makes `edit` to the scene.
    pub fn edited(&self, group: Option<UndoGroup>, edit: &dyn Fn(&mut SceneState)) -> Effect {
        let mut next = Box::new(self.state.clone());
        edit(&mut next);
        Effect::Change(group, next)
    }

    /// The effect that pans or zooms the view.
    pub fn moved(&self, group: Option<UndoGroup>, movement: ViewMove) -> Effect {
        self.edited(group, &|state| state.move_view(movement, self.grid()))
    }
}
