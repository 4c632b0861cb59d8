//! PNG files that carry their scene, in a text chunk ahead of the pixels.

use std::{
    fs::File,
    io::{self, BufReader, Write},
    path::Path,
};

use png::{ColorType, Compression, Decoder, DecodingError, Encoder, EncodingError};

use crate::{
    error::{Error, Result},
    geometry::Size,
    job::Job,
    render::{self, Samples},
    scene::{Background, Scene},
};

const KEYWORD: &str = "fracterm-scene";

/// Streams the picture out, and gives any limit that its view has reached.
pub fn write(
    scene: &Scene,
    size: Size,
    samples: Samples,
    out: &mut dyn Write,
    job: &Job,
) -> Result<Option<&'static str>> {
    let is_transparent = scene.style().background == Background::Transparent;
    let mut encoder = Encoder::new(out, size.width as u32, size.height as u32);
    encoder.set_color(if is_transparent { ColorType::Rgba } else { ColorType::Rgb });
    encoder.set_compression(Compression::Fast);
    encoder.add_itxt_chunk(KEYWORD.into(), scene.to_toml())?;
    let mut file = encoder.write_header()?;
    let mut pixels = file.stream_writer_with_size(1 << 16)?;
    let mut rgb = Vec::new();
    let notice = render::stream(scene, size, samples, job, |rgba| {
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
    file.finish()?;
    Ok(notice)
}

/// The text of the scene in a PNG; none if the file is not a PNG.
pub fn embedded_scene(path: &Path) -> Result<Option<String>> {
    let file = File::open(path).map_err(|error| Error::file(path, error))?;
    let mut start = [0; 4];
    let is_png = path.is_file()
        && io::Read::read_exact(&mut &file, &mut start).is_ok()
        && start == *b"\x89PNG";
    if !is_png {
        return Ok(None);
    }
    let damaged = |error: DecodingError| {
        Error::new(format!("the PNG is damaged ({error})")).cure("copy it again")
    };
    let read = || {
        io::Seek::rewind(&mut &file)?;
        let reader = Decoder::new(BufReader::new(&file)).read_info().map_err(damaged)?;
        let chunk = reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD);
        let mut chunk = chunk.cloned().ok_or_else(|| {
            Error::new("this PNG holds no scene, so fracterm did not write it")
                .cure("`fracterm measure` takes it as an image")
        })?;
        chunk.decompress_text().map_err(damaged)?;
        chunk.get_text().map_err(damaged)
    };
    read().map(Some).map_err(|error| error.at(path.display()))
}

impl From<EncodingError> for Error {
    fn from(error: EncodingError) -> Self {
        match error {
            EncodingError::IoError(error) => error.into(),
            other => Self::new(other.to_string()),
        }
    }
}
