//! What clicks, drags and the wheel do in each part of the screen.

use std::time::{Duration, Instant};

use ratatui::layout::Position;

use super::{
    Explorer,
    action::Action,
    document::ViewMove,
    history::UndoGroup,
    intent::{Intent, Mode},
    layout::Sidebar,
    perform::ZOOM_FACTOR,
    tabs::Panel,
    widgets::form::stepper_arrow,
};
use crate::{
    geometry::{Bounds, Point, point},
    terminal::event::{Direction, Gesture},
};

/// Degrees for each column that the pointer is dragged; a row is twice as far.
const TURN_PER_COLUMN: f64 = 3.0;
/// The longest time between the two presses of a double click.
const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(500);
/// A box that spans fewer columns and rows than this together is taken for a slip of the hand.
const MIN_BOX_SPAN: u16 = 3;

/// What the mouse has been doing on the picture.
#[derive(Debug, Default)]
pub struct Pointer {
    /// Present while a button is held.
    drag: Option<Drag>,
    /// Where and when a button last went down, unless it has been dragged since.
    last_press: Option<(Position, Instant)>,
}

/// A drag that is under way.
#[derive(Debug, Clone, Copy)]
struct Drag {
    start: Position,
    latest: Position,
    /// Whether it draws a box to zoom into.
    is_box: bool,
}

impl Pointer {
    /// Forgets the drag, so that releasing the button does nothing. Says whether it drew a box.
    pub fn drop_box(&mut self) -> bool {
        self.drag.take_if(|drag| drag.is_box).is_some()
    }
}

impl Explorer {
    /// Acts on the mouse over the picture, and turns any other use of it into an intent.
    pub(super) fn handle_mouse(&mut self, gesture: Gesture, at: Position) -> Option<Intent> {
        let layout = self.layout();
        let is_free = self.dialog.is_none() && self.mode() == Mode::Commands;
        let is_on_picture = is_free && layout.picture.contains(at) && !self.shows_data();
        match gesture {
            Gesture::Release => self.release(),
            Gesture::Drag | Gesture::OtherDrag => self.drag(gesture, at),
            Gesture::Press if is_on_picture => self.press(at),
            Gesture::WheelUp | Gesture::WheelDown if is_on_picture => {
                let factor =
                    if gesture == Gesture::WheelUp { ZOOM_FACTOR } else { ZOOM_FACTOR.recip() };
                self.move_view(None, ViewMove::Zoom(factor, Some(self.in_picture(at))));
            }
            Gesture::Press if is_free && layout.tabs.contains(at) => {
                self.focus_on(Panel::at(at, layout.tabs)?);
            }
            Gesture::Press if layout.hints.contains(at) => {
                return self.hinted_action(at.x).map(Intent::Act);
            }
            Gesture::Press if let Some(direction) = self.stepper_at(at) => {
                return Some(Intent::Act(Action::Move(direction)));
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

    /// The way that a stepper's arrow points, if the sidebar shows one at or beside `at`. Reading
    /// that off the screen serves every form, wherever it is placed and however it is scrolled.
    fn stepper_at(&self, at: Position) -> Option<Direction> {
        let panel = self.layout().panel;
        // The first column holds the cursor's marker, which looks like such an arrow.
        if !panel.contains(at) || at.x <= panel.x + 1 {
            return None;
        }
        let cells = self.draw().cells;
        (at.x - 1..=at.x + 1).find_map(|x| stepper_arrow(cells.cell((x, at.y))?.symbol()))
    }

    fn press(&mut self, at: Position) {
        self.leave_sidebar();
        let place = self.grid().to_share(self.in_picture(at));
        let earlier = self.steering.pointer.last_press.take();
        if earlier.is_some_and(|(there, then)| there == at && then.elapsed() < DOUBLE_CLICK_TIME) {
            return self.center_on(None, place);
        }
        self.steering.pointer = Pointer {
            drag: Some(Drag { start: at, latest: at, is_box: false }),
            last_press: Some((at, Instant::now())),
        };
        if let Some(crosshair) = &mut self.steering.crosshair {
            *crosshair = place;
        }
    }

    fn drag(&mut self, gesture: Gesture, to: Position) {
        let Some(drag) = self.steering.pointer.drag else { return };
        let is_box = gesture == Gesture::Drag && self.is_aiming();
        self.steering.pointer =
            Pointer { drag: Some(Drag { latest: to, is_box, ..drag }), last_press: None };
        let moved = self.in_picture(to) - self.in_picture(drag.latest);
        if gesture == Gesture::OtherDrag {
            let degrees = point(moved.re, 2.0 * moved.im) * TURN_PER_COLUMN;
            self.turn(Some(UndoGroup::Dragging), degrees);
        } else if !is_box {
            self.move_view(Some(UndoGroup::Dragging), ViewMove::Pan(-moved));
        }
    }

    fn release(&mut self) {
        if let Some(bounds) = self.dragged_box() {
            let group = Some(UndoGroup::Dragging);
            self.center_on(group, bounds.center());
            self.move_view(group, ViewMove::Zoom(bounds.longer_side().recip(), None));
        }
        if self.steering.pointer.drag.take().is_some() {
            self.document.end_group();
        }
    }

    /// The box that is being dragged out, in shares of the picture.
    pub(super) fn dragged_box(&self) -> Option<Bounds> {
        let Drag { start, latest, .. } = self.steering.pointer.drag.filter(|drag| drag.is_box)?;
        if start.x.abs_diff(latest.x) + start.y.abs_diff(latest.y) < MIN_BOX_SPAN {
            return None;
        }
        let corner = |at: Position| {
            let place = self.grid().to_share(self.in_picture(at));
            point(place.re.clamp(0.0, 1.0), place.im.clamp(0.0, 1.0))
        };
        let bounds = Bounds::of([corner(start), corner(latest)]);
        (bounds.longer_side() > 0.0).then_some(bounds)
    }

    /// The center of the cell `at`, in columns and rows from the picture's top left corner.
    fn in_picture(&self, at: Position) -> Point {
        let picture = self.layout().picture;
        let offset = |cell: u16, edge: u16| f64::from(cell) - f64::from(edge) + 0.5;
        point(offset(at.x, picture.x), offset(at.y, picture.y))
    }
}
