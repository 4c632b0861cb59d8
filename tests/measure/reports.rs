//! What `measure` prints and writes, for one input and for many.

use image::{GrayImage, Luma};

use crate::{
    bench::{Bench, assert_near, csv, number},
    shapes::fractional_noise,
};

fn bench_with_gasket(name: &str) -> Bench {
    let bench = Bench::new();
    let tone = |x: u32, y: u32| Luma([if x < 128 && y < 128 && x & y == 0 { 0 } else { 255 }]);
    bench.save(name, GrayImage::from_fn(256, 256, tone));
    bench
}

#[test]
fn the_fit_range_decides_the_dimension() {
    let bench = bench_with_gasket("a.png");
    let result = bench.json("a.png --method classic --fit 2..128");
    assert_near(number(&result["dimension"]), 3_f64.log2(), 1e-12);
    assert_eq!(result["fit"].to_string(), "[2,128]");
    assert!(bench.dimension("a.png --method classic") < 1.5);
    let narrow = bench.json("a.png --method classic --fit 2..4");
    assert!(narrow["warnings"][0].as_str().unwrap().starts_with("no scaling range"));
    assert!(bench.refusal("a.png --fit 500..").contains("fewer than two sizes"));
    assert_eq!(bench.run("a.png --fit 9..3").status.code(), Some(2));
}

#[test]
fn the_text_has_a_table_a_chart_and_the_result() {
    let output = bench_with_gasket("a.png").run("a.png --method classic --fit ..128");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(
        text.contains("\n       2    729   0.6931    6.5917            1.585    *\n"),
        "{text}"
    );
    assert!(text.contains("\n 2187 |*"), "{text}");
    assert!(text.ends_with("D = 1.5850 ± 0.0200   fit 1..128\n"), "{text}");
}

#[test]
fn files_keep_a_hostile_name_as_text_and_are_not_overwritten() {
    let bench = bench_with_gasket("=a&b.png");
    let command = "=a&b.png --method classic --table t.csv --plot p.svg";
    bench.json(command);
    assert!(bench.read("t.csv").lines().nth(1).unwrap().starts_with("1,2187,0,"));
    assert!(bench.read("t.csv").contains(",'=a&b.png,classic,"));
    assert!(bench.read("p.svg").contains("=a&amp;b.png"));
    assert!(bench.refusal(command).contains("already exists"));
    bench.json("=a&b.png --plot p.png --table t.csv --force");
    assert_eq!(image::image_dimensions(bench.path("p.png")).unwrap(), (1600, 1400));
}

#[test]
fn a_folder_gives_a_row_for_each_good_file_and_names_the_bad() {
    let bench = bench_with_gasket("a.png");
    bench.write("b.txt", "5\n".repeat(100));
    bench.write("c.csv", csv(&fractional_noise(0.7, 500, 1), 1));
    bench.write("notes.md", "not data");
    let output = bench.run(". --format csv");
    let table = String::from_utf8(output.stdout).unwrap();
    let methods: Vec<_> = table.lines().filter_map(|line| line.split(',').nth(1)).collect();
    assert_eq!(methods, ["method", "boxes", "whittle"]);
    assert!(String::from_utf8_lossy(&output.stderr).contains("b.txt: the series is constant"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn standard_input_is_read_like_a_file() {
    let (bench, series) = (Bench::new(), csv(&fractional_noise(0.3, 500, 1), 1));
    bench.write("a.txt", &series);
    let output = bench.command("- --format json").write_stdin(series).output().unwrap();
    let piped: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(piped["hurst"], bench.json("a.txt")["hurst"]);
    let mistaken = bench.json("a.txt --series walk");
    assert!(mistaken["warnings"].to_string().contains("check --series"));
    bench.write("short.txt", "1\n3\n2\n");
    assert!(bench.refusal("short.txt").contains("too short"));
}
