use super::*;
use crate::{
    figure::testing::{figure, lens, points, values, viewport},
    geometry::Size,
};

fn map(settings: &[(&str, &str)]) -> Map {
    Map::new(&values(&FAMILY, settings), &[0]).unwrap()
}

#[test]
fn the_doublings_of_any_hump_give_feigenbaums_ratio() {
    let quadratic = [("map", "x^2 + r"), ("range", "-2 0.25"), ("start", "0")];
    let sine = [("map", "r sin(pi x)"), ("range", "0.6 1")];
    for (settings, first) in
        [(&[][..], &[3.0, 1.0 + 6_f64.sqrt()][..]), (&quadratic, &[-0.75, -1.25]), (&sine, &[])]
    {
        let found: Vec<f64> = doublings::find(&map(settings)).iter().map(|own| own.r).collect();
        assert!(found.iter().zip(first).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
        let [.., a, b, c] = found[..] else { panic!("{found:?}") };
        assert!(((b - a) / (c - b) - 4.6692).abs() < 0.002, "{found:?}");
    }
}

#[test]
fn doublings_are_found_from_any_range() {
    // The window of period 3 first doubles at 3.841499.
    for (range, period, r) in
        [("0 4", 2, 3.0), ("3.4 4", 4, 1.0 + 6_f64.sqrt()), ("3.8 3.9", 6, 3.841_499)]
    {
        let found = doublings::find(&map(&[("range", range)]));
        assert!(found.len() > 4 && found[0].period == period, "{range}: {found:?}");
        assert!((found[0].r - r).abs() < 1e-6, "{range}: {found:?}");
    }
}

#[test]
fn exponents_are_those_of_theory() {
    let logistic = map(&[]);
    // Around the cycle of period 2 the slope is 4 + 2r − r².
    assert!((logistic.exponent_at(3.2) - 0.16_f64.ln() / 2.0).abs() < 1e-6);
    assert!((logistic.exponent_at(4.0) - 2_f64.ln()).abs() < 0.002);
    assert!((map(&[("map", "r min(x, 1 - x)")]).exponent_at(1.7) - 1.7_f64.ln()).abs() < 0.002);
    assert!(logistic.exponent_at(4.5).is_nan());
}

#[test]
fn a_magnified_diagram_lies_on_the_cycle_in_every_column() {
    let view = viewport("3.2", "0.79945549", "1e-6", Size::new(50, 50));
    let found = points(&*figure(&FAMILY, &[("exponent", "false")]), &lens(&view));
    let upper = |r: f64| (r + 1.0 + ((r - 3.0) * (r + 1.0)).sqrt()) / (2.0 * r);
    assert!(found.len() > 1000 && found.iter().all(|at| (at.im - upper(at.re)).abs() < 1e-12));
}

#[test]
fn a_steep_branch_has_no_gaps() {
    // The fixed point is x = 1 − 1/r, which this view makes a hundred times steeper.
    let mut view = viewport("2.5", "0.6", "1e-4", Size::new(200, 200));
    view.pixel_aspect = 0.01;
    let lens = lens(&view);
    let dots = points(&*figure(&FAMILY, &[("exponent", "false")]), &lens);
    assert!(dots.iter().all(|dot| (dot.im - (1.0 - dot.re.recip())).abs() < 1e-8));
    let rows: Vec<usize> = dots.iter().map(|&dot| lens.to_pixels(dot).im as usize).collect();
    assert!((10..190).all(|row| rows.contains(&row)));
}
