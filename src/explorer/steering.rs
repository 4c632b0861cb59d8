//! Moving through the picture by keys, mouse or autopilot, and aiming at a point of it.
//!
//! The crosshair is a place on the screen and not in the plane, so it works alike at any depth.

mod autopilot;
mod detail;
mod inset;
mod marks;
mod pointer;

use std::time::Instant;

use ratatui::layout::Position;

use self::{autopilot::Autopilot, inset::InsetPreview, pointer::Pointer};
use super::{
    action::Action,
    background::BackgroundWork,
    bindings::key_of,
    context::Context,
    document::{MIDDLE, ViewMove},
    effect::Effect,
    overlay::Overlay,
    tabs::Panel,
};
use crate::{
    error::{Error, Result},
    geometry::{Point, point},
    parameter::Step,
    render::Picture,
    terminal::event::{Direction, Gesture},
};

/// How much one key or one notch of the wheel magnifies.
const ZOOM_FACTOR: f64 = 1.5;
/// The shares of the picture by which a pan and a far pan move it.
const PAN: f64 = 1.0 / 20.0;
const FAR_PAN: f64 = 1.0 / 2.0;
const TURN_DEGREES: f64 = 10.0;
/// The crosshair's usual step, in columns and rows.
const CROSSHAIR_STEP: Point = point(2.0, 1.0);
/// The crosshair's fine step, which is one dot of braille.
const FINE_STEP: Point = point(0.5, 0.25);

/// The state of the crosshair, the mouse and the autopilot.
#[derive(Default)]
pub struct Steering {
    /// Where the crosshair is while it is shown, as a share of the picture's width and height.
    crosshair: Option<Point>,
    shows_inset: bool,
    shows_orbit: bool,
    inset: Option<InsetPreview>,
    pointer: Pointer,
    autopilot: Option<Autopilot>,
}

impl Steering {
    pub fn is_aiming(&self) -> bool {
        self.crosshair.is_some()
    }

    /// Where the crosshair is, or else the middle, as a share of the picture.
    pub fn aim(&self) -> Point {
        self.crosshair.unwrap_or(MIDDLE)
    }

    /// The point of the plane under the crosshair, to double precision.
    pub fn aimed_point(&self, context: &Context) -> Option<Point> {
        context.grid().point_at(self.crosshair?, context.scene())
    }

    /// Moves the crosshair if it is shown, and otherwise pans.
    pub fn step(&mut self, direction: Direction, context: &Context) -> Vec<Effect> {
        if self.is_aiming() {
            return self.move_crosshair(along(direction, CROSSHAIR_STEP), context);
        }
        pan(direction, PAN, context)
    }

    /// Moves the crosshair finely if it is shown, and otherwise turns the picture or the camera.
    pub fn turn(&mut self, direction: Direction, context: &Context) -> Vec<Effect> {
        if self.is_aiming() {
            return self.move_crosshair(along(direction, FINE_STEP), context);
        }
        let degrees = along(direction, point(TURN_DEGREES, TURN_DEGREES));
        vec![context.edited(None, &|state| state.turn(degrees))]
    }

    /// Moves the crosshair by `cells`. At the edge, the picture moves under it instead.
    fn move_crosshair(&mut self, cells: Point, context: &Context) -> Vec<Effect> {
        let next = self.aim() + context.grid().to_share(cells);
        let is_inside = |share: f64| (0.001..0.999).contains(&share);
        if is_inside(next.re) && is_inside(next.im) {
            self.crosshair = Some(next);
            return Vec::new();
        }
        vec![context.moved(None, ViewMove::Pan(cells))]
    }

    /// Zooms, keeping in place what is under the crosshair, or else the middle.
    pub fn zoom(&self, step: Step, context: &Context) -> Vec<Effect> {
        let factor = if step == Step::Up { ZOOM_FACTOR } else { ZOOM_FACTOR.recip() };
        let about = self.crosshair.map(|crosshair| context.grid().to_cells(crosshair));
        vec![context.moved(None, ViewMove::Zoom(factor, about))]
    }

    /// Brings what is under the crosshair to the middle, and the crosshair with it.
    pub fn center_on_aim(&self, context: &Context) -> Vec<Effect> {
        vec![context.moved(None, context.grid().centering(self.aim())), Effect::CenterCrosshair]
    }

    /// Puts the crosshair in the middle, if it is shown.
    pub fn center_crosshair(&mut self) {
        self.crosshair = self.crosshair.and(Some(MIDDLE));
    }

    pub fn hide_crosshair(&mut self) {
        self.crosshair = None;
    }

    pub fn toggle_crosshair(&mut self) -> Vec<Effect> {
        if self.crosshair.take().is_some() { Vec::new() } else { self.show_crosshair() }
    }

    fn show_crosshair(&mut self) -> Vec<Effect> {
        self.crosshair = Some(self.aim());
        vec![Effect::FocusPicture]
    }

    /// Switches the inset. If the crosshair is away, so is the inset, and both are shown.
    pub fn toggle_inset(&mut self, context: &Context) -> Result<Vec<Effect>> {
        if context.companion_per_point().is_none() {
            return Err(
                Error::new("the points of this figure have no Julia sets").cure("open mandelbrot")
            );
        }
        self.shows_inset = !(self.shows_inset && self.is_aiming());
        Ok(self.show_crosshair())
    }

