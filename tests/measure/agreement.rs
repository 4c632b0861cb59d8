//! The default measurement against the theory: on every preset, and on other known figures.

use std::{collections::HashSet, f64::consts::PI, fs, sync::Mutex};

use num_complex::Complex64;
use serde_json::Value;

use crate::bench::{Bench, assert_near, check_all, number};

/// The presets that have a theory, but for the boundaries of Mandelbrot-type sets. Those have the
/// dimension 2, which no count comes near; `deep.rs` tests what is said of them.
fn presets_with_a_theory() -> Vec<String> {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap();
    let names = files.map(|file| file.unwrap().path()).filter_map(|path| {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let theory = fracterm::Scene::open(&name).unwrap().theoretical_dimension()?;
        let is_escape_time = fs::read_to_string(&path).unwrap().contains("\"escape-time\"");
        (!is_escape_time || theory < 2.0).then_some(name)
    });
    names.collect()
}

/// How far a result may be from the truth, and the largest error that it may state.
fn limits(found: &Value) -> (f64, f64) {
    match (found["method"].as_str().unwrap(), found["theory_kind"].as_str().unwrap()) {
        // Pieces that overlap are counted more than once at the larger sizes.
        ("deep", "upper-bound") => (0.03, 0.1),
        ("deep", _) => (0.015, 0.1),
        // One picture spans few sizes, and points fill it unevenly.
        ("boxes", _) => (0.06, 0.15),
        // These figures are random, and differ by as much from seed to seed.
        _ => (0.08, 0.1),
    }
}

/// The dimension of `sprig`, whose bound counts segments that lie exactly on each other. The plant
/// doubles in size at each step, so D is log₂ of the factor by which its distinct segments multiply.
fn dimension_of_sprig() -> f64 {
    let grown = |word: &String| {
        let rule = |letter| match letter {
            'F' => "FF-[XY]+[XY]".into(),
            'X' => "+FY".into(),
            'Y' => "-FX".into(),
            other => String::from(other),
        };
        Some(word.chars().map(rule).collect())
    };
    let segments = |word: &str| {
        let (mut at, mut turns, mut stack) = (Complex64::ZERO, 0, Vec::new());
        let mut middles = HashSet::new();
        for letter in word.chars() {
            match letter {
                'F' => {
                    let step = Complex64::cis(f64::from(turns) * PI / 8.0);
                    let middle = 1e4 * (at + step / 2.0);
                    middles.insert([middle.re, middle.im].map(|part| part.round() as i64));
                    at += step;
                }
                '+' => turns += 1,
                '-' => turns -= 1,
                '[' => stack.push((at, turns)),
                ']' => (at, turns) = stack.pop().unwrap(),
                _ => {}
            }
        }
        middles.len() as f64
    };
    let words: Vec<String> = std::iter::successors(Some("F".into()), grown).take(9).collect();
    (segments(&words[8]) / segments(&words[7])).log2()
}

#[test]
fn every_preset_meets_its_theory_or_says_why_not() {
    let (bench, names) = (Bench::new(), presets_with_a_theory());
    assert!(names.len() > 60);
    let excuses = Mutex::new(Vec::new());
    check_all(&names, |name| {
        let found = bench.json(name);
        let [dimension, error, theory] =
            ["dimension", "error", "theory"].map(|key| number(&found[key]));
        println!("{name}: {dimension:.4} ± {error:.4}, {:+.4}", dimension - theory);
        let warnings = found["warnings"].to_string();
        if warnings.contains("the theory: ") || warnings.contains("no scaling range") {
            // A figure too shallow to show a power law must come right when it is made deeper.
            let is_shallow = !warnings.contains("the theory: ");
            let deeper = is_shallow.then(|| bench.json(&format!("{name} --set depth=6")));
            assert_near(deeper.map_or(dimension, |found| number(&found["dimension"])), theory, 0.2);
            excuses.lock().unwrap().push((name.clone(), warnings));
            return;
        }
        // An upper bound is the dimension, unless pieces coincide exactly (Hochman, 2014).
        let truth = if name == "sprig" { dimension_of_sprig() } else { theory };
        let (tolerance, widest_error) = limits(&found);
        assert_near(dimension, truth, tolerance);
        assert!(error <= widest_error, "it states an error of {error}");
        let may_be_below = found["theory_kind"] == "upper-bound";
        let gap = if may_be_below { dimension - theory } else { (dimension - theory).abs() };
        assert!(gap <= error, "it is {gap} off, and states an error of {error}");
    });

    // A warning is no way out for any preset but those that the manual lists.
    let expected = [
        ("dla-compact", "above the theory: low stickiness thickens the branches"),
        ("dla-forest", "above the theory: a deposit is denser near its floor"),
        ("hilbert-3d", "too few sizes"),
        ("rossler", "below the theory: Kaplan and Yorke's dimension is of information"),
    ];
    let mut excuses = excuses.into_inner().unwrap();
    excuses.sort();
    let is_expected = |((name, warnings), (listed, reason)): (&(String, String), (&str, &str))| {
        name == listed && warnings.contains(reason)
    };
    assert!(
        excuses.len() == expected.len() && excuses.iter().zip(expected).all(is_expected),
        "{excuses:#?}"
    );
}

