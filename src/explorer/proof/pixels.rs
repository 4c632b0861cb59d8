//! A proof in real pixels, with its caption lettered as the file's will be.

use std::time::Instant;

use image::{Rgba, RgbaImage, imageops};

use super::{Proof, square_at};
use crate::{
    error::Result,
    files::caption::Lettering,
    geometry::Size,
    job::Job,
    render::Picture,
    scene,
    terminal::graphics::canvas::{self, Canvas, CanvasRequest},
};

/// The line around the page, which shows on a dark terminal and on a light one.
const BORDER: Rgba<u8> = Rgba([138, 138, 138, 255]);

impl Proof {
    /// The page in the middle of a canvas, on the rest of which the terminal's background shows.
    pub fn canvas(
        &self,
        wanted: CanvasRequest,
        previous: Option<&Picture>,
        job: &Job,
    ) -> Result<Canvas> {
        let started = Instant::now();
        let (cell, mut request) = wanted.in_pixels();
        let mut pixels = RgbaImage::new(request.size.width as u32, request.size.height as u32);
        let margin = u32::from(cell.width);
        let room = |side: u32| f64::from(side.saturating_sub(margin).max(1));
        let scale =
            self.scale_to_fit(self.layout.size(), room(pixels.width()), room(pixels.height()));
        let scaled = |length: usize| (length as f64 * scale).round().max(1.0) as usize;
        request.size = Size::new(scaled(self.kept().width), scaled(self.kept().height));
        let (picture, mut figure) = self.draw_figure(request, previous, job)?;
        canvas::strengthen_lines(&mut figure, &picture, &self.scene.style());

        let strip = self.layout.caption.strip;
        let strip_height = if strip.height == 0 { 0 } else { scaled(strip.height) as u32 };
        let papers = self.papers();
        let mut page =
            RgbaImage::from_fn(figure.width(), figure.height() + strip_height, |x, y| {
                // In pixels the squares are half as large as in cells.
                let square = square_at(2 * x / margin, y / margin);
                let [red, green, blue] = papers[square];
                Rgba([red, green, blue, u8::MAX])
            });
        imageops::overlay(&mut page, &figure, 0, 0);
        if strip_height > 0 {
            let letters = self.letters(figure.width(), scale);
            imageops::overlay(&mut page, &letters, 0, figure.height().into());
        }
        // Blending rounds down, and the terminal must not show through the page.
        page.pixels_mut().for_each(|pixel| pixel[3] = u8::MAX);

        let mut bordered = RgbaImage::from_pixel(page.width() + 2, page.height() + 2, BORDER);
        imageops::replace(&mut bordered, &page, 1, 1);
        let centering = |room: u32, side: u32| (i64::from(room) - i64::from(side)) / 2;
        let left = centering(pixels.width(), bordered.width());
        let top = centering(pixels.height(), bordered.height());
        imageops::replace(&mut pixels, &bordered, left, top);
        Ok(Canvas { pixels, cell, picture, took: started.elapsed() })
    }

    /// The caption's strip at `scale`, with nothing behind its letters.
    fn letters(&self, width: u32, scale: f64) -> RgbaImage {
        let mut caption = self.layout.caption.clone();
        caption.strip = caption.strip.scaled(scale);
        // The letters are drawn for their cover alone, and then get the color that suits the paper.
        let background = self.scene.style().file_background();
        let mut letters = caption.draw(width as usize, scene::Rgba::TRANSPARENT);
        let ink = Lettering::color(background).to_bytes();
        for pixel in letters.pixels_mut() {
            pixel.0[..3].copy_from_slice(&ink);
        }
        letters
    }
}
