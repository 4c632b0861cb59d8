//! What can be said of a parametric system: its first words, its size and, rarely, its dimension.

use std::collections::HashSet;

use super::{
    super::{
        MAX_SYMBOLS,
        plain::{
            grammar::{self, Grammar, Token},
            growth, turtle as plain,
        },
    },
    Parametric,
    command::{Command, Rotation},
    forecast::LengthForecast,
    rewriter::Rewriter,
    skeleton::Skeleton,
    symbol::{CLOSE, OPEN, Symbol, SymbolId},
};
use crate::{
    figure::{Theory, amount},
    job::Job,
    parameter::number::rounded,
};

/// The longest word that is built for the theory, which must not take long.
const MAX_MODULES: usize = 2_000_000;
const MAX_MODULES_SHOWN: usize = 64;
const MAX_WORDS_SHOWN: usize = 12;

pub fn theory(recipe: &Parametric) -> Theory {
    let mut theory = as_plain(recipe)
        .map(|grammar| growth::theory(&grammar, recipe.depth))
        .or_else(|| of_filled_box(recipe))
        .unwrap_or_else(|| {
            Theory::unknown("Equal letters need not draw equal shapes here, so no dimension follows from counting them.")
        });
    theory.notes.clear();
    let job = Job::default();
    let mut theory = with_size(theory, recipe, &job);
    theory.notes.extend(first_words(recipe, &job));
    theory
}

/// The words of the first depths, as students write them out.
fn first_words(recipe: &Parametric, job: &Job) -> Vec<String> {
    let mut rewriter = Rewriter::new(&recipe.system, 0, MAX_MODULES, job);
    let deepest =
        if recipe.system.is_stochastic() { 0 } else { recipe.depth.clamp(3, MAX_WORDS_SHOWN) };
    let mut lines = Vec::new();
    loop {
        let Rewriter { word, depth, .. } = &rewriter;
        lines.push(format!(
            "Depth {depth}: {}",
            word.spell(&recipe.system.symbols, MAX_MODULES_SHOWN)
        ));
        if *depth == deepest || word.symbols.len() > MAX_MODULES_SHOWN || rewriter.step().is_err() {
            return lines;
        }
    }
}

fn with_size(theory: Theory, recipe: &Parametric, job: &Job) -> Theory {
    let forecast = LengthForecast::by_depth(&recipe.system, recipe.depth).pop();
    let is_long = forecast.is_some_and(|forecast| forecast.modules > MAX_MODULES as f64);
    if !recipe.system.is_stochastic() && !is_long {
        let mut rewriter = Rewriter::new(&recipe.system, 0, MAX_MODULES, job);
        if let Ok(skeleton) =
            rewriter.step_to(recipe.depth).and_then(|()| recipe.trace(&mut rewriter, job))
        {
            let polygons = match skeleton.polygons.len() {
                0 => String::new(),
                count => format!(", polygons: {count}"),
            };
            let (modules, length) =
                (rewriter.word.symbols.len(), rounded(skeleton.lengths().sum(), 4));
            return theory
                .counting(skeleton.segments.len() as f64, "segments")
                .noting(format!("Modules: {modules}{polygons}, total length: {length}"));
        }
    }
    let Some(forecast) = forecast else { return theory };
    let average = if recipe.system.is_stochastic() { " on average" } else { "" };
    theory
        .counting(forecast.segments, &format!("segments{average}"))
        .noting(format!("Modules{average}: {}", amount(forecast.modules)))
}

/// Whether equal letters draw equal shapes: only rotations have arguments, and no rule reads any.
fn is_rigid(recipe: &Parametric) -> bool {
    let Parametric { system, settings, .. } = recipe;
    let is_fixed = |symbol: &Symbol| {
        let is_setting =
            matches!(symbol.command, Command::Rotate(..) | Command::Width(_) | Command::Color(_));
        symbol.arity == 0 || is_setting && symbol.rules.is_empty()
    };
    system.is_predictable()
        && !system.is_stochastic()
        && settings.pull.is_none()
        && system.symbols.iter().all(is_fixed)
        && !system.has(|command| matches!(command, Command::OpenPolygon | Command::RollLevel))
}

