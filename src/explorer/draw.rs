//! Drawing the whole screen from its parts. Nothing here changes any state, or compiles a scene.

pub mod hints;
mod marks;
mod status;

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    text::Span,
};
use unicode_width::UnicodeWidthStr;

pub use self::marks::overlay;
use super::{
    context::Context,
    controls::Controls,
    dialogs::ExportDialog,
    document::Document,
    finding::Finder,
    layout::Layout,
    message::Message,
    overlay::Overlay,
    panels::PanelContext,
    preview::Preview,
    sharp::SharpPicture,
    steering::Steering,
    widgets::{form::stepper_arrow, text, theme},
    writer::FileWriter,
};
use crate::terminal::{
    event::Direction,
    screen::{ScreenFrame, Window},
};

/// Everything that the screen is drawn from.
pub struct DrawContext<'a> {
    pub context: Context,
    pub document: &'a Document,
    pub controls: &'a Controls,
    pub preview: &'a Preview,
    pub sharp: &'a SharpPicture,
    pub steering: &'a Steering,
    pub finder: &'a Finder,
    pub writer: &'a FileWriter,
    pub message: Option<&'a Message>,
}

/// The screen in cells, with `overlay` over its picture.
pub fn frame(parts: &DrawContext, overlay: &Overlay) -> ScreenFrame {
    let controls = parts.controls;
    let layout = controls.layout();
    let mut cells = Buffer::empty(Rect::new(0, 0, controls.size.width, controls.size.height));
    text::draw([hints::line(parts)], layout.hints, &mut cells);
    let window = draw_picture(parts, overlay, &layout, &mut cells);
    draw_sidebar(parts, &layout, &mut cells);
    if let Some(dialog) = &controls.dialog {
        dialog.draw(&layout, &mut cells);
    }
    if let Some(message) = parts.message {
        message.place(&layout, &mut cells);
    } else if let Some(progress) = status::progress(parts) {
        progress.draw(layout.body, &mut cells);
    }
    theme::adapt(&mut cells, &parts.context.capabilities);
    ScreenFrame { cells, window, tiles: Vec::new() }
}

/// The way that a stepper's arrow points, if the sidebar shows one at or beside `at`. Reading
/// that off the screen serves every form, wherever it is placed and however it is scrolled.
pub fn stepper_at(at: Position, parts: &DrawContext) -> Option<Direction> {
    let panel = parts.controls.layout().panel;
    // The first column holds the cursor's marker, which looks like such an arrow.
    if !panel.contains(at) || at.x <= panel.x + 1 {
        return None;
    }
    let cells = frame(parts, &Overlay::default()).cells;
    (at.x - 1..=at.x + 1).find_map(|x| stepper_arrow(cells.cell((x, at.y))?.symbol()))
}

fn draw_sidebar(parts: &DrawContext, layout: &Layout, cells: &mut Buffer) {
    let DrawContext { context, controls, preview, .. } = parts;
    for position in layout.divider.positions() {
        cells[position].set_char('│').set_style(theme::FAINT);
    }
    if let Some(title) = controls.dialog_title() {
        let heading = Span::styled(format!(" {title} "), theme::HEADING.patch(theme::SELECTED));
        text::draw([heading.into()], layout.tabs, cells);
    } else if !layout.panel.is_empty() {
        let focused = context.focused_panel.is_some();
        controls.panels.draw_tabs(focused, layout.tabs, cells);
        let shown = PanelContext {
            scene: context.scene(),
            preview,
            capabilities: &context.capabilities,
            focused,
        };
        controls.panels.draw(shown, layout.panel, cells);
    }
}

/// Draws the picture with its title and status lines, and returns where it may be scrolled.
fn draw_picture(
    parts: &DrawContext,
    overlay: &Overlay,
    layout: &Layout,
    cells: &mut Buffer,
) -> Option<Window> {
    let DrawContext { context, controls, preview, .. } = parts;
    let width = layout.title.width.saturating_sub(1);
    let (name, dimension) = status::title(parts);
    let name = Span::styled(format!(" {name}"), theme::STRONG);
    text::draw([text::spread(&name, &dimension.into(), width)], layout.title, cells);

    let areas = [layout.picture, layout.chart];
    if controls.is_measuring()
        && controls.panels.measure.draw_counted(&context.capabilities, areas, cells)
    {
        return None;
    }
    let export = controls.export_dialog();
    let shows_proof = export.is_some_and(|export| export.draw_proof(layout.picture, cells));
    let window = if shows_proof { None } else { preview.draw(layout.picture, cells) };
    overlay.draw_marks(&context.capabilities, layout.picture, cells);
    if overlay.inset.is_some()
        && let Some(inset) = parts.steering.inset()
    {
        inset.draw(context, cells);
    }
    parts.sharp.mark_open(cells);
    let activity = match &context.playback {
        Some(playback) => playback.status(),
        None if let Some(export) = export.filter(|_| context.proof.is_some()) => {
            export.activity().or_else(|| parts.sharp.progress()).unwrap_or_default()
        }
        None => parts.sharp.activity().unwrap_or_else(|| preview.activity()),
    };
    let room = usize::from(width).saturating_sub(activity.width().max(6) + 2);
    let place =
        export.and_then(ExportDialog::proof_status).unwrap_or_else(|| status::place(parts, room));
    let activity = Span::styled(activity, theme::FAINT);
    text::draw([text::spread(&format!(" {place}").into(), &activity, width)], layout.status, cells);
    if let Some(warning) = status::picture_warning(parts) {
        warning.draw(layout.picture, cells);
    }
    window
}
