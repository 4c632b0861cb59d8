//! Telling a preset that has been edited from one that is as its title and description say.
//!
//! Nothing is recorded in the scene: it is compared with the preset whose description it carries.
//! So the answer is the same in the explorer, under `--set` and for a file that was written earlier.

use super::{Scene, presets};

impl Scene {
    /// The preset that this scene was made from, if any.
    pub(crate) fn origin(&self) -> Option<&'static Self> {
        if self.description.is_empty() {
            return None;
        }
        presets::scenes().iter().find(|preset| {
            preset.description == self.description && preset.family.name == self.family.name
        })
    }

    /// The title, with a mark if it is that of a preset which the scene no longer shows.
    pub(crate) fn marked_title(&self) -> String {
        match self.origin() {
            Some(preset) if preset.title == self.title && self.is_edited() => {
                format!("{} (edited)", self.title)
            }
            _ => self.title.clone(),
        }
    }

    /// Whether it was made from a preset and now shows something else. Another depth, seed or style
    /// shows the same thing still.
    pub(super) fn is_edited(&self) -> bool {
        let Some(preset) = self.origin() else { return false };
        let is_other_figure = self.parameters.iter().any(|(parameter, value)| {
            // Stored copies of a preset are not edited for having an older look.
            let is_of_figure = !parameter.picks_stage && parameter.in_new_scenes.is_none();
            let is_outdated = parameter.former_default == Some(&value.to_string());
            is_of_figure
                && !is_outdated
                && preset.parameters.get(parameter) != value
                && self.parameters.has_effect(parameter)
        });
        is_other_figure || self.has_left_the_place_of(preset)
    }

    /// Whether `preset` is named for a place, and this scene's center lies far from it.
    fn has_left_the_place_of(&self, preset: &Self) -> bool {
        let Some(place) = preset.view.frame() else { return false };
        let Some(frame) = self.view.frame() else { return true };
        let reach = place.height.max(frame.height);
        let offsets = [&frame.x - &place.x, &frame.y - &place.y];
        offsets.iter().any(|offset| (offset.to_wide() / reach).to_f64().abs() > 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn edited(preset: &str, key: &str, value: &str) -> Scene {
        let mut scene = presets::named(preset).unwrap();
        scene.set(key, value).unwrap();
        scene
    }

    #[test]
    fn another_figure_is_marked_and_loses_the_description() {
        let bent = edited("koch-snowflake", "angle", "80");
        for scene in [&bent, &Scene::from_toml(&bent.to_toml()).unwrap()] {
            assert_eq!(scene.marked_title(), "Koch snowflake (edited)");
            assert_eq!(scene.description(), scene.family.summary);
        }
        assert!(edited("seahorse-valley", "view.x", "0.3").is_edited());
    }

    #[test]
    fn the_same_figure_keeps_its_words() {
        assert!(presets::scenes().iter().all(|preset| !preset.is_edited()));
        for (key, value) in
            [("depth", "2"), ("style.palette", "forest"), ("view.x", "9"), ("dialect", "textbook")]
        {
            assert!(!edited("koch-snowflake", key, value).is_edited());
        }
        assert!(!edited("seahorse-valley", "view.height", "1e-20").is_edited());
    }

    #[test]
    fn the_words_of_the_user_are_left_alone() {
        let mut scene = edited("koch-snowflake", "angle", "80");
        scene.set_title("Mine");
        assert_eq!(scene.marked_title(), "Mine");
        scene.set("description", "Sharper.").unwrap();
        assert_eq!(scene.description(), "Sharper.");
    }
}
