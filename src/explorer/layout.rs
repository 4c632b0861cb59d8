//! Where everything goes, at any size down to one cell.

use ratatui::layout::{Rect, Size};

use super::widgets::text::{split_foot, split_head};

const SIDEBAR_WIDTH: u16 = 37;
/// On a narrower screen the sidebar and the picture take turns.
const SHARED_WIDTH: u16 = 60;
/// On a screen with fewer rows there is no title, status or hint line.
const FRAMED_HEIGHT: u16 = 6;
const CHART_HEIGHT: usize = 10;

/// Whether the sidebar is on the screen, and whether it has the focus.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sidebar {
    Hidden,
    Shown,
    Focused,
}

/// The area of each part of the screen. A part that has no room gets an empty one.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub struct Layout {
    pub tabs: Rect,
    pub panel: Rect,
    pub divider: Rect,
    pub title: Rect,
    pub picture: Rect,
    /// The log-log chart, which is empty unless [`Self::with_chart`] made room.
    pub chart: Rect,
    pub status: Rect,
    pub hints: Rect,
    /// Everything above the hints.
    pub body: Rect,
}

impl Layout {
    pub fn new(size: Size, sidebar: Sidebar) -> Self {
        let bar = usize::from(size.height >= FRAMED_HEIGHT);
        let (body, hints) = split_foot(Rect::new(0, 0, size.width, size.height), bar);
        let (side_width, divider_width) = match sidebar {
            Sidebar::Shown | Sidebar::Focused if size.width >= SHARED_WIDTH => (SIDEBAR_WIDTH, 1),
            Sidebar::Focused => (size.width, 0),
            Sidebar::Hidden | Sidebar::Shown => (0, 0),
        };
        let divider = Rect { x: side_width, width: divider_width, ..body };
        let main = Rect { x: divider.right(), width: size.width - divider.right(), ..body };
        let (tabs, panel) = split_head(Rect { width: side_width, ..body }, 2 * bar);
        let (title, below) = split_head(main, bar);
        let (picture, status) = split_foot(below, bar);
        Self { tabs, panel, divider, title, picture, chart: Rect::ZERO, status, hints, body }
    }

    /// Gives the lower part of the picture's room to a chart.
    pub fn with_chart(self) -> Self {
        let height = usize::from(self.picture.height);
        let (picture, chart) =
            split_foot(self.picture, CHART_HEIGHT.max(height * 2 / 5).min(height / 2));
        Self { picture, chart, ..self }
    }
}
