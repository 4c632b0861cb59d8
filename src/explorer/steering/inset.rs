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
        effect::Effect,
        overlay::{Inset, PICTURE},
        preview::Preview,
        widgets::theme,
        worker::Wake,
    },
    geometry::{Bounds, Point, point},
};

/// The inset's share of the picture's width or height, whichever makes it smaller.
const SHARE: f64 = 0.43;
/// The inset's width over its height.
const ASPECT: f64 = 1.3;
/// An inset with fewer rows than this is not shown.
const MIN_ROWS: f64 = 3.0;

/// Draws the inset's scene in the background, for as long as there is an inset.
pub struct InsetPreview {
    shown: Option<(Inset, Preview)>,
    wake: Wake,
}

impl InsetPreview {
    pub fn new(wake: &Wake) -> Self {
        Self { shown: None, wake: wake.clone() }
    }

    /// Starts the work of showing the inset for `crosshair`, or drops all work if there is none.
    pub fn want(&mut self, crosshair: Option<Point>, context: &Context) {
        let old = self.shown.take();
        let Some(inset) = crosshair.and_then(|crosshair| inset_for(crosshair, context)) else {
            return;
        };
        let mut preview = old.map_or_else(|| Preview::new(&self.wake), |(_, preview)| preview);
        let size = area_of(&inset, context).as_size();
        preview.want(&inset.scene, 1.0, size, &context.capabilities);
        // Drafts would make so small a picture flicker at every step of the crosshair.
        if !preview.is_busy() {
            preview.update_cells(&context.capabilities);
        }
        self.shown = Some((inset, preview));
    }

    pub fn collect(&mut self, context: &Context) -> Vec<Effect> {
        self.shown.as_mut().map_or(Vec::new(), |(_, preview)| preview.collect(context))
    }

    pub fn is_busy(&self) -> bool {
        self.shown.as_ref().is_some_and(|(_, preview)| preview.is_busy())
    }

    pub fn shown(&self) -> Option<&Inset> {
        self.shown.as_ref().map(|(inset, _)| inset)
    }

    pub fn draw(&self, context: &Context, cells: &mut Buffer) {
        let Some((inset, preview)) = &self.shown else { return };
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
