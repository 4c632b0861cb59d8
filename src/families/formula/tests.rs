use super::*;
use crate::{
    figure::testing::{figure, recipe, refusal, values, viewport},
    geometry::Size,
};

const SIZE: Size = Size::new(41, 30);

fn view() -> Viewport {
    viewport("-0.31", "0.02", "3.1", SIZE)
}

fn counts(settings: &[(&str, &str)]) -> Vec<f64> {
    /// Keeps all the numbers of a table.
    struct Cells(Vec<f64>);
    impl Table for Cells {
        fn reserve(&mut self, _: u64) -> Result<()> {
            Ok(())
        }
        fn header(&mut self, _: &[&str]) -> Result<()> {
            Ok(())
        }
        fn row(&mut self, values: &[f64]) -> Result<()> {
            self.0.extend(values);
            Ok(())
        }
    }
    let mut cells = Cells(Vec::new());
    figure(&FAMILY, settings).table(&view(), &mut cells, &Job::default()).unwrap().unwrap();
    cells.0
}

/// Checks the counts against a plain loop of up to 300 steps, whose `step` takes the pixel, z and
/// the z before, and gives the next z unless the orbit stops.
#[track_caller]
fn assert_counts(
    settings: &[(&str, &str)],
    start: fn(Point) -> Point,
    step: fn(Point, Point, Point) -> Option<Point>,
) {
    let lens = Lens::new(&view(), Purpose::Listing, &Job::default());
    let plainly = |index: usize| {
        let pixel = lens.to_plane((index % SIZE.width, index / SIZE.width));
        let mut orbit = (start(pixel), Point::ZERO);
        let mut stops =
            |_: &u32| step(pixel, orbit.0, orbit.1).map(|next| orbit = (next, orbit.0)).is_none();
        f64::from((1..=300).find(&mut stops).unwrap_or(0))
    };
    let found = counts(&[&[("iterations", "300")], settings].concat());
    let wrong =
        found.iter().enumerate().filter(|&(index, &count)| (count - plainly(index)).abs() > 0.5);
    assert!(found.iter().any(|&count| count > 5.0) && wrong.count() <= 2, "{settings:?}");
}

fn within(z: Point, radius: f64) -> Option<Point> {
    (z.norm() <= radius).then_some(z)
}

#[test]
fn counts_are_those_of_a_plain_loop() {
    assert_counts(&[], |_| Point::ZERO, |c, z, _| within(z * z + c, 2.0));
    assert_counts(
        &[("step", "z^3 - kz + c"), ("k", "0.4"), ("start", "0.3i")],
        |_| point(0.0, 0.3),
        |c, z, _| within(z * z * z - 0.4 * z + c, 2.0),
    );
    assert_counts(
        &[("step", "w = z²; w + c + p zprev"), ("p", "-0.5"), ("julia", "true"), ("c", "0.5667")],
        |pixel| pixel,
        |_, z, before| within(z * z + 0.5667 - 0.5 * before, 2.0),
    );
    assert_counts(
        &[("step", "c sin z"), ("start", "pi/2"), ("until", "|im z| > 50")],
        |_| std::f64::consts::FRAC_PI_2.into(),
        |c, z, _| Some(c * z.sin()).filter(|z| z.im.abs() <= 50.0),
    );
    assert_counts(
        &[("step", "z - (z^3 - 1)/(3z^2)"), ("start", "c"), ("until", "|z - zprev| < 1e-6")],
        |pixel| pixel,
        |_, z, _| {
            Some(z - (z * z * z - 1.0) / (3.0 * z * z)).filter(|next| (next - z).norm() >= 1e-6)
        },
    );
}

#[test]
fn fractint_goes_on_while_the_last_value_holds_and_counts_below_its_limit() {
    assert_counts(
        &[
            ("dialect", "fractint"),
            ("start", "z = c = pixel"),
            ("step", "if(z > p1), z = fn1(z), else, z = z*z, endif, z = z + c, |z| <= 9"),
            ("options", "function=cos"),
            ("p1", "0.2"),
            ("iterations", "301"),
        ],
        |pixel| pixel,
        |c, z, _| within(if z.re > 0.2 { z.cos() } else { z * z } + c, 3.0),
    );
}

#[test]
fn fractints_powers_overflow_to_infinity_before_they_are_no_number() {
    // Step 1 gives 1e200, step 2 overflows, and only step 3 fails the test.
    let counts = counts(&[
        ("dialect", "fractint"),
        ("start", "z = (1e50, 1e49) + pixel"),
        ("step", "w = z^4, z = w - w/2, |w| >= 1"),
    ]);
    assert!(counts.iter().all(|&count| count as u64 == 3), "{counts:?}");
}

#[test]
fn a_formula_that_the_tuned_kernel_knows_goes_to_it() {
    let is_tuned = |key, text| recipe(&FAMILY, &[(key, text)]).unwrap().magnifiable().is_some();
    for step in [
        "z^2 + c",
        "c + z z",
        "w = z²; z = w + c",
        "z^5+c",
        "conj(z)² + c",
        "(abs(re z) + i abs(im z))^2 + c",
    ] {
        assert!(is_tuned("step", step), "{step}");
    }
    for (key, text) in
        [("step", "z^2 - c"), ("step", "z^2 + c n"), ("start", "c"), ("until", "re z > 2")]
    {
        assert!(!is_tuned(key, text), "{text}");
    }
}

#[test]
fn a_constant_is_a_key_and_keeps_its_value_while_the_formula_is_retyped() {
    let mut values = values(&FAMILY, &[("step", "z^2 + gain c"), ("Gain", "0.5-2i")]);
    values.set("step", "z^2 + ga").unwrap();
    assert!(
        values.unset_constants(&[]).unwrap().contains("`ga`") && values.set("gain", "1").is_err()
    );
    values.set("step", "z^2 + gain").unwrap();
    assert_eq!(values.constants(), [Constant::new("gain", point(0.5, -2.0))]);
}

#[test]
fn a_mistake_is_placed_at_its_key() {
    assert!(refusal(&FAMILY, &[("until", "|z > 2")]).starts_with("until: `|` is missing"));
    assert!(refusal(&FAMILY, &[("step", "w = z")]).starts_with("step: it never changes z"));
}

#[test]
fn what_would_have_no_effect_is_refused() {
    let refusal = |key, text| crate::figure::testing::refusal(&FAMILY, &[(key, text)]);
    assert!(refusal("step", "z^3; z^2 + c").contains("thrown away"));
    assert!(refusal("until", "|z|").contains("no condition"));
}
