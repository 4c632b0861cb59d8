//! Scenes against their own theory.

use crate::bench::{Bench, assert_near, number};

#[test]
fn a_deep_snowflake_measures_as_its_theory_whatever_its_style_and_threads() {
    let bench = Bench::new();
    let result = bench.json("koch-snowflake --set depth=7");
    assert_near(number(&result["theory"]), 4_f64.log(3.0), 1e-9);
    assert_near(number(&result["dimension"]), 4_f64.log(3.0), 0.01);
    assert_eq!(result["warnings"].to_string(), "[]");
    let styled = "koch-snowflake --set depth=7 --set style.background=red --threads 1";
    assert_eq!(bench.json(styled), result);
}

#[test]
fn too_little_detail_names_the_parameter_to_raise() {
    let bench = Bench::new();
    let warnings = |arguments| bench.json(arguments)["warnings"].to_string();
    assert!(warnings("koch-snowflake --set depth=2").contains("raise `depth`"));
    assert!(warnings("barnsley-fern --set points=1000").contains("raise `points`"));
}

#[test]
fn the_boundary_of_a_filled_julia_set_is_measured() {
    // For c = 0 it is the unit circle.
    let bench = Bench::new();
    assert_near(bench.dimension("julia-rabbit --set c=0 --size 1000"), 1.0, 0.03);
}

#[test]
fn a_tiny_cluster_is_measured_by_its_growth() {
    let result = Bench::new().json("dla-cluster --set particles=300");
    let rows = result["rows"].as_array().unwrap();
    assert_eq!(rows[rows.len() - 1]["count"], 300);
    assert_near(number(&result["dimension"]), 1.71, 0.25);
}

#[test]
fn only_a_warning_that_explains_it_hides_a_miss_of_the_theory() {
    let bench = Bench::new();
    let warnings = |arguments| bench.json(arguments)["warnings"].to_string();
    let idle = warnings("sle --set kappa=6 --set steps=2000 --effort 2");
    assert!(idle.contains("--effort does nothing") && idle.contains("below the theory"), "{idle}");
    let shallow = warnings("hilbert-3d");
    assert!(shallow.contains("no scaling range") && !shallow.contains("theory"), "{shallow}");
}
