//! Aiming at a point of the picture, and what is shown for that point.
//!
//! The crosshair is a place on the screen and not in the plane, so it works alike at any depth.

mod autopilot;
mod detail;
mod inset;

use self::autopilot::Autopilot;
pub use self::inset::InsetPreview;
use super::{
    Explorer,
    action::Action,
    bindings::key_of,
    document::{CellGrid, ViewMove},
    history::UndoGroup,
    layout::Sidebar,
    mouse::Pointer,
    tabs::Panel,
    worker::Wake,
};
use crate::{
    error::{Error, Result},
    geometry::{Point, Viewport, point},
    terminal::event::Direction,
};

/// The middle of the picture, as a share of its width and height.
pub const MIDDLE: Point = point(0.5, 0.5);
/// The crosshair's usual step, in columns and rows.
pub const STEP: Point = point(2.0, 1.0);
/// Its fine step, which is one dot of braille.
pub const FINE_STEP: Point = point(0.5, 0.25);

/// The state of the crosshair, the mouse and the autopilot.
pub struct Steering {
    /// Where the crosshair is while it is shown, as a share of the picture's width and height.
    pub crosshair: Option<Point>,
    pub shows_inset: bool,
    pub shows_orbit: bool,
    pub inset: InsetPreview,
    pub pointer: Pointer,
    pub autopilot: Option<Autopilot>,
}

impl Steering {
    pub fn new(wake: &Wake) -> Self {
        Self {
            crosshair: None,
            shows_inset: false,
            shows_orbit: false,
            inset: InsetPreview::new(wake),
            pointer: Pointer::default(),
            autopilot: None,
        }
    }
}

impl Explorer {
    pub(super) fn is_aiming(&self) -> bool {
        self.steering.crosshair.is_some()
    }

    /// Puts the crosshair away in the gallery, where the scene that it pointed into is replaced,
    /// and keeps the inset up with it elsewhere.
    pub(super) fn refresh_steering(&mut self) {
        if self.sidebar == Sidebar::Focused && self.panels.current == Panel::Gallery {
            self.steering.crosshair = None;
        }
        let wanted = self.inset().map(|inset| (inset.scene, self.cells_of(inset.place).as_size()));
        self.steering.inset.want(wanted, &self.capabilities);
    }

    pub(super) fn toggle_crosshair(&mut self) {
        if self.steering.crosshair.take().is_none() {
            self.show_crosshair();
        }
    }

    fn show_crosshair(&mut self) {
        self.steering.crosshair.get_or_insert(MIDDLE);
        self.leave_sidebar();
    }

    /// Switches the inset. If the crosshair is away, so is the inset, and both are shown.
    pub(super) fn toggle_inset(&mut self) -> Result<()> {
        if !self.has_companion_per_point() {
            return Err(
                Error::new("the points of this figure have no Julia sets").cure("open mandelbrot")
            );
        }
        self.steering.shows_inset = !(self.steering.shows_inset && self.is_aiming());
        self.show_crosshair();
        Ok(())
    }

    /// Switches the orbit, as [`Self::toggle_inset`] does the inset.
    pub(super) fn toggle_orbit(&mut self) -> Result<()> {
        if !self.has_orbits() {
            return Err(Error::new("only escape-time scenes show orbits").cure("open mandelbrot"));
        }
        self.steering.shows_orbit = !(self.steering.shows_orbit && self.is_aiming());
        self.show_crosshair();
        Ok(())
    }

    /// Moves the crosshair by `step`. At the edge, the picture moves under it instead.
    pub(super) fn move_crosshair(&mut self, direction: Direction, step: Point) {
        let Some(crosshair) = self.steering.crosshair else { return };
        let grid = self.grid();
        let (right, down) = direction.step();
        let cells = point(f64::from(right) * step.re, f64::from(down) * step.im);
        let next = crosshair + grid.to_share(cells);
        let is_inside = |share: f64| (0.001..0.999).contains(&share);
        if is_inside(next.re) && is_inside(next.im) {
            self.steering.crosshair = Some(next);
        } else {
            self.move_view(None, ViewMove::Pan(cells));
        }
    }

    /// Zooms, keeping in place what is under the crosshair, or else the middle.
    pub(super) fn zoom(&mut self, factor: f64) {
        let about = self.steering.crosshair.map(|crosshair| self.grid().to_cells(crosshair));
        self.move_view(None, ViewMove::Zoom(factor, about));
    }

    /// Brings `place`, a share of the picture, to the middle, and with it any crosshair.
    pub(super) fn center_on(&mut self, group: Option<UndoGroup>, place: Point) {
        self.move_view(group, ViewMove::Pan(self.grid().to_cells(place - MIDDLE)));
        if let Some(crosshair) = &mut self.steering.crosshair {
            *crosshair = MIDDLE;
        }
    }

    /// Goes to the Julia set of the crosshair or of the center, or back from it.
    pub(super) fn toggle_julia(&mut self) -> Result<()> {
        let grid = self.grid();
        let aim = self.steering.crosshair.unwrap_or(MIDDLE);
        let is_rounded = self.is_past_doubles() && self.has_companion_per_point();
        self.document.change(None, |state| state.toggle_julia(aim, grid))?;
        if is_rounded {
            let back = key_of(Action::Julia);
            self.note(format!("The point is rounded to 16 digits. {back} goes back."));
        }
        Ok(())
    }

    pub(super) fn has_orbits(&self) -> bool {
        self.document.scene().recipe().is_ok_and(|recipe| recipe.orbits().is_some())
    }

    pub(super) fn has_companion_per_point(&self) -> bool {
        self.document.scene().facts().is_ok_and(|facts| facts.companion_per_point().is_some())
    }

    /// The point of the plane under the crosshair, to double precision.
    pub(super) fn aimed_point(&self) -> Option<Point> {
        self.grid().point_at(self.steering.crosshair?, self.document.scene())
    }

    /// Whether the view is so deep that double precision cannot tell its cells apart.
    pub(super) fn is_past_doubles(&self) -> bool {
        self.viewport().is_some_and(|viewport| viewport.pixel().log10() < -15.0)
    }

    /// The view with a cell for a pixel, once it is known.
    pub(super) fn viewport(&self) -> Option<Viewport> {
        self.grid().viewport(self.document.scene())
    }

    pub(super) fn grid(&self) -> CellGrid {
        CellGrid {
            cells: self.layout().picture.as_size(),
            cell_aspect: self.capabilities.cell_aspect.value,
        }
    }
}