/// A rigid system in the plane as a plain one, with a symbol for each angle that it turns by.
fn as_plain(recipe: &Parametric) -> Option<Grammar> {
    let Parametric { system, settings, .. } = recipe;
    if settings.is_in_space || !is_rigid(recipe) {
        return None;
    }
    let command = |id: SymbolId, degrees: f64| match system.symbol(id).command {
        Command::Draw => plain::Command::Draw(plain::Heading::Notched),
        Command::Move => plain::Command::Move(plain::Heading::Notched),
        Command::Rotate(Rotation::Turn, sense) => {
            let turn = plain::Turn::from_degrees(sense * settings.turning_sense * degrees);
            plain::Command::Turn(plain::Heading::Notched, turn)
        }
        Command::TurnAround => plain::Command::TurnAbout(plain::Turn::from_degrees(180.0)),
        _ => plain::Command::Nothing,
    };
    // Each symbol of the grammar: this system's symbol, and what it does.
    let mut known: Vec<(SymbolId, plain::Command)> = Vec::new();
    let tokens = |known: &mut Vec<_>, ids: &[SymbolId], mut arguments: &[f64]| -> Vec<Token> {
        let token = |&id: &SymbolId| {
            let own = arguments.split_off(..system.symbol(id).arity).unwrap_or_default();
            let symbol = (id, command(id, own.first().copied().unwrap_or(settings.angle)));
            match id {
                OPEN => Token::Save,
                CLOSE => Token::Restore,
                _ => Token::Symbol(known.iter().position(|other| *other == symbol).unwrap_or_else(
                    || {
                        known.push(symbol);
                        known.len() - 1
                    },
                )),
            }
        };
        ids.iter().map(token).collect()
    };
    let axiom = tokens(&mut known, &system.axiom.symbols, &system.axiom.arguments);
    let mut symbols = Vec::new();
    while let Some(&(id, command)) = known.get(symbols.len()) {
        let symbol = system.symbol(id);
        let choices = symbol.rules.first().map(|rule| {
            let arguments: Vec<f64> =
                rule.arguments.iter().map(|argument| argument.value(&[])).collect();
            (1.0, tokens(&mut known, &rule.successor, &arguments))
        });
        symbols.push(grammar::Symbol {
            name: symbol.letter.into(),
            command,
            choices: choices.into_iter().collect(),
        });
        if known.len() > MAX_SYMBOLS {
            return None;
        }
    }
    Some(Grammar { axiom, symbols })
}

/// The theory of a rigid curve in space that fills a growing box at every depth that can be checked.
fn of_filled_box(recipe: &Parametric) -> Option<Theory> {
    const DEPTHS_NEEDED: usize = 3;
    const DEEPEST: usize = 8;
    if !is_rigid(recipe) {
        return None;
    }
    let job = Job::default();
    let mut rewriter = Rewriter::new(&recipe.system, 0, MAX_MODULES, &job);
    let mut boxes = Vec::new();
    while rewriter.depth < DEEPEST && rewriter.step().is_ok() {
        boxes.push(filled_box(&recipe.trace(&mut rewriter, &job).ok()?)?);
    }
    let ratio = boxes.get(DEPTHS_NEEDED - 1)?[0] / boxes[DEPTHS_NEEDED - 2][0];
    let grows_evenly = boxes.windows(2).all(|pair| pair[1] == pair[0].map(|side| side * ratio));
    (ratio > 1 && grows_evenly).then(|| {
        let derivation = format!(
            "N = {}, r = {ratio}: D = ln N / ln r. The curve visits every point of a box once, as checked to depth {}",
            ratio.pow(3),
            boxes.len()
        );
        Theory::exact(3.0, derivation).with_caveat("a shallow stage spans too few sizes to show its dimension; try depth 6")
    })
}

/// The lattice points along each side of the box around a curve, if it visits all of them once.
fn filled_box(skeleton: &Skeleton) -> Option<[usize; 3]> {
    let mut visited = HashSet::new();
    for joint in &skeleton.joints {
        let is_whole = joint.to_array().iter().all(|along| (along - along.round()).abs() < 1e-6);
        if !is_whole || !visited.insert(joint.to_array().map(|along| along.round() as i64)) {
            return None;
        }
    }
    let side = |axis: usize| {
        let along = || visited.iter().map(|point| point[axis]);
        Some(along().max()?.abs_diff(along().min()?) as usize + 1)
    };
    let sides = [side(0)?, side(1)?, side(2)?];
    (sides.into_iter().try_fold(1, usize::checked_mul)? == visited.len()).then_some(sides)
}
