use std::fmt::Write;

use proptest::{prelude::*, test_runner::RngSeed};

use super::*;
use crate::{
    job::Job,
    measure::{Options, PointCloud, measure},
};

const VALUES: [f64; 6] = [1.5, -0.25, 1204.0, 3.0, 0.05, 17.125];

fn read_text(text: &str) -> Result<Subject> {
    load_bytes("data".into(), text.as_bytes(), &ReadOptions::default()).map(|mut all| all.remove(0))
}

fn series(text: &str) -> Vec<f64> {
    match read_text(text).unwrap().data {
        Data::Series(values) => values,
        other => panic!("{text}\nis read as {other:?}"),
    }
}

/// `head`, then a line for each of the values, made from its index and its text.
fn sheet(head: &str, line: impl Fn(usize, String) -> String) -> String {
    VALUES.iter().enumerate().fold(head.to_owned(), |mut text, (index, value)| {
        writeln!(text, "{}", line(index, value.to_string())).unwrap();
        text
    })
}

#[test]
fn a_series_is_found_however_it_was_saved() {
    let comma = |value: String| value.replace('.', ",");
    let forms = [
        sheet("", |_, value| value),
        sheet("", |_, value| comma(value)),
        sheet("Level, m\n", |_, value| comma(value)),
        sheet("# gauge 7\n\n", |_, value| format!("  {value}\r\n")),
        sheet("", |index, value| format!("{index} {value}")),
        sheet("t,x\n", |index, value| format!("{},{value}", index * index)),
        sheet("x,y\n", |index, value| format!("{index},{value}")),
        sheet("sep=,\nday,level\n", |index, value| {
            format!("1 May 190{index},\"{}\"", comma(value))
        }),
        sheet("Нил, 1900 год;\n;\nДата;Уровень\n", |i, value| {
            format!("0{i}.05.1900;{};", comma(value))
        }),
        sheet("when\tlevel\n\tm\n", |index, value| format!("2024-01-0{index}\t{value}"))
            + "Source: us",
        sheet(",0\n", |index, value| format!("{index},{value}")),
        sheet("day,level\n", |index, value| format!("1900-01-0{index},{value}")) + "Total,1225.425",
        sheet("BMI\n", |_, value| value.replace('-', "−").replace("1204", "1\u{a0}204")),
    ];
    for text in forms {
        assert_eq!(series(&text), VALUES, "{text}");
    }
}

#[test]
fn points_are_found_by_their_header_or_their_lack_of_a_clock() {
    let expected = PointCloud::new(VALUES.map(|value| [value, -value, 0.0]).into());
    let negated = |index: usize| -VALUES[index];
    for text in [
        sheet("", |index, value| format!("{value}, {}", negated(index))),
        sheet("", |index, value| format!("{value}   {}", negated(index)).replace('.', ",")),
        sheet("id;Y;X;age\n", |index, value| format!("{index};{};{value};7", negated(index))),
    ] {
        let data = read_text(&text).unwrap().data;
        assert!(matches!(&data, Data::Points(cloud) if *cloud == expected), "{text}\n{data:?}");
    }
}

/// All the warnings about a text, run together.
fn warning(text: &str) -> String {
    read_text(text).unwrap().notes.warnings.iter().map(|warning| warning.text.to_string()).collect()
}

#[test]
fn gaps_and_guesses_are_reported() {
    assert_eq!(series("t,v\n1,0.5\n2,\n3,NaN\n4,2.5\n"), [0.5, 2.5]);
    assert!(warning("t,v\n1,0.5\n2,\n3,NaN\n4,2.5\n").contains("2 row(s) with a gap"));
    assert!(warning("12,5\n7,125\n3,40\n").contains("--decimal comma"));
    assert_eq!(series("level\n\"1,157\"\n984\n"), [1157.0, 984.0]);
}

/// A table of 400 days from the start of 2020, with a row made from each date and value.
fn days(head: &str, row: impl Fn([usize; 3], usize) -> String) -> (String, Vec<f64>) {
    let values: Vec<usize> = (0..400).map(|day| day * day % 31).collect();
    let date = |day: usize| [2020 + day / 360, 1 + day / 30 % 12, 1 + day % 30];
    let rows: Vec<String> = values.iter().enumerate().map(|(day, &v)| row(date(day), v)).collect();
    (head.to_owned() + &rows.join("\n"), values.into_iter().map(|value| value as f64).collect())
}

