use std::f64::consts::PI;

use super::*;
use crate::families::escape_time::{
    course::Ending,
    linear::Linear,
    nucleus::{self, Disc, Nucleus},
};

fn nearest(settings: &[(&str, &str)], view: &Viewport) -> Landmark {
    finder::nearest(&set_of(settings), view, point(0.5, 0.5), &Job::default())
        .unwrap_or_else(|error| panic!("{error}: {settings:?} in {:?}", view.frame))
}

fn view_of(landmark: &Landmark, size: Size) -> Viewport {
    let Landmark { frame, orientation, .. } = landmark.clone();
    Viewport { frame, orientation, ..viewport("0", "0", "1", size) }
}

/// The minibrot of least period within `radius` of i.
fn beside_i(radius: &str) -> Nucleus {
    let radius = Decimal::parse(radius).unwrap().to_wide();
    let disc = Disc { x: 0.0.into(), y: 1.0.into(), region: Linear::IDENTITY.scaled(radius) };
    nucleus::find(&set_of(&[]).dynamics, &disc, radius, &Job::default()).unwrap().unwrap()
}

/// The view of a minibrot that is like the one of the whole set around `center`.
fn view_within(nucleus: &Nucleus, center: Point, height: f64, size: Size) -> Viewport {
    let Nucleus { x, y, shape, .. } = nucleus;
    let offset = shape.matrix.apply(center);
    let moved =
        |from: &Decimal, by| from + &crate::geometry::Wide::new(by, shape.exponent).to_decimal();
    let mut view = viewport("0", "0", "1", size);
    view.frame.x = moved(x, offset.re);
    view.frame.y = moved(y, offset.im);
    view.frame.height = shape.norm() * height;
    view
}

#[test]
fn the_copies_on_the_antenna_are_where_theory_puts_them() {
    // The real root of c³ + 2c² + c + 1.
    let airplane = nearest(&[], &viewport("-1.7", "0.01", "1", GRID));
    let c = airplane.frame.center();
    assert!(airplane.period == 3 && (c * c * c + 2.0 * c * c + c + 1.0).norm() < 1e-12);

    // That of period n nearest to -2 lies at -2 + 6π²/4ⁿ⁺¹, and its size is 6π²/16ⁿ.
    let tip = nearest(&[], &viewport("-2", "0", "1e-40", GRID));
    let from_tip = (&tip.frame.x + &Decimal::from(2.0)).to_f64();
    let n = tip.period as i32;
    assert!((from_tip * 4f64.powi(n + 1) / (6.0 * PI * PI) - 1.0).abs() < 1e-9, "{from_tip} {n}");
    let size = tip.frame.height.to_f64() * 16f64.powi(n) / (6.0 * PI * PI);
    assert!((4.0..5.0).contains(&size), "{size}");
}

#[test]
fn a_search_passes_over_bulbs_and_the_copy_that_is_shown() {
    // The center of the whole set lies between the cardioid and the bulb of period 2.
    for settings in [&[][..], &[("power", "4")]] {
        let first = nearest(settings, &viewport("-0.75", "0", "2.5", GRID));
        let second = nearest(settings, &view_of(&first, GRID));
        assert!(first.period > 2 && second.period > first.period, "{settings:?}");
        assert!(second.frame.height < first.frame.height * 0.7);
    }
}

#[test]
fn a_period_as_one_step_counts_like_the_textbook_loop() {
    for variant in &VARIANTS[..4] {
        let boundary = on_the_boundary(&[variant, &[("iterations", "5000")][..]].concat());
        let landmark = nearest(variant, &boundary);
        let view = view_of(&landmark, GRID);
        let limit = 20 * landmark.period;
        let counter = counter(&set_of(variant), &view, limit).unwrap();
        let is_one_step = matches!(counter.ending(), Some((Ending::Minibrot(_), period)) if period == landmark.period);
        assert!(is_one_step, "{variant:?}");
        let limit = limit.to_string();
        assert_true_counts(&[variant, &[("iterations", &*limit)][..]].concat(), &view);
    }
}

#[test]
fn the_derivative_is_carried_through_whole_periods() {
    let view = view_within(&beside_i("1e-13"), ORIGIN, 12.0, GRID);
    assert!(matches!(
        counter(&set_of(&[]), &view, 9000).unwrap().ending(),
        Some((Ending::Minibrot(_), _))
    ));
    assert_true_distances(&[("iterations", "9000")], &view);
}

#[test]
fn a_copy_too_large_for_that_is_found_inside_by_its_cycles() {
    let nucleus = beside_i("1e-7");
    let view = view_within(&nucleus, point(-0.5, 0.0), 2.0, GRID);
    let counter = counter(&set_of(&[]), &view, 100_000).unwrap();
    assert!(matches!(counter.ending(), Some((Ending::Restart, _))));
    let fates: Vec<Fate> = counter.fates(&offsets(&view)).unwrap();
    // The set has an area of 1.51, and a pixel one of 0.04.
    let inside = fates.iter().filter(|fate| matches!(fate, Fate::Inside)).count();
    assert!((33..43).contains(&inside), "{inside}");
    assert_true_counts(&[("iterations", "2000")], &view);

    let far_inside = view_within(&nucleus, point(-0.3, 0.2), 1e-50, GRID);
    assert!(super::counter(&set_of(&[]), &far_inside, MAX_ITERATIONS).unwrap().ending().is_none());
}

#[test]
fn counts_go_past_32_bits() {
    // The count at -3/4 + εi is about π/ε, here in periods.
    let nucleus = beside_i("1e-1100");
    let view = view_within(&nucleus, point(-0.75, 2e-6), 1e-9, Size::new(1, 1));
    let set = set_of(&[("iterations", "1e12")]);
    let fate: Fate = counter(&set, &view, MAX_ITERATIONS).unwrap().fates(&[ORIGIN]).unwrap()[0];
    let count = fate.escape().unwrap().count;
    assert!(
        count > u32::MAX.into() && (count as f64 * 2e-6 / nucleus.period as f64 - PI).abs() < 0.01,
        "{count}"
    );
}

#[test]
fn auto_finds_counts_in_the_millions() {
    let nucleus = beside_i("1e-200");
    let view = view_within(&nucleus, point(-0.75, 1e-4), 1e-9, GRID);
    let count = PI / 1e-4 * nucleus.period as f64;
    let limit = sampler(&set_of(&[]), &view).detail().unwrap() as f64;
    assert!(count > 1e7 && (count..4.0 * count).contains(&limit), "{limit} for {count}");
}
