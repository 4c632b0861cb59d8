//! Dialogs, which take all the keys until they are closed. One is open at a time.

pub mod about;
mod browser;
mod commands;
mod export;
mod page;
mod save;

pub use browser::{Browser, PathContents, load};
pub use commands::Commands;
pub use export::ExportDialog;
pub use page::TextPage;
use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Rect},
    text::{Line, Span},
    widgets::{self, BorderType, Clear, Widget},
};
pub use save::SaveSettings;

use super::{
    action::Action,
    background::BackgroundWork,
    context::Context,
    effect::Effect,
    intent::{Intent, Mode},
    layout::Layout,
    widgets::{
        file_form::{FileForm, Findings, OutputFile, Submission},
        hint::Hint,
        text, theme,
    },
};

/// The dialog that is open, with its state.
pub enum Dialog {
    Page(TextPage),
    Commands(Commands),
    Export(Box<ExportDialog>),
    Save(FileForm, SaveSettings),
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
            Self::Export(..) => Some("Export"),
            Self::Save(..) => Some("Save the scene"),
            Self::Open(_) => Some("Open"),
        }
    }

    pub fn handle(&mut self, intent: &Intent, layout: &Layout) -> Vec<Effect> {
        match self {
            Self::Page(page) => page.handle(intent, layout.body),
            Self::Commands(commands) => commands.handle(intent),
            Self::Export(export) => {
                let submission = export.handle(intent);
                effects_of(submission, &|target| Effect::Export(export.settings.clone(), target))
            }
            Self::Save(form, settings) => {
                let submission = form.handle(intent, settings);
                effects_of(submission, &|target| Effect::Save(settings.title().into(), target))
            }
            Self::Open(browser) => browser.handle(intent),
        }
    }

    pub fn draw(&self, layout: &Layout, cells: &mut Buffer) {
        match self {
            Self::Page(page) => page.draw(layout.body, cells),
            Self::Commands(commands) => commands.draw(layout.body, cells),
            Self::Export(export) => export.draw_form(layout.panel, cells),
            Self::Save(form, settings) => {
                form.draw(settings, &Findings::default(), layout.panel, cells);
            }
            Self::Open(browser) => browser.draw(layout.panel, cells),
        }
    }

    pub fn hints(&self) -> Vec<Hint> {
        match self {
            Self::Page(_) => TextPage::hints(),
            Self::Commands(_) => Commands::hints(),
            Self::Export(export) => export.hints(),
            Self::Save(form, settings) => form.hints(settings, "save"),
            Self::Open(_) => Browser::hints(),
        }
    }
}

/// Of the dialogs, the file browser and the export form work in the background.
impl BackgroundWork for Option<Dialog> {
    fn collect(&mut self, context: &Context) -> Vec<Effect> {
        match self {
            Some(Dialog::Open(browser)) => browser.collect(),
            Some(Dialog::Export(export)) => export.collect(context),
            _ => Vec::new(),
        }
    }

    fn refresh(&mut self, context: &Context) {
        if let Some(Dialog::Export(export)) = self {
            export.refresh(context);
        }
    }

    fn is_busy(&self) -> bool {
        match self {
            Some(Dialog::Open(browser)) => browser.is_busy(),
            Some(Dialog::Export(export)) => export.is_busy(),
            _ => false,
        }
    }
}

/// What follows from the `submission` of a form whose file is written by the effect of `write`.
fn effects_of(submission: Submission, write: &dyn Fn(OutputFile) -> Effect) -> Vec<Effect> {
    match submission {
        Submission::Pending => Vec::new(),
        Submission::Submit(target) => vec![Effect::CloseDialog, write(target)],
        Submission::Cancel => vec![Effect::CloseDialog],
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
