//! The axiom and the rules compiled: symbols are numbered, and names are looked up.

use std::collections::HashMap;

use super::{
    super::{
        AXIOM, DRAW, MAX_SYMBOLS, MOVE, RULES,
        notation::{self, Module, Production, RuleRow},
    },
    command::Command,
    symbol::{Rule, Symbol, SymbolId},
    word::Word,
};
use crate::{
    error::{Error, Place, Result},
    expression::{Expression, Real},
    parameter::{Constant, Values},
};

/// A whole system.
#[derive(Debug)]
pub struct ParametricSystem {
    pub axiom: Word,
    pub symbols: Vec<Symbol>,
    /// The constants that its rules name, with the values that they were given.
    pub constants: Vec<Constant>,
}

impl ParametricSystem {
    pub fn new(values: &Values) -> Result<Self> {
        let at_row =
            |index: usize| move |error: Error| error.at(Place::Row(index + 1)).at_key(RULES.key);
        let texts = values.get(&RULES).lines();
        let parse = |(index, text): (usize, &String)| notation::row(text).map_err(at_row(index));
        let rows: Vec<RuleRow> = texts.iter().enumerate().map(parse).collect::<Result<_>>()?;

        let mut compiler = SystemCompiler::new(values)?;
        for (index, row) in rows.iter().enumerate() {
            if let RuleRow::Define(name, value) = row {
                compiler.define(name, value).map_err(at_row(index))?;
            }
        }
        let axiom = compiler.axiom(values.text(&AXIOM)).map_err(|error| error.at_key(AXIOM.key))?;
        let mut is_for_drawing = false;
        for (index, row) in rows.iter().enumerate() {
            match row {
                RuleRow::Rule(rule) => {
                    compiler.add_rule(rule, index + 1, is_for_drawing).map_err(at_row(index))?;
                }
                RuleRow::Interpretation => is_for_drawing = true,
                _ => {}
            }
        }

        let SystemCompiler { mut symbols, constants, .. } = compiler;
        let has_polygons = symbols.iter().any(|symbol| symbol.letter == '{');
        for symbol in &mut symbols {
            symbol.command = command(symbol.letter, has_polygons, values);
            symbol.is_ignored = !"[]".contains(symbol.letter) && is_ignored(symbol.letter, &rows);
            // A rule that always applies would hide the rules with a context that come after it.
            for rules in [&mut symbol.rules, &mut symbol.interpretations] {
                if rules.iter().any(Rule::has_context) {
                    rules.sort_by_key(Rule::always_applies);
                }
            }
        }
        Ok(Self { axiom, symbols, constants })
    }

    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.symbols[usize::from(id)]
    }

    pub fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.symbols.iter().flat_map(|symbol| symbol.rules.iter().chain(&symbol.interpretations))
    }

    /// Whether the symbol stands in the axiom or in a successor.
    pub fn produces(&self, id: SymbolId) -> bool {
        self.axiom.symbols.contains(&id) || self.rules().any(|rule| rule.successor.contains(&id))
    }

    pub fn has(&self, wanted: impl Fn(Command) -> bool) -> bool {
        (0..).zip(&self.symbols).any(|(id, symbol)| wanted(symbol.command) && self.produces(id))
    }

    pub fn is_stochastic(&self) -> bool {
        self.rules().any(|rule| rule.chance.is_some())
    }

    /// Whether what becomes of a symbol depends on nothing but chance.
    pub fn is_predictable(&self) -> bool {
        self.rules().all(|rule| rule.always_applies() && rule.weight().is_some())
            && self.symbols.iter().all(|symbol| symbol.interpretations.is_empty())
            && !self.has(|command| command == Command::Cut)
    }
}

fn command(letter: char, has_polygons: bool, values: &Values) -> Command {
    // The book has its b's stand still.
    let moving = if values.text(&MOVE) == MOVE.default { "f" } else { values.text(&MOVE) };
    match Command::of_sign(letter) {
        Some(Command::Corner) if !has_polygons => Command::Nothing,
        Some(command) => command,
        None if values.text(&DRAW).contains(letter) => Command::Draw,
        None if moving.contains(letter) => Command::Move,
        None if letter == 'G' && has_polygons => Command::Glide,
        None => Command::Nothing,
    }
}

fn is_ignored(letter: char, rows: &[RuleRow]) -> bool {
    rows.iter().any(|row| match row {
        RuleRow::Ignore(letters) => letters.contains(letter),
        RuleRow::Consider(letters) => !letters.contains(letter),
        _ => false,
    })
}

/// Gathers the symbols and the constants as they are met.
struct SystemCompiler {
    given: Vec<Constant>,
    constants: Vec<Constant>,
    symbols: Vec<Symbol>,
    ids: HashMap<(char, usize), SymbolId>,
}

