//! Small, rough shapes as people draw and scan them, and studies of several.

use image::{GrayImage, Luma};
use serde_json::Value;

use crate::{
    bench::{Bench, assert_near, number},
    shapes::{brownian, drawn, edge, filled, fractional_surface, snowflake, spread},
};

fn koch_dimension() -> f64 {
    4_f64.log(3.0)
}

fn koch(side: u32, pen: f64) -> GrayImage {
    drawn(&snowflake(7), side, pen)
}

/// The outer edge of a Brownian path, whose dimension is 4/3.
fn frontier(side: u32, seed: u64) -> GrayImage {
    let [xs, ys] = [seed, seed + 1000].map(|seed| spread(&brownian(400_000, seed)));
    let path: Vec<[f64; 2]> = xs.into_iter().zip(ys).map(Into::into).collect();
    let between = |&[a, b]: &[[f64; 2]; 2]| {
        [0.0, 0.25, 0.5, 0.75].map(|t| [0, 1].map(|axis| a[axis] + t * (b[axis] - a[axis])))
    };
    edge(&filled(&drawn(&path.array_windows().flat_map(between).collect::<Vec<_>>(), side, 0.0)))
}

/// The sea level of a fractional Brownian landscape, whose dimension is 2 − H.
fn coast(side: u32, hurst: f64, seed: u64) -> GrayImage {
    let heights = fractional_surface(hurst, side as usize, seed);
    let sea = heights.iter().sum::<f64>() / heights.len() as f64;
    let tone = |x, y| Luma([if heights[(y * side + x) as usize] > sea { 0 } else { 255 }]);
    edge(&GrayImage::from_fn(side, side, tone))
}

/// `picture` with its black spread by one pixel to each side.
fn thickened(picture: &GrayImage) -> GrayImage {
    GrayImage::from_fn(picture.width(), picture.height(), |x, y| {
        let near = [(x, y), (x + 1, y), (x, y + 1), (x.wrapping_sub(1), y), (x, y.wrapping_sub(1))];
        let levels = near.into_iter().filter_map(|(x, y)| picture.get_pixel_checked(x, y));
        Luma([levels.map(|pixel| pixel[0]).min().unwrap()])
    })
}

#[test]
fn the_error_covers_the_truth_on_random_shapes() {
    let bench = Bench::new();
    let mut misses = Vec::new();
    let mut covered = 0;
    for seed in 1..=4 {
        for (mut picture, truth) in [
            (frontier(400, seed), 4.0 / 3.0),
            (coast(256, 0.75, seed), 1.25),
            (coast(256, 0.5, seed), 1.5),
            (koch(200 + 50 * seed as u32, 0.0), koch_dimension()),
        ] {
            for _ in 0..3 {
                bench.save("a.pgm", picture.clone());
                let found = bench.json("a.pgm --foreground dark");
                let miss = (number(&found["dimension"]) - truth).abs();
                covered += usize::from(miss <= number(&found["error"]));
                misses.push(miss);
                picture = thickened(&picture);
            }
        }
    }
    let mean = misses.iter().sum::<f64>() / misses.len() as f64;
    println!("mean miss {mean:.3}, {covered} of {} covered", misses.len());
    assert!(mean < 0.045 && 4 * covered >= 3 * misses.len());
}

#[test]
fn a_thicker_pen_makes_no_jump() {
    let bench = Bench::new();
    for pen in [1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 5.0, 7.0] {
        bench.save("a.pgm", koch(400, pen));
        let found = bench.json("a.pgm");
        let tolerance = number(&found["error"]).min(0.035);
        assert_near(number(&found["dimension"]), koch_dimension(), tolerance);
    }
}

#[test]
fn a_line_that_is_dilated_keeps_its_dimension() {
    let bench = Bench::new();
    let mut picture = koch(500, 0.0);
    for _ in 0..3 {
        picture = thickened(&picture);
        bench.save("a.pgm", picture.clone());
        assert_near(bench.dimension("a.pgm"), koch_dimension(), 0.05);
    }
}

