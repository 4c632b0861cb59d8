//! From a key to what it means, on whichever layout it was typed.

use std::ops::RangeInclusive;

use tui_input::InputRequest as Edit;

use super::{
    action::Action,
    bindings::bindings,
    intent::{Intent, Mode},
};
use crate::terminal::event::{Direction, Key};

/// The letters of other keyboard layouts, each paired with the Latin characters on the same keys.
const LAYOUTS: [(&str, &str); 3] = [
    ("йцукенгшщзхъфывапролджэячсмить", "qwertyuiop[]asdfghjkl;'zxcvbnm"),
    // Ukrainian and Belarusian, where they differ from Russian.
    ("їіўє", "]so'"),
    ("ςερτυθιοπασδφγηξκλζχψωβνμ", "wertyuiopasdfghjklzxcvbnm"),
];

const CYRILLIC: RangeInclusive<char> = '\u{400}'..='\u{4ff}';

/// Reads keys, and remembers which layout they come from.
#[derive(Debug, Default)]
pub struct Keymap {
    /// Whether the last letter was Cyrillic. Those layouts have `.` and `,` where others have `/`
    /// and `?`, which the characters alone do not show.
    is_cyrillic: bool,
}

impl Keymap {
    pub fn intent(&mut self, key: Key, mode: Mode) -> Option<Intent> {
        if let Key::Char(letter) = key
            && letter.is_alphabetic()
        {
            self.is_cyrillic = CYRILLIC.contains(&letter);
        }
        match edit(key) {
            Some(edit) if mode == Mode::Typing => Some(Intent::Edit(edit)),
            _ => self.action(key).map(Intent::Act),
        }
    }

    pub fn action(&self, key: Key) -> Option<Action> {
        let key = match key {
            Key::Char('.') if self.is_cyrillic => Key::Char('/'),
            Key::Char(',') if self.is_cyrillic => Key::Char('?'),
            Key::Char(c) => Key::Char(by_position(c)),
            other => other,
        };
        bindings().find(|binding| binding.keys.contains(&key)).map(|binding| binding.action)
    }
}

/// The character of `key`, if a number can begin with it.
pub fn numeral(key: Key) -> Option<char> {
    match key {
        Key::Char(c @ ('0'..='9' | '.' | '-')) => Some(c),
        _ => None,
    }
}

fn edit(key: Key) -> Option<Edit> {
    Some(match key {
        Key::Char(c) => Edit::InsertChar(c),
        Key::Backspace => Edit::DeletePrevChar,
        Key::Delete | Key::Ctrl('d') => Edit::DeleteNextChar,
        Key::Arrow(Direction::Left) => Edit::GoToPrevChar,
        Key::Arrow(Direction::Right) => Edit::GoToNextChar,
        Key::Home | Key::Ctrl('a') => Edit::GoToStart,
        Key::End | Key::Ctrl('e') => Edit::GoToEnd,
        Key::Ctrl('w') => Edit::DeletePrevWord,
        Key::Ctrl('k') => Edit::DeleteTillEnd,
        Key::Ctrl('u') => Edit::DeleteLine,
        _ => return None,
    })
}

/// What the key that gave `typed` gives on a Latin layout.
fn by_position(typed: char) -> char {
    let lower = typed.to_lowercase().next().unwrap_or(typed);
    let mut pairs = LAYOUTS.iter().flat_map(|(other, latin)| other.chars().zip(latin.chars()));
    match pairs.find(|&(other, _)| other == lower) {
        None => typed,
        Some((_, latin)) if lower == typed => latin,
        Some((_, ';')) => ':',
        Some((_, latin)) => latin.to_ascii_uppercase(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_layouts_act_by_position_except_in_text() {
        assert_eq!("йуыіхъїЖНεμq+".chars().map(by_position).collect::<String>(), "qess[]]:Yemq+");
        let intent = |mode| Keymap::default().intent(Key::Char('й'), mode);
        assert_eq!(intent(Mode::Commands), Some(Intent::Act(Action::Quit)));
        assert_eq!(intent(Mode::Typing), Some(Intent::Edit(Edit::InsertChar('й'))));
    }

    #[test]
    fn a_period_is_a_slash_only_after_a_cyrillic_letter() {
        let mut keymap = Keymap::default();
        let mut period_after = |letter| {
            keymap.intent(Key::Char(letter), Mode::Commands);
            keymap.action(Key::Char('.'))
        };
        let search = Some(Action::Search);
        assert_eq!(
            ['+', 'ε', 'з', '+', 'p'].map(&mut period_after),
            [None, None, search, search, None]
        );
    }
}
