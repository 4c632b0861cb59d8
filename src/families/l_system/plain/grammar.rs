//! The axiom and rules compiled to numbered symbols, each with its meaning.

use std::collections::HashMap;

use super::{
    super::{
        ANGLE, AXIOM, CLOCKWISE, DRAW, MAX_SYMBOLS, MOVE, RULES,
        dialect::{Dialect, PlainText},
        notation::BareRule,
    },
    turtle::{Command, Heading, Pen, Turn},
};
use crate::{
    error::{Error, Result},
    figure::{Tone, random::RandomKey},
    parameter::Values,
};

/// One place in a word: a symbol by its number, or a bracket.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Symbol(usize),
    Save,
    Restore,
}

/// A symbol, with what the turtle does on it and what replaces it.
#[derive(Debug)]
pub struct Symbol {
    pub name: String,
    pub command: Command,
    /// The words that may replace it, with chances that sum to 1. Empty if it has no rule.
    pub choices: Vec<(f64, Vec<Token>)>,
}

impl Symbol {
    /// The replacement for the occurrence that `key` stands for.
    pub fn replacement(&self, key: RandomKey) -> Option<&[Token]> {
        let mut rest = key.unit();
        let chosen = self.choices.iter().find(|(chance, _)| {
            rest -= chance;
            rest < 0.0
        });
        chosen.or(self.choices.last()).map(|(_, word)| &word[..])
    }

    /// The replacement in a deterministic system.
    pub fn rule(&self) -> Option<&[Token]> {
        self.choices.first().map(|(_, word)| &word[..])
    }
}

/// The axiom and the rules of the symbols that it can lead to.
#[derive(Debug)]
pub struct Grammar {
    pub axiom: Vec<Token>,
    pub symbols: Vec<Symbol>,
}

/// How much the expansion of a word holds, on average if the rules are random.
#[derive(Debug, Clone, Copy, Default)]
pub struct Expected {
    pub segments: f64,
    /// Symbols met at every depth on the way.
    pub visits: f64,
}

impl Grammar {
    pub fn new(values: &Values, source: &PlainText) -> Result<Self> {
        let mut compiler = GrammarCompiler {
            values,
            dialect: source.dialect,
            rules: source.parse()?,
            symbols: Vec::new(),
            ids: HashMap::new(),
        };
        let axiom = compiler.word(&source.axiom).map_err(|error| error.at_key(AXIOM.key))?;
        let mut next = 0;
        while next < compiler.symbols.len() {
            compiler.symbols[next].choices =
                compiler.choices(next).map_err(|error| error.at_key(RULES.key))?;
            next += 1;
        }
        Ok(Self { axiom, symbols: compiler.symbols })
    }

    pub fn has(&self, wanted: impl Fn(Command) -> bool) -> bool {
        self.symbols.iter().any(|symbol| wanted(symbol.command))
    }

    /// The symbols in all the rules together.
    pub fn length(&self) -> usize {
        self.symbols.iter().flat_map(|symbol| &symbol.choices).map(|(_, word)| word.len()).sum()
    }

    pub fn is_stochastic(&self) -> bool {
        self.symbols.iter().any(|symbol| symbol.choices.len() > 1)
    }

    /// Whether every occurrence of a symbol draws the same shape, turned and scaled.
    pub fn is_self_similar(&self) -> bool {
        !(self.is_stochastic()
            || self.steps_along(Heading::Notched) && self.steps_along(Heading::Free))
    }

    /// The heading that a self-similar system steps along.
    pub fn heading(&self) -> Heading {
        if self.steps_along(Heading::Free) { Heading::Free } else { Heading::Notched }
    }

    fn steps_along(&self, heading: Heading) -> bool {
        self.has(|command| command == Command::Draw(heading) || command == Command::Move(heading))
    }

    /// Color is by pen number if there are commands for it, else by place along the path.
    pub fn tone(&self) -> Tone {
        if self.has(|command| matches!(command, Command::Pen(_))) {
            Tone::Indexed
        } else {
            Tone::Plain
        }
    }

    pub fn expected(&self, depth: usize) -> Expected {
        let sum = |word: &[Token], each: &[Expected], chance: f64, start: Expected| {
            word.iter().fold(start, |sum, token| match token {
                Token::Symbol(id) => Expected {
                    segments: sum.segments + chance * each[*id].segments,
                    visits: sum.visits + chance * each[*id].visits,
                },
                Token::Save | Token::Restore => Expected { visits: sum.visits + chance, ..sum },
            })
        };
        let alone = |symbol: &Symbol| Expected {
            segments: f64::from(matches!(symbol.command, Command::Draw(_))),
            visits: 1.0,
        };
        let mut each: Vec<Expected> = self.symbols.iter().map(alone).collect();
        for _ in 0..depth {
            let rewritten = |symbol: &Symbol| {
                let start = if symbol.choices.is_empty() {
                    alone(symbol)
                } else {
                    Expected { segments: 0.0, visits: 1.0 }
                };
                symbol
                    .choices
                    .iter()
                    .fold(start, |so_far, (chance, word)| sum(word, &each, *chance, so_far))
            };
            each = self.symbols.iter().map(rewritten).collect();
        }
        sum(&self.axiom, &each, 1.0, Expected::default())
    }

    pub fn spell(&self, word: &[Token]) -> String {
        let name = |token: &Token| match token {
            Token::Symbol(id) => self.symbols[*id].name.as_str(),
            Token::Save => "[",
            Token::Restore => "]",
        };
        word.iter().map(name).collect()
    }
}

