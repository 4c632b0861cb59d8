//! A scene is everything that decides a picture: family, parameters, seed, view and style.

mod detail;
mod palette;
pub mod presets;
#[cfg(test)]
mod reference;
mod style;
mod text;
pub mod view;

use std::{
    fmt,
    sync::{Arc, Mutex, OnceLock},
};

pub use palette::{Palette, Rgb, Usage};
pub use style::{Background, STYLE, Style};

use crate::{
    error::{Error, Result, excerpt, printable},
    figure::{Family, Figure, Recipe, Theory},
    geometry::{Camera, Frame, Orientation, Point, View},
    job::Job,
    parameter::{Values, canonical, number},
};

/// Everything that decides a picture: family, parameters, seed, view and style.
///
/// Clones are cheap, and share the built figure until a parameter or the seed changes.
#[derive(Clone)]
pub struct Scene {
    title: String,
    description: String,
    family: &'static Family,
    seed: u64,
    parameters: Values,
    pub(crate) view: View,
    style: Values,
    built: Arc<Built>,
}

/// What clones of a scene share while the parameters and the seed stand.
#[derive(Default)]
struct Built {
    figure: OnceLock<Arc<dyn Figure>>,
    /// The frame that last fitted it, and from where. Fitting may go over every point.
    fit: Mutex<Option<((Camera, Orientation), Frame)>>,
}

impl Scene {
    /// Changes one value, as `--set KEY=VALUE` does: `depth`, `seed`, `view.height`,
    /// `style.palette` and so on.
    ///
    /// # Errors
    /// If the key is unknown or the value is not one that it takes. The scene is then unchanged.
    /// Values that conflict with each other are reported when the scene is drawn.
    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let (table, name) = key.trim().split_once('.').unwrap_or(("", key.trim()));
        match (canonical(table).as_str(), canonical(name).as_str()) {
            ("", "title") => self.title = printable(value),
            ("", "description") => self.description = printable(value),
            ("", "seed") => self.set_seed(parse_seed(value).map_err(|error| error.at("seed"))?),
            ("", "family") => {
                return Err(Error::new("a scene cannot change its family")
                    .cure("start from that family's name instead"));
            }
            ("" | "parameters", _) => self.set_parameter(name, value)?,
            ("view", _) => {
                view::set(&mut self.view, name, value).map_err(|error| error.at("view"))?;
            }
            ("style", _) => self.style.set(name, value).map_err(|error| error.at("style"))?,
            _ => {
                return Err(Error::new(format!("`{}` is not a known key", excerpt(key)))
                    .cure("a dot may follow view or style, as in view.height"));
            }
        }
        Ok(())
    }

    /// The dimension that theory gives the figure, if it gives one.
    #[must_use]
    pub fn theoretical_dimension(&self) -> Option<f64> {
        Some(self.theory().ok()?.dimension?.value)
    }

    /// A family with its defaults.
    pub(crate) fn new(family: &'static Family) -> Self {
        Self {
            title: family.title.into(),
            description: String::new(),
            family,
            seed: 1,
            parameters: Values::defaults(family.parameters),
            view: View::default(),
            style: Values::defaults(STYLE),
            built: Arc::default(),
        }
    }

    fn set_parameter(&mut self, key: &str, value: &str) -> Result<()> {
        let table = [("style", self.style.find(key).is_some()), ("view", view::has_key(key))];
        if let (None, Some((table, _))) =
            (self.parameters.find(key), table.iter().find(|(_, has)| *has))
        {
            return Err(Error::new(format!("`{key}` is not a parameter"))
                .cure(format!("did you mean `{table}.{key}`?")));
        }
        let before = self.parameters.clone();
        self.parameters.set(key, value)?;
        if self.parameters != before {
            self.forget_figure();
        }
        Ok(())
    }

    pub(crate) fn set_seed(&mut self, seed: u64) {
        if seed != self.seed {
            self.seed = seed;
            self.forget_figure();
        }
    }

    /// Lets go of the built figure, which may be large.
    pub(crate) fn forget_figure(&mut self) {
        self.built = Arc::default();
    }

    /// Free of control codes.
    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    /// What it is and what to notice. Free of control codes.
    pub(crate) fn description(&self) -> &str {
        if self.description.is_empty() { self.family.summary } else { &self.description }
    }

    pub(crate) fn family(&self) -> &'static Family {
        self.family
    }

    pub(crate) fn seed(&self) -> u64 {
        self.seed
    }

    pub(crate) fn parameters(&self) -> &Values {
        &self.parameters
    }

    /// The style as a form shows it; each key is set as `style.KEY`.
    pub(crate) fn style_values(&self) -> &Values {
        &self.style
    }

    pub(crate) fn style(&self) -> Style {
        Style::new(&self.style)
    }

    /// Checks the parameters against each other, quickly. An error is placed at a key.
    pub(crate) fn recipe(&self) -> Result<Box<dyn Recipe>> {
        (self.family.recipe)(&self.parameters)
    }

    /// May take a fraction of a second.
    pub(crate) fn theory(&self) -> Result<Theory> {
        Ok(self.recipe()?.theory())
    }

    pub(crate) fn is_3d(&self) -> bool {
        self.recipe().is_ok_and(|recipe| recipe.is_3d())
    }

    /// The figure, built now if no clone of this scene has built it yet. That may take long.
    pub(crate) fn figure(&self, job: &Job) -> Result<Arc<dyn Figure>> {
        if let Some(figure) = self.built.figure.get() {
            return Ok(figure.clone());
        }
        let built = self.recipe()?.build(self.seed, job)?;
        Ok(self.built.figure.get_or_init(|| built).clone())
    }

    /// The scene that the center of the view stands for: from the Mandelbrot set its Julia set,
    /// and from a Julia set the Mandelbrot set. None in other families.
    pub(crate) fn companion(&self, center: Point) -> Option<Self> {
        let mut companion =
            Self { title: self.family.title.into(), description: String::new(), ..self.clone() };
        for (parameter, value) in self.recipe().ok()?.companion(center)? {
            companion.set(parameter.key, &value.to_string()).ok()?;
        }
        companion.view.clear_frame();
        Some(companion)
    }
}

fn parse_seed(text: &str) -> Result<u64> {
    u64::try_from(number::whole(text)?).map_err(|_| {
        Error::new(format!("{} is out of range", excerpt(text)))
            .cure("use a whole number from 0 up")
    })
}

impl PartialEq for Scene {
    fn eq(&self, other: &Self) -> bool {
        (&self.title, &self.description, self.family.name, self.seed)
            == (&other.title, &other.description, other.family.name, other.seed)
            && (&self.parameters, &self.view, &self.style)
                == (&other.parameters, &other.view, &other.style)
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_toml())
    }
}
