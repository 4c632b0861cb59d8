//! The search over all actions.

use ratatui::{buffer::Buffer, layout::Rect};

use super::{close_and_perform, popup};
use crate::explorer::{
    action::Action,
    bindings::{Binding, TABLE, key_of},
    effect::Effect,
    intent::Intent,
    widgets::{
        hint::Hint,
        picker::{Picker, PickerItem},
    },
};

const SIZE: (u16, usize) = (58, 14);

/// The dialog that finds an action by its description and performs it.
pub struct Commands {
    picker: Picker<Action>,
}

impl Commands {
    pub fn new() -> Self {
        let mut items = Vec::new();
        for (heading, bindings) in TABLE {
            let wanted = bindings.iter().filter(|binding| {
                !matches!(binding.action, Action::Move(_) | Action::Leap(_) | Action::Commands)
            });
            items.extend(wanted.map(|binding| PickerItem {
                group: (*heading).into(),
                note: key_of(binding.action),
                ..PickerItem::new(label(binding), binding.action)
            }));
        }
        let mut picker = Picker::new(items);
        picker.begin_search();
        Self { picker }
    }

    pub fn handle(&mut self, intent: &Intent) -> Vec<Effect> {
        match (intent, self.picker.current()) {
            (Intent::Act(Action::Accept), Some(item)) => close_and_perform(item.value),
            (Intent::Act(Action::Back) | Intent::Click(..), _) => vec![Effect::CloseDialog],
            _ => {
                self.picker.handle(intent);
                Vec::new()
            }
        }
    }

    pub fn draw(&self, screen: Rect, cells: &mut Buffer) {
        let inside = popup("Actions", "", SIZE, screen, cells);
        self.picker.draw(inside, true, cells);
    }

    pub fn hints() -> Vec<Hint> {
        vec![
            Hint::plain("type", "to search"),
            Hint::new(&Action::VERTICAL, "move"),
            Hint::new(&[Action::Accept], "do it"),
            Hint::new(&[Action::Back], "close"),
        ]
    }
}

/// The help describes the four turns together; here each needs a name of its own.
fn label(binding: &Binding) -> String {
    match binding.action {
        Action::Turn(direction) => {
            format!("Turn the camera {}", format!("{direction:?}").to_lowercase())
        }
        _ => binding.description.into(),
    }
}
