//! Measured against true dimension. With `--nocapture` this prints the table in docs/methods.md.

use image::{GrayImage, ImageBuffer, Luma, Rgb, RgbImage};
use rand::RngExt;
use serde_json::Value;

use crate::{
    bench::{Bench, assert_near, check_all, csv, number},
    shapes::{Shape, chaos_game, fractional_noise, fractional_surface, generator, running_sum},
};

/// Prints a line of the table, checks that the stated error is honest, and returns the real one.
fn compare(subject: &str, result: &Value, method: &Value, truth: f64) -> f64 {
    let (found, stated) = (number(&result["dimension"]), number(&result["error"]));
    let classic = result["classic"].as_f64().map(|d| format!("{d:.3}")).unwrap_or_default();
    let method = method.as_str().unwrap();
    println!("| {subject} | `{method}` | {truth:.3} | {found:.3} ± {stated:.3} | {classic} |");
    assert_near(found, truth, 1.5 * stated);
    (found - truth).abs()
}

fn miss(subject: &str, result: &Value, truth: f64) -> f64 {
    compare(subject, result, &result["method"], truth)
}

#[test]
fn boxes_on_exact_shapes() {
    let shapes = [
        Shape::grid("Cantor set", &["#.#", "...", "..."]),
        Shape::ring("line", 2, 2.0),
        Shape::ring("four-corner dust", 4, 4.0),
        Shape::koch("Koch curve, 90°", 90.0),
        Shape::koch("Koch curve", 60.0),
        Shape::grid("Cantor dust", &["#.#", "...", "#.#"]),
        Shape::grid("Vicsek cross", &[".#.", "###", ".#."]),
        Shape::koch("Koch curve, 30°", 30.0),
        Shape::ring("Sierpinski triangle", 3, 2.0),
        Shape::ring("hexagon gasket", 6, 3.0),
        Shape::grid("Pascal's triangle mod 3", &["#..", "##.", "###"]),
        Shape::ring("pentagon gasket", 5, 2.618_034),
        Shape::grid("H fractal", &["#.#", "###", "#.#"]),
        Shape::grid("Sierpinski carpet", &["###", "#.#", "###"]),
        Shape::grid("filled square", &["##", "##"]),
    ];
    let bench = Bench::new();
    let errors = shapes.map(|shape| {
        bench.save("shape.pgm", shape.picture(1200, 23.0));
        miss(shape.name, &bench.json("shape.pgm"), shape.dimension())
    });
    let mean = errors.iter().sum::<f64>() / errors.len() as f64;
    let worst = errors.into_iter().fold(0.0, f64::max);
    println!("`boxes`: mean error {mean:.3}, worst {worst:.3}");
    assert!(mean <= 0.02 && worst <= 0.07);
}

#[test]
fn series_as_noise_and_as_walks() {
    let bench = Bench::new();
    for (seed, hurst) in (1..).zip([0.2, 0.5, 0.8]) {
        let noise = fractional_noise(hurst, 4096, seed);
        bench.write("noise.csv", csv(&noise, 1));
        bench.write("walk.csv", csv(&running_sum(&noise), 1));
        assert_near(number(&bench.json("noise.csv")["hurst"]), hurst, 0.03);
        for (method, limit) in [("whittle", 0.03), ("dfa", 0.06), ("higuchi", 0.04), ("rs", 0.13)] {
            let result = bench.json(&format!("walk.csv --method {method}"));
            assert!(miss(&format!("fBm, H {hurst}"), &result, 2.0 - hurst) <= limit);
        }
    }
}

#[test]
fn surfaces() {
    let bench = Bench::new();
    for hurst in [0.2, 0.5, 0.75] {
        let heights = fractional_surface(hurst, 256, 1);
        let level = |x, y| Luma([(128.0 + 40.0 * heights[(y * 256 + x) as usize]).round() as u8]);
        bench.save("surface.png", ImageBuffer::from_fn(256, 256, level));
        bench.write("surface.csv", csv(&heights, 256));
        assert_near(bench.dimension("surface.csv"), 3.0 - hurst, 0.03);
        let subject = format!("8-bit surface, H {hurst}");
        assert!(miss(&subject, &bench.json("surface.png --method surface"), 3.0 - hurst) <= 0.03);
        // The warning of `gray` says that it reads such surfaces 0.1 to 0.3 low.
        let gray = bench.json("surface.png --method gray");
        miss(&subject, &gray, 3.0 - hurst);
        assert_near(number(&gray["dimension"]), 3.0 - hurst - 0.2, 0.1);
    }
}

