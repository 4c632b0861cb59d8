//! Undo and redo.

use std::{collections::VecDeque, mem};

const MAX_STEPS: usize = 500;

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

/// The states before and after the present one, which the caller keeps.
#[derive(Debug)]
pub struct History<T> {
    past: VecDeque<T>,
    future: Vec<T>,
    /// The group that further changes of the same kind would join.
    group: Option<UndoGroup>,
}

impl<T> Default for History<T> {
    fn default() -> Self {
        Self { past: VecDeque::new(), future: Vec::new(), group: None }
    }
}

impl<T> History<T> {
    /// Notes the state that a change has just replaced.
    pub fn record(&mut self, before: T, group: Option<UndoGroup>) {
        self.future.clear();
        if group.is_none() || group != self.group {
            self.past.push_back(before);
        }
        self.group = group;
        if self.past.len() > MAX_STEPS {
            self.past.pop_front();
        }
    }

    /// The state that is `steps` undos before the last one.
    pub fn step_back_mut(&mut self, steps: usize) -> Option<&mut T> {
        self.past.iter_mut().nth_back(steps)
    }

    pub fn end_group(&mut self) {
        self.group = None;
    }

    /// The state before the changes of `group`, if that group is still open.
    pub fn before(&self, group: UndoGroup) -> Option<&T> {
        self.past.back().filter(|_| self.group == Some(group))
    }

    /// Takes back the changes of `group` and leaves nothing to redo, if that group is still open.
    pub fn abandon(&mut self, group: UndoGroup, present: &mut T) {
        if self.group == Some(group) && self.undo(present) {
            self.future.clear();
        }
    }

    pub fn undo(&mut self, present: &mut T) -> bool {
        self.end_group();
        let Some(earlier) = self.past.pop_back() else { return false };
        self.future.push(mem::replace(present, earlier));
        true
    }

    pub fn redo(&mut self, present: &mut T) -> bool {
        let Some(later) = self.future.pop() else { return false };
        self.past.push_back(mem::replace(present, later));
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_one_step() {
        let mut history = History::default();
        let mut present = 3;
        history.record(0, None);
        history.record(1, Some(UndoGroup::Dragging));
        history.record(2, Some(UndoGroup::Dragging));
        assert!(history.undo(&mut present) && present == 1);
        assert!(history.undo(&mut present) && present == 0);
        assert!(!history.undo(&mut present));
        assert!(history.redo(&mut present) && history.redo(&mut present) && present == 3);
    }
}
