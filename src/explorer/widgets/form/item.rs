//! The places in a form where the cursor can stand, and the text behind each.

use std::ptr;

use super::{FormField, FormModel};
use crate::{
    error::Result,
    parameter::{Kind, Step, Value, number},
};

/// A place where a form's cursor can stand: a field, or a part of one.
#[derive(Debug, Clone, Copy)]
pub struct FormItem<'a> {
    pub field: &'a FormField,
    pub part: FieldPart,
}

/// Which part of its field a [`FormItem`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldPart {
    Whole,
    Row(usize),
    /// One number of a row: the row and the column.
    Number(usize, usize),
    /// One of the field's handles on a row: the row and the handle.
    Handle(usize, usize),
    /// The line below a list, which adds a row to it.
    NewRow,
}

impl PartialEq for FormItem<'_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.field, other.field) && self.part == other.part
    }
}

impl<'a> FormItem<'a> {
    /// The items of `field`, with the numbers of row `opened` among them.
    pub fn all_of(field: &'a FormField, opened: Option<usize>) -> Vec<Self> {
        let numbers = |row, count| (0..count).map(move |column| FieldPart::Number(row, column));
        let parts: Vec<FieldPart> = match (&field.parameter.kind, &field.value) {
            (Kind::Complex, Value::Numbers(_)) => {
                [FieldPart::Whole].into_iter().chain(numbers(0, 2)).collect()
            }
            (_, Value::Lines(lines)) => {
                (0..lines.len()).map(FieldPart::Row).chain([FieldPart::NewRow]).collect()
            }
            (_, Value::Rows(rows)) => (rows.iter().enumerate())
                .flat_map(|(row, values)| {
                    let mut parts = vec![FieldPart::Row(row)];
                    if opened == Some(row) {
                        parts.extend(numbers(row, values.len()));
                        let applies =
                            |&index: &usize| (field.handles[index].read)(values).is_some();
                        let handles = (0..field.handles.len()).filter(applies);
                        parts.extend(handles.map(|index| FieldPart::Handle(row, index)));
                    }
                    parts
                })
                .chain([FieldPart::NewRow])
                .collect(),
            _ => vec![FieldPart::Whole],
        };
        parts.into_iter().map(|part| Self { field, part }).collect()
    }

    pub fn has_numbers(self) -> bool {
        matches!(self.field.value, Value::Rows(_))
    }

    /// The row of a list that the item belongs to. A new row comes after all the others.
    pub fn row(self) -> Option<usize> {
        match self.part {
            FieldPart::Whole => None,
            FieldPart::Row(row) | FieldPart::Number(row, _) | FieldPart::Handle(row, _) => {
                Some(row)
            }
            FieldPart::NewRow => Some(self.field.value.lines().len()),
        }
    }

    /// Whether the item holds numbers, and one of them could begin with `first`.
    pub fn can_start_with(self, first: char) -> bool {
        let parameter = self.field.parameter;
        let can_be_negative = match &parameter.kind {
            Kind::Integer(range) | Kind::Count(range) => *range.start() < 0,
            Kind::Number { range, .. } | Kind::Angle { range, .. } => *range.start() < 0.0,
            Kind::Complex | Kind::Numbers | Kind::Rows { .. } => true,
            // A coordinate is held as text, to keep all its digits.
            Kind::Text { suggestions: [], .. } if parameter.default == "auto" => true,
            Kind::Text { .. }
            | Kind::Lines { .. }
            | Kind::Constants { .. }
            | Kind::Toggle
            | Kind::Choice(_) => {
                return false;
            }
        };
        first != '-' || can_be_negative
    }

    /// Whether typing is more likely to amend the text than to replace it. A placeholder, such
    /// as a new row or `auto`, is there to be replaced.
    pub fn is_prose(self) -> bool {
        let is_free_text = matches!(self.field.parameter.kind, Kind::Text { .. } | Kind::Numbers);
        match self.part {
            FieldPart::Row(_) => true,
            FieldPart::Whole => is_free_text && !self.is_stepped() && self.text() != "auto",
            FieldPart::Number(..) | FieldPart::Handle(..) | FieldPart::NewRow => false,
        }
    }

    pub fn is_stepped(self) -> bool {
        match (self.part, &self.field.parameter.kind) {
            (FieldPart::Number(..) | FieldPart::Handle(..), _) => true,
            (FieldPart::Row(_) | FieldPart::NewRow, _) | (_, Kind::Complex | Kind::Numbers) => {
                false
            }
            (_, Kind::Text { suggestions, .. }) => !suggestions.is_empty(),
            _ => true,
        }
    }

