//! Working out the marks and the inset from the explorer's state.

use super::{Inset, MarkShape, OverlayMark, Role};
use crate::{
    explorer::{Explorer, layout::Sidebar},
    geometry::{Bounds, Point, point},
};

/// The whole picture, in shares of its width and height.
const PICTURE: Bounds = Bounds { min: point(0.0, 0.0), max: point(1.0, 1.0) };
/// Where each arm of the crosshair starts and ends, in columns from its center.
const ARM: [f64; 2] = [1.0, 3.5];
/// How many points of an orbit are shown.
const ORBIT_POINTS: usize = 200;
/// How many of those are joined by lines. More would hide the picture.
const JOINED_POINTS: usize = 12;
/// The inset's share of the picture's width or height, whichever makes it smaller.
const INSET_SHARE: f64 = 0.43;
/// The inset's width over its height.
const INSET_ASPECT: f64 = 1.3;

impl Explorer {
    pub(super) fn crosshair_marks(&self) -> Vec<OverlayMark> {
        let Some(center) = self.steering.crosshair else { return Vec::new() };
        let grid = self.grid();
        let across = grid.to_share(point(1.0, 0.0));
        let down = grid.to_share(point(0.0, grid.cell_aspect));
        let arms = [across, -across, down, -down].map(|unit| ARM.map(|end| center + unit * end));
        arms.iter().flat_map(|arm| clipped(arm, Role::Crosshair)).collect()
    }

    pub(super) fn box_marks(&self) -> Vec<OverlayMark> {
        let Some(bounds) = self.dragged_box() else { return Vec::new() };
        let [a, b, c, d] = bounds.corners();
        clipped(&[a, b, c, d, a], Role::ZoomBox)
    }

    pub(super) fn orbit_marks(&self) -> Vec<OverlayMark> {
        if !self.steering.shows_orbit || self.is_past_doubles() {
            return Vec::new();
        }
        let orbit = self.aimed_point().and_then(|start| {
            Some(self.document.scene().recipe().ok()?.orbits()?.orbit(start, ORBIT_POINTS))
        });
        let mut places = self.places_of(&orbit.unwrap_or_default());
        let mut marks = clipped(&places[..places.len().min(JOINED_POINTS)], Role::Orbit);
        places.retain(|&place| PICTURE.contains(place));
        if !places.is_empty() {
            marks.push(OverlayMark { role: Role::Orbit, shape: MarkShape::Dots(places) });
        }
        marks
    }

    /// The outline of each row of the list that the form's cursor is in, the current row last.
    pub(super) fn map_marks(&self) -> Vec<OverlayMark> {
        let scene = self.document.scene();
        let cursor =
            self.panels.parameter_cursor(scene).filter(|_| self.sidebar == Sidebar::Focused);
        let aids = scene.recipe().ok().and_then(|recipe| recipe.row_aids());
        let Some(((_, current), aids)) =
            cursor.zip(aids).filter(|((key, _), aids)| *key == aids.key())
        else {
            return Vec::new();
        };
        let mut marks = Vec::new();
        for (row, outline) in aids.outlines().iter().enumerate() {
            let role = if current == Some(row) { Role::CurrentMap } else { Role::Map };
            marks.extend(clipped(&self.places_of(outline), role));
        }
        marks.sort_by_key(|mark| mark.role == Role::CurrentMap);
        marks
    }

    /// The inset, if it is switched on and there is room for it. It keeps clear of the crosshair.
    pub(in crate::explorer) fn inset(&self) -> Option<Inset> {
        if !self.steering.shows_inset || !self.has_companion_per_point() {
            return None;
        }
        let crosshair = self.steering.crosshair?;
        let scene = self.document.scene().companion(self.aimed_point()?)?;
        let grid = self.grid();
        let room = grid.to_cells(point(INSET_SHARE, INSET_SHARE));
        let columns_per_row = INSET_ASPECT / grid.cell_aspect;
        let rows = room.im.min(room.re / columns_per_row).round();
        if rows < 3.0 {
            return None;
        }
        let size = grid.to_share(point((rows * columns_per_row).round(), rows));
        // One cell all round is left for a frame.
        let margin = grid.to_share(point(1.0, 1.0));
        let clear_from = size + margin * 3.0;
        let is_in_the_way = crosshair.re < clear_from.re && crosshair.im < clear_from.im;
        let corner = if is_in_the_way { PICTURE.max - margin - size } else { margin };
        Some(Inset { place: Bounds::new(corner, corner + size), scene })
    }

    /// Points of the plane as shares of the picture; none until the view is known.
    fn places_of(&self, points: &[Point]) -> Vec<Point> {
        let Some(viewport) = self.viewport() else { return Vec::new() };
        let grid = self.grid();
        let center = viewport.frame.center();
        let cell = viewport.pixel().to_f64();
        let to_cells = viewport.offsets().inverse();
        points.iter().map(|&p| grid.to_share(to_cells.apply((p - center) / cell))).collect()
    }
}

/// The parts of the line through `places` that lie within the picture.
fn clipped(places: &[Point], role: Role) -> Vec<OverlayMark> {
    let inside = |p: Point| point(p.re.clamp(0.0, 1.0), p.im.clamp(0.0, 1.0));
    let mut lines: Vec<Vec<Point>> = Vec::new();
    for (from, to) in places.array_windows().filter_map(|&[from, to]| PICTURE.clip(from, to)) {
        match lines.last_mut() {
            Some(line) if line.last() == Some(&from) => line.push(inside(to)),
            _ => lines.push(vec![inside(from), inside(to)]),
        }
    }
    lines.into_iter().map(|line| OverlayMark { role, shape: MarkShape::Polyline(line) }).collect()
}
