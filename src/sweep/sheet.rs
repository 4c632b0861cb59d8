//! A contact sheet: the frames in rows, each with its caption under it.

use std::{io::Write, num::NonZeroUsize};

use image::{Rgba, RgbaImage, imageops};

use super::Sweep;
use crate::{
    error::{Error, Result, Setting, naming},
    files::{
        caption::{Caption, Lettering, Strip},
        export::Export,
        png::Header,
    },
    geometry::Size,
    job::Job,
    scene::Rgb,
};

const MAX_PIXELS: usize = 1 << 27;

/// Draws every frame of the sweep on one sheet, and writes that as a PNG.
pub fn write(
    sweep: &Sweep,
    export: &Export,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let count = sweep.plan.len();
    let frame = export.page.pixels;
    let default_columns = if count <= 3 { count } else { (count as f64).sqrt().ceil() as usize };
    let columns = sweep
        .columns
        .map(NonZeroUsize::get)
        .or(sweep.plan.row_length())
        .unwrap_or(default_columns)
        .min(count);
    let strip = strip(sweep, frame);
    let gap = (frame.width / 52).max(6);
    let cell = Size::new(frame.width + gap, frame.height + strip.height.max(gap));
    let whole = Size::new(columns * cell.width + gap, count.div_ceil(columns) * cell.height + gap);
    if whole.area() > MAX_PIXELS {
        return Err(Error::new(format!("the sheet would be {whole} pixels")).cure(naming(
            "lower ",
            Setting::Size,
            ", or write a folder of frames",
        )));
    }

    let paper = Rgb::WHITE.with_alpha(1.0);
    let mut sheet =
        RgbaImage::from_pixel(whole.width as u32, whole.height as u32, Rgba(paper.to_bytes()));
    for index in 0..count {
        let (left, top) = (gap + index % columns * cell.width, gap + index / columns * cell.height);
        let image = sweep.image(index, frame, warnings, job)?;
        imageops::overlay(&mut sheet, &image, left as i64, top as i64);
        let caption = caption(sweep, strip, index)?.draw(frame.width, paper);
        imageops::overlay(&mut sheet, &caption, left as i64, (top + frame.height) as i64);
    }
    let header =
        Header { size: whole, page: export.page, has_alpha: true, scene: None, film: None };
    let mut file = header.encoder(out)?.write_header()?;
    file.write_image_data(&sheet)?;
    Ok(file.finish()?)
}

/// The room for the caption under a frame of this size.
pub fn strip(sweep: &Sweep, frame: Size) -> Strip {
    let lines = sweep.caption.as_ref().map_or(1, Caption::line_count);
    Strip::new(lines, Size::new(frame.width, frame.width))
}

/// The sweep's own caption for a frame, or else its values and its theoretical dimension.
pub fn caption(sweep: &Sweep, strip: Strip, index: usize) -> Result<Lettering> {
    let label = match &sweep.caption {
        Some(caption) => return strip.letter(caption.lines(&sweep.plan.scene(index)?, index + 1)?),
        None if !sweep.carries_scenes => (index + 1).to_string(),
        None => match sweep.plan.scene(index)?.theory()?.dimension {
            Some(dimension) => format!("{}   D {dimension}", sweep.plan.label(index)),
            None => sweep.plan.label(index),
        },
    };
    // A label may quote a file's name in any script, which is no reason to refuse the sheet.
    Ok(Lettering { strip, lines: vec![label.chars().take(200).collect()] })
}