    pub fn label(self) -> String {
        match (self.part, &self.field.parameter.kind) {
            (FieldPart::Whole, _) => {
                self.field.name.clone().unwrap_or(self.field.parameter.label.into())
            }
            (FieldPart::Row(row), _) => format!("{:>2}", row + 1),
            (FieldPart::NewRow, _) => " +".into(),
            (FieldPart::Handle(_, index), _) => format!("    {}", self.field.handles[index].label),
            (FieldPart::Number(row, column), Kind::Rows { columns, .. }) => {
                let has_names = self.words(row).len() <= columns.len();
                match columns.get(column) {
                    Some(name) if has_names => format!("    {name}"),
                    _ => format!("    #{}", column + 1),
                }
            }
            (FieldPart::Number(_, column), _) => ["  real", "  imaginary"][column].into(),
        }
    }

    /// One line on what the item is for.
    pub fn help(self) -> &'static str {
        match self.part {
            FieldPart::Handle(_, index) => self.field.handles[index].help,
            _ => self.field.parameter.help,
        }
    }

    /// This item's value as it would be typed.
    pub fn text(self) -> String {
        match (self.part, &self.field.parameter.kind) {
            // A palette may have a thousand rows, which must not all be copied for each of them.
            (FieldPart::Row(row), _) if let Value::Lines(lines) = &self.field.value => {
                lines[row].clone()
            }
            (FieldPart::Row(row), _) => self.field.value.lines().swap_remove(row),
            (FieldPart::Number(row, column), _) => self.words(row).swap_remove(column),
            (FieldPart::Handle(row, index), _) => number::rounded(self.handle_value(row, index), 4),
            (FieldPart::NewRow, Kind::Lines { blank, .. } | Kind::Rows { blank, .. }) => {
                (*blank).into()
            }
            _ => self.field.value.to_string(),
        }
    }

    /// The text of the whole field, if this item were `text`.
    fn with(self, text: &str) -> Result<String> {
        let mut rows = self.field.value.lines();
        match self.part {
            FieldPart::Whole => return Ok(text.into()),
            FieldPart::Row(row) => rows[row] = text.into(),
            FieldPart::NewRow => rows.push(text.into()),
            FieldPart::Number(row, column) => {
                let mut words = self.words(row);
                words[column] = number::format(number::parse(text)?);
                rows[row] = words.join(" ");
            }
            FieldPart::Handle(row, index) => {
                // The text shown is rounded, and accepting it as it is must not move the map.
                if text != self.text() {
                    let write = self.field.handles[index].write;
                    let numbers = write(self.numbers(row), number::parse(text)?)?;
                    rows[row] = Value::Numbers(numbers).to_string();
                }
            }
        }
        Ok(rows.join("\n"))
    }

    /// Gives the model the field with `text` in this item's place.
    pub fn put(self, text: &str, model: &mut dyn FormModel) -> Result<()> {
        model.set(&self.field.key, &self.with(text)?)
    }

    /// This item's text after one step.
    pub fn stepped(self, step: Step, model: &dyn FormModel) -> Option<String> {
        match self.part {
            FieldPart::Whole => model.step(self.field, step).map(|value| value.to_string()),
            FieldPart::Number(..) => {
                let value = number::parse(&self.text()).ok()?;
                let stride = if value.abs() < 10.0 { 0.01 } else { 1.0 };
                let next = if step == Step::Up { value + stride } else { value - stride };
                Some(number::format(number::tidied(next)))
            }
            FieldPart::Handle(row, index) => {
                let stride = self.field.handles[index].step;
                let change = if step == Step::Up { stride } else { -stride };
                Some(number::format(number::tidied(self.handle_value(row, index) + change)))
            }
            FieldPart::Row(_) | FieldPart::NewRow => None,
        }
    }

    /// The value of one of the field's handles on `row`.
    fn handle_value(self, row: usize, handle: usize) -> f64 {
        (self.field.handles[handle].read)(self.numbers(row)).unwrap_or_default()
    }

    fn numbers(self, row: usize) -> &'a [f64] {
        match &self.field.value {
            Value::Rows(rows) => &rows[row],
            _ => &[],
        }
    }

    fn words(self, row: usize) -> Vec<String> {
        self.field.value.lines()[row].split(' ').map(str::to_owned).collect()
    }
}
