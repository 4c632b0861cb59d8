mod fractint;

use std::fs;

use proptest::prelude::*;

use super::*;
use crate::{
    files::open,
    geometry::{Point, Size, point},
    job::Job,
};

fn entries(name: &str, text: &str) -> Result<Vec<Entry>> {
    ForeignFormat::of(Path::new(name), text).unwrap().entries(Path::new(name), text)
}

fn only(name: &str, text: &str) -> Scene {
    entries(name, text).unwrap().remove(0).scene.unwrap()
}

fn refusal(name: &str, text: &str) -> String {
    entries(name, text).and_then(|mut entries| entries.remove(0).scene).unwrap_err().to_string()
}

fn value(scene: &Scene, key: &str) -> String {
    let found = scene.parameters().find(key).or(scene.style_values().find(key));
    found.unwrap().1.to_string()
}

/// The points of the plane at the top left, bottom right and bottom left of a 4:3 picture.
fn corners(scene: &Scene) -> [Point; 3] {
    let viewport = scene.viewport(Size::new(400, 300), 1.0, &Job::default()).unwrap();
    let place = |(x, y)| {
        viewport.frame.center() + viewport.offsets().apply(point(x, y)) * viewport.pixel().to_f64()
    };
    [(0.0, 0.0), (400.0, 300.0), (0.0, 300.0)].map(place)
}

fn assert_corners(scene: &Scene, expected: [(f64, f64); 3]) {
    for (found, (x, y)) in corners(scene).into_iter().zip(expected) {
        assert!((found - point(x, y)).norm() < 1e-9, "{found} is not ({x}, {y})");
    }
}

#[test]
fn a_broken_entry_is_placed_and_the_rest_still_open() {
    let text = "; a remark { with a brace\n{ prose }\n\nA { ; first\n angle=6\n axiom f\n f=f+f\n F --f+f\n}\n\
                Stray {\n B {\n angle 4\n axiom x\n xy=f\n}\n  a {angle 4\naxiom d\n}\n\x1aLost { }";
    let entries = entries("some.L", text).unwrap();
    assert_eq!(
        entries.iter().map(|entry| entry.name.as_str()).collect::<Vec<_>>(),
        ["A", "Stray", "B", "a~2"]
    );
    let koch = entries[0].scene.as_ref().unwrap();
    assert_eq!((value(koch, "rules"), value(koch, "angle")), ("F -> F+F--F+F".into(), "60".into()));
    assert!((koch.theoretical_dimension().unwrap() - 4f64.log(3.0)).abs() < 1e-9);
    let error = |index: usize| entries[index].scene.as_ref().unwrap_err().to_string();
    assert!(
        error(1).starts_with("some.L: Stray: line 10:")
            && error(2).starts_with("some.L: B: line 14:")
    );
    assert!(entries[3].scene.is_ok());
}

#[test]
fn one_entry_opens_from_a_file_too_long_to_read_whole() {
    let folder = tempfile::tempdir().unwrap();
    for (name, usual, last, key, expected) in [
        ("a.l", "angle 6\naxiom f", "angle 8\naxiom f", "angle", "45"),
        ("a.ifs", ".5 0 0 .5 0 0 1", ".25 0 0 .5 0 0 1", "maps", "0.25 0 0 0.5 0 0 1"),
        ("a.par", "reset maxiter=9", "reset maxiter=77", "iterations", "77"),
    ] {
        let path = folder.path().join(name);
        let text = format!("same {{ ; one of very many\n{usual}\n}}\n").repeat(60_000);
        assert!(text.len() > MAX_BYTES);
        fs::write(&path, format!("{text}Same {{ {last} }}")).unwrap();
        let opened = open::open(&path, Some("same~60001")).unwrap();
        assert_eq!(value(&opened.scene, key), expected);
        assert!(Scene::open(&path).unwrap_err().to_string().contains("holds 60001 entries"));
        assert!(open::entries(&path).unwrap_err().to_string().contains("--entry NAME"));
    }
}

