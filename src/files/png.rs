//! PNG files that carry their scene in a text chunk: fracterm's own, and Kalles Fraktaler's.

use std::{
    fs::File,
    io::{BufReader, Write},
    path::Path,
};

use png::{ColorType, Compression, Decoder, DecodingError, Encoder, EncodingError, Info, Reader};

use super::{foreign, paths, text};
use crate::{
    error::{Error, Result},
    figure::Tone,
    geometry::Size,
    job::Job,
    render::{self, Backdrop, Medium, Painter, Samples},
    scene::{Background, Scene},
};

const KEYWORD: &str = "fracterm-scene";
const FILM_KEYWORD: &str = "fracterm-film";

/// Streams the picture out. Returns a notice for the user if the view is empty or past the zoom
/// limit.
pub fn write(
    scene: &Scene,
    size: Size,
    samples: Samples,
    out: &mut dyn Write,
    job: &Job,
) -> Result<Option<&'static str>> {
    encode(scene, None, size, out, |emit| render::stream(scene, size, samples, job, emit))
}

/// Writes a picture of the scene that is drawn already.
pub fn write_drawn(
    scene: &Scene,
    film: &str,
    image: &image::RgbaImage,
    out: &mut dyn Write,
) -> Result<()> {
    let size = Size::new(image.width() as usize, image.height() as usize);
    encode(scene, Some(film), size, out, |emit| image.chunks(4 * size.width).try_for_each(emit))
}

/// Writes a picture of the scene's background alone.
pub fn write_background(scene: &Scene, size: Size, out: &mut dyn Write, job: &Job) -> Result<()> {
    let row = background(scene).repeat(size.width);
    encode(scene, None, size, out, |emit| {
        for _ in 0..size.height {
            job.check()?;
            emit(&row)?;
        }
        Ok(())
    })
}

/// The red, green, blue and alpha of a pixel on which the scene draws nothing.
pub fn background(scene: &Scene) -> [u8; 4] {
    let painter = Painter::new(&scene.style(), Tone::Plain, Medium::Lines, Backdrop::File);
    painter.background.map_or([0; 4], |color| {
        let [red, green, blue] = color.to_bytes();
        [red, green, blue, u8::MAX]
    })
}

/// Writes a PNG that carries `scene`. `draw` is given a function, to which it passes the RGBA bytes
/// of whole rows from the top.
fn encode<T>(
    scene: &Scene,
    film: Option<&str>,
    size: Size,
    out: &mut dyn Write,
    draw: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<T>,
) -> Result<T> {
    let is_transparent = scene.style().background == Background::Transparent;
    let mut encoder = Encoder::new(out, size.width as u32, size.height as u32);
    encoder.set_color(if is_transparent { ColorType::Rgba } else { ColorType::Rgb });
    encoder.set_compression(Compression::Fast);
    encoder.add_itxt_chunk(KEYWORD.into(), scene.to_toml())?;
    if let Some(film) = film {
        encoder.add_itxt_chunk(FILM_KEYWORD.into(), film.into())?;
    }
    let mut writer = encoder.write_header()?;
    let mut pixels = writer.stream_writer_with_size(1 << 16)?;
    let mut rgb = Vec::new();
    let outcome = draw(&mut |rgba| {
        if is_transparent {
            return Ok(pixels.write_all(rgba)?);
        }
        rgb.resize(rgba.len() / 4, [0; 3]);
        for (rgb, &[red, green, blue, _]) in rgb.iter_mut().zip(rgba.as_chunks().0) {
            *rgb = [red, green, blue];
        }
        Ok(pixels.write_all(rgb.as_flattened())?)
    })?;
    pixels.finish()?;
    writer.finish()?;
    Ok(outcome)
}

/// The text of the scene or location in a PNG; none if the file is not a PNG.
pub fn embedded_scene(path: &Path) -> Result<Option<String>> {
    let Some(file) = paths::open_if_starts_with(path, b"\x89PNG")? else { return Ok(None) };
    let error = match find_scene(file) {
        Ok(Some(scene)) => return Ok(Some(scene)),
        Ok(None) => Error::new("this PNG holds no scene and no Kalles Fraktaler location")
            .cure("`fracterm measure` takes it as an image"),
        Err(error) => Error::new(format!("the PNG is damaged ({error})")).cure("copy it again"),
    };
    Err(error.in_file(path))
}

/// What a frame says of the film that it was drawn for; none for any other file.
pub fn film(path: &Path) -> Option<String> {
    text_under(header(path)?.info(), FILM_KEYWORD, |_| true).ok()?
}

/// The size of a PNG; none for any other file.
pub fn size(path: &Path) -> Option<Size> {
    let (width, height) = header(path)?.info().size();
    Some(Size::new(width as usize, height as usize))
}

/// A PNG that has been read up to its pixels.
fn header(path: &Path) -> Option<Reader<BufReader<File>>> {
    Decoder::new(BufReader::new(File::open(path).ok()?)).read_info().ok()
}

fn find_scene(file: File) -> Result<Option<String>, DecodingError> {
    let mut reader = Decoder::new(BufReader::new(file)).read_info()?;
    if let Some(scene) = scene_in_chunks(reader.info())? {
        return Ok(Some(scene));
    }
    // An editor may have moved the text behind the pixels.
    reader.finish()?;
    scene_in_chunks(reader.info())
}

/// The scene in the chunks read so far, or else a location in a comment.
fn scene_in_chunks(info: &Info) -> Result<Option<String>, DecodingError> {
    if let Some(scene) = text_under(info, KEYWORD, |_| true)? {
        return Ok(Some(scene));
    }
    text_under(info, "Comment", foreign::is_kalles_location)
}

/// The first text under `keyword` that `is_wanted`, in any of PNG's three kinds of text chunk.
fn text_under(
    info: &Info,
    keyword: &str,
    is_wanted: fn(&str) -> bool,
) -> Result<Option<String>, DecodingError> {
    let is_named = |name: &str| name.eq_ignore_ascii_case(keyword);
    let unicode = info.utf8_text.iter().filter(|chunk| is_named(&chunk.keyword)).map(|chunk| {
        // Unlike `get_text` alone, this limits how far the text may expand.
        let mut chunk = chunk.clone();
        chunk.decompress_text()?;
        chunk.get_text()
    });
    let plain = info.uncompressed_latin1_text.iter().filter(|chunk| is_named(&chunk.keyword));
    let plain = plain.map(|chunk| Ok(repair_utf8(&chunk.text)));
    let packed = info.compressed_latin1_text.iter().filter(|chunk| is_named(&chunk.keyword));
    let packed = packed.map(|chunk| {
        let mut chunk = chunk.clone();
        chunk.decompress_text()?;
        Ok(repair_utf8(&chunk.get_text()?))
    });
    for text in unicode.chain(plain).chain(packed) {
        let text = text::with_plain_line_ends(&text?);
        if is_wanted(&text) {
            return Ok(Some(text));
        }
    }
    Ok(None)
}

/// Two kinds of chunk are meant for Latin-1, but editors also copy UTF-8 into them unchanged.
fn repair_utf8(latin1: &str) -> String {
    let bytes = latin1.chars().map(|c| c as u8).collect();
    String::from_utf8(bytes).unwrap_or_else(|_| latin1.to_owned())
}

impl From<EncodingError> for Error {
    fn from(error: EncodingError) -> Self {
        match error {
            EncodingError::IoError(error) => error.into(),
            other => Self::new(other.to_string()),
        }
    }
}
