//! What a sweep will come to, worked out before any frame is drawn.

use std::{fmt, path::Path};

use super::{OutputKind, Sweep, animation::AnimationFormat, film, sheet};
use crate::{
    error::Result, files::layout::Layout, geometry::Size, job::Job, parameter::number,
    render::Medium, scene::Scene,
};

/// The bytes that a pixel takes in each kind of compressed file, in a frame of [`MEASURED_AT`].
///
/// They come from `fracterm sweep PRESET --vary VALUES --steps 48 --fps 25 --size 480x270`, and
/// `growth` from the first third of the same sweep at 1280x720.
struct BytesPerPixel {
    /// With H.264. VP9 took up to a third more.
    video: f64,
    gif: f64,
    png: f64,
    /// A frame's bytes grow as this power of its pixels, since more of a large frame is smooth.
    growth: f64,
}

const MEASURED_AT: Size = Size::new(480, 270);
/// From `seahorse-valley` with `view.height=0.1..0.0125`. A turning `julia-rabbit` took a third as
/// much as a video, and as much as a GIF.
const FIELD: BytesPerPixel = BytesPerPixel { video: 0.059, gif: 0.32, png: 0.72, growth: 0.77 };
/// From `barnsley-fern` with `view.rotation=0..48`.
const POINTS: BytesPerPixel = BytesPerPixel { video: 0.034, gif: 0.14, png: 0.35, growth: 0.89 };
/// From `koch-snowflake` with `angle=50..80`.
const SHAPES: BytesPerPixel = BytesPerPixel { video: 0.036, gif: 0.082, png: 0.2, growth: 0.34 };
/// Y4M is not compressed: each pixel has a byte of brightness, and four share two bytes of color.
const Y4M_BYTES_PER_PIXEL: f64 = 1.5;

/// The length of a sweep, and the likely size of its file.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    pub frames: usize,
    /// None for a contact sheet or a table, which are not played.
    pub playing: Option<Playing>,
}

/// How long the frames of a sweep play, and what they take on the disk.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Playing {
    pub frames_per_second: f64,
    /// A rough figure, which may be out by a factor of three or more.
    pub bytes: f64,
}

impl Sweep {
    /// What [`Self::save`] would write to `path`. It refuses frames of a size that the file cannot
    /// hold. `medium` is that of the figure.
    pub fn estimate(&self, path: &Path, medium: Medium) -> Result<Estimate> {
        let output = OutputKind::of(path)?;
        let frames = self.plan.len();
        let size = self.export(output).page.pixels;
        let measured = match medium {
            Medium::Field => FIELD,
            Medium::Points => POINTS,
            Medium::Lines | Medium::Solid => SHAPES,
        };
        let measured_area = MEASURED_AT.area() as f64;
        let pixels = measured_area * (size.area() as f64 / measured_area).powf(measured.growth);
        let frame_bytes = match output {
            OutputKind::Sheet | OutputKind::Study => return Ok(Estimate { frames, playing: None }),
            OutputKind::Animation(AnimationFormat::Gif) => measured.gif * pixels,
            OutputKind::Animation(AnimationFormat::Apng) | OutputKind::Frames => {
                measured.png * pixels
            }
            OutputKind::Y4m => Y4M_BYTES_PER_PIXEL * size.area() as f64,
            OutputKind::Compressed(container) => {
                container.check(size)?;
                measured.video * pixels
            }
        };
        if output != OutputKind::Frames {
            film::check_size(size)?;
        }
        let playing =
            Playing { frames_per_second: film::rate(self)?, bytes: frame_bytes * frames as f64 };
        Ok(Estimate { frames, playing: Some(playing) })
    }

    /// Whether the file at `path` would be transparent where a frame of `scene` is. A video and a
    /// contact sheet lay their frames on white, and a GIF whatever is only partly transparent.
    pub fn keeps_transparency(path: &Path, scene: &Scene) -> bool {
        match OutputKind::of(path) {
            Ok(OutputKind::Animation(AnimationFormat::Gif)) => {
                scene.style().file_background().alpha == 0.0
            }
            output => matches!(output, Ok(OutputKind::Animation(_) | OutputKind::Frames)),
        }
    }

    /// The scene and the layout of the last frame that would be written to `path`. A table has none.
    pub fn last_frame(&self, path: &Path, job: &Job) -> Result<Option<(Scene, Layout)>> {
        let output = OutputKind::of(path)?;
        let export = self.export(output);
        let index = self.plan.len() - 1;
        let scene = self.plan.scene(index)?;
        let layout = match output {
            OutputKind::Study => return Ok(None),
            OutputKind::Sheet => {
                let frame = export.page.pixels;
                let caption = sheet::caption(self, sheet::strip(self, frame), index)?;
                Layout::new(export.page, frame, caption)
            }
            _ => export.layout(&scene, index + 1, job)?,
        };
        Ok(Some((scene, layout)))
    }
}

/// As in `100 frames: 4 s at 25 a second, and very roughly 3 MB`.
impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} frame{}", self.frames, if self.frames == 1 { "" } else { "s" })?;
        let Some(Playing { frames_per_second, bytes }) = self.playing else { return Ok(()) };
        write!(
            f,
            ": {} at {} a second, and very roughly {}",
            duration(self.frames as f64 / frames_per_second),
            number::rounded(frames_per_second, 1),
            rough_size(bytes)
        )
    }
}

fn duration(seconds: f64) -> String {
    if seconds < 60.0 {
        return format!("{} s", number::rounded(seconds, 1));
    }
    let whole = seconds.round() as u64;
    format!("{} min {} s", whole / 60, whole % 60)
}

/// A number of bytes to one significant digit, since a second one would promise too much.
fn rough_size(bytes: f64) -> String {
    let place = 10f64.powf(bytes.max(1e3).log10().floor());
    let rounded = (bytes / place).round().max(1.0) * place;
    let units = [(1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|(unit, _)| rounded >= *unit).unwrap_or((1e3, "kB"));
    format!("{:.0} {name}", rounded / unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_is_worded_roughly() {
        for (frames, frames_per_second, bytes, expected) in [
            (100, 25.0, 3.4e6, "100 frames: 4 s at 25 a second, and very roughly 3 MB"),
            (1, 1.5, 12.0, "1 frame: 0.7 s at 1.5 a second, and very roughly 1 kB"),
            (2000, 25.0, 9.7e8, "2000 frames: 1 min 20 s at 25 a second, and very roughly 1 GB"),
        ] {
            let playing = Some(Playing { frames_per_second, bytes });
            assert_eq!(Estimate { frames, playing }.to_string(), expected);
        }
    }
}
