//! A whole L-system as a book, an encyclopedia, L-Py, cpfg or Houdini writes it, taken apart into its
//! axiom, constants, rules and settings.

mod assignments;
mod statements;
#[cfg(test)]
mod tests;

use self::{
    assignments::Assignments,
    statements::{Label, Statement, statements},
};
use super::{Import, on_line};
use crate::{
    error::{Error, Result, excerpt},
    families::l_system::{
        is_parametric,
        notation::{after_arrow, first_name, has_arrow, is_rule, outside_brackets, successor},
    },
    figure::abilities::Depths,
};

/// Only this much of a file is searched for signs of a system, and no more is read as one.
const MAX_BYTES: usize = 1 << 16;

/// L-Py's long names for turtle commands.
const LONG_NAMES: [(&str, &str); 16] = [
    ("Left", "+"),
    ("Right", "-"),
    ("Up", "^"),
    ("Down", "&"),
    ("RollL", "/"),
    ("RollR", "\\"),
    ("TurnAround", "|"),
    ("RollToVert", "$"),
    ("SetWidth", "!"),
    ("DecWidth", "!"),
    ("IncWidth", "_"),
    ("SetColor", "'"),
    ("IncColor", "'"),
    ("DecColor", ","),
    ("Cut", "%"),
    ("math.", ""),
];

/// Whether `text` has an axiom or an arrow, and is not a Fractint file.
pub fn is_system(text: &str) -> bool {
    let text = &text[..text.floor_char_boundary(MAX_BYTES)];
    let is_telling = |(_, statement): &(usize, Statement)| match statement {
        Statement::Labeled(label, _) => matches!(label, Label::Axiom | Label::Premise),
        Statement::Rule(rule) => has_arrow(rule),
        _ => false,
    };
    !has_fractint_entry(text) && statements(text).iter().any(is_telling)
}

/// Whether `text` has both an axiom and a rule.
pub fn is_whole_system(text: &str) -> bool {
    if !is_system(text) || text.len() > MAX_BYTES {
        return false;
    }
    let all = statements(text);
    let has_rule = all.iter().any(|(_, statement)| match statement {
        Statement::Rule(_) => true,
        Statement::Other(line) => line.contains("produce"),
        _ => false,
    });
    has_rule && axiom_among(&all).is_some()
}

/// Whether a line such as `Koch {` comes before one that gives an axiom.
fn has_fractint_entry(text: &str) -> bool {
    let lines = text.lines().map(|line| line.split(';').next().unwrap_or_default().to_lowercase());
    let opens_entry = |line: &String| {
        line.split_once('{').is_some_and(|(name, _)| {
            !is_rule(name) && !name.contains("axiom") && !name.contains(':')
        })
    };
    lines.skip_while(|line| !opens_entry(line)).any(|line| line.contains("axiom"))
}

/// The index of the statement that is labeled as the axiom, or else of a bare word above the rules.
fn axiom_among(all: &[(usize, Statement)]) -> Option<usize> {
    let kinds = || all.iter().map(|(_, statement)| statement);
    let is_bare_word = |statement: &Statement| matches!(statement, Statement::Other(word) if !word.contains(':') && !is_prose(word));
    kinds()
        .position(|statement| {
            matches!(statement, Statement::Labeled(Label::Axiom | Label::Premise, _))
        })
        .or_else(|| {
            kinds()
                .take_while(|statement| !matches!(statement, Statement::Rule(_)))
                .position(is_bare_word)
        })
}

fn is_prose(text: &str) -> bool {
    first_name(&with_signs(text)).is_some()
}

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    if text.len() > MAX_BYTES {
        return Err(Error::new("this is too long for an L-system").cure("keep it under 64 kB"));
    }
    let all = statements(text);
    let axiom_index = axiom_among(&all)
        .ok_or_else(|| Error::new("it has no axiom").cure("add a line such as `axiom: F`"))?;
    let mut parts = Parts::default();
    for (index, (line, statement)) in all.into_iter().enumerate() {
        let statement = match statement {
            Statement::Other(word) if index == axiom_index => {
                Statement::Labeled(Label::Axiom, word)
            }
            other => other,
        };
        parts.add(line, statement, import).map_err(on_line(line))?;
    }
    if let Some((line, head)) = &parts.waiting_head {
        return Err(on_line(*line)(unreadable(head)));
    }
    parts.fill(import)
}