#[test]
fn maps_are_read_by_line_or_as_a_stream() {
    let maps = "0.5 0 0 0.5 0 0 0.4; 0.5 0 0 0.5 1 0 0.6";
    assert_eq!(value(&only("a.ifs", "two { .5 0 0 .5\n 0 0 .4 .5 0 0 .5 1 0\t.6 }"), "maps"), maps);
    let wide =
        entries("a.ifs", "My own gasket\n{\n.5, 0, 0, .5, 0, 0\n.5, 0, 0, .5, 1, 0\n}").unwrap();
    assert_eq!(wide[0].name, "My own gasket");
    assert!(only("a.ifs", "cube (3d) {\n.5 0 0 0 .5 0 0 0 .5 1 1 1 1\n}").is_3d());
    assert!(refusal("a.ifs", "4 400 600\n0.9 0.9 10 50 -2.5").contains("not a Fractint file"));
}

#[test]
fn a_negative_weight_takes_from_the_next_map() {
    let scene = only("a.ifs", "a {\n.5 0 0 .5 0 0 -.25\n.5 0 0 .5 1 0 .5\n.5 0 0 .5 0 1 .25\n}");
    let weights: Vec<_> = value(&scene, "maps")
        .split(';')
        .map(|map| map.rsplit(' ').next().unwrap().to_owned())
        .collect();
    assert_eq!(weights, ["0", "0.25", "0.75"]);
}

#[test]
fn par_corners_are_the_corners_of_the_picture() {
    let sheared = only(
        "a.par",
        "a { reset type=mandel corners=-1/0.\\\n   5/0.25/1.5/-0.75/-0.125 params=.1/.2 }",
    );
    assert_corners(&sheared, [(-1.0, 1.5), (0.5, 0.25), (-0.75, -0.125)]);
    assert_eq!(value(&sheared, "perturbation"), "0.1 0.2");
    assert_corners(
        &only("a.par", "a { type=julia corners=1/-1/0/1 }"),
        [(1.0, 1.0), (-1.0, 0.0), (1.0, 0.0)],
    );
    // Turning the picture counterclockwise brings what lay to the right to its top.
    assert_corners(
        &only("a.par", "a { center-mag=0/0/0.5/1/90 }"),
        [(2.0, 8.0 / 3.0), (-2.0, -8.0 / 3.0), (-2.0, 8.0 / 3.0)],
    );
}

#[test]
fn par_colors_are_decoded_and_other_options_named() {
    let entry = entries("a.par", "a { reset bailout=16 inside=3 rseed=5 colors=000<2>z0U }")
        .unwrap()
        .remove(0);
    let scene = entry.scene.unwrap();
    // Fractint's count is one less than ours, and its color 0 is not among the bands.
    assert!(
        value(&scene, "palette").starts_with("#a2a2a2 #a2a2a2 #550028 #aa0051 #ff0079 #a2a2a2")
    );
    assert_eq!(
        (value(&scene, "interior"), value(&scene, "escape_radius")),
        ("#ff0079".into(), "4".into())
    );
    assert_eq!(entry.warnings, ["the option rseed=5 was ignored"]);
    assert!(
        refusal("a.par", "a {\nreset\ntype=ant }")
            .contains("line 3: fracterm cannot draw type=ant")
    );
}

