//! What clicks, drags and the wheel do on the picture.

use std::time::{Duration, Instant};

use ratatui::layout::{Position, Rect};

use super::ZOOM_FACTOR;
use crate::{
    explorer::{
        context::Context,
        document::{UndoGroup, ViewMove},
        effect::Effect,
    },
    geometry::{Bounds, Point, point},
    terminal::event::Gesture,
};

/// Degrees for each column that the pointer is dragged; a row is twice as far.
const TURN_PER_COLUMN: f64 = 3.0;
/// The longest time between the two presses of a double click.
const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(500);
/// A box that spans fewer columns and rows than this together is taken for a slip of the hand.
const MIN_BOX_SPAN: u16 = 3;
/// A whole drag is undone at once.
const DRAGGING: Option<UndoGroup> = Some(UndoGroup::Dragging);

/// What the mouse has been doing on the picture.
#[derive(Debug, Default)]
pub struct Pointer {
    /// The drag, for as long as a button is held.
    drag: Option<Drag>,
    /// Where and when a button last went down, unless it has been dragged since.
    last_press: Option<(Position, Instant)>,
}

/// A drag that is under way.
#[derive(Debug, Clone, Copy)]
struct Drag {
    start: Position,
    latest: Position,
    /// Whether the drag draws a box to zoom into.
    is_box: bool,
}

impl Pointer {
    /// Acts on a gesture. While the `crosshair` is shown, a press moves it and a drag draws a box.
    pub fn handle(
        &mut self,
        gesture: Gesture,
        at: Position,
        crosshair: Option<&mut Point>,
        context: &Context,
    ) -> Vec<Effect> {
        let cell = in_picture(at, context.picture);
        let zoom = |factor| vec![context.moved(None, ViewMove::Zoom(factor, Some(cell)))];
        match gesture {
            Gesture::Press => self.press(at, crosshair, context),
            Gesture::Drag if crosshair.is_some() => {
                self.drag_to(at, true);
                Vec::new()
            }
            Gesture::Drag | Gesture::OtherDrag => {
                let Some(from) = self.drag_to(at, false) else { return Vec::new() };
                let moved = cell - in_picture(from, context.picture);
                if gesture == Gesture::Drag {
                    return vec![context.moved(DRAGGING, ViewMove::Pan(-moved))];
                }
                let degrees = point(moved.re, 2.0 * moved.im) * TURN_PER_COLUMN;
                vec![context.edited(DRAGGING, &|state| state.turn(degrees))]
            }
            Gesture::Release => self.release(context),
            Gesture::WheelUp => zoom(ZOOM_FACTOR),
            Gesture::WheelDown => zoom(ZOOM_FACTOR.recip()),
        }
    }

    fn press(
        &mut self,
        at: Position,
        crosshair: Option<&mut Point>,
        context: &Context,
    ) -> Vec<Effect> {
        let place = context.grid().to_share(in_picture(at, context.picture));
        let earlier = self.last_press.take();
        if earlier.is_some_and(|(there, then)| there == at && then.elapsed() < DOUBLE_CLICK_TIME) {
            let centered = context.moved(None, context.grid().centering(place));
            return vec![Effect::FocusPicture, centered, Effect::CenterCrosshair];
        }
        self.drag = Some(Drag { start: at, latest: at, is_box: false });
        self.last_press = Some((at, Instant::now()));
        if let Some(crosshair) = crosshair {
            *crosshair = place;
        }
        vec![Effect::FocusPicture]
    }

    /// Extends the drag, and returns where the pointer was before. `None` if no drag has begun.
    fn drag_to(&mut self, to: Position, is_box: bool) -> Option<Position> {
        let drag = self.drag?;
        *self = Self { drag: Some(Drag { latest: to, is_box, ..drag }), last_press: None };
        Some(drag.latest)
    }

    fn release(&mut self, context: &Context) -> Vec<Effect> {
        let mut effects = Vec::new();
        if let Some(bounds) = self.dragged_box(context) {
            let grid = context.grid();
            effects.push(context.edited(DRAGGING, &|state| {
                state.move_view(grid.centering(bounds.center()), grid);
                state.move_view(ViewMove::Zoom(bounds.longer_side().recip(), None), grid);
            }));
            effects.push(Effect::CenterCrosshair);
        }
        if self.drag.take().is_some() {
            effects.push(Effect::EndUndoGroup);
        }
        effects
    }

    /// Forgets a drag that draws a box, so that releasing the button does nothing. Says whether
    /// there was one.
    pub fn drop_box(&mut self) -> bool {
        self.drag.take_if(|drag| drag.is_box).is_some()
    }

    /// The box that is being dragged out, in shares of the picture.
    pub fn dragged_box(&self, context: &Context) -> Option<Bounds> {
        let Drag { start, latest, .. } = self.drag.filter(|drag| drag.is_box)?;
        if start.x.abs_diff(latest.x) + start.y.abs_diff(latest.y) < MIN_BOX_SPAN {
            return None;
        }
        let corner = |at: Position| {
            let place = context.grid().to_share(in_picture(at, context.picture));
            point(place.re.clamp(0.0, 1.0), place.im.clamp(0.0, 1.0))
        };
        let bounds = Bounds::of([corner(start), corner(latest)]);
        (bounds.longer_side() > 0.0).then_some(bounds)
    }
}

/// The center of the cell `at`, in columns and rows from the top left corner of `picture`.
fn in_picture(at: Position, picture: Rect) -> Point {
    let offset = |cell: u16, edge: u16| f64::from(cell) - f64::from(edge) + 0.5;
    point(offset(at.x, picture.x), offset(at.y, picture.y))
}
