//! The lines and dots that show where the person is aiming.

use crate::{
    explorer::{
        context::Context,
        document::CellGrid,
        overlay::{MarkShape, OverlayMark, PICTURE, Role, clipped},
    },
    geometry::{Bounds, Point, point},
};

/// Where each arm of the crosshair starts and ends, in columns from its center.
const ARM: [f64; 2] = [1.0, 3.5];
/// How many points of an orbit are shown.
const ORBIT_POINTS: usize = 200;
/// How many points of an orbit are joined by lines. More would hide the picture.
const JOINED_POINTS: usize = 12;

pub fn crosshair(center: Point, grid: CellGrid) -> Vec<OverlayMark> {
    let across = grid.to_share(point(1.0, 0.0));
    let down = grid.to_share(point(0.0, grid.cell_aspect));
    let arms = [across, -across, down, -down].map(|unit| ARM.map(|end| center + unit * end));
    arms.iter().flat_map(|arm| clipped(arm, Role::Crosshair)).collect()
}

pub fn zoom_box(bounds: Bounds) -> Vec<OverlayMark> {
    let [a, b, c, d] = bounds.corners();
    clipped(&[a, b, c, d, a], Role::ZoomBox)
}

/// The orbit of the point under `crosshair`, if the figure has orbits and doubles can follow it.
pub fn orbit(crosshair: Point, context: &Context) -> Vec<OverlayMark> {
    let (scene, grid) = (context.scene(), context.grid());
    let orbits = scene.recipe().ok().and_then(|recipe| recipe.orbits());
    let (Some(orbits), Some(start)) = (orbits, grid.point_at(crosshair, scene)) else {
        return Vec::new();
    };
    if context.is_past_doubles() {
        return Vec::new();
    }
    let mut places = grid.shares_of(&orbits.orbit(start, ORBIT_POINTS), scene);
    let mut marks = clipped(&places[..places.len().min(JOINED_POINTS)], Role::Orbit);
    places.retain(|&place| PICTURE.contains(place));
    if !places.is_empty() {
        marks.push(OverlayMark { role: Role::Orbit, shape: MarkShape::Dots(places) });
    }
    marks
}
