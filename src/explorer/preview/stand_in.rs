//! A view put together from pictures of other views, until its own arrives.

use std::sync::Arc;

use image::{Rgba, RgbaImage};

use super::drafts::RenderedPicture;
use crate::{
    explorer::document::same_figure,
    geometry::{Viewport, point},
    render::Picture,
    scene::Scene,
    terminal::cells::ColoredPicture,
};

/// The pictures worth showing for `scene`, the most detailed first.
pub fn layers<'a>(
    scene: &Scene,
    viewport: &Viewport,
    finished: Option<&'a RenderedPicture>,
    draft: Option<&'a RenderedPicture>,
) -> Vec<&'a Arc<Picture>> {
    let is_useful = |old: &&RenderedPicture| {
        let is_outdone = draft.is_some() && !same_figure(&old.scene, scene);
        old.is_version_of(scene) && !is_outdone
    };
    let mut layers: Vec<_> =
        finished.filter(is_useful).into_iter().chain(draft).map(|drawn| &drawn.picture).collect();
    let coarseness =
        |picture: &Picture| (picture.viewport.pixel() / viewport.pixel()).log10().max(0.0);
    layers.sort_by(|a, b| coarseness(a).total_cmp(&coarseness(b)));
    layers
}

/// Each pixel of `viewport` from the first layer that reaches it.
pub fn compose(
    mut layers: Vec<(ColoredPicture, Viewport)>,
    viewport: &Viewport,
) -> Option<ColoredPicture> {
    if layers.first()?.1 == *viewport {
        return Some(layers.swap_remove(0).0);
    }
    let maps: Vec<_> =
        layers.iter().map(|(colored, own)| (&colored.pixels, viewport.onto(own))).collect();
    let pixels =
        RgbaImage::from_fn(viewport.size.width as u32, viewport.size.height as u32, |x, y| {
            let center = point(f64::from(x) + 0.5, f64::from(y) + 0.5);
            let found = maps.iter().find_map(|(pixels, onto)| {
                let at = Some(onto.apply(center)).filter(|at| at.re >= 0.0 && at.im >= 0.0)?;
                pixels.get_pixel_checked(at.re as u32, at.im as u32)
            });
            found.copied().unwrap_or(Rgba([0; 4]))
        });
    Some(ColoredPicture { pixels, ..layers.swap_remove(0).0 })
}
