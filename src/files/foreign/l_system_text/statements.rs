//! The text of a whole L-system, cut into statements.

use crate::{
    expression::{Names, argument},
    families::l_system::notation::{is_rule, outside_brackets, without_comments},
};

/// What a word at the start of a statement announces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Label {
    Axiom,
    /// Houdini's word for the axiom.
    Premise,
    /// The value of the scene's key.
    Setting(&'static str),
    Ignore,
    Consider,
    Interpretation,
    /// What follows it, if anything, is a statement of its own.
    Heading,
    /// A list of symbols, which changes nothing, or else a constant.
    Symbols,
    /// What follows it changes no picture.
    Remark,
    /// What follows it would, but cannot be read.
    Unsupported,
}

/// Each label is listed before any that it starts with.
const LABELS: [(Label, &[&str]); 18] = [
    (Label::Symbols, &["constants", "variables", "alphabet"]),
    (Label::Axiom, &["axiom", "ω", "omega", "initiator", "start symbol", "start string", "start"]),
    (Label::Premise, &["premise"]),
    (
        Label::Setting("depth"),
        &["derivation length", "iterations", "generations", "depth", "order"],
    ),
    (Label::Setting("angle"), &["angle increment", "turning angle", "angle", "delta", "δ"]),
    (Label::Setting("heading"), &["heading"]),
    (Label::Setting("tropism"), &["tropism"]),
    (Label::Setting("susceptibility"), &["susceptibility", "elasticity"]),
    (Label::Setting("draw"), &["draw"]),
    (Label::Setting("move"), &["move"]),
    (Label::Setting("title"), &["title", "name"]),
    (Label::Setting("seed"), &["seed"]),
    (Label::Ignore, &["#ignore", "ignore"]),
    (Label::Consider, &["#consider", "consider"]),
    (Label::Interpretation, &["interpretation", "homomorphism"]),
    (Label::Heading, &["production rules", "productions", "production", "rules", "rule"]),
    (Label::Remark, &["lsystem", "endlsystem", "from math import", "import math"]),
    (Label::Unsupported, &["decomposition", "#include", "def", "module", "maximum depth", "group"]),
];

/// One thing that the text says.
#[derive(Debug, Clone, PartialEq)]
pub enum Statement {
    Labeled(Label, String),
    /// A name, and the text of its value.
    Assignment(String, String),
    Rule(String),
    /// None of those: perhaps an axiom with no label, or more of the rule above.
    Other(String),
}

/// The statements of `text`, each with the number of its line.
pub fn statements(text: &str) -> Vec<(usize, Statement)> {
    // Text that was copied from Markdown has its code in backticks, and perhaps a full stop after it.
    let text = without_comments(&text.replace("`.", "").replace('`', "").replace('\u{a0}', " "));
    let mut all: Vec<(usize, Statement)> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        for part in parts(line) {
            let is_assigned = |name: &str| {
                all.iter().any(
                    |(_, earlier)| matches!(earlier, Statement::Assignment(own, _) if own == name),
                )
            };
            let found = classify(part, &is_assigned);
            all.extend(found.into_iter().map(|statement| (number, statement)));
        }
    }
    all
}

/// Cuts a line at each `;` or `,` that a statement follows. Any other is a turtle command.
fn parts(line: &str) -> Vec<&str> {
    let line = line.trim().trim_end_matches([';', ',']);
    let mut ends: Vec<usize> =
        outside_brackets(line).filter(|(_, c)| ";,".contains(*c)).map(|(at, _)| at).collect();
    ends.push(line.len());
    let mut parts = Vec::new();
    let mut start = 0;
    for pair in ends.windows(2) {
        let next = unwrapped(&line[pair[0] + 1..pair[1]]);
        if is_rule(next) || next.starts_with("#define") || label(next).is_some() {
            parts.push(&line[start..pair[0]]);
            start = pair[0] + 1;
        }
    }
    parts.push(&line[start..]);
    parts
}

