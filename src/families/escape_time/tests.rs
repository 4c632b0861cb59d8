mod minibrots;

use dashu_int::{IBig, ops::Abs};
use fearless_simd::Level;

use super::{counter::Counter, formula::Fate, *};
use crate::{
    figure::testing::{values, viewport},
    geometry::{Decimal, Size},
};

const GRID: Size = Size::new(16, 10);

fn offsets(view: &Viewport) -> Vec<Point> {
    let center = |index: usize| {
        point((index % view.size.width) as f64 + 0.5, (index / view.size.width) as f64 + 0.5)
    };
    (0..view.size.area()).map(|index| view.offsets().apply(center(index))).collect()
}

/// Every instruction set that this processor has.
fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best, Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2)]
            .into_iter()
            .flatten(),
    );
    levels
}

fn counts(set: &EscapeTime, view: &Viewport, level: Level) -> Vec<u64> {
    let limit = set.iterations.unwrap();
    let mut counter =
        Counter::new(set.dynamics, &set.orbits, view, 100.0, limit, &Job::default()).unwrap();
    counter.level = level;
    counter
        .fates::<0>(&offsets(view))
        .unwrap()
        .iter()
        .map(|end| end.escape().map_or(0, |end| end.count))
        .collect()
}

/// The textbook loop in whole numbers of 2^-bits, sharing nothing with the code under test.
fn exact_counts(set: &EscapeTime, view: &Viewport, offsets: &[Point]) -> Vec<u64> {
    let Dynamics { formula, power, plane, radius, .. } = set.dynamics;
    let bits = 2 * view.pixel().exponent().unsigned_abs() as usize + 80;
    let fixed = |value: f64| Decimal::from(value).to_fixed(bits as i32);
    let count = |offset: &Point| {
        let along = |center: &Decimal, by: f64| {
            (center + &(view.pixel() * by).to_decimal()).to_fixed(bits as i32)
        };
        let pixel = (along(&view.frame.x, offset.re), along(&view.frame.y, offset.im));
        let (mut z, c, mut extra) = match plane {
            Plane::Julia { c } => (pixel, (fixed(c.re), fixed(c.im)), ORIGIN),
            Plane::Parameter { perturbation } => ((IBig::ZERO, IBig::ZERO), pixel, perturbation),
        };
        let bound = fixed(radius * radius) << bits;
        (1..=set.iterations.unwrap()).find(|_| {
            let (x, y) = match (formula, z.clone()) {
                (Formula::Mandelbrot, z) => z,
                (Formula::BurningShip, (x, y)) => (x.abs(), y.abs()),
                (Formula::Tricorn, (x, y)) => (x, -y),
            };
            z = (x.clone(), y.clone());
            for _ in 1..power {
                z = ((&z.0 * &x - &z.1 * &y) >> bits, (&z.0 * &y + &z.1 * &x) >> bits);
            }
            z = (&z.0 + &c.0, &z.1 + &c.1);
            if extra != ORIGIN {
                z = (&z.0 + fixed(extra.re), &z.1 + fixed(extra.im));
                extra = ORIGIN;
            }
            &z.0 * &z.0 + &z.1 * &z.1 > bound
        })
    };
    offsets.iter().map(|offset| count(offset).unwrap_or(0)).collect()
}

/// At every vector width, at least 90% of the counts are within 0.1% of the exact ones. So are 99%
/// of those that a move by a hundred-millionth of a pixel does not change.
fn assert_true_counts(settings: &[(&str, &str)], view: &Viewport) {
    let set = set_of(settings);
    let offsets = offsets(view);
    let exact = exact_counts(&set, view, &offsets);
    assert!(exact.iter().any(|&count| count != exact[0]), "the view is flat: {settings:?}");
    let is_steady = |&index: &usize| {
        exact_counts(&set, view, &[offsets[index] + point(1e-8, 1e-8)]) == [exact[index]]
    };
    for level in levels() {
        let found = counts(&set, view, level);
        let is_wrong = |&index: &usize| found[index].abs_diff(exact[index]) > exact[index] / 1000;
        let wrong: Vec<usize> = (0..exact.len()).filter(is_wrong).collect();
        let steady = wrong.iter().copied().filter(is_steady).count();
        assert!(
            wrong.len() * 10 <= exact.len() && steady * 100 <= exact.len(),
            "{} are wrong, and {steady} of them steady, for {settings:?} on {level:?}",
            wrong.len()
        );
    }
}

