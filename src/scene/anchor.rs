//! Keeping a field's look while its view moves.
//!
//! Some figures fit their colors and their `auto` detail to the frame. If that followed every pan,
//! the whole picture would flicker. So a pan leaves an anchor in the scene: the frame that the look
//! is still fitted to. Whatever then draws the scene, at whatever size, draws it alike.

use super::Scene;
use crate::geometry::{Frame, Viewport};

impl Scene {
    pub(crate) fn fits_look_to_frame(&self) -> bool {
        self.facts().is_ok_and(|facts| facts.fits_look_to_frame)
    }

    /// Changes the frame from `from` to `to`, and keeps the look.
    pub(crate) fn reframe(&mut self, from: Frame, to: Frame) {
        if self.fits_look_to_frame() {
            let anchor = self.view.anchor.take().unwrap_or(from);
            self.view.anchor = (anchor != to).then_some(anchor);
        }
        self.view.set_frame(to);
    }

    /// Moves the view from the frame `from` to that of `viewport`. A pan keeps the look until it
    /// has gone a whole picture from the anchor; a zoom fits it afresh.
    pub(crate) fn move_view(&mut self, from: Frame, viewport: &Viewport) {
        let anchor = self.view.anchor.clone().unwrap_or(from.clone());
        let anchored = Viewport { frame: anchor, ..viewport.clone() };
        let away = anchored.onto(viewport).apply(anchored.middle()) - viewport.middle();
        let is_near = away.re.abs() < viewport.size.width as f64
            && away.im.abs() < viewport.size.height as f64;
        if is_near && from.height == viewport.frame.height {
            self.reframe(from, viewport.frame.clone());
        } else {
            self.view.anchor = None;
            self.view.set_frame(viewport.frame.clone());
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        geometry::{Size, point},
        job::Job,
        scene::{Scene, presets},
    };

    fn moved(scene: &mut Scene, right: f64, zoom: f64) {
        let mut viewport = scene.viewport(Size::new(40, 40), 1.0, &Job::default()).unwrap();
        let from = viewport.frame.clone();
        viewport.pan(point(right, 0.0));
        viewport.zoom(zoom, viewport.middle());
        scene.move_view(from, &viewport);
    }

    #[test]
    fn the_anchor_lasts_through_small_pans_and_in_the_scene_file() {
        let start = presets::named("seahorse-valley").unwrap();
        let mut scene = start.clone();
        for _ in 0..3 {
            moved(&mut scene, 10.0, 1.0);
        }
        assert_eq!(scene.view.anchor, start.view.frame());
        assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
        for (right, zoom) in [(11.0, 1.0), (0.0, 2.0)] {
            let mut farther = scene.clone();
            moved(&mut farther, right, zoom);
            assert_eq!(farther.view.anchor, None);
        }
        let mut typed = scene.clone();
        typed.set("view.x", "0").unwrap();
        assert_eq!(typed.view.anchor, None);
        moved(&mut scene, -30.0, 1.0);
        assert_eq!(scene, start);
    }
}