/// `text` without the round brackets that an encyclopedia puts around a rule.
fn unwrapped(text: &str) -> &str {
    let text = text.trim();
    let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    inner.filter(|inner| is_rule(inner)).unwrap_or(text)
}

/// The label that `text` starts with, and what follows it and its colon.
pub fn label(text: &str) -> Option<(Label, &str)> {
    let mut names =
        LABELS.iter().flat_map(|(label, names)| names.iter().map(move |name| (*label, name)));
    names.find_map(|(label, name)| {
        let rest =
            text.get(name.len()..).filter(|_| text[..name.len()].eq_ignore_ascii_case(name))?;
        let is_whole_word = !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_');
        let rest = rest.trim_start();
        is_whole_word.then(|| (label, rest.strip_prefix([':', '=']).unwrap_or(rest).trim()))
    })
}

fn classify(text: &str, is_assigned: &dyn Fn(&str) -> bool) -> Vec<Statement> {
    let text = unwrapped(text);
    if let Some(rest) = text.strip_prefix("#define") {
        let (name, value) = rest.trim().split_once([' ', '\t', '=']).unwrap_or((rest.trim(), ""));
        return vec![Statement::Assignment(
            name.into(),
            value.trim().trim_start_matches('=').into(),
        )];
    }
    let statement = match (label(text), assignments(text, is_assigned)) {
        (Some((Label::Symbols, rest)), _) if !is_rule(rest) => {
            let is_constant = |&(name, value): &(&str, &str)| {
                name.starts_with(char::is_alphabetic) && value.trim().parse::<f64>().is_ok()
            };
            match rest.split_once(' ').filter(is_constant) {
                Some((name, value)) => Statement::Assignment(name.into(), value.into()),
                None => return Vec::new(),
            }
        }
        (Some((Label::Heading | Label::Symbols, rest)), _) => return classify(rest, is_assigned),
        // Whether this is a setting too is known only once the rules have been read.
        (Some((Label::Setting("depth" | "angle"), _)) | None, Some(assignments)) => {
            return assignments;
        }
        (Some((label, rest)), _) => Statement::Labeled(label, rest.into()),
        _ if text.is_empty() => return Vec::new(),
        _ if is_rule(text) => Statement::Rule(text.into()),
        _ => match text.split_once(':').map(|(name, rest)| (name.trim(), rest.trim())) {
            Some(("w" | "W", rest)) if !rest.is_empty() => {
                Statement::Labeled(Label::Axiom, rest.into())
            }
            Some(("n" | "N", rest)) if !rest.is_empty() => {
                Statement::Labeled(Label::Setting("depth"), rest.into())
            }
            _ => Statement::Other(text.into()),
        },
    };
    vec![statement]
}

/// `r = 0.9` or `a = b = 45`, but not the rule `F = F+F`, whose value has names that are no constants.
fn assignments(text: &str, is_assigned: &dyn Fn(&str) -> bool) -> Option<Vec<Statement>> {
    let (names, value) = text.rsplit_once('=')?;
    let names: Vec<&str> = names.split('=').map(str::trim).collect();
    let value = value.trim();
    let is_name = |name: &&str| {
        name.starts_with(char::is_alphabetic)
            && !name.to_lowercase().starts_with("new")
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let number = value.trim_end_matches(['°', '◦', 'º']);
    let is_value = match argument::parse(number, 0..number.len()) {
        Ok(tree) => Names::read_by(&tree).iter().all(|name| name == "pi" || is_assigned(name)),
        Err(_) => {
            value.starts_with('(')
                || value.starts_with(|c: char| c.is_ascii_digit()) && !value.contains('[')
        }
    };
    let is_long = names[0].chars().count() > 1 && !value.starts_with('>');
    let assignment = |name: &&str| Statement::Assignment((*name).into(), number.into());
    (names.iter().all(is_name) && (is_value || is_long))
        .then(|| names.iter().map(assignment).collect())
}
