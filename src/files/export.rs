//! Writing a scene out as a picture, as data, as a model or as a scene file.

use std::{io::Write, path::Path};

use image::RgbaImage;

use super::{
    atomic::{self, Overwrite},
    caption::{Caption, Lettering, Strip},
    layout::Layout,
    obj, paths, png, svg, table,
};
use crate::{
    error::{Error, Result},
    geometry::{Page, Size},
    job::Job,
    render::{self, Samples},
    scene::Scene,
};

const NOTHING_TO_TRIM: &str = "nothing is trimmed, since the figure fills the picture";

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

    pub fn is_picture(self) -> bool {
        matches!(self, Self::Png | Self::Svg)
    }
}

/// How a scene is exported, beyond what the scene itself says.
#[derive(Debug, Clone)]
pub struct Export {
    pub page: Page,
    pub samples: Samples,
    /// Takes a strip at the foot of the page.
    pub caption: Caption,
    /// Whether a picture is cropped to its figure.
    pub is_trimmed: bool,
    /// Whether a picture carries its scene, from which it can be opened again.
    pub carries_scene: bool,
}

impl Export {
    pub fn new(page: Page) -> Self {
        Self {
            page,
            samples: Samples::default(),
            caption: Caption::default(),
            is_trimmed: false,
            carries_scene: true,
        }
    }

    fn strip(&self) -> Strip {
        Strip::new(self.caption.line_count(), self.page.pixels)
    }

    /// The part of the page that the caption leaves for the figure.
    pub fn canvas(&self) -> Result<Size> {
        let Size { width, height } = self.page.pixels;
        let strip = self.strip().height;
        if 2 * strip > height {
            return Err(Error::new("the caption would take over half of the picture")
                .cure("raise the size, or give the caption fewer lines"));
        }
        Ok(Size::new(width, height - strip))
    }

    /// The caption for a scene that is frame `number`, counted from 1.
    pub fn lettering(&self, scene: &Scene, number: usize) -> Result<Lettering> {
        self.strip().letter(self.caption.lines(scene, number)?)
    }

    /// A picture of the size of [`Self::canvas`], with its caption added under it.
    pub fn captioned(&self, canvas: RgbaImage, scene: &Scene, number: usize) -> Result<RgbaImage> {
        let Size { width, height } = self.page.pixels;
        let strip = self.lettering(scene, number)?.draw(width, scene.style().file_background());
        let mut bytes = canvas.into_raw();
        bytes.extend_from_slice(&strip);
        Ok(RgbaImage::from_raw(width as u32, height as u32, bytes).unwrap_or_default())
    }

    /// Writes the file that `path`'s extension asks for, whole or not at all. Returns a notice for
    /// the user if the view is empty or past the zoom limit.
    pub fn save(
        &self,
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
        &self,
        scene: &Scene,
        format: Format,
        out: &mut dyn Write,
        job: &Job,
    ) -> Result<Option<&'static str>> {
        scene.recipe()?;
        let (scene, job) = job.then(|job| scene.framed(job))?;
        match format {
            Format::Png => return self.write_png(&scene, 1, None, out, &job),
            Format::Svg => {
                let layout = self.layout(&scene, 1, &job)?;
                let notice = svg::write(&scene, &layout, self.carries_scene, out, &job)?;
                return Ok(notice.or(self.notice_of(&layout)));
            }
            Format::Csv => table::write(&scene, self.page.pixels, out, &job)?,
            Format::Obj => obj::write(&scene, out, &job)?,
            Format::Toml => out.write_all(scene.to_toml().as_bytes())?,
        }
        job.check()?;
        Ok(None)
    }

    /// Where the figure and the caption lie, for a scene that is frame `number`, counted from 1.
    pub fn layout(&self, scene: &Scene, number: usize, job: &Job) -> Result<Layout> {
        let mut layout = Layout::new(self.page, self.canvas()?, self.lettering(scene, number)?);
        if self.is_trimmed {
            layout.trim(scene, &job.part(0.0, 0.0))?;
        }
        Ok(layout)
    }

    fn notice_of(&self, layout: &Layout) -> Option<&'static str> {
        (self.is_trimmed && !layout.is_trimmed()).then_some(NOTHING_TO_TRIM)
    }

    /// What a PNG of the whole page says of itself.
    pub fn png_header<'a>(&self, scene: &'a Scene, film: Option<&'a str>) -> png::Header<'a> {
        png::Header {
            size: self.page.pixels,
            page: self.page,
            has_alpha: !scene.style().file_background().is_opaque(),
            scene: self.carries_scene.then_some(scene),
            film,
        }
    }

    /// Streams out the picture of a framed scene that is frame `number` of `film`, or else a still.
    pub fn write_png(
        &self,
        scene: &Scene,
        number: usize,
        film: Option<&str>,
        out: &mut dyn Write,
        job: &Job,
    ) -> Result<Option<&'static str>> {
        let layout = self.layout(scene, number, job)?;
        let size = layout.size();
        let notice = png::Header { size, ..self.png_header(scene, film) }.write(out, |emit| {
            let mut top = 0;
            let notice = render::stream(scene, layout.canvas, self.samples, job, |band| {
                layout.emit_kept(top, band, emit)?;
                top += band.len() / (4 * layout.canvas.width);
                Ok(())
            })?;
            emit(&layout.caption.draw(size.width, scene.style().file_background()))?;
            Ok(notice)
        })?;
        Ok(notice.or(self.notice_of(&layout)))
    }
}
