//! The words and the sizes that are expected here come from a separate implementation.

use super::{super::FAMILY, *};
use crate::{
    figure::{
        Certainty,
        testing::{recipe, refusal, values},
    },
    geometry::Vec3,
    scene::presets,
};

type Typed<'a> = [(&'a str, &'a str)];

fn parametric(settings: &Typed) -> Parametric {
    Parametric::new(&values(&FAMILY, settings), None).unwrap()
}

/// The words after one step, two steps, and so on.
fn assert_words(axiom: &str, rules: &str, expected: &[&str]) {
    let Parametric { system, .. } = parametric(&[("axiom", axiom), ("rules", rules)]);
    let job = Job::default();
    let mut rewriter = Rewriter::new(&system, 1, MAX_MODULES, &job);
    for word in expected {
        rewriter.step().unwrap();
        assert_eq!(rewriter.word.spell(&system.symbols, 100), *word);
    }
}

/// The number of modules, and what the turtle leaves.
fn grown(recipe: &Parametric) -> (usize, Skeleton) {
    let job = Job::default();
    let mut rewriter = Rewriter::new(&recipe.system, 1, MAX_MODULES, &job);
    rewriter.step_to(recipe.depth).unwrap();
    (rewriter.word.symbols.len(), recipe.trace(&mut rewriter, &job).unwrap())
}

fn preset(name: &str, settings: &Typed) -> Parametric {
    let mut scene = presets::named(name).unwrap();
    for (key, value) in settings {
        scene.set(key, value).unwrap();
    }
    Parametric::new(scene.parameters(), None).unwrap()
}

fn traced(axiom: &str) -> Skeleton {
    grown(&parametric(&[("axiom", axiom), ("angle", "90"), ("heading", "90"), ("depth", "0")])).1
}

#[test]
fn conditions_choose_among_rules_with_arguments() {
    assert_words(
        "B(2)A(4,4)",
        "A(x,y) : y<=3 -> A(x*2,x+y); A(x,y) : y>3 -> B(x)A(x/y,0); B(x) : x<1 -> C; B(x) : x>=1 -> B(x-1)",
        &[
            "B(1)B(4)A(1,0)",
            "B(0)B(3)A(2,1)",
            "CB(2)A(4,3)",
            "CB(1)A(8,7)",
            "CB(0)B(8)A(1.14286,0)",
        ],
    );
    assert_words("AA(1)A(1,2)", "A(x) -> B", &["ABA(1,2)"]);
}

#[test]
fn signals_follow_the_tree() {
    assert_words("baaaa", "b<a -> b; b -> a", &["abaaa", "aabaa", "aaaba", "aaaab", "aaaaa"]);
    assert_words(
        "b[+a]a[-a]a[+a]a",
        "#ignore: +-; b<a -> b",
        &["b[+b]b[-a]a[+a]a", "b[+b]b[-b]b[+a]a", "b[+b]b[-b]b[+b]b"],
    );
    assert_words(
        "a[+a]a[-a]a[+a]b",
        "#consider: ab; a>b -> b",
        &["a[+a]a[-a]b[+a]b", "a[+a]b[-a]b[+a]b", "b[+a]b[-a]b[+a]b"],
    );
}

#[test]
fn the_first_rule_that_applies_is_used_unless_it_would_hide_a_context() {
    assert_words("ba", "a -> c; b<a -> b", &["bb"]);
    let drawing = parametric(&[("axiom", "BA"), ("rules", "interpretation:; A -> F; B<A -> FF")]);
    assert_eq!(grown(&drawing).1.segments.len(), 2);
    assert_words("F(0)F(6)", "F(s) : s>=6 -> F(3)F(3); F(l) < F(s) -> F(s+1)", &["F(0)F(3)F(3)"]);
}

#[test]
fn the_forms_of_handouts_take_the_notation_too() {
    for rule in ["newF = F+(60)F", "F: F+(60)F", "F (0,7) -> F+(60)F"] {
        assert_words("F", rule, &["F+(60)F"]);
    }
}

#[test]
fn growth_starts_at_the_first_depth_that_draws() {
    assert_eq!(preset("honda-tree", &[]).depths().unwrap().first_drawn(), 1);
    let plain = recipe(&FAMILY, &[("axiom", "X"), ("rules", "X -> Y; Y -> FX")]).unwrap();
    assert_eq!(plain.depths().unwrap().first_drawn(), 2);
}

#[test]
fn contexts_reach_into_branches_and_bind_their_names() {
    assert_words("ABC[DE][SG[HI[JK]L]MNO]", "BC<S>G[H]M -> X", &["ABC[DE][XG[HI[JK]L]MNO]"]);
    assert_words("A[B]C", "B>C -> X; A>B -> X", &["A[B]C"]);
    assert_words(
        "A(4)B(5)C(6)",
        "A(x)<B(y)>C(z) : x+y+z>10 -> E((x+y)/2)F((y+z)/2)",
        &["A(4)E(4.5)F(5.5)C(6)"],
    );
    assert_words("A(1)B(2)C", "p1: A(x)B(y) < C > * : * → C(x-y)", &["A(1)B(2)C(-1)"]);
}