impl SystemCompiler {
    fn new(values: &Values) -> Result<Self> {
        let given = values.given_constants();
        let mut compiler =
            Self { given, constants: Vec::new(), symbols: Vec::new(), ids: HashMap::new() };
        // These two become OPEN and CLOSE.
        for letter in ['[', ']'] {
            compiler.id(&Module::<()> { letter, arguments: Vec::new() })?;
        }
        Ok(compiler)
    }

    fn id<T>(&mut self, module: &Module<T>) -> Result<SymbolId> {
        let (letter, arity) = (module.letter, module.arguments.len());
        if self.symbols.len() > MAX_SYMBOLS {
            return Err(Error::new("there are too many different symbols")
                .cure(format!("use at most {MAX_SYMBOLS}")));
        }
        Ok(*self.ids.entry((letter, arity)).or_insert_with(|| {
            self.symbols.push(Symbol {
                letter,
                arity,
                command: Command::Nothing,
                is_ignored: false,
                rules: Vec::new(),
                interpretations: Vec::new(),
            });
            (self.symbols.len() - 1) as SymbolId
        }))
    }

    /// The constant's value as the user set it, or else `usual`.
    fn add_constant(&mut self, usual: Constant) -> f64 {
        let own =
            self.given.iter().find(|given| given.name == usual.name).cloned().unwrap_or(usual);
        let value = own.value.re;
        self.constants.push(own);
        value
    }

    fn define(&mut self, name: &str, value: &Expression) -> Result<()> {
        let value = self.real(value, &[]).value(&[]);
        if self.constants.iter().any(|constant| constant.name == name) {
            return Err(Error::new(format!("`{name}` is used or defined above this"))
                .cure("define it once, before the constants that use it"));
        }
        if !value.is_finite() {
            return Err(Error::new(format!("`{name}` is not a finite number"))
                .cure("check what it is made from"));
        }
        self.add_constant(Constant::new(name, value.into()));
        Ok(())
    }

    fn real(&mut self, expression: &Expression, variables: &[&String]) -> Real {
        Real::new(expression, &mut |name| {
            if let Some(index) = variables.iter().position(|variable| *variable == name) {
                return Real::Variable(index);
            }
            Real::Number(match self.constants.iter().find(|constant| constant.name == name) {
                Some(constant) => constant.value.re,
                None if name == "pi" => std::f64::consts::PI,
                None => self.add_constant(Constant::named(name.into())),
            })
        })
    }

    fn word(
        &mut self,
        modules: &[Module<Expression>],
        variables: &[&String],
    ) -> Result<(Vec<SymbolId>, Vec<Real>)> {
        let symbols = modules.iter().map(|module| self.id(module)).collect::<Result<_>>()?;
        let arguments = modules.iter().flat_map(|module| &module.arguments);
        Ok((symbols, arguments.map(|argument| self.real(argument, variables)).collect()))
    }

    fn axiom(&mut self, text: &str) -> Result<Word> {
        let (symbols, arguments) = self.word(&notation::axiom(text)?, &[])?;
        let arguments: Vec<f64> = arguments.iter().map(|argument| argument.value(&[])).collect();
        if !arguments.iter().all(|argument| argument.is_finite()) {
            return Err(Error::new("an argument is not a finite number")
                .cure("check its divisions and roots"));
        }
        Ok(Word { symbols, arguments })
    }

    fn add_rule(&mut self, typed: &Production, row: usize, is_for_drawing: bool) -> Result<()> {
        let matched =
            [&typed.predecessor].into_iter().chain(typed.left.iter().rev()).chain(&typed.right);
        let variables: Vec<&String> = matched.flat_map(|module| &module.arguments).collect();
        if let Some(index) =
            (0..variables.len()).find(|&index| variables[..index].contains(&variables[index]))
        {
            return Err(Error::new(format!("two arguments are both named `{}`", variables[index]))
                .cure("rename one"));
        }
        let id = self.id(&typed.predecessor)?;
        let left: Vec<_> =
            typed.left.iter().rev().map(|module| self.id(module)).collect::<Result<_>>()?;
        let right: Vec<_> =
            typed.right.iter().map(|module| self.id(module)).collect::<Result<_>>()?;
        let condition = typed.condition.as_ref().map(|condition| self.real(condition, &variables));
        let (successor, arguments) = self.word(&typed.successor, &variables)?;
        let chance = typed.chance.as_ref().map(|chance| self.real(chance, &variables));
        let testing: usize = condition.iter().chain(&chance).map(Real::cost).sum();
        let rule = Rule {
            row,
            cost_to_try: 1 + left.len() + right.len() + testing,
            cost_to_apply: arguments.iter().map(Real::cost).sum(),
            left,
            right,
            condition,
            chance,
            successor,
            arguments,
        };
        let symbol = &mut self.symbols[usize::from(id)];
        let rules = if is_for_drawing { &mut symbol.interpretations } else { &mut symbol.rules };
        rules.push(rule);
        Ok(())
    }
}
