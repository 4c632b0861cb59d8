//! The small picture of the Julia set that belongs to the crosshair.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Rect},
    widgets::{Block, BorderType, Clear, Widget},
};

use crate::{
    explorer::{
        background::BackgroundWork,
        context::Context,
        overlay::{Inset, PICTURE},
        preview::Preview,
        widgets::theme,
    },
    geometry::{Bounds, Point, point},
};

/// The inset's share of the picture's width or height, whichever makes it smaller.
const SHARE: f64 = 0.43;
/// The inset's width over its height.
const ASPECT: f64 = 1.3;
/// An inset with fewer rows than this is not shown.
const MIN_ROWS: f64 = 3.0;

/// An inset with its picture in cells, which is drawn in the background.
pub struct InsetPreview {
    pub(super) inset: Inset,
    pub(super) preview: Preview,
}

impl InsetPreview {
    /// The inset for `crosshair`, if there is one. The `old` picture stays until the new is drawn.
    pub fn renewed(old: Option<Self>, crosshair: Point, context: &Context) -> Option<Self> {
        let inset = inset_for(crosshair, context)?;
        let mut preview = old.map(|old| old.preview).unwrap_or_default();
        preview.want(&inset.scene, 1.0, area_of(&inset, context).as_size(), context);
        // Drafts would make so small a picture flicker at every step of the crosshair.
        if !preview.is_busy() {
            preview.update_cells(&context.capabilities);
        }
        Some(Self { inset, preview })
    }

    pub fn draw(&self, context: &Context, cells: &mut Buffer) {
        let Self { inset, preview } = self;
        let area = area_of(inset, context);
        let framed = area.outer(Margin::new(1, 1)).intersection(context.picture);
        let waiting = if preview.is_busy() { "…" } else { " " };
        let frame = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(theme::ACCENT)
            .title(format!(" {}{waiting}", inset.scene.title()));
        Clear.render(framed, cells);
        frame.render(framed, cells);
        preview.draw(area, cells);
    }
}

/// The inset, if the figure has one and there is room for it. It keeps clear of the crosshair.
fn inset_for(crosshair: Point, context: &Context) -> Option<Inset> {
    context.companion_per_point()?;
    let grid = context.grid();
    let scene = context.scene().companion(grid.point_at(crosshair, context.scene())?)?;
    let room = grid.to_cells(point(SHARE, SHARE));
    let columns_per_row = ASPECT / grid.cell_aspect;
    let rows = room.im.min(room.re / columns_per_row).round();
    if rows < MIN_ROWS {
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

/// The cells of the screen that `inset` covers.
fn area_of(inset: &Inset, context: &Context) -> Rect {
    let [min, max] =
        [inset.place.min, inset.place.max].map(|corner| context.grid().to_cells(corner));
    let size = max - min;
    let [x, y, width, height] = [min.re, min.im, size.re, size.im].map(|n| n.round() as u16);
    Rect::new(context.picture.x + x, context.picture.y + y, width, height)
}