#[test]
fn a_cut_ends_its_branch() {
    assert_words("F[+FAF[-F]F]F", "A -> %", &["F[+F]F"]);
    assert_eq!(traced("F%F[F]F").segments.len(), 1);
}

#[test]
fn the_turtle_turns_in_the_senses_of_the_book() {
    for (axiom, [x, y, z]) in [
        ("+F", [-1.0, 0.0, 0.0]),
        ("&F", [0.0, 0.0, -1.0]),
        ("/&F", [-1.0, 0.0, 0.0]),
        ("/+F", [0.0, 0.0, 1.0]),
        ("f(2)|F(5) /* F */", [0.0, -3.0, 0.0]),
        ("&/$+F", [-1.0, 0.0, 0.0]),
    ] {
        assert_eq!(traced(axiom).joints[1], Vec3::new(x, y, z), "{axiom}");
    }
}

#[test]
fn the_plants_of_the_book_have_their_sizes() {
    let unbent = [("susceptibility", "0")];
    let upright = [("heading", "90"), ("depth", "5")];
    #[rustfmt::skip]
    let plants: [(_, &Typed, _, f64, [f64; 6]); 9] = [
        ("signal-plant", &[], [6910, 2501], 2501.0, [-18.6178, 13.6621, 0.0, 92.3462, 0.0, 0.0]),
        ("row-of-trees", &upright, [2388, 1024], 25.856, [-0.5857, 0.0, 0.0, 1.3632, 0.0, 0.0]),
        ("shrinking-forks", &[], [8185, 1023], 61.3337, [-1.4123, 1.4123, 0.0, 1.9594, 0.0, 0.0]),
        ("hilbert-3d", &[("depth", "2")], [271, 63], 63.0, [-3.0, 0.0, 0.0, 3.0, 0.0, 3.0]),
        ("hilbert-3d", &[], [2191, 511], 511.0, [-7.0, 0.0, 0.0, 7.0, 0.0, 7.0]),
        ("leafy-bush", &[], [77_399, 3891], 3891.0, [-20.307, 21.9359, 0.0, 31.6202, -21.9359, 15.52]),
        ("honda-tree", &[], [7162, 1023], 113.3301, [-1.7102, 1.786, 0.0, 6.5132, -2.599, 1.6913]),
        ("ternary-tree", &unbent, [6556, 1457], 77_277.37, [-404.845, 515.282, 0.0, 1138.02, -389.927, 422.46]),
        ("ternary-tree", &[], [6556, 1457], 77_277.37, [-501.147, 544.18, 0.0, 1123.48, -478.708, 510.327]),
    ];
    for (name, settings, counts, length, bounds) in plants {
        let (modules, skeleton) = grown(&preset(name, settings));
        assert_eq!([modules, skeleton.segments.len()], counts, "{name}");
        let along = |axis: usize| skeleton.joints.iter().map(move |joint| joint.to_array()[axis]);
        let found = [0, 1, 2]
            .map(|axis| [along(axis).fold(0.0, f64::min), along(axis).fold(0.0, f64::max)]);
        let found = found.into_iter().flatten().chain([skeleton.lengths().sum()]);
        for (found, expected) in found.zip(bounds.into_iter().chain([length])) {
            assert!(
                (found - expected).abs() < 5e-5 + 5e-6 * expected.abs(),
                "{name}: {found} is not {expected}"
            );
        }
    }
    let leaves = grown(&preset("leafy-bush", &[])).1.polygons;
    assert!(leaves.len() == 1284 && leaves.iter().all(|leaf| leaf.corners.len() == 6));
}