#[test]
fn a_formula_is_found_in_the_file_beside_it_or_in_the_folder_of_formulas() {
    let folder = tempfile::tempdir().unwrap();
    let [pars, formulas] = ["par", "formula"].map(|name| folder.path().join(name));
    let path = pars.join("a.par");
    let entry = "a { reset type=formula formulafile=c:\\frm\\Mine.frm formulaname=cube }\n";
    let formula = |name: &str, power: u8| {
        format!("{name} (XAXIS) {{ ; a remark\n z = 0:\n z = z^{power} + pixel\n |z| < 4 }}")
    };
    let assert_power = |power: u8| {
        let step = value(&Scene::open(&path).unwrap(), "step");
        assert_eq!(step, format!("z = z^{power} + pixel, |z| < 4"));
    };
    fs::create_dir(&pars).unwrap();
    fs::create_dir(&formulas).unwrap();
    fs::write(&path, entry).unwrap();
    let missing = Scene::open(&path).unwrap_err().to_string();
    assert!(missing.contains("mine.frm") && missing.contains("../formula"), "{missing}");

    fs::write(formulas.join("MINE.FRM"), formula("Cube", 3)).unwrap();
    assert_power(3);
    fs::write(pars.join("mine.frm"), formula("CUBE", 4)).unwrap();
    assert_power(4);
    fs::write(&path, entry.to_owned() + &formula("frm:cube", 5)).unwrap();
    assert_power(5);
}

#[test]
fn locations_keep_their_digits_and_their_axes() {
    let kalles = only("a.kfr", "Re: -0.5\nIm: 0.25\nZoom: 2E0\nreal: 1\nRe: 7\nIterations: 99\n");
    assert_corners(
        &kalles,
        [(-0.5 - 4.0 / 3.0, -0.75), (-0.5 + 4.0 / 3.0, 1.25), (-0.5 - 4.0 / 3.0, 1.25)],
    );
    let deep = only(
        "a.f3.toml",
        "[location]\nreal = \"\"\"-1.00000000000000000000\\\n1\"\"\"\nzoom = \"1e1086\"\n[[formula]]\nneg_y = true",
    );
    assert!(
        deep.to_toml()
            .contains("x = \"-1.000000000000000000001\"\ny = \"0\"\nheight = \"4e-1086\"")
    );
    assert_eq!(
        (value(&deep, "formula"), value(&deep, "iterations")),
        ("tricorn".into(), "1024".into())
    );
    assert!(refusal("a.f3.toml", "[[formula]]\n[[formula]]\nabs_x = true").contains("hybrid"));
    assert!(
        refusal("a.kfr", "Re: 0\nIm: 0\nZoom: 1\nFractalType: 27").contains("line 4: FractalType")
    );
    assert!(refusal("a.kfr", "Iterations: 5").contains("no `Re`"));
}

/// Rotation, stretch angle and doublings, with each sign and in each quadrant.
const TRANSFORMS: [(f64, f64, f64); 6] = [
    (30.0, 0.0, 0.0),
    (0.0, 25.0, 0.6),
    (-110.0, 70.0, 1.5),
    (200.0, -40.0, -2.0),
    (90.0, 135.0, 3.0),
    (-15.0, -100.0, -0.3),
];

/// A stretch of a complex number in closed form, with no matrices: z cosh s + z̄ e^(2ia) sinh s.
fn stretched(z: Point, degrees: f64, doublings: f64) -> Point {
    let s = doublings * std::f64::consts::LN_2;
    z * s.cosh() + z.conj() * Point::cis(2.0 * degrees.to_radians()) * s.sinh()
}

/// Checks that a view 3 high about the origin shows each offset, y up, at `place` of it.
fn assert_offsets(scene: &Scene, place: impl Fn(Point) -> Point) {
    let offsets = [point(-2.0, 1.5), point(2.0, -1.5), point(-2.0, -1.5)];
    for (found, expected) in corners(scene).into_iter().zip(offsets.map(place)) {
        assert!((found - expected).norm() < 1e-6, "{found} is not {expected}\n{}", scene.to_toml());
    }
}

#[test]
fn a_kalles_view_is_flipped_then_turned_then_stretched() {
    for (turn, angle, doublings) in TRANSFORMS {
        for points_up in [0, 1] {
            let text = format!(
                "Re: 0\nIm: 0\nZoom: 1.3333333333333\nRotateAngle: {turn}\nStretchAngle: {angle}\n\
                 StretchAmount: {doublings}\nImagPointsUp: {points_up}"
            );
            assert_offsets(&only("a.kfr", &text), |offset| {
                let z = stretched(offset.conj() * Point::cis(turn.to_radians()), angle, doublings);
                if points_up == 1 { z.conj() } else { z }
            });
        }
    }
}

