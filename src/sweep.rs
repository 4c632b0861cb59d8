//! One scene under many values: a contact sheet, an animation, a video, frames or a table.
//!
//! No frame depends on which others are drawn, so shards of a sweep add up to the whole.

mod animation;
mod ffmpeg;
mod film;
mod plan;
mod sheet;
mod study;
mod timing;
mod video;
mod zoom;

use std::{fs, io::Write, num::NonZeroUsize, path::Path};

use image::{Rgba, RgbaImage};

pub use ffmpeg::Ffmpeg;
pub use plan::{Plan, Shard, Variation};

use self::{animation::AnimationFormat, ffmpeg::Container, film::Film, zoom::Zoom};
use crate::{
    error::{Error, Place, Result},
    files::{
        atomic::{self, Overwrite},
        export::Export,
        open, paths, png,
    },
    geometry::Size,
    job::Job,
    measure::Target,
    render::{Image, Samples},
    scene::Scene,
};

/// What a sweep writes, which the name of its output decides.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum OutputKind {
    Sheet,
    Animation(AnimationFormat),
    Y4m,
    Compressed(Container),
    Frames,
    Study,
}

impl OutputKind {
    fn of(path: &Path) -> Result<Self> {
        match paths::extension(path).as_str() {
            _ if path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator) => {
                Ok(Self::Frames)
            }
            "" => Ok(Self::Frames),
            "png" => Ok(Self::Sheet),
            "gif" => Ok(Self::Animation(AnimationFormat::Gif)),
            "apng" => Ok(Self::Animation(AnimationFormat::Apng)),
            "y4m" => Ok(Self::Y4m),
            "mp4" => Ok(Self::Compressed(Container::Mp4)),
            "webm" => Ok(Self::Compressed(Container::Webm)),
            "csv" => Ok(Self::Study),
            _ => Err(Error::new("the name does not say what to write")
                .cure("end it in .png, .gif, .apng, .mp4, .webm, .y4m or .csv, or in / for frames")
                .in_file(path)),
        }
    }
}

/// A plan of frames, and how to write them. An option left out gets a default that suits the kind
/// of output.
#[derive(Debug, Clone)]
pub struct Sweep {
    pub plan: Plan,
    /// The size of one frame.
    pub size: Option<Size>,
    pub samples: Option<Samples>,
    pub shard: Option<Shard>,
    /// What a study measures, unless the plan itself varies the stage.
    pub target: Target,
    /// The number of frames in a row of a contact sheet.
    pub columns: Option<NonZeroUsize>,
    /// The speed of an animation or a video.
    pub frames_per_second: Option<f64>,
}

impl Sweep {
    pub fn new(plan: Plan) -> Self {
        Self {
            plan,
            size: None,
            samples: None,
            shard: None,
            target: Target::Figure,
            columns: None,
            frames_per_second: None,
        }
    }

    /// Writes what `path`'s extension asks for, and gives the warnings.
    pub fn save(&self, path: &Path, overwrite: Overwrite, job: &Job) -> Result<Vec<String>> {
        let output = OutputKind::of(path)?;
        let mut warnings = Vec::new();
        self.check_shard(output)?;
        match output {
            OutputKind::Frames => {
                self.write_frames(path, self.export(Size::FULL_HD), overwrite, &mut warnings, job)
            }
            OutputKind::Study => atomic::write(path, overwrite, |out| study::write(self, out, job)),
            OutputKind::Sheet => atomic::write(path, overwrite, |out| {
                sheet::write(self, self.export(Size::new(640, 480)), out, &mut warnings, job)
            }),
            OutputKind::Animation(format) => atomic::write(path, overwrite, |out| {
                let mut film = Film::new(self, self.export(Size::new(960, 540)), job)?;
                animation::write(&mut film, format, out, &mut warnings, job)
            }),
            OutputKind::Y4m => {
                return atomic::write(path, overwrite, |out| self.write_y4m(out, job));
            }
            OutputKind::Compressed(container) => {
                return self.save_compressed(container, path, overwrite, job);
            }
        }?;
        Ok(warnings)
    }

    /// Writes the frames as a Y4M stream, and gives the warnings.
    pub fn write_y4m(&self, out: &mut dyn Write, job: &Job) -> Result<Vec<String>> {
        self.check_shard(OutputKind::Y4m)?;
        let mut warnings = Vec::new();
        let mut film = Film::new(self, self.export(Size::FULL_HD), job)?;
        video::write(&mut film, out, &mut warnings, job)?;
        Ok(warnings)
    }

    fn save_compressed(
        &self,
        container: Container,
        path: &Path,
        overwrite: Overwrite,
        job: &Job,
    ) -> Result<Vec<String>> {
        let placed = |error: Error| error.in_file(path);
        let ffmpeg = Ffmpeg::find().map_err(placed)?;
        container.check(self.export(Size::FULL_HD).size).map_err(placed)?;
        atomic::write_by_path(path, overwrite, |part| {
            ffmpeg.encode(container, part, job, |out| self.write_y4m(out, job)).map_err(placed)
        })
    }

    fn check_shard(&self, output: OutputKind) -> Result<()> {
        if self.shard.is_some() && !matches!(output, OutputKind::Frames | OutputKind::Study) {
            return Err(Error::new("a sheet, an animation or a video cannot be split into shards")
                .cure("write a folder of frames or a .csv"));
        }
        Ok(())
    }

