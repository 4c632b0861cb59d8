//! The bottom line: the keys that matter most where the focus is.

use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{
    Explorer, action::Action, keymap::Mode, layout::Sidebar, panels::Panel, widgets::theme,
};
use crate::{
    figure::{Detail, Facts},
    parameter::Step,
};

/// One entry of the bottom line: some keys, and a word for what they do.
pub struct Hint {
    pub keys: String,
    pub word: String,
    /// Whether it stays when the line is too short for all.
    pub is_essential: bool,
    /// What a click does, from which column of `keys` on.
    actions: Vec<(usize, Action)>,
}

impl Hint {
    pub fn new(actions: &[Action], word: impl Into<String>) -> Self {
        Self::joined(actions, "", word.into())
    }

    pub fn either(actions: [Action; 2], between: &str, word: &str) -> Self {
        Self::joined(&actions, between, word.into())
    }

    fn joined(actions: &[Action], between: &str, word: String) -> Self {
        let mut hint = Self::plain("", word);
        for &action in actions {
            if !hint.keys.is_empty() {
                hint.keys.push_str(between);
            }
            hint.actions.push((hint.keys.width(), action));
            hint.keys.push_str(&action.key());
        }
        hint
    }

    /// For keys that are no action of their own, such as typing.
    pub fn plain(keys: &str, word: impl Into<String>) -> Self {
        Self { keys: keys.into(), word: word.into(), is_essential: false, actions: Vec::new() }
    }

    /// Keeps this hint however narrow the screen is.
    pub fn always(self) -> Self {
        Self { is_essential: true, ..self }
    }

    /// The columns that it takes, with a blank before it and after it.
    fn width(&self) -> usize {
        self.keys.width() + self.word.width() + 3
    }

    /// The action of the key in `column` of this hint. The word stands for the first key.
    fn action_at(&self, column: usize) -> Option<Action> {
        let in_keys = column.checked_sub(1).filter(|&at| at < self.keys.width()).unwrap_or(0);
        self.actions.iter().rfind(|(start, _)| *start <= in_keys).map(|&(_, action)| action)
    }
}

impl Explorer {
    pub(super) fn hint_line(&self) -> Line<'static> {
        let spans = fitted(self.hints(), self.size.width).into_iter().flat_map(|hint| {
            [" ".into(), Span::styled(hint.keys, theme::HEADING), format!(" {} ", hint.word).into()]
        });
        spans.collect()
    }

    /// What a click in `column` of the bottom line does.
    pub(super) fn hinted_action(&self, column: u16) -> Option<Action> {
        let mut column = usize::from(column);
        for hint in fitted(self.hints(), self.size.width) {
            if column < hint.width() {
                return hint.action_at(column);
            }
            column -= hint.width();
        }
        None
    }

    /// The hints for the present focus, the most useful first.
    fn hints(&self) -> Vec<Hint> {
        if self.is_leaving {
            return Self::leaving_hints();
        }
        if self.steering.autopilot.is_some() {
            let back = format!("stops the dive; {} then returns", Action::Undo.key());
            return vec![Hint::plain("Any key", back).always()];
        }
        if let Some(dialog) = &self.dialog {
            return dialog.hints();
        }
        let scene = self.document.scene();
        let mut hints = match self.sidebar {
            Sidebar::Focused => self.panels.hints(scene),
            _ if self.is_aiming() => self.aiming_hints(),
            Sidebar::Shown | Sidebar::Hidden => self.picture_hints(),
        };
        if self.mode() == Mode::Commands {
            if self.hides_unsaved_work() {
                hints.insert(0, Hint::new(&[Action::Undo], "back to your changes").always());
            }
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
        let mut suited = self.figure_hints().into_iter();
        let mut hints =
            vec![Hint::new(&Action::PAN, "pan"), Hint::either(Action::ZOOM, "/", "zoom")];
        hints.extend(suited.next());
        hints.push(Hint::new(&[Action::Export], "export"));
        hints.push(Hint::new(&[Action::Focus(Step::Up)], "panel"));
        hints.extend(suited);
        hints.extend([
            Hint::new(&[Action::Fit], "fit"),
            Hint::new(&[Action::Undo], "undo"),
            Hint::new(&[Action::Palette(Step::Up)], "palette"),
            Hint::new(&[Action::Save], "save"),
        ]);
        hints
    }

    /// The keys that do the most for this kind of figure, the best first.
    fn figure_hints(&self) -> Vec<Hint> {
        let scene = self.document.scene();
        let (Ok(recipe), Ok(facts)) = (scene.recipe(), scene.facts()) else { return Vec::new() };
        let aim = || Hint::new(&[Action::Aim], "aim");
        let play = || Hint::new(&[Action::Play], "grow");
        let measure = || Hint::new(&[Action::Show(Panel::Measure)], "measure");
        let word = if self.document.scene().has_depth() { "depth" } else { "detail" };
        let detail = || Hint::either([Step::Down, Step::Up].map(Action::Detail), " ", word);
        let mut hints = Vec::new();
        if self.document.state().has_parent() {
            hints.push(Hint::new(&[Action::Julia], "back"));
        }
        if facts.is_3d {
            hints.push(Hint::new(&Action::TURN, "turn"));
        }
        if facts.is_random {
            hints.push(Hint::new(&[Action::Reseed], "seed"));
        }
        match facts.detail {
            Detail::Stages(_) => hints.extend([detail(), measure(), play(), aim()]),
            Detail::Gradual(_) => hints.extend([play(), measure(), detail(), aim()]),
            Detail::Precision(_) => {
                if recipe.magnifiable().is_some() {
                    hints.extend([aim(), Hint::new(&[Action::Dive], "dive")]);
                } else if facts.companion_per_point().is_some() {
                    hints.push(aim());
                }
                if let Some(companion) = facts.companion_per_point() {
                    hints.push(Hint::new(&[Action::Julia], companion));
                }
                hints.extend([measure(), detail()]);
            }
        }
        hints
    }

    fn aiming_hints(&self) -> Vec<Hint> {
        let mut hints = vec![
            Hint::new(&Action::PAN, "aim"),
            Hint::new(&Action::TURN, "fine"),
            Hint::either(Action::ZOOM, "/", "zoom"),
            Hint::new(&[Action::Dive], "dive"),
        ];
        let facts = self.document.scene().facts().ok();
        if let Some(companion) = facts.and_then(Facts::companion_per_point) {
            hints.push(Hint::new(&[Action::Julia], companion));
            hints.push(Hint::new(&[Action::Inset], "inset"));
        }
        if self.has_orbits() {
            hints.push(Hint::new(&[Action::Orbit], "orbit"));
        }
        hints.extend([
            Hint::new(&[Action::Accept], "center"),
            Hint::plain("drag", "a box"),
            Hint::new(&[Action::Aim], "off").always(),
        ]);
        hints
    }
}

/// As many of `hints` as fit, dropping from the end.
fn fitted(mut hints: Vec<Hint>, width: u16) -> Vec<Hint> {
    while hints.iter().map(Hint::width).sum::<usize>() > usize::from(width) + 1
        && let Some(last) = hints.iter().rposition(|hint| !hint.is_essential)
    {
        hints.remove(last);
    }
    hints
}
