//! Fraktaler 3's .f3.toml locations, which leave out every key that has its default.

use toml::{Table, Value};

use super::{Import, location::Location, unsupported};
use crate::{
    error::{Error, Result, excerpt, line_at},
    parameter::number,
};

pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let file: Table = text.parse().map_err(|error: toml::de::Error| {
        Error::new(format!("this is not valid TOML ({})", error.message()))
            .cure("save it again from Fraktaler 3")
            .at(line_at(text, error.span().unwrap_or_default().start))
    })?;
    let value = |key: &str, default: &str| {
        let found = key.split_once('.').and_then(|(table, name)| file.get(table)?.get(name));
        found.map_or(default.into(), |found| {
            found.as_str().map_or_else(|| found.to_string(), str::to_owned)
        })
    };
    let decimal =
        |key: &str, default| number::decimal(&value(key, default)).map_err(|error| error.at(key));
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

    let mirror = if value("transform.reflect", "false") == "true" { -1.0 } else { 1.0 };
    let (doublings, turn) = (real("transform.stretch_amount")? / 100.0, real("transform.rotate")?);
    Location::zoomed(
        decimal("location.real", "0")?,
        decimal("location.imag", "0")?,
        4.0,
        &decimal("location.zoom", "1")?,
    )?
    .transformed(mirror, doublings, -real("transform.stretch_angle")?, turn)
    .set_view(import, None)?;
    if doublings != 0.0 || turn != 0.0 {
        import.warn(
            "the view is turned or stretched, perhaps in the other sense than in Fraktaler 3",
        );
    }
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
    let mut steps: Vec<(String, i64)> = blocks.iter().map(step).collect();
    steps.dedup();
    let [(folds, power)] = &steps[..] else {
        return if steps.is_empty() {
            Ok(("mandelbrot", 2))
        } else {
            Err(unsupported("a hybrid formula"))
        };
    };
    match folds.as_str() {
        "" => Ok(("mandelbrot", *power)),
        "absx absy" => Ok(("burning-ship", *power)),
        "negy" => Ok(("tricorn", *power)),
        _ => Err(unsupported(format!("the formula `{}`", excerpt(folds)))),
    }
}

/// What a block does before it raises z to a power and adds c, and that power.
fn step(block: &Value) -> (String, i64) {
    if let Some(opcodes) =
        block.get("opcodes").and_then(Value::as_str).filter(|opcodes| !opcodes.trim().is_empty())
    {
        let opcodes = opcodes.split_whitespace().collect::<Vec<_>>().join(" ");
        return (opcodes.strip_suffix("sqr add").unwrap_or(&opcodes).trim().to_owned(), 2);
    }
    let is_set = |key: &&str| block.get(key).and_then(Value::as_bool) == Some(true);
    let folds: Vec<&str> =
        ["abs_x", "abs_y", "neg_x", "neg_y"].into_iter().filter(is_set).collect();
    (folds.join(" ").replace('_', ""), block.get("power").and_then(Value::as_integer).unwrap_or(2))
}
