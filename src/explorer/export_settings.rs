//! The values in the export form: which fields are shown, and how they follow each other.

mod fields;
mod output;

use std::path::PathBuf;

use self::fields::{
    BACKGROUND, DPI, FIELDS, FILE, FILM, FORMAT, FORMATS, FRAMES, SIZE, STEPS, SWEEP, TOGETHER,
    TRIM,
};
pub use self::output::Forecast;
use super::{
    figure_kind::FigureKind,
    naming,
    widgets::{
        file_form::FileModel,
        form::{FormField, FormModel},
    },
};
use crate::{
    error::Result,
    files::paths,
    geometry::Page,
    parameter::{Parameter, Step, Value, Values},
    render::Medium,
    scene::Scene,
    sweep::{Ffmpeg, Variation},
};

/// The extensions that make the format a film; and those of animations, which a film may also have.
const VIDEOS: &[&str] = &["mp4", "webm", "y4m"];
const ANIMATIONS: &[&str] = &["gif", "apng"];

/// The values in the export form, which are remembered for the next export.
#[derive(Debug, Clone)]
pub struct ExportSettings {
    values: Values,
    /// The title of the scene that they were made for.
    title: String,
    /// The background which that scene had itself.
    scene_background: String,
    /// The kind of the scene's figure. Until that is known, every format is offered.
    figure_kind: Option<FigureKind>,
}

impl Default for ExportSettings {
    fn default() -> Self {
        Self {
            values: Values::defaults(FIELDS),
            title: String::new(),
            scene_background: String::new(),
            figure_kind: None,
        }
    }
}

impl ExportSettings {
    /// A copy for `scene`, with an unused file name. A sweep and a background are kept only for the
    /// scene that they were chosen for.
    pub fn renewed(&self, scene: &Scene, figure_kind: Option<FigureKind>) -> Result<Self> {
        let title = scene.title();
        let own = scene.style_values().find(BACKGROUND.key);
        let background = own.map(|(_, value)| value.to_string()).unwrap_or_default();
        let mut next =
            if self.is_sweep() && self.title != title { Self::default() } else { self.clone() };
        if next.title != title || next.scene_background != background {
            next.values.set(BACKGROUND.key, &background)?;
        }
        next.title = title.into();
        next.scene_background = background;
        next.suit(figure_kind);
        next.name_after_title()?;
        Ok(next)
    }

    /// Offers only the formats that a figure of this kind can take, and leaves any other for a PNG.
    pub fn suit(&mut self, figure_kind: Option<FigureKind>) {
        self.figure_kind = figure_kind;
        if self.check_format(self.values.text(&FORMAT)).is_err() {
            // Every figure can take the default format.
            let _ = self.set(FORMAT.key, FORMAT.default);
        }
    }

    /// Whether `other` describes the same file, though perhaps under another name.
    pub fn has_same_contents(&self, other: &Self) -> bool {
        let typed_extension =
            |settings: &Self| paths::extension(settings.values.text(&FILE).as_ref());
        let mut pairs = self.values.iter().zip(other.values.iter());
        pairs.all(|((field, own), (_, theirs))| field.key == FILE.key || own == theirs)
            && (!self.is_film() || typed_extension(self) == typed_extension(other))
    }

    /// Refuses values that are at odds with each other, as far as that is quick to tell.
    pub fn check_contents(&self) -> Result<()> {
        let format = self.values.text(&FORMAT);
        if fields::needs_sweep(format) && !self.is_sweep() {
            return Err(
                SWEEP.error(format!("{format} needs a sweep"), "type one, such as depth=0..5")
            );
        }
        self.page().map(drop)
    }

    pub fn has_frames(&self) -> bool {
        self.is_sweep() || self.is_film()
    }

    fn name_after_title(&mut self) -> Result<()> {
        let name = naming::unused(&naming::slug(&self.title), &self.extension());
        self.values.set(FILE.key, &name)
    }

    fn check_format(&self, format: &str) -> Result<()> {
        self.figure_kind.map_or(Ok(()), |kind| fields::check_format(format, kind))
    }

    /// The value of `field`, unless that is hidden because it would do nothing for this file.
    fn shown(&self, field: &Parameter) -> Option<&Value> {
        let (_, value) = self.values.in_effect().find(|(own, _)| own.key == field.key)?;
        let is_useful = match field.key {
            key if key == SIZE.key => self.has_size(),
            key if key == DPI.key => self.has_size() && self.is_on_paper(),
            key if key == TRIM.key => !self.has_frames(),
            key if key == STEPS.key => self.has_frames(),
            key if key == TOGETHER.key => self.variations().len() > 1,
            _ => true,
        };
        is_useful.then_some(value)
    }

