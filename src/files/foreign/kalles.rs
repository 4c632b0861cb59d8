//! Kalles Fraktaler's .kfr locations: lines of `Key: value`, of which the first wins.

use super::{
    Import,
    location::{FLIP, Location, rotation, stretch},
    on_line, unsupported,
};
use crate::{
    error::{Error, Result, excerpt},
    parameter::number,
};

const ESCAPE_RADIUS: f64 = 10_000.0;

/// The text of a location, in which values are looked up by their keys.
struct KfrFields<'a>(&'a str);

impl KfrFields<'_> {
    /// Calls `read` on a key's value, unless that is missing or empty, and places its error there.
    fn with<T>(&self, key: &str, read: impl FnOnce(&str) -> Result<T>) -> Result<Option<T>> {
        let value = |(line, text)| {
            Some((line, str::trim_start(text).strip_prefix(key)?.strip_prefix(':')?.trim()))
        };
        let found =
            (1..).zip(self.0.lines()).find_map(value).filter(|(_, value)| !value.is_empty());
        found
            .map(|(line, value)| read(value).map_err(|error| on_line(line)(error.at_key(key))))
            .transpose()
    }

    fn number(&self, key: &str) -> Result<f64> {
        Ok(self.with(key, number::parse)?.unwrap_or(0.0))
    }
}

/// Whether `text`, such as the comment of a picture, has the keys of a location.
pub fn is_kalles_location(text: &str) -> bool {
    let has_key = |key: &&str| text.lines().any(|line| line.trim_start().starts_with(key));
    ["Re:", "Im:", "Zoom:"].iter().all(has_key)
}

/// Makes the scene of a location.
pub fn read(text: &str, import: &mut Import) -> Result<()> {
    let fields = KfrFields(text);
    for (key, what) in [
        ("UseHybridFormula", "a hybrid formula"),
        ("SeedR", "a seeded orbit"),
        ("SeedI", "a seeded orbit"),
        ("ExponentialMap", "an exponential map"),
    ] {
        fields.with(key, |value| {
            if number::parse(value)? == 0.0 { Ok(()) } else { Err(unsupported(what)) }
        })?;
    }
    fields.with("FractalType", |kind| match kind {
        "0" => Ok(()),
        "1" => import.set("formula", "burning-ship"),
        "4" => import.set("formula", "tricorn"),
        _ => Err(unsupported(format!("fractal type {}", excerpt(kind)))),
    })?;
    fields.with("Power", |power| import.set("power", power))?;
    fields.with("Iterations", |iterations| import.set("iterations", iterations))?;
    import.set("escape_radius", ESCAPE_RADIUS)?;
    import.set("style.palette", "twilight")?;

    let required = |key: &str| {
        let missing = || {
            Error::new(format!("it has no `{key}`, so it names no place"))
                .cure("open a file saved with its location")
        };
        fields.with(key, number::decimal)?.ok_or_else(missing)
    };
    // The program's rows run down the picture, and so does its imaginary axis unless that is
    // flipped back at the end.
    let mut steps = vec![
        FLIP,
        rotation(fields.number("RotateAngle")?),
        stretch(fields.number("StretchAmount")?, fields.number("StretchAngle")?),
    ];
    if fields.number("ImagPointsUp")? != 0.0 {
        steps.push(FLIP);
    }
    let location = Location::zoomed(required("Re")?, required("Im")?, 4.0, &required("Zoom")?)?;
    location.transformed(&steps).set_view(import, None)?;

    if fields.with("Colors", |_| Ok(()))?.is_some() {
        import.warn("the file's coloring was ignored");
    }
    if fields.number("Rotate")? != 0.0 {
        import.warn("the old `Rotate` setting was ignored, as Kalles Fraktaler now does");
    }
    Ok(())
}
