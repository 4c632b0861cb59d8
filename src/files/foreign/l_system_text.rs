//! A whole L-system as a book, an encyclopedia, L-Py, cpfg or Houdini writes it, taken apart into its
//! axiom, constants, rules and settings.

mod statements;
#[cfg(test)]
mod tests;

use self::statements::{Label, Statement, setting_named, statements};
use super::{Import, on_line};
use crate::{
    error::{Error, Result, excerpt},
    expression::{Names, Real, argument},
    families::l_system::{first_name, is_rule, outside_brackets},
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
        Statement::Rule(rule) => rule.contains("->") || rule.contains('→'),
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
type Placed = (usize, String);

/// What the statements have given so far.
#[derive(Default)]
struct Parts {
    axiom: Option<Placed>,
    rows: Vec<Placed>,
    assignments: Vec<(String, Placed)>,
    settings: Vec<(&'static str, Placed)>,
    /// The start of a rule whose successor is on the next line.
    waiting_head: Option<Placed>,
    /// The last line of the last rule.
    rule_end: Option<usize>,
}

impl Parts {
    fn add(&mut self, line: usize, statement: Statement, import: &mut Import) -> Result<()> {
        if let Some((first_line, head)) = self.waiting_head.take() {
            let (Statement::Other(text) | Statement::Rule(text)) = statement else {
                return Err(unreadable(&head));
            };
            let successor =
                ["produce", "-->", "->", "→"].iter().find_map(|arrow| text.strip_prefix(arrow));
            let successor = successor.ok_or_else(|| unreadable(&text))?;
            self.add_rule(first_line, &format!("{} -> {successor}", head.trim_end_matches(':')));
            self.rule_end = Some(line);
            return Ok(());
        }
        match statement {
            Statement::Rule(rule) if !rule.starts_with("if ") => self.add_rule(line, &rule),
            Statement::Assignment(name, value) => {
                self.assignments.push((name, (line, with_signs(&value))));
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
        let erasing = rule.strip_suffix('*').filter(|rest| rest.trim_end().ends_with("->"));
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
            Label::Setting(key) => self.settings.push((key, (line, rest.into()))),
            Label::Ignore => self.rows.push((line, format!("#ignore: {}", with_signs(rest)))),
            Label::Consider => self.rows.push((line, format!("#consider: {}", with_signs(rest)))),
            Label::Interpretation => self.rows.push((line, "interpretation:".into())),
            Label::Heading | Label::Remark => {}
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
        self.set_rules(axiom_line, import)?;
        let values = self.set_constants(import)?;
        self.set_rules(axiom_line, import)?;

        let words = self.rows.iter().map(|(_, row)| row).chain([&axiom]);
        let is_branching = words.clone().any(|word| word.contains('['));
        let recipe = import.scene.recipe()?;
        if is_branching || recipe.remark().is_some() {
            import.set("heading", 90)?;
        }
        if is_branching && recipe.is_3d() {
            import.set("style.palette", "summer")?;
            import.set("view.pitch", 10)?;
        }
        for (key, (line, text)) in &self.settings {
            let named =
                values.iter().find(|(name, _)| name == text).map(|(_, value)| value.to_string());
            let text = text.trim_start_matches('(').trim_end_matches([')', '◦']);
            import.set(key, named.as_deref().unwrap_or(text)).map_err(on_line(*line))?;
        }
        let is_given = |key: &str| self.settings.iter().any(|(own, _)| *own == key);
        if !is_given("angle") && words.into_iter().any(|word| has_bare_turn(word)) {
            import.warn("no angle is given, so it turns by 60°; add a line such as `angle: 90`");
        }
        match import.scene.recipe()?.suitable_depth() {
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
            let mut rows = (1..).zip(&self.rows);
            let row_line = rows
                .find(|(row, _)| error.is_at(&format!("row {row}")))
                .map(|(_, (line, _))| *line);
            match row_line.or(error.is_at("axiom").then_some(axiom_line)) {
                Some(line) => on_line(line)(Error::new(error.explanation())),
                None => error,
            }
        })
    }

    /// Sorts the assignments. A number that the rules use becomes a constant; one that is made from
    /// others becomes a `#define`, so that it follows them; any other may be a setting. Gives the values.
    fn set_constants(&mut self, import: &mut Import) -> Result<Vec<(String, f64)>> {
        let mut used: Vec<String> = import
            .scene
            .parameters()
            .constants()
            .into_iter()
            .map(|constant| constant.name)
            .collect();
        for (name, (_, text)) in self.assignments.iter().rev() {
            if used.contains(name) {
                used.extend(argument::parse(text, 0..text.len()).iter().flat_map(Names::read_by));
            }
        }
        let mut values: Vec<(String, f64)> = Vec::new();
        let mut numbers = Vec::new();
        let mut definitions = Vec::new();
        for (name, (line, text)) in std::mem::take(&mut self.assignments) {
            let is_used = used.contains(&name);
            let is_named_in_setting = self.settings.iter().any(|(_, (_, value))| *value == name);
            let setting = setting_named(&name).filter(|key| {
                let is_given = self.settings.iter().any(|(own, _)| own == key);
                !is_given && (!is_used || ["δ", "delta", "angle"].contains(&name.as_str()))
            });
            let (value, is_derived) = match (value_of(&text, &values), setting) {
                (Ok(found), _) => found,
                // Such as a tropism's three numbers, which the setting reads itself.
                (Err(_), Some(key)) if !is_used => {
                    self.settings.push((key, (line, text)));
                    continue;
                }
                (Err(error), _) => return Err(on_line(line)(error)),
            };
            if values.iter().any(|(earlier, _)| *earlier == name) {
                return Err(on_line(line)(
                    Error::new(format!("`{name}` is given twice")).cure("keep one"),
                ));
            }
            if let Some(key) = setting {
                // An angle that mentions π is in radians.
                self.settings.push((
                    key,
                    (
                        line,
                        if text.contains(['π']) || text.contains("pi") {
                            text.clone()
                        } else {
                            name.clone()
                        },
                    ),
                ));
            } else if !is_used && !is_named_in_setting {
                import.warn(format!("line {line}: no rule uses `{name}`"));
            }
            if is_used && is_derived {
                definitions.push((line, format!("#define {name} {text}")));
            } else if is_used {
                numbers.push(format!("{name} = {value}"));
            }
            values.push((name, value));
        }
        self.rows.splice(0..0, definitions);
        import.set("constants", numbers.join("\n"))?;
        Ok(values)
    }
}

/// The value of `text`, and whether it is made from any of the `earlier` ones.
fn value_of(text: &str, earlier: &[(String, f64)]) -> Result<(f64, bool)> {
    let tree = argument::parse(text, 0..text.len())?;
    let mut is_derived = false;
    let mut named = |name: &str| {
        let known = earlier.iter().find(|(own, _)| own == name);
        is_derived |= known.is_some();
        let otherwise = if name == "pi" { std::f64::consts::PI } else { f64::NAN };
        Real::Number(known.map_or(otherwise, |(_, value)| *value))
    };
    match Real::new(&tree, &mut named).value(&[]) {
        value if value.is_finite() => Ok((value, is_derived)),
        _ => Err(Error::new(format!("`{}` has no value", excerpt(text)))
            .cure("make it of numbers, and of constants above it")),
    }
}

/// `word` with the book's sign for each command that other programs write otherwise.
fn with_signs(word: &str) -> String {
    LONG_NAMES.iter().fold(word.replace(';', "'"), |word, (name, sign)| word.replace(name, sign))
}

/// Whether an axiom or a rule's successor turns without saying how far.
fn has_bare_turn(row: &str) -> bool {
    let word = row.rsplit(['>', '→']).next().unwrap_or(row);
    let is_bare = |(at, sign): (usize, char)| {
        "+-−&^\\/".contains(sign) && !word[at + sign.len_utf8()..].trim_start().starts_with('(')
    };
    !row.starts_with('#') && outside_brackets(word).any(is_bare)
}

fn unreadable(text: &str) -> Error {
    Error::new(format!("`{}` is not an axiom, a constant or a simple rule", excerpt(text)))
        .cure("write a rule like A(x) : x > 1 -> F(x)A(x/2), and a comment in /* */")
}
