//! The look of everything but the picture. Only the terminal's own colors are used, so that it
//! suits a light background as well as a dark one.

use ratatui::{
    buffer::Buffer,
    style::{Color, Style},
};

use crate::terminal::{
    capabilities::{Capabilities, Host},
    color::{ColorDepth, Shade},
};

/// No picture uses this color, so [`adapt`] can find it and put in one that suits the terminal.
pub const ACCENT: Style = Style::new().fg(Color::Indexed(6));
pub const FAINT: Style = Style::new().dim();
pub const STRONG: Style = Style::new().bold();
pub const HEADING: Style = ACCENT.bold();
pub const SELECTED: Style = Style::new().reversed();
pub const WARNING: Style = Style::new().fg(Color::Magenta);
pub const FAILURE: Style = Style::new().fg(Color::Red).bold();

/// A medium blue, with a contrast of 4 to 1 or more against both black and white.
const BLUE_FOR_ANY_SHADE: Color = Color::Indexed(31);

/// Gives the accent a color that can be read on the terminal's background.
pub fn adapt(cells: &mut Buffer, capabilities: &Capabilities) {
    let accent = accent_for(capabilities);
    for cell in cells.content.iter_mut().filter(|cell| Some(cell.fg) == ACCENT.fg) {
        cell.fg = accent;
    }
}

fn accent_for(capabilities: &Capabilities) -> Color {
    match capabilities.shade.value {
        Shade::Dark => Color::Cyan,
        Shade::Light => Color::Blue,
        Shade::Unknown if capabilities.host == Host::Console => Color::Cyan,
        // Of sixteen colors only the text's own is sure to show.
        Shade::Unknown if capabilities.colors.value == ColorDepth::Basic => Color::Reset,
        Shade::Unknown => BLUE_FOR_ANY_SHADE,
    }
}

/// The mark in the margin of the line that the cursor is on.
pub fn marker(is_current: bool) -> &'static str {
    if is_current { "▸" } else { " " }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_accent_is_cyan_only_on_a_background_known_to_be_dark() {
        for (variables, accent) in [
            ("TERM=xterm COLORFGBG=15;0", Color::Cyan),
            ("TERM=xterm-16color COLORFGBG=0;15", Color::Blue),
            ("TERM=tmux-256color", BLUE_FOR_ANY_SHADE),
            ("TERM=screen", Color::Reset),
        ] {
            assert_eq!(accent_for(&Capabilities::given(variables)), accent, "{variables}");
        }
    }
}
