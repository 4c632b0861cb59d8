//! One scene under many values: a contact sheet, an animation, a video, frames or a table.
//!
//! No frame depends on which others are drawn, so shards of a sweep add up to the whole.

mod animation;
mod estimate;
mod ffmpeg;
mod film;
mod plan;
mod sheet;
mod study;
mod timing;
mod variation;
mod video;
mod zoom;

use std::{
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    io::Write,
    num::NonZeroUsize,
    path::Path,
};

use image::{Rgba, RgbaImage};

pub use estimate::Estimate;
pub use ffmpeg::Ffmpeg;
pub use plan::{Pairing, Plan, Shard};
pub use variation::Variation;

use self::{animation::AnimationFormat, ffmpeg::Container, film::Film, zoom::Zoom};
use crate::{
    error::{Error, Place, Result},
    files::{
        atomic::{self, Overwrite},
        caption::Caption,
        export::Export,
        open, paths, png,
    },
    geometry::{Page, Size},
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

    /// The size of a frame if none is given.
    fn default_size(self) -> Size {
        match self {
            Self::Sheet => Size::new(640, 480),
            Self::Animation(_) => Size::new(960, 540),
            Self::Y4m | Self::Compressed(_) | Self::Frames | Self::Study => Size::FULL_HD,
        }
    }
}

