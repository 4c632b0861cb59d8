//! The `--set` options that turn one scene into another.

use super::{Scene, view::FRAME_KEYS};
use crate::parameter::{Value, Values};

impl Scene {
    /// The `KEY=VALUE` settings that turn `start`, a scene of the same family, into this one.
    pub(crate) fn settings_from(&self, start: &Self) -> Vec<String> {
        let mut settings = changed_values("", &start.parameters, &self.parameters);
        if start.seed != self.seed {
            settings.push(format!("seed={}", self.seed));
        }
        settings.extend(changed_values("style.", &start.style, &self.style));
        if start.title != self.title {
            settings.push(format!("title={}", self.title));
        }
        settings.extend(changed_view(start, self));
        settings
    }
}

fn changed_values(prefix: &str, from: &Values, to: &Values) -> Vec<String> {
    let pairs = from.iter().zip(to.iter()).filter(|((_, old), (_, new))| old != new);
    pairs.map(|(_, (parameter, value))| format!("{prefix}{}={value}", parameter.key)).collect()
}

fn changed_view(start: &Scene, scene: &Scene) -> Vec<String> {
    let from = start.view_values();
    let to = scene.view_values();
    let mut settings = Vec::new();
    // Setting the height drops the width, so the frame is given whole or not at all.
    let is_reframed = (&start.view.x, &start.view.y, start.view.height, start.view.width)
        != (&scene.view.x, &scene.view.y, scene.view.height, scene.view.width);
    if is_reframed {
        for key in FRAME_KEYS {
            let has_key = |(given, _): &&(&str, Value)| *given == key;
            match (from.iter().find(has_key), to.iter().find(has_key)) {
                (_, Some((_, value))) => settings.push(format!("view.{key}={value}")),
                (Some(_), None) => settings.push(format!("view.{key}=auto")),
                (None, None) => {}
            }
        }
    }
    // A new frame drops the anchor too.
    let is_due =
        |entry: &&(&str, Value)| !from.contains(entry) || is_reframed && entry.0 == "anchor";
    let others = to.iter().filter(|entry| !FRAME_KEYS.contains(&entry.0)).filter(is_due);
    settings.extend(others.map(|(key, value)| format!("view.{key}={value}")));
    settings
}
