//! The bottom line: the keys that matter most where the focus is.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{
    Explorer, action::Action, keymap::Mode, layout::Sidebar, panels::Panel, widgets::theme,
};
use crate::{parameter::Step, terminal::event::Direction};

/// One entry of the bottom line: some keys, and a word for what they do.
pub struct Hint {
    pub keys: String,
    pub word: String,
    /// Whether it stays when the line is too short for all.
    pub is_essential: bool,
}

impl Hint {
    pub fn new(actions: &[Action], word: impl Into<String>) -> Self {
        Self::plain(&actions.iter().map(|action| action.key()).collect::<String>(), word)
    }

    pub fn either(actions: [Action; 2], between: &str, word: &str) -> Self {
        Self::plain(&actions.map(Action::key).join(between), word)
    }

    /// For keys that are no action of their own, such as typing.
    pub fn plain(keys: &str, word: impl Into<String>) -> Self {
        Self { keys: keys.into(), word: word.into(), is_essential: false }
    }

    /// Keeps this hint however narrow the screen is.
    pub fn always(self) -> Self {
        Self { is_essential: true, ..self }
    }
}

impl Explorer {
    pub(super) fn hint_line(&self) -> Line<'static> {
        fitted(self.hints(), self.size.width)
    }

    /// The hints for the present focus, the most useful first.
    fn hints(&self) -> Vec<Hint> {
        if let Some(dialog) = &self.dialog {
            return dialog.hints();
        }
        let scene = self.document.scene();
        let mut hints = match self.sidebar {
            Sidebar::Focused => self.panels.hints(scene),
            Sidebar::Shown | Sidebar::Hidden => self.picture_hints(),
        };
        if self.mode() == Mode::Commands {
            if self.sidebar == Sidebar::Focused {
                hints.push(Hint::new(&[Action::Focus(Step::Up)], "panel"));
                if !self.shows_data() {
                    hints.push(Hint::new(&[Action::Back], "picture"));
                }
            }
            hints.extend(self.sharp_hint());
            hints.extend([
                Hint::new(&[Action::Open], "open"),
                Hint::new(&[Action::Commands], "actions"),
                Hint::new(&[Action::Help], "help").always(),
                Hint::new(&[Action::Quit], "quit").always(),
            ]);
        }
        hints
    }

    fn picture_hints(&self) -> Vec<Hint> {
        let scene = self.document.scene();
        let detail = if scene.has_depth() { "depth" } else { "detail" };
        let turn =
            [Direction::Left, Direction::Down, Direction::Up, Direction::Right].map(Action::Turn);
        let mut hints = vec![
            Hint::new(&Action::PAN, "pan"),
            Hint::either(Action::ZOOM, "/", "zoom"),
            Hint::new(&[Action::Focus(Step::Up)], "panel"),
            Hint::new(&[Action::Export], "export"),
            Hint::new(&[Action::Show(Panel::Measure)], "measure"),
        ];
        if scene.is_3d() {
            hints.push(Hint::new(&turn, "turn"));
        }
        hints.extend([
            Hint::either([Step::Down, Step::Up].map(Action::Detail), " ", detail),
            Hint::new(&[Action::Fit], "fit"),
            Hint::new(&[Action::Undo], "undo"),
            Hint::new(&[Action::Palette(Step::Up)], "palette"),
            Hint::new(&[Action::Play], "play"),
            Hint::new(&[Action::Save], "save"),
        ]);
        hints
    }
}

/// As many of `hints` as fit, dropping from the end.
fn fitted(mut hints: Vec<Hint>, width: u16) -> Line<'static> {
    let length = |hints: &[Hint]| {
        hints.iter().map(|hint| hint.keys.width() + hint.word.width() + 3).sum::<usize>()
    };
    while length(&hints) > usize::from(width) + 1
        && let Some(last) = hints.iter().rposition(|hint| !hint.is_essential)
    {
        hints.remove(last);
    }
    let spans = hints.into_iter().flat_map(|hint| {
        [" ".into(), Span::styled(hint.keys, theme::HEADING), format!(" {} ", hint.word).into()]
    });
    spans.collect()
}
