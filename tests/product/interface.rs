//! What scripts and programs rely on must work in every later release. The interface files of
//! tests/frozen list what each release added to it.

use std::{fmt::Debug, path::PathBuf, process::ExitCode};

use fracterm::{Certainty, Error, Image, Measurement, Method, Row, Scene};
use serde_json::Value;

use crate::lab::{Lab, check_each};

/// The entries of one table of the frozen interface, from every release.
fn released(table: &str) -> Vec<(String, toml::Value)> {
    let releases =
        [include_str!("../frozen/interface-1.toml"), include_str!("../frozen/interface-2.toml")];
    let entries =
        |text: &str| text.parse::<toml::Table>().unwrap()[table].as_table().unwrap().clone();
    releases.into_iter().flat_map(entries).collect()
}

fn strings(list: &toml::Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

/// A lab with the files that the frozen commands name.
fn lab_with_inputs() -> Lab {
    let lab = Lab::new();
    lab.write("two.l", "a {\nangle 6\naxiom f\n}\nb {\n}\n");
    let points = (0..400).map(|n| format!("{n},{}\n", n * n % 31));
    lab.write("line.csv", "x,y\n".to_owned() + &points.collect::<String>());
    lab.run("render vicsek --size 128x128 -o a.png");
    lab
}

#[test]
fn subcommands_take_their_released_flags_and_values() {
    let lab = Lab::new();
    // Arguments are checked in order, so a wrong one is refused before the help is printed.
    for wrong in ["--no-such-flag", "--method=no-such-value", "--outline=1", "-z"] {
        assert_eq!(
            lab.output(&format!("measure {wrong} --help")).status.code(),
            Some(2),
            "{wrong}"
        );
    }
    for (command, arguments) in released("arguments") {
        // An unknown subcommand would be taken as a scene, and get the explorer's help.
        for help in [format!("{command} -h"), format!("help {command}")] {
            let text = lab.run(&help);
            let usage = text.lines().find(|line| line.starts_with("Usage:")).unwrap();
            assert!(command.is_empty() || usage.split(' ').nth(2) == Some(&command), "{usage}");
        }
        for argument in strings(&arguments) {
            lab.run(&format!("{command} {argument} --help"));
        }
    }
    for flag in ["-V", "--version"] {
        assert!(lab.run(flag).starts_with("fracterm "));
    }
}

#[test]
fn json_keeps_its_released_fields_and_their_types() {
    let lab = lab_with_inputs();
    for (command, fields) in released("json") {
        let printed = lab.run(&format!("{command} --format json"));
        let object: Value = serde_json::from_str(printed.lines().last().unwrap()).unwrap();
        for field in strings(&fields) {
            let (pointer, released_type) = field.split_once(": ").unwrap();
            let found_type = match object.pointer(pointer) {
                None => panic!("{command}: {pointer} is gone"),
                Some(Value::Null) => "null",
                Some(Value::Bool(_)) => "boolean",
                Some(Value::Number(_)) => "number",
                Some(Value::String(_)) => "string",
                Some(Value::Array(_)) => "array",
                Some(Value::Object(_)) => "object",
            };
            // A value that was unknown may become known.
            assert!(
                found_type == released_type || released_type == "null",
                "{command}: {pointer} is now {found_type}"
            );
        }
    }
}

#[test]
fn csv_keeps_its_released_columns_in_their_places() {
    for (command, header) in released("csv") {
        let lab = lab_with_inputs();
        let printed = lab.run(&command);
        let table = if command.ends_with("out.csv") { lab.text("out.csv") } else { printed };
        let found: Vec<&str> = table.lines().next().unwrap().split(',').collect();
        let columns: Vec<&str> = header.as_str().unwrap().split(',').collect();
        assert!(found.starts_with(&columns), "{command}: {found:?}");
    }
}

#[test]
fn released_presets_are_listed_and_keep_their_families() {
    let listed = Lab::new().presets();
    let families = released("presets");
    let presets = families
        .iter()
        .flat_map(|(family, names)| strings(names).into_iter().map(move |name| (family, name)));
    check_each(presets, |&(family, name)| {
        assert!(listed.iter().any(|listed| listed == name), "{name}");
        let scene: toml::Table = Scene::open(name).unwrap().to_toml().parse().unwrap();
        assert_eq!(scene["family"].as_str(), Some(family.as_str()), "{name}");
    });
}

#[test]
fn families_keep_their_released_keys_and_choices() {
    for (family, keys) in released("parameters") {
        let scene = Scene::open(&family).unwrap();
        let saved: toml::Table = scene.to_toml().parse().unwrap();
        for (key, choices) in keys.as_table().unwrap() {
            assert!(saved["parameters"].get(key).is_some(), "{family}: {key}");
            for choice in strings(choices) {
                assert_eq!(scene.clone().set(key, choice), Ok(()), "{family}: {key}={choice}");
            }
        }
    }
}

#[test]
fn a_constant_can_still_be_set_by_a_name_that_has_become_a_key() {
    let mut scene = Scene::open("formula").unwrap();
    scene.set("step", "z^2 + c + trap").unwrap();
    scene.set("trap", "0.25").unwrap();
    assert!(scene.to_toml().contains("\"trap = 0.25\""));
}

/// This fails by not compiling.
#[test]
fn the_library_keeps_its_released_signatures() {
    fn is_plain_data<T: Clone + Debug + Send + Sync + 'static>() {}
    fn has_partial_eq<T: PartialEq>() {}
    fn is_error<T: std::error::Error + Eq + From<std::io::Error>>() {}
    fn is_copy<T: Copy>() {}
    fn has_eq<T: Eq>() {}

    let _: fn(&'static str) -> Result<Scene, Error> = Scene::open;
    let _: fn(PathBuf) -> fracterm::Result<Scene> = Scene::open;
    let _: fn(&str) -> fracterm::Result<Scene, Error> = Scene::from_toml;
    let _: fn(&Scene) -> String = Scene::to_toml;
    let _: fn(&mut Scene, &str, &str) -> Result<(), Error> = Scene::set;
    let _: fn(&Scene) -> Option<f64> = Scene::theoretical_dimension;
    let _: fn(&Scene, u32, u32) -> Result<Image, Error> = Scene::render;
    let _: fn(&Scene) -> Result<Measurement, Error> = Scene::measure;
    let _: fn(&Scene, Method) -> Result<Measurement, Error> = Scene::measure_by;

    let _: fn(&Image) -> u32 = Image::width;
    let _: fn(&Image) -> u32 = Image::height;
    let _: fn(&Image) -> &[u8] = Image::rgba;

    let _: fn(&Measurement) -> f64 = Measurement::dimension;
    let _: fn(&Measurement) -> f64 = Measurement::error;
    let _: fn(&Measurement) -> (f64, f64) = Measurement::fit;
    let _: fn(&Measurement) -> Option<f64> = Measurement::theory;
    let _: fn(&Measurement) -> Option<f64> = Measurement::hurst;
    let _: fn(&Measurement) -> &[String] = Measurement::warnings;
    let _: fn(&Measurement) -> bool = Measurement::is_lower_bound;
    let _: fn(&Measurement) -> Option<Certainty> = Measurement::theory_certainty;
    let _: fn(&Measurement) -> Method = Measurement::method;
    let _: fn(&Measurement) -> &[Row] = Measurement::rows;

    let _: fn(Row) -> (f64, f64, Option<f64>, bool) =
        |row| (row.size, row.count, row.slope, row.in_fit);
    let _ = [Certainty::Exact, Certainty::UpperBound, Certainty::Empirical];

    let _: fn() -> ExitCode = fracterm::run;

    is_plain_data::<(Scene, Image, Measurement, Error)>();
    is_plain_data::<(Method, Row, Certainty)>();
    is_copy::<(Method, Row, Certainty)>();
    has_eq::<(Method, Certainty)>();
    has_partial_eq::<(Scene, Row)>();
    has_eq::<Image>();
    is_error::<Error>();
}

#[test]
fn methods_keep_their_released_variants_and_names() {
    for (method, name) in [
        (Method::Deep, "deep"),
        (Method::Boxes, "boxes"),
        (Method::Classic, "classic"),
        (Method::Gray, "gray"),
        (Method::Surface, "surface"),
        (Method::Color, "color"),
        (Method::MassRadius, "mass-radius"),
        (Method::MassHeight, "mass-height"),
        (Method::EndToEnd, "end-to-end"),
        (Method::Lacunarity, "lacunarity"),
        (Method::Multifractal, "multifractal"),
        (Method::Whittle, "whittle"),
        (Method::Dfa, "dfa"),
        (Method::Higuchi, "higuchi"),
        (Method::Rs, "rs"),
        (Method::Correlation, "correlation"),
        (Method::Divider, "divider"),
    ] {
        assert_eq!(method.to_string(), name);
    }
}