/// A view about 1e-25 high on the boundary, reached by zooming again and again to the lowest
/// count that differs sharply from its neighbor.
fn on_the_boundary(settings: &[(&str, &str)]) -> Viewport {
    let set = EscapeTime::new(&values(&FAMILY, settings)).unwrap();
    let mut view = viewport("0.01", "0.4", "2", Size::new(32, 20));
    for _ in 0..42 {
        let counts = counts(&set, &view, Level::new());
        let is_steep =
            |&at: &usize| at % 32 < 31 && counts[at] > 0 && counts[at + 1] >= counts[at] + 4;
        let Some(at) = (0..counts.len()).filter(is_steep).min_by_key(|&at| counts[at]) else {
            break;
        };
        view.pan(point((at % 32) as f64 + 1.5, (at / 32) as f64 + 0.5) - view.middle());
        view.zoom(4.0, view.middle());
    }
    assert!(view.height().log10() < -24.0, "the boundary was lost: {settings:?}");
    Viewport { size: GRID, ..view }
}

const VARIANTS: [&[(&str, &str)]; 7] = [
    &[],
    &[("power", "3")],
    &[("formula", "tricorn")],
    &[("formula", "burning-ship")],
    &[("julia", "true"), ("c", "-0.123+0.745i")],
    &[("julia", "true"), ("c", "-0.5+0.1i"), ("formula", "burning-ship"), ("power", "3")],
    &[("perturbation", "0.1+0.05i")],
];

fn all_places() -> Vec<(usize, usize)> {
    (0..GRID.area()).map(|index| (index % GRID.width, index / GRID.width)).collect()
}

#[test]
fn every_vector_width_counts_like_the_textbook_loop() {
    let view = viewport("-0.3", "0.01", "3", Size::new(40, 30));
    for variant in VARIANTS.into_iter().chain([&[("escape_radius", "1.2")][..]]) {
        assert_true_counts(&[variant, &[("iterations", "90")]].concat(), &view);
    }
}

#[test]
fn every_formula_goes_past_double_precision() {
    for variant in VARIANTS {
        let settings = [variant, &[("iterations", "5000")]].concat();
        assert_true_counts(&settings, &on_the_boundary(&settings));
    }
}

#[test]
fn the_zoom_goes_below_the_range_of_doubles() {
    // i is on the boundary at every depth.
    assert_true_counts(&[("iterations", "2000")], &viewport("0", "1", "1e-400", Size::new(8, 5)));
    let dendrite = [("julia", "true"), ("c", "i"), ("iterations", "3000")];
    assert_true_counts(&dendrite, &viewport("0", "0", "1e-350", Size::new(8, 5)));
}

#[test]
fn a_center_that_escapes_early_makes_no_glitch() {
    assert_true_counts(&[("iterations", "2000")], &viewport("3e-61", "1", "1e-60", GRID));
}

#[test]
fn a_deep_copy_of_the_set_is_rebased_correctly() {
    // The real center of period 30 nearest to -2 lies at -2 + 6π²/4³¹, in a copy of size 6π²/16³⁰.
    let (mut low, mut high) = (Decimal::from(1e-17), Decimal::from(2e-17));
    let sign_at = |offset: &Decimal| {
        let c = (&Decimal::from(-2.0) + offset).to_fixed(400);
        (0..30).fold(IBig::ZERO, |z, _| ((&z * &z) >> 400) + &c).sign()
    };
    for _ in 0..80 {
        let middle = &low + &((&high - &low).to_wide() / 2.0).to_decimal();
        if sign_at(&middle) == sign_at(&low) { low = middle } else { high = middle }
    }
    let center = (&Decimal::from(-2.0) + &low).to_string();
    let settings = [("iterations", "1500"), ("escape_radius", "4")];
    assert_true_counts(&settings, &viewport(&center, "2.3e-35", "1.2e-34", GRID));
}

fn set_of(settings: &[(&str, &str)]) -> EscapeTime {
    EscapeTime::new(&values(&FAMILY, settings)).unwrap()
}

