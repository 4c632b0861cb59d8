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
    pub part: Part,
}

/// Which part of its field an [`FormItem`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Whole,
    Row(usize),
    /// One number of a row: the row and the column.
    Number(usize, usize),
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
        let numbers = |row, count| (0..count).map(move |column| Part::Number(row, column));
        let parts: Vec<Part> = match (&field.parameter.kind, &field.value) {
            (Kind::Complex, Value::Numbers(_)) => {
                [Part::Whole].into_iter().chain(numbers(0, 2)).collect()
            }
            (_, Value::Lines(lines)) => {
                (0..lines.len()).map(Part::Row).chain([Part::NewRow]).collect()
            }
            (_, Value::Rows(rows)) => (rows.iter().enumerate())
                .flat_map(|(row, values)| {
                    let spread = if opened == Some(row) { values.len() } else { 0 };
                    [Part::Row(row)].into_iter().chain(numbers(row, spread))
                })
                .chain([Part::NewRow])
                .collect(),
            _ => vec![Part::Whole],
        };
        parts.into_iter().map(|part| Self { field, part }).collect()
    }

    pub fn has_numbers(self) -> bool {
        matches!(self.field.value, Value::Rows(_))
    }

    /// Whether typing is more likely to amend the text than to replace it.
    pub fn is_prose(self) -> bool {
        let is_free_text = matches!(self.field.parameter.kind, Kind::Text { .. } | Kind::Numbers);
        matches!(self.part, Part::Row(_) | Part::NewRow) || is_free_text && !self.is_stepped()
    }

    pub fn is_stepped(self) -> bool {
        match (self.part, &self.field.parameter.kind) {
            (Part::Number(..), _) => true,
            (Part::Row(_) | Part::NewRow, _) | (_, Kind::Complex | Kind::Numbers) => false,
            (_, Kind::Text { suggestions, .. }) => !suggestions.is_empty(),
            _ => true,
        }
    }

    pub fn label(self) -> String {
        match (self.part, &self.field.parameter.kind) {
            (Part::Whole, _) => self.field.parameter.label.into(),
            (Part::Row(row), _) => format!("{:>2}", row + 1),
            (Part::NewRow, _) => " +".into(),
            (Part::Number(row, column), Kind::Rows { columns, .. }) => {
                let has_names = self.words(row).len() <= columns.len();
                match columns.get(column) {
                    Some(name) if has_names => format!("    {name}"),
                    _ => format!("    #{}", column + 1),
                }
            }
            (Part::Number(_, column), _) => ["  real", "  imaginary"][column].into(),
        }
    }

    /// This item's value as it would be typed.
    pub fn text(self) -> String {
        match (self.part, &self.field.parameter.kind) {
            (Part::Row(row), _) => self.field.value.lines().swap_remove(row),
            (Part::Number(row, column), _) => self.words(row).swap_remove(column),
            (Part::NewRow, Kind::Lines { blank, .. } | Kind::Rows { blank, .. }) => (*blank).into(),
            _ => self.field.value.to_string(),
        }
    }

    /// The text of the whole field, if this item were `text`.
    fn with(self, text: &str) -> Result<String> {
        let mut rows = self.field.value.lines();
        match self.part {
            Part::Whole => return Ok(text.into()),
            Part::Row(row) => rows[row] = text.into(),
            Part::NewRow => rows.push(text.into()),
            Part::Number(row, column) => {
                let mut words = self.words(row);
                words[column] = number::format(number::parse(text)?);
                rows[row] = words.join(" ");
            }
        }
        Ok(rows.join("\n"))
    }

    /// Gives the model the field with `text` in this item's place.
    pub fn put(self, text: &str, model: &mut impl FormModel) -> Result<()> {
        model.set(&self.field.key, &self.with(text)?)
    }

    /// This item's text after one step.
    pub fn stepped(self, step: Step, model: &impl FormModel) -> Option<String> {
        match self.part {
            Part::Whole => model.step(self.field, step).map(|value| value.to_string()),
            Part::Number(..) => {
                let value = number::parse(&self.text()).ok()?;
                let stride = if value.abs() < 10.0 { 0.01 } else { 1.0 };
                let next = if step == Step::Up { value + stride } else { value - stride };
                Some(number::format(number::tidied(next)))
            }
            Part::Row(_) | Part::NewRow => None,
        }
    }

    fn words(self, row: usize) -> Vec<String> {
        self.field.value.lines()[row].split(' ').map(str::to_owned).collect()
    }
}
