//! Fractint's parameter files, for its escape-time types and its formulas.

mod options;
mod symmetry;
mod tuned;
mod typed;
mod view;

use std::path::Path;

use self::{
    options::{ParOption, ParOptions},
    typed::FormulaSource,
};
use super::{
    Import,
    colors::{self, ColorBytes},
    container::EntryText,
    fractint_formula::{self, Formula},
    fractint_types, on_line, palette_file, unsupported,
};
use crate::{
    error::{Error, Result, excerpt},
    files::entry::Entry,
    scene::Overrides,
};

/// Keys that are read, or that change only how Fractint goes about its work.
const HANDLED: [&str; 20] = [
    "reset",
    "type",
    "corners",
    "center-mag",
    "params",
    "maxiter",
    "bailout",
    "colors",
    "map",
    "float",
    "periodicity",
    "passes",
    "comment",
    "cyclerange",
    "sound",
    "video",
    "savename",
    "mathtolerance",
    "fillcolor",
    "viewwindows",
];
/// Keys that change the figure itself, so an entry that uses one is refused.
const TRANSFORMING: [&str; 3] = ["initorbit", "3d", "finattract"];
/// Keys that only the family `formula` follows.
const COLORINGS: [&str; 6] = ["logmap", "potential", "decomp", "biomorph", "invert", "bailoutest"];
/// A view that is less high than this needs more than double precision.
const MIN_TYPED_HEIGHT: f64 = 1e-11;

/// Makes the scene of one set of parameters. What it names is sought among its `siblings`, and then
/// from `folder`.
pub fn entry(
    name: &str,
    source: &EntryText,
    siblings: &[EntryText],
    folder: &Path,
    overrides: &Overrides,
) -> Entry {
    let mut options = ParOptions::of(source);
    let is_tuned = is_tuned(&options);
    Import::run(name, if is_tuned { "escape-time" } else { "formula" }, overrides, |import| {
        refuse_settings_alone(&options)?;
        refuse_other_figures(&options)?;
        let source = formula_source(&options, siblings, folder)?;
        if let (FormulaSource::File(formula), Some(named)) = (&source, options.get("formulaname")) {
            // They go first, so that the entry's own count for more.
            let usual = ParOptions::on_line(named.line, &formula.options);
            options.0.splice(..0, usual.0);
            refuse_other_figures(&options)?;
        }
        read(&options, &source, folder, import)
    })
}

/// Makes the scene of a formula by itself, which has no options but those of its header.
pub fn formula_entry(
    name: &str,
    source: &EntryText,
    folder: &Path,
    overrides: &Overrides,
) -> Entry {
    let formula = Formula::of(source);
    let options = ParOptions::on_line(source.line, &format!("{} type=formula", formula.options));
    Import::run(name, "formula", overrides, |import| {
        refuse_other_figures(&options)?;
        read(&options, &FormulaSource::File(formula), folder, import)?;
        let constants = import.scene.parameters().constants();
        if options.get("params").is_none() && constants.iter().any(|own| own.name.starts_with('p'))
        {
            import.warn("its parameters are 0 until you set them, and the picture may be blank");
        }
        Ok(())
    })
}

fn read(
    options: &ParOptions,
    source: &FormulaSource,
    folder: &Path,
    import: &mut Import,
) -> Result<()> {
    let release = options.release()?;
    let usual_view =
        if let FormulaSource::BuiltIn(built_in) = source { built_in.view } else { [0.0, 3.0] };
    let location = view::location(options, usual_view)?;
    location.set_view(import, Some(view::ASPECT))?;
    import.set("iterations", 150)?;
    options.with("maxiter", |option| import.set("iterations", &option.value))?;
    let palette = palette(options, folder, import)?;
    if is_tuned(options) {
        tuned::read(options, &location, &palette, import)?;
        warn_of_ignored(options, tuned::reads, import);
    } else {
        typed::read(options, source, release, &palette, import)?;
        warn_of_ignored(options, typed::reads, import);
    }
    Ok(())
}

