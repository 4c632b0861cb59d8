//! Random figures: the scatter between seeds, and the mean over many.

use crate::bench::{Bench, assert_near, check_all, number};

#[test]
fn repeats_give_the_mean_of_the_seeds_and_its_standard_error() {
    let bench = Bench::new();
    let each: Vec<f64> =
        (5..9).map(|seed| bench.dimension(&format!("midpoint-curve --seed {seed}"))).collect();
    let mean = each.iter().sum::<f64>() / 4.0;
    let variance = each.iter().map(|one| (one - mean).powi(2)).sum::<f64>() / 3.0;
    let found = bench.json("midpoint-curve --seed 5 --repeats 4");
    assert_near(number(&found["dimension"]), mean, 1e-12);
    assert_near(number(&found["error"]), (variance / 4.0).sqrt(), 1e-12);
    assert_eq!(found["repeats"], 4);
    assert!(
        bench.json("koch-curve --size 300 --repeats 3")["warnings"]
            .to_string()
            .contains("--repeats")
    );
}

#[test]
fn the_error_of_one_seed_covers_the_theory_for_nearly_all() {
    let bench = Bench::new();
    let covers = |seed: &u32| {
        let found = bench.json(&format!("midpoint-curve --seed {}", 100 * seed));
        // An error could cover anything by being large.
        assert!(number(&found["error"]) < 0.2, "seed {seed}: {}", found["error"]);
        (number(&found["dimension"]) - 1.5).abs() <= number(&found["error"])
    };
    assert!((1..=40).filter(covers).count() >= 35);
}

#[test]
fn the_mean_over_seeds_is_near_the_theory() {
    let bench = Bench::new();
    let cases = [
        ("dla-cluster", 1.71, 0.02),
        ("dla-3d", 2.5, 0.05),
        ("sle --set steps=2000", 4.0 / 3.0, 0.02),
        ("sle --set steps=2000 --set kappa=1", 1.125, 0.02),
        ("brownian-frontier", 4.0 / 3.0, 0.02),
        ("brownian-3d", 2.0, 0.02),
        ("plasma --set hurst=0.5", 2.5, 0.03),
    ];
    check_all(&cases, |&(scene, truth, tolerance)| {
        assert_near(bench.dimension(&format!("{scene} --seed 500 --repeats 10")), truth, tolerance);
    });
}
