//! The files that the explorer writes: exports, scenes and measurements.

use std::{fs, io::Write};

use super::{FileWriter, WriteFile};
use crate::{
    error::{Error, Result},
    explorer::{
        action::Action, bindings::key_of, context::Context, export_settings::ExportSettings,
        naming, panels::MeasurePanel, tabs::Panel, widgets::file_form::OutputFile,
    },
    files::{
        atomic::{self, Overwrite},
        library,
    },
    measure::Measurement,
    report::{self, PlotFormat},
};

impl FileWriter {
    pub fn export(
        &mut self,
        settings: ExportSettings,
        target: OutputFile,
        context: &Context,
    ) -> Result<()> {
        self.last_export = settings.clone();
        let state = context.state.clone();
        let write: WriteFile = Box::new(move |path, job| {
            settings.write(state.into_scene(job)?, path, target.overwrite, job)
        });
        self.start(&context.wake, target.path, write)
    }

    pub fn save(&mut self, target: OutputFile, context: &Context) -> Result<()> {
        self.last_saved = Some((target.path.clone(), context.scene().clone()));
        let state = context.state.clone();
        let write: WriteFile = Box::new(move |path, job| {
            // A scene whose values are at odds with each other would not open again.
            state.scene.recipe()?;
            if let Some(folder) = library::folder().filter(|folder| path.starts_with(folder)) {
                fs::create_dir_all(&folder).map_err(|error| Error::file(&folder, error))?;
            }
            let text = state.into_scene(job)?.framed(job)?.to_toml();
            atomic::write_bytes(path, target.overwrite, text.as_bytes())?;
            Ok(Vec::new())
        });
        self.start(&context.wake, target.path, write)
    }

    pub fn write_table(&mut self, panel: &MeasurePanel, context: &Context) -> Result<()> {
        self.write_result(panel, context, "csv", |out, found| report::write_rows(out, &[found]))
    }

    pub fn write_plot(&mut self, panel: &MeasurePanel, context: &Context) -> Result<()> {
        self.write_result(panel, context, "png", |out, found| {
            Ok(out.write_all(&report::plot(&[found], None, PlotFormat::Png)?)?)
        })
    }

    /// Writes the result in `panel` to the working folder, named after the open data or the scene.
    fn write_result(
        &mut self,
        panel: &MeasurePanel,
        context: &Context,
        extension: &str,
        encode: fn(&mut dyn Write, Measurement) -> Result<()>,
    ) -> Result<()> {
        let Some(measurement) = panel.current().cloned() else {
            let measure = key_of(Action::Show(Panel::Measure));
            return Err(Error::new("nothing is measured yet")
                .cure(format!("measure with {measure} and wait for the result")));
        };
        let name = match panel.data() {
            Some(data) => data.path.file_stem().unwrap_or_default().to_string_lossy(),
            None => context.scene().title().into(),
        };
        let stem = format!("{}-{}", naming::slug(&name), measurement.method());
        let path = naming::full_path(naming::unused(&stem, extension));
        let write: WriteFile = Box::new(move |path, _| {
            atomic::write(path, Overwrite::Refuse, |out| encode(out, measurement))?;
            Ok(Vec::new())
        });
        self.start(&context.wake, path, write)
    }
}
