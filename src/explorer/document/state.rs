//! One state of the scene being explored, and the edits that keys make to it.

use std::sync::Arc;

use super::grid::{CellGrid, ViewMove};
use crate::{
    error::{Error, Result},
    figure::Detail,
    files::open,
    geometry::{Point, Viewport},
    job::Job,
    measure::Target,
    parameter::{Step, Value, number},
    scene::{Scene, palette},
};

pub const PALETTE_KEY: &str = "style.palette";

/// What zooming does to the depth of a self-similar figure.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DepthMode {
    /// The depth was set by hand, and zooming leaves it alone.
    Pinned,
    /// The depth will follow the zoom, starting from the value that it has at the next zoom.
    Free,
    /// The depth was `base` before the view was magnified `zoomed` times.
    Following { base: i64, zoomed: f64 },
}

/// The scene with what the explorer remembers about it. This is what undo restores.
#[derive(Debug, Clone, PartialEq)]
pub struct SceneState {
    pub scene: Scene,
    pub depth: DepthMode,
    /// Moves that wait for the figure, since a fitted view has no numbers until that is built.
    waiting: Vec<(ViewMove, CellGrid)>,
    /// The grid on which the view was last moved.
    framed_on: Option<CellGrid>,
    /// The scene to return to from its Julia set.
    parent: Option<Box<Scene>>,
    /// The scene as it was opened, before any change.
    opened: Arc<Scene>,
    /// The last list of colors that a named palette took the place of.
    own_palette: Option<String>,
}

impl SceneState {
    pub fn new(scene: Scene) -> Self {
        let mut opened = scene.clone();
        opened.forget_figure();
        Self {
            scene,
            depth: DepthMode::Free,
            waiting: Vec::new(),
            framed_on: None,
            parent: None,
            opened: Arc::new(opened),
            own_palette: None,
        }
    }

    /// The state for a scene from a list. The list's own copy does not keep the figure that is
    /// built, which may be large.
    pub fn listed(scene: &Scene) -> Self {
        let mut scene = scene.clone();
        scene.forget_figure();
        Self::new(scene)
    }

    /// Whether the scene differs from the one that was opened.
    pub fn is_changed(&self) -> bool {
        self.scene != *self.opened
    }

    /// The scene with every move made. This may build the figure.
    pub fn into_scene(mut self, job: &Job) -> Result<Scene> {
        if !self.waiting.is_empty() {
            self.scene = self.scene.framed(job)?;
            self.catch_up();
        }
        Ok(self.as_seen())
    }

    /// The scene with a frame that holds all that was in view when it was last moved, so that a
    /// picture of any shape shows that much.
    pub fn as_seen(&self) -> Scene {
        let mut scene = self.scene.clone();
        if let Some(viewport) = self.framed_on.and_then(|grid| grid.viewport(&scene)) {
            scene.reframe(viewport.frame.clone(), viewport.shown());
        }
        scene
    }

    /// Whether the figure has a depth that can follow the zoom.
    pub fn is_nested(&self) -> bool {
        self.scene.facts().is_ok_and(|facts| facts.nesting.is_some())
            && self.scene.detail_level().is_some()
    }

    /// What measuring is about: one stage once the user has pinned or set it, else the figure.
    pub fn target(&self) -> Target {
        if self.depth == DepthMode::Pinned { Target::Stage } else { Target::Figure }
    }

    /// Sets a value from the text of a form's field.
    pub fn set_text(&mut self, key: &str, text: &str) -> Result<()> {
        if key.starts_with("view.") {
            self.framed_on = None;
        }
        if key == PALETTE_KEY {
            return self.set_palette(text);
        }
        match self.scene.detail().map(Detail::parameter) {
            Ok(detail) if detail.key == key => self.set_detail(detail.parse(text)?),
            _ => open::set(&mut self.scene, key, text),
        }
    }

    /// Sets the palette, and remembers a list of colors that gives way to a named one.
    fn set_palette(&mut self, text: &str) -> Result<()> {
        let before = self.own_colors().map(String::from);
        open::set(&mut self.scene, PALETTE_KEY, text)?;
        if self.has_named_palette() {
            self.own_palette = before;
        }
        Ok(())
    }

    pub fn has_named_palette(&self) -> bool {
        palette::NAMES.contains(&self.scene.palette_name())
    }

    /// The user's own list of colors, whether it is in use or was stepped away from.
    fn own_colors(&self) -> Option<&str> {
        if self.has_named_palette() {
            self.own_palette.as_deref()
        } else {
            Some(self.scene.palette_name())
        }
    }

    /// The palette one step on, in a round of the named ones and then the user's own.
    pub fn next_palette(&self, step: Step) -> String {
        let round: Vec<&str> = palette::NAMES.iter().copied().chain(self.own_colors()).collect();
        let now = round.iter().position(|name| *name == self.scene.palette_name()).unwrap_or(0);
        let ahead = if step == Step::Up { 1 } else { round.len() - 1 };
        round[(now + ahead) % round.len()].into()
    }

