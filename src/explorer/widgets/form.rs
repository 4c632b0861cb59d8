//! A form made from parameter declarations: steppers, choices, text, and lists of rows.
//!
//! The form holds only a cursor and what is being typed. The values stay in a [`FormModel`], which
//! hears of every keystroke, so that a picture can follow.

mod item;
mod table;
mod view;

use tui_input::InputRequest as Edit;

use self::item::{FieldPart, FormItem};
pub use self::view::{FormContext, stepper_arrow};
use super::{moved, text_field::TextField};
use crate::{
    error::{Error, Result},
    explorer::{
        action::Action,
        intent::{Intent, Mode, Response},
        widgets::hint::Hint,
    },
    figure::abilities::Handle,
    parameter::{Kind, Parameter, Step, Value, Values},
    terminal::event::Direction,
};

/// The kind of a field that takes any text.
pub const FREE_TEXT: Kind = Kind::FORMULA;

/// One value in a form, with its declaration.
#[derive(Debug, Clone)]
pub struct FormField {
    /// The key under which [`FormModel::set`] takes a new value.
    pub key: String,
    pub parameter: &'static Parameter,
    pub value: Value,
    /// The field's label, if that differs from its parameter's.
    pub name: Option<String>,
    /// Other ways to set a row of the field's numbers, such as by a map's angle.
    pub handles: &'static [Handle],
}

impl FormField {
    pub fn new(prefix: &str, (parameter, value): (&'static Parameter, &Value)) -> Self {
        Self {
            key: format!("{prefix}{}", parameter.key),
            parameter,
            value: value.clone(),
            name: None,
            handles: &[],
        }
    }

    /// A field for each of `values` that is in effect, with `prefix` before its key.
    pub fn all(prefix: &str, values: &Values) -> Vec<Self> {
        values.in_effect().map(|entry| Self::new(prefix, entry)).collect()
    }
}

/// The values that a form shows and edits.
pub trait FormModel {
    fn fields(&self) -> Vec<FormField>;

    fn set(&mut self, key: &str, text: &str) -> Result<()>;

    /// Where a stepper goes from `field`'s value.
    fn step(&self, field: &FormField, step: Step) -> Option<Value> {
        field.parameter.step(&field.value, step)
    }

    /// Takes back all that was typed. `field` holds the value from before the typing began.
    fn revert(&mut self, field: &FormField) -> Result<()> {
        self.set(&field.key, &field.value.to_string())
    }
}

/// The state of a form: its cursor, and whatever is being typed.
#[derive(Debug, Default)]
pub struct Form {
    cursor: usize,
    /// The row of numbers that is spread out, one to a line: its field's key, and its place.
    opened: Option<(String, usize)>,
    typing: Option<Typing>,
    /// Why the last value was not taken.
    refusal: Option<Error>,
}

/// An edit of one item's text that is under way.
#[derive(Debug)]
struct Typing {
    text: TextField,
    /// The fields as they were, so that the form holds still under the cursor.
    before: Vec<FormField>,
}

impl Form {
    pub fn mode(&self) -> Mode {
        if self.typing.is_some() { Mode::Typing } else { Mode::Commands }
    }

    pub fn is_refusing(&self) -> bool {
        self.refusal.is_some()
    }

    pub fn is_on_last(&self, fields: &[FormField]) -> bool {
        self.cursor + 1 >= self.items(fields).len()
    }

    /// Whether the sideways arrows have anything to step through here.
    pub fn can_step(&self, fields: &[FormField]) -> bool {
        self.current(fields).is_some_and(FormItem::is_stepped)
    }

    /// The key of the parameter under the cursor, and the row of it if it is a list.
    pub fn cursor_place(&self, fields: &[FormField]) -> Option<(&'static str, Option<usize>)> {
        let item = self.current(self.typing.as_ref().map_or(fields, |typing| &typing.before))?;
        Some((item.field.parameter.key, item.row()))
    }

    pub fn handle(&mut self, intent: &Intent, model: &mut dyn FormModel) -> Response {
        if self.typing.is_some() {
            return self.type_in(intent, model);
        }
        let fields = model.fields();
        let Some(item) = self.current(&fields) else { return Response::Passed };
        self.refusal = None;
        match intent {
            Intent::Act(action) => return self.act(*action, item, &fields, model),
            Intent::Click(position, area) => {
                let clicked = self.item_at(*position, *area, &fields);
                self.go_to(clicked.unwrap_or(self.cursor), &fields);
            }
            Intent::Numeral(first) if item.can_start_with(*first) => {
                return self.handle(&Intent::Edit(Edit::InsertChar(*first)), model);
            }
            Intent::Numeral(_) => return Response::Passed,
            Intent::Edit(_) | Intent::Paste(_) => {
                self.begin_typing(TextField::selected(&item.text()), &fields);
                self.type_in(intent, model);
            }
        }
        Response::Taken
    }

