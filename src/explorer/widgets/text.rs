//! Fitting text to the room that there is. All of it passes through [`printable`] here.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
    widgets::Widget,
};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::theme;
use crate::error::printable;

/// `text` cut to `width` columns, with an ellipsis if anything is lost.
pub fn cut(text: &str, width: usize) -> String {
    let text = printable(text);
    if text.width() <= width {
        return text;
    }
    let kept = &text[..fitting(&text, width.saturating_sub(1))];
    if width == 0 { String::new() } else { format!("{kept}…") }
}

/// `text` cut or padded to exactly `width` columns.
pub fn padded(text: &str, width: usize) -> String {
    let text = cut(text, width);
    let padding = " ".repeat(width.saturating_sub(text.width()));
    text + &padding
}

/// `text` in lines of up to `width` columns, broken at blanks where there are any.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let text = printable(text);
    let mut rest = text.trim();
    let mut lines = Vec::new();
    while !rest.is_empty() {
        let full = rest.ceil_char_boundary(fitting(rest, width).max(1));
        let ends_a_word = full == rest.len() || rest[full..].starts_with(' ');
        let end = if ends_a_word { full } else { rest[..full].rfind(' ').unwrap_or(full) };
        lines.push(rest[..end].to_owned());
        rest = rest[end..].trim_start();
    }
    lines
}

/// `text` wrapped to an area `width` wide, with a margin of one column on either side.
pub fn paragraph(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    let lines = wrap(text, usize::from(width.saturating_sub(2))).into_iter();
    lines.map(|line| Line::from(vec![" ".into(), Span::styled(line, style)])).collect()
}

/// `left` and `right` at the two ends of a line. The left one is cut if they do not both fit.
pub fn spread(left: &Span, right: &Span, width: u16) -> Line<'static> {
    let end = cut(&right.content, width.into());
    let room = usize::from(width).saturating_sub(end.width());
    let start = cut(&left.content, room.saturating_sub(usize::from(!end.is_empty())));
    let gap = " ".repeat(room.saturating_sub(start.width()));
    Line::from(vec![Span::styled(start, left.style), gap.into(), Span::styled(end, right.style)])
}

/// A faint line across an area `width` wide.
pub fn rule(width: u16) -> Line<'static> {
    Span::styled(format!(" {}", "─".repeat(width.saturating_sub(2).into())), theme::FAINT).into()
}

/// The first `height` of `lines`, with an ellipsis if there are more.
pub fn elided(mut lines: Vec<Line>, height: u16) -> Vec<Line> {
    if lines.len() > height.into() {
        lines.truncate(height.into());
        if let Some(last) = lines.last_mut() {
            last.push_span("…");
        }
    }
    lines
}

/// Draws `lines` from the top of `area`, as far as they go.
pub fn draw<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, cells: &mut Buffer) {
    for (line, row) in lines.into_iter().zip(area.rows()) {
        line.render(row, cells);
    }
}

/// Splits up to `rows` rows off the bottom of `area`.
pub fn split_foot(area: Rect, rows: usize) -> (Rect, Rect) {
    let height = rows.min(area.height.into()) as u16;
    (
        Rect { height: area.height - height, ..area },
        Rect { y: area.bottom() - height, height, ..area },
    )
}

/// Splits up to `rows` rows off the top of `area`.
pub fn split_head(area: Rect, rows: usize) -> (Rect, Rect) {
    split_foot(area, usize::from(area.height).saturating_sub(rows))
}

/// The length in bytes of the start of `text` that fits in `width` columns.
fn fitting(text: &str, width: usize) -> usize {
    let mut used = 0;
    let overflows = |c: char| {
        used += c.width().unwrap_or(0);
        used > width
    };
    text.find(overflows).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_at_blanks_or_else_anywhere() {
        assert_eq!(wrap("one two three /a/long/path", 7), ["one two", "three", "/a/long", "/path"]);
        assert_eq!(wrap("界界", 0), ["界", "界"]);
    }

    #[test]
    fn cutting_counts_columns_and_drops_control_codes() {
        assert_eq!(padded("界界界", 4), "界… ");
        assert_eq!(cut("a\x1b[2J", 9), "a\u{fffd}[2J");
    }
}
