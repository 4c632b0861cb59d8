//! Transparency, locked colors, gradients, and the colorings that go by a whole orbit.

use std::collections::HashSet;

use fracterm::Scene;
use image::RgbaImage;

use crate::{
    ink,
    lab::{Lab, check_each},
};

fn scene(name: &str, settings: &[(&str, &str)]) -> Scene {
    let mut scene = Scene::open(name).unwrap();
    for (key, value) in settings {
        scene.set(key, value).unwrap();
    }
    scene
}

/// The Mandelbrot set from its family's defaults, with -0.75 at the center of pixel (45, 30).
fn mandelbrot(settings: &[(&str, &str)]) -> RgbaImage {
    ink::draw(&scene("escape-time", settings), 91, 61)
}

/// Pixels of [`mandelbrot`] in the main cardioid, and far outside the set.
const INSIDE: (u32, u32) = (58, 30);
const OUTSIDE: (u32, u32) = (0, 0);

fn at(picture: &RgbaImage, (x, y): (u32, u32)) -> [u8; 4] {
    picture.get_pixel(x, y).0
}

#[test]
fn transparency_works_in_every_color_of_the_style() {
    let hollow = mandelbrot(&[("style.interior", "transparent")]);
    assert_eq!([at(&hollow, INSIDE)[3], at(&hollow, OUTSIDE)[3]], [0, 255]);
    let tinted = mandelbrot(&[("style.interior", "#ff000080"), ("style.background", "blue")]);
    assert_eq!(at(&tinted, INSIDE), [128, 0, 127, 255]);
    let veiled = mandelbrot(&[("style.palette", "none"), ("style.background", "#00ff0040")]);
    assert_eq!([at(&veiled, INSIDE), at(&veiled, OUTSIDE)], [[0, 0, 0, 255], [0, 255, 0, 64]]);

    let lab = Lab::new();
    lab.run("render koch-curve --set 'style.palette=#00008080' -o a.svg");
    let svg = lab.text("a.svg");
    assert!(svg.contains(r##"stroke="#000080" stroke-opacity="0.502""##) && !svg.contains("<rect"));
}

#[test]
fn a_drawing_in_the_color_of_the_interior_is_never_blank() {
    let colorings = ["distance", "grey", "mono"].into_iter();
    let styles = [("white", "auto"), ("black", "black"), ("none", "auto"), ("none", "black")];
    check_each(
        colorings.flat_map(|name| styles.map(|style| (name, style))),
        |&(coloring, (interior, background))| {
            let picture = mandelbrot(&[
                ("coloring", coloring),
                ("tint", "false"),
                ("style.interior", interior),
                ("style.background", background),
            ]);
            let on_white = || {
                picture
                    .pixels()
                    .map(|pixel| 255 - (255 - u32::from(pixel[1])) * u32::from(pixel[3]) / 255)
            };
            assert!(on_white().max().unwrap() - on_white().min().unwrap() > 100);
        },
    );
}

#[test]
fn colors_that_differ_in_hue_alone_are_kept_and_a_fern_has_no_interior() {
    let picture = mandelbrot(&[
        ("coloring", "mono"),
        ("style.interior", "red"),
        ("style.background", "green"),
    ]);
    assert_eq!([at(&picture, INSIDE), at(&picture, OUTSIDE)], [[255, 0, 0, 255], [0, 128, 0, 255]]);
    let fern = ink::draw(&scene("barnsley-fern", &[("style.interior", "none")]), 20, 20);
    assert_eq!(at(&fern, OUTSIDE), [255; 4]);
}

#[test]
fn a_lock_on_stripes_does_not_flatten_a_view_that_is_too_deep_for_them() {
    let deep = |lock| {
        let settings = [
            ("coloring", "stripes"),
            ("view.height", "1e-3"),
            ("style.lock", lock),
            ("view.height", "1e-12"),
        ];
        ink::draw(&scene("deep-stars", &settings), 32, 18)
    };
    assert!(deep("true") == deep("false"));
}

#[test]
fn distance_runs_along_the_palette_toward_the_set() {
    let picture = mandelbrot(&[("coloring", "distance"), ("style.palette", "blue red")]);
    // On the real axis, from beyond the cusp at 0.25 toward it.
    let reds: Vec<u8> = (72..91).rev().map(|x| at(&picture, (x, 30))[0]).collect();
    assert!(reds.is_sorted() && reds[0] < 60 && reds[18] > reds[0] + 30, "{reds:?}");
}

#[test]
fn locked_colors_last_through_a_zoom_and_a_saved_file() {
    let center = |scene: &Scene| at(&ink::draw(scene, 31, 31), (15, 15));
    // A quiet spot outside the set, whose count is a middling one in the wide view.
    let wide = scene(
        "escape-time",
        &[("view.x", "-0.76"), ("view.y", "0.12"), ("view.height", "0.02"), ("shading", "flat")],
    );
    let zoomed = |mut scene: Scene| {
        scene.set("view.height", "2e-5").unwrap();
        Scene::from_toml(&scene.to_toml()).unwrap()
    };
    let mut locked = wide.clone();
    locked.set("style.lock", "true").unwrap();
    let distance = |a: [u8; 4], b: [u8; 4]| (0..3).map(|i| a[i].abs_diff(b[i])).max().unwrap();
    assert!(distance(center(&locked), center(&wide)) <= 1);
    assert!(distance(center(&zoomed(locked.clone())), center(&wide)) <= 3);
    assert!(distance(center(&zoomed(wide.clone())), center(&wide)) > 15);
    let mut turned = locked.clone();
    turned.set("view.rotation", "75").unwrap();
    assert!(distance(center(&turned), center(&wide)) <= 1);
    locked.set("style.lock", "false").unwrap();
    assert_eq!(locked, wide);
}

#[test]
fn a_slow_gradient_has_no_steps_in_a_large_picture() {
    let settings = [
        ("style.palette", "#000000 #080808"),
        ("coloring", "histogram"),
        ("view.x", "1.5"),
        ("view.y", "0"),
        ("view.height", "0.02"),
    ];
    let picture = ink::draw(&scene("escape-time", &settings), 4000, 600);
    // The eye takes the mean of a small patch. A step would be a whole level from one to the next.
    let patch = |left: u32| {
        (0..16).map(|i| f64::from(at(&picture, (left + i % 4, 300 + i / 4))[0])).sum::<f64>() / 16.0
    };
    let means: Vec<f64> = (0..4000).step_by(4).map(patch).collect();
    assert!(means.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.2));
    assert!((means[0] - means[999]).abs() > 6.0);
}

#[test]
fn a_shaded_inside_shows_the_curves_of_a_siegel_disk() {
    // The multiplier of its fixed point is e^(2πi θ), for the golden mean θ.
    let siegel = [
        ("julia", "true"),
        ("c", "-0.39054087-0.58678791i"),
        ("view.x", "-0.3687"),
        ("view.y", "-0.3377"),
        ("view.height", "0.3"),
    ];
    let typed = [("step", "z^2 + c + 1e-300 z"), ("iterations", "500")];
    for (family, own) in [("escape-time", &[][..]), ("formula", &typed)] {
        let shades = |inside: &str| {
            let picture =
                ink::draw(&scene(family, &[own, &siegel, &[("inside", inside)]].concat()), 40, 40);
            picture.pixels().map(|pixel| pixel.0).collect::<HashSet<_>>().len()
        };
        assert_eq!(shades("flat"), 1, "{family}");
        assert!(shades("shaded") > 30, "{family}");
    }
}

/// With c = 0 an orbit starts at the square of its pixel, and outside the circle it only grows.
#[test]
fn a_trap_colors_by_the_least_distance_in_both_families() {
    let circle = [
        ("julia", "true"),
        ("c", "0"),
        ("coloring", "trap"),
        ("trap", "ring"),
        ("style.palette", "grey"),
        ("view.x", "0"),
        ("view.y", "0"),
        ("view.height", "2.8"),
    ];
    for (family, own) in [("escape-time", &[][..]), ("formula", &[("step", "z^2 + c + 1e-300 z")])]
    {
        let picture = ink::draw(&scene(family, &[own, &circle].concat()), 141, 141);
        // These three lie at a radius of 65 pixels, which is 1.29.
        let ring = [(135, 70), (109, 122), (45, 10)].map(|place| at(&picture, place)[0]);
        assert!(ring.iter().all(|level| level.abs_diff(ring[0]) <= 1), "{family}: {ring:?}");
        let outward: Vec<u8> = (122..141).map(|x| at(&picture, (x, 70))[0]).collect();
        assert!(
            outward.is_sorted_by(|a, b| a >= b) && outward[0] > outward[18] + 60,
            "{family}: {outward:?}"
        );
    }
}

#[test]
fn a_coloring_that_cannot_follow_a_deep_zoom_says_so() {
    let lab = Lab::new();
    let said = |line: &str| {
        String::from_utf8(
            lab.output(&format!("render {line} --size 32x18 --force -o a.png")).stderr,
        )
        .unwrap()
    };
    for setting in ["coloring=stripes", "coloring=trap", "inside=shaded"] {
        assert!(
            said(&format!("deep-stars --set {setting}")).contains("cannot follow"),
            "{setting}"
        );
        assert_eq!(said(&format!("seahorse-valley --set {setting}")), "");
    }
}
