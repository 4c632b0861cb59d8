//! Drawing the whole screen from its parts.

use ratatui::{buffer::Buffer, layout::Rect, text::Span};
use unicode_width::UnicodeWidthStr;

use super::{
    Explorer,
    dialogs::Dialog,
    layout::{Layout, Sidebar},
    panels::PanelContext,
    widgets::{text, theme},
};
use crate::terminal::screen::{ScreenFrame, Window};

impl Explorer {
    pub(super) fn draw(&self) -> ScreenFrame {
        let layout = self.layout();
        let mut cells = Buffer::empty(Rect::new(0, 0, self.size.width, self.size.height));
        text::draw([self.hint_line()], layout.hints, &mut cells);
        let window = self.draw_picture(&layout, &mut cells);
        self.draw_sidebar(&layout, &mut cells);
        if let Some(dialog) = &self.dialog {
            dialog.draw(&layout, &mut cells);
        }
        let remark = self.finder.status().or_else(|| self.writer.status(self.can_cancel_writing()));
        match (&self.message, remark) {
            (Some(message), _) => message.place(&layout, &mut cells),
            (None, Some(remark)) => remark.draw(layout.body, &mut cells),
            (None, None) => {}
        }
        theme::adapt(&mut cells, &self.capabilities);
        ScreenFrame { cells, window, tiles: Vec::new() }
    }

    /// Whether Esc would cancel a file that is being written, and not do something else.
    fn can_cancel_writing(&self) -> bool {
        let is_occupied = self.is_leaving || self.is_aiming() || self.steering.autopilot.is_some();
        self.sidebar != Sidebar::Focused && self.dialog.is_none() && !is_occupied
    }

    fn draw_sidebar(&self, layout: &Layout, cells: &mut Buffer) {
        for position in layout.divider.positions() {
            cells[position].set_char('│').set_style(theme::FAINT);
        }
        if let Some(title) = self.dialog.as_ref().and_then(Dialog::sidebar_title) {
            let heading = Span::styled(format!(" {title} "), theme::HEADING.patch(theme::SELECTED));
            text::draw([heading.into()], layout.tabs, cells);
        } else if !layout.panel.is_empty() {
            let focused = self.sidebar == Sidebar::Focused;
            self.panels.draw_tabs(focused, layout.tabs, cells);
            let context =
                PanelContext { scene: self.document.scene(), preview: &self.preview, focused };
            self.panels.draw(context, layout.panel, cells);
        }
    }

    fn draw_picture(&self, layout: &Layout, cells: &mut Buffer) -> Option<Window> {
        let width = layout.title.width.saturating_sub(1);
        let (name, dimension) = self.title();
        let title = text::spread(
            &Span::styled(format!(" {name}"), theme::STRONG),
            &dimension.into(),
            width,
        );
        text::draw([title], layout.title, cells);

        let areas = [layout.picture, layout.chart];
        if self.is_measuring() && self.panels.measure.draw_counted(&self.capabilities, areas, cells)
        {
            return None;
        }
        let window = self.preview.draw(layout.picture, cells);
        self.draw_overlay(layout.picture, cells);
        self.open_for_sharp(cells);
        let activity = match &self.playback {
            Some(playback) => playback.status(),
            None => self.sharp.remark_on(self.preview.activity()),
        };
        let place = self.place(usize::from(width).saturating_sub(activity.width().max(6) + 2));
        let status =
            text::spread(&format!(" {place}").into(), &Span::styled(activity, theme::FAINT), width);
        text::draw([status], layout.status, cells);
        if let Some(picture_warning) = self.picture_warning() {
            picture_warning.draw(layout.picture, cells);
        }
        window
    }
}
