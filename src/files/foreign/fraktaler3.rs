//! Fraktaler 3's .f3.toml locations, which leave out every key that has its default.

use toml::{Table, Value};

use super::{
    Import,
    location::{FLIP, Location, rotation, stretch},
    unsupported,
};
use crate::{
    error::{Error, Place, Result, excerpt},
    parameter::number,
};

/// The ways to mirror z before it is raised to a power: the key of each switch, and its opcode.
const FOLDS: [(&str, &str); 4] =
    [("abs_x", "absx"), ("abs_y", "absy"), ("neg_x", "negx"), ("neg_y", "negy")];

/// Makes the scene of a location.
pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let file: Table = text.parse().map_err(|error: toml::de::Error| {
        Error::new(format!("this is not valid TOML ({})", error.message()))
            .cure("save it again from Fraktaler 3")
            .at(Place::line_at(text, error.span().unwrap_or_default().start))
    })?;
    let value = |key: &str, default: &str| {
        let found = key.split_once('.').and_then(|(table, name)| file.get(table)?.get(name));
        found.map_or(default.into(), |found| {
            found.as_str().map_or_else(|| found.to_string(), str::to_owned)
        })
    };
    let decimal = |key: &str, default| {
        number::decimal(&value(key, default)).map_err(|error| error.at_key(key))
    };
    let real = |key: &str| decimal(key, "0").map(|number| number.to_f64());

    let (formula, power) = formula(&file)?;
    if value("transform.exponential_map", "false") == "true" {
        return Err(unsupported("an exponential map"));
    }
    import.set("formula", formula)?;
    import.set("power", power)?;
    import.set("iterations", value("bailout.iterations", "1024"))?;
    import.set("escape_radius", value("bailout.escape_radius", "625"))?;
    import.set("style.palette", "twilight")?;

    let stretch =
        stretch(real("transform.stretch_amount")? / 100.0, real("transform.stretch_angle")?);
    let turn = real("transform.rotate")?;
    let steps = if value("transform.reflect", "false") == "true" {
        vec![FLIP, stretch, rotation(-turn)]
    } else {
        vec![stretch, rotation(turn)]
    };
    let x = decimal("location.real", "0")?;
    let y = decimal("location.imag", "0")?;
    let location = Location::zoomed(x, y, 4.0, &decimal("location.zoom", "1")?)?;
    location.transformed(&steps).set_view(import, None)?;
    if file.contains_key("colour") {
        import.warn("the file's color shader was ignored");
    }
    Ok(())
}

/// The formula and power that every `[[formula]]` block agrees on.
fn formula(file: &Table) -> Result<(&'static str, i64)> {
    let blocks = match file.get("formula") {
        Some(Value::Array(blocks)) => &blocks[..],
        Some(block) => std::slice::from_ref(block),
        None => &[],
    };
    let mut formulas: Vec<_> = blocks.iter().map(formula_of_block).collect();
    formulas.dedup();
    if formulas.len() > 1 {
        return Err(unsupported("a hybrid formula"));
    }
    formulas.pop().unwrap_or(Ok(("mandelbrot", 2)))
}

/// A block gives its formula as opcodes, or else as switches and a power.
fn formula_of_block(block: &Value) -> Result<(&'static str, i64)> {
    let text = block.get("opcodes").and_then(Value::as_str).unwrap_or_default();
    let opcodes: Vec<&str> = text.split_whitespace().collect();
    let refusal =
        |opcodes: &[&str]| unsupported(format!("the formula `{}`", excerpt(&opcodes.join(" "))));
    if opcodes.is_empty() {
        let mut folds = Vec::new();
        for (key, opcode) in FOLDS {
            if block.get(key).and_then(Value::as_bool) == Some(true) {
                folds.push(opcode);
            }
        }
        let power = block.get("power").and_then(Value::as_integer).unwrap_or(2);
        return Ok((formula_of_folds(&folds).ok_or_else(|| refusal(&folds))?, power));
    }
    let is_fold = |opcode: &&&str| FOLDS.iter().any(|(_, fold)| fold == *opcode);
    let (folds, rest) = opcodes.split_at(opcodes.iter().take_while(is_fold).count());
    formula_of_folds(folds).zip(power_of_opcodes(rest)).ok_or_else(|| refusal(&opcodes))
}

/// The formula that does these things to z before it raises z to a power.
fn formula_of_folds(folds: &[&str]) -> Option<&'static str> {
    match folds {
        [] => Some("mandelbrot"),
        ["absx", "absy"] | ["absy", "absx"] => Some("burning-ship"),
        ["negy"] => Some("tricorn"),
        _ => None,
    }
}

/// The p of opcodes that compute z^p + c; none if they compute anything else. `sqr` squares z,
/// `store` keeps a copy of it, `mul` multiplies it by that copy, and `add` adds c.
fn power_of_opcodes(opcodes: &[&str]) -> Option<i64> {
    let mut power: i64 = 1;
    let mut stored = None;
    for opcode in opcodes.strip_suffix(&["add"])? {
        match *opcode {
            "store" => stored = Some(power),
            "sqr" => power = power.checked_mul(2)?,
            "mul" => power = power.checked_add(stored?)?,
            _ => return None,
        }
    }
    Some(power)
}
