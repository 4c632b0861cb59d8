//! PNG files that carry their scene in a text chunk: fracterm's own, and Kalles Fraktaler's.

use std::{
    fs::File,
    io::{BufReader, Write},
    path::Path,
};

use png::{
    ColorType, Compression, Decoder, DecodingError, Encoder, EncodingError, Info, PixelDimensions,
    Reader, SrgbRenderingIntent, Unit,
};

use super::{foreign, paths, text};
use crate::{
    error::{Error, Result},
    geometry::{Page, Size},
    scene::Scene,
};

const KEYWORD: &str = "fracterm-scene";
const FILM_KEYWORD: &str = "fracterm-film";

/// What a PNG says of itself.
pub struct Header<'a> {
    pub size: Size,
    /// The page that gives its resolution.
    pub page: Page,
    pub has_alpha: bool,
    pub scene: Option<&'a Scene>,
    /// What a frame's pixels depend on besides its scene.
    pub film: Option<&'a str>,
}

impl Header<'_> {
    pub fn encoder<'w>(
        &self,
        out: &'w mut dyn Write,
    ) -> Result<Encoder<'static, &'w mut dyn Write>> {
        let mut encoder = Encoder::new(out, self.size.width as u32, self.size.height as u32);
        encoder.set_color(if self.has_alpha { ColorType::Rgba } else { ColorType::Rgb });
        encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
        let density = self.page.pixels_a_meter();
        encoder.set_pixel_dims(Some(PixelDimensions {
            xppu: density,
            yppu: density,
            unit: Unit::Meter,
        }));
        // Editors keep the plain kind of text chunk where they drop the Unicode kind.
        if let Some(scene) = self.scene {
            encoder.add_text_chunk(KEYWORD.into(), scene.to_ascii_toml())?;
        }
        if let Some(film) = self.film {
            encoder.add_itxt_chunk(FILM_KEYWORD.into(), film.into())?;
        }
        Ok(encoder)
    }

    /// Writes the PNG. `draw` is given a function, to which it passes the RGBA bytes of the pixels in
    /// their order.
    pub fn write<T>(
        &self,
        out: &mut dyn Write,
        draw: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<T>,
    ) -> Result<T> {
        let mut encoder = self.encoder(out)?;
        encoder.set_compression(Compression::Fast);
        let mut writer = encoder.write_header()?;
        let mut pixels = writer.stream_writer_with_size(1 << 16)?;
        let mut rgb = Vec::new();
        let outcome = draw(&mut |rgba| {
            if self.has_alpha {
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
