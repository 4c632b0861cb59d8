//! Finding minibrots, the look of new and stored scenes, and files that are past a limit.

use fracterm::Scene;

use crate::lab::Lab;

#[test]
fn find_frames_a_minibrot_with_enough_iterations() {
    let lab = Lab::new();
    let line = "render mandelbrot --set view.x=0 --set view.y=1 --set view.height=1e-30 \
                --set iterations=200 --find minibrot -o found.toml";
    assert!(String::from_utf8_lossy(&lab.output(line).stderr).contains("Minibrot of period"));
    lab.run("render found.toml --size 42x42 -o counts.csv");
    // The frame is 4.2 units wide, and the set has an area of 1.51.
    let counts = lab.text("counts.csv");
    let inside = counts.split([',', '\n']).filter(|count| count.trim() == "0").count();
    assert!((140..165).contains(&inside), "{inside}");
    assert!(lab.refusal("render dragon --find halfway -o a.png").contains("--find: only escape"));
}

#[test]
fn set_brings_a_file_within_a_limit() {
    let lab = Lab::new();
    lab.write("own.toml", "family = 'escape-time'\n[parameters]\niterations = 1e18");
    lab.write("other.kfr", "Re: 0\nIm: 0\nZoom: 1\nIterations: 1000000000000000000\n");
    lab.write("conflict.toml", "family = 'escape-time'\n[parameters]\nperturbation = 1e7");
    for (file, setting) in
        [("own.toml", "iterations=9"), ("other.kfr", "iterations=9"), ("conflict.toml", "julia=on")]
    {
        assert!(lab.refusal(&format!("info {file} --set power=3")).contains("line"), "{file}");
        lab.run(&format!("info {file} --set {setting}"));
    }
}

#[test]
fn only_new_scenes_and_imported_locations_get_relief() {
    let lab = Lab::new();
    lab.write("stored.toml", "family = 'escape-time'");
    lab.write("place.kfr", "Re: 0\nIm: 1\nZoom: 1e20\n");
    let is_flat = |scene: Scene| scene.to_toml().contains("shading = \"flat\"");
    assert!(is_flat(Scene::open(lab.path("stored.toml")).unwrap()));
    assert!(!is_flat(Scene::open(lab.path("place.kfr")).unwrap()));
    assert!(!is_flat(Scene::open("escape-time").unwrap()));
}

#[test]
fn half_an_offset_reverses_the_palette_and_density_repeats_it() {
    let draw = |settings: &[(&str, &str)]| {
        let mut scene = Scene::open("seahorse-valley").unwrap();
        for (key, value) in settings {
            scene.set(key, value).unwrap();
        }
        scene.render(24, 16).unwrap()
    };
    let pairs = [
        [&[("style.offset", "0.5")][..], &[("style.reverse", "true")]],
        [
            &[("style.palette", "red blue"), ("style.density", "3")],
            &[("style.palette", "red blue red blue")],
        ],
    ];
    for [a, b] in pairs.map(|pair| pair.map(draw)) {
        assert!(a.rgba().iter().zip(b.rgba()).all(|(a, b)| a.abs_diff(*b) <= 1));
    }
}
