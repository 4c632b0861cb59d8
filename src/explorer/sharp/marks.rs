//! The marks and the inset of an overlay, drawn into real pixels.

use image::{Pixel, Rgba, RgbaImage, imageops};
use ratatui::layout::Size;

use crate::{
    error::Result,
    explorer::overlay::{Inset, MarkShape, Overlay, OverlayMark, Role},
    geometry::{Point, point},
    job::Job,
    terminal::{
        capabilities::Capabilities,
        color::{Rgb8, Shade},
        graphics::canvas::{Canvas, CanvasRequest},
    },
};

/// Half the width of a line, and the radius of a dot, as shares of a cell's width.
const LINE_RADIUS: f64 = 0.1;
const DOT_RADIUS: f64 = 0.25;
/// The width in pixels of the contrasting edge that sets a mark off from any picture.
const EDGE: f64 = 1.0;
const FRAME: Rgba<u8> = Rgba([138, 138, 138, 255]);

/// An inset in real pixels, with a frame around it.
pub struct InsetPicture {
    inset: Inset,
    pixels: RgbaImage,
}

impl InsetPicture {
    /// Renders `inset` as finely as the `canvas` that it will lie on.
    pub fn render(
        inset: &Inset,
        canvas: &Canvas,
        capabilities: &Capabilities,
        job: &Job,
    ) -> Result<Self> {
        let extent = in_pixels(inset.place.max - inset.place.min, &canvas.pixels);
        let count = |pixels: f64, cell: u16| (pixels / f64::from(cell)).round().max(1.0) as u16;
        let cell = canvas.cell;
        let cells = Size::new(count(extent.re, cell.width), count(extent.im, cell.height));
        let request = CanvasRequest { cells, cell, growth: 1.0 };
        let mut pixels = Canvas::render(&inset.scene, request, capabilities, None, job)?.pixels;
        let (width, height) = pixels.dimensions();
        for (x, y, pixel) in pixels.enumerate_pixels_mut() {
            if x == 0 || y == 0 || x == width - 1 || y == height - 1 {
                *pixel = FRAME;
            }
        }
        Ok(Self { inset: inset.clone(), pixels })
    }

    pub fn is_of(&self, inset: &Inset) -> bool {
        self.inset == *inset
    }
}

/// Every color that a mark may have, if `overlay` has anything to draw. The list is the same
/// whichever marks there are, so that one can come or go without changing the picture's colors.
pub fn colors(overlay: &Overlay) -> Vec<Rgb8> {
    if *overlay == Overlay::default() {
        return Vec::new();
    }
    let roles = [Role::Crosshair, Role::ZoomBox, Role::Orbit, Role::Map, Role::CurrentMap];
    roles.into_iter().flat_map(|role| [role.color(false), role.color(true)]).collect()
}

/// The pixels of `canvas` with `marks` and `inset` over them.
pub fn draw(
    canvas: &Canvas,
    marks: &[OverlayMark],
    inset: Option<&InsetPicture>,
    background: Rgb8,
) -> RgbaImage {
    let mut pixels = canvas.pixels.clone();
    let is_on_light = is_light(&pixels, background);
    let edge = if is_on_light { [u8::MAX; 3] } else { [0; 3] };
    for mark in marks {
        let (segments, radius): (Vec<[Point; 2]>, f64) = match &mark.shape {
            MarkShape::Polyline(points) => {
                (points.windows(2).map(|pair| [pair[0], pair[1]]).collect(), LINE_RADIUS)
            }
            MarkShape::Dots(points) => (points.iter().map(|&dot| [dot; 2]).collect(), DOT_RADIUS),
        };
        let radius = radius * f64::from(canvas.cell.width);
        for (color, radius) in [(edge, radius + EDGE), (mark.role.color(is_on_light), radius)] {
            for segment in &segments {
                stroke(segment.map(|end| in_pixels(end, &pixels)), radius, color, &mut pixels);
            }
        }
    }
    if let Some(InsetPicture { inset, pixels: small }) = inset {
        let corner = in_pixels(inset.place.min, &pixels);
        imageops::replace(&mut pixels, small, corner.re.round() as i64, corner.im.round() as i64);
    }
    pixels
}

fn in_pixels(fraction: Point, pixels: &RgbaImage) -> Point {
    point(fraction.re * f64::from(pixels.width()), fraction.im * f64::from(pixels.height()))
}

/// Whether most of the picture is light, going by a sample of its pixels.
fn is_light(pixels: &RgbaImage, background: Rgb8) -> bool {
    let sample = || pixels.pixels().step_by(pixels.pixels().len() / 97 + 1);
    let seen = |pixel: &Rgba<u8>| if pixel[3] < 128 { background } else { pixel.to_rgb().0 };
    2 * sample().filter(|pixel| Shade::of(seen(pixel)) == Shade::Light).count() > sample().count()
}

/// Paints everything within `radius` of a segment, with a smooth edge.
fn stroke([from, to]: [Point; 2], radius: f64, [red, green, blue]: Rgb8, pixels: &mut RgbaImage) {
    let along = to - from;
    let distance = |at: Point| {
        let share = ((at - from) * along.conj()).re / along.norm_sqr().max(f64::MIN_POSITIVE);
        (at - from - along * share.clamp(0.0, 1.0)).norm()
    };
    let reach = radius + 1.0;
    let span = |a: f64, b: f64, limit: u32| {
        (a.min(b) - reach) as u32..((a.max(b) + reach + 1.0) as u32).min(limit)
    };
    for y in span(from.im, to.im, pixels.height()) {
        let mut columns = span(from.re, to.re, pixels.width());
        while let Some(x) = columns.next() {
            let outside = distance(point(f64::from(x) + 0.5, f64::from(y) + 0.5)) - radius;
            if outside < 0.5 {
                let cover = (0.5 - outside).min(1.0);
                let pixel = pixels.get_pixel_mut(x, y);
                let was_opaque = pixel[3] == u8::MAX;
                pixel.blend(&Rgba([red, green, blue, (255.0 * cover) as u8]));
                if was_opaque {
                    // Blending may round the cover down.
                    pixel[3] = u8::MAX;
                }
            } else {
                // No pixel nearer than this can be reached by the segment.
                columns.start += (outside - 0.5) as u32;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stroke_covers_its_width_along_its_whole_length_and_no_more() {
        let mut pixels = RgbaImage::new(100, 100);
        stroke([point(10.0, 90.0), point(70.0, 10.0)], 2.0, [255; 3], &mut pixels);
        let area: f64 = pixels.pixels().map(|pixel| f64::from(pixel[3]) / 255.0).sum();
        let expected = 100.0 * 4.0 + std::f64::consts::PI * 4.0;
        assert!((area - expected).abs() < 6.0, "{area}");
    }
}
