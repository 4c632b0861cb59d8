//! The look of everything but the picture. Only the terminal's own colours are used, so that it
//! suits a light background as well as a dark one.

use ratatui::style::{Color, Style};

pub const ACCENT: Style = Style::new().fg(Color::Cyan);
pub const FAINT: Style = Style::new().dim();
pub const STRONG: Style = Style::new().bold();
pub const HEADING: Style = ACCENT.bold();
pub const SELECTED: Style = Style::new().reversed();
pub const WARNING: Style = Style::new().fg(Color::Yellow);
pub const FAILURE: Style = Style::new().fg(Color::Red).bold();

/// The mark in the margin of the line that the cursor is on.
pub fn marker(is_current: bool) -> &'static str {
    if is_current { "▸" } else { " " }
}
