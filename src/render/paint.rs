//! Coloring: from inks to colors, through a table made once from the style.

use super::Medium;
use crate::{
    figure::{Ink, Pixel, Tone},
    scene::{Background, Palette, Rgb, Style, Usage},
};

const STEPS: usize = 1024;
/// How far in brightness a ramp must be from the background to be used for lines.
const CONTRAST: f32 = 0.36;
/// Bands and pens go along a ramp, and back, in this many steps.
const BANDS: usize = 16;

/// What the picture will be seen on, where the style leaves its background to `auto`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Backdrop {
    File,
    DarkTerminal,
    LightTerminal,
    /// A terminal that may be either.
    UnknownTerminal,
}

/// A colored picture, not yet laid on its background.
#[derive(Debug, Clone)]
pub struct Painted {
    /// Alpha is the cover.
    pub image: image::RgbaImage,
    /// None for the terminal's own, or for transparent. A field on a terminal always has one.
    pub background: Option<[u8; 3]>,
}

/// Turns inks into colors, for one style on one backdrop.
pub struct Painter {
    colors: Vec<Rgb>,
    tone: Tone,
    interior: Rgb,
    pub background: Option<Rgb>,
    /// The range of brightness that is legible on the terminal's own background.
    legible: Option<(f32, f32)>,
}

#[expect(clippy::inline_always, reason = "a call for each sample costs as much as its color")]
impl Painter {
    pub fn new(style: &Style, tone: Tone, medium: Medium, backdrop: Backdrop) -> Self {
        let is_paper = medium == Medium::Field || style.palette.usage == Usage::Print;
        let background = match (style.background, backdrop) {
            (Background::Color(color), _) => Some(color),
            (Background::Transparent, Backdrop::File) => None,
            _ => (backdrop == Backdrop::File || is_paper).then_some(Rgb::WHITE),
        };
        // Dots light only a fraction of their cells, so they must be bright. Solids need their shadows.
        let is_dotted = matches!(medium, Medium::Lines | Medium::Points);
        let (behind, legible) = match (background, backdrop) {
            (Some(color), _) => (vec![color.luma()], None),
            (None, Backdrop::File) => (vec![1.0], None),
            (None, Backdrop::DarkTerminal) => {
                (vec![0.05], Some((if is_dotted { 0.6 } else { 0.16 }, 1.0)))
            }
            (None, Backdrop::LightTerminal) => (vec![1.0], Some((0.0, 0.6))),
            (None, Backdrop::UnknownTerminal) => {
                (vec![0.05, 1.0], Some((if is_dotted { 0.48 } else { 0.2 }, 0.65)))
            }
        };
        let palette = &style.palette;
        let (from, to) =
            if medium == Medium::Field { (0.0, 1.0) } else { visible_part(palette, &behind) };
        let along = |place: f32| palette.at(from + (to - from) * place);
        let colors = match (&tone, palette.usage) {
            (_, Usage::Print) if medium != Medium::Field => {
                vec![if behind[0] > 0.4 { Rgb::BLACK } else { Rgb::WHITE }]
            }
            (Tone::Indexed, Usage::List) => palette.colors.clone(),
            (Tone::Indexed, _) => (0..2 * BANDS)
                .map(|band| along(1.0 - band.abs_diff(BANDS) as f32 / BANDS as f32))
                .collect(),
            _ => (0..STEPS).map(|step| along(step as f32 / (STEPS - 1) as f32)).collect(),
        };
        Self { colors, tone, interior: style.interior, background, legible }
    }

    /// The mean color and cover of one square of samples. `rows` holds `grid` rows of them, and
    /// `column` counts squares.
    #[inline]
    pub fn mean(&self, rows: &[Pixel], grid: usize, column: usize) -> (Rgb, f32) {
        let width = rows.len() / grid;
        let mut mean = Rgb::BLACK;
        let mut total = 0.0;
        for row in 0..grid {
            for &sample in rows[row * width + column * grid..][..grid]
                .iter()
                .filter(|sample| sample.cover > 0.0)
            {
                let (color, cover) = self.paint(sample);
                total += cover;
                mean = mean.mixed(color, cover / total.max(f32::MIN_POSITIVE));
            }
        }
        (mean, total / (grid * grid) as f32)
    }

    /// The color of a pixel, and its cover.
    #[inline(always)]
    pub fn paint(&self, pixel: Pixel) -> (Rgb, f32) {
        let pixel = if let Tone::Curve(curve) = &self.tone { curve(pixel) } else { pixel };
        (self.color(pixel.ink), pixel.cover)
    }

    #[inline(always)]
    pub fn color(&self, Ink { value, light }: Ink) -> Rgb {
        let color = match self.tone {
            _ if value.is_nan() => self.interior,
            Tone::Indexed => self.colors[(value + 0.5) as usize % self.colors.len()],
            _ => {
                self.colors[(value.clamp(0.0, 1.0) * (self.colors.len() - 1) as f32 + 0.5) as usize]
            }
        };
        let color = color
            .mixed(if light < 1.0 { Rgb::BLACK } else { Rgb::WHITE }, (light - 1.0).abs().min(1.0));
        match (self.legible, color.luma()) {
            (Some((least, _)), luma) if luma < least => brightened(color, least),
            (Some((_, most)), luma) if luma > most => color.mixed(Rgb::BLACK, 1.0 - most / luma),
            _ => color,
        }
    }
}

/// `color` raised to a luma of `least`: by its own strength as far as that goes, which keeps its
/// hue, and then by mixing in white.
fn brightened(color: Rgb, least: f32) -> Rgb {
    let strongest = color.0.into_iter().fold(1e-3, f32::max);
    let gain = (least / color.luma().max(1e-3)).min(strongest.recip());
    let vivid = Rgb(color.0.map(|channel| channel * gain));
    vivid.mixed(Rgb::WHITE, (least - vivid.luma()).max(0.0) / (1.0 - vivid.luma()))
}

/// The places between which a ramp stands out from backgrounds of these brightnesses.
fn visible_part(palette: &Palette, behind: &[f32]) -> (f32, f32) {
    let stands_out = |place: &f32| {
        behind.iter().all(|luma| (palette.at(*place).luma() - luma).abs() >= CONTRAST)
    };
    let mut places = (0..=100u8).map(|percent| f32::from(percent) / 100.0).filter(stands_out);
    match (places.next(), places.next_back()) {
        (Some(from), Some(to)) if palette.usage == Usage::Ramp => (from, to),
        _ => (0.0, 1.0),
    }
}
