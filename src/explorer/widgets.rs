//! The parts that panels and dialogs are made of. They know actions, but no keys and no panels.

pub mod file_form;
pub mod form;
pub mod hint;
pub mod picker;
pub mod text;
pub mod text_field;
pub mod theme;

use std::ops::Range;

use super::action::Action;
use crate::terminal::event::Direction;

const PAGE: usize = 10;

/// Where `action` takes the cursor in a list of `count` items, if it is a move along the list.
pub fn moved(cursor: usize, count: usize, action: Action) -> Option<usize> {
    let target = match action {
        Action::Move(Direction::Up) => cursor.saturating_sub(1),
        Action::Move(Direction::Down) => cursor + 1,
        Action::Leap(Direction::Up) => cursor.saturating_sub(PAGE),
        Action::Leap(Direction::Down) => cursor + PAGE,
        Action::Leap(Direction::Left) => 0,
        Action::Leap(Direction::Right) => count,
        _ => return None,
    };
    Some(target.min(count.saturating_sub(1)))
}

/// The first of `count` lines to show in `height` rows, so that `focus` is near the middle.
pub fn first_shown(focus: Range<usize>, count: usize, height: u16) -> usize {
    let height = usize::from(height);
    let above = height.saturating_sub(focus.len()) / 2;
    focus.start.saturating_sub(above).min(count.saturating_sub(height))
}
