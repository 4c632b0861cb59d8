//! Fractint's L-systems. Their turtle is the `fractint` dialect of the family.

use super::{Import, colors, container::EntryText, on_line};
use crate::{
    error::{Error, Result, excerpt},
    figure::abilities::Depths,
    files::entry::Entry,
    parameter::number,
    scene::Overrides,
};

/// The symbols that are turtle commands, and so cannot have a rule.
const RESERVED: &str = "+-/\\@|!C<>[]";

/// Makes the scene of one L-system.
pub fn entry(name: &str, source: &EntryText, overrides: &Overrides) -> Entry {
    Import::run(name, "l-system", overrides, |import| read(source, import))
}

/// The angle, axiom and rules that the lines of an entry have given so far.
#[derive(Default)]
struct Statements {
    /// The number of turns that make a full circle.
    parts: Option<f64>,
    axiom: Option<String>,
    rules: Vec<(char, String)>,
}

fn read(source: &EntryText, import: &mut Import) -> Result<()> {
    let mut statements = Statements::default();
    for (line, text) in source.lines() {
        statements.add(&text.to_ascii_uppercase(), import).map_err(on_line(line))?;
    }
    let missing = |what: &str, example: &str| {
        Error::new(format!("it has no {what}")).cure(format!("add a line such as `{example}`"))
    };
    let parts = statements.parts.ok_or_else(|| missing("angle", "Angle 6"))?;
    let axiom = statements
        .axiom
        .filter(|axiom| !axiom.is_empty())
        .ok_or_else(|| missing("axiom", "Axiom F"))?;
    let rules: Vec<String> = statements
        .rules
        .iter()
        .map(|(symbol, word)| format!("{symbol} -> {}", balanced(word, import)))
        .collect();
    let words = statements.rules.iter().map(|(_, word)| word).chain([&axiom]);
    if words.into_iter().any(|word| word.contains(['C', '<', '>'])) {
        import.set("style.palette", colors::palette_text(&colors::vga()))?;
        import.set("style.background", "black")?;
    }
    let axiom = balanced(&axiom, import);
    import.set("dialect", "fractint")?;
    import.set("angle", 360.0 / parts)?;
    import.set("axiom", axiom)?;
    import.set("rules", rules.join("\n"))?;
    let depth = import.scene.recipe()?.depths().and_then(Depths::suitable);
    let depth = depth
        .ok_or_else(|| Error::new("it draws nothing at any depth").cure("use F or D in a rule"))?;
    import.set("depth", depth)
}

impl Statements {
    fn add(&mut self, text: &str, import: &mut Import) -> Result<()> {
        let after = |keyword: &str| {
            let rest = text.strip_prefix(keyword)?;
            if rest.starts_with(char::is_alphabetic) {
                return None;
            }
            Some(rest.trim_start().trim_start_matches('=').trim())
        };
        let without_blanks = |word: &str| word.replace(char::is_whitespace, "");
        if let Some(parts) = after("ANGLE") {
            let parts = number::parse(parts)?.trunc();
            if !(1.0..=1e6).contains(&parts) {
                return Err(Error::new("the angle is out of range")
                    .cure("give the turns that make a circle: 6 for 60°"));
            }
            self.parts = Some(parts);
            return Ok(());
        }
        if let Some(axiom) = after("AXIOM") {
            self.axiom = Some(without_blanks(axiom));
            return Ok(());
        }
        let mut letters = text.chars();
        let symbol = letters.next().unwrap_or_default();
        let rest = letters.as_str();
        let word = without_blanks(rest.trim_start().strip_prefix('=').unwrap_or(rest));
        let is_rule = rest.is_empty() || rest.starts_with(|c: char| c == '=' || c.is_whitespace());
        if !is_rule && self.axiom.as_ref().is_some_and(String::is_empty) && !text.contains('=') {
            import.warn("the axiom was taken from the line below `Axiom`");
            self.axiom = Some(without_blanks(text));
        } else if !is_rule || !rest.trim_start().starts_with('=') && word.contains('=') {
            return Err(Error::new(format!("`{}` is not a rule", excerpt(text)))
                .cure("put a single symbol before the ="));
        } else if RESERVED.contains(symbol) && word.is_empty() {
            import.warn(format!("the empty rule for the command {symbol} was ignored"));
        } else if RESERVED.contains(symbol) {
            return Err(Error::new(format!("{symbol} is a command, and takes no rule"))
                .cure("use another letter"));
        } else if let Some((_, earlier)) = self.rules.iter_mut().find(|(known, _)| *known == symbol)
        {
            earlier.push_str(&word);
        } else {
            self.rules.push((symbol, word));
        }
        Ok(())
    }
}

/// As in Fractint, a stray `]` ends the word. Open brackets are closed at its end.
fn balanced(word: &str, import: &mut Import) -> String {
    let mut open = 0;
    let is_matched = |symbol: &char| {
        open += i32::from(*symbol == '[') - i32::from(*symbol == ']');
        open >= 0
    };
    let kept: String = word.chars().take_while(is_matched).collect();
    if open != 0 {
        import.warn(format!("`{}` has an unmatched bracket", excerpt(word)));
    }
    kept + &"]".repeat(open.max(0) as usize)
}
