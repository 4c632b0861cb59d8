//! Coloring: from inks to colors, through a table made once from the style.

use super::Medium;
use crate::{
    figure::{Ink, Pixel, Tone},
    scene::{Background, Palette, Rgb, Rgba, Style, Usage},
};

/// The shades that a palette is cut into, each time that it is crossed.
const STEPS: usize = 2048;
/// How far in brightness a ramp must be from the background to be used for lines.
const CONTRAST: f32 = 0.36;
/// An interior of a greater brightness is shaded toward black, and any other toward white.
const PALE: f32 = 0.6;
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
    colors: Vec<Rgba>,
    lookup: Lookup,
    tone: Tone,
    interior: Rgba,
    /// On a terminal this is opaque, or else transparent for the terminal's own color.
    pub background: Rgba,
    /// The range of brightness that is legible on the terminal's own background.
    legible: Option<(f32, f32)>,
}

/// How the value of an ink picks one of a painter's colors.
#[derive(Clone, Copy)]
enum Lookup {
    /// The value is the number of a color, wrapping round.
    Numbered,
    /// The value runs from 0 to 1, and stops at both ends.
    Once,
    /// Past 1 the value runs back through the colors, and past 2 forward again.
    ThereAndBack,
    /// The colors make a circle, which the value goes round `density` times from 0 to 1.
    Round { density: f32, offset: f32 },
}

#[expect(clippy::inline_always, reason = "a call for each sample costs as much as its color")]
impl Painter {
    pub fn new(style: &Style, tone: Tone, medium: Medium, backdrop: Backdrop) -> Self {
        let is_paper = medium == Medium::Field || style.palette.usage == Usage::Print;
        let background = match style.background {
            _ if backdrop == Backdrop::File => style.file_background(),
            Background::Color(color) if color.alpha > 0.0 => color.on(Rgb::WHITE).with_alpha(1.0),
            _ if is_paper => Rgb::WHITE.with_alpha(1.0),
            _ => Rgba::TRANSPARENT,
        };
        // Dots light only a fraction of their cells, so they must be bright. Solids need their shadows.
        let is_dotted = matches!(medium, Medium::Lines | Medium::Points);
        let paper = background.on(Rgb::WHITE);
        let (behind, legible) = match backdrop {
            Backdrop::DarkTerminal if !background.is_opaque() => {
                (vec![0.05], Some((if is_dotted { 0.6 } else { 0.16 }, 1.0)))
            }
            Backdrop::LightTerminal if !background.is_opaque() => (vec![1.0], Some((0.0, 0.6))),
            Backdrop::UnknownTerminal if !background.is_opaque() => {
                (vec![0.05, 1.0], Some((if is_dotted { 0.48 } else { 0.2 }, 0.65)))
            }
            _ => (vec![paper.luma()], None),
        };
        let palette = &style.palette;
        let (colors, lookup) = match medium {
            Medium::Field => color_table(palette, &tone, (0.0, 1.0)),
            _ if palette.usage == Usage::Print => {
                (vec![paper.opposite().with_alpha(1.0)], Lookup::Once)
            }
            _ => color_table(palette, &tone, visible_part(palette, &behind)),
        };
        Self { colors, lookup, tone, interior: style.interior, background, legible }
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
        let Rgba { rgb, alpha } = self.color(pixel.ink);
        (rgb, pixel.cover * alpha)
    }

    #[inline(always)]
    pub fn color(&self, Ink { value, light }: Ink) -> Rgba {
        let Rgba { rgb, alpha } =
            if value.is_nan() { self.interior } else { self.colors[self.index(value)] };
        // Light would not show on a pale interior, so there it darkens.
        let is_darkened = light < 1.0 || value.is_nan() && rgb.luma() > PALE;
        let toward = if is_darkened { Rgb::BLACK } else { Rgb::WHITE };
        let color = rgb.mixed(toward, (light - 1.0).abs().min(1.0));
        let color = match (self.legible, color.luma()) {
            (Some((least, _)), luma) if luma < least => brightened(color, least),
            (Some((_, most)), luma) if luma > most => color.mixed(Rgb::BLACK, 1.0 - most / luma),
            _ => color,
        };
        color.with_alpha(alpha)
    }

    #[inline(always)]
    fn index(&self, value: f32) -> usize {
        let count = self.colors.len();
        let nearest = |place: f32| (place.clamp(0.0, 1.0) * (count - 1) as f32 + 0.5) as usize;
        match self.lookup {
            Lookup::Numbered => (value + 0.5) as usize % count,
            Lookup::Once => nearest(value),
            Lookup::ThereAndBack => nearest(there_and_back(value)),
            Lookup::Round { density, offset } => {
                ((value * density + offset) * STEPS as f32 + 0.5) as usize % STEPS
            }
        }
    }
}

/// The colors that inks of this tone pick from, within a part of the palette.
fn color_table(palette: &Palette, tone: &Tone, (from, to): (f32, f32)) -> (Vec<Rgba>, Lookup) {
    let &Palette { density, offset, usage, .. } = palette;
    let along = |place: f32| palette.at(from + (to - from) * place);
    match tone {
        Tone::Indexed if usage == Usage::List => (palette.colors().collect(), Lookup::Numbered),
        Tone::Indexed if palette.is_cyclic() => {
            let mut bands = palette
                .round_trip((2.0 * BANDS as f32 / density).round().max(2.0) as usize, (from, to));
            let shift = (offset * bands.len() as f32) as usize % bands.len();
            bands.rotate_left(shift);
            (bands, Lookup::Numbered)
        }
        Tone::Indexed => {
            let bands =
                (0..2 * BANDS).map(|band| along(1.0 - band.abs_diff(BANDS) as f32 / BANDS as f32));
            (bands.collect(), Lookup::Numbered)
        }
        _ if palette.is_cyclic() => {
            (palette.round_trip(STEPS, (from, to)), Lookup::Round { density, offset })
        }
        _ => {
            let steps = STEPS * density.ceil() as usize;
            let colors = (0..steps).map(|step| along(step as f32 / (steps - 1) as f32)).collect();
            (colors, if let Tone::Curve(_) = tone { Lookup::ThereAndBack } else { Lookup::Once })
        }
    }
}

/// The place from 0 to 1 that is reached by going `distance` back and forth between them.
#[inline]
pub fn there_and_back(distance: f32) -> f32 {
    let trips = (distance / 2.0) as i32 as f32;
    1.0 - (distance - 2.0 * trips - 1.0).abs()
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
        behind.iter().all(|luma| (palette.at(*place).rgb.luma() - luma).abs() >= CONTRAST)
    };
    let mut places = (0..=100u8).map(|percent| f32::from(percent) / 100.0).filter(stands_out);
    match (places.next(), places.next_back()) {
        (Some(from), Some(to)) if palette.usage == Usage::Ramp => (from, to),
        _ => (0.0, 1.0),
    }
}
