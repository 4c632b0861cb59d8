//! Input as panels, dialogs and widgets receive it: by its meaning, whichever key gave it.

use ratatui::layout::{Position, Rect};
use tui_input::InputRequest as Edit;

use super::action::Action;

/// What an input means, as it is offered to the part of the screen that has the focus.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Intent {
    Act(Action),
    Edit(Edit),
    /// A key that begins a number. Unless a numeric field takes it, it is read as a command.
    Numeral(char),
    Paste(String),
    /// A click, and the area that the receiver was drawn in.
    Click(Position, Rect),
}

/// Whether an intent was used, or is left for the explorer as a whole.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Response {
    Taken,
    Passed,
}

/// Whether letters are read as commands or as text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Commands,
    /// A text field has the focus, so letters are letters.
    Typing,
}
