//! The presets against the values that the literature gives for them.

use fracterm::Scene;

use crate::{
    ink,
    lab::{Lab, check_each},
};

/// Name, segments at its depth, D, and D by the hand method for one rule.
const L_SYSTEMS: [(&str, usize, Option<f64>, Option<f64>); 18] = [
    ("koch-snowflake", 768, Some(1.2619), Some(1.2619)),
    ("koch-island", 2048, Some(1.5), Some(1.5)),
    ("pentagonal-snowflake", 6480, Some(1.6995), Some(1.6995)),
    ("mosaic", 1296, Some(1.6131), Some(1.6131)),
    ("chain", 1372, Some(1.2091), Some(1.3736)),
    ("dragon", 4096, Some(2.0), None),
    ("hilbert", 255, Some(2.0), None),
    ("peano", 728, Some(2.0), None),
    ("gosper", 343, Some(2.0), None),
    ("sierpinski-curve", 340, Some(2.0), None),
    ("weed", 625, Some(1.4650), Some(1.4650)),
    ("bush", 2401, Some(2.0), Some(1.2427)),
    ("flower", 2744, Some(2.0), Some(1.7712)),
    ("plant", 1488, Some(2.0), None),
    ("branching-snowflake", 6000, Some(1.4307), Some(1.4307)),
    // N solves N² = 3N + 2, and r is 2; but it retraces its segments.
    ("sprig", 1268, Some(1.8325), None),
    ("stochastic-twig", 81, None, None),
    ("stochastic-path", 32, None, None),
];

const DIMENSIONS: [(&str, f64); 29] = [
    ("sierpinski-triangle", 1.5850),
    ("sierpinski-right-triangle", 1.5850),
    ("sierpinski-carpet", 1.8928),
    ("vicsek", 1.4650),
    ("cantor-dust", 1.2619),
    ("koch-curve", 1.2619),
    ("koch-curve-90", 1.1290),
    ("random-koch-star", 1.2619),
    ("fractal-triangle", 1.2619),
    ("sierpinski-ifs", 1.5850),
    ("crystal", 1.5342),
    ("lattice", 1.6169),
    ("dragon-ifs", 2.0),
    ("koch-ifs", 1.2621),
    ("chaos-point", 0.0),
    ("chaos-line", 1.0),
    ("chaos-triangle", 1.5850),
    ("chaos-square", 2.0),
    ("chaos-pentagon", 1.6723),
    ("chaos-hexagon", 1.6309),
    ("dla-cluster", 1.71),
    ("dla-3d", 2.5),
    ("midpoint-curve", 1.5),
    ("fbm-rough", 1.8),
    ("fbm-smooth", 1.2),
    ("brownian-box", 2.0),
    ("brownian-3d", 2.0),
    ("brownian-frontier", 1.3333),
    ("sle", 1.3333),
];

fn four_places(value: Option<f64>) -> Option<String> {
    value.map(|value| format!("{value:.4}"))
}

#[test]
fn l_systems_have_their_segments_and_dimensions() {
    let lab = Lab::new();
    check_each(L_SYSTEMS, |&(name, segments, dimension, first_step)| {
        lab.run(&format!("render {name} -o {name}.csv"));
        assert_eq!(lab.text(&format!("{name}.csv")).lines().count() - 1, segments, "{name}");
        let info = lab.json(&format!("info {name}"));
        assert_eq!(four_places(info["dimension"].as_f64()), four_places(dimension), "{name}");
        assert_eq!(
            four_places(info["first_step_dimension"].as_f64()),
            four_places(first_step),
            "{name}"
        );
        assert_eq!(
            info["dimension_kind"] == "upper-bound",
            ["bush", "flower", "plant", "sprig"].contains(&name),
            "{name}"
        );
    });
}

#[test]
fn other_presets_have_their_dimensions() {
    check_each(DIMENSIONS, |&(name, dimension)| {
        let found = Scene::open(name).unwrap().theoretical_dimension();
        assert_eq!(four_places(found), four_places(Some(dimension)), "{name}");
    });
}

#[test]
fn attractors_span_their_published_extents() {
    let lab = Lab::new();
    let extents = [
        ("leaf", [0.24, 0.84, 0.08, 0.86], 0.015),
        ("fern-branch", [0.07, 0.92, 0.02, 0.99], 0.015),
        ("lattice", [-1.95, 1.95, -1.95, 1.95], 0.015),
        ("dragon-ifs", [100.0, 550.0, 30.0, 330.0], 3.0),
    ];
    check_each(extents, |&(name, extent, tolerance)| {
        lab.run(&format!("render {name} --set points=300000 -o {name}.csv"));
        let table = lab.text(&format!("{name}.csv"));
        let column = |index: usize| {
            table
                .lines()
                .skip(1)
                .map(move |row| row.split(',').nth(index).unwrap().parse::<f64>().unwrap())
        };
        let found = [0, 1].map(|index| {
            [column(index).fold(f64::MAX, f64::min), column(index).fold(f64::MIN, f64::max)]
        });
        assert!(
            found.as_flattened().iter().zip(extent).all(|(a, b)| (a - b).abs() < tolerance),
            "{name}: {found:?}"
        );
    });
}

#[test]
fn every_preset_draws_the_same_picture_with_any_threads() {
    let lab = Lab::new();
    let presets = lab.presets();
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap();
    assert_eq!(presets.len(), files.count());
    check_each(presets, |name| {
        let [one, three] = [1, 3].map(|threads| {
            lab.run(&format!(
                "render {name} --size 192x128 --threads {threads} --force -o out.png"
            ));
            lab.image("out.png")
        });
        assert!(one == three, "{name} depends on the threads");
        assert!(one.pixels().any(|pixel| pixel != one.get_pixel(0, 0)), "{name} is blank");
    });
}

#[test]
fn a_larger_picture_shows_the_same_figure_and_a_blank_or_another_seed_does_not() {
    const MAX_DIFFERENCE: f64 = 0.1;
    let thumbnail = |scene: &Scene, scale: u32| {
        image::imageops::thumbnail(&ink::draw(scene, 480 * scale, 270 * scale), 48, 27)
    };
    let presets = [
        ("random-koch-star", true),
        ("stochastic-twig", true),
        ("dla-compact", true),
        ("plasma", true),
        ("summer-tree", true),
        ("mandelbrot", false),
        ("barnsley-fern", false),
    ];
    check_each(presets, |&(name, seed_decides_shape)| {
        let mut scene = Scene::open(name).unwrap();
        // An automatic width is heavier, in proportion, in a small picture.
        scene.set("style.line_width", "5").unwrap();
        let small = thumbnail(&scene, 1);
        let difference = ink::difference(&small, &thumbnail(&scene, 3));
        assert!(difference < MAX_DIFFERENCE, "{name}: {difference}");

        let mut wrong_pictures = ink::blanks(&small).to_vec();
        if seed_decides_shape {
            wrong_pictures.push(thumbnail(&ink::reseeded(&scene), 1));
        }
        for wrong in wrong_pictures {
            let difference = ink::difference(&small, &wrong);
            assert!(difference > MAX_DIFFERENCE, "{name}: {difference}");
        }
    });
}
