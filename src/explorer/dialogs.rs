//! Dialogs, which take all the keys until they are closed. One is open at a time.

pub mod about;
mod browser;
mod commands;
mod export;
mod page;
mod save;

use std::path::PathBuf;

pub use browser::{Browser, PathContents, load};
pub use commands::Commands;
pub use export::{ExportDialog, ExportSettings};
pub use page::TextPage;
use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Rect},
    text::{Line, Span},
    widgets::{self, BorderType, Clear, Widget},
};
pub use save::SaveDialog;

use super::{
    action::Action,
    intent::{Intent, Mode},
    layout::Layout,
    widgets::{hint::Hint, text, theme},
};
use crate::{
    error::Result,
    files::{atomic::Overwrite, open::Opened},
    measure::Subject,
    scene::Scene,
};

/// The dialog that is open, with its state.
pub enum Dialog {
    Page(TextPage),
    Commands(Commands),
    Export(ExportDialog),
    Save(SaveDialog),
    Open(Browser),
}

/// What a dialog asks of the explorer. All but `Stay` and `Peek` close the dialog.
pub enum Outcome {
    Stay,
    /// Show this scene for as long as the dialog is open.
    Peek(Scene),
    Close,
    Perform(Action),
    Export(ExportSettings, OutputFile),
    Save {
        title: String,
        target: OutputFile,
    },
    Open(Opened),
    OpenData(Subject, PathBuf),
}

/// A file to write, and whether the person agreed to replace it.
#[derive(Debug, Clone, PartialEq)]
pub struct OutputFile {
    pub path: PathBuf,
    pub overwrite: Overwrite,
}

impl Dialog {
    pub fn mode(&self) -> Mode {
        if matches!(self, Self::Page(_)) { Mode::Commands } else { Mode::Typing }
    }

    /// The heading of a dialog that takes the sidebar's place, and so leaves the picture in view.
    pub fn sidebar_title(&self) -> Option<&'static str> {
        match self {
            Self::Page(_) | Self::Commands(_) => None,
            Self::Export(_) => Some("Export"),
            Self::Save(_) => Some("Save the scene"),
            Self::Open(_) => Some("Open"),
        }
    }

    pub fn is_popup(&self) -> bool {
        matches!(self, Self::Page(_) | Self::Commands(_))
    }

    pub fn is_busy(&self) -> bool {
        match self {
            Self::Open(browser) => browser.is_busy(),
            _ => false,
        }
    }

    /// Takes in the dialog's finished work, if there is any.
    pub fn collect(&mut self) -> Option<Outcome> {
        match self {
            Self::Open(browser) => browser.collect(),
            _ => None,
        }
    }

    pub fn handle(&mut self, intent: &Intent, layout: &Layout) -> Outcome {
        match self {
            Self::Page(page) => page.handle(intent, layout.body),
            Self::Commands(commands) => commands.handle(intent),
            Self::Export(export) => export.handle(intent),
            Self::Save(save) => save.handle(intent),
            Self::Open(browser) => browser.handle(intent),
        }
    }

    pub fn draw(&self, layout: &Layout, cells: &mut Buffer) {
        match self {
            Self::Page(page) => page.draw(layout.body, cells),
            Self::Commands(commands) => commands.draw(layout.body, cells),
            Self::Export(export) => export.draw(layout.panel, cells),
            Self::Save(save) => save.draw(layout.panel, cells),
            Self::Open(browser) => browser.draw(layout.panel, cells),
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        match self {
            Self::Page(_) => TextPage::hints(),
            Self::Commands(_) => Commands::hints(),
            Self::Export(export) => export.hints(),
            Self::Save(save) => save.hints(),
            Self::Open(_) => Browser::hints(),
        }
    }
}

/// Asks before a file is replaced: the same path must be submitted twice.
#[derive(Debug, Default)]
struct OverwritePrompt {
    asked_about: Option<PathBuf>,
}

impl OverwritePrompt {
    /// The file to write, or `None` if it exists and the person has yet to confirm.
    fn confirm(&mut self, path: PathBuf) -> Result<Option<OutputFile>> {
        Overwrite::Replace.check(&path)?;
        let overwrite = Overwrite::when(self.is_pending(&path));
        if overwrite.check(&path).is_ok() {
            return Ok(Some(OutputFile { path, overwrite }));
        }
        self.asked_about = Some(path);
        Ok(None)
    }

    fn is_pending(&self, path: &PathBuf) -> bool {
        self.asked_about.as_ref() == Some(path)
    }

    /// Where the file will go, and the question if it has been asked.
    fn remarks(&self, path: &PathBuf, width: u16) -> Vec<Line<'static>> {
        let mut lines = text::paragraph(&path.display().to_string(), width, theme::ACCENT);
        if self.is_pending(path) {
            let question = "That file exists. Enter again replaces it; or type another name.";
            lines.extend(text::paragraph(question, width, theme::WARNING));
        }
        lines
    }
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
