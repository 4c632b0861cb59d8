//! Gathering all that lies over the picture.

use super::DrawContext;
use crate::explorer::{
    overlay::{Overlay, OverlayMark, Role, clipped},
    tabs::Panel,
};

/// What lies over the picture now.
pub fn overlay(parts: &DrawContext) -> Overlay {
    // Beside the export form, the picture should be just what the file will hold.
    if parts.controls.dialog_title().is_some() || parts.context.shows_data {
        return Overlay::default();
    }
    let aim = parts.steering.overlay(&parts.context);
    Overlay { marks: [map_outlines(parts).unwrap_or_default(), aim.marks].concat(), ..aim }
}

/// The outline of each row of the list that the form's cursor is in, the current row last.
fn map_outlines(DrawContext { context, controls, .. }: &DrawContext) -> Option<Vec<OverlayMark>> {
    if context.focused_panel != Some(Panel::Parameters) {
        return None;
    }
    let (key, current) = controls.panels.parameters.cursor_place()?;
    let aids = context.scene().recipe().ok()?.row_aids().filter(|aids| aids.key() == key)?;
    let mut marks = Vec::new();
    for (row, outline) in aids.outlines().iter().enumerate() {
        let role = if current == Some(row) { Role::CurrentMap } else { Role::Map };
        marks.extend(clipped(&context.grid().shares_of(outline, context.scene()), role));
    }
    marks.sort_by_key(|mark| mark.role == Role::CurrentMap);
    Some(marks)
}
