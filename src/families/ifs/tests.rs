use std::collections::HashSet;

use super::*;
use crate::{
    figure::{
        Certainty,
        random::RandomKey,
        testing::{everything, figure, lens, points, recipe, refusal, shapes, viewport},
    },
    geometry::{Bounds, Point, Size, hull},
};

const FERN: &str = "0 0 0 .16 0 0 .01; .85 .04 -.04 .85 0 1.6 .85; .2 -.26 .23 .22 0 1.6 .07; -.15 .28 .26 .24 0 .44 .07";

fn boxes(points: &[Point], per_unit: f64) -> HashSet<(i64, i64)> {
    points.iter().map(|p| ((p.re * per_unit) as i64, (p.im * per_unit) as i64)).collect()
}

#[test]
fn both_algorithms_reach_the_gasket_of_pascals_triangle() {
    let odd_entries: HashSet<_> =
        (0..1024).map(|k| (k / 32, k % 32)).filter(|(x, y)| x & y == 0).collect();
    let random = points(&*figure(&FAMILY, &[("points", "20000")]), &everything());
    let settings =
        [("algorithm", "deterministic"), ("depth", "5"), ("points", "10"), ("start", "square")];
    let deterministic = points(&*figure(&FAMILY, &settings), &everything());
    assert_eq!((random.len(), deterministic.len()), (20_000, 2430));
    assert_eq!(boxes(&random, 32.0), odd_entries);
    assert_eq!(boxes(&deterministic, 32.0), odd_entries);
}

#[test]
fn other_kinds_of_map_agree_where_they_are_affine() {
    let affine = points(
        &*figure(
            &FAMILY,
            &[
                ("maps", ".5 .1 0 .4 0 0 1; .3 0 .2 .5 1 2 1"),
                ("algorithm", "deterministic"),
                ("points", "3"),
            ],
        ),
        &everything(),
    );
    for (kind, maps) in [
        ("projective", "1 .2 0 0 0 2 0 .4 0 0 0 1; .3 0 1 0 0 1 .2 .5 2 0 0 1"),
        ("quadratic", "0 0 0 .5 .1 0 0 0 0 0 .4 0; 0 0 0 .3 0 1 0 0 0 .2 .5 2"),
    ] {
        let settings =
            [("kind", kind), ("maps", maps), ("algorithm", "deterministic"), ("points", "3")];
        let other = points(&*figure(&FAMILY, &settings), &everything());
        assert_eq!(other.len(), 3 * 64);
        assert!(other.iter().zip(&affine).all(|(a, b)| (a - b).norm() < 1e-12), "{kind}");
    }
}

#[test]
fn filled_images_have_the_area_that_the_determinants_give() {
    let settings =
        [("algorithm", "deterministic"), ("filled", "true"), ("start", "square"), ("depth", "3")];
    let area: f64 = shapes(&*figure(&FAMILY, &settings), &everything())
        .iter()
        .map(|cell| hull::area(cell))
        .sum();
    assert!((area - 0.75f64.powi(3)).abs() < 1e-12);
}

#[test]
fn the_fern_has_its_published_extent() {
    let bounds =
        Bounds::of(points(&*figure(&FAMILY, &[("maps", FERN), ("points", "2e6")]), &everything()));
    let found = [bounds.min.re, bounds.max.re, bounds.min.im, bounds.max.im];
    assert!(
        found.iter().zip([-2.18, 2.66, 0.0, 10.0]).all(|(a, b)| (a - b).abs() < 0.02),
        "{found:?}"
    );
}

#[test]
fn a_magnified_gasket_is_complete() {
    // The corner square of side 2⁻²⁰ holds a copy of the whole.
    let half = 2f64.powi(-21).to_string();
    let side = 2f64.powi(-20);
    let lens = lens(&viewport(&half, &half, &side.to_string(), Size::new(64, 64)));
    let mut seen = points(&*figure(&FAMILY, &[]), &lens);
    seen.retain(|&p| lens.sees(p, 0.0));
    assert_eq!(boxes(&seen, 64.0 / side).len(), 729);
}

