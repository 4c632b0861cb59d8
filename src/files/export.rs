//! Writing a scene out as a picture, as data, as a model or as a scene file.

use std::{io::Write, path::Path};

use super::{
    atomic::{self, Overwrite},
    obj, paths, png, svg, table,
};
use crate::{
    error::{Error, Result},
    geometry::Size,
    job::Job,
    render::Samples,
    scene::Scene,
};

/// The kinds of file that a scene can be exported as.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png,
    Svg,
    Csv,
    Obj,
    Toml,
}

impl Format {
    /// The format that the extension of `path` names.
    pub fn of(path: &Path) -> Result<Self> {
        match paths::extension(path).as_str() {
            "png" => Ok(Self::Png),
            "svg" => Ok(Self::Svg),
            "csv" => Ok(Self::Csv),
            "obj" => Ok(Self::Obj),
            "toml" => Ok(Self::Toml),
            _ => Err(Error::new("the name does not say what to write")
                .cure("end it in .png, .svg, .csv, .obj or .toml")
                .in_file(path)),
        }
    }
}

/// The size and the sampling with which a scene is exported.
#[derive(Debug, Clone, Copy)]
pub struct Export {
    pub size: Size,
    pub samples: Samples,
}

impl Export {
    /// Writes the file that `path`'s extension asks for, whole or not at all. Returns a notice for
    /// the user if the view is empty or past the zoom limit.
    pub fn save(
        self,
        scene: &Scene,
        path: &Path,
        overwrite: Overwrite,
        job: &Job,
    ) -> Result<Option<&'static str>> {
        let format = Format::of(path)?;
        atomic::write(path, overwrite, |out| self.write(scene, format, out, job))
    }

    /// Writes the export to a stream.
    pub fn write(
        self,
        scene: &Scene,
        format: Format,
        out: &mut dyn Write,
        job: &Job,
    ) -> Result<Option<&'static str>> {
        scene.recipe()?;
        let (scene, job) = job.then(|job| scene.framed(job))?;
        match format {
            Format::Png => return png::write(&scene, self.size, self.samples, out, &job),
            Format::Svg => return svg::write(&scene, self.size, out, &job),
            Format::Csv => table::write(&scene, self.size, out, &job)?,
            Format::Obj => obj::write(&scene, out, &job)?,
            Format::Toml => out.write_all(scene.to_toml().as_bytes())?,
        }
        job.check()?;
        Ok(None)
    }
}