#[test]
fn a_fraktaler_view_is_stretched_then_turned() {
    for (turn, angle, doublings) in TRANSFORMS {
        for reflect in [false, true] {
            let text = format!(
                "location.zoom = '1.3333333333333'\n[transform]\nreflect = {reflect}\nrotate = {turn}\n\
                 stretch_angle = {angle}\nstretch_amount = {}",
                100.0 * doublings
            );
            let entry = entries("a.f3.toml", &text).unwrap().remove(0);
            assert_eq!(entry.warnings, [""; 0]);
            let turn = Point::cis(turn.to_radians());
            assert_offsets(&entry.scene.unwrap(), |offset| {
                if reflect {
                    stretched(offset.conj(), angle, doublings) / turn
                } else {
                    stretched(offset, angle, doublings) * turn
                }
            });
        }
    }
}

#[test]
fn opcodes_that_spell_a_plain_power_are_read() {
    let block = |opcodes: &str| format!("[[formula]]\nopcodes = '{opcodes}'\n");
    for (opcodes, formula, power) in [
        ("sqr add", "mandelbrot", "2"),
        ("store sqr mul add", "mandelbrot", "3"),
        ("sqr sqr add", "mandelbrot", "4"),
        ("store sqr sqr mul add", "mandelbrot", "5"),
        ("sqr store sqr mul add", "mandelbrot", "6"),
        ("absx absy store sqr mul sqr mul add", "burning-ship", "7"),
        ("negy store mul mul add", "tricorn", "3"),
    ] {
        let scene = only("a.f3.toml", &block(opcodes));
        assert_eq!([value(&scene, "formula"), value(&scene, "power")], [formula, power]);
    }
    let twice = block("sqr sqr add") + "[[formula]]\npower = 4";
    assert_eq!(value(&only("a.f3.toml", &twice), "power"), "4");
    for other in ["sqr absx add", "store absx absy mul add", "mul add", "sqr", "sqr add sqr add"] {
        assert!(refusal("a.f3.toml", &block(other)).contains("cannot draw the formula"), "{other}");
    }
}

#[test]
fn palette_files_give_their_colors() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.MAP", "255\t0 0  red, 100%\r\n0 0 510\r\n\x1a"),
        (
            "a.gpl",
            "GIMP Palette\nName: 2 colors\nColumns: 0\n# 1 2 3\n255   0   0\tRed\n  0   0 254\n",
        ),
        ("a.txt", "#FF0000\n#0000fe\n"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
        assert_eq!(read_palette(&folder.path().join(name)).unwrap(), "#ff0000 #0000fe", "{name}");
    }
    let vga = colors::palette_text(&colors::vga());
    let known: Vec<&str> = [1, 6, 15, 32, 40, 44, 48]
        .iter()
        .map(|&index| vga.split(' ').nth(index).unwrap())
        .collect();
    assert_eq!(
        known,
        ["#0000aa", "#aa5500", "#ffffff", "#0000ff", "#ff0000", "#ffff00", "#00ff00"]
    );
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_panics_a_reader_or_reaches_the_terminal_raw(
        words in prop::collection::vec("a \\{|\\}|\n|Angle [0-9]|axiom |[fxd@c]=|[-+\\[\\]@/\\\\<>0-9.e ]{1,9}|corners=|center-mag=|colors=|Re: |Im: |Zoom: |\\PC|\u{1b}", 0..40)
    ) {
        for name in ["a.l", "a.ifs", "a.par", "a.frm", "a.kfr", "a.f3.toml"] {
            for entry in entries(name, &words.concat()).unwrap_or_default() {
                let shown = entry.scene.map_or_else(|error| error.to_string(), |scene| scene.title().to_owned());
                prop_assert!(!(shown + &entry.name).contains(char::is_control));
            }
        }
    }
}