fn counter(set: &EscapeTime, view: &Viewport, limit: u64) -> Result<Counter> {
    let reach = view.middle().norm();
    Counter::new(set.dynamics, &set.orbits, view, reach, limit, &Job::default())
}

fn sampler(set: &EscapeTime, view: &Viewport) -> EscapeSampler {
    EscapeSampler::new(set, view, &Lens::new(view, Purpose::Viewing, &Job::default())).unwrap()
}

#[test]
fn an_interior_is_known_at_any_depth_without_counting() {
    // Each of these orbits is drawn to a short cycle.
    let folded_julia = [("julia", "true"), ("c", "-0.3+0.1i"), ("formula", "burning-ship")];
    let others = [&[("power", "4")][..], &folded_julia, VARIANTS[6]];
    for &variant in VARIANTS[..5].iter().chain(&others) {
        for (x, height) in [("0", "1e-20"), ("-0.1", "1e-900")] {
            let view = viewport(x, "0", height, GRID);
            let counter = counter(&set_of(variant), &view, MAX_ITERATIONS).unwrap();
            let fates: Vec<Fate> = counter.fates(&offsets(&view)).unwrap();
            assert!(fates.iter().all(|fate| matches!(fate, Fate::Inside)), "{variant:?} at {x}");
        }
    }
}

#[test]
fn an_orbit_that_would_be_too_long_is_refused_before_it_is_computed() {
    // The count at -5/4 + εi is at least π/2ε.
    let view = viewport("-1.25", "1e-8", "1e-3000", GRID);
    let refusal = counter(&set_of(&[]), &view, 1_000_000_000).err().unwrap();
    assert!(refusal.is_at_key("iterations"), "{refusal}");
}

#[test]
fn the_distance_from_a_circle_is_right() {
    // For c = 0 the estimate is r ln r, at a radius r.
    let view = viewport("1.2", "0.3", "0.1", GRID);
    let set = set_of(&[("julia", "true"), ("c", "0")]);
    let distances = sampler(&set, &view).distances(&all_places()).unwrap();
    for (distance, offset) in distances.into_iter().zip(offsets(&view)) {
        let r = (point(1.2, 0.3) + offset * 0.01).norm();
        assert!((distance.unwrap() * 0.01 - r * r.ln()).abs() < 1e-9);
    }
}

/// Nine in ten distances from the derivative are within 2% of those from differences of counts.
fn assert_true_distances(settings: &[(&str, &str)], view: &Viewport) {
    let set = set_of(settings);
    let distances = sampler(&set, view).distances(&all_places()).unwrap();
    let counter = counter(&set, view, set.iterations.unwrap()).unwrap();
    let is_true = |(distance, offset): (Option<f64>, Point)| {
        let distance = distance.filter(|&distance| distance > 1e-4)?;
        let nudge = 1e-3 * distance.min(1.0);
        let points = [ORIGIN, point(nudge, 0.0), point(0.0, nudge)].map(|step| offset + step);
        let fates = counter.fates(&points).unwrap();
        let expected = nudge * set.dynamics.distance(fates[0].escape()?, fates[1], fates[2]);
        Some((distance / expected - 1.0).abs() < 0.02)
    };
    let checks: Vec<bool> = distances.into_iter().zip(offsets(view)).filter_map(is_true).collect();
    let agreeing = checks.iter().filter(|&&is_true| is_true).count();
    let total = checks.len();
    assert!(total >= 10 && agreeing * 10 >= total * 9, "{agreeing} of {total} for {settings:?}");
}

#[test]
fn the_derivative_is_right_for_every_formula() {
    for variant in VARIANTS {
        let settings = [variant, &[("iterations", "5000")]].concat();
        assert_true_distances(&settings, &viewport("-0.3", "0.01", "3", GRID));
        assert_true_distances(&settings, &on_the_boundary(&settings));
    }
}

#[test]
fn a_picture_that_the_limit_has_blackened_says_so() {
    let notice = |x, iterations| {
        let sampler =
            sampler(&set_of(&[("iterations", iterations)]), &viewport(x, "0", "1e-6", GRID));
        sampler.distances(&all_places()).unwrap();
        sampler.notice()
    };
    // The count at 1/4 + ε is about π/√ε.
    assert!(notice("0.2501", "200").is_some());
    assert_eq!(notice("0.2501", "400"), None);
    assert_eq!(notice("-0.1", "200"), None);
}