#[test]
fn gray_on_reliefs_from_a_plane_to_a_solid() {
    let bench = Bench::new();
    let measured = |level: &dyn Fn(u32, u32) -> u32| {
        bench.save("a.pgm", GrayImage::from_fn(512, 512, |x, y| Luma([level(x, y) as u8])));
        bench.json("a.pgm --method gray")
    };
    assert!(miss("ramp", &measured(&|x, _| x / 2), 2.0) <= 0.06);
    assert!(miss("checkered pixels", &measured(&|x, y| 255 * ((x + y) % 2)), 3.0) <= 0.06);
    // Walls of full height on a figure have one dimension more than the figure.
    let walls = measured(&|x, y| if x & y == 0 { 255 } else { 0 });
    assert!(miss("walls on a gasket", &walls, 1.0 + 3_f64.log2()) <= 0.06);

    // Of 2ⁿ × 2ⁿ cells, 3ⁿ meet a wall and need 2ⁿ boxes each. The others need one.
    for n in 2..=7 {
        let row = walls["rows"].as_array().unwrap().iter().find(|row| row["size"] == 512 >> n);
        let boxes = 6_f64.powi(n) + 4_f64.powi(n) - 3_f64.powi(n);
        assert_near(number(&row.unwrap()["count"]), boxes, 1e-6);
    }
}

/// If each pixel's color is drawn at random from a set, D is 2 more than the dimension of that set.
#[test]
fn color_on_noise_from_sets_of_colors() {
    let bench = Bench::new();
    let check = |set: &str, dimension: f64, color: fn([u8; 3]) -> [u8; 3]| {
        let mut random = generator(1);
        bench.save("a.ppm", RgbImage::from_fn(420, 420, |_, _| Rgb(color(random.random()))));
        let found = bench.json("a.ppm --method color");
        assert!(miss(&format!("noise from {set}"), &found, 2.0 + dimension) <= 0.06, "{set}");
    };
    check("one color", 0.0, |_| [200, 30, 90]);
    check("the grays", 1.0, |[a, ..]| [a; 3]);
    // Red and green share no bit.
    check("a gasket of colors", 3_f64.log2(), |[a, b, _]| {
        let digit = |bit: u32| (u32::from(a) << 8 | u32::from(b)) / 3_u32.pow(bit) % 3;
        let bits = |wanted| (0..8).map(|bit| u8::from(digit(bit) == wanted) << bit).sum();
        [bits(1), bits(2), 90]
    });
    check("reds and blues", 2.0, |[a, b, _]| [a, 90, b]);
    check("all colors", 3.0, |any| any);
}

#[test]
fn points_in_the_plane_and_in_space() {
    let bench = Bench::new();
    let triangle = chaos_game(&[[0.0, 0.0], [1.0, 0.2], [0.3, 0.9]], 100_000);
    bench.write("plane.csv", csv(triangle.as_flattened(), 2));
    for (method, limit) in [("boxes", 0.03), ("mass-radius", 0.08), ("lacunarity", 0.1)] {
        let result = bench.json(&format!("plane.csv --method {method}"));
        assert!(miss("gasket, 100,000 points", &result, 3_f64.log2()) <= limit);
    }
    let corners = [[0.0, 0.0, 0.0], [1.0, 1.0, 0.1], [1.0, 0.0, 1.0], [0.1, 1.0, 1.0]];
    bench.write("space.csv", csv(chaos_game(&corners, 100_000).as_flattened(), 3));
    assert!(miss("tetrahedron, 100,000 points", &bench.json("space.csv"), 2.0) <= 0.05);
}

#[test]
fn scenes_against_their_theory() {
    let bench = Bench::new();
    let cases = [
        ("koch-snowflake --set depth=7", 4_f64.log(3.0), 0.03),
        ("dla-cluster --set particles=100000", 1.71, 0.04),
        ("fbm-rough", 1.8, 0.03),
    ];
    check_all(&cases, |&(scene, truth, limit)| {
        assert!(miss(&format!("`{scene}`"), &bench.json(scene), truth) <= limit);
    });
}

#[test]
fn the_spectrum_of_a_weighted_gasket() {
    let [a, b, c] = [[0.0, 0.0], [1.0, 0.0], [0.5, 0.9]];
    let weights = [0.5_f64, 0.3, 0.2];
    let bench = Bench::new();
    let points = chaos_game(&[a, a, a, a, a, b, b, b, c, c], 300_000);
    bench.write("gasket.csv", csv(points.as_flattened(), 2));
    let result = bench.json("gasket.csv --method multifractal");
    for q in [0, 1, 2, 4] {
        let truth = match q {
            1 => -weights.map(|p| p * p.log2()).iter().sum::<f64>(),
            _ => weights.map(|p| p.powi(q)).iter().sum::<f64>().log2() / f64::from(1 - q),
        };
        let moment = &result["spectrum"][2 * q as usize];
        let subject = format!("weighted gasket, q = {q}");
        assert!(compare(&subject, moment, &result["method"], truth) <= 0.05);
    }
}
