//! A scene's picture as a terminal needs it, for the explorer and `show` alike.

use image::RgbaImage;
use ratatui::layout::Size as Cells;

use super::{
    capabilities::Capabilities,
    cells::{CellEncoder, ColoredPicture, Texture},
    color::{Rgb8, Shade},
};
use crate::{
    geometry::Size,
    render::{Backdrop, Medium, Picture, Request, Stroke},
    scene::Style,
};

/// A preview is made of about this many samples, unless it is very large or very small.
const MAX_SAMPLES: f64 = 5e5;

impl From<Medium> for Texture {
    fn from(medium: Medium) -> Self {
        match medium {
            Medium::Lines | Medium::Points => Self::Marks,
            Medium::Solid => Self::Areas,
            Medium::Field => Self::Tones,
        }
    }
}

/// The request for a picture that fills `cells`.
pub fn request(encoder: CellEncoder, cells: Cells) -> Request {
    let (width, height) = encoder.pixels_in(cells);
    Request {
        size: Size::new(width as usize, height as usize),
        pixel_aspect: encoder.pixel_aspect().recip(),
        stroke: Stroke::Hairline,
        growth: 1.0,
        grid: ((MAX_SAMPLES / f64::from(width * height)).sqrt() as usize).clamp(2, 8),
    }
}

/// What a picture on this terminal is seen against.
pub fn backdrop(capabilities: &Capabilities) -> Backdrop {
    match capabilities.shade.value {
        Shade::Dark => Backdrop::DarkTerminal,
        Shade::Light => Backdrop::LightTerminal,
        Shade::Unknown => Backdrop::UnknownTerminal,
    }
}

/// `picture` colored for this terminal.
pub fn colored(picture: &Picture, style: &Style, capabilities: &Capabilities) -> ColoredPicture {
    let painted = picture.paint(style, backdrop(capabilities));
    let mut colored = ColoredPicture {
        pixels: painted.image,
        background: painted.background,
        texture: picture.medium.into(),
    };
    if picture.medium == Medium::Field
        && let Some(behind) = colored.background.take()
    {
        flatten(&mut colored.pixels, behind);
    }
    colored
}

/// Lays `pixels` on an opaque background.
pub fn flatten(pixels: &mut RgbaImage, behind: Rgb8) {
    for pixel in pixels.pixels_mut() {
        let cover = u16::from(pixel[3]);
        pixel[3] = u8::MAX;
        for (channel, behind) in pixel.0.iter_mut().zip(behind) {
            *channel =
                ((u16::from(*channel) * cover + u16::from(behind) * (255 - cover)) / 255) as u8;
        }
    }
}
