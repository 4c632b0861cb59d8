//! What clicks, drags and the wheel do in each part of the screen.

use ratatui::layout::Position;

use super::{
    Explorer,
    action::Action,
    document::ViewMove,
    history::UndoGroup,
    keymap::{Intent, Mode},
    layout::Sidebar,
    panels::Panel,
    perform::ZOOM_FACTOR,
};
use crate::{
    geometry::point,
    terminal::event::{Direction, Gesture},
};

/// Degrees for each column that the pointer is dragged; a row is twice as far.
const TURN_PER_COLUMN: f64 = 3.0;

impl Explorer {
    /// Acts on the mouse over the picture, and turns any other use of it into an intent.
    pub(super) fn handle_mouse(&mut self, gesture: Gesture, at: Position) -> Option<Intent> {
        let layout = self.layout();
        let is_free = self.dialog.is_none() && self.mode() == Mode::Commands;
        let is_on_picture = is_free && layout.picture.contains(at) && !self.shows_data();
        let within = point(
            f64::from(at.x) - f64::from(layout.picture.x),
            f64::from(at.y) - f64::from(layout.picture.y),
        );
        match gesture {
            Gesture::Release => {
                self.drag_position.take()?;
                self.document.end_group();
            }
            Gesture::Drag | Gesture::OtherDrag => self.drag(gesture, at),
            Gesture::Press if is_on_picture => {
                self.drag_position = Some(at);
                self.leave_sidebar();
            }
            Gesture::WheelUp | Gesture::WheelDown if is_on_picture => {
                let factor =
                    if gesture == Gesture::WheelUp { ZOOM_FACTOR } else { ZOOM_FACTOR.recip() };
                self.move_view(None, ViewMove::Zoom(factor, Some(within + point(0.5, 0.5))));
            }
            Gesture::Press if is_free && layout.tabs.contains(at) => {
                self.focus_on(Panel::at(at, layout.tabs)?);
            }
            _ if self.dialog.is_none() && !layout.panel.contains(at) => {}
            _ => {
                if self.dialog.is_none() {
                    self.sidebar = Sidebar::Focused;
                }
                return Some(match gesture {
                    Gesture::WheelUp => Intent::Act(Action::Move(Direction::Up)),
                    Gesture::WheelDown => Intent::Act(Action::Move(Direction::Down)),
                    _ => Intent::Click(at, layout.panel),
                });
            }
        }
        None
    }

    fn drag(&mut self, gesture: Gesture, to: Position) {
        let Some(from) = self.drag_position else { return };
        self.drag_position = Some(to);
        let right = f64::from(to.x) - f64::from(from.x);
        let down = f64::from(to.y) - f64::from(from.y);
        if gesture == Gesture::Drag {
            self.move_view(Some(UndoGroup::Dragging), ViewMove::Pan(point(-right, -down)));
        } else {
            self.turn(Some(UndoGroup::Dragging), point(right, 2.0 * down) * TURN_PER_COLUMN);
        }
    }
}
