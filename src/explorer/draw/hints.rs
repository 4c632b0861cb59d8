//! The bottom line: the keys that matter most where the focus is.

use ratatui::text::{Line, Span};

use super::DrawContext;
use crate::{
    explorer::{
        action::Action,
        bindings::key_of,
        context::Context,
        intent::Mode,
        leaving,
        tabs::Panel,
        widgets::{
            hint::{Hint, HintKeys},
            theme,
        },
    },
    figure::Detail,
    parameter::Step,
    terminal::graphics::ImageTarget,
};

pub fn line(parts: &DrawContext) -> Line<'static> {
    pieces(hints(parts), parts.controls.size.width).into_iter().map(|piece| piece.text).collect()
}

/// What a click in `column` of the bottom line does.
pub fn action_at(column: u16, parts: &DrawContext) -> Option<Action> {
    let mut end = 0;
    for piece in pieces(hints(parts), parts.controls.size.width) {
        end += piece.text.width();
        if usize::from(column) < end {
            return piece.action;
        }
    }
    None
}

/// The hints for the present focus, the most useful first.
fn hints(parts: &DrawContext) -> Vec<Hint> {
    let DrawContext { context, controls, steering, writer, .. } = parts;
    if writer.is_quit_waiting {
        return vec![
            Hint::plain("Quitting", "once the file is written."),
            Hint::new(&[Action::Quit], "drop it and quit now").always(),
            Hint::new(&[Action::Back], "stay").always(),
        ];
    }
    if steering.is_diving() {
        let back = format!("stops the dive; {} then returns", key_of(Action::Undo));
        return vec![Hint::plain("Any key", &back).always()];
    }
    if let Some(dialog) = &controls.dialog {
        return dialog.hints();
    }
    let mut hints = match context.focused_panel {
        Some(_) => controls.panels.hints(),
        None if steering.is_aiming() => aiming_hints(context),
        None => picture_hints(context),
    };
    if controls.mode() == Mode::Commands {
        if leaving::hides_unsaved_work(parts.document, writer) {
            hints.insert(0, Hint::new(&[Action::Undo], "back to your changes").always());
        }
        if context.focused_panel.is_some() {
            hints.push(Hint::new(&[Action::Focus(Step::Up)], "panel"));
            if !context.shows_data {
                hints.push(Hint::new(&[Action::Back], "picture"));
            }
        }
        if ImageTarget::new(&context.capabilities).is_ok() && !context.shows_data {
            let word = if parts.sharp.is_on() { "cells" } else { "sharp" };
            hints.push(Hint::new(&[Action::Pixels], word).always());
        }
        hints.extend([
            Hint::new(&[Action::Open], "open"),
            Hint::new(&[Action::Commands], "actions"),
            Hint::new(&[Action::Help], "help").always(),
            Hint::new(&[Action::Quit], "quit").always(),
        ]);
    }
    hints
}

fn picture_hints(context: &Context) -> Vec<Hint> {
    let mut suited = figure_hints(context).into_iter();
    let mut hints =
        vec![Hint::new(&Action::PAN, "pan"), Hint::separated(&Action::ZOOM, "/", "zoom")];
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
fn figure_hints(context: &Context) -> Vec<Hint> {
    let scene = context.scene();
    let (Ok(recipe), Ok(facts)) = (scene.recipe(), scene.facts()) else { return Vec::new() };
    let aim = || Hint::new(&[Action::Aim], "aim");
    let play = || Hint::new(&[Action::Play], "grow");
    let measure = || Hint::new(&[Action::Show(Panel::Measure)], "measure");
    let word = if scene.has_depth() { "depth" } else { "detail" };
    let detail = || Hint::separated(&[Step::Down, Step::Up].map(Action::Detail), " ", word);
    let mut hints = Vec::new();
    if context.state.has_parent() {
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

fn aiming_hints(context: &Context) -> Vec<Hint> {
    let mut hints = vec![
        Hint::new(&Action::PAN, "aim"),
        Hint::new(&Action::TURN, "fine"),
        Hint::separated(&Action::ZOOM, "/", "zoom"),
        Hint::new(&[Action::Dive], "dive"),
    ];
    if let Some(companion) = context.companion_per_point() {
        hints.push(Hint::new(&[Action::Julia], companion));
        hints.push(Hint::new(&[Action::Inset], "inset"));
    }
    if context.has_orbits() {
        hints.push(Hint::new(&[Action::Orbit], "orbit"));
    }
    hints.extend([
        Hint::new(&[Action::Accept], "center"),
        Hint::plain("drag", "a box"),
        Hint::new(&[Action::Aim], "off").always(),
    ]);
    hints
}

/// A stretch of the bottom line, and what a click on it does.
struct HintPiece {
    text: Span<'static>,
    action: Option<Action>,
}

/// The pieces of as many `hints` as fit in `width`. Hints are dropped from the end.
fn pieces(mut hints: Vec<Hint>, width: u16) -> Vec<HintPiece> {
    loop {
        let pieces: Vec<HintPiece> = hints.iter().flat_map(pieces_of).collect();
        // The blank after the last word may fall off the screen.
        let fits =
            pieces.iter().map(|piece| piece.text.width()).sum::<usize>() <= usize::from(width) + 1;
        match hints.iter().rposition(|hint| !hint.is_essential) {
            Some(last) if !fits => hints.remove(last),
            _ => return pieces,
        };
    }
}

/// A blank, each key, and the word. A click on the word stands for the first key.
fn pieces_of(hint: &Hint) -> Vec<HintPiece> {
    let key = |text: String, action| HintPiece { text: Span::styled(text, theme::HEADING), action };
    let mut pieces = Vec::new();
    match &hint.keys {
        HintKeys::Plain(text) => pieces.push(key((*text).into(), None)),
        HintKeys::OfActions { actions, separator } => {
            for (index, &action) in actions.iter().enumerate() {
                let after = if index + 1 < actions.len() { separator } else { "" };
                pieces.push(key(key_of(action) + after, Some(action)));
            }
        }
    }
    let action = pieces[0].action;
    pieces.insert(0, HintPiece { text: " ".into(), action });
    pieces.push(HintPiece { text: format!(" {} ", hint.word).into(), action });
    pieces
}
