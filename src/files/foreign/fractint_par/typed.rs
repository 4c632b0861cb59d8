//! A formula or a built-in type as a scene of the family `formula`, with Fractint's colorings.

use super::options::{ParOption, ParOptions};
use crate::{
    error::{Result, excerpt},
    files::foreign::{
        Import,
        colors::{self, ColorBytes},
        fractint_formula::FormulaText,
        fractint_types::{BuiltIn, Settings},
        location::Location,
    },
    geometry::point,
    parameter::number,
};

/// The keys that are read here. Those from `function` on go into the scene's own `options`.
pub const KEYS: [&str; 15] = [
    "formulafile",
    "formulaname",
    "bailoutest",
    "initorbit",
    "invert",
    "function",
    "inside",
    "outside",
    "logmap",
    "potential",
    "decomp",
    "biomorph",
    "proximity",
    "symmetry",
    "ismand",
];
const FIRST_PASSED: usize = 5;

/// Where an entry's formula comes from.
pub enum Source {
    File(FormulaText),
    BuiltIn(&'static BuiltIn),
}

pub fn read(
    options: &ParOptions,
    source: &Source,
    location: &Location,
    palette: &[ColorBytes],
    import: &mut Import,
) -> Result<()> {
    let release = options.get("reset").map_or(2004, |option| option.value.parse().unwrap_or(1730));
    let passed = KEYS[FIRST_PASSED..].iter().filter_map(|key| options.get(key));
    let mut words: Vec<String> =
        passed.map(|option| format!("{}={}", option.key, option.value)).collect();
    words.push(format!("reset={release}"));
    words.extend(inversion(options, location)?);

    let mut params = Vec::new();
    match source {
        Source::File(formula) => {
            formula.set(import)?;
            words.push(format!("bailout={}", bailout(options, 4.0)?));
        }
        Source::BuiltIn(built_in) => {
            let is_old = built_in.tests_before_step()
                && release < 1800
                && options.text("float").starts_with('y');
            let settings = Settings {
                bailout: if is_old { 2500.0 } else { bailout(options, built_in.bailout)? },
                test: options.text("bailoutest"),
                function: options
                    .get("function")
                    .and_then(|own| own.value.split('/').next())
                    .unwrap_or("sin"),
                release,
                starts_early: built_in.can_start_early()
                    && options.text("inside").starts_with("bof"),
            };
            built_in.formula(&settings).set(import)?;
            words.push(format!("bailout={}", settings.bailout));
            words.extend(settings.starts_early.then(|| "first=0".into()));
            params = built_in.params.to_vec();
        }
    }
    if options.get("biomorph").is_none() {
        words.retain(|word| !word.starts_with("bailout="));
    }
    set_options(words, import)?;
    set_constants(
        &options.with("params", |option| option.list(number::parse))?.unwrap_or(params),
        location,
        import,
    )?;
    import.set("style.palette", colors::palette_text(palette))
}

fn bailout(options: &ParOptions, usual: f64) -> Result<f64> {
    let third = |option: &ParOption| option.value.split('/').nth(2).map(number::parse).transpose();
    let of_potential = options.with("potential", third)?.flatten();
    let given = options.with("bailout", |option| number::parse(&option.value))?;
    let has_biomorph = !["", "-1"].contains(&options.text("biomorph"));
    let mut choices = [of_potential, given, has_biomorph.then_some(100.0)].into_iter().flatten();
    Ok(choices.find(|&bailout| bailout > 0.0).unwrap_or(usual))
}

/// `invert`, with whatever it leaves to the view filled in.
fn inversion(options: &ParOptions, location: &Location) -> Result<Option<String>> {
    options.with("invert", |option| {
        let usual = [location.height.to_f64() / 6.0, location.x.to_f64(), location.y.to_f64()];
        let mut given = option.value.split('/');
        let part = |usual: f64| match given.next() {
            None | Some("auto") => Ok(usual.to_string()),
            Some(part) => number::parse(part).map(|value| value.to_string()),
        };
        Ok(format!("invert={}", usual.map(part).into_iter().collect::<Result<Vec<_>>>()?.join("/")))
    })
}

/// Sets the scene's `options`, less any coloring that it does not have.
fn set_options(mut words: Vec<String>, import: &mut Import) -> Result<()> {
    loop {
        import.set("options", words.join(" "))?;
        let Err(error) = import.scene.recipe() else { return Ok(()) };
        let is_refused = |word: &String| {
            word.split('=').next().is_some_and(|key| key != "function" && error.is_at(key))
        };
        let Some(index) = words.iter().position(is_refused) else { return Ok(()) };
        import.warn(format!("the coloring {} was ignored", excerpt(&words.remove(index))));
    }
}

fn set_constants(params: &[f64], location: &Location, import: &mut Import) -> Result<()> {
    let part = |index: usize| params.get(index).copied().unwrap_or(0.0);
    for constant in import.scene.parameters().constants() {
        let value =
            match constant.name.strip_prefix('p').and_then(|index| index.parse::<usize>().ok()) {
                Some(index) => point(part(2 * index - 2), part(2 * index - 1)),
                None if constant.name == "center" => {
                    point(location.x.to_f64(), location.y.to_f64())
                }
                None if constant.name == "magxmag" => point(2.0 / location.height.to_f64(), 1.0),
                None => point(-location.axes.x_axis.arg().to_degrees(), 0.0),
            };
        import.set(&constant.name, format!("{} {}", value.re, value.im))?;
    }
    Ok(())
}
