//! A scene's picture as a terminal needs it, for the explorer and `show` alike.

use image::RgbaImage;
use ratatui::layout::Size as Cells;

use super::{
    capabilities::Capabilities,
    cells::{Artwork, Mosaic, Texture},
    color::{Rgb, Shade},
};
use crate::{
    geometry::Size,
    render::{Backdrop, Medium, Picture, Request, Stroke},
    scene::Style,
};

/// A point's pixel is shown if it has this share of the coverage of its densest neighbour.
const DENSE_ENOUGH: f32 = 0.9;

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
pub fn request(mosaic: Mosaic, medium: Medium, cells: Cells) -> Request {
    let (width, height) = mosaic.pixels_in(cells);
    Request {
        size: Size::new(width as usize, height as usize),
        pixel_aspect: mosaic.pixel_aspect().recip(),
        // Smooth points carry their density as coverage, which `thin_out` needs.
        stroke: if medium == Medium::Points { Stroke::Smooth } else { Stroke::Hairline },
        growth: 1.0,
    }
}

/// `picture` coloured for this terminal.
pub fn artwork(picture: &Picture, style: &Style, capabilities: &Capabilities) -> Artwork {
    let backdrop = match capabilities.shade.value {
        Shade::Dark => Backdrop::DarkTerminal,
        Shade::Light => Backdrop::LightTerminal,
        Shade::Unknown => Backdrop::UnknownTerminal,
    };
    let painted = picture.paint(style, backdrop);
    let mut artwork = Artwork {
        pixels: painted.image,
        background: painted.background,
        texture: picture.medium.into(),
    };
    match (picture.medium, artwork.background) {
        (Medium::Points, _) => thin_out(&mut artwork.pixels),
        (Medium::Field, Some(behind)) => {
            flatten(&mut artwork.pixels, behind);
            artwork.background = None;
        }
        _ => {}
    }
    artwork
}

/// At a terminal's resolution nearly every pixel of a fern is hit. Dropping those that are sparse
/// beside their neighbours opens the gaps again, and keeps a thin stem or a lone point.
fn thin_out(pixels: &mut RgbaImage) {
    let before = pixels.clone();
    let cover = |x, y| before.get_pixel_checked(x, y).map_or(0.0, |pixel| f32::from(pixel[3]));
    for (x, y, pixel) in pixels.enumerate_pixels_mut() {
        let around = [(x.wrapping_sub(1), y), (x + 1, y), (x, y.wrapping_sub(1)), (x, y + 1)];
        let is_kept = around.iter().all(|&(a, b)| cover(x, y) > DENSE_ENOUGH * cover(a, b));
        pixel[3] = if is_kept { u8::MAX } else { 0 };
    }
}

/// Lays `pixels` on an opaque background.
pub(super) fn flatten(pixels: &mut RgbaImage, behind: Rgb) {
    for pixel in pixels.pixels_mut() {
        let cover = u16::from(std::mem::replace(&mut pixel[3], u8::MAX));
        for (channel, behind) in pixel.0.iter_mut().zip(behind) {
            *channel =
                ((u16::from(*channel) * cover + u16::from(behind) * (255 - cover)) / 255) as u8;
        }
    }
}