    /// Switches the orbit. If the crosshair is away, so is the orbit, and both are shown.
    pub fn toggle_orbit(&mut self, context: &Context) -> Result<Vec<Effect>> {
        if !context.has_orbits() {
            return Err(Error::new("only escape-time scenes show orbits").cure("open mandelbrot"));
        }
        self.shows_orbit = !(self.shows_orbit && self.is_aiming());
        Ok(self.show_crosshair())
    }

    /// Goes to the Julia set of the crosshair or of the center, or back from it.
    pub fn toggle_julia(&self, context: &Context) -> Result<Vec<Effect>> {
        let mut next = Box::new(context.state.clone());
        next.toggle_julia(self.aim(), context.grid())?;
        let mut effects = vec![Effect::Change(None, next)];
        if context.is_past_doubles() && context.companion_per_point().is_some() {
            let back = key_of(Action::Julia);
            effects.push(Effect::note(format!(
                "The point is rounded to 16 digits. {back} goes back."
            )));
        }
        Ok(effects)
    }

    pub fn use_mouse(&mut self, gesture: Gesture, at: Position, context: &Context) -> Vec<Effect> {
        self.pointer.handle(gesture, at, self.crosshair.as_mut(), context)
    }

    /// Gives up the box that is being dragged out, and says whether there was one.
    pub fn drop_box(&mut self) -> bool {
        self.pointer.drop_box()
    }

    pub fn is_diving(&self) -> bool {
        self.autopilot.is_some()
    }

    /// Starts a dive toward the detail that is nearest to the crosshair, or else to the middle.
    pub fn start_dive(&mut self) -> Vec<Effect> {
        self.autopilot = Some(Autopilot::new(self.aim()));
        self.crosshair = None;
        vec![Effect::StopPlayback, Effect::FocusPicture, Effect::EndUndoGroup]
    }

    pub fn stop_dive(&mut self) -> Vec<Effect> {
        if self.autopilot.take().is_some() { vec![Effect::EndUndoGroup] } else { Vec::new() }
    }

    /// When the dive is due to move on, if there is one.
    pub fn dive_due(&self) -> Option<Instant> {
        self.autopilot.as_ref().map(Autopilot::due)
    }

    /// Takes the dive's next step if it is time, heading for the detail in the finished `picture`.
    pub fn advance_dive(
        &mut self,
        now: Instant,
        picture: Option<&Picture>,
        context: &Context,
    ) -> Vec<Effect> {
        let Some(autopilot) = &mut self.autopilot else { return Vec::new() };
        let mut effects = autopilot.advance(now, picture, context);
        if let Some(reason) = autopilot.reason_to_stop() {
            effects.push(Effect::note(reason));
            effects.extend(self.stop_dive());
        }
        effects
    }

    /// What steering lays over the picture: the inset, and a box or else the orbit and crosshair.
    pub fn overlay(&self, context: &Context) -> Overlay {
        let mut overlay = Overlay {
            marks: Vec::new(),
            inset: self.inset.as_ref().map(|shown| shown.inset.clone()),
        };
        if let Some(bounds) = self.pointer.dragged_box(context) {
            overlay.marks = marks::zoom_box(bounds);
        } else if let Some(crosshair) = self.crosshair {
            if self.shows_orbit {
                overlay.marks = marks::orbit(crosshair, context);
            }
            overlay.marks.extend(marks::crosshair(crosshair, context.grid()));
        }
        overlay
    }

    pub fn inset(&self) -> Option<&InsetPreview> {
        self.inset.as_ref()
    }

    /// Whether an orbit is asked for at a depth where none can be drawn.
    pub fn is_orbit_too_deep(&self, context: &Context) -> bool {
        self.shows_orbit && self.is_aiming() && context.is_past_doubles() && context.has_orbits()
    }
}

impl BackgroundWork for Steering {
    fn collect(&mut self, context: &Context) -> Vec<Effect> {
        self.inset.as_mut().map_or(Vec::new(), |shown| shown.preview.collect(context))
    }

    fn refresh(&mut self, context: &Context) {
        // The gallery replaces the scene that the crosshair pointed into.
        if context.focused_panel == Some(Panel::Gallery) {
            self.crosshair = None;
        }
        let old = self.inset.take();
        if self.shows_inset
            && let Some(crosshair) = self.crosshair
        {
            self.inset = InsetPreview::renewed(old, crosshair, context);
        }
    }

    fn is_busy(&self) -> bool {
        self.inset.as_ref().is_some_and(|shown| shown.preview.is_busy())
    }
}

/// Pans far, whether or not the crosshair is shown.
pub fn leap(direction: Direction, context: &Context) -> Vec<Effect> {
    pan(direction, FAR_PAN, context)
}

/// Pans by whole cells, so that the terminal can scroll what it already shows.
fn pan(direction: Direction, share: f64, context: &Context) -> Vec<Effect> {
    let cells = context.grid().to_cells(point(share, share));
    let whole = point(cells.re.ceil(), cells.im.ceil());
    vec![context.moved(None, ViewMove::Pan(along(direction, whole)))]
}

/// A step in `direction`, which is `size.re` long sideways and `size.im` long up or down.
fn along(direction: Direction, size: Point) -> Point {
    let (right, down) = direction.step();
    point(f64::from(right) * size.re, f64::from(down) * size.im)
}
