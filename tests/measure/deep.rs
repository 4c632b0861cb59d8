//! The method `deep`: when it is chosen, what it reports, and figures whose pieces overlap.

use crate::bench::{Bench, assert_near, check_all, number};

#[test]
fn it_is_the_default_unless_one_stage_or_picture_is_asked_about() {
    let bench = Bench::new();
    for asked in [
        "koch-curve --set depth=3",
        "koch-curve --set Parameters.Depth=3",
        "koch-curve --size 300",
        "koch-curve --fit 8..64",
        "koch-curve --mask mask.png",
        "koch-curve --outline",
        "chaos-triangle --set points=2000",
        "newton-cubic --set iterations=9 --size 200",
    ] {
        assert_eq!(bench.json(asked)["method"], "boxes", "{asked}");
    }
    // A generator's points are its shape, not its stage.
    assert_eq!(bench.json("generator --set 'points=0 0; .5 0; 1 0'")["method"], "deep");
    assert!(bench.refusal("dla-cluster -m deep").contains("use --method mass-radius"));
}

#[test]
fn it_counts_real_boxes_over_thirty_octaves_on_any_threads() {
    let bench = Bench::new();
    let deep = bench.json("sierpinski-carpet");
    assert_eq!(bench.json("sierpinski-carpet --threads 1"), deep);
    let boxes = bench.json("sierpinski-carpet --set depth=7");
    for field in boxes.as_object().unwrap().keys() {
        assert!(!deep[field].is_null(), "{field}");
    }
    let count_at = |found: &serde_json::Value, size: u32| {
        let mut rows = found["rows"].as_array().unwrap().iter();
        number(&rows.find(|row| row["size"] == size).unwrap()["count"])
    };
    // The picture's count is the exact mean over all grids.
    assert_near(count_at(&deep, 16) / count_at(&boxes, 16), 1.0, 0.08);
    assert!(number(&deep["rows"][0]["size"]) < 2048.0 / 2f64.powi(30));
}

#[test]
fn overlap_is_measured_and_not_assumed_away() {
    let bench = Bench::new();
    let gasket =
        |r: &str| format!("ifs --set 'maps={r} 0 0 {r} 0 0; {r} 0 0 {r} 1 0; {r} 0 0 {r} 0 1'");
    let cases = [
        (gasket("0.51879"), 1.6541),
        (gasket("0.8"), 2.0),
        ("chaos-game --set vertices=20 --set ratio=1.5".into(), 2.0),
        ("generator --set 'points=0 0; .6 0; .4 0; 1 0'".into(), 1.0),
    ];
    check_all(&cases, |(scene, truth)| assert_near(bench.dimension(scene), *truth, 0.01));
}

#[test]
fn julia_sets_meet_mcmullens_values_and_the_mandelbrot_set_gets_only_a_bound() {
    let bench = Bench::new();
    assert_near(bench.dimension("basilica"), 1.2683, 0.015);
    assert_near(bench.dimension("julia-rabbit --set c=-0.122561+0.744862i"), 1.3934, 0.015);
    assert_near(bench.dimension("newton --set 'coefficients=1 0 -1'"), 1.0, 0.015);
    let printed = String::from_utf8(bench.run("mandelbrot").stdout).unwrap();
    let result = printed.lines().last().unwrap();
    assert!(!result.contains('±'), "{result}");
    // The boundary's dimension is 2, and one picture of it reads about 1.5.
    let bound: f64 = result.strip_prefix("D at least ").unwrap()[..4].parse().unwrap();
    assert!((1.6..2.0).contains(&bound), "{result}");
}

#[test]
fn more_effort_gives_a_smaller_error() {
    let bench = Bench::new();
    // The last octaves lie below the digits of a double, where a level figure must not count twice.
    let [usual, more] =
        ["1", "4"].map(|effort| bench.json(&format!("cantor-set --effort {effort}")));
    assert!(number(&more["error"]) < number(&usual["error"]));
    assert_near(number(&more["dimension"]), 2f64.log(3.0), 0.002);
    assert!(
        bench.json("koch-curve --size 300 --effort 2")["warnings"].to_string().contains("--effort")
    );
}

#[test]
fn boxes_does_not_overshoot_the_ferns_plateau() {
    let bench = Bench::new();
    assert_near(bench.dimension("barnsley-fern -m boxes"), 1.835, 0.01);
    // These have a few equal slopes only by chance, and need their edge term.
    for points in [20_000, 50_000] {
        assert_near(
            bench.dimension(&format!("chaos-triangle --set points={points}")),
            3f64.log2(),
            0.01,
        );
    }
}
