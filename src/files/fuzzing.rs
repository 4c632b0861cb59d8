//! The readers as the targets in `fuzz/` call them. Only cargo-fuzz compiles this.

use std::path::Path;

use super::{data, foreign::ForeignFormat, svg, text};
use crate::scene::Scene;

/// A scene file or an SVG, whose scene must survive being saved if it is accepted.
pub fn scene(bytes: &[u8]) {
    let text = text::decode(bytes);
    let text = svg::embedded_scene(&text).ok().flatten().unwrap_or(text);
    if let Ok(scene) = Scene::from_toml(&text) {
        assert_eq!(Scene::from_toml(&scene.to_toml()), Ok(scene));
    }
}

/// Each of the other programs' formats.
pub fn foreign(bytes: &[u8]) {
    let text = text::decode(bytes);
    for format in [
        ForeignFormat::LSystems,
        ForeignFormat::LSystemText,
        ForeignFormat::Ifs,
        ForeignFormat::Par,
        ForeignFormat::Formulas,
        ForeignFormat::Kalles,
        ForeignFormat::Fraktaler3,
    ] {
        let _ = format.entries(Path::new("nowhere/file"), &text);
    }
}

/// A formula in each dialect, parsed and compiled.
pub fn formula(bytes: &[u8]) {
    let text = text::decode(bytes);
    for dialect in ["textbook", "fractint"] {
        let mut scene = crate::scene::presets::named("formula").expect("the family is in the list");
        let _ = scene.set("dialect", dialect).and_then(|()| scene.set("step", &text));
        let _ = scene.recipe();
    }
}

/// A whole L-system as text, and the same text as its rules. What is accepted is drawn a few steps deep.
pub fn l_system(bytes: &[u8]) {
    let text = text::decode(bytes);
    let mut typed = crate::scene::presets::named("l-system").expect("the family is in the list");
    let typed = typed.set("rules", &text).map(|()| typed);
    let pasted = super::foreign::pasted_system(&text).map(|entry| entry.scene);
    for mut scene in [typed].into_iter().chain(pasted).flatten() {
        let _ = scene.set("depth", "2");
        if let Ok(recipe) = scene.recipe() {
            assert_eq!(Scene::from_toml(&scene.to_toml()).as_ref(), Ok(&scene));
            let _ = (recipe.warning(), scene.render(16, 16));
        }
    }
}

/// A series or a list of points.
pub fn table(bytes: &[u8]) {
    let _ = data::load_bytes(String::new(), bytes, &data::ReadOptions::default());
}
