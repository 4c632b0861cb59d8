//! The same line or series in each kind of file.

use std::io::Cursor;

use serde_json::{Value, json};
use shapefile::{Point, Polyline, ShapeWriter};

use crate::{
    bench::{Bench, assert_near, csv, number},
    shapes::{fractional_noise, snowflake},
};

/// The length of one degree on the equator.
const DEGREE_KM: f64 = 111.195;

#[test]
fn a_line_is_joined_and_measured_in_km_from_any_file() {
    let path = snowflake(5);
    let bench = Bench::new();
    bench.write("a.csv", format!("lon,lat\n{}", csv(path.as_flattened(), 2)));
    let polygon = json!({ "type": "Polygon", "coordinates": [path] });
    bench.write(
        "a.geojson",
        json!({ "type": "Feature", "geometry": polygon, "properties": {} }).to_string(),
    );
    let in_meters = path.iter().map(|[x, y]| Point::new(x * DEGREE_KM * 1e3, y * DEGREE_KM * 1e3));
    let mut shapes = Cursor::new(Vec::new());
    ShapeWriter::new(&mut shapes).write_shapes(&[Polyline::new(in_meters.collect())]).unwrap();
    bench.write("a.shp", shapes.into_inner());
    bench.write("a.prj", r#"PROJCS["a",GEOGCS["b",UNIT["Degree",0.0174]],UNIT["Meter",1.0]]"#);
    let points = csv(path.as_flattened(), 2);
    bench.write(
        "a.svg",
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='300' height='300'>\
             <rect width='300' height='300' fill='white'/>\
             <polygon transform='translate(150 150) scale({DEGREE_KM})' points='{points}'/></svg>"
        ),
    );

    let smallest = |found: &Value| number(&found["fit"][0]);
    let segment = DEGREE_KM * 3_f64.sqrt() / 243.0;
    for name in ["a.csv", "a.geojson", "a.shp", "a.svg"] {
        let found = bench.json(name);
        assert_near(number(&found["dimension"]), 4_f64.log(3.0), 0.02);
        assert_near(number(&found["divider"]), 4_f64.log(3.0), 0.04);
        assert!((segment..2.0 * segment).contains(&smallest(&found)), "{name}");
        assert_eq!(found["unit"] == "km", name != "a.svg");
        assert_eq!(found["warnings"], json!([]));
    }
    assert_eq!(bench.json("a.csv -m divider")["dimension"], bench.json("a.csv")["divider"]);
    assert_eq!(bench.json("a.csv --as points")["divider"], Value::Null);
}

/// A `.npy` file of doubles, by version 1 of the format.
fn array(shape: &str, is_fortran: bool, values: &[f64]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '>f8', 'fortran_order': {order}, 'shape': ({shape}), }}");
    let mut file = format!("NUMPY\x01\0\x76\0{header:117}\n").into_bytes();
    file.insert(0, 0x93);
    file.extend(values.iter().flat_map(|value| value.to_be_bytes()));
    file
}

#[test]
fn an_array_is_read_by_its_shape() {
    let values: Vec<f64> =
        fractional_noise(0.7, 1000, 1).iter().map(|v| (1e3 * v).round()).collect();
    let bench = Bench::new();
    bench.write("all.txt", csv(&values, 1));
    bench.write("half.txt", csv(&values[500..], 1));
    bench.write("series.npy", array("1000,", false, &values));
    bench.write("columns.npy", array("500, 2", true, &values));
    bench.write("grid.txt", csv(&values, 40));
    bench.write("grid.npy", array("25, 40", false, &values));
    bench.write("cut.npy", array("2000,", false, &values));
    bench.write("huge.npy", array("9000000, 9000000", false, &[]));
    for (array, text) in [
        ("series.npy", "all.txt"),
        ("columns.npy --column 2", "half.txt"),
        ("grid.npy", "grid.txt"),
    ] {
        assert_eq!(bench.json(array)["rows"], bench.json(text)["rows"], "{array}");
    }
    assert!(bench.refusal("cut.npy").contains("damaged or incomplete"));
    assert!(bench.refusal("huge.npy").contains("past the limit"));
}

/// Each sample has a cover sheet, and then under a title the dates and the values n² mod 31 + 0.125
/// for n from 0 to 199.
#[test]
fn a_workbook_gives_what_its_values_give_as_text() {
    let bench = Bench::new();
    let values: Vec<f64> = (0..200).map(|n| f64::from(n * n % 31) + 0.125).collect();
    bench.write("levels.txt", csv(&values, 1));
    bench.write("levels.xlsx", include_bytes!("samples/levels.xlsx"));
    bench.write("levels.ods", include_bytes!("samples/levels.ods"));
    for name in ["levels.xlsx", "levels.ods", "levels.ods --sheet 2 --column level"] {
        assert_eq!(bench.json(name)["rows"], bench.json("levels.txt")["rows"], "{name}");
    }
    assert!(bench.refusal("levels.xlsx --sheet Gaug").contains("Gauge"));
}
