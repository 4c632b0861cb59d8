//! The form of a dialog: typing goes straight into the field, and Enter submits the whole form.

use ratatui::{buffer::Buffer, layout::Rect, text::Line};
use tui_input::InputRequest as Edit;

use super::{
    form::{Form, FormContext, FormModel},
    text, theme,
};
use crate::{
    explorer::{
        action::Action,
        intent::{Intent, Mode},
        widgets::hint::Hint,
    },
    parameter::Step,
    terminal::event::Direction,
};

/// Whether an input has submitted a dialog's form, canceled it, or neither.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Submission {
    Pending,
    Submit,
    Cancel,
}

/// A [`Form`] that is filled in and then submitted as a whole.
#[derive(Debug, Default)]
pub struct DialogForm {
    form: Form,
}

impl DialogForm {
    pub fn handle(&mut self, intent: &Intent, model: &mut dyn FormModel) -> Submission {
        let is_typing = self.form.mode() == Mode::Typing;
        let steps = !is_typing && self.form.can_step(&model.fields());
        let direction = match intent {
            Intent::Act(Action::Back) if !is_typing => return Submission::Cancel,
            Intent::Act(Action::Accept) => {
                if is_typing {
                    self.form.handle(intent, model);
                }
                return if self.form.is_refusing() {
                    Submission::Pending
                } else {
                    Submission::Submit
                };
            }
            Intent::Edit(Edit::GoToPrevChar) if steps => Some(Direction::Left),
            Intent::Edit(Edit::GoToNextChar) if steps => Some(Direction::Right),
            Intent::Act(Action::Focus(Step::Down)) => Some(Direction::Up),
            Intent::Act(Action::Focus(Step::Up)) => Some(Direction::Down),
            _ => None,
        };
        let movement = direction.map(|direction| Intent::Act(Action::Move(direction)));
        self.form.handle(movement.as_ref().unwrap_or(intent), model);
        Submission::Pending
    }

    /// Draws the fields, help on the current one, and `remarks` below.
    pub fn draw(&self, model: &dyn FormModel, remarks: Vec<Line>, area: Rect, cells: &mut Buffer) {
        let fields = model.fields();
        let contents = FormContext { fields: &fields, focused: true, fault: None };
        let (form, below) = text::split_head(area, self.form.height(contents, area.width) + 1);
        self.form.draw(contents, form, cells);
        let help = text::paragraph(self.form.help(&fields), area.width, theme::FAINT);
        text::draw([remarks, vec![Line::default()], help].concat(), below, cells);
    }

    pub fn hints(&self, model: &dyn FormModel, verb: &str) -> Vec<Hint> {
        let mut hints = vec![Hint::new(&[Action::Accept], verb)];
        if model.fields().len() > 1 {
            hints.push(Hint::new(&Action::VERTICAL, "move"));
        }
        if self.form.mode() == Mode::Commands && self.form.can_step(&model.fields()) {
            hints.push(Hint::new(&Action::SIDEWAYS, "choose"));
        }
        hints.push(Hint::plain("type", "to change"));
        hints.push(Hint::new(&[Action::Back], "cancel"));
        hints
    }
}
