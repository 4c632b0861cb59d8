//! Seeded properties of scenes: whatever is accepted survives saving, and nothing panics.

use std::sync::LazyLock;

use fracterm::Scene;
use proptest::{prelude::*, sample::Index, test_runner::RngSeed};

use crate::lab::Lab;

static PRESETS: LazyLock<Vec<String>> = LazyLock::new(|| Lab::new().presets());

const VALUE: &str = "[0-4]|[0-9]{1,2}|-?[0-9]{0,2}[.,][0-9]{1,25}|-?[1-9]e-?[0-9]{1,3}|pi/[1-9]|auto|true|false|#[0-9a-f]{6}|\
                     magma|none|grid|line|polygon|exact|fractint|deterministic|bands|[FXb+\\[\\]-]{0,9}|F ?(->|=) ?[FX+-]{0,6}|\
                     (-?\\.[1-6] ){6}(;(-?\\.[1-6] ){6})?|\\PC{0,12}|[\"'\\\\\n\t\u{1b}]{1,4}";

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A preset after random edits, of which those that it refuses are dropped.
fn scenes() -> impl Strategy<Value = Scene> {
    (any::<Index>(), prop::collection::vec((any::<Index>(), VALUE), 0..30)).prop_map(
        |(preset, edits)| {
            let mut scene = Scene::open(preset.get(&PRESETS)).unwrap();
            let mut keys =
                ["title", "seed", "view.x", "view.y", "view.height", "view.width", "view.yaw"]
                    .map(String::from)
                    .to_vec();
            for (table, values) in scene.to_toml().parse::<toml::Table>().unwrap() {
                keys.extend(
                    values
                        .as_table()
                        .into_iter()
                        .flat_map(|values| values.keys())
                        .map(|key| format!("{table}.{key}")),
                );
            }
            for (key, value) in edits {
                let mut edited = scene.clone();
                // Values that conflict with each other are refused when the scene is read or drawn.
                let conflicts = |edited: &Scene| {
                    Scene::from_toml(&edited.to_toml()).is_err() && edited.render(1, 1).is_err()
                };
                if edited.set(&keys[key.index(keys.len())], &value).is_ok() && !conflicts(&edited) {
                    scene = edited;
                }
            }
            scene
        },
    )
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn any_scene_survives_toml(scene in scenes()) {
        prop_assert_eq!(Scene::from_toml(&scene.to_toml()), Ok(scene));
    }

    #[test]
    fn no_damage_to_a_scene_file_panics(scene in scenes(), at in any::<Index>(), cut in 0..9usize, insert in VALUE) {
        let mut text: Vec<char> = scene.to_toml().chars().collect();
        let at = at.index(text.len());
        text.splice(at..text.len().min(at + cut), insert.chars());
        if let Err(error) = Scene::from_toml(&String::from_iter(text)) {
            prop_assert!(!error.to_string().contains(char::is_control));
        }
    }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_scene_survives_png_or_is_refused_in_words(scene in scenes()) {
        let lab = Lab::new();
        lab.write("a.toml", scene.to_toml());
        let drawn = lab.output("render a.toml --size 24x16 --samples 1 -o a.png");
        if drawn.status.success() {
            lab.run("render a.toml -o framed.toml");
            prop_assert_eq!(Scene::open(lab.path("a.png")), Scene::open(lab.path("framed.toml")));
        } else {
            prop_assert_eq!(drawn.status.code(), Some(1), "{:?}", drawn);
        }
    }
}