/// Some text, with the number of the line that it is from.
type TextOnLine = (usize, String);

/// What the statements have given so far.
#[derive(Default)]
struct Parts {
    axiom: Option<TextOnLine>,
    rows: Vec<TextOnLine>,
    assignments: Assignments,
    settings: Vec<(&'static str, TextOnLine)>,
    /// The start of a rule whose successor is on the next line.
    waiting_head: Option<TextOnLine>,
    /// The last line of the last rule.
    rule_end: Option<usize>,
}

impl Parts {
    fn add(&mut self, line: usize, statement: Statement, import: &mut Import) -> Result<()> {
        if let Some((first_line, head)) = self.waiting_head.take() {
            let (Statement::Other(text) | Statement::Rule(text)) = statement else {
                return Err(unreadable(&head));
            };
            let successor = text.strip_prefix("produce").or_else(|| after_arrow(&text));
            let successor = successor.ok_or_else(|| unreadable(&text))?;
            self.add_rule(first_line, &format!("{} -> {successor}", head.trim_end_matches(':')));
            self.rule_end = Some(line);
            return Ok(());
        }
        match statement {
            Statement::Rule(rule) if !rule.starts_with("if ") => self.add_rule(line, &rule),
            Statement::Assignment(name, value) => {
                self.assignments.add(line, name, with_signs(&value))?;
            }
            Statement::Labeled(label, rest) => return self.add_labeled(line, label, &rest, import),
            Statement::Rule(text) | Statement::Other(text) => {
                return self.add_other(line, text, import);
            }
        }
        Ok(())
    }

    fn add_rule(&mut self, line: usize, rule: &str) {
        // With a star for its successor, the rule erases.
        let erasing = rule
            .strip_suffix('*')
            .filter(|rest| successor(rest).is_some_and(|word| word.trim().is_empty()));
        self.rows.push((line, with_signs(erasing.unwrap_or(rule))));
        self.rule_end = Some(line);
    }

    fn add_labeled(
        &mut self,
        line: usize,
        label: Label,
        rest: &str,
        import: &mut Import,
    ) -> Result<()> {
        match label {
            Label::Axiom | Label::Premise if self.axiom.is_some() => {
                return Err(
                    Error::new("this is a second axiom").cure("give each system a file of its own")
                );
            }
            Label::Axiom => self.axiom = Some((line, with_signs(rest))),
            Label::Premise => {
                import.warn("as in Houdini, + turns right; its H h T J K M do nothing here");
                import.set("clockwise", true)?;
                self.axiom = Some((line, with_signs(rest)));
            }
            Label::Setting(key) if self.settings.iter().any(|(given, _)| *given == key) => {
                return Err(Error::new(format!("the {key} is given twice")).cure("keep one"));
            }
            Label::Setting(key) => self.settings.push((key, (line, rest.into()))),
            Label::Ignore => self.rows.push((line, format!("#ignore: {}", with_signs(rest)))),
            Label::Consider => self.rows.push((line, format!("#consider: {}", with_signs(rest)))),
            Label::Interpretation => self.rows.push((line, "interpretation:".into())),
            Label::Heading | Label::Symbols | Label::Remark => {}
            Label::Unsupported => {
                return Err(Error::new("only simple rules can be read, and not this")
                    .cure("write the system with one letter to a module and one arrow to a rule"));
            }
        }
        Ok(())
    }

