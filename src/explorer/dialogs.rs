//! Dialogs, which take all the keys until they are closed. One is open at a time.

pub mod about;
mod browser;
mod commands;
pub mod export;
mod file;
mod page;
pub mod save;

pub use browser::{Browser, PathContents, load};
pub use commands::Commands;
use file::FileDialog;
pub use page::TextPage;
use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Rect},
    text::{Line, Span},
    widgets::{self, BorderType, Clear, Widget},
};

use super::{
    action::Action,
    background::BackgroundWork,
    context::Context,
    effect::Effect,
    intent::{Intent, Mode},
    layout::Layout,
    widgets::{hint::Hint, text, theme},
};

/// The dialog that is open, with its state.
pub enum Dialog {
    Page(TextPage),
    Commands(Commands),
    File(FileDialog),
    Open(Browser),
}

impl Dialog {
    pub fn mode(&self) -> Mode {
        if matches!(self, Self::Page(_)) { Mode::Commands } else { Mode::Typing }
    }

    /// The heading of a dialog that takes the sidebar's place, and so leaves the picture in view.
    pub fn sidebar_title(&self) -> Option<&'static str> {
        match self {
            Self::Page(_) | Self::Commands(_) => None,
            Self::File(file) => Some(file.title),
            Self::Open(_) => Some("Open"),
        }
    }

    pub fn handle(&mut self, intent: &Intent, layout: &Layout) -> Vec<Effect> {
        match self {
            Self::Page(page) => page.handle(intent, layout.body),
            Self::Commands(commands) => commands.handle(intent),
            Self::File(file) => file.handle(intent),
            Self::Open(browser) => browser.handle(intent),
        }
    }

    pub fn draw(&self, layout: &Layout, cells: &mut Buffer) {
        match self {
            Self::Page(page) => page.draw(layout.body, cells),
            Self::Commands(commands) => commands.draw(layout.body, cells),
            Self::File(file) => file.draw(layout.panel, cells),
            Self::Open(browser) => browser.draw(layout.panel, cells),
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        match self {
            Self::Page(_) => TextPage::hints(),
            Self::Commands(_) => Commands::hints(),
            Self::File(file) => file.hints(),
            Self::Open(_) => Browser::hints(),
        }
    }
}

/// Of the dialogs, only the file browser works in the background.
impl BackgroundWork for Option<Dialog> {
    fn collect(&mut self, _: &Context) -> Vec<Effect> {
        if let Some(Dialog::Open(browser)) = self { browser.collect() } else { Vec::new() }
    }

    fn is_busy(&self) -> bool {
        matches!(self, Some(Dialog::Open(browser)) if browser.is_busy())
    }
}

/// Closes the dialog, and then does what the key for `action` would.
fn close_and_perform(action: Action) -> Vec<Effect> {
    vec![Effect::CloseDialog, Effect::Offer(Intent::Act(action))]
}

/// Draws a frame in the middle of `screen`, around contents of `size`, and returns its inside.
fn popup(title: &str, foot: &str, size: (u16, usize), screen: Rect, cells: &mut Buffer) -> Rect {
    let height = (size.1 + 2).min(screen.height.into()) as u16;
    let area = screen.centered(Constraint::Length(size.0 + 2), Constraint::Length(height));
    let frame = widgets::Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(theme::ACCENT)
        .title(Span::styled(format!(" {} ", text::cut(title, size.0.into())), theme::STRONG))
        .title_bottom(Line::from(foot).right_aligned());
    let inside = frame.inner(area);
    Clear.render(area, cells);
    frame.render(area, cells);
    inside
}