fn warn_of_ignored(options: &ParOptions, is_read: fn(&ParOption) -> bool, import: &mut Import) {
    const MAX_NAMED: usize = 20;
    let is_ignored = |option: &&ParOption| !HANDLED.contains(&&*option.key) && !is_read(option);
    let mut ignored = options.0.iter().filter(is_ignored);
    for ParOption { key, value, .. } in ignored.by_ref().take(MAX_NAMED) {
        import.warn(format!("the option {} was ignored", excerpt(&format!("{key}={value}"))));
    }
    let more = ignored.count();
    if more > 0 {
        import.warn(format!("{more} more were ignored"));
    }
}

/// Whether the entry is a Mandelbrot or Julia set that is plainly colored, or too deep for a formula.
fn is_tuned(options: &ParOptions) -> bool {
    let is_set = |key: &&str| options.is_on(key);
    let is_named = |key: &str| {
        !["", "iter", "maxiter"].contains(&options.text(key))
            && options.text(key).parse::<i64>().is_err()
    };
    let is_plain = !COLORINGS.iter().any(is_set) && !is_named("inside") && !is_named("outside");
    let is_deep = view::location(options, [0.0, 3.0])
        .is_ok_and(|view| view.height.to_f64() < MIN_TYPED_HEIGHT);
    ["", "mandel", "mandelfp", "julia", "juliafp"].contains(&options.text("type"))
        && (is_plain || is_deep && !is_set(&"invert"))
}

fn refused(ParOption { key, value, line }: &ParOption) -> Error {
    on_line(*line)(unsupported(format!("{key}={}", excerpt(value))))
}

fn refuse_settings_alone(options: &ParOptions) -> Result<()> {
    if ["type", "reset", "corners", "center-mag"].iter().all(|key| options.get(key).is_none()) {
        return Err(Error::new("it holds settings, but no fractal").cure("pick another entry"));
    }
    Ok(())
}

fn refuse_other_figures(options: &ParOptions) -> Result<()> {
    let makes_another = |option: &&ParOption| match option.key.as_str() {
        "passes" => option.value == "o",
        // A formula sets its own start.
        "initorbit" if options.text("type") == "formula" => false,
        key => TRANSFORMING.contains(&key) && option.is_on(),
    };
    options.0.iter().find(makes_another).map_or(Ok(()), |option| Err(refused(option)))
}

fn formula_source(
    options: &ParOptions,
    siblings: &[EntryText],
    folder: &Path,
) -> Result<FormulaSource> {
    match options.get("type") {
        Some(kind) if kind.value == "formula" => {
            let file = options.get("formulafile").map(|option| option.value.as_str());
            let find =
                |option: &ParOption| fractint_formula::find(&option.value, file, siblings, folder);
            let unnamed = || Error::new("it names no formula").cure("add formulaname=");
            options.with("formulaname", find)?.map(FormulaSource::File).ok_or_else(unnamed)
        }
        Some(kind) => fractint_types::named(&kind.value)
            .map(FormulaSource::BuiltIn)
            .ok_or_else(|| refused(kind)),
        None => Ok(FormulaSource::BuiltIn(fractint_types::USUAL)),
    }
}

fn palette(options: &ParOptions, folder: &Path, import: &mut Import) -> Result<Vec<ColorBytes>> {
    let mut from_file = |name: &str| {
        palette_file::read_map_beside(folder, name).unwrap_or_else(|error| {
            import.warn(format!("the usual colors are used: {error}"));
            colors::vga()
        })
    };
    let own = options.with("colors", |option| match option.value.strip_prefix('@') {
        Some(name) => Ok(from_file(name)),
        None => colors::decode(&option.value),
    })?;
    Ok(own
        .or_else(|| options.get("map").map(|option| from_file(&option.value)))
        .unwrap_or_else(colors::vga))
}
