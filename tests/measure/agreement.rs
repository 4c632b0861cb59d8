//! The default measurement against the theory: on every preset, and on other known figures.

use std::fs;

use rayon::prelude::*;

use crate::bench::{Bench, number};

/// The presets that do not meet their theory, and why. The warning must give the same reason.
const EXCEPTIONS: [(&str, &str); 4] = [
    ("hilbert-3d", "too few sizes"),
    ("rossler", "is of information, and not of boxes or of pairs"),
    ("dla-compact", "low stickiness thickens the branches"),
    ("dla-forest", "a deposit is denser near its floor"),
];

/// No count comes near the dimension 2 of these sets' boundaries.
const MANDELBROT_TYPE: [&str; 9] = [
    "mandelbrot",
    "mandelbrot-grey",
    "mandelbrot-mono",
    "multibrot",
    "seahorse-valley",
    "deep-stars",
    "deep-minibrot",
    "deep-chains",
    "deep-brooch",
];

#[test]
fn every_preset_with_a_theory_meets_it() {
    let bench = Bench::new();
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/presets")).unwrap();
    let mut names: Vec<String> = files
        .map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into())
        .collect();
    names.retain(|name| !MANDELBROT_TYPE.contains(&name.as_str()));
    names.retain(|name| fracterm::Scene::open(name).unwrap().theoretical_dimension().is_some());
    assert!(names.len() > 60);
    names.par_iter().for_each(|name| {
        let found = bench.json(name);
        let error = number(&found["error"]);
        let excess = number(&found["dimension"]) - number(&found["theory"]);
        let gap = if found["theory_kind"] == "upper-bound" { excess } else { excess.abs() };
        println!("{name}: {:.4} ± {error:.4}, {excess:+.4}", number(&found["dimension"]));
        // A million points fill an area so unevenly that the local slopes spread.
        let widest = if name == "clifford" { 0.15 } else { 0.1 };
        match EXCEPTIONS.iter().find(|(exception, _)| exception == name) {
            Some((_, reason)) => assert!(found["warnings"].to_string().contains(reason), "{name}"),
            None => assert!(gap <= error && error <= widest, "{name}: {excess:+.4} ± {error:.4}"),
        }
    });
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
    known_figures().par_iter().for_each(|(name, scene, truth)| {
        let found = bench.json(scene);
        let [dimension, error] = ["dimension", "error"].map(|field| number(&found[field]));
        println!("| {name} | {truth:.4} | {dimension:.4} ± {error:.4} | {}", found["theory_kind"]);
        assert_eq!(found["method"], "deep");
        assert!((dimension - truth).abs() <= error.min(0.01), "{name}: {dimension} ± {error}");
    });
}
