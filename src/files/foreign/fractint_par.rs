//! Fractint's parameter files, for the types `mandel` and `julia`.

use std::path::Path;

use super::{
    Import,
    colors::{self, ColorBytes},
    container::EntryText,
    location::Location,
    on_line, palette_file, unsupported,
};
use crate::{
    error::{Error, Result, excerpt},
    files::open::Entry,
    geometry::{Affine, Decimal, ORIGIN, Orientation, Wide, point},
    parameter::number,
    scene::Overrides,
};

/// The width over the height of Fractint's screen, at any resolution.
const ASPECT: f64 = 4.0 / 3.0;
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
    "inside",
    "outside",
    "float",
    "periodicity",
    "passes",
    "comment",
    "cyclerange",
    "sound",
    "video",
    "savename",
    "mathtolerance",
];
/// Keys that change the figure itself, so an entry that uses one is refused.
const TRANSFORMING: [&str; 4] = ["invert", "initorbit", "3d", "finattract"];

/// Makes the scene of one set of parameters. A palette file that it names is sought in `folder`.
pub fn entry(name: &str, source: &EntryText, folder: &Path, overrides: &Overrides) -> Entry {
    Import::run(name, "escape-time", overrides, |import| {
        ParOptions::of(source).read(import, folder)
    })
}

/// One `key=value` of an entry, with the line on which it starts.
struct ParOption {
    key: String,
    value: String,
    line: usize,
}

impl ParOption {
    /// The parts of a value such as `1/2/3`, each parsed by `read`. An empty part is 0.
    fn list<T>(&self, read: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.value.split('/').map(|part| read(if part.is_empty() { "0" } else { part })).collect()
    }

    fn placed(&self, error: Error) -> Error {
        on_line(self.line)(error.at(&self.key))
    }
}

/// The options of an entry, in order. Of two with the same key, the last counts.
struct ParOptions(Vec<ParOption>);

impl ParOptions {
    fn of(source: &EntryText) -> Self {
        let mut lines: Vec<(usize, String)> = Vec::new();
        for (line, text) in source.lines() {
            match lines.last_mut() {
                Some((_, open)) if open.ends_with('\\') => {
                    open.replace_range(open.len() - 1.., text);
                }
                _ => lines.push((line, text.to_owned())),
            }
        }
        let options = lines
            .iter()
            .flat_map(|(line, text)| text.split_whitespace().map(move |option| (*line, option)));
        let option = |(line, option): (usize, &str)| {
            let (key, value) = option.split_once('=').unwrap_or((option, ""));
            let key = key.to_lowercase();
            ParOption {
                value: if key == "colors" { value.into() } else { value.to_lowercase() },
                key,
                line,
            }
        };
        Self(options.map(option).collect())
    }

    fn get(&self, key: &str) -> Option<&ParOption> {
        self.0.iter().rfind(|option| option.key == key)
    }

    /// Calls `read` on the option with this key, if there is one, and places its error there.
    fn with<T>(&self, key: &str, read: impl FnOnce(&ParOption) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(|option| read(option).map_err(|error| option.placed(error))).transpose()
    }

    fn read(&self, import: &mut Import, folder: &Path) -> Result<()> {
        self.refuse_other_figures()?;
        // The entry brings its own colors, which were chosen for a flat picture.
        import.set("shading", "flat")?;
        let is_julia = self.get("type").is_some_and(|option| option.value.starts_with("julia"));
        let pair = self.with("params", |option| option.list(number::parse))?;
        let pair = pair.unwrap_or(if is_julia { vec![0.3, 0.6] } else { vec![0.0] });
        import.set("julia", is_julia)?;
        import.set(
            if is_julia { "c" } else { "perturbation" },
            format!("{} {}", pair[0], pair.get(1).unwrap_or(&0.0)),
        )?;
        import.set("iterations", 150)?;
        self.with("maxiter", |option| import.set("iterations", &option.value))?;
        self.with("bailout", |option| {
            import.set("escape_radius", number::parse(&option.value)?.sqrt())
        })?;

        let middle = Decimal::from(if is_julia { 0.0 } else { -0.5 });
        let whole = Location::upright(middle, Decimal::default(), 3.0.into());
        let location =
            self.with("center-mag", center_and_magnification)?.or(self.with("corners", corners)?);
        location.unwrap_or(whole).set_view(import, Some(ASPECT))?;
        self.read_colors(import, folder)?;

        let ignored = self
            .0
            .iter()
            .filter(|option| !HANDLED.contains(&option.key.as_str()) && option.key.is_ascii());
        for ParOption { key, value, .. } in ignored.take(20) {
            import.warn(format!("the option {} was ignored", excerpt(&format!("{key}={value}"))));
        }
        Ok(())
    }