/// A plan of frames, and how to write them. An option left out gets a default that suits the kind
/// of output.
#[derive(Debug, Clone)]
pub struct Sweep {
    pub plan: Plan,
    /// The size of one frame.
    pub page: Option<Page>,
    /// The resolution of frames that have the default size.
    pub dpi: Option<f64>,
    pub samples: Samples,
    /// Without one, a sheet labels its frames with their values, and other frames have none.
    pub caption: Option<Caption>,
    /// Whether frames carry their scenes, and a sheet's own labels give their values away.
    pub carries_scenes: bool,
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
            page: None,
            dpi: None,
            samples: Samples::default(),
            caption: None,
            carries_scenes: true,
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
        let export = self.export(output);
        match output {
            OutputKind::Frames => self.write_frames(path, &export, overwrite, &mut warnings, job),
            OutputKind::Study if self.caption.is_some() || !self.carries_scenes => {
                Err(Error::new("a table has no caption, and no scene to leave out")
                    .cure("write a picture, or drop that option")
                    .in_file(path))
            }
            OutputKind::Study => atomic::write(path, overwrite, |out| study::write(self, out, job)),
            OutputKind::Sheet => atomic::write(path, overwrite, |out| {
                sheet::write(self, &export, out, &mut warnings, job)
            }),
            OutputKind::Animation(format) => atomic::write(path, overwrite, |out| {
                let mut film = Film::new(self, export, job)?;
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
        let mut film = Film::new(self, self.export(OutputKind::Y4m), job)?;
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
        let export = self.export(OutputKind::Compressed(container));
        container.check(export.page.pixels).map_err(placed)?;
        let encoder = ffmpeg.best_encoder(container).map_err(placed)?;
        let mut warnings = atomic::write_by_path(path, overwrite, |part| {
            ffmpeg
                .encode(container, encoder, part, job, |out| self.write_y4m(out, job))
                .map_err(placed)
        })?;
        warnings.extend(encoder.drawback.map(String::from));
        Ok(warnings)
    }

    fn check_shard(&self, output: OutputKind) -> Result<()> {
        if self.shard.is_some() && !matches!(output, OutputKind::Frames | OutputKind::Study) {
            return Err(Error::new("a sheet, an animation or a video cannot be split into shards")
                .cure("write a folder of frames or a .csv"));
        }
        Ok(())
    }

    fn export(&self, output: OutputKind) -> Export {
        let page = self.page.unwrap_or(Page::of_pixels(output.default_size()).at(self.dpi));
        let is_video = matches!(output, OutputKind::Y4m | OutputKind::Compressed(_));
        Export {
            samples: self.samples,
            caption: self.caption.clone().unwrap_or_default(),
            carries_scene: self.carries_scenes,
            ..Export::new(if is_video { page.with_even_sides() } else { page })
        }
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

    /// A frame's picture without its caption. That is only its background if it has no figure.
    fn image(
        &self,
        index: usize,
        size: Size,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<RgbaImage> {
        let scene = self.plan.scene(index)?;
        let share = job.share(index, self.plan.len());
        let (has_figure, job) =
            share.then(|job| self.build_figure(index, &scene, warnings, job))?;
        if !has_figure {
            return Ok(blank(&scene, size));
        }
        let label = self.plan.label(index);
        let (image, notice) = Image::with_notice(&scene, size, self.samples, &job)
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
        export: &Export,
        overwrite: Overwrite,
        warnings: &mut Vec<String>,
        job: &Job,
    ) -> Result<()> {
        fs::create_dir_all(folder).map_err(|error| Error::file(folder, error))?;
        // A rerun must tidy up even if it finds no frame left to write.
        atomic::remove_stale_parts(folder);
        let indices = self.indices();
        let digits = self.plan.len().to_string().len().max(4);
        let canvas = export.canvas()?;
        let mut zoom = Zoom::of(&self.plan, canvas, self.samples, job)?;
        for (done, &index) in indices.iter().enumerate() {
            let number = index + 1;
            let path = folder.join(format!("frame-{number:0digits$}.png"));
            let scene = self.plan.scene(index)?;
            let film = film_note(zoom.as_ref(), export, &scene);
            if overwrite == Overwrite::Refuse
                && png::film(&path) == film
                && is_finished(&path, &scene, export)
            {
                continue;
            }
            overwrite.check(&path)?;
            let write_drawn = |scene: &Scene, image: RgbaImage| {
                let image = export.captioned(image, scene, number)?;
                let header = export.png_header(scene, film.as_deref());
                atomic::write(&path, overwrite, |out| {
                    header.write(out, |emit| image.chunks(4 * canvas.width).try_for_each(emit))
                })
            };
            if let Some(zoom) = &mut zoom {
                let image = self.zoom_image(zoom, index, warnings, job)?;
                write_drawn(&scene.framed(job)?, image)?;
                continue;
            }
            let share = job.share(done, indices.len());
            let (has_figure, job) =
                share.then(|job| self.build_figure(index, &scene, warnings, job))?;
            if !has_figure {
                // A gap in the numbers would end the film for a video encoder.
                write_drawn(&scene, blank(&scene, canvas))?;
                continue;
            }
            let scene = scene.framed(&job)?;
            let notice = atomic::write(&path, overwrite, |out| {
                export.write_png(&scene, number, film.as_deref(), out, &job)
            })?;
            warnings.extend(notice.map(String::from));
        }
        warnings.dedup();
        Ok(())
    }
}

/// A picture of the scene's background alone.
fn blank(scene: &Scene, size: Size) -> RgbaImage {
    let background = Rgba(scene.style().file_background().to_bytes());
    RgbaImage::from_pixel(size.width as u32, size.height as u32, background)
}

/// What a frame depends on besides the scene that it carries. A later run knows its own by this.
fn film_note(zoom: Option<&Zoom>, export: &Export, scene: &Scene) -> Option<String> {
    let mut parts: Vec<String> = zoom.map(Zoom::description).into_iter().collect();
    if export.caption.line_count() > 0 {
        parts.push(format!("caption {}", export.caption.text()));
    }
    if export.page.pixels_a_meter() != Page::of_pixels(export.page.pixels).pixels_a_meter() {
        parts.push(format!("{} dpi", export.page.dpi));
    }
    if !export.carries_scene {
        // A digest tells one scene from another, and gives neither away.
        let mut digest = DefaultHasher::new();
        (parts, scene.to_toml()).hash(&mut digest);
        return Some(format!("{:016x}", digest.finish()));
    }
    (!parts.is_empty()).then(|| parts.join("; "))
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
fn is_finished(path: &Path, scene: &Scene, export: &Export) -> bool {
    let is_of_scene = |found: Scene| {
        let mut framed = scene.clone();
        if let Some(fitted) = found.view.frame() {
            framed.view.set_frame(scene.view.frame_or(fitted));
        }
        framed == found
    };
    let has_scene = || open::open(path, None).is_ok_and(|opened| is_of_scene(opened.scene));
    png::size(path) == Some(export.page.pixels) && (!export.carries_scene || has_scene())
}
