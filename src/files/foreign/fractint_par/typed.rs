//! A formula or a built-in type as a scene of the family `formula`, with Fractint's colorings.

use super::{
    options::{ParOption, ParOptions},
    symmetry,
    view::Shown,
};
use crate::{
    error::{Result, excerpt},
    files::foreign::{
        Import,
        colors::{self, ColorBytes},
        fractint_formula::Formula,
        fractint_types::{BailoutTest, BuiltIn, Settings},
    },
    geometry::{ORIGIN, Orientation, Point, point},
    parameter::number,
};

/// The keys that are interpreted here.
const OWN_KEYS: [&str; 6] =
    ["formulafile", "formulaname", "bailoutest", "initorbit", "invert", "symmetry"];
/// The keys that go into the scene's `options` as they are.
const PASSED_KEYS: [&str; 9] = [
    "function",
    "inside",
    "outside",
    "logmap",
    "potential",
    "decomp",
    "biomorph",
    "proximity",
    "ismand",
];

/// Where an entry's formula comes from.
pub enum FormulaSource {
    File(Formula),
    BuiltIn(&'static BuiltIn),
}

/// Whether `option` is followed here.
pub fn reads(option: &ParOption) -> bool {
    OWN_KEYS.iter().chain(&PASSED_KEYS).any(|key| *key == option.key)
}

pub fn read(
    options: &ParOptions,
    source: &FormulaSource,
    release: u32,
    palette: &[ColorBytes],
    import: &mut Import,
) -> Result<()> {
    let view = Shown::of(&import.scene);
    let test = options.with("bailoutest", |option| BailoutTest::named(&option.value))?;
    let bailout = bailout(options, source, release)?;
    let passed = PASSED_KEYS.iter().filter_map(|key| options.get(key));
    let mut words: Vec<String> =
        passed.map(|option| format!("{}={}", option.key, option.value)).collect();
    words.push(format!("reset={release}"));
    let mut pole = ORIGIN;
    if let Some((radius, center)) = inversion(options, &view)? {
        words.push(format!("invert={radius}/{}/{}", center.re, center.im));
        pole = center;
    }
    let claims =
        if let FormulaSource::File(formula) = source { formula.symmetry.as_deref() } else { None };
    words.extend(symmetry::words(options, claims, &view, pole));
    // No other coloring looks at the bailout.
    if options.is_on("biomorph") {
        words.push(format!("bailout={bailout}"));
    }

    let mut params = Vec::new();
    match source {
        FormulaSource::File(formula) => formula.text.set(import)?,
        FormulaSource::BuiltIn(built_in) => {
            let settings = Settings {
                bailout,
                test: test.unwrap_or(BailoutTest::Modulus),
                function: options
                    .get("function")
                    .and_then(|own| own.value.split('/').next())
                    .unwrap_or("sin"),
                release,
                starts_early: built_in.can_start_early()
                    && options.text("inside").starts_with("bof"),
            };
            built_in.formula(&settings).set(import)?;
            words.extend(settings.starts_early.then(|| "first=0".into()));
            params = built_in.params.to_vec();
        }
    }
    set_options(words, import)?;
    set_constants(
        &options.with("params", |option| option.list(number::parse))?.unwrap_or(params),
        &view,
        import,
    )?;
    if let FormulaSource::File(formula) = source {
        import.overrides.check(&import.scene).map_err(|error| formula.placed(error))?;
    }
    import.set("style.palette", colors::palette_text(palette))
}

/// The first of those that the options give or imply, or else the usual one of the type.
fn bailout(options: &ParOptions, source: &FormulaSource, release: u32) -> Result<f64> {
    let (usual, tests_before_step) = match source {
        FormulaSource::File(_) => (4.0, false),
        FormulaSource::BuiltIn(built_in) => (built_in.bailout, built_in.tests_before_step()),
    };
    let is_old = tests_before_step && release < 1800 && options.text("float").starts_with('y');
    let third = |option: &ParOption| option.value.split('/').nth(2).map(number::parse).transpose();
    let choices = [
        options.with("potential", third)?.flatten(),
        options.bailout()?,
        is_old.then_some(2500.0),
        options.is_on("biomorph").then_some(100.0),
    ];
    Ok(choices.into_iter().flatten().find(|&bailout| bailout > 0.0).unwrap_or(usual))
}

/// The radius and center of `invert`, with whatever it leaves to the view filled in.
fn inversion(options: &ParOptions, view: &Shown) -> Result<Option<(f64, Point)>> {
    let given = options.with("invert", |option| {
        let mut parts = option.value.split('/');
        let mut next = |usual: f64| match parts.next() {
            None | Some("auto") => Ok(usual),
            Some(part) => number::parse(part),
        };
        Ok((next(view.height / 6.0)?, point(next(view.center.re)?, next(view.center.im)?)))
    })?;
    Ok(given.filter(|&(radius, _)| radius != 0.0))
}

/// Sets the scene's `options`, less any that it does not have.
fn set_options(mut words: Vec<String>, import: &mut Import) -> Result<()> {
    loop {
        import.set("options", words.join(" "))?;
        let Err(error) = import.scene.recipe() else { return Ok(()) };
        let is_refused = |word: &String| {
            word.split('=').next().is_some_and(|key| key != "function" && error.is_at_key(key))
        };
        let Some(index) = words.iter().position(is_refused) else { return Ok(()) };
        import.warn(format!("the option {} was ignored", excerpt(&words.remove(index))));
    }
}

fn set_constants(params: &[f64], view: &Shown, import: &mut Import) -> Result<()> {
    let part = |index: usize| params.get(index).copied().unwrap_or(0.0);
    let Orientation { rotation, stretch, skew } = view.orientation;
    let values = [
        ("p1", point(part(0), part(1))),
        ("p2", point(part(2), part(3))),
        ("p3", point(part(4), part(5))),
        ("p4", point(part(6), part(7))),
        ("p5", point(part(8), part(9))),
        ("center", view.center),
        ("magxmag", point(number::tidied(2.0 / view.height), stretch)),
        ("rotskew", point(rotation, skew)),
    ];
    let used = import.scene.parameters().constants();
    for (name, value) in values {
        if used.iter().any(|constant| constant.name == name) {
            import.set(name, format!("{} {}", value.re, value.im))?;
        }
    }
    Ok(())
}
