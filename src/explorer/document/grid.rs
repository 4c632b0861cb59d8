//! The picture as a grid of cells, and moves that are measured on it.

use ratatui::layout::Size as Cells;

use crate::{
    geometry::{Point, Size, Viewport, point},
    scene::Scene,
};

/// The middle of the picture, as a share of its width and height.
pub const MIDDLE: Point = point(0.5, 0.5);

/// The size and shape of the picture's cells, in which pans and zooms are measured.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CellGrid {
    pub cells: Cells,
    pub cell_aspect: f64,
}

/// A pan or a zoom of the view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ViewMove {
    /// Cells right and down.
    Pan(Point),
    /// A factor, and the place that stays put; `None` is the middle.
    Zoom(f64, Option<Point>),
}

impl CellGrid {
    /// A share of the picture's width and height, in columns and rows.
    pub fn to_cells(self, share: Point) -> Point {
        point(share.re * f64::from(self.cells.width), share.im * f64::from(self.cells.height))
    }

    /// Columns and rows, as a share of the picture's width and height.
    pub fn to_share(self, cells: Point) -> Point {
        let Cells { width, height } = self.cells;
        point(cells.re / f64::from(width.max(1)), cells.im / f64::from(height.max(1)))
    }

    /// The point of the plane at a share of the picture, to double precision.
    pub fn point_at(self, share: Point, scene: &Scene) -> Option<Point> {
        let mut viewport = self.viewport(scene)?;
        viewport.pan(self.to_cells(share - MIDDLE));
        Some(viewport.frame.center())
    }

    /// Points of the plane as shares of the picture; none until the view is known.
    pub fn shares_of(self, points: &[Point], scene: &Scene) -> Vec<Point> {
        let Some(viewport) = self.viewport(scene) else { return Vec::new() };
        let center = viewport.frame.center();
        let cell = viewport.pixel().to_f64();
        let to_cells = viewport.offsets().inverse();
        points.iter().map(|&p| self.to_share(to_cells.apply((p - center) / cell))).collect()
    }

    /// The pan that brings `share` of the picture to its middle.
    pub fn centering(self, share: Point) -> ViewMove {
        ViewMove::Pan(self.to_cells(share - MIDDLE))
    }

    /// The view of `scene` with a cell for a pixel, if that is known without building the figure.
    pub fn viewport(self, scene: &Scene) -> Option<Viewport> {
        let size = Size::new(self.cells.width.max(1).into(), self.cells.height.max(1).into());
        scene.known_viewport(size, self.cell_aspect.recip())
    }
}
