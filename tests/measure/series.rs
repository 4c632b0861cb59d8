//! Series as each field records and reports them.

use std::fmt::Write;

use crate::{
    bench::{Bench, assert_near, csv, number},
    shapes::{brownian, fractional_noise, running_sum},
};

#[test]
fn alpha_and_higuchi_are_of_the_values_as_given_and_come_first() {
    let bench = Bench::new();
    let noise = fractional_noise(0.5, 8192, 4);
    bench.write("noise.txt", csv(&noise, 1));
    bench.write("walk.txt", csv(&running_sum(&noise), 1));
    for (file, alpha, higuchi) in [("noise.txt", 0.5, 2.0), ("walk.txt", 1.5, 1.5)] {
        let found = bench.json(&format!("{file} -m dfa"));
        assert_near(number(&found["alpha"]), alpha, 0.06);
        assert_near(number(&found["alpha_long"]), alpha, 0.05);
        assert_near(number(&found["hurst"]), 0.5, 0.05);
        assert_eq!(
            found["alpha_short"],
            bench.json(&format!("{file} -m dfa --fit 4..16"))["alpha"]
        );
        assert_near(number(&bench.json(&format!("{file} -m higuchi"))["higuchi"]), higuchi, 0.02);
    }
    let text = String::from_utf8(bench.run("walk.txt -m dfa").stdout).unwrap();
    assert!(text.find("\nalpha = ").unwrap() < text.find("\nD = ").unwrap());
}

#[test]
fn channels_without_a_header_are_series_in_columns_or_in_rows() {
    let channels: Vec<Vec<f64>> = (0..16).map(|seed| brownian(600, seed)).collect();
    let by_time: Vec<f64> = (0..600).flat_map(|t| channels.iter().map(move |c| c[t])).collect();
    let bench = Bench::new();
    bench.write("columns.csv", csv(&by_time, 16));
    bench.write("rows.csv", csv(&channels.concat(), 600));
    bench.write("last.csv", csv(&channels[15], 1));
    for arguments in ["columns.csv", "rows.csv", "columns.csv --column all"] {
        let all = bench.each(arguments);
        assert_eq!(all.len(), 16);
        assert_eq!(all[15]["hurst"], bench.json("last.csv")["hurst"]);
    }
    assert_eq!(bench.json("columns.csv -m surface")["method"], "surface");
}

#[test]
fn prices_are_measured_by_their_logarithms() {
    let walk = brownian(1000, 2);
    let mut table = String::from("day,open,close\n");
    for (day, value) in walk.iter().enumerate() {
        writeln!(table, "{day},{},{}", (value / 9.0).exp(), (-value / 9.0).exp()).unwrap();
    }
    let bench = Bench::new();
    bench.write("prices.csv", table);
    bench.write("walk.csv", csv(&walk, 1));
    let all = bench.each("prices.csv --column all --log");
    assert_eq!([&all[0]["input"], &all[1]["input"]], ["prices.csv (open)", "prices.csv (close)"]);
    assert_near(number(&all[1]["dimension"]), bench.dimension("walk.csv"), 1e-4);
    assert!(bench.refusal("walk.csv --log").contains("no logarithm"));
}

#[test]
fn a_repeated_extreme_is_a_code_for_missing_data() {
    let walk = brownian(1000, 3);
    let bench = Bench::new();
    bench.write("clean.txt", csv(&walk, 1));
    for code in [65535.0, -8888.0, 1e20] {
        let coded: Vec<f64> = walk.chunks(50).flat_map(|part| [part, &[code]].concat()).collect();
        bench.write("coded.txt", csv(&coded, 1));
        let found = bench.json("coded.txt");
        assert_eq!(found["rows"], bench.json("clean.txt")["rows"], "{code}");
        assert!(found["warnings"].to_string().contains("20 value(s)"), "{code}");
    }
}

#[test]
fn the_henon_attractor_has_its_correlation_dimension_from_one_coordinate_or_both() {
    let step = |&[x, y]: &[f64; 2]| Some([1.0 - 1.4 * x * x + y, 0.3 * x]);
    let orbit: Vec<[f64; 2]> =
        std::iter::successors(Some([0.1; 2]), step).skip(100).take(10_000).collect();
    let bench = Bench::new();
    bench.write("orbit.csv", csv(orbit.as_flattened(), 2));
    // Grassberger and Procaccia give 1.21.
    assert_near(bench.dimension("orbit.csv -m correlation"), 1.21, 0.04);
    assert_near(bench.dimension("orbit.csv -m correlation --column 1"), 1.21, 0.04);
    bench.write("noise.csv", csv(&fractional_noise(0.5, 1000, 1), 1));
    assert!(bench.json("noise.csv -m correlation")["warnings"].to_string().contains("not settle"));
}