#[test]
fn a_dimension_is_claimed_only_where_it_follows() {
    let rounded = |value: f64| (value * 1e4).round() as u32;
    let dimension = |recipe: Parametric| {
        recipe.theory().dimension.map(|found| (rounded(found.value), found.certainty))
    };
    assert_eq!(dimension(preset("hilbert-3d", &[])), Some((30_000, Certainty::Exact)));
    let koch = parametric(&[("rules", "F -> F+(60)F-(120)F+(60)F"), ("angle", "10")]);
    assert_eq!(dimension(koch), Some((12_619, Certainty::Exact)));

    let rolled_wrongly =
        preset("hilbert-3d", &[("rules", r"X -> ^/XF^/XFX-F^\\XFX&F+\\XFX-F\X-\")]);
    let points: std::collections::HashSet<_> = grown(&rolled_wrongly)
        .1
        .joints
        .iter()
        .map(|joint| joint.to_array().map(|along| along as i64))
        .collect();
    assert_eq!((points.len(), dimension(rolled_wrongly)), (487, None));
    for name in ["row-of-trees", "signal-plant", "leafy-bush", "honda-tree"] {
        assert_eq!(dimension(preset(name, &[])), None, "{name}");
    }
}

#[test]
fn polygons_nest_and_are_filled_within_their_sides() {
    let nested = traced("{.G.[{f+f+f}]+G.+G}").polygons;
    assert_eq!(nested.iter().map(|polygon| polygon.corners.len()).collect::<Vec<_>>(), [4, 3]);

    let [bent] = &traced("{f(2)+f+f-f+f}").polygons[..] else { panic!("there is one polygon") };
    let area = |triangle: &[u32]| {
        let [a, b, c]: [Vec3; 3] = [0, 1, 2].map(|corner| bent.corners[triangle[corner] as usize]);
        (b - a).cross(c - a).length() / 2.0
    };
    assert!((bent.triangles.chunks(3).map(area).sum::<f64>() - 3.0).abs() < 1e-12);
}

#[test]
fn probabilities_are_drawn_anew_for_each_module() {
    let axiom = "X".repeat(5000);
    for rules in ["X -> F : 0.7; X -> f : 0.3", "X (70%) -> F(1); X .3 -> f"] {
        let drawn = grown(&parametric(&[("axiom", &axiom), ("rules", rules), ("depth", "1")]))
            .1
            .segments
            .len();
        // Four standard deviations of the binomial distribution.
        assert!(drawn.abs_diff(3500) < 130, "{rules}: {drawn}");
    }
}

#[test]
fn constants_keep_their_case_and_follow_each_other() {
    let mut values = values(&FAMILY, &[("rules", "#define R 2; #define r R/4; F -> F(r)F(k)")]);
    values.set("R", "8").unwrap();
    let found: Vec<_> =
        values.constants().into_iter().map(|constant| (constant.name, constant.value.re)).collect();
    assert_eq!(found, [("R".into(), 8.0), ("k".into(), 1.0), ("r".into(), 2.0)]);
    assert!(values.unset_constants(&[]).unwrap().starts_with("`k` is a constant"));
    assert_eq!(values.unset_constants(&["k"]), None);
}

#[test]
fn auto_chooses_this_dialect_only_for_its_notation() {
    let remark = |rules| recipe(&FAMILY, &[("rules", rules)]).unwrap().facts().remark;
    for rules in [
        "F -> F(2)",
        "F -> F&F",
        "F < F -> FF",
        "F -> F[%]",
        "F -> {F+F}",
        "F -> FF : 1",
        "F : 1 > 0 -> FF",
    ] {
        assert!(remark(rules).is_some(), "{rules}");
        let stored = recipe(&FAMILY, &[("rules", rules), ("dialect", "textbook")]);
        let told =
            stored.map_or_else(|error| error.to_string(), |stored| stored.warning().unwrap());
        assert!(told.contains("`dialect` to auto"), "{rules}: {told}");
    }
    for rules in ["F -> F+F--F+F", "p1: F -> F+F--F+F /* Four, a = b */", "F (1) = F+F--F+F"] {
        let plain = recipe(&FAMILY, &[("rules", rules)]).unwrap();
        assert!(plain.facts().remark.is_none() && plain.facts().nesting.is_some(), "{rules}");
        assert_eq!(plain.theory().tally.unwrap(), "256 segments");
    }
}

#[test]
fn nothing_is_skipped_without_a_word() {
    for (rules, told) in [
        ("F -> F@F", "skips `@`"),
        (r"F -> F\30F", "skips `0` `3`"),
        ("F -> F(1)~L", "surfaces"),
        ("F -> F Sphere(2)", "`Sphere` is read letter by letter"),
        ("F(x) -> FF", "row 1 never applies"),
        ("F -> F(1); F -> FF", "row 2 never applies"),
        ("F -> F : 0.5; F -> FF : 0.3", "add up to 0.8"),
        ("F : 1 -> FF : 0.3", "add up to 0.3"),
        ("F -> F+(22,5)F", "only the first argument of +"),
        ("F -> F+F triangle", "triangle` is read letter by letter"),
        ("F -> F&bF", "b neither draws nor moves"),
    ] {
        let warning = recipe(&FAMILY, &[("rules", rules)]).unwrap().warning().unwrap_or_default();
        assert!(warning.contains(told), "{rules}: {warning}");
    }
}

#[test]
fn faults_are_refused_at_their_places() {
    for (rules, depth, told) in [
        ("F -> F; X -> F(2*)", "1", "row 2: a value is missing at `X -> F(2*▸)`"),
        ("F -> F(2", "1", "never closed at `F -> F▸(2`"),
        ("F -> F(1)}", "1", "has no {"),
        ("F -> F(1); F(x) -> F(1/(x-1))", "2", "row 2: at depth 2 an argument comes to inf"),
        ("F -> F&F", "200", "lower it to 24"),
    ] {
        let refusal = refusal(&FAMILY, &[("rules", rules), ("depth", depth)]);
        assert!(refusal.contains(told), "{rules}: {refusal}");
    }
    let Parametric { system, .. } = parametric(&[("rules", "F : 1 -> FF")]);
    let too_long = Rewriter::new(&system, 1, 1000, &Job::default()).step_to(200).unwrap_err();
    assert!(too_long.to_string().ends_with("lower it to 9"), "{too_long}");
}
