//! `show` and `doctor`, and the explorer without a terminal.

use crate::{CONFIG, Home, harness::Setup, mock::TerminalKind};

fn output(home: &Home, arguments: &[&str]) -> String {
    String::from_utf8(home.piped(arguments).assert().success().get_output().stdout.clone()).unwrap()
}

fn refusal(home: &Home, arguments: &[&str]) -> String {
    String::from_utf8(home.piped(arguments).assert().code(1).get_output().stderr.clone()).unwrap()
}

#[test]
fn show_draws_in_every_glyph_set() {
    let home = Home::new();
    let sheet = ["braille", "half-block", "quadrant", "sextant", "octant", "ascii"].map(|glyphs| {
        let arguments =
            ["show", "koch-snowflake", "--set", "depth=2", "--size", "30x13", "--glyphs", glyphs];
        format!("{glyphs}\n{}", output(&home, &arguments))
    });
    insta::with_settings!({ snapshot_path => "../../snapshots", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("show_glyph_sets", sheet.concat());
    });
}

#[test]
fn a_square_stays_square_in_cells_of_any_shape() {
    let home = Home::new();
    for (aspect, columns) in [("1:2", 40.0), ("2:5", 50.0), ("1", 20.0)] {
        let arguments = [
            "show",
            "sierpinski-carpet",
            "--set",
            "depth=0",
            "--size",
            "80x22",
            "--cell-aspect",
            aspect,
        ];
        let picture = output(&home, &arguments);
        let rows: Vec<usize> =
            picture.lines().map(|row| row.trim().chars().count()).filter(|&n| n > 0).collect();
        assert!(
            rows.len() == 20 && (rows[10] as f64 - columns).abs() <= 1.0,
            "{aspect}:\n{picture}"
        );
    }
}

#[test]
fn a_pipe_gets_colors_only_when_it_asks() {
    let home = Home::new();
    assert!(!output(&home, &["show", "mandelbrot", "--pixels"]).contains('\x1b'));
    for (colors, code) in [("truecolor", "38;2;"), ("256", "38;5;"), ("16", "40m")] {
        assert!(
            output(&home, &["show", "mandelbrot", "--colors", colors]).contains(code),
            "{colors}"
        );
    }
}

#[test]
fn a_locale_without_unicode_gets_nothing_but_ascii() {
    let home = Home::new();
    let session = home.fracterm(&[]).env("LC_ALL", "C").start();
    drop(session.settle_on("Gallery"));
    session.send("m");
    session.expect("ln N");
    session.send("?");
    session.expect("Zoom in");
    assert!(session.seen().bytes.is_ascii());
}

#[test]
fn show_uses_pixels_where_there_are_any_and_ends_where_there_is_no_answer() {
    for (kind, expected) in [
        (TerminalKind::Kitty, "\x1b_Gf=32"),
        (TerminalKind::Sixel, "q\""),
        (TerminalKind::Silent, "⠁"),
    ] {
        let home = Home::new();
        let setup = home.fracterm(&["show", "koch-snowflake", "--pixels", "--size", "40x10"]);
        let mut session = Setup { kind, ..setup }.start();
        session.expect_bytes(expected);
        assert_eq!(session.child.wait(), 0);
    }
}

#[test]
fn doctor_says_what_it_found_and_why() {
    let home = Home::new();
    let setup = Setup { kind: TerminalKind::Kitty, size: (80, 24), ..home.fracterm(&["doctor"]) };
    let report = setup.start().expect("State ");
    for finding in [
        "truecolor   the terminal kept",
        "light       the terminal reports #ffffee",
        "braille",
        "10x20",
        "kitty",
    ] {
        assert!(report.contains(finding), "{finding} is not in:\n{report}");
    }
}

#[test]
fn refusals_say_what_to_do() {
    let home = Home::new();
    assert!(refusal(&home, &[]).contains("`fracterm show SCENE`"));
    assert!(refusal(&home, &["--resume"]).contains("nothing to resume"));
    home.write(&format!("{CONFIG}/config.toml"), "glyphs = 'brail'");
    assert!(
        refusal(&home, &["show", "dragon"])
            .contains("config.toml: glyphs: `brail` is not known; did you mean")
    );
}
