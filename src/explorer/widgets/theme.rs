//! The look of everything but the picture. Only the terminal's own colors are used, so that it
//! suits a light background as well as a dark one.

use ratatui::{
    buffer::Buffer,
    style::{Color, Style},
};

use crate::terminal::{
    capabilities::Capabilities,
    color::{ColorDepth, Shade},
};

pub const ACCENT: Style = Style::new().fg(Color::Cyan);
pub const FAINT: Style = Style::new().dim();
pub const STRONG: Style = Style::new().bold();
pub const HEADING: Style = ACCENT.bold();
pub const SELECTED: Style = Style::new().reversed();
pub const WARNING: Style = Style::new().fg(Color::Magenta);
pub const FAILURE: Style = Style::new().fg(Color::Red).bold();

/// Darkens the accent for a light background, unless the picture is drawn in that color too.
pub fn adapt(cells: &mut Buffer, capabilities: &Capabilities) {
    if capabilities.shade.value == Shade::Light && capabilities.colors.value != ColorDepth::Basic {
        for cell in cells.content.iter_mut().filter(|cell| Some(cell.fg) == ACCENT.fg) {
            cell.fg = Color::Blue;
        }
    }
}

/// The mark in the margin of the line that the cursor is on.
pub fn marker(is_current: bool) -> &'static str {
    if is_current { "▸" } else { " " }
}
