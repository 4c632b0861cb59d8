//! Fractint's parameters and formulas, down to the index of a pixel's color.

use super::*;

/// The count is 1 at the bottom left of the plane, 2 at the bottom right, and 3 and 4 above those.
const QUADRANTS: &str = "{ n = 0*p1: n = n + 1, n < 1 + (real(pixel) > 0) + 2*(imag(pixel) > 0) }";

/// An entry with these options, in which each color is as bright as its index.
fn par(options: &str, formulas: &str) -> Entry {
    let grays: Vec<_> = (0..=255).map(|level| [level; 3]).collect();
    let colors = colors::palette_text(&grays).replace(' ', "");
    let text = format!("a {{ reset=2004 colors={colors} {options} }}\n{formulas}");
    entries("a.par", &text).unwrap().remove(0)
}

fn scene(options: &str) -> Scene {
    par(options, "").scene.unwrap()
}

/// The red of the pixels at these columns and rows of a picture of 40 by 30.
fn indices<const N: usize>(scene: &Scene, places: [(usize, usize); N]) -> [u8; N] {
    let image = scene.render(40, 30).unwrap();
    places.map(|(column, row)| image.rgba()[4 * (40 * row + column)])
}

fn index_at(center: &str, options: &str) -> u8 {
    indices(&scene(&format!("{options} center-mag={center}/1e9")), [(20, 15)])[0]
}

/// The quadrants that show at the top left, top right, bottom left and bottom right.
fn quadrants(header: &str, options: &str) -> [u8; 4] {
    let options = format!("type=formula formulaname=q {options}");
    let scene = par(&options, &format!("frm:q{header} {QUADRANTS}")).scene.unwrap();
    indices(&scene, [(1, 1), (38, 1), (1, 28), (38, 28)])
}

#[test]
fn symmetry_copies_only_what_is_on_an_upright_screen() {
    assert_eq!(quadrants("", ""), [3, 4, 1, 2]);
    for (options, expected) in [
        ("symmetry=xaxis", [3, 4, 3, 4]),
        ("symmetry=yaxis", [3, 3, 1, 1]),
        ("symmetry=xyaxis", [3, 3, 3, 3]),
        ("symmetry=origin", [3, 4, 4, 3]),
        ("symmetry=yaxis center-mag=0/0/1/-1", [4, 4, 2, 2]),
        ("symmetry=xaxis center-mag=0/0.5/1", [3, 4, 3, 4]),
        ("symmetry=xaxis center-mag=0/-0.5/1", [3, 4, 1, 2]),
        ("symmetry=xyaxis center-mag=0/-5/1", [1, 1, 1, 1]),
        ("symmetry=origin center-mag=5/0/1", [4, 4, 2, 2]),
    ] {
        assert_eq!(quadrants("", options), expected, "{options}");
    }
    for off in ["center-mag=0/0/1/1/10", "center-mag=0/0/1/1/0/10", "invert=1/0/0.1"] {
        assert_eq!(quadrants("", &format!("{off} symmetry=xaxis")), quadrants("", off), "{off}");
    }
    let sectors = |options: &str| indices(&scene(options), [(38, 28)]);
    assert_eq!(sectors("decomp=256 symmetry=xaxis"), sectors("decomp=256"));
}

#[test]
fn a_header_claims_a_symmetry_under_its_conditions() {
    let [plain, mirrored] = [[3, 4, 1, 2], [3, 4, 3, 4]];
    for (header, options, expected) in [
        ("(XAXIS)", "", mirrored),
        ("(XAXIS)", "symmetry=none", plain),
        (" ( xaxis_noparm )", "", mirrored),
        ("(XAXIS_NOPARM)", "params=0/1", plain),
        ("(XAXIS_NOREAL)", "params=0/1", mirrored),
        ("(XAXIS_NOIMAG)", "params=0/1", plain),
        ("(XAXIS)", "outside=summ", plain),
    ] {
        assert_eq!(quadrants(header, options), expected, "{header} {options}");
    }
    let periodic = entries("a.frm", &format!("q(PI_SYM) {QUADRANTS}")).unwrap().remove(0);
    assert_eq!(periodic.warnings[0], "the option symmetry=pi_sym was ignored");
}

#[test]
fn a_start_outside_does_not_recolor_later_rounds() {
    let palette = value(&scene("type=mandel maxiter=1000"), "palette");
    let bands: Vec<&str> = palette.split(' ').collect();
    let of_count = |count: usize| bands[(count + 1) % bands.len()];
    assert_eq!(
        [0, 1, 255, 256, 765].map(of_count),
        ["#010101", "#010101", "#ffffff", "#010101", "#ffffff"]
    );
}

