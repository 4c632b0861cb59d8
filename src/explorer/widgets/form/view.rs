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
    item::{FieldPart, FormItem},
    table::NumberTable,
};
use crate::{
    error::Error,
    explorer::widgets::{first_shown, text, theme},
    parameter::{Kind, Value, number},
    terminal::event::Direction,
};

const LABEL_WIDTH: usize = 12;
/// A long value under the cursor is wrapped onto this many lines at most.
const MAX_LINES: usize = 4;
/// The columns before a row of numbers: the marker, the row's number and a bar.
const ROW_INDENT: usize = 4;
/// The least room between a stepper's arrows, so that they stay under the pointer as it steps.
const STEPPER_WIDTH: usize = 6;
const STEP_DOWN: &str = "◂";
const STEP_UP: &str = "▸";

/// The arrow key that does what a click on `symbol` should, if that is an arrow of a stepper.
pub fn stepper_arrow(symbol: &str) -> Option<Direction> {
    match symbol {
        STEP_DOWN => Some(Direction::Left),
        STEP_UP => Some(Direction::Right),
        _ => None,
    }
}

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
        self.current(fields).map_or("", FormItem::help)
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
        let is_blamed = |item: &&FormItem| {
            contents.fault.is_some_and(|f| f.is_at_key(item.field.parameter.key))
        };
        let blamed = current.iter().find(is_blamed).or(items.iter().rfind(is_blamed));
        let complaint = self.refusal.as_ref().zip(current.as_ref()).or(contents.fault.zip(blamed));

        let mut lines = Vec::new();
        let mut table = None;
        for (index, item) in items.iter().enumerate() {
            let mut own = Vec::new();
            let opens_field = index == 0 || items[index - 1].field.key != item.field.key;
            if opens_field && item.part != FieldPart::Whole {
                own.push(Line::from(format!(" {}", item.field.parameter.label)));
                table = number_table(item.field, width);
                let header =
                    table.as_ref().map(|table| &table.header).filter(|text| !text.is_empty());
                let indent = " ".repeat(ROW_INDENT);
                own.extend(header.map(|text| Line::styled(indent + text, theme::FAINT)));
            }
            let aligned = match (item.part, &table) {
                (FieldPart::Row(row), Some(table)) => Some(table.rows[row].as_str()),
                _ => None,
            };
            own.extend(self.item_lines(
                *item,
                aligned,
                contents.focused && Some(*item) == current,
                complaint.filter(|(_, at)| *at == item).and_then(|(error, _)| error.mark()),
                width.into(),
            ));
            if let Some((error, _)) = complaint.filter(|(_, at)| *at == item) {
                own.extend(text::paragraph(&error.explanation(), width, theme::FAILURE));
            }
            lines.extend(own.into_iter().map(|line| (index, line)));
        }
        lines
    }

    /// `aligned` is the item's line of a table, if it is a row of numbers. `mistake` is the index of a
    /// faulty character in it.
    fn item_lines(
        &self,
        item: FormItem,
        aligned: Option<&str>,
        is_current: bool,
        mistake: Option<usize>,
        width: usize,
    ) -> Vec<Line<'static>> {
        let label = item.label();
        let is_row = matches!(item.part, FieldPart::Row(_) | FieldPart::NewRow);
        let column = if is_row { label.width() } else { LABEL_WIDTH.max(label.width()) } + 1;
        let room = width.saturating_sub(column + 1);
        // Without the bar, row 1 that starts with .5 would read as 1.5.
        let label = if aligned.is_some() { label + "│" } else { label };
        let emphasis = if is_current { theme::HEADING } else { Style::new() };
        let mut first = Line::from(vec![
            Span::styled(theme::marker(is_current), emphasis),
            Span::styled(
                text::padded(&label, column),
                if is_row && !is_current { theme::FAINT } else { emphasis },
            ),
        ]);

        let value = aligned.map_or_else(|| display(item), str::to_owned);
        let mut rest = Vec::new();
        let typing = if is_current { self.typing.as_ref() } else { None };
        match typing {
            Some(typing) => first.extend(typing.text.marked_spans(room, mistake)),
            None if is_current && item.is_stepped() => first.extend([
                Span::styled(format!("{STEP_DOWN} "), theme::ACCENT),
                Span::styled(
                    text::padded(&value, stepper_width(item, &value).min(room.saturating_sub(4))),
                    theme::STRONG,
                ),
                Span::styled(format!(" {STEP_UP}"), theme::ACCENT),
            ]),
            None if is_current && value.width() <= room => {
                first.push_span(Span::styled(value, theme::STRONG));
            }
            None if is_current => {
                let mut pieces = text::wrap(&value, room).into_iter().take(MAX_LINES);
                first.extend(pieces.next().map(|piece| Span::styled(piece, theme::STRONG)));
                let indent = " ".repeat(column + 1);
                rest.extend(pieces.map(|piece| {
                    Line::from(vec![indent.clone().into(), Span::styled(piece, theme::STRONG)])
                }));
            }
            None if item.part == FieldPart::NewRow => {
                first.push_span(Span::styled(value, theme::FAINT));
            }
            None => first.push_span(text::cut(&value, room)),
        }
        [vec![first], rest].concat()
    }
}

fn number_table(field: &FormField, width: u16) -> Option<NumberTable> {
    let (Kind::Rows { columns, .. }, Value::Rows(rows)) = (&field.parameter.kind, &field.value)
    else {
        return None;
    };
    Some(NumberTable::new(rows, columns, usize::from(width).saturating_sub(ROW_INDENT)))
}

/// The room between a stepper's arrows, which holds `value` and any other that it offers.
fn stepper_width(item: FormItem, value: &str) -> usize {
    let names: &[&str] = match item.field.parameter.kind {
        Kind::Choice(names) | Kind::Text { suggestions: names, .. } => names,
        _ => &[],
    };
    names.iter().chain([&value]).map(|name| name.width()).fold(STEPPER_WIDTH, usize::max)
}

/// The item's value as it is best read.
fn display(item: FormItem) -> String {
    match (item.part, &item.field.parameter.kind, &item.field.value) {
        (FieldPart::NewRow, ..) => "add".into(),
        (FieldPart::Row(_), ..) => item.text().replacen("->", "→", 1),
        (_, Kind::Angle { .. }, Value::Number(degrees)) => {
            format!("{}°", number::rounded(*degrees, 4))
        }
        (_, _, Value::Toggle(on)) => if *on { "yes" } else { "no" }.into(),
        (_, _, Value::Text(text)) if text.is_empty() => "–".into(),
        _ => item.text(),
    }
}
