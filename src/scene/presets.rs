//! The scene files of `presets/`, embedded when the program is built.

use std::sync::LazyLock;

use super::Scene;
use crate::{families, parameter::canonical};

/// A built-in scene: its name, and the text of its scene file.
pub struct Preset {
    pub name: &'static str,
    text: &'static str,
}

macro_rules! presets {
    ($($name:literal)+) => {
        &[$(Preset { name: $name, text: include_str!(concat!("../../presets/", $name, ".toml")) }),+]
    };
}

/// In the order of the gallery, which groups them by family.
pub static ALL: &[Preset] = presets![
    "koch-snowflake" "koch-island" "pentagonal-snowflake" "mosaic" "chain" "dragon" "hilbert"
    "peano" "gosper" "sierpinski-curve" "weed" "bush" "flower" "plant" "branching-snowflake" "sprig"
    "stochastic-twig" "stochastic-path" "cantor-set" "levy-curve"
    "row-of-trees" "shrinking-forks" "signal-plant" "hilbert-3d" "leafy-bush" "honda-tree"
    "ternary-tree"
    "sierpinski-triangle" "sierpinski-right-triangle" "sierpinski-carpet" "vicsek" "cantor-dust"
    "koch-curve" "koch-curve-90" "random-koch-star" "fractal-triangle"
    "barnsley-fern" "sierpinski-ifs" "leaf" "fern-branch" "crystal" "crystal-3" "crystal-5"
    "crystal-6" "lattice" "dragon-ifs" "koch-ifs" "projective-ifs" "quadratic-ifs" "fern-3d"
    "twindragon" "menger-sponge" "sierpinski-tetrahedron"
    "chaos-point" "chaos-line" "chaos-triangle" "chaos-square" "chaos-pentagon" "chaos-hexagon"
    "mandelbrot" "mandelbrot-mono" "mandelbrot-grey" "seahorse-valley" "julia-rabbit"
    "julia-dendrite" "multibrot" "burning-ship" "deep-stars" "deep-minibrot"
    "deep-chains" "deep-brooch" "deep-tricorn" "basilica"
    "julia-spiral" "small-ship" "striped-spiral" "ring-trap" "siegel-disk" "filaments"
    "phoenix" "nova" "magnet" "lambda" "sine-julia" "exponential-julia"
    "newton-cubic" "newton-quintic"
    "henon" "lozi" "ikeda" "clifford" "lorenz" "rossler"
    "logistic-map" "logistic-cobweb" "lyapunov"
    "dla-cluster" "dla-lattice" "dla-forest" "dla-compact" "dla-3d"
    "midpoint-curve" "fbm-rough" "fbm-smooth"
    "plasma" "terrain" "mountains"
    "brownian-box" "brownian-3d" "brownian-frontier"
    "sle"
    "summer-tree" "autumn-tree" "tree-3d"
];

/// The presets that head the gallery: a curve, an attractor and a field.
pub static SHOWPIECES: [&str; 3] = ["koch-snowflake", "barnsley-fern", "seahorse-valley"];

impl Preset {
    pub fn scene(&self) -> Scene {
        Scene::from_toml(self.text).expect("a test reads every preset")
    }
}

/// The scenes of [`ALL`], read once. A clone shares its figure with these, which are never dropped,
/// so it should forget that figure before it is drawn.
pub fn scenes() -> &'static [Scene] {
    static SCENES: LazyLock<Vec<Scene>> = LazyLock::new(|| ALL.iter().map(Preset::scene).collect());
    &SCENES
}

/// The preset of that name, or else the family of that name with its defaults.
pub fn named(name: &str) -> Option<Scene> {
    let wanted = canonical(name);
    let preset = ALL.iter().find(|preset| canonical(preset.name) == wanted);
    preset.map(Preset::scene).or_else(|| families::named(name).map(Scene::new))
}

/// Every name that [`named`] knows.
pub fn names() -> impl Iterator<Item = &'static str> + Clone {
    let is_preset = |name: &str| ALL.iter().any(|preset| preset.name == name);
    let families =
        families::ALL.iter().map(|family| family.name).filter(move |name| !is_preset(name));
    ALL.iter().map(|preset| preset.name).chain(families)
}
