//! A dimension is called exact only with a proof.

use crate::lab::Lab;

fn copies(ratio: &str, offsets: &[&str]) -> String {
    let maps: Vec<String> =
        offsets.iter().map(|offset| format!("{ratio} 0 0 {ratio} {offset}")).collect();
    format!("ifs --set 'maps={}'", maps.join("; "))
}

#[test]
fn pieces_that_overlap_at_all_give_only_a_bound() {
    let lab = Lab::new();
    let gasket = ["0 0", "1 0", "0 1"];
    // Each with its true dimension, or a lower bound on that.
    for (scene, truth) in [
        ("sprig".into(), 1.74),
        ("generator --set 'points=0 0; .6 0; .4 0; 1 0'".into(), 1.0),
        ("l-system --set 'rules=F -> [F]FFFFF'".into(), 1.0),
        ("l-system --set 'rules=F -> F[+F-F]+F-F-F+F' --set angle=90".into(), 1.0),
        ("l-system --set axiom=FG --set draw=FG --set 'rules=F -> F+F-F-F+F; G -> GGGG' --set angle=90".into(), 1.46),
        ("l-system --set axiom=FG --set draw=FG --set 'rules=F -> F+F--F+F; G -> G[G][G][G]G'".into(), 1.26),
(copies("0.51879", &gasket), 1.654),
        (copies("0.5000001", &gasket), 1.58),
        (copies(".502", &["0 0", ".498 0"]), 1.0),
        // These overlap only after two steps, and then exactly.
        (copies("1/4", &["0 0", "1 0", "4 0"]), 0.694),
        ("ifs --set 'maps=.5 0 0 .5005 0 0; .5 0 0 .5005 1 0; .5 0 0 .5005 0 1'".into(), 1.585),
        ("chaos-pentagon --set ratio=2.618".into(), 1.67),
    ] {
        let info = lab.json(&format!("info {scene}"));
        assert_eq!(info["dimension_kind"], "upper-bound", "{scene}");
        assert!(info["dimension"].as_f64().unwrap() >= truth, "{scene}: {}", info["dimension"]);
    }
    let derivation = lab.json("info sprig")["derivation"].to_string();
    assert!(derivation.contains("equal to D if the pieces do not overlap"), "{derivation}");
    assert!(lab.json("info mandelbrot --set escape_radius=0.1")["dimension"].is_null());
}

#[test]
fn pieces_that_only_touch_are_proved_apart() {
    let lab = Lab::new();
    for (scene, truth) in [
        ("levy-curve".into(), 2.0),
        ("twindragon".into(), 2.0),
        ("dragon-ifs".into(), 2.0),
        ("cantor-set".into(), 2f64.log(3.0)),
        ("menger-sponge".into(), 20f64.log(3.0)),
        ("sierpinski-tetrahedron".into(), 2.0),
        ("random-koch-star".into(), 4f64.log(3.0)),
        ("chaos-game --set vertices=6".into(), 6f64.log(3.0)),
        ("generator --set apex=0".into(), 2.0),
        ("generator --set 'points=0 0; .3 0; .3 0; 1 0'".into(), 1.0),
        ("l-system --set 'rules=F -> F+F-F' --set angle=120".into(), 2.0),
        ("l-system --set axiom=XF --set 'rules=X -> YF+XF+Y; Y -> XF-YF-X'".into(), 3f64.log2()),
        ("l-system --set axiom=F-G-G --set draw=FG --set 'rules=F -> F-G+F+G-F; G -> GG' --set angle=120".into(), 3f64.log2()),
        // A map of weight 0 is never applied, which leaves a segment.
        (copies(".5", &["0 0 1", "1 0 1", "0 1 0"]), 1.0),
    ] {
        let info = lab.json(&format!("info {scene}"));
        assert_eq!(info["dimension_kind"], "exact", "{scene}");
        assert!((info["dimension"].as_f64().unwrap() - truth).abs() < 1e-9, "{scene}");
    }
}

#[test]
fn a_typed_polynomial_has_the_basins_of_its_coefficients() {
    let lab = Lab::new();
    lab.run("render newton --set 'polynomial=(z - 1)(z² + a)' --set a=2 --size 60x40 -o typed.csv");
    lab.run("render newton --set 'coefficients=1 -1 2 -2' --size 60x40 -o listed.csv");
    let [typed, listed] = ["typed.csv", "listed.csv"].map(|name| std::fs::read(lab.path(name)));
    assert_eq!(typed.unwrap(), listed.unwrap());
}