    fn add_other(&mut self, line: usize, text: String, import: &mut Import) -> Result<()> {
        if let Some((head, successor)) = text.split_once("produce") {
            let head = head
                .trim()
                .strip_suffix(':')
                .filter(|head| !is_prose(head) && !head.starts_with("if "));
            self.add_rule(
                line,
                &format!("{} -> {successor}", head.ok_or_else(|| unreadable(&text))?),
            );
        } else if is_prose(&text) {
            if line > 1 && (self.axiom.is_some() || !self.rows.is_empty()) {
                return Err(unreadable(&text));
            }
            import.warn(format!("line {line} was taken as the title"));
            import.set("title", text)?;
        } else if let Some((_, axiom)) = self.axiom.as_mut().filter(|(_, axiom)| axiom.is_empty()) {
            *axiom = with_signs(&text);
        } else if text.contains(':') {
            self.waiting_head = Some((line, text));
        } else if let Some((_, rule)) =
            self.rows.last_mut().filter(|_| self.rule_end == Some(line - 1))
        {
            import.warn(format!("line {line} was joined to the rule above it"));
            rule.push_str(&with_signs(&text));
            self.rule_end = Some(line);
        } else {
            return Err(unreadable(&text));
        }
        Ok(())
    }

    fn fill(mut self, import: &mut Import) -> Result<()> {
        self.rows.pop_if(|(_, row)| row == "interpretation:");
        let (axiom_line, axiom) = self.axiom.take().unwrap_or_default();
        import.set("axiom", &axiom).map_err(on_line(axiom_line))?;
        // Only the rules tell which names are constants, and some of those add rows to them.
        self.set_rules(axiom_line, import)?;
        self.rows.splice(0..0, self.assignments.set_constants(import)?);
        self.set_rules(axiom_line, import)?;
        self.assignments.add_settings(&mut self.settings, import)?;

        let words = self.rows.iter().map(|(_, row)| row).chain([&axiom]);
        let is_branching = words.clone().any(|word| word.contains('['));
        let is_parametric = is_parametric(import.scene.parameters());
        let is_3d = import.scene.facts()?.is_3d;
        if is_branching || is_parametric {
            import.set("heading", 90)?;
        }
        if is_branching && is_parametric {
            import.set("style.palette", "summer")?;
        }
        if is_branching && is_3d {
            import.set("view.pitch", 10)?;
        }
        for (key, (line, text)) in &self.settings {
            import.set(key, self.assignments.resolved(text)).map_err(on_line(*line))?;
        }
        let is_given = |key: &str| self.settings.iter().any(|(own, _)| *own == key);
        if !is_given("angle") && words.into_iter().any(|word| has_bare_turn(word)) {
            import.warn("no angle is given, so it turns by 60°; add a line such as `angle: 90`");
        }
        match import.scene.recipe()?.depths().and_then(Depths::suitable) {
            Some(depth) if !is_given("depth") => import.set("depth", depth),
            _ => Ok(()),
        }
    }

    /// Sets the rules, and places any mistake in them or in the axiom on its line.
    fn set_rules(&self, axiom_line: usize, import: &mut Import) -> Result<()> {
        let rows: Vec<&str> = self.rows.iter().map(|(_, row)| row.as_str()).collect();
        let outcome = import
            .set("rules", rows.join("\n"))
            .and_then(|()| import.overrides.check(&import.scene));
        outcome.map_err(|error| {
            let row_line =
                error.row().and_then(|row| self.rows.get(row - 1)).map(|(line, _)| *line);
            match row_line.or(error.is_at_key("axiom").then_some(axiom_line)) {
                Some(line) => on_line(line)(Error::new(error.explanation())),
                None => error,
            }
        })
    }
}

/// `word` with the book's sign for each command that other programs write otherwise.
fn with_signs(word: &str) -> String {
    LONG_NAMES.iter().fold(word.replace(';', "'"), |word, (name, sign)| word.replace(name, sign))
}

/// Whether an axiom or a rule's successor turns without saying how far.
fn has_bare_turn(row: &str) -> bool {
    let word = successor(row).unwrap_or(row);
    let is_bare = |(at, sign): (usize, char)| {
        "+-−&^\\/".contains(sign) && !word[at + sign.len_utf8()..].trim_start().starts_with('(')
    };
    !row.starts_with('#') && outside_brackets(word).any(is_bare)
}

fn unreadable(text: &str) -> Error {
    Error::new(format!("`{}` is not an axiom, a constant or a simple rule", excerpt(text)))
        .cure("write a rule like A(x) : x > 1 -> F(x)A(x/2), and a comment in /* */")
}
