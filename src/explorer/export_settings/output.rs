//! From the values in the export form to the file: what it will be, and writing it.

use std::path::{Path, PathBuf};

use super::{
    ExportSettings,
    fields::{BACKGROUND, CAPTION, DPI, KEEP_SCENE, SAMPLES, SIZE, STEPS, SWEEP, TOGETHER, TRIM},
};
use crate::{
    error::{Error, Result, Setting},
    explorer::{proof::Proof, widgets::file_form::FileModel},
    files::{
        atomic::Overwrite,
        caption::Caption,
        export::{Export, Format},
    },
    geometry::{Page, Size},
    job::Job,
    parameter::{Parameter, Value},
    render::{Medium, Samples},
    scene::Scene,
    sweep::{Estimate, Pairing, Plan, Sweep},
};

/// The caption that takes the labels off a contact sheet, as it is typed on the command line too.
const NO_CAPTION: &str = "\"\"";

/// What an export will come to.
pub struct Forecast {
    /// The picture or its last frame; none if the file is no picture.
    pub proof: Option<Proof>,
    /// None unless the file has frames.
    pub estimate: Option<Estimate>,
}

impl ExportSettings {
    /// Writes the file, and gives any warnings.
    pub fn write(
        &self,
        scene: Scene,
        path: &Path,
        overwrite: Overwrite,
        job: &Job,
    ) -> Result<Vec<String>> {
        let scene = self.on_background(scene)?;
        if self.has_frames() {
            return self.sweep(scene, job)?.save(path, overwrite, job).map_err(without_options);
        }
        let notice = self.export()?.save(&scene, path, overwrite, job)?;
        Ok(notice.into_iter().map(String::from).collect())
    }

    /// Works out what [`Self::write`] would write, which may be slow. A fault in the form's values
    /// is placed at the key of its field.
    pub fn forecast(&self, scene: Scene, job: &Job) -> Result<Forecast> {
        let scene = self.on_background(scene)?;
        // The typed name may be unfinished, and only its kind matters here.
        let name =
            if self.is_folder() { "frames/".into() } else { format!("file.{}", self.extension()) };
        let path = PathBuf::from(name);
        let export = self.export()?;
        if self.has_frames() {
            let medium = Medium::of(&*scene.figure(job)?);
            let sweep = self.sweep(scene, job)?;
            let estimate = sweep.estimate(&path, medium).map_err(at_field(&SIZE))?;
            let last = sweep.last_frame(&path, job).map_err(at_field(&CAPTION))?;
            let proof = last.map(|(scene, layout)| {
                let keeps_transparency = Sweep::keeps_transparency(&path, &scene);
                Proof { scene, layout, keeps_transparency }
            });
            return Ok(Forecast { proof, estimate: Some(estimate) });
        }
        if !Format::of(&path)?.is_picture() {
            return Ok(Forecast { proof: None, estimate: None });
        }
        export.canvas().and_then(|_| export.lettering(&scene, 1)).map_err(at_field(&CAPTION))?;
        let layout = export.layout(&scene, 1, job)?;
        let proof = Proof { scene, layout, keeps_transparency: true };
        Ok(Forecast { proof: Some(proof), estimate: None })
    }

    /// The page that was asked for; none if that is left to the kind of file.
    pub fn page(&self) -> Result<Option<Page>> {
        let Some(Value::Text(size)) = self.shown(&SIZE) else { return Ok(None) };
        let dpi = self.shown(&DPI).map(|_| self.values.number(&DPI));
        Page::parse(size, dpi).map(Some).map_err(at_field(&SIZE))
    }

    fn on_background(&self, mut scene: Scene) -> Result<Scene> {
        if let Some(background) = self.shown(&BACKGROUND) {
            scene.set("style.background", &background.to_string())?;
        }
        Ok(scene)
    }

    fn export(&self) -> Result<Export> {
        Ok(Export {
            page: self.page()?.unwrap_or(Page::of_pixels(Size::FULL_HD)),
            samples: self.count(&SAMPLES).map(Samples::new).transpose()?.unwrap_or_default(),
            caption: self.caption()?.unwrap_or_default(),
            is_trimmed: self.shown(&TRIM) == Some(&Value::Toggle(true)),
            carries_scene: self.shown(&KEEP_SCENE) != Some(&Value::Toggle(false)),
        })
    }

    fn sweep(&self, scene: Scene, job: &Job) -> Result<Sweep> {
        let export = self.export()?;
        let steps = self.count(&STEPS);
        let plan = if self.is_sweep() {
            let is_together = self.shown(&TOGETHER) == Some(&Value::Toggle(true));
            let pairing = if is_together { Pairing::InStep } else { Pairing::EveryCombination };
            Plan::new(scene, &self.variations(), steps, pairing)
        } else {
            // Every default size of a film has the shape of a default picture.
            Plan::zoom_to_view(scene, export.page.pixels, steps, &job.part(0.0, 0.0))
        };
        Ok(Sweep {
            page: self.page()?,
            samples: export.samples,
            caption: self.caption()?,
            carries_scenes: export.carries_scene,
            ..Sweep::new(plan.map_err(at_field(&SWEEP))?)
        })
    }

    /// The caption, if one is typed. Without one, a contact sheet has labels of its own.
    fn caption(&self) -> Result<Option<Caption>> {
        match self.shown(&CAPTION) {
            Some(Value::Text(text)) if text == NO_CAPTION => Ok(Some(Caption::default())),
            Some(Value::Text(text)) if !text.is_empty() => Caption::parse(text).map(Some),
            _ => Ok(None),
        }
    }

    /// The number in a field; none if it is `auto` or hidden.
    fn count(&self, field: &Parameter) -> Option<usize> {
        self.shown(field)?;
        self.values.count_or_auto(field).map(|count| count as usize)
    }
}

/// Places an error at `field` alone. Its own places are dropped, since a key of the scene may have
/// the name of another field.
fn at_field(field: &Parameter) -> impl Fn(Error) -> Error {
    move |error| {
        if error.is_canceled() {
            return error;
        }
        Error::new(without_options(error).explanation()).at_key(field.key)
    }
}

/// `error` with the form's fields in the place of any options of the command line that it names.
fn without_options(error: Error) -> Error {
    error.worded(&|setting| match setting {
        Setting::Size => Some("Size".into()),
        Setting::Steps => Some("Steps".into()),
        _ => None,
    })
}
