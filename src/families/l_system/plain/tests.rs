use super::{super::*, grammar::Grammar, walk};
use crate::{
    figure::testing::{everything, figure, lens, recipe, refusal, shapes, values, viewport},
    geometry::{Point, Size, point},
    job::Job,
};

const DRAGON: [(&str, &str); 3] =
    [("axiom", "FX"), ("rules", "X -> X+YF+; Y -> -FX-Y"), ("angle", "90")];

fn with<'a>(base: &[(&'a str, &'a str)], more: &[(&'a str, &'a str)]) -> Vec<(&'a str, &'a str)> {
    [base, more].concat()
}

/// The end of each segment, in steps of the turtle.
fn path(settings: &[(&str, &str)]) -> Vec<Point> {
    let segments = shapes(&*figure(&FAMILY, settings), &everything());
    let step = (segments[0][1] - segments[0][0]).norm();
    segments.iter().map(|segment| segment[1] / step).collect()
}

fn assert_same(found: &[Point], expected: &[Point]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found - expected).norm() < 1e-9, "{found} is not {expected}");
    }
}

#[test]
fn the_dragon_follows_the_paper_folding_sequence() {
    let mut at = point(0.0, 0.0);
    let mut facing = Point::ONE;
    let folded = (1..=1024u32).map(|n| {
        at += facing;
        facing *= if (n >> n.trailing_zeros()) % 4 == 1 { Point::I } else { -Point::I };
        at
    });
    assert_same(&path(&with(&DRAGON, &[("depth", "10")])), &folded.collect::<Vec<_>>());
    let notes = recipe(&FAMILY, &DRAGON).unwrap().theory().notes;
    assert_eq!(notes[2], "Depth 2: FX+YF++-FX-YF+");
}

#[test]
fn hilberts_curve_visits_each_cell_once() {
    let rules = "X -> -YF+XFX+FY-; Y -> +XF-YFY-FX+";
    let path = path(&[("axiom", "X"), ("rules", rules), ("angle", "90"), ("depth", "4")]);
    let mut cells: Vec<_> =
        path.iter().map(|p| (p.re.round() as i32, -p.im.round() as i32)).collect();
    cells.push((0, 0));
    cells.sort_unstable();
    assert_eq!(cells, (0..256).map(|k| (k / 16, k % 16)).collect::<Vec<_>>());
}

#[test]
fn fractints_commands_move_the_turtle_as_described() {
    let fractint =
        |axiom| path(&[("dialect", "fractint"), ("axiom", axiom), ("angle", "90"), ("depth", "0")]);
    let expected = [point(1.0, 0.0), point(1.0, -2.0), point(1.0, -1.0), point(1.0, -4.0)];
    assert_same(&fractint("f!+@2F[|@iq4f]c3<1F"), &expected);
    // The two headings turn apart from each other.
    assert_same(
        &fractint("F+DF/90D"),
        &[(1.0, 0.0), (2.0, 0.0), (2.0, 1.0), (2.0, 0.0)].map(|(x, y)| point(x, y)),
    );
}

#[test]
fn pieces_draw_what_plain_expansion_draws() {
    let tangled = [
        ("dialect", "fractint"),
        ("axiom", "X"),
        ("rules", "X -> F[+@.7X]!-G|X<1F; F -> F+F-"),
        ("angle", "72"),
    ];
    for base in [&DRAGON[..], &tangled] {
        let settings = with(base, &[("depth", "7")]);
        let values = values(&FAMILY, &settings);
        let DetectedDialect::Plain(source) = DetectedDialect::of(&values) else {
            panic!("it is plain")
        };
        let grammar = Grammar::new(&values, &source).unwrap();
        let walk = walk::Walk::new(grammar.into(), 7, Point::ONE, 1, &Job::default()).unwrap();
        let plain = shapes(&walk, &everything());
        let step = (plain[0][1] - plain[0][0]).norm();
        assert_same(
            &path(&settings),
            &plain.iter().map(|segment| segment[1] / step).collect::<Vec<_>>(),
        );
    }
}

