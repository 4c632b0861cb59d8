//! The scene being explored, with its undo history.

mod grid;
mod state;

pub use self::{
    grid::{CellGrid, MIDDLE, ViewMove},
    state::{DepthMode, SceneState, same_figure},
};
use super::history::{History, UndoGroup};
use crate::{error::Result, scene::Scene};

/// Undo steps older than this give up their cached figures, which may be large.
const STEPS_KEPT_BUILT: usize = 4;

/// The present [`SceneState`] together with its undo history.
pub struct Document {
    state: SceneState,
    history: History<SceneState>,
}

impl Document {
    pub fn new(state: SceneState) -> Self {
        Self { state, history: History::default() }
    }

    pub fn state(&self) -> &SceneState {
        &self.state
    }

    pub fn scene(&self) -> &Scene {
        &self.state.scene
    }

    /// Makes one undoable change. If it fails, nothing has changed.
    pub fn change(
        &mut self,
        group: Option<UndoGroup>,
        edit: impl FnOnce(&mut SceneState) -> Result<()>,
    ) -> Result<()> {
        let mut next = self.state.clone();
        edit(&mut next)?;
        self.replace(group, next);
        Ok(())
    }

    /// Makes one undoable change that cannot fail.
    pub fn edit(&mut self, group: Option<UndoGroup>, edit: impl FnOnce(&mut SceneState)) {
        let mut next = self.state.clone();
        edit(&mut next);
        self.replace(group, next);
    }

    pub fn replace(&mut self, group: Option<UndoGroup>, next: SceneState) {
        if next != self.state {
            let before = std::mem::replace(&mut self.state, next);
            self.history.record(before, group);
            if let Some(old) = self.history.step_back_mut(STEPS_KEPT_BUILT) {
                old.scene.forget_figure();
            }
        }
    }

    /// Makes the moves that were waiting, if they now can be made.
    pub fn catch_up(&mut self) {
        self.state.catch_up();
    }

    pub fn end_group(&mut self) {
        self.history.end_group();
    }

    /// The state before the changes of `group`, if that group is still open.
    pub fn before(&self, group: UndoGroup) -> Option<&SceneState> {
        self.history.before(group)
    }

    /// Takes back the changes of `group` and leaves nothing to redo, if that group is still open.
    pub fn abandon(&mut self, group: UndoGroup) {
        self.history.abandon(group, &mut self.state);
    }

    pub fn undo(&mut self) -> bool {
        self.history.undo(&mut self.state)
    }

    pub fn redo(&mut self) -> bool {
        self.history.redo(&mut self.state)
    }
}
