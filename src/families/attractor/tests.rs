use super::*;
use crate::figure::testing::{recipe, refusal, values};

const LORENZ: [(&str, &str); 3] = [
    ("equations", "dx/dt = 10(y - x); ẏ = x(28 - z) - y; z' = xy - 8z/3"),
    ("kind", "flow"),
    ("start", "1 1 1"),
];

fn system(settings: &[(&str, &str)]) -> DynamicalSystem {
    DynamicalSystem::new(&values(&FAMILY, settings)).unwrap()
}

#[test]
fn a_flow_takes_runge_kutta_steps() {
    let lorenz = system(&LORENZ);
    let mut block = lorenz.block(1, |_| lorenz.start);
    block.step(100);
    // By a separate implementation of the method.
    let expected = [-9.378_616, -8.357_060, 29.362_404];
    assert!(lorenz.state(&block, 0).iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6));
}

#[test]
fn exponents_sum_to_the_loss_of_volume_and_give_the_published_dimensions() {
    // The dimensions are Sprott's, in Common Chaotic Systems.
    for (settings, sum, dimension) in
        [(&[][..], 0.3_f64.ln(), 1.258), (&LORENZ, -41.0 / 3.0, 2.062)]
    {
        let spectrum = Spectrum::of(&system(settings)).unwrap();
        assert!(
            (spectrum.exponents.iter().sum::<f64>() - sum).abs() < 1e-3,
            "{:?}",
            spectrum.exponents
        );
        assert!((spectrum.kaplan_yorke() - dimension).abs() < 0.002, "{}", spectrum.kaplan_yorke());
    }
}

#[test]
fn an_orbit_that_flies_off_or_settles_down_is_explained() {
    let henon = |a| [("equations", "x' = 1 - a x^2 + y; y' = 0.3x"), ("a", a)];
    let derivation =
        |settings: &[(&str, &str)]| recipe(&FAMILY, settings).unwrap().theory().derivation;
    assert!(refusal(&FAMILY, &henon("2")).contains("flies off to infinity"));
    // The fixed point gives way to period 2 at a = 3(1 − b)²/4.
    assert!(derivation(&henon("0.36")).contains("a fixed point"));
    assert!(derivation(&henon("0.38")).contains("period 2"));
    let van_der_pol = [("equations", "x' = y; y' = (1 - x^2) y - x"), ("kind", "flow")];
    assert!(derivation(&van_der_pol).contains("a closed curve"));
    assert!(refusal(&FAMILY, &[("equations", "x' = y; y' = z")]).contains("z has 0 equations"));
}

#[test]
fn a_name_is_not_taken_for_another_value_in_silence() {
    let late = [("equations", "x' = 1 - a x^2 + y; y' = 0.3x; a = 1.4")];
    assert!(refusal(&FAMILY, &late).contains("`a` is used before"));
    let lettered = system(&[("equations", "x' = d x + e y; y' = x"), ("e", "3"), ("start", "1 1")]);
    let mut block = lettered.block(1, |_| lettered.start);
    block.step(1);
    assert!((lettered.state(&block, 0)[0] - 4.0).abs() < 1e-12);
}

#[test]
fn an_orbit_that_settles_gets_a_warning() {
    // With b = 0.3 Hénon's fixed point doubles at a = 0.3675, and again at 0.9125.
    let henon = |a: &'static str| {
        let settings = [("equations", "x' = 1 - a x^2 + y; y' = 0.3x"), ("a", a)];
        recipe(&FAMILY, &settings).unwrap().warning()
    };
    assert!(henon("0.2").unwrap().contains("fixed point"));
    assert!(henon("0.6").unwrap().contains("cycle of 2 points"));
    assert_eq!(henon("1.4"), None);
}
