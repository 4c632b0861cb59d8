//! What users have stored must open, whole, in every later release. The files in tests/frozen
//! were written by the release that brought their format or their family, and never change.

use std::{fs, path::PathBuf};

use fracterm::Scene;
use image::RgbaImage;

use crate::{ink, lab::check_each};

fn frozen(extension: &str) -> Vec<PathBuf> {
    let folder =
        fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/frozen/scene-1")).unwrap();
    folder
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().unwrap() == extension)
        .collect()
}

#[test]
fn format_1_scenes_keep_every_value() {
    assert_eq!(frozen("toml").len(), 25);
    check_each(frozen("toml"), |path| {
        let stored: toml::Table = fs::read_to_string(path).unwrap().parse().unwrap();
        let opened: toml::Table = Scene::open(path).unwrap().to_toml().parse().unwrap();
        for (key, value) in stored.iter().filter(|(key, _)| *key != "format") {
            match value.as_table() {
                Some(table) => assert!(
                    table.iter().all(|(name, value)| opened[key][name] == *value),
                    "{path:?}: {key}"
                ),
                None => assert_eq!(opened[key], *value, "{path:?}"),
            }
        }
    });
}

/// Shading may be refined, but the figure must stay.
fn is_same_picture(stored: &RgbaImage, drawn: &RgbaImage) -> bool {
    let changed = stored.iter().zip(drawn.iter()).filter(|(a, b)| a.abs_diff(**b) > 64).count();
    changed < stored.len() / 200 && ink::difference(stored, drawn) < 0.1
}

#[test]
fn format_1_pictures_are_drawn_again_from_their_scenes() {
    assert_eq!(frozen("png").len(), 25);
    check_each(frozen("png"), |path| {
        let stored = image::open(path).unwrap().into_rgba8();
        let scene = Scene::open(path).unwrap();
        assert_eq!(scene, Scene::open(path.with_extension("toml")).unwrap());
        let drawn = ink::draw(&scene, stored.width(), stored.height());
        assert!(
            is_same_picture(&stored, &drawn),
            "{path:?}: {} of the ink differs",
            ink::difference(&stored, &drawn)
        );
    });
}

#[test]
fn a_blank_or_another_seed_does_not_pass_for_a_frozen_picture() {
    let random = [
        "brownian",
        "chaos-game",
        "dla",
        "generator",
        "ifs",
        "plasma",
        "sle",
        "time-series",
        "tree",
    ];
    check_each(frozen("png"), |path| {
        let stored = image::open(path).unwrap().into_rgba8();
        for blank in ink::blanks(&stored) {
            assert!(!is_same_picture(&stored, &blank), "{path:?}");
        }
        if random.iter().any(|family| path.file_stem().unwrap() == *family) {
            let other = ink::reseeded(&Scene::open(path).unwrap());
            let drawn = ink::draw(&other, stored.width(), stored.height());
            assert!(!is_same_picture(&stored, &drawn), "{path:?}");
        }
    });
}

#[test]
fn a_format_1_svg_holds_its_scene() {
    let [path] = &frozen("svg")[..] else { panic!("there is one SVG") };
    assert_eq!(Scene::open(path).unwrap(), Scene::open(path.with_extension("toml")).unwrap());
}
