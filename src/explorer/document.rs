//! The scene being explored, with its undo history.

mod grid;
mod state;

use std::{collections::VecDeque, mem};

pub use self::{
    grid::{CellGrid, MIDDLE, ViewMove},
    state::{DepthMode, PALETTE_KEY, SceneState, same_figure},
};
use crate::{error::Result, scene::Scene};

const MAX_UNDO_STEPS: usize = 500;
/// Undo steps older than this give up their cached figures, which may be large.
const STEPS_KEPT_BUILT: usize = 4;

/// A kind of change that comes in bursts. Consecutive changes of one kind are undone together.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UndoGroup {
    /// Moving through the gallery.
    Browsing,
    /// Looking through the entries of a file.
    Peeking,
    Typing,
    Dragging,
    /// The steps of the autopilot.
    Diving,
}

/// The present [`SceneState`], and the states before and after it.
pub struct Document {
    state: SceneState,
    past: VecDeque<SceneState>,
    future: Vec<SceneState>,
    /// The group that further changes of the same kind would join.
    group: Option<UndoGroup>,
}

impl Document {
    pub fn new(state: SceneState) -> Self {
        Self { state, past: VecDeque::new(), future: Vec::new(), group: None }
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

    /// Makes the moves that were waiting, if they now can be made.
    pub fn catch_up(&mut self) {
        self.state.catch_up();
    }

    /// Goes to `next` as one undo step, or as more of the step that `group` has begun.
    pub fn replace(&mut self, group: Option<UndoGroup>, next: SceneState) {
        if next == self.state {
            return;
        }
        let before = mem::replace(&mut self.state, next);
        if group.is_none() || group != self.group {
            self.past.push_back(before);
        }
        self.group = group;
        self.future.clear();
        if self.past.len() > MAX_UNDO_STEPS {
            self.past.pop_front();
        }
        if let Some(old) = self.past.iter_mut().nth_back(STEPS_KEPT_BUILT) {
            old.scene.forget_figure();
        }
    }

    pub fn end_group(&mut self) {
        self.group = None;
    }

    /// The state before the changes of `group`, if that group is still open.
    pub fn before(&self, group: UndoGroup) -> Option<&SceneState> {
        self.past.back().filter(|_| self.group == Some(group))
    }

    /// Takes back the changes of `group` and leaves nothing to redo, if that group is still open.
    pub fn abandon(&mut self, group: UndoGroup) {
        if self.group == Some(group) && self.undo() {
            self.future.clear();
        }
    }

    /// Goes back one step, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        self.end_group();
        let Some(earlier) = self.past.pop_back() else { return false };
        self.future.push(mem::replace(&mut self.state, earlier));
        true
    }

    /// Goes forward one step, and says whether there was one.
    pub fn redo(&mut self) -> bool {
        let Some(later) = self.future.pop() else { return false };
        self.past.push_back(mem::replace(&mut self.state, later));
        true
    }
}