#[test]
fn the_affinity_dimension_of_equal_diagonal_maps_has_a_closed_form() {
    let maps = ".5 0 0 .25 0 0; .5 0 0 .25 .5 0; .5 0 0 .25 0 .5";
    let dimension = recipe(&FAMILY, &[("maps", maps)]).unwrap().theory().dimension.unwrap();
    // 3 · (1/2) · (1/4)^(s - 1) = 1
    assert!((dimension.value - (1.0 + 1.5f64.ln() / 4f64.ln())).abs() < 1e-9);
}

#[test]
fn the_affinity_dimension_does_not_depend_on_the_axes() {
    // Scales of 1/2, turned by 0°, 90° and 180°, seen with x stretched by half.
    let maps = ".5 0 0 .5 0 0; 0 -0.75 1/3 0 1 0; -.5 0 0 -.5 0 1";
    let stretched = recipe(&FAMILY, &[("maps", maps)]).unwrap().theory();
    assert!((stretched.dimension.unwrap().value - 3f64.log2()).abs() < 1e-4);
}

#[test]
fn overlap_makes_the_dimension_an_upper_bound() {
    let certainty =
        |maps| recipe(&FAMILY, &[("maps", maps)]).unwrap().theory().dimension.unwrap().certainty;
    assert_eq!(certainty("-.5 -.5 .5 -.5 490 120; .5 -.5 .5 .5 340 -110"), Certainty::Exact);
    assert_eq!(certainty(".4 0 0 .4 0 0; .4 0 0 .4 0 0; .4 0 0 .4 1 1"), Certainty::UpperBound);
}

#[test]
fn faults_are_explained() {
    assert!(
        refusal(&FAMILY, &[("maps", ".9 0 0 .9 0 0; 2 0 0 2 1 0")])
            .contains("map 2 expands lengths by 2")
    );
    assert!(refusal(&FAMILY, &[("maps", ".5 0 0 .5 0 0 0")]).contains("weights are all zero"));
    assert!(refusal(&FAMILY, &[("order", "12")]).contains("lower the order"));
}

#[test]
fn a_filled_cube_shows_the_faces_that_are_turned_to_the_eye() {
    let halves = ".5 0 0 0 .5 0 0 0 .5 0 0 0; .5 0 0 0 .5 0 0 0 .5 .5 .5 .5";
    let settings = [
        ("kind", "affine-3d"),
        ("maps", halves),
        ("algorithm", "deterministic"),
        ("filled", "true"),
        ("start", "square"),
        ("depth", "2"),
    ];
    let faces = shapes(&*figure(&FAMILY, &settings), &everything());
    // Three of each of four cubes; and the nearest cube, which looks largest, comes last.
    assert_eq!(faces.len(), 12);
    let area = |faces: &[Vec<Point>]| faces.iter().map(|face| hull::area(face)).sum::<f64>();
    assert!(area(&faces[9..]) > 1.5 * area(&faces[..3]));
}

#[test]
fn a_long_game_with_other_maps_plots_the_points_of_one_orbit() {
    for (kind, maps) in [
        (MapKind::Projective, "1 .2 0 .1 0 2 0 .4 0 0 .1 1; .3 0 .2 .5 1 2"),
        (MapKind::Quadratic, ".1 0 0 .5 .1 0 0 .1 0 0 .4 0; .3 0 .2 .5 .5 .5"),
        // Turns, which never forget where the orbit began.
        (MapKind::Quadratic, "0 0 0 .6 -.8 1 0 0 0 .8 .6 0; 0 1 -1 0 0 0"),
    ] {
        let numbers = |row: &str| row.split_whitespace().map(|k| k.parse().unwrap()).collect();
        let system =
            MapSystem::new(&maps.split(';').map(numbers).collect::<Vec<_>>(), kind).unwrap();
        let game = Game::new(&system, 1, Some(20_011), PointColoring::Density).unwrap();
        let orbit = game.orbit(RandomKey::new(1).child(0).stream()).take(20_011);
        let mut expected: Vec<Point> = orbit.map(|(p, _)| p.flat()).collect();
        let mut found = points(&*game.figure(1).unwrap(), &everything());
        for points in [&mut expected, &mut found] {
            points.sort_by(|a, b| a.re.total_cmp(&b.re).then(a.im.total_cmp(&b.im)));
        }
        assert!(found == expected, "{maps}");
    }
}