fn ifs(maps: impl IntoIterator<Item = String>) -> String {
    format!(
        "ifs --set kind=affine-3d --set 'maps={}'",
        maps.into_iter().collect::<Vec<_>>().join("; ")
    )
}

/// Copies of one `ratio`, moved by each of `offsets`.
fn copies(ratio: &str, offsets: &str) -> String {
    ifs(offsets.split(", ").map(|offset| match offset.split(' ').count() {
        2 => format!("{ratio} 0 0 {ratio} {offset}"),
        _ => format!("{ratio} 0 0 0 {ratio} 0 0 0 {ratio} {offset}"),
    }))
}

fn julia(c: &str) -> String {
    format!("escape-time --set julia=true --set c={c}")
}

/// Name, scene and true dimension. Those of the Julia sets solve Bowen's equation over the 2²¹
/// preimages of a fixed point, and that of the gasket is Broomhead, Montaldi and Sidorov's (2004).
fn known_figures() -> Vec<(&'static str, String, f64)> {
    let golden = f64::midpoint(1.0, 5f64.sqrt());
    let long = golden.powf(-golden.recip());
    let foot = (1.0 + long.powi(2) - long.powi(4)) / 2.0;
    let peak = format!("{foot} {}", (long * long - foot * foot).sqrt());
    let carpet =
        ["0 0", "0 .4", "0 .8", ".5 .2", ".5 .6"].map(|offset| format!(".5 0 0 .2 {offset}"));
    let kiesswetter =
        ["-.5 0 0", ".5 .25 -.5", ".5 .5 0", ".5 .75 .5"].map(|rest| format!(".25 0 0 {rest}"));
    vec![
        (
            "Gosper island's coast",
            "generator --set 'points=0 0; 1 0; 1.5 sqrt(3)/2; 2.5 sqrt(3)/2'".into(),
            9f64.log(7.0),
        ),
        (
            "Cesàro curve, apex 10°",
            "generator --set apex=10".into(),
            4f64.log(2.0 + 2.0 * 5f64.to_radians().sin()),
        ),
        ("golden dragon's pieces", format!("generator --set 'points=0 0; {peak}; 1 0'"), golden),
        ("terdragon", "l-system --set 'rules=F -> F+F-F' --set angle=120".into(), 2.0),
        (
            "Pascal's triangle mod 3",
            "subdivision --set shape=grid --set 'mask=100; 110; 111'".into(),
            6f64.log(3.0),
        ),
        (
            "Cantor set of ½ and ¼",
            ifs([".5 0 0 .5 0 0".into(), ".25 0 0 .25 .75 0".into()]),
            golden.log2(),
        ),
        ("overlapping gasket, ratio 0.543689", copies(".5436890127", "0 0, 1 0, 0 1"), 1.732_18),
        ("McMullen carpet, 5 of 2×5", ifs(carpet), 1.0 + 2.5f64.log(5.0)),
        ("Kiesswetter's graph", ifs(kiesswetter), 1.5),
        (
            "octahedron flake",
            copies(".5", "1 0 0, -1 0 0, 0 1 0, 0 -1 0, 0 0 1, 0 0 -1"),
            6f64.log2(),
        ),
        (
            "Vicsek cross in space",
            copies("1/3", "0 0 0, 1 0 0, -1 0 0, 0 1 0, 0 -1 0, 0 0 1, 0 0 -1"),
            7f64.log(3.0),
        ),
        ("Julia set, c = −0.5", julia("-0.5"), 1.0735),
        ("Julia set, c = 0.4i", julia("0.4i"), 1.0648),
        ("Julia set, c = 1", julia("1"), 0.785_33),
        ("Julia set, c = −3", julia("-3"), 0.6246),
    ]
}

#[test]
fn figures_of_known_dimension_come_within_a_hundredth() {
    let bench = Bench::new();
    check_all(&known_figures(), |(name, scene, truth)| {
        let found = bench.json(scene);
        let [dimension, error] = ["dimension", "error"].map(|field| number(&found[field]));
        println!("| {name} | {truth:.4} | {dimension:.4} ± {error:.4} | {}", found["theory_kind"]);
        assert_eq!(found["method"], "deep");
        assert!((dimension - truth).abs() <= error.min(0.01), "{name}: {dimension} ± {error}");
    });
}
