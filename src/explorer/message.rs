//! A line or two for the person, shown above the hints.

use std::{
    path::is_separator,
    time::{Duration, Instant},
};

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    widgets::{Clear, Widget},
};

use super::{
    layout::Layout,
    widgets::{text, theme},
};
use crate::error::Error;

/// How long the result of background work is shown at least, so that a key which was already on its
/// way does not clear it unread.
const MIN_DISPLAY_TIME: Duration = Duration::from_secs(2);
/// The width of a progress bar, in cells.
const BAR: usize = 16;

/// A note, a warning or an error, shown until the next key.
#[derive(Debug, Clone)]
pub struct Message {
    text: String,
    style: Style,
    safe_until: Instant,
}

impl Message {
    pub fn note(text: impl Into<String>) -> Self {
        Self { text: text.into(), style: theme::HEADING, safe_until: Instant::now() }
    }

    /// A bar that is filled to `share`, and `what` is under way.
    pub fn progress(share: f64, what: &str) -> Self {
        let done = (share * BAR as f64) as usize;
        let bar = "█".repeat(done) + &"·".repeat(BAR - done);
        Self::note(format!("{bar} {:3.0}%  {what}", 100.0 * share))
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { style: theme::WARNING, ..Self::note(text) }
    }

    /// One warning that holds all of `warnings`, if there are any.
    pub fn warnings(warnings: &[String]) -> Option<Self> {
        (!warnings.is_empty()).then(|| Self::warning(warnings.join("; ")))
    }

    pub fn failure(error: &Error) -> Self {
        Self { style: theme::FAILURE, ..Self::note(error.to_string()) }
    }

    /// Keeps the message up for a while whatever is pressed, for one that comes unexpectedly.
    pub fn lingering(self) -> Self {
        Self { safe_until: Instant::now() + MIN_DISPLAY_TIME, ..self }
    }

    /// Whether the next key may clear the message.
    pub fn has_been_seen(&self) -> bool {
        self.safe_until <= Instant::now()
    }

    /// Draws a brief message at the foot of the sidebar, and any other across the screen, where a
    /// path is least likely to be broken.
    pub fn place(&self, layout: &Layout, cells: &mut Buffer) {
        let lines = text::paragraph(&self.text, layout.panel.width, self.style);
        if lines.len() > 2 || layout.panel.is_empty() || self.text.contains(is_separator) {
            return self.draw(layout.body, cells);
        }
        let rule = text::split_foot(layout.panel, lines.len() + 1).1;
        Clear.render(rule, cells);
        text::draw([text::rule(rule.width)], rule, cells);
        self.draw(layout.panel, cells);
    }

    /// Draws the message over the last rows of `area`.
    pub fn draw(&self, area: Rect, cells: &mut Buffer) {
        let lines = text::paragraph(&self.text, area.width, self.style);
        let (_, rows) = text::split_foot(area, lines.len());
        Clear.render(rows, cells);
        text::draw(lines, rows, cells);
    }
}
