//! Comparing pictures by their ink: how far each pixel is from the background.
//!
//! A curve or a dust covers so few pixels that, counted over the whole picture, leaving it out
//! altogether is a small difference. Counted against the ink, it is a difference of 1.

use fracterm::Scene;
use image::{Rgba, RgbaImage};

/// The scene as `fracterm render` draws it.
pub fn draw(scene: &Scene, width: u32, height: u32) -> RgbaImage {
    let picture = scene.render(width, height).unwrap();
    RgbaImage::from_raw(width, height, picture.rgba().into()).unwrap()
}

/// The scene with a seed that no preset or frozen file has.
pub fn reseeded(scene: &Scene) -> Scene {
    let mut other = scene.clone();
    other.set("seed", "424242").unwrap();
    other
}

/// Pictures with nothing on them: a white one, and one of `picture`'s background.
pub fn blanks(picture: &RgbaImage) -> [RgbaImage; 2] {
    [Rgba([255; 4]), background(picture)]
        .map(|color| RgbaImage::from_pixel(picture.width(), picture.height(), color))
}

/// How much two pictures differ, as a share of the ink of the expected one.
pub fn difference(expected: &RgbaImage, found: &RgbaImage) -> f64 {
    let [expected, found] = [expected, found].map(|picture| ink(picture, background(expected)));
    assert_eq!(expected.len(), found.len());
    let changed: f64 = expected.iter().zip(&found).map(|(a, b)| (a - b).abs()).sum();
    let total: f64 = expected.iter().map(|amount| amount.abs()).sum();
    changed / total
}

/// The median of each channel: the paper of a drawing, or the middle tone of a field.
fn background(picture: &RgbaImage) -> Rgba<u8> {
    Rgba(std::array::from_fn(|channel| {
        let mut levels: Vec<u8> = picture.pixels().map(|pixel| pixel[channel]).collect();
        levels.sort_unstable();
        levels[levels.len() / 2]
    }))
}

fn ink(picture: &RgbaImage, background: Rgba<u8>) -> Vec<f64> {
    let channels = picture.iter().zip(background.0.iter().cycle());
    channels.map(|(&level, &paper)| f64::from(level) - f64::from(paper)).collect()
}