/// Turns the typed axiom and rules into a [`Grammar`].
struct GrammarCompiler<'a> {
    values: &'a Values,
    dialect: Dialect,
    rules: Vec<BareRule>,
    symbols: Vec<Symbol>,
    ids: HashMap<String, usize>,
}

impl GrammarCompiler<'_> {
    fn choices(&mut self, id: usize) -> Result<Vec<(f64, Vec<Token>)>> {
        let name = self.symbols[id].name.clone();
        let is_its = |rule: &&BareRule| name.chars().eq([rule.symbol]);
        let rules: Vec<BareRule> = self.rules.iter().filter(is_its).cloned().collect();
        if rules.len() > 1 && rules.iter().any(|rule| rule.weight.is_none()) {
            return Err(Error::new(format!("{name} has {} rules", rules.len()))
                .cure(format!("keep one, or give each a weight, as in {name} (0.5) -> …")));
        }
        let weight = |rule: &BareRule| rule.weight.unwrap_or(1.0);
        let total: f64 = rules.iter().map(weight).sum();
        if total == 0.0 && !rules.is_empty() {
            return Err(
                Error::new(format!("the weights of {name} are all zero")).cure("raise one of them")
            );
        }
        let possible = rules.iter().filter(|rule| weight(rule) > 0.0);
        possible.map(|rule| Ok((weight(rule) / total, self.word(&rule.replacement)?))).collect()
    }

    fn word(&mut self, text: &str) -> Result<Vec<Token>> {
        let is_fractint = self.dialect == Dialect::Fractint;
        let text = if is_fractint { text.to_ascii_uppercase() } else { text.to_owned() };
        let mut rest = text.as_str();
        let mut word = Vec::new();
        while let Some(first) = rest.chars().next() {
            let (command, length) = if is_fractint {
                self.fractint_command(first, rest)
            } else {
                (self.textbook_command(first), first.len_utf8())
            };
            let name = &rest[..length];
            rest = &rest[length..];
            word.push(match first {
                '[' => Token::Save,
                ']' => Token::Restore,
                _ => Token::Symbol(self.intern(name, command)?),
            });
        }
        Ok(word)
    }

    fn intern(&mut self, name: &str, command: Command) -> Result<usize> {
        if let Some(&id) = self.ids.get(name) {
            return Ok(id);
        }
        if self.symbols.len() == MAX_SYMBOLS {
            return Err(Error::new("there are too many different symbols")
                .cure(format!("use at most {MAX_SYMBOLS}")));
        }
        self.ids.insert(name.to_owned(), self.symbols.len());
        self.symbols.push(Symbol { name: name.to_owned(), command, choices: Vec::new() });
        Ok(self.symbols.len() - 1)
    }

    /// How far `+` turns counterclockwise.
    fn left(&self) -> Turn {
        let turn = Turn::from_degrees(self.values.number(&ANGLE));
        if self.values.is_on(&CLOCKWISE) { -turn } else { turn }
    }

    fn textbook_command(&self, symbol: char) -> Command {
        match symbol {
            '+' => Command::Turn(Heading::Notched, self.left()),
            '-' => Command::Turn(Heading::Notched, -self.left()),
            '|' => Command::TurnAbout(Turn::from_degrees(180.0)),
            _ if self.values.text(&DRAW).contains(symbol) => Command::Draw(Heading::Notched),
            _ if self.values.text(&MOVE).contains(symbol) => Command::Move(Heading::Notched),
            _ => Command::Nothing,
        }
    }

    /// The command at the start of `text`, and its length with any number that is bound to it.
    fn fractint_command(&self, first: char, text: &str) -> (Command, usize) {
        let (number, digits) =
            if "@\\/C<>".contains(first) { fractint_number(&text[1..]) } else { (0.0, 0) };
        let pen = (number % 255.0) as i32;
        let command = match first {
            'F' => Command::Draw(Heading::Notched),
            'G' => Command::Move(Heading::Notched),
            'D' => Command::Draw(Heading::Free),
            'M' => Command::Move(Heading::Free),
            '+' | '-' => self.textbook_command(first),
            '|' => {
                let angle = self.values.number(&ANGLE).abs().max(1e-9);
                Command::TurnAbout(-Turn::from_degrees((180.0 / angle + 1e-9).floor() * angle))
            }
            '\\' => Command::Turn(Heading::Free, Turn::from_degrees(number)),
            '/' => Command::Turn(Heading::Free, -Turn::from_degrees(number)),
            '!' => Command::Mirror,
            '@' => Command::Scale(number),
            'C' => Command::Pen(Pen::Set(pen)),
            '<' => Command::Pen(Pen::Shift(pen)),
            '>' => Command::Pen(Pen::Shift(-pen)),
            _ => Command::Nothing,
        };
        (command, first.len_utf8() + digits)
    }
}

/// Up to two of I (inverse) and Q (square root), then digits and dots. No digits mean 0.
fn fractint_number(text: &str) -> (f64, usize) {
    let letters = text.bytes().take(2).take_while(|byte| b"IQ".contains(byte)).count();
    let digits = text[letters..].bytes().take_while(|byte| b"0123456789.".contains(byte)).count();
    let run = &text[letters..letters + digits];
    let literal = run.match_indices('.').nth(1).map_or(run, |(second_dot, _)| &run[..second_dot]);
    let mut value: f64 = literal.parse().unwrap_or(0.0);
    if text[..letters].contains('Q') {
        value = value.sqrt();
    }
    if text[..letters].contains('I') && value > 0.0 {
        value = value.recip();
    }
    (value.min(1e100), letters + digits)
}
