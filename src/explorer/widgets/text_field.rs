//! One line of text being typed.

use ratatui::{style::Style, text::Span};
use tui_input::{Input, InputRequest as Edit};
use unicode_width::UnicodeWidthChar;

use super::theme;
use crate::{error::printable, explorer::intent::Intent};

/// An editable line of text with a cursor.
#[derive(Debug, Clone, Default)]
pub struct TextField {
    input: Input,
    /// The whole text is selected, so that typing replaces it.
    selected: bool,
}

impl TextField {
    pub fn new(text: &str) -> Self {
        Self { input: Input::new(printable(text)), selected: false }
    }

    pub fn selected(text: &str) -> Self {
        Self { selected: true, ..Self::new(text) }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    /// Takes an edit or a pasted text, and ignores any other input.
    pub fn handle(&mut self, intent: &Intent) {
        match intent {
            Intent::Paste(text) => {
                self.drop_selected();
                self.paste(text);
            }
            Intent::Edit(edit) => {
                if matches!(edit, Edit::InsertChar(_) | Edit::DeletePrevChar | Edit::DeleteNextChar)
                {
                    self.drop_selected();
                }
                self.selected = false;
                self.input.handle(*edit);
            }
            Intent::Act(_) | Intent::Numeral(_) | Intent::Click(..) => {}
        }
    }

    fn drop_selected(&mut self) {
        if self.selected {
            *self = Self::default();
        }
    }

    /// Pasted lines are parted by `;`, as the rows of a list are.
    fn paste(&mut self, text: &str) {
        let lines: Vec<&str> =
            text.split(['\r', '\n']).filter(|line| !line.trim().is_empty()).collect();
        let pasted = printable(&lines.join("; "));
        let cursor = self.input.cursor();
        let before = self.text().chars().take(cursor);
        let after = self.text().chars().skip(cursor);
        let whole = before.chain(pasted.chars()).chain(after).collect();
        self.input = Input::new(whole).with_cursor(cursor + pasted.chars().count());
    }

    /// The text that fits in `width` columns, with the character at the index `mistake` marked.
    pub fn marked_spans(&self, width: usize, mistake: Option<usize>) -> Vec<Span<'static>> {
        let spans = self.spans(width);
        let Some(mistake) = mistake else { return spans };
        // A value is trimmed before it is parsed.
        let mistake = mistake + self.text().chars().take_while(|c| c.is_whitespace()).count();
        let first = self.input.cursor().saturating_sub(spans[0].content.chars().count());
        let characters =
            spans.iter().flat_map(|span| span.content.chars().map(|c| (c, span.style)));
        let styled = |(index, (c, style)): (usize, (char, Style))| {
            Span::styled(
                c.to_string(),
                if index == mistake { theme::FAILURE.reversed() } else { style },
            )
        };
        (first..).zip(characters).map(styled).collect()
    }

    /// The text around the cursor that fits in `width` columns.
    pub fn spans(&self, width: usize) -> Vec<Span<'static>> {
        let text = printable(self.text());
        let cursor = text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at);
        let mut used = 0;
        let start = text[..cursor].char_indices().rev().take_while(|(_, c)| {
            used += c.width().unwrap_or(0);
            used < width
        });
        let before = &text[start.last().map_or(cursor, |(at, _)| at)..cursor];
        let mut after = text[cursor..].chars();
        let typed = if self.selected { theme::SELECTED } else { Style::new().underlined() };
        vec![
            Span::styled(before.to_owned(), typed),
            Span::styled(after.next().unwrap_or(' ').to_string(), theme::SELECTED),
            Span::styled(after.take(width).collect::<String>(), typed),
        ]
    }
}
