//! A scene is everything that decides a picture: family, parameters, seed, view and style.

mod anchor;
mod color;
mod detail;
mod difference;
mod edited;
mod find;
mod fit;
mod listing;
mod lock;
mod overrides;
pub mod palette;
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

pub use color::{Rgb, Rgba};
pub use find::{Destination, Found};
pub use overrides::Overrides;
pub use palette::{Palette, Usage};
use style::PALETTE;
pub use style::{Background, STYLE, Style};

use crate::{
    error::{Error, Result, excerpt, printable},
    figure::{Facts, Family, Figure, InteriorUse, Recipe, Theory},
    geometry::{Camera, Frame, Orientation, Point, View},
    job::Job,
    parameter::{Parameter, Value, Values, canonical, number},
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
    cache: Arc<FigureCache>,
}

/// What is worked out from a scene's parameters and seed. Clones of the scene share it until one of
/// those changes.
#[derive(Default)]
struct FigureCache {
    recipe: OnceLock<Result<Box<dyn Recipe>>>,
    facts: OnceLock<Facts>,
    figure: OnceLock<Arc<dyn Figure>>,
    /// The frame that last fitted the figure, with the camera and orientation it was fitted for. It
    /// is kept because fitting may go over every point.
    fit: Mutex<Option<((Camera, Orientation), Frame)>>,
    locked_tone: Mutex<Option<lock::LockedTone>>,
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
            ("", "title") => self.set_title(value),
            ("", "description") => self.description = printable(value),
            ("", "seed") => self.set_seed(parse_seed(value).map_err(|error| error.at_key("seed"))?),
            ("", "family") => {
                return Err(Error::new("a scene cannot change its family")
                    .cure("start from that family's name instead"));
            }
            ("" | "parameters", _) => self.parse_parameter(name, value)?,
            ("constants", _) => self.parse_parameter(key, value)?,
            ("view", _) => {
                view::set(&mut self.view, name, value).map_err(|error| error.at_key("view"))?;
            }
            ("style", _) => {
                self.style.set(name, value).map_err(|error| error.at_key("style"))?;
                if canonical(name) == style::LOCK.key {
                    self.follow_lock_switch();
                }
            }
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

    /// A new scene of a family.
    pub(crate) fn new(family: &'static Family) -> Self {
        Self { parameters: Values::for_new_scene(family.parameters), ..Self::with_defaults(family) }
    }

    /// A family with the values that a scene file may leave out.
    fn with_defaults(family: &'static Family) -> Self {
        Self {
            title: family.title.into(),
            description: String::new(),
            family,
            seed: 1,
            parameters: Values::defaults(family.parameters),
            view: View::default(),
            style: Values::defaults(STYLE),
            cache: Arc::default(),
        }
    }

    fn parse_parameter(&mut self, key: &str, text: &str) -> Result<()> {
        if !self.parameters.has(key) {
            let tables = [("style", self.style.find(key).is_some()), ("view", view::has_key(key))];
            if let Some((table, _)) = tables.iter().find(|(_, has_key)| *has_key) {
                return Err(Error::new(format!("`{key}` is not a parameter"))
                    .cure(format!("did you mean `{table}.{key}`?")));
            }
        }
        self.edit_parameters(|values| values.set(key, text))
    }

    /// Gives one of the family's parameters a value, if it accepts that.
    fn set_parameter(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        self.edit_parameters(|values| values.set_value(parameter, value))
    }

    /// Runs `edit`, and drops the cached figure if that changed anything.
    fn edit_parameters(&mut self, edit: impl FnOnce(&mut Values) -> Result<()>) -> Result<()> {
        let before = self.parameters.clone();
        edit(&mut self.parameters)?;
        if self.parameters != before {
            self.forget_figure();
        }
        Ok(())
    }

    pub(crate) fn set_title(&mut self, title: &str) {
        self.title = printable(title);
    }

    /// The palette's name, or its list of colors.
    pub(crate) fn palette_name(&self) -> &str {
        self.style.text(&PALETTE)
    }

    pub(crate) fn set_seed(&mut self, seed: u64) {
        if seed != self.seed {
            self.seed = seed;
            self.forget_figure();
        }
    }

    /// Lets go of the built figure, which may be large.
    pub(crate) fn forget_figure(&mut self) {
        self.cache = Arc::default();
    }

    /// The name shown above the picture. It is free of control codes.
    pub(crate) fn title(&self) -> &str {
        &self.title
    }

    /// A sentence on what the scene is and what to notice. It is free of control codes. A preset's
    /// own sentence gives way to its family's once the preset is edited.
    pub(crate) fn description(&self) -> &str {
        let is_fitting = !self.description.is_empty() && !self.is_edited();
        if is_fitting { &self.description } else { self.family.summary }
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
        Style::new(&self.style, self.facts().map_or(InteriorUse::None, |facts| facts.interior_use))
    }

    /// The parameters, checked against each other and compiled. An error is placed at a key.
    pub(crate) fn recipe(&self) -> Result<&dyn Recipe> {
        let compiled = self.cache.recipe.get_or_init(|| (self.family.recipe)(&self.parameters));
        compiled.as_deref().map_err(Error::clone)
    }

    /// What is known of the figure without building it.
    pub(crate) fn facts(&self) -> Result<&Facts> {
        let recipe = self.recipe()?;
        Ok(self.cache.facts.get_or_init(|| recipe.facts()))
    }

    /// What is known of the figure's dimension. This may take a fraction of a second.
    pub(crate) fn theory(&self) -> Result<Theory> {
        Ok(self.recipe()?.theory())
    }

    pub(crate) fn is_3d(&self) -> bool {
        self.facts().is_ok_and(|facts| facts.is_3d)
    }

    /// The figure, built now if no clone of this scene has built it yet. That may take long.
    pub(crate) fn figure(&self, job: &Job) -> Result<Arc<dyn Figure>> {
        if let Some(figure) = self.cache.figure.get() {
            return Ok(figure.clone());
        }
        let built = self.recipe()?.build(self.seed, job)?;
        Ok(self.cache.figure.get_or_init(|| built).clone())
    }

    /// The scene that the center of the view stands for: from the Mandelbrot set its Julia set,
    /// from a bifurcation diagram a cobweb, and back. None in other families.
    pub(crate) fn companion(&self, center: Point) -> Option<Self> {
        let mut companion =
            Self { title: self.family.title.into(), description: String::new(), ..self.clone() };
        for (parameter, value) in (self.facts().ok()?.companion?.edits)(center) {
            // A companion is named after the switch that leads to it, such as "Julia set".
            match &value {
                Value::Toggle(true) => companion.set_title(parameter.label),
                Value::Text(choice) => {
                    companion.set_title(&format!("{}: {choice}", self.family.title));
                }
                _ => {}
            }
            companion.set_parameter(parameter, value).ok()?;
        }
        companion.view.clear_frame();
        companion.view.color_frame = None;
        companion.follow_lock_switch();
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
