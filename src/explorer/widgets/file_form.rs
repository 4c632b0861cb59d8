//! A form that ends in writing a file. Typing goes straight into a field, Enter submits the whole
//! form, and a file is replaced only if it is submitted twice.

use std::path::PathBuf;

use ratatui::{buffer::Buffer, layout::Rect, style::Style, text::Line};
use tui_input::InputRequest as Edit;

use super::{
    form::{Form, FormContext, FormModel},
    hint::Hint,
    text, theme,
};
use crate::{
    error::{Error, Result},
    explorer::{
        action::Action,
        intent::{Intent, Mode},
    },
    files::atomic::Overwrite,
    parameter::Step,
    terminal::event::Direction,
};

/// The values in a [`FileForm`], and the file that they describe.
pub trait FileModel: FormModel {
    fn path(&self) -> PathBuf;

    /// Whether the path is a folder, to which files are added without replacing any.
    fn is_folder(&self) -> bool {
        false
    }

    /// Refuses values that describe no file that could be written.
    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// A file to write, and whether the person agreed to replace it.
#[derive(Debug, Clone, PartialEq)]
pub struct OutputFile {
    pub path: PathBuf,
    pub overwrite: Overwrite,
}

/// What has been worked out about the file that a form describes.
#[derive(Default)]
pub struct Findings {
    /// Sentences on what the file will be.
    pub summary: Vec<String>,
    /// Why it cannot be written. This is shown beside the field that it names, or else below.
    pub fault: Option<Error>,
}

/// Whether an input has submitted the form, canceled it, or neither.
pub enum Submission {
    Pending,
    Submit(OutputFile),
    Cancel,
}

/// A [`Form`] that is filled in and then submitted as a whole.
#[derive(Debug, Default)]
pub struct FileForm {
    form: Form,
    /// The existing file that was last submitted.
    asked_about: Option<PathBuf>,
    failure: Option<Error>,
}

impl FileForm {
    pub fn handle(&mut self, intent: &Intent, model: &mut dyn FileModel) -> Submission {
        self.failure = None;
        let is_typing = self.form.mode() == Mode::Typing;
        let steps = !is_typing && self.form.can_step(&model.fields());
        let direction = match intent {
            Intent::Act(Action::Back) if !is_typing => return Submission::Cancel,
            Intent::Act(Action::Accept) => {
                if is_typing {
                    self.form.handle(intent, model);
                }
                return self.submit(model).unwrap_or_else(|error| {
                    self.failure = Some(error);
                    Submission::Pending
                });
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

    /// Submits the form, unless a value was refused or the person has yet to confirm the file.
    fn submit(&mut self, model: &dyn FileModel) -> Result<Submission> {
        if self.form.is_refusing() {
            return Ok(Submission::Pending);
        }
        model.check()?;
        let path = model.path();
        if model.is_folder() {
            return Ok(Submission::Submit(OutputFile { path, overwrite: Overwrite::Refuse }));
        }
        Overwrite::Replace.check(&path)?;
        let overwrite = Overwrite::when(self.asked_about.as_ref() == Some(&path));
        if overwrite.check(&path).is_ok() {
            return Ok(Submission::Submit(OutputFile { path, overwrite }));
        }
        self.asked_about = Some(path);
        Ok(Submission::Pending)
    }

    /// Draws the fields, what the file will be and where it will go, and help on the current field.
    pub fn draw(&self, model: &dyn FileModel, findings: &Findings, area: Rect, cells: &mut Buffer) {
        let fields = model.fields();
        let fault = self.failure.as_ref().or(findings.fault.as_ref());
        let contents = FormContext { fields: &fields, focused: true, fault };
        let (form, below) = text::split_head(area, self.form.height(contents, area.width) + 1);
        self.form.draw(contents, form, cells);

        let path = model.path();
        let mut lines = text::paragraph(&findings.summary.join(" "), area.width, Style::new());
        lines.extend(text::paragraph(&path.display().to_string(), area.width, theme::ACCENT));
        if self.asked_about == Some(path) {
            let question = "That file exists. Enter again replaces it; or type another name.";
            lines.extend(text::paragraph(question, area.width, theme::WARNING));
        }
        let has_field = |fault: &Error| fields.iter().any(|field| fault.is_at_key(&field.key));
        if let Some(fault) = fault.filter(|fault| !has_field(fault)) {
            lines.extend(text::paragraph(&fault.explanation(), area.width, theme::FAILURE));
        }
        lines.push(Line::default());
        lines.extend(text::paragraph(self.form.help(&fields), area.width, theme::FAINT));
        text::draw(lines, below, cells);
    }

    /// The hints, in which `verb` says what Enter does.
    pub fn hints(&self, model: &dyn FileModel, verb: &str) -> Vec<Hint> {
        let mut hints =
            vec![Hint::new(&[Action::Accept], verb), Hint::new(&Action::VERTICAL, "move")];
        if self.form.mode() == Mode::Commands && self.form.can_step(&model.fields()) {
            hints.push(Hint::new(&Action::SIDEWAYS, "choose"));
        }
        hints.push(Hint::plain("type", "to change"));
        hints.push(Hint::new(&[Action::Back], "cancel"));
        hints
    }
}
