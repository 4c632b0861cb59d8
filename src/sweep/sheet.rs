//! A contact sheet: the frames in rows, each labeled with its values and its theoretical dimension.

use std::{io::Write, num::NonZeroUsize};

use ab_glyph::{Font, FontRef, ScaleFont};
use image::{Pixel, Rgba, RgbaImage, imageops};

use super::Sweep;
use crate::{
    error::{Error, Result},
    files::export::Export,
    geometry::Size,
    job::Job,
};

const MAX_PIXELS: usize = 1 << 27;
const PAPER: Rgba<u8> = Rgba([255; 4]);

/// Draws every frame of the sweep on one sheet, and writes that as a PNG.
pub fn write(
    sweep: &Sweep,
    export: Export,
    out: &mut dyn Write,
    warnings: &mut Vec<String>,
    job: &Job,
) -> Result<()> {
    let count = sweep.plan.len();
    let frame = export.size;
    let default_columns = if count <= 3 { count } else { (count as f64).sqrt().ceil() as usize };
    let columns = sweep
        .columns
        .map(NonZeroUsize::get)
        .or(sweep.plan.row_length())
        .unwrap_or(default_columns)
        .min(count);
    let font_size = (frame.width / 26).max(12);
    let gap = font_size / 2;
    let cell = Size::new(frame.width + gap, frame.height + 2 * font_size);
    let whole = Size::new(columns * cell.width + gap, count.div_ceil(columns) * cell.height + gap);
    if whole.area() > MAX_PIXELS {
        return Err(Error::new(format!("the sheet would be {whole} pixels"))
            .cure("lower --size, or write a folder of frames"));
    }

    let mut sheet = RgbaImage::from_pixel(whole.width as u32, whole.height as u32, PAPER);
    for index in 0..count {
        let (left, top) = (gap + index % columns * cell.width, gap + index / columns * cell.height);
        let image = sweep.image(index, export, warnings, job)?;
        imageops::overlay(&mut sheet, &image, left as i64, top as i64);
        let dimension = sweep
            .plan
            .scene(index)?
            .theory()?
            .dimension
            .map(|dimension| format!("   D {dimension}"));
        let label = sweep.plan.label(index) + &dimension.unwrap_or_default();
        let baseline = (
            left as f32 + frame.width as f32 / 2.0,
            (top + frame.height) as f32 + 1.15 * font_size as f32,
        );
        write_centered(&mut sheet, &label, baseline, font_size as f32, frame.width as f32);
    }
    let mut encoder = png::Encoder::new(out, sheet.width(), sheet.height());
    encoder.set_color(png::ColorType::Rgba);
    let mut file = encoder.write_header()?;
    file.write_image_data(&sheet)?;
    Ok(file.finish()?)
}

/// Writes `label` about the middle of a baseline, smaller than `height` if it would not fit.
fn write_centered(
    sheet: &mut RgbaImage,
    label: &str,
    (middle, baseline): (f32, f32),
    height: f32,
    room: f32,
) {
    let font =
        FontRef::try_from_slice(dejavu::sans::regular()).expect("the embedded font is sound");
    let label: String = label.chars().take(200).collect();
    let length = |height: f32| {
        label.chars().map(|c| font.as_scaled(height).h_advance(font.glyph_id(c))).sum::<f32>()
    };
    let height = height * (room / length(height)).min(1.0);
    let mut x = middle - length(height) / 2.0;
    for id in label.chars().map(|c| font.glyph_id(c)) {
        if let Some(glyph) = font.outline_glyph(id.with_scale_and_position(height, (x, baseline))) {
            let corner = glyph.px_bounds().min;
            glyph.draw(|right, down, cover| {
                if let Some(pixel) =
                    sheet.get_pixel_mut_checked(corner.x as u32 + right, corner.y as u32 + down)
                {
                    pixel.apply_without_alpha(|channel| {
                        (f32::from(channel) * (1.0 - 0.88 * cover.min(1.0))) as u8
                    });
                }
            });
        }
        x += font.as_scaled(height).h_advance(id);
    }
}