#[test]
fn a_julia_orbit_stops_a_step_short_of_maxiter() {
    // The squares of 1.1 pass 2 at the third step.
    let index = |options: &str| index_at("1.1/0", &format!("type=julia params=0/0 {options}"));
    assert_eq!(index("maxiter=4 inside=9"), 3);
    assert_eq!(index("maxiter=3 inside=9"), 9);
    assert_eq!(index("maxiter=3 inside=maxiter"), 3);
}

#[test]
fn orbits_that_would_come_back_are_warned_of() {
    for (options, count) in [("params=0.5/0.3", 1), ("bailout=1", 1), ("bailout=4", 0)] {
        assert_eq!(par(options, "").warnings.len(), count, "{options}");
    }
}

#[test]
fn off_values_are_those_of_each_option() {
    assert_eq!(index_at("3/0", "biomorph=0"), 0);
    assert_eq!(index_at("0/0", "inside=-1 maxiter=77"), 77);
    for off in ["logmap=0", "logmap=no", "biomorph=-1", "bailout=0", "outside=-1", "potential=0"] {
        let entry = par(off, "");
        assert_eq!(entry.warnings, [""; 0]);
        assert_eq!(entry.scene.unwrap().to_toml(), scene("").to_toml(), "{off}");
    }
}

#[test]
fn the_old_bailout_is_only_a_default() {
    let step = |more: &str| value(&scene(&format!("reset type=lambdafn float=y {more}")), "step");
    assert!(step("").contains("< 50,") && step("bailout=16").contains("< 4,"));
}

#[test]
fn an_orbit_stops_before_exp_overflows() {
    assert_eq!(index_at("700/0", "type=manfn+exp bailoutest=imag inside=200"), 1);
}

#[test]
fn a_formula_sees_all_six_numbers_of_its_view() {
    let formula = "frm:f { z = center + magxmag + rotskew: z = z*z, |z| < 4 }";
    let constants = |scene: Scene| -> Vec<Point> {
        scene.parameters().constants().iter().map(|constant| constant.value).collect()
    };
    let of = |view: &str| {
        constants(par(&format!("type=formula formulaname=f {view}"), formula).scene.unwrap())
    };
    assert_eq!(
        of("center-mag=3/4/1/2/30/15"),
        [point(3.0, 4.0), point(1.0, 2.0), point(30.0, 15.0)]
    );
    assert_eq!(
        of("center-mag=0/0/1 corners=0/8/0/4")[..2],
        [point(4.0, 2.0), point(0.5, 2.0 / 3.0)]
    );
    assert_eq!(constants(only("a.frm", formula))[1], point(2.0 / 3.0, 1.0));
}

#[test]
fn formulas_are_found_by_fractints_names_and_their_faults_placed() {
    let folder = tempfile::tempdir().unwrap();
    let formulas = "A_name_of_many_letters { 1 }\nA_name_of_many_lemons { 2 }\nset[float=y function=cos] { 3 }\n\
                    bad { z = 0:\n z = z*z\n z = 2z\n |z| < 4 }\nopen { z = 0:\n";
    fs::write(folder.path().join("my.frm"), formulas).unwrap();
    let open = |name: &str| {
        let path = folder.path().join("a.par");
        let entry = format!("a {{ type=formula formulafile=my.frm formulaname={name} }}");
        fs::write(&path, entry).unwrap();
        Scene::open(&path)
    };
    assert_eq!(value(&open("a_name_of_many_let").unwrap(), "step"), "1");
    assert_eq!(value(&open("a_name_of_many_lemon").unwrap(), "step"), "2");
    assert!(value(&open("set").unwrap(), "options").contains("function=cos"));
    assert!(value(&open("set function=exp").unwrap(), "options").contains("function=exp"));
    for (name, place) in
        [("bad", "my.frm: bad: line 6: step:"), ("open", "my.frm: open: line 8: its {")]
    {
        let error = open(name).unwrap_err().to_string();
        assert!(error.contains(place), "{error}");
    }

    let mut alone = entries("my.frm", formulas).unwrap();
    assert!(
        alone.remove(3).scene.unwrap_err().to_string().starts_with("my.frm: bad: line 6: step:")
    );
    assert_eq!(alone[2].name, "set");
    assert!(refusal("my.frm", "empty {\n}").starts_with("my.frm: empty: line 1: step:"));
    assert!(value(alone[2].scene.as_ref().unwrap(), "options").contains("function=cos"));
}

#[test]
fn no_bad_value_passes_in_silence() {
    for bad in ["bailoutest=bogus", "colors=000zzz<20>", "reset=soon", "bailout=-1"] {
        let key = bad.split('=').next().unwrap();
        let error = par(bad, "").scene.unwrap_err().to_string();
        assert!(error.contains(&format!("line 1: {key}:")), "{error}");
    }
    for ignored in ["decomp=-4", "biomorph=-2", "maxíter=10"] {
        assert_eq!(par(ignored, "").warnings, [format!("the option {ignored} was ignored")]);
    }
    assert!(value(&scene("reset=19.6 outside=real"), "options").contains("reset=1960"));
}
