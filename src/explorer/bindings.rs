//! The keys of every action.
//!
//! One table feeds the keymap, the hint line, the help and the search for actions.

use super::{action::Action, tabs::Panel};
use crate::{
    parameter::Step,
    scene::Destination,
    terminal::event::{
        Direction::{Down, Left, Right, Up},
        Key::{self, Arrow, Char, Ctrl, ShiftArrow},
    },
};

/// An action with its keys and its line in the help.
pub struct Binding {
    pub action: Action,
    /// The keys that perform the action. Hints and messages name the first.
    pub keys: &'static [Key],
    /// Neighbors with the same description share a line of the help.
    pub description: &'static str,
}

const fn bind(action: Action, keys: &'static [Key], description: &'static str) -> Binding {
    Binding { action, keys, description }
}

const MOVE: &str = "Pan; in a panel, move and step the value";
const LEAP: &str = "Pan far; in a panel, page or go to an end";
const TURN: &str = "Turn the 3D camera, or rotate the picture";

/// The bindings under their headings.
pub static TABLE: &[(&str, &[Binding])] = &[
    (
        "View",
        &[
            bind(Action::Move(Left), &[Arrow(Left), Char('h')], MOVE),
            bind(Action::Move(Up), &[Arrow(Up), Char('k')], MOVE),
            bind(Action::Move(Down), &[Arrow(Down), Char('j')], MOVE),
            bind(Action::Move(Right), &[Arrow(Right), Char('l')], MOVE),
            bind(Action::Leap(Up), &[Key::PageUp], LEAP),
            bind(Action::Leap(Down), &[Key::PageDown], LEAP),
            bind(Action::Leap(Left), &[Key::Home], LEAP),
            bind(Action::Leap(Right), &[Key::End], LEAP),
            bind(Action::Zoom(Step::Up), &[Char('+'), Char('=')], "Zoom in"),
            bind(Action::Zoom(Step::Down), &[Char('-'), Char('_')], "Zoom out"),
            bind(Action::Fit, &[Char('0')], "Fit the whole figure"),
            bind(Action::Turn(Left), &[Char('H'), ShiftArrow(Left)], TURN),
            bind(Action::Turn(Down), &[Char('J'), ShiftArrow(Down)], TURN),
            bind(Action::Turn(Up), &[Char('K'), ShiftArrow(Up)], TURN),
            bind(Action::Turn(Right), &[Char('L'), ShiftArrow(Right)], TURN),
        ],
    ),
    (
        "Aim",
        &[
            bind(Action::Aim, &[Char('z')], "Crosshair to zoom at: arrows move it, HJKL finely"),
            bind(Action::Dive, &[Char('A')], "Autopilot: dive toward detail until any key"),
            bind(Action::Find(Destination::Minibrot), &[Char('n')], "Go to the nearest minibrot"),
            bind(
                Action::Find(Destination::Halfway),
                &[Char('N')],
                "Go halfway to the nearest minibrot, in depth",
            ),
            bind(Action::Julia, &[Char('c')], "Julia set or cobweb of the crosshair, and back"),
            bind(Action::Inset, &[Char('I')], "Inset of the crosshair's Julia set"),
            bind(Action::Orbit, &[Char('O')], "Orbit of the crosshair's point"),
        ],
    ),
    (
        "Figure",
        &[
            bind(
                Action::Detail(Step::Down),
                &[Char('[')],
                "Less detail: depth, iterations, points",
            ),
            bind(Action::Detail(Step::Up), &[Char(']')], "More detail: depth, iterations, points"),
            bind(Action::Pin, &[Char('d')], "Pin the depth, or let it follow the zoom"),
            bind(Action::Reseed, &[Char('r')], "New random seed"),
            bind(Action::Play, &[Char(' ')], "Play or pause the growth"),
            bind(Action::Palette(Step::Up), &[Char('p')], "Next palette"),
            bind(Action::Palette(Step::Down), &[Char('P')], "Previous palette"),
            bind(Action::Undo, &[Char('u')], "Undo"),
            bind(Action::Redo, &[Ctrl('r'), Char('U')], "Redo"),
            bind(Action::About, &[Char('i')], "About this figure and its dimension"),
        ],
    ),
    (
        "Files",
        &[
            bind(Action::Export, &[Char('e')], "Export a picture, data or a sweep"),
            bind(Action::Save, &[Char('s')], "Save the scene"),
            bind(Action::Open, &[Char('o')], "Open a scene, an image or a series"),
            bind(Action::WriteTable, &[Char('w')], "Write the measured table as CSV"),
            bind(Action::WritePlot, &[Char('W')], "Write the log-log plot as PNG"),
            bind(Action::CopyPath, &[Char('y')], "Copy the path of the last file written"),
            bind(Action::CopyCommand, &[Char('Y')], "Copy the command that draws this scene"),
        ],
    ),
    (
        "Panels",
        &[
            bind(Action::Focus(Step::Up), &[Key::Tab], "Next panel"),
            bind(Action::Focus(Step::Down), &[Key::BackTab], "Previous panel"),
            bind(Action::Back, &[Key::Esc], "Back to the picture; cancel a search or an export"),
            bind(Action::Search, &[Char('/')], "Search the gallery"),
            bind(Action::Show(Panel::Gallery), &[Char('1')], "Gallery"),
            bind(Action::Show(Panel::Parameters), &[Char('2')], "Parameters"),
            bind(Action::Show(Panel::Style), &[Char('3')], "Style and view"),
            bind(Action::Show(Panel::Measure), &[Char('m'), Char('4')], "Measure the dimension"),
            bind(Action::Accept, &[Key::Enter], "Choose, type a value, or center the crosshair"),
            bind(Action::AddRow, &[Char('a'), Key::Insert], "Add a rule or a map"),
            bind(Action::Remove, &[Char('x'), Key::Delete], "Remove a row, or reset a value"),
        ],
    ),
    (
        "Terminal",
        &[
            bind(Action::Sidebar, &[Char('f')], "Hide or show the sidebar"),
            bind(Action::Glyphs, &[Char('g')], "Next glyph set"),
            bind(Action::KeepGlyphs, &[Char('G')], "Keep these glyphs in the config file"),
            bind(Action::Pixels, &[Char('v')], "Real pixels on or off"),
            bind(Action::Commands, &[Char(':')], "Search all actions"),
            bind(Action::Help, &[Char('?')], "Help"),
            bind(Action::Repaint, &[Ctrl('l')], "Redraw the screen"),
            bind(Action::Suspend, &[Ctrl('z')], "Suspend to the shell"),
            bind(Action::Quit, &[Char('q'), Ctrl('c')], "Quit"),
        ],
    ),
];