    fn act(
        &mut self,
        action: Action,
        item: FormItem,
        fields: &[FormField],
        model: &mut dyn FormModel,
    ) -> Response {
        if let Some(cursor) = moved(self.cursor, self.items(fields).len(), action) {
            self.go_to(cursor, fields);
            return Response::Taken;
        }
        match (action, item.part) {
            (Action::Move(Direction::Right), FieldPart::Row(row)) if item.has_numbers() => {
                self.opened = Some((item.field.key.clone(), row));
                self.cursor += 1;
            }
            (Action::Move(direction), _) => {
                let step = if direction == Direction::Right { Step::Up } else { Step::Down };
                if let Some(text) = item.stepped(step, model) {
                    self.refusal = item.put(&text, model).err();
                }
            }
            (Action::Accept, _) if item.is_prose() => {
                self.begin_typing(TextField::new(&item.text()), fields);
            }
            (Action::Accept, _) => self.begin_typing(TextField::selected(&item.text()), fields),
            (Action::AddRow, _) => {
                let items = self.items(fields);
                let is_new = |&index: &usize| items[index].part == FieldPart::NewRow;
                let next = (self.cursor..items.len()).chain(0..self.cursor).find(is_new);
                let Some(next) = next else { return Response::Passed };
                self.go_to(next, fields);
                return self.handle(&Intent::Act(Action::Accept), model);
            }
            (Action::Remove, FieldPart::Whole) => {
                self.refusal = item.put(item.field.parameter.default, model).err();
            }
            (Action::Remove, FieldPart::Row(_)) => {
                self.refusal = item.put("", model).err();
                self.stay_in(&item.field.key, fields, &model.fields());
                self.opened = None;
            }
            _ => return Response::Passed,
        }
        Response::Taken
    }

    fn begin_typing(&mut self, text: TextField, fields: &[FormField]) {
        self.typing = Some(Typing { text, before: fields.to_vec() });
    }

    fn type_in(&mut self, intent: &Intent, model: &mut dyn FormModel) -> Response {
        let Some(mut typing) = self.typing.take() else { return Response::Passed };
        let Some(item) = self.current(&typing.before) else { return Response::Passed };
        if *intent == Intent::Act(Action::Back) {
            self.refusal = model.revert(item.field).err();
            return Response::Taken;
        }
        typing.text.handle(intent);
        self.refusal = item.put(typing.text.text(), model).err();
        match (intent, &self.refusal) {
            (Intent::Act(Action::Accept), None) => {
                self.stay_in(&item.field.key, &typing.before, &model.fields());
            }
            (Intent::Act(Action::Move(_) | Action::Focus(_)) | Intent::Click(..), None) => {
                self.stay_in(&item.field.key, &typing.before, &model.fields());
                return self.handle(intent, model);
            }
            _ => self.typing = Some(typing),
        }
        Response::Taken
    }

    /// Keeps the cursor at its place in the field `key`, though an edit has moved that field.
    fn stay_in(&mut self, key: &str, before: &[FormField], after: &[FormField]) {
        let span = |fields| {
            let items = self.items(fields);
            let is_its = |item: &FormItem| item.field.key == key;
            Some((items.iter().position(is_its)?, items.iter().rposition(is_its)?))
        };
        if let Some(((old_first, _), (first, last))) = span(before).zip(span(after)) {
            self.cursor = last.min(first + self.cursor.saturating_sub(old_first));
        }
    }

    /// Moves the cursor, and folds up a row of numbers that it has left.
    fn go_to(&mut self, cursor: usize, fields: &[FormField]) {
        let Some(&target) = self.items(fields).get(cursor) else { return };
        if !matches!(target.part, FieldPart::Number(..) | FieldPart::Handle(..)) {
            self.opened = None;
        }
        self.cursor = self.items(fields).iter().position(|item| *item == target).unwrap_or(0);
    }

    fn items<'a>(&self, fields: &'a [FormField]) -> Vec<FormItem<'a>> {
        let opened = |field: &FormField| {
            self.opened.as_ref().filter(|(key, _)| *key == field.key).map(|o| o.1)
        };
        fields.iter().flat_map(|field| FormItem::all_of(field, opened(field))).collect()
    }

    /// The item under the cursor, or the last one if an undo has left fewer items than that.
    fn current<'a>(&self, fields: &'a [FormField]) -> Option<FormItem<'a>> {
        let items = self.items(fields);
        items.get(self.cursor).or(items.last()).copied()
    }

    pub fn hints(&self, fields: &[FormField]) -> Vec<Hint> {
        let (Some(item), None) = (self.current(fields), &self.typing) else {
            return vec![
                Hint::new(&[Action::Accept], "keep"),
                Hint::new(&[Action::Back], "cancel"),
                Hint::plain("Ctrl-U", "clear"),
            ];
        };
        let mut hints = vec![Hint::new(&Action::VERTICAL, "move")];
        match item.part {
            FieldPart::Row(_) if item.has_numbers() => {
                hints.push(Hint::new(&[Action::Move(Direction::Right)], "numbers"));
            }
            _ if item.is_stepped() => hints.push(Hint::new(&Action::SIDEWAYS, "change")),
            _ => {}
        }
        hints.push(Hint::new(
            &[Action::Accept],
            if item.part == FieldPart::NewRow { "add" } else { "type" },
        ));
        if matches!(item.part, FieldPart::Row(_)) {
            hints.push(Hint::new(&[Action::Remove], "remove"));
        }
        hints
    }
}
