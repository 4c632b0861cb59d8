//! A page of text over the screen: the help, or all that is known of a figure.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::{close_and_perform, popup};
use crate::explorer::{
    action::Action,
    bindings::{Binding, TABLE},
    effect::Effect,
    intent::Intent,
    widgets::{hint::Hint, moved, text, theme},
};

const WIDTH: u16 = 78;
const TERM_WIDTH: usize = 24;
const MOUSE: [(&str, &str); 5] = [
    ("click", "A tab, a line, an arrow, a hint; place the crosshair"),
    ("double-click", "Center on that point"),
    ("drag", "Pan; with the crosshair shown, zoom into a box"),
    ("wheel", "Zoom at the pointer; in a panel, move"),
    ("right drag", "Turn the 3D camera, or rotate the picture"),
];

/// One heading, paragraph or definition on a page.
pub enum PageBlock {
    Heading(String),
    Text(String),
    /// A short term, and what it means.
    Term(String, String),
}

/// A dialog of text that scrolls.
pub struct TextPage {
    title: String,
    blocks: Vec<PageBlock>,
    /// The first line in view.
    top: usize,
}

impl TextPage {
    pub fn new(title: impl Into<String>, blocks: Vec<PageBlock>) -> Self {
        Self { title: title.into(), blocks, top: 0 }
    }

    pub fn help() -> Self {
        let mut blocks = Vec::new();
        for (heading, bindings) in TABLE {
            blocks.push(PageBlock::Heading((*heading).into()));
            let alike = bindings.chunk_by(|a, b| a.description == b.description);
            blocks.extend(
                alike.map(|group| PageBlock::Term(keys(group), group[0].description.into())),
            );
        }
        blocks.push(PageBlock::Heading("Mouse".into()));
        blocks
            .extend(MOUSE.map(|(gesture, effect)| PageBlock::Term(gesture.into(), effect.into())));
        Self::new("Keys", blocks)
    }

    /// `screen` is the area that the page is drawn over.
    pub fn handle(&mut self, intent: &Intent, screen: Rect) -> Vec<Effect> {
        let Intent::Act(action) = *intent else { return vec![Effect::CloseDialog] };
        let hidden =
            self.lines(screen).len().saturating_sub(screen.height.saturating_sub(2).into());
        match (moved(self.top, hidden + 1, action), action) {
            (Some(top), _) => self.top = top,
            (None, Action::Move(_)) => {}
            (None, Action::Back | Action::Accept | Action::Quit | Action::Help | Action::About) => {
                return vec![Effect::CloseDialog];
            }
            // Someone who has just read what a key does may want to try it.
            (None, _) => return close_and_perform(action),
        }
        Vec::new()
    }

    pub fn draw(&self, screen: Rect, cells: &mut Buffer) {
        let lines = self.lines(screen);
        let room = usize::from(screen.height.saturating_sub(2));
        let top = self.top.min(lines.len().saturating_sub(room));
        let foot = if top + room < lines.len() { " ↓ more " } else { "" };
        let inside = popup(&self.title, foot, (WIDTH, lines.len()), screen, cells);
        text::draw(lines.into_iter().skip(top), inside, cells);
    }

    pub fn hints() -> Vec<Hint> {
        vec![Hint::new(&Action::VERTICAL, "scroll"), Hint::new(&[Action::Back], "close")]
    }

    fn lines(&self, screen: Rect) -> Vec<Line<'static>> {
        let width = WIDTH.min(screen.width.saturating_sub(2));
        let mut lines = Vec::new();
        for block in &self.blocks {
            match block {
                PageBlock::Heading(heading) => {
                    if !lines.is_empty() {
                        lines.push(Line::default());
                    }
                    lines.extend(text::paragraph(heading, width, theme::HEADING));
                }
                PageBlock::Text(words) => lines.extend(text::paragraph(words, width, Style::new())),
                PageBlock::Term(term, meaning) => {
                    let column = TERM_WIDTH.min(usize::from(width) / 2);
                    let mut term = format!(" {term}");
                    for piece in text::wrap(meaning, usize::from(width) - column) {
                        let head = text::padded(&std::mem::take(&mut term), column);
                        lines.push(Line::from(vec![
                            Span::styled(head, theme::STRONG),
                            piece.into(),
                        ]));
                    }
                }
            }
        }
        lines
    }
}

/// The first keys of all the bindings, then their second keys: `← ↑ ↓ →  h k j l`.
fn keys(group: &[Binding]) -> String {
    let nth = |n| {
        let keys = group.iter().filter_map(|binding| binding.keys.get(n)).map(ToString::to_string);
        keys.collect::<Vec<_>>().join(" ").replace(" Shift-", "")
    };
    format!("{}  {}", nth(0), nth(1))
}