    /// Whether the size matters. It does for everything but a table of the corners of shapes.
    fn has_size(&self) -> bool {
        let is_shapes = self
            .figure_kind
            .is_some_and(|kind| matches!(kind.medium, Medium::Lines | Medium::Solid));
        self.values.text(&FORMAT) != "csv" || !is_shapes || self.is_sweep()
    }

    /// Whether the size is paper or lengths, which need a resolution to become pixels.
    fn is_on_paper(&self) -> bool {
        let Value::Text(size) = self.values.get(&SIZE) else { return false };
        // The field takes a size that is out of range only if it is in lengths.
        Page::parse(size, None).map_or(true, |page| page.millimeters(page.pixels).is_some())
    }

    /// The keys that are swept, with their values.
    fn variations(&self) -> Vec<Variation> {
        let Some(Value::Text(text)) = self.shown(&SWEEP) else { return Vec::new() };
        // The field has refused any text that cannot be read.
        fields::variations(text).unwrap_or_default()
    }

    fn is_sweep(&self) -> bool {
        !self.variations().is_empty()
    }

    fn is_film(&self) -> bool {
        self.values.text(&FORMAT) == FILM
    }

    /// A film has the extension that was typed, or else the best that can be written here.
    fn extension(&self) -> String {
        let typed = paths::extension(self.values.text(&FILE).as_ref());
        match self.values.text(&FORMAT) {
            FRAMES => String::new(),
            FILM if [VIDEOS, ANIMATIONS].concat().contains(&typed.as_str()) => typed,
            FILM if Ffmpeg::find().is_ok() => "mp4".into(),
            FILM => "gif".into(),
            format => format.into(),
        }
    }

    /// Makes the format follow the file's name, or the name follow the format, as `key` was set.
    fn match_name_and_format(&mut self, key: &str) -> Result<()> {
        let file = PathBuf::from(self.values.text(&FILE));
        let extension = paths::extension(&file);
        let is_among = |extensions: &[&str]| extensions.contains(&extension.as_str());
        match key {
            "file" if is_among(VIDEOS) => self.values.set(FORMAT.key, FILM),
            "file" if is_among(ANIMATIONS) && self.is_film() => Ok(()),
            "file" if is_among(FORMATS) => self.values.set(FORMAT.key, &extension),
            "format" if is_among(FORMATS) || is_among(VIDEOS) || extension.is_empty() => {
                self.values.set(FILE.key, &file.with_extension(self.extension()).to_string_lossy())
            }
            _ => Ok(()),
        }
    }
}

impl FileModel for ExportSettings {
    fn path(&self) -> PathBuf {
        let typed = self.values.text(&FILE);
        let extension = self.extension();
        let is_whole = self.is_folder() || paths::extension(typed.as_ref()) == extension;
        let path =
            naming::full_path(if is_whole { typed.into() } else { format!("{typed}.{extension}") });
        // A closing separator makes it a folder, whatever its name looks like.
        if self.is_folder() { path.join("") } else { path }
    }

    fn is_folder(&self) -> bool {
        self.values.text(&FORMAT) == FRAMES
    }

    fn check(&self) -> Result<()> {
        if self.values.text(&FILE).is_empty() {
            return Err(FILE.error("the file has no name", "type one"));
        }
        if matches!(self.extension().as_str(), "mp4" | "webm") {
            Ffmpeg::find().map_err(|error| error.at_key(FILE.key))?;
        }
        self.check_contents()
    }
}

impl FormModel for ExportSettings {
    fn fields(&self) -> Vec<FormField> {
        let shown = |field| Some(FormField::new("", (field, self.shown(field)?)));
        FIELDS.iter().filter_map(shown).collect()
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let mut next = self.clone();
        next.values.set(key, text)?;
        next.match_name_and_format(key)?;
        next.check_format(next.values.text(&FORMAT))?;
        // The frames of a sheet or an animation are smaller than a single picture.
        match (self.has_frames(), next.has_frames(), next.values.get(&SIZE)) {
            (false, true, size) if size.to_string() == SIZE.default => {
                next.values.set(SIZE.key, "auto")?;
            }
            (true, false, Value::Auto) => next.values.set(SIZE.key, SIZE.default)?,
            _ => {}
        }
        *self = next;
        Ok(())
    }

    /// Steps over the formats that the figure cannot take.
    fn step(&self, field: &FormField, step: Step) -> Option<Value> {
        let mut next = field.parameter.step(&field.value, step)?;
        while field.key == FORMAT.key && self.check_format(&next.to_string()).is_err() {
            next = field.parameter.step(&next, step)?;
        }
        Some(next)
    }
}
