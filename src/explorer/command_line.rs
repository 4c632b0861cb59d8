//! The command that draws a scene.

use std::borrow::Cow;

use super::naming;
use crate::{
    parameter::Values,
    scene::{Scene, presets},
};

const FRAME_KEYS: [&str; 4] = ["x", "y", "height", "width"];

/// `fracterm render …`, quoted for a POSIX shell.
pub fn reproducing(scene: &Scene) -> String {
    let presets = presets::ALL.iter().map(|preset| (preset.name, preset.scene()));
    let starts = presets.filter(|(_, start)| start.family().name == scene.family().name);
    let starts =
        starts.chain(presets::named(scene.family().name).map(|start| (scene.family().name, start)));
    let commands = starts.map(|(name, start)| {
        let settings =
            differences(&start, scene).into_iter().flat_map(|setting| ["--set".into(), setting]);
        let output = ["-o".into(), naming::unused(&naming::slug(scene.title()), "png")];
        let words: Vec<String> = ["fracterm", "render", name]
            .map(String::from)
            .into_iter()
            .chain(settings)
            .chain(output)
            .collect();
        let command = words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ");
        (start.description() != scene.description(), command.len(), command)
    });
    // From the preset that it came from, if that can be told, and else the shortest.
    commands.min().map(|(.., command)| command).unwrap_or_default()
}

/// The `KEY=VALUE` settings that turn `start` into `scene`.
fn differences(start: &Scene, scene: &Scene) -> Vec<String> {
    let changed = |prefix: &str, from: &Values, to: &Values| -> Vec<String> {
        let pairs = from.iter().zip(to.iter()).filter(|((_, old), (_, new))| old != new);
        pairs.map(|(_, (parameter, value))| format!("{prefix}{}={value}", parameter.key)).collect()
    };
    let mut settings = changed("", start.parameters(), scene.parameters());
    settings.extend((start.seed() != scene.seed()).then(|| format!("seed={}", scene.seed())));
    settings.extend(changed("style.", start.style_values(), scene.style_values()));
    settings.extend((start.title() != scene.title()).then(|| format!("title={}", scene.title())));

    let (from, to) = (start.view_values(), scene.view_values());
    // Setting the height drops the width, so the frame is given whole or not at all.
    if (&start.view.x, &start.view.y, start.view.height, start.view.width)
        != (&scene.view.x, &scene.view.y, scene.view.height, scene.view.width)
    {
        for key in FRAME_KEYS {
            match to.iter().find(|(given, _)| *given == key) {
                Some((_, value)) => settings.push(format!("view.{key}={value}")),
                None if from.iter().any(|(given, _)| *given == key) => {
                    settings.push(format!("view.{key}=auto"));
                }
                None => {}
            }
        }
    }
    let angles = to.iter().filter(|entry| !FRAME_KEYS.contains(&entry.0) && !from.contains(entry));
    settings.extend(angles.map(|(key, value)| format!("view.{key}={value}")));
    settings
}

fn quoted(word: &str) -> Cow<'_, str> {
    // An `=` needs no quotes once the command has been named, though shlex gives it some.
    let is_plain = word.chars().all(|c| c.is_ascii_alphanumeric() || "=.-+_".contains(c));
    if is_plain { word.into() } else { shlex::try_quote(word).unwrap_or_default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_command_leads_back_to_the_scene() {
        for (preset, settings) in [
            (
                "koch-snowflake",
                &[("rules", "F -> F[+F]X; X -> |F"), ("title", "it's $HOME"), ("seed", "7")][..],
            ),
            (
                "mandelbrot",
                &[
                    ("view.bounds", "-1 0 0 1e-30"),
                    ("view.rotation", "30"),
                    ("style.palette", "red, #0f0"),
                ],
            ),
            ("seahorse-valley", &[("view.x", "auto"), ("view.height", "auto")]),
        ] {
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
    }
}