    fn refuse_other_figures(&self) -> Result<()> {
        if ["type", "reset", "corners", "center-mag"].iter().all(|key| self.get(key).is_none()) {
            return Err(Error::new("it holds settings, but no fractal").cure("pick another entry"));
        }
        let makes_another = |option: &&ParOption| match option.key.as_str() {
            "type" => !["mandel", "mandelfp", "julia", "juliafp"].contains(&option.value.as_str()),
            "passes" => option.value == "o",
            key => {
                TRANSFORMING.contains(&key)
                    && !["n", "no", "0", "0/0/0"].contains(&option.value.as_str())
            }
        };
        match self.0.iter().find(makes_another) {
            Some(ParOption { key, value, line }) => {
                Err(on_line(*line)(unsupported(format!("{key}={}", excerpt(value)))))
            }
            None => Ok(()),
        }
    }

    fn read_colors(&self, import: &mut Import, folder: &Path) -> Result<()> {
        let mut from_file = |name: &str| {
            palette_file::read_map_beside(folder, name).unwrap_or_else(|error| {
                import.warn(format!("the usual colors are used: {error}"));
                colors::vga()
            })
        };
        let own = self.with("colors", |option| match option.value.strip_prefix('@') {
            Some(name) => Ok(from_file(name)),
            None => colors::decode(&option.value),
        })?;
        let palette = own
            .or(self.get("map").map(|option| from_file(&option.value)))
            .unwrap_or_else(colors::vga);
        import.set("style.palette", colors::palette_text(&palette))?;
        // These spread the colors over the counts, much as smooth coloring does.
        let is_spread = self.get("logmap").or(self.get("potential")).is_some();
        import.set("coloring", if is_spread { "smooth" } else { "bands" })?;

        let iterations = import.scene.detail_level().unwrap_or_default() as usize;
        let mut solid = |key: &str| -> Option<ColorBytes> {
            let value = &self.get(key)?.value;
            let index = if key == "inside" && value == "maxiter" {
                Some(iterations)
            } else {
                value.parse().ok()
            };
            if index.is_none() && value != "iter" {
                import.warn(format!("the coloring {key}={} was ignored", excerpt(value)));
            }
            Some(palette[index? % palette.len()])
        };
        let inside = solid("inside");
        let outside = solid("outside");
        let unnumbered = palette[usize::from(self.get("inside").is_none())];
        import.set("style.interior", colors::palette_text(&[inside.unwrap_or(unnumbered)]))?;
        match outside {
            Some(color)
                if color == inside.unwrap_or(unnumbered)
                    || self.get("inside").is_some() && inside.is_none() =>
            {
                import.warn(
                    "the outside is colored by its counts, as one color would hide the figure",
                );
                Ok(())
            }
            Some(color) => {
                import.set("coloring", "mono")?;
                import.set("style.background", colors::palette_text(&[color]))
            }
            None => Ok(()),
        }
    }
}

/// `xmin/xmax/ymin/ymax`, and perhaps the bottom left corner.
fn corners(option: &ParOption) -> Result<Location> {
    let numbers = option.list(number::decimal)?;
    let ([left, right, bottom, top, x, y] | [left @ x, right, bottom @ y, top]) = &numbers[..]
    else {
        return Err(Error::new(format!("it has {} numbers", numbers.len())).cure("give 4 or 6"));
    };
    let sides = [right - x, bottom - y, left - x, top - y].map(|difference| difference.to_wide());
    let size = sides.iter().map(|&side| side.max(side * -1.0)).fold(Wide::ZERO, Wide::max);
    if size == Wide::ZERO {
        return Err(Error::new("the corners coincide").cure("give more of their digits"));
    }
    let [across_x, across_y, up_x, up_y] = sides.map(|side| (side / size).to_f64());
    let axes = Affine {
        x_axis: point(across_x, across_y) / ASPECT,
        y_axis: point(up_x, up_y),
        offset: ORIGIN,
    };
    Ok(Location { x: (left + right).halved(), y: (bottom + top).halved(), height: size, axes })
}

/// `x/y/mag[/xmag[/rotation[/skew]]]`.
fn center_and_magnification(option: &ParOption) -> Result<Location> {
    let numbers = option.list(number::decimal)?;
    let [x, y, magnification, rest @ ..] = &numbers[..] else {
        return Err(
            Error::new(format!("it has {} numbers", numbers.len())).cure("give x/y/magnification")
        );
    };
    let more = |index: usize| rest.get(index).map_or(0.0, Decimal::to_f64);
    let orientation = Orientation {
        stretch: if more(0) == 0.0 { 1.0 } else { more(0) },
        rotation: more(1),
        skew: more(2),
    };
    let location = Location::zoomed(x.clone(), y.clone(), 2.0, magnification)?;
    Ok(Location { axes: orientation.to_plane(), ..location })
}
