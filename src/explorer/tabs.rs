//! The names of the sidebar's panels, and the row of tabs that shows them.

use clap::ValueEnum;
use ratatui::layout::{Position, Rect};

/// Names one of the sidebar's tabs, in their order on the screen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Panel {
    Gallery,
    Parameters,
    Style,
    Measure,
}

impl Panel {
    /// The panel `offset` tabs further on, if there is one.
    pub fn beside(self, offset: isize) -> Option<Self> {
        Self::value_variants().get((self as usize).checked_add_signed(offset)?).copied()
    }

    /// The panel whose tab is at `position` in the row of tabs.
    pub fn at(position: Position, tabs: Rect) -> Option<Self> {
        let mut end = usize::from(tabs.x);
        Self::value_variants().iter().copied().find(|panel| {
            end += panel.tab().len();
            usize::from(position.x) < end
        })
    }

    /// The text of the panel's tab.
    pub fn tab(self) -> String {
        format!(" {self:?} ")
    }
}