pub fn bindings() -> impl Iterator<Item = &'static Binding> {
    TABLE.iter().flat_map(|(_, bindings)| *bindings)
}

/// The key by which hints and messages name `action`.
pub fn key_of(action: Action) -> String {
    let binding = bindings().find(|binding| binding.action == action);
    binding.map(|binding| binding.keys[0].to_string()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;
    use crate::explorer::action::VARIANT_NAMES;

    #[test]
    fn every_action_has_a_key_and_a_line_in_the_help() {
        let variant = |binding: &Binding| {
            let action = format!("{:?}", binding.action);
            action.split('(').next().unwrap().to_owned()
        };
        for name in VARIANT_NAMES {
            assert!(bindings().any(|binding| variant(binding) == *name), "{name} is not in TABLE");
        }
        for &panel in Panel::value_variants() {
            let is_bound = bindings().any(|binding| binding.action == Action::Show(panel));
            assert!(is_bound, "{panel:?} is not in TABLE");
        }
        assert!(bindings().all(|b| !b.keys.is_empty() && !b.description.is_empty()));
    }

    #[test]
    fn no_key_has_two_meanings() {
        let keys: Vec<Key> = bindings().flat_map(|binding| binding.keys).copied().collect();
        for (index, key) in keys.iter().enumerate() {
            assert!(!keys[..index].contains(key), "{key} is bound twice");
        }
    }
}
