//! A list under group headings, narrowed by fuzzy search.

use std::cmp::Reverse;

use nucleo_matcher::{
    Config, Matcher, Utf32Str,
    pattern::{AtomKind, CaseMatching, Normalization, Pattern},
};
use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    text::{Line, Span},
};

use super::{first_shown, moved, text, text_field::TextField, theme};
use crate::explorer::intent::{Intent, Response};

/// One entry of a [`Picker`]: how it is shown and found, and the value that it stands for.
#[derive(Clone)]
pub struct PickerItem<T> {
    pub group: String,
    pub label: String,
    /// A remark that is shown faintly at the right.
    pub note: String,
    /// More words that find the item.
    pub keywords: String,
    /// Whether the item is set as a heading, though the cursor can stand on it.
    pub is_heading: bool,
    pub value: T,
}

impl<T> PickerItem<T> {
    pub fn new(label: impl Into<String>, value: T) -> Self {
        Self {
            group: String::new(),
            label: label.into(),
            note: String::new(),
            keywords: String::new(),
            is_heading: false,
            value,
        }
    }
}

/// A list with a cursor, which typing narrows down.
pub struct Picker<T> {
    items: Vec<PickerItem<T>>,
    /// What has been typed, while a search is under way.
    query: Option<TextField>,
    /// The items listed, in order.
    listed: Vec<usize>,
    cursor: usize,
}

/// One line of a picker on the screen.
enum PickerRow<'a> {
    Heading(&'a str),
    /// A place in the listing.
    Item(usize),
}

impl<T> Picker<T> {
    pub fn new(items: Vec<PickerItem<T>>) -> Self {
        Self { listed: (0..items.len()).collect(), items, query: None, cursor: 0 }
    }

    pub fn current(&self) -> Option<&PickerItem<T>> {
        self.listed.get(self.cursor).map(|&index| &self.items[index])
    }

    /// Puts the cursor on the first wanted item, and says whether there is one.
    pub fn select(&mut self, is_wanted: impl Fn(&PickerItem<T>) -> bool) -> bool {
        let found = self.listed.iter().position(|&index| is_wanted(&self.items[index]));
        self.cursor = found.unwrap_or(self.cursor);
        found.is_some()
    }

    pub fn query(&self) -> Option<&str> {
        self.query.as_ref().map(TextField::text)
    }

    pub fn begin_search(&mut self) {
        self.query.get_or_insert_default();
    }

    /// Searches for `query` instead of what has been typed.
    pub fn set_query(&mut self, query: &str) {
        self.query = Some(TextField::new(query));
        self.narrow();
    }

    pub fn handle(&mut self, intent: &Intent) -> Response {
        match intent {
            Intent::Act(action) => match moved(self.cursor, self.listed.len(), *action) {
                Some(cursor) => self.cursor = cursor,
                None => return Response::Passed,
            },
            Intent::Click(position, area) => {
                let list = self.split(*area).1;
                let clicked = self
                    .rows(list.height)
                    .zip(list.rows())
                    .find(|(_, row)| row.contains(*position));
                if let Some((PickerRow::Item(place), _)) = clicked {
                    self.cursor = place;
                }
            }
            Intent::Numeral(_) => return Response::Passed,
            Intent::Edit(_) | Intent::Paste(_) => {
                self.query.get_or_insert_default().handle(intent);
                self.narrow();
            }
        }
        Response::Taken
    }

    fn narrow(&mut self) {
        let query = self.query().unwrap_or_default();
        let pattern =
            Pattern::new(query, CaseMatching::Ignore, Normalization::Smart, AtomKind::Fuzzy);
        let mut matcher = Matcher::new(Config::DEFAULT);
        let mut scratch = Vec::new();
        let mut score = |text: &str| pattern.score(Utf32Str::new(text, &mut scratch), &mut matcher);
        let mut ranked: Vec<_> = (self.items.iter().enumerate())
            .filter_map(|(index, item)| {
                let by_any = score(&format!("{} {}", item.label, item.keywords))?;
                let exact = item.keywords.split(' ').next() == Some(query) && !query.is_empty();
                Some((Reverse((exact, by_any, score(&item.label))), index))
            })
            .collect();
        ranked.sort_unstable();
        self.listed = ranked.into_iter().map(|(_, index)| index).collect();
        self.cursor = 0;
    }

    pub fn draw(&self, area: Rect, focused: bool, cells: &mut Buffer) {
        let (search, list) = self.split(area);
        if let Some(query) = &self.query {
            let typed = query.spans(usize::from(area.width).saturating_sub(4));
            text::draw(
                [Line::from([vec![Span::styled(" / ", theme::ACCENT)], typed].concat())],
                search,
                cells,
            );
        }
        if self.listed.is_empty() {
            text::draw(text::paragraph("Nothing matches.", area.width, theme::FAINT), list, cells);
        }
        let lines = self.rows(list.height).map(|row| match row {
            PickerRow::Heading(group) => Line::from(Span::styled(
                text::cut(&format!(" {group}"), area.width.into()),
                theme::HEADING,
            )),
            PickerRow::Item(place) => self.line(place, focused, area.width),
        });
        text::draw(lines, list, cells);
    }

    fn line(&self, place: usize, focused: bool, width: u16) -> Line<'static> {
        let item = &self.items[self.listed[place]];
        let is_current = place == self.cursor;
        let lit = is_current && focused;
        let style = if item.is_heading && !lit { theme::ACCENT } else { Style::new() };
        let label = Span::styled(format!("{} {}", theme::marker(is_current), item.label), style);
        let note = Span::styled(&item.note, if lit { Style::new() } else { theme::FAINT });
        let mut line = text::spread(&label, &note, width.saturating_sub(1));
        line.push_span(" ");
        line.style(if lit { theme::SELECTED } else { Style::new() })
    }

    fn split(&self, area: Rect) -> (Rect, Rect) {
        text::split_head(area, usize::from(self.query.is_some()))
    }

    /// The rows in view. A search ranks the items, so it has no headings.
    fn rows(&self, height: u16) -> impl Iterator<Item = PickerRow<'_>> + use<'_, T> {
        let grouped = self.query().is_none_or(str::is_empty);
        let mut rows = Vec::new();
        let mut group = "";
        let mut focus = 0;
        for (place, &index) in self.listed.iter().enumerate() {
            if grouped && self.items[index].group != group {
                group = &self.items[index].group;
                rows.push(PickerRow::Heading(group));
            }
            if place == self.cursor {
                focus = rows.len();
            }
            rows.push(PickerRow::Item(place));
        }
        let first = first_shown(focus..focus + 1, rows.len(), height);
        rows.into_iter().skip(first).take(height.into())
    }
}