    /// Sets the detail by hand, which pins the depth if that changes it.
    pub fn set_detail(&mut self, value: Value) -> Result<()> {
        let before = self.scene.detail_level();
        self.scene.set_detail(value)?;
        if self.scene.detail_level() != before {
            self.depth = DepthMode::Pinned;
        }
        Ok(())
    }

    pub fn step_detail(&mut self, step: Step, auto_level: Option<u64>) -> Result<()> {
        self.depth = DepthMode::Pinned;
        self.scene.step_detail(step, auto_level)
    }

    pub fn fit(&mut self) -> Result<()> {
        if let DepthMode::Following { base, .. } = self.depth {
            self.scene.follow_zoom(base, 1.0)?;
            self.depth = DepthMode::Free;
        }
        self.waiting.clear();
        self.framed_on = None;
        self.scene.view.clear_frame();
        Ok(())
    }

    /// Takes a scene that has a frame of its own in place of this one.
    pub fn jump_to(&mut self, scene: Scene) {
        self.framed_on = None;
        self.scene = scene;
    }

    /// Turns the camera of a 3D scene, and a flat one in its plane, by degrees right and down.
    pub fn turn(&mut self, degrees: Point) {
        let is_3d = self.scene.is_3d();
        let view = &mut self.scene.view;
        if is_3d {
            view.camera.yaw = number::wrapped(view.camera.yaw - degrees.re);
            view.camera.pitch = number::tidied(view.camera.pitch + degrees.im).clamp(-90.0, 90.0);
        } else if degrees.re != 0.0 {
            view.orientation.rotation = number::wrapped(view.orientation.rotation - degrees.re);
        }
    }

    /// Whether [`Self::toggle_julia`] would go back to another scene.
    pub fn has_parent(&self) -> bool {
        self.parent.is_some()
    }

    /// Goes to the Julia set of the point at `aim`, a share of the picture, or back to where that
    /// was opened from.
    pub fn toggle_julia(&mut self, aim: Point, grid: CellGrid) -> Result<()> {
        let (opened, own_palette) = (self.opened.clone(), self.own_palette.clone());
        if let Some(parent) = self.parent.take() {
            *self = Self { opened, own_palette, ..Self::new(*parent) };
            return Ok(());
        }
        let no_julia =
            || Error::new("only escape-time scenes have Julia sets").cure("open mandelbrot");
        // Ask before building the figure: this is the input thread, and only the families that
        // have companions are sure to build at once.
        if !self.scene.facts().is_ok_and(|facts| facts.companion.is_some()) {
            return Err(no_julia());
        }
        self.scene.figure(&Job::default())?;
        self.catch_up();
        let here = self.scene.clone();
        let companion = grid
            .point_at(aim, &here)
            .and_then(|point| here.companion(point))
            .ok_or_else(no_julia)?;
        *self = Self { parent: Some(Box::new(here)), opened, own_palette, ..Self::new(companion) };
        Ok(())
    }

    /// Makes a move now, or queues it until the figure is built.
    pub fn move_view(&mut self, movement: ViewMove, grid: CellGrid) {
        self.waiting.push((movement, grid));
        self.catch_up();
    }

    /// Makes the queued moves, if the view is known by now.
    pub fn catch_up(&mut self) {
        while let Some(&(movement, grid)) = self.waiting.first()
            && let Some(viewport) = grid.viewport(&self.scene)
        {
            self.waiting.remove(0);
            self.framed_on = Some(grid);
            self.apply_move(movement, viewport);
        }
    }

    fn apply_move(&mut self, movement: ViewMove, mut viewport: Viewport) {
        let before = viewport.frame.clone();
        match movement {
            ViewMove::Pan(cells) => viewport.pan(cells),
            ViewMove::Zoom(factor, about) => {
                viewport.zoom(factor, about.unwrap_or(viewport.middle()));
            }
        }
        let factor = (before.height / viewport.frame.height).to_f64();
        self.scene.move_view(before, &viewport);
        if matches!(movement, ViewMove::Zoom(..)) && self.is_nested() {
            self.follow_zoom(factor);
        }
    }

    /// Changes the depth to suit a zoom by `factor`, unless it is pinned.
    fn follow_zoom(&mut self, factor: f64) {
        let (base, zoomed) = match (self.depth, self.scene.detail_level()) {
            (DepthMode::Following { base, zoomed }, _) => (base, zoomed * factor),
            (DepthMode::Free, Some(level)) => (level, factor),
            _ => return,
        };
        self.depth = DepthMode::Following { base, zoomed };
        // A depth that the family refuses is simply not taken.
        let mut deeper = self.scene.clone();
        if deeper.follow_zoom(base, zoomed).is_ok() {
            self.scene = deeper;
        }
    }
}

/// Whether two scenes have the same figure, whatever their view and style.
pub fn same_figure(a: &Scene, b: &Scene) -> bool {
    a.family().name == b.family().name && a.seed() == b.seed() && a.parameters() == b.parameters()
}
