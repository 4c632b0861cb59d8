//! The fields of the export form, how they follow each other, and the file that they describe.

use std::path::{Path, PathBuf};

use super::{
    naming,
    widgets::{
        file_form::FileModel,
        form::{FREE_TEXT, FormField, FormModel},
    },
};
use crate::{
    error::{Error, Result},
    files::{atomic::Overwrite, export::Export, paths},
    geometry::{Page, Size},
    job::Job,
    parameter::{Kind, Parameter, Value, Values},
    render::Samples,
    scene::Scene,
    sweep::{Ffmpeg, Pairing, Plan, Sweep, Variation},
};

const SIZES: &[&str] = &[
    "1280x720",
    "1920x1080",
    "2560x1440",
    "3840x2160",
    "7680x4320",
    "1024x1024",
    "2048x2048",
    "4096x4096",
    "3508x2480",
];
const FORMATS: &[&str] = &["png", "svg", "csv", "obj", "toml", "gif", "apng", FRAMES, FILM];
const FRAMES: &str = "frames";
const FILM: &str = "film";
/// The extensions that make the format a film; and those of animations, which a film may also have.
const VIDEOS: &[&str] = &["mp4", "webm", "y4m"];
const ANIMATIONS: &[&str] = &["gif", "apng"];

const FILE: Parameter =
    Parameter::new("file", "File", FREE_TEXT, "").help("A name, or a whole path.");
const FORMAT: Parameter = Parameter::new("format", "Format", Kind::Choice(FORMATS), "png").help(
    "A picture, a drawing, the data, a 3D model, the scene, or a film that zooms to this view. \
     For a sweep: a contact sheet (png), dimensions (csv), an animation or frames.",
);
const SIZE: Parameter = Parameter::new(
    "size",
    "Size",
    Kind::Text { tidy: |text| Ok(text.parse::<Size>()?.to_string()), suggestions: SIZES },
    "1920x1080",
)
.or_auto("1280x720")
.when(&[("format", &["png", "svg", "csv", "gif", "apng", FRAMES, FILM])])
.help("In pixels, of one frame. Choose a common one, or type any WIDTHxHEIGHT.");
const SAMPLES: Parameter =
    Parameter::new("samples", "Supersample", Kind::Integer(1..=Samples::MAX as i64), "auto")
        .or_auto("2")
        .when(&[("format", &["png", "gif", "apng", FRAMES, FILM])])
        .help("N×N samples make a pixel: smoother, and slower. 1 is off.");
const SWEEP: Parameter = Parameter::new(
    "sweep",
    "Sweep",
    Kind::Text { tidy: |text| variations(text).map(|_| text.into()), suggestions: &[] },
    "",
)
.when(&[("format", &["png", "csv", "gif", "apng", FRAMES, FILM])])
.help("Optional: values to go through, as in depth=0..5 or seed=1,2,3. Join several with &.");
const STEPS: Parameter = Parameter::new("steps", "Steps", Kind::Integer(2..=100_000), "auto")
    .or_auto("10")
    .when(SWEEP.conditions)
    .help("How many values a range takes. Auto is every whole number, or an easy pace for a film.");
static FIELDS: &[Parameter] = &[FILE, FORMAT, SIZE, SAMPLES, SWEEP, STEPS];

/// The values in the export form, which are remembered for the next export.
#[derive(Debug, Clone)]
pub struct ExportSettings {
    values: Values,
    /// The title of the scene that they were made for.
    title: String,
}

impl Default for ExportSettings {
    fn default() -> Self {
        Self { values: Values::defaults(FIELDS), title: String::new() }
    }
}

impl ExportSettings {
    /// A copy with an unused file name. A sweep is kept only for the scene that it was
    /// typed for.
    pub fn renewed(&self, title: &str) -> Result<Self> {
        let mut next =
            if self.is_sweep() && self.title != title { Self::default() } else { self.clone() };
        next.title = title.into();
        let name = naming::unused(&naming::slug(title), &next.extension());
        next.values.set(FILE.key, &name)?;
        Ok(next)
    }

    /// Writes the file, and gives any warnings.
    pub fn write(
        &self,
        scene: Scene,
        path: &Path,
        overwrite: Overwrite,
        job: &Job,
    ) -> Result<Vec<String>> {
        let count = |parameter| self.values.count_or_auto(parameter).map(|count| count as usize);
        let size = self.values.get(&SIZE).to_string().parse().ok();
        let samples = count(&SAMPLES).map(Samples::new).transpose()?.unwrap_or_default();
        if self.has_frames() {
            let plan = if self.is_sweep() {
                Plan::new(
                    scene,
                    &variations(self.values.text(&SWEEP))?,
                    count(&STEPS),
                    Pairing::EveryCombination,
                )?
            } else {
                // Every default size of a film has this shape.
                let shape = size.unwrap_or(Size::FULL_HD);
                Plan::zoom_to_view(scene, shape, count(&STEPS), &job.part(0.0, 0.0))?
            };
            return Sweep { page: size.map(Page::of_pixels), samples, ..Sweep::new(plan) }
                .save(path, overwrite, job);
        }
        let size = size.unwrap_or(Size::FULL_HD);
        let export = Export { samples, ..Export::new(Page::of_pixels(size)) };
        Ok(export.save(&scene, path, overwrite, job)?.into_iter().map(String::from).collect())
    }

    fn is_sweep(&self) -> bool {
        self.values
            .in_effect()
            .any(|(parameter, value)| parameter.key == SWEEP.key && !value.to_string().is_empty())
    }

    fn is_film(&self) -> bool {
        self.values.text(&FORMAT) == FILM
    }

    fn has_frames(&self) -> bool {
        self.is_sweep() || self.is_film()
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
        let format = self.values.text(&FORMAT);
        if self.values.text(&FILE).is_empty() {
            return Err(Error::new("the file has no name").cure("type one"));
        }
        if matches!(format, "gif" | "apng" | FRAMES) && !self.is_sweep() {
            return Err(
                Error::new(format!("{format} needs a sweep")).cure("type one, such as depth=0..5")
            );
        }
        if matches!(self.extension().as_str(), "mp4" | "webm") {
            Ffmpeg::find()?;
        }
        Ok(())
    }
}

impl FormModel for ExportSettings {
    fn fields(&self) -> Vec<FormField> {
        let mut fields = FormField::all("", &self.values);
        fields.retain(|field| field.key != STEPS.key || self.has_frames());
        fields
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let had_frames = self.has_frames();
        self.values.set(key, text)?;
        self.match_name_and_format(key)?;
        // The frames of a sheet or an animation are smaller than a single picture.
        match (had_frames, self.has_frames(), self.values.get(&SIZE)) {
            (false, true, size) if size.to_string() == SIZE.default => {
                self.values.set(SIZE.key, "auto")
            }
            (true, false, Value::Auto) => self.values.set(SIZE.key, SIZE.default),
            _ => Ok(()),
        }
    }
}

fn variations(text: &str) -> Result<Vec<Variation>> {
    text.split('&').map(str::trim).filter(|part| !part.is_empty()).map(str::parse).collect()
}
