//! How a form looks.

use ratatui::{
    buffer::Buffer,
    layout::{Position, Rect},
    style::Style,
    text::{Line, Span},
};
use unicode_width::UnicodeWidthStr;

use super::{
    Form, FormField,
    item::{FormItem, Part},
};
use crate::{
    error::Error,
    explorer::widgets::{first_shown, text, theme},
    parameter::{Kind, Value, number},
};

const LABEL_WIDTH: usize = 12;
/// A long value under the cursor is wrapped onto this many lines at most.
const MAX_LINES: usize = 4;

/// What a form is drawn from, besides its own state.
#[derive(Clone, Copy)]
pub struct FormContext<'a> {
    pub fields: &'a [FormField],
    pub focused: bool,
    /// A fault in the values as a whole, shown beside the field that it names.
    pub fault: Option<&'a Error>,
}

impl Form {
    pub fn draw(&self, contents: FormContext, area: Rect, cells: &mut Buffer) {
        text::draw(self.visible(contents, area).map(|(_, line)| line), area, cells);
    }

    /// The rows that the whole form would take.
    pub fn height(&self, contents: FormContext, width: u16) -> usize {
        self.lines(contents, width).len()
    }

    /// One line on the field under the cursor.
    pub fn help(&self, fields: &[FormField]) -> &'static str {
        self.current(fields).map_or("", |item| item.field.parameter.help)
    }

    pub(super) fn item_at(
        &self,
        position: Position,
        area: Rect,
        fields: &[FormField],
    ) -> Option<usize> {
        let mut lines = self.visible(FormContext { fields, focused: true, fault: None }, area);
        lines.nth(usize::from(position.y.checked_sub(area.y)?)).map(|(index, _)| index)
    }

    fn visible(
        &self,
        contents: FormContext,
        area: Rect,
    ) -> impl Iterator<Item = (usize, Line<'static>)> {
        let lines = self.lines(contents, area.width);
        let before = |cursor| lines.partition_point(|(index, _)| *index < cursor);
        let first =
            first_shown(before(self.cursor)..before(self.cursor + 1), lines.len(), area.height);
        lines.into_iter().skip(first)
    }

    /// Every line, with the item that it belongs to.
    fn lines(&self, contents: FormContext, width: u16) -> Vec<(usize, Line<'static>)> {
        let fields = self.typing.as_ref().map_or(contents.fields, |typing| &typing.before);
        let items = self.items(fields);
        let current = self.current(fields);
        let is_blamed =
            |item: &&FormItem| contents.fault.is_some_and(|f| f.is_at(item.field.parameter.key));
        let blamed = current.iter().find(is_blamed).or(items.iter().rfind(is_blamed));
        let complaint = self.refusal.as_ref().zip(current.as_ref()).or(contents.fault.zip(blamed));

        let mut lines = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let mut own = Vec::new();
            let opens_field = index == 0 || items[index - 1].field.key != item.field.key;
            if opens_field && item.part != Part::Whole {
                own.push(Line::from(format!(" {}", item.field.parameter.label)));
            }
            own.extend(self.item_lines(
                *item,
                contents.focused && Some(*item) == current,
                width.into(),
            ));
            if let Some((error, _)) = complaint.filter(|(_, at)| *at == item) {
                own.extend(text::paragraph(&error.explanation(), width, theme::FAILURE));
            }
            lines.extend(own.into_iter().map(|line| (index, line)));
        }
        lines
    }

    fn item_lines(&self, item: FormItem, is_current: bool, width: usize) -> Vec<Line<'static>> {
        let label = item.label();
        let is_row = matches!(item.part, Part::Row(_) | Part::NewRow);
        let column = if is_row { label.width() } else { LABEL_WIDTH.max(label.width()) } + 1;
        let room = width.saturating_sub(column + 1);
        let emphasis = if is_current { theme::HEADING } else { Style::new() };
        let mut first = Line::from(vec![
            Span::styled(theme::marker(is_current), emphasis),
            Span::styled(
                text::padded(&label, column),
                if is_row && !is_current { theme::FAINT } else { emphasis },
            ),
        ]);

        let value = display(item);
        let mut rest = Vec::new();
        let typing = if is_current { self.typing.as_ref() } else { None };
        match typing {
            Some(typing) => first.extend(typing.text.spans(room)),
            None if is_current && item.is_stepped() => first.extend([
                Span::styled("◂ ", theme::ACCENT),
                Span::styled(text::cut(&value, room.saturating_sub(4)), theme::STRONG),
                Span::styled(" ▸", theme::ACCENT),
            ]),
            None if is_current => {
                let mut pieces = text::wrap(&value, room).into_iter().take(MAX_LINES);
                first.extend(pieces.next().map(|piece| Span::styled(piece, theme::STRONG)));
                let indent = " ".repeat(column + 1);
                rest.extend(pieces.map(|piece| {
                    Line::from(vec![indent.clone().into(), Span::styled(piece, theme::STRONG)])
                }));
            }
            None if item.part == Part::NewRow => first.push_span(Span::styled(value, theme::FAINT)),
            None => first.push_span(text::cut(&value, room)),
        }
        [vec![first], rest].concat()
    }
}

/// The item's value as it is best read.
fn display(item: FormItem) -> String {
    let short = |value: f64| {
        let digits = number::rounded(value, 3);
        digits
            .strip_prefix("0.")
            .map_or_else(|| digits.replace("-0.", "-."), |rest| format!(".{rest}"))
    };
    match (item.part, &item.field.parameter.kind, &item.field.value) {
        (Part::NewRow, ..) => "add".into(),
        (Part::Row(row), _, Value::Rows(rows)) => {
            rows[row].iter().map(|&value| short(value)).collect::<Vec<_>>().join(" ")
        }
        (Part::Row(_), ..) => item.text().replacen("->", "→", 1),
        (_, Kind::Angle { .. }, Value::Number(degrees)) => {
            format!("{}°", number::rounded(*degrees, 4))
        }
        (_, _, Value::Toggle(on)) => if *on { "yes" } else { "no" }.into(),
        (_, _, Value::Text(text)) if text.is_empty() => "–".into(),
        _ => item.text(),
    }
}
