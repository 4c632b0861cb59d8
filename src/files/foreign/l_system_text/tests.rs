use std::path::Path;

use super::super::{ForeignFormat, pasted_system};
use crate::scene::{Scene, presets};

fn pasted(text: &str) -> Scene {
    let entry = pasted_system(text).expect("it is a whole system");
    assert_eq!(entry.warnings, [""; 0]);
    entry.scene.unwrap()
}

fn value(scene: &Scene, key: &str) -> String {
    scene.parameters().find(key).unwrap().1.to_string()
}

/// The counts and the first words.
fn notes(scene: &Scene) -> Vec<String> {
    scene.theory().unwrap().notes
}

#[test]
fn a_page_of_the_book_is_taken_apart() {
    let scene = pasted(
        "n = 10\r\n#define r1 0.9 /* of the trunk;\r\n the rest use r2 */\r\nr2 = 0.6, a0 = a2 = 45\r\n\
         #define d 137.5\r\n#define wr 0.707\r\nω : A(1,10)\r\n\
         p1: A(l,w) : ∗ → !(w)F(l)[&(a0)B(l∗r2,w∗wr)]/(d)A(l∗r1,w∗wr)\r\n\
         p2 : B(l,w) : *\r\n   → !(w)F(l)[−(a2)$C(l*r2,w*wr)]C(l*r1,w*wr)\r\n\
         C(l,w) --> !(w)F(l)[+(a2)$B(l*r2,w*wr)]B(l*r1,w*wr)",
    );
    let preset = presets::named("honda-tree").unwrap();
    assert_eq!(notes(&scene), notes(&preset));
    assert_eq!(value(&scene, "constants"), value(&preset, "constants"));
    assert_eq!(Scene::from_toml(&scene.to_toml()).unwrap(), scene);
}

#[test]
fn l_py_keeps_its_colors_widths_and_derived_constants() {
    let scene = pasted(
        "from math import *\nR = 2  # the ratio\nhalf = 1/R\nAxiom: ;(2)A(1)\nderivation length: 3\n\
         production:\nA(s) --> SetWidth(s) F(s) @v B Left(30) A(s*half)\nB:\n  produce ;F\n\
         interpretation:\nA(s) --> F(s)\nendlsystem",
    );
    assert_eq!(value(&scene, "axiom"), "'(2)A(1)");
    assert_eq!(value(&scene, "constants"), "R = 2");
    // Three stems, two side shoots and the bud.
    assert_eq!(notes(&scene)[0], "Modules: 19, total length: 3.875");
}

#[test]
fn a_plain_system_stays_plain() {
    for text in [
        "variables : F\nconstants : + −\nstart  : F\nrules  : (F → F+F−−F+F), (X → X)\nangle  : 60°",
        "δ = 60°, n = 4; axiom F; F = F+F--F+F",
        "F\nF -> F+F--F+F\nangle = pi/3",
        "F\nF -> F+F--F+F\nk = 3\na = pi/k\nangle: a",
        "F\nF -> F+F--F+F\nk = 3\nangle: 360/(2*k)",
    ] {
        let scene = pasted(text);
        assert!(scene.facts().unwrap().nesting.is_some(), "{text}");
        assert!((scene.theoretical_dimension().unwrap() - 4f64.log(3.0)).abs() < 1e-9, "{text}");
    }
}

#[test]
fn what_cannot_be_read_is_refused_on_its_line() {
    for (text, told) in [
        ("axiom: F\n\nF -> F(1+)", "line 3: a value is missing"),
        ("axiom: F(\nF -> F", "line 1: this ( is never closed"),
        ("axiom: A\nA -> F\nfor i in range(3):", "line 3: `for i in range(3):` is not"),
        ("axiom: A\nApex -> F", "line 2: `Apex` is not one symbol"),
        ("axiom: A\nA -> F\ndecomposition:", "line 3: only simple rules"),
        ("axiom: F\nF -> F\nangle: 60\nangle: 90", "line 4: the angle is given twice"),
        ("#define a b\naxiom: F(a)\nF -> F", "line 1: `b` has no value"),
    ] {
        let error = pasted_system(text).unwrap().scene.unwrap_err().to_string();
        assert!(error.starts_with(told), "{text}: {error}");
    }
}

#[test]
fn other_texts_are_not_taken_for_a_system() {
    for text in ["F -> F+F\nX -> FX", "x = 1\ny = 2", "start: 2020\n1\n2", "z^2 + c"] {
        assert!(pasted_system(text).is_none(), "{text}");
    }
    let fractint = "; F -> F+F\nKoch {\nAngle 6\nAxiom F\nF=F+F--F+F\n}";
    assert_eq!(ForeignFormat::of(Path::new("a.l"), fractint), Some(ForeignFormat::LSystems));
    let formulas = "Family of sets\nm { z = 0: z = z*z + pixel, |z| < 4 }";
    assert_eq!(ForeignFormat::of(Path::new("a.frm"), formulas), Some(ForeignFormat::Formulas));
}

#[test]
fn what_is_guessed_or_left_out_is_told() {
    let read = |text: &str| {
        let entry = pasted_system(text).unwrap();
        (entry.warnings.concat(), entry.scene.unwrap())
    };
    let (told, scene) = read("d = 10\nδ = 90\naxiom: F\nF -> F+F");
    assert_eq!(
        (told.as_str(), value(&scene, "angle").as_str()),
        ("line 1: no rule uses `d`", "90")
    );
    assert!(read("d = 25\naxiom: F\nF -> F+F").0.contains("taken for the angle"));
    let (told, scene) = read("δ = 30\nω: A\nA → [&FA]\n  ///’[&FA]");
    assert_eq!(value(&scene, "rules"), "A → [&FA]///’[&FA]");
    assert_eq!(told, "line 4 was joined to the rule above it");
}