#[test]
fn culling_keeps_every_segment_in_view_and_few_others() {
    let dragon = figure(&FAMILY, &with(&DRAGON, &[("depth", "16")]));
    let lens = lens(&viewport("0.5", "-0.5", "0.1", Size::new(200, 200)));
    let culled = shapes(&*dragon, &lens);
    let mut in_view = shapes(&*dragon, &everything());
    in_view.retain(|segment| lens.sees(segment[0], 0.0));
    assert!(in_view.len() > 100 && culled.len() < 2 * in_view.len());
    assert!(in_view.iter().all(|segment| culled.contains(segment)));
}

#[test]
fn a_deep_koch_curve_is_its_own_magnified_corner() {
    let size = Size::new(300, 200);
    let corner = |depth, height: f64| {
        let view = viewport("1", "0", &height.to_string(), size);
        let drawn = shapes(&*figure(&FAMILY, &[("depth", depth)]), &lens(&view));
        drawn.iter().map(|segment| lens(&view).to_pixels(segment[0])).collect::<Vec<_>>()
    };
    let shallow = corner("5", 0.4);
    let deep = corner("25", 0.4 / 3f64.powi(20));
    assert!(shallow.len() > 100 && shallow.len() == deep.len());
    assert!(shallow.iter().zip(&deep).all(|(a, b)| (a - b).norm() < 0.01));
}

#[test]
fn a_stochastic_rule_is_drawn_anew_for_each_occurrence() {
    let rules = "X (0.7) -> F; X (0.3) -> b";
    let drawn = path(&[("axiom", &"X".repeat(5000)), ("rules", rules), ("depth", "1")]).len();
    // Four standard deviations of the binomial distribution.
    assert!(drawn.abs_diff(3500) < 130, "{drawn}");
}

#[test]
fn newf_names_the_rule_of_the_capital() {
    let typed = path(&[("rules", "Newf = F+b-F; newb = bb")]);
    assert_same(&typed, &path(&[("rules", "F -> F+b-F; b -> bb")]));
}

#[test]
fn growth_that_is_not_geometric_has_no_dimension() {
    let dimension =
        |rules| recipe(&FAMILY, &[("axiom", "X"), ("rules", rules)]).unwrap().theory().dimension;
    assert_eq!(dimension("X -> FX"), None);
    // n · 2ⁿ segments on a line.
    assert_eq!(dimension("X -> XFX; F -> FF").map(|d| d.value), Some(1.0));
}

#[test]
fn a_figure_that_retraces_itself_has_only_an_upper_bound() {
    for rules in ["F -> F[F]F", "F -> F|F|FF"] {
        let dimension = recipe(&FAMILY, &[("rules", rules)]).unwrap().theory().dimension.unwrap();
        assert_eq!(dimension.certainty, crate::figure::Certainty::UpperBound, "{rules}");
    }
}

#[test]
fn a_step_that_was_left_out_of_draw_is_pointed_out() {
    let gasket = [("axiom", "F-G-G"), ("rules", "F -> F-G+F+G-F; G -> GG")];
    assert!(recipe(&FAMILY, &gasket).unwrap().warning().unwrap().starts_with("G neither draws"));
    assert_eq!(recipe(&FAMILY, &with(&gasket, &[("draw", "FG")])).unwrap().warning(), None);
    assert_eq!(recipe(&FAMILY, &DRAGON).unwrap().warning(), None);
}

#[test]
fn faults_are_explained() {
    assert!(refusal(&FAMILY, &[("rules", "F -> F[+F")]).contains("never closed"));
    assert!(refusal(&FAMILY, &[("axiom", "F]")]).starts_with("axiom: the ] at place 2"));
    assert!(refusal(&FAMILY, &[("rules", "F->FX X->FF")]).contains("second arrow"));
    assert!(refusal(&FAMILY, &[("axiom", "X")]).contains("nothing is drawn"));
    assert!(refusal(&FAMILY, &[("rules", "F (0) -> F; F (0) -> FF")]).contains("all zero"));
    assert!(
        refusal(&FAMILY, &[("rules", "F (1) -> FFF; F (1) -> FF"), ("depth", "99")])
            .contains("lower the depth")
    );
}
