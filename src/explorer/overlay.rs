//! A description of everything that is drawn over the picture, for cells and real pixels alike.
//!
//! Places are fractions of the picture's area: (0, 0) is its top left corner and (1, 1) its bottom
//! right. Every point given here lies within it.

mod cells;

use crate::{
    geometry::{Bounds, Point, point},
    scene::Scene,
    terminal::color::Rgb8,
};

/// The whole picture, in shares of its width and height.
pub const PICTURE: Bounds = Bounds { min: point(0.0, 0.0), max: point(1.0, 1.0) };

/// All that lies over the picture at one moment.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Overlay {
    /// The marks in the order of drawing, so that a later mark covers an earlier one.
    pub marks: Vec<OverlayMark>,
    /// The inset, which covers the marks.
    pub inset: Option<Inset>,
}

/// One line or set of dots over the picture.
#[derive(Debug, Clone, PartialEq)]
pub struct OverlayMark {
    pub role: Role,
    pub shape: MarkShape,
}

/// The geometry of a [`OverlayMark`].
#[derive(Debug, Clone, PartialEq)]
pub enum MarkShape {
    /// Points joined in order by thin lines. A closed outline repeats its first point.
    Polyline(Vec<Point>),
    /// Points that are each shown as a small dot.
    Dots(Vec<Point>),
}

/// What a [`OverlayMark`] stands for, which decides its color.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The four arms around the point that is aimed at.
    Crosshair,
    /// The box that is being dragged out for a zoom.
    ZoomBox,
    /// The orbit of the point that is aimed at.
    Orbit,
    /// The image of the figure's frame under one of its maps.
    Map,
    /// The image of the figure's frame under the map that the form's cursor is on.
    CurrentMap,
}

/// A small picture of another scene, in a corner of the main one.
#[derive(Debug, Clone, PartialEq)]
pub struct Inset {
    /// Where the inset is. Its edges lie between cells.
    pub place: Bounds,
    pub scene: Scene,
}

impl Role {
    /// The color of a mark in this role, over something light or something dark.
    pub fn color(self, is_on_light: bool) -> Rgb8 {
        let (on_dark, on_light) = match self {
            Self::Crosshair | Self::ZoomBox => ([255, 255, 255], [0, 0, 0]),
            Self::Orbit => ([95, 255, 135], [0, 135, 0]),
            Self::Map => ([138, 138, 138], [138, 138, 138]),
            Self::CurrentMap => ([255, 95, 215], [215, 0, 135]),
        };
        if is_on_light { on_light } else { on_dark }
    }
}

/// The parts of the line through `places` that lie within the picture.
pub fn clipped(places: &[Point], role: Role) -> Vec<OverlayMark> {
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
