//! The files that the explorer writes: exports, scenes and measurements.

use std::fs;

use super::FileWriter;
use crate::{
    error::{Error, Result},
    explorer::{
        action::Action, bindings::key_of, document::SceneState, effect::OutputFile,
        export_settings::ExportSettings, naming, panels::MeasurePanel, tabs::Panel,
    },
    files::{
        atomic::{self, Overwrite},
        library,
    },
    report::{self, PlotFormat},
    scene::Scene,
};

/// A form in which a measurement can be written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MeasurementFile {
    Table,
    Plot,
}

impl FileWriter {
    pub fn export(
        &mut self,
        state: SceneState,
        settings: ExportSettings,
        target: OutputFile,
    ) -> Result<()> {
        self.last_export = settings.clone();
        self.start(
            target.path,
            Box::new(move |path, job| {
                settings.write(state.into_scene(job)?, path, target.overwrite, job)
            }),
        )
    }

    pub fn save(&mut self, state: SceneState, target: OutputFile) -> Result<()> {
        self.last_saved = Some((target.path.clone(), state.scene.clone()));
        self.start(
            target.path,
            Box::new(move |path, job| {
                // A scene whose values are at odds with each other would not open again.
                state.scene.recipe()?;
                if let Some(folder) = library::folder().filter(|folder| path.starts_with(folder)) {
                    fs::create_dir_all(&folder).map_err(|error| Error::file(&folder, error))?;
                }
                let text = state.into_scene(job)?.framed(job)?.to_toml();
                atomic::write_bytes(path, target.overwrite, text.as_bytes())?;
                Ok(Vec::new())
            }),
        )
    }

    /// Writes the result in `panel` to the working folder, named after the open data or `scene`.
    pub fn write_measurement(
        &mut self,
        file: MeasurementFile,
        panel: &MeasurePanel,
        scene: &Scene,
    ) -> Result<()> {
        let Some(measurement) = panel.current().cloned() else {
            let measure = key_of(Action::Show(Panel::Measure));
            return Err(Error::new("nothing is measured yet")
                .cure(format!("measure with {measure} and wait for the result")));
        };
        let name = match panel.data() {
            Some(data) => data.path.file_stem().unwrap_or_default().to_string_lossy(),
            None => scene.title().into(),
        };
        let stem = format!("{}-{}", naming::slug(&name), measurement.method());
        let extension = if file == MeasurementFile::Table { "csv" } else { "png" };
        let path = naming::full_path(naming::unused(&stem, extension));
        self.start(
            path,
            Box::new(move |path, _| {
                atomic::write(path, Overwrite::Refuse, |out| match file {
                    MeasurementFile::Table => report::write_rows(out, &[measurement]),
                    MeasurementFile::Plot => {
                        Ok(out.write_all(&report::plot(&[measurement], None, PlotFormat::Png)?)?)
                    }
                })?;
                Ok(Vec::new())
            }),
        )
    }
}
