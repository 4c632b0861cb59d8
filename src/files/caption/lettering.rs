//! Setting lines of text in a strip under a picture, in the embedded DejaVu Sans.

use ab_glyph::{Font, FontRef, GlyphId, ScaleFont};
use image::RgbaImage;

use crate::{
    error::{Error, Result},
    geometry::Size,
    scene::{Rgb, Rgba},
};

/// A line is this share of the picture's shorter side high, but never fewer pixels than the second.
const LINE_SHARE: f32 = 1.0 / 24.0;
const MIN_LINE_HEIGHT: f32 = 12.0;
/// The room that is left free under and over the lines together, and at each side, in lines.
const PADDING: f32 = 0.9;
/// Where in its line's height the baseline lies.
const BASELINE: f32 = 0.78;
/// The text is this near to black or white.
const STRENGTH: f32 = 0.88;

fn font() -> FontRef<'static> {
    FontRef::try_from_slice(dejavu::sans::regular()).expect("the embedded font is sound")
}

/// The room for a caption. It depends only on the number of lines, so it is the same in every frame.
#[derive(Debug, Clone, Copy)]
pub struct Strip {
    line_height: f32,
    /// In pixels; 0 for no lines.
    pub height: usize,
}

impl Strip {
    /// The strip for so many lines under a picture of this size.
    pub fn new(lines: usize, picture: Size) -> Self {
        let line_height =
            (picture.width.min(picture.height) as f32 * LINE_SHARE).max(MIN_LINE_HEIGHT);
        let height = if lines == 0 { 0.0 } else { (lines as f32 + PADDING) * line_height };
        Self { line_height, height: height.round() as usize }
    }

    /// This strip in a picture that is shown `factor` times as large.
    pub fn scaled(self, factor: f64) -> Self {
        let height = (self.height as f64 * factor).round() as usize;
        Self { line_height: self.line_height * factor as f32, height }
    }

    /// Refuses lines that hold a character which the font lacks.
    pub fn letter(self, lines: Vec<String>) -> Result<Lettering> {
        let font = font();
        match lines.concat().chars().find(|&letter| font.glyph_id(letter) == GlyphId(0)) {
            None => Ok(Lettering { strip: self, lines }),
            Some(letter) => Err(Error::new(format!("the caption's font has no `{letter}`"))
                .cure("use Latin, Greek or Cyrillic letters")),
        }
    }
}

/// Lines of text in their strip.
#[derive(Debug, Clone)]
pub struct Lettering {
    pub strip: Strip,
    pub lines: Vec<String>,
}

impl Lettering {
    /// The width that the lines take at their full size, with their padding.
    pub fn natural_width(&self) -> f32 {
        let height = self.strip.line_height;
        let longest = self.lines.iter().map(|line| glyphs(line, height).1).fold(0.0, f32::max);
        if longest > 0.0 { longest + 2.0 * PADDING * height } else { 0.0 }
    }

    /// The height of a line in a strip of this width. Lines that are too long are made smaller.
    fn line_height(&self, width: usize) -> f32 {
        self.strip.line_height * (width as f32 / self.natural_width()).min(1.0)
    }

    /// The size of the font as CSS gives it, in a strip of this width.
    pub fn font_size(&self, width: usize) -> f32 {
        let font = font();
        self.line_height(width) * font.units_per_em().unwrap_or(1.0) / font.height_unscaled()
    }

    /// How far below the top of the strip the baseline of a line lies.
    pub fn baseline(&self, line: usize, width: usize) -> f32 {
        let height = self.line_height(width);
        // A little more room is left below, since the picture has a margin of its own above.
        let top = 0.45 * (self.strip.height as f32 - self.lines.len() as f32 * height);
        top + (line as f32 + BASELINE) * height
    }

    /// The color of the text on this background.
    pub fn color(background: Rgba) -> Rgb {
        let paper = background.on(Rgb::WHITE);
        paper.mixed(paper.opposite(), STRENGTH)
    }

    /// The strip as pixels, with each line centered.
    pub fn draw(&self, width: usize, background: Rgba) -> RgbaImage {
        let mut covers = vec![0.0; width * self.strip.height];
        let font = font();
        let height = self.line_height(width);
        for (index, line) in self.lines.iter().enumerate() {
            let (glyphs, length) = glyphs(line, height);
            let left = (width as f32 - length) / 2.0;
            let baseline = self.baseline(index, width).round();
            for (id, x) in glyphs {
                let Some(glyph) =
                    font.outline_glyph(id.with_scale_and_position(height, (left + x, baseline)))
                else {
                    continue;
                };
                let corner = glyph.px_bounds().min;
                glyph.draw(|right, down, cover| {
                    let column = (corner.x + right as f32) as usize;
                    let row = (corner.y + down as f32) as usize;
                    if column < width && row < self.strip.height {
                        covers[row * width + column] += cover;
                    }
                });
            }
        }
        let ink = Self::color(background).with_alpha(1.0).premultiplied();
        let behind = background.premultiplied();
        let bytes = covers.into_iter().flat_map(|cover: f32| {
            let mixed = std::array::from_fn(|i| behind[i] + (ink[i] - behind[i]) * cover.min(1.0));
            Rgba::from_premultiplied(mixed).to_bytes()
        });
        RgbaImage::from_raw(width as u32, self.strip.height as u32, bytes.collect())
            .unwrap_or_default()
    }
}

/// Each glyph of a line with the x at which it starts, and the length of the line.
fn glyphs(line: &str, height: f32) -> (Vec<(GlyphId, f32)>, f32) {
    let font = font().into_scaled(height);
    let mut placed: Vec<(GlyphId, f32)> = Vec::new();
    let mut x = 0.0;
    for id in line.chars().map(|letter| font.glyph_id(letter)) {
        x += placed.last().map_or(0.0, |&(before, _)| font.kern(before, id));
        placed.push((id, x));
        x += font.h_advance(id);
    }
    (placed, x)
}
