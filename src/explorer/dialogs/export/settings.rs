//! The fields of the export form, how they follow each other, and the file that they describe.

use std::path::{Path, PathBuf};

use crate::{
    error::{Error, Result},
    explorer::{
        naming,
        widgets::form::{FREE_TEXT, FormField, FormModel},
    },
    files::{atomic::Overwrite, export::Export, paths},
    geometry::Size,
    job::Job,
    parameter::{Kind, Parameter, Value, Values},
    render::Samples,
    scene::Scene,
    sweep::{Plan, Sweep, Variation},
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
const FORMATS: &[&str] = &["png", "svg", "csv", "toml", "gif", "apng", FRAMES];
const FRAMES: &str = "frames";

const FILE: Parameter =
    Parameter::new("file", "File", FREE_TEXT, "").help("A name, or a whole path.");
const FORMAT: Parameter = Parameter::new("format", "Format", Kind::Choice(FORMATS), "png").help(
    "A picture, a drawing, the data or the scene. For a sweep: a contact sheet (png), measured \
     dimensions (csv), an animation or a folder of frames.",
);
const SIZE: Parameter = Parameter::new(
    "size",
    "Size",
    Kind::Text { tidy: |text| Ok(text.parse::<Size>()?.to_string()), suggestions: SIZES },
    "1920x1080",
)
.or_auto("1280x720")
.when(&[("format", &["png", "svg", "csv", "gif", "apng", FRAMES])])
.help("In pixels, of one frame. Choose a common one, or type any WIDTHxHEIGHT.");
const SAMPLES: Parameter =
    Parameter::new("samples", "Supersample", Kind::Integer(1..=Samples::MAX as i64), "auto")
        .or_auto("2")
        .when(&[("format", &["png", "gif", "apng", FRAMES])])
        .help("N×N samples make a pixel: smoother, and slower. 1 is off.");
const SWEEP: Parameter = Parameter::new(
    "sweep",
    "Sweep",
    Kind::Text { tidy: |text| variations(text).map(|_| text.into()), suggestions: &[] },
    "",
)
.when(&[("format", &["png", "csv", "gif", "apng", FRAMES])])
.help("Optional: values to go through, as in depth=0..5 or seed=1,2,3. Join several with &.");
const STEPS: Parameter = Parameter::new("steps", "Steps", Kind::Integer(2..=100_000), "auto")
    .or_auto("10")
    .when(SWEEP.conditions)
    .help("How many values a range takes. Auto is every whole number.");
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
    /// These settings with an unused file name. A sweep is kept only for the scene that it was
    /// typed for.
    pub fn renewed(&self, title: &str) -> Result<Self> {
        let mut next =
            if self.is_sweep() && self.title != title { Self::default() } else { self.clone() };
        next.title = title.into();
        next.values.set(FILE.key, &naming::unused(&naming::slug(title), next.extension()))?;
        Ok(next)
    }

    pub fn path(&self) -> PathBuf {
        let typed = self.values.text(&FILE);
        let extension = self.extension();
        let is_whole = self.is_folder() || paths::extension(typed.as_ref()) == extension;
        let path =
            naming::full_path(if is_whole { typed.into() } else { format!("{typed}.{extension}") });
        // A closing separator makes it a folder, whatever its name looks like.
        if self.is_folder() { path.join("") } else { path }
    }

    pub fn is_folder(&self) -> bool {
        self.values.text(&FORMAT) == FRAMES
    }

    pub fn check(&self) -> Result<()> {
        let format = self.values.text(&FORMAT);
        if self.values.text(&FILE).is_empty() {
            return Err(Error::new("the file has no name").cure("type one"));
        }
        if matches!(format, "gif" | "apng" | FRAMES) && !self.is_sweep() {
            return Err(
                Error::new(format!("{format} needs a sweep")).cure("type one, such as depth=0..5")
            );
        }
        Ok(())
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
        let samples = count(&SAMPLES).map(Samples::new).transpose()?;
        if self.is_sweep() {
            let plan = Plan::new(scene, &variations(self.values.text(&SWEEP))?, count(&STEPS))?;
            return Sweep { size, samples, ..Sweep::new(plan) }.save(path, overwrite, job);
        }
        let size = size.unwrap_or(Size::FULL_HD);
        let export = Export { size, samples: samples.unwrap_or(Samples::suiting(size)) };
        Ok(export.save(&scene, path, overwrite, job)?.into_iter().map(String::from).collect())
    }

    fn is_sweep(&self) -> bool {
        self.values
            .in_effect()
            .any(|(parameter, value)| parameter.key == SWEEP.key && !value.to_string().is_empty())
    }

    fn extension(&self) -> &str {
        if self.is_folder() { "" } else { self.values.text(&FORMAT) }
    }
}

impl FormModel for ExportSettings {
    fn fields(&self) -> Vec<FormField> {
        let mut fields = self.values.fields();
        fields.retain(|field| field.key != STEPS.key || self.is_sweep());
        fields
    }

    fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let was_sweep = self.is_sweep();
        self.values.set(key, text)?;
        let file = PathBuf::from(self.values.text(&FILE));
        let extension = paths::extension(&file);
        match (key, self.values.get(&SIZE)) {
            ("file", _) if FORMATS.contains(&extension.as_str()) => {
                self.values.set(FORMAT.key, &extension)
            }
            ("format", _) if FORMATS.contains(&extension.as_str()) || extension.is_empty() => {
                self.values.set(FILE.key, &file.with_extension(self.extension()).to_string_lossy())
            }
            // The frames of a sheet or a film are smaller than a single picture.
            ("sweep", size)
                if self.is_sweep() && !was_sweep && size.to_string() == SIZE.default =>
            {
                self.values.set(SIZE.key, "auto")
            }
            ("sweep", Value::Auto) if !self.is_sweep() => self.values.set(SIZE.key, SIZE.default),
            _ => Ok(()),
        }
    }
}

fn variations(text: &str) -> Result<Vec<Variation>> {
    text.split('&').map(str::trim).filter(|part| !part.is_empty()).map(str::parse).collect()
}