    fn export(&self, default_size: Size) -> Export {
        let size = self.size.unwrap_or(default_size);
        Export { size, samples: self.samples.unwrap_or(Samples::suiting(size)) }
    }

    /// The numbers, from 0, of this shard's frames.
    fn indices(&self) -> Vec<usize> {
        (0..self.plan.len())
            .filter(|&index| self.shard.is_none_or(|shard| shard.holds(index)))
            .collect()
    }

    /// Builds the figure of a frame's scene, and tells whether it has one. A curve may have none at
    /// depth 0, and an orbit may fly off, so that is only a warning. In the last frame it is an error
    /// if the fault is in the detail, or if the first frame has no figure either.
    fn build_figure(
        &self,
        index: usize,
        scene: &Scene,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<bool> {
        let spoils_all = |error: &Error| {
            scene.detail().is_ok_and(|detail| error.is_at_key(detail.parameter().key))
                || self.plan.scene(0).and_then(|first| first.figure(job)).is_err()
        };
        let is_last = index + 1 == self.plan.len();
        match scene.figure(job).map_err(|error| error.at(Place::named(self.plan.label(index)))) {
            Ok(_) => Ok(true),
            Err(error) if error.is_canceled() || is_last && spoils_all(&error) => Err(error),
            Err(error) => {
                warnings.push(error.to_string());
                Ok(false)
            }
        }
    }

    /// A frame's picture, which is only its background if it has no figure.
    fn image(
        &self,
        index: usize,
        export: Export,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<RgbaImage> {
        let Export { size, samples } = export;
        let scene = self.plan.scene(index)?;
        let share = job.share(index, self.plan.len());
        let (has_figure, job) =
            share.then(|job| self.build_figure(index, &scene, warnings, job))?;
        if !has_figure {
            let background = Rgba(png::background(&scene));
            return Ok(RgbaImage::from_pixel(size.width as u32, size.height as u32, background));
        }
        let label = self.plan.label(index);
        let (image, notice) = Image::with_notice(&scene, size, samples, &job)
            .map_err(|error| error.at(Place::named(&label)))?;
        warn_once(&label, notice, warnings);
        Ok(image.into_buffer())
    }

    /// A frame's picture, from the keys of the plan's zoom.
    fn zoom_image(
        &self,
        zoom: &mut Zoom,
        index: usize,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<RgbaImage> {
        let label = self.plan.label(index);
        let (image, notice) =
            zoom.frame(index, job).map_err(|error| error.at(Place::named(&label)))?;
        warn_once(&label, notice, warnings);
        Ok(image)
    }

    /// Writes this shard's frames as numbered PNG files, but for those that are there already.
    fn write_frames(
        &self,
        folder: &Path,
        export: Export,
        overwrite: Overwrite,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<()> {
        fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
        // A rerun must tidy up even if it finds no frame left to write.
        atomic::remove_stale_parts(folder);
        let indices = self.indices();
        let digits = self.plan.len().to_string().len().max(4);
        let mut zoom = Zoom::of(&self.plan, export, job)?;
        let film = zoom.as_ref().map(Zoom::description);
        for (done, &index) in indices.iter().enumerate() {
            let path = folder.join(format!("frame-{:0digits$}.png", index + 1));
            let scene = self.plan.scene(index)?;
            if overwrite == Overwrite::Refuse
                && is_finished(&path, &scene, export.size)
                && png::film(&path) == film
            {
                continue;
            }
            overwrite.check(&path)?;
            if let (Some(zoom), Some(film)) = (&mut zoom, &film) {
                let image = self.zoom_image(zoom, index, warnings, job)?;
                let scene = scene.framed(job)?;
                atomic::write(&path, overwrite, |out| png::write_drawn(&scene, film, &image, out))?;
                continue;
            }
            let share = job.share(done, indices.len());
            let (has_figure, job) =
                share.then(|job| self.build_figure(index, &scene, warnings, job))?;
            if !has_figure {
                // A gap in the numbers would end the film for a video encoder.
                atomic::write(&path, overwrite, |out| {
                    png::write_background(&scene, export.size, out, &job)
                })?;
            } else if let Some(notice) = export.save(&scene, &path, overwrite, &job)? {
                warnings.push(notice.into());
            }
        }
        warnings.dedup();
        Ok(())
    }
}

/// Adds a notice about a frame. One frame's name is enough for a notice that hundreds may share.
fn warn_once(label: &str, notice: Option<&str>, warnings: &mut Vec<String>) {
    if let Some(notice) = notice
        && !warnings.iter().any(|warning| warning.ends_with(notice))
    {
        warnings.push(format!("{label}: {notice}"));
    }
}

/// Whether the file is this very frame, and not one of another sweep.
fn is_finished(path: &Path, scene: &Scene, size: Size) -> bool {
    let is_of_scene = |found: Scene| {
        let mut framed = scene.clone();
        if let Some(fitted) = found.view.frame() {
            framed.view.set_frame(scene.view.frame_or(fitted));
        }
        framed == found
    };
    png::size(path) == Some(size)
        && open::open(path, None).is_ok_and(|opened| is_of_scene(opened.scene))
}
