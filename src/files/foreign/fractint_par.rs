//! Fractint's parameter files, for the types `mandel` and `julia`.

use std::path::Path;

use super::{
    Import,
    colors::{self, Color},
    container::Block,
    fractint_ifs, fractint_l,
    location::Location,
    on_line, unsupported,
};
use crate::{
    error::{Error, Result, excerpt},
    files::open::Entry,
    geometry::{Affine, Decimal, ORIGIN, Orientation, Wide, point},
    parameter::number,
};

/// Fractint's screen, whatever its pixels.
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
/// Keys that make another figure.
const TRANSFORMING: [&str; 4] = ["invert", "initorbit", "3d", "finattract"];

pub fn entry(block: &Block, folder: &Path) -> Entry {
    match block.name().split_once(':').map(|(kind, _)| kind.to_lowercase()).as_deref() {
        Some("lsys") => fractint_l::entry(block),
        Some("ifs") => fractint_ifs::entry(block),
        Some("frm") => {
            Entry::new(block.name(), Err(unsupported("a formula of Fractint's own language")))
        }
        _ => {
            Import::run(block.name(), "escape-time", |import| Words::of(block).read(import, folder))
        }
    }
}

struct Word {
    key: String,
    value: String,
    line: usize,
}

impl Word {
    fn list<T>(&self, read: fn(&str) -> Result<T>) -> Result<Vec<T>> {
        self.value.split('/').map(|part| read(if part.is_empty() { "0" } else { part })).collect()
    }

    fn placed(&self, error: Error) -> Error {
        on_line(self.line)(error.at(&self.key))
    }
}

struct Words(Vec<Word>);

impl Words {
    fn of(block: &Block) -> Self {
        let mut lines: Vec<(usize, String)> = Vec::new();
        for &(line, text) in &block.body {
            match lines.last_mut() {
                Some((_, open)) if open.ends_with('\\') => {
                    open.replace_range(open.len() - 1.., text);
                }
                _ => lines.push((line, text.to_owned())),
            }
        }
        let words = lines
            .iter()
            .flat_map(|(line, text)| text.split_whitespace().map(move |word| (*line, word)));
        let word = |(line, word): (usize, &str)| {
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            let key = key.to_lowercase();
            Word {
                value: if key == "colors" { value.into() } else { value.to_lowercase() },
                key,
                line,
            }
        };
        Self(words.map(word).collect())
    }

    fn get(&self, key: &str) -> Option<&Word> {
        self.0.iter().rfind(|word| word.key == key)
    }

    /// What `read` makes of a key's word, if the entry has that key.
    fn with<T>(&self, key: &str, read: impl FnOnce(&Word) -> Result<T>) -> Result<Option<T>> {
        self.get(key).map(|word| read(word).map_err(|error| word.placed(error))).transpose()
    }

    fn read(&self, import: &mut Import, folder: &Path) -> Result<()> {
        self.refuse_other_figures()?;
        let is_julia = self.get("type").is_some_and(|word| word.value.starts_with("julia"));
        let pair = self.with("params", |word| word.list(number::parse))?;
        let pair = pair.unwrap_or(if is_julia { vec![0.3, 0.6] } else { vec![0.0] });
        import.set("julia", is_julia)?;
        import.set(
            if is_julia { "c" } else { "perturbation" },
            format!("{} {}", pair[0], pair.get(1).unwrap_or(&0.0)),
        )?;
        import.set("iterations", 150)?;
        self.with("maxiter", |word| import.set("iterations", &word.value))?;
        self.with("bailout", |word| {
            import.set("escape_radius", number::parse(&word.value)?.sqrt())
        })?;

        let middle = Decimal::from(if is_julia { 0.0 } else { -0.5 });
        let whole = Location::upright(middle, Decimal::default(), 3.0.into());
        let location =
            self.with("center-mag", center_and_magnification)?.or(self.with("corners", corners)?);
        location.unwrap_or(whole).show(import, Some(ASPECT))?;
        self.read_colors(import, folder)?;

        let ignored = self
            .0
            .iter()
            .filter(|word| !HANDLED.contains(&word.key.as_str()) && word.key.is_ascii());
        for Word { key, value, .. } in ignored.take(20) {
            import.warn(format!("the option {} was ignored", excerpt(&format!("{key}={value}"))));
        }
        Ok(())
    }

    fn refuse_other_figures(&self) -> Result<()> {
        if ["type", "reset", "corners", "center-mag"].iter().all(|key| self.get(key).is_none()) {
            return Err(Error::new("it holds settings, but no fractal").cure("pick another entry"));
        }
        let makes_another = |word: &&Word| match word.key.as_str() {
            "type" => !["mandel", "mandelfp", "julia", "juliafp"].contains(&word.value.as_str()),
            "passes" => word.value == "o",
            key => {
                TRANSFORMING.contains(&key)
                    && !["n", "no", "0", "0/0/0"].contains(&word.value.as_str())
            }
        };
        match self.0.iter().find(makes_another) {
            Some(Word { key, value, line }) => {
                Err(on_line(*line)(unsupported(format!("{key}={}", excerpt(value)))))
            }
            None => Ok(()),
        }
    }

    fn read_colors(&self, import: &mut Import, folder: &Path) -> Result<()> {
        let mut from_file = |name: &str| {
            colors::read_map_beside(folder, name).unwrap_or_else(|error| {
                import.warn(format!("the usual colors are used: {error}"));
                colors::vga()
            })
        };
        let own = self.with("colors", |word| match word.value.strip_prefix('@') {
            Some(name) => Ok(from_file(name)),
            None => colors::decode(&word.value),
        })?;
        let palette =
            own.or(self.get("map").map(|word| from_file(&word.value))).unwrap_or_else(colors::vga);
        import.set("style.palette", colors::spell(&palette))?;
        // These spread the colors over the counts, much as smooth coloring does.
        let is_spread = self.get("logmap").or(self.get("potential")).is_some();
        import.set("coloring", if is_spread { "smooth" } else { "bands" })?;

        let iterations = import.scene.detail_level().unwrap_or_default() as usize;
        let mut solid = |key: &str| -> Option<Color> {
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
        let (inside, outside) = (solid("inside"), solid("outside"));
        let unnumbered = palette[usize::from(self.get("inside").is_none())];
        import.set("style.interior", colors::spell(&[inside.unwrap_or(unnumbered)]))?;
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
            Some(color) => import
                .set("coloring", "mono")
                .and_then(|()| import.set("style.background", colors::spell(&[color]))),
            None => Ok(()),
        }
    }
}

/// `xmin/xmax/ymin/ymax`, and perhaps the bottom left corner.
fn corners(word: &Word) -> Result<Location> {
    let numbers = word.list(number::decimal)?;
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
fn center_and_magnification(word: &Word) -> Result<Location> {
    let numbers = word.list(number::decimal)?;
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