#[test]
fn the_parts_of_a_date_are_never_the_series() {
    for (text, values) in [
        days("YEAR,MO,DY,T2M\n", |[y, m, d], value| format!("{y},{m},{d},{value}")),
        days("Tag;Monat;Jahr;mm\n", |[y, m, d], value| format!("{d};{m};{y};{value}")),
        days("", |[y, m, d], value| format!("{y} {m} {d} {value}")),
        days("", |[y, m, d], value| format!("{y} {} {value}", 30 * (m - 1) + d)),
    ] {
        assert_eq!(series(&text), values, "{}", &text[..40]);
    }
}

#[test]
fn measured_columns_are_not_taken_for_a_date() {
    let (text, values) = days("", |[y, m, d], value| format!("{y},{m},{d},{value},1000.5"));
    let repeated = format!("{text}\n{}", text.lines().last().unwrap());
    assert_eq!(series(&repeated)[..400], values);
    let (voxels, _) = days("x,y,z\n", |[y, m, d], _| format!("{y},{m},{d}"));
    assert!(matches!(read_text(&voxels).unwrap().data, Data::Points(_)));
}

#[test]
fn codes_for_missing_values_are_left_out_and_outliers_are_named() {
    let with = |first: &str| days(&format!("{first}\n"), |_, value| value.to_string());
    for code in ["-999", "9999", "-99.9", "-32768"] {
        let (text, values) = with(code);
        assert_eq!(series(&text), values);
        assert!(warning(&text).contains(&format!("the first is {code} on line 1")));
    }
    assert_eq!(series(&with("99.99").0)[..1], [99.99]);
    let (dry, _) = days("-999\n4\n", |_, _| "0".into());
    assert!(warning(&dry).contains("the first is -999"));
    let (text, values) = with("4100");
    assert_eq!(series(&text).len(), values.len() + 1);
    assert!(warning(&text).contains("the first 4100 on line 1"));
    let (ordinary, _) = days("999\n", |_, value| (40 * value).to_string());
    assert_eq!(warning(&ordinary), "");
}

#[test]
fn a_known_format_that_is_not_read_is_refused_by_name() {
    let error = |text| read_text(text).unwrap_err().to_string();
    assert!(error("PK\x03\x04\x14\0").contains("a ZIP archive"));
    assert!(error("%PDF-1.7\n1 0 obj\n2 0 obj\n").contains("a PDF"));
}

#[test]
fn a_bad_cell_is_named_with_its_line() {
    let error = |text| read_text(text).unwrap_err().to_string();
    assert!(error("1\n2\n\n3o\n4\n").starts_with("data: line 4: `3o` is not a number"));
    assert!(error("1\n-inf\n4\n").starts_with("data: line 2: `-inf` is infinite"));
    assert!(error("x,y\nca 1,2\n3,1\n2,5\n").starts_with("data: line 2: `ca 1` is not"));
    assert!(error("").contains("no numbers"));
}

#[test]
fn a_huge_image_is_refused_by_its_header() {
    let error = read_text("P5 60000 60000 255\n").unwrap_err().to_string();
    assert!(error.contains("60000×60000 image is past the limit"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::with_cases(400)
    })]

    #[test]
    fn no_text_panics_or_measures_as_nan(text in prop_oneof![
        "\\PC{0,200}",
        "([-0-9.,;\t \"exyN#−]{0,12}\n){0,40}",
        "(-?[0-9]{1,2}(e-?[0-9]{1,3})?\n){16,60}",
        "([0-3] [0-9]e-?[0-9] [01]\n){16,40}",
        "P[1-6] [0-9] [0-9] [0-9 ]{0,200}",
    ]) {
        let Ok(subject) = read_text(&text) else { return Ok(()) };
        for method in subject.methods() {
            let options = Options { method: Some(method), ..Options::default() };
            if let Ok(found) = measure(&subject, &options, &Job::default()) {
                prop_assert!(found.dimension().is_finite() && found.error().is_finite(), "{method}");
            }
        }
    }
}