#[test]
fn a_filled_shape_gives_its_outline_beside_it() {
    let bench = Bench::new();
    bench.save("island.png", filled(&koch(400, 0.0)));
    let found = bench.json("island.png");
    assert_near(number(&found["dimension"]), 2.0, 0.1);
    assert_near(number(&found["outline"]), koch_dimension(), 0.03);
    assert_eq!(found["outline"], bench.json("island.png --outline")["dimension"]);
    bench.save("line.png", koch(400, 3.0));
    assert_eq!(bench.json("line.png")["outline"], Value::Null);
}

#[test]
fn uneven_light_is_flattened_when_one_threshold_fails() {
    let bench = Bench::new();
    for (figure, field) in [(koch(400, 3.0), "dimension"), (filled(&koch(400, 0.0)), "outline")] {
        let lit = |x: u32, y: u32| {
            let light = 230.0 - 0.3 * f64::from(x) - 0.1 * f64::from(y);
            Luma([(light * if figure[(x, y)][0] == 0 { 0.4 } else { 1.0 }) as u8])
        };
        bench.save("photo.jpg", GrayImage::from_fn(400, 400, lit));
        let found = bench.json("photo.jpg");
        assert_near(number(&found[field]), koch_dimension(), 0.04);
        assert!(found["decisions"].to_string().contains("flattened"));
        assert!(
            !bench.json("photo.jpg --no-flatten")["decisions"].to_string().contains("flattened")
        );
    }
}

#[test]
fn a_study_has_one_pen_and_one_range_and_names_what_they_suit_badly() {
    let bench = Bench::new();
    for (name, side, pen) in [("a", 400, 3.0), ("b", 500, 3.0), ("c", 700, 3.2), ("d", 500, 8.0)] {
        bench.save(&format!("{name}.png"), koch(side, pen));
    }
    let all = bench.each(". --plot all.svg --title Retinas --scale 0.5um");
    let pen = |one: &Value| {
        let mut decisions = one["decisions"].as_array().unwrap().iter().filter_map(Value::as_str);
        decisions.find(|note| note.starts_with("strokes")).unwrap()[..20].to_owned()
    };
    assert!(all.iter().all(|one| one["fit"] == all[0]["fit"] && pen(one) == pen(&all[0])));
    let is_named = |one: &Value| one["warnings"].to_string().contains("suits it badly");
    assert_eq!(all.iter().map(is_named).collect::<Vec<_>>(), [false, false, false, true]);
    let plot = bench.read("all.svg");
    assert!(["Retinas", "box size (µm)", "a.png", "d.png"].iter().all(|text| plot.contains(text)));
}

#[test]
fn a_published_count_can_be_repeated() {
    // A bar of 30×5 pixels at (7, 9), and a dot.
    let is_set = |x, y| (7..37).contains(&x) && (9..14).contains(&y) || (x, y) == (50, 40);
    let bench = Bench::new();
    bench.save("a.png", GrayImage::from_fn(64, 64, |x, y| Luma([255 * u8::from(is_set(x, y))])));
    bench.save("top.png", GrayImage::from_fn(64, 64, |_, y| Luma([u8::from(y < 32)])));
    let counts = |options: &str| {
        let found = bench.json(&format!("a.png -m classic --sizes 1,3,10 {options}"));
        let rows = found["rows"].as_array().unwrap().iter();
        rows.map(|row| row["count"].as_u64().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(counts(""), [151, 23, 9]);
    assert_eq!(counts("--crop figure"), [151, 21, 4]);
    assert_eq!(counts("--region top.png"), [150, 22, 8]);
    assert_eq!(counts("--region top.png --skeleton --mask m.png")[0], 26);
    let mask = image::open(bench.path("m.png")).unwrap().into_luma8();
    assert_eq!(mask.pixels().filter(|pixel| pixel[0] == 0).count(), 26);
    assert!(bench.json("a.png -m gray --skeleton")["warnings"].to_string().contains("--skeleton"));
}
