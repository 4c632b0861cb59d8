//! The command that draws a scene.

use std::borrow::Cow;

use super::naming;
use crate::scene::{Scene, presets};

/// The `fracterm render` command that draws `scene`, quoted for a POSIX shell.
pub fn reproducing(scene: &Scene) -> String {
    let family = scene.family().name;
    let presets = presets::ALL.iter().map(|preset| (preset.name, preset.scene()));
    let related = presets.filter(|(_, start)| start.family().name == family);
    let starts = related.chain(presets::named(family).map(|start| (family, start)));
    // Prefer the preset that the scene came from, and then the shortest.
    let ranked = starts.map(|(name, start)| {
        let command = command_from(name, &start, scene);
        (start.origin() != scene.origin(), command.len(), command)
    });
    ranked.min().map(|(.., command)| command).unwrap_or_default()
}

/// The command that opens `start` by its `name` and edits it into `scene`.
fn command_from(name: &str, start: &Scene, scene: &Scene) -> String {
    let mut words = Vec::from(["fracterm", "render", name].map(String::from));
    for setting in scene.settings_from(start) {
        words.extend(["--set".into(), setting]);
    }
    words.extend(["-o".into(), naming::unused(&naming::slug(scene.title()), "png")]);
    words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
}

fn quoted(word: &str) -> Cow<'_, str> {
    // An `=` needs no quotes once the command has been named, though shlex gives it some.
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "=.-+_".contains(c));
    if is_plain { word.into() } else { shlex::try_quote(word).unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks that the command for `preset`, changed by `settings`, leads back to that scene.
    fn check_round_trip(preset: &str, settings: &[(&str, &str)]) {
        let mut scene = presets::named(preset).unwrap();
        for (key, value) in settings {
            scene.set(key, value).unwrap();
        }
        let words = shlex::split(&reproducing(&scene)).unwrap();
        let mut rebuilt = presets::named(&words[2]).unwrap();
        for [_, setting] in words.array_windows().filter(|[option, _]| option == "--set") {
            let (key, value) = setting.split_once('=').unwrap();
            rebuilt.set(key, value).unwrap();
        }
        assert_eq!(rebuilt, scene);
    }

    #[test]
    fn text_survives_the_shell() {
        let rules = ("rules", "F -> F[+F]X; X -> |F");
        check_round_trip("koch-snowflake", &[rules, ("title", "it's $HOME"), ("seed", "7")]);
    }

    #[test]
    fn the_view_and_the_style_are_kept() {
        let bounds = ("view.bounds", "-1 0 0 1e-30");
        check_round_trip(
            "mandelbrot",
            &[bounds, ("view.rotation", "30"), ("style.palette", "red, #0f0")],
        );
    }

    #[test]
    fn a_frame_that_the_preset_has_can_be_cleared() {
        check_round_trip("seahorse-valley", &[("view.x", "auto"), ("view.height", "auto")]);
    }
}
