//! Valid scenes that would run for days are drawn at a cost that follows the picture, or refused.

use crate::lab::{Lab, check_each};

const PILED_IFS: &str = "ifs --set algorithm=deterministic --set filled=true --set depth=30";

#[test]
fn shapes_piled_on_each_other_are_refused_with_what_to_lower() {
    let lab = Lab::new();
    // Thousands of harmless pieces must not hide the one that piles up.
    let hidden = format!("--set axiom={}F{0} --set draw=FG", "G|".repeat(2000));
    let dust = ".05 0 0 .05 .5 .5;".repeat(200);
    for (scene, cure) in [
        ("l-system --set 'rules=F -> F|F|F' --set depth=19".into(), "lower `depth`"),
        (format!("l-system --set 'rules=F -> F|F|F; G -> G+' {hidden} --set depth=19"), "lower `depth`"),
        (format!("{PILED_IFS} --set 'maps=.99 0 0 .99 0 0; .99 0 0 .99 .01 0'"), "lower `depth`"),
        (format!("{PILED_IFS} --set 'maps={dust} .99 0 0 .99 0 0; .99 0 0 .99 .01 0'"), "lower `depth`"),
        ("generator --set 'points=0 0; 1 0; 0 0; 1 0' --set depth=19".into(), "lower `depth`"),
        ("l-system --set 'rules=F (1) -> F|F|F; F (1) -> F||F|F|' --set depth=13 --set style.line_width=100".into(), "`style.line_width`"),
        ("brownian --set steps=1e6 --set step=500 --set style.line_width=100".into(), "lower `steps`, or `style.line_width`"),
        ("time-series --set depth=21 --set hurst=0.01 --set style.line_width=100".into(), "lower `depth`"),
        ("chaos-square --set points=2e7 --set style.line_width=100".into(), "lower `style.line_width`"),
    ] {
        let refusal = lab.refusal(&format!("render {scene} -o out.png"));
        assert!(refusal.contains(cure), "{refusal}");
    }
    assert!(
        lab.refusal("show l-system --set 'rules=F -> F|F|F' --set depth=19").contains("pixels")
    );
    assert_eq!(lab.files("."), [""; 0]);
}

#[test]
fn a_figure_of_more_pieces_than_a_double_can_count_is_refused() {
    let lab = Lab::new();
    let points = "0 0; 1 0;".repeat(125);
    for output in ["out.png", "out.svg", "out.csv"] {
        let refusal = lab.refusal(&format!(
            "render generator --set 'points={points}' --set depth=200 -o {output}"
        ));
        assert!(refusal.contains("over 1") && refusal.contains("lower `depth`"), "{refusal}");
    }
    let table = lab.refusal("render subdivision --set depth=77 --set view.stretch=20 -o out.csv");
    assert!(table.contains("lower `depth`") && !table.contains("stretch"), "{table}");
    let maps = ".99 0 0 .99 0 0; .99 0 0 .99 .01 0;".repeat(50);
    let refusal = lab.refusal(&format!(
        "show ifs --set algorithm=deterministic --set 'maps={maps}' --set depth=200"
    ));
    assert!(refusal.contains("depth"), "{refusal}");
}

#[test]
fn a_long_search_beside_the_figure_is_refused_as_one() {
    let refusal = Lab::new().refusal(&format!(
        "show {PILED_IFS} --set depth=200 --set 'maps=.9 0 0 .9 0 0; .9 0 0 .9 .1 0' \
         --set view.x=0.5 --set view.y=0.01 --set view.height=0.001"
    ));
    assert!(refusal.contains("pieces would be searched"), "{refusal}");
}

#[test]
fn a_sliver_of_the_plane_costs_no_more_than_its_pixels() {
    let lab = Lab::new();
    let deepest = "subdivision --set depth=77 --set view.y=0 --set view.height=1e-10000";
    for view in ["stretch=1e-9", "stretch=1e9", "skew=89.999999"] {
        let output = lab.output(&format!("show {deepest} --set view.{view}"));
        let told = String::from_utf8_lossy(&output.stderr);
        assert!(told.contains("zoom limit") || told.contains("lower `depth`"), "{view}: {told}");
    }
}

#[test]
fn info_does_not_wait_for_a_slow_figure() {
    let lab = Lab::new();
    let slow = lab.json("info sle --set steps=200000 --set view.y=1");
    assert_eq!(slow["view"]["x"], "auto");
    assert_eq!(slow["view"]["y"], "1");
    assert!((slow["dimension"].as_f64().unwrap() - 4.0 / 3.0).abs() < 1e-12);
    check_each(lab.presets(), |name| {
        let height = lab.json(&format!("info {name}"))["view"]["height"].clone();
        assert!(height.as_str().unwrap().parse::<f64>().is_ok(), "{name}: {height}");
    });
}

#[test]
fn a_stretched_figure_is_fitted_whole() {
    let lab = Lab::new();
    lab.run("render koch-curve --set view.stretch=1e5 --size 220x100 -o out.png");
    let picture = lab.image("out.png");
    let is_inked = |x: &u32| (0..100).any(|y| picture.get_pixel(*x, y) != picture.get_pixel(0, 0));
    let inked: Vec<u32> = (0..220).filter(is_inked).collect();
    assert!(inked.len() > 200 && inked[0] > 0 && inked[inked.len() - 1] < 219, "{inked:?}");
}

#[test]
fn a_sheet_says_when_a_frame_shows_nothing() {
    let output =
        Lab::new().output("sweep koch-curve --vary view.x=0.5,40,50 --size 60x40 -o a.png");
    let told = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && told.matches("nothing is in view").count() == 1, "{told}");
}

#[test]
fn a_long_search_beside_a_figure_of_points_is_refused() {
    let maps = "--set 'maps=.9 0 0 .9 0 0; .9 0 0 .9 .1 0' --set algorithm=deterministic";
    let view = "--set view.x=.5 --set view.y=.01 --set view.height=.001";
    let refusal = Lab::new().refusal(&format!("show ifs {maps} --set depth=200 {view}"));
    assert!(refusal.contains("lower the depth"), "{refusal}");
}
